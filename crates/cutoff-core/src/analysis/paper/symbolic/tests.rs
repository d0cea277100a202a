mod plain;

use std::collections::BTreeSet;

use serde_json::json;

use super::*;
use crate::analysis::search;
use crate::model::step::{Configuration, Stepper};
use crate::testing::{case, cases, every_kind, family, rounds, spread};
use crate::{CheckOptions, CutoffKind, check};
use plain::Node;

fn built(protocol: &Protocol, index: u32) -> SymbolicGraph {
    symbolic_graph(protocol, index, &mut Budget::default()).unwrap()
}

/// Graphs of index 0 to 3 with at most `most_nodes` nodes, each with its seed.
fn small_graphs(count: u64, most_nodes: u32) -> impl Iterator<Item = (u32, SymbolicGraph)> {
    every_kind(rounds(count)).filter_map(move |(seed, protocol)| {
        let (index, budget) = (seed / 2 % 4, &mut Budget::default());
        let graph = SymbolicGraph::build(&protocol, index, most_nodes, &mut Meter::new(budget));
        Some((seed, graph.ok()?))
    })
}

fn reachable(graph: &SymbolicGraph, from: u32) -> BTreeSet<u32> {
    let (mut seen, mut pending) = (BTreeSet::from([from]), vec![from]);
    while let Some(node) = pending.pop() {
        pending.extend(graph.edges.successors(node).iter().filter(|&&next| seen.insert(next)));
    }
    seen
}

#[test]
fn the_cases_have_their_numbers_of_nodes_edges_and_lost_nodes() {
    let mut checked = 0;
    for case in cases() {
        for (index, wanted) in case.expected["graphs"].as_object().into_iter().flatten() {
            let found = built(&case.protocol, index.parse().unwrap()).summary();
            let nodes = found.nodes - found.target_nodes;
            let found =
                json!({ "nodes": nodes, "edges": found.inner_edges, "lost": found.lost_nodes });
            assert_eq!(&found, wanted, "{} at index {index}", case.name);
            checked += 1;
        }
    }
    assert_eq!(checked, 84);
}

#[test]
fn the_packed_graph_is_the_one_that_the_paper_defines() {
    let mut with_lost = 0;
    for (seed, graph) in small_graphs(400, 500) {
        let graph =
            if seed % 5 == 0 { built(&spread(&graph.protocol, 13), graph.index) } else { graph };
        let plain = plain::graph(&graph.protocol, graph.index);
        let lost = plain::lost(&plain, &graph.protocol);
        let nodes: Vec<Node> = graph.ids().map(|id| Node::unpacked(&graph, id)).collect();
        assert_eq!(nodes.len(), plain.len(), "seed {seed}");
        for (id, node) in graph.ids().zip(&nodes) {
            let mut successors: Vec<_> =
                graph.edges.successors(id).iter().map(|&next| &nodes[next as usize]).collect();
            successors.sort();
            assert_eq!(successors, Vec::from_iter(&plain[node]), "seed {seed}");
            assert_eq!(graph.is_target(id), node.is_target(&graph.protocol), "seed {seed}");
            assert_eq!(graph.is_lost(id), lost.contains(node), "seed {seed}");
        }
        with_lost += usize::from(!lost.is_empty());
    }
    assert!(with_lost > 40);
}

#[test]
fn the_run_to_a_node_replays_and_ends_in_a_configuration_of_that_node() {
    for (seed, graph) in small_graphs(400, 2000) {
        let (protocol, stepper) = (&graph.protocol, Stepper::new(&graph.protocol));
        for id in graph.ids().rev().step_by(graph.ids().len().div_ceil(12)) {
            let (size, steps) = graph.run_to(id);
            assert_eq!(size, graph.size_to_reach(id));
            let mut now = Configuration::initial(protocol, size);
            for step in steps.into_iter().flat_map(|(step, times)| vec![step; times as usize]) {
                assert!(
                    !(protocol.stops_at_target() && protocol.meets_target(&now)),
                    "seed {seed}"
                );
                assert!(now.counts[step.from.index()] > 0, "seed {seed}");
                assert!(stepper.steps_from(step.from, &now).any(|other| other == step));
                now.apply(protocol, step);
            }
            assert_eq!(protocol.meets_target(&now), graph.is_target(id), "seed {seed}");
            if now.support().any(|at| protocol.ends_run(at)) {
                continue;
            }
            let node = Node::unpacked(&graph, id);
            for location in node.concrete {
                now.counts[location.index()] = now.counts[location.index()].checked_sub(1).unwrap();
            }
            assert_eq!((now.support().collect(), now.held), (node.occupied, node.held));
        }
    }
}

#[test]
fn what_a_graph_proves_is_true_under_every_objective() {
    let mut proved = BTreeSet::new();
    for (seed, graph) in small_graphs(600, 2000) {
        let (protocol, budget) = (&graph.protocol, &mut Budget::default());
        let summary = built(protocol, graph.index).summary();
        let Some(kind) = summary.proves else { continue };
        if let Some(cutoff) = check(protocol, &CheckOptions::default(), budget).cutoff {
            assert_eq!(kind, cutoff.kind, "seed {seed}");
            assert!(summary.fails_from.is_none_or(|size| size >= cutoff.tight), "seed {seed}");
        }
        for size in summary.fails_from.into_iter().flat_map(|size| [size, size + 1]) {
            assert!(search::decide(protocol, size, budget).unwrap().fails, "seed {seed}");
        }
        proved.insert(format!("{:?} {kind:?}", protocol.objective));
    }
    // No graph proves a positive cut-off under `all` or `stay`.
    assert_eq!(proved.len(), 8, "{proved:?}");
}

#[test]
fn the_absence_of_a_lost_node_counts_from_the_decisive_index_on() {
    let filter = family("filter", 2);
    let (below, at) = (built(&filter, 5).summary(), built(&filter, 6).summary());
    assert_eq!((below.decisive_index, below.proves), (Some(6), None));
    assert_eq!(at.proves, Some(CutoffKind::Positive));
    assert!(below.conclusion.contains("proves nothing") && !at.conclusion.contains("nothing"));
    let all = built(&case("all-25"), 2).summary();
    assert!(all.proves.is_none() && all.conclusion.contains("“all”"));
}

#[test]
fn lost_nodes_appear_at_the_least_index_and_stay() {
    let mut late = 0;
    for (seed, protocol) in every_kind(rounds(1000)) {
        let least = least_lost_index(&protocol, &mut Budget::new(1 << 20));
        let Ok(least @ LeastIndex { stopped: None, .. }) = least else { continue };
        for index in 0..=least.index.map_or(1, |least| least + 1) {
            let has_lost = built(&protocol, index).nearest_lost().is_some();
            assert_eq!(has_lost, least.index.is_some_and(|least| index >= least), "seed {seed}");
        }
        late += usize::from(least.index > Some(0));
    }
    assert!(late > 5, "{late}");
}

#[test]
fn a_folded_graph_keeps_who_reaches_whom() {
    let mut with_hidden = 0;
    for (seed, graph) in small_graphs(200, 600) {
        let folded = graph.folded();
        let shown: u32 = folded.components.iter().map(|component| component.nodes).sum();
        assert_eq!(shown + folded.hidden_nodes, graph.ids().end);
        assert_eq!(folded.components[0].entry.id, 0);
        let shows_lost = folded.components.iter().any(|component| component.entry.node.lost);
        assert_eq!(shows_lost, graph.nearest_lost().is_some(), "seed {seed}");

        for (place, component) in (0..).zip(&folded.components) {
            let mut pictured = BTreeSet::from([place]);
            for _ in &folded.components {
                let next = folded.edges.iter().filter(|(from, _)| pictured.contains(from));
                pictured.extend(next.map(|&(_, to)| to).collect::<Vec<_>>());
            }
            let reached = reachable(&graph, component.entry.id);
            for (other, GraphComponent { entry, .. }) in (0..).zip(&folded.components) {
                let truly = if entry.node.target && graph.protocol.stops_at_target() {
                    reached.iter().any(|&node| graph.is_target(node))
                } else {
                    reached.contains(&entry.id)
                };
                assert_eq!(pictured.contains(&other), truly, "seed {seed}");
            }
        }
        with_hidden += usize::from(folded.hidden_components > 0);
    }
    assert!(with_hidden > 5);
}

#[test]
fn a_selection_names_its_path_and_its_neighbours() {
    let graph = built(&case("running"), 1);
    let lost = graph.nearest_lost().unwrap();
    let selection = graph.select(lost).unwrap();
    let nodes: Vec<_> = selection.path.nodes.iter().map(|stop| stop.node.to_string()).collect();
    assert_eq!(nodes, ["q0 | {q0} | 0", "q1 | {q0} | 0", "q1 | {q0} | 1"]);
    assert_eq!(
        selection.path.edges[0].moves[0].to_string(),
        "q0 -> q1 : R(0), by one concrete process"
    );
    assert_eq!((selection.size, selection.predecessors.len()), (2, 2));
    assert_eq!(selection.successors.nodes[0].node.to_string(), "q2 | {q0} | 1");
    assert_eq!(graph.select(graph.ids().end), None);

    let view = graph.view([lost, selection.path.nodes[1].id, u32::MAX]);
    assert_eq!((view.nodes.len(), &view.edges[..]), (2, &selection.path.edges[1..]));
}

#[test]
fn a_graph_that_cannot_be_built_says_why() {
    let refusal = |name, index, memory| {
        symbolic_graph(&case(name), index, &mut Budget::new(memory)).unwrap_err()
    };
    assert_eq!(refusal("parity", 0, 1 << 20), GraphError::Atomic);
    let wide = |rest: &str| {
        let text = format!("start a; leader l; register x = 0; l -> m : R(x: 0) W(x: 1); {rest}");
        symbolic_graph(&text.parse().unwrap(), 0, &mut Budget::default()).map(|it| it.ids().end)
    };
    assert_eq!(wide("target l, m >= 2 or a == 0"), Ok(2));
    assert_eq!(wide("target m and a >= 2"), Err(GraphError::Count("a >= 2".to_owned())));
    let shared = GraphError::NoCopycat("l -> m".to_owned());
    assert_eq!(wide("target m; a -> l : R(*)"), Err(shared));
    assert_eq!(refusal("running", 10_001, 1 << 20), GraphError::Index(10_001));
    let spent = refusal("counter-3", 0, 1 << 20);
    assert!(matches!(spent, GraphError::Stopped { stop: Stop::Memory, nodes: 1000.., .. }));
    assert_eq!(built(&case("visit-once"), SymbolicGraph::MAX_INDEX).ids().len(), 4);
}
