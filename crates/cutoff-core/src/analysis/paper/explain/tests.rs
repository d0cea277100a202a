use std::collections::{BTreeMap, BTreeSet};

use serde_json::json;

use super::*;
use crate::analysis::search;
use crate::model::named::NamedConfiguration;
use crate::model::step::Configuration;
use crate::testing::{cases, family, rounds, samples};
use crate::{CheckOptions, check};

fn explained(protocol: &Protocol, graph_nodes: u32) -> Explanation {
    let options = ExplainOptions { graph_nodes, ..ExplainOptions::default() };
    explain(protocol, &options, &mut Budget::default()).unwrap()
}

fn explainable(count: u64) -> impl Iterator<Item = (u64, Protocol)> {
    samples(rounds(count)).filter(|(_, protocol)| applies(protocol).is_ok())
}

/// Holds everything in `found` to the engine's answer.
fn assert_agrees(found: &Explanation, protocol: &Protocol, name: &str) {
    let cutoff = check(protocol, &CheckOptions::default(), &mut Budget::default()).cutoff.unwrap();
    assert!(found.bounds.contains(&found.bound.unwrap()));
    for bound in &found.bounds {
        assert!(bound.kind == cutoff.kind && bound.value >= cutoff.tight, "{name}: {bound:?}");
    }
    assert!(
        found.graph.and_then(|graph| graph.kind).is_none_or(|kind| kind == cutoff.kind),
        "{name}"
    );
}

#[test]
fn the_cases_have_their_numbers_of_minimal_configurations() {
    let mut checked = 0;
    for case in cases().into_iter().filter(|case| case.expected.get("bases").is_some()) {
        let found = explained(&case.protocol, 5000);
        let (theta, eta) = (found.theta.iter().len(), found.eta.iter().len());
        let counts = json!({ "theta": theta, "eta": eta, "K": found.largest_count });
        assert_eq!(counts, case.expected["bases"], "{}", case.name);
        assert_agrees(&found, &case.protocol, &case.name);
        checked += 1;
    }
    assert_eq!(checked, 28);
}

#[test]
fn the_engine_the_test_and_the_graph_agree_and_no_bound_is_below_the_tight_value() {
    let mut seen = BTreeMap::<String, u32>::new();
    for (seed, protocol) in explainable(1200) {
        let found = explained(&protocol, 2500);
        assert_agrees(&found, &protocol, &format!("seed {seed}"));
        if let Some(kind) = found.graph.unwrap().kind {
            *seen.entry(format!("{:?} {kind:?}", protocol.objective)).or_default() += 1;
        }
    }
    assert!(seen.len() == 4 && seen.values().all(|&count| count >= 10), "{seen:?}");
}

const LARGEST_LISTED: u32 = 4;

/// The minimal ones among `configurations`, by name.
fn minimal(
    protocol: &Protocol,
    configurations: &[Configuration],
    comparable: impl Fn(&Configuration, &Configuration) -> bool,
) -> BTreeSet<String> {
    let below = |a: &Configuration, b: &Configuration| {
        let at_most = a.counts.iter().zip(&b.counts).all(|(a, b)| a <= b);
        a.held == b.held && at_most && a != b && comparable(a, b)
    };
    let is_minimal = |b: &&Configuration| !configurations.iter().any(|a| below(a, b));
    let name = |configuration| NamedConfiguration::new(protocol, configuration).to_string();
    configurations.iter().filter(is_minimal).map(name).collect()
}

fn listed(basis: &Basis) -> BTreeSet<String> {
    let small = basis.iter().filter(|element| element.counts.size() <= LARGEST_LISTED);
    small.map(|element| element.to_string()).collect()
}

#[test]
fn theta_is_what_plain_search_finds_minimal_at_small_sizes() {
    for (seed, protocol) in explainable(200) {
        let stepper = Stepper::new(&protocol);
        let mut reached = BTreeSet::new();
        let mut pending: Vec<_> =
            (1..=LARGEST_LISTED).map(|size| Configuration::initial(&protocol, size)).collect();
        while let Some(now) = pending.pop() {
            let stops = protocol.stops_at_target() && protocol.meets_target(&now);
            if !stops && reached.insert(now.clone()) {
                for step in stepper.successors(&now) {
                    pending.push(now.clone());
                    pending.last_mut().unwrap().apply(&protocol, step);
                }
            }
        }
        let wanted =
            minimal(&protocol, &Vec::from_iter(reached), |a, b| a.support().eq(b.support()));
        assert_eq!(listed(&explained(&protocol, 0).theta), wanted, "seed {seed}");
    }
}

#[test]
fn eta_is_what_plain_search_finds_minimal_at_small_sizes() {
    for (seed, protocol) in explainable(120).filter(|(_, protocol)| protocol.locations().len() <= 7)
    {
        let mut multisets = vec![vec![0; protocol.locations().len()]];
        for location in protocol.locations().filter(|&location| !protocol.lists(location)) {
            for counts in multisets.clone() {
                for count in 1..=LARGEST_LISTED - counts.iter().sum::<u32>() {
                    multisets.push(counts.clone());
                    multisets.last_mut().unwrap()[location.index()] = count;
                }
            }
        }
        let with_values = |counts: &Vec<u32>| {
            let configuration = |value| Configuration { counts: counts.clone(), held: vec![value] };
            protocol.values().map(configuration).collect::<Vec<_>>()
        };
        let mut winning: Vec<_> = multisets[1..].iter().flat_map(with_values).collect();
        winning.retain(|from| {
            search::run_to_target(&protocol, from, &mut Budget::default()).unwrap().is_some()
        });
        let wanted = minimal(&protocol, &winning, |_, _| true);
        assert_eq!(listed(&explained(&protocol, 0).eta), wanted, "seed {seed}");
    }
}

#[test]
fn a_spent_budget_claims_only_what_the_whole_argument_confirms() {
    let protocol = family("counter", 1);
    let whole = explained(&protocol, 0);
    let mut stages = BTreeSet::new();
    let short_of_memory = (1..60).map(|step| (step * 4000, u64::MAX));
    for (memory, work) in short_of_memory.chain((1..200).map(|step| (1 << 20, step * 200))) {
        let job = |budget: &mut Budget| Ok(explain(&protocol, &ExplainOptions::default(), budget));
        let part = Budget::default().attempt(memory, work, job).unwrap().result.unwrap().unwrap();
        assert_eq!(part.test_complete, part.stopped.is_none());
        assert!(part.theta.iter().eq(whole.theta.iter().take(part.theta_count as usize)));
        assert!(part.eta.iter().eq(whole.eta.iter().take(part.eta_count as usize)));
        assert!(part.index.is_none() || part.index == whole.index);
        assert!(part.bound.is_none() || part.bound == whole.bound);
        stages.insert((part.index.is_some(), part.bound.is_some(), part.test_complete));
    }
    let wanted = [(false, false, false), (true, false, false), (true, true, false)];
    assert!(wanted.iter().all(|stage| stages.contains(stage)), "{stages:?}");
}

#[test]
fn a_short_listing_still_counts_and_tests_everything() {
    let protocol = family("filter", 3);
    let options = ExplainOptions { listed: 2, ..ExplainOptions::default() };
    let found = explain(&protocol, &options, &mut Budget::default()).unwrap();
    assert_eq!((found.theta.iter().len(), found.theta_count, found.eta_count), (2, 14, 19));
    assert_eq!(found.bounds, explained(&protocol, 0).bounds);
}
