//! The runs and the fates that each method gives, held to the whole graph of one size.

use super::*;
use crate::analysis::engine::portfolio::Finding;
use crate::analysis::engine::run::{Found, Steps, Wanted, ask, by_methods};
use crate::analysis::search::Fate;
use crate::model::step::Stepper;
use crate::testing::for_all;

const METHODS: [&str; 6] =
    ["closure", "bounds", "periods", "reachable", "reordered", "coverability"];

/// The configurations of a run, which must be one that the protocol can take.
fn replayed(protocol: &Protocol, size: u32, run: &Steps) -> Vec<Configuration> {
    let stepper = Stepper::new(protocol);
    let mut now = Configuration::initial(protocol, size);
    let mut visited = vec![now.clone()];
    for step in run.iter().flat_map(|&(step, times)| std::iter::repeat_n(step, times as usize)) {
        assert!(!protocol.stops_at_target() || !protocol.meets_target(&now));
        assert!(now.counts[step.from.index()] > 0);
        assert!(stepper.steps_from(step.from, &now).any(|enabled| enabled == step));
        now.apply(protocol, step);
        visited.push(now.clone());
    }
    visited
}

#[test]
fn runs_exist_for_the_right_sizes_and_end_where_they_should() {
    let mut runs = [0; METHODS.len()];
    for_all(all_kinds(rounds(150)), |seed, protocol| {
        let size = 1 + (seed / 5 % 9) as u32;
        let plain =
            within(1 << 15, |budget| search::classify(protocol, size, &mut Meter::new(budget)));
        let Some((space, fates)) = plain else { return };
        let lost = (0..).zip(&fates).filter(|(_, fate)| **fate == Fate::Lost);
        let lost: Vec<_> = lost.map(|(state, _)| space.configuration(state)).collect();
        let from = &Configuration::initial(protocol, size);
        let ends = [(End::Target, space.has_target()), (End::Lost, !lost.is_empty())];
        for &(end, exists) in &ends[..if protocol.objective == Objective::Avoid { 1 } else { 2 }] {
            for (method, runs) in METHODS.iter().zip(&mut runs) {
                let wanted = Wanted { protocol, from, size: Some(size), end };
                match within(1 << 15, |budget| by_methods(&wanted, Some(method), budget)) {
                    None | Some(Found::Nothing) => {}
                    Some(Found::NoRun) => assert!(!exists, "{method}, {end:?}"),
                    Some(Found::Run(run)) => {
                        let is_end = |at| match end {
                            End::Lost => lost.contains(at),
                            End::Target => protocol.meets_target(at),
                        };
                        let visited = replayed(protocol, size, &run);
                        let first_end = visited.iter().position(is_end).expect(method);
                        // Bounds that differ may not know of a configuration that it is lost.
                        let may_go_on = end == End::Lost && matches!(*method, "bounds" | "periods");
                        assert!(may_go_on || first_end == visited.len() - 1, "{method}, {end:?}");
                        *runs += 1;
                    }
                }
            }
        }
    });
    assert!(runs.iter().all(|&runs| runs > rounds(150) / 10), "{runs:?}");
}

#[test]
fn lost_and_settled_configurations_are_those_of_the_whole_graph() {
    let mut ended = 0;
    for_all(all_kinds(rounds(100)), |seed, protocol| {
        let reduced = Reduced::of(protocol, &mut Budget::default()).unwrap();
        let method = Some(METHODS[seed as usize % 5]);
        let found =
            within(1 << 16, |budget| ask(protocol, &reduced, Question::Fates, method, budget));
        let plain =
            within(1 << 15, |budget| search::classify(protocol, 4, &mut Meter::new(budget)));
        let (Some(Some(Finding::Fates(winning))), Some((space, fates))) = (found, plain) else {
            return;
        };
        for (state, fate) in (0..).zip(fates) {
            let at = space.configuration(state);
            let found = (winning.is_lost(&at), winning.is_settled(&at));
            assert_eq!(found, (fate == Fate::Lost, fate == Fate::Settled), "{method:?}");
        }
        ended += 1;
    });
    assert!(ended > 2 * rounds(100));
}

#[test]
fn runs_of_the_families_have_no_detours() {
    let steps = |name, n, size, end| {
        let protocol = family(name, n);
        let run = find_run(&protocol, size, end, &mut Budget::default()).unwrap().unwrap();
        replayed(&protocol, size, &run).len() - 1
    };
    // All 20 leave the first stage. At each later one, one of them writes and the rest read.
    assert_eq!(steps("filter", 20, 20, End::Target), 20 + (2..=20).sum::<usize>());
    assert_eq!(steps("filter", 20, 1_000_000, End::Target), 20 + (2..=20).sum::<usize>());
    // All 37 start, the 32 tokens write and sink, and the bits go round 31 times in four steps.
    assert_eq!(steps("counter", 5, 37, End::Lost), 37 + 2 * 32 + 4 * 31);
}
