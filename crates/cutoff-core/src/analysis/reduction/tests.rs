use super::*;
use crate::analysis::search::{self, Fate};
use crate::budget::Meter;
use crate::model::step::Stepper;
use crate::testing::{every_kind_with_guards, for_all, misleading_samples, rounds, size_for};

fn reduced(text: &str) -> Reduced {
    Reduced::of(&text.parse().unwrap(), &mut Budget::default()).unwrap()
}

fn samples() -> impl Iterator<Item = (u32, Protocol)> {
    let misleading =
        misleading_samples(rounds(400)).map(|(seed, protocol)| (seed as u32, protocol));
    every_kind_with_guards(rounds(300)).chain(misleading)
}

#[test]
fn dead_rules_go_and_values_that_act_alike_become_one() {
    let reduced = reduced(
        "start a; register 0; target done
         a -> a : W(1), W(2); a -> b : R(1, 2); b -> done : W(3); b -> a : R(3)",
    );
    assert_eq!(reduced.values_of(Register::FIRST), 2);
    let origins =
        (0..reduced.protocol.rules.len() as u32).map(|rule| reduced.written_step(rule).rule);
    assert_eq!(origins.flatten().collect::<Vec<_>>(), [0, 2, 3]);
}

#[test]
fn every_configuration_keeps_its_fate() {
    for_all(samples(), |seed, written| {
        let budget = &mut Budget::default();
        let reduced = Reduced::of(written, budget).unwrap();
        let size = size_for(written, 1 + seed % 4);
        let [(space, fates), (smaller, its_fates)] = [written, &reduced.protocol]
            .map(|protocol| search::classify(protocol, size, &mut Meter::new(budget)).unwrap());
        let images = (0..).zip(its_fates).map(|(state, fate)| (smaller.configuration(state), fate));
        let images: rustc_hash::FxHashMap<Configuration, Fate> = images.collect();
        let going_on =
            |state: &u32| !(written.stops_at_target() && space.is_target[*state as usize]);
        for state in (0..space.len() as u32).filter(going_on) {
            let image = reduced.configuration(&space.configuration(state));
            assert_eq!(images.get(&image), Some(&fates[state as usize]));
        }
        assert_eq!(smaller.has_target(), space.has_target());
    });
}

#[test]
fn a_rule_can_be_taken_exactly_where_the_one_that_it_stands_for_can() {
    for_all(samples(), |_, written| {
        let budget = &mut Budget::default();
        let reduced = Reduced::of(written, budget).unwrap();
        let (space, _) =
            search::classify(written, size_for(written, 2), &mut Meter::new(budget)).unwrap();
        let stepper = Stepper::new(&reduced.protocol);
        for now in (0..space.len() as u32).map(|state| space.configuration(state)) {
            if written.stops_at_target() && written.meets_target(&now) {
                continue;
            }
            let image = reduced.configuration(&now);
            for (index, rule) in (0..).zip(&stepper.protocol.rules) {
                let step = reduced.written_step(index);
                assert_eq!(
                    image.enables(rule),
                    now.enables(&written.rules[step.rule.unwrap() as usize])
                );
                if image.enables(rule) && !written.ends_run(rule.to) {
                    let next = image.after(&reduced.protocol, Step::by(&reduced.protocol, index));
                    assert_eq!(next, reduced.configuration(&now.after(written, step)));
                }
            }
        }
    });
}

#[test]
fn the_facts_do_not_depend_on_how_a_protocol_is_written() {
    use Fact::{Copycats, Monotone, NoLeaders, OneIsEnough, OnePlainRegister};
    let texts = [
        "start a; register 0; target c; a -> b : W(1); b -> c : R(1)",
        "start a; register x = 0; target c >= 1; a -> b : W(x: 1); b -> c : R(x: 1)",
        "start a; register x = 0, log = 0; target c; a -> b : W(x: 1) W(log: 1); b -> c : R(x: 1)",
        "start a; register 0; target c; a -> b : W(1); b -> c : R(1) W(0); a -> b : R(7) W(0)",
    ];
    for text in texts {
        let facts = [Monotone, Copycats, OneIsEnough, NoLeaders, OnePlainRegister];
        assert!(reduced(text).has_all(&facts), "{text}");
    }
    let guarded = reduced("start a; register 0; target c; a -> c : R(0) when (a < 3)");
    assert!(!guarded.has(Monotone) && !guarded.has(Copycats));
}
