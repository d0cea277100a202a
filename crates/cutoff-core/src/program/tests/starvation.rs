//! The checks at one size against the plain interpreter, and the runs that starve a process.

use std::collections::{BTreeMap, BTreeSet};

use super::{plain, random};
use crate::budget::{Budget, Meter};
use crate::program::code::{Claim, Label};
use crate::program::fair::starvation;
use crate::program::judge::Judge;
use crate::program::machine::Machine;
use crate::program::network::Move;
use crate::program::run::Plot;
use crate::program::space::Space;
use crate::program::{Program, parser};
use crate::testing::rounds;
use crate::text::language::problem::Problems;
use crate::text::language::reading::Reading;

const MOST_STATES: usize = 1500;

fn space_of(program: &Program, size: u32) -> Space<'_> {
    let (machine, mut budget) = (program.machine(size).unwrap(), Budget::default());
    Space::explore(machine, usize::MAX, &mut Meter::new(&mut budget)).unwrap().unwrap()
}

fn lasso(program: &Program, size: u32) -> Option<Plot> {
    let fair = program.code.checks.iter().find_map(|check| match check.claim {
        Claim::Fair(first, then) => Some((first, then)),
        _ => None,
    });
    let ((first, then), space) = (fair.unwrap(), space_of(program, size));
    let mut budget = Budget::default();
    let meter = &mut Meter::new(&mut budget);
    let plot = starvation(&space, first, then, meter).unwrap()?.lasso(&space, meter).unwrap();
    assert_starves(&space.table.machine, &plot, (first, then));
    Some(plot)
}

/// Replays `plot`, and holds it to the definition of a fair run that starves a process.
#[track_caller]
fn assert_starves(machine: &Machine, plot: &Plot, (first, then): (Label, Label)) {
    let mut states = vec![machine.initial().unwrap()];
    for taken in &plot.moves {
        let now = &states[states.len() - 1];
        let is_taken = |other: &Move| now.after(other) == now.after(taken);
        assert!(machine.moves(now, taken.process).unwrap().iter().any(is_taken));
        states.push(now.after(taken));
    }
    let (loop_from, starved) = (plot.loop_from.unwrap(), plot.starved.unwrap());
    let looped = &states[loop_from..];
    assert_eq!(looped.first(), looped.last(), "the loop closes");
    for process in 0..states[0].processes.len() {
        let steps = plot.moves[loop_from..].iter().any(|taken| taken.process == process);
        let is_unable = |state| machine.moves(state, process).unwrap().is_empty();
        assert!(steps || looped.iter().any(is_unable), "{process} is passed over");
    }
    let labels: Vec<_> = states.iter().map(|it| machine.labels(&it.processes[starved])).collect();
    let unserved_from = labels.iter().rposition(|it| it.contains(then)).map_or(0, |at| at + 1);
    assert!(unserved_from <= loop_from, "it is served in the loop");
    assert!(labels[unserved_from..].iter().any(|it| it.contains(first)), "it never waits");
}

/// The names of the checks that fail, as the space of one size has them.
fn judged(program: &Program, size: u32) -> BTreeSet<String> {
    let (space, mut budget) = (space_of(program, size), Budget::default());
    if space.out_of_range.is_some() {
        return BTreeSet::from(["range".to_owned()]);
    }
    let meter = &mut Meter::new(&mut budget);
    let mut judge = Judge::new(space, meter).unwrap();
    let checks = program.code.checks.iter();
    let failing = checks.filter(|it| judge.judge(&it.claim, meter).unwrap().failure.is_some());
    failing.map(|check| check.name.clone()).collect()
}

#[test]
fn one_size_is_judged_as_the_plain_interpreter_does_and_each_lasso_starves() {
    let mut outcomes = BTreeMap::<_, u32>::new();
    for seed in 0..rounds(96) {
        let text = random::program(seed);
        let program: Program = text.parse().unwrap_or_else(|error| panic!("{error} in\n{text}"));
        let tree = parser::parse(&mut Problems::in_reading(&text, Reading::Tidy));
        for size in if program.has_crowd() { 1..=3 } else { 0..=0 } {
            let Some(failing) = plain::failing(&tree, &[], size, MOST_STATES) else { break };
            assert_eq!(judged(&program, size), failing, "seed {seed}, size {size}:\n{text}");
            if failing.contains("range") {
                *outcomes.entry("out of range").or_default() += 1;
                continue;
            }
            let plot = lasso(&program, size);
            assert_eq!(plot.is_some(), failing.contains("served.fair"), "seed {seed}, size {size}");
            let outcome = match plot {
                None => "served",
                Some(plot) if plot.loop_from == Some(plot.moves.len()) => "stuck",
                Some(_) if failing.contains("served") => "never served",
                Some(_) => "served only by chance",
            };
            *outcomes.entry(outcome).or_default() += 1;
        }
    }
    assert!(outcomes.len() == 5 && outcomes.values().all(|&count| count >= 5), "{outcomes:?}");
}

#[test]
fn a_process_that_can_step_only_now_and_then_may_be_passed_over() {
    let starves = |lock: &str, size| {
        let text = format!(
            "shared held = false, next = 0 in 0..3, serving = 0 in 0..3
             process p {{ loop {{ {lock} }} }}
             check entry: trying leads to inside"
        );
        lasso(&text.parse().unwrap(), size).is_some()
    };
    let semaphore = "trying: atomic { await not held; held = true }; inside: held = false";
    assert_eq!([1, 2, 12].map(|size| starves(semaphore, size)), [false, true, true]);
    let ticket = "local mine = 0; atomic { mine = next; next = (next + 1) % 4 }
        trying: await serving == mine; inside: serving = (mine + 1) % 4";
    assert_eq!([2, 4, 5].map(|size| starves(ticket, size)), [false, false, true]);
}

#[test]
fn a_loop_goes_on_until_those_that_change_places_are_back_in_their_own() {
    // Each runner takes the place of the one ahead of it.
    let text = "shared far = false, near = false
        process starved * 1 { waiting: await false; served: skip }
        process runner {
          loop {
            atomic { await not far; far = true }
            atomic { await not near; near = true; far = false }
            near = false
          }
        }
        check entry: waiting leads to served";
    for size in 2..=5 {
        assert_eq!(lasso(&text.parse().unwrap(), size).unwrap().starved, Some(0));
    }
}
