//! Runs that show a verdict: to a lost configuration, or to the target.
//!
//! A size with few configurations gets a shortest run from the plain search. For any other, the
//! methods take turns until one has a sketch of a run. That is replayed, and rid of its detours.

use serde::{Deserialize, Serialize};

use super::gate::replay;
use super::known::Known;
use super::portfolio::{Finding, Portfolio, Question, Sketch, Task};
use super::shorten::shorten;
use super::starts_in_target;
use crate::analysis::closure::Winning;
use crate::analysis::reduction::Reduced;
use crate::analysis::search;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Objective, Protocol};
use crate::model::step::{Configuration, Step, Stepper};

/// Where a run is to end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum End {
    /// In a lost configuration: one from which the objective is missed for sure.
    Lost,
    /// In the target.
    Target,
}

/// Steps, each with how many times in a row it is taken.
pub(super) type Steps = Vec<(Step, u32)>;

/// What the plain search gets to find a shortest run: some tens of milliseconds.
const WORK_FOR_SHORTEST: u64 = 1 << 19;

/// A run of `size` processes that stops at the first such `end`, if there is one.
pub(crate) fn find_run(
    protocol: &Protocol,
    size: u32,
    end: End,
    budget: &mut Budget,
) -> Result<Option<Steps>, Stop> {
    let from = Configuration::initial(protocol, size);
    let end = if protocol.objective == Objective::Avoid { End::Target } else { end };
    find(&Wanted { protocol, from: &from, size: Some(size), end }, budget)
}

/// A run from a configuration that runs reach to the first one in the target, if there is one.
pub(crate) fn find_way(
    protocol: &Protocol,
    from: &Configuration,
    budget: &mut Budget,
) -> Result<Option<Steps>, Stop> {
    find(&Wanted { protocol, from, size: None, end: End::Target }, budget)
}

impl Winning {
    /// `None` where no method finds the fates for every size.
    pub(crate) fn new(protocol: &Protocol, budget: &mut Budget) -> Result<Option<Self>, Stop> {
        let reduced = Reduced::of(protocol, budget)?;
        Ok(match ask(protocol, &reduced, Question::Fates, None, budget)? {
            Some(Finding::Fates(winning)) => Some(*winning),
            _ => None,
        })
    }
}

/// The run that is asked for.
pub(super) struct Wanted<'a> {
    pub protocol: &'a Protocol,
    pub from: &'a Configuration,
    /// The size, if the run begins at its start. One to a lost configuration does.
    pub size: Option<u32>,
    pub end: End,
}

/// What the methods have found out about a run.
pub(super) enum Found {
    Run(Steps),
    NoRun,
    Nothing,
}

/// The plain search has a short try, and a long one if the methods find nothing.
fn find(wanted: &Wanted, budget: &mut Budget) -> Result<Option<Steps>, Stop> {
    let shortest = |budget: &mut Budget| {
        let steps = match (wanted.end, wanted.size) {
            (End::Lost, Some(size)) => search::run_to_lost(wanted.protocol, size, budget)?,
            _ => search::run_to_target(wanted.protocol, wanted.from, budget)?,
        };
        let counted = |same: &[Step]| (same[0], same.len() as u32);
        Ok(steps.map(|steps| steps.chunk_by(PartialEq::eq).map(counted).collect()))
    };
    if let Some(run) = budget.attempt(budget.memory(), WORK_FOR_SHORTEST, shortest)?.result {
        return Ok(run);
    }
    match by_methods(wanted, None, budget)? {
        Found::Run(steps) => Ok(Some(steps)),
        Found::NoRun => Ok(None),
        Found::Nothing => shortest(budget),
    }
}

/// Asks all the methods, or `only` one.
pub(super) fn by_methods(
    wanted: &Wanted,
    only: Option<&str>,
    budget: &mut Budget,
) -> Result<Found, Stop> {
    let &Wanted { protocol, from, size, end } = wanted;
    if protocol.meets_target(from) && (end == End::Target || protocol.stops_at_target()) {
        return Ok(if end == End::Target { Found::Run(Steps::new()) } else { Found::NoRun });
    }
    let reduced = Reduced::of(protocol, budget)?;
    let question = match (end, size) {
        (End::Lost, Some(size)) => Question::ToLost(size),
        _ => Question::ToTarget { from: reduced.configuration(from), size },
    };
    match ask(protocol, &reduced, question, only, budget)? {
        Some(Finding::Run(Some(sketch))) => {
            finish(wanted, &reduced, sketch, budget).map(Found::Run)
        }
        Some(_) => Ok(Found::NoRun),
        None => Ok(Found::Nothing),
    }
}

pub(super) fn ask(
    written: &Protocol,
    reduced: &Reduced,
    question: Question,
    only: Option<&str>,
    budget: &mut Budget,
) -> Result<Option<Finding>, Stop> {
    if !written.has_crowd || starts_in_target(written) {
        return Ok(None);
    }
    let task = Task { written, reduced, question };
    let found = Portfolio::new(&task, only, 0).next_finding(&Known::default(), budget)?;
    Ok(found.map(|(_, finding)| finding))
}

/// Replays the sketch, takes the last step, and takes the detours out.
fn finish(
    &Wanted { protocol, from, end, .. }: &Wanted,
    reduced: &Reduced,
    sketch: Sketch,
    budget: &mut Budget,
) -> Result<Steps, Stop> {
    let is_end = |now: &Configuration| match end {
        End::Lost => sketch.lost.as_ref().is_none_or(|winning| winning.is_lost(now)),
        End::Target => protocol.meets_target(now),
    };
    let (mut steps, last) = replay(protocol, reduced, from, &sketch.firings, budget)?;
    if !is_end(&last) {
        let ends = |step: &Step| is_end(&last.after(protocol, *step));
        let step = Stepper::new(protocol).successors(&last).into_iter().find(ends);
        steps.push((step.ok_or(Stop::Fault)?, 1));
    }
    shorten(protocol, from, steps, &is_end, budget)
}
