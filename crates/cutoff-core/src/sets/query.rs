//! Building simple sets, and reading answers off a set.

use super::store::{ENDLESS, Level, Node, Set, Store};
use crate::budget::{Budget, Stop};

/// A level's share in a sum.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Term {
    pub level: Level,
    /// What each unit of its count adds.
    pub weight: u32,
    /// Its largest count, if it has one. Larger ones are treated like that.
    pub most: Option<u32>,
}

impl Store {
    /// The vectors whose sum of `terms` is accepted. Sums past `horizon` are treated like that.
    pub fn sum(
        &mut self,
        mut terms: Vec<Term>,
        horizon: u32,
        accepts: impl Fn(u32) -> bool,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        terms.sort();
        terms.dedup();
        // By the sum of the higher terms, what is asked of the lower ones.
        let mut rest: Vec<Set> =
            (0..=horizon).map(|sum| if accepts(sum) { Set::FULL } else { Set::EMPTY }).collect();
        for Term { level, weight, most } in terms {
            let plus = |sum: u32, count: u32| (sum + count * weight).min(horizon) as usize;
            if let Some(most) = most {
                for sum in 0..horizon {
                    let ranges: Vec<_> = (0..most).map(|it| (1, rest[plus(sum, it)])).collect();
                    rest[sum as usize] =
                        self.stacked(level, &ranges, rest[plus(sum, most)], budget)?;
                }
            } else {
                for sum in (0..horizon).rev() {
                    self.step(budget)?;
                    rest[sum as usize] =
                        self.branch(level, 1, rest[sum as usize], rest[plus(sum, 1)]);
                }
            }
        }
        Ok(rest[0])
    }

    /// The member of `set` with the least count on the level `top`, then on the next one down, and
    /// so on. It is listed by level.
    pub fn least_member(&self, mut set: Set, top: Level) -> Option<Vec<u32>> {
        let mut counts = vec![0; top as usize + 1];
        while let node @ Node { level: 1.., .. } = self.node(set) {
            if node.down == Set::EMPTY {
                counts[node.level as usize] += node.len;
                set = node.next;
            } else {
                set = node.down;
            }
        }
        (set == Set::FULL).then_some(counts)
    }

    /// What is left of `set` when its levels above `floor` have the given counts.
    pub fn below(&self, mut set: Set, floor: Level, count_at: impl Fn(Level) -> u32) -> Set {
        let (mut level, mut count) = (0, 0);
        loop {
            let node = self.node(set);
            if node.level <= floor {
                return set;
            }
            if node.level != level {
                (level, count) = (node.level, count_at(node.level));
            }
            if count < node.len {
                set = node.down;
            } else {
                (set, count) = (node.next, count - node.len);
            }
        }
    }

    pub fn contains(&self, set: Set, count_at: impl Fn(Level) -> u32) -> bool {
        self.below(set, 0, count_at) == Set::FULL
    }

    /// The ranges of counts on `level` that are in `set` while the other levels have the given counts.
    pub fn axis(
        &self,
        set: Set,
        level: Level,
        count_at: impl Fn(Level) -> u32,
    ) -> Vec<(u32, Option<u32>)> {
        let mut node = self.node_at(level, self.below(set, level, &count_at));
        let (mut ranges, mut first) = (Vec::new(), 0);
        loop {
            let last = (node.len != ENDLESS).then(|| first + node.len - 1);
            if self.contains(node.down, &count_at) {
                ranges.push((first, last));
            }
            let Some(last) = last else { return ranges };
            (node, first) = (self.node_at(level, node.next), last + 1);
        }
    }

    /// The least and the greatest sum of counts in `set`, over the levels that `is_counted` has from
    /// level 1 up. The greatest is `None` where the sums have no bound.
    pub fn totals(
        &self,
        set: Set,
        is_counted: &[bool],
        budget: &mut Budget,
    ) -> Result<Option<(u32, Option<u32>)>, Stop> {
        // By level, how many are counted up to it.
        let mut counted = vec![0];
        is_counted.iter().for_each(|&is| counted.push(counted[counted.len() - 1] + u32::from(is)));
        let top = is_counted.len() as Level;
        if set == Set::EMPTY {
            return Ok(None);
        }
        self.afford(self.handles() * size_of::<Option<(u32, u32)>>(), budget)?;
        let mut known: Vec<Option<(u32, u32)>> = vec![None; self.handles()];
        (known[Set::EMPTY.index()], known[Set::FULL.index()]) = (Some((ENDLESS, 0)), Some((0, 0)));
        // The totals of `set` from `level` down, plus `least` to `most`. A skipped level is free.
        let from = |known: (u32, u32), set: Set, level: Level, least: u32, most: u32| {
            let skips = counted[self.node(set).level as usize] < counted[level as usize];
            let most = if skips { ENDLESS } else { known.1.saturating_add(most) };
            if set == Set::EMPTY { known } else { (known.0.saturating_add(least), most) }
        };
        let mut pending = vec![set];
        let (least, most) = loop {
            budget.work(1)?;
            let Some(&current) = pending.last() else {
                break from(known[set.index()].unwrap_or_default(), set, top, 0, 0);
            };
            let node = self.node(current);
            match (known[current.index()], known[node.down.index()], known[node.next.index()]) {
                (Some(_), ..) => drop(pending.pop()),
                (_, None, _) => pending.push(node.down),
                (_, _, None) => pending.push(node.next),
                (_, Some(down), Some(next)) => {
                    let len = if is_counted[node.level as usize - 1] { node.len } else { 0 };
                    let down = from(down, node.down, node.level - 1, 0, len.saturating_sub(1));
                    let next = from(next, node.next, node.level, len, len);
                    known[current.index()] = Some((down.0.min(next.0), down.1.max(next.1)));
                }
            }
        };
        Ok(Some((least, (most != ENDLESS).then_some(most))))
    }
}
