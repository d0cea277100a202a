//! Computes the expressions of declarations, which know only numbers, parameters and `N`.

use rustc_hash::FxHashMap;

use super::limits::LARGEST;
use super::syntax::{Expression, ExpressionKind, Name, Range};
use crate::text::language::evaluate::apply;
use crate::text::language::problem::{Problem, quote, similar};
use crate::text::language::source_map::Span;
use crate::text::language::syntax::Operator;

#[derive(Clone, Copy)]
pub(super) struct Constants<'c> {
    pub parameters: &'c FxHashMap<String, i64>,
    /// What `N` is, or else the problem with using it there.
    pub size: Result<i64, fn(Span) -> Problem>,
}

impl Constants<'_> {
    pub fn number(self, expression: &Expression) -> Result<i64, Problem> {
        let number = match &expression.kind {
            ExpressionKind::Number(number) => *number,
            ExpressionKind::Truth(truth) => i64::from(*truth),
            ExpressionKind::Name(name) => self.named(name)?,
            ExpressionKind::Not(operand) => i64::from(self.number(operand)? == 0),
            ExpressionKind::Minus(operand) => -self.number(operand)?,
            ExpressionKind::Chain(first, rest) => {
                let mut left = self.number(first)?;
                for (operator, operand) in rest {
                    left = match operator {
                        Operator::And if left == 0 => 0,
                        Operator::Or if left != 0 => 1,
                        _ => apply(*operator, left, self.number(operand)?, || expression.span)?,
                    };
                }
                left
            }
            ExpressionKind::Maybe | ExpressionKind::Any(_) => {
                let help = "let a process make the choice: `x = any(0..3)`";
                let message = "a declaration cannot make a choice";
                return Err(Problem::error(expression.span, message).help(help));
            }
            ExpressionKind::Element(..) | ExpressionKind::Call(..) => {
                let message = "a declaration can use only numbers, parameters and `N`";
                return Err(Problem::error(expression.span, message));
            }
        };
        within_limit(number, expression.span)
    }

    /// The first and the last.
    pub fn range(self, range: &Range) -> Result<(i64, i64), Problem> {
        Ok((self.number(&range.first)?, self.number(&range.last)?))
    }

    fn named(self, name: &Name) -> Result<i64, Problem> {
        if name.text == "N" {
            return self.size.map_err(|problem| problem(name.span));
        }
        self.parameters.get(&name.text).copied().ok_or_else(|| {
            let mut known: Vec<&str> = self.parameters.keys().map(String::as_str).collect();
            known.sort_unstable();
            known.push("N");
            Problem::error(name.span, format!("{} is not a parameter", quote(&name.text)))
                .help("declare one with `param k = 3`, or give words with `in {free, held}`")
                .suggest(similar(&name.text, known))
        })
    }
}

pub(super) fn within_limit(number: i64, span: Span) -> Result<i64, Problem> {
    if number.unsigned_abs() < LARGEST as u64 { Ok(number) } else { Err(too_large(span)) }
}

pub(super) fn too_large(span: Span) -> Problem {
    Problem::limit(span, "a number here goes past the limit of 2^53")
}
