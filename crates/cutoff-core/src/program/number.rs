//! Numbers that may depend on the size, such as `arrived + 1 - N`.
//!
//! At one size every number is a constant. For every size at once, `N` and the tallies are counts
//! of processes that a step does not know. It can still add and compare them, and a comparison
//! becomes a guard.

use super::code::Label;
use super::layout::Cell;

/// A count of processes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Counted {
    /// The crowd.
    Size,
    /// Those that have raised this tally, as the step begins.
    Tally(Cell),
    /// Those in a label, or with none those that have not ended.
    Label(Option<Label>),
}

/// A constant, plus multiples of counts.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Number {
    pub constant: i64,
    /// Sorted, with each count once, and no factor 0.
    pub terms: Vec<(Counted, i64)>,
}

/// A comparison of a number with 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Test {
    IsZero(Number),
    IsNegative(Number),
}

impl From<i64> for Number {
    fn from(constant: i64) -> Self {
        Self { constant, terms: Vec::new() }
    }
}

impl From<Counted> for Number {
    fn from(counted: Counted) -> Self {
        Self { constant: 0, terms: vec![(counted, 1)] }
    }
}

impl Number {
    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// `self + factor * other`, unless that overflows.
    pub fn plus(&self, factor: i64, other: &Self) -> Option<Self> {
        let mut sum = self.clone();
        sum.constant = sum.constant.checked_add(factor.checked_mul(other.constant)?)?;
        for &(counted, times) in &other.terms {
            let added = factor.checked_mul(times)?;
            match sum.terms.binary_search_by_key(&counted, |term| term.0) {
                Ok(at) => sum.terms[at].1 = sum.terms[at].1.checked_add(added)?,
                Err(at) => sum.terms.insert(at, (counted, added)),
            }
        }
        sum.terms.retain(|&(_, times)| times != 0);
        Some(sum)
    }

    /// The first tally that it depends on.
    pub fn tally(&self) -> Option<Cell> {
        self.terms.iter().find_map(|&(counted, _)| match counted {
            Counted::Tally(cell) => Some(cell),
            _ => None,
        })
    }

    /// Its value at `size`, if it depends on nothing else.
    pub fn at_size(&self, size: u32) -> Option<i64> {
        match self.terms[..] {
            [] => Some(self.constant),
            [(Counted::Size, times)] => times.checked_mul(size.into())?.checked_add(self.constant),
            _ => None,
        }
    }
}

impl Test {
    pub fn number(&self) -> &Number {
        let (Self::IsZero(number) | Self::IsNegative(number)) = self;
        number
    }
}
