//! The exact closures, as a method.

use super::cut_off;
use crate::analysis::closure::{Choice, Exact, Firings, Within};
use crate::analysis::engine::known::{Claim, Known, Split};
use crate::analysis::engine::portfolio::{Finding, Method, Question, Sketch, Task, Turn};
use crate::budget::{Budget, Stop, made};

struct Closures<'p> {
    task: &'p Task<'p>,
    within: Within,
    order: Choice,
    exact: Option<Exact<'p>>,
    /// The run to a lost configuration, while it is still to be found which ones are lost.
    run: Option<Option<Firings>>,
}

pub(super) fn begin<'p>(task: &'p Task<'p>, within: Within, order: Choice) -> Box<dyn Method + 'p> {
    Box::new(Closures { task, within, order, exact: None, run: None })
}

impl Closures<'_> {
    fn find(&mut self, known: &Known, budget: &mut Budget) -> Result<Turn, Stop> {
        if self.exact.is_none() {
            self.exact = Exact::new(self.task.reduced, self.within, self.order, budget)?;
        }
        let Some(exact) = &mut self.exact else { return Ok(Turn::Finished) };
        Ok(Turn::Found(match self.task.question {
            Question::Sizes(_) => Finding::Claim(match known.sizes.possible.whole() {
                None => Claim::possible(Split::exactly(exact.possible(budget)?)),
                Some(possible) => Claim::failing(Split::exactly(exact.failing(possible, budget)?)),
            }),
            Question::ToTarget { ref from, .. } => {
                let run = exact.run_to_target(from, budget)?;
                Finding::Run(run.map(|firings| Sketch { firings, lost: None }))
            }
            Question::ToLost(size) if exact.starts_lost(size, budget)? => {
                Finding::Run(Some(Sketch { firings: Firings::new(), lost: None }))
            }
            Question::ToLost(size) => {
                match made(&mut self.run, || exact.run_to_lost(size, budget))? {
                    None => Finding::Run(None),
                    Some(firings) => {
                        let lost = Some(Box::new(exact.winning(budget)?));
                        Finding::Run(Some(Sketch { firings: std::mem::take(firings), lost }))
                    }
                }
            }
            Question::Fates => Finding::Fates(Box::new(exact.winning(budget)?)),
        }))
    }
}

impl Method for Closures<'_> {
    fn advance(&mut self, work: u64, known: &Known, budget: &mut Budget) -> Result<Turn, Stop> {
        cut_off(work, budget, |budget| self.find(known, budget))
    }

    fn bytes(&self) -> usize {
        self.exact.as_ref().map_or(0, Exact::bytes)
    }

    fn is_under_way(&self) -> bool {
        self.exact.as_ref().is_some_and(Exact::has_invariant)
    }

    fn waste(&self) -> u64 {
        self.exact.as_ref().map_or(0, Exact::waste)
    }
}
