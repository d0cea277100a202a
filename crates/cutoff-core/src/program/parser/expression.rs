//! Reads expressions. The operators, and how tightly each binds, are those of protocols.

use super::Parser;
use crate::program::limits::LARGEST;
use crate::program::syntax::{Expression, ExpressionKind, Range};
use crate::text::language::parser::expression::{Level, operator_at};
use crate::text::language::problem::{Problem, quote};
use crate::text::language::scanner::Token;
use crate::text::language::source_map::Span;
use crate::text::language::syntax::Operator;

impl Parser<'_, '_, '_> {
    pub(super) fn expression(&mut self) -> Result<Expression, Problem> {
        self.binary(Level::Or)
    }

    pub(super) fn range(&mut self) -> Result<Range, Problem> {
        let first = self.expression()?;
        self.expect("..")?;
        Ok(Range { first, last: self.expression()? })
    }

    /// Precedence climbing. Each right side has taken all that binds tighter than its operator,
    /// so what is left here applies from left to right.
    fn binary(&mut self, loosest: Level) -> Result<Expression, Problem> {
        let start = self.scanner.span;
        let first = self.factor()?;
        let mut rest = Vec::new();
        let mut previous = Level::Factor;
        while let Some((level, operator)) = self.operator().filter(|(level, _)| *level >= loosest) {
            self.no_increment()?;
            if self.scanner.at("=") {
                let problem =
                    Problem::warning(self.scanner.span, "this `=` compares, and assigns nothing");
                self.problems.report(problem.suggest(Some("==")));
            }
            let sign = self.scanner.advance();
            if level == Level::Comparison && previous == level {
                let problem = Problem::error(sign, "comparisons cannot be chained");
                return Err(problem.help("write `a < b and b < c`"));
            }
            previous = level;
            self.scanner.skip_blank();
            rest.push((operator, self.binary(level.tighter())?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        Ok(self.since(start, ExpressionKind::Chain(Box::new(first), rest)))
    }

    fn operator(&mut self) -> Option<(Level, Operator)> {
        if self.brackets > 0 {
            self.scanner.skip_blank();
        }
        operator_at(&self.scanner)
    }

    /// `--x` would otherwise read as `-(-x)`.
    fn no_increment(&self) -> Result<(), Problem> {
        if !self.at_pair("+", "+") && !self.at_pair("-", "-") {
            return Ok(());
        }
        let span = self.scanner.span.to(self.scanner.peek().span);
        let help = "make it a statement of its own, or write `fetch_add(x, 1)` for one step";
        Err(Problem::error(span, "`++` and `--` cannot stand inside an expression").help(help))
    }

    /// `not` binds more loosely than a comparison, as in Python, and `!` more tightly, as in C.
    fn factor(&mut self) -> Result<Expression, Problem> {
        let start = self.scanner.span;
        self.no_increment()?;
        let kind = if self.scanner.eat_keyword("not") {
            let operand = self.nested(start, |parser| parser.binary(Level::Comparison))?;
            ExpressionKind::Not(Box::new(operand))
        } else if self.scanner.spelling() == "!" {
            self.scanner.advance();
            ExpressionKind::Not(Box::new(self.nested(start, Self::factor)?))
        } else if self.scanner.eat("-") {
            ExpressionKind::Minus(Box::new(self.nested(start, Self::factor)?))
        } else {
            return self.power();
        };
        Ok(self.since(start, kind))
    }

    fn power(&mut self) -> Result<Expression, Problem> {
        let start = self.scanner.span;
        let base = self.operand()?;
        if !self.scanner.at("^") {
            return Ok(base);
        }
        let sign = self.scanner.advance();
        let exponent = self.nested(sign, Self::factor)?;
        if matches!(exponent.kind, ExpressionKind::Number(1)) {
            let problem = Problem::warning(sign, "`^` is a power, so `^ 1` changes nothing");
            self.problems.report(problem.help("to exchange 0 and 1, write `1 - x`"));
        }
        Ok(self
            .since(start, ExpressionKind::Chain(Box::new(base), vec![(Operator::Power, exponent)])))
    }

    fn operand(&mut self) -> Result<Expression, Problem> {
        let start = self.scanner.span;
        if self.scanner.at("(") {
            let inner = self.bracketed(")", Self::expression)?;
            return Ok(self.since(start, inner.kind));
        }
        if self.scanner.token != Token::Word {
            let problem = self.scanner.expected("a value");
            return Err(match self.habit() {
                Some(help) => problem.help(help),
                None => problem,
            });
        }
        let word = self.scanner.word();
        let kind = match &*word {
            "true" | "True" | "TRUE" => ExpressionKind::Truth(true),
            "false" | "False" | "FALSE" => ExpressionKind::Truth(false),
            "maybe" => ExpressionKind::Maybe,
            "any" if self.scanner.peek().at("(") => {
                self.scanner.advance();
                let help = |problem: Problem| problem.help("write `any(0..3)`");
                let range = self.bracketed(")", Self::range).map_err(help)?;
                return Ok(self.since(start, ExpressionKind::Any(Box::new(range))));
            }
            _ if word.starts_with(|first: char| first.is_ascii_digit()) => {
                let number = word.parse().ok().filter(|number| *number < LARGEST);
                let message = format!("{} is not a whole number below 2^53", quote(&word));
                ExpressionKind::Number(number.ok_or_else(|| Problem::error(start, message))?)
            }
            _ => return self.named(),
        };
        Ok(Expression { kind, span: self.scanner.advance() })
    }

    /// `x`, `x[i]` or `f(a, b)`.
    pub(super) fn named(&mut self) -> Result<Expression, Problem> {
        let name = self.name("a name")?;
        let start = name.span;
        let kind = if self.scanner.at("[") {
            let index = self.bracketed("]", Self::expression)?;
            self.no_second_index()?;
            ExpressionKind::Element(name, Box::new(index))
        } else if self.scanner.at("(") {
            let open = self.scanner.advance();
            let arguments = self.in_brackets(open, |parser| parser.list(")", Self::expression))?;
            ExpressionKind::Call(name, arguments)
        } else {
            ExpressionKind::Name(name)
        };
        Ok(self.since(start, kind))
    }

    pub(super) fn no_second_index(&self) -> Result<(), Problem> {
        if !self.scanner.at("[") {
            return Ok(());
        }
        let problem = Problem::error(self.scanner.span, "an array has only one index");
        Err(problem.help("for rows of 3, write `a[3 * i + j]`"))
    }

    /// Reads from the opening bracket that stands here to the sign `close`.
    fn bracketed<T>(
        &mut self,
        close: &'static str,
        inner: fn(&mut Self) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let open = self.scanner.advance();
        self.scanner.skip_blank();
        let inside = self.in_brackets(open, inner)?;
        self.expect(close)?;
        Ok(inside)
    }

    fn in_brackets<T>(
        &mut self,
        open: Span,
        inner: impl FnOnce(&mut Self) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        self.brackets += 1;
        let result = self.nested(open, inner);
        self.brackets -= 1;
        result
    }

    fn since(&self, start: Span, kind: ExpressionKind) -> Expression {
        Expression { kind, span: self.scanner.since(start) }
    }
}
