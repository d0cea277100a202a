//! Slips that leave a text with a meaning, and the fixes that are offered for slips of any kind.

use super::{HEAD, only_error, protocol};
use crate::text::gallery::example;
use crate::text::language::{Diagnostic, parse};

#[track_caller]
fn warnings(text: &str) -> Vec<Diagnostic> {
    let parsed = parse(text, &[]);
    assert!(parsed.protocol.is_some(), "{:?}", parsed.diagnostics);
    parsed.diagnostics
}

fn fixed(text: &str, diagnostic: &Diagnostic) -> Option<String> {
    let (before, after) =
        (&text[..diagnostic.span.0 as usize], &text[diagnostic.span.1 as usize..]);
    Some(format!("{before}{}{after}", diagnostic.suggestion.as_ref()?))
}

const LOCK: &str = "start idle; register lock = free, flag[0..1] = down
target inside >= 2 or R(lock: broken); objective avoid
idle -> inside : R(lock: free) W(lock: held) when (not R(lock: broken))
inside -> idle : W(lock: free)
inside -> idle : R(lock: not free) W(lock: broken)
watch inside <= 1 when R(lock: held)
for i in 0..1 {
  idle -> wait[i] : W(flag[i]: mark[i])
  wait[i] -> idle : R(flag[i]: mark[i]), R(flag[i]: down)
  wait[i] -> wait[i] : W(flag[i]: mark[i])
}
";

#[test]
fn a_misspelt_name_gets_a_warning_whose_fix_restores_the_text() {
    assert_eq!(warnings(LOCK), []);
    for (right, wrong) in [
        ("or R(lock: broken", "or R(lock: borken"),
        ("not R(lock: broken", "not R(lock: broke"),
        ("when R(lock: held", "when R(lock: hled"),
        ("not free", "not fre"),
        ("W(lock: free", "W(lock: fre"),
        ("W(lock: free", "W(lock: Free"),
        ("W(lock: broken", "W(lock: brokn"),
        ("lock = free", "lock = fere"),
        ("inside -> idle : W", "inside -> idel : W"),
        ("inside -> idle : W", "insde -> idle : W"),
        ("start idle", "start iddle"),
        ("idle -> wait[i]", "idle -> wiat[i]"),
        ("R(flag[i]: mark", "R(flag[i]: makr"),
        ("wait[i] : W(flag[i]: mark[i])\n}", "wait[i] : W(flag[i]: mak[i])\n}"),
    ] {
        let text = LOCK.replacen(right, wrong, 1);
        let found = warnings(&text);
        let fixes: Vec<_> = found.iter().filter_map(|warning| fixed(&text, warning)).collect();
        assert_eq!(fixes, [LOCK], "{wrong}: {found:#?}");
        assert!(found.iter().all(|warning| warning.help.is_some()), "{found:#?}");
    }
}

#[test]
fn what_is_computed_or_taken_as_a_word_is_told() {
    let head = "start a; register x = 0, y = 0; a -> b : W(x: 1), W(x: 2), W(x: 3)\n";
    for (rest, place, words, fix) in [
        ("target R(x: 2 or 3)", "2 or 3", "is computed", Some("2, 3")),
        ("target R(x: 0, 1+1 || 3)", "1+1 || 3", "is computed", Some("1+1, 3")),
        ("param n = 2; target R(x: not n or n+1)", "n or n+1", "is computed", Some("n, n+1")),
        ("target b; b -> a : W(x: 2 or 3)", "2 or 3", "is computed", None),
        ("target b; param n = 1; if n == 2 or 3 { }", "n == 2 or 3", "is computed", None),
        ("target b == (1 or 2)", "1 or 2", "is computed", None),
        ("target R(x: y)", "y", "compares with the word `y`", None),
        ("target b; b -> a : R(x: not y)", "y", "compares with the word `y`", None),
        ("target b; b -> a : when (R(x: y))", "y", "compares with the word `y`", None),
        ("target b; register z = y", "y", "writes the word `y`", None),
        ("target b; for i in 0..1 { }; b -> a : W(x: i)", "i", "not the number in `i`", None),
        ("target b; b -> trying : R(*); tryng -> a : R(*)", "trying", "`tryng` of line 2", None),
        ("target R(y: 3)", "3", "is `x` meant", None),
        ("target R(x: 4..9)", "4..9", "never holds it", None),
        ("target b; b -> a : R(x: 1) R(x: 2)", "R(x: 1) R(x: 2)", "never fires", None),
    ] {
        let text = format!("{head}{rest}");
        let [warning] = &warnings(&text)[..] else { panic!("{rest}: {:#?}", warnings(&text)) };
        assert_eq!(&text[warning.span.0 as usize..warning.span.1 as usize], place);
        assert!(warning.to_string().contains(words) && warning.misleading, "{warning}");
        assert_eq!(warning.suggestion.as_deref(), fix);
    }
}

#[test]
fn the_smallest_slip_of_all_is_told() {
    let text = "start a; register ok; target R(eror); objective avoid; a -> b : W(error)";
    let [warning] = &warnings(text)[..] else { panic!("{:#?}", warnings(text)) };
    assert_eq!(fixed(text, warning), Some(text.replace("eror", "error")));
}

#[test]
fn what_may_well_be_meant_gets_no_warning() {
    for statements in [
        "a -> b : R(not dead); if 0 { b -> a : W(dead) }",
        "for i in 0..3 { a -> b : R(not i) }",
        "a -> b : W(1); for i in 0..1 { for j in 0..1 { b -> a : R((i or j)) W(i and j) } }",
        "a -> read : R(0); read -> dead : W(done); a -> q1 : W(1); q1 -> q2 : W(2)",
        "a -> b : W(free); b -> fre : R(free); if 0 { fre -> a : R(0) }",
        "watch a <= 1 when R(0..9)",
    ] {
        assert_eq!(warnings(&format!("{HEAD}{statements}")), [], "{statements}");
    }
}

#[test]
fn a_fix_replaces_the_stem_alone() {
    let peterson = example("peterson").unwrap().text;
    for (right, wrong) in [
        ("W(flag[me]: up)", "W(flg[me]: up)"),
        ("R(flag[1-me]", "R(falg[1-me]"),
        ("and inside[1]", "and insde[1]"),
    ] {
        let text = peterson.replacen(right, wrong, 1);
        assert_eq!(fixed(&text, &only_error(&text)).as_deref(), Some(peterson));
    }
    // No stem would do, and the name of one turn would be wrong in the others.
    for statements in [
        "register x[0..1] = 0; for i in 0..2 { a -> a : W(x[i]: 1) }",
        "register x = 0; for i in 0..1 { a -> a : W(y[i]: 1) }",
        "register 0; data 0..10; for i in 0..10 { a -> a : W(i+1) }",
    ] {
        assert_eq!(only_error(&format!("start a; target a; {statements}")).suggestion, None);
    }
}

#[test]
fn a_missing_sign_is_one_error_whose_fix_restores_the_text() {
    let ticket = "param k = 3; start idle; register next = 0, serving = 0; target inside[0]
for t in 0..k-1 {
  // Draw a number, and wait for it.
  idle -> wait[t] : R(next: t) W(next: (t+1) % k)
  wait[t] -> inside[t] : R(serving: t)
}
if k <= 3 {
  for t in 0..k-1 {
    place wait[t] at t, 0
  }
  objective avoid
} else {
  objective stay
}";
    for (right, wrong) in [
        ("R(serving: t)", "R(serving t)"),
        ("W(next: (t+1)", "W(next (t+1)"),
        ("R(serving: t)", "R(serving, t)"),
        ("0..k-1 {\n  //", "0..k-1\n  //"),
        ("k <= 3 {", "k <= 3"),
        ("} else {", "} else"),
        ("} else {", "else {"),
        ("0..k-1 {\n    place", "0..k-1\n    place"),
    ] {
        let text = ticket.replacen(right, wrong, 1);
        assert_eq!(fixed(&text, &only_error(&text)).as_deref(), Some(ticket), "{wrong}");
    }
    let declared_later = only_error("start a; target a; a -> a : R(x 0); register x = 0");
    assert!(declared_later.to_string().contains("a colon follows"), "{declared_later}");
    assert_eq!(only_error(&format!("{HEAD}for i in 1..2\n a -> b[i] : W(i)")).line, 2);
    let words = only_error(&format!("{HEAD}a -> a : R(free or held)"));
    assert_eq!(words.suggestion.as_deref(), Some("free, held"));
}

#[test]
fn a_statement_goes_on_in_the_next_line_wherever_that_is_no_statement() {
    let text = |target: &str| {
        format!("start a; register 0\ntarget {target}\na -> b : R(0),\n W(1)\nb -> data : R(1)")
    };
    let wanted = protocol(&text("(a, b >= 2 and not data) or R(0, 1)"));
    for target in [
        "(\n  a, b >= 2 // both\n  and not data # none\n) or R(0, 1)",
        "(a,\r\n b\r\n >=\r\n 2 and\r\n not\r\n data\r\n)\r\n\r\n or R(\n0,\n1\n)",
        "\n (a, b >= 1 +\n 1 && not data) ||\n R(0, 1)",
    ] {
        assert_eq!(protocol(&text(target)), wanted, "{target}");
    }
    for unfinished in ["(a and b", "a and", "a,", "a >="] {
        assert_eq!(only_error(&text(unfinished)).line, 2, "{unfinished}");
    }
    assert_eq!(protocol(&text("a\nor -> and : R(0)")).rule_count(), 4);
}
