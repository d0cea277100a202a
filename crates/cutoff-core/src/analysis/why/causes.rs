//! Which of the rules that never fire are to blame for a target that is never met.
//!
//! To *open* a rule is to let it fire without its reads. A rule is a cause if it is one of some
//! that, opened together, give a way to the target, and the others alone give none. With one process
//! and the target `done >= 2`, no rule is: opening all of them does not help.

use crate::analysis::engine::find_way;
use crate::analysis::witness::opened;
use crate::budget::{Budget, Stop};
use crate::model::protocol::Protocol;
use crate::model::step::Configuration;

/// What all the questions get together. A cause that is not proved within it is not named.
const WORK: u64 = 1 << 25;
/// No further ways are looked for once so many causes are known.
const ENOUGH: usize = 2;

enum Answer {
    /// There is a way, and it takes these opened rules, in the order in which it first does.
    Way(Vec<usize>),
    NoWay,
    Unknown,
}

struct Inquiry<'p> {
    protocol: &'p Protocol,
    start: Configuration,
    work: u64,
}

/// The causes among the rules `dead`, of those that a process `comes_to`.
pub(super) fn causes(
    protocol: &Protocol,
    size: u32,
    mut dead: Vec<usize>,
    comes_to: impl Fn(usize) -> bool,
    budget: &mut Budget,
) -> Result<Vec<usize>, Stop> {
    budget.phase("asking which rules are to blame", None);
    let start = Configuration::initial(protocol, size);
    let mut inquiry = Inquiry { protocol, start, work: WORK };
    let mut causes = Vec::new();
    while causes.len() < ENOUGH && dead.iter().any(|&rule| comes_to(rule)) {
        let Answer::Way(mut taken) = inquiry.ask(&dead, budget)? else { break };
        // A way may take an opened rule only as a short cut, so each is closed again in turn.
        let mut needed = Vec::new();
        while let Some(&rule) = taken.iter().find(|&rule| comes_to(*rule) && !needed.contains(rule))
        {
            let others: Vec<_> = taken.iter().copied().filter(|&other| other != rule).collect();
            match inquiry.ask(&others, budget)? {
                Answer::Way(fewer) => taken = fewer,
                Answer::NoWay => needed.push(rule),
                Answer::Unknown => break,
            }
        }
        if needed.is_empty() {
            break;
        }
        dead.retain(|rule| !needed.contains(rule));
        causes.extend(needed);
    }
    Ok(causes)
}

impl Inquiry<'_> {
    fn ask(&mut self, rules: &[usize], budget: &mut Budget) -> Result<Answer, Stop> {
        if self.work == 0 {
            return Ok(Answer::Unknown);
        }
        let mut is_opened = vec![false; self.protocol.rules.len()];
        rules.iter().for_each(|&rule| is_opened[rule] = true);
        let asking = opened(self.protocol, |rule| is_opened[rule]);
        let look = |budget: &mut Budget| find_way(&asking, &self.start, budget);
        let attempt = budget.attempt(budget.memory() / 2, self.work, look)?;
        self.work = self.work.saturating_sub(attempt.spent.max(is_opened.len() as u64));
        Ok(match attempt.result {
            None => Answer::Unknown,
            Some(None) => Answer::NoWay,
            Some(Some(steps)) => {
                let rules = steps.iter().filter_map(|(step, _)| Some(step.rule? as usize));
                Answer::Way(rules.filter(|&rule| std::mem::take(&mut is_opened[rule])).collect())
            }
        })
    }
}
