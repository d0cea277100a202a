//! The edits of arrows.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::{Outcome, refuse};
use crate::text::language::problem::quote;
use crate::text::language::source_map::Span;
use crate::text::language::syntax::{Statement, StatementKind};

impl<'d> Draft<'d> {
    pub fn add_rule(
        &mut self,
        from: &str,
        to: &str,
        label: &str,
        at: Option<(i32, i32)>,
    ) -> Outcome {
        let from = self.plain_subject(from)?.name;
        let to = match at {
            Some(at) if self.subject(to).is_err() => self.add_location(to, at)?,
            _ => self.plain_subject(to)?.name.to_owned(),
        };
        let label = self.admit_label(label)?;
        // After all other rules, where it changes the layout least.
        self.add_line(format!("{from} -> {to} : {label}"), |kind| {
            matches!(kind, StatementKind::Arrow { .. })
        });
        self.check_arrow(from, &to)
    }

    pub fn relabel(&mut self, from: &str, to: &str, label: &str) -> Outcome {
        let statements = self.statements_of(from, to)?;
        let label = self.admit_label(label)?;
        if let StatementKind::Arrow { labels, .. } = &statements[0].kind {
            self.replace(labels[0].span.to(statements[0].span), label);
        }
        self.deleted.extend(statements[1..].iter().map(|statement| statement.span));
        self.check_arrow(from, to)
    }

    pub fn delete_arrow(&mut self, from: &str, to: &str) -> Outcome {
        let statements = self.statements_of(from, to)?;
        self.deleted.extend(statements.iter().map(|statement| statement.span));
        self.keep_ends(None)
    }

    /// The statements that make an arrow, or that spell out its ends, if they are all plain.
    fn statements_of(&self, from: &str, to: &str) -> Outcome<Vec<&'d Statement>> {
        let (from, to) = (self.subject(from)?, self.subject(to)?);
        let rules = self.protocol.rules.iter().enumerate();
        let rules = rules.filter(|(_, rule)| (rule.from, rule.to) == (from.location, to.location));
        let origins = rules.flat_map(|(rule, _)| self.map.origins_of(rule));
        let drawn: FxHashSet<Span> = origins.map(|origin| origin.site.statement).collect();
        if drawn.is_empty() {
            let (from, to) = (quote(from.name), quote(to.name));
            return refuse(format!("there is no arrow from {from} to {to}"));
        }
        let mut statements = Vec::new();
        for ends in self.survey.arrows() {
            let spelt = ends[0].constant.as_deref().zip(ends[1].constant.as_deref());
            if drawn.contains(&ends[0].statement()) || spelt == Some((&from.word, &to.word)) {
                ends[0].plain()?;
                statements.push(ends[1].plain()?.leaf.statement);
            }
        }
        statements.iter().try_for_each(|statement| self.on_one_line(statement.span))?;
        Ok(statements)
    }

    fn admit_label(&mut self, label: &str) -> Outcome<String> {
        let register = self.protocol.register_names.first();
        let register = register.map_or(String::new(), |name| format!("{name}: "));
        let [read, write] = [format!("R({register}0)"), format!("W({register}1)")];
        let (read, write) = (quote(&read), quote(&write));
        let form = format!("a label reads {read}, {write}, or several of them with commas between");
        self.admit("a -> a : ", label, &form).map(|typed| typed.text)
    }

    /// Refuses a label that makes no rule.
    fn check_arrow(&self, from: &str, to: &str) -> Outcome {
        let edited = self.preview()?;
        let wanted = [from, to].map(|name| self.typed_word(name));
        let word = |location| self.word(edited.location_name(location));
        if edited.rules.iter().any(|rule| [word(rule.from), word(rule.to)] == wanted) {
            return Ok(());
        }
        refuse("this label reads no value, so it makes no rule")
    }
}
