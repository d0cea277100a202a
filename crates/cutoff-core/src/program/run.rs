//! Runs that show why a check fails, as steps of the program itself.
//!
//! A size with few states gets a shortest run from its space. Any other gets one from the check's
//! protocol. Either way the run is replayed on the machine, so no step of the compiler's own shows.

mod lift;
pub(crate) mod play;
pub(crate) mod report;

use self::report::ProgramRun;
use super::code::Claim;
use super::compile::{Net, Tuning};
use super::fair::starvation;
use super::judge::Judge;
use super::machine::{Fault, Machine};
use super::network::{Move, State};
use super::space::Space;
use super::table::Halt;
use super::{Program, ProgramError};
use crate::budget::{Budget, Meter};
use crate::text::language::problem::Problem;
use crate::text::language::source_map::Span;

/// A size goes to the engine, if it can, once its states times its processes are more than this.
const ROOM_FOR_SHORTEST: usize = 1 << 21;

/// A run as the machine takes it.
#[derive(Default)]
pub(crate) struct Plot {
    /// For `range`, the last is the one that is out of range.
    pub moves: Vec<Move>,
    /// The moves from this index on repeat for ever.
    pub loop_from: Option<usize>,
    /// The process that waits for ever.
    pub starved: Option<usize>,
}

/// What a search for a run finds.
enum Found {
    Plot(Plot),
    Holds,
    /// `range` fails, and another check was asked for.
    Unclaimed,
}

/// A run of `size` processes in which the check called `name` fails, or `None` if it holds there.
///
/// # Errors
///
/// If there is no such check or size, if `range` fails there and this is another check, or if the
/// budget is spent.
pub fn program_witness(
    program: &Program,
    name: &str,
    size: u32,
    budget: &mut Budget,
) -> Result<Option<ProgramRun>, ProgramError> {
    let (check, machine) = (program.check(name)?, program.machine(size)?);
    let found = find(&machine, &check.claim, budget);
    match found.map_err(|halt| program.error(halt))? {
        Found::Holds => Ok(None),
        Found::Unclaimed => Err(ProgramError::Unclaimed),
        Found::Plot(plot) => {
            let run = ProgramRun::new(program, &machine, check, &plot, budget);
            run.map(Some).map_err(|halt| program.error(halt))
        }
    }
}

fn find(machine: &Machine, claim: &Claim, budget: &mut Budget) -> Result<Found, Halt> {
    let is_fair = matches!(claim, Claim::Fair(..));
    if machine.code.crowd().is_some() && !is_fair {
        let meter = &mut Meter::new(budget);
        let most = ROOM_FOR_SHORTEST / (machine.size.unwrap_or(0) as usize).max(16);
        if let Some(space) = Space::explore(machine.clone(), most, meter)? {
            return plot_in(space, claim, meter);
        }
        match by_protocol(machine, claim, budget) {
            Ok(found) => return Ok(found),
            Err(Halt::Stopped(stop)) => return Err(stop.into()),
            // There is no protocol for every size.
            Err(Halt::Refused(_) | Halt::TooLarge(_)) => {}
        }
    }
    let meter = &mut Meter::new(budget);
    let space = Space::explore(machine.clone(), usize::MAX, meter)?;
    plot_in(space.expect("the number of states has no bound"), claim, meter)
}

fn plot_in(space: Space, claim: &Claim, meter: &mut Meter) -> Result<Found, Halt> {
    match (&space.out_of_range, claim) {
        (Some((state, _)), Claim::Range) => {
            let moves = follow(&space, &space.path_to(*state, meter)?)?;
            return Ok(Found::Plot(with_fault(&space.table.machine, moves, true)?));
        }
        (Some(_), _) => return Ok(Found::Unclaimed),
        (None, Claim::Fair(first, then)) => {
            let Some(found) = starvation(&space, *first, *then, meter)? else {
                return Ok(Found::Holds);
            };
            return found.lasso(&space, meter).map(Found::Plot);
        }
        (None, _) => {}
    }
    let mut judge = Judge::new(space, meter)?;
    let Some(mut failure) = judge.judge(claim, meter)?.failure else { return Ok(Found::Holds) };
    if matches!(claim, Claim::Deadlock | Claim::LeadsTo(..)) {
        judge.settle(&mut failure.states, meter)?;
    }
    let moves = follow(&judge.space, &failure.states)?;
    Ok(Found::Plot(match claim {
        Claim::Assert => with_fault(&judge.space.table.machine, moves, false)?,
        _ => Plot { moves, loop_from: None, starved: failure.starved },
    }))
}

fn by_protocol(machine: &Machine, claim: &Claim, budget: &mut Budget) -> Result<Found, Halt> {
    let mut net = Net::explore(Machine::new(machine.code, None)?, budget)?;
    let may_leave_range = net.may_leave_range();
    let mut lifted = |claim| {
        let compiled = net.compile(claim, Tuning::default(), budget)?;
        lift::failing_run(machine, &compiled, budget)
    };
    if may_leave_range && !matches!(claim, Claim::Range) && lifted(&Claim::Range)?.is_some() {
        return Ok(Found::Unclaimed);
    }
    let Some(plot) = lifted(claim)? else { return Ok(Found::Holds) };
    Ok(Found::Plot(match claim {
        Claim::Range => with_fault(machine, plot.moves, true)?,
        Claim::Assert => with_fault(machine, plot.moves, false)?,
        _ => plot,
    }))
}

/// The moves along a path from state 0, with the processes told apart.
pub(super) fn follow(space: &Space, states: &[u32]) -> Result<Vec<Move>, Problem> {
    let machine = &space.table.machine;
    let mut state = machine.initial()?;
    let mut moves = Vec::new();
    for &next in states.iter().skip(1) {
        let leads_there =
            |taken: &Move| !taken.step.is_out_of_range() && space.is(next, &state.after(taken));
        let taken = first_move(machine, &state, leads_there)?;
        state.apply(&taken);
        moves.push(taken);
    }
    Ok(moves)
}

/// `moves`, and then one that is out of range or that breaks an assertion.
fn with_fault(machine: &Machine, mut moves: Vec<Move>, is_range: bool) -> Result<Plot, Problem> {
    let mut state = machine.initial()?;
    moves.iter().for_each(|taken| state.apply(taken));
    let is_wanted = |fault: &Fault| fault.is_range == is_range;
    moves.push(first_move(machine, &state, |taken| {
        taken.step.fault.as_ref().is_some_and(is_wanted)
    })?);
    Ok(Plot { moves, ..Plot::default() })
}

fn first_move(
    machine: &Machine,
    state: &State,
    is_wanted: impl Fn(&Move) -> bool,
) -> Result<Move, Problem> {
    for process in 0..state.processes.len() {
        if let Some(taken) = machine.moves(state, process)?.into_iter().find(&is_wanted) {
            return Ok(taken);
        }
    }
    Err(unsound())
}

fn unsound() -> Problem {
    let message = "a run was found that the program cannot take; this is a fault in Cutoff, so \
        please report it";
    Problem::error(Span::default(), message)
}

/// The run that the engine gives, however few states there are.
#[cfg(test)]
pub(super) fn plot_by_protocol(machine: &Machine, claim: &Claim) -> Result<Option<Plot>, Halt> {
    match by_protocol(machine, claim, &mut Budget::default())? {
        Found::Plot(plot) => Ok(Some(plot)),
        Found::Holds | Found::Unclaimed => Ok(None),
    }
}
