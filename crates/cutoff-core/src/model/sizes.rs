//! A set of network sizes, as sorted, maximal ranges. Only the last may have no end.

use std::fmt;

use serde::Serialize;

/// A set of numbers of processes, possibly infinite.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Sizes(Vec<(u32, Option<u32>)>);

impl Sizes {
    /// The maximal ranges `(first, last)` in order, with `None` for no end.
    pub fn ranges(&self) -> &[(u32, Option<u32>)] {
        &self.0
    }

    /// Whether `size` is in the set.
    pub fn contains(&self, size: u32) -> bool {
        self.0.iter().any(|&(first, last)| first <= size && last.is_none_or(|last| size <= last))
    }

    /// Whether no size is in the set.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Every size from `first` on.
    pub(crate) fn starting_at(first: u32) -> Self {
        Self(vec![(first, None)])
    }

    /// The sizes from 1 on that are not in the set.
    pub(crate) fn complement(&self) -> Self {
        Self::starting_at(1).without(self)
    }

    /// The numbers from 0 on that are not in the set.
    fn gaps(&self) -> Self {
        let firsts = std::iter::once(0).chain(self.0.iter().filter_map(|range| Some(range.1? + 1)));
        let ends = self.0.iter().map(|range| Some(range.0)).chain([None]);
        let gaps = firsts.zip(ends).filter(|&(_, end)| end != Some(0));
        Self::from_ranges(gaps.map(|(first, end)| (first, end.map(|end| end - 1))))
    }

    /// The sizes of this set that are not in `other`.
    pub(crate) fn without(&self, other: &Self) -> Self {
        Self::from_ranges(self.gaps().0.into_iter().chain(other.0.clone())).gaps()
    }

    /// The sizes of this set that are in `other` too.
    pub(crate) fn within(&self, other: &Self) -> Self {
        self.without(&self.without(other))
    }

    /// Whether the set holds a whole range.
    pub(crate) fn covers(&self, (first, last): (u32, Option<u32>)) -> bool {
        let end = |last: Option<u32>| last.unwrap_or(u32::MAX);
        end(last) < first
            || self.0.iter().any(|range| range.0 <= first && end(last) <= end(range.1))
    }

    /// The union of `ranges`, which may overlap and come in any order.
    pub(crate) fn from_ranges(ranges: impl IntoIterator<Item = (u32, Option<u32>)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.retain(|&(first, last)| last.is_none_or(|last| first <= last));
        ranges.sort();
        ranges.dedup_by(|next, kept| {
            let touches = kept.1.is_none_or(|last| next.0 <= last.saturating_add(1));
            if touches {
                kept.1 = kept.1.zip(next.1).map(|(a, b)| a.max(b));
            }
            touches
        });
        Self(ranges)
    }
}

impl FromIterator<u32> for Sizes {
    fn from_iter<I: IntoIterator<Item = u32>>(sizes: I) -> Self {
        Self::from_ranges(sizes.into_iter().map(|size| (size, Some(size))))
    }
}

/// Writes `1, 3–5, 8 and up`, or `none`.
impl fmt::Display for Sizes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("none");
        }
        for (position, &(first, last)) in self.0.iter().enumerate() {
            f.write_str(if position == 0 { "" } else { ", " })?;
            match last {
                None => write!(f, "{first} and up")?,
                Some(last) if last == first => write!(f, "{first}")?,
                Some(last) => write!(f, "{first}–{last}")?,
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Bit i stands for size i, and the last bit for all the sizes from there on.
    fn from_mask(mask: u32) -> Sizes {
        let bits = (0..5).filter(|bit| mask >> bit & 1 == 1);
        Sizes::from_ranges(bits.map(|bit| (bit, (bit < 4).then_some(bit))))
    }

    #[test]
    fn a_difference_is_that_of_the_bit_masks() {
        for (a, b) in (0..32).flat_map(|a| (0..32).map(move |b| (a, b))) {
            assert_eq!(from_mask(a).without(&from_mask(b)), from_mask(a & !b));
        }
    }
}
