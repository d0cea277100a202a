//! What each process can do at one moment of a run, or else what it waits for.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{Pick, take};
use crate::model::protocol::Objective;
use crate::program::code::{Claim, Formula};
use crate::program::layout::Cell;
use crate::program::machine::{Attempt, Machine, Process, Question};
use crate::program::network::State;
use crate::program::run::report::{Narrator, ProgramFault, ProgramStep};
use crate::program::{Program, ProgramError};
use crate::text::language::problem::Problem;

/// The most ways of one process that are offered.
const MOST_CHOICES: usize = 64;
/// A process that comes to more states than this by itself is not said to spin.
const LONGEST_SPIN: usize = 256;

/// One moment of a run.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "ProgramSituation"))]
pub struct Situation {
    /// By process.
    pub prospects: Vec<Prospect>,
    /// The names of the `avoid` checks whose condition holds now.
    pub violated: Vec<String>,
    /// Whether all wait, spin, sleep or rest, and not all rest. That is a deadlock.
    pub is_stuck: bool,
}

/// What one process can do.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Prospect {
    /// Its moves, by `way`. One that is blocked, asleep or at its end has none.
    pub choices: Vec<Choice>,
    /// Whether it can step, but gets nowhere until somebody else writes.
    pub is_spinning: bool,
    /// If it is blocked or spins: the variables and elements that it looks at.
    pub watched: Vec<String>,
}

/// One move that is on offer.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "ProgramChoice"))]
pub struct Choice {
    /// The step, unless it is out of range and so cannot be taken.
    pub step: Option<ProgramStep>,
    /// What goes wrong in it.
    pub fault: Option<ProgramFault>,
}

/// How things stand after `picks`.
pub fn situation(program: &Program, size: u32, picks: &[Pick]) -> Result<Situation, ProgramError> {
    let machine = program.machine(size)?;
    look(program, &machine, picks).map_err(|problem| program.error(problem))
}

fn look(program: &Program, machine: &Machine, picks: &[Pick]) -> Result<Situation, Problem> {
    let narrator = Narrator::new(program, machine)?;
    let state = take(machine, picks, |_, _| {})?;
    let mut prospects = Vec::new();
    for process in 0..state.processes.len() {
        let moves = machine.moves(&state, process)?;
        let choices = moves.iter().take(MOST_CHOICES).map(|offered| Choice {
            step: (!offered.step.is_out_of_range()).then(|| narrator.step(&state, offered)),
            fault: narrator.fault(offered),
        });
        let watched = waiting_on(machine, &state, process)?;
        let cells = watched.iter().flatten();
        prospects.push(Prospect {
            choices: choices.collect(),
            is_spinning: watched.is_some() && !moves.is_empty(),
            watched: cells.map(|&cell| machine.layout.cell_name(machine.code, cell)).collect(),
        });
    }
    let mut violated = Vec::new();
    for check in &machine.code.checks {
        if let Claim::Objective(Objective::Avoid, formula) = &check.claim
            && holds(machine, &state, formula)?
        {
            violated.push(check.name.clone());
        }
    }
    let gets_nowhere = |prospect: &Prospect| prospect.choices.is_empty() || prospect.is_spinning;
    let all_rest = state.processes.iter().all(|process| machine.is_resting(process));
    let is_stuck = prospects.iter().all(gets_nowhere) && !all_rest;
    Ok(Situation { prospects, violated, is_stuck })
}

/// The cells that `process` looks at, if it is blocked or if by itself it only goes round and round.
fn waiting_on(
    machine: &Machine,
    state: &State,
    process: usize,
) -> Result<Option<BTreeSet<Cell>>, Problem> {
    let first = &state.processes[process];
    let mut watched = BTreeSet::new();
    if machine.moves(state, process)?.is_empty() {
        attempt(machine, state, first, &mut watched)?;
        return Ok(Some(watched));
    }
    let mut seen = FxHashSet::from_iter([first.clone()]);
    let mut pending = vec![state.clone()];
    while let Some(before) = pending.pop() {
        let moves = machine.moves(&before, process)?;
        // One that comes to an `await` or a `sleep` is on its way there, and does not wait yet.
        if moves.is_empty() || seen.len() > LONGEST_SPIN {
            return Ok(None);
        }
        for taken in moves {
            let (step, after) = (&taken.step, before.after(&taken));
            let gets_on = step.enters_label
                || step.fault.is_some()
                || machine.is_resting(&step.after)
                || after.shared != before.shared
                || !taken.woken.is_empty();
            if gets_on {
                return Ok(None);
            }
            let reads = step.accesses.iter().filter(|access| !access.is_write);
            watched.extend(reads.map(|access| access.cell));
            if seen.insert(step.after.clone()) {
                pending.push(after);
            }
        }
    }
    Ok(Some(watched))
}

fn holds(machine: &Machine, state: &State, formula: &Formula) -> Result<bool, Problem> {
    let each = |parts: &[Formula]| -> Result<Vec<bool>, Problem> {
        parts.iter().map(|part| holds(machine, state, part)).collect()
    };
    Ok(match formula {
        Formula::Atom(start) => {
            attempt(machine, state, &Process::at(*start), &mut BTreeSet::new())?
        }
        Formula::Not(part) => !holds(machine, state, part)?,
        Formula::And(parts) => !each(parts)?.contains(&false),
        Formula::Or(parts) => each(parts)?.contains(&true),
    })
}

/// Whether `process` gets through its step, with the first of each choice. It notes what is `read`.
fn attempt(
    machine: &Machine,
    state: &State,
    process: &Process,
    read: &mut BTreeSet<Cell>,
) -> Result<bool, Problem> {
    let mut answers = Vec::new();
    loop {
        let answer = match machine.attempt(process, &answers, &mut 0)? {
            Attempt::Blocked | Attempt::Asks(Question::Test(..)) => return Ok(false),
            Attempt::Done(step) => return Ok(!step.is_out_of_range()),
            Attempt::Asks(Question::Choose(first, _)) => first,
            Attempt::Asks(Question::Read(cell)) => {
                read.insert(cell);
                state.shared[cell.index()].into()
            }
            Attempt::Asks(Question::Count(label)) => {
                let counts = |other: &&Process| match label {
                    Some(label) => machine.labels(other).contains(label),
                    None => !other.has_ended(),
                };
                state.processes.iter().filter(counts).count() as i64
            }
        };
        answers.push(answer);
    }
}
