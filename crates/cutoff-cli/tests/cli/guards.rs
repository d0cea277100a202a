//! Every command with a guard, and with no crowd.

use serde_json::json;

use crate::support::cutoff;

/// The door lets two in, and then is shut for good.
const DOOR: &str = "start out; register 0; target in >= 3; out -> in : W(1) when (in < 2)";
/// Two leaders who look and then enter, in two steps.
const PAIR: &str = "leader idle, idle; register 0; target inside >= 2; objective avoid
    idle -> ready : R(0); ready -> inside : W(1); inside -> idle : W(0)";

#[test]
fn a_lost_run_blames_the_guard() {
    let run = cutoff(["witness", "-", "-n", "3"]).stdin(DOOR).text();
    assert!(run.contains("out -> in : W(1) when (in < 2) cannot fire"), "{run}");
}

#[test]
fn what_relies_on_copycats_says_that_a_guard_is_in_the_way() {
    for question in ["graph - --index 0", "explain -", "witness - -n 2 --copycat out"] {
        let refusal = cutoff(question.split(' ')).stdin(DOOR).fails(2);
        assert!(refusal.contains("guard"), "{refusal}");
    }
}

#[test]
fn with_no_crowd_the_size_is_0_and_need_not_be_given() {
    let ask = |question: &str| cutoff(question.split(' ')).stdin(PAIR);
    let verdict = ask("check -").json();
    assert_eq!((&verdict["failing"], &verdict["checked_upto"]), (&json!([[0, 0]]), &json!(null)));
    assert!(ask("witness -").text().starts_with("With 2 leaders, the end of this run of 4 steps"));
    assert_eq!(ask("solve - -n 0 --exact").json()["probability"], "0");
    assert_eq!(ask("simulate - --runs 10").json()["lost"], 10);
    assert!(ask("export - --to prism").text().contains("at_idle : [0..M] init 2;"));
    for question in ["solve - -n 1", "export - --to prism -n 2", "graph - --index 0"] {
        assert!(ask(question).fails(2).contains("no crowd"), "{question}");
    }
    assert!(cutoff(["solve", "-"]).stdin(DOOR).fails(2).contains("-n 5"));
}
