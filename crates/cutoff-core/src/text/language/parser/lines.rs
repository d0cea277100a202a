//! Lets a statement go on in the next line, and makes up for a brace that is missing.
//!
//! A statement goes on only into a line that could be no statement of its own. So no line is ever
//! taken from a text that has a meaning without this, and an open bracket is still one error.

use super::{KEYWORDS, Parser};
use crate::text::language::problem::Problem;
use crate::text::language::scanner::{Scanner, Token};
use crate::text::language::source_map::Span;

impl<'t> Parser<'t, '_> {
    /// At the end of a line, where more is due: moves to the next line, if that can be the rest.
    pub(super) fn go_on(&mut self) {
        self.go_on_if(|_| true);
    }

    /// The same where nothing is due, for a next line that starts with what `is_wanted`.
    pub(super) fn go_on_if(&mut self, is_wanted: impl Fn(&Scanner) -> bool) {
        if let Some(next) = onward(&self.scanner).filter(is_wanted) {
            self.scanner = next;
        }
    }

    /// The error for a block without its `{`, and whether the text has a `}` to spare for it.
    pub(super) fn missing_brace(&mut self) -> (Problem, bool) {
        let problem = self.scanner.expected("`{`").help("a block stands between `{` and `}`");
        let is_closed = *self.spare_closings() > 0;
        *self.spare_closings() -= isize::from(is_closed);
        let is_at_line_end = matches!(self.scanner.token, Token::LineEnd | Token::Hash);
        (if is_closed && is_at_line_end { problem.fix(" {") } else { problem }, is_closed)
    }

    /// Whether the `else` that stands here lacks the `}` before it.
    pub(super) fn lacks_closing(&mut self) -> bool {
        self.depth > 0 && self.keyword() == Some("else") && *self.spare_closings() < 0
    }

    pub(super) fn missing_closing(&mut self) -> Problem {
        *self.spare_closings() += 1;
        let here = Span { end: self.scanner.span.start, ..self.scanner.span };
        Problem::error(here, "expected `}` before `else`").fix("} ")
    }

    /// How many more `}` than `{` the text has, without those that an error has been given for.
    fn spare_closings(&mut self) -> &mut isize {
        self.spare_closings.get_or_insert_with(|| {
            let mut scanner = Scanner::new(self.problems.text(), self.problems.reading());
            let (mut spare, mut value_is_due) = (0, false);
            while scanner.token != Token::End {
                if scanner.token == Token::Hash && !value_is_due {
                    scanner.skip_blank();
                    continue;
                }
                spare += isize::from(scanner.at("}")) - isize::from(scanner.at("{"));
                value_is_due = ["(", ",", ":"].into_iter().any(|sign| scanner.at(sign));
                scanner.advance();
            }
            spare
        })
    }
}

/// If `scanner` is at the end of a line: the start of the next one, unless that is a statement.
pub(super) fn onward<'t>(scanner: &Scanner<'t>) -> Option<Scanner<'t>> {
    if !matches!(scanner.token, Token::LineEnd | Token::Hash) {
        return None;
    }
    let mut next = scanner.clone();
    next.skip_blank();
    let is_keyword = KEYWORDS.iter().any(|keyword| next.at_keyword(keyword));
    let second = next.peek();
    let has_argument =
        matches!(second.token, Token::Sign(":" | "=" | "(" | "-" | "{") | Token::Hash)
            || (second.token == Token::Word
                && !second.at_keyword("and")
                && !second.at_keyword("or"));
    if next.at_statement_end() || next.at("{") || (is_keyword && has_argument) {
        return None;
    }
    let mut ahead = next.clone();
    while !ahead.at_statement_end() && !ahead.at("->") {
        ahead.advance();
    }
    (!ahead.at("->")).then_some(next)
}
