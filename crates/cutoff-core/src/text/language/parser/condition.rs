//! Reads a target or a guard: lists of locations, comparisons and reads, joined by `not`, `and` and `or`.
//!
//! Those three words and `R` are locations wherever a bare list could have them, so `target not`
//! and `target and, or` list locations.

use super::Parser;
use super::lines::onward;
use crate::text::language::problem::Problem;
use crate::text::language::scanner::Token;
use crate::text::language::syntax::Condition;

type Parsed = Result<Condition, Problem>;

const GUARD_HELP: &str = "a guard stands in brackets, as in `W(1) when (a, b == 0)`";

impl Parser<'_, '_> {
    pub(super) fn condition(&mut self) -> Parsed {
        self.joined(("or", "||"), Condition::Or, |parser| {
            parser.joined(("and", "&&"), Condition::And, Self::negation)
        })
    }

    /// `when (a, b == 0)`, if that stands here.
    pub(super) fn guard(&mut self) -> Result<Option<Box<Condition>>, Problem> {
        let is_guard = self.scanner.eat_keyword("when");
        if is_guard && !self.scanner.at("(") {
            return Err(self.scanner.expected("`(`").help(GUARD_HELP));
        }
        if self.scanner.at_keyword("if") {
            return Err(self.scanner.expected("`when`").help(GUARD_HELP));
        }
        if !is_guard {
            return Ok(None);
        }
        let guard = self.operand()?;
        if ["when", "and", "or"].iter().any(|word| self.scanner.at_keyword(word)) {
            let problem = Problem::error(self.scanner.span, "a rule has one guard");
            return Err(problem.help("join conditions inside it: `when (a == 0 and b >= 2)`"));
        }
        if self.at_read() || self.at_write() {
            let problem = Problem::error(self.scanner.span, "a guard comes last in its rule");
            return Err(
                problem.help("write `R(0) W(1) when (a == 0)`, or a comma between two rules")
            );
        }
        Ok(Some(Box::new(guard)))
    }

    /// Adds to the `problem` that something is left after a condition what may have been meant.
    pub(super) fn after_condition(&self, problem: Problem) -> Problem {
        problem.help(match self.scanner.token {
            Token::Sign("+") => "to count several locations together, list them: `a, b >= 2`",
            Token::Sign(",") => "join conditions with `and` or `or`: `a >= 2 and b == 0`",
            _ if self.comparison().is_some() => {
                "compare a list with one number: `a >= 1 and a <= 3`"
            }
            _ => "put commas between the names, and `and` or `or` between conditions",
        })
    }

    fn joined(
        &mut self,
        (word, sign): (&str, &'static str),
        join: fn(Vec<Condition>) -> Condition,
        part: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        let mut parts = vec![part(self)?];
        loop {
            self.go_on_if(|next| next.at_keyword(word) || next.at(sign));
            if !self.scanner.eat_keyword(word) && !self.scanner.eat(sign) {
                break;
            }
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn negation(&mut self) -> Parsed {
        self.go_on();
        let is_followed = || {
            let next = self.scanner.peek();
            matches!(onward(&next).unwrap_or(next).token, Token::Word | Token::Sign("("))
        };
        if self.scanner.at_keyword("not") && is_followed() {
            let word = self.scanner.advance();
            return Ok(Condition::Not(Box::new(self.nested(word, Self::negation)?)));
        }
        if self.at_read() && self.is_call() {
            return self.read().map(Condition::Read);
        }
        match self.operand()? {
            Condition::Count(names, None) => {
                self.go_on_if(|next| {
                    matches!(next.token, Token::Sign("<" | "<=" | "==" | "=" | "!=" | ">=" | ">"))
                });
                let Some(comparison) = self.comparison() else {
                    return Ok(Condition::Count(names, None));
                };
                self.scanner.advance();
                Ok(Condition::Count(names, Some((comparison, self.sum()?))))
            }
            other => Ok(other),
        }
    }

    /// A list of locations, or a condition in brackets.
    fn operand(&mut self) -> Parsed {
        if self.at_write() && self.is_call() {
            let problem = Problem::error(self.scanner.span, "a target or a guard cannot write");
            return Err(problem.help("to ask what a register holds, write `R(…)`"));
        }
        if !self.scanner.at("(") {
            return Ok(Condition::Count(self.locations()?, None));
        }
        let open = self.scanner.advance();
        let inner = self.nested(open, Self::condition)?;
        self.go_on_if(|next| next.at(")"));
        match self.expect(")") {
            Err(problem) if !self.scanner.at_statement_end() => Err(self.after_condition(problem)),
            closed => closed.map(|()| inner),
        }
    }
}
