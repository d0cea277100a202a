//! What can be done to one level of a set. Below, `X(c)` is what count `c` led to, and `Y(c)` is
//! what it leads to afterwards.

use std::rc::Rc;

use super::apply::Op;
use super::cache::Key;
use super::store::{ENDLESS, Level, Set, Store};
use crate::budget::{Budget, Stop};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Change {
    /// `Y(c + 1) = X(c)`, and `Y(0)` is empty.
    Raise,
    /// `Y(c) = X(c + 1)`.
    Lower,
    /// From this count on, `Y(c)` is the union of every `X(d)` from this count on.
    Merge(u32),
    /// The same with their intersection: a count from here on stays only if all of them do.
    Meet(u32),
    /// `Y(c)` comes from where a table says. See [`Store::table`].
    Table(u32),
}

/// Where `Y(c)` comes from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    Nothing,
    Same,
    At(u32),
}

/// The first count of each range with its source, from 0 up. The last range has no end.
pub(super) type Table = Rc<[(u32, Source)]>;

impl Store {
    /// The change with these sources, each from its count on. Of two for one count the later holds,
    /// and before the first there is nothing. With it a level can hold a value, and not a count.
    pub fn table(&mut self, sources: impl IntoIterator<Item = (u32, Source)>) -> Change {
        let mut table = vec![(0, Source::Nothing)];
        for (first, source) in sources {
            table.pop_if(|last| last.0 == first);
            if table.last().is_none_or(|last| last.1 != source) {
                table.push((first, source));
            }
        }
        Change::Table(*self.table_index.entry(table.into()).or_insert_with_key(|table| {
            self.bytes_elsewhere += size_of_val(&table[..]);
            self.tables.push(table.clone());
            self.tables.len() as u32 - 1
        }))
    }

    /// The change that keeps only the counts from `first` to `last`, or from `first` on.
    pub fn only(&mut self, first: u32, last: Option<u32>) -> Change {
        let end = last.map(|last| (last + 1, Source::Nothing));
        self.table([(first, Source::Same)].into_iter().chain(end))
    }

    /// The count `d` with `Y(count) = X(d)`, if `Y(count)` is not empty for want of one.
    pub(super) fn origin(&self, change: Change, count: u32) -> Option<u32> {
        match change {
            Change::Raise => count.checked_sub(1),
            Change::Lower => Some(count + 1),
            Change::Merge(_) => unreachable!("an upper bound is never unwound"),
            Change::Meet(_) => Some(count),
            Change::Table(table) => {
                let table = &self.tables[table as usize];
                match table[table.partition_point(|range| range.0 <= count) - 1].1 {
                    Source::Nothing => None,
                    Source::Same => Some(count),
                    Source::At(other) => Some(other),
                }
            }
        }
    }

    /// Changes `set`, which is not above `level`. `tag` names the change in the memo.
    #[inline]
    pub(super) fn change(
        &mut self,
        tag: u32,
        level: Level,
        change: Change,
        set: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        match change {
            Change::Raise => Ok(self.branch(level, 1, Set::EMPTY, set)),
            Change::Lower => Ok(self.after(self.node_at(level, set), 1)),
            Change::Merge(first) => self.lump(level, first, Op::UNION, set, budget),
            Change::Meet(first) => self.lump(level, first, Op::INTERSECTION, set, budget),
            Change::Table(table) => self.look_up(tag, level, table, set, budget),
        }
    }

    #[inline(never)]
    fn lump(
        &mut self,
        level: Level,
        first: u32,
        combination: Op,
        set: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let mut ranges = Vec::new();
        let mut rest = self.take_ranges(level, first, set, &mut ranges, budget)?;
        let mut lumped = self.node_at(level, rest).down;
        while self.node(rest).level == level {
            rest = self.node(rest).next;
            lumped = self.apply(combination, lumped, self.node_at(level, rest).down, budget)?;
        }
        self.stacked(level, &ranges, lumped, budget)
    }

    #[inline(never)]
    fn look_up(
        &mut self,
        tag: u32,
        level: Level,
        table: u32,
        set: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let key = Key { tag, left: set, right: Set::EMPTY };
        if let Some(result) = self.results.get(key) {
            return Ok(result);
        }
        let table = self.tables[table as usize].clone();
        let (mut ranges, mut rest, mut last) = (Vec::new(), set, Set::EMPTY);
        for (position, &(first, source)) in table.iter().enumerate() {
            let len = table.get(position + 1).map_or(ENDLESS, |next| next.0 - first);
            last = match source {
                Source::Nothing => Set::EMPTY,
                Source::Same => rest,
                Source::At(count) => self.below(set, level - 1, |_| count),
            };
            if len != ENDLESS {
                let before = ranges.len();
                rest = self.take_ranges(level, len, rest, &mut ranges, budget)?;
                if source != Source::Same {
                    ranges.truncate(before);
                    ranges.push((len, last));
                }
            }
        }
        let result = self.stacked(level, &ranges, last, budget)?;
        self.results.put(key, result);
        Ok(result)
    }

    /// Adds the first `len` counts of `set` to `ranges`, and returns what is left of it.
    fn take_ranges(
        &mut self,
        level: Level,
        mut len: u32,
        mut set: Set,
        ranges: &mut Vec<(u32, Set)>,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        while len > 0 {
            self.step(budget)?;
            let node = self.node_at(level, set);
            let taken = node.len.min(len);
            ranges.push((taken, node.down));
            (set, len) = (self.after(node, taken), len - taken);
        }
        Ok(set)
    }

    /// The set with these ranges of `level`, each a length and what it leads to, and then `rest`.
    pub(super) fn stacked(
        &mut self,
        level: Level,
        ranges: &[(u32, Set)],
        rest: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        ranges.iter().rev().try_fold(rest, |next, &(len, down)| {
            self.step(budget)?;
            Ok(self.branch(level, len, down, next))
        })
    }
}
