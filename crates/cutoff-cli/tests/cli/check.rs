use serde_json::{Value, json};

use crate::support::{case, cases, cutoff};

/// The tight cut-off, as the failing sizes define it.
fn cutoff_of(failing: &Value) -> Value {
    match failing.as_array().unwrap().last() {
        None => json!({ "kind": "positive", "tight": 1 }),
        Some(last) => match last[1].as_u64() {
            None => json!({ "kind": "negative", "tight": last[0] }),
            Some(end) => json!({ "kind": "positive", "tight": end + 1 }),
        },
    }
}

#[test]
fn every_case_without_atomic_rules_has_its_expected_verdict() {
    let mut checked = 0;
    for (name, expected) in cases().iter().filter(|(_, entry)| entry.get("failing").is_some()) {
        let verdict = cutoff(["check", &case(name)]).json();
        assert_eq!(verdict["failing"], expected["failing"], "{name}");
        assert_eq!(verdict["possible"], expected["possible"], "{name}");
        assert_eq!(verdict["cutoff"], cutoff_of(&expected["failing"]), "{name}");
        checked += 1;
    }
    assert_eq!(checked, 85);
}

#[test]
fn an_atomic_protocol_is_checked_size_by_size() {
    let verdict = cutoff(["check", &case("parity"), "--upto", "7"]).json();
    assert_eq!(verdict["cutoff"], Value::Null);
    assert_eq!(verdict["checked_upto"], 7);
    assert_eq!(verdict["failing"], json!([[2, 2], [4, 4], [6, 6]]));

    let text = cutoff(["check", &case("parity"), "--upto", "5"]).text();
    assert!(text.contains("Sizes up to 5 were checked, and nothing is claimed beyond."), "{text}");
    assert!(text.contains("almost surely   1, 3, 5\n"), "{text}");
}

#[test]
fn without_a_last_size_an_atomic_protocol_gets_an_answer_for_every_size() {
    let verdict = cutoff(["check", &case("parity")]).json();
    assert_eq!(verdict["cutoff"], Value::Null);
    assert_eq!(verdict["repeats"], json!({ "from": 1, "period": 2 }));
    assert_eq!(cutoff(["check", &case("parity"), "--upto", "16"]).json()["repeats"], Value::Null);

    let text = cutoff(["check", &case("parity")]).text();
    assert!(text.starts_with("No cut-off. For exactly the odd sizes, "), "{text}");
    assert!(text.ends_with("and so on, with period 2 from size 1 on\n"), "{text}");
}

#[test]
fn the_families_follow_their_parameter() {
    for (name, n, kind, tight) in [("filter", 12, "positive", 12), ("counter", 4, "negative", 20)] {
        let text = cutoff(["example", name]).text();
        let verdict = cutoff(["check", "-", "--set", &format!("n={n}")]).stdin(text).json();
        assert_eq!(verdict["cutoff"], json!({ "kind": kind, "tight": tight }));
    }
}

#[test]
fn people_get_a_sentence_and_the_sizes() {
    assert_eq!(
        cutoff(["check", &case("filter-3")]).text(),
        "Positive cut-off 3. With 3 or more processes, s3 is reached almost surely.\n\n  \
         almost surely   3 and up\n  never           1–2\n"
    );
    assert_eq!(
        cutoff(["check", &case("running")]).text(),
        "Negative cut-off 1. With 2 or more processes, qf is missed with positive probability. \
         With 1 process, qf is never reached.\n\n  sometimes       2 and up\n  never           1\n"
    );
}

#[test]
fn under_repeat_a_possible_size_is_not_said_to_succeed_sometimes() {
    let text = cutoff(["check", &case("visit-once-repeat")]).text();
    assert!(text.contains("can be occupied") && !text.contains("sometimes"), "{text}");
}

#[test]
fn expect_sets_the_exit_status_and_still_prints_the_verdict() {
    let expect = |name, kind| cutoff(["check", &case(name), "--expect", kind]).run();
    assert_eq!(expect("filter-3", "positive").status, 0);
    assert_eq!(expect("running", "negative").status, 0);
    assert_eq!(expect("parity", "positive").status, 1);
    assert_eq!(expect("parity", "negative").status, 1);

    let unmet = expect("running", "positive");
    assert_eq!(unmet.status, 1);
    assert!(unmet.stdout.starts_with("Negative cut-off 1."));
    assert!(unmet.stderr.contains("expected a positive cut-off, but it is negative"));
}

#[test]
fn a_bad_option_is_refused_by_name() {
    for (option, value) in [
        ("--upto", "0"),
        ("--upto", "-1"),
        ("--memory", "lots"),
        ("--timeout", "-1"),
        ("--set", "n"),
    ] {
        let message = cutoff(["check", &case("running"), option, value]).fails(2);
        assert!(message.contains(option) && message.contains("give "), "{message}");
    }
}

#[test]
fn the_report_names_its_method_and_on_request_the_work_of_each() {
    let filter = cutoff(["example", "filter"]).text();
    let usual = cutoff(["check", "-"]).stdin(&filter).json();
    assert_eq!((&usual["method"], usual.get("work")), (&json!("closure"), None));

    let alone = cutoff(["check", "-", "--method", "forward", "--stats"]).stdin(&filter).json();
    assert_eq!((&alone["method"], &alone["cutoff"]), (&json!("forward"), &usual["cutoff"]));
    let [only] = &alone["work"].as_array().unwrap()[..] else { panic!("{alone}") };
    assert!(only["method"] == "forward" && only["work"].as_u64() > Some(0));

    let listed = cutoff(["check", "-", "--stats"]).stdin(&filter).text();
    assert!(listed.lines().any(|line| line.contains("closure") && line.ends_with("answered")));
}

#[test]
fn a_method_that_does_not_apply_says_what_it_needs() {
    let refusal = cutoff(["check", &case("parity"), "--method", "crowd"]).fails(2);
    assert!(refusal.contains("the method crowd needs a copycat for every rule"), "{refusal}");
    assert!(cutoff(["check", &case("parity"), "--method", "guess"]).fails(2).contains("closure"));
}

#[test]
fn another_method_answers_where_the_closures_run_out_of_memory() {
    let carousel = concat!(env!("CARGO_MANIFEST_DIR"), "/../xtask/families/carousel.rp");
    let verdict = cutoff(["check", carousel, "--set", "n=40", "--memory", "8M"]).json();
    assert_eq!(verdict["cutoff"], json!({ "kind": "positive", "tight": 39 }));
}
