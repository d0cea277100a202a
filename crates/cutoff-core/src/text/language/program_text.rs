//! Tells a program from a protocol, without reading either.

use super::reading::Reading;
use super::scanner::{Scanner, Token};

/// Whether `text` is a program: it declares a `process`, or is on its way to one and has no rule.
///
/// ```
/// assert!(cutoff_core::is_program("process worker { skip }"));
/// assert!(!cutoff_core::is_program("start process; process -> done : W(1)"));
/// ```
pub fn is_program(text: &str) -> bool {
    let mut scanner = Scanner::new(text, Reading::Tidy);
    let (mut opens_statement, mut has_declaration, mut has_rule) = (true, false, false);
    while scanner.token != Token::End {
        if opens_statement && scanner.token == Token::Word {
            // In a protocol, only a condition can have a word after the name of a location.
            let next = scanner.peek();
            let is_operator = next.at_keyword("and") || next.at_keyword("or");
            if next.at("{") || (next.token == Token::Word && !is_operator) {
                if scanner.at_keyword("process") {
                    return true;
                }
                has_declaration |=
                    ["shared", "queue", "procedure"].iter().any(|it| scanner.at_keyword(it));
            }
        }
        has_rule |= scanner.at("->");
        opens_statement = scanner.at_statement_end() || scanner.at("/");
        if scanner.token == Token::Hash { scanner.skip_blank() } else { _ = scanner.advance() }
    }
    has_declaration && !has_rule
}
