use std::collections::BTreeSet;

use super::walker::Walker;
use super::*;
use crate::analysis::search::Fate;
use crate::analysis::solve::{Quantity, SolveOptions, solve};
use crate::model::named::{NamedConfiguration, NamedStep};
use crate::model::step::{Configuration, Stepper};
use crate::testing::{case, every_kind_with_guards, fate, for_all, rounds, size_for, wide_cases};

fn simulated(protocol: &Protocol, size: u32, runs: u32, seed: u32, max_steps: u32) -> Simulation {
    let options = SimulateOptions { runs, seed, max_steps };
    simulate(protocol, size, &options, &mut Budget::default()).unwrap()
}

fn traced(protocol: &Protocol, size: u32, options: &TraceOptions) -> Trace {
    trace(protocol, size, options, &mut Budget::default()).unwrap()
}

fn float(quantity: &Quantity) -> f64 {
    quantity.to_string().parse().unwrap()
}

#[test]
fn frequencies_and_mean_times_are_those_of_the_solved_chain() {
    const RUNS: u32 = 600;
    let (mut chances, mut times) = (BTreeSet::new(), BTreeSet::new());
    for_all(every_kind_with_guards(120), |seed, protocol| {
        let size = size_for(protocol, 1 + seed / 2 % 3);
        let exact = solve(protocol, size, &SolveOptions::default(), &mut Budget::default());
        let exact = exact.unwrap();
        let report = simulated(protocol, size, RUNS, seed, 300);
        assert_eq!(report.reached + report.lost + report.settled + report.cut_short, RUNS);
        assert!(exact.possible || report.lost == RUNS || report.objective == Objective::Avoid);
        assert!(!exact.almost_sure || report.lost == 0);

        // Five standard deviations, and a few runs for events that are too rare for those.
        let (chance, runs) = (float(&exact.probability), f64::from(RUNS));
        let slack = 5.0 * (chance * (1.0 - chance) * runs).sqrt() + 3.0;
        let (least, most) = (report.reached + report.settled + report.idling, RUNS - report.lost);
        assert!((f64::from(least) - slack..=f64::from(most) + slack).contains(&(chance * runs)));
        chances.extend(
            (least == most && 0.01 < chance && chance < 0.99).then_some(report.objective as u8),
        );

        if let (Some(steps), 0) = (&exact.expected_steps, report.cut_short) {
            let sampled = report.hitting_times.unwrap();
            let margin = sampled.interval.unwrap().high - sampled.mean;
            assert!((sampled.mean - float(steps)).abs() <= 2.5 * margin + 1e-9);
            times.extend((margin > 0.0).then_some(report.objective as u8));
        }
    });
    assert_eq!((chances.len(), times.len()), (5, 3), "every objective has its numbers tested");
}

#[test]
fn a_trace_follows_the_step_relation_and_ends_exactly_where_it_should() {
    let mut endings = BTreeSet::new();
    for_all(every_kind_with_guards(rounds(200)), |seed, protocol| {
        let (size, stepper) = (size_for(protocol, 1 + seed / 2 % 3), Stepper::new(protocol));
        let run = traced(protocol, size, &TraceOptions { seed, max_steps: 30, picks: vec![] });
        let mut now = Configuration::initial(protocol, size);
        let (mut leaders, mut fates) = (run.leaders.clone(), vec![fate(protocol, &now)]);
        for (before, (&situation, &choice)) in (0..).zip(run.path.iter().zip(&run.taken)) {
            let (situation, steps) =
                (&run.situations[situation as usize], stepper.successors(&now));
            let name = |&step| NamedStep::new(protocol, step, &now.held);
            assert_eq!(situation.choices, steps.iter().map(name).collect::<Vec<_>>());
            assert_eq!(situation.target, protocol.meets_target(&now));
            assert!(!(situation.target && protocol.stops_at_target()));

            let (step, named) = (steps[choice as usize], &situation.choices[choice as usize]);
            let there = leaders.iter().filter(|&at| *at == named.from).count() as u32;
            let leader = run.leader_steps.iter().find(|taken| taken.0 == before);
            assert_eq!(leader.is_some(), there == now.counts[step.from.index()]);
            if let Some(&(_, number)) = leader {
                let left = std::mem::replace(&mut leaders[number as usize - 1], named.to.clone());
                assert_eq!(left, named.from);
            }
            now.apply(protocol, step);
            fates.push(fate(protocol, &now));
        }
        let first = |wanted| fates.iter().position(|&fate| fate == wanted).map(|at| at as u32);
        let is_reached = protocol.meets_target(&now) && protocol.stops_at_target();
        let ending = match fates[run.taken.len()] {
            Fate::Lost => Ending::Lost,
            Fate::Settled => Ending::Settled,
            _ if is_reached => Ending::Reached,
            _ => Ending::CutShort,
        };
        assert_eq!(run.last, NamedConfiguration::new(protocol, &now));
        assert_eq!((run.ending, run.settled_at), (ending, first(Fate::Settled)));
        assert!(first(Fate::Lost).is_none_or(|at| at as usize == run.taken.len()));
        assert!(ending != Ending::CutShort || run.taken.len() == 30 || run.idles);
        endings.insert((ending as u8, protocol.is_atomic()));

        let alone = simulated(protocol, size, 1, seed, 30);
        let counted = [alone.reached, alone.lost, alone.cut_short, alone.settled];
        assert_eq!(counted[ending as usize], 1);
        let steps = run.settled_at.unwrap_or(run.taken.len() as u32);
        assert!(alone.hitting_times.is_none_or(|times| times.max == steps));
    });
    assert_eq!(endings.len(), 8, "each ending occurs, with and without atomic rules");
}

#[test]
fn a_pick_replaces_one_choice_and_must_be_one() {
    let coin = "start a; register 0; target b; a -> b : W(0); a -> c : W(0)".parse().unwrap();
    let picking = |picks: &[(u32, u32)]| {
        let options = TraceOptions { picks: picks.to_vec(), ..TraceOptions::default() };
        trace(&coin, 1, &options, &mut Budget::default()).map(|run| run.ending)
    };
    assert_eq!(picking(&[(0, 0)]), Ok(Ending::Reached));
    assert_eq!(picking(&[(0, 1)]), Ok(Ending::Lost));
    assert_eq!(picking(&[(0, 2)]), Err(SimulateError::NoSuchPick(0, 2)));
    assert_eq!(picking(&[(1, 0), (0, 1)]), Err(SimulateError::NoSuchPick(0, 1)));
}

#[test]
fn a_seed_means_the_same_in_every_release() {
    // SplitMix64's first two numbers from the state 0xe220a8397b1dcdaf, which is its first from 0.
    assert_eq!([0, 1].map(|step| Dice::new(0, 0).roll(step, 1_000_000)), [652_448, 701_212]);
    let report = simulated(&case("running"), 3, 1000, 7, 1_000_000);
    assert_eq!((report.reached, report.lost), (505, 495));
}

#[test]
fn forgetting_the_situations_changes_no_step() {
    let (protocol, mut budget) = (case("filter-6"), Budget::default());
    let meter = &mut Meter::new(&mut budget);
    let mut walkers =
        [usize::MAX, 2000].map(|bytes| Walker::new(&protocol, 9, bytes, meter).unwrap());
    for step in 0..5000 {
        for walker in &mut walkers {
            walker.take(Dice::new(1, 0).roll(step, walker.situation().choices), meter).unwrap();
            if step % 1000 == 999 {
                walker.restart();
            }
        }
        assert_eq!(walkers[0].configuration, walkers[1].configuration);
    }
    assert!(walkers[1].situations.len() * 2 < walkers[0].situations.len());
}

#[test]
fn a_million_processes_are_lost_without_a_search() {
    // The register is spoilt for good, and the processes then move for ever.
    let text = "start a; register 0; target goal
        a -> b : W(1); b -> a : W(1); a -> c : R(0); c -> goal : R(0)";
    let report = simulated(&text.parse().unwrap(), 1_000_000, 200, 1, 1000);
    assert!(report.reached > 0 && report.lost > 100 && report.cut_short == 0, "{report:?}");

    // Nothing proves it where no sets describe the lost configurations.
    let duel = wide_cases().into_iter().find(|case| case.name == "duel").unwrap().protocol;
    let report = simulated(&duel, 1_000_000, 2, 1, 100);
    assert!(report.cut_short == 2 && report.estimate.is_none(), "{report:?}");
}

#[test]
fn under_repeat_a_run_counts_its_visits_and_never_reaches() {
    let visits = |rules: &str| {
        let text = format!("start a; register 0; target goal; objective repeat; {rules}");
        let report = simulated(&text.parse().unwrap(), 1, 5, 1, 100);
        (report.lost, report.cut_short, report.idling, report.visits.unwrap().max)
    };
    assert_eq!(visits("a -> goal : W(1); goal -> gone : W(2)"), (5, 0, 0, 1));
    assert_eq!(visits("a -> goal : W(1); goal -> a : W(2)"), (0, 5, 0, 50));
    assert_eq!(visits("a -> goal : W(1)"), (0, 5, 5, 100));
}

#[test]
fn a_spent_budget_keeps_the_runs_so_far() {
    let mut calls = 0;
    let mut budget = Budget::default().watched(|_| {
        calls += 1;
        if calls < 5 { Ok(()) } else { Err(Stop::Time) }
    });
    let options = SimulateOptions { runs: u32::MAX, ..SimulateOptions::default() };
    let report = simulate(&case("running"), 3, &options, &mut budget).unwrap();
    assert_eq!((report.stopped, report.cut_short), (Some(Stop::Time), 1));
    assert!(report.runs > 100 && report.reached + report.lost + 1 == report.runs);
}

#[test]
fn a_long_walk_has_the_steps_that_the_guards_allow() {
    for_all(crate::testing::guarded_samples(rounds(100)), |seed, protocol| {
        let (stepper, mut budget) = (Stepper::new(protocol), Budget::default());
        let meter = &mut Meter::new(&mut budget);
        let most_bytes = if seed % 2 == 0 { usize::MAX } else { 2000 };
        let mut walker = Walker::new(protocol, 4, most_bytes, meter).unwrap();
        for step in 0..300 {
            let situation = walker.situation();
            assert!(walker.steps(situation).eq(stepper.successors(&walker.configuration)));
            walker.take(Dice::new(1, 0).roll(step, situation.choices), meter).unwrap();
            if step % 50 == 49 {
                walker.restart();
            }
        }
    });
}
