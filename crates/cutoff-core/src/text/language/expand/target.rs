//! Expands the condition of the `target` statement, or of a guard.

use super::Expander;
use crate::model::condition::Comparison;
use crate::text::language::conditions::DraftCondition;
use crate::text::language::limits;
use crate::text::language::problem::Problem;
use crate::text::language::sightings::Access;
use crate::text::language::source_map::{Site, Span};
use crate::text::language::syntax::{Condition, Expression, Name};

impl Expander<'_, '_, '_> {
    pub(super) fn guard(
        &mut self,
        guard: &Condition,
        site: Site,
    ) -> Result<DraftCondition, Problem> {
        self.in_guard = true;
        let guard = self.condition(guard, site);
        self.in_guard = false;
        guard
    }

    pub(super) fn condition(
        &mut self,
        condition: &Condition,
        site: Site,
    ) -> Result<DraftCondition, Problem> {
        let mut all = |parts: &[Condition]| -> Result<Vec<_>, Problem> {
            parts.iter().map(|part| self.condition(part, site)).collect()
        };
        Ok(match condition {
            Condition::And(parts) => DraftCondition::And(all(parts)?),
            Condition::Or(parts) => DraftCondition::Or(all(parts)?),
            Condition::Not(part) => DraftCondition::Not(Box::new(self.condition(part, site)?)),
            Condition::Read(read) => {
                self.admit(1, read.span)?;
                DraftCondition::Read(self.read(read, Access::Asked)?)
            }
            Condition::Count(names, against) => {
                let locations = self.counted_locations(names, site)?;
                let against = against.as_ref().map(|(how, bound)| self.bound(*how, bound));
                DraftCondition::Count(locations, against.transpose()?)
            }
        })
    }

    /// In the order of the list, each once.
    fn counted_locations(&mut self, names: &[Name], site: Site) -> Result<Vec<u32>, Problem> {
        let (mut locations, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for name in names {
            self.locations(name, site, |at| locations.extend(seen.insert(at).then_some(at)))?;
        }
        let list = names[0].span.to(names[names.len() - 1].span);
        // In a loop, a guard's list such as `q[i+1..n]` is meant to run empty.
        if locations.is_empty() && !self.in_guard {
            return Err(Problem::error(list, "this list of targets is empty"));
        }
        self.admit(locations.len().max(1), list)?;
        Ok(locations)
    }

    /// Counts so many more locations and reads against their limit.
    fn admit(&mut self, more: usize, span: Span) -> Result<(), Problem> {
        let (total, limit) = match self.in_guard {
            true => (&mut self.guarded, limits::GUARDED),
            false => (&mut self.counted, limits::COUNTED),
        };
        *total += more;
        limit.admit(*total, span)
    }

    fn bound(&mut self, how: Comparison, bound: &Expression) -> Result<(Comparison, u32), Problem> {
        let help = "a count is compared with a number, which comes last, as in `a, b >= 2`";
        let number = self.evaluator.number(bound).map_err(|problem| match bound {
            Expression::Name(_) => problem.help_unless_suggested(help),
            _ => problem,
        })?;
        if number < 0 {
            let message = format!("a count is never negative, and this bound is {number}");
            return Err(Problem::error(bound.span(), message).help("compare with 0 or more"));
        }
        limits::BOUND.admit(usize::try_from(number).unwrap_or(usize::MAX), bound.span())?;
        Ok((how, number as u32))
    }
}
