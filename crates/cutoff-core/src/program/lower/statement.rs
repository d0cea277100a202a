//! Lowers statements.

use super::expression::Target;
use super::names::{Global, Meaning, Scope};
use super::{Lowering, Purpose};
use crate::program::code::{Call, END, Label, Local, Operand, Operation, Position, Slot};
use crate::program::limits;
use crate::program::syntax::{Arm, Expression, Name, Range, Statement, StatementKind};
use crate::text::language::problem::{Problem, quote};
use crate::text::language::source_map::Span;
use crate::text::language::syntax::Operator;

impl<'t> Lowering<'t, '_, '_> {
    /// Reports its errors, and leaves the context as it was. A `local` joins `scope`.
    pub(super) fn statement(&mut self, statement: &'t Statement, scope: &mut Scope) {
        if self.problems.is_stopped() {
            return;
        }
        let (context, slots, outer) = (self.context, self.slots, *scope);
        let outcome = self.counted(statement.span, |this| this.lower(statement, scope));
        self.report(outcome);
        let local = self.context.local;
        self.context = context;
        if *scope == outer {
            self.slots = slots;
        } else {
            self.slots = slots + 1;
            self.context.local = local;
        }
    }

    /// A statement whose locals end with it.
    fn body(&mut self, body: &'t Statement, mut scope: Scope) {
        let (local, slots) = (self.context.local, self.slots);
        self.statement(body, &mut scope);
        (self.context.local, self.slots) = (local, slots);
    }

    fn lower(&mut self, statement: &'t Statement, scope: &mut Scope) -> Result<(), Problem> {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Block(statements) => {
                let mut inner = *scope;
                statements.iter().for_each(|statement| self.statement(statement, &mut inner));
            }
            StatementKind::Label(name, statement) => {
                let outcome = self.enter_label(name);
                self.report(outcome);
                self.statement(statement, scope);
            }
            StatementKind::Idle(statement) => {
                self.context.is_idle = true;
                self.statement(statement, scope);
            }
            StatementKind::Local(name, first) => {
                self.begin(span);
                let slot = self.new_slot(name.span)?;
                let outcome = self.value(first, *scope).map(|first| {
                    self.emit(Operation::Copy(slot, first.operand));
                });
                self.report(outcome);
                *scope = self.bind_local(name, Meaning::Local(slot), slot, *scope)?;
            }
            StatementKind::Assign(target, operator, value) => {
                self.begin(span);
                self.assign(target, *operator, value, *scope)?;
            }
            StatementKind::Call(name, arguments) => self.call(name, arguments, span, *scope)?,
            StatementKind::If(arms, otherwise) => self.branches(arms, otherwise.as_deref(), *scope),
            StatementKind::While(test, body) => {
                let (top, was_optional) = (self.here(), self.is_optional);
                let exit = self.test(test, span, *scope);
                let breaks = self.loop_body(body, *scope);
                self.emit(Operation::Jump(top));
                self.land(breaks.into_iter().chain(exit));
                self.is_optional = was_optional;
            }
            StatementKind::Do(arm) => {
                let (top, was_optional) = (self.here(), self.is_optional);
                let breaks = self.loop_body(&arm.body, *scope);
                let exit = self.test(&arm.test, arm.head, *scope);
                self.emit(Operation::Jump(top));
                self.land(breaks.into_iter().chain(exit));
                self.is_optional = was_optional;
            }
            StatementKind::Loop(body) => {
                self.enter_site(span);
                let entry = self.jump();
                self.land([entry]);
                let top = self.here();
                let breaks = self.loop_body(body, *scope);
                self.emit(Operation::Jump(top));
                self.land(breaks);
            }
            StatementKind::For(name, range, body) => {
                self.enter_site(span);
                self.for_loop(name, range, body, *scope)?;
            }
            StatementKind::Atomic(body) => {
                let start = self.begin(span);
                self.context.is_atomic = true;
                self.body(body, *scope);
                self.sleeps_come_last(start)?;
            }
            StatementKind::Await(test) | StatementKind::Assert(test) => {
                self.begin(span);
                self.context.is_atomic = true;
                let truth = self.numeric(test, *scope)?;
                self.emit(match statement.kind {
                    StatementKind::Await(_) => Operation::Await(truth),
                    _ => Operation::Assert(truth),
                });
            }
            StatementKind::Skip => _ = self.begin(span),
            StatementKind::Break | StatementKind::Continue | StatementKind::Return => {
                self.leave(statement)?;
            }
        }
        Ok(())
    }

    fn begin(&mut self, span: Span) -> Position {
        self.enter_site(span);
        self.emit(Operation::Begin)
    }

    fn enter_label(&mut self, name: &Name) -> Result<(), Problem> {
        let label = match self.find_label(&name.text) {
            Some(label) => label,
            None => {
                limits::LABELS.admit(self.code.labels.len() + 1, name.span)?;
                self.code.labels.push(name.clone());
                Label(self.code.labels.len() as u32 - 1)
            }
        };
        if self.context.is_atomic {
            let message = "an `atomic` block is one step, so nobody is ever at a label inside it";
            return Err(Problem::error(name.span, message).help("put the label before `atomic`"));
        }
        self.emit(Operation::Enter);
        self.context.labels = self.context.labels.with(label);
        Ok(())
    }

    fn bind_local(
        &mut self,
        name: &'t Name,
        meaning: Meaning<'t>,
        slot: Slot,
        scope: Scope,
    ) -> Result<Scope, Problem> {
        if let Some((Global::Variable(_), _)) = self.globals.get(name.text.as_str())
            && self.reported.insert(name.span)
        {
            let message = format!("this local hides the shared variable {}", quote(&name.text));
            let help = "to write the shared one, leave `local` out";
            self.problems.report(Problem::warning(name.span, message).help(help));
        }
        let scope = self.bind(name, meaning, scope)?;
        self.code.locals.push(Local { name: name.clone(), slot, outer: self.context.local });
        self.context.local = Some(self.code.locals.len() as u32 - 1);
        Ok(scope)
    }

    /// The index first, then the old value, then the right side, and the write last.
    fn assign(
        &mut self,
        target: &'t Expression,
        operator: Option<Operator>,
        right: &'t Expression,
        scope: Scope,
    ) -> Result<(), Problem> {
        let written = self.target(target, scope)?;
        let value = match operator {
            None => self.value(right, scope)?,
            Some(operator) => {
                let slots = self.slots;
                let old = self.read(written, target.span)?;
                let old = self.number(old, target.span)?;
                let right_side = self.numeric(right, scope)?;
                self.compute(slots, old, operator, right_side, right.span)?
            }
        };
        match written {
            Target::Local(slot) => self.emit(Operation::Copy(slot, value.operand)),
            Target::Shared(place) => {
                self.fits(place, value, right.span)?;
                self.emit(Operation::Write(place, value.operand))
            }
        };
        Ok(())
    }

    /// The step of a test. It gives the jump that is taken if the test fails.
    fn test(&mut self, test: &'t Expression, head: Span, scope: Scope) -> Option<Position> {
        let slots = self.slots;
        self.begin(head);
        self.uses_parameter = false;
        let truth = self.numeric(test, scope);
        self.is_optional |= self.uses_parameter;
        self.slots = slots;
        match truth {
            Ok(truth) => Some(self.emit(Operation::Unless(truth, END))),
            Err(problem) => {
                self.report(Err(problem));
                None
            }
        }
    }

    fn branches(&mut self, arms: &'t [Arm], otherwise: Option<&'t Statement>, scope: Scope) {
        let was_optional = self.is_optional;
        let mut ends = Vec::new();
        for arm in arms {
            let skip = self.test(&arm.test, arm.head, scope);
            self.body(&arm.body, scope);
            ends.push(self.jump());
            self.land(skip);
        }
        if let Some(otherwise) = otherwise {
            self.body(otherwise, scope);
        }
        self.land(ends);
        self.is_optional = was_optional;
    }

    /// Lands each `continue` after the body, and gives the jumps of `break`.
    fn loop_body(&mut self, body: &'t Statement, scope: Scope) -> Vec<Position> {
        let outer_breaks = self.exits.breaks.replace(Vec::new());
        let outer_continues = self.exits.continues.replace(Vec::new());
        self.body(body, scope);
        let continues = std::mem::replace(&mut self.exits.continues, outer_continues);
        self.land(continues.unwrap_or_default());
        std::mem::replace(&mut self.exits.breaks, outer_breaks).unwrap_or_default()
    }

    fn for_loop(
        &mut self,
        name: &'t Name,
        range: &'t Range,
        body: &'t Statement,
        scope: Scope,
    ) -> Result<(), Problem> {
        let slot = self.new_slot(name.span)?;
        let (counter, slots) = (Operand::Slot(slot), self.slots);
        self.uses_parameter = false;
        let first = self.bound(&range.first, scope)?;
        self.emit(Operation::Copy(slot, first));
        let top = self.here();
        let last = self.bound(&range.last, scope)?;
        let goes_on = self.compute(slots, counter, Operator::AtMost, last, name.span)?;
        let exit = self.emit(Operation::Unless(goes_on.operand, END));
        self.slots = slots;

        let was_optional = self.is_optional;
        self.is_optional |= self.uses_parameter;
        let inner = self.bind_local(name, Meaning::Counter(slot), slot, scope)?;
        let breaks = self.loop_body(body, inner);
        self.is_optional = was_optional;
        self.emit(Operation::Compute(slot, counter, Operator::Add, Operand::Constant(1)));
        self.emit(Operation::Jump(top));
        self.land(breaks.into_iter().chain([exit]));
        Ok(())
    }

    fn bound(&mut self, end: &'t Expression, scope: Scope) -> Result<Operand, Problem> {
        self.purpose = Purpose::Bound;
        let operand = self.numeric(end, scope);
        self.purpose = Purpose::Statement;
        operand
    }

    fn leave(&mut self, statement: &Statement) -> Result<(), Problem> {
        self.enter_site(statement.span);
        self.may_have_left |= self.is_optional;
        let jump = self.jump();
        let jumps = match statement.kind {
            StatementKind::Break => self.exits.breaks.as_mut(),
            StatementKind::Continue => self.exits.continues.as_mut(),
            _ => Some(&mut self.exits.returns),
        };
        let help = "`return` ends the procedure, or else the process";
        let outside = || Problem::error(statement.span, "this stands in no loop").help(help);
        jumps.ok_or_else(outside)?.push(jump);
        Ok(())
    }

    fn call(
        &mut self,
        name: &'t Name,
        arguments: &'t [Expression],
        span: Span,
        scope: Scope,
    ) -> Result<(), Problem> {
        if let Some(&(Global::Procedure(index), _)) = self.globals.get(name.text.as_str()) {
            return self.write_out(index, arguments, span, scope);
        }
        self.begin(span);
        let operation = match name.text.as_str() {
            "sleep" => Operation::Sleep,
            "wake" => Operation::Wake,
            "wake_all" => Operation::WakeAll,
            _ => return self.update(name, arguments, scope).map(drop),
        };
        let [queue] = arguments else {
            let message = format!("{} takes one queue", quote(&name.text));
            return Err(Problem::error(span, message).help("declare it with `queue q`"));
        };
        let queue = self.queue(queue, scope)?;
        self.emit(operation(queue));
        Ok(())
    }

    fn write_out(
        &mut self,
        index: usize,
        arguments: &'t [Expression],
        span: Span,
        scope: Scope,
    ) -> Result<(), Problem> {
        let procedure = &self.tree.procedures[index];
        let name = quote(&procedure.name.text);
        self.called.insert(index);
        if self.calls.contains(&index) {
            let help = "a procedure is written out at each call, so use a loop";
            return Err(Problem::error(span, format!("{name} calls itself")).help(help));
        }
        let wanted = procedure.parameters.len();
        if arguments.len() != wanted {
            let noun = if wanted == 1 { "argument" } else { "arguments" };
            let message = format!("{name} takes {wanted} {noun}, and not {}", arguments.len());
            return Err(Problem::error(span, message));
        }
        limits::ARGUMENTS.admit(wanted, span)?;
        let mut inner = None;
        for (parameter, argument) in procedure.parameters.iter().zip(arguments) {
            inner = self.bind(parameter, Meaning::Argument(argument, scope), inner)?;
        }
        let outer_exits = std::mem::take(&mut self.exits);
        self.calls.push(index);
        let (call, start) = (self.code.calls.len(), self.here());
        self.code.calls.push(Call { span, line: self.index.line(span.start), is_short: false });
        let outer_call = self.context.call.replace(call as u32);
        self.body(&procedure.body, inner);
        self.context.call = outer_call;
        let is_step = |&at: &Position| matches!(self.code.at(at).operation, Operation::Begin);
        let steps = (start..self.here()).filter(is_step);
        let lines: Vec<_> = steps.map(|at| self.code.site(at).line).collect();
        self.code.calls[call].is_short = lines.iter().all(|&line| line == lines[0]);
        self.calls.pop();
        let returns = std::mem::replace(&mut self.exits, outer_exits).returns;
        self.land(returns);
        Ok(())
    }

    /// After each `sleep` of the atomic block that began at `start`, only jumps may follow.
    fn sleeps_come_last(&self, start: Position) -> Result<(), Problem> {
        let block = start + 1..self.here();
        for sleep in block.clone() {
            if !matches!(self.code.at(sleep).operation, Operation::Sleep(_)) {
                continue;
            }
            let mut next = sleep + 1;
            while block.contains(&next) {
                match self.code.at(next).operation {
                    // A jump that has no target yet leaves the block.
                    Operation::Jump(target) if target > next || target == END => next = target,
                    _ => {
                        let message = "`sleep` must be the last thing that an `atomic` block does";
                        let help = "move the rest before it, into an `else`, or after the block; \
                            to test again, write `loop { atomic { if ready { break }; sleep(q) } }`";
                        return Err(Problem::error(self.code.site(sleep).span, message).help(help));
                    }
                }
            }
        }
        Ok(())
    }
}
