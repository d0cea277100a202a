//! Operations that move units of count from one level to another, and the actions behind them.
//!
//! Each takes two sets and gives `left ∪ moved(right)`.

use std::cmp::Ordering;

use super::apply::{Action, Op};
use super::cache::Key;
use super::change::Change;
use super::store::{ENDLESS, Level, Set, Store};
use crate::budget::{Budget, Stop};

impl Store {
    pub(super) fn in_turn(&mut self, mut actions: Vec<(Level, Action)>) -> Op {
        // The sort is stable, so actions on one level keep their order.
        actions.sort_by_key(|&(level, _)| std::cmp::Reverse(level));
        actions
            .iter()
            .rev()
            .fold(Op::UNION, |then, &(level, action)| self.staged(level, action, then))
    }

    pub(super) fn changing(&mut self, changes: &[(Level, Change)]) -> Op {
        self.in_turn(changes.iter().map(|&(level, it)| (level, Action::Change(it))).collect())
    }

    /// `set` after `changes`. Those of one level are made in their order.
    pub fn changed(
        &mut self,
        set: Set,
        changes: &[(Level, Change)],
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let op = self.changing(changes);
        self.apply(op, Set::EMPTY, set, budget)
    }

    /// Moves any number of units, or none.
    pub(super) fn move_any(&mut self, from: Level, to: Level) -> Op {
        match from.cmp(&to) {
            Ordering::Equal => Op::UNION,
            Ordering::Less => {
                let carry = self.staged(from, Action::Change(Change::Lower), Op::UNION);
                self.staged(to, Action::SweepUp { carry }, Op::UNION)
            }
            Ordering::Greater => {
                let carry = self.staged(to, Action::Change(Change::Raise), Op::UNION);
                let last = self.staged(to, Action::SweepUp { carry: Op::UNION }, Op::UNION);
                self.staged(from, Action::SweepDown { carry, last }, Op::UNION)
            }
        }
    }

    /// Does the first action of `op` on `set`, which is not above `level`.
    #[inline]
    pub(super) fn act(
        &mut self,
        op: Op,
        level: Level,
        action: Action,
        set: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        self.step(budget)?;
        // The complement of the handle keeps an action's results apart from its operation's.
        let tag = !op.0;
        match action {
            Action::Change(change) => self.change(tag, level, change, set, budget),
            Action::SweepUp { carry } => self.sweep_up(tag, level, carry, set, budget),
            Action::SweepDown { carry, last } => {
                self.sweep_down(tag, level, (carry, last), set, budget)
            }
        }
    }

    #[inline(never)]
    fn sweep_up(
        &mut self,
        tag: u32,
        level: Level,
        carry: Op,
        mut set: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let mut ranges = Vec::new();
        let mut previous = Set::EMPTY;
        let mut result = loop {
            let key = Key { tag, left: set, right: previous };
            if let Some(result) = self.results.get(key) {
                break result;
            }
            self.step(budget)?;
            let node = self.node_at(level, set);
            let current = self.apply(carry, node.down, previous, budget)?;
            // What repeats once within a range repeats to its end.
            let len = if current == previous { node.len } else { 1 };
            if len == ENDLESS {
                break current;
            }
            ranges.push((key, len, current));
            (set, previous) = (self.after(node, len), current);
        };
        for (key, len, down) in ranges.into_iter().rev() {
            self.step(budget)?;
            result = self.branch(level, len, down, result);
            self.results.put(key, result);
        }
        Ok(result)
    }

    #[inline(never)]
    fn sweep_down(
        &mut self,
        tag: u32,
        level: Level,
        (carry, last): (Op, Op),
        mut set: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let key = |set| Key { tag, left: set, right: Set::EMPTY };
        // Each range with how many of its counts are still to do.
        let mut ranges = Vec::new();
        let mut result = loop {
            let node = self.node(set);
            if node.level < level {
                break self.apply(last, Set::EMPTY, set, budget)?;
            }
            if let Some(result) = self.results.get(key(set)) {
                break result;
            }
            // Thresholds come in series, so the range that is one shorter is often known.
            self.step(budget)?;
            let shorter = self.after(node, 1);
            if let Some(result) = self.results.get(key(shorter)) {
                ranges.push((node, 1));
                break result;
            }
            ranges.push((node, node.len));
            set = node.next;
        };
        for (node, mut left) in ranges.into_iter().rev() {
            while left > 0 {
                self.step(budget)?;
                let following = self.node_at(level, result).down;
                let current = self.apply(carry, node.down, following, budget)?;
                let len = if current == following { left } else { 1 };
                result = self.branch(level, len, current, result);
                left -= len;
                let done = self.branch(level, node.len - left, node.down, node.next);
                self.results.put(key(done), result);
            }
        }
        Ok(result)
    }
}
