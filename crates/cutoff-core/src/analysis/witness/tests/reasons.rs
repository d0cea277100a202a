use std::collections::BTreeSet;

use super::*;

/// The locations and the values of all that the run's end leads to.
fn truth(run: &Run) -> (BTreeSet<&str>, BTreeSet<&str>) {
    let protocol = &*run.protocol;
    let (mut locations, mut values) = (BTreeSet::new(), BTreeSet::new());
    for configuration in all_after(protocol, &run.track.end.configuration) {
        locations.extend(configuration.support().map(|at| protocol.location_name(at)));
        values.extend(configuration.held.iter().map(|&value| protocol.value_name(value)));
    }
    (locations, values)
}

fn ever_fires(run: &Run, Barrier { from, to, label, .. }: &Barrier) -> bool {
    let (protocol, text) = (&*run.protocol, format!("{from} -> {to} : {label}"));
    let printer = crate::text::language::print::Printer::new(protocol);
    let rule = protocol.rules.iter().find(|rule| printer.rule(rule) == text).unwrap();
    all_after(protocol, &run.track.end.configuration).iter().any(|later| later.enables(rule))
}

fn set(names: &[String]) -> BTreeSet<&str> {
    names.iter().map(String::as_str).collect()
}

#[test]
fn a_reason_is_exact_after_a_search_and_never_too_small_without_one() {
    let mut looser = 0;
    for (seed, run) in witnesses(150) {
        let Some(exact) = &run.report.reason else { continue };
        let (locations, values) = truth(&run);
        assert!(exact.exact);
        assert_eq!((&set(&exact.locations), &set(&exact.values)), (&locations, &values));

        let no_memory = &mut Budget::new(0);
        let end = &run.track.end.configuration;
        let rough = LostReason::new(&run.protocol, end, &mut Meter::new(no_memory)).unwrap();
        assert!(!rough.exact);
        assert!(set(&rough.locations).is_superset(&locations), "seed {seed}");
        assert!(set(&rough.values).is_superset(&values), "seed {seed}");
        for barrier in rough.barriers.iter().chain(&exact.barriers) {
            assert!(!ever_fires(&run, barrier), "seed {seed}: {barrier:?}");
        }
        assert!(set(&rough.trapped).is_subset(&set(&exact.trapped)), "seed {seed}");
        looser += usize::from(rough.locations != exact.locations);
    }
    assert!(looser > 10, "the closure was too large only {looser} times");
}

#[test]
fn a_barrier_says_whether_its_value_is_gone_or_only_comes_at_the_wrong_time() {
    let barrier = |text: &str, size| {
        let reason = found(&text.parse().unwrap(), size, End::Lost).report.reason.unwrap();
        let [Barrier { from, to, label, never_held, .. }] = &reason.barriers[..] else { panic!() };
        (format!("{from} -> {to} : {label}"), *never_held)
    };
    let running = crate::example("running").unwrap().text;
    assert_eq!(barrier(running, 2), ("q2 -> qf : R(2)".to_owned(), false));
    let spoilt = "start a; register 0; target c; a -> a : W(1); a -> c : R(0); a -> off : R(2)";
    assert_eq!(barrier(spoilt, 1), ("a -> c : R(0)".to_owned(), true));
}

#[test]
fn the_counters_first_barrier_is_its_filter() {
    let reason = found(&family("counter", 3), 11, End::Lost).report.reason.unwrap();
    assert_eq!((reason.barriers[0].label.as_str(), reason.more_barriers), ("R(f3)", 1));
}

#[test]
fn under_all_the_reason_names_who_is_trapped() {
    let text = "start a; register 0; target b; objective all; a -> b : R(0); b -> b : W(1)";
    let report = found(&text.parse().unwrap(), 2, End::Lost).report;
    assert_eq!(report.end.to_string(), "a b; register 1");
    assert_eq!(report.reason.unwrap().trapped, ["a"]);
}

#[test]
fn each_named_register_has_its_own_values_and_only_wanted_locations_have_barriers() {
    let text = "start a; register x = 0, y = 0; target b and c == 0
        a -> a : W(x: 1); a -> b : R(x: 0); a -> c : R(y: 1)";
    let reason = found(&text.parse().unwrap(), 1, End::Lost).report.reason.unwrap();
    let held: Vec<_> = reason.registers.iter().map(|it| (&*it.name, it.values.join(" "))).collect();
    assert_eq!(held, [("x", "1".to_owned()), ("y", "0".to_owned())]);
    assert_eq!(Vec::from_iter(reason.barriers.iter().map(|it| &it.label)), ["R(x: 0)"]);
}

#[test]
fn a_search_that_is_too_long_gives_way_to_a_bound_that_says_so() {
    let reason = found(&family("filter", 20), 19, End::Lost).report.reason.unwrap();
    assert!(!reason.exact);
    assert_eq!((reason.locations.len(), reason.barriers[0].to.as_str()), (20, "s20"));
}

#[test]
fn a_lack_of_processes_is_named_and_no_rule_is_blamed_for_it() {
    for (target, size, expected) in [
        ("done >= 2", 1, "The target needs 2 processes in `done`, and only 1 can get there."),
        (
            "done and a",
            1,
            "The target needs 2 processes in `a` or `done`, and only 1 can get there.",
        ),
        (
            "not (done < 3) and R(1)",
            2,
            "The target needs 3 processes in `done`, and only 2 can get there.",
        ),
        ("l >= 2", 5, "The target needs 2 processes in `l`, and only 1 can get there."),
        ("a, l > 2", 1, "The target needs 3 processes in `a` or `l`, and there are only 2."),
    ] {
        let text = format!("start a; leader l; register 0; a -> done : R(1); target {target}");
        let reason = found(&text.parse().unwrap(), size, End::Lost).report.reason.unwrap();
        assert_eq!((reason.shortage.as_deref(), &reason.barriers[..]), (Some(expected), &[][..]));
    }
}

#[test]
fn where_there_is_a_shortage_not_even_opening_every_rule_helps() {
    let mut short = 0;
    for (seed, protocol) in every_kind_with_guards(rounds(200)) {
        let start = Configuration::initial(&protocol, size_for(&protocol, 1 + seed % 2));
        if shortage(&protocol, &start).is_some() {
            let way =
                search::run_to_target(&opened(&protocol, |_| true), &start, &mut <_>::default());
            assert_eq!(way, Ok(None), "seed {seed}\n{protocol}");
            short += 1;
        }
    }
    assert!(short > 10, "only {short} shortages");
}

#[test]
fn a_shut_rule_is_no_barrier_if_opening_it_would_not_help() {
    // Whoever enters `b` spoils the register for good.
    let text = "start a; register 0; target b and R(0); a -> b : R(2) W(1)";
    let reason = found(&text.parse().unwrap(), 1, End::Lost).report.reason.unwrap();
    assert_eq!(reason.barriers, []);
}

#[test]
fn the_largest_size_is_not_said_to_be_in_range_when_a_leader_makes_it_too_large() {
    let error = witness(&example("producer"), u32::MAX, End::Lost, &mut Budget::default());
    assert!(error.unwrap_err().to_string().contains("leaders and copycats included"));
}

#[test]
fn a_guard_is_blamed_even_if_others_have_passed_it() {
    for target in ["out == 0", "inside >= 3"] {
        let text = format!(
            "start out; register 0; target {target}; out -> inside : W(1) when (inside < 2)"
        );
        let protocol: Protocol = text.parse().unwrap();
        let steps = [(Step::by(&protocol, 0), 2)];
        let run = Run::of_steps(&protocol, 3, &steps, &mut Budget::default()).unwrap();
        let barriers = run.report.reason.unwrap().barriers;
        assert_eq!(Vec::from_iter(barriers.iter().map(|it| &it.label)), ["W(1) when (inside < 2)"]);
    }
}
