//! The verdict for every number of processes at once.
//!
//! Decision diagrams give the exact sets of sizes. While they work, the plain search decides the
//! small sizes one by one on a share of the time, and now and then settles the rest first.

mod backward;
mod classes;
mod cover;
mod crowd;
mod cycles;
mod encoding;
mod events;
mod every_size;
mod forward;
mod levels;
mod net;
mod order;
mod race;
mod run;
mod seen;
mod series;
mod shorten;
mod small_sizes;
mod strategy;
#[cfg(test)]
mod tests;
mod winning;

pub use race::{Team, is_wasteful};
pub use run::End;
pub(crate) use run::{find_run, find_way};
pub(crate) use winning::Winning;

use std::cell::Cell;

use self::cover::beside_coverability;
use self::race::{Tries, share};
use self::series::Series;
use self::small_sizes::SmallSizes;
use crate::analysis::coverability::Answer;
use crate::analysis::search;
use crate::analysis::verdict::Verdict;
use crate::budget::{Budget, POLL_EVERY, Stop};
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
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self { upto: 16, size_by_size: None }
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
    check_as(protocol, options, Team::Both, budget, on_partial)
}

/// One team's part of [`check_with`], for a caller with a thread to spare. Only a verdict with a cut-off
/// says anything from the second team.
pub fn check_as(
    protocol: &Protocol,
    options: &CheckOptions,
    team: Team,
    budget: &mut Budget,
    on_partial: &mut dyn FnMut(&Verdict),
) -> Verdict {
    let mut small = SmallSizes::new(protocol, options.upto, on_partial);
    if !protocol.has_crowd && team != Team::Second {
        return match search::decide(protocol, 0, budget) {
            Ok(only) => Verdict::of_no_crowd(protocol, only.fails, only.possible),
            Err(stop) => Verdict { stopped: Some(stop), ..small.verdict() },
        };
    }
    let size_by_size = options.size_by_size.unwrap_or(options.upto != CheckOptions::default().upto);
    let every_size = if strategy::needs_plain_search(protocol)
        || (size_by_size && protocol.is_atomic())
    {
        Ok(None)
    } else if team == Team::Second {
        by_sets(protocol, options.upto, team, budget, |_| {})
    } else {
        let from_cover = |answer| {
            let meeting = match answer {
                Answer::Safe => Sizes::default(),
                Answer::Unsafe { least, .. } => Sizes::starting_at(least),
            };
            Verdict::of_every_size(protocol, meeting.clone(), meeting)
        };
        let job =
            |budget: &mut Budget| side_by_side(protocol, options.upto, team, &mut small, budget);
        beside_coverability(protocol, u32::MAX, budget, from_cover, job)
    };
    let answer = every_size.and_then(|verdict| match verdict {
        Some(verdict) => Ok(verdict),
        None if team == Team::Second => Ok(small.verdict()),
        None => small.decide_all(budget).map(|()| small.verdict()),
    });
    answer.unwrap_or_else(|stop| Verdict { stopped: Some(stop), ..small.verdict() })
}

/// The work that the plain search may have done once the diagrams have done `work`. Its best chance
/// to settle everything comes early, so its share starts even and then falls, unless it is nearly
/// there.
fn share_of_plain_search(work: u64, is_nearly_there: bool) -> u64 {
    match is_nearly_there {
        true => 2 * work.min(1 << 19) + work / 2,
        false => work.min(1 << 15) + work.min(1 << 21) / 8 + work / 32,
    }
}

/// The diagrams, with the plain search and the short cut taking turns beside them.
fn side_by_side(
    protocol: &Protocol,
    upto: u32,
    team: Team,
    small: &mut SmallSizes,
    budget: &mut Budget,
) -> Result<Option<Verdict>, Stop> {
    let (memory, mut work, possible) = (budget.memory(), 0, Cell::new(None));
    let on_possible = |sizes: &Sizes| possible.set(Some(sizes.clone()));
    let (mut tries, mut impossible, mut proved) = (Tries::default(), 0, None);
    let enough = 4 * race::enough(protocol.location_names.len());
    let mut others = |work: u64, waste: u64, memory: usize, budget: &mut Budget| {
        if forward::applies(protocol) {
            let share = match small.wants_possible() {
                // The plain search has a head start, as a small size mostly meets the target.
                true => work.saturating_sub(1 << 18),
                // Where it is any good it is polynomial. Past that it may only double the time.
                false => share(work, waste, work.saturating_add(enough)),
            };
            let job = |budget: &mut Budget| {
                forward::short_cut(protocol, &mut impossible, budget, on_possible)
            };
            proved = tries.next(share, memory, budget, job)?.flatten();
        }
        possible.take().into_iter().for_each(|possible| small.learn_possible(possible));
        small.advance(share_of_plain_search(work, small.rest_fails()), memory, budget)?;
        proved = proved.take().or_else(|| small.is_settled().then(|| small.verdict()));
        Ok(proved.is_some())
    };
    let mut shared = Budget::new(memory).watched(|progress| {
        budget.relay(progress)?;
        work += POLL_EVERY;
        let is_proved = others(work, progress.waste, memory - progress.memory, budget)?;
        if is_proved { Err(Stop::Cancelled) } else { Ok(()) }
    });
    let answer = by_sets(protocol, upto, team, &mut shared, on_possible);
    drop(shared);
    if answer == Err(Stop::Memory) {
        others(2 * work + POLL_EVERY, u64::MAX, memory, budget)?;
    }
    proved.map_or(answer, |verdict| Ok(Some(verdict)))
}

/// The verdict for every size, if a strategy finds it. `on_possible` may hear of a part early.
fn by_sets(
    protocol: &Protocol,
    upto: u32,
    team: Team,
    budget: &mut Budget,
    on_possible: impl Fn(&Sizes),
) -> Result<Option<Verdict>, Stop> {
    if Configuration::initial(protocol, 1).support().any(|location| protocol.ends_run(location)) {
        let every = Sizes::starting_at(1);
        let failing =
            if protocol.objective == Objective::Avoid { every.clone() } else { Sizes::default() };
        return Ok(Some(Verdict::of_every_size(protocol, failing, every)));
    }
    strategy::first_answer(protocol, team, budget, |mut encoding, budget| {
        let on_possible = |series: &Series| series.as_sizes().into_iter().for_each(&on_possible);
        let (failing, possible) = every_size::decide(&mut encoding, budget, on_possible)?;
        Ok(series::verdict(protocol, &failing, &possible, upto))
    })
}
