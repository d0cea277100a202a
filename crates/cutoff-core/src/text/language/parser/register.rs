//! Reads the names of registers: in the `register` statement, and in reads and writes.

use super::Parser;
use super::arrow::{one_is_due, only_value};
use crate::text::language::problem::{Problem, quote};
use crate::text::language::scanner::Token;
use crate::text::language::syntax::{Expression, Name, Range, StatementKind};

pub(super) const NAMED_HELP: &str = "write `register x = 0, y = 0`";
pub(super) const ONE_VALUE_HELP: &str =
    "the register holds one value; for several registers, write `register x = 0, y = 0`";

impl Parser<'_, '_> {
    /// Reads `0` or `x = 0, y = 0`, from after the keyword.
    pub(super) fn registers(&mut self) -> Result<StatementKind, Problem> {
        let start = self.scanner.clone();
        if !matches!(self.after_name(), Some(Token::Sign("=" | ":"))) {
            return self.single_value().map(StatementKind::Register);
        }
        let named = self.list(Self::first_value).map(StatementKind::Registers);
        if named.is_ok() && self.scanner.at_statement_end() {
            return named;
        }
        // In an expression `=` compares, as in `register n = 1 or n = 2`.
        let end = std::mem::replace(&mut self.scanner, start);
        match self.single_value() {
            Ok(value) if self.scanner.at_statement_end() => Ok(StatementKind::Register(value)),
            _ => {
                self.scanner = end;
                named
            }
        }
    }

    /// `x = 0`
    fn first_value(&mut self) -> Result<(Name, Expression), Problem> {
        let help = |problem: Problem| problem.help(NAMED_HELP);
        let name = self.register_name().map_err(help)?;
        if !self.scanner.eat(":") {
            self.expect("=").map_err(help)?;
        }
        self.registers.push(name.word);
        let value = match self.scanner.token {
            Token::Word | Token::Sign("(" | "-") => {
                let first = self.sum()?;
                let last = if self.scanner.eat("..") { Some(Box::new(self.sum()?)) } else { None };
                Range { first, last }
            }
            _ => self.values().map_err(help)?,
        };
        let help = "give the value that it holds at first; it can hold any other later";
        Ok((name, only_value(value).map_err(|problem| problem.help(help))?))
    }

    /// Moves past the `x:` that a read or a write may begin with.
    pub(super) fn accessed(&mut self) -> Result<Option<Name>, Problem> {
        if self.scanner.token == Token::LineEnd {
            self.go_on();
        }
        match self.after_name() {
            Some(Token::Sign(":")) => {}
            Some(Token::Word | Token::Hash | Token::Sign("(" | "*" | "," | ";"))
                if self.at_register() =>
            {
                return Err(self.missing_colon());
            }
            _ => return Ok(None),
        }
        self.names_registers = true;
        let name = self.register_name()?;
        self.expect(":")?;
        name.range_span().map_or(Ok(Some(name)), |span| Err(one_is_due(span, "register")))
    }

    /// Whether a register above has the word that stands here as its name, and no variable has.
    fn at_register(&self) -> bool {
        let symbol = self.symbols.get(&*self.scanner.word());
        symbol.is_some_and(|symbol| {
            self.registers.contains(symbol)
                && self.variables.iter().all(|(variable, _)| variable != symbol)
        })
    }

    fn missing_colon(&mut self) -> Problem {
        let name = match self.register_name() {
            Ok(name) => name.span,
            Err(problem) => return problem,
        };
        self.names_registers = true;
        let written = &self.problems.text()[name.range()];
        let is_other_sign = self.scanner.at(",") || self.scanner.at(";");
        let span = if is_other_sign { name.to(self.scanner.advance()) } else { name };
        let message = format!("expected `:` after the register {}", quote(written));
        let help = "a colon parts it from its value: `R(x: 0)`, `W(x: 1)`";
        Problem::error(span, message).help(help).fix(&format!("{written}:"))
    }

    fn register_name(&mut self) -> Result<Name, Problem> {
        if self.at_number() {
            return Err(self.scanner.expected("the name of a register"));
        }
        self.name("the name of a register")
    }

    fn at_number(&self) -> bool {
        self.scanner.word().parse::<i64>().is_ok()
    }

    /// The token after the name that stands here with its indices, unless it is a number.
    fn after_name(&self) -> Option<Token> {
        if self.scanner.token != Token::Word || self.at_number() {
            return None;
        }
        let (mut ahead, mut open) = (self.scanner.peek(), 0);
        while (open > 0 || ahead.at("[")) && !ahead.at_statement_end() {
            open += i32::from(ahead.at("[")) - i32::from(ahead.at("]"));
            ahead.advance();
        }
        ahead.primes();
        Some(ahead.token)
    }
}
