use super::*;
use crate::analysis::sweep::sweep_point;
use crate::text::gallery::gallery;

/// What each warning about the verdict underlines, and the reason that it gives.
fn reasons(text: &str) -> Vec<String> {
    let (protocol, budget) = (text.parse().unwrap(), &mut Budget::default());
    let verdict = check(&protocol, &CheckOptions::default(), budget);
    let upto = claimed_sizes(&verdict).expect("the verdict is good");
    let shown = |warning: Diagnostic| {
        let place = &text[warning.span.0 as usize..warning.span.1 as usize];
        warning.message.replace("the verdict holds for an empty reason", place)
    };
    empty_reasons(text, &[], &protocol, upto, budget).into_iter().map(shown).collect()
}

/// Both values are held at some time, so only a search shows that nobody gets to `c`.
const STUCK: &str = "start a; register x = 0, y = 0
    a -> b : R(x: 0) W(x: 1) W(y: 1); b -> c : R(x: 0) R(y: 1); c -> a : W(x: 0) W(y: 0)\n";

#[test]
fn a_verdict_about_a_location_that_nobody_gets_to_is_empty() {
    for goal in [
        "target c >= 2; objective avoid",
        "target b and c; objective avoid",
        "target c and R(x: 1); objective avoid",
        "target not c <= 1; objective avoid",
        "target c == 0; objective repeat",
        "target b and not c; objective stay",
        "target b and c == 0",
    ] {
        assert_eq!(reasons(&format!("{STUCK}{goal}")), ["c: nobody ever gets to `c`"], "{goal}");
    }
}

#[test]
fn a_verdict_that_says_just_that_is_not() {
    for goal in [
        "target c; objective avoid",
        "target c or b >= 2; objective avoid",
        "c -> error : W(x: 2); target error and R(x: 2); objective avoid",
        "c -> error : W(x: 2); target b and error == 0",
    ] {
        assert_eq!(reasons(&format!("{STUCK}{goal}")), [""; 0], "{goal}");
    }
}

#[test]
fn a_location_that_takes_many_processes_is_still_reached() {
    let text = "start a; register 0; target c >= 2; objective avoid
        for i in 0..19 { a -> gone : R(i) W(i+1) }; a -> c : R(20) W(21)";
    assert_eq!(reasons(text), [""; 0]);
}

#[test]
fn a_target_that_needs_no_run_or_that_nothing_can_meet_is_told() {
    for (goal, reason) in [
        ("target b == 0", "b == 0: the target is met at the start"),
        ("target R(x: 0) and R(x: 1); objective avoid", "R(x: 0) and R(x: 1): no configuration"),
        ("target b >= 2 and b < 1; objective avoid", "b >= 2 and b < 1: no configuration"),
        ("leader l; l -> m : R(*); target m >= 2; objective avoid", "m: only one leader can"),
    ] {
        let found = reasons(&format!("{STUCK}{goal}"));
        assert!(found.len() == 1 && found[0].starts_with(reason), "{found:?}");
    }
}

#[test]
fn no_example_holds_for_an_empty_reason() {
    for example in gallery() {
        let (protocol, budget) = (example.text.parse().unwrap(), &mut Budget::default());
        if let Some(upto) = claimed_sizes(&check(&protocol, &CheckOptions::default(), budget)) {
            let found = empty_reasons(example.text, &[], &protocol, upto, budget);
            assert_eq!(found, [], "{}", example.name);
        }
    }
}

#[test]
fn a_sweep_has_the_warnings_of_the_text_and_of_the_verdict() {
    let text = format!("param n = 1; {STUCK}target c >= 2 or R(x: n); objective avoid");
    let point = sweep_point(&text, &[], "n", 7, &CheckOptions::default(), &mut Budget::default());
    let messages: Vec<_> = point.warnings.iter().map(|warning| &warning.message).collect();
    assert!(
        messages[0].starts_with("`7` is read") && messages[1].contains("empty"),
        "{messages:?}"
    );
}
