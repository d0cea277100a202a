//! Runs instructions from where a process stands to where it stands next.

use super::{Access, Attempt, Fault, Machine, Process, Question, Rest, Step, Wake};
use crate::program::code::{ME, Operand, Operation, Place, Position, Slot, Update};
use crate::program::layout::{Block, Cell, Domain, Queue};
use crate::program::limits;
use crate::program::liveness::slots;
use crate::program::number::{Counted, Number, Test};
use crate::program::syntax::Name;
use crate::text::language::problem::{Problem, quote};
use crate::text::language::syntax::Operator;

/// What an attempt costs apart from its instructions, in operations.
const OVERHEAD: usize = 16;

/// What ends a step before its end.
pub(super) enum Interruption {
    Asks(Question),
    Blocked,
    OutOfRange(String),
    Refused(Problem),
}

impl From<Problem> for Interruption {
    fn from(problem: Problem) -> Self {
        Self::Refused(problem)
    }
}

pub(super) type Outcome<T> = Result<T, Interruption>;

pub(super) struct Execution<'e> {
    pub machine: &'e Machine<'e>,
    pub at: Position,
    answers: std::slice::Iter<'e, i64>,
    slots: Vec<Number>,
    /// What the cells that it has touched hold now.
    known: Vec<(Cell, Number)>,
    /// The tests that have been answered.
    pub tested: Vec<(Test, bool)>,
    counted: Vec<(Question, i64)>,
    /// The tallies that the process had raised as the step began.
    raised: &'e [Cell],
    operations: usize,
    step: Step,
}

impl<'e> Execution<'e> {
    fn new(machine: &'e Machine, process: &'e Process, answers: &'e [i64]) -> Self {
        let step = Step {
            after: process.clone(),
            accesses: Vec::new(),
            writes: Vec::new(),
            wakes: Vec::new(),
            enters_label: false,
            fault: None,
            sites: Vec::new(),
        };
        Self {
            machine,
            at: process.resumes_at(),
            answers: answers.iter(),
            slots: Vec::new(),
            known: Vec::new(),
            tested: Vec::new(),
            counted: Vec::new(),
            raised: &process.raised,
            operations: 0,
            step,
        }
    }

    /// Takes a process through what is no step, up to its first.
    pub fn start(machine: &Machine, role: usize, me: u32) -> Result<Step, Problem> {
        let process = Process::at(machine.code.roles[role].code.start);
        let mut execution = Execution::new(machine, &process, &[]);
        execution.set(ME, i64::from(me).into());
        let outcome = execution.run(false);
        match execution.finish(&process, outcome)? {
            Attempt::Done(step) => Ok(*step),
            Attempt::Asks(_) | Attempt::Blocked => unreachable!("only a step can ask or wait"),
        }
    }

    pub fn step(
        machine: &Machine,
        process: &Process,
        answers: &[i64],
        effort: &mut usize,
    ) -> Result<Attempt, Problem> {
        let mut execution = Execution::new(machine, process, answers);
        for (slot, value) in slots(machine.code.at(execution.at).live).zip(&process.slots) {
            execution.set(slot, value.clone());
        }
        let outcome = execution.run(process.rest == Rest::Awake);
        *effort += OVERHEAD + execution.operations;
        execution.finish(process, outcome)
    }

    fn finish(mut self, before: &Process, outcome: Outcome<()>) -> Result<Attempt, Problem> {
        match outcome {
            Ok(()) => {}
            Err(Interruption::Asks(question)) => return Ok(Attempt::Asks(question)),
            Err(Interruption::Blocked) => return Ok(Attempt::Blocked),
            Err(Interruption::Refused(problem)) => return Err(problem),
            Err(Interruption::OutOfRange(message)) => {
                self.step.fault = Some(Fault { is_range: true, at: self.at, message });
                self.step.after = before.clone();
                self.step.writes.clear();
                self.step.wakes.clear();
            }
        }
        self.step.writes.sort_unstable();
        self.step.sites.sort_unstable();
        self.step.sites.dedup();
        Ok(Attempt::Done(Box::new(self.step)))
    }

    /// A step ends before the next statement, or before a second access of its own statement.
    fn run(&mut self, mut may_begin: bool) -> Outcome<()> {
        let mut has_accessed = false;
        loop {
            let instruction = self.machine.code.at(self.at);
            let (operation, context) = (instruction.operation, instruction.context);
            if self.step.sites.last() != Some(&context.site) {
                self.step.sites.push(context.site);
            }
            let stops = match operation {
                Operation::End => true,
                _ if context.is_atomic => false,
                Operation::Begin => !may_begin,
                _ => operation.is_access() && has_accessed,
            };
            if stops {
                return self.stop(Rest::Awake);
            }
            if let Operation::Sleep(place) = operation {
                let queue = self.queue(place)?;
                return self.stop(Rest::Asleep(queue));
            }
            may_begin = false;
            has_accessed |= operation.is_access();
            self.operations += 1;
            let jump = self.perform(operation)?;
            if jump.is_some_and(|target| target <= self.at) {
                self.refuse_endless_loop(context.is_atomic)?;
            }
            self.at = jump.unwrap_or(self.at + 1);
        }
    }

    fn refuse_endless_loop(&self, is_atomic: bool) -> Result<(), Problem> {
        let help = match is_atomic {
            true => "nobody else moves during an `atomic` block; to wait, write `await`",
            false => "`loop` and `for` are no steps; to spin for ever, write `loop { skip }`",
        };
        let span = self.machine.code.site(self.at).span;
        limits::STEP.admit(self.operations, span).map_err(|problem| problem.help(help))
    }

    fn stop(&mut self, rest: Rest) -> Outcome<()> {
        (self.step.after.at, self.step.after.rest) = (self.at, rest);
        let live = self.machine.code.at(self.step.after.resumes_at()).live;
        let kept: Vec<_> = slots(live).map(|slot| self.get(Operand::Slot(slot))).collect();
        if let Some(tally) = kept.iter().find_map(Number::tally) {
            return Err(self.kept_tally(tally).into());
        }
        self.step.after.slots = kept;
        Ok(())
    }

    /// Does one instruction, and gives the target if it jumps.
    fn perform(&mut self, operation: Operation) -> Outcome<Option<Position>> {
        match operation {
            Operation::End | Operation::Begin | Operation::Sleep(_) => {}
            Operation::Enter => self.step.enters_label = true,
            Operation::Jump(target) => return Ok(Some(target)),
            Operation::Unless(operand, target) => {
                return Ok((!self.truth(operand)?).then_some(target));
            }
            Operation::Copy(slot, operand) => self.set(slot, self.get(operand)),
            Operation::Compute(slot, left, operator, right) => {
                let result = self.compute(&self.get(left), operator, &self.get(right))?;
                self.set(slot, result);
            }
            Operation::Choose(slot, first, last) => {
                let (first, last) = (self.integer(first)?, self.integer(last)?);
                if first > last {
                    let message = format!("`any({first}..{last})` has nothing to choose from");
                    return Err(Interruption::OutOfRange(message));
                }
                let chosen = self.ask(Question::Choose(first, last))?;
                self.set(slot, chosen.into());
            }
            Operation::Count(slot, label) => {
                let count = match self.machine.size {
                    None => Counted::Label(label).into(),
                    Some(_) => self.count(Question::Count(label))?.into(),
                };
                self.set(slot, count);
            }
            Operation::Read(slot, place) => {
                let value = self.read(self.cell(place)?)?;
                self.set(slot, value);
            }
            Operation::Write(place, operand) => self.write(self.cell(place)?, self.get(operand))?,
            Operation::Update(slot, place, update) => {
                let result = self.update(self.cell(place)?, update)?;
                self.set(slot, result);
            }
            Operation::Await(operand) => {
                if !self.truth(operand)? {
                    return Err(Interruption::Blocked);
                }
            }
            Operation::Assert(operand) => {
                if !self.truth(operand)? {
                    let message = "the assertion does not hold".to_owned();
                    self.step.fault.get_or_insert(Fault { is_range: false, at: self.at, message });
                }
            }
            Operation::Wake(place) | Operation::WakeAll(place) => {
                let is_all = matches!(operation, Operation::WakeAll(_));
                let wake = Wake { queue: self.queue(place)?, is_all };
                self.step.wakes.push(wake);
            }
        }
        Ok(None)
    }

    fn update(&mut self, cell: Cell, update: Update) -> Outcome<Number> {
        let old = self.read(cell)?;
        let new = match update {
            Update::Swap(new) => self.get(new),
            Update::FetchAdd(by) => self.compute(&old, Operator::Add, &self.get(by))?,
            Update::Cas(expected, new) => {
                let is_equal = self.compute(&old, Operator::Equal, &self.get(expected))?;
                if is_equal.constant != 0 {
                    self.write(cell, self.get(new))?;
                }
                return Ok(is_equal);
            }
        };
        self.write(cell, new)?;
        Ok(old)
    }

    pub fn ask(&mut self, question: Question) -> Outcome<i64> {
        self.answers.next().copied().ok_or(Interruption::Asks(question))
    }

    fn count(&mut self, question: Question) -> Outcome<i64> {
        if let Some(&(_, count)) = self.counted.iter().find(|(asked, _)| *asked == question) {
            return Ok(count);
        }
        let count = self.ask(question.clone())?;
        self.counted.push((question, count));
        Ok(count)
    }

    pub fn get(&self, operand: Operand) -> Number {
        match (operand, self.machine.size) {
            (Operand::Constant(constant), _) => constant.into(),
            (Operand::Slot(slot), _) => {
                self.slots.get(usize::from(slot)).cloned().unwrap_or_default()
            }
            (Operand::Size, Some(size)) => i64::from(size).into(),
            (Operand::Size, None) => Counted::Size.into(),
        }
    }

    fn set(&mut self, slot: Slot, value: Number) {
        let slot = usize::from(slot);
        if self.slots.len() <= slot {
            self.slots.resize(slot + 1, Number::default());
        }
        self.slots[slot] = value;
    }

    fn element(&self, block: &Block, name: &Name, index: Option<Operand>) -> Outcome<u32> {
        let Some((index, (first, last))) = index.zip(block.indices) else {
            return Ok(block.numbers.start);
        };
        let index = self.integer(index)?;
        block.number(index).ok_or_else(|| {
            let name = quote(&name.text);
            Interruption::OutOfRange(format!(
                "the index {index} is outside {first}..{last}, the indices of {name}"
            ))
        })
    }

    fn cell(&self, Place { declared, index }: Place) -> Outcome<Cell> {
        let (Machine { code, layout, .. }, declared) = (self.machine, declared as usize);
        self.element(&layout.variables[declared], &code.variables[declared].name, index).map(Cell)
    }

    fn queue(&self, Place { declared, index }: Place) -> Outcome<Queue> {
        let (Machine { code, layout, .. }, declared) = (self.machine, declared as usize);
        let queue =
            Queue(self.element(&layout.queues[declared], &code.queues[declared].name, index)?);
        if self.step.wakes.iter().any(|wake| wake.queue == queue) {
            let message = format!("one step uses {} twice", quote(&layout.queue_name(code, queue)));
            let help = "declare a queue for each thing that is waited for, or take two steps";
            return Err(Problem::error(code.site(self.at).span, message).help(help).into());
        }
        Ok(queue)
    }

    fn read(&mut self, cell: Cell) -> Outcome<Number> {
        let layout = &self.machine.layout;
        let value = match self.known.iter().find(|(known, _)| *known == cell) {
            Some((_, value)) => return Ok(value.clone()),
            None if matches!(layout.domain(cell), Domain::Tally) => Counted::Tally(cell).into(),
            None => {
                let value = layout.value(cell, self.ask(Question::Read(cell))? as u32);
                self.step.accesses.push(Access { cell, value, is_write: false });
                Number::from(value)
            }
        };
        self.known.push((cell, value.clone()));
        Ok(value)
    }

    fn write(&mut self, cell: Cell, value: Number) -> Outcome<()> {
        let machine = self.machine;
        match machine.layout.domain(cell) {
            Domain::Tally => self.move_tally(cell, &value)?,
            domain => {
                let value = self.constant(&value)?;
                let offset = domain.offset(value).ok_or_else(|| {
                    let (name, value) = (machine.quoted(cell), machine.show(value));
                    Interruption::OutOfRange(match domain {
                        Domain::Range(first, last) => {
                            format!(
                                "{name} would become {value}, outside its range {first}..{last}"
                            )
                        }
                        _ => format!("{name} would become {value}, which is not among its words"),
                    })
                })?;
                self.step.writes.retain(|&(written, _)| written != cell);
                self.step.writes.push((cell, offset));
                self.step.accesses.push(Access { cell, value, is_write: true });
            }
        }
        self.known.retain(|(known, _)| *known != cell);
        self.known.push((cell, value));
        Ok(())
    }

    /// A tally stays the number of processes that have raised it only if each adds 0 or 1 to it.
    fn move_tally(&mut self, cell: Cell, value: &Number) -> Result<(), Problem> {
        let name = self.machine.quoted(cell);
        if !self.machine.code.crowd().is_some_and(|crowd| crowd.code.contains(&self.at)) {
            return Err(self.obstacle(format!("a process outside the crowd writes {name}")));
        }
        if value.terms != [(Counted::Tally(cell), 1)] {
            let problem =
                self.obstacle(format!("{name} is set here, and not raised or lowered by one"));
            return Err(problem.help("let each process take back what it has added"));
        }
        let share = value.constant + i64::from(self.raised.contains(&cell));
        let raised = &mut self.step.after.raised;
        match (share, raised.binary_search(&cell)) {
            (0, Ok(at)) => _ = raised.remove(at),
            (1, Err(at)) => raised.insert(at, cell),
            (0 | 1, _) => {}
            (2.., _) => {
                return Err(self.obstacle(format!("one process may add more than 1 to {name}")));
            }
            _ => {
                return Err(
                    self.obstacle(format!("a process may lower {name} without having raised it"))
                );
            }
        }
        Ok(())
    }

    fn kept_tally(&self, tally: Cell) -> Problem {
        let name = self.machine.quoted(tally);
        let is_written_back = matches!(
            self.machine.code.at(self.at).operation,
            Operation::Write(place, _) if place.declared as usize == self.machine.layout.variable_of(tally)
        );
        if is_written_back {
            let problem =
                self.obstacle(format!("{name} is read in one step and written in the next"));
            return problem
                .help("put the statement in `atomic { }`, if it is meant to be one step");
        }
        let problem = self.obstacle(format!("the value of {name} is kept for a later step"));
        problem.help("compare it in the step that reads it, and keep the answer")
    }

    /// Why the program cannot be compiled for every size at once.
    pub fn obstacle(&self, message: String) -> Problem {
        // A step that has come to the next statement is still to blame itself.
        let code = self.machine.code;
        let is_past = matches!(code.at(self.at).operation, Operation::Begin | Operation::End);
        let site = match self.step.sites.first() {
            Some(&first) if is_past => &code.sites[first as usize],
            _ => code.site(self.at),
        };
        Problem::warning(site.span, message)
    }
}
