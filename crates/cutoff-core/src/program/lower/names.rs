//! Says what a name means where it stands. One that is not declared is an error.

use super::{Lowering, Purpose};
use crate::program::code::{Label, Slot};
use crate::program::syntax::{Expression, Name};
use crate::text::language::problem::{Problem, quote, similar};

/// Names that an expression gives a meaning of its own.
#[rustfmt::skip]
const RESERVED: [&str; 12] = [
    "N", "me", "maybe", "true", "false", "True", "False", "TRUE", "FALSE", "and", "or", "not",
];

/// How many names are searched for a suggestion.
const MOST_COMPARED: usize = 1_000;

/// The index of the innermost binding that can be seen.
pub(super) type Scope = Option<usize>;

pub(super) struct Binding<'t> {
    name: &'t Name,
    meaning: Meaning<'t>,
    outer: Scope,
}

/// What is declared at the top. The indices are into the lists of the code or the tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Global {
    Parameter(i64),
    Word(i64),
    Variable(u32),
    Queue(u32),
    Procedure(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Meaning<'t> {
    Global(Global),
    Local(Slot),
    /// The variable of a `for`, which cannot be assigned.
    Counter(Slot),
    Argument(&'t Expression, Scope),
    Size,
    Me,
    /// In a check: a label, or with none `running`.
    Count(Option<Label>),
}

impl Global {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Parameter(_) => "a parameter",
            Self::Word(_) => "a word",
            Self::Variable(_) => "a shared variable",
            Self::Queue(_) => "a queue",
            Self::Procedure(_) => "a procedure",
        }
    }
}

impl<'t> Lowering<'t, '_, '_> {
    pub(super) fn declare(&mut self, name: &'t Name, global: Global) -> Result<(), Problem> {
        refuse_reserved(name)?;
        if let Some(&(earlier, span)) = self.globals.get(name.text.as_str()) {
            let line = self.index.line(span.start);
            let message =
                format!("{} is {} already, from line {line}", quote(&name.text), earlier.noun());
            return Err(Problem::error(name.span, message).help("give one of them another name"));
        }
        self.globals.insert(&name.text, (global, name.span));
        Ok(())
    }

    /// `scope` with one more name, which hides any other of that spelling.
    pub(super) fn bind(
        &mut self,
        name: &'t Name,
        meaning: Meaning<'t>,
        scope: Scope,
    ) -> Result<Scope, Problem> {
        refuse_reserved(name)?;
        self.bindings.push(Binding { name, meaning, outer: scope });
        Ok(Some(self.bindings.len() - 1))
    }

    fn visible(&self, scope: Scope) -> impl Iterator<Item = &Binding<'t>> {
        let binding = |scope: Scope| scope.map(|index| &self.bindings[index]);
        std::iter::successors(binding(scope), move |inner| binding(inner.outer))
    }

    pub(super) fn find_label(&self, name: &str) -> Option<Label> {
        let index = self.code.labels.iter().position(|label| label.text == name)?;
        Some(Label(index as u32))
    }

    pub(super) fn meaning(&self, name: &Name, scope: Scope) -> Result<Meaning<'t>, Problem> {
        if let Some(binding) = self.visible(scope).find(|binding| binding.name.text == name.text) {
            return Ok(binding.meaning);
        }
        let global = self.globals.get(name.text.as_str()).map(|&(global, _)| global);
        let is_check = self.purpose == Purpose::Check;
        let label = self.find_label(&name.text).filter(|_| is_check);
        match (global, label, name.text.as_str()) {
            (None | Some(Global::Procedure(_) | Global::Queue(_)), Some(label), text) => {
                if text == "running" {
                    Err(ambiguous(name, "the number that have not ended"))
                } else {
                    Ok(Meaning::Count(Some(label)))
                }
            }
            (Some(global), Some(_), _) => Err(ambiguous(name, global.noun())),
            (Some(global), None, _) => Ok(Meaning::Global(global)),
            (_, _, "N") => Ok(Meaning::Size),
            (_, _, "me") if !is_check => Ok(Meaning::Me),
            (_, _, "running") if is_check => Ok(Meaning::Count(None)),
            _ => Err(self.undeclared(name, scope)),
        }
    }

    fn undeclared(&self, name: &Name, scope: Scope) -> Problem {
        let quoted = quote(&name.text);
        let is_check = self.purpose == Purpose::Check;
        let is_local = || self.bindings.iter().any(|binding| binding.name.text == name.text);
        if is_check && (name.text == "me" || is_local()) {
            let message = format!("{quoted} belongs to one process, and a check is about all");
            return Problem::error(name.span, message).help("write an `assert` in the process");
        }
        if !is_check && (name.text == "running" || self.find_label(&name.text).is_some()) {
            let message = format!("{quoted} counts processes, which only a check can do");
            let help = "to count in the code, keep a tally: `shared count = 0 in 0..N`";
            return Problem::error(name.span, message).help(help);
        }
        let mut known: Vec<&str> = self.globals.keys().copied().take(MOST_COMPARED).collect();
        known.sort_unstable();
        known.extend(self.visible(scope).map(|binding| binding.name.text.as_str()));
        known.extend(&RESERVED[..5]);
        let help = if is_check {
            known.extend(self.code.labels.iter().map(|label| label.text.as_str()));
            known.push("running");
            format!("put a label before a statement: {}", quote(&format!("{}: skip", name.text)))
        } else if is_local() {
            "a local lasts only to the end of its block, and a procedure sees only its arguments"
                .to_owned()
        } else {
            let local = quote(&format!("local {} = 0", name.text));
            let shared = quote(&format!("shared {} = 0 in 0..1", name.text));
            format!("write {local} in a process, or {shared} outside")
        };
        let problem = Problem::error(name.span, format!("{quoted} is not declared")).help(help);
        problem.suggest(similar(&name.text, known))
    }
}

fn ambiguous(name: &Name, other: &str) -> Problem {
    let message = format!("{} is both a label and {other}", quote(&name.text));
    Problem::error(name.span, message).help("give the label another name")
}

fn refuse_reserved(name: &Name) -> Result<(), Problem> {
    if !RESERVED.contains(&name.text.as_str()) {
        return Ok(());
    }
    let help = match name.text.as_str() {
        "N" => {
            "`N` is the number of processes in the crowd; for a fixed number, write \
                `param k = 3` and `process p * k { }`"
        }
        "me" => "`me` is the number of the process, from 0",
        _ => "choose another name",
    };
    let message = format!("{} has a meaning of its own, and cannot be declared", quote(&name.text));
    Err(Problem::error(name.span, message).help(help))
}
