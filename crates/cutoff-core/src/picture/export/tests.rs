//! Protocols that differ never give the same picture, unless it says that something is left out.

use std::collections::{BTreeSet, HashMap};

use super::*;
use crate::model::condition::Condition;
use crate::model::protocol::{Location, Objective, Read, Register, Rule, Value, Write};
use crate::testing::{crowdless_samples, guarded_samples, rounds, samples, wide_samples};

/// All that the answers depend on, however the rules are written.
fn meaning(protocol: &Protocol) -> String {
    let mut contents: Vec<Vec<Value>> = vec![Vec::new()];
    for _ in protocol.registers() {
        let longer = |held: &Vec<Value>| {
            protocol.values().map(|value| [&held[..], &[value]].concat()).collect::<Vec<_>>()
        };
        contents = contents.iter().flat_map(longer).collect();
    }
    let mut steps = BTreeSet::new();
    for rule in &protocol.rules {
        for held in contents.iter().filter(|held| rule.reads.iter().all(|read| read.accepts(held)))
        {
            let after = |at: Register| rule.write_of(at).unwrap_or(held[at.index()]);
            let after: Vec<Value> = protocol.registers().map(after).collect();
            steps.insert(format!("{:?}", (rule.from, rule.to, held, after, &rule.guard)));
        }
    }
    let Protocol { leaders, first_values, objective, .. } = protocol;
    let start = protocol.has_crowd.then_some(protocol.start);
    let target = protocol.condition_text().ok_or(protocol.target.as_list());
    format!("{:?}", (start, leaders, first_values, objective, target, steps))
}

/// `protocol`, and protocols that are one slip away from it.
fn near_twins(protocol: &Protocol) -> Vec<Protocol> {
    let mut twins = vec![protocol.clone()];
    let mut add = |change: &dyn Fn(&mut Protocol)| {
        let mut twin = protocol.clone();
        change(&mut twin);
        twins.push(twin);
    };
    let last_location = Location(protocol.location_names.len() as u32 - 1);
    let other_value = |value: Value| Value((value.0 + 1) % protocol.value_names.len() as u32);
    add(&|twin| twin.first_values[0] = other_value(twin.first_values[0]));
    add(&|twin| (twin.has_crowd, twin.start) = (true, last_location));
    add(&|twin| twin.has_crowd = true);
    add(&|twin| twin.leaders.push(last_location));
    add(&|twin| twin.leaders.extend([last_location; 2]));
    add(&|twin| twin.target = Condition::somebody_in(vec![Location(0)]));
    if protocol.objective != Objective::All {
        add(&|twin| twin.target = Condition::Not(Box::new(twin.target.clone())));
    }
    for objective in [Objective::Reach, Objective::Repeat, Objective::Avoid, Objective::Stay] {
        add(&|twin| twin.objective = objective);
    }
    if protocol.target.as_list().is_some() {
        add(&|twin| twin.objective = Objective::All);
    }
    for (index, rule) in protocol.rules.iter().enumerate().take(4) {
        for rules in rewritings(rule, other_value) {
            add(&|twin| drop(twin.rules.splice(index..=index, rules.clone())));
        }
    }
    twins
}

/// What a rule can be mistaken for: its parts as rules of their own, or with a part more or less.
fn rewritings(rule: &Rule, other_value: impl Fn(Value) -> Value) -> Vec<Vec<Rule>> {
    let mut whole = rule.clone();
    let value = other_value(Value(0));
    if whole.writes.is_empty() {
        whole.writes.push(Write { register: Register::FIRST, value });
    }
    if whole.reads.is_empty() {
        whole.reads.push(Read { register: Register::FIRST, values: [value].into_iter().collect() });
    }
    let with = |reads: &[Read], writes: &[Write]| Rule {
        reads: reads.to_vec(),
        writes: writes.to_vec(),
        ..rule.clone()
    };
    let (reads, writes) = (&whole.reads[..], &whole.writes[..]);
    let guard = Some(Condition::somebody_in(vec![rule.to]));
    let mut rewritings = vec![
        vec![],
        vec![whole.clone()],
        vec![Rule { guard: None, ..whole.clone() }],
        vec![Rule { guard: guard.clone(), ..whole.clone() }],
        vec![Rule { guard: None, ..whole.clone() }, Rule { guard, ..with(&[], &[]) }],
        vec![with(reads, &[]), with(&[], writes)],
        vec![with(&reads[..1], &[]), with(&reads[1..], writes)],
        vec![Rule { from: rule.to, to: rule.from, ..rule.clone() }],
    ];
    whole.writes[0].value = other_value(whole.writes[0].value);
    rewritings.push(vec![whole]);
    rewritings
}

/// The words and the marks of a TikZ figure. Comments are not printed, and a label that is only
/// a little further along its arrow is still the same to a reader.
fn as_printed(figure: &str) -> String {
    let lines = figure.lines().filter(|line| !line.starts_with('%'));
    let without_place = |line: &str| match line.split_once(" at (") {
        Some((style, rest)) if !style.contains("leader") && !style.contains("location") => {
            format!("{style}{}", rest.split_once(')').unwrap().1)
        }
        _ => line.to_owned(),
    };
    lines.map(without_place).collect()
}

#[test]
fn protocols_that_differ_never_give_the_same_picture() {
    let (mut compared, mut abridged) = (0, 0);
    let kinds = samples(rounds(8)).chain(wide_samples(rounds(8)));
    let kinds = kinds.chain(guarded_samples(rounds(8))).chain(crowdless_samples(rounds(8)));
    for (seed, protocol) in kinds {
        let mut seen: HashMap<String, Protocol> = HashMap::new();
        for twin in near_twins(&protocol) {
            let [dot, tikz] = [PictureFormat::Dot, PictureFormat::Tikz].map(|format| {
                export_protocol(&twin, format, &DrawOptions::default(), &mut Budget::default())
            });
            for picture in [dot.unwrap(), as_printed(&tikz.unwrap())] {
                compared += 1;
                if picture.contains('…') || picture.contains("\\dots") {
                    abridged += 1;
                } else if let Some(other) = seen.insert(picture, twin.clone()) {
                    assert_eq!(meaning(&other), meaning(&twin), "seed {seed}\n{other}\n{twin}");
                }
            }
        }
    }
    assert!(10 * abridged < compared, "{abridged} of {compared} leave something out");
}

#[test]
fn the_legend_has_the_first_value_and_every_objective_but_a_plain_reach() {
    for objective in ["reach", "all", "repeat", "avoid", "stay"] {
        let text = format!("start a; register 7; target b; objective {objective}; a -> b : W(1)");
        let mut wanted = vec!["register at first: 7".to_owned()];
        if objective != "reach" {
            wanted.push(format!("objective {objective}: b"));
        }
        assert_eq!(legend::lines(&text.parse().unwrap()), wanted);
    }
}
