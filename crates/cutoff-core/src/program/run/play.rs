//! Runs of a program for the page to play, and to take elsewhere by hand.
//!
//! A run is kept as its *picks*: for each step, who moves and in which of its ways. The page holds
//! only those, and every view of the run is made by taking them again on the machine.

mod facts;
mod situation;
#[cfg(test)]
mod tests;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use serde::{Deserialize, Serialize};

pub use self::facts::program_facts;
pub use self::situation::{Choice, Prospect, Situation, situation};
use super::report::{Narrator, ProgramRun, ProgramState, ProgramStep};
use super::{Found, find};
use crate::budget::Budget;
use crate::program::machine::Machine;
use crate::program::network::{Move, State};
use crate::program::{Program, ProgramError};
use crate::text::language::problem::Problem;

/// One choice of the scheduler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "ProgramPick"))]
pub struct Pick {
    /// The number of the process.
    pub process: u32,
    /// Which of its moves it takes.
    pub way: u32,
}

/// A run in which a check fails, with its picks.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct FailingPlay {
    /// The run, as `program_witness` gives it.
    pub run: ProgramRun,
    /// One for each of its steps.
    pub picks: Vec<Pick>,
}

/// What some picks do.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Replay {
    /// By number, what each process is called.
    pub names: Vec<String>,
    /// By shared variable, its first index if it is an array.
    pub first_indices: Vec<Option<i64>>,
    /// How things stand before the first step.
    pub start: ProgramState,
    /// A step for each pick, up to the first that cannot be taken.
    pub steps: Vec<ProgramStep>,
    /// The indices of the steps that break an assertion.
    pub broken: Vec<u32>,
}

/// A run of `size` processes in which the check called `name` fails, or `None` if it holds there.
pub fn failing_play(
    program: &Program,
    name: &str,
    size: u32,
    budget: &mut Budget,
) -> Result<Option<FailingPlay>, ProgramError> {
    let (check, machine) = (program.check(name)?, program.machine(size)?);
    let plot = match find(&machine, &check.claim, budget).map_err(|halt| program.error(halt))? {
        Found::Holds => return Ok(None),
        Found::Unclaimed => return Err(ProgramError::Unclaimed),
        Found::Plot(plot) => plot,
    };
    let run = ProgramRun::new(program, &machine, check, &plot, budget);
    let run = run.map_err(|halt| program.error(halt))?;
    let picks = picks_of(&machine, &plot.moves).map_err(|problem| program.error(problem))?;
    Ok(Some(FailingPlay { run, picks }))
}

fn picks_of(machine: &Machine, moves: &[Move]) -> Result<Vec<Pick>, Problem> {
    let mut state = machine.initial()?;
    let mut picks = Vec::new();
    for taken in moves.iter().filter(|taken| !taken.step.is_out_of_range()) {
        let is_same = |other: &Move| {
            let (step, wanted) = (&other.step, &taken.step);
            (&step.after, &step.writes, &step.sites)
                == (&wanted.after, &wanted.writes, &wanted.sites)
                && step.fault.is_some() == wanted.fault.is_some()
                && !step.is_out_of_range()
                && other.woken == taken.woken
        };
        let way = machine.moves(&state, taken.process)?.iter().position(is_same);
        let way = way.ok_or_else(super::unsound)?;
        picks.push(Pick { process: taken.process as u32, way: way as u32 });
        state.apply(taken);
    }
    Ok(picks)
}

/// The picks of some run of at most `length` steps, the same for the same `seed`.
///
/// It is there to be watched, and is no sample of the random scheduler: a process that may either
/// end or go on, goes on.
pub fn sample_play(
    program: &Program,
    size: u32,
    seed: u32,
    length: u32,
) -> Result<Vec<Pick>, ProgramError> {
    let machine = program.machine(size)?;
    let sample = || -> Result<Vec<Pick>, Problem> {
        let mut random = SplitMix64::seed_from_u64(seed.into());
        let mut one_of = |count: usize| (random.next_u64() % count as u64) as usize;
        let mut state = machine.initial()?;
        let mut picks = Vec::new();
        for _ in 0..length {
            let mut movers = Vec::new();
            for process in 0..state.processes.len() {
                let mut ways: Vec<_> = (0..).zip(machine.moves(&state, process)?).collect();
                ways.retain(|(_, way)| !way.step.is_out_of_range());
                if ways.iter().any(|(_, way)| !way.step.after.has_ended()) {
                    ways.retain(|(_, way)| !way.step.after.has_ended());
                }
                movers.extend((!ways.is_empty()).then_some(ways));
            }
            if movers.is_empty() {
                break;
            }
            let ways = &movers[one_of(movers.len())];
            let (way, taken) = &ways[one_of(ways.len())];
            picks.push(Pick { process: taken.process as u32, way: *way });
            state.apply(taken);
        }
        Ok(picks)
    };
    sample().map_err(|problem| program.error(problem))
}

/// The steps of `picks`, in the program's own names.
pub fn replay(program: &Program, size: u32, picks: &[Pick]) -> Result<Replay, ProgramError> {
    let machine = program.machine(size)?;
    let narrate = || -> Result<Replay, Problem> {
        let narrator = Narrator::new(program, &machine)?;
        let (mut steps, mut broken) = (Vec::new(), Vec::new());
        take(&machine, picks, |before, taken| {
            broken.extend(taken.step.fault.as_ref().map(|_| steps.len() as u32));
            steps.push(narrator.step(before, taken));
        })?;
        let blocks = machine.layout.variables.iter();
        Ok(Replay {
            first_indices: blocks.map(|block| block.indices.map(|(first, _)| first)).collect(),
            start: narrator.state(&machine.initial()?),
            names: narrator.names,
            steps,
            broken,
        })
    };
    narrate().map_err(|problem| program.error(problem))
}

/// Takes `picks` as far as they fit, and gives the state there. `on_step` sees the state before each.
fn take(
    machine: &Machine,
    picks: &[Pick],
    mut on_step: impl FnMut(&State, &Move),
) -> Result<State, Problem> {
    let mut state = machine.initial()?;
    for pick in picks {
        if pick.process as usize >= state.processes.len() {
            break;
        }
        let moves = machine.moves(&state, pick.process as usize)?;
        let taken = moves.get(pick.way as usize).filter(|taken| !taken.step.is_out_of_range());
        let Some(taken) = taken else { break };
        on_step(&state, taken);
        state.apply(taken);
    }
    Ok(state)
}
