//! Lists what a text names, as it is written and in every block, taken or not. It evaluates nothing.

use rustc_hash::FxHashSet;

use super::{Obstacle, Outcome};
use crate::model::protocol::Protocol;
use crate::text::language::characters::without_forms;
use crate::text::language::parser;
use crate::text::language::problem::Problems;
use crate::text::language::reading::Reading;
use crate::text::language::source_map::Span;
use crate::text::language::stems::{index_after, with_index};
use crate::text::language::syntax::{
    Condition, Label, Name, Range, Read, Statement, StatementKind, Tree,
};

/// The syntax tree of a text that is `protocol` in that `reading`, and the reading of the tree.
///
/// `ﬁnal` and `final` are one location as soon as a value of the parameters brings both in, so the
/// tree has tidy names unless the protocol tells such names apart.
pub(super) fn tree_of(text: &str, protocol: &Protocol, reading: Reading) -> (Tree, Reading) {
    let read = |reading| {
        let mut problems = Problems::in_reading(text, reading);
        (parser::parse(&mut problems), problems.failures() == 0)
    };
    let names = protocol.location_names();
    let tidy_names = || names.iter().map(|name| without_forms(name)).collect::<FxHashSet<_>>();
    if reading == Reading::Literal && tidy_names().len() == names.len() {
        for tidy in [Reading::Tidy, Reading::TidyNames] {
            if let (tree, true) = read(tidy) {
                return (tree, tidy);
            }
        }
    }
    (read(reading).0, reading)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Start,
    Leader,
    Target,
    Watch,
    Place,
    /// `place … if present`
    Hint,
    From,
    To,
    /// Counted by a guard.
    Guard,
}

/// A statement that has no block of its own.
#[derive(Clone, Copy)]
pub(super) struct Leaf<'t> {
    pub statement: &'t Statement,
    pub is_in_block: bool,
}

impl<'t> Leaf<'t> {
    /// The statement, if it stands outside every block.
    pub fn plain(self) -> Outcome<&'t Statement> {
        if self.is_in_block { Err(self.generated()) } else { Ok(self.statement) }
    }

    pub fn generated(self) -> Obstacle {
        Obstacle::Generated(self.statement.span)
    }
}

/// The name of a location in a statement.
pub(super) struct Use<'t> {
    pub name: &'t Name,
    /// The name without its indices.
    pub stem: &'t str,
    /// The one location that it names, if its indices are numbers.
    pub constant: Option<String>,
    pub role: Role,
    pub leaf: Leaf<'t>,
}

impl Use<'_> {
    pub fn is_plain(&self) -> bool {
        self.constant.is_some() && !self.leaf.is_in_block
    }

    pub fn plain(&self) -> Outcome<&Self> {
        if self.is_plain() { Ok(self) } else { Err(self.leaf.generated()) }
    }

    /// Whether it may stand for `location`. An index that is computed may be any number.
    pub fn may_name(&self, location: &str) -> bool {
        match &self.constant {
            Some(constant) => constant == location,
            None => index_after(self.stem, location).is_some(),
        }
    }

    pub fn statement(&self) -> Span {
        self.leaf.statement.span
    }
}

pub(super) struct Survey<'t> {
    pub tree: &'t Tree,
    pub leaves: Vec<Leaf<'t>>,
    /// In the order of the text. The `To` of an arrow follows its `From`.
    pub uses: Vec<Use<'t>>,
    /// Each value, or range of values, that is read, written or held at first.
    pub values: Vec<Span>,
    /// The reads and writes of the register without a name.
    pub unnamed: Vec<Span>,
}

impl<'t> Survey<'t> {
    pub fn new(tree: &'t Tree) -> Self {
        let mut survey =
            Self { tree, leaves: vec![], uses: vec![], values: vec![], unnamed: vec![] };
        survey.block(&tree.statements, false);
        survey
    }

    /// The statements of a kind.
    pub fn find(&self, is_wanted: fn(&StatementKind) -> bool) -> Vec<Leaf<'t>> {
        self.leaves.iter().copied().filter(|leaf| is_wanted(&leaf.statement.kind)).collect()
    }

    /// The two ends of each arrow statement.
    pub fn arrows(&self) -> impl Iterator<Item = &[Use<'t>]> {
        self.uses.windows(2).filter(|ends| ends[0].role == Role::From)
    }

    fn block(&mut self, statements: &'t [Statement], is_in_block: bool) {
        for statement in statements {
            match &statement.kind {
                StatementKind::For { body, .. } => self.block(body, true),
                StatementKind::If(branches) => {
                    branches.iter().for_each(|(_, body)| self.block(body, true));
                }
                _ => self.leaf(Leaf { statement, is_in_block }),
            }
        }
    }

    fn leaf(&mut self, leaf: Leaf<'t>) {
        self.leaves.push(leaf);
        match &leaf.statement.kind {
            StatementKind::Start(name) => self.names([name], Role::Start, leaf),
            StatementKind::Leader(names) => self.names(names, Role::Leader, leaf),
            StatementKind::Watch(names, bound) => {
                self.names(names, Role::Watch, leaf);
                bound.iter().flat_map(|bound| &bound.when).for_each(|read| self.read(read));
            }
            StatementKind::Place { name, creates, .. } => {
                self.names([name], if *creates { Role::Place } else { Role::Hint }, leaf);
            }
            StatementKind::Arrow { from, to, labels } => {
                self.names([from], Role::From, leaf);
                self.names([to], Role::To, leaf);
                labels.iter().for_each(|label| self.label(label, leaf));
            }
            StatementKind::Target(condition, _) => self.condition(condition, Role::Target, leaf),
            StatementKind::Register(value) => self.values.push(value.span()),
            StatementKind::Registers(list) => {
                self.values.extend(list.iter().map(|(_, value)| value.span()));
            }
            _ => {}
        }
    }

    fn label(&mut self, label: &'t Label, leaf: Leaf<'t>) {
        label.reads.iter().for_each(|read| self.read(read));
        for write in &label.writes {
            self.values.push(write.value.span());
            self.unnamed.extend(write.register.is_none().then_some(write.span));
        }
        label.guard.iter().for_each(|guard| self.condition(guard, Role::Guard, leaf));
    }

    fn read(&mut self, read: &Read) {
        self.values.extend(read.values.iter().map(Range::span));
        if read.register.is_none() && !read.values.is_empty() {
            self.unnamed.push(read.span);
        }
    }

    fn condition(&mut self, condition: &'t Condition, role: Role, leaf: Leaf<'t>) {
        match condition {
            Condition::Count(names, _) => self.names(names, role, leaf),
            Condition::Read(read) => self.read(read),
            Condition::Not(part) => self.condition(part, role, leaf),
            Condition::And(parts) | Condition::Or(parts) => {
                parts.iter().for_each(|part| self.condition(part, role, leaf));
            }
        }
    }

    fn names(&mut self, names: impl IntoIterator<Item = &'t Name>, role: Role, leaf: Leaf<'t>) {
        for name in names {
            let stem = &self.tree.word(name.word).text;
            self.uses.push(Use { name, stem, constant: self.constant(stem, name), role, leaf });
        }
    }

    fn constant(&self, stem: &str, name: &Name) -> Option<String> {
        if name.indices.is_empty() {
            return Some(stem.to_owned());
        }
        let number = |index: &Range| match index.last {
            None => self.tree.literal(&index.first).map(|number| number.to_string()),
            Some(_) => None,
        };
        let numbers: Vec<String> = name.indices.iter().map(number).collect::<Option<_>>()?;
        Some(with_index(stem, &numbers.join("_")) + &"'".repeat(name.primes as usize))
    }
}
