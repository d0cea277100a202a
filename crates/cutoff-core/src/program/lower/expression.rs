//! Lowers expressions from left to right, and keeps words apart from numbers.

use super::names::{Global, Meaning, Scope};
use super::{Lowering, Purpose};
use crate::program::code::{END, ME, Operand, Operation, Place, Slot, Update, Values};
use crate::program::constant::Constants;
use crate::program::syntax::{Expression, ExpressionKind, Name};
use crate::text::language::problem::{Problem, quote, similar};
use crate::text::language::source_map::Span;
use crate::text::language::syntax::Operator;

/// Where the value of an expression is to be found, and what is known of it.
#[derive(Clone, Copy)]
pub(super) struct Value {
    pub operand: Operand,
    sort: Sort,
}

#[derive(Clone, Copy)]
enum Sort {
    Number,
    Word(i64),
    /// One of the words of the shared variable with this index.
    WordOf(u32),
    /// A local may hold anything.
    Unknown,
}

/// What can be assigned.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Local(Slot),
    Shared(Place),
}

impl Value {
    fn number(operand: Operand) -> Self {
        Self { operand, sort: Sort::Number }
    }

    fn constant(number: i64) -> Self {
        Self::number(Operand::Constant(number))
    }
}

impl<'t> Lowering<'t, '_, '_> {
    pub(super) fn value(&mut self, whole: &'t Expression, scope: Scope) -> Result<Value, Problem> {
        let (span, slots) = (whole.span, self.slots);
        let zero = Operand::Constant(0);
        self.counted(span, |this| match &whole.kind {
            ExpressionKind::Number(number) => Ok(Value::constant(*number)),
            ExpressionKind::Truth(truth) => Ok(Value::constant(i64::from(*truth))),
            ExpressionKind::Maybe => this.choose(slots, zero, Operand::Constant(1), span),
            ExpressionKind::Any(range) => {
                let first = this.numeric(&range.first, scope)?;
                let last = this.numeric(&range.last, scope)?;
                this.choose(slots, first, last, span)
            }
            ExpressionKind::Name(name) => this.named(name, whole, scope),
            ExpressionKind::Element(..) => this.shared_value(whole, scope),
            ExpressionKind::Call(name, arguments) => this.update(name, arguments, scope),
            ExpressionKind::Not(operand) => {
                let operand = this.numeric(operand, scope)?;
                this.compute(slots, operand, Operator::Equal, zero, span)
            }
            ExpressionKind::Minus(operand) => {
                let operand = this.numeric(operand, scope)?;
                this.compute(slots, zero, Operator::Subtract, operand, span)
            }
            ExpressionKind::Chain(first, rest) => this.chain(first, rest, scope),
        })
    }

    /// The value of an expression that must not be a word.
    pub(super) fn numeric(
        &mut self,
        whole: &'t Expression,
        scope: Scope,
    ) -> Result<Operand, Problem> {
        let value = self.value(whole, scope)?;
        self.number(value, whole.span)
    }

    pub(super) fn number(&self, value: Value, span: Span) -> Result<Operand, Problem> {
        if self.possible_words(value.sort).is_none() {
            return Ok(value.operand);
        }
        let problem = Problem::error(span, "this is a word, and a number or a truth value is due");
        Err(problem.help("words can only be assigned, and compared with `==` and `!=`"))
    }

    pub(super) fn chain(
        &mut self,
        first: &'t Expression,
        rest: &'t [(Operator, Expression)],
        scope: Scope,
    ) -> Result<Value, Problem> {
        let slots = self.slots;
        let mut left = self.value(first, scope)?;
        for &(operator, ref operand) in rest {
            let span = first.span.to(operand.span);
            left = match operator {
                Operator::And | Operator::Or => {
                    let left = self.number(left, first.span)?;
                    self.short_circuit(slots, left, operator, operand, scope)?
                }
                Operator::Equal | Operator::Unequal => {
                    let right = self.value(operand, scope)?;
                    self.comparable(left.sort, right.sort, span)?;
                    self.compute(slots, left.operand, operator, right.operand, span)?
                }
                _ => {
                    let left = self.number(left, first.span)?;
                    let right = self.numeric(operand, scope)?;
                    self.compute(slots, left, operator, right, span)?
                }
            };
        }
        Ok(left)
    }

    /// The result takes the first slot after `slots`, and the operands give theirs up.
    pub(super) fn compute(
        &mut self,
        slots: usize,
        left: Operand,
        operator: Operator,
        right: Operand,
        span: Span,
    ) -> Result<Value, Problem> {
        self.slots = slots;
        let slot = self.new_slot(span)?;
        self.emit(Operation::Compute(slot, left, operator, right));
        Ok(Value::number(Operand::Slot(slot)))
    }

    fn short_circuit(
        &mut self,
        slots: usize,
        left: Operand,
        operator: Operator,
        right: &'t Expression,
        scope: Scope,
    ) -> Result<Value, Problem> {
        let zero = Operand::Constant(0);
        let truth = self.compute(slots, left, Operator::Unequal, zero, right.span)?;
        let mut decided = self.emit(Operation::Unless(truth.operand, END));
        if operator == Operator::Or {
            let if_false = std::mem::replace(&mut decided, self.jump());
            self.land([if_false]);
        }
        let operand = self.numeric(right, scope)?;
        let truth = self.compute(slots, operand, Operator::Unequal, zero, right.span)?;
        self.land([decided]);
        Ok(truth)
    }

    fn choose(
        &mut self,
        slots: usize,
        first: Operand,
        last: Operand,
        span: Span,
    ) -> Result<Value, Problem> {
        self.only_in_statements("make a choice", span)?;
        self.slots = slots;
        let slot = self.new_slot(span)?;
        self.emit(Operation::Choose(slot, first, last));
        Ok(Value::number(Operand::Slot(slot)))
    }

    fn only_in_statements(&self, what: &str, span: Span) -> Result<(), Problem> {
        match self.purpose {
            Purpose::Statement => Ok(()),
            Purpose::Check => Err(Problem::error(span, format!("a check cannot {what}"))),
            Purpose::Bound => {
                let message = format!("the range of a `for` is no step, so it cannot {what}");
                Err(Problem::error(span, message).help("put the value in a `local` first"))
            }
        }
    }

    fn named(
        &mut self,
        name: &Name,
        whole: &'t Expression,
        scope: Scope,
    ) -> Result<Value, Problem> {
        Ok(match self.meaning(name, scope)? {
            Meaning::Argument(argument, outer) => self.value(argument, outer)?,
            Meaning::Local(slot) => Value { operand: Operand::Slot(slot), sort: Sort::Unknown },
            Meaning::Counter(slot) => Value::number(Operand::Slot(slot)),
            Meaning::Me => {
                self.me.get_or_insert(name.span);
                Value::number(Operand::Slot(ME))
            }
            Meaning::Size if self.tree.processes.iter().all(|it| it.count.is_some()) => {
                return Err(crate::program::layout::no_crowd(name.span));
            }
            Meaning::Size => Value::number(Operand::Size),
            Meaning::Count(label) => {
                let slot = self.new_slot(name.span)?;
                self.emit(Operation::Count(slot, label));
                Value::number(Operand::Slot(slot))
            }
            Meaning::Global(Global::Parameter(value)) => {
                self.uses_parameter = true;
                Value::constant(value)
            }
            Meaning::Global(Global::Word(word)) => {
                Value { operand: Operand::Constant(word), sort: Sort::Word(word) }
            }
            Meaning::Global(Global::Variable(_)) => self.shared_value(whole, scope)?,
            Meaning::Global(global) => {
                let message =
                    format!("{} is {}, and has no value", quote(&name.text), global.noun());
                return Err(Problem::error(name.span, message));
            }
        })
    }

    fn shared_value(&mut self, whole: &'t Expression, scope: Scope) -> Result<Value, Problem> {
        if self.purpose == Purpose::Bound {
            self.only_in_statements("read a shared variable", whole.span)?;
        }
        let slots = self.slots;
        let target = self.target(whole, scope)?;
        self.slots = slots;
        self.read(target, whole.span)
    }

    pub(super) fn read(&mut self, target: Target, span: Span) -> Result<Value, Problem> {
        match target {
            Target::Local(slot) => Ok(Value { operand: Operand::Slot(slot), sort: Sort::Unknown }),
            Target::Shared(place) => {
                let slot = self.new_slot(span)?;
                self.emit(Operation::Read(slot, place));
                Ok(Value { operand: Operand::Slot(slot), sort: self.sort_of(place) })
            }
        }
    }

    /// Follows arguments to the name that `whole` stands for, with its meaning and its index.
    fn resolve(
        &self,
        mut whole: &'t Expression,
        mut scope: Scope,
    ) -> Result<Option<Resolved<'t>>, Problem> {
        let mut index = None;
        loop {
            let name = match &whole.kind {
                ExpressionKind::Name(name) => name,
                ExpressionKind::Element(name, inner) if index.is_none() => {
                    index = Some((&**inner, scope));
                    name
                }
                _ => return Ok(None),
            };
            match self.meaning(name, scope)? {
                Meaning::Argument(argument, outer) => (whole, scope) = (argument, outer),
                meaning => return Ok(Some(Resolved { name, meaning, index })),
            }
        }
    }

    pub(super) fn target(
        &mut self,
        whole: &'t Expression,
        scope: Scope,
    ) -> Result<Target, Problem> {
        let Some(resolved) = self.resolve(whole, scope)? else {
            let help = "a procedure is written out with its arguments in place of their names, so \
                pass it a variable, or copy the argument into a `local`";
            return Err(Problem::error(whole.span, "this is not a variable").help(help));
        };
        let what = match resolved.meaning {
            Meaning::Global(Global::Variable(declared)) => {
                let is_array = self.code.variables[declared as usize].indices.is_some();
                let place = self.place(declared, is_array, &resolved)?;
                self.index_of_check_fits(place, whole.span)?;
                return Ok(Target::Shared(place));
            }
            _ if resolved.index.is_some() => "is not a shared array",
            Meaning::Local(slot) => return Ok(Target::Local(slot)),
            Meaning::Counter(_) => "counts the turns of a `for`, and cannot be assigned",
            _ => "is not a variable, and cannot be assigned",
        };
        Err(Problem::error(whole.span, format!("{} {what}", quote(&resolved.name.text))))
    }

    pub(super) fn queue(&mut self, whole: &'t Expression, scope: Scope) -> Result<Place, Problem> {
        let help = "declare it with `queue q`; for a pause, write `skip`";
        let resolved = self.resolve(whole, scope);
        match resolved.map_err(|problem| problem.help_unless_suggested(help))? {
            Some(resolved @ Resolved { meaning: Meaning::Global(Global::Queue(declared)), .. }) => {
                let is_array = self.code.queues[declared as usize].indices.is_some();
                self.place(declared, is_array, &resolved)
            }
            _ => Err(Problem::error(whole.span, "this is not a queue").help(help)),
        }
    }

    fn place(
        &mut self,
        declared: u32,
        is_array: bool,
        Resolved { name, index, .. }: &Resolved<'t>,
    ) -> Result<Place, Problem> {
        if is_array != index.is_some() {
            let what = if is_array { "is an array, and needs an index" } else { "is not an array" };
            return Err(Problem::error(name.span, format!("{} {what}", quote(&name.text))));
        }
        let index = index.map(|(index, scope)| self.numeric(index, scope)).transpose()?;
        Ok(Place { declared, index })
    }

    /// In a statement a wrong index is for `range` to find. In a check nothing would show it.
    fn index_of_check_fits(&self, place: Place, span: Span) -> Result<(), Problem> {
        let variable = &self.code.variables[place.declared as usize];
        let size = Err(crate::program::layout::no_crowd as fn(Span) -> Problem);
        let constants = Constants { parameters: &self.code.parameters, size };
        if self.purpose == Purpose::Check
            && let Some(Operand::Constant(index)) = place.index
            && let Some(Ok((first, last))) = variable.indices.as_ref().map(|it| constants.range(it))
            && !(first..=last).contains(&index)
        {
            let name = quote(&variable.name.text);
            return Err(Problem::error(span, format!("the indices of {name} are {first}..{last}")));
        }
        Ok(())
    }

    /// `cas`, `swap` or `fetch_add`.
    pub(super) fn update(
        &mut self,
        name: &Name,
        arguments: &'t [Expression],
        scope: Scope,
    ) -> Result<Value, Problem> {
        let (count, form) = match name.text.as_str() {
            "cas" => (3, "`cas(x, old, new)`"),
            "swap" => (2, "`swap(x, new)`"),
            "fetch_add" => (2, "`fetch_add(x, 1)`"),
            _ => return Err(self.unknown_call(name)),
        };
        self.only_in_statements("write a shared variable", name.span)?;
        if arguments.len() != count {
            let message = format!("{} takes {count} arguments", quote(&name.text));
            return Err(Problem::error(name.span, message).help(format!("write {form}")));
        }
        let slots = self.slots;
        let Target::Shared(place) = self.target(&arguments[0], scope)? else {
            let message = format!("{} works on a shared variable", quote(&name.text));
            return Err(Problem::error(arguments[0].span, message));
        };
        let mut operands = Vec::new();
        for argument in &arguments[1..] {
            let value = self.value(argument, scope)?;
            self.fits(place, value, argument.span)?;
            operands.push(value.operand);
        }
        self.slots = slots;
        let slot = self.new_slot(name.span)?;
        let old = Value { operand: Operand::Slot(slot), sort: self.sort_of(place) };
        let (update, result) = match name.text.as_str() {
            "cas" => (Update::Cas(operands[0], operands[1]), Value::number(old.operand)),
            "swap" => (Update::Swap(operands[0]), old),
            _ => (Update::FetchAdd(operands[0]), Value::number(self.number(old, name.span)?)),
        };
        self.emit(Operation::Update(slot, place, update));
        Ok(result)
    }

    fn unknown_call(&self, name: &Name) -> Problem {
        let quoted = quote(&name.text);
        let procedures = self.tree.procedures.iter().map(|it| it.name.text.as_str()).take(1_000);
        let known: Vec<&str> = procedures.chain(["sleep", "wake", "wake_all"]).collect();
        if known.contains(&name.text.as_str()) {
            let help = "call it as a statement; a procedure can assign a local that it is passed";
            return Problem::error(name.span, format!("{quoted} has no result")).help(help);
        }
        let problem = Problem::error(name.span, format!("there is no procedure {quoted}"));
        match name.text.to_lowercase().replace('_', "").as_str() {
            "compareandswap" | "compareandset" | "cmpxchg" => problem.suggest(Some("cas")),
            "exchange" | "xchg" | "getandset" => problem.suggest(Some("swap")),
            "fetchandadd" | "getandadd" | "faa" => problem.suggest(Some("fetch_add")),
            "testandset" | "tas" => problem.help("write `swap(x, true)`"),
            "notify" => problem.suggest(Some("wake")),
            "notifyall" | "signalall" | "broadcast" => problem.suggest(Some("wake_all")),
            "wait" | "p" | "down" | "acquire" => problem.help(
                "for a semaphore, write `atomic { await s > 0; s -= 1 }`, and for a queue `sleep(q)`",
            ),
            "signal" | "v" | "up" | "release" => {
                problem.help("for a semaphore, write `atomic { s += 1 }`, and for a queue `wake(q)`")
            }
            "min" | "max" | "abs" => problem.help("write it with `if`"),
            _ => problem.help("declare it with `procedure f(a, b) { }`").suggest(similar(
                &name.text,
                known.into_iter().chain(["cas", "swap", "fetch_add"]),
            )),
        }
    }

    fn sort_of(&self, place: Place) -> Sort {
        match self.code.variables[place.declared as usize].values {
            Values::Words(_) => Sort::WordOf(place.declared),
            _ => Sort::Number,
        }
    }

    fn possible_words(&self, sort: Sort) -> Option<Vec<i64>> {
        match sort {
            Sort::Word(word) => Some(vec![word]),
            Sort::WordOf(declared) => match &self.code.variables[declared as usize].values {
                Values::Words(words) => Some(words.clone()),
                _ => None,
            },
            Sort::Number | Sort::Unknown => None,
        }
    }

    pub(super) fn fits(&self, place: Place, value: Value, span: Span) -> Result<(), Problem> {
        self.comparable(self.sort_of(place), value.sort, span)
    }

    /// Refuses two values that can never be equal, because of what they are.
    fn comparable(&self, left: Sort, right: Sort, span: Span) -> Result<(), Problem> {
        let (declared, other) = match (left, right) {
            (Sort::Word(_), Sort::Number) | (Sort::Number, Sort::Word(_)) => {
                return Err(Problem::error(span, "this mixes a word with a number"));
            }
            (Sort::WordOf(declared), other @ (Sort::Number | Sort::Word(_)))
            | (other @ (Sort::Number | Sort::Word(_)), Sort::WordOf(declared)) => (declared, other),
            _ => return Ok(()),
        };
        let words = self.possible_words(Sort::WordOf(declared)).unwrap_or_default();
        if matches!(other, Sort::Word(word) if words.contains(&word)) {
            return Ok(());
        }
        let listed = words.iter().take(8).filter_map(|&word| self.code.word(word)).map(quote);
        let more = if words.len() > 8 { " and more" } else { "" };
        let name = quote(&self.code.variables[declared as usize].name.text);
        let help = format!("its words are {}{more}", listed.collect::<Vec<_>>().join(", "));
        Err(Problem::error(span, format!("{name} never holds this value")).help(help))
    }
}

struct Resolved<'t> {
    name: &'t Name,
    meaning: Meaning<'t>,
    index: Option<(&'t Expression, Scope)>,
}
