//! What is said about texts that are wrong, or doubtful.

use super::{HEAD, PAIR, only_error};
use crate::text::language::{DiagnosticKind, decode, parse};

/// What each diagnostic underlines, and what it says.
fn findings(text: &str) -> Vec<(&str, String)> {
    let diagnostics = parse(text, &[]).diagnostics.into_iter();
    diagnostics.map(|it| (&text[it.span.0 as usize..it.span.1 as usize], it.message)).collect()
}

#[test]
fn each_mistake_in_a_statement_gets_one_error_at_its_place() {
    #[rustfmt::skip]
    let table = [
        ("a -> b : R(1", 13, "expected `)`, but the line ends"),
        ("a -> b : R()", 12, "expected a value, but found `)`"),
        ("a -> b : R(1 # c)", 13, "expected `)`"),
        ("a -> b R(1)", 8, "expected `:`"),
        ("a -> : R(1)", 6, "expected a location"),
        ("a => b : R(1)", 3, "expected `->` after `a`"),
        ("data - > b : R(1)", 8, "expected a number"),
        ("a -> b : wirte(1)", 10, "did you mean `write`?"),
        ("a -> b : W(1) R(0)", 15, "at most one read, and then at most one write"),
        ("a -> b : W(1, 2)", 13, "a write takes one value"),
        ("a -> b : W(*)", 12, "expected a value"),
        ("a -> b : W(1..2)", 12, "expected one value, but found a range"),
        ("a -> b[1..2] : W(1)", 8, "expected one location, but found a range"),
        ("a -> b : R(0) b -> a : R(0)", 15, "expected the end of the statement"),
        ("a -> b : R(0, not 1)", 19, "expected `)`"),
        ("a -> b\u{202e} : R(0)", 7, "the invisible character U+202E"),
        ("a -> b : R(x + 1)", 12, "`x` is not a parameter or a loop variable"),
        ("a -> b : R(f[1] + 1)", 12, "a name with an index is not a number"),
        ("param size = 1; a -> b[szie] : R(0)", 24, "did you mean `size`?"),
        ("a -> b[0-1] : R(0)", 8, "an index cannot be negative, and this is -1"),
        ("a -> b : R(f[-1..1])", 14, "an index cannot be negative"),
        ("a -> b[1/0] : R(0)", 8, "division by zero"),
        ("a -> b[1%0] : R(0)", 8, "division by zero"),
        ("a -> b[2^-1] : R(0)", 8, "an exponent cannot be negative"),
        ("a -> b[2^63] : R(0)", 8, "overflow"),
        ("a -> b[9223372036854775807 * 2] : R(0)", 8, "overflow"),
        ("a -> b[9223372036854775808] : R(0)", 8, "overflow"),
        ("a -> b[-9223372036854775808 / -1] : R(0)", 8, "overflow"),
        ("a -> b[--9223372036854775808] : R(0)", 8, "overflow"),
        ("if 1 < 2 < 3 { }", 10, "comparisons cannot be chained"),
        ("for i in 1..9 { a -> b[1/(i%2)] : R(0) }", 24, "division by zero"),
        ("for i in 1 { a -> b[i] : R(0) }", 12, "expected `..`"),
        ("for i in 1..2 { a -> b : R(0)", 15, "this `{` is never closed"),
        ("for i in 1..2 { objective all }", 17, "the loop gives `objective` more than once"),
        ("}", 1, "this `}` closes no block"),
        ("else { }", 1, "this `else` follows no `if`"),
        ("start b", 1, "`start` is given twice: here, and on line 1"),
        ("target b", 1, "list all targets at once"),
        ("objective repaet", 11, "did you mean `repeat`?"),
        ("param n = 1; param n = 2", 20, "the parameter `n` is declared twice"),
        ("param n =; a -> b[n] : R(0)", 10, "expected a number"),
        ("param n = 1/0; a -> b[n] : R(0)", 11, "division by zero"),
        ("if 1 { param n = 1 }", 8, "inside a block"),
        ("data 0, ready; a -> b : W(raedy)", 27, "did you mean `ready`?"),
        ("data 0, 2; a -> b : R(0..9)", 23, "the value `1` is not listed in `data`"),
        ("place a at 0, 10^7", 15, "a coordinate must be between"),
    ];
    for (statement, column, words) in table {
        let error = only_error(&format!("{HEAD}{statement}\n"));
        assert_eq!(
            (error.kind, error.line, error.column),
            (DiagnosticKind::Error, 2, column),
            "{error}"
        );
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_misspelt_name_is_one_error_with_the_name_that_was_meant() {
    for (right, wrong, meant) in [
        ("target done", "target dome", "done"),
        ("target done", "target Done", "done"),
        ("register", "regster", "register"),
        ("start", "init", "start"),
    ] {
        assert_eq!(only_error(&PAIR.replace(right, wrong)).suggestion.as_deref(), Some(meant));
    }
}

#[test]
fn an_empty_text_lacks_all_three_declarations() {
    let lacks = |word| ("", format!("the protocol has no `{word}` statement"));
    assert_eq!(findings(""), ["start", "register", "target"].map(lacks));
}

#[test]
fn a_target_is_not_blamed_for_an_error_in_its_rule() {
    assert_eq!(only_error(&PAIR.replace("R(1)", "R(1")).line, 8);
    assert_eq!(only_error("start a; register 0; target b2\na -> b[2/0] : R(0)").line, 2);
}

#[test]
fn reading_goes_on_after_an_error() {
    let text = "start a\nregister 0\ntarget gaol\na -> b : R(\nfor i in { x -> }\n\
        b -> goal : R(0); b[1/0] -> a : W(0)";
    let places: Vec<_> =
        parse(text, &[]).diagnostics.iter().map(|it| (it.line, it.column)).collect();
    assert_eq!(places, [(3, 8), (4, 12), (5, 10), (5, 17), (6, 21)]);
    assert_eq!(parse(&"?\n".repeat(1000), &[]).diagnostics.len(), 100);
}

#[test]
fn places_count_lines_characters_bytes_and_code_units() {
    for line_end in ["\n", "\r\n", "\r"] {
        let before = format!("start é; register 0; target é{line_end}🙂 -> 完 : ");
        let error = only_error(&format!("{before}🙂(0){line_end}"));
        let (bytes, units) = (before.len() as u32, before.encode_utf16().count() as u32);
        assert_eq!((error.line, error.column), (2, 10));
        assert_eq!((error.span, error.span_utf16), ((bytes, bytes + 4), (units, units + 2)));
        assert_eq!((error.source_line.as_str(), error.underline), ("🙂 -> 完 : 🙂(0)", (14, 18)));
    }
    assert_eq!(parse("// 🙂\nparam n = 1 + 2 in 1..9", &[]).parameters[0].span_utf16, (16, 21));
}

#[test]
fn a_long_line_is_clipped_and_controls_are_not_passed_on() {
    let long = "x".repeat(10_000);
    let error = only_error(&format!("{HEAD}{long} \u{1b}[2J {long}"));
    assert_eq!(error.column, 10_002);
    assert!(error.source_line.starts_with('…') && error.source_line.ends_with('…'));
    let shown = format!("{error} {}", error.source_line);
    assert!(shown.len() < 400 && !shown.contains('\u{1b}'), "{shown}");
}

#[test]
fn setting_an_unknown_parameter_is_an_error() {
    let parsed = parse(&format!("param n = 1\n{HEAD}"), &[("m".to_owned(), 2)]);
    assert!(parsed.protocol.is_none());
    let message = "line 1, column 7: there is no parameter `m` to set (this protocol has `n`)";
    assert_eq!(parsed.diagnostics[0].to_string(), message);
    assert_eq!(parsed.parameters.len(), 1);
}

#[test]
fn what_is_not_text_is_refused() {
    let message = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
    assert!(message(&(0..=255).collect::<Vec<u8>>()).contains("not a text file"));
    assert!(
        message(b"\xff\xfea\0\n\0b").starts_with("line 2, column 1: the file's encoding breaks")
    );
    assert!(message(b"\xff\xfea\0\x00\xd8a\0").contains("encoding breaks"));
}

#[test]
fn what_cannot_be_reached_or_held_gets_a_warning() {
    assert_eq!(findings(PAIR), []);
    let text = "start a; register 0; target t; data 0..9
        a -> b : R(1..3); a -> a : W(2), R(*), R(not 4); b -> t : R(5); t -> c : W(5)";
    assert!(parse(text, &[]).protocol.is_some());
    let expected = [
        ("t", "no process can reach the target `t`"),
        ("1..3", "`1` is read, but the register never holds it"),
        ("4", "`4` is read, but the register never holds it"),
        ("5", "`5` is read, but the register never holds it"),
        ("c", "no process can reach the location `c`"),
    ];
    assert_eq!(findings(text), expected.map(|(place, message)| (place, message.to_owned())));
}
