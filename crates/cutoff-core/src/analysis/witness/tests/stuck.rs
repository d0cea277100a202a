use super::*;
use crate::analysis::witness::stuck::{by_drifting, changes};

fn producer_without_restock() -> Protocol {
    let text = crate::example("producer").unwrap().text;
    crate::parse(text, &[("restock".to_owned(), 0)]).protocol.unwrap()
}

fn until_stuck(run: &Run) -> Option<Run> {
    run.until_stuck(&mut Budget::default()).unwrap()
}

#[test]
fn the_cook_runs_out_of_meals_where_one_can_see_it() {
    let lost = found(&producer_without_restock(), 3, End::Lost);
    assert_eq!(lost.report.length, 0);
    let report = until_stuck(&lost).unwrap().report;
    assert_eq!(report.end.to_string(), "hungry cooking fed×2; plate = empty, stock = 0");
    assert_eq!(report.no_return.unwrap().position, 0);
    let reason = report.reason.unwrap();
    assert!(reason.stuck);
    let labels: Vec<_> = reason.barriers.iter().map(|barrier| &barrier.label).collect();
    assert_eq!(labels[..2], ["R(plate: full) W(plate: empty)", "R(stock: 1) W(stock: 0)"]);

    // At the start every value and location is still to come, so the lists say nothing.
    let early = lost.report.reason.unwrap();
    assert!(!early.locations_narrowed && early.registers.iter().all(|register| !register.narrowed));
}

#[test]
fn a_lost_run_goes_on_until_nothing_final_can_happen_any_more() {
    let mut longer = 0;
    for (seed, run) in witnesses(150) {
        let protocol = &*run.protocol;
        let extended = until_stuck(&run);
        if run.report.reason.is_none() {
            assert!(extended.is_none(), "seed {seed}");
            continue;
        }
        let whole = extended.as_ref().unwrap_or(&run);
        let end = &whole.track.end.configuration;
        let later = all_after(protocol, end);
        let comes_back = |from| all_after(protocol, from).contains(end);
        assert!(later.iter().all(comes_back), "seed {seed}");
        assert_eq!(whole.report.reason.as_ref().unwrap().stuck, later.len() == 1, "seed {seed}");

        let Some(extended) = &extended else { continue };
        let configurations = replayed(extended);
        assert_frames(extended, &configurations);
        let first_lost = configurations.iter().position(|it| fate(protocol, it) == Fate::Lost);
        let marked = extended.report.no_return.as_ref().map(|point| point.position as usize);
        assert_eq!(marked, first_lost, "seed {seed}");
        longer += 1;
    }
    assert!(longer > 30, "only {longer} runs went on");
}

#[test]
fn drifting_alone_takes_enabled_steps_and_ends_where_nobody_can_move() {
    let mut drifted = 0;
    for (seed, protocol) in every_kind_with_guards(rounds(150)) {
        let mut here = Configuration::initial(&protocol, size_for(&protocol, 4));
        let budget = &mut Budget::default();
        let steps = by_drifting(&protocol, &here, &mut Meter::new(budget)).unwrap();
        let stepper = Stepper::new(&protocol);
        for step in steps.iter().flat_map(|&(step, times)| vec![step; times as usize]) {
            assert!(here.enables(&protocol.rules[step.rule.unwrap() as usize]), "seed {seed}");
            here.apply(&protocol, step);
        }
        assert!(steps.is_empty() || changes(&stepper, &here).is_empty(), "seed {seed}");
        drifted += usize::from(!steps.is_empty());
    }
    assert!(drifted > 20, "only {drifted} runs drifted to an end");
}

#[test]
fn a_million_processes_get_stuck_together() {
    let text = "start a; register 0; target done
        a -> done : R(0); a -> b : W(1); b -> c : R(1); c -> done : R(0)";
    let lost = found(&text.parse().unwrap(), 1_000_000, End::Lost);
    let report = until_stuck(&lost).unwrap().report;
    assert_eq!(report.end.to_string(), "c×1000000; register 1");
}

#[test]
fn an_election_with_two_winners_names_the_part_of_its_target_that_fails() {
    let text = crate::example("cas-election").unwrap().text;
    let protocol = crate::parse(text, &[("cas".to_owned(), 0)]).protocol.unwrap();
    let reason = until_stuck(&found(&protocol, 3, End::Lost)).unwrap().report.reason.unwrap();
    assert_eq!(reason.unmet.as_deref(), Some("elected == 1"));
}
