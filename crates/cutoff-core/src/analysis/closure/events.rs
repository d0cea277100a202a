//! The events that a set is closed under, where a register is cut.
//!
//! Take `a -> b : W(1)`, `c -> d : R(1)` and `d -> e : R(*)`. The epoch of 1 has the write, and two
//! rules that can fire after it. Going back, it gives three events:
//!
//! 1. the write alone, by any number of processes;
//! 2. `d -> e` alone. It is *free*: it asks nothing of any register;
//! 3. any number of `c -> d`, and before them one write.
//!
//! The third needs no `d -> e`, which leads to no read of 1 and so can wait for the second. None of
//! the three depends on what the register held before, so the set needs no level for it.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::encoding::Encoding;
use super::transfers::{Direction, Lump, ends};
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Location, Rule, spread};
use crate::sets::{Event, Level, Store, System, Transfer};

/// Each fork has a copy of the system below it, so there are only a few. The refill needs two.
const MOST_FORKS: usize = 3;

pub(super) struct EpochEvents {
    /// All that can happen during the epoch.
    pub reads: System,
    /// The same, but for the free rules that can wait.
    urgent: System,
    pub writes: Vec<Transfer>,
    /// The steps that are events by themselves: the writes that matter even if nothing reads them,
    /// and the free rules, which the first epoch lists.
    lone: Vec<Transfer>,
    /// The level of the location of a write that changes nothing else, and a read that lies
    /// below that, with the write before it.
    cheap_reads: Vec<(Level, Transfer)>,
}

impl EpochEvents {
    /// The lone steps, and each write joined to the reads by `with_reads`. The writes are grouped so
    /// that each lies as low as it can.
    fn events(&self, with_reads: impl Fn(System, Rc<[Transfer]>) -> Event) -> Vec<Event> {
        let mut groups: BTreeMap<Level, Vec<Transfer>> = BTreeMap::new();
        if self.urgent.top > 0 {
            for write in &self.writes {
                groups.entry(write.top.max(self.urgent.top)).or_default().push(*write);
            }
        }
        let joined = groups.into_values().map(|writes| with_reads(self.urgent, writes.into()));
        self.lone.iter().copied().map(Event::Take).chain(joined).collect()
    }
}

/// The system of all that can happen from one write to the next, with the reads joined to the
/// writes by `with_reads`.
///
/// While a process is there to repeat a write at no cost, as with `a -> a : W(1)`, the reads of that
/// value are as good as free. So the set *forks* on whether `a` is occupied. The refill needs this:
/// its tokens come back low down, without a return to the writer's level for each.
pub(super) fn between_writes(
    epochs: &[EpochEvents],
    with_reads: impl Fn(System, Rc<[Transfer]>) -> Event,
    store: &mut Store,
) -> System {
    let mut events: Vec<Event> =
        epochs.iter().flat_map(|epoch| epoch.events(&with_reads)).collect();
    let mut by_writer: BTreeMap<Level, Vec<Event>> = BTreeMap::new();
    for (writer, read) in epochs.iter().flat_map(|epoch| &epoch.cheap_reads) {
        by_writer.entry(*writer).or_default().push(Event::Take(*read));
    }
    // The highest forks save the most.
    let skipped = by_writer.len().saturating_sub(MOST_FORKS);
    for (level, reads) in by_writer.into_iter().skip(skipped) {
        let below: Vec<Event> = events.extract_if(.., |event| event.top() < level).collect();
        let systems = [below.clone(), [below, reads].concat()].map(|events| store.system(events));
        events.insert(0, Event::Fork { level, systems });
    }
    store.system(events)
}

fn is_free(rule: &Rule) -> bool {
    rule.reads.is_empty() && rule.writes.is_empty() && rule.guard.is_none()
}

impl Encoding<'_> {
    /// Those of `rules` that touch no location that `ignored` accepts, and do not end the run. They
    /// are sorted by their levels, so that their order in the text does not matter.
    pub fn by_levels(
        &self,
        rules: &[u32],
        direction: Direction,
        ignored: impl Fn(Location) -> bool,
    ) -> Vec<u32> {
        let is_kept = |&index: &u32| {
            let Rule { from, to, .. } = *self.rule(index);
            !ignored(from) && !ignored(to) && !self.protocol.ends_run(to)
        };
        let mut rules: Vec<u32> = rules.iter().copied().filter(is_kept).collect();
        rules.sort_by_cached_key(|&index| {
            let (left, entered) = ends(self.rule(index), direction);
            (self.levels.counter(entered).high, self.levels.counter(left).high)
        });
        rules
    }

    /// The events of each epoch, from the rules that touch no location that `ignored` accepts.
    pub fn events(
        &mut self,
        direction: Direction,
        lump: Lump,
        ignored: impl Fn(Location) -> bool,
        budget: &mut Budget,
    ) -> Result<Vec<EpochEvents>, Stop> {
        // A run that goes round the target must keep the order of its steps.
        let may_wait =
            self.epochs.cut.is_some() && direction != Direction::Backward { round_target: true };
        let mut all = Vec::new();
        for epoch in 0..self.epochs.all.len() {
            let reads = self.by_levels(&self.epochs.all[epoch].reads, direction, &ignored);
            let writes = self.by_levels(&self.epochs.all[epoch].writes, direction, &ignored);
            budget.work(4 * (reads.len() + writes.len()) as u64)?;
            let can_wait = if may_wait { self.able_to_wait(&reads) } else { Vec::new() };
            let reads = reads.iter().flat_map(|&read| self.transfers(read, direction, lump));
            let reads: Vec<Transfer> = reads.collect();

            let system = self.store.system(reads.iter().copied().map(Event::Take).collect());
            let mut events = EpochEvents {
                reads: system,
                urgent: system,
                writes: Vec::new(),
                lone: Vec::new(),
                cheap_reads: Vec::new(),
            };
            if !can_wait.is_empty() {
                let urgent =
                    reads.iter().filter(|read| can_wait.binary_search(&read.label).is_err());
                events.urgent = self.store.system(urgent.copied().map(Event::Take).collect());
            }
            if may_wait && epoch == 0 {
                events.lone.extend(reads.iter().filter(|read| is_free(self.rule(read.label))));
            }
            for index in writes {
                let (write, transfers) = (self.rule(index), self.transfers(index, direction, lump));
                if write.from == write.to && self.epochs.is_bare(write) {
                    let writer = self.levels.counter(write.from).high;
                    let below = reads.iter().filter(|read| read.top < writer);
                    events.cheap_reads.extend(below.map(|read| (writer, read.after(index))));
                } else {
                    events.lone.extend(&transfers);
                }
                events.writes.extend(transfers);
            }
            all.push(events);
        }
        Ok(all)
    }

    /// The free rules among `reads` that lead to none of the others, sorted. Leaving those out makes
    /// `carousel` three times as fast.
    fn able_to_wait(&self, reads: &[u32]) -> Vec<u32> {
        let (mut free, others): (Vec<u32>, Vec<u32>) =
            reads.iter().partition(|&&index| is_free(self.rule(index)));
        // A guard may count where a free rule leads, or where it comes from.
        if free.is_empty() || self.protocol.has_guards() {
            return Vec::new();
        }
        let mut is_wanted = vec![false; self.protocol.locations().len()];
        others.iter().for_each(|&index| is_wanted[self.rule(index).from.index()] = true);
        let backward = free.iter().map(|&index| (self.rule(index).to, self.rule(index).from));
        let is_wanted = spread(is_wanted, backward.collect());
        free.retain(|&index| !is_wanted[self.rule(index).to.index()]);
        free.sort();
        free
    }
}
