//! Short things that hold in every state of one size, in the program's own names and lines.
//!
//! Each is tested on all the states of that size, and says nothing of any other size.

use std::collections::BTreeSet;

use crate::budget::{Budget, Meter, Stop};
use crate::program::code::{Label, Values};
use crate::program::layout::Cell;
use crate::program::space::Space;
use crate::program::{Program, ProgramError};
use crate::text::language::problem::quote;

/// A size with more states gets no facts.
const MOST_STATES: usize = 1 << 15;
/// Past so many cells, labels or lines, the facts about them would be neither short nor quick.
const MOST_CELLS: usize = 16;
const MOST_LABELS: usize = 8;
const MOST_LINES: usize = 48;

/// Sentences that hold at every moment of every run of `size` processes. Code stands in backquotes.
///
/// There are none where `range` fails, or where the states are too many to list quickly.
pub fn program_facts(
    program: &Program,
    size: u32,
    budget: &mut Budget,
) -> Result<Vec<String>, ProgramError> {
    let meter = &mut Meter::new(budget);
    let space = Space::explore(program.machine(size)?, MOST_STATES, meter);
    let space = space.map_err(|halt| program.error(halt))?;
    let Some(space) = space.filter(|space| space.out_of_range.is_none()) else {
        return Ok(Vec::new());
    };
    let census = Census { space: &space };
    let mut facts = census.about_labels();
    for cell in census.changing_cells() {
        facts.extend(census.counted_by(cell, meter)?);
    }
    Ok(facts)
}

struct Census<'s> {
    space: &'s Space<'s>,
}

impl Census<'_> {
    fn about_labels(&self) -> Vec<String> {
        let space = self.space;
        let names = &space.table.machine.code.labels;
        let labels: Vec<_> = (0..names.len().min(MOST_LABELS) as u32).map(Label).collect();
        let name = |label: Label| quote(&names[label.0 as usize].text);
        let places = 0..space.starts.len();
        let count =
            |state, label| places.clone().filter(|&at| space.is_in(state, at, label)).count();
        let visitors = |label| {
            let visits = |&at: &usize| space.states().any(|state| space.is_in(state, at, label));
            let roles: BTreeSet<_> =
                places.clone().filter(visits).map(|at| space.starts[at].role).collect();
            space.starts.iter().filter(|start| roles.contains(&start.role)).count()
        };
        let cells = self.changing_cells();

        let mut facts = Vec::new();
        let mut occupied = Vec::new();
        for &label in &labels {
            let states: Vec<_> = space.states().filter(|&state| count(state, label) > 0).collect();
            let Some(most) = states.iter().map(|&state| count(state, label)).max() else {
                continue;
            };
            if most < visitors(label) {
                let who = if most == 1 { "process is" } else { "processes are" };
                facts.push(format!("At most {most} {who} in {}.", name(label)));
            }
            for &other in &occupied {
                if places.len() > 1 && states.iter().all(|&state| count(state, other) == 0) {
                    let (one, other) = (name(label), name(other));
                    facts.push(format!("While somebody is in {one}, nobody is in {other}."));
                }
            }
            let fixed = cells.iter().filter_map(|&cell| {
                let value = self.value(states[0], cell);
                let is_fixed = states.iter().all(|&state| self.value(state, cell) == value);
                is_fixed.then(|| format!("{} is {}", self.name(cell), self.show(cell, value)))
            });
            let fixed = fixed.collect::<Vec<_>>().join(" and ");
            if !fixed.is_empty() {
                facts.push(format!("While somebody is in {}, {fixed}.", name(label)));
            }
            occupied.push(label);
        }
        facts
    }

    /// The shortest stretch of lines whose processes `cell` counts, up or down from a constant.
    fn counted_by(&self, cell: Cell, meter: &mut Meter) -> Result<Option<String>, Stop> {
        let (space, machine) = (self.space, &self.space.table.machine);
        let line = |process: u32| machine.line(&space.table.entry(process).process);
        let lines: BTreeSet<u32> = (0..space.table.len() as u32).filter_map(line).collect();
        let lines: Vec<_> = lines.into_iter().take(MOST_LINES).collect();
        let values = &machine.code.variables[machine.layout.variable_of(cell)].values;
        if matches!(values, Values::Words(_)) {
            return Ok(None);
        }
        for stretch in (1..=lines.len()).flat_map(|length| lines.windows(length)) {
            let (first, last) = (stretch[0], stretch[stretch.len() - 1]);
            let is_there =
                |&&process: &&u32| line(process).is_some_and(|at| (first..=last).contains(&at));
            let count = |state| space.processes(state).iter().filter(is_there).count() as i64;
            for sign in [1, -1] {
                let rest = |state| self.value(state, cell) - sign * count(state);
                let constant = rest(0);
                let agreeing = space.states().take_while(|&state| rest(state) == constant).count();
                meter.work(1 + agreeing)?;
                if agreeing < space.len() {
                    continue;
                }
                let name = self.name(cell);
                let there = match last - first {
                    0 => format!("at line {first}"),
                    _ => format!("at lines {first} to {last}"),
                };
                let number = format!("the number of processes {there}");
                return Ok(Some(match (values, sign, constant) {
                    (Values::Truths, 1, 0) | (Values::Truths, -1, 1) => format!(
                        "At most 1 process is {there}, and {name} is {} exactly while one is.",
                        sign == 1
                    ),
                    (_, 1, 0) => format!("{name} is {number}."),
                    (_, 1, _) => format!("{name} is {constant} plus {number}."),
                    _ => format!("{name} is {constant} minus {number}."),
                }));
            }
        }
        Ok(None)
    }

    fn changing_cells(&self) -> Vec<Cell> {
        let cells = (0..self.space.table.machine.layout.first.len() as u32).map(Cell);
        let changes = |&cell: &Cell| {
            self.space.states().any(|state| self.value(state, cell) != self.value(0, cell))
        };
        cells.take(MOST_CELLS).filter(changes).collect()
    }

    fn value(&self, state: u32, cell: Cell) -> i64 {
        let offset = self.space.key(state)[self.space.starts.len() + cell.index()];
        self.space.table.machine.layout.value(cell, offset)
    }

    fn name(&self, cell: Cell) -> String {
        self.space.table.machine.quoted(cell)
    }

    fn show(&self, cell: Cell, value: i64) -> String {
        let machine = &self.space.table.machine;
        match machine.code.variables[machine.layout.variable_of(cell)].values {
            Values::Truths => (value != 0).to_string(),
            _ => machine.show(value),
        }
    }
}
