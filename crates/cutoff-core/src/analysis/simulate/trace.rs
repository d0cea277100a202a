//! One run, step by step, with the choices that the scheduler had.

use serde::{Deserialize, Serialize};

use super::dice::Dice;
use super::judge::Judge;
use super::walker::{Situation, Walker};
use super::{DEFAULT_SEED, Ending, SimulateError, check_size};
use crate::analysis::search::Outlook;
use crate::budget::Meter;
use crate::budget::{Budget, Stop};
use crate::model::leaders::Leaders;
use crate::model::named::{NamedConfiguration, NamedStep};
use crate::model::protocol::{Objective, Protocol};
use crate::model::step::Configuration;

/// The states that a search may look at, to tell whether a configuration is lost or settled.
const MOST_STATES: u32 = 50_000;

/// Which run to trace.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(default)]
#[non_exhaustive]
pub struct TraceOptions {
    /// The seed. Without picks, the run is the first of a simulation with this seed.
    #[cfg_attr(feature = "typescript", ts(as = "Option<u32>", optional))]
    pub seed: u32,
    /// The run is cut short after this many steps.
    #[cfg_attr(feature = "typescript", ts(as = "Option<u32>", optional))]
    pub max_steps: u32,
    /// Steps chosen by hand, in order: the number of steps before it, and the index of the choice.
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<(u32, u32)>>", optional))]
    pub picks: Vec<(u32, u32)>,
}

impl Default for TraceOptions {
    fn default() -> Self {
        Self { seed: DEFAULT_SEED, max_steps: 1000, picks: Vec::new() }
    }
}

/// What the scheduler sees in all configurations that have one support, hold the same in the
/// registers, and agree on the target and on the guards.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TraceSituation {
    /// Whether these configurations meet the target.
    pub target: bool,
    /// One step to each distinct successor.
    pub choices: Vec<NamedStep>,
}

/// One run. Its step `i` is `situations[path[i]].choices[taken[i]]`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Trace {
    /// The first configuration.
    pub initial: NamedConfiguration,
    /// The last configuration.
    pub last: NamedConfiguration,
    /// What `path` refers to.
    pub situations: Vec<TraceSituation>,
    /// The situation before each step, and after the last one.
    pub path: Vec<u32>,
    /// The choice of each step.
    pub taken: Vec<u32>,
    /// Where each leader starts.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<String>>", optional))]
    pub leaders: Vec<String>,
    /// The steps that leaders take, in order: the number of steps before it, and the number of the
    /// leader, from 1. A leader moves only when no other process is in its location.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<(u32, u32)>>", optional))]
    pub leader_steps: Vec<(u32, u32)>,
    /// How the run ends. A lost run ends at the first configuration that is known to be lost. A
    /// settled one goes on for as long as it has steps and something can change.
    pub ending: Ending,
    /// The steps after which a settled run is first known to be so.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub settled_at: Option<u32>,
    /// Whether the last configuration can only idle.
    pub idles: bool,
    /// Whether the run was cut short where it may be lost or settled, for all that is known.
    pub undecided: bool,
}

impl Trace {
    /// The steps, in order.
    pub fn steps(&self) -> impl Iterator<Item = &NamedStep> {
        let taken = self.path.iter().zip(&self.taken);
        taken.map(|(&at, &choice)| &self.situations[at as usize].choices[choice as usize])
    }
}

/// Follows one run of `size` processes.
///
/// # Errors
///
/// If there is no such size, a pick is not among the choices, or the budget runs out.
pub fn trace(
    protocol: &Protocol,
    size: u32,
    options: &TraceOptions,
    budget: &mut Budget,
) -> Result<Trace, SimulateError> {
    check_size(protocol, size)?;
    let meter = &mut Meter::new(budget);
    meter.budget.phase("running", None);
    let mut run = Run::walk(protocol, size, options, meter)?;

    let judge = &mut Judge::new(protocol);
    let (ending, undecided) = match run.walker.situation().ending(protocol) {
        Some(ending) => (ending, false),
        None => match judge.outlook(&run.walker.configuration, MOST_STATES, meter)? {
            Outlook { lost: Some(true), .. } => (Ending::Lost, false),
            Outlook { settled: Some(true), .. } => (Ending::Settled, false),
            outlook => (Ending::CutShort, !outlook.is_known()),
        },
    };
    let mut settled_at = None;
    if ending == Ending::Settled {
        settled_at = Some(run.first_where(|outlook| outlook.settled, judge, meter)? as u32);
    } else if ending == Ending::Lost && protocol.objective != Objective::Avoid {
        let lost = run.first_where(|outlook| outlook.lost, judge, meter)?;
        run.taken.truncate(lost);
        run.path.truncate(lost + 1);
    }

    // Situations are numbered as they occur, so each is described at its first visit.
    let (mut situations, mut now) = (Vec::new(), run.walker.initial.clone());
    let (mut leaders, mut leader_steps) = (Leaders::initial(protocol), Vec::new());
    for (steps, &number) in run.path.iter().enumerate() {
        let situation = run.situation_after(steps);
        if number as usize == situations.len() {
            meter.take(situation.choices as usize * NamedStep::bytes(protocol))?;
            let name = |step| NamedStep::new(protocol, step, &now.held);
            let choices = run.walker.steps(situation).map(name).collect();
            situations.push(TraceSituation { target: situation.is_target, choices });
        }
        if let Some(&choice) = run.taken.get(steps) {
            let step = run.walker.step(situation, choice);
            meter.work(protocol.leaders.len() / 16)?;
            if let Some(leader) = leaders.mover(step.from, now.counts[step.from.index()]) {
                leaders.put(leader, step.to);
                meter.push(&mut leader_steps, (steps as u32, leader))?;
            }
            now.apply(protocol, step);
        }
    }
    Ok(Trace {
        initial: NamedConfiguration::new(protocol, &run.walker.initial),
        last: NamedConfiguration::new(protocol, &now),
        idles: run.situation_after(run.taken.len()).only_idles,
        situations,
        path: run.path,
        taken: run.taken,
        leaders: protocol.names_of(&protocol.leaders),
        leader_steps,
        ending,
        settled_at,
        undecided,
    })
}

struct Run<'p> {
    protocol: &'p Protocol,
    walker: Walker<'p>,
    path: Vec<u32>,
    taken: Vec<u32>,
}

impl<'p> Run<'p> {
    /// Walks until the run is over, can only idle or has its steps.
    fn walk(
        protocol: &'p Protocol,
        size: u32,
        options: &TraceOptions,
        meter: &mut Meter,
    ) -> Result<Self, SimulateError> {
        if let Some(pair) = options.picks.windows(2).find(|pair| pair[0].0 >= pair[1].0) {
            return Err(SimulateError::NoSuchPick(pair[1].0, pair[1].1));
        }
        let mut walker = Walker::new(protocol, size, usize::MAX, meter)?;
        let (mut path, mut taken) = (meter.filled(1, walker.current)?, Vec::new());
        let (dice, mut picks) = (Dice::new(options.seed, 0), options.picks.iter().peekable());
        for step in 0..options.max_steps {
            let situation = walker.situation();
            if situation.is_last {
                break;
            }
            let choice = match picks.next_if(|pick| pick.0 == step) {
                Some(&(_, choice)) if choice < situation.choices => choice,
                Some(&(_, choice)) => return Err(SimulateError::NoSuchPick(step, choice)),
                None => dice.roll(step, situation.choices),
            };
            meter.work(1)?;
            walker.take(choice, meter)?;
            meter.push(&mut taken, choice)?;
            meter.push(&mut path, walker.current)?;
        }
        Ok(Self { protocol, walker, path, taken })
    }

    fn situation_after(&self, steps: usize) -> Situation {
        self.walker.situations[self.path[steps] as usize]
    }

    fn configuration_after(&self, steps: usize) -> Configuration {
        let mut configuration = self.walker.initial.clone();
        for (index, &choice) in self.taken[..steps].iter().enumerate() {
            configuration
                .apply(self.protocol, self.walker.step(self.situation_after(index), choice));
        }
        configuration
    }

    /// The steps after which something is first known that holds at the end. Being lost and being
    /// settled both last, so bisection finds it.
    fn first_where(
        &self,
        holds: fn(Outlook) -> Option<bool>,
        judge: &mut Judge,
        meter: &mut Meter,
    ) -> Result<usize, Stop> {
        let (mut earliest, mut known) = (0, self.taken.len());
        while earliest < known {
            let middle = earliest.midpoint(known);
            meter.work(middle)?;
            let outlook = judge.outlook(&self.configuration_after(middle), MOST_STATES, meter)?;
            if holds(outlook) == Some(true) {
                known = middle;
            } else {
                earliest = middle + 1;
            }
        }
        Ok(known)
    }
}
