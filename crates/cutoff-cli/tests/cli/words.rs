//! What the commands say: in each objective's own words, and only where it is true.

use crate::support::cutoff;

/// A lone process goes in and out for ever. A second one can shut it in, or out.
const DOOR: &str = "start out; register open; target inside
    out -> inside : R(open); inside -> out : R(open); out -> gone : W(shut)";

fn said(text: &str, command: &str) -> String {
    cutoff(command.split(' ').chain(["-"])).stdin(text).text()
}

fn gallery(name: &str) -> String {
    cutoff(["example", name]).text()
}

#[test]
fn every_command_keeps_to_the_words_of_its_objective() {
    let commands =
        ["check", "solve -n 2", "witness -n 2", "simulate -n 2 --runs 50", "graph --least"];
    for (objective, wanted, foreign) in [
        (
            "reach",
            ["is missed", "reached or missed", "is lost", "  reached ", "a lost node"],
            &["safe", "settle", "occupied", "gather"][..],
        ),
        (
            "all",
            ["never all gather", "all gather", "is lost", "  gathered ", "a lost node"],
            &["safe", "settle", "occupied", "reached"],
        ),
        (
            "repeat",
            ["occupied only finitely", "can be occupied", "is lost", "  stopped ", "a lost node"],
            &["safe", "settle", "visit", "Visit", "reached"],
        ),
        (
            "avoid",
            ["Unsafe", "it is unsafe", "is unsafe", "of staying safe", "an unsafe node"],
            &["lost", "settle", "occupied", "(target)"],
        ),
        (
            "stay",
            ["never settles", "can settle", "is lost", "of settling", "a lost node"],
            &["safe", "occupied", "may not settle"],
        ),
    ] {
        let text = format!("{DOOR}; objective {objective}");
        for (command, wanted) in commands.into_iter().zip(wanted) {
            let printed = said(&text, command);
            let is_foreign = foreign.iter().any(|word| printed.contains(word));
            assert!(printed.contains(wanted) && !is_foreign, "{objective}, {command}:\n{printed}");
        }
    }
}

#[test]
fn a_size_that_never_settles_is_not_given_a_chance() {
    let text = format!("{DOOR}; objective stay");
    assert!(said(&text, "check").ends_with("  never settles      1\n"));
    assert!(said(&text, "solve -n 1").contains("can be met, but it never settles there."));
}

#[test]
fn a_lock_that_is_never_left_is_said_to_stop() {
    let text = "start idle; register free; target inside; objective repeat
        idle -> inside : R(free) W(held)";
    for command in ["check", "solve -n 2"] {
        assert!(said(text, command).contains("But a run can stop there"), "{command}");
    }
}

#[test]
fn a_verdict_about_leaders_lists_no_sizes() {
    let wanted = "Positive cut-off 1. Safe: with its 2 leaders, “inside0 and inside1” never holds.\n\
        Nobody in onlooker ever moves, so this is only about the leaders.\n";
    assert_eq!(said(&gallery("peterson"), "check"), wanted);
}

#[test]
fn a_cut_off_is_doubted_only_where_there_need_be_none() {
    assert!(said(&gallery("lock"), "check --upto 50").starts_with("There is a cut-off"));
    assert!(said(&gallery("parity"), "check --upto 5").starts_with("There need not be a cut-off"));
}

#[test]
fn a_lost_run_goes_on_until_it_is_stuck() {
    let printed = said(&gallery("producer"), "witness -n 3 --set restock=0");
    for words in [
        "this run is lost from the start. After 8 steps it is stuck.",
        "hungry×3 cooking  <- point of no return\n",
        "The register stock can hold only 0.",
        "hungry -> fed : R(plate: full) W(plate: empty) cannot fire",
    ] {
        assert!(printed.contains(words), "{printed}");
    }
    let asked = ["witness", "-", "-n", "3", "--set", "restock=0"];
    let document = cutoff(asked).stdin(gallery("producer")).json();
    assert_eq!(document["run"]["length"], 0);
    assert_eq!(document["until_stuck"]["no_return"]["position"], 0);
}

#[test]
fn a_run_that_the_timeout_interrupts_is_not_said_to_have_met_the_step_limit() {
    let endless = "start a; register 0; target a; objective repeat; a -> b : W(1); b -> a : W(0)";
    let asked = ["simulate", "-", "-n", "2", "--max-steps", "4000000000", "--timeout", "100ms"];
    let printed = cutoff(asked).stdin(endless).run().stdout;
    assert!(printed.contains("  cut short    0\n  interrupted  1 (after "), "{printed}");
}

#[test]
fn a_rule_that_is_shut_at_the_point_of_no_return_is_named_after_all_have_left_it() {
    let text = "start a; register 0; target b; a -> c : R(0); a -> b : R(0) when (c == 0)";
    let printed = said(text, "witness -n 2");
    assert!(printed.contains("a -> b : R(0) when (c == 0) cannot fire"), "{printed}");
}
