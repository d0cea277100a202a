//! Runs the statements: unrolls the loops, and collects the rules and declarations that they make.

mod access;
mod place;
mod target;

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::conditions::DraftCondition;
use super::evaluate::Evaluator;
use super::limits;
use super::linear::{Linear, linear};
use super::problem::{Problem, Problems};
use super::registers::{DraftRead, DraftWrite, RegisterTable};
use super::sightings::{Access, Sightings};
use super::source_map::{Declaration, Mention, Origin, Site, Span};
use super::syntax::{AtMost, Label, Name, Range, Statement, StatementKind, Symbol, Tree};
use super::values::ValueTable;
use super::watches::{DraftBound, DraftWatches};
use crate::model::protocol::Objective;

/// What the statements said. Locations are indices into `locations`.
#[derive(Default)]
pub(super) struct Expansion {
    pub locations: Vec<DraftLocation>,
    pub values: ValueTable,
    /// Each rule with its position in the order of making.
    pub rules: FxHashMap<DraftRule, u32>,
    /// By that position, the rule's indices into `origins`.
    pub rule_origins: Vec<Vec<u32>>,
    pub origins: Vec<Origin>,
    pub start: Option<(Declaration, u32)>,
    pub registers: RegisterTable,
    /// Where each leader starts.
    pub leaders: Vec<u32>,
    pub target: Option<(Declaration, DraftCondition)>,
    pub objective: Option<(Declaration, Objective)>,
    pub data: Vec<Declaration>,
    pub watches: DraftWatches,
    pub sightings: Sightings,
    /// By name, each `place … if present` that no later `place` overrules.
    pub hints: FxHashMap<String, (Mention, DraftPlace)>,
}

pub(super) struct DraftLocation {
    pub name: String,
    pub mentions: Vec<Mention>,
    pub place: Option<DraftPlace>,
}

pub(super) type DraftPlace = (Declaration, (i32, i32));

/// A rule from before all values are known, which its reads may depend on.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct DraftRule {
    pub from: u32,
    pub to: u32,
    pub reads: Vec<DraftRead>,
    pub writes: Vec<DraftWrite>,
    pub guard: Option<Box<DraftCondition>>,
}

pub(super) fn expand(tree: &Tree, evaluator: Evaluator, problems: &mut Problems) -> Expansion {
    let mut expander = Expander {
        evaluator,
        problems,
        made: Expansion::default(),
        location_indices: FxHashMap::default(),
        origin_indices: FxHashMap::default(),
        turns: 0,
        counted: 0,
        guarded: 0,
        in_guard: false,
        in_loop: None,
    };
    expander.block(&tree.statements);
    expander.made
}

struct Expander<'e, 'p, 't> {
    evaluator: Evaluator<'e>,
    problems: &'p mut Problems<'t>,
    made: Expansion,
    location_indices: FxHashMap<String, u32>,
    /// By where the label starts.
    origin_indices: FxHashMap<u32, u32>,
    turns: usize,
    /// How many locations and reads the target has so far.
    counted: usize,
    /// The same for all guards together.
    guarded: usize,
    in_guard: bool,
    in_loop: Option<Span>,
}

impl Expander<'_, '_, '_> {
    fn block(&mut self, statements: &[Statement]) {
        for statement in statements {
            if self.problems.is_stopped() {
                return;
            }
            if let Err(problem) = self.statement(statement) {
                self.problems.report(problem);
                self.skip(statement.span);
            }
        }
    }

    fn skip(&mut self, span: Span) {
        self.problems.skip(&self.problems.text()[span.range()]);
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Problem> {
        self.evaluator.spend(1, statement.span)?;
        let site = Site { statement: statement.span, in_loop: self.in_loop };
        let declaration = |argument| Declaration { site, argument };
        match &statement.kind {
            StatementKind::Arrow { from, to, labels } => self.arrow(from, to, labels, site)?,
            StatementKind::For { variable, range, body } => {
                self.for_loop(*variable, range, body, statement.span)?;
            }
            StatementKind::If(branches) => {
                for (condition, body) in branches {
                    if condition.as_ref().map_or(Ok(1), |it| self.evaluator.number(it))? != 0 {
                        self.block(body);
                        break;
                    }
                }
            }
            StatementKind::Start(name) => {
                self.first("start", self.made.start.as_ref(), site)?;
                self.made.start = Some((declaration(name.span), self.location(name, site)?));
            }
            StatementKind::Register(value) => {
                let value = self.first_value(value)?;
                self.made.registers.declare_unnamed(value, site, self.problems)?;
            }
            StatementKind::Registers(list) => self.registers(list, site)?,
            StatementKind::Leader(names) => self.leaders(names, site)?,
            StatementKind::Objective(objective, span) => {
                self.first("objective", self.made.objective.as_ref(), site)?;
                self.made.objective = Some((declaration(*span), *objective));
            }
            StatementKind::Target(condition, span) => {
                let help = "list all targets at once, `target a, b`, or join them with `and`";
                self.first("target", self.made.target.as_ref(), site)
                    .map_err(|problem| problem.help(help))?;
                self.made.target = Some((declaration(*span), self.condition(condition, site)?));
            }
            StatementKind::Data(list) => {
                for stretch in self.values(list)? {
                    self.evaluator.spend(self.made.values.declare(stretch) / 8, statement.span)?;
                }
                if self.made.data.last().is_none_or(|last| last.site != site) {
                    self.made.data.push(declaration(list[0].span().to(statement.span)));
                }
            }
            StatementKind::Watch(names, bound) => self.watch(names, bound.as_deref(), site)?,
            StatementKind::Place { name, point, creates } => {
                self.place(name, point, *creates, site)?;
            }
        }
        Ok(())
    }

    /// Refuses a declaration if there was an `earlier` one of its kind.
    fn first<T>(
        &self,
        keyword: &str,
        earlier: Option<&(Declaration, T)>,
        site: Site,
    ) -> Result<(), Problem> {
        let Some((earlier, _)) = earlier else { return Ok(()) };
        Err(given_twice(&format!("`{keyword}`"), earlier.site, site, self.problems))
    }

    fn for_loop(
        &mut self,
        variable: Symbol,
        range: &Range,
        body: &[Statement],
        span: Span,
    ) -> Result<(), Problem> {
        let numbers = self.evaluator.range(range)?;
        self.turns = self.turns.saturating_add(numbers.size_hint().0);
        limits::TURNS.admit(self.turns, range.span())?;

        let (outer_loop, failures) = (self.in_loop, self.problems.failures());
        self.in_loop = outer_loop.or(Some(span));
        let shadowed = self.evaluator.bind(variable, None);
        for number in numbers {
            self.evaluator.bind(variable, Some(number));
            self.block(body);
            // Further turns would mostly repeat the error.
            if self.problems.failures() > failures {
                self.skip(span);
                break;
            }
        }
        self.evaluator.bind(variable, shadowed);
        self.in_loop = outer_loop;
        Ok(())
    }

    fn arrow(
        &mut self,
        from: &Name,
        to: &Name,
        labels: &[Label],
        site: Site,
    ) -> Result<(), Problem> {
        let ends = (self.location(from, site)?, self.location(to, site)?);
        for label in labels {
            self.evaluator.spend(1, label.span)?;
            let mut reads = Vec::with_capacity(label.reads.len());
            for read in &label.reads {
                reads.push(self.read(read, Access::Awaited)?);
            }
            let writes = self.writes(&label.writes)?;
            let guard = label
                .guard
                .as_ref()
                .map(|guard| self.guard(guard, site).map(Box::new))
                .transpose()?;
            let origin = *self.origin_indices.entry(label.span.start).or_insert_with(|| {
                let (from, to, labels) = (from.span, to.span, labels[0].span.to(site.statement));
                self.made.origins.push(Origin { site, from, to, label: label.span, labels });
                self.made.origins.len() as u32 - 1
            });
            let rule_origins = &mut self.made.rule_origins;
            match self.made.rules.entry(DraftRule {
                from: ends.0,
                to: ends.1,
                reads,
                writes,
                guard,
            }) {
                Entry::Occupied(known) => {
                    push_new(&mut rule_origins[*known.get() as usize], origin)
                }
                Entry::Vacant(new) => {
                    limits::RULES.admit(rule_origins.len() + 1, site.statement)?;
                    new.insert(rule_origins.len() as u32);
                    rule_origins.push(vec![origin]);
                }
            }
        }
        Ok(())
    }

    fn leaders(&mut self, names: &[Name], site: Site) -> Result<(), Problem> {
        for name in names {
            let mut leaders = std::mem::take(&mut self.made.leaders);
            let listed = self.locations(name, site, |at| leaders.push(at));
            self.made.leaders = leaders;
            limits::LEADERS.admit(self.made.leaders.len(), name.span).and(listed)?;
        }
        Ok(())
    }

    fn watch(&mut self, names: &[Name], bound: Option<&AtMost>, site: Site) -> Result<(), Problem> {
        let mut locations = Vec::new();
        for name in names {
            self.locations(name, site, |location| locations.push(location))?;
        }
        let bound = bound.map(|AtMost { most, when }| {
            let Linear { factor, offset } = linear(&mut self.evaluator, most)?;
            let when = when.as_ref().map(|read| self.read(read, Access::Asked));
            Ok(DraftBound { factor, offset, when: when.transpose()? })
        });
        let bound = bound.transpose()?;
        self.made.watches.add(locations, bound, site.statement)
    }

    fn mention(&self, name: &Name, site: Site) -> Mention {
        Mention { span: name.span, site, in_guard: self.in_guard }
    }

    /// The parser has seen to it that the name holds no range.
    fn location(&mut self, name: &Name, site: Site) -> Result<u32, Problem> {
        let mut only = 0;
        self.locations(name, site, |location| only = location)?;
        Ok(only)
    }

    fn locations(
        &mut self,
        name: &Name,
        site: Site,
        mut visit: impl FnMut(u32),
    ) -> Result<(), Problem> {
        let mention = self.mention(name, site);
        let locations = &mut self.made.locations;
        self.evaluator.names(name, |text| {
            let index = self.location_indices.get(text).map_or(locations.len(), |&it| it as usize);
            if index == locations.len() {
                limits::LOCATIONS.admit(index + 1, name.span)?;
                self.location_indices.insert(text.to_owned(), index as u32);
                locations.push(DraftLocation { name: text.into(), mentions: vec![], place: None });
            }
            push_new(&mut locations[index].mentions, mention);
            visit(index as u32);
            Ok(())
        })
    }
}

/// The error that `what` is declared at `site`, and was at `earlier`.
pub(super) fn given_twice(what: &str, earlier: Site, site: Site, problems: &Problems) -> Problem {
    let message = if earlier == site && site.in_loop.is_some() {
        format!("the loop gives {what} more than once")
    } else {
        format!("{what} is given twice: here, and on line {}", problems.line(earlier.statement))
    };
    Problem::error(site.statement, message)
}

/// Pushes `item` unless it is among the last few, as it mostly is in a loop. Assembly drops the
/// repeats that are left.
fn push_new<T: PartialEq>(items: &mut Vec<T>, item: T) {
    if !items.iter().rev().take(8).any(|known| *known == item) {
        items.push(item);
    }
}
