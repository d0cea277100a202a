//! Reads arrows: locations, labels and lists of values.

use super::{KEYWORDS, OBJECTIVES, Parser};
use crate::text::language::alternatives::{as_list, offer};
use crate::text::language::problem::{Problem, quote, similar};
use crate::text::language::scanner::Token;
use crate::text::language::source_map::Span;
use crate::text::language::syntax::{Expression, Label, Name, Range, Read, StatementKind, Write};

const RULE_HELP: &str = "a rule reads `a -> b : R(0)` or `a -> b : W(1)`";

impl Parser<'_, '_> {
    pub(super) fn arrow(&mut self) -> Result<StatementKind, Problem> {
        let first_word = self.scanner.word();
        let from = self.location()?;
        if !self.scanner.eat("->") {
            return Err(self.no_arrow(&first_word, from.span));
        }
        let to = self.location()?;
        self.expect(":").map_err(|problem| problem.help(RULE_HELP))?;
        Ok(StatementKind::Arrow { from, to, labels: self.list(Self::label)? })
    }

    /// The statement is neither an arrow nor anything else. Guesses which of them it was to be.
    fn no_arrow(&mut self, word: &str, span: Span) -> Problem {
        let synonym = match word.to_ascii_lowercase().as_str() {
            "init" | "initial" => Some("start"),
            "goal" | "final" | "accept" => Some("target"),
            "parameter" | "const" | "let" => Some("param"),
            "values" => Some("data"),
            "var" | "shared" => Some("register"),
            _ => None,
        };
        let like_arrow = matches!(self.scanner.token, Token::Sign("-" | ">") | Token::Stray)
            || (self.scanner.at("=") && self.scanner.peek().at(">"));
        let objective =
            OBJECTIVES.iter().map(|it| it.keyword()).find(|it| word.eq_ignore_ascii_case(it));
        if let Some(objective) = objective.filter(|_| !like_arrow) {
            self.problems.skip("target");
            let help = format!("write `objective {objective}`, and a `target` statement");
            return Problem::error(span, format!("{} is not a statement", quote(word))).help(help);
        }
        match similar(word, KEYWORDS).or(synonym) {
            Some(keyword) if !like_arrow => {
                self.problems.skip(keyword);
                Problem::error(span, format!("{} is not a keyword", quote(word)))
                    .suggest(Some(keyword))
            }
            _ => self.scanner.expected(&format!("`->` after {}", quote(word))).help(RULE_HELP),
        }
    }

    fn label(&mut self) -> Result<Label, Problem> {
        let first = self.scanner.span;
        let (mut reads, mut writes) = (Vec::new(), Vec::new());
        if self.at_read() {
            reads = vec![self.read()?];
        }
        while self.at_read() && self.is_call() {
            reads.push(self.read()?);
        }
        if self.at_write() {
            writes = vec![self.write()?];
        }
        while self.at_write() && self.is_call() {
            writes.push(self.write()?);
        }
        if reads.is_empty() && writes.is_empty() && !self.scanner.at_keyword("when") {
            let meant = similar(&self.scanner.word(), ["read", "write"]);
            return Err(self.scanner.expected("`R(…)` or `W(…)`").help(RULE_HELP).suggest(meant));
        }
        let guard = self.guard()?;
        let label = Label { reads, writes, guard, span: self.scanner.since(first) };
        let late_read = (self.at_read() && self.is_call()).then_some(self.scanner.span);
        check_order(&label, late_read)?;
        Ok(label)
    }

    /// Whether a `(` follows the word that stands here.
    pub(super) fn is_call(&self) -> bool {
        self.scanner.peek().at("(")
    }

    pub(super) fn at_read(&self) -> bool {
        self.scanner.at_keyword("r") || self.scanner.at_keyword("read")
    }

    pub(super) fn at_write(&self) -> bool {
        self.scanner.at_keyword("w") || self.scanner.at_keyword("write")
    }

    pub(super) fn read(&mut self) -> Result<Read, Problem> {
        let first = self.scanner.advance();
        self.expect("(")?;
        let register = self.accessed()?;
        let (negated, values) = if self.scanner.eat("*") {
            (true, Vec::new())
        } else {
            (self.eat_not(), self.list(Self::values)?)
        };
        self.close_access("R(x: not 0)", "R(x: 0) R(y: 1)")?;
        for item in &values {
            if let Some(list) = as_list(item, self.problems.text()) {
                let written = quote(&self.problems.text()[item.span().range()]);
                let message = format!("{written} is computed, so this reads 1 or 0");
                self.problems.doubt(offer(Problem::warning(item.span(), message), &list));
            }
        }
        Ok(Read { register, negated, values, span: self.scanner.since(first) })
    }

    fn write(&mut self) -> Result<Write, Problem> {
        let first = self.scanner.advance();
        self.expect("(")?;
        let register = self.accessed()?;
        let value = self.single_value()?;
        if let Expression::Name(name) = &value {
            self.words[name.word.0 as usize].is_written = true;
        }
        if self.scanner.at(",") {
            let help = match register {
                Some(_) => "for two registers, write `W(x: 0) W(y: 1)`; for a choice, two rules",
                None => "for a choice, write two rules: `W(0), W(1)`",
            };
            return Err(Problem::error(self.scanner.span, "a write takes one value").help(help));
        }
        self.close_access("W(x: 1)", "W(x: 0) W(y: 1)")?;
        Ok(Write { register, value, span: self.scanner.since(first) })
    }

    /// Moves past the `)`. A `:` in its place gets the forms for `one` register and for `two`.
    fn close_access(&mut self, one: &str, two: &str) -> Result<(), Problem> {
        self.go_on_if(|next| next.at(")"));
        let help = match self.scanner.token {
            Token::Sign(":") => format!("a register's name comes first: `{one}`, `{two}`"),
            Token::Word => {
                format!("a colon follows a register's name, and a comma parts values: `{two}`")
            }
            _ => return self.expect(")"),
        };
        self.expect(")").map_err(|problem| problem.help(help))
    }

    /// A value, or a range of them.
    pub(super) fn values(&mut self) -> Result<Range, Problem> {
        if self.scanner.token == Token::LineEnd {
            self.go_on();
        }
        match self.scanner.token {
            Token::Hash => {
                let span = self.scanner.span;
                let name = Name { word: self.symbol(), indices: Box::default(), primes: 0, span };
                Ok(Range { first: Expression::Name(name), last: None })
            }
            Token::Word | Token::Sign("(" | "-") => self.range(),
            _ => Err(self.scanner.expected("a value")),
        }
    }

    pub(super) fn single_value(&mut self) -> Result<Expression, Problem> {
        only_value(self.values()?)
    }

    /// A list of locations, whose indices may be ranges.
    pub(super) fn locations(&mut self) -> Result<Vec<Name>, Problem> {
        self.list(|parser| {
            parser.go_on();
            parser.name("a location")
        })
    }

    pub(super) fn location(&mut self) -> Result<Name, Problem> {
        let name = self.name("a location")?;
        name.range_span().map_or(Ok(name), |span| Err(one_is_due(span, "location")))
    }
}

/// Refuses a range of values.
pub(super) fn only_value(values: Range) -> Result<Expression, Problem> {
    let range = match &values.first {
        _ if values.last.is_some() => Some(values.span()),
        Expression::Name(name) => name.range_span(),
        _ => None,
    };
    range.map_or(Ok(values.first), |span| Err(one_is_due(span, "value")))
}

/// Refuses a read after a write, and a second access to the unnamed register, which is mostly a
/// missing comma.
fn check_order(label: &Label, late_read: Option<Span>) -> Result<(), Problem> {
    let Label { reads, writes, .. } = label;
    let is_named = reads.iter().any(|read| read.register.is_some())
        || writes.iter().any(|write| write.register.is_some());
    if is_named {
        let Some(span) = late_read else { return Ok(()) };
        let help = "put the read first, or make it a step of its own from a new location";
        return Err(Problem::error(span, "a step does all its reads before its writes").help(help));
    }
    let second = reads.get(1).map(|read| read.span).or(writes.get(1).map(|write| write.span));
    let Some(span) = second.or(late_read) else { return Ok(()) };
    Err(Problem::error(span, "one rule has at most one read, and then at most one write")
        .help("put a comma between two rules on one arrow"))
}

pub(super) fn one_is_due(span: Span, what: &str) -> Problem {
    Problem::error(span, format!("expected one {what}, but found a range"))
        .help("for a rule with each of them, use a loop: `for i in 1..n { }`")
}
