//! Seeded random protocols with leaders, registers, atomic rules, conditions and every objective.

use super::{Random, add, sorted, wide_cases};
use crate::model::condition::{Comparison, Condition, Count};
use crate::model::protocol::{Location, Objective, Protocol, Read, Register, Rule, Value, Write};

/// Random ones mostly have dull answers, so two in three are mutants of the cases.
pub(crate) fn wide_samples(count: u64) -> impl Iterator<Item = (u64, Protocol)> {
    let mut parents: Vec<Protocol> = wide_cases().into_iter().map(|case| case.protocol).collect();
    parents.retain(|protocol| protocol.location_names.len() <= 10);
    (0..count).map(move |seed| {
        let random = &mut Random::new(seed);
        let parent = &parents[random.below(parents.len()) as usize];
        (seed, if seed % 3 == 0 { fresh(random) } else { mutant(parent.clone(), random) })
    })
}

fn fresh(random: &mut Random) -> Protocol {
    let (locations, values) = (2 + random.below(5), 2 + random.below(2));
    let registers = 1 + random.below(3);
    let named = if registers == 1 { random.below(2) } else { registers };
    let mut protocol = Protocol {
        location_names: (0..locations).map(|index| format!("q{index}")).collect(),
        value_names: (0..values).map(|index| index.to_string()).collect(),
        register_names: (0..named).map(|index| format!("x{index}")).collect(),
        first_values: (0..registers).map(|_| Value(random.below(2))).collect(),
        start: Location(0),
        has_crowd: true,
        leaders: Vec::new(),
        target: Condition::somebody_in(vec![Location(locations - 1)]),
        objective: Objective::Reach,
        rules: Vec::new(),
        places: vec![None; locations as usize],
        watches: Vec::new(),
    };
    (0..random.below(3)).for_each(|_| add_leader(&mut protocol, random));
    let is_plain = random.below(2) == 0;
    for _ in 0..locations + random.below(2 * locations as usize) {
        let rule = rule(&protocol, random);
        if !is_plain || rule.has_copycat() {
            add(&mut protocol, rule);
        }
    }
    ask_anew(&mut protocol, random);
    protocol
}

fn mutant(mut protocol: Protocol, random: &mut Random) -> Protocol {
    for _ in 0..=random.below(2) {
        let new = rule(&protocol, random);
        let kind = if protocol.rules.is_empty() { 0 } else { random.below(8) };
        let old = (2..5).contains(&kind).then(|| random.below(protocol.rules.len()) as usize);
        match (kind, old.map(|index| protocol.rules.swap_remove(index))) {
            (0 | 1, _) => add(&mut protocol, new),
            (2, Some(old)) => add(&mut protocol, Rule { to: new.to, ..old }),
            (3, Some(old)) => add(&mut protocol, Rule { from: old.from, to: old.to, ..new }),
            (4, _) => {}
            (5, _) => add_leader(&mut protocol, random),
            _ => ask_anew(&mut protocol, random),
        }
    }
    protocol
}

pub(super) fn add_leader(protocol: &mut Protocol, random: &mut Random) {
    protocol.leaders.push(location(protocol, random));
    protocol.leaders.sort_unstable();
}

fn ask_anew(protocol: &mut Protocol, random: &mut Random) {
    use Objective::{All, Avoid, Reach, Repeat, Stay};
    protocol.objective = [Reach, All, Repeat, Avoid, Stay][random.below(5) as usize];
    protocol.target = if protocol.objective == All || random.below(3) == 0 {
        Condition::somebody_in(list(protocol, random))
    } else {
        condition(protocol, random, 2)
    };
}

pub(super) fn condition(protocol: &Protocol, random: &mut Random, depth: u32) -> Condition {
    use Comparison::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
    let kind = random.below(if depth == 0 { 6 } else { 10 });
    let mut part = || condition(protocol, random, depth - 1);
    match kind {
        0 => {
            let register = Register(random.below(protocol.first_values.len()));
            Condition::Read(read(protocol, register, random))
        }
        1..6 => Condition::Count(Count {
            locations: list(protocol, random),
            comparison: [AtLeast, AtLeast, AtLeast, Greater, Equal, Unequal, Less, AtMost]
                [random.below(8) as usize],
            bound: random.below(4),
        }),
        6 => Condition::Not(Box::new(part())),
        7 => Condition::Or(vec![part(), part()]),
        _ => Condition::And(vec![part(), part()]),
    }
}

fn rule(protocol: &Protocol, random: &mut Random) -> Rule {
    let (from, to) = (location(protocol, random), location(protocol, random));
    let mut rule = Rule { from, to, reads: Vec::new(), writes: Vec::new(), guard: None };
    let odds = protocol.first_values.len() + 1;
    while rule.reads.is_empty() && rule.writes.is_empty() {
        for register in protocol.registers() {
            if random.below(odds) == 0 {
                rule.reads.push(read(protocol, register, random));
            }
            if random.below(odds) == 0 {
                rule.writes.push(Write { register, value: value(protocol, random) });
            }
        }
    }
    rule
}

fn read(protocol: &Protocol, register: Register, random: &mut Random) -> Read {
    let several = protocol.value_names.len() > 2 && random.below(4) == 0;
    Read { register, values: (0..=u32::from(several)).map(|_| value(protocol, random)).collect() }
}

fn list(protocol: &Protocol, random: &mut Random) -> Vec<Location> {
    let mut list = sorted((0..=random.below(2)).map(|_| location(protocol, random)));
    list.dedup();
    list
}

fn location(protocol: &Protocol, random: &mut Random) -> Location {
    Location(random.below(protocol.location_names.len()))
}

fn value(protocol: &Protocol, random: &mut Random) -> Value {
    Value(random.below(protocol.value_names.len()))
}
