//! Reads a program by recursive descent. After an error it skips to the next statement.
//!
//! It also reads what people type from the habits of C, Java and Python, wherever that can mean
//! only one thing. A keyword is a name where `=` or `[` follows it.

mod declaration;
mod expression;
mod statement;

use super::syntax::{Name, Tree};
use crate::text::language::limits;
use crate::text::language::problem::{Problem, Problems, quote};
use crate::text::language::scanner::{Scanner, Token};
use crate::text::language::source_map::Span;

/// The words that have a meaning of their own in a program.
#[rustfmt::skip]
pub const PROGRAM_KEYWORDS: [&str; 43] = [
    "param", "shared", "queue", "process", "procedure", "check", "in",
    "local", "if", "else", "while", "do", "loop", "for", "break", "continue", "return", "skip",
    "await", "assert", "atomic", "idle", "sleep", "wake", "wake_all",
    "maybe", "any", "cas", "swap", "fetch_add", "N", "me", "true", "false", "and", "or", "not",
    "avoid", "reach", "repeat", "stay", "leads", "to",
];

pub(super) fn parse(problems: &mut Problems) -> Tree {
    let text = without_comments(problems);
    let mut parser = Parser {
        scanner: Scanner::new(&text, problems.reading()),
        problems,
        tree: Tree::default(),
        depth: 0,
        brackets: 0,
    };
    parser.sequence(Parser::declaration);
    parser.tree
}

/// The text with spaces in place of the comments that `#` and `/*` open. Every offset is kept.
fn without_comments(problems: &mut Problems) -> String {
    let text = problems.text();
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(start) = rest.find(['/', '#']) {
        plain += &rest[..start];
        rest = &rest[start..];
        let length = if let Some(inside) = rest.strip_prefix("/*") {
            inside.find("*/").map(|end| end + "/**/".len()).unwrap_or_else(|| {
                let open = Span::new(plain.len(), plain.len() + 2);
                problems.report(Problem::error(open, "this comment is never closed"));
                rest.len()
            })
        } else if rest.starts_with('#') || rest.starts_with("//") {
            rest.find(['\n', '\r']).unwrap_or(rest.len())
        } else {
            plain.push('/');
            rest = &rest[1..];
            continue;
        };
        plain.extend(rest[..length].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        rest = &rest[length..];
    }
    plain + rest
}

struct Parser<'s, 't, 'p> {
    scanner: Scanner<'s>,
    problems: &'p mut Problems<'t>,
    tree: Tree,
    /// How many blocks, brackets and prefixes are open.
    depth: usize,
    /// How many brackets are open. Inside one, an expression goes on over the end of a line.
    brackets: usize,
}

impl Parser<'_, '_, '_> {
    /// Reads items up to the end of the block or the text.
    fn sequence<T>(&mut self, item: fn(&mut Self) -> Result<T, Problem>) -> Vec<T> {
        let mut items = Vec::new();
        while !self.problems.is_stopped() {
            self.scanner.skip_blank();
            match self.scanner.token {
                Token::End => break,
                Token::Sign("}") if self.depth > 0 => break,
                Token::Sign("}") => {
                    let span = self.scanner.advance();
                    self.problems.report(Problem::error(span, "this `}` closes no block"));
                }
                Token::Sign(";") => _ = self.scanner.advance(),
                _ => match item(self) {
                    Ok(item) => items.push(item),
                    Err(problem) => {
                        self.problems.report(problem);
                        self.recover();
                    }
                },
            }
        }
        items
    }

    /// Skips the rest of the line, with the blocks that open on it.
    fn recover(&mut self) {
        let mut open = 0;
        loop {
            match self.scanner.token {
                Token::End => return,
                Token::LineEnd if open == 0 => {
                    let mut ahead = self.scanner.clone();
                    ahead.skip_blank();
                    if !ahead.at_keyword("else") {
                        return;
                    }
                }
                Token::Sign("}") if open == 0 && self.depth > 0 => return,
                Token::Sign("}") => open = usize::saturating_sub(open, 1),
                Token::Sign("{") => open += 1,
                _ => {}
            }
            self.scanner.advance();
        }
    }

    fn end_of_statement(&self) -> Result<(), Problem> {
        if self.scanner.at_statement_end() {
            return Ok(());
        }
        let help =
            self.habit().unwrap_or("put each statement on its own line, or `;` between them");
        Err(self.scanner.expected("the end of the statement").help(help))
    }

    /// What to write in place of a sign from another language that stands here.
    fn habit(&self) -> Option<&'static str> {
        Some(match self.scanner.spelling() {
            "&" | "|" => "write `and` and `or`; there are no operations on bits, and no pointers",
            "?" => "write `if c { x = a } else { x = b }`",
            "." => "there are no fields or methods: write `cas(x, 0, 1)` or `wake(q)`",
            "\"" | "'" => "there are no strings: declare words with `shared x = a in {a, b}`",
            _ => return None,
        })
    }

    /// A name that is being declared or used. `what` says what is due, for the error.
    fn name(&mut self, what: &str) -> Result<Name, Problem> {
        let is_digit = |first: char| first.is_ascii_digit();
        if self.scanner.token != Token::Word || self.scanner.word().starts_with(is_digit) {
            return Err(self.scanner.expected(what));
        }
        let text = self.scanner.name();
        Ok(Name { text, span: self.scanner.advance() })
    }

    /// Items with commas between them, up to and with the sign `close`.
    fn list<T>(
        &mut self,
        close: &'static str,
        item: impl Fn(&mut Self) -> Result<T, Problem>,
    ) -> Result<Vec<T>, Problem> {
        let mut items = Vec::new();
        loop {
            self.scanner.skip_blank();
            if self.scanner.eat(close) {
                return Ok(items);
            }
            items.push(item(self)?);
            self.scanner.skip_blank();
            if !self.scanner.eat(",") && !self.scanner.at(close) {
                return Err(self.scanner.expected(&format!("`,` or {}", quote(close))));
            }
        }
    }

    /// Reads something one level deeper, after the token at `open`.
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
        if self.scanner.eat(sign) {
            return Ok(());
        }
        let problem = self.scanner.expected(&quote(sign));
        Err(match self.habit() {
            Some(help) => problem.help(help),
            None => problem,
        })
    }

    /// Whether the two signs stand here with nothing between them, as in `+=`.
    fn at_pair(&self, first: &'static str, second: &'static str) -> bool {
        if !self.scanner.at(first) {
            return false;
        }
        let next = self.scanner.peek();
        next.at(second) && next.span.start == self.scanner.span.end
    }

    fn eat_pair(&mut self, first: &'static str, second: &'static str) -> bool {
        self.at_pair(first, second) && self.scanner.eat(first) && self.scanner.eat(second)
    }
}
