//! Expands the `place` statement.

use super::Expander;
use crate::text::language::limits;
use crate::text::language::problem::Problem;
use crate::text::language::source_map::{Declaration, Site};
use crate::text::language::syntax::{Expression, Name};

/// How far from the origin a location may be placed.
const FARTHEST: i64 = 1_000_000;

impl Expander<'_, '_, '_> {
    pub(super) fn place(
        &mut self,
        name: &Name,
        [x, y]: &[Expression; 2],
        creates: bool,
        site: Site,
    ) -> Result<(), Problem> {
        let point = (self.coordinate(x)?, self.coordinate(y)?);
        let place = (Declaration { site, argument: x.span().to(y.span()) }, point);
        if creates {
            let location = self.location(name, site)? as usize;
            let location = &mut self.made.locations[location];
            location.place = Some(place);
            self.made.hints.remove(&location.name);
            return Ok(());
        }
        let mention = self.mention(name, site);
        let hints = &mut self.made.hints;
        self.evaluator.names(name, |text| {
            hints.insert(text.to_owned(), (mention, place));
            limits::LOCATIONS.admit(hints.len(), name.span)
        })
    }

    fn coordinate(&mut self, expression: &Expression) -> Result<i32, Problem> {
        let number = self.evaluator.number(expression)?;
        if !(-FARTHEST..=FARTHEST).contains(&number) {
            let message = "a coordinate must be between -1,000,000 and 1,000,000";
            return Err(Problem::error(expression.span(), message));
        }
        Ok(number as i32)
    }
}
