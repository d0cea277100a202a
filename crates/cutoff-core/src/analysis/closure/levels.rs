//! Which level of a set says what about a configuration.
//!
//! With a period m above 1, a count m·h + r has a level for h and one for r, so that a set can tell
//! remainders apart however large the count is. A register's level has its value.

use super::order::Item;
use crate::analysis::reduction::Reduced;
use crate::model::protocol::{Location, Protocol, Register, Value};
use crate::model::step::Configuration;
use crate::sets::{Level, Term};

/// What one level holds.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Count(Location),
    Quotient(Location),
    Remainder(Location),
    Value(Register),
}

/// The levels of one count. One that is always 0, as no process gets there, has level 0.
#[derive(Clone, Copy, Default)]
pub(super) struct Counter {
    /// The count, or its quotient.
    pub high: Level,
    pub remainder: Option<Level>,
}

#[derive(Clone)]
pub(super) struct Levels {
    pub period: u32,
    /// From level 1 up.
    pub slots: Vec<Slot>,
    counters: Vec<Counter>,
    registers: Vec<Level>,
}

impl Levels {
    pub fn new(reduced: &Reduced, period: u32, order: &[Item]) -> Self {
        // What a location's count is modulo the period matters only if processes go on from it.
        let mut is_left = vec![false; reduced.is_open.len()];
        is_left[reduced.protocol.start.index()] = true;
        reduced.protocol.rules.iter().for_each(|rule| is_left[rule.from.index()] = true);
        let mut slots = Vec::new();
        for &item in order {
            match item {
                Item::Register(register) => slots.push(Slot::Value(register)),
                Item::Location(at)
                    if period > 1 && reduced.is_open[at.index()] && is_left[at.index()] =>
                {
                    slots.extend([Slot::Remainder(at), Slot::Quotient(at)]);
                }
                Item::Location(at) => slots.push(Slot::Count(at)),
            }
        }
        let mut counters = vec![Counter::default(); reduced.protocol.locations().len()];
        let mut registers = vec![0; reduced.protocol.registers().len()];
        for (level, slot) in (1..).zip(&slots) {
            match *slot {
                Slot::Count(at) | Slot::Quotient(at) => counters[at.index()].high = level,
                Slot::Remainder(at) => counters[at.index()].remainder = Some(level),
                Slot::Value(register) => registers[register.index()] = level,
            }
        }
        Self { period, slots, counters, registers }
    }

    pub fn top(&self) -> Level {
        self.slots.len() as Level
    }

    pub fn counter(&self, location: Location) -> Counter {
        self.counters[location.index()]
    }

    /// 0 for a register that needs no level.
    pub fn register(&self, register: Register) -> Level {
        self.registers[register.index()]
    }

    /// The terms that add up to the count of `location`.
    pub fn terms(&self, location: Location) -> impl Iterator<Item = Term> + use<> {
        let Counter { high, remainder } = self.counter(location);
        let weight = if remainder.is_some() { self.period } else { 1 };
        let remainder = remainder.map(|level| Term { level, weight: 1, most: Some(weight - 1) });
        (high > 0).then_some(Term { level: high, weight, most: None }).into_iter().chain(remainder)
    }

    /// What `configuration` has on `level`.
    pub fn at(&self, configuration: &Configuration, level: Level) -> u32 {
        let Configuration { counts, held } = configuration;
        match self.slots[level as usize - 1] {
            Slot::Count(at) => counts[at.index()],
            Slot::Quotient(at) => counts[at.index()] / self.period,
            Slot::Remainder(at) => counts[at.index()] % self.period,
            Slot::Value(register) => held[register.index()].0,
        }
    }

    /// What `configuration` has on each level. There is no level 0.
    pub fn vector(&self, configuration: &Configuration) -> Vec<u32> {
        let levels = 1..=self.top();
        [0].into_iter().chain(levels.map(|level| self.at(configuration, level))).collect()
    }

    /// A configuration with this vector. A register without a level has its first value.
    pub fn configuration(&self, vector: &[u32], protocol: &Protocol) -> Configuration {
        let mut counts = vec![0; protocol.locations().len()];
        let mut held = protocol.first_values.clone();
        for (slot, &count) in self.slots.iter().zip(&vector[1..]) {
            match *slot {
                Slot::Count(at) | Slot::Remainder(at) => counts[at.index()] += count,
                Slot::Quotient(at) => counts[at.index()] += count * self.period,
                Slot::Value(register) => held[register.index()] = Value(count),
            }
        }
        Configuration { counts, held }
    }
}
