//! The shape of a set along its levels: sets that go on for ever there, and the ranges of a node.

use super::apply::{Action, Op};
use super::store::{Level, Set, Store};
use crate::budget::{Budget, Stop};

impl Store {
    /// The members of `set` that stay in it however much is added on `level`.
    pub fn interior(&mut self, set: Set, level: Level, budget: &mut Budget) -> Result<Set, Stop> {
        let action = Action::SweepDown { carry: Op::INTERSECTION, last: Op::UNION };
        let op = self.staged(level, action, Op::UNION);
        self.apply(op, Set::EMPTY, set, budget)
    }

    /// The members of `set` with any number added on `level`.
    pub fn upward(&mut self, set: Set, level: Level, budget: &mut Budget) -> Result<Set, Stop> {
        let op = self.staged(level, Action::SweepUp { carry: Op::UNION }, Op::UNION);
        self.apply(op, Set::EMPTY, set, budget)
    }

    /// The members of `set` with any number moved from one level to another.
    pub fn moved(
        &mut self,
        set: Set,
        (from, to): (Level, Level),
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let op = self.move_any(from, to);
        self.apply(op, Set::EMPTY, set, budget)
    }

    /// The highest level that `set` tests, and the first count of each range there with what it
    /// leads to.
    pub fn ranges(&self, set: Set) -> (Level, Vec<(u32, Set)>) {
        let level = self.node(set).level;
        let (mut ranges, mut first, mut rest) = (Vec::new(), 0, set);
        while level > 0 && self.node(rest).level == level {
            let node = self.node(rest);
            ranges.push((first, node.down));
            (first, rest) = (first + node.len, node.next);
        }
        ranges.push((first, rest));
        (level, ranges)
    }

    /// How many sets are kept.
    pub fn kept_count(&self) -> usize {
        self.kept.len()
    }

    /// Keeps only the first `count` sets that were kept.
    pub fn keep_only(&mut self, count: usize) {
        self.kept.truncate(count);
    }

    /// Frees what no kept set needs, if enough of that has piled up.
    pub fn tidy(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.collect_if_due(budget)
    }
}
