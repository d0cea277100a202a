//! One step of one process. It is written once, for the compiler, the search and the runs.
//!
//! The machine sees no memory. A step *asks* what it needs to know, such as what a cell holds or
//! how a choice falls, and is a function of the answers. So the search answers from one state, and
//! the compiler gives every answer in turn and makes a rule of each outcome.

mod arithmetic;
mod execution;

use self::execution::Execution;
use super::code::{Code, END, Label, Labels, Local, ME, Position};
use super::layout::{Cell, Layout, Queue, constants};
use super::limits;
use super::liveness::slots;
use super::number::{Number, Test};
use crate::text::language::problem::{Problem, quote};

/// A program at one size, or at every size at once.
#[derive(Clone)]
pub(crate) struct Machine<'c> {
    pub code: &'c Code,
    /// Without one, whatever depends on the size but for a tally is a [`Problem`].
    pub size: Option<u32>,
    pub layout: Layout,
}

/// All that there is to know about a process between two steps.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Process {
    pub at: Position,
    pub rest: Rest,
    /// What the slots that it still needs hold, in their order.
    pub slots: Vec<Number>,
    /// While the size is open, the tallies that it has raised and not lowered again, sorted.
    pub raised: Vec<Cell>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rest {
    Awake,
    Asleep(Queue),
    /// It is still at its `sleep`, and takes one step to leave it.
    Woken,
}

/// What a step needs to know before it can go on. An answer is a number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// The offset of what the cell held as the step began.
    Read(Cell),
    /// Any number from the first to the last.
    Choose(i64, i64),
    /// In a check at one size: how many are in the label, or with none how many have not ended.
    Count(Option<Label>),
    /// While the size is open: 1 if the test at this position holds, and 0 otherwise.
    Test(Test, Position),
}

/// How far a step gets on some answers.
pub(crate) enum Attempt {
    Asks(Question),
    /// There is no such step: an `await` fails, or the process sleeps or has ended.
    Blocked,
    Done(Box<Step>),
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    /// The process afterwards. A step that is out of range leaves it where it was.
    pub after: Process,
    /// What it read and wrote, in order. Tallies are among them only at one size.
    pub accesses: Vec<Access>,
    /// The last offset that it wrote to each cell, sorted.
    pub writes: Vec<(Cell, u32)>,
    pub wakes: Vec<Wake>,
    /// Whether it comes to the start of a labelled statement.
    pub enters_label: bool,
    pub fault: Option<Fault>,
    /// The sites that it runs or comes to, sorted.
    pub sites: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Access {
    pub cell: Cell,
    pub value: i64,
    pub is_write: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Wake {
    pub queue: Queue,
    pub is_all: bool,
}

/// What makes `range` or `assert` fail.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    /// If so, the step is not taken. Otherwise it breaks an assertion, and goes on.
    pub is_range: bool,
    pub at: Position,
    /// In lower case, with code in backquotes.
    pub message: String,
}

/// A process before its first step.
#[derive(Clone)]
pub(crate) struct Start {
    /// The index of its declaration.
    pub role: usize,
    pub me: u32,
    pub process: Process,
    /// The sites that it passes on the way there.
    pub sites: Vec<u32>,
}

impl Step {
    pub fn is_out_of_range(&self) -> bool {
        self.fault.as_ref().is_some_and(|fault| fault.is_range)
    }
}

impl Process {
    /// One that has no locals, such as that which stands for a comparison of a check.
    pub fn at(at: Position) -> Self {
        Self { at, rest: Rest::Awake, slots: Vec::new(), raised: Vec::new() }
    }

    pub fn has_ended(&self) -> bool {
        self.at == END
    }

    pub fn asleep_in(&self) -> Option<Queue> {
        if let Rest::Asleep(queue) = self.rest { Some(queue) } else { None }
    }

    pub fn woken(&self) -> Self {
        Self { rest: Rest::Woken, ..self.clone() }
    }

    /// Where its next step starts.
    fn resumes_at(&self) -> Position {
        self.at + Position::from(self.rest != Rest::Awake)
    }
}

impl<'c> Machine<'c> {
    pub fn new(code: &'c Code, size: Option<u32>) -> Result<Self, Problem> {
        Ok(Self { code, size, layout: Layout::new(code, size)? })
    }

    /// The fixed processes in the order of the text, and then the crowd: with no size, one of it.
    pub fn starts(&self) -> Result<Vec<Start>, Problem> {
        let roles = || self.code.roles.iter().enumerate();
        let mut starts = Vec::new();
        for (index, role) in roles() {
            let Some(count) = &role.count else { continue };
            let number = constants(self.code, self.size).number(count)?;
            let negative = || Problem::error(count.span, "this number of processes is negative");
            let number = u32::try_from(number.min(u32::MAX.into())).map_err(|_| negative())?;
            limits::FIXED.admit(starts.len().saturating_add(number as usize), count.span)?;
            for me in 0..number {
                starts.push(self.start(index, me)?);
            }
        }
        if let Some((index, role)) = roles().find(|(_, role)| role.count.is_none()) {
            let needs_me = slots(self.code.at(role.code.start).live).any(|slot| slot == ME);
            if let Some(span) = role.me.filter(|_| needs_me && self.size.is_none()) {
                let problem = Problem::warning(span, "`me` tells the processes of the crowd apart");
                return Err(problem);
            }
            let size = self.size.unwrap_or(1);
            limits::CROWD.admit(size as usize, role.name.span)?;
            for me in 0..size {
                starts.push(self.start(index, me)?);
            }
        }
        if starts.is_empty() {
            return Err(Problem::error(
                self.code.roles[0].name.span,
                "the program has no processes",
            ));
        }
        Ok(starts)
    }

    fn start(&self, role: usize, me: u32) -> Result<Start, Problem> {
        let Step { after, fault, sites, .. } = Execution::start(self, role, me)?;
        match fault {
            None => Ok(Start { role, me, process: after, sites }),
            Some(Fault { at, message, .. }) => {
                Err(Problem::error(self.code.site(at).span, message))
            }
        }
    }

    /// Runs the next step of `process` as far as `answers` go. It adds its operations to `effort`.
    pub fn attempt(
        &self,
        process: &Process,
        answers: &[i64],
        effort: &mut usize,
    ) -> Result<Attempt, Problem> {
        if process.has_ended() || process.asleep_in().is_some() {
            return Ok(Attempt::Blocked);
        }
        Execution::step(self, process, answers, effort)
    }

    pub fn labels(&self, process: &Process) -> Labels {
        self.code.at(process.at).context.labels
    }

    /// Whether it has ended or is idle.
    pub fn is_resting(&self, process: &Process) -> bool {
        process.has_ended() || self.code.at(process.at).context.is_idle
    }

    /// Its line, unless it has ended.
    pub fn line(&self, process: &Process) -> Option<u32> {
        (!process.has_ended()).then(|| self.code.site(process.at).line)
    }

    /// The named locals that it still needs, in the order of their declarations.
    pub fn locals<'p>(&self, process: &'p Process) -> Vec<(&'c Local, &'p Number)> {
        let held: Vec<_> =
            slots(self.code.at(process.resumes_at()).live).zip(&process.slots).collect();
        let value = |slot| held.iter().find(|(live, _)| *live == slot).map(|&(_, value)| value);
        let named = self.code.locals_at(process.at);
        let mut locals: Vec<_> =
            named.filter_map(|local| Some((local, value(local.slot)?))).collect();
        locals.reverse();
        locals
    }

    /// Its `me`, if it still needs that.
    pub fn me<'p>(&self, process: &'p Process) -> Option<&'p Number> {
        let first = slots(self.code.at(process.resumes_at()).live).next();
        process.slots.first().filter(|_| first == Some(ME))
    }

    /// `3`, or a word.
    pub fn show(&self, value: i64) -> String {
        self.code.word(value).map_or_else(|| value.to_string(), str::to_owned)
    }

    pub fn quoted(&self, cell: Cell) -> String {
        quote(&self.layout.cell_name(self.code, cell))
    }
}
