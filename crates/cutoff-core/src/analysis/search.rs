//! The plain search for one size: list the configurations, and look at their graph.
//!
//! It serves every protocol, and is the oracle of the every-size engine. It takes its steps from
//! [`Stepper`], and shares nothing else with the engine.

mod components;
mod descent;
mod fate;
mod outlook;
mod packing;
mod space;
#[cfg(test)]
mod tests;

pub(crate) use components::Components;
pub(crate) use descent::Descent;
pub(crate) use fate::{Fate, fates};
pub(crate) use outlook::Outlook;
pub(crate) use space::{Adjacency, Explorer, StateSpace};

use crate::budget::Meter;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Objective, Protocol};
use crate::model::step::{Configuration, Step, Stepper};

/// What one number of processes does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SizeVerdict {
    /// Whether a lost configuration can be reached.
    pub fails: bool,
    /// Whether some run reaches the target.
    pub possible: bool,
}

/// Decides one size.
pub(crate) fn decide(
    protocol: &Protocol,
    size: u32,
    budget: &mut Budget,
) -> Result<SizeVerdict, Stop> {
    let meter = &mut Meter::new(budget);
    let mut descent = Descent::new(protocol, size, meter)?;
    loop {
        if let Some(verdict) = descent.verdict() {
            return Ok(verdict);
        }
        descent.step(meter)?;
    }
}

/// A shortest run to a lost configuration, or `None` if this size does not fail.
pub(crate) fn run_to_lost(
    protocol: &Protocol,
    size: u32,
    budget: &mut Budget,
) -> Result<Option<Vec<Step>>, Stop> {
    if protocol.objective == Objective::Avoid {
        return run_to_target(protocol, &Configuration::initial(protocol, size), budget);
    }
    let meter = &mut Meter::new(budget);
    let (space, fates) = classify(protocol, size, meter)?;
    let nearest = fates.iter().position(|&fate| fate == Fate::Lost);
    nearest.map(|end| run_to(protocol, &space, end as u32, meter)).transpose()
}

/// A shortest run from `from` to the target, or `None` if there is none.
pub(crate) fn run_to_target(
    protocol: &Protocol,
    from: &Configuration,
    budget: &mut Budget,
) -> Result<Option<Vec<Step>>, Stop> {
    let meter = &mut Meter::new(budget);
    let mut explorer = Explorer::new(protocol, from, meter)?;
    while let Some(state) = explorer.expand_next(meter)? {
        if explorer.space.is_target[state as usize] {
            return run_to(protocol, &explorer.finish(meter), state, meter).map(Some);
        }
    }
    Ok(None)
}

/// The configurations of one size, and the fate of each.
pub(crate) fn classify(
    protocol: &Protocol,
    size: u32,
    meter: &mut Meter,
) -> Result<(StateSpace, Vec<Fate>), Stop> {
    classify_from(protocol, &Configuration::initial(protocol, size), meter)
}

/// The configurations that `from` leads to, with itself as state 0, and the fate of each.
pub(crate) fn classify_from(
    protocol: &Protocol,
    from: &Configuration,
    meter: &mut Meter,
) -> Result<(StateSpace, Vec<Fate>), Stop> {
    let space = StateSpace::explore(protocol, from, meter).map_err(|(stop, _)| stop)?;
    let components = Components::of(&space.graph, meter)?;
    let fates = fates(protocol.objective, &space, &components, meter)?;
    components.free(meter);
    Ok((space, fates))
}

/// States are numbered breadth first, so a state's first predecessor is on a shortest run to it.
pub(crate) fn run_to(
    protocol: &Protocol,
    space: &StateSpace,
    end: u32,
    meter: &mut Meter,
) -> Result<Vec<Step>, Stop> {
    let mut parents = meter.filled(end as usize + 1, u32::MAX)?;
    for state in 0..end {
        meter.work(1)?;
        for &next in space.graph.successors(state) {
            if let Some(parent) = parents.get_mut(next as usize) {
                *parent = state.min(*parent);
            }
        }
    }
    let stepper = Stepper::new(protocol);
    let mut run = Vec::new();
    let mut state = end;
    while state != 0 {
        let parent = parents[state as usize];
        meter.work(8)?;
        meter.push(&mut run, space.step_between(&stepper, parent, state))?;
        state = parent;
    }
    run.reverse();
    Ok(run)
}
