use std::collections::BTreeSet;

use super::*;
use crate::analysis::search::StateSpace;

/// The locations and the values of all that the run's end leads to.
fn truth(run: &Run) -> (BTreeSet<&str>, BTreeSet<&str>) {
    let (protocol, budget) = (&*run.protocol, &mut Budget::default());
    let end = &run.track.end.configuration;
    let space = StateSpace::explore(protocol, end, &mut Meter::new(budget)).unwrap();
    let (mut locations, mut values) = (BTreeSet::new(), BTreeSet::new());
    for configuration in (0..space.len() as u32).map(|state| space.configuration(state)) {
        locations.extend(configuration.support().map(|at| protocol.location_name(at)));
        values.extend(configuration.held.iter().map(|&value| protocol.value_name(value)));
    }
    (locations, values)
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
        assert!(rough.barriers.iter().all(|barrier| !locations.contains(barrier.to.as_str())));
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
