//! The plain search of the written protocol, for the sizes 1, 2, 3 and so on.

use crate::analysis::engine::known::Known;
use crate::analysis::engine::portfolio::{Finding, Method, Question, Task, Turn};
use crate::analysis::search::Descent;
use crate::budget::{Budget, Meter, Stop, made};

struct SmallSizes<'p> {
    task: &'p Task<'p>,
    descent: Option<Descent<'p>>,
    held: usize,
}

pub(super) fn begin<'p>(task: &'p Task<'p>) -> Box<dyn Method + 'p> {
    Box::new(SmallSizes { task, descent: None, held: 0 })
}

impl Method for SmallSizes<'_> {
    fn advance(&mut self, work: u64, known: &Known, budget: &mut Budget) -> Result<Turn, Stop> {
        let size = known.searched.len() as u32 + 1;
        if !matches!(self.task.question, Question::Sizes(upto) if size <= upto) {
            return Ok(Turn::Finished);
        }
        let meter = &mut Meter::new(budget);
        meter.take(self.held.max(size_of_val(&known.searched[..])))?;
        let descent = made(&mut self.descent, || Descent::new(self.task.written, size, meter))?;
        while meter.spent() < work {
            if let Some(verdict) = descent.verdict() {
                (self.descent, self.held) = (None, 0);
                return Ok(Turn::Found(Finding::NextSize(verdict)));
            }
            descent.step(meter)?;
        }
        self.held = meter.held();
        Ok(Turn::Paused)
    }

    fn bytes(&self) -> usize {
        self.held
    }
}
