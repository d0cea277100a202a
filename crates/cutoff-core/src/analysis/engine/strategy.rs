//! The ways to set up the sets, and how they take turns until one of them gives an answer.
//!
//! Every strategy is exact, so the first answer is the answer. They differ in whether and how soon
//! their closures end. Turns are measured in counted work, so no result depends on timing.

use super::encoding::Encoding;
use super::net::Net;
use super::race::{Team, race};
use crate::analysis::search;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Objective, Protocol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Strategy {
    /// Sets can tell the remainders of counts modulo this.
    pub period: u32,
    pub world: World,
    /// Whether a register may be cut.
    pub cuts: bool,
    /// Whether the levels are in the second of their orders.
    pub takes_other_order: bool,
    /// Whether the single steps all take turns at the top, so that none can keep a cycle waiting.
    pub is_flat: bool,
    /// The work that the search for cycles may take.
    pub work_for_cycles: u64,
    /// Whether a cycle may borrow a process from any location, and not only from those with few.
    pub all_help: bool,
}

/// What all sets stay within.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum World {
    /// Everything, as long as the leaders add up.
    Whole,
    /// What runs may reach, as found with counts that are exact below this many periods.
    Capped(u32),
    /// What runs reach.
    Reached,
}

impl Strategy {
    /// All that the paper's model needs.
    pub const PLAIN: Self = Self {
        period: 1,
        world: World::Whole,
        cuts: true,
        takes_other_order: false,
        is_flat: false,
        work_for_cycles: 0,
        all_help: false,
    };
}

/// The work of a first turn. Each round has four times that of the last.
const FIRST_TURN: u64 = 1 << 15;
/// A cap is raised to the target's largest bound, if that is no more than this.
const LARGEST_EXACT_BOUND: u32 = 16;
/// The longest period that is tried.
const LONGEST_PERIOD: u32 = 64;

/// A strategy, which gets the work of a round divided by `thrift`.
#[derive(Clone, Copy)]
struct Rung {
    strategy: Strategy,
    thrift: u64,
}

/// What `job` makes of the first encoding that it comes to an end with. That is `None` only where
/// no end is guaranteed, and all attempts have had their work.
pub(super) fn first_answer<'p, T>(
    protocol: &'p Protocol,
    team: Team,
    budget: &mut Budget,
    job: impl Fn(Encoding<'p>, &mut Budget) -> Result<T, Stop>,
) -> Result<Option<T>, Stop> {
    if needs_plain_search(protocol) {
        return Ok(None);
    }
    if protocol.is_papers() {
        return race(protocol, team, budget, job).map(Some);
    }
    let net = Net::new(protocol, false, budget)?;
    if is_guaranteed(&net) {
        return race(protocol, team, budget, job).map(Some);
    }
    if team == Team::Second {
        return Ok(None);
    }
    let (mut rungs, mut work) = (attempts(protocol), FIRST_TURN);
    while work <= last_turn(&net) && !rungs.is_empty() {
        if work == 4 * FIRST_TURN {
            add_suggested(&net, &mut rungs, budget)?;
        }
        for rung in std::mem::take(&mut rungs) {
            let work = work / rung.thrift;
            let strategy = Strategy { work_for_cycles: work / 3, ..rung.strategy };
            let turn = budget
                .turn(work, |budget| job(Encoding::new(protocol, strategy, budget)?, budget))?;
            if turn.result.is_some() {
                return Ok(turn.result);
            }
            rungs.extend((!turn.lacks_memory).then_some(rung));
        }
        work *= 4;
    }
    Ok(None)
}

/// Whether every closure ends without cycles: see docs/algorithms.md.
fn is_guaranteed(net: &Net) -> bool {
    let protocol = net.protocol;
    let rules = net.rules.iter().map(|&index| net.rule(index));
    let mut crowds = rules.filter(|rule| rule.from != rule.to && net.is_open[rule.from.index()]);
    let is_coverability = protocol.objective == Objective::Avoid && protocol.target.is_monotone();
    let is_round_a_list = protocol.target.as_list().is_some() || !net.goes_round_target();
    is_coverability || (is_round_a_list && crowds.all(|rule| rule.has_copycat()))
}

impl Strategy {
    /// Within what runs may reach, with counts exact below `cap` periods and the target's bounds.
    pub fn capped(protocol: &Protocol, period: u32, cap: u32) -> Self {
        let bounds = protocol.target.counts().map(|count| count.bound + 1);
        let bound = bounds.filter(|&bound| bound <= LARGEST_EXACT_BOUND).max().unwrap_or(0);
        let world = World::Capped(cap.max(bound.div_ceil(period)));
        Self { period, world, cuts: false, ..Self::PLAIN }
    }
}

fn rung(protocol: &Protocol, period: u32, cap: u32, thrift: u64) -> Rung {
    Rung { strategy: Strategy::capped(protocol, period, cap), thrift }
}

fn attempts(protocol: &Protocol) -> Vec<Rung> {
    let plain = [(1, 2, 1), (2, 1, 2), (1, 5, 2), (3, 1, 4), (1, 17, 8), (4, 1, 8), (6, 1, 8)];
    let plain = plain.map(|(period, cap, thrift)| rung(protocol, period, cap, thrift));
    let flat = [
        (1, 2, false, 2),
        (2, 1, false, 4),
        (1, 5, false, 4),
        (3, 1, false, 8),
        (1, 3, true, 4),
        (2, 3, true, 8),
    ];
    let flat = flat.map(|(period, cap, all_help, thrift)| Rung {
        strategy: Strategy { is_flat: true, all_help, ..Strategy::capped(protocol, period, cap) },
        thrift,
    });
    let mut rungs = [&plain[..], &flat].concat();
    rungs.sort_by_key(|rung| rung.thrift);
    rungs
}

/// A larger protocol may need more work for a closure that does end.
fn last_turn(net: &Net) -> u64 {
    ((net.rules.len() * net.locations.len()) as u64 * (1 << 13)).clamp(1 << 21, 1 << 25)
}

/// Adds the period that the small sizes show, and for a register that counts, its number of values
/// as a period and as a cap.
fn add_suggested(net: &Net, rungs: &mut Vec<Rung>, budget: &mut Budget) -> Result<(), Stop> {
    let protocol = net.protocol;
    let mut fates = Vec::new();
    budget.attempt(budget.memory(), 4 * FIRST_TURN, |budget| {
        (1..=LONGEST_PERIOD).try_for_each(|size| {
            search::decide(protocol, size, budget).map(|it| fates.push((it.fails, it.possible)))
        })
    })?;
    let late = &fates[fates.len() / 3..];
    let shown = (1..=late.len() / 2).find(|&period| late[period..] == late[..late.len() - period]);
    let values = net.classes.iter().map(|classes| classes.len()).max().unwrap_or(1);
    let shown = shown.filter(|&period| period > 1).map(|it| rung(protocol, it as u32, 1, 1));
    let counting = [rung(protocol, values, 1, 4), rung(protocol, 1, values + 1, 4)];
    let counting =
        counting.into_iter().filter(|it| values > 4 && it.strategy.period <= LONGEST_PERIOD);
    for new in shown.into_iter().chain(counting) {
        match rungs.iter_mut().find(|known| known.strategy == new.strategy) {
            Some(known) => known.thrift = known.thrift.min(new.thrift),
            None => rungs.push(new),
        }
    }
    rungs.sort_by_key(|rung| rung.thrift);
    Ok(())
}

/// The sets know neither guards nor the size 0.
pub(super) fn needs_plain_search(protocol: &Protocol) -> bool {
    protocol.has_guards() || !protocol.has_crowd
}
