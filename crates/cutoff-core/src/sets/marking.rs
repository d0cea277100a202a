//! Markings: multisets of places, as sorted lists without zeros.
//!
//! A place is whatever holds a number of tokens: a place of a Petri net, or a location with its
//! processes.

use crate::budget::{Meter, Stop};

pub(crate) type Place = usize;

/// Some tokens in one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Tokens {
    place: u32,
    pub count: u32,
}

impl Tokens {
    pub fn new(place: Place, count: u32) -> Self {
        Self { place: place as u32, count }
    }

    pub fn place(self) -> Place {
        self.place as Place
    }
}

pub(crate) type Marking = Vec<Tokens>;

/// No stored count is larger, so that the sum of two never overflows.
pub(crate) const MOST_TOKENS: u32 = 1 << 30;

pub(crate) fn count_in(marking: &[Tokens], place: Place) -> u32 {
    marking.binary_search_by_key(&place, |it| it.place()).map_or(0, |at| marking[at].count)
}

pub(crate) fn is_below(small: &[Tokens], large: &[Tokens]) -> bool {
    small.len() <= large.len() && small.iter().all(|it| it.count <= count_in(large, it.place()))
}

/// Sets `result` to `join` of the two counts in each place.
#[inline]
pub(crate) fn combine(
    mut left: &[Tokens],
    mut right: &[Tokens],
    result: &mut Marking,
    join: impl Fn(u32, u32) -> u32,
) {
    let next = |side: &[Tokens]| side.first().map_or(u32::MAX, |it| it.place);
    result.clear();
    while !left.is_empty() || !right.is_empty() {
        let place = next(left).min(next(right));
        let take = |side: &mut &[Tokens]| match side.split_first() {
            Some((first, rest)) if first.place == place => {
                *side = rest;
                first.count
            }
            _ => 0,
        };
        let count = join(take(&mut left), take(&mut right));
        if count > 0 {
            result.push(Tokens { place, count });
        }
    }
}

fn combined(left: &[Tokens], right: &[Tokens], join: fn(u32, u32) -> u32) -> Marking {
    let mut result = Vec::new();
    combine(left, right, &mut result, join);
    result
}

pub(crate) fn plus(left: &[Tokens], right: &[Tokens]) -> Marking {
    combined(left, right, u32::saturating_add)
}

/// What `left` has beyond `right`.
pub(crate) fn minus(left: &[Tokens], right: &[Tokens]) -> Marking {
    combined(left, right, u32::saturating_sub)
}

/// The least marking that is above both.
pub(crate) fn join(left: &[Tokens], right: &[Tokens]) -> Marking {
    combined(left, right, u32::max)
}

/// Many markings in one arena, numbered from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Markings {
    tokens: Vec<Tokens>,
    ends: Vec<u32>,
}

impl Markings {
    /// The tokens of all of them.
    pub fn tokens(&self) -> &[Tokens] {
        &self.tokens
    }

    /// Keeps only the first `len`, and gives back the memory of the rest.
    pub fn truncate(&mut self, len: usize) {
        self.ends.truncate(len);
        self.tokens.truncate(self.ends.last().map_or(0, |&end| end as usize));
        self.ends.shrink_to_fit();
        self.tokens.shrink_to_fit();
    }

    pub fn get(&self, index: u32) -> &[Tokens] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.tokens[start as usize..self.ends[index as usize] as usize]
    }

    pub fn push(&mut self, marking: &[Tokens], meter: &mut Meter) -> Result<u32, Stop> {
        let end = u32::try_from(self.tokens.len() + marking.len()).map_err(|_| Stop::Memory)?;
        let index = i32::try_from(self.ends.len()).map_err(|_| Stop::Memory)?;
        meter.reserve(&mut self.tokens, marking.len())?;
        meter.push(&mut self.ends, end)?;
        self.tokens.extend_from_slice(marking);
        Ok(index as u32)
    }
}
