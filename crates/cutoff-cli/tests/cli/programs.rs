//! Programs through every command.

use serde_json::{Value, json};

use crate::support::cutoff;

const MANUAL: &str = include_str!("../../../../docs/programs.md");
const OVERFLOW: &str = include_str!("../../../cutoff-core/tests/programs/overflow.rp");
const PETERSON: &str = include_str!("../../../cutoff-core/tests/programs/peterson.rp");
const LOST_UPDATE: &str = include_str!("../../../cutoff-core/tests/programs/lost-update.rp");
const ELECTION: &str = include_str!("../../../cutoff-core/tests/programs/election.rp");

/// The manual's block of code with this number.
fn block(number: usize) -> &'static str {
    MANUAL.split("```").nth(2 * number + 1).unwrap()
}

fn named<'d>(document: &'d Value, name: &str) -> &'d Value {
    document["checks"].as_array().unwrap().iter().find(|check| check["name"] == name).unwrap()
}

#[test]
fn the_manual_shows_what_its_first_program_prints() {
    let shown = block(1).split_once("lock.rp\n").unwrap().1;
    assert!(cutoff(["check", "-"]).stdin(block(0)).text().starts_with(shown));
    let mended = block(0).replace("while held { }", "while swap(held, true) { }");
    cutoff(["check", "-", "--expect", "holds"]).stdin(mended).text();
    let run = cutoff(["witness", "-", "--check", "mutex", "-n", "2"]).stdin(block(0)).text();
    assert!(run.contains("worker 1  line 7    while held   reads held = false"), "{run}");
}

#[test]
fn the_barrier_of_the_manual_holds_for_every_size() {
    cutoff(["check", "-", "--expect", "holds"]).stdin(block(3)).text();
    let racy = block(3).replace("atomic { arrived += 1 }", "arrived += 1");
    assert!(
        cutoff(["check", "-"]).stdin(racy).text().contains("put the statement in `atomic { }`")
    );
}

#[test]
fn sizes_where_range_fails_are_unclaimed() {
    let document = cutoff(["check", "-"]).stdin(OVERFLOW).json();
    assert_eq!(named(&document, "range")["cutoff"], json!({ "kind": "negative", "tight": 4 }));
    let few = named(&document, "few");
    let sets =
        ["holding", "failing", "unclaimed", "cutoff", "checked_upto"].map(|key| few[key].clone());
    assert_eq!(json!(sets), json!([[[1, 2]], [[3, 3]], [[4, null]], null, null]));
    let refusal = cutoff(["witness", "-", "--check", "end", "-n", "4"]).stdin(OVERFLOW).fails(2);
    assert!(refusal.contains("--check range"));
    assert!(
        cutoff(["expand", "-", "--check", "end"]).stdin(OVERFLOW).run().stderr.contains("`range`")
    );
}

#[test]
fn expect_holds_needs_every_check_at_every_size_that_is_meant() {
    let holds = |text, more: &[&str]| {
        cutoff([&["check", "-", "--expect", "holds"], more].concat()).stdin(text)
    };
    holds(PETERSON, &[]).text();
    assert!(holds(PETERSON, &["--set", "swapped=1"]).fails(1).contains("`mutex`"));
    assert!(holds(OVERFLOW, &["--check", "end"]).fails(1).contains("`end`"));
    let numbered = "shared a[0..N] = false\nprocess p { a[me] = true }";
    assert!(holds(numbered, &[]).fails(1).contains("--upto"));
    holds(numbered, &["--upto", "3"]).text();
    cutoff(["check", "-", "--expect", "negative"]).stdin(ELECTION).fails(2);
    cutoff(["check", "-", "--expect", "negative", "--check", "one", "--set", "racy=1"])
        .stdin(ELECTION)
        .text();
}

#[test]
fn a_run_lists_the_process_the_line_and_the_shared_variables() {
    let run =
        cutoff(["witness", "-", "--check", "mutex", "--set", "swapped=1"]).stdin(PETERSON).json();
    let last = run["steps"].as_array().unwrap().last().unwrap();
    assert_eq!((&last["line"], &last["shared"]["flag"]), (&json!(11), &json!([1, 1])));
    let none = cutoff(["witness", "-", "--check", "mutex"]).stdin(PETERSON).json();
    assert_eq!(none["steps"], Value::Null);
    assert!(
        cutoff(["witness", "-", "--check", "mutex", "-n", "2"])
            .stdin(PETERSON)
            .fails(2)
            .contains("no crowd")
    );
    assert!(cutoff(["witness", "-", "--check", "one"]).stdin(ELECTION).fails(2).contains("-n 3"));
}

#[test]
fn one_check_goes_through_the_commands_for_protocols() {
    let racy = |words: &[&str]| {
        cutoff([words, &["-", "--check", "one", "--set", "racy=1"]].concat()).stdin(ELECTION)
    };
    let flat = racy(&["expand"]).text();
    assert_eq!(cutoff(["check", "-"]).stdin(flat).json()["failing"], json!([[2, null]]));
    assert_eq!(racy(&["check"]).json()["failing"], json!([[2, null]]));
    assert!(racy(&["solve", "-n", "2"]).text().contains("2 processes"));
    racy(&["simulate", "-n", "2", "--runs", "10"]).text();
    racy(&["export", "--to", "dot"]).text();
    let sweep = cutoff(["sweep", "-", "--check", "one"]).stdin(ELECTION).json();
    assert_eq!(sweep["points"][1]["verdict"]["cutoff"]["tight"], 2);
    let link = cutoff(["link", "-"]).stdin(ELECTION).text();
    cutoff(["check", link.trim(), "--expect", "holds"]).text();
}

#[test]
fn a_program_that_depends_on_the_size_has_a_protocol_for_each() {
    let sum =
        |words: &[&str]| cutoff([words, &["-", "--check", "sum"]].concat()).stdin(LOST_UPDATE);
    assert!(sum(&["expand"]).fails(2).contains("give the size with -n"));
    let flat = sum(&["expand", "-n", "2"]).text();
    assert_eq!(cutoff(["check", "-"]).stdin(flat).json()["failing"], json!([[0, 0]]));
    assert!(sum(&["solve", "-n", "2"]).text().contains("2 leaders"));
    sum(&["export", "--to", "prism", "-n", "2"]).text();
}

#[test]
fn a_missing_or_wrong_check_is_told_the_right_ones() {
    for words in [&["expand", "-"][..], &["check", "-", "--check", "two"], &["sweep", "-"]] {
        assert!(cutoff(words).stdin(ELECTION).fails(2).contains("range, assert, deadlock, one"));
    }
    assert!(
        cutoff(["expand", "-", "--check", "entry.fair"])
            .stdin(PETERSON)
            .fails(2)
            .contains("fair scheduler")
    );
    let protocol = "start a; register 0; target a; a -> a : W(0)";
    assert!(
        cutoff(["check", "-", "--check", "one"])
            .stdin(protocol)
            .fails(2)
            .contains("this is a protocol")
    );
    cutoff(["check", "-", "--expect", "holds"]).stdin(protocol).text();
    cutoff(["check", "-"]).stdin("process p { skip; loop { } }").fails(3);
}

#[test]
fn the_lock_of_the_manual_serves_everybody_but_only_by_luck() {
    let document = cutoff(["check", "-", "--upto", "3"]).stdin(block(4)).json();
    assert_eq!(named(&document, "entry")["holding"], json!([[1, null]]));
    assert_eq!(named(&document, "entry.fair")["failing"], json!([[2, 3]]));
    let run = cutoff(["witness", "-", "--check", "entry.fair", "-n", "2"]).stdin(block(4)).json();
    let (steps, loop_from) = (run["steps"].as_array().unwrap(), run["loop"].as_u64().unwrap());
    let steps_in_loop =
        |process| steps[loop_from as usize..].iter().any(|it| it["process"] == process);
    assert!(run["starved"] == 0 && steps_in_loop(0) && steps_in_loop(1), "{run}");
}
