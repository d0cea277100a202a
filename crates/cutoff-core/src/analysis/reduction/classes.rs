//! The values of one register, as far as any read can tell them apart.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::{Budget, Stop};
use crate::model::protocol::Value;
use crate::model::value_set::ValueSet;

/// The values that a register may hold, in classes that the same reads accept. Each class is one
/// value of the reduced protocol.
#[derive(Clone)]
pub(crate) struct Classes {
    /// The least value of each class, in order. So a range of values is a range of classes.
    examples: Vec<Value>,
    /// By value, up to the last one that is held.
    class_of: Vec<Value>,
}

impl Classes {
    pub(super) fn new(
        held: &ValueSet,
        reads: &[&ValueSet],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let values = held.ranges().last().map_or(0, |range| range.end as usize);
        budget.work(values as u64 / 8)?;
        // Each read splits the parts that it holds some of.
        let mut part_of = vec![0; values];
        let (mut last_part, mut distinct) = (0, FxHashSet::default());
        for read in reads.iter().filter(|read| distinct.insert(**read)) {
            budget.work(read.len() as u64)?;
            let mut renamed = FxHashMap::default();
            for value in read.iter().take_while(|value| value.index() < values) {
                let part = &mut part_of[value.index()];
                *part = *renamed.entry(*part).or_insert_with(|| {
                    last_part += 1;
                    last_part
                });
            }
        }

        let mut classes = Self { examples: Vec::new(), class_of: vec![Value(0); values] };
        let mut class_of_part = FxHashMap::default();
        for value in held.iter() {
            let class = class_of_part.entry(part_of[value.index()]).or_insert_with(|| {
                classes.examples.push(value);
                Value(classes.examples.len() as u32 - 1)
            });
            classes.class_of[value.index()] = *class;
        }
        Ok(classes)
    }

    pub(super) fn len(&self) -> u32 {
        self.examples.len() as u32
    }

    /// The class of `value`. One that is written only as the run ends gets any class.
    pub(super) fn of(&self, value: Value) -> Value {
        self.class_of.get(value.index()).copied().unwrap_or(Value(0))
    }

    /// The class of what each register holds.
    pub fn of_each(by_register: &[Self], held: &[Value]) -> Vec<Value> {
        by_register.iter().zip(held).map(|(classes, &value)| classes.of(value)).collect()
    }

    /// The classes that one of the reads accepts.
    pub(super) fn accepted(&self, read: &ValueSet) -> ValueSet {
        let first_from = |value| self.examples.partition_point(|example| example.0 < value) as u32;
        let ranges = read.ranges().iter();
        ValueSet::from_ranges(ranges.map(|range| first_from(range.start)..first_from(range.end)))
    }
}
