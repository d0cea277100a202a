//! The operators, on constants, on words and on numbers that depend on the size.

use super::Question;
use super::execution::{Execution, Interruption, Outcome};
use crate::program::code::{FIRST_WORD, Operand};
use crate::program::constant::{too_large, within_limit};
use crate::program::number::{Counted, Number, Test};
use crate::text::language::evaluate::apply;
use crate::text::language::problem::{Problem, quote};
use crate::text::language::syntax::Operator;

impl Execution<'_> {
    pub fn compute(
        &mut self,
        left: &Number,
        operator: Operator,
        right: &Number,
    ) -> Outcome<Number> {
        let is_equality = matches!(operator, Operator::Equal | Operator::Unequal);
        let has_word = left.constant >= FIRST_WORD || right.constant >= FIRST_WORD;
        if has_word && is_equality {
            return Ok(i64::from((left == right) == (operator == Operator::Equal)).into());
        }
        self.no_word(left)?;
        self.no_word(right)?;
        let span = self.machine.code.site(self.at).span;
        if let Some((left, right)) = left.as_constant().zip(right.as_constant()) {
            let fault = match operator {
                Operator::Divide | Operator::Remainder if right == 0 => "this divides by zero",
                Operator::Power if right < 0 => "this has a negative exponent",
                _ => {
                    let result =
                        apply(operator, left, right, || span).map_err(|_| too_large(span))?;
                    return Ok(within_limit(result, span)?.into());
                }
            };
            return Err(Interruption::OutOfRange(fault.to_owned()));
        }
        let sum = |first: &Number, factor, second: &Number| {
            let sum = first.plus(factor, second).ok_or_else(|| too_large(span))?;
            let mut parts = sum.terms.iter().map(|term| term.1).chain([sum.constant]);
            parts.try_for_each(|part| within_limit(part, span).map(drop))?;
            Ok::<_, Problem>(sum)
        };
        let truth = match operator {
            Operator::Add => return Ok(sum(left, 1, right)?),
            Operator::Subtract => return Ok(sum(left, -1, right)?),
            Operator::Multiply => {
                let (factor, other) =
                    if left.terms.is_empty() { (left, right) } else { (right, left) };
                return Ok(sum(&Number::default(), self.constant(factor)?, other)?);
            }
            Operator::Equal => self.holds(Test::IsZero(sum(left, -1, right)?))?,
            Operator::Unequal => !self.holds(Test::IsZero(sum(left, -1, right)?))?,
            Operator::Less => self.holds(Test::IsNegative(sum(left, -1, right)?))?,
            Operator::AtLeast => !self.holds(Test::IsNegative(sum(left, -1, right)?))?,
            Operator::Greater => self.holds(Test::IsNegative(sum(right, -1, left)?))?,
            Operator::AtMost => !self.holds(Test::IsNegative(sum(right, -1, left)?))?,
            _ => {
                return Err(self
                    .needs_value(if left.terms.is_empty() { right } else { left })
                    .into());
            }
        };
        Ok(i64::from(truth).into())
    }

    pub fn truth(&mut self, operand: Operand) -> Outcome<bool> {
        let value = self.get(operand);
        self.no_word(&value)?;
        Ok(!self.holds(Test::IsZero(value))?)
    }

    fn holds(&mut self, test: Test) -> Outcome<bool> {
        let number = test.number();
        if let Some(constant) = number.as_constant() {
            return Ok(if matches!(test, Test::IsZero(_)) { constant == 0 } else { constant < 0 });
        }
        // A guard could ask this, but `for i in 1..N` would then make locations without end.
        let is_check = self.machine.code.roles.iter().all(|role| !role.code.contains(&self.at));
        if !is_check && number.tally().is_none() {
            return Err(self.needs_value(number).into());
        }
        if let Some(&(_, truth)) = self.tested.iter().find(|(tested, _)| *tested == test) {
            return Ok(truth);
        }
        let truth = self.ask(Question::Test(test.clone(), self.at))? != 0;
        self.tested.push((test, truth));
        Ok(truth)
    }

    /// An operand that has to be one number, as an index is.
    pub fn integer(&self, operand: Operand) -> Outcome<i64> {
        let value = self.get(operand);
        self.no_word(&value)?;
        Ok(self.constant(&value)?)
    }

    pub fn constant(&self, number: &Number) -> Result<i64, Problem> {
        number.as_constant().ok_or_else(|| self.needs_value(number))
    }

    fn needs_value(&self, number: &Number) -> Problem {
        self.obstacle(match (number.tally(), number.terms.last()) {
            (Some(tally), _) => {
                let name = self.machine.quoted(tally);
                format!("this needs the value of {name}, and does not only compare it")
            }
            (_, Some((Counted::Label(_), _))) => {
                "this does more than add and compare counts".into()
            }
            _ => "this depends on `N`".to_owned(),
        })
    }

    /// Only a local can bring a word to where a number is due. Lowering refuses the rest.
    fn no_word(&self, value: &Number) -> Outcome<()> {
        match self.machine.code.word(value.constant) {
            None => Ok(()),
            Some(word) => Err(Interruption::OutOfRange(format!(
                "the word {} is used as a number",
                quote(word)
            ))),
        }
    }
}
