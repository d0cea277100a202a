//! The edits of lists of locations: the targets, the leaders and the watches.

use super::draft::{Draft, Subject};
use super::survey::{Role, Use};
use super::{Outcome, refuse};
use crate::text::language::syntax::{Condition, StatementKind};

impl Draft<'_> {
    pub fn set_target(&mut self, name: &str, target: bool) -> Outcome {
        let (survey, subject) = (self.survey, self.subject(name)?);
        self.refuse_condition()?;
        if self.protocol.lists(subject.location) == target {
            return Ok(());
        }
        if !target {
            return self.unlist(&subject, Role::Target);
        }
        if let Some(last) = survey.uses.iter().rfind(|used| used.role == Role::Target) {
            last.leaf.plain()?;
            self.insert_after(last.name.span, format!(", {}", self.plain_subject(name)?.name));
        }
        Ok(())
    }

    pub fn set_leader(&mut self, name: &str, leader: bool) -> Outcome {
        let (survey, subject) = (self.survey, self.subject(name)?);
        if !leader {
            self.unlist(&subject, Role::Leader)?;
            self.keep(|used| used.role == Role::Leader && used.may_name(&subject.word), None);
            return Ok(());
        }
        let name = self.plain_subject(name)?.name;
        match survey.uses.iter().rfind(|used| used.role == Role::Leader && !used.leaf.is_in_block) {
            Some(last) => self.insert_after(last.name.span, format!(", {name}")),
            None => self
                .add_line(format!("leader {name}"), |kind| matches!(kind, StatementKind::Start(_))),
        }
        Ok(())
    }

    /// Takes `subject` out of every list of this kind.
    pub fn unlist(&mut self, subject: &Subject, role: Role) -> Outcome {
        let (survey, text) = (self.survey, self.text);
        if role == Role::Target && self.protocol.target.locations().contains(&subject.location) {
            self.refuse_condition()?;
            if self.protocol.target.locations().len() == 1 {
                return refuse("a protocol needs a target: make another location one first");
            }
        }
        let lists = survey.uses.chunk_by(|first, next| first.statement() == next.statement());
        for list in lists.filter(|list| list[0].role == role) {
            let (dropped, kept): (Vec<&Use>, Vec<&Use>) =
                list.iter().partition(|used| used.may_name(&subject.word));
            if dropped.is_empty() {
                continue;
            }
            dropped.iter().try_for_each(|used| used.plain().map(drop))?;
            let whole = list[0].name.span.to(list[list.len() - 1].name.span);
            self.on_one_line(whole)?;
            let kept: Vec<&str> = kept.iter().map(|used| &text[used.name.span.range()]).collect();
            if kept.is_empty() {
                self.deleted.insert(list[0].statement());
            } else {
                self.replace(whole, kept.join(", "));
            }
        }
        Ok(())
    }

    /// A list can gain or lose a location. In a condition there is no one way to do that.
    fn refuse_condition(&self) -> Outcome {
        let has_computed_bound = |kind: &StatementKind| match kind {
            StatementKind::Target(Condition::Count(_, Some((_, bound))), _) => {
                self.survey.tree.literal(bound).is_none()
            }
            _ => false,
        };
        let mut statements = self.survey.leaves.iter().map(|leaf| &leaf.statement.kind);
        if self.protocol.target.as_list().is_some() && !statements.any(has_computed_bound) {
            return Ok(());
        }
        refuse("the target is a condition, and this would change it: change the condition itself")
    }
}
