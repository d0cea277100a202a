//! Changes the registers, the target and the objective, and takes in what was typed for an edit.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::survey::Survey;
use super::{Outcome, refuse};
use crate::model::protocol::Objective;
use crate::text::language::characters::tidy;
use crate::text::language::parser;
use crate::text::language::problem::Problems;
use crate::text::language::reading::Reading;
use crate::text::language::scanner::Scanner;
use crate::text::language::source_map::Span;
use crate::text::language::syntax::StatementKind;

/// The end of a statement, as it is to be written.
pub(super) struct Typed {
    pub text: String,
    /// The first register that it declares by name.
    first_register: Option<String>,
}

pub(super) fn is_register(kind: &StatementKind) -> bool {
    matches!(kind, StatementKind::Register(_) | StatementKind::Registers(_))
}

pub(super) fn is_target(kind: &StatementKind) -> bool {
    matches!(kind, StatementKind::Target(..))
}

/// What follows the keyword of a `register`, `target` or `objective` statement.
pub(super) fn argument(kind: &StatementKind) -> Span {
    match kind {
        StatementKind::Register(value) => value.span(),
        StatementKind::Registers(list) => list[0].0.span.to(list[list.len() - 1].1.span()),
        StatementKind::Target(_, span) | StatementKind::Objective(_, span) => *span,
        _ => Span::default(),
    }
}

impl Draft<'_> {
    pub fn declare(
        &mut self,
        registers: Option<&str>,
        target: Option<&str>,
        objective: Option<Objective>,
    ) -> Outcome {
        if let Some(target) = target {
            let form = "a target reads `done`, `inside >= 2` or `a and not R(x: 1)`";
            let typed = self.admit("target ", target, form)?;
            self.restate(is_target, typed.text)?;
        }
        if let Some(registers) = registers {
            let form = "write the first value, `0`, or name each register: `x = 0, y = 0`";
            let typed = self.admit("register ", registers, form)?;
            self.restate(is_register, typed.text)?;
            if let Some(name) = typed.first_register {
                self.name_the_register(&name, target.is_some());
            }
        }
        if let Some(objective) = objective.filter(|&wanted| wanted != self.protocol.objective) {
            let is_objective = |kind: &StatementKind| matches!(kind, StatementKind::Objective(..));
            if self.survey.find(is_objective).is_empty() {
                self.add_line(format!("objective {}", objective.keyword()), is_target);
            }
            self.restate(is_objective, objective.keyword().to_owned())?;
        }
        Ok(())
    }

    /// Gives the first statement of a kind another argument, and deletes the others.
    fn restate(&mut self, is_of_kind: fn(&StatementKind) -> bool, new: String) -> Outcome {
        let mut new = Some(new);
        for leaf in self.survey.find(is_of_kind) {
            let statement = leaf.plain()?;
            self.on_one_line(statement.span)?;
            match new.take() {
                Some(new) => self.replace(argument(&statement.kind), new),
                None => _ = self.deleted.insert(statement.span),
            }
        }
        Ok(())
    }

    /// Turns `R(0)` into `R(name: 0)`, in every block.
    fn name_the_register(&mut self, name: &str, has_new_target: bool) {
        let survey = self.survey;
        let targets = if has_new_target { survey.find(is_target) } else { Vec::new() };
        let is_rewritten = |access: Span| {
            let at = access.start as usize;
            targets.iter().any(|target| target.statement.span.range().contains(&at))
        };
        for &access in survey.unnamed.iter().filter(|&&access| !is_rewritten(access)) {
            let bracket = Scanner::new(&self.text[access.range()], self.reading).peek().span;
            let opening = Span { start: access.start, end: access.start + bracket.end };
            self.insert_after(opening, format!("{name}: "));
        }
    }

    /// Checks that `typed` makes one whole statement after `opening`, or else refuses with its
    /// `form`. Adds its new values to `data`, if the text has that.
    pub fn admit(&mut self, opening: &str, typed: &str, form: &str) -> Outcome<Typed> {
        let typed = typed.trim();
        let typed = if self.reading == Reading::Tidy { tidy(typed) } else { typed.to_owned() };
        let text = format!("{opening}{typed}");
        let mut problems = Problems::in_reading(&text, self.reading);
        let tree = parser::parse(&mut problems);
        if let Some(error) =
            problems.into_diagnostics().pop().filter(|last| last.is_error() && !typed.is_empty())
        {
            return refuse(error.message);
        }
        let first_register = match &tree.statements[..] {
            [only] if only.span.range() == (0..text.len()) => match &only.kind {
                StatementKind::Registers(list) => Some(text[list[0].0.span.range()].to_owned()),
                _ => None,
            },
            _ => return refuse(form),
        };
        self.add_data(Survey::new(&tree).values.iter().map(|value| &text[value.range()]));
        Ok(Typed { text: typed, first_register })
    }

    fn add_data<'v>(&mut self, values: impl Iterator<Item = &'v str>) {
        let mut lists = self.survey.find(|kind| matches!(kind, StatementKind::Data(_)));
        if let Some(&last) = lists.iter().rfind(|list| !list.is_in_block) {
            lists = vec![last];
        }
        let mut known: FxHashSet<&str> =
            self.protocol.value_names.iter().map(String::as_str).collect();
        let new = values.filter(|value| known.insert(value));
        let added: String = new.flat_map(|value| [", ", value]).collect();
        lists.iter().for_each(|list| self.insert_after(list.statement.span, added.clone()));
    }
}
