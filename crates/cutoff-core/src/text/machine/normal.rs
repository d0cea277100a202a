//! Puts a machine in the form that the reduction needs, cell by cell.
//!
//! The normal machine is total and never leaves the tape. It halts only on the last cell, so it
//! has been on every cell by then: where the user's machine halts, this one sweeps to the right.

use super::{Machine, State, Symbol};
use crate::text::language::limits::{LOCATIONS, VALUES};
use crate::text::language::problem::Problem;

/// The state of the normal machine.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mode {
    Running(State),
    Sweeping,
}

/// What the machine does on one cell, in one mode, with one symbol.
pub(super) struct HeadMove {
    pub mode: Mode,
    pub read: Symbol,
    pub written: Symbol,
    /// The next mode and cell, or `None` for the halt.
    pub next: Option<(Mode, usize)>,
}

/// The symbols that a cell may hold and the modes in which it may be visited, with a move for
/// each pair. They are what the protocol could bring about, so more than the machine's run meets.
#[derive(Default)]
pub(super) struct Cell {
    pub symbols: Vec<Symbol>,
    pub modes: Vec<Mode>,
    pub moves: Vec<HeadMove>,
}

enum Fact {
    Holds(Symbol),
    Visited(Mode),
}

pub(super) fn normalise(machine: &Machine) -> Result<Vec<Cell>, Problem> {
    let span = machine.tape_span;
    let help = |limit: Problem| limit.help("the protocol grows with cells × states × symbols");
    // The start, the first writer, the sink, the target and the filter; `#`, `halt` and the filter's.
    let (mut locations, mut values) = (machine.tape.len() + 5, machine.tape.len() + 3);
    LOCATIONS.admit(locations, span).map_err(help)?;

    let mut cells: Vec<Cell> = machine.tape.iter().map(|_| Cell::default()).collect();
    let mut facts = vec![(0, Fact::Visited(Mode::Running(machine.start)))];
    facts.extend(machine.tape.iter().map(|&symbol| Fact::Holds(symbol)).enumerate());
    while let Some((position, fact)) = facts.pop() {
        let cell = &mut cells[position];
        let pairs: Vec<_> = match fact {
            Fact::Holds(symbol) if !cell.symbols.contains(&symbol) => {
                cell.symbols.push(symbol);
                locations += 1;
                cell.modes.iter().map(|&mode| (mode, symbol)).collect()
            }
            Fact::Visited(mode) if !cell.modes.contains(&mode) => {
                cell.modes.push(mode);
                values += 1;
                cell.symbols.iter().map(|&symbol| (mode, symbol)).collect()
            }
            _ => continue,
        };
        locations += pairs.len();
        LOCATIONS.admit(locations, span).and(VALUES.admit(values, span)).map_err(help)?;
        for (mode, read) in pairs {
            let step = step(machine, position, mode, read);
            facts.push((position, Fact::Holds(step.written)));
            facts.extend(step.next.map(|(mode, next)| (next, Fact::Visited(mode))));
            cell.moves.push(step);
        }
    }
    Ok(cells)
}

fn step(machine: &Machine, position: usize, mode: Mode, read: Symbol) -> HeadMove {
    let last = machine.tape.len() - 1;
    let transition = match mode {
        Mode::Running(state) => machine.transitions.get(&(state, read)),
        Mode::Sweeping => None,
    };
    let next = match transition.filter(|it| !machine.halting[it.state]) {
        Some(it) => {
            Some((Mode::Running(it.state), position.saturating_add_signed(it.shift).min(last)))
        }
        None => (position < last).then_some((Mode::Sweeping, position + 1)),
    };
    HeadMove { mode, read, written: transition.map_or(read, |it| it.symbol), next }
}
