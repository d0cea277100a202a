//! Seeded random protocols that tempt a reduction to go wrong.
//!
//! They have up to six values, many of which act alike. One value is written only as the run ends,
//! or never, so the rules that read it are dead. And their lines come in any order.

use super::{Random, add, mutated, plain_rule, shuffled};
use crate::model::condition::Condition;
use crate::model::protocol::{Location, Objective, Protocol, Value};
use crate::model::value_set::ValueSet;

/// Every size fails. None would if `a -> b` could fire on 1, which no live rule tells from 2.
pub(crate) const DEAD_RULE_ON_A_CYCLE: &str = "start s; register 0; target done
    s -> b : R(0);  s -> k : R(0);  b -> done : W(2);  b -> b : W(1)
    m -> a : R(0) W(1);  m -> a : R(not 0);  a -> b : R(2) W(1);  k -> m : R(0)";

pub(crate) fn misleading_samples(count: u64) -> impl Iterator<Item = (u64, Protocol)> {
    let parent: Protocol = DEAD_RULE_ON_A_CYCLE.parse().unwrap();
    (0..count).map(move |seed| {
        // Four in a row are one protocol, in different orders. In a random one, a dead rule seldom
        // lies where it would change the verdict, so every other one is a mutant.
        let random = &mut Random::new(seed / 4);
        let protocol = if seed % 8 < 4 { misleading(random) } else { mutated(&parent, random) };
        (seed, shuffled(&protocol, &mut Random::new(seed)))
    })
}

fn misleading(random: &mut Random) -> Protocol {
    use Objective::{All, Avoid, Reach, Repeat, Stay};
    let (locations, values) = (4 + random.below(4), 3 + random.below(4));
    let (target, unheld) = (Location(locations - 1), Value(values - 1));
    let mut protocol = Protocol {
        location_names: (0..locations).map(|index| format!("q{index}")).collect(),
        value_names: (0..values).map(|index| index.to_string()).collect(),
        places: vec![None; locations as usize],
        target: Condition::somebody_in(vec![target]),
        objective: [Reach, Reach, Reach, Reach, Avoid, All, Repeat, Stay][random.below(8) as usize],
        rules: Vec::new(),
        .."start a; register 0; target a".parse().unwrap()
    };
    let held = |random: &mut Random| Value(random.below(values as usize - 1));
    let inner = |random: &mut Random| Location(random.below(locations as usize - 1));
    let last = inner(random);
    let arriving = if random.below(4) > 0 { unheld } else { held(random) };
    add(&mut protocol, plain_rule(last, target, None, Some(arriving)));

    // Each location can be entered from an earlier one, so that few are out of reach.
    let tree = (1..locations - 1).map(|to| (Location(random.below(to as usize)), Location(to)));
    let mut arrows: Vec<_> = tree.collect();
    arrows.extend((0..2 + random.below(4)).map(|_| (inner(random), inner(random))));
    for (position, (from, to)) in (2..).zip(arrows) {
        let one = |value| ValueSet::from_iter([value]);
        let kind = random.below(if position < locations { 5 } else { 8 });
        let (read, write) = match kind {
            0 | 1 => (Some(one(Value(0))), None),
            2 => (None, Some(held(random))),
            3 => (Some(one(Value(0))), Some(held(random))),
            4 => (Some(one(held(random)).complement(values as usize)), None),
            5 => (Some(one(unheld)), None),
            _ => (Some(one(unheld)), Some(held(random))),
        };
        let to = if kind > 4 && random.below(2) == 0 { last } else { to };
        add(&mut protocol, plain_rule(from, to, read, write));
    }
    protocol
}
