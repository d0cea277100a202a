//! Numbers the shared variables and the queues, once the size is known or left open.
//!
//! A variable, or an element of an array, is a *cell*. What a cell holds is stored as an *offset*:
//! the position of the value in the cell's range or among its words.

use super::code::{Code, FIRST_WORD, Values, Variable};
use super::constant::Constants;
use super::limits;
use super::syntax::{Name, Range};
use crate::text::language::limits::Limit;
use crate::text::language::problem::{Problem, quote};
use crate::text::language::source_map::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cell(pub u32);

/// A queue, or an element of an array of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Queue(pub u32);

impl Cell {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The cells of a variable, or the queues of a declaration.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub numbers: std::ops::Range<u32>,
    /// The first and the last index, if it is an array.
    pub indices: Option<(i64, i64)>,
}

#[derive(Clone, Debug)]
pub(crate) enum Domain {
    /// From the first number to the last.
    Range(i64, i64),
    Words(Vec<i64>),
    /// `0..N` while the size is open: it is the number of processes that have raised it.
    Tally,
}

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// By variable.
    pub variables: Vec<Block>,
    domains: Vec<Domain>,
    /// By declaration.
    pub queues: Vec<Block>,
    /// By cell, the offset that it starts with.
    pub first: Vec<u32>,
}

pub(super) fn no_crowd(span: Span) -> Problem {
    let help = "for a fixed number, write `param k = 3` and `process p * k { }`";
    Problem::error(span, "`N` is the size of the crowd, and this program has none").help(help)
}

fn needs_size(span: Span) -> Problem {
    Problem::warning(span, "this declaration depends on `N`")
}

/// What the declarations of `code` know at `size`.
pub(super) fn constants(code: &Code, size: Option<u32>) -> Constants<'_> {
    let size: Result<i64, fn(Span) -> Problem> = match size {
        _ if code.crowd().is_none() => Err(no_crowd),
        Some(size) => Ok(size.into()),
        None => Err(needs_size),
    };
    Constants { parameters: &code.parameters, size }
}

impl Layout {
    pub fn new(code: &Code, size: Option<u32>) -> Result<Self, Problem> {
        let constants = constants(code, size);
        let mut layout = Self {
            variables: Vec::new(),
            domains: Vec::new(),
            queues: Vec::new(),
            first: Vec::new(),
        };
        for variable in &code.variables {
            let Variable { name, indices, .. } = variable;
            let block = Block::after(&layout.variables, name, indices, constants, limits::CELLS)?;
            let (domain, first) = domain(code, variable, constants, size.is_none())?;
            if !block.numbers.is_empty() {
                let offset = domain.offset(first).ok_or_else(|| {
                    let name = quote(&name.text);
                    let when = size.filter(|&size| size > 0 && uses_size(code, variable));
                    let when = when.map(|size| format!(" when `N` is {size}")).unwrap_or_default();
                    let message = format!("{name} starts at {first}, outside its range{when}");
                    Problem::error(variable.first.span, message)
                })?;
                layout.first.resize(block.numbers.end as usize, offset);
            }
            layout.variables.push(block);
            layout.domains.push(domain);
        }
        for queue in &code.queues {
            let (name, indices) = (&queue.name, &queue.indices);
            let block = Block::after(&layout.queues, name, indices, constants, limits::QUEUES)?;
            layout.queues.push(block);
        }
        Ok(layout)
    }

    /// The index of the variable that `cell` belongs to.
    pub fn variable_of(&self, cell: Cell) -> usize {
        self.variables.partition_point(|block| block.numbers.end <= cell.0)
    }

    pub fn declaration_of(&self, queue: Queue) -> usize {
        self.queues.partition_point(|block| block.numbers.end <= queue.0)
    }

    pub fn domain(&self, cell: Cell) -> &Domain {
        &self.domains[self.variable_of(cell)]
    }

    pub fn value(&self, cell: Cell, offset: u32) -> i64 {
        match self.domain(cell) {
            Domain::Range(first, _) => first + i64::from(offset),
            Domain::Words(words) => words[offset as usize],
            Domain::Tally => offset.into(),
        }
    }

    /// `x`, or `flag[1]`.
    pub fn cell_name(&self, code: &Code, cell: Cell) -> String {
        let variable = self.variable_of(cell);
        self.variables[variable].element(&code.variables[variable].name, cell.0)
    }

    pub fn queue_name(&self, code: &Code, queue: Queue) -> String {
        let declared = self.declaration_of(queue);
        self.queues[declared].element(&code.queues[declared].name, queue.0)
    }
}

fn uses_size(code: &Code, variable: &Variable) -> bool {
    domain(code, variable, constants(code, None), false).is_err()
}

/// The domain of a variable, and its first value.
fn domain(
    code: &Code,
    variable: &Variable,
    constants: Constants,
    may_be_tally: bool,
) -> Result<(Domain, i64), Problem> {
    let first = || constants.number(&variable.first);
    match &variable.values {
        Values::Truths => Ok((Domain::Range(0, 1), first()?)),
        Values::Words(words) => {
            let name = variable.first.as_name().map(|name| name.text.as_str());
            let first = words.iter().find(|&&word| code.word(word) == name);
            Ok((Domain::Words(words.clone()), first.copied().unwrap_or(FIRST_WORD)))
        }
        Values::Range(range) => {
            let ends_at_size = range.last.as_name().is_some_and(|name| name.text == "N");
            if may_be_tally && ends_at_size && (first()?, constants.number(&range.first)?) == (0, 0)
            {
                return Ok((Domain::Tally, 0));
            }
            let (least, most) = constants.range(range)?;
            let count = usize::try_from((most - least + 1).max(0)).unwrap_or(usize::MAX);
            limits::RANGE.admit(count, range.span())?;
            Ok((Domain::Range(least, most), first()?))
        }
    }
}

impl Domain {
    /// The offset of `value`, if it is in the domain.
    pub fn offset(&self, value: i64) -> Option<u32> {
        match self {
            Self::Range(first, last) => {
                (*first..=*last).contains(&value).then(|| (value - first) as u32)
            }
            Self::Words(words) => words.iter().position(|&word| word == value).map(|at| at as u32),
            Self::Tally => u32::try_from(value).ok(),
        }
    }
}

impl Block {
    fn after(
        earlier: &[Self],
        name: &Name,
        indices: &Option<Range>,
        constants: Constants,
        limit: Limit,
    ) -> Result<Self, Problem> {
        let start = earlier.last().map_or(0, |block| block.numbers.end);
        let indices = indices.as_ref().map(|range| constants.range(range)).transpose()?;
        let length = indices.map_or(1, |(first, last)| (last - first + 1).max(0));
        let end = usize::try_from(i64::from(start) + length).unwrap_or(usize::MAX);
        limit.admit(end, name.span)?;
        Ok(Self { numbers: start..end as u32, indices })
    }

    /// The number of the element at `index`, if there is one.
    pub fn number(&self, index: i64) -> Option<u32> {
        let (first, last) = self.indices?;
        (first..=last).contains(&index).then(|| self.numbers.start + (index - first) as u32)
    }

    fn element(&self, name: &Name, number: u32) -> String {
        match self.indices {
            None => name.text.clone(),
            Some((first, _)) => {
                format!("{}[{}]", name.text, first + i64::from(number - self.numbers.start))
            }
        }
    }
}
