//! Runs as people see them: replayed, folded, and with the reason why an end is lost.
//!
//! A [`Run`] can only be made by replaying its steps against the step relation.

mod barriers;
mod copycat;
mod fold;
mod outlook;
mod reason;
mod report;
mod shortage;
mod splice;
mod stuck;
#[cfg(test)]
mod tests;
mod track;

use std::sync::Arc;

pub(crate) use barriers::opened;
pub use reason::{Barrier, LostReason, RegisterValues};
pub use report::{
    NoReturn, RunBlock, RunEnding, RunFrame, RunItem, RunMove, RunReport, WatchReading,
};
pub(crate) use shortage::shortage;

use crate::analysis::engine::{End, find_run};
use crate::budget::Meter;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{NO_CROWD, Objective, Protocol};
use crate::model::step::Step;
use crate::text::language::problem::quote;
use track::{Stride, Track};

/// The most copycats that one run can have.
const MOST_COPYCATS: usize = 100;

/// A run from the initial configuration, each step of which has been checked.
#[derive(Clone, Debug)]
pub struct Run {
    protocol: Arc<Protocol>,
    track: Track,
    report: RunReport,
}

/// Why there is no answer about a run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// The size is 0, or the leaders or a copycat would make it too large.
    #[error("a network has from 1 to {} processes, leaders and copycats included", u32::MAX)]
    Size,
    /// A copycat was asked for, but the protocol has an atomic rule that none can follow.
    #[error(
        "a copycat cannot follow an atomic rule: the first process changes the value that the \
         copycat would have to read"
    )]
    Atomic,
    /// A copycat was to end in this location, but no process of the run does.
    #[error("no process ends this run in {}, so there is none to shadow", quote(.0))]
    NobodyThere(String),
    /// A copycat was to end in this location, but only leaders do.
    #[error("only a leader ends this run in {}, and leaders have no copycats", quote(.0))]
    Leader(String),
    /// The run has as many copycats as it can have.
    #[error("this goes past the limit of {MOST_COPYCATS} copycats")]
    TooManyCopycats,
    /// The run that was found failed its check. This is a fault in Cutoff.
    #[error("a run was found that {0}; this is a fault in Cutoff, so please report it")]
    Unsound(&'static str),
    /// The budget is spent.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// A copycat was asked for, but the protocol has a guard.
    #[error("a protocol with a guard has no copycats: one more process may make a guard false")]
    Guard,
    /// The size is not 0, and the protocol has no crowd.
    #[error("{NO_CROWD}")]
    NoCrowd,
}

impl RunError {
    /// Whether the protocol has runs of this size.
    pub(crate) fn check_size(protocol: &Protocol, size: u32) -> Result<(), Self> {
        match protocol.population(size) {
            Some(_) if protocol.has_size(size) => Ok(()),
            _ if protocol.has_crowd => Err(Self::Size),
            _ => Err(Self::NoCrowd),
        }
    }
}

/// A run of `size` processes to a lost configuration or to the target, or `None` if there is none.
///
/// ```
/// use cutoff_core::{Budget, End, RunEnding, Protocol, witness};
///
/// let protocol: Protocol = cutoff_core::example("running").unwrap().text.parse()?;
/// let budget = &mut Budget::default();
/// assert!(witness(&protocol, 1, End::Target, budget)?.is_none());
///
/// let run = witness(&protocol, 2, End::Lost, budget)?.unwrap();
/// assert_eq!(run.report().end.to_string(), "q0 q1; register 1");
/// assert_eq!(run.with_copycat("q0", budget)?.report().ending, RunEnding::Lost);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the protocol has no such size, or the budget is spent.
pub fn witness(
    protocol: &Protocol,
    size: u32,
    end: End,
    budget: &mut Budget,
) -> Result<Option<Run>, RunError> {
    RunError::check_size(protocol, size)?;
    let Some(steps) = find_run(protocol, size, end, budget)? else { return Ok(None) };
    Run::ending_in(protocol, size, steps, end, budget).map(Some)
}

impl Run {
    /// The whole run, folded.
    pub fn report(&self) -> &RunReport {
        &self.report
    }

    /// Every step in order, unfolded. There may be billions.
    pub fn steps(&self) -> impl Iterator<Item = &RunMove> {
        self.track.legs.iter().flat_map(|leg| {
            std::iter::repeat_n(&self.report.moves[leg.index as usize], leg.times as usize)
        })
    }

    /// How things stand after `position` steps, or `None` if the run is shorter than that.
    ///
    /// The time that it takes does not grow with `position`.
    pub fn frame(&self, position: u64) -> Option<RunFrame> {
        Some(RunFrame::new(
            &self.protocol,
            self.report.size,
            self.track.place(&self.protocol, position)?,
        ))
    }

    /// The same run with one more process, which shadows one that ends in `location`. If it makes a
    /// condition hold sooner, and runs stop at the target, the new run ends there.
    ///
    /// # Errors
    ///
    /// If a rule has no copycat, no process but a leader ends there, or a limit is reached.
    pub fn with_copycat(&self, location: &str, budget: &mut Budget) -> Result<Self, RunError> {
        let protocol = &self.protocol;
        if protocol.rule_without_copycat().is_some() {
            return Err(if protocol.has_guards() { RunError::Guard } else { RunError::Atomic });
        }
        let mut occupied = self.track.end.configuration.support();
        let shadowed = occupied.find(|&at| protocol.location_name(at) == location);
        let shadowed = shadowed.ok_or_else(|| RunError::NobodyThere(location.to_owned()))?;
        if self.track.end.others_in(shadowed) == 0 {
            return Err(RunError::Leader(location.to_owned()));
        }
        let copycats = self.report.copycats.len() + 1;
        if copycats > MOST_COPYCATS {
            return Err(RunError::TooManyCopycats);
        }
        let size = self.report.size.checked_add(1).filter(|&it| protocol.population(it).is_some());
        let size = size.ok_or(RunError::Size)?;

        let meter = &mut Meter::new(budget);
        meter.take(self.track.bytes(protocol))?;
        let strides = copycat::shadow(&self.track, shadowed, copycats as u32, meter)?;
        let track = Track::replay(protocol, size, copycats, strides.iter().copied(), meter)?;
        meter.free(strides);
        let end = &track.end.configuration;
        let ending = match self.report.ending {
            RunEnding::Target if protocol.meets_target(end) => RunEnding::Target,
            _ => outlook::judge(protocol, end, meter)?,
        };
        Self::new(Arc::clone(protocol), track, ending, meter)
    }

    /// Replays steps that were found to lead to `end`.
    fn ending_in(
        protocol: &Protocol,
        size: u32,
        steps: Vec<(Step, u32)>,
        end: End,
        budget: &mut Budget,
    ) -> Result<Self, RunError> {
        let meter = &mut Meter::new(budget);
        meter.take(steps.capacity() * size_of::<(Step, u32)>())?;
        let strides = steps.iter().map(|&(step, times)| Stride { step, times, copycat: None });
        let track = Track::replay(protocol, size, 0, strides, meter)?;
        if track.end.position < steps.iter().map(|&(_, times)| u64::from(times)).sum() {
            return Err(RunError::Unsound("goes on past the target"));
        }
        meter.free(steps);
        let is_met = protocol.meets_target(&track.end.configuration);
        let ending = match (end, protocol.objective) {
            (End::Target, _) if is_met => RunEnding::Target,
            (End::Lost, Objective::Stay) => RunEnding::Lost,
            (End::Lost, objective) if is_met == (objective == Objective::Avoid) => RunEnding::Lost,
            _ => return Err(RunError::Unsound("does not end where it should")),
        };
        Self::new(Arc::new(protocol.clone()), track, ending, meter)
    }

    fn new(
        protocol: Arc<Protocol>,
        track: Track,
        ending: RunEnding,
        meter: &mut Meter,
    ) -> Result<Self, RunError> {
        let reason = match ending {
            RunEnding::Lost if protocol.objective != Objective::Avoid => {
                Some(LostReason::new(&protocol, &track.end.configuration, meter)?)
            }
            _ => None,
        };
        let report = RunReport::new(&protocol, &track, ending, reason, meter)?;
        Ok(Self { protocol, track, report })
    }
}
