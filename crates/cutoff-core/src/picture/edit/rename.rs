//! Renames a location in every block. One that is written with an index takes its family along.

use super::draft::{Draft, Subject};
use super::survey::Use;
use super::{Obstacle, Outcome, refuse};
use crate::model::protocol::Protocol;
use crate::text::language::problem::quote;
use crate::text::language::scanner::is_word;
use crate::text::language::stems::{
    ends_in_digit, index_after, stem_before, stem_span, with_index,
};

impl<'d> Draft<'d> {
    pub fn rename_location(&mut self, name: &str, to: &str) -> Outcome {
        let (subject, to) = (self.subject(name)?, self.typed_word(to));
        if subject.word == to {
            return Ok(());
        }
        match self.family_of(&subject) {
            Some(member) => self.rename_family(&subject, member, &to)?,
            None => {
                self.check_new_name(&to)?;
                let survey = self.survey;
                for used in survey.uses.iter().filter(|used| used.may_name(&subject.word)) {
                    self.replace(used.name.span, &to);
                }
            }
        }
        // In a condition, a location called `not` may be taken for the keyword.
        let renamed = self.preview()?;
        let location_names = renamed.location_names.clone();
        if renamed != (Protocol { location_names, ..self.protocol.clone() }) {
            return refuse(format!("with {}, the text would say something else", quote(&to)));
        }
        Ok(())
    }

    /// A name with an index whose stem is the shortest that `subject` may have.
    fn family_of(&self, subject: &Subject) -> Option<&'d Use<'d>> {
        let indexed = self.survey.uses.iter().filter(|used| !used.name.indices.is_empty());
        let members = indexed.filter(|used| index_after(used.stem, &subject.word).is_some());
        members.min_by_key(|used| used.stem.len())
    }

    /// `to` is the new stem, with or without the index of `subject`.
    fn rename_family(&mut self, subject: &Subject, member: &Use, to: &str) -> Outcome {
        let index = index_after(member.stem, &subject.word).unwrap_or_default();
        let stem = match stem_before(index, to) {
            Some(stem) => stem,
            None if ends_in_digit(to) => return self.leave_family(subject, to),
            None => to,
        };
        if stem == member.stem {
            return Ok(());
        }
        check_word(stem)?;
        let first = with_index(stem, index);
        for used in &self.survey.uses {
            let has_stem = |stem| used.stem == stem && !used.name.indices.is_empty();
            let word = stem_span(self.text, used.name.span, self.reading);
            if has_stem(member.stem) {
                self.replace(word, stem);
            } else if let Some(index) = index_after(member.stem, used.stem) {
                self.replace(word, with_index(stem, index));
            } else if has_stem(stem)
                || index_after(stem, used.stem).is_some()
                || used.may_name(&first)
            {
                return Err(self.taken(&first, used));
            }
        }
        Ok(())
    }

    /// Gives `subject` alone a name with another index.
    fn leave_family(&mut self, subject: &Subject, to: &str) -> Outcome {
        let survey = self.survey;
        for used in survey.uses.iter().filter(|used| used.may_name(&subject.word)) {
            self.replace(used.plain()?.name.span, to);
        }
        self.check_new_name(to)
    }

    /// Refuses a name that a location has, or may have at another value of the parameters.
    pub fn check_new_name(&self, name: &str) -> Outcome {
        if self.subject(name).is_ok() {
            return refuse(format!("there is already a location {}", quote(name)));
        }
        check_word(name)?;
        let rival = self.survey.uses.iter().find(|used| used.may_name(name));
        rival.map_or(Ok(()), |rival| Err(self.taken(name, rival)))
    }

    fn taken(&self, name: &str, rival: &Use) -> Obstacle {
        Obstacle::Refused(format!(
            "{} would clash with {} on line {}: choose another name",
            quote(name),
            quote(&self.text[rival.name.span.range()]),
            self.line(rival.name.span),
        ))
    }
}

fn check_word(name: &str) -> Outcome {
    if is_word(name) {
        return Ok(());
    }
    refuse("a name is one word of letters, digits and `_`, and may end in primes")
}
