//! A run that shows why a size is enough, where one process fewer can get lost.
//!
//! The shortest way to the target often shows nothing of that: it is luck that a smaller network
//! can have too. The *hard way* first follows a run that the smaller network loses, with the extra
//! process as a copycat of its largest group. Only then does it take a way to the target.

use super::adversary::way;
use crate::analysis::engine::{End, find_run};
use crate::analysis::witness::{Run, RunError};
use crate::budget::Budget;
use crate::model::protocol::{Objective, Protocol};
use crate::model::step::Configuration;

/// The hard way for `size` processes. There is none unless one process fewer can get lost, and a
/// copycat saves that run.
///
/// # Errors
///
/// If `size` is too large, or the budget is spent.
pub fn hard_way(
    protocol: &Protocol,
    size: u32,
    budget: &mut Budget,
) -> Result<Option<Run>, RunError> {
    let applies = protocol.has_copycats() && protocol.objective != Objective::Avoid;
    if size < 2 || !applies || !protocol.has_size(size) || protocol.population(size).is_none() {
        return Ok(None);
    }
    let Some(losing) = find_run(protocol, size - 1, End::Lost, budget)? else { return Ok(None) };
    let mut end = Configuration::initial(protocol, size - 1);
    losing.iter().for_each(|&(step, times)| end.apply_times(protocol, step, times));
    let mut groups: Vec<_> = end.support().collect();
    groups.sort_by_key(|location| end.counts[location.index()]);

    let lost = Run::of_steps(protocol, size - 1, &losing, budget)?;
    for &group in groups.iter().rev() {
        let joined = match lost.with_copycat(protocol.location_name(group), budget) {
            Err(RunError::Leader(_)) => continue,
            joined => joined?,
        };
        let mut steps = joined.first_steps(u64::MAX);
        let mut here = Configuration::initial(protocol, size);
        steps.iter().for_each(|&(step, times)| here.apply_times(protocol, step, times));
        let Some(rest) = way(protocol, &here, budget)? else { break };
        steps.extend(rest);
        return Run::of_steps(protocol, size, &steps, budget).map(Some);
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::witness::RunEnding;
    use crate::testing::family;

    #[test]
    fn the_hard_way_of_the_refill_spends_and_refills_tokens_and_ends_with_the_judge() {
        for n in 1..=3 {
            let (protocol, cutoff) = (family("refill", n), (1 << n) + n as u32 + 3);
            let run = hard_way(&protocol, cutoff, &mut Budget::default()).unwrap().unwrap();
            assert_eq!((run.report().size, run.report().ending), (cutoff, RunEnding::Target));
            let leaving = |name: &str| run.steps().filter(|taken| taken.step.from == name).count();
            assert!(leaving("tok") >= 3 << n && leaving("sent") > 0);
            assert_eq!(run.steps().last().unwrap().step.from, "e");
            for size in [1, cutoff - 1, cutoff + 1] {
                assert!(hard_way(&protocol, size, &mut Budget::default()).unwrap().is_none());
            }
        }
    }
}
