//! Reads integer expressions, and the names that hold them in brackets.

use super::Parser;
use crate::model::condition::Comparison;
use crate::text::language::alternatives::{is_logical, with_number};
use crate::text::language::problem::Problem;
use crate::text::language::scanner::{Scanner, Token};
use crate::text::language::syntax::{Expression, Name, Operator, Range, Unary};

/// How tightly an operator binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Factor,
}

impl Level {
    pub fn tighter(self) -> Self {
        match self {
            Self::Or => Self::And,
            Self::And => Self::Comparison,
            Self::Comparison => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product | Self::Factor => Self::Factor,
        }
    }
}

impl Parser<'_, '_> {
    pub(super) fn expression(&mut self) -> Result<Expression, Problem> {
        self.binary(Level::Or)
    }

    /// An expression that has no comparison, `and` or `or` outside brackets.
    pub(super) fn sum(&mut self) -> Result<Expression, Problem> {
        self.binary(Level::Sum)
    }

    pub(super) fn range(&mut self) -> Result<Range, Problem> {
        let first = self.expression()?;
        let last = if self.scanner.eat("..") { Some(Box::new(self.expression()?)) } else { None };
        Ok(Range { first, last })
    }

    /// A word with its indices. `what` says what is due, for the error.
    pub(super) fn name(&mut self, what: &str) -> Result<Name, Problem> {
        if self.scanner.token != Token::Word {
            return Err(self.scanner.expected(what));
        }
        let first = self.scanner.span;
        let word = self.symbol();
        let mut indices = Vec::new();
        while self.scanner.at("[") {
            let open = self.scanner.advance();
            indices.push(self.nested(open, Self::range)?);
            self.expect("]")?;
        }
        let primes = self.scanner.primes();
        Ok(Name { word, indices: indices.into(), primes, span: self.scanner.since(first) })
    }

    /// Moves past a `not` that a value follows. Any other is a name.
    pub(super) fn eat_not(&mut self) -> bool {
        let starts_value =
            |token| matches!(token, Token::Word | Token::Hash | Token::Sign("(" | "-"));
        self.scanner.at_keyword("not")
            && starts_value(self.scanner.peek().token)
            && self.scanner.eat_keyword("not")
    }

    /// Precedence climbing. Each right side has taken all that binds tighter than its operator,
    /// so what is left here applies from left to right.
    fn binary(&mut self, loosest: Level) -> Result<Expression, Problem> {
        let first = self.factor()?;
        let mut rest = Vec::new();
        let mut previous = Level::Factor;
        while let Some((level, operator)) = self.operator().filter(|(level, _)| *level >= loosest) {
            let sign = self.scanner.advance();
            if level == Level::Comparison && previous == level {
                let problem = Problem::error(sign, "comparisons cannot be chained");
                return Err(problem.help("write `a < b and b < c`"));
            }
            previous = level;
            rest.push((operator, self.binary(level.tighter())?));
        }
        let Some((_, last)) = rest.last() else { return Ok(first) };
        let joins_number = (is_logical(rest[0].0) && self.is_number(&first))
            || rest.iter().any(|(operator, right)| is_logical(*operator) && self.is_number(right));
        if joins_number {
            self.problems.doubt(with_number(first.span().to(last.span()), self.problems.text()));
        }
        Ok(Expression::Chain(Box::new(first), rest.into()))
    }

    fn is_number(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Name(name) => self.words[name.word.0 as usize].number.is_some(),
            _ => matches!(expression, Expression::Negative(..)),
        }
    }

    /// The comparison that stands here.
    pub(super) fn comparison(&self) -> Option<Comparison> {
        Some(match self.operator()?.1 {
            Operator::Less => Comparison::Less,
            Operator::AtMost => Comparison::AtMost,
            Operator::Equal => Comparison::Equal,
            Operator::Unequal => Comparison::Unequal,
            Operator::AtLeast => Comparison::AtLeast,
            Operator::Greater => Comparison::Greater,
            _ => return None,
        })
    }

    fn operator(&self) -> Option<(Level, Operator)> {
        operator_at(&self.scanner)
    }

    /// A power, with its signs: `-2^2` is `-(2^2)`, and `2^3^2` is `2^(3^2)`.
    fn factor(&mut self) -> Result<Expression, Problem> {
        self.go_on();
        let first = self.scanner.span;
        let (unary, operand) = if self.in_condition && self.eat_not() {
            (Unary::Not, self.nested(first, |parser| parser.binary(Level::Comparison))?)
        } else if self.scanner.eat("-") {
            if let Some(number) = self.negative_literal() {
                return Ok(Expression::Negative(number, self.scanner.since(first)));
            }
            (Unary::Minus, self.nested(first, Self::factor)?)
        } else {
            return self.power();
        };
        Ok(Expression::Unary(unary, Box::new(operand), self.scanner.since(first)))
    }

    fn negative_literal(&mut self) -> Option<i64> {
        let number = 0_i64.checked_sub_unsigned(self.scanner.word().parse().ok()?)?;
        if self.scanner.peek().at("^") {
            return None;
        }
        self.scanner.advance();
        Some(number)
    }

    fn power(&mut self) -> Result<Expression, Problem> {
        let first = self.scanner.span;
        let base = if self.scanner.eat("(") {
            let inner = self.nested(first, Self::expression)?;
            self.go_on_if(|next| next.at(")"));
            self.expect(")")?;
            Expression::Unary(Unary::Brackets, Box::new(inner), self.scanner.since(first))
        } else {
            Expression::Name(self.name("a number")?)
        };
        if !self.scanner.at("^") {
            return Ok(base);
        }
        let sign = self.scanner.advance();
        let exponent = self.nested(sign, Self::factor)?;
        Ok(Expression::Chain(Box::new(base), Box::new([(Operator::Power, exponent)])))
    }
}

/// The binary operator that stands here, and how tightly it binds.
pub(crate) fn operator_at(scanner: &Scanner) -> Option<(Level, Operator)> {
    let sign = match scanner.token {
        Token::Sign(sign) => sign,
        _ if scanner.at_keyword("or") => "||",
        _ if scanner.at_keyword("and") => "&&",
        _ => return None,
    };
    Some(match sign {
        "||" => (Level::Or, Operator::Or),
        "&&" => (Level::And, Operator::And),
        "==" | "=" => (Level::Comparison, Operator::Equal),
        "!=" => (Level::Comparison, Operator::Unequal),
        "<" => (Level::Comparison, Operator::Less),
        "<=" => (Level::Comparison, Operator::AtMost),
        ">" => (Level::Comparison, Operator::Greater),
        ">=" => (Level::Comparison, Operator::AtLeast),
        "+" => (Level::Sum, Operator::Add),
        "-" => (Level::Sum, Operator::Subtract),
        "*" => (Level::Product, Operator::Multiply),
        "/" => (Level::Product, Operator::Divide),
        "%" => (Level::Product, Operator::Remainder),
        _ => return None,
    })
}
