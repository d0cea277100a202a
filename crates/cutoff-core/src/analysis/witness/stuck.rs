//! Going on with a lost run until one can see that it is lost.
//!
//! The first lost configuration often looks harmless: a cook with two meals for three guests is
//! lost before anybody has eaten. So the run goes on until nobody can move. Where that never
//! happens, it goes on until all that can still happen can also be undone.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::report::NoReturn;
use super::track::{Stride, Track};
use super::{Run, RunEnding, RunError};
use crate::analysis::search::{Components, StateSpace, run_to};
use crate::budget::{Budget, Meter, Stop};
use crate::model::protocol::{Objective, Protocol};
use crate::model::step::{Configuration, Step, Stepper};

/// What each of the two methods gets: some tens of milliseconds.
const WORK: u64 = 1 << 19;
/// A stride is counted as this much work, so that drifting adds at most about a thousand lines.
const WORK_OF_A_STRIDE: usize = 512;

type Steps = Vec<(Step, u32)>;

impl Run {
    /// This lost run, with further steps until it is stuck. Its report marks the point of no return.
    ///
    /// It is `None` if the run is not lost, has copycats or is stuck already, or if no such steps
    /// are found in a moment. Under `avoid` a lost run is over.
    ///
    /// # Errors
    ///
    /// If the budget's observer ends it.
    pub fn until_stuck(&self, budget: &mut Budget) -> Result<Option<Self>, RunError> {
        let (protocol, report) = (&*self.protocol, &self.report);
        let is_lost = report.ending == RunEnding::Lost && protocol.objective != Objective::Avoid;
        if !is_lost || !report.copycats.is_empty() {
            return Ok(None);
        }
        let further = steps_until_stuck(protocol, &self.track.end.configuration, budget)?;
        if further.is_empty() {
            return Ok(None);
        }

        let steps = self.first_steps(report.length).into_iter().chain(further);
        let strides = steps.map(|(step, times)| Stride { step, times, copycat: None });
        let meter = &mut Meter::new(budget);
        let longer = Track::replay(protocol, report.size, 0, strides, meter)
            .and_then(|track| Self::new(Arc::clone(&self.protocol), track, RunEnding::Lost, meter));
        let mut longer = match longer {
            Err(RunError::Stopped(Stop::Memory)) => return Ok(None),
            longer => longer?,
        };
        // Once everybody has walked away from a shut rule, the end alone no longer shows it.
        if let (Some(early), Some(late)) = (&report.reason, &mut longer.report.reason)
            && late.barriers.is_empty()
            && !early.barriers.is_empty()
        {
            late.barriers.clone_from(&early.barriers);
            late.more_barriers = early.more_barriers;
            late.shortage = None;
        }
        longer.report.no_return = Some(NoReturn {
            position: report.length,
            configuration: report.end.clone(),
            leaders: report.leaders.clone(),
        });
        Ok(Some(longer))
    }
}

/// The steps that change something in `here`.
pub(super) fn changes(stepper: &Stepper, here: &Configuration) -> Vec<Step> {
    let mut steps = stepper.successors(here);
    steps.retain(|step| !step.changes_nothing(stepper.protocol, &here.held));
    steps
}

fn steps_until_stuck(
    protocol: &Protocol,
    lost: &Configuration,
    budget: &mut Budget,
) -> Result<Steps, Stop> {
    budget.phase("going on until the run is stuck", None);
    let memory = budget.memory() / 2;
    let search = |budget: &mut Budget| by_search(protocol, lost, &mut Meter::new(budget));
    if let Some(steps) = budget.attempt(memory, WORK, search)?.result {
        return Ok(steps);
    }
    let drift = |budget: &mut Budget| by_drifting(protocol, lost, &mut Meter::new(budget));
    Ok(budget.attempt(memory, WORK, drift)?.result.unwrap_or_default())
}

/// A shortest way into a bottom component: one of a single configuration, if there is such a one.
fn by_search(protocol: &Protocol, lost: &Configuration, meter: &mut Meter) -> Result<Steps, Stop> {
    let space = StateSpace::explore(protocol, lost, meter).map_err(|(stop, _)| stop)?;
    let components = Components::of(&space.graph, meter)?;
    let mut component_of = meter.filled(space.len(), 0)?;
    for (number, states) in components.iter().enumerate() {
        states.iter().for_each(|&state| component_of[state as usize] = number);
    }
    let stays_inside = |&state: &u32| {
        let mut successors = space.graph.successors(state).iter();
        successors.all(|&next| component_of[next as usize] == component_of[state as usize])
    };
    let bottoms = components.iter().filter(|states| states.iter().all(stays_inside));
    // States are numbered breadth first, so the least is the nearest.
    let ends = bottoms.flat_map(|states| states.iter().map(|&state| (states.len() > 1, state)));
    let (_, end) = ends.min().expect("a finite graph has a bottom component");
    let steps = run_to(protocol, &space, end, meter)?;
    Ok(steps.chunk_by(PartialEq::eq).map(|same| (same[0], same.len() as u32)).collect())
}

/// For a large network: moves whole locations on at once, never back to where the run has been.
/// It gives no steps unless that ends where nobody can move.
pub(super) fn by_drifting(
    protocol: &Protocol,
    lost: &Configuration,
    meter: &mut Meter,
) -> Result<Steps, Stop> {
    let stepper = Stepper::new(protocol);
    let (mut here, mut steps) = (lost.clone(), Steps::new());
    let mut seen = FxHashSet::default();
    loop {
        let mut choices = changes(&stepper, &here);
        if choices.is_empty() {
            return Ok(steps);
        }
        let bytes = size_of_val(&here.counts[..]) + size_of_val(&here.held[..]);
        meter.take(bytes)?;
        meter.work(WORK_OF_A_STRIDE + choices.len() * bytes / 32)?;
        seen.insert(here.clone());

        choices.sort_by_key(|step| step.from == step.to);
        let mut strides = choices.into_iter().map(|step| {
            let rule = step.rule.map(|index| &protocol.rules[index as usize]);
            let all_follow = step.from != step.to && rule.is_some_and(|rule| rule.has_copycat());
            let times = if all_follow { here.counts[step.from.index()] } else { 1 };
            let mut next = here.clone();
            next.apply_times(protocol, step, times);
            (step, times, next)
        });
        let Some((step, times, next)) = strides.find(|(.., next)| !seen.contains(next)) else {
            return Ok(Steps::new());
        };
        steps.push((step, times));
        here = next;
    }
}
