//! A rule as changes to the levels of a set, forward or backward.
//!
//! Going back over `a -> b : R(x: 0) W(x: 1)` lowers the count of `b`, raises that of `a`, and gives
//! x = 0 whatever x = 1 led to. A rule with a copycat is *swept*: any number of processes take it at
//! once. That is the acceleration which makes the closures of the paper's model end.

use super::encoding::Encoding;
use crate::model::protocol::{Location, Objective, Rule};
use crate::sets::{Change, Level, Set, Source, Transfer};

type Changes = Vec<(Level, Change)>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    /// To what can come before. With `round_target`, no sweep passes through the target.
    Backward { round_target: bool },
    /// To what can come after.
    Forward,
}

/// What becomes of the large counts that a step makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lump {
    /// They stay exact.
    None,
    /// A count from this cap on is kept only if all such counts are. That leaves some out.
    Inner(u32),
    /// A count from this cap on brings all such counts with it. That adds some.
    Outer(u32),
}

impl Encoding<'_> {
    /// The ways to take a rule: by any number of processes where that is sound, or else by one.
    pub fn transfers(&mut self, index: u32, direction: Direction, lump: Lump) -> Vec<Transfer> {
        let rule = self.rule(index);
        // Single steps that are lumped outwards come to every count by themselves.
        let is_of_use = self.levels.period == 1 && !matches!(lump, Lump::Outer(_));
        if !is_of_use || !self.can_sweep(rule, direction) {
            return self.single_steps(index, direction, lump);
        }
        let (left, entered) = ends(rule, direction);
        let [from, to] = [left, entered].map(|location| self.levels.counter(location).high);
        let (registers, lump) = (self.accesses(rule, direction), self.lump_at(entered, lump));
        vec![self.store.swept(from, to, &registers, lump, index)]
    }

    /// Whether any number of processes can take `rule` without a look at the configurations on the
    /// way. Under `all` those have both its ends occupied, so they are outside the target if the
    /// first and the last are.
    fn can_sweep(&self, rule: &Rule, direction: Direction) -> bool {
        let has = |locations: &[Location], at| locations.binary_search(&at).is_ok();
        let mut lists = self.protocol.target.counts().map(|count| &count.locations);
        let may_pass_target = direction == Direction::Backward { round_target: true }
            && self.protocol.objective != Objective::All
            && lists.any(|list| has(list, rule.from) != has(list, rule.to));
        rule.from != rule.to && rule.has_copycat() && !may_pass_target
    }

    /// One process takes a rule. There is a transfer for each way in which remainders can carry.
    pub fn single_steps(&mut self, index: u32, direction: Direction, lump: Lump) -> Vec<Transfer> {
        let rule = self.rule(index);
        let (left, entered) = ends(rule, direction);
        let (leaving, entering) = if left == entered {
            (self.occupied(left), vec![Changes::new()])
        } else {
            (self.one_fewer(left), self.one_more(entered, lump))
        };
        let registers = self.accesses(rule, direction);
        let (from_within, to_within) = match direction {
            Direction::Forward => (self.guards[index as usize], Set::FULL),
            Direction::Backward { .. } => (Set::FULL, self.guards[index as usize]),
        };
        let mut transfers = Vec::new();
        for leaves in &leaving {
            for enters in &entering {
                let transfer =
                    self.store.transfer(&[&leaves[..], enters, &registers].concat(), index);
                transfers.push(self.store.restricted(transfer, from_within, to_within));
            }
        }
        transfers
    }

    /// The change that lumps the counts of `location`, unless they stay exact.
    pub fn lump_at(&self, location: Location, lump: Lump) -> Option<Change> {
        // A cap is in periods, and so is a level only if it has a remainder beside it.
        let has_remainder = self.levels.counter(location).remainder.is_some();
        let unit = if has_remainder { 1 } else { self.levels.period };
        match lump {
            Lump::None => None,
            Lump::Inner(cap) => Some(Change::Meet(cap * unit)),
            Lump::Outer(cap) => Some(Change::Merge(cap * unit)),
        }
    }

    fn occupied(&mut self, location: Location) -> Vec<Changes> {
        let somebody = self.store.only(1, None);
        self.levels.terms(location).map(|term| vec![(term.level, somebody)]).collect()
    }

    fn one_fewer(&mut self, location: Location) -> Vec<Changes> {
        let counter = self.levels.counter(location);
        let lower = (counter.high, Change::Lower);
        let Some(level) = counter.remainder else { return vec![vec![lower]] };
        let last = self.levels.period - 1;
        let shifted = (0..last).map(|rest| (rest, Source::At(rest + 1)));
        let shifted = self.store.table(shifted.chain([(last, Source::Nothing)]));
        let borrowed = self.store.table([(last, Source::At(0))]);
        vec![vec![(level, shifted)], vec![lower, (level, borrowed)]]
    }

    fn one_more(&mut self, location: Location, lump: Lump) -> Vec<Changes> {
        let counter = self.levels.counter(location);
        let raise = [Change::Raise].into_iter().chain(self.lump_at(location, lump));
        let raise = raise.map(|change| (counter.high, change));
        let Some(level) = counter.remainder else { return vec![raise.collect()] };
        let last = self.levels.period - 1;
        let shifted = self.store.table((0..last).map(|rest| (rest + 1, Source::At(rest))));
        let carried = self.store.table([(0, Source::At(last)), (1, Source::Nothing)]);
        vec![vec![(level, shifted)], raise.chain([(level, carried)]).collect()]
    }

    /// What a rule does to the registers that have a level.
    fn accesses(&mut self, rule: &Rule, direction: Direction) -> Changes {
        let mut registers: Vec<_> = self.epochs.others(rule).collect();
        registers.sort();
        registers.dedup();
        let mut changes = Changes::new();
        for register in registers {
            let (level, written) = (self.levels.register(register), rule.write_of(register));
            let read = rule.reads.iter().find(|read| read.register == register);
            if direction == Direction::Forward {
                changes.extend(read.and_then(|read| self.test(read)));
                if let Some(written) = written {
                    let only = self.exactly(written.0, self.reduced.values_of(register));
                    changes.extend([(level, Change::Merge(0)), (level, only)]);
                }
                continue;
            }
            let source = written.map_or(Source::Same, |value| Source::At(value.0));
            let change = match read {
                Some(read) => self.where_accepted(read, source),
                None => self.store.table([(0, source)]),
            };
            changes.push((level, change));
        }
        changes
    }
}

/// The location whose count falls, and the one whose count rises.
pub(super) fn ends(rule: &Rule, direction: Direction) -> (Location, Location) {
    match direction {
        Direction::Backward { .. } => (rule.to, rule.from),
        Direction::Forward => (rule.from, rule.to),
    }
}
