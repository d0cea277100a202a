//! One step of one process, straight from the syntax tree.
//!
//! A process is a stack of the statements that it stands in. A statement that takes several steps is
//! run from its start each time, with a log of what it has read and chosen so far.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

use super::State;
use crate::program::syntax::{
    Expression, ExpressionKind, Procedure, Range, Statement, StatementKind, Tree, Values,
};
use crate::text::language::syntax::Operator;

/// Words are numbers from this one on.
const FIRST_WORD: i64 = 1 << 40;

/// A part of the tree. Two are equal if they are the same part.
struct Part<'t, T>(&'t T);

impl<T> Clone for Part<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Part<'_, T> {}

impl<T> PartialEq for Part<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T> Eq for Part<'_, T> {}

impl<T> Hash for Part<'_, T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        std::ptr::hash(self.0, hasher);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Frame<'t> {
    /// A statement that is yet to begin.
    Next(Part<'t, Statement>),
    /// The test of an `if`'s arm of this index, or of a `do`.
    Test(Part<'t, Statement>, usize),
    /// A statement that has begun, and what it keeps: the index of a block's next statement, or the
    /// counter of a `for`.
    Inside(Part<'t, Statement>, i64),
    /// It stands right above its block.
    Local(&'t str, i64),
}

/// A variable or a queue, with its index or else 0.
type Element<'t> = (&'t str, i64);

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Process<'t> {
    me: i64,
    frames: Vec<Frame<'t>>,
    log: Vec<i64>,
    asleep: Option<Element<'t>>,
    is_woken: bool,
}

impl<'t> Process<'t> {
    pub fn has_ended(&self) -> bool {
        self.frames.is_empty()
    }

    pub fn is_in(&self, label: &str) -> bool {
        self.around()
            .any(|kind| matches!(kind, StatementKind::Label(name, _) if name.text == label))
    }

    pub fn is_resting(&self) -> bool {
        self.has_ended() || self.around().any(|kind| matches!(kind, StatementKind::Idle(_)))
    }

    fn is_in_atomic(&self) -> bool {
        self.around().any(|kind| matches!(kind, StatementKind::Atomic(_)))
    }

    fn around(&self) -> impl Iterator<Item = &'t StatementKind> {
        self.frames.iter().filter_map(|frame| match frame {
            Frame::Inside(statement, _) => Some(&statement.0.kind),
            _ => None,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fault {
    Range,
    Assert,
}

pub(super) struct Outcome<'t> {
    pub state: State<'t>,
    pub enters_label: bool,
    pub fault: Option<Fault>,
}

/// The declarations, at one size.
pub(super) struct Globals<'t> {
    tree: &'t Tree,
    constants: BTreeMap<&'t str, i64>,
    /// The number of each cell, and the values that it may hold.
    cells: BTreeMap<Element<'t>, (usize, Vec<i64>)>,
    first: Vec<i64>,
    queues: Vec<Element<'t>>,
}

impl<'t> Globals<'t> {
    pub fn new(tree: &'t Tree, settings: &[(String, i64)], size: u32) -> Self {
        let constants = BTreeMap::from([("N", size.into())]);
        let mut globals =
            Self { tree, constants, cells: BTreeMap::new(), first: vec![], queues: vec![] };
        for parameter in &tree.parameters {
            let set = settings.iter().rfind(|(name, _)| *name == parameter.name.text);
            let value = set.map_or_else(|| globals.constant(&parameter.default), |set| set.1);
            globals.constants.insert(&parameter.name.text, value);
        }
        for shared in &tree.shared {
            let values: Vec<i64> = match &shared.values {
                None => vec![0, 1],
                Some(Values::Range(range)) => globals.span(range).collect(),
                Some(Values::Words(words)) => {
                    for word in words {
                        let fresh = FIRST_WORD + globals.constants.len() as i64;
                        globals.constants.entry(&word.text).or_insert(fresh);
                    }
                    words.iter().map(|word| globals.constants[word.text.as_str()]).collect()
                }
            };
            for index in globals.indices(&shared.indices) {
                let cell = (globals.first.len(), values.clone());
                globals.cells.insert((&shared.name.text, index), cell);
                globals.first.push(globals.constant(&shared.first));
            }
        }
        for queue in &tree.queues {
            let indices = globals.indices(&queue.indices);
            globals.queues.extend(indices.map(|index| (queue.name.text.as_str(), index)));
        }
        globals
    }

    fn span(&self, range: &'t Range) -> std::ops::RangeInclusive<i64> {
        self.constant(&range.first)..=self.constant(&range.last)
    }

    fn indices(&self, range: &'t Option<Range>) -> std::ops::RangeInclusive<i64> {
        range.as_ref().map_or(0..=0, |range| self.span(range))
    }

    fn constant(&self, expression: &'t Expression) -> i64 {
        let mut step = Step::new(self, &(Vec::new(), Vec::new()), Process::default());
        step.value(expression, 0).expect("a declaration has a value")
    }

    pub fn initial(&self) -> State<'t> {
        let mut processes = Vec::new();
        let (fixed, crowd): (Vec<_>, Vec<_>) =
            self.tree.processes.iter().partition(|role| role.count.is_some());
        for role in fixed.into_iter().chain(crowd) {
            let count = role.count.as_ref().map_or(self.constants["N"], |it| self.constant(it));
            for me in 0..count {
                let frames = vec![Frame::Next(Part(&role.body))];
                let process = Process { me, frames, ..Process::default() };
                let mut step = Step::new(self, &(Vec::new(), Vec::new()), process);
                step.settle().expect("a process gets to its first step");
                processes.push(step.process);
            }
        }
        (processes, self.first.clone())
    }

    /// Whether the condition of a check holds.
    pub fn holds(&self, state: &State<'t>, condition: &'t Expression) -> bool {
        let mut step = Step::new(self, state, Process::default());
        step.value(condition, 0).is_ok_and(|value| value != 0)
    }

    /// Each way for the process of this number to step.
    pub fn steps(&self, state: &State<'t>, number: usize) -> Vec<Outcome<'t>> {
        let (mut outcomes, mut scripts) = (Vec::new(), vec![Vec::new()]);
        while let Some(script) = scripts.pop() {
            let mut step = Step::new(self, state, state.0[number].clone());
            step.script = script.iter().rev().copied().collect();
            match step.take() {
                Ok(()) => {}
                Err(Break::Pause) => step.process.log = step.log,
                Err(Break::OutOfRange) => step.fault = Some(Fault::Range),
                Err(Break::Blocked) => continue,
                Err(Break::Choice(options)) => {
                    scripts.extend(options.into_iter().map(|it| [&script[..], &[it]].concat()));
                    continue;
                }
            }
            step.state.0[number] = step.process;
            let Step { state, enters_label, fault, .. } = step;
            outcomes.push(Outcome { state, enters_label, fault });
        }
        outcomes
    }
}

/// Why a step does not come to the end of its statement.
#[derive(Debug)]
enum Break {
    /// The next access is a step of its own.
    Pause,
    Blocked,
    OutOfRange,
    /// The script has to say which of these.
    Choice(Vec<i64>),
}

/// What a name stands for where it is assigned.
enum Place<'t> {
    /// The index of its frame.
    Local(usize),
    Shared(Element<'t>),
}

/// What the frames say of a name.
enum Meaning<'t> {
    /// The index of its frame, and its value.
    Local(usize, i64),
    /// An argument, and how many frames are in its scope.
    Argument(&'t Expression, usize),
    Global,
}

struct Step<'g, 't> {
    globals: &'g Globals<'t>,
    state: State<'t>,
    process: Process<'t>,
    /// The choices that are still to come, the next one last.
    script: Vec<i64>,
    /// The statement's results so far. The process's log has those of earlier steps.
    log: Vec<i64>,
    /// How many more accesses this step may make.
    accesses: usize,
    enters_label: bool,
    fault: Option<Fault>,
}

impl<'g, 't> Step<'g, 't> {
    fn new(globals: &'g Globals<'t>, state: &State<'t>, process: Process<'t>) -> Self {
        Self {
            globals,
            state: state.clone(),
            process,
            script: Vec::new(),
            log: Vec::new(),
            accesses: usize::MAX,
            enters_label: false,
            fault: None,
        }
    }

    fn take(&mut self) -> Result<(), Break> {
        if self.process.has_ended() || self.process.asleep.is_some() {
            return Err(Break::Blocked);
        }
        if std::mem::take(&mut self.process.is_woken) {
            return self.settle();
        }
        self.accesses = 1;
        loop {
            self.statement()?;
            self.process.log.clear();
            if self.process.asleep.is_some() {
                return Ok(());
            }
            self.settle()?;
            if !self.process.is_in_atomic() {
                return Ok(());
            }
        }
    }

    fn procedure(&self, statement: &Statement) -> Option<&'t Procedure> {
        let StatementKind::Call(name, _) = &statement.kind else { return None };
        self.globals.tree.procedures.iter().find(|procedure| procedure.name.text == name.text)
    }

    fn enter(&mut self, statement: Part<'t, Statement>, kept: i64, body: &'t Statement) {
        self.process.frames.extend([Frame::Inside(statement, kept), Frame::Next(Part(body))]);
    }

    /// Goes on through all that is no step.
    fn settle(&mut self) -> Result<(), Break> {
        while let Some(frame) = self.process.frames.pop() {
            match frame {
                Frame::Next(statement) if self.begin(statement)? => {}
                Frame::Next(_) | Frame::Test(..) => {
                    self.process.frames.push(frame);
                    break;
                }
                Frame::Inside(statement, kept) => self.resume(statement, kept)?,
                Frame::Local(..) => self.next_in_block(frame),
            }
        }
        Ok(())
    }

    /// Begins a statement, unless that is a step.
    fn begin(&mut self, statement: Part<'t, Statement>) -> Result<bool, Break> {
        use StatementKind as Kind;
        match &statement.0.kind {
            Kind::Block(_) => self.process.frames.push(Frame::Inside(statement, 0)),
            Kind::Label(_, body) => {
                self.enters_label = true;
                self.enter(statement, 0, body);
            }
            Kind::Idle(body) | Kind::Loop(body) => self.enter(statement, 0, body),
            Kind::Do(arm) => self.enter(statement, 0, &arm.body),
            Kind::If(..) => self.process.frames.push(Frame::Test(statement, 0)),
            Kind::For(_, range, _) => {
                let first = self.here(&range.first)?;
                self.resume(statement, first - 1)?;
            }
            Kind::Break | Kind::Continue | Kind::Return => self.leave(&statement.0.kind),
            _ => match self.procedure(statement.0) {
                Some(procedure) => self.enter(statement, 0, &procedure.body),
                None => return Ok(false),
            },
        }
        Ok(true)
    }

    /// Goes on with a statement whose inner one has ended. Its frame has been taken off.
    fn resume(&mut self, statement: Part<'t, Statement>, kept: i64) -> Result<(), Break> {
        match &statement.0.kind {
            StatementKind::Block(_) => self.next_in_block(Frame::Inside(statement, kept)),
            StatementKind::Loop(body) => self.enter(statement, 0, body),
            StatementKind::While(..) => self.process.frames.push(Frame::Next(statement)),
            StatementKind::Do(_) => self.process.frames.push(Frame::Test(statement, 0)),
            StatementKind::For(_, range, body) if kept < self.here(&range.last)? => {
                self.enter(statement, kept + 1, body);
            }
            _ => {}
        }
        Ok(())
    }

    /// Puts `top` back, and goes to the innermost block's next statement, or out of that block.
    fn next_in_block(&mut self, top: Frame<'t>) {
        self.process.frames.push(top);
        let at = self.innermost_block();
        let frames = &mut self.process.frames;
        let Frame::Inside(Part(Statement { kind: StatementKind::Block(body), .. }), next) =
            &mut frames[at]
        else {
            unreachable!("this is a block");
        };
        match body.get(*next as usize) {
            Some(statement) => {
                *next += 1;
                frames.push(Frame::Next(Part(statement)));
            }
            None => frames.truncate(at),
        }
    }

    fn innermost_block(&self) -> usize {
        let is_block = |frame: &Frame| matches!(frame, Frame::Inside(it, _) if matches!(it.0.kind, StatementKind::Block(_)));
        self.process.frames.iter().rposition(is_block).expect("a process's body is a block")
    }

    fn leave(&mut self, how: &StatementKind) {
        use StatementKind as Kind;
        while let Some(frame) = self.process.frames.pop() {
            let Frame::Inside(Part(Statement { kind, .. }), _) = frame else { continue };
            let is_loop =
                matches!(kind, Kind::While(..) | Kind::Do(_) | Kind::Loop(_) | Kind::For(..));
            match how {
                Kind::Return if matches!(kind, Kind::Call(..)) => return,
                Kind::Break if is_loop => return,
                Kind::Continue if is_loop => return self.process.frames.push(frame),
                _ => {}
            }
        }
    }

    /// Runs the statement or the test that is on top. Its frame stays there if it is not finished.
    fn statement(&mut self) -> Result<(), Break> {
        use StatementKind as Kind;
        let (statement, arm) = match self.process.frames.last() {
            Some(&Frame::Next(statement)) => (statement, 0),
            Some(&Frame::Test(statement, arm)) => (statement, arm),
            _ => unreachable!("a process has settled at a step"),
        };
        let (kind, scope) = (&statement.0.kind, self.process.frames.len());
        if matches!(kind, Kind::Atomic(_) | Kind::Await(_) | Kind::Assert(_)) {
            self.accesses = usize::MAX;
        }
        let value = match kind {
            Kind::If(arms, _) => self.here(&arms[arm].test)?,
            Kind::Do(arm) => self.here(&arm.test)?,
            Kind::While(it, _) | Kind::Await(it) | Kind::Assert(it) | Kind::Local(_, it) => {
                self.here(it)?
            }
            Kind::Assign(target, operator, right) => self.assign(target, *operator, right)?,
            Kind::Call(name, arguments) => self.call(&name.text, arguments, scope)?,
            _ => 0,
        };
        self.process.frames.pop();
        match kind {
            Kind::If(arms, otherwise) => self.process.frames.extend(match value {
                0 if arm + 1 < arms.len() => Some(Frame::Test(statement, arm + 1)),
                0 => otherwise.as_deref().map(|body| Frame::Next(Part(body))),
                _ => Some(Frame::Next(Part(&arms[arm].body))),
            }),
            Kind::Do(arm) if value != 0 => self.enter(statement, 0, &arm.body),
            Kind::While(_, body) if value != 0 => self.enter(statement, 0, body),
            Kind::Atomic(body) => self.enter(statement, 0, body),
            Kind::Await(_) if value == 0 => return Err(Break::Blocked),
            Kind::Assert(_) if value == 0 => self.fault = Some(Fault::Assert),
            Kind::Local(name, _) => {
                let at = self.innermost_block() + 1;
                let frames = &mut self.process.frames;
                let earlier = frames[at..].iter().take_while(|it| matches!(it, Frame::Local(..)));
                frames.insert(at + earlier.count(), Frame::Local(&name.text, value));
            }
            _ => {}
        }
        Ok(())
    }

    fn assign(
        &mut self,
        target: &'t Expression,
        operator: Option<Operator>,
        right: &'t Expression,
    ) -> Result<i64, Break> {
        let place = self.place(target, self.process.frames.len())?;
        let value = match operator {
            None => self.here(right)?,
            Some(operator) => {
                let old = self.fetch(&place)?;
                apply(operator, old, self.here(right)?)?
            }
        };
        match place {
            Place::Shared(cell) => return self.logged(1, |step| step.write(cell, value)),
            Place::Local(at) => {
                if let Frame::Local(_, held) = &mut self.process.frames[at] {
                    *held = value;
                }
            }
        }
        Ok(value)
    }

    fn call(
        &mut self,
        name: &str,
        arguments: &'t [Expression],
        scope: usize,
    ) -> Result<i64, Break> {
        let Place::Shared(element) = self.place(&arguments[0], scope)? else {
            unreachable!("{name} is of something shared");
        };
        if matches!(name, "sleep" | "wake" | "wake_all") {
            return self.use_queue(name, element).map(|()| 0);
        }
        let given = arguments[1..].iter().map(|argument| self.value(argument, scope));
        let given = given.collect::<Result<Vec<_>, _>>()?;
        self.logged(1, |step| {
            let old = step.read(element)?;
            match name {
                "cas" if old != given[0] => Ok(0),
                "cas" => step.write(element, given[1]).map(|_| 1),
                "swap" => step.write(element, given[0]).map(|_| old),
                _ => step.write(element, old + given[0]).map(|_| old),
            }
        })
    }

    fn use_queue(&mut self, how: &str, queue: Element<'t>) -> Result<(), Break> {
        if !self.globals.queues.contains(&queue) {
            return Err(Break::OutOfRange);
        }
        let sleepers = (0..).zip(&self.state.0).filter(|(_, other)| other.asleep == Some(queue));
        let mut woken: Vec<i64> = sleepers.map(|(number, _)| number).collect();
        match how {
            "sleep" => (self.process.asleep, woken) = (Some(queue), Vec::new()),
            "wake" if !woken.is_empty() => woken = vec![self.choose(woken)?],
            _ => {}
        }
        for number in woken {
            let sleeper = &mut self.state.0[number as usize];
            (sleeper.asleep, sleeper.is_woken) = (None, true);
        }
        Ok(())
    }

    fn choose(&mut self, options: Vec<i64>) -> Result<i64, Break> {
        if options.is_empty() {
            return Err(Break::OutOfRange);
        }
        self.script.pop().ok_or(Break::Choice(options))
    }

    /// What an earlier step of the statement found here, or else what `act` finds now.
    fn logged(
        &mut self,
        accesses: usize,
        act: impl FnOnce(&mut Self) -> Result<i64, Break>,
    ) -> Result<i64, Break> {
        let result = match self.process.log.get(self.log.len()) {
            Some(&earlier) => earlier,
            None => {
                self.accesses = self.accesses.checked_sub(accesses).ok_or(Break::Pause)?;
                act(self)?
            }
        };
        self.log.push(result);
        Ok(result)
    }

    fn read(&self, cell: Element) -> Result<i64, Break> {
        let (number, _) = self.globals.cells.get(&cell).ok_or(Break::OutOfRange)?;
        Ok(self.state.1[*number])
    }

    fn write(&mut self, cell: Element, value: i64) -> Result<i64, Break> {
        let found = self.globals.cells.get(&cell).filter(|(_, values)| values.contains(&value));
        self.state.1[found.ok_or(Break::OutOfRange)?.0] = value;
        Ok(value)
    }

    /// Looks through the first `scope` frames, from the innermost, up to a call.
    fn meaning(&self, name: &str, scope: usize) -> Meaning<'t> {
        for (at, frame) in self.process.frames[..scope].iter().enumerate().rev() {
            let (statement, kept) = match *frame {
                Frame::Local(local, value) if local == name => return Meaning::Local(at, value),
                Frame::Inside(Part(statement), kept) => (statement, kept),
                _ => continue,
            };
            match (&statement.kind, self.procedure(statement)) {
                (StatementKind::For(counter, ..), _) if counter.text == name => {
                    return Meaning::Local(at, kept);
                }
                (StatementKind::Call(_, arguments), Some(procedure)) => {
                    let index = procedure.parameters.iter().position(|it| it.text == name);
                    return index
                        .map_or(Meaning::Global, |it| Meaning::Argument(&arguments[it], at));
                }
                _ => {}
            }
        }
        Meaning::Global
    }

    fn place(&mut self, target: &'t Expression, scope: usize) -> Result<Place<'t>, Break> {
        let (name, index) = match &target.kind {
            ExpressionKind::Name(name) => (name, None),
            ExpressionKind::Element(name, index) => (name, Some(self.value(index, scope)?)),
            _ => unreachable!("only a name has a place"),
        };
        Ok(match self.meaning(&name.text, scope) {
            Meaning::Local(at, _) => Place::Local(at),
            Meaning::Global => Place::Shared((&name.text, index.unwrap_or(0))),
            Meaning::Argument(argument, outer) => match (self.place(argument, outer)?, index) {
                (Place::Shared((array, _)), Some(index)) => Place::Shared((array, index)),
                (place, _) => place,
            },
        })
    }

    fn fetch(&mut self, place: &Place<'t>) -> Result<i64, Break> {
        match *place {
            Place::Shared(cell) => self.logged(1, |step| step.read(cell)),
            Place::Local(at) => match self.process.frames[at] {
                Frame::Local(_, value) | Frame::Inside(_, value) => Ok(value),
                _ => unreachable!("a local is in its frame"),
            },
        }
    }

    fn here(&mut self, expression: &'t Expression) -> Result<i64, Break> {
        self.value(expression, self.process.frames.len())
    }

    fn value(&mut self, expression: &'t Expression, scope: usize) -> Result<i64, Break> {
        Ok(match &expression.kind {
            ExpressionKind::Number(number) => *number,
            ExpressionKind::Truth(truth) => (*truth).into(),
            ExpressionKind::Maybe => self.logged(0, |step| step.choose(vec![0, 1]))?,
            ExpressionKind::Any(range) => {
                let options = self.value(&range.first, scope)?..=self.value(&range.last, scope)?;
                self.logged(0, |step| step.choose(options.collect()))?
            }
            ExpressionKind::Name(name) => match self.meaning(&name.text, scope) {
                Meaning::Local(_, value) => value,
                Meaning::Argument(argument, outer) => self.value(argument, outer)?,
                Meaning::Global => self.global(&name.text)?,
            },
            ExpressionKind::Element(..) => {
                let place = self.place(expression, scope)?;
                self.fetch(&place)?
            }
            ExpressionKind::Call(name, arguments) => self.call(&name.text, arguments, scope)?,
            ExpressionKind::Not(operand) => (self.value(operand, scope)? == 0).into(),
            ExpressionKind::Minus(operand) => -self.value(operand, scope)?,
            ExpressionKind::Chain(first, rest) => {
                let mut left = self.value(first, scope)?;
                for (operator, right) in rest {
                    left = match operator {
                        Operator::And if left == 0 => 0,
                        Operator::Or if left != 0 => 1,
                        _ => apply(*operator, left, self.value(right, scope)?)?,
                    };
                }
                left
            }
        })
    }

    /// A name that is none of the others is a label, in a check.
    fn global(&mut self, name: &'t str) -> Result<i64, Break> {
        let processes = self.state.0.iter();
        Ok(match self.globals.constants.get(name) {
            Some(&constant) => constant,
            None if name == "me" => self.process.me,
            None if self.globals.cells.contains_key(&(name, 0)) => {
                self.fetch(&Place::Shared((name, 0)))?
            }
            None if name == "running" => processes.filter(|it| !it.has_ended()).count() as i64,
            None => processes.filter(|process| process.is_in(name)).count() as i64,
        })
    }
}

fn apply(operator: Operator, left: i64, right: i64) -> Result<i64, Break> {
    let quotient = || match right {
        0 => Err(Break::OutOfRange),
        _ => Ok((left * right.signum()).div_euclid(right.abs())),
    };
    Ok(match operator {
        Operator::And | Operator::Or => (right != 0).into(),
        Operator::Equal => (left == right).into(),
        Operator::Unequal => (left != right).into(),
        Operator::Less => (left < right).into(),
        Operator::AtMost => (left <= right).into(),
        Operator::Greater => (left > right).into(),
        Operator::AtLeast => (left >= right).into(),
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => quotient()?,
        Operator::Remainder => left - right * quotient()?,
        Operator::Power => left.pow(u32::try_from(right).map_err(|_| Break::OutOfRange)?),
    })
}
