//! The values of one register, as far as any read can tell them apart.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::{Budget, Stop};
use crate::model::protocol::Value;
use crate::model::value_set::ValueSet;

/// The values that a register may hold, in classes that the same reads accept.
#[derive(Clone)]
pub(super) struct Classes {
    /// One value of each class. They are sorted, and a class is known by its position here.
    examples: Vec<Value>,
    /// The classes in the order in which the register can come to hold them.
    pub by_time: Vec<u32>,
    /// By value. One that the register never holds has any class.
    class_of: Vec<u32>,
}

impl Classes {
    /// `held` has the values that the register may hold, of all the first `values`, the earliest first.
    pub fn new<'p>(
        values: usize,
        held: &[Value],
        reads: impl Iterator<Item = &'p ValueSet>,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        // Each read splits the parts that it holds some of.
        let mut part = vec![0; values];
        let (mut last, mut distinct) = (0, FxHashSet::default());
        for set in reads.filter(|set| distinct.insert(*set)) {
            budget.work(set.len() as u64)?;
            let mut renamed = FxHashMap::default();
            for value in set.iter() {
                part[value.index()] = *renamed.entry(part[value.index()]).or_insert_with(|| {
                    last += 1;
                    last
                });
            }
        }

        let mut known = FxHashSet::default();
        let firsts = held.iter().copied().filter(|value| known.insert(part[value.index()]));
        let firsts: Vec<Value> = firsts.collect();
        let mut examples = firsts.clone();
        examples.sort();
        let class: FxHashMap<usize, u32> =
            examples.iter().map(|example| part[example.index()]).zip(0..).collect();
        let class_of: Vec<u32> = part.iter().map(|it| class.get(it).map_or(0, |&it| it)).collect();
        let by_time = firsts.iter().map(|value| class_of[value.index()]).collect();
        Ok(Self { examples, by_time, class_of })
    }

    pub fn len(&self) -> u32 {
        self.examples.len() as u32
    }

    pub fn of(&self, value: Value) -> u32 {
        self.class_of[value.index()]
    }

    pub fn example(&self, class: u32) -> Value {
        self.examples[class as usize]
    }

    /// The classes that one of the reads accepts, as ranges in order.
    pub fn accepted(&self, read: &ValueSet) -> impl Iterator<Item = Range<u32>> {
        let from = |value| self.examples.partition_point(|example| example.0 < value) as u32;
        let ranges = read.ranges().iter().map(move |range| from(range.start)..from(range.end));
        ranges.filter(|range| !range.is_empty())
    }

    /// Whether one of the reads refuses some class.
    pub fn is_test(&self, read: &ValueSet) -> bool {
        self.accepted(read).map(|range| range.len() as u32).sum::<u32>() < self.len()
    }
}
