//! A set of sizes that may go on repeating for ever, such as the odd ones.

use super::sizes::Sizes;

/// Its `period` and `from` are the least, so equal sets are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Series {
    /// With the period 1 it is the whole set. Otherwise it ends with the first period.
    listed: Sizes,
    period: u32,
    /// From this size on the set repeats.
    from: u32,
}

impl Default for Series {
    fn default() -> Self {
        Sizes::default().into()
    }
}

impl From<Sizes> for Series {
    fn from(listed: Sizes) -> Self {
        let last_change = |&(first, last): &(u32, Option<u32>)| last.map_or(first, |last| last + 1);
        Self { from: listed.ranges().last().map_or(1, last_change), period: 1, listed }
    }
}

pub(crate) fn least_common_multiple(a: u32, b: u32) -> u32 {
    let (mut divisor, mut rest) = (a, b);
    while rest > 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    (a / divisor).saturating_mul(b)
}

impl Series {
    /// The sizes that `has` accepts. From the size `from` on, it must repeat with `period`.
    pub fn repeating(from: u32, period: u32, has: impl Fn(u32) -> bool) -> Self {
        let returns = |size: u32, period: u32| has(size) == has(size + period);
        let is_period = |&shorter: &u32| (from..from + period).all(|size| returns(size, shorter));
        let period = (1..period).find(is_period).unwrap_or(period);
        let from = 1 + (1..from).rev().find(|&size| !returns(size, period)).unwrap_or(0);
        let is_endless = |size: u32| period == 1 && size == from;
        let sizes = (1..from + period).filter(|&size| has(size));
        let ranges = sizes.map(|size| (size, (!is_endless(size)).then_some(size)));
        Self { listed: Sizes::from_ranges(ranges), period, from }
    }

    pub fn period(&self) -> u32 {
        self.period
    }

    /// The size from which it repeats.
    pub fn repeats_from(&self) -> u32 {
        self.from
    }

    pub fn contains(&self, size: u32) -> bool {
        let past = size.saturating_sub(self.from);
        self.listed.contains(size - past + past % self.period)
    }

    /// The set, if it does not go on changing.
    pub fn as_sizes(&self) -> Option<&Sizes> {
        (self.period == 1).then_some(&self.listed)
    }

    pub fn first(&self) -> Option<u32> {
        self.listed.ranges().first().map(|&(first, _)| first)
    }

    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    pub fn complement(&self) -> Self {
        Self::from(Sizes::starting_at(1)).without(self)
    }

    pub fn union(&self, other: &Self) -> Self {
        self.complement().without(other).complement()
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.without(&other.complement())
    }

    pub fn without(&self, other: &Self) -> Self {
        if let (Some(own), Some(others)) = (self.as_sizes(), other.as_sizes()) {
            return own.without(others).into();
        }
        let period = least_common_multiple(self.period, other.period);
        let has = |size| self.contains(size) && !other.contains(size);
        Self::repeating(self.from.max(other.from), period, has)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;

    #[test]
    fn the_operations_are_those_of_sets_and_give_the_least_period() {
        for seed in 0..300 {
            let random = &mut Random::new(seed);
            let [a, b] = [(); 2].map(|()| {
                let (from, period, bits) =
                    (1 + random.below(4), 1 + random.below(4), random.below(256));
                let has = move |size: u32| {
                    let past = size.saturating_sub(from);
                    bits >> (size - past + past % period) & 1 == 1
                };
                let series = Series::repeating(from, period, has);
                assert!((1..40).all(|size| series.contains(size) == has(size)));
                assert_eq!(series, Series::repeating(from + 3, 2 * period, has));
                series
            });
            for size in 1..40 {
                let (in_a, in_b) = (a.contains(size), b.contains(size));
                assert_eq!(a.union(&b).contains(size), in_a || in_b);
                assert_eq!(a.intersection(&b).contains(size), in_a && in_b);
            }
            assert_eq!(a.union(&a.complement()), Sizes::starting_at(1).into());
        }
    }
}
