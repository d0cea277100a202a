//! The searches for coverability, as a method.

use crate::analysis::coverability::{Answer, Coverability};
use crate::analysis::engine::known::{Claim, Known, Split};
use crate::analysis::engine::portfolio::{Finding, Method, Question, Sketch, Task, Turn};
use crate::budget::{Budget, Stop};
use crate::model::series::Series;

struct Searches<'p> {
    task: &'p Task<'p>,
    /// `None` if the net would be too large, and once it has answered.
    coverability: Option<Coverability<'p>>,
}

pub(super) fn begin<'p>(task: &'p Task<'p>) -> Box<dyn Method + 'p> {
    Box::new(Searches { task, coverability: Coverability::new(task.reduced) })
}

impl Method for Searches<'_> {
    fn advance(&mut self, work: u64, _: &Known, budget: &mut Budget) -> Result<Turn, Stop> {
        let Some(coverability) = &mut self.coverability else { return Ok(Turn::Finished) };
        budget.phase("looking for a run to the target", None);
        let answer = coverability.advance(work, budget)?;
        let once_each = |rules: Vec<u32>| rules.into_iter().map(|rule| (rule, 1)).collect();
        let finding = match (&self.task.question, answer) {
            (&Question::ToTarget { size: Some(size), .. }, _) if coverability.floor() > size => {
                Finding::Run(None)
            }
            (_, None) => return Ok(Turn::Paused),
            (Question::Sizes(_), Some(Answer::Safe)) => {
                Finding::Claim(Claim::possible(Split::exactly(Series::default())))
            }
            (Question::Sizes(_), Some(Answer::Unsafe { least, rules })) => {
                Finding::LeastPossible { size: least, run: once_each(rules) }
            }
            (_, Some(Answer::Safe)) => Finding::Run(None),
            (_, Some(Answer::Unsafe { rules, .. })) => {
                Finding::Run(Some(Sketch { firings: once_each(rules), lost: None }))
            }
        };
        self.coverability = None;
        Ok(Turn::Found(finding))
    }

    fn bytes(&self) -> usize {
        self.coverability.as_ref().map_or(0, Coverability::bytes)
    }
}
