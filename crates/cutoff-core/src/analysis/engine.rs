//! A check, from its entry to its answer.
//!
//! 1. The protocol is reduced: dead rules go, and values that act alike become one.
//! 2. The methods that apply take turns. Each finding of theirs settles some sizes.
//! 3. Every finding passes the gate, which holds it to all the earlier ones and replays its run.
//! 4. Once every size is settled, the gate holds the smallest ones to the plain search.
//!
//! If the methods run out first, the verdict has the sizes that the plain search has decided.

mod gate;
mod known;
mod methods;
mod portfolio;
mod run;
mod shorten;
#[cfg(test)]
mod tests;

pub use methods::{method_needs, methods};
pub use run::End;
pub(crate) use run::{find_run, find_way};

pub(crate) use super::closure::Winning;

use self::gate::{Gate, Refusal};
use self::known::Claim;
use self::methods::PLAIN_SEARCH;
use self::portfolio::{Portfolio, Question, Task};
use super::reduction::Reduced;
use super::search;
use super::verdict::Verdict;
use crate::budget::Budget;
use crate::model::protocol::{Objective, Protocol};
use crate::model::sizes::Sizes;
use crate::model::step::Configuration;

/// How to check a protocol.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The last size to check where sizes are checked one by one.
    pub upto: u32,
    /// Whether a protocol with an atomic rule is only checked size by size, with no attempt at
    /// every size. With `None` it is if `upto` has been changed.
    pub size_by_size: Option<bool>,
    /// About how many seconds' work the attempts may have, where no method is sure to end. They
    /// always have a moment. The work is counted and not timed, so the verdict does not depend on
    /// the machine.
    pub effort: u32,
    /// The name of the one method to use. Releases may differ in their methods, and under a name
    /// that this one lacks, or that does not apply, only the smallest sizes are settled.
    pub method: Option<String>,
    /// Whether the verdict lists the work of each method.
    pub stats: bool,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self { upto: 16, size_by_size: None, effort: 0, method: None, stats: false }
    }
}

/// Finds the numbers of processes for which `protocol` meets its objective almost surely.
///
/// If the budget runs out, the verdict says so and holds the sizes that were checked one by one.
pub fn check(protocol: &Protocol, options: &CheckOptions, budget: &mut Budget) -> Verdict {
    check_with(protocol, options, budget, &mut |_| {})
}

/// Does what [`check`] does, and calls `on_partial` whenever one more small size is known.
pub fn check_with(
    protocol: &Protocol,
    options: &CheckOptions,
    budget: &mut Budget,
    on_partial: &mut dyn FnMut(&Verdict),
) -> Verdict {
    let mut gate = Gate::new(protocol, options.upto, on_partial);
    if !protocol.has_crowd {
        return match search::decide(protocol, 0, budget) {
            Ok(only) => Verdict::of_no_crowd(protocol, only.fails, only.possible).by(PLAIN_SEARCH),
            Err(stop) => gate.ended_by(stop.into()),
        };
    }
    let reduced = match Reduced::of(protocol, budget) {
        Ok(reduced) => reduced,
        Err(stop) => return gate.ended_by(stop.into()),
    };

    let is_given_sizes = options.upto != CheckOptions::default().upto;
    let size_by_size = protocol.is_atomic() && options.size_by_size.unwrap_or(is_given_sizes);
    let only = if size_by_size { Some(PLAIN_SEARCH) } else { options.method.as_deref() };
    let task =
        Task { written: protocol, reduced: &reduced, question: Question::Sizes(options.upto) };
    let mut portfolio = Portfolio::new(&task, only, options.effort);

    let verdict = if size_by_size {
        one_by_one(&task, &mut portfolio, &mut gate, budget)
    } else {
        every_size(&task, &mut portfolio, &mut gate, budget)
    };
    let mut verdict = verdict.unwrap_or_else(|refusal| gate.ended_by(refusal));
    if options.stats {
        verdict.work = portfolio.work();
    }
    verdict
}

/// Gathers findings until they settle every size, or the methods have no more.
fn every_size(
    task: &Task,
    portfolio: &mut Portfolio,
    gate: &mut Gate,
    budget: &mut Budget,
) -> Result<Verdict, Refusal> {
    let (began, mut method) = (budget.spent(), PLAIN_SEARCH);
    if starts_in_target(task.written) {
        let all = Sizes::starting_at(1);
        let failing =
            if task.written.objective == Objective::Avoid { &all } else { &all.complement() };
        gate.admit_claim(method, Claim::exactly(failing.clone().into(), all.into()), task.reduced)?;
    }
    while !gate.known().is_complete() {
        let Some((finder, finding)) = portfolio.next_finding(gate.known(), budget)? else { break };
        gate.admit(finder, finding, task.reduced, budget)?;
        method = finder;
    }
    portfolio.free_memory();
    gate.try_smallest_sizes(budget.spent() - began, task.reduced, budget)?;
    Ok(gate.every_size().map_or_else(|| gate.searched_sizes(), |verdict| verdict.by(method)))
}

/// Gathers the sizes of the plain search, and claims no others.
fn one_by_one(
    task: &Task,
    portfolio: &mut Portfolio,
    gate: &mut Gate,
    budget: &mut Budget,
) -> Result<Verdict, Refusal> {
    while let Some((finder, finding)) = portfolio.next_finding(gate.known(), budget)? {
        gate.admit(finder, finding, task.reduced, budget)?;
    }
    Ok(gate.searched_sizes())
}

/// Whether every run is over before its first step. The methods need not think of that.
fn starts_in_target(protocol: &Protocol) -> bool {
    let initial = Configuration::initial(protocol, protocol.least_size());
    initial.support().any(|location| protocol.ends_run(location))
}
