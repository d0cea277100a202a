//! Guards, and texts with no crowd: what they mean, and what is said when they are misused.

use super::{only_error, protocol, rules};
use crate::{Budget, CheckOptions, check};

fn failing(text: &str) -> String {
    let options = CheckOptions { upto: 6, size_by_size: Some(true), ..CheckOptions::default() };
    check(&protocol(text), &options, &mut Budget::default()).failing.to_string()
}

#[test]
fn a_guard_belongs_to_the_one_rule_before_it() {
    assert_eq!(
        rules("a -> b : R(0), W(1) when (b, a >= 2 && not R(1)), WHEN (b == 0)"),
        [
            "a -> b : R(0)",
            "a -> b : W(1) when (a, b >= 2 and not R(1))",
            "a -> b : R(0, 1) when (b == 0)"
        ]
    );
}

#[test]
fn an_empty_list_in_a_guard_counts_nobody() {
    assert_eq!(
        rules("for i in 1..2 { a -> q[i] : W(1) when (q[i+1..2] == 0), W(0) when (q[1..i-1]) }"),
        ["a -> q1 : W(1) when (q2 == 0)", "a -> q2 : W(1)", "a -> q2 : W(0) when (q1)"]
    );
}

#[test]
fn flat_texts_read_back() {
    for text in [
        "start a; register 0; target not; a -> not : W(1) when (not >= 1 and a or not not >= 1)",
        "start a; register 0; target a; a -> b : W(1) when (c); c -> d : R(1..0)",
        "leader b, a; register x = 0; target c; a -> c : R(*) when (R(x: 0) and b == 1)",
    ] {
        let read = protocol(text);
        assert_eq!(protocol(&read.to_string()), read, "{read}");
    }
}

#[test]
fn the_counts_of_a_guard_include_the_process_that_moves() {
    assert_eq!(
        failing("start a; register 0; target b; a -> b : W(1) when (a == 3)"),
        "1–2, 4 and up"
    );
}

#[test]
fn leaders_without_a_start_have_the_one_size_0() {
    let lock = "leader a, a; register 0; target b >= 2; objective avoid; b -> a : W(0)\n";
    assert_eq!(failing(&format!("{lock}a -> b : R(0) W(1)")), "none");
    assert_eq!(failing(&format!("{lock}a -> b : W(1)")), "0");
    let safe = protocol(&format!("{lock}a -> b : when (b == 0)"));
    let verdict = check(&safe, &CheckOptions::default(), &mut Budget::default());
    assert_eq!((verdict.almost_sure().to_string(), verdict.checked_upto), ("0".into(), None));
}

#[test]
fn a_misused_guard_is_told_what_to_write() {
    for (rule, said) in [
        ("W(1) when a == 0", "when (a, b == 0)"),
        ("W(1) when (busy == 0); bussy -> a : W(0)", "no rule leads to or from `busy`"),
        ("W(1) when (W(0))", "cannot write"),
        ("when (a) W(1)", "comes last"),
        ("W(1) when (a) when (b)", "one guard"),
        ("W(1) if (a == 0)", "when (a, b == 0)"),
        ("W(1) when (a + b == 0)", "list them"),
    ] {
        let error = only_error(&format!("start a; register 0; target b; a -> b : {rule}"));
        assert!(format!("{error:?}").contains(said), "{rule}: {error:?}");
    }
}
