mod wide;

use super::encoding::Encoding;
use super::strategy::{Strategy, World};
use super::*;
use crate::analysis::search::{self, Fate};
use crate::analysis::verdict::{Cutoff, CutoffKind};
use crate::budget::Meter;
use crate::model::protocol::Objective;
use crate::model::step::{Configuration, Stepper};
use crate::testing::{Random, cases, family, mutated, rounds, samples, shuffled, wide_samples};

fn by_diagrams(protocol: &Protocol) -> Verdict {
    by_sets(protocol, 16, Team::Both, &mut Budget::default(), |_| {}).unwrap().unwrap()
}

fn checked(protocol: &Protocol) -> Verdict {
    check(protocol, &CheckOptions::default(), &mut Budget::default())
}

#[test]
fn the_cases_have_their_reference_answers() {
    for case in cases().into_iter().filter(|case| !case.protocol.is_atomic()) {
        for verdict in [by_diagrams(&case.protocol), checked(&case.protocol)] {
            let verdict = serde_json::to_value(verdict).unwrap();
            for field in ["failing", "possible"] {
                assert_eq!(verdict[field], case.expected[field], "{field} of {}", case.name);
            }
        }
    }
}

#[test]
fn the_families_have_the_cutoffs_of_the_paper() {
    for n in [1, 2, 7, 40] {
        assert_eq!(
            checked(&family("filter", n.into())).cutoff,
            Some(Cutoff { kind: CutoffKind::Positive, tight: n })
        );
    }
    for n in 1..=6 {
        assert_eq!(
            checked(&family("counter", n.into())).cutoff,
            Some(Cutoff { kind: CutoffKind::Negative, tight: n + (1 << n) })
        );
    }
}

#[test]
fn the_diagrams_agree_with_the_plain_search_at_every_small_size() {
    for (seed, protocol) in samples(rounds(1500)) {
        let verdict = by_diagrams(&protocol);
        for size in 1..=6 {
            let plain = search::decide(&protocol, size, &mut Budget::default()).unwrap();
            let found = (verdict.failing.contains(size), verdict.possible.contains(size));
            assert_eq!(found, (plain.fails, plain.possible), "seed {seed}, size {size}");
        }
    }
}

#[test]
fn a_free_move_stays_free_beside_a_read_with_the_same_ends() {
    let text = "start a; register 0; target b; objective all
        a -> b : R(0)
        a -> b : R(0, 1)
        b -> a : W(1)";
    assert!(by_diagrams(&text.parse().unwrap()).failing.is_empty());
}

#[test]
fn the_diagrams_agree_with_the_plain_search_where_answers_change_past_six_processes() {
    let gap = crate::example("gap").unwrap().text.parse().unwrap();
    let parents = [family("filter", 7), family("filter", 8), family("counter", 3), gap];
    let mut late_changes = 0;
    for seed in 0..rounds(80) {
        let parent = &parents[seed as usize % parents.len()];
        let protocol = mutated(parent, &mut Random::new(seed));
        let verdict = by_diagrams(&protocol);
        let found = |size| (verdict.failing.contains(size), verdict.possible.contains(size));
        for size in (7..=12).filter(|&size| found(size) != found(size - 1)) {
            let both_sides = |budget: &mut Budget| {
                Ok([
                    search::decide(&protocol, size - 1, budget)?,
                    search::decide(&protocol, size, budget)?,
                ])
            };
            let plain = Budget::default().attempt(1 << 30, 1 << 22, both_sides).unwrap().result;
            let Some(plain) = plain else { continue };
            let plain = plain.map(|plain| (plain.fails, plain.possible));
            assert_eq!([found(size - 1), found(size)], plain, "seed {seed}, size {size}");
            late_changes += 1;
        }
    }
    assert!(late_changes >= rounds(80) / 12, "only {late_changes} answers change that late");
}

#[test]
fn the_challengers_find_what_the_first_strategy_does() {
    let reached = Strategy { world: World::Reached, ..Strategy::PLAIN };
    let other = Strategy { takes_other_order: true, ..Strategy::PLAIN };
    let mut proofs = 0;
    for (seed, protocol) in samples(rounds(1000)).filter(|(_, it)| !it.ends_run(it.start)) {
        let (verdict, budget) = (by_diagrams(&protocol), &mut Budget::default());
        for strategy in [reached, other] {
            let encoding = &mut Encoding::new(&protocol, strategy, budget).unwrap();
            let (failing, possible) = every_size::decide(encoding, budget, |_| {}).unwrap();
            assert_eq!(series::verdict(&protocol, &failing, &possible, 1), verdict, "seed {seed}");
        }
        if !verdict.possible.is_empty() && forward::applies(&protocol) {
            let on_possible =
                |possible: &Sizes| assert_eq!(*possible, verdict.possible, "seed {seed}");
            if let Some(proved) =
                forward::short_cut(&protocol, &mut 0, budget, on_possible).unwrap()
            {
                assert_eq!(proved, verdict, "seed {seed}");
                proofs += 1;
            }
        }
    }
    assert!(proofs > rounds(1000) / 50, "the short cut gave {proofs} proofs");
}

#[test]
fn either_team_gives_the_verdict_of_both() {
    let mut second_answers = 0;
    for (seed, protocol) in samples(rounds(100)).chain(wide_samples(rounds(60))) {
        let as_team = |team, budget: &mut Budget| {
            check_as(&protocol, &CheckOptions::default(), team, budget, &mut |_| {})
        };
        let mut polls = 0..8;
        let hurried = &mut Budget::default().watched(|_| polls.next().map(drop).ok_or(Stop::Time));
        let second = as_team(Team::Second, hurried);
        if second.cutoff.is_some() {
            assert_eq!(second, checked(&protocol), "seed {seed}");
            assert_eq!(second, as_team(Team::First, &mut Budget::default()), "seed {seed}");
            second_answers += 1;
        }
    }
    assert!(second_answers > rounds(100));
}

#[test]
fn what_the_small_sizes_settle_is_what_the_diagrams_find() {
    let mut settled = 0;
    for (seed, protocol) in samples(rounds(1000)) {
        let mut ignore = |_: &Verdict| {};
        let mut small = SmallSizes::new(&protocol, 5, &mut ignore);
        small.advance(1 << 40, 1 << 30, &mut Budget::default()).unwrap();
        if small.is_settled() {
            assert_eq!(small.verdict(), by_diagrams(&protocol), "seed {seed}");
            settled += 1;
        }
    }
    assert!(settled > rounds(1000) / 5);
}

#[test]
fn renaming_and_reordering_change_no_answer() {
    for (seed, protocol) in samples(rounds(500)) {
        let other = shuffled(&protocol, &mut Random::new(seed));
        assert_eq!(by_diagrams(&other), by_diagrams(&protocol), "seed {seed}");
    }
}

#[test]
fn winning_holds_exactly_the_configurations_that_are_not_lost() {
    for (seed, protocol) in samples(rounds(400)) {
        let budget = &mut Budget::default();
        let winning = Winning::new(&protocol, budget).unwrap().unwrap();
        let (space, fates) = search::classify(&protocol, 4, &mut Meter::new(budget)).unwrap();
        for (state, fate) in (0..).zip(fates) {
            assert_eq!(
                !winning.is_lost(&space.configuration(state)),
                fate != Fate::Lost,
                "seed {seed}"
            );
        }
    }
}

/// The configurations of a run, which must be one that the protocol can take.
fn replayed(protocol: &Protocol, size: u32, run: &run::Steps) -> Vec<Configuration> {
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

/// The run that the sets give, without the plain search's first try.
fn unwound(
    protocol: &Protocol,
    strategy: Strategy,
    size: u32,
    end: End,
    budget: &mut Budget,
) -> Result<Option<run::Steps>, Stop> {
    let encoding = Encoding::new(protocol, strategy, budget)?;
    let run = match end {
        End::Lost if protocol.objective != Objective::Avoid => run::to_lost(encoding, size, budget),
        _ => run::to_target(encoding, &Configuration::initial(protocol, size), budget),
    };
    run?.map(|run| run.finish(protocol, budget)).transpose()
}

#[test]
fn unwound_runs_exist_for_the_right_sizes_and_stop_at_their_first_end() {
    for (seed, protocol) in
        samples(rounds(600)).filter(|(_, protocol)| !protocol.ends_run(protocol.start))
    {
        let (verdict, size) = (by_diagrams(&protocol), 1 + (seed / 3 % 6) as u32);
        let is_lost = |at: &Configuration| {
            search::run_to_target(&protocol, at, &mut Budget::default()).unwrap().is_none()
        };
        for (end, sizes) in [(End::Lost, &verdict.failing), (End::Target, &verdict.possible)] {
            let run =
                unwound(&protocol, Strategy::PLAIN, size, end, &mut Budget::default()).unwrap();
            assert_eq!(run.is_some(), sizes.contains(size), "seed {seed}, {end:?}");
            let Some(run) = run else { continue };
            let visited = replayed(&protocol, size, &run);
            let first_end = visited.iter().position(|at| {
                if end == End::Lost { is_lost(at) } else { protocol.meets_target(at) }
            });
            assert_eq!(first_end, Some(visited.len() - 1), "seed {seed}, {end:?}");
        }
    }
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

#[test]
fn a_spent_budget_keeps_the_small_sizes_and_claims_no_cutoff() {
    let protocol = family("counter", 14);
    let mut watches = 0..40;
    let hurried = Budget::default().watched(|_| watches.next().map(drop).ok_or(Stop::Time));
    for (mut budget, stop) in [(hurried, Stop::Time), (Budget::new(1 << 20), Stop::Memory)] {
        let mut partial = Vec::new();
        let verdict = check_with(&protocol, &CheckOptions::default(), &mut budget, &mut |known| {
            partial.push(known.checked_upto)
        });
        assert_eq!((verdict.stopped, verdict.cutoff), (Some(stop), None));
        let last = verdict.checked_upto.unwrap();
        assert!(last >= 1 && verdict.failing.is_empty());
        assert_eq!(verdict.possible.ranges(), [(1, Some(last))]);
        assert_eq!(partial, (1..=last).map(Some).collect::<Vec<_>>());
    }
}

#[test]
fn atomic_protocols_are_checked_size_by_size_once_the_last_size_is_given() {
    let parity: Protocol = crate::example("parity").unwrap().text.parse().unwrap();
    let verdict = check(
        &parity,
        &CheckOptions { upto: 7, ..CheckOptions::default() },
        &mut Budget::default(),
    );
    assert_eq!((verdict.cutoff, verdict.checked_upto, verdict.stopped), (None, Some(7), None));
    assert_eq!(verdict.failing, [2, 4, 6].into_iter().collect());
}
