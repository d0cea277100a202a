//! Reads the statements of processes and procedures.

use super::Parser;
use crate::program::syntax::{Arm, Expression, ExpressionKind, Statement, StatementKind};
use crate::text::language::problem::{Problem, quote, similar};
use crate::text::language::scanner::Token;
use crate::text::language::source_map::Span;
use crate::text::language::syntax::Operator;

#[rustfmt::skip]
const KEYWORDS: [&str; 16] = [
    "local", "if", "elif", "else", "while", "do", "loop", "for", "atomic", "await", "assert", "skip",
    "break", "continue", "return", "idle",
];

const COMPOUND: [(&str, Operator); 5] = [
    ("+", Operator::Add),
    ("-", Operator::Subtract),
    ("*", Operator::Multiply),
    ("/", Operator::Divide),
    ("%", Operator::Remainder),
];

const BRACES_HELP: &str = "a block stands in braces, whatever its indentation: `while x { skip }`";

impl Parser<'_, '_, '_> {
    /// `{ … }`, perhaps on the next line.
    pub(super) fn block(&mut self) -> Result<Statement, Problem> {
        if !self.reach_brace() {
            let help = self.habit().unwrap_or(BRACES_HELP);
            return Err(self.scanner.expected("`{`").help(help));
        }
        let open = self.scanner.advance();
        let statements = self.nested(open, |parser| Ok(parser.sequence(Self::statement)))?;
        if !self.scanner.eat("}") {
            return Err(Problem::error(open, "this `{` is never closed"));
        }
        Ok(Statement { kind: StatementKind::Block(statements), span: open })
    }

    /// Moves over line ends to a `{`, if that comes next.
    fn reach_brace(&mut self) -> bool {
        let mut ahead = self.scanner.clone();
        ahead.skip_blank();
        let is_next = ahead.at("{");
        if is_next {
            self.scanner = ahead;
        }
        is_next
    }

    /// A block, or one statement on the same line. On the next line, indentation could make several
    /// statements look like the body.
    fn body(&mut self) -> Result<Statement, Problem> {
        if self.scanner.token == Token::Word { self.inner_statement() } else { self.block() }
    }

    fn inner_statement(&mut self) -> Result<Statement, Problem> {
        self.nested(self.scanner.span, Self::statement)
    }

    fn statement(&mut self) -> Result<Statement, Problem> {
        let start = self.scanner.span;
        if self.scanner.at("{") {
            return self.block();
        }
        let keyword = self.keyword();
        if self.at_label() && !matches!(keyword, Some("else" | "atomic")) {
            let label = self.name("a label")?;
            self.scanner.advance();
            self.scanner.skip_blank();
            let statement =
                if self.scanner.at_statement_end() { None } else { Some(self.inner_statement()?) };
            let is_empty =
                |it: &Statement| matches!(&it.kind, StatementKind::Block(all) if all.is_empty());
            let Some(statement) = statement.filter(|it| !is_empty(it)) else {
                let message = "this label has no statement, so nobody would ever be in it";
                let help = format!("write {}", quote(&format!("{}: skip", label.text)));
                return Err(Problem::error(label.span, message).help(help));
            };
            let kind = StatementKind::Label(label, Box::new(statement));
            return Ok(Statement { kind, span: start });
        }
        if keyword.is_some() {
            self.scanner.advance();
        }
        let kind = match keyword {
            Some("if") => return self.branches(start),
            Some("while") => return self.while_loop(start),
            Some("for") => return self.for_loop(start),
            Some("do") => StatementKind::Do(Box::new(self.do_loop()?)),
            Some("loop") => StatementKind::Loop(Box::new(self.block()?)),
            Some("atomic") => {
                let body = Box::new(self.body()?);
                // A short block is shown whole, and a longer one by its first line.
                let whole = self.scanner.since(start);
                let is_one_line = !self.problems.text()[whole.range()].contains(['\n', '\r']);
                let span = if is_one_line { whole } else { start };
                return Ok(Statement { kind: StatementKind::Atomic(body), span });
            }
            Some("idle") => StatementKind::Idle(Box::new(self.inner_statement()?)),
            Some("else" | "elif") => {
                return Err(Problem::error(start, "this `else` follows no `if`"));
            }
            _ => return self.simple_statement(keyword, start),
        };
        Ok(Statement { kind, span: start })
    }

    /// The keyword that stands here, unless it names a variable that is being assigned.
    fn keyword(&self) -> Option<&'static str> {
        let keyword = KEYWORDS.into_iter().find(|keyword| self.scanner.at_keyword(keyword))?;
        let next = self.scanner.peek();
        let is_variable = match next.token {
            Token::Sign("=" | "[" | "+") => true,
            Token::Sign("-") => {
                let third = next.peek();
                third.at("=") || (third.at("-") && third.peek().at_statement_end())
            }
            _ => false,
        };
        (!is_variable).then_some(keyword)
    }

    fn at_label(&self) -> bool {
        let next = self.scanner.peek();
        self.scanner.token == Token::Word && next.at(":") && !next.peek().at("=")
    }

    /// One that has no body. Its keyword has been passed.
    fn simple_statement(
        &mut self,
        keyword: Option<&str>,
        start: Span,
    ) -> Result<Statement, Problem> {
        let kind = match keyword {
            Some("local") => {
                let help = |problem: Problem| problem.help("write `local t = 0`");
                let name = self.name("a name such as `t`").map_err(help)?;
                if !self.eat_pair(":", "=") {
                    self.expect("=").map_err(help)?;
                }
                let first = self.expression()?;
                if self.scanner.at_keyword("in") {
                    let problem = Problem::error(self.scanner.span, "a local has no range");
                    return Err(help(problem));
                }
                StatementKind::Local(name, first)
            }
            Some("await") => StatementKind::Await(self.expression()?),
            Some("assert") => StatementKind::Assert(self.expression()?),
            Some("skip") => StatementKind::Skip,
            Some("break") => StatementKind::Break,
            Some("continue") => StatementKind::Continue,
            Some("return") if !self.scanner.at_statement_end() => {
                let help = "pass it a local, and assign that: `procedure f(result) { result = 1 }`";
                return Err(Problem::error(start, "a procedure has no result").help(help));
            }
            Some("return") => StatementKind::Return,
            _ => self.assignment_or_call()?,
        };
        let span = self.scanner.since(start);
        if !self.scanner.at_keyword("else") {
            self.end_of_statement()?;
        }
        Ok(Statement { kind, span })
    }

    fn assignment_or_call(&mut self) -> Result<StatementKind, Problem> {
        let start = self.scanner.span;
        let one = Expression { kind: ExpressionKind::Number(1), span: start };
        if let Some(operator) = self.increment() {
            return Ok(StatementKind::Assign(self.named()?, Some(operator), one));
        }
        if self.scanner.token != Token::Word {
            return Err(self.scanner.expected("a statement"));
        }
        if self.scanner.at_keyword("pass") && self.scanner.peek().at_statement_end() {
            self.scanner.advance();
            return Ok(StatementKind::Skip);
        }
        if self.scanner.at_keyword("synchronized") {
            let help = "take and release a lock, with `await cas(held, false, true)` and \
                `held = false`, or make it one step with `atomic { }`";
            return Err(Problem::error(start, "there is no `synchronized`").help(help));
        }
        let is_declaration = self.at_declaration().is_some();
        let target = self.named()?;
        if let ExpressionKind::Call(name, arguments) = target.kind {
            return Ok(StatementKind::Call(name, arguments));
        }
        if let Some(operator) = self.increment() {
            return Ok(StatementKind::Assign(target, Some(operator), one));
        }
        let compound = COMPOUND.into_iter().find(|(sign, _)| self.eat_pair(sign, "="));
        if compound.is_some() || self.scanner.eat("=") || self.eat_pair(":", "=") {
            let value = self.expression()?;
            return Ok(StatementKind::Assign(target, compound.map(|(_, it)| it), value));
        }
        Err(self.no_statement(&target, is_declaration))
    }

    fn increment(&mut self) -> Option<Operator> {
        COMPOUND[..2].iter().find(|(sign, _)| self.eat_pair(sign, sign)).map(|&(_, it)| it)
    }

    /// The error for a name that no `=` follows.
    fn no_statement(&self, target: &Expression, is_declaration: bool) -> Problem {
        let word = target.as_name().map_or("", |name| &name.text);
        let misplaced = Problem::error(target.span, format!("{} opens no statement", quote(word)));
        match word {
            _ if is_declaration => misplaced.help(
                "declarations stand outside all processes and procedures; is a `}` missing above?",
            ),
            "int" | "bool" | "boolean" | "byte" | "var" | "let" | "auto" | "const" => {
                misplaced.suggest(Some("local"))
            }
            "goto" => misplaced.help("write `loop { }`, with `continue` and `break`"),
            "switch" | "match" => misplaced.help("write `if x == 0 { } else if x == 1 { }`"),
            "wait" | "when" | "until" => misplaced.suggest(Some("await")),
            _ => match similar(word, KEYWORDS).filter(|_| !self.scanner.at("==")) {
                Some(keyword) => misplaced.suggest(Some(keyword)),
                None => self.scanner.expected("`=`").help(self.habit().unwrap_or(
                    "write `x = 1` to assign, `await x == 1` to wait, or `f()` to call",
                )),
            },
        }
    }

    fn branches(&mut self, start: Span) -> Result<Statement, Problem> {
        let mut arms = Vec::new();
        let mut keyword = start;
        let otherwise = loop {
            let test = self.expression()?;
            arms.push(Arm { head: self.scanner.since(keyword), test, body: self.body()? });

            let after_body = self.scanner.clone();
            self.scanner.eat(";");
            self.scanner.skip_blank();
            keyword = self.scanner.span;
            match self.keyword() {
                Some("elif") => _ = self.scanner.advance(),
                Some("else") => {
                    self.scanner.advance();
                    keyword = self.scanner.span;
                    if !self.scanner.eat_keyword("if") {
                        break Some(Box::new(self.body()?));
                    }
                }
                _ => {
                    self.scanner = after_body;
                    break None;
                }
            }
        };
        Ok(Statement { span: arms[0].head, kind: StatementKind::If(arms, otherwise) })
    }

    fn while_loop(&mut self, start: Span) -> Result<Statement, Problem> {
        let test = self.expression()?;
        let span = self.scanner.since(start);
        // `while (held);` spins, as in C.
        let body = match self.scanner.at(";") {
            true => Statement { kind: StatementKind::Block(Vec::new()), span },
            false => self.body()?,
        };
        Ok(Statement { kind: StatementKind::While(test, Box::new(body)), span })
    }

    fn do_loop(&mut self) -> Result<Arm, Problem> {
        let body = self.block()?;
        self.scanner.skip_blank();
        let keyword = self.scanner.span;
        if !self.scanner.eat_keyword("while") {
            return Err(self.scanner.expected("`while`").help("write `do { } while x`"));
        }
        let test = self.expression()?;
        let head = self.scanner.since(keyword);
        self.end_of_statement()?;
        Ok(Arm { head, test, body })
    }

    fn for_loop(&mut self, start: Span) -> Result<Statement, Problem> {
        let help = |problem: Problem| {
            problem.help("write `for i in 0..n-1 { }`, where both ends count, or `loop { }`")
        };
        let variable = self.name("a name such as `i`").map_err(help)?;
        if !self.scanner.eat_keyword("in") {
            return Err(help(self.scanner.expected("`in`")));
        }
        let range = self.range().map_err(help)?;
        let span = self.scanner.since(start);
        Ok(Statement { kind: StatementKind::For(variable, range, Box::new(self.body()?)), span })
    }
}
