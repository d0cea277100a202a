//! Reads statements by recursive descent. After an error it skips to the next statement.
//!
//! No word is reserved: a statement is an arrow if `->` or `[` follows its first word.

mod arrow;
mod condition;
pub(crate) mod expression;
mod lines;
mod register;
mod watch;

use rustc_hash::FxHashMap;

use super::limits;
use super::problem::{Problem, Problems, quote, similar};
use super::scanner::{Scanner, Token};
use super::source_map::Span;
use super::syntax::{Param, Range, Statement, StatementKind, Symbol, Tree, Word};
use crate::model::protocol::Objective;

/// The words that open a statement.
pub const KEYWORDS: [&str; 12] = [
    "start",
    "register",
    "target",
    "objective",
    "data",
    "param",
    "place",
    "watch",
    "for",
    "if",
    "else",
    "leader",
];
const OBJECTIVES: [Objective; 5] =
    [Objective::Reach, Objective::All, Objective::Repeat, Objective::Avoid, Objective::Stay];
const START_HELP: &str = "all processes start in one place; for one that starts elsewhere, write \
    `leader b`, and for a choice, a first step: `choose -> a : R(*)` and `choose -> b : R(*)`";

pub(crate) fn parse(problems: &mut Problems) -> Tree {
    let mut parser = Parser {
        scanner: Scanner::new(problems.text(), problems.reading()),
        problems,
        symbols: FxHashMap::default(),
        words: Vec::new(),
        parameters: Vec::new(),
        depth: 0,
        in_condition: false,
        variables: Vec::new(),
        registers: Vec::new(),
        names_registers: false,
        spare_closings: None,
    };
    let statements = parser.statements();
    let Parser { words, parameters, variables, registers, names_registers, .. } = parser;
    Tree { words, parameters, statements, variables, registers, names_registers }
}

struct Parser<'t, 'p> {
    scanner: Scanner<'t>,
    problems: &'p mut Problems<'t>,
    symbols: FxHashMap<String, Symbol>,
    words: Vec<Word>,
    parameters: Vec<Param>,
    /// How many blocks and brackets are open.
    depth: usize,
    /// Whether `not` is an operator here. Among values it is not.
    in_condition: bool,
    variables: Vec<(Symbol, Span)>,
    registers: Vec<Symbol>,
    names_registers: bool,
    /// Counted at the first error that needs it.
    spare_closings: Option<isize>,
}

impl Parser<'_, '_> {
    /// Reads up to the end of the block or the text.
    fn statements(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        while !self.problems.is_stopped() {
            self.scanner.skip_blank();
            let first = self.scanner.span;
            if self.lacks_closing() {
                break;
            }
            match self.scanner.token {
                Token::End => break,
                Token::Sign("}") if self.depth > 0 => break,
                Token::Sign("}") => {
                    self.problems.report(Problem::error(first, "this `}` closes no block"));
                    self.scanner.advance();
                }
                Token::Sign(";") => _ = self.scanner.advance(),
                _ => match self.statement() {
                    Ok(None) => {}
                    Ok(Some(kind)) => {
                        statements.push(Statement { kind, span: self.scanner.since(first) });
                    }
                    Err(problem) => {
                        self.problems.report(problem);
                        self.recover(first);
                    }
                },
            }
        }
        statements
    }

    /// Skips the rest of the statement that began at `first`, but looks for errors in its blocks.
    fn recover(&mut self, first: Span) {
        let mut value_is_due = false;
        while !self.problems.is_stopped() {
            match self.scanner.token {
                Token::Hash if value_is_due => _ = self.scanner.advance(),
                _ if self.scanner.at_statement_end() => break,
                Token::Sign("{") => {
                    if let Err(problem) = self.block() {
                        self.problems.report(problem);
                    }
                }
                _ => {
                    value_is_due = self.scanner.at("(") || self.scanner.at(",");
                    self.scanner.advance();
                }
            }
        }
        self.problems.skip(&self.problems.text()[self.scanner.since(first).range()]);
    }

    /// A `param` goes to the list of parameters, and gives no statement.
    fn statement(&mut self) -> Result<Option<StatementKind>, Problem> {
        if self.scanner.token != Token::Word {
            let help = "a rule reads `a -> b : R(0)`, and a comment starts with `//`";
            return Err(self.scanner.expected("a statement").help(help));
        }
        let kind = match self.keyword() {
            None => Some(self.arrow()?),
            Some("for") => return self.for_loop().map(Some),
            Some("if") => return self.branches().map(Some),
            Some("else") => {
                return Err(Problem::error(self.scanner.span, "this `else` follows no `if`"));
            }
            Some("param") => {
                self.parameter()?;
                None
            }
            Some(keyword) => Some(self.declaration(keyword)?),
        };
        if !self.scanner.at_statement_end() {
            let problem = self.scanner.expected("the end of the statement");
            return Err(match kind {
                Some(StatementKind::Start(_)) => problem.help(START_HELP),
                Some(StatementKind::Register(_)) => problem.help(register::ONE_VALUE_HELP),
                Some(StatementKind::Registers(_)) => problem.help(register::NAMED_HELP),
                Some(StatementKind::Target(..)) => self.after_condition(problem),
                Some(StatementKind::Leader(_) | StatementKind::Data(_)) => {
                    problem.help("put commas between the names")
                }
                _ => problem.help("put each statement on its own line, or `;` between them"),
            });
        }
        Ok(kind)
    }

    /// The keyword that stands here, unless the word is a location that an arrow leaves.
    fn keyword(&self) -> Option<&'static str> {
        let keyword = KEYWORDS.into_iter().find(|keyword| self.scanner.at_keyword(keyword))?;
        (!matches!(self.scanner.peek().token, Token::Sign("->" | "["))).then_some(keyword)
    }

    fn declaration(&mut self, keyword: &str) -> Result<StatementKind, Problem> {
        self.scanner.advance();
        let _ = self.scanner.eat(":") || self.scanner.eat("=");
        Ok(match keyword {
            "start" => StatementKind::Start(self.location()?),
            "register" => self.registers()?,
            "leader" => StatementKind::Leader(self.locations()?),
            "target" => {
                self.go_on();
                let first = self.scanner.span;
                StatementKind::Target(self.condition()?, self.scanner.since(first))
            }
            "data" => StatementKind::Data(self.list(Self::values)?),
            "objective" => self.objective()?,
            "watch" => self.watch()?,
            _ => self.place()?,
        })
    }

    fn objective(&mut self) -> Result<StatementKind, Problem> {
        match OBJECTIVES.into_iter().find(|it| self.scanner.at_keyword(it.keyword())) {
            Some(objective) => Ok(StatementKind::Objective(objective, self.scanner.advance())),
            None => {
                let word = &self.scanner.word();
                let synonym = match word.to_ascii_lowercase().as_str() {
                    "never" | "safe" | "safety" => Some("avoid"),
                    "stable" | "stabilise" | "stabilize" | "settle" => Some("stay"),
                    _ => None,
                };
                let meant = similar(word, OBJECTIVES.map(Objective::keyword)).or(synonym);
                let due = "`reach`, `all`, `repeat`, `avoid` or `stay`";
                Err(self.scanner.expected(due).suggest(meant))
            }
        }
    }

    fn place(&mut self) -> Result<StatementKind, Problem> {
        let help = |problem: Problem| problem.help("write `place q at 100, 0`");
        let name = self.location()?;
        self.expect_keyword("at").map_err(help)?;
        let x = self.expression()?;
        self.expect(",").map_err(help)?;
        let point = Box::new([x, self.expression()?]);
        let creates = !self.scanner.eat_keyword("if");
        if !creates {
            self.expect_keyword("present")
                .map_err(|problem| problem.help("write `place q at 100, 0 if present`"))?;
        }
        Ok(StatementKind::Place { name, point, creates })
    }

    fn parameter(&mut self) -> Result<(), Problem> {
        let keyword = self.scanner.advance();
        if self.depth > 0 {
            return Err(Problem::error(keyword, "a parameter cannot be declared inside a block"));
        }
        self.scanner.eat(":");
        let name_span = self.scanner.span;
        let name = self.variable()?;
        if !self.scanner.eat(":") {
            self.expect("=").map_err(|problem| problem.help("write `param n = 4`"))?;
        }
        let default = self.expression()?;
        let slider = if self.scanner.eat_keyword("in") { Some(self.full_range()?) } else { None };
        self.parameters.push(Param { name, name_span, default, slider });
        Ok(())
    }

    fn for_loop(&mut self) -> Result<StatementKind, Problem> {
        self.scanner.advance();
        let variable = self.variable()?;
        self.expect_keyword("in").map_err(|problem| problem.help("write `for i in 1..n { }`"))?;
        let range = self.full_range()?;
        let body = self.block().inspect_err(|_| {
            // Its body may yet be read, without the variable.
            self.problems.skip(&format!("param {}", self.words[variable.0 as usize].text));
        })?;
        Ok(StatementKind::For { variable, range, body })
    }

    fn branches(&mut self) -> Result<StatementKind, Problem> {
        let mut branches = Vec::new();
        while self.scanner.eat_keyword("if") {
            self.in_condition = true;
            let condition = self.expression();
            self.in_condition = false;
            branches.push((Some(condition?), self.block()?));

            let after_block = self.scanner.clone();
            self.scanner.skip_blank();
            if self.keyword() != Some("else") {
                self.scanner = after_block;
                return Ok(StatementKind::If(branches));
            }
            self.scanner.advance();
        }
        branches.push((None, self.block()?));
        Ok(StatementKind::If(branches))
    }

    fn block(&mut self) -> Result<Vec<Statement>, Problem> {
        let mut ahead = self.scanner.clone();
        ahead.skip_blank();
        let open = if ahead.at("{") {
            self.scanner = ahead;
            self.scanner.advance()
        } else {
            let (problem, is_closed) = self.missing_brace();
            if !is_closed {
                return Err(problem);
            }
            // Read as a block, its statements have their variables, and give no errors of their own.
            self.problems.report(problem);
            let _ = self.scanner.eat(":") || self.scanner.eat("(");
            self.scanner.span
        };
        let statements = self.nested(open, |parser| Ok(parser.statements()))?;
        if self.scanner.at_keyword("else") {
            let problem = self.missing_closing();
            self.problems.report(problem);
        } else if !self.scanner.eat("}") {
            return Err(Problem::error(open, "this `{` is never closed"));
        }
        Ok(statements)
    }

    fn full_range(&mut self) -> Result<Range, Problem> {
        let first = self.expression()?;
        self.expect("..")?;
        Ok(Range { first, last: Some(Box::new(self.expression()?)) })
    }

    fn variable(&mut self) -> Result<Symbol, Problem> {
        let word = self.scanner.word();
        if self.scanner.token != Token::Word || word.starts_with(|c: char| c.is_ascii_digit()) {
            return Err(self.scanner.expected("a name such as `n`"));
        }
        let (span, symbol) = (self.scanner.span, self.symbol());
        self.variables.push((symbol, span));
        Ok(symbol)
    }

    /// Moves past the token, and gives its symbol.
    fn symbol(&mut self) -> Symbol {
        let word = self.scanner.word();
        let only_at = Some(self.scanner.advance().start);
        if let Some(&symbol) = self.symbols.get(&*word) {
            self.words[symbol.0 as usize].only_at = None;
            return symbol;
        }
        *self.symbols.entry(word.into_owned()).or_insert_with_key(|text| {
            self.words.push(Word {
                text: text.clone(),
                number: text.parse().ok(),
                only_at,
                is_written: false,
            });
            Symbol(self.words.len() as u32 - 1)
        })
    }

    /// One or more items, with commas between them.
    fn list<T>(&mut self, item: fn(&mut Self) -> Result<T, Problem>) -> Result<Vec<T>, Problem> {
        let mut items = vec![item(self)?];
        while self.scanner.eat(",") {
            // A `#` here may be a value.
            if self.scanner.token == Token::LineEnd {
                self.go_on();
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads something one level deeper, after the sign at `open`.
    fn nested<T>(
        &mut self,
        open: Span,
        inner: impl FnOnce(&mut Self) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        limits::NESTING.admit(self.depth + 1, open)?;
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    fn expect(&mut self, sign: &'static str) -> Result<(), Problem> {
        if self.scanner.eat(sign) { Ok(()) } else { Err(self.scanner.expected(&quote(sign))) }
    }

    fn expect_keyword(&mut self, word: &str) -> Result<(), Problem> {
        if self.scanner.eat_keyword(word) {
            Ok(())
        } else {
            Err(self.scanner.expected(&quote(word)))
        }
    }
}
