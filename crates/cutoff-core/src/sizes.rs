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

    /// The union of `ranges`, which may overlap and come in any order.
    pub(crate) fn from_ranges(ranges: impl IntoIterator<Item = (u32, Option<u32>)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.retain(|&(first, last)| last.is_none_or(|last| first <= last));
        ranges.sort_unstable();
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
