use super::*;
use crate::analysis::search::classify;
use crate::model::step::{Configuration, Stepper};
use crate::testing::{every_kind_with_guards, for_all, rounds, size_for};

#[test]
fn each_distinct_successor_has_exactly_one_enabled_command() {
    for_all(every_kind_with_guards(rounds(200)), |seed, protocol| {
        let mut budget = Budget::default();
        let meter = &mut Meter::new(&mut budget);
        let commands = Commands::new(protocol, meter).unwrap();
        let commands: Vec<_> =
            (0..commands.len()).map(|it| commands.get(it, meter).unwrap()).collect();
        let (space, _) = classify(protocol, size_for(protocol, 1 + seed % 3), meter).unwrap();
        for now in (0..space.len().min(60) as u32).map(|state| space.configuration(state)) {
            let updated = |(moved, writes): &Update| {
                let mut next = now.clone();
                if let Some((from, to)) = moved {
                    next.counts[from.index()] -= 1;
                    next.counts[to.index()] += 1;
                }
                writes.iter().for_each(|&(register, value)| next.held[register.index()] = value);
                next
            };
            let enabled = commands.iter().filter(|(guard, _)| guard.holds(&now));
            let mut found: Vec<Configuration> = enabled.map(|(_, it)| updated(it)).collect();
            let steps = Stepper::new(protocol).successors(&now);
            let mut wanted: Vec<_> = steps.into_iter().map(|it| now.after(protocol, it)).collect();
            found.sort();
            wanted.sort();
            assert_eq!(found, wanted);
        }
    });
}

#[test]
fn names_that_are_spelt_alike_get_distinct_variables() {
    let names = ["q'", "q_prime", "完"].map(String::from);
    assert_eq!(variables("at_", &names), ["at_q_prime", "at_q_prime_", "at__u5b8c"]);
}

#[test]
fn the_leaders_count_towards_the_largest_size() {
    let protocol = "start a; leader a; register 0; target a".parse().unwrap();
    let of_size = |size| prism(&protocol, size, &mut Budget::default());
    assert_eq!(of_size(LARGEST_SIZE), Err(ExportError::Size));
    assert!(of_size(LARGEST_SIZE - 1).unwrap().contains("at_a : [0..M] init N + 1;"));
}
