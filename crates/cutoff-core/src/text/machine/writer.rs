//! Writes the protocol of a normal machine, as text with comments.
//!
//! Until `halt` is written, some process can always get to the target. The paper has this from a
//! head that always moves: the writer then sees the head elsewhere. A move that stays put needs an
//! exit of its own, or one process that loops on one cell would look like a halt.

use std::fmt::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::normal::{Cell, HeadMove, Mode};
use super::{Machine, Symbol};
use crate::text::language::characters::without_forms;
use crate::text::language::scanner::tidy_name;

/// A machine's text is quoted in its protocol if it is no longer than this.
const LONGEST_QUOTE: usize = 4_000;
/// The room in the drawing for a location that holds a symbol, and for one that moves the head.
const HOLDING_WIDTH: usize = 180;
const MOVING_WIDTH: usize = 130;

pub(super) fn write(machine: &Machine, cells: &[Cell], source: &str) -> String {
    let mut writer =
        Writer { machine, cells, names: Names::of(machine, cells), out: String::new() };
    writer.all(source).expect("a string takes any text");
    writer.out
}

/// The names of what depends on the machine, by cell. A prime is added where two would be equal.
#[derive(Default)]
struct Names {
    /// The location of a cell that holds a symbol.
    holding: FxHashMap<(usize, Symbol), String>,
    /// The location of a cell that has read the head, and is about to move it.
    moving: FxHashMap<(usize, Symbol, Mode), String>,
    /// The value that says that the head is on a cell, in a mode.
    head: FxHashMap<(usize, Mode), String>,
}

impl Names {
    fn of(machine: &Machine, cells: &[Cell]) -> Self {
        let mut taken: FxHashSet<String> = (0..=cells.len()).map(|i| format!("f{i}")).collect();
        let mut fresh = |name: String| {
            let mut name = tidy_name(&name);
            while !taken.insert(without_forms(&name)) {
                name.push('\'');
            }
            name
        };
        let mode_name = |mode| match mode {
            Mode::Running(state) => machine.states[state].as_str(),
            Mode::Sweeping => "sweep",
        };
        let mut names = Self::default();
        for (position, cell) in cells.iter().enumerate() {
            let number = position + 1;
            for &symbol in &cell.symbols {
                let name = format!("c{number}_{}", machine.symbols[symbol]);
                names.holding.insert((position, symbol), fresh(name));
            }
            for &HeadMove { mode, read, .. } in &cell.moves {
                let name = format!("c{number}_{}_{}", machine.symbols[read], mode_name(mode));
                names.moving.insert((position, read, mode), fresh(name));
            }
            for &mode in &cell.modes {
                let state = mode_name(mode);
                let gap =
                    if state.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
                names.head.insert((position, mode), fresh(format!("{state}{gap}{number}")));
            }
        }
        names
    }
}

struct Writer<'m> {
    machine: &'m Machine,
    cells: &'m [Cell],
    names: Names,
    out: String,
}

impl Writer<'_> {
    fn all(&mut self, source: &str) -> fmt::Result {
        self.introduction(source)?;
        self.recruiting()?;
        for position in 0..self.cells.len() {
            self.cell(position)?;
        }
        self.filter()?;
        self.places()
    }

    fn introduction(&mut self, source: &str) -> fmt::Result {
        let (out, count) = (&mut self.out, self.cells.len());
        writeln!(out, "// A Turing machine as a protocol. If the machine halts,")?;
        writeln!(out, "// sizes from {count} on can fail. If not, every size works.")?;
        if source.len() <= LONGEST_QUOTE {
            writeln!(out, "//")?;
            for line in source.replace("\r\n", "\n").trim().split(['\n', '\r']) {
                writeln!(out, "{}", format!("//   {line}").trim_end())?;
            }
        }
        writeln!(out, "\nstart    init\nregister #\ntarget   qf")
    }

    fn recruiting(&mut self) -> fmt::Result {
        let Self { machine, names, out, .. } = self;
        writeln!(out, "\n// Processes pick a cell to play, until one starts the")?;
        writeln!(out, "// machine. From then on the register holds its state")?;
        writeln!(out, "// and the head's position, and latecomers drop out.")?;
        writeln!(out, "init -> first : R(#)")?;
        for (position, &symbol) in machine.tape.iter().enumerate().skip(1) {
            writeln!(out, "init -> {} : R(#)", names.holding[&(position, symbol)])?;
        }
        let head = &names.head[&(0, Mode::Running(machine.start))];
        writeln!(out, "first -> {} : W({head})", names.holding[&(0, machine.tape[0])])?;
        writeln!(out, "init -> sink : R(not #)")?;
        writeln!(out, "\n// A cell that sees the head makes the machine's move.")?;
        writeln!(out, "// One that sees it elsewhere goes to qf, so only a")?;
        writeln!(out, "// flawless run avoids qf. A machine that has stopped")?;
        writeln!(out, "// sweeps to the last cell, and then writes halt.")
    }

    fn cell(&mut self, position: usize) -> fmt::Result {
        let Self { cells, names, out, .. } = self;
        let cell = &cells[position];
        let head = |mode| names.head[&(position, mode)].as_str();
        writeln!(out, "\n// Cell {}.", position + 1)?;
        for &HeadMove { mode, read, written, next } in &cell.moves {
            let moving = &names.moving[&(position, read, mode)];
            let value = next.map_or("halt", |(mode, next)| &names.head[&(next, mode)]);
            writeln!(out, "{} -> {moving} : R({})", names.holding[&(position, read)], head(mode))?;
            writeln!(out, "{moving} -> {} : W({value})", names.holding[&(position, written)])?;
            if next.is_some_and(|(_, next)| next == position) {
                writeln!(out, "{moving} -> qf : W({value})  // the head stays put")?;
            }
        }
        let halted = format!("halt, f[0..{}]", cells.len());
        let here: String = cell.modes.iter().flat_map(|&mode| [head(mode), ", "]).collect();
        for &symbol in &cell.symbols {
            let holding = &names.holding[&(position, symbol)];
            writeln!(out, "{holding} -> qf : R(not {here}{halted})")?;
            writeln!(out, "{holding} -> s0 : R({halted})")?;
        }
        Ok(())
    }

    fn filter(&mut self) -> fmt::Result {
        let (out, count) = (&mut self.out, self.cells.len());
        writeln!(out, "\n// After the halt, all cells enter a filter that needs")?;
        writeln!(out, "// {} processes. They pass it only if some cell had two", count + 1)?;
        writeln!(out, "// players, who could have faked the halt.")?;
        writeln!(out, "s0 -> s0 : W(f0)")?;
        writeln!(out, "for i in 1..{count} {{")?;
        writeln!(out, "  s[i-1] -> s[i] : R(f[i-1])")?;
        writeln!(out, "  s[i] -> s0 : W(f[i])")?;
        writeln!(out, "}}\ns{count} -> qf : R(f{count})")
    }

    /// A row for each cell with its moves just below, and the filter beside them.
    fn places(&mut self) -> fmt::Result {
        let Self { cells, names, out, .. } = self;
        writeln!(out, "\n// The cells are side by side, with the filter below them.")?;
        writeln!(out, "place init at -100, 0; place sink at -100, 110")?;
        let mut left = 0;
        for (position, cell) in cells.iter().enumerate() {
            let width = (HOLDING_WIDTH * cell.symbols.len()).max(MOVING_WIDTH * cell.moves.len());
            let x = |index: usize, count: usize| left + (2 * index + 1) * width / (20 * count) * 10;
            if position == 0 {
                writeln!(out, "place first at {}, 0", x(0, cell.symbols.len()))?;
            }
            for (index, &symbol) in cell.symbols.iter().enumerate() {
                let name = &names.holding[&(position, symbol)];
                writeln!(out, "place {name} at {}, 150", x(index, cell.symbols.len()))?;
            }
            let mut moves: Vec<&HeadMove> = cell.moves.iter().collect();
            moves.sort_by_key(|it| cell.symbols.iter().position(|&symbol| symbol == it.read));
            for (index, it) in moves.iter().enumerate() {
                let name = &names.moving[&(position, it.read, it.mode)];
                writeln!(out, "place {name} at {}, 290", x(index, moves.len()))?;
            }
            left += width + 20;
        }
        let count = cells.len();
        writeln!(out, "for i in 0..{count} {{ place s[i] at 80 + 120 * i, 400 }}")?;
        writeln!(out, "place qf at {}, 400", 200 + 120 * count)
    }
}
