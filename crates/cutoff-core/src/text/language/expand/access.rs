//! Expands reads and writes, with their registers and values, and the `register` statement.

use super::Expander;
use crate::text::language::alternatives::{as_list, offer};
use crate::text::language::problem::{Problem, quote};
use crate::text::language::registers::{DraftRead, DraftRegister, DraftWrite};
use crate::text::language::sightings::{Access, Sighting};
use crate::text::language::source_map::{Site, Span};
use crate::text::language::syntax::{Expression, Name, Range, Read, Write};
use crate::text::language::values::Stretch;

/// The steps that a value in a list costs, on top of its name: it is stored, hashed and sorted.
const STEPS_PER_STRETCH: usize = 4;
/// The same for a read or a write that names its register, of which one step may have many.
const STEPS_PER_ACCESS: usize = 16;

impl Expander<'_, '_, '_> {
    /// `register x = 0, flag[0..n] = down`
    pub(super) fn registers(
        &mut self,
        list: &[(Name, Expression)],
        site: Site,
    ) -> Result<(), Problem> {
        if let Some(number) = self.evaluator.comparison(list)? {
            let span = list[0].0.span.to(site.statement);
            let value = self.made.values.numbered("", number..=number, span)?;
            return self.made.registers.declare_unnamed(value, site, self.problems);
        }
        for (name, value) in list {
            let (span, value) = (value.span(), self.value(value)?);
            let (table, problems) = (&mut self.made.registers, &*self.problems);
            let mut declared = Vec::new();
            self.evaluator.names(name, |text| {
                declared.push(table.mention(text, name.span)?);
                table.declare(text, name.span, value, site, problems)
            })?;
            declared.into_iter().for_each(|register| self.sight_write(register, value, span));
        }
        Ok(())
    }

    /// `access` says what the read is for, unless it has `not`.
    pub(super) fn read(&mut self, read: &Read, access: Access) -> Result<DraftRead, Problem> {
        // An error in the values comes first: `R(x == 1)` is one slip.
        let (mut values, mut spans) = (Vec::with_capacity(read.values.len()), Vec::new());
        for item in &read.values {
            self.push_item(item, &mut values).map_err(|problem| self.with_list(problem, item))?;
            spans.resize(values.len(), item.span());
        }
        let register = match &read.register {
            None if read.values.is_empty() => DraftRegister::Any,
            name => self.register(name.as_ref(), read.span)?,
        };
        let access = if read.negated { Access::Excluded } else { access };
        for (&stretch, span) in values.iter().zip(spans) {
            self.made.sightings.add(Sighting {
                register,
                values: stretch,
                access,
                span,
                owner: read.span.start,
                is_in_loop: self.in_loop.is_some(),
            });
        }
        Ok(DraftRead { register, negated: read.negated, values })
    }

    /// In `R(free or held)` the trouble is the `or`, and not that `free` is no number.
    fn with_list(&self, problem: Problem, item: &Range) -> Problem {
        match as_list(item, self.problems.text()) {
            Some(list) if !problem.is_limit() => {
                offer(Problem::error(item.span(), "`and` and `or` do not join values"), &list)
            }
            _ => problem,
        }
    }

    /// The first value of the register without a name.
    pub(super) fn first_value(&mut self, value: &Expression) -> Result<Stretch, Problem> {
        let stretch = self.value(value)?;
        self.sight_write(DraftRegister::Unnamed, stretch, value.span());
        Ok(stretch)
    }

    fn sight_write(&mut self, register: DraftRegister, values: Stretch, span: Span) {
        let access = Access::Written;
        let is_in_loop = self.in_loop.is_some();
        self.made.sightings.add(Sighting {
            register,
            values,
            access,
            span,
            owner: span.start,
            is_in_loop,
        });
    }

    pub(super) fn writes(&mut self, writes: &[Write]) -> Result<Vec<DraftWrite>, Problem> {
        let mut drafts: Vec<DraftWrite> = Vec::with_capacity(writes.len());
        for write in writes {
            let value = self.value(&write.value)?;
            let register = self.register(write.register.as_ref(), write.span)?;
            if drafts.iter().any(|earlier| earlier.register == register) {
                let name = self.made.registers.name(register).map_or("the register".into(), quote);
                let problem = Problem::error(write.span, format!("this step writes {name} twice"));
                return Err(problem.help("keep one write, or put a comma between two rules"));
            }
            self.sight_write(register, value, write.value.span());
            drafts.push(DraftWrite { register, value });
        }
        Ok(drafts)
    }

    /// The register of the read or write at `access`. The parser has seen to it that it is one.
    fn register(&mut self, name: Option<&Name>, access: Span) -> Result<DraftRegister, Problem> {
        let table = &mut self.made.registers;
        let Some(name) = name else { return Ok(table.mention_unnamed(access)) };
        self.evaluator.spend(STEPS_PER_ACCESS, access)?;
        let mut only = DraftRegister::Any;
        self.evaluator.names(name, |text| table.mention(text, name.span).map(|it| only = it))?;
        Ok(only)
    }

    /// The parser has seen to it that this is one value.
    pub(super) fn value(&mut self, value: &Expression) -> Result<Stretch, Problem> {
        let mut stretches = Vec::with_capacity(1);
        self.push_value(value, &mut stretches)?;
        Ok(stretches[0])
    }

    pub(super) fn values(&mut self, list: &[Range]) -> Result<Vec<Stretch>, Problem> {
        let mut stretches = Vec::with_capacity(list.len());
        list.iter().try_for_each(|item| self.push_item(item, &mut stretches))?;
        Ok(stretches)
    }

    fn push_item(&mut self, item: &Range, stretches: &mut Vec<Stretch>) -> Result<(), Problem> {
        if item.last.is_none() {
            return self.push_value(&item.first, stretches);
        }
        self.evaluator.spend(STEPS_PER_STRETCH, item.span())?;
        let numbers = self.evaluator.range(item)?;
        if !numbers.is_empty() {
            stretches.push(self.made.values.numbered("", numbers, item.span())?);
        }
        Ok(())
    }

    fn push_value(
        &mut self,
        value: &Expression,
        stretches: &mut Vec<Stretch>,
    ) -> Result<(), Problem> {
        let (table, span) = (&mut self.made.values, value.span());
        self.evaluator.spend(STEPS_PER_STRETCH, span)?;
        match value {
            Expression::Name(name) if !name.indices.is_empty() && name.primes == 0 => {
                self.evaluator.families(name, |stem, numbers, evaluator| {
                    stretches.push(table.numbered(stem, numbers, span)?);
                    evaluator.spend(STEPS_PER_STRETCH, span)
                })
            }
            Expression::Name(name)
                if !name.indices.is_empty() || !self.evaluator.is_bound(name.word) =>
            {
                let before = stretches.len();
                self.evaluator
                    .names(name, |text| table.named(text, span).map(|it| stretches.push(it)))?;
                self.evaluator
                    .spend((stretches.len() - before).saturating_sub(1) * STEPS_PER_STRETCH, span)
            }
            _ => {
                let number = self.evaluator.number(value)?;
                table.numbered("", number..=number, span).map(|stretch| stretches.push(stretch))
            }
        }
    }
}
