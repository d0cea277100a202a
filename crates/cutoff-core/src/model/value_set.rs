//! A set of register values, kept as sorted, disjoint ranges that do not touch.
//!
//! `R(*)` and `R(not a)` stay small this way, however many values there are.

use std::ops::Range;

use crate::model::protocol::Value;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ValueSet(Vec<Range<u32>>);

impl ValueSet {
    /// The union of `ranges` of value indices, which may be empty, overlap and come in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = Range<u32>>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|range| !range.is_empty()).collect();
        ranges.sort_by_key(|range| range.start);
        ranges.dedup_by(|next, kept| {
            let touches = next.start <= kept.end;
            if touches {
                kept.end = kept.end.max(next.end);
            }
            touches
        });
        Self(ranges)
    }

    pub fn ranges(&self) -> &[Range<u32>] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(ExactSizeIterator::len).sum()
    }

    pub fn contains(&self, value: Value) -> bool {
        let after = self.0.partition_point(|range| range.end <= value.0);
        self.0.get(after).is_some_and(|range| range.start <= value.0)
    }

    /// Whether the two have a value in common.
    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().any(|range| {
            let after = other.0.partition_point(|theirs| theirs.end <= range.start);
            other.0.get(after).is_some_and(|theirs| theirs.start < range.end)
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = Value> + '_ {
        self.0.iter().cloned().flatten().map(Value)
    }

    /// The rest of the first `count` values.
    pub fn complement(&self, count: usize) -> Self {
        let starts = std::iter::once(0).chain(self.0.iter().map(|range| range.end));
        let ends = self.0.iter().map(|range| range.start).chain([count as u32]);
        Self::from_ranges(starts.zip(ends).map(|(start, end)| start..end))
    }
}

impl FromIterator<Value> for ValueSet {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        Self::from_ranges(values.into_iter().map(|value| value.0..value.0 + 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_subset_of_six_values_behaves_as_its_bit_mask() {
        for mask in 0u32..64 {
            let inside = |value: &Value| mask >> value.0 & 1 == 1;
            let set: ValueSet = (0..6).rev().map(Value).filter(inside).collect();
            assert_eq!(set.len(), mask.count_ones() as usize);
            assert_eq!(set.ranges().len(), (mask & !(mask << 1)).count_ones() as usize);
            for value in (0..6).map(Value) {
                assert_eq!(set.contains(value), inside(&value));
                assert_eq!(set.complement(6).contains(value), !inside(&value));
                assert_eq!(set.meets(&[value].into_iter().collect()), inside(&value));
            }
        }
    }
}
