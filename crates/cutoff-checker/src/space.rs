//! Configurations as vectors, on the levels that a certificate lists, and rules as edits of them.
//!
//! With the period m, the count m·q + r is the number q on one level and r on another. A vector is
//! *valid* if it stands for a configuration: each r is below m, and each register's number is the
//! position of a value of the protocol. Only valid vectors matter, and steps keep them valid.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::certificate::{Certificate, Level, LevelKind};
use crate::protocol::{Condition, Protocol, Read, Rule};
use crate::sets::{EMPTY, Edit, FULL, Set, Sets};
use crate::{Refusal, require};

type Edits = Vec<(usize, Edit)>;

pub struct Space<'p> {
    protocol: &'p Protocol,
    pub period: u64,
    pub levels: usize,
    /// The levels of each location. There are no remainders if the period is 1.
    pub counts: Vec<usize>,
    remainders: Vec<usize>,
    /// The level of each register, and the value at each of its positions, if the protocol has it.
    registers: Vec<(usize, Vec<Option<usize>>)>,
    /// By register and value.
    positions: HashMap<(usize, usize), u64>,
}

impl<'p> Space<'p> {
    /// Each configuration that a run reaches must have exactly one vector.
    pub fn new(protocol: &'p Protocol, certificate: &Certificate) -> Result<Self, Refusal> {
        let Certificate { period, levels, .. } = certificate;
        require!(*period >= 1, Malformed, "its period is 0");
        let by_name: HashMap<_, _> =
            levels.iter().map(|Level(kind, name, _)| (*kind, &name[..])).zip(0..).collect();
        let level_of = |kind: LevelKind, name: &str| {
            let missing = || format!("it is for another protocol: it has no level for `{name}`");
            by_name.get(&(kind, name)).copied().ok_or_else(|| Refusal::Unproved(missing()))
        };
        let of_locations =
            |kind| protocol.locations.iter().map(|name| level_of(kind, name)).collect();
        let counts: Result<Vec<usize>, _> = of_locations(LevelKind::Count);
        let remainders =
            if *period > 1 { of_locations(LevelKind::Remainder) } else { Ok(Vec::new()) };
        let (counts, remainders) = (counts?, remainders?);
        require!(
            levels.len() <= counts.len() + remainders.len() + protocol.registers.len(),
            Unproved,
            "it is for another protocol: it has too many levels"
        );

        let values: HashMap<&str, usize> =
            protocol.values.iter().map(|name| &name[..]).zip(0..).collect();
        let (mut registers, mut positions) = (Vec::new(), HashMap::new());
        for (register, declared) in protocol.registers.iter().enumerate() {
            let level = level_of(LevelKind::Register, &declared.name)?;
            let listed: Vec<_> =
                levels[level].2.iter().map(|name| values.get(&name[..]).copied()).collect();
            for (position, value) in (0..).zip(&listed) {
                let Some(value) = *value else { continue };
                let is_new = positions.insert((register, value), position).is_none();
                require!(is_new, Unproved, "it lists the value `{}` twice", protocol.values[value]);
            }
            registers.push((level, listed));
        }
        let first_values = protocol.registers.iter().map(|register| register.first).enumerate();
        for held in first_values.chain(protocol.rules.iter().flat_map(|rule| rule.writes.clone())) {
            require!(
                positions.contains_key(&held),
                Unproved,
                "it is for another protocol: it lacks the value `{}`",
                protocol.values[held.1]
            );
        }
        let (period, levels) = (u64::from(*period), levels.len());
        Ok(Self { protocol, period, levels, counts, remainders, registers, positions })
    }

    /// The vector that a network of this size starts in.
    pub fn start(&self, size: u64) -> Vec<u64> {
        let mut vector = vec![0; self.levels];
        let crowd = self.protocol.start.map(|start| (start, size));
        for (location, processes) in self.protocol.leaders.iter().map(|&at| (at, 1)).chain(crowd) {
            vector[self.counts[location]] += processes;
        }
        for (&count, &remainder) in self.counts.iter().zip(&self.remainders) {
            vector[remainder] = vector[count] % self.period;
            vector[count] /= self.period;
        }
        for (register, declared) in self.protocol.registers.iter().enumerate() {
            vector[self.registers[register].0] = self.positions[&(register, declared.first)];
        }
        vector
    }

    pub fn valid(&self, sets: &mut Sets) -> Result<Set, Refusal> {
        let mut parts = Vec::new();
        for &level in &self.remainders {
            parts.push(below(sets, level, self.period)?);
        }
        for register in 0..self.registers.len() {
            parts.push(self.holding(sets, register, |_| true)?);
        }
        // From the bottom up, each part is one more node.
        parts.sort_by_key(|&part| Reverse(sets.level(part)));
        parts.into_iter().try_fold(FULL, |all, part| sets.intersection(all, part))
    }

    /// The configurations where `condition` holds. It recurses only as deep as that is nested.
    pub fn meeting(&self, sets: &mut Sets, condition: &Condition) -> Result<Set, Refusal> {
        match condition {
            Condition::AtLeast(locations, bound) => self.at_least(sets, locations, *bound),
            Condition::Read(read) => self.reading(sets, read),
            Condition::Not(part) => {
                let part = self.meeting(sets, part)?;
                sets.difference(FULL, part)
            }
            Condition::And(parts) => parts.iter().try_fold(FULL, |all, part| {
                let part = self.meeting(sets, part)?;
                sets.intersection(all, part)
            }),
            Condition::Or(parts) => parts.iter().try_fold(EMPTY, |any, part| {
                let part = self.meeting(sets, part)?;
                sets.union(any, part)
            }),
        }
    }

    fn at_least(&self, sets: &mut Sets, locations: &[usize], bound: u32) -> Result<Set, Refusal> {
        // The levels of the sum from the bottom up, each with what a unit there is worth.
        let quotients = locations.iter().map(|&at| (self.counts[at], self.period));
        let remainders = locations.iter().filter_map(|&at| Some((*self.remainders.get(at)?, 1)));
        let mut terms: Vec<(usize, u64)> = quotients.chain(remainders).collect();
        terms.sort_by_key(|&(level, _)| Reverse(level));

        // `enough[k]` says that the levels dealt with so far add up to k or more.
        let bound = u64::from(bound);
        let mut enough: Vec<Set> = (0..=bound).map(|k| if k == 0 { FULL } else { EMPTY }).collect();
        for (index, &(level, worth)) in terms.iter().enumerate() {
            // Of the top level only the whole bound is asked.
            let least = if index + 1 == terms.len() { bound } else { 0 };
            for k in (least..=bound).rev() {
                let rest = |units: u64| enough[k.saturating_sub(units * worth) as usize];
                let edges = (0..=k.div_ceil(worth)).map(|units| (units, rest(units))).collect();
                enough[k as usize] = sets.node(level, edges)?;
            }
        }
        Ok(enough[bound as usize])
    }

    fn reading(&self, sets: &mut Sets, read: &Read) -> Result<Set, Refusal> {
        sets.spend(read.values.len() * self.positions.len() / 16, 0)?;
        self.holding(sets, read.register, |value| {
            read.values.iter().any(|range| range.contains(&value))
        })
    }

    /// The vectors where `register` holds a value that `accepts` does.
    fn holding(
        &self,
        sets: &mut Sets,
        register: usize,
        accepts: impl Fn(usize) -> bool,
    ) -> Result<Set, Refusal> {
        let (level, listed) = &self.registers[register];
        let children =
            listed.iter().map(|value| if value.is_some_and(&accepts) { FULL } else { EMPTY });
        sets.node(*level, (0..).zip(children.chain([EMPTY])).collect())
    }

    /// The configurations of `among` where a process can take `rule`, and that leads into `set`.
    pub fn before(
        &self,
        sets: &mut Sets,
        rule: &Rule,
        set: Set,
        among: Set,
    ) -> Result<Set, Refusal> {
        let mut accesses = Edits::new();
        for read in &rule.reads {
            accesses.push((self.registers[read.register].0, Edit::Test(self.reading(sets, read)?)));
        }
        for write in &rule.writes {
            accesses.push((self.registers[write.0].0, Edit::Put(self.positions[write])));
        }
        let mut before = EMPTY;
        for leaving in self.leaving(sets, rule.from)? {
            for entering in self.entering(sets, rule.to)? {
                // The sort is stable, so the edits of one level stay in their order.
                let mut edits = [&accesses[..], &leaving, &entering].concat();
                edits.sort_by_key(|&(level, _)| Reverse(level));
                let part = sets.before(&edits, set, among)?;
                before = sets.union(before, part)?;
            }
        }
        match &rule.guard {
            Some(guard) if before != EMPTY => {
                let allowed = self.meeting(sets, guard)?;
                sets.intersection(before, allowed)
            }
            _ => Ok(before),
        }
    }

    /// The cases of taking one from a count: a remainder of 0 borrows from the quotient.
    fn leaving(&self, sets: &mut Sets, location: usize) -> Result<Vec<Edits>, Refusal> {
        let take = (self.counts[location], Edit::Take);
        let Some(&level) = self.remainders.get(location) else { return Ok(vec![vec![take]]) };
        let zero = Edit::Test(below(sets, level, 1)?);
        let borrowing = vec![take, (level, zero), (level, Edit::Put(self.period - 1))];
        Ok(vec![vec![(level, Edit::Take)], borrowing])
    }

    /// The cases of adding one to a count: the largest remainder carries into the quotient.
    fn entering(&self, sets: &mut Sets, location: usize) -> Result<Vec<Edits>, Refusal> {
        let add = (self.counts[location], Edit::Add);
        let Some(&level) = self.remainders.get(location) else { return Ok(vec![vec![add]]) };
        let small = below(sets, level, self.period - 1)?;
        let largest = Edit::Test(sets.difference(FULL, small)?);
        let carrying = vec![add, (level, largest), (level, Edit::Put(0))];
        Ok(vec![vec![(level, Edit::Test(small)), (level, Edit::Add)], carrying])
    }
}

/// The vectors whose number on `level` is below `end`, which is at least 1.
fn below(sets: &mut Sets, level: usize, end: u64) -> Result<Set, Refusal> {
    sets.node(level, vec![(0, FULL), (end, EMPTY)])
}
