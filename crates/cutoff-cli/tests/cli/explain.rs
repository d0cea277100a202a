//! `cutoff explain`.

use serde_json::{Value, json};

use crate::support::{case, cutoff};

#[test]
fn the_json_has_the_lists_the_pair_and_both_opinions() {
    let found = cutoff(["explain", &case("running")]).json();
    let length = |key: &str| found[key].as_array().unwrap().len();
    assert_eq!((length("theta"), length("eta")), (13, 11));
    assert_eq!((&found["K"], &found["index"]), (&json!(2), &json!(8)));
    assert_eq!(found["theta"][0], json!({ "counts": { "q0": 1 }, "register": "0" }));
    let pair = json!({
        "theta": { "counts": { "q0": 1, "q1": 1 }, "register": "1" }, "location": "q0"
    });
    assert_eq!(found["breaking_pair"], pair);
    assert_eq!(
        (&found["bound"]["kind"], &found["bound"]["value"]),
        (&json!("negative"), &json!(2))
    );
    assert_eq!(found["graph"]["kind"], "negative");
    assert_eq!(found["cutoff"], json!({ "kind": "negative", "tight": 1 }));
}

#[test]
fn people_get_the_bounds_beside_the_tight_value_and_a_part_of_the_lists() {
    let text = cutoff(["explain", &case("filter-3"), "--show", "2"]).text();
    for part in ["test holds", "K·|Q| = 12", "cut-off 3    the tight one", "and 12 more"] {
        assert!(text.contains(part), "{part} in {text}");
    }
    let text = cutoff(["explain", &case("filter-3"), "--graph-nodes", "50"]).text();
    assert!(text.contains("does not fit: given up at 50 nodes"), "{text}");
}

#[test]
fn it_says_where_the_argument_does_not_apply() {
    assert!(cutoff(["explain", &case("parity")]).fails(2).contains("atomic rule"));
    assert!(cutoff(["explain", &case("all-00")]).fails(2).contains("“all”"));
}

#[test]
fn a_spent_budget_gives_what_is_known_and_no_bound() {
    let done = cutoff(["explain", &case("filter-20"), "--memory", "1M", "--json"]).run();
    assert_eq!(done.status, 3);
    assert!(done.stderr.contains("memory limit"));
    let found: Value = serde_json::from_str(&done.stdout).unwrap();
    assert_eq!((&found["stopped"], &found["bound"]), (&json!("memory"), &json!(null)));
    assert!(found["eta_count"].as_u64().unwrap() > 100 && found["K"].is_null());
}

#[test]
fn the_one_register_may_have_a_name() {
    let bound = |text: &str| cutoff(["explain", "-"]).stdin(text).json()["bound"].clone();
    let named = "start a; register x = 0; target c; a -> b : W(x: 1); b -> c : R(x: 1)";
    assert_eq!(bound(named), bound(&named.replace("x = ", "").replace("x: ", "")));
}
