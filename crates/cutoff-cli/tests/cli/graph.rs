//! `cutoff graph`.

use serde_json::json;

use crate::support::{case, cutoff};

#[test]
fn the_json_has_the_running_examples_figure() {
    let graph = cutoff(["graph", &case("running"), "--index", "0"]).json();
    let nodes = graph["nodes"].as_array().unwrap();
    let initial = json!({
        "concrete": {}, "abstract": ["q0"], "register": "0", "target": false, "lost": false
    });
    assert_eq!(nodes[0], initial);
    assert_eq!(nodes.iter().filter(|node| node["target"] == false).count(), 13);
    let inner = |end: &serde_json::Value| nodes[end.as_u64().unwrap() as usize]["target"] == false;
    let edges = graph["edges"].as_array().unwrap();
    assert_eq!(edges.iter().filter(|edge| inner(&edge[0]) && inner(&edge[1])).count(), 25);
    assert_eq!(graph["summary"]["proves"], json!(null));
}

#[test]
fn no_lost_node_below_the_decisive_index_proves_nothing() {
    let text = cutoff(["graph", &case("running")]).text();
    assert!(text.contains("proves nothing") && text.contains("K·|Q| = 8"), "{text}");
}

#[test]
fn the_least_index_comes_with_a_path_to_a_lost_node() {
    let text = cutoff(["graph", &case("running"), "--least"]).text();
    for part in
        ["lost node is 1.", "3 lost nodes", "q1 -> q1 : W(1), by one", "q1 | {q0} | 1  (lost)"]
    {
        assert!(text.contains(part), "{part} in {text}");
    }
    let none = cutoff(["graph", &case("filter-6"), "--least"]).json();
    assert_eq!((&none["least"]["index"], &none["least"]["stopped"]), (&json!(null), &json!(null)));
}

#[test]
fn a_run_follows_the_path_to_the_lost_node() {
    let graph = cutoff(["graph", &case("running"), "--least", "--run"]).json();
    let steps = json!([
        { "from": "q0", "to": "q1", "register": "0" }, { "from": "q1", "to": "q1", "register": "1" }
    ]);
    assert_eq!((&graph["selection"]["size"], &graph["steps"]), (&json!(2), &steps));
    assert!(cutoff(["graph", &case("running"), "--run"]).fails(2).contains("no lost node"));
}

#[test]
fn a_summary_leaves_the_lists_out() {
    let graph = cutoff(["graph", &case("running"), "-k", "1", "--summary", "--node", "1"]).json();
    assert_eq!(graph["summary"]["lost_nodes"], 3);
    assert_eq!(graph["selection"]["path"]["nodes"][1]["node"]["concrete"], json!({ "q1": 1 }));
    assert!(graph.get("nodes").is_none() && graph.get("edges").is_none());
}

#[test]
fn bad_questions_and_limits_get_their_message_and_status() {
    let running = case("running");
    assert!(cutoff(["graph", &case("parity")]).fails(2).contains("atomic rule"));
    assert!(cutoff(["graph", &running, "--index", "-1"]).fails(2).contains("from 0 to"));
    assert!(cutoff(["graph", &running, "--node", "99"]).fails(2).contains("no node 99"));
    assert!(cutoff(["graph", &running, "--index", "10001"]).fails(3).contains("limit of 10000"));
    let spent = cutoff(["graph", &case("counter-3"), "--memory", "2M"]).fails(3);
    assert!(spent.contains("memory limit was reached after") && spent.contains("--memory"));
}
