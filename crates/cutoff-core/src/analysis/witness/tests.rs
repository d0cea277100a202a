mod copycats;
mod folding;
mod reasons;
mod stuck;

use super::*;
use crate::analysis::search::{self, Fate};
use crate::model::named::NamedConfiguration;
use crate::model::protocol::Location;
use crate::model::step::{Configuration, Stepper};
use crate::testing::{cases, every_kind_with_guards, family, fate, for_all, rounds, size_for};

fn example(name: &str) -> Protocol {
    crate::example(name).unwrap().text.parse().unwrap()
}

#[track_caller]
fn found(protocol: &Protocol, size: u32, end: End) -> Run {
    witness(protocol, size, end, &mut Budget::default()).unwrap().expect("there is such a run")
}

fn small_sizes(protocol: &Protocol) -> std::ops::RangeInclusive<u32> {
    if protocol.has_crowd { 1..=3 } else { 0..=0 }
}

/// Every witness of up to three processes, with its protocol's seed.
fn witnesses(count: u64) -> impl Iterator<Item = (u32, Run)> {
    every_kind_with_guards(rounds(count)).flat_map(|(seed, protocol)| {
        let questions =
            small_sizes(&protocol).flat_map(|size| [(size, End::Lost), (size, End::Target)]);
        let ask = move |(size, end)| witness(&protocol, size, end, &mut Budget::default()).unwrap();
        questions.filter_map(ask).map(move |run| (seed, run))
    })
}

/// All that `from` leads to, with itself.
fn all_after(protocol: &Protocol, from: &Configuration) -> Vec<Configuration> {
    let budget = &mut Budget::default();
    let space = search::StateSpace::explore(protocol, from, &mut Meter::new(budget)).unwrap();
    (0..space.len() as u32).map(|state| space.configuration(state)).collect()
}

/// The configuration at each position, from the report's names and the step relation alone.
fn replayed(run: &Run) -> Vec<Configuration> {
    let protocol = &*run.protocol;
    let stepper = Stepper::new(protocol);
    let mut now = Configuration::initial(protocol, run.report.size);
    let mut configurations = vec![now.clone()];
    for RunMove { step: named, .. } in run.steps() {
        let mut enabled = now.support().flat_map(|from| stepper.steps_from(from, &now));
        let step = enabled.find(|&step| crate::NamedStep::new(protocol, step, &now.held) == *named);
        drop(enabled);
        now.apply(
            protocol,
            step.unwrap_or_else(|| panic!("{named} is not enabled in\n{protocol}")),
        );
        configurations.push(now.clone());
    }
    configurations
}

#[track_caller]
fn assert_frames(run: &Run, configurations: &[Configuration]) {
    let steps: Vec<_> = run.steps().collect();
    assert_eq!(run.report.length, steps.len() as u64);
    let mut leaders = run.protocol.names_of(&run.protocol.leaders);
    for (position, configuration) in configurations.iter().enumerate() {
        let frame = run.frame(position as u64).unwrap();
        assert_eq!(frame.configuration, NamedConfiguration::new(&run.protocol, configuration));
        for at in frame.leaders.iter().chain(&frame.copycats) {
            let marked = frame.leaders.iter().chain(&frame.copycats).filter(|&it| it == at).count();
            assert!(
                frame.configuration.counts.iter().any(|it| it.0 == at && it.1 >= marked as u32)
            );
        }
        assert_eq!(frame.leaders, leaders);
        if let Some(RunMove { step, leader: Some(number), .. }) = steps.get(position) {
            let left = std::mem::replace(&mut leaders[*number as usize - 1], step.to.clone());
            assert_eq!(left, step.from);
        }
        let (past, coming) = steps.split_at(position);
        let last = frame.last_move.map(|index| &run.report.moves[index as usize]);
        assert_eq!(last, past.last().copied());
        let behind = past.iter().rev().take_while(|step| Some(**step) == last).count();
        let ahead = coming.iter().take_while(|step| **step == coming[0]).count();
        let repeats = ((position - behind) as u64, (position + ahead) as u64);
        assert_eq!((frame.repeats_from, frame.repeats_to), repeats);
    }
    assert_eq!(run.report.leaders, leaders);
    assert_eq!(run.frame(run.report.length + 1), None);
}

#[test]
fn a_witness_exists_exactly_for_the_failing_and_the_possible_sizes() {
    for_all(every_kind_with_guards(rounds(200)), |_, protocol| {
        for size in small_sizes(protocol) {
            let budget = &mut Budget::default();
            let verdict = search::decide(protocol, size, budget).unwrap();
            let mut exists = |end| witness(protocol, size, end, budget).unwrap().is_some();
            let answers = (exists(End::Lost), exists(End::Target));
            assert_eq!(answers, (verdict.fails, verdict.possible), "size {size}");
        }
    });
}

#[test]
fn every_witness_replays_and_ends_where_it_should() {
    for (seed, run) in witnesses(200) {
        let protocol = &*run.protocol;
        let configurations = replayed(&run);
        assert_frames(&run, &configurations);
        let (end, way) = configurations.split_last().unwrap();
        match run.report.ending {
            RunEnding::Target => assert!(protocol.meets_target(end), "seed {seed}"),
            RunEnding::Lost => assert_eq!(fate(protocol, end), Fate::Lost, "seed {seed}"),
            ending => panic!("{ending:?} for seed {seed}"),
        }
        let is_met = way.iter().any(|configuration| protocol.meets_target(configuration));
        assert!(!(is_met && protocol.stops_at_target()), "seed {seed}");
    }
}

#[test]
fn the_cases_have_a_witness_at_the_first_size_of_each_range_and_none_just_before() {
    for case in cases().iter().filter(|case| !case.protocol.is_atomic()) {
        for (key, end) in [("failing", End::Lost), ("possible", End::Target)] {
            for range in case.expected[key].as_array().unwrap() {
                let first = range[0].as_u64().unwrap() as u32;
                let run = found(&case.protocol, first, end);
                assert_frames(&run, &replayed(&run));
                if first > 1 {
                    let before = witness(&case.protocol, first - 1, end, &mut Budget::default());
                    assert!(before.unwrap().is_none(), "{}", case.name);
                }
            }
        }
    }
}

#[test]
fn frames_are_right_on_both_sides_of_each_checkpoint() {
    let run = found(&family("counter", 7), 140, End::Lost);
    assert!(run.track.legs.len() > 2 * 256);
    assert_frames(&run, &replayed(&run));
}

#[test]
fn the_largest_size_costs_no_more_than_a_small_one() {
    let filter = Protocol { objective: crate::Objective::All, ..family("filter", 1) };
    let run = witness(&filter, u32::MAX, End::Target, &mut Budget::new(64 << 20)).unwrap().unwrap();
    assert_eq!(run.report.items, [RunItem::Move { index: 0, times: u32::MAX }]);
    let halfway = run.frame(1 << 31).unwrap().configuration;
    assert_eq!(halfway.to_string(), "s0×2147483647 s1×2147483648; register 0");
    assert_eq!(run.with_copycat("s1", &mut Budget::default()).unwrap_err(), RunError::Size);
}

#[test]
fn the_filters_run_keeps_to_its_watched_bounds() {
    let run = found(&family("filter", 20), 20, End::Target);
    let readings = |position| run.frame(position).unwrap().watches;
    let mut all = (0..=run.report.length).flat_map(readings);
    assert!(all.all(|reading| Some(reading.count) <= reading.bound));
    assert_eq!(readings(run.report.length)[19], WatchReading { count: 1, bound: Some(1) });
}

#[test]
fn the_replay_refuses_each_kind_of_wrong_run() {
    let text = "start a; register 0; target c; a -> b : R(0) W(1); a -> c : W(0); b -> c : R(1)";
    let protocol: Protocol = text.parse().unwrap();
    let step = |rule| Step::by(&protocol, rule);
    let fault = |steps: &[(Step, u32)], end| match Run::ending_in(
        &protocol,
        3,
        steps.to_vec(),
        end,
        &mut Budget::default(),
    ) {
        Err(RunError::Unsound(fault)) => fault,
        other => panic!("{other:?}"),
    };
    let (test_and_set, finish) = (step(0), step(2));
    for disabled in [(test_and_set, 2), (finish, 1), (Step { to: Location(2), ..test_and_set }, 1)]
    {
        assert_eq!(fault(&[disabled], End::Target), "takes a step that is not enabled");
    }
    assert_eq!(fault(&[(step(1), 2)], End::Target), "goes on past the target");
    assert_eq!(fault(&[(test_and_set, 1)], End::Target), "does not end where it should");
    assert_eq!(fault(&[(test_and_set, 1)], End::Lost), "ends where it is not lost");

    let crowd = [(Step { from: Location(0), to: Location(1), rule: Some(0) }, 4)];
    let too_many =
        Run::ending_in(&example("running"), 3, crowd.into(), End::Lost, &mut <_>::default());
    assert_eq!(too_many.unwrap_err(), RunError::Unsound("takes a step that is not enabled"));
}

#[test]
fn a_stride_is_split_where_it_meets_the_target_and_where_a_leader_takes_over() {
    let along = |target: &str| {
        let text = format!("start a; leader a, a; register 0; a -> b : R(0); target {target}");
        let protocol: Protocol = text.parse().unwrap();
        let strides = [Stride { step: Step::by(&protocol, 0), times: 9, copycat: None }];
        let mut budget = Budget::default();
        let track =
            Track::replay(&protocol, 7, 0, strides.into_iter(), &mut Meter::new(&mut budget));
        let track = track.unwrap();
        let legs = track.legs.iter().map(|leg| (track.moves[leg.index as usize].leader, leg.times));
        legs.collect::<Vec<_>>()
    };
    assert_eq!(along("b == 4"), [(None, 4)]);
    assert_eq!(along("a < 4 and b <= 6"), [(None, 6)]);
    assert_eq!(along("a == 0"), [(None, 7), (Some(1), 1), (Some(2), 1)]);
}

#[test]
fn a_stride_ends_where_it_breaks_its_own_guard() {
    let text = "start a; register 0; target b >= 9; a -> b : R(0) when (b < 4)";
    let protocol: Protocol = text.parse().unwrap();
    let replay = |times| {
        let steps = [(Step::by(&protocol, 0), times)];
        Run::of_steps(&protocol, 9, &steps, &mut Budget::default())
    };
    assert_eq!(replay(5).unwrap_err(), RunError::Unsound("takes a step that is not enabled"));
    let run = replay(4).unwrap();
    assert_eq!(run.report.ending, RunEnding::Lost);
    assert_eq!(run.with_copycat("b", &mut Budget::default()).unwrap_err(), RunError::Guard);
}

#[test]
fn a_watch_counts_the_leaders_and_its_size_does_not() {
    let text = "start a; leader a; register x = 0; target b; a -> b : W(x: 1)
        watch a <= size + 1; watch a, b <= size when R(x: 1)";
    let run = found(&text.parse().unwrap(), 2, End::Target);
    let read =
        |at| Vec::from_iter(run.frame(at).unwrap().watches.iter().map(|it| (it.count, it.bound)));
    assert_eq!((run.report.size, read(0)), (2, vec![(3, Some(3)), (3, None)]));
    assert_eq!(read(1), [(2, Some(3)), (3, Some(2))]);
}

#[test]
fn a_run_along_a_path_of_the_symbolic_graph_is_lost_where_the_path_is() {
    for_all(every_kind_with_guards(rounds(60)), |_, protocol| {
        let budget = &mut Budget::default();
        let Ok(graph) = crate::symbolic_graph(protocol, 1, &mut Budget::new(1 << 20)) else {
            return;
        };
        for (id, node) in (0..20).zip(graph.nodes()) {
            let run = graph.run(id, budget).unwrap().unwrap();
            assert!(!node.lost || run.report.ending == RunEnding::Lost, "node {id}");
            assert_eq!(node.target, protocol.meets_target(&run.track.end.configuration));
        }
    });
}

#[test]
fn no_processes_and_a_spent_budget_are_errors() {
    let ask = |size, budget: &mut Budget| witness(&family("counter", 5), size, End::Lost, budget);
    assert_eq!(ask(0, &mut Budget::default()).unwrap_err(), RunError::Size);
    assert_eq!(ask(37, &mut Budget::new(1000)).unwrap_err(), Stop::Memory.into());
    let cancelled = &mut Budget::default().watched(|_| Err(Stop::Cancelled));
    assert_eq!(ask(37, cancelled).unwrap_err(), Stop::Cancelled.into());
}
