//! A run of a program as people see it: processes on lines, and variables by name.

use std::fmt;

use serde::{Serialize, Serializer};

use super::Plot;
use crate::budget::{Budget, Meter};
use crate::model::protocol::Objective;
use crate::program::Program;
use crate::program::code::{Check, Claim, Label, Position, Values};
use crate::program::layout::Cell;
use crate::program::machine::{Access, Fault, Machine, Process, Rest};
use crate::program::network::{Move, State};
use crate::program::table::Halt;
use crate::text::language::problem::{Problem, quote};

/// A run in which a check fails.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProgramRun {
    /// The name of the check.
    pub check: String,
    /// The number of processes in the crowd.
    pub size: u32,
    /// By number, what each process is called: `barber`, or `customer 0` with its `me`.
    pub names: Vec<String>,
    /// How things stand before the first step.
    pub start: ProgramState,
    /// The steps, in order.
    pub steps: Vec<ProgramStep>,
    /// For `.fair`: the steps from this index on repeat for ever. There are none if nobody can step.
    #[serde(rename = "loop")]
    pub loop_from: Option<u32>,
    /// For `leads to` and `.fair`: the process that waits for ever.
    pub starved: Option<u32>,
    /// For `range`: the step that comes next, and is not taken. For `assert`: the last step.
    pub fault: Option<ProgramFault>,
    /// How things stand after the last step.
    pub end: ProgramState,
    /// What is wrong at the end, in a sentence. Code stands in backquotes.
    pub conclusion: String,
}

/// Where the processes are, and what the shared variables hold.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProgramState {
    /// The shared variables.
    pub shared: Variables,
    /// The processes, by number: the fixed ones in the order of the text, and then the crowd.
    pub processes: Vec<ProcessState>,
}

/// One process between two steps.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProcessState {
    /// The line of the statement that it is at, unless it has ended.
    pub line: Option<u32>,
    /// That statement, or of one with a body the part before that.
    pub statement: Option<String>,
    /// In a procedure, the call that it is in.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub call: Option<ProgramCall>,
    /// The labels that it is in.
    pub labels: Vec<String>,
    /// The locals that it still needs.
    pub locals: Variables,
    /// The queue that it sleeps in.
    pub asleep_in: Option<String>,
    /// Whether it is at an `idle` statement.
    pub is_idle: bool,
}

/// A call of a procedure.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProgramCall {
    /// It tells apart the places where procedures are written out.
    pub id: u32,
    /// The line of the call.
    pub line: u32,
    /// The call as it is written.
    pub statement: String,
    /// Whether the procedure's steps are all on one line, so that the call says more than that does.
    pub is_short: bool,
}

impl ProgramCall {
    pub(crate) fn new(program: &Program, id: u32) -> Self {
        let call = &program.code.calls[id as usize];
        Self { id, line: call.line, statement: program.written(call.span), is_short: call.is_short }
    }
}

/// Writes `take(s) on line 9`.
impl std::fmt::Display for ProgramCall {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} on line {}", self.statement, self.line)
    }
}

/// One step of one process.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProgramStep {
    /// The number of the process.
    pub process: u32,
    /// The line of the statement.
    pub line: u32,
    /// The statement, or of one with a body the part before that.
    pub statement: String,
    /// In a procedure, the call that it is in.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub call: Option<ProgramCall>,
    /// What it did, such as `reads x = 0`. It is empty if it touched nothing shared.
    pub action: String,
    /// The variables and elements that it read, as `x` or `flag[1]`.
    pub reads: Vec<String>,
    /// Those that it wrote.
    pub writes: Vec<String>,
    /// The processes that it woke.
    pub woken: Vec<u32>,
    /// The shared variables after the step.
    pub shared: Variables,
    /// The process after the step.
    pub after: ProcessState,
}

/// A step that is out of range, or that breaks an assertion.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProgramFault {
    /// The number of the process.
    pub process: u32,
    /// The line of the statement.
    pub line: u32,
    /// What goes wrong, in lower case. Code stands in backquotes.
    pub message: String,
}

/// Variables with what they hold, in the order of the text. In JSON it is a map.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "typescript",
    derive(ts_rs::TS),
    ts(type = "Record<string, number | string | (number | string)[]>")
)]
pub struct Variables(Vec<(String, Content)>);

/// What a variable holds. In JSON, `false` and `true` are 0 and 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// A number.
    Number(i64),
    /// The value of a variable that has no other than `false` and `true`.
    Truth(bool),
    /// A word.
    Word(String),
    /// The elements of an array, from its first index.
    Array(Vec<Content>),
}

impl Variables {
    /// The name of each variable, and what it holds.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Content)> {
        self.0.iter().map(|(name, content)| (name.as_str(), content))
    }
}

impl Serialize for Variables {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl Serialize for Content {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Number(number) => serializer.serialize_i64(*number),
            Self::Truth(truth) => serializer.serialize_i64((*truth).into()),
            Self::Word(word) => serializer.serialize_str(word),
            Self::Array(elements) => serializer.collect_seq(elements),
        }
    }
}

/// As in `turn = 1, flag = [true, false]`.
impl fmt::Display for Variables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items: Vec<_> =
            self.iter().map(|(name, content)| format!("{name} = {content}")).collect();
        f.write_str(&items.join(", "))
    }
}

impl fmt::Display for Content {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Truth(truth) => truth.fmt(f),
            Self::Word(word) => word.fmt(f),
            Self::Array(elements) => {
                write!(
                    f,
                    "[{}]",
                    elements.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")
                )
            }
        }
    }
}

/// Puts the states and the moves of one size into the program's own names.
pub(crate) struct Narrator<'n> {
    program: &'n Program,
    machine: &'n Machine<'n>,
    /// By number, what each process is called.
    pub names: Vec<String>,
}

impl<'n> Narrator<'n> {
    pub fn new(program: &'n Program, machine: &'n Machine<'n>) -> Result<Self, Problem> {
        let mut names = Vec::new();
        for starts in machine.starts()?.chunk_by(|a, b| a.role == b.role) {
            let role = &machine.code.roles[starts[0].role];
            let is_alone = starts.len() == 1 && role.count.is_some();
            let name = |me: u32| {
                if is_alone { role.name.text.clone() } else { format!("{} {me}", role.name.text) }
            };
            names.extend(starts.iter().map(|start| name(start.me)));
        }
        Ok(Self { program, machine, names })
    }

    pub fn state(&self, state: &State) -> ProgramState {
        let processes = state.processes.iter().map(|process| self.process(process)).collect();
        ProgramState { shared: self.shared(state), processes }
    }

    /// The step `taken` from `before`. It is in range.
    pub fn step(&self, before: &State, taken: &Move) -> ProgramStep {
        let Machine { code, layout, .. } = self.machine;
        let process = &before.processes[taken.process];
        let site = code.site(process.at);
        let accesses =
            |is_write| taken.step.accesses.iter().filter(move |it| it.is_write == is_write);
        let name = |access: &Access| layout.cell_name(code, access.cell);

        let mut deeds = Vec::new();
        for (verb, is_write) in [("reads", false), ("writes", true)] {
            let shown = |access: &Access| {
                format!("{} = {}", name(access), self.cell(access.cell, access.value))
            };
            let listed: Vec<_> = accesses(is_write).map(shown).collect();
            deeds.extend((!listed.is_empty()).then(|| format!("{verb} {}", listed.join(", "))));
        }
        if !taken.step.wakes.is_empty() {
            let woken: Vec<_> =
                taken.woken.iter().map(|&woken| self.names[woken].as_str()).collect();
            deeds.push(format!(
                "wakes {}",
                if woken.is_empty() { "nobody".into() } else { woken.join(", ") }
            ));
        }
        let asleep = taken.step.after.asleep_in();
        deeds.extend(asleep.map(|queue| format!("sleeps in {}", layout.queue_name(code, queue))));
        deeds.extend((process.rest == Rest::Woken).then(|| "wakes up".to_owned()));
        ProgramStep {
            process: taken.process as u32,
            line: site.line,
            statement: self.program.written(site.span),
            call: call(self.program, process.at),
            action: deeds.join("; "),
            reads: accesses(false).map(name).collect(),
            writes: accesses(true).map(name).collect(),
            woken: taken.woken.iter().map(|&woken| woken as u32).collect(),
            shared: self.shared(&before.after(taken)),
            after: self.process(&taken.step.after),
        }
    }

    pub fn fault(&self, taken: &Move) -> Option<ProgramFault> {
        let (line, message) = describe(self.program, taken.step.fault.as_ref()?);
        Some(ProgramFault { process: taken.process as u32, line, message })
    }

    pub fn process(&self, process: &Process) -> ProcessState {
        let Machine { code, layout, .. } = self.machine;
        let line = self.machine.line(process);
        let labels = (0..).zip(&code.labels);
        let labels =
            labels.filter(|(index, _)| self.machine.labels(process).contains(Label(*index)));
        let mut locals: Vec<(String, Content)> = Vec::new();
        for (local, value) in self.machine.locals(process) {
            locals.retain(|(hidden, _)| *hidden != local.name.text);
            locals.push((local.name.text.clone(), self.content(value.constant)));
        }
        ProcessState {
            line,
            statement: line.map(|_| self.program.written(code.site(process.at).span)),
            call: call(self.program, process.at),
            labels: labels.map(|(_, name)| name.text.clone()).collect(),
            locals: Variables(locals),
            asleep_in: process.asleep_in().map(|queue| layout.queue_name(code, queue)),
            is_idle: code.at(process.at).context.is_idle,
        }
    }

    fn shared(&self, state: &State) -> Variables {
        let Machine { code, layout, .. } = self.machine;
        let held = |cell: Cell| self.cell(cell, layout.value(cell, state.shared[cell.index()]));
        let variables = code.variables.iter().zip(&layout.variables).map(|(variable, block)| {
            let content = match block.indices {
                None => held(Cell(block.numbers.start)),
                Some(_) => Content::Array(block.numbers.clone().map(Cell).map(held).collect()),
            };
            (variable.name.text.clone(), content)
        });
        Variables(variables.collect())
    }

    fn cell(&self, cell: Cell, value: i64) -> Content {
        match self.machine.code.variables[self.machine.layout.variable_of(cell)].values {
            Values::Truths => Content::Truth(value != 0),
            _ => self.content(value),
        }
    }

    fn content(&self, value: i64) -> Content {
        self.machine
            .code
            .word(value)
            .map_or(Content::Number(value), |word| Content::Word(word.into()))
    }
}

/// The line of a fault, and what goes wrong there.
pub(crate) fn describe(program: &Program, fault: &Fault) -> (u32, String) {
    let site = program.code.site(fault.at);
    let message = match fault.is_range {
        true => fault.message.clone(),
        false => format!("{} does not hold", quote(&program.written(site.span))),
    };
    let call = call(program, fault.at).map(|call| format!(", in the call {call}"));
    (site.line, message + &call.unwrap_or_default())
}

fn call(program: &Program, at: Position) -> Option<ProgramCall> {
    program.code.at(at).context.call.map(|id| ProgramCall::new(program, id))
}

impl ProgramRun {
    pub(super) fn new(
        program: &Program,
        machine: &Machine,
        check: &Check,
        plot: &Plot,
        budget: &mut Budget,
    ) -> Result<Self, Halt> {
        let (narrator, meter) = (Narrator::new(program, machine)?, &mut Meter::new(budget));
        let mut state = machine.initial()?;
        let start = narrator.state(&state);
        let mut steps = Vec::new();
        for taken in plot.moves.iter().filter(|taken| !taken.step.is_out_of_range()) {
            meter.take(512 + 64 * state.shared.len())?;
            meter.work(64 + state.processes.len())?;
            steps.push(narrator.step(&state, taken));
            state.apply(taken);
        }
        let last =
            plot.moves.last().filter(|_| matches!(check.claim, Claim::Range | Claim::Assert));
        let mut run = Self {
            check: check.name.clone(),
            size: machine.size.unwrap_or(0),
            start,
            steps,
            loop_from: plot.loop_from.map(|index| index as u32),
            starved: plot.starved.map(|process| process as u32),
            fault: last.and_then(|taken| narrator.fault(taken)),
            end: narrator.state(&state),
            names: narrator.names,
            conclusion: String::new(),
        };
        run.conclusion = run.conclude(program, check);
        Ok(run)
    }

    fn conclude(&self, program: &Program, check: &Check) -> String {
        let name = |process: u32| quote(&self.names[process as usize]);
        if let Some(ProgramFault { process, line, message }) = &self.fault {
            let when = if matches!(check.claim, Claim::Range) { "next" } else { "last" };
            return format!("In the {when} step, by {} on line {line}, {message}.", name(*process));
        }
        let starved = name(self.starved.unwrap_or(0));
        let label = |label: &Label| quote(&program.code.labels[label.0 as usize].text);
        let condition = program.condition(check);
        match (&check.claim, check.claim.objective()) {
            (Claim::LeadsTo(first, then), _) => {
                format!(
                    "{starved} has been in {}, and can never get to {}.",
                    label(first),
                    label(then)
                )
            }
            (Claim::Fair(_, then), _) if self.loop_from == Some(self.steps.len() as u32) => {
                format!("Nobody can step, and {starved} never gets to {}.", label(then))
            }
            (Claim::Fair(_, then), _) => format!(
                "The loop repeats for ever. It passes over nobody who could always step, and yet \
                 {starved} never gets to {}.",
                label(then)
            ),
            (Claim::Deadlock, _) => {
                "This is a deadlock: from here no run changes a shared variable, enters a label or \
                 ends a process."
                    .to_owned()
            }
            (_, Objective::Avoid) => format!("Now {condition} holds."),
            (_, Objective::Reach) => format!("From here, {condition} can never come to hold."),
            (_, Objective::Repeat) => format!("From here, {condition} can never hold again."),
            _ => format!("From here, no run settles where {condition} holds for good."),
        }
    }
}
