//! Lowers what stands at the top of a program. The order matters only among parameters.

use super::names::Global;
use super::{Exits, Lowering, Purpose};
use crate::program::code::{
    Check, Claim, Context, END, FIRST_WORD, Formula, Label, Operation, Queue, Role, Values,
    Variable,
};
use crate::program::constant::{Constants, within_limit};
use crate::program::limits;
use crate::program::syntax::{self, Expression, ExpressionKind, Name};
use crate::text::language::Parameter;
use crate::text::language::characters::without_forms;
use crate::text::language::problem::{Problem, quote, similar};
use crate::text::language::scanner::tidy_name;
use crate::text::language::source_map::Span;
use crate::text::language::syntax::Operator;

/// The checks that every program has.
const BUILT_IN: [(&str, Claim); 3] =
    [("range", Claim::Range), ("assert", Claim::Assert), ("deadlock", Claim::Deadlock)];

impl<'t> Lowering<'t, '_, '_> {
    /// Gives the parameters their values, in the order of the text.
    pub(super) fn parameters(
        &mut self,
        settings: &[(String, i64)],
        is_well_formed: bool,
    ) -> Vec<Parameter> {
        let tidy = |name: &str| without_forms(&tidy_name(name));
        let settings: Vec<_> = settings.iter().map(|(name, value)| (tidy(name), *value)).collect();
        let mut parameters = Vec::new();
        for param in &self.tree.parameters {
            let setting = settings.iter().rfind(|(name, _)| *name == param.name.text);
            let outcome = self.parameter(param, setting.map(|&(_, value)| value));
            let outcome = outcome.map(|parameter| parameters.push(parameter));
            if is_well_formed {
                self.report(outcome);
            }
        }
        let declared = || self.tree.parameters.iter().map(|param| &param.name);
        for (name, _) in &settings {
            if is_well_formed && declared().all(|declared| declared.text != *name) {
                let known: Vec<_> = declared().take(10).map(|name| quote(&name.text)).collect();
                let known =
                    if known.is_empty() { "no parameters".into() } else { known.join(", ") };
                let span = declared().next().map_or(Span::default(), |first| first.span);
                let message = format!("there is no parameter {} to set", quote(name));
                let help = format!("this program has {known}");
                self.problems.report(Problem::error(span, message).help(help));
            }
        }
        parameters
    }

    fn parameter(
        &mut self,
        param: &'t syntax::Param,
        setting: Option<i64>,
    ) -> Result<Parameter, Problem> {
        let refusal = |span| Problem::error(span, "a parameter cannot depend on `N`");
        let constants = Constants { parameters: &self.code.parameters, size: Err(refusal) };
        let default = constants.number(&param.default)?;
        let slider = param.slider.as_ref().map(|range| constants.range(range)).transpose()?;
        let value = within_limit(setting.unwrap_or(default), param.name.span)?;
        self.declare(&param.name, Global::Parameter(value))?;
        self.code.parameters.insert(param.name.text.clone(), value);
        let Span { start, end } = param.default.span;
        let span_utf16 = (self.index.utf16(start), self.index.utf16(end));
        let written = &self.problems.text()[param.default.span.range()];
        let formula = written.parse::<i64>().is_err().then(|| written.to_owned());
        let is_truth = matches!(param.default.kind, ExpressionKind::Truth(_));
        let slider = slider.or(is_truth.then_some((0, 1)));
        let parameter = Parameter::new(&param.name.text, default, value, slider, span_utf16);
        Ok(Parameter { formula: formula.filter(|_| !is_truth), ..parameter })
    }

    pub(super) fn program(&mut self) {
        let tree = self.tree;
        self.enter_site(Span::default());
        self.emit(Operation::End);
        for shared in &tree.shared {
            let outcome = self.shared(shared);
            self.report(outcome);
        }
        for (index, syntax::Queue { name, indices }) in (0..).zip(&tree.queues) {
            let outcome = self.declare(name, Global::Queue(index));
            self.report(outcome);
            self.code.queues.push(Queue { name: name.clone(), indices: indices.clone() });
        }
        for (index, procedure) in tree.procedures.iter().enumerate() {
            let outcome = self.declare(&procedure.name, Global::Procedure(index));
            self.report(outcome);
        }
        for process in &tree.processes {
            let outcome = self.process(process);
            self.report(outcome);
        }
        if tree.processes.is_empty() {
            let problem = Problem::error(Span::default(), "the program has no `process`");
            self.problems.report(problem.help("write `process worker { }`"));
        }
        let built_in = BUILT_IN.map(|(name, claim)| Check { name: name.into(), claim, span: None });
        self.code.checks.extend(built_in);
        for check in &tree.checks {
            let outcome = self.check(check);
            self.report(outcome);
        }
        for (index, syntax::Procedure { name, .. }) in tree.procedures.iter().enumerate() {
            if !self.called.contains(&index) && self.problems.failures() == 0 {
                let message =
                    format!("{} is never called, so it is not checked", quote(&name.text));
                self.problems.report(Problem::warning(name.span, message));
            }
        }
    }

    /// It is declared even if its values have an error, so that its uses have none.
    fn shared(&mut self, shared: &'t syntax::Shared) -> Result<(), Problem> {
        let syntax::Shared { name, indices, first, values } = shared;
        limits::CELLS.admit(self.code.variables.len() + 1, name.span)?;
        self.declare(name, Global::Variable(self.code.variables.len() as u32))?;
        let mut variable = Variable {
            name: name.clone(),
            indices: indices.clone(),
            first: first.clone(),
            values: Values::Truths,
        };
        let outcome = match values {
            Some(syntax::Values::Range(range)) => {
                variable.values = Values::Range(range.clone());
                Ok(())
            }
            Some(syntax::Values::Words(words)) => self.words(words, &mut variable),
            None if matches!(first.kind, ExpressionKind::Truth(_)) => Ok(()),
            None => {
                let message = format!("{} needs a range", quote(&name.text));
                let help = "add `in 0..3` or `in {free, held}`; only a variable that starts as \
                    `false` or `true` needs none";
                Err(Problem::error(name.span.to(first.span), message).help(help))
            }
        };
        self.code.variables.push(variable);
        outcome
    }

    /// Several variables may have the same word.
    fn words(&mut self, words: &'t [Name], variable: &mut Variable) -> Result<(), Problem> {
        let mut values = Vec::new();
        for word in words {
            limits::WORDS.admit(values.len() + 1, word.span)?;
            let value = match self.globals.get(word.text.as_str()) {
                Some(&(Global::Word(value), _)) => value,
                _ => {
                    let value = FIRST_WORD + self.code.words.len() as i64;
                    self.declare(word, Global::Word(value))?;
                    self.code.words.push(word.text.clone());
                    value
                }
            };
            if !values.contains(&value) {
                values.push(value);
            }
        }
        variable.values = Values::Words(values);
        let first = variable.first.as_name().map_or("", |name| &name.text);
        if words.iter().any(|word| word.text == first) {
            return Ok(());
        }
        let message = format!("{} must start as one of its words", quote(&variable.name.text));
        let meant = similar(first, words.iter().map(|word| word.text.as_str()));
        Err(Problem::error(variable.first.span, message).suggest(meant))
    }

    fn process(&mut self, process: &'t syntax::Process) -> Result<(), Problem> {
        let syntax::Process { name, count, body } = process;
        limits::FIXED.admit(self.code.roles.len() + 1, name.span)?;
        let start = self.here();
        self.context = Context::default();
        self.enter_site(name.span);
        self.exits = Exits::default();
        // The first slot is that of `me`.
        self.slots = 1;
        self.may_have_left = false;
        self.is_optional =
            count.as_ref().is_some_and(|count| !matches!(count.kind, ExpressionKind::Number(_)));
        self.statement(body, &mut None);
        let returns = std::mem::take(&mut self.exits.returns);
        self.land(returns);
        self.emit(Operation::Jump(END));

        let outcome = if self.code.roles.iter().any(|role| role.name.text == name.text) {
            let message = format!("there is a process {} already", quote(&name.text));
            Err(Problem::error(name.span, message))
        } else if let Some(crowd) = self.code.crowd().filter(|_| count.is_none()) {
            let message =
                format!("{} is the crowd, and there is only one", quote(&crowd.name.text));
            let help = "give this a fixed number with `* 1`, or give the crowd roles with \
                `if maybe { } else { }`";
            Err(Problem::error(name.span, message).help(help))
        } else {
            Ok(())
        };
        let (name, count) = (name.clone(), count.clone());
        self.code.roles.push(Role { name, count, code: start..self.here(), me: self.me.take() });
        outcome
    }

    fn check(&mut self, check: &'t syntax::Check) -> Result<(), Problem> {
        let (name, span) = (check.name.text.clone(), Some(check.span));
        limits::CHECKS.admit(self.code.checks.len() + 1, check.name.span)?;
        if let Some(earlier) = self.code.checks.iter().find(|earlier| earlier.name == name) {
            let message = match earlier.span {
                Some(_) => format!("there is a check {} already", quote(&name)),
                None => format!("every program has the check {}", quote(&name)),
            };
            return Err(Problem::error(check.name.span, message).help("choose another name"));
        }
        self.purpose = Purpose::Check;
        match &check.claim {
            syntax::Claim::Objective(objective, condition) => {
                let claim = Claim::Objective(*objective, self.formula(condition)?);
                self.code.checks.push(Check { name, claim, span });
            }
            syntax::Claim::LeadsTo(first, then) => {
                let (first, then) = (self.label(first)?, self.label(then)?);
                let fair =
                    Check { name: format!("{name}.fair"), claim: Claim::Fair(first, then), span };
                self.code.checks.push(Check { name, claim: Claim::LeadsTo(first, then), span });
                self.code.checks.push(fair);
            }
        }
        Ok(())
    }

    fn label(&self, name: &Name) -> Result<Label, Problem> {
        self.find_label(&name.text).ok_or_else(|| {
            let labels = self.code.labels.iter().map(|label| label.text.as_str());
            let example = quote(&format!("{}: skip", name.text));
            Problem::error(name.span, format!("no statement has the label {}", quote(&name.text)))
                .help(format!("put it before one: {example}"))
                .suggest(similar(&name.text, labels))
        })
    }

    fn formula(&mut self, condition: &'t Expression) -> Result<Formula, Problem> {
        match &condition.kind {
            ExpressionKind::Not(part) => Ok(Formula::Not(Box::new(self.formula(part)?))),
            ExpressionKind::Chain(first, rest) => {
                // Operators bind ever more loosely along a chain, so `and` and `or` come last.
                let is_logical = |operator| matches!(operator, Operator::And | Operator::Or);
                let (tight, loose) = rest.split_at(rest.partition_point(|it| !is_logical(it.0)));
                let mut formula =
                    if tight.is_empty() { self.formula(first) } else { self.atom(first, tight) }?;
                for (operator, operand) in loose {
                    let part = self.formula(operand)?;
                    match (operator, &mut formula) {
                        (Operator::And, Formula::And(parts))
                        | (Operator::Or, Formula::Or(parts)) => {
                            parts.push(part);
                        }
                        (Operator::And, _) => formula = Formula::And(vec![formula, part]),
                        _ => formula = Formula::Or(vec![formula, part]),
                    }
                }
                Ok(formula)
            }
            _ => self.atom(condition, &[]),
        }
    }

    fn atom(
        &mut self,
        first: &'t Expression,
        rest: &'t [(Operator, Expression)],
    ) -> Result<Formula, Problem> {
        let span = rest.last().map_or(first.span, |(_, last)| first.span.to(last.span));
        self.context = Context { is_atomic: true, ..Context::default() };
        self.enter_site(span);
        self.slots = 0;
        let start = self.emit(Operation::Begin);
        let value = self.chain(first, rest, None)?;
        let truth = self.number(value, span)?;
        self.emit(Operation::Await(truth));
        self.emit(Operation::Jump(END));
        Ok(Formula::Atom(start))
    }
}
