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

/// The occupied locations in order, each with its count.
pub(crate) type Multiset = [(Location, u32)];

pub(crate) fn size(multiset: &Multiset) -> u32 {
    multiset.iter().map(|&(_, count)| count).sum()
}

/// Sets `result` to `multiset`, less one process in `leaving` and with one more in `entering`.
pub(crate) fn shift(
    multiset: &Multiset,
    leaving: Option<Location>,
    entering: Location,
    result: &mut Vec<(Location, u32)>,
) {
    let remaining = |&(q, count): &(Location, u32)| (q, count - u32::from(Some(q) == leaving));
    result.clear();
    result.extend(multiset.iter().map(remaining).filter(|&(_, count)| count > 0));
    match result.binary_search_by_key(&entering, |&(location, _)| location) {
        Ok(place) => result[place].1 += 1,
        Err(place) => result.insert(place, (entering, 1)),
    }
}

/// Configurations, end to end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct List {
    /// Each one's value, and where its entries end.
    heads: Vec<(Value, u32)>,
    entries: Vec<(Location, u32)>,
}

impl List {
    pub fn len(&self) -> u32 {
        self.heads.len() as u32
    }

    pub fn get(&self, element: u32) -> (&Multiset, Value) {
        let start = element.checked_sub(1).map_or(0, |before| self.heads[before as usize].1);
        let (value, end) = self.heads[element as usize];
        (&self.entries[start as usize..end as usize], value)
    }

    pub fn largest_count(&self) -> u32 {
        self.entries.iter().map(|&(_, count)| count).max().unwrap_or(0)
    }

    pub fn push(&mut self, counts: &Multiset, value: Value, meter: &mut Meter) -> Result<(), Stop> {
        let end = u32::try_from(self.entries.len() + counts.len()).map_err(|_| Stop::Memory)?;
        meter.reserve(&mut self.entries, counts.len())?;
        meter.reserve(&mut self.heads, 1)?;
        self.entries.extend_from_slice(counts);
        self.heads.push((value, end));
        meter.budget.done(self.heads.len());
        Ok(())
    }
}

/// A search for minimal configurations, which adds each one that it finds to its list.
pub(crate) trait Search {
    fn list(&self) -> &List;

    /// Tries the configurations of the same size that are a step away from this one.
    fn same_size(&mut self, from: &Multiset, value: Value, meter: &mut Meter) -> Result<(), Stop>;

    /// Tries those that are a step away, with one more process.
    fn one_larger(&mut self, from: &Multiset, value: Value, meter: &mut Meter) -> Result<(), Stop>;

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

pub(crate) fn named(protocol: &Protocol, counts: &Multiset, value: Value) -> NamedConfiguration {
    let counts = Counts::named(protocol.location_names(), counts.iter().copied());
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
        list.heads.truncate(most as usize);
        list.entries.truncate(list.heads.last().map_or(0, |&(_, end)| end as usize));
        list.heads.shrink_to_fit();
        list.entries.shrink_to_fit();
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
