//! Protocols for tests: the reference cases, and seeded random ones.

mod guarded;
mod misleading;
mod shrinking;
mod wide;

pub(crate) use guarded::{crowdless_samples, guarded_samples};
pub(crate) use misleading::{DEAD_RULE_ON_A_CYCLE, misleading_samples};
pub(crate) use shrinking::for_all;
pub(crate) use wide::wide_samples;

use std::collections::BTreeMap;
use std::path::Path;

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::analysis::search::{Fate, classify_from};
use crate::budget::{Budget, Meter};
use crate::model::condition::{Condition, Count, RegistersOnly};
use crate::model::protocol::{Location, Objective, Protocol, Read, Register, Rule, Value, Write};
use crate::model::step::Configuration;
use crate::model::value_set::ValueSet;

/// A rule on the one unnamed register.
pub(crate) fn plain_rule(
    from: Location,
    to: Location,
    read: Option<ValueSet>,
    write: Option<Value>,
) -> Rule {
    let register = Register::FIRST;
    let reads = read.into_iter().map(|values| Read { register, values }).collect();
    let writes = write.into_iter().map(|value| Write { register, value }).collect();
    Rule { from, to, reads, writes, guard: None }
}

/// What the one register holds after `rule`, if that can fire while it holds `before`.
pub(crate) fn fire(rule: &Rule, before: Value) -> Option<Value> {
    rule.is_enabled(&RegistersOnly(&[before]))
        .then(|| rule.write_of(Register::FIRST).unwrap_or(before))
}

pub(crate) struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> u32 {
        self.0.next_u32() % bound as u32
    }

    /// The numbers below `len` in any order.
    pub fn permutation(&mut self, len: usize) -> Vec<u32> {
        let mut numbers: Vec<u32> = (0..len as u32).collect();
        (1..len).for_each(|last| numbers.swap(last, self.below(last + 1) as usize));
        numbers
    }

    fn objective(&mut self) -> Objective {
        [Objective::Reach, Objective::All, Objective::Repeat][self.below(3) as usize]
    }

    fn rule(&mut self, locations: usize, values: usize) -> Rule {
        let (from, to) = (Location(self.below(locations)), Location(self.below(locations)));
        match self.below(11) {
            0..4 => plain_rule(from, to, None, Some(Value(self.below(values)))),
            10 => plain_rule(from, to, Some((0..values as u32).map(Value).collect()), None),
            kind => {
                let read = (0..=kind / 9).map(|_| Value(self.below(values))).collect();
                plain_rule(from, to, Some(read), None)
            }
        }
    }
}

/// How many rounds a property test runs: `usual`, unless `CUTOFF_ROUNDS` says otherwise.
pub(crate) fn rounds(usual: u64) -> u64 {
    std::env::var("CUTOFF_ROUNDS")
        .map_or(usual, |rounds| rounds.parse().expect("a number of rounds"))
}

/// A reference protocol, and its entry in `expected.json`.
pub(crate) struct Case {
    pub name: String,
    pub protocol: Protocol,
    pub expected: serde_json::Value,
}

/// The cases of the paper's model, and of its atomic rules.
pub(crate) fn cases() -> Vec<Case> {
    cases_in("tests/cases")
}

/// The cases of the wider model.
pub(crate) fn wide_cases() -> Vec<Case> {
    cases_in("tests/wide-cases")
}

fn cases_in(folder: &str) -> Vec<Case> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    let expected: BTreeMap<String, _> = serde_json::from_str(&read("expected.json")).unwrap();
    let case = |(name, expected)| Case {
        protocol: read(&format!("{name}.rp")).parse().unwrap(),
        name,
        expected,
    };
    expected.into_iter().map(case).collect()
}

/// The protocol of one reference case.
pub(crate) fn case(name: &str) -> Protocol {
    let path = format!("{}/tests/cases/{name}.rp", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap().parse().unwrap()
}

/// A gallery protocol with its parameter `n` set.
pub(crate) fn family(name: &str, n: i64) -> Protocol {
    crate::parse(crate::example(name).unwrap().text, &[("n".to_owned(), n)]).protocol.unwrap()
}

/// A small protocol with no atomic rule, under any objective.
pub(crate) fn random_protocol(random: &mut Random) -> Protocol {
    let (locations, values) = (2 + random.below(6) as usize, 1 + random.below(4) as usize);
    let last = Location(locations as u32 - 1);
    let mut protocol = Protocol {
        location_names: (0..locations).map(|index| format!("q{index}")).collect(),
        value_names: (0..values).map(|index| index.to_string()).collect(),
        start: Location(0),
        has_crowd: true,
        register_names: Vec::new(),
        first_values: vec![Value(0)],
        leaders: Vec::new(),
        target: Condition::somebody_in(vec![last]),
        objective: random.objective(),
        rules: Vec::new(),
        places: vec![None; locations],
        watches: Vec::new(),
    };
    if random.below(4) == 0 {
        protocol.target = Condition::somebody_in(vec![Location(random.below(locations - 1)), last]);
    }
    for _ in 0..locations as u32 + random.below(2 * locations) {
        add(&mut protocol, random.rule(locations, values));
    }
    protocol
}

fn add(protocol: &mut Protocol, rule: Rule) {
    if !protocol.rules.contains(&rule) {
        protocol.rules.push(rule);
    }
}

/// `protocol` with a few rules added, dropped, doubled or redirected, and now and then another objective.
pub(crate) fn mutated(protocol: &Protocol, random: &mut Random) -> Protocol {
    let mut mutant = protocol.clone();
    for _ in 0..=random.below(2) {
        let fresh = random.rule(mutant.location_names.len(), mutant.value_names.len());
        let kind = if mutant.rules.is_empty() { 0 } else { random.below(7) };
        let mut drop_one = || mutant.rules.swap_remove(random.below(mutant.rules.len()) as usize);
        let rule = match kind {
            0 | 1 => fresh,
            2 => Rule { to: fresh.to, ..drop_one() },
            3 => Rule { reads: fresh.reads, writes: fresh.writes, ..drop_one() },
            4 => {
                drop_one();
                continue;
            }
            5 => {
                let twin = &mutant.rules[random.below(mutant.rules.len()) as usize];
                Rule { from: twin.from, to: twin.to, ..fresh }
            }
            _ => {
                mutant.objective = random.objective();
                continue;
            }
        };
        add(&mut mutant, rule);
    }
    mutant
}

/// Small protocols with no atomic rule. Random ones mostly have dull answers, so two in three are
/// mutants of the cases.
pub(crate) fn samples(count: u64) -> impl Iterator<Item = (u64, Protocol)> {
    let mut parents: Vec<Protocol> = cases().into_iter().map(|case| case.protocol).collect();
    parents.retain(|protocol| !protocol.is_atomic() && protocol.location_names.len() <= 12);
    (0..count).map(move |seed| {
        let random = &mut Random::new(seed);
        let parent = &parents[random.below(parents.len()) as usize];
        (seed, if seed % 3 == 0 { random_protocol(random) } else { mutated(parent, random) })
    })
}

/// [`samples`], of which every other one has a rule made atomic.
pub(crate) fn samples_with_atomic_rules(count: u64) -> impl Iterator<Item = (u32, Protocol)> {
    samples(count).map(|(seed, mut protocol)| {
        if seed % 2 == 1 && !protocol.rules.is_empty() {
            let (random, values) = (&mut Random::new(!seed), protocol.value_names.len());
            let rule = protocol.rules.swap_remove(random.below(protocol.rules.len()) as usize);
            let read = ValueSet::from_iter([Value(random.below(values))]);
            let read = rule.read_of(Register::FIRST).cloned().unwrap_or(read);
            let write = rule.write_of(Register::FIRST).unwrap_or(Value(random.below(values)));
            add(&mut protocol, plain_rule(rule.from, rule.to, Some(read), Some(write)));
        }
        (seed as u32, protocol)
    })
}

/// So many of [`samples_with_atomic_rules`], and then as many of [`wide_samples`].
pub(crate) fn every_kind(count: u64) -> impl Iterator<Item = (u32, Protocol)> {
    let wide = wide_samples(count).map(|(seed, protocol)| (seed as u32, protocol));
    samples_with_atomic_rules(count).chain(wide)
}

/// [`every_kind`], and then half as many with guards and a quarter as many with no crowd.
pub(crate) fn every_kind_with_guards(count: u64) -> impl Iterator<Item = (u32, Protocol)> {
    let more = guarded_samples(count / 2).chain(crowdless_samples(count / 4));
    every_kind(count).chain(more.map(|(seed, protocol)| (seed as u32, protocol)))
}

/// `size`, or 0 if the protocol has no crowd.
pub(crate) fn size_for(protocol: &Protocol, size: u32) -> u32 {
    if protocol.has_crowd { size } else { 0 }
}

/// What the plain search says of a configuration.
pub(crate) fn fate(protocol: &Protocol, from: &Configuration) -> Fate {
    classify_from(protocol, from, &mut Meter::new(&mut Budget::default())).unwrap().1[0]
}

/// The same protocol among `factor` times as many locations, so that it packs into more words.
pub(crate) fn spread(protocol: &Protocol, factor: u32) -> Protocol {
    let (moved, count) = (|at: Location| Location(at.0 * factor), protocol.locations().len());
    let rule = |rule: &Rule| Rule {
        from: moved(rule.from),
        to: moved(rule.to),
        guard: rule.guard.as_ref().map(|guard| renamed(guard, &moved, &Read::clone)),
        ..rule.clone()
    };
    Protocol {
        location_names: (0..count * factor as usize).map(|index| format!("q{index}")).collect(),
        places: vec![None; count * factor as usize],
        start: moved(protocol.start),
        leaders: protocol.leaders.iter().copied().map(moved).collect(),
        target: renamed(&protocol.target, &moved, &Read::clone),
        rules: protocol.rules.iter().map(rule).collect(),
        ..protocol.clone()
    }
}

/// The same protocol with its locations, values and rules in another order.
pub(crate) fn shuffled(protocol: &Protocol, random: &mut Random) -> Protocol {
    let locations = random.permutation(protocol.location_names.len());
    let values = random.permutation(protocol.value_names.len());
    let location = |old: Location| Location(locations[old.index()]);
    let value = |old: Value| Value(values[old.index()]);
    let read = |old: &Read| Read { values: old.values.iter().map(value).collect(), ..*old };
    let rules = random.permutation(protocol.rules.len()).into_iter().map(|index| {
        let rule = &protocol.rules[index as usize];
        Rule {
            from: location(rule.from),
            to: location(rule.to),
            guard: rule.guard.as_ref().map(|guard| renamed(guard, &location, &read)),
            reads: rule.reads.iter().map(read).collect(),
            writes: rule
                .writes
                .iter()
                .map(|old| Write { value: value(old.value), ..*old })
                .collect(),
        }
    });
    Protocol {
        start: location(protocol.start),
        first_values: protocol.first_values.iter().copied().map(value).collect(),
        leaders: sorted(protocol.leaders.iter().copied().map(location)),
        target: renamed(&protocol.target, &location, &read),
        rules: rules.collect(),
        ..protocol.clone()
    }
}

fn sorted(locations: impl Iterator<Item = Location>) -> Vec<Location> {
    let mut locations: Vec<_> = locations.collect();
    locations.sort_unstable();
    locations
}

/// `condition` with other locations, and other reads.
pub(crate) fn renamed(
    condition: &Condition,
    location: &dyn Fn(Location) -> Location,
    read: &dyn Fn(&Read) -> Read,
) -> Condition {
    let part = |part: &Condition| renamed(part, location, read);
    match condition {
        Condition::Count(count) => Condition::Count(Count {
            locations: sorted(count.locations.iter().copied().map(location)),
            ..*count
        }),
        Condition::Read(old) => Condition::Read(read(old)),
        Condition::Not(inner) => Condition::Not(Box::new(part(inner))),
        Condition::And(parts) => Condition::And(parts.iter().map(part).collect()),
        Condition::Or(parts) => Condition::Or(parts.iter().map(part).collect()),
    }
}
