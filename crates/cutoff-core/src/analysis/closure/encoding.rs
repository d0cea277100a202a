//! Configurations as vectors, and the simple sets of them.
//!
//! The cut register has no level. A set holds either *whatever that register says*, or during one
//! epoch. On the level of a register or a remainder, the last value stands for all larger numbers.

use super::Firings;
use super::epochs::Epochs;
use super::levels::{Counter, Levels, Slot};
use super::order::{Choice, order};
use crate::analysis::reduction::Reduced;
use crate::budget::{Budget, Stop};
use crate::model::condition::Condition;
use crate::model::protocol::{Location, Objective, Protocol, Read, Rule};
use crate::model::series::Series;
use crate::model::sizes::Sizes;
use crate::model::step::Configuration;
use crate::sets::{Change, Level, Listener, Set, Source, Store};

/// How configurations become vectors.
#[derive(Clone, Copy)]
pub(super) struct Setup {
    /// Sets can tell the remainders of counts modulo this.
    pub period: u32,
    pub may_cut: bool,
    pub order: Choice,
}

pub(super) struct Encoding<'p> {
    pub reduced: &'p Reduced,
    pub protocol: &'p Protocol,
    pub epochs: Epochs,
    pub levels: Levels,
    pub store: Store,
    /// By rule, where its guard holds.
    pub guards: Vec<Set>,
}

impl<'p> Encoding<'p> {
    /// `None` if the protocol has no such order of levels.
    pub fn new(
        reduced: &'p Reduced,
        setup: Setup,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stop> {
        budget.phase("ordering the locations", None);
        let epochs = Epochs::new(reduced, setup.may_cut, budget)?;
        let Some(order) = order(reduced, &epochs, setup.order, budget)? else { return Ok(None) };
        let levels = Levels::new(reduced, setup.period, &order);
        let mut store = Store::new(budget);
        store.bytes_elsewhere = epochs.bytes();
        let protocol = &reduced.protocol;
        let mut encoding = Self { reduced, protocol, epochs, levels, store, guards: Vec::new() };
        for rule in &protocol.rules {
            let guard = match &rule.guard {
                Some(guard) => encoding.meeting(guard, 0, budget)?,
                None => Set::FULL,
            };
            encoding.guards.push(guard);
        }
        for &guard in encoding.guards.iter().filter(|&&guard| guard != Set::FULL) {
            encoding.store.keep(guard);
        }
        Ok(Some(encoding))
    }

    /// The encoding with the first order of levels, which every protocol has.
    pub fn usual(
        reduced: &'p Reduced,
        period: u32,
        may_cut: bool,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let setup = Setup { period, may_cut, order: Choice::First };
        Ok(Self::new(reduced, setup, budget)?.expect("there is a first order"))
    }

    pub fn rule(&self, index: u32) -> &'p Rule {
        &self.protocol.rules[index as usize]
    }

    pub fn bytes(&self) -> usize {
        self.store.bytes() + self.store.bytes_elsewhere
    }

    /// The number of processes in `locations` is accepted. Past `horizon`, all numbers are alike.
    pub fn count_in(
        &mut self,
        locations: impl IntoIterator<Item = Location>,
        horizon: u32,
        accepts: impl Fn(u32) -> bool,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let terms = locations.into_iter().flat_map(|location| self.levels.terms(location));
        self.store.sum(terms.collect(), horizon, accepts, budget)
    }

    /// No process is in a location that `chosen` accepts.
    pub fn nobody_in(
        &mut self,
        chosen: impl Fn(Location) -> bool,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let locations = self.protocol.locations().filter(|&location| chosen(location));
        self.count_in(locations, 1, |count| count == 0, budget)
    }

    /// Some process can take one of `rules`, as far as the levels tell.
    pub fn enabling(&mut self, rules: &[u32], budget: &mut Budget) -> Result<Set, Stop> {
        let (bare, others): (Vec<u32>, _) =
            rules.iter().partition(|&&index| self.epochs.is_bare(self.rule(index)));
        let somebody = |count| count > 0;
        let sources: Vec<_> = bare.iter().map(|&index| self.rule(index).from).collect();
        let mut enabling = self.count_in(sources, 1, somebody, budget)?;
        for index in others {
            let rule = self.rule(index);
            let tests: Vec<_> = rule.reads.iter().filter_map(|read| self.test(read)).collect();
            let there = self.count_in([rule.from], 1, somebody, budget)?;
            let reading = self.store.changed(there, &tests, budget)?;
            let able = self.store.intersection(reading, self.guards[index as usize], budget)?;
            enabling = self.store.union(enabling, able, budget)?;
        }
        Ok(enabling)
    }

    /// The change that keeps what `read` accepts, if its register has a level.
    pub fn test(&mut self, read: &Read) -> Option<(Level, Change)> {
        let level = self.levels.register(read.register);
        (level > 0).then(|| (level, self.where_accepted(read, Source::Same)))
    }

    /// The table with `source` for the values that `read` accepts.
    pub fn where_accepted(&mut self, read: &Read, source: Source) -> Change {
        let (ranges, values) = (read.values.ranges().iter(), self.reduced.values_of(read.register));
        let ends = ranges.flat_map(|range| [(range.start, source), (range.end, Source::Nothing)]);
        self.store.table(ends.filter(|&(first, _)| first < values))
    }

    /// The change that keeps one of the first `count` numbers, the last of which stands for all larger.
    pub fn exactly(&mut self, wanted: u32, count: u32) -> Change {
        self.store.only(wanted, Some(wanted).filter(|_| wanted + 1 < count))
    }

    /// Whether the target depends on the epoch.
    pub fn target_reads_cut(&self) -> bool {
        self.protocol.target.reads().any(|read| self.epochs.cut == Some(read.register))
    }

    /// What meets the target during `epoch`. A location that ends the run has no level, so it
    /// counts as empty here.
    pub fn target(&mut self, epoch: usize, budget: &mut Budget) -> Result<Set, Stop> {
        let protocol = self.protocol;
        if protocol.objective == Objective::All {
            return self.nobody_in(|location| !protocol.lists(location), budget);
        }
        self.meeting(&protocol.target, epoch, budget)
    }

    fn meeting(
        &mut self,
        condition: &Condition,
        epoch: usize,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        match condition {
            Condition::Count(count) => {
                let locations = count.locations.iter().copied();
                self.count_in(locations, count.horizon(), |sum| count.accepts(sum), budget)
            }
            Condition::Read(read) => {
                if let Some(test) = self.test(read) {
                    return self.store.changed(Set::FULL, &[test], budget);
                }
                let held = if self.epochs.cut == Some(read.register) {
                    self.epochs.values[epoch]
                } else {
                    self.protocol.first_values[read.register.index()]
                };
                Ok(if read.values.contains(held) { Set::FULL } else { Set::EMPTY })
            }
            Condition::Not(part) => {
                let part = self.meeting(part, epoch, budget)?;
                self.store.difference(Set::FULL, part, budget)
            }
            Condition::And(parts) => parts.iter().try_fold(Set::FULL, |all, part| {
                let part = self.meeting(part, epoch, budget)?;
                self.store.intersection(all, part, budget)
            }),
            Condition::Or(parts) => parts.iter().try_fold(Set::EMPTY, |any, part| {
                let part = self.meeting(part, epoch, budget)?;
                self.store.union(any, part, budget)
            }),
        }
    }

    pub fn holds(&self, set: Set, configuration: &Configuration) -> bool {
        self.store.contains(set, |level| self.levels.at(configuration, level))
    }

    /// The sizes whose initial configuration is in `set`.
    pub fn initial_sizes(&self, set: Set) -> Series {
        let Counter { high, remainder } = self.levels.counter(self.protocol.start);
        let leaders = Configuration::initial(self.protocol, 0);
        let (period, offset) = (self.levels.period, leaders.counts[self.protocol.start.index()]);
        // For one remainder of the start's count, the ranges of its quotients.
        let quotients = |rest: u32| {
            self.store.axis(set, high, |level| {
                if Some(level) == remainder { rest } else { self.levels.at(&leaders, level) }
            })
        };
        if period == 1 {
            let size = |count: u32| count.saturating_sub(offset);
            let sizes = quotients(0).into_iter();
            let sizes = sizes.map(|(first, last)| (size(first).max(1), last.map(size)));
            return Sizes::from_ranges(sizes).into();
        }
        let by_rest: Vec<Series> =
            (0..period).map(|rest| Sizes::from_ranges(quotients(rest)).into()).collect();
        let from = 1 + period * by_rest.iter().map(Series::repeats_from).max().unwrap_or(0);
        let has = |count: u32| by_rest[(count % period) as usize].contains(count / period);
        Series::repeating(from, period, |size| has(size + offset))
    }

    /// The least and the greatest size in `set`, unless it is empty. The period is 1.
    pub fn sizes_in(
        &self,
        set: Set,
        budget: &mut Budget,
    ) -> Result<Option<(u32, Option<u32>)>, Stop> {
        let is_count = self.levels.slots.iter().map(|slot| matches!(slot, Slot::Count(_)));
        let totals = self.store.totals(set, &is_count.collect::<Vec<_>>(), budget)?;
        let size = |total: u32| total.saturating_sub(self.protocol.leaders.len() as u32);
        Ok(totals.map(|(least, most)| (size(least).max(1), most.map(size))))
    }

    /// The run that `unwind` tells its listener of, if it says that there is one.
    pub fn listened(
        &mut self,
        budget: &mut Budget,
        unwind: impl FnOnce(&mut Self, &mut Listener, &mut Budget) -> Result<bool, Stop>,
    ) -> Result<Option<Firings>, Stop> {
        budget.phase("finding a run", None);
        // The run may take a quarter of the memory, which the sets leave alone. Its caller makes
        // copies of it, with larger steps.
        const BYTES_PER_FIRING: usize = 160;
        let (share, mut firings) = (budget.memory() / 4, Firings::new());
        let mut listener = |rule: u32, times: u32| {
            firings.push((rule, times));
            if BYTES_PER_FIRING * firings.len() > share { Err(Stop::Memory) } else { Ok(()) }
        };
        self.store.bytes_elsewhere += share;
        let exists = unwind(self, &mut listener, budget);
        self.store.bytes_elsewhere -= share;
        Ok(exists?.then_some(firings))
    }
}
