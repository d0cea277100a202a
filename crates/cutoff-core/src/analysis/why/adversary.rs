//! Playing the scheduler: the user takes any step, and the run goes on from there by a way that is
//! found anew. A size works exactly if no steps lead to where there is none.
//!
//! A *way* leads to the target, or under `stay` to a settled configuration.

use crate::analysis::engine::{Winning, find_way};
use crate::analysis::search::{Explorer, Fate, StateSpace, classify_from, run_to};
use crate::analysis::witness::{Run, RunError};
use crate::budget::{Budget, Meter, Stop};
use crate::model::condition::Snapshot;
use crate::model::named::NamedStep;
use crate::model::protocol::{Objective, Protocol};
use crate::model::step::{Configuration, Step, Stepper};

type Steps = Vec<(Step, u32)>;

/// What the plain search gets to find a shortest way to a settled configuration.
const WORK_FOR_SHORTEST: u64 = 1 << 19;

/// The run of `size` processes along a way from the start. Where there is none, it has no steps.
///
/// # Errors
///
/// If the protocol has no such size, or the budget is spent.
pub fn way_from_start(
    protocol: &Protocol,
    size: u32,
    budget: &mut Budget,
) -> Result<Run, RunError> {
    RunError::check_size(protocol, size)?;
    let steps = way(protocol, &Configuration::initial(protocol, size), budget)?;
    Run::of_steps(protocol, size, &steps.unwrap_or_default(), budget)
}

/// The steps that change something after `position` steps of `run`, one for each successor.
pub fn choices(run: &Run, position: u64) -> Vec<NamedStep> {
    let (protocol, Some(here)) = (run.protocol(), run.configuration(position)) else {
        return Vec::new();
    };
    let steps = steps_from(protocol, &here).into_iter();
    steps.map(|step| NamedStep::new(protocol, step, &here.held)).collect()
}

/// The run that follows `run` for `position` steps, takes one of the [`choices`] there, and then a
/// way if there still is one. It is `None` if there is no such choice.
///
/// # Errors
///
/// If the budget is spent.
pub fn turn(
    run: &Run,
    position: u64,
    choice: usize,
    budget: &mut Budget,
) -> Result<Option<Run>, RunError> {
    let (protocol, Some(mut here)) = (run.protocol(), run.configuration(position)) else {
        return Ok(None);
    };
    let Some(&step) = steps_from(protocol, &here).get(choice) else { return Ok(None) };
    here.apply(protocol, step);
    let mut steps = run.first_steps(position);
    steps.push((step, 1));
    steps.extend(way(protocol, &here, budget)?.unwrap_or_default());
    let size = here.population() - protocol.leaders.len() as u32;
    Run::of_steps(protocol, size, &steps, budget).map(Some)
}

/// In the order of the rules.
fn steps_from(protocol: &Protocol, here: &Configuration) -> Vec<Step> {
    if protocol.stops_at_target() && protocol.meets_target(here) {
        return Vec::new();
    }
    let mut steps = Stepper::new(protocol).successors(here);
    steps.retain(|step| !step.changes_nothing(protocol, &here.held));
    steps.sort_by_key(|step| step.rule);
    steps
}

pub(super) fn way(
    protocol: &Protocol,
    from: &Configuration,
    budget: &mut Budget,
) -> Result<Option<Steps>, Stop> {
    if protocol.objective != Objective::Stay {
        return find_way(protocol, from, budget);
    }
    let shortest = |budget: &mut Budget| shortest_to_settled(protocol, from, budget);
    if let Some(way) = budget.attempt(budget.memory(), WORK_FOR_SHORTEST, shortest)?.result {
        return Ok(way);
    }
    match Winning::new(protocol, budget)? {
        Some(winning) => guided_to_settled(protocol, &winning, from, budget),
        None => shortest(budget),
    }
}

pub(super) fn shortest_to_settled(
    protocol: &Protocol,
    from: &Configuration,
    budget: &mut Budget,
) -> Result<Option<Steps>, Stop> {
    let meter = &mut Meter::new(budget);
    let (space, fates) = classify_from(protocol, from, meter)?;
    let nearest = fates.iter().position(|&fate| fate == Fate::Settled);
    nearest.map(|end| counted(protocol, &space, end as u32, meter)).transpose()
}

/// The engine's way to the target is most of the way, unless it gets lost. A search does the rest.
pub(super) fn guided_to_settled(
    protocol: &Protocol,
    winning: &Winning,
    from: &Configuration,
    budget: &mut Budget,
) -> Result<Option<Steps>, Stop> {
    if winning.is_lost(from) {
        return Ok(None);
    }
    let (mut steps, mut here) =
        (find_way(protocol, from, budget)?.unwrap_or_default(), from.clone());
    steps.iter().for_each(|&(step, times)| here.apply_times(protocol, step, times));
    if winning.is_lost(&here) {
        (steps, here) = (Steps::new(), from.clone());
    }
    let meter = &mut Meter::new(budget);
    meter.take(winning.bytes())?;
    let mut explorer = Explorer::new(protocol, &here, meter)?;
    while let Some(state) = explorer.expand_next(meter)? {
        let space = &explorer.space;
        if space.is_target[state as usize] && winning.is_settled(&space.configuration(state)) {
            steps.extend(counted(protocol, space, state, meter)?);
            return Ok(Some(steps));
        }
    }
    Ok(None)
}

fn counted(
    protocol: &Protocol,
    space: &StateSpace,
    end: u32,
    meter: &mut Meter,
) -> Result<Steps, Stop> {
    let steps = run_to(protocol, space, end, meter)?;
    Ok(steps.chunk_by(PartialEq::eq).map(|same| (same[0], same.len() as u32)).collect())
}
