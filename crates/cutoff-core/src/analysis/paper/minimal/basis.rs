//! A list of minimal configurations, found in the order of their sizes.
//!
//! A step forwards or backwards from a minimal configuration keeps its size or adds one process.
//! If each size is finished before the next begins, nothing that is found later is smaller. So what
//! is in the list is minimal for good, also in a list that the budget cuts short.

use serde::{Serialize, Serializer};

use crate::budget::Meter;
use crate::budget::Stop;
use crate::model::counts::Counts;
use crate::model::named::{NamedConfiguration, Registers};
use crate::model::protocol::{Location, Protocol, Value};
use crate::sets::marking::{Marking, Markings, Tokens, minus, plus};

/// The processes that a location holds.
pub(crate) fn processes(location: Location, count: u32) -> Tokens {
    Tokens::new(location.index(), count)
}

pub(crate) fn location(processes: &Tokens) -> Location {
    Location(processes.place() as u32)
}

pub(crate) fn size(counts: &[Tokens]) -> u32 {
    counts.iter().map(|processes| processes.count).sum()
}

/// `counts`, less one process in `leaving` and with one more in `entering`.
pub(crate) fn shift(counts: &[Tokens], leaving: Option<Location>, entering: Location) -> Marking {
    let leaving = leaving.map(|location| processes(location, 1));
    plus(&minus(counts, leaving.as_slice()), &[processes(entering, 1)])
}

/// Configurations, numbered from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct List {
    counts: Markings,
    values: Vec<Value>,
}

impl List {
    pub fn len(&self) -> u32 {
        self.values.len() as u32
    }

    pub fn get(&self, element: u32) -> (&[Tokens], Value) {
        (self.counts.get(element), self.values[element as usize])
    }

    pub fn largest_count(&self) -> u32 {
        self.counts.tokens().iter().map(|processes| processes.count).max().unwrap_or(0)
    }

    pub fn push(&mut self, counts: &[Tokens], value: Value, meter: &mut Meter) -> Result<(), Stop> {
        meter.reserve(&mut self.values, 1)?;
        self.counts.push(counts, meter)?;
        self.values.push(value);
        meter.budget.done(self.values.len());
        Ok(())
    }
}

/// A search for minimal configurations, which adds each one that it finds to its list.
pub(crate) trait Search {
    fn list(&self) -> &List;

    /// Tries the configurations of the same size that are a step away from this one.
    fn same_size(&mut self, from: &[Tokens], value: Value, meter: &mut Meter) -> Result<(), Stop>;

    /// Tries those that are a step away, with one more process.
    fn one_larger(&mut self, from: &[Tokens], value: Value, meter: &mut Meter) -> Result<(), Stop>;

    /// Completes a list that holds configurations of one size.
    fn saturate(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let mut counts = Vec::new();
        let load = |list: &List, element, counts: &mut Vec<_>| {
            let (multiset, value) = list.get(element);
            multiset.clone_into(counts);
            value
        };
        let mut first = 0;
        while first < self.list().len() {
            let mut end = first;
            while end < self.list().len() {
                let value = load(self.list(), end, &mut counts);
                self.same_size(&counts, value, meter)?;
                end += 1;
            }
            for element in first..end {
                let value = load(self.list(), element, &mut counts);
                self.one_larger(&counts, value, meter)?;
            }
            first = end;
        }
        Ok(())
    }
}

pub(crate) fn named(protocol: &Protocol, counts: &[Tokens], value: Value) -> NamedConfiguration {
    let counts = Counts::named(
        protocol.location_names(),
        counts.iter().map(|held| (location(held), held.count)),
    );
    let (register, registers) = Registers::report(protocol, &[value]);
    NamedConfiguration { counts, register, registers }
}

/// Minimal configurations, smallest first. They get their names one at a time, as they are read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Basis {
    protocol: Protocol,
    list: List,
}

impl Basis {
    pub(crate) fn new(protocol: &Protocol, mut list: List, most: u32) -> Self {
        list.counts.truncate(most as usize);
        list.values.truncate(most as usize);
        list.values.shrink_to_fit();
        Self { protocol: protocol.clone(), list }
    }

    /// The configurations.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = NamedConfiguration> + '_ {
        (0..self.list.len()).map(|element| {
            let (counts, value) = self.list.get(element);
            named(&self.protocol, counts, value)
        })
    }
}

impl Serialize for Basis {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}
