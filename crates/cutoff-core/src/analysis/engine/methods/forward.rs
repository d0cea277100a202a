//! Going forward size by size, as a method.

use super::cut_off;
use crate::analysis::closure::SizeBySize;
use crate::analysis::engine::known::{Claim, Known, Split};
use crate::analysis::engine::portfolio::{Finding, Method, Task, Turn};
use crate::analysis::reduction::{Fact, Reduced};
use crate::budget::{Budget, Stop, made};

/// With these, processes that are back at the start are as good as new.
const TO_START_AGAIN: &[Fact] = &[Fact::OneIsEnough, Fact::NoLeaders, Fact::OnePlainRegister];

struct Forward<'p> {
    reduced: &'p Reduced,
    sets: Option<SizeBySize<'p>>,
}

pub(super) fn begin<'p>(task: &'p Task<'p>) -> Box<dyn Method + 'p> {
    Box::new(Forward { reduced: task.reduced, sets: None })
}

impl Forward<'_> {
    fn find(&mut self, known: &Known, budget: &mut Budget) -> Result<Turn, Stop> {
        let possible = &known.sizes.possible;
        let open = possible.yes.union(&possible.no).complement().first();
        let least = possible.yes.first().filter(|_| self.reduced.has_all(TO_START_AGAIN));
        let sets = made(&mut self.sets, || SizeBySize::new(self.reduced, budget))?;
        let claim = match (open, least) {
            (Some(size), _) => {
                Claim::possible(Split::of_one(size, sets.is_possible(size, budget)?))
            }
            (None, Some(least)) if sets.can_start_again(least, budget)? => {
                Claim::failing(Split::exactly(possible.no.clone()))
            }
            (None, _) => return Ok(Turn::Finished),
        };
        Ok(Turn::Found(Finding::Claim(claim)))
    }
}

impl Method for Forward<'_> {
    fn advance(&mut self, work: u64, known: &Known, budget: &mut Budget) -> Result<Turn, Stop> {
        cut_off(work, budget, |budget| self.find(known, budget))
    }

    fn bytes(&self) -> usize {
        self.sets.as_ref().map_or(0, SizeBySize::bytes)
    }
}
