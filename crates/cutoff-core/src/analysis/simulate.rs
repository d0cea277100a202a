//! Random runs under the paper's scheduler, which is uniform over distinct successors.
//!
//! A run ends as reached, lost, settled or cut short. It is called lost or settled only when that
//! is proved.

mod dice;
mod judge;
mod runner;
mod statistics;
#[cfg(test)]
mod tests;
mod trace;
mod walker;

use dice::Dice;
use runner::Runner;
use serde::{Deserialize, Serialize};
pub use statistics::{ConfidenceInterval, Distribution, HistogramBin};
pub use trace::{Trace, TraceOptions, TraceSituation, trace};

use crate::budget::Meter;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{NO_CROWD, Objective, Protocol};

const DEFAULT_SEED: u32 = 1;

/// Which runs to simulate.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(default)]
#[non_exhaustive]
pub struct SimulateOptions {
    /// How many runs.
    #[cfg_attr(feature = "typescript", ts(as = "Option<u32>", optional))]
    pub runs: u32,
    /// The same seed gives the same runs, on every platform.
    #[cfg_attr(feature = "typescript", ts(as = "Option<u32>", optional))]
    pub seed: u32,
    /// A run is cut short after this many steps.
    #[cfg_attr(feature = "typescript", ts(as = "Option<u32>", optional))]
    pub max_steps: u32,
}

impl Default for SimulateOptions {
    fn default() -> Self {
        Self { runs: 1000, seed: DEFAULT_SEED, max_steps: 1_000_000 }
    }
}

/// How a run ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// It met the target, under `reach` or `all`.
    Reached,
    /// It came to a configuration from which the target cannot be reached. Under `avoid` it met the
    /// target, and under `stay` it can no longer settle.
    Lost,
    /// It was not followed further, and is not known to be lost or settled.
    CutShort,
    /// Under `stay` it can no longer leave the target, and under `avoid` it can no longer meet it.
    Settled,
}

/// What many runs did.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Simulation {
    /// The protocol's objective.
    pub objective: Objective,
    /// The number of processes, without the leaders.
    pub size: u32,
    /// The seed.
    pub seed: u32,
    /// The steps after which a run was cut short.
    pub max_steps: u32,
    /// The runs that were made: the sum of the next four.
    pub runs: u32,
    /// The runs that met the target, under `reach` or `all`.
    pub reached: u32,
    /// The runs that came to a lost configuration.
    pub lost: u32,
    /// The runs that came to a settled configuration, under `avoid` or `stay`.
    pub settled: u32,
    /// The other runs.
    pub cut_short: u32,
    /// Under `repeat`, the runs cut short because they can only idle, in the target, for ever.
    pub idling: u32,
    /// The share of the runs that meet the objective, if the fate of every run is known.
    pub estimate: Option<f64>,
    /// An interval for the probability of the objective. It allows for either fate of a run that
    /// was cut short.
    pub interval: ConfidenceInterval,
    /// The steps of the runs that met the target, if any did. Under `stay`, the steps that the
    /// settled runs took to settle, if that is known of them all.
    pub hitting_times: Option<Distribution>,
    /// Under `repeat`, how often each run was in the target, within `max_steps` steps.
    pub visits: Option<Distribution>,
    /// The steps that were taken in all. A lost run may go on for a while before that is noticed.
    pub steps: f64,
    /// Why there are fewer runs than were asked for, if so. The last one then counts as cut short.
    pub stopped: Option<Stop>,
    /// The steps that this last run had made when it was interrupted.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub interrupted_after: Option<u32>,
}

/// Why nothing was simulated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SimulateError {
    /// The size is 0, and the protocol has a crowd.
    #[error("a network has at least 1 process")]
    NoProcesses,
    /// With the leaders, there are more processes than can be counted.
    #[error("a network has at most {} processes, with its leaders", u32::MAX)]
    TooManyProcesses,
    /// The number of runs is 0.
    #[error("a simulation has at least 1 run")]
    NoRuns,
    /// A pick, with its position and its choice, is out of order or not among the choices.
    #[error("the run has no choice {1} after {0} steps")]
    NoSuchPick(u32, u32),
    /// The budget ran out before there was anything to report.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The size is not 0, and the protocol has no crowd.
    #[error("{NO_CROWD}")]
    NoCrowd,
}

/// Simulates runs of `size` processes. A step takes the same time at every size.
///
/// # Errors
///
/// If there is no such size, or no run. A budget that runs out gives a report of fewer runs.
pub fn simulate(
    protocol: &Protocol,
    size: u32,
    options: &SimulateOptions,
    budget: &mut Budget,
) -> Result<Simulation, SimulateError> {
    check_size(protocol, size)?;
    if options.runs == 0 {
        return Err(SimulateError::NoRuns);
    }
    let meter = &mut Meter::new(budget);
    meter.budget.phase("simulating runs", Some(options.runs as usize));
    let mut runner = Runner::new(protocol, size, options.max_steps, meter)?;

    let (mut runs, mut reached, mut lost, mut settled, mut idling) = (0, 0, 0, 0, 0);
    let (mut steps, mut samples, mut stopped) = (0u64, Vec::new(), None);
    let mut interrupted_after = None;
    while runs < options.runs && stopped.is_none() {
        let dice = Dice::new(options.seed, runs);
        let ending = meter.reserve(&mut samples, 1).and_then(|()| runner.run(dice, meter));
        let length = runner.steps;
        steps += u64::from(length);
        let sample = ending.and_then(|ending| match (protocol.objective, ending) {
            (Objective::Repeat, _) => Ok(Some(runner.visits)),
            (Objective::Stay, Ending::Settled) => runner.settling_time(dice, meter),
            (Objective::Avoid, Ending::Lost) | (_, Ending::Reached) => Ok(Some(runner.steps)),
            _ => Ok(None),
        });
        match sample.map(|sample| samples.extend(sample)).and(ending) {
            Ok(Ending::Reached) => reached += 1,
            Ok(Ending::Lost) => lost += 1,
            Ok(Ending::Settled) => settled += 1,
            Ok(Ending::CutShort) => idling += u32::from(runner.walker.situation().only_idles),
            Err(stop) => (stopped, interrupted_after) = (Some(stop), Some(length)),
        }
        (runs, runner.steps) = (runs + 1, 0);
        meter.budget.done(runs as usize);
    }

    let (successes, cut_short) = (reached + settled + idling, runs - reached - lost - settled);
    let (hitting_times, visits) = match protocol.objective {
        Objective::Repeat => (None, Distribution::of(&mut samples)),
        Objective::Stay if samples.len() < settled as usize => (None, None),
        _ => (Distribution::of(&mut samples), None),
    };
    Ok(Simulation {
        objective: protocol.objective,
        size,
        seed: options.seed,
        max_steps: options.max_steps,
        runs,
        reached,
        lost,
        settled,
        cut_short,
        idling,
        estimate: (cut_short == idling).then(|| f64::from(successes) / f64::from(runs)),
        interval: ConfidenceInterval::of_share(successes, cut_short - idling, runs),
        hitting_times,
        visits,
        steps: steps as f64,
        stopped,
        interrupted_after,
    })
}

fn check_size(protocol: &Protocol, size: u32) -> Result<(), SimulateError> {
    match protocol.population(size) {
        _ if size == 0 && protocol.has_crowd => Err(SimulateError::NoProcesses),
        _ if !protocol.has_size(size) => Err(SimulateError::NoCrowd),
        None => Err(SimulateError::TooManyProcesses),
        Some(_) => Ok(()),
    }
}
