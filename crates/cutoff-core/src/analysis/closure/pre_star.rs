//! Pre*: the configurations that can reach an aim, exactly.
//!
//! Only the part that holds whatever the cut register says is computed. What holds during one epoch
//! is a closure under that epoch's reads away.
//!
//! Take `a -> b : W(1)` and `c -> done : R(1)`, with `done` as the target. During the epoch of 1, the
//! aim is "somebody is in `c`". One write before that lies `near`: "somebody in `a`, and somebody in
//! `c`". That holds whatever the register says, and so does its closure, `always`. During the epoch
//! of 1, what can reach the target is then `always` or the aim, and during any other just `always`.

use rustc_hash::FxHashMap;

use super::Firings;
use super::encoding::Encoding;
use super::events::{EpochEvents, between_writes};
use super::transfers::{Direction, Lump};
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Location, Objective, Protocol};
use crate::model::series::Series;
use crate::model::step::Configuration;
use crate::sets::{Event, Listener, Set, Store, System};

/// The configurations to be reached. All its sets are kept, and lie in `within`.
#[derive(Clone)]
pub(super) struct Aim {
    /// What is aimed at whatever the cut register holds.
    pub always: Set,
    /// For each epoch, what is aimed at during it.
    pub during: Vec<Set>,
    /// What runs stay within.
    pub within: Set,
    /// Whether `within` keeps runs out of the target, and does not only prune.
    pub round_target: bool,
}

/// Whether one process in `location` is enough to meet the target.
pub(super) fn is_enough(protocol: &Protocol, location: Location) -> bool {
    protocol.objective != Objective::All && protocol.lists(location)
}

impl Aim {
    /// What meets the target, or with `!inside` what does not.
    pub fn target(
        encoding: &mut Encoding,
        inside: bool,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let during = vec![Set::EMPTY; encoding.epochs.all.len()];
        let mut aim = Self { always: Set::EMPTY, during, within, round_target: false };
        let sets = match encoding.target_reads_cut() {
            true => &mut aim.during[..],
            false => std::slice::from_mut(&mut aim.always),
        };
        for (epoch, set) in sets.iter_mut().enumerate() {
            let target = encoding.target(epoch, budget)?;
            let part = match inside {
                true => encoding.store.intersection(within, target, budget)?,
                false => encoding.store.difference(within, target, budget)?,
            };
            *set = encoding.store.keep(part);
        }
        Ok(aim)
    }

    /// What meets the target, or is one step from a location where one process is enough. That
    /// leaves the rules into those out of the events, which they would tie to every level.
    pub fn near_target(
        encoding: &mut Encoding,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let (mut aim, protocol) =
            (Self::target(encoding, true, within, budget)?, encoding.protocol);
        let arrives = |index: &u32| is_enough(protocol, protocol.rules[*index as usize].to);
        let epochs = &encoding.epochs.all;
        let writes = epochs.iter().flat_map(|epoch| &epoch.writes).copied().filter(arrives);
        let reads =
            epochs.iter().map(|epoch| epoch.reads.iter().copied().filter(arrives).collect());
        let arriving: Vec<Vec<u32>> = [writes.collect()].into_iter().chain(reads).collect();
        for (set, rules) in [&mut aim.always].into_iter().chain(&mut aim.during).zip(arriving) {
            let near = encoding.enabling(&rules, budget)?;
            let near = encoding.store.intersection(near, within, budget)?;
            let either = encoding.store.union(*set, near, budget)?;
            *set = encoding.store.keep(either);
        }
        Ok(aim)
    }

    /// What is aimed at during any epoch.
    pub fn whole(&self, store: &mut Store, budget: &mut Budget) -> Result<Set, Stop> {
        self.during.iter().try_fold(self.always, |whole, &part| store.union(whole, part, budget))
    }
}

/// Its sets are found when they are first needed.
pub(super) struct PreStar {
    pub aim: Aim,
    /// What the reads of an epoch stay within. Mere pruning can wait for the next write.
    bounds: Set,
    epochs: Vec<EpochEvents>,
    writes: System,
    /// What is aimed at always, or reaches the aim of an epoch with one write and its reads, as far
    /// as the first `entered` epochs go.
    near: Set,
    entered: usize,
    /// What reaches the aim whatever the cut register holds.
    always: Option<Set>,
    /// By epoch and set, the closure under the epoch's reads. All are kept.
    closed: FxHashMap<(usize, Set), Set>,
}

impl PreStar {
    /// It goes back along the rules that do not touch a location that `ignored` accepts. Unless it
    /// `prunes_reads`, the closure under an epoch's reads may leave the aim's bounds.
    pub fn new(
        encoding: &mut Encoding,
        aim: Aim,
        prunes_reads: bool,
        ignored: impl Fn(Location) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let direction = Direction::Backward { round_target: aim.round_target };
        let epochs = encoding.events(direction, Lump::None, ignored, budget)?;
        let bounded = prunes_reads || aim.round_target || encoding.epochs.cut.is_none();
        let after = |inner, transfers| Event::After { inner, transfers, bounded };
        Ok(Self {
            bounds: if bounded { aim.within } else { Set::FULL },
            writes: between_writes(&epochs, after, &mut encoding.store),
            near: aim.always,
            entered: 0,
            always: None,
            closed: FxHashMap::default(),
            aim,
            epochs,
        })
    }

    /// What can reach the target, from [`Aim::near_target`].
    pub fn of_target(
        encoding: &mut Encoding,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let (aim, protocol) = (Aim::near_target(encoding, within, budget)?, encoding.protocol);
        Self::new(encoding, aim, within != Set::FULL, |at| is_enough(protocol, at), budget)
    }

    fn near(&mut self, store: &mut Store, budget: &mut Budget) -> Result<Set, Stop> {
        while let Some(epoch) = self.epochs.get(self.entered) {
            if !epoch.writes.is_empty() {
                let near = self.add_entry(self.near, self.entered, store, budget)?;
                self.near = store.keep(near);
            }
            self.entered += 1;
        }
        Ok(self.near)
    }

    pub fn always(&mut self, store: &mut Store, budget: &mut Budget) -> Result<Set, Stop> {
        if let Some(always) = self.always {
            return Ok(always);
        }
        let near = self.near(store, budget)?;
        let always = store.close(self.writes, near, self.aim.within, budget)?;
        Ok(*self.always.insert(store.keep(always)))
    }

    /// Any write of an epoch, and then its reads.
    fn entry(&self, epoch: usize) -> Event {
        let EpochEvents { reads, writes, .. } = &self.epochs[epoch];
        let bounded = self.bounds != Set::FULL;
        Event::After { inner: *reads, transfers: writes[..].into(), bounded }
    }

    fn add_entry(
        &self,
        base: Set,
        epoch: usize,
        store: &mut Store,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        store.add_image(base, &self.entry(epoch), self.aim.during[epoch], self.aim.within, budget)
    }

    /// What the reads of an epoch have to reach among `part`.
    fn end_of(
        &mut self,
        epoch: usize,
        part: Set,
        store: &mut Store,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let always = self.always(store, budget)?;
        let always = store.intersection(always, part, budget)?;
        let during = store.intersection(self.aim.during[epoch], part, budget)?;
        store.union(always, during, budget)
    }

    fn by_reads(
        &mut self,
        epoch: usize,
        end: Set,
        store: &mut Store,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        if let Some(&closed) = self.closed.get(&(epoch, end)) {
            return Ok(closed);
        }
        store.keep(end);
        let closed = store.close(self.epochs[epoch].reads, end, self.bounds, budget)?;
        self.closed.insert((epoch, end), closed);
        Ok(store.keep(closed))
    }

    /// What reaches the aim during an epoch, by way of `part`, which is kept. So is the result.
    pub fn during(
        &mut self,
        epoch: usize,
        part: Set,
        store: &mut Store,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let end = self.end_of(epoch, part, store, budget)?;
        self.by_reads(epoch, end, store, budget)
    }

    /// What reaches the aim or `other` before the epoch is over. The set is kept.
    pub fn before_any_write(
        &mut self,
        epoch: usize,
        other: Set,
        store: &mut Store,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let end = store.union(other, self.aim.always, budget)?;
        let end = store.union(end, self.aim.during[epoch], budget)?;
        self.by_reads(epoch, end, store, budget)
    }

    /// The sizes whose initial configuration reaches the aim.
    pub fn sizes(&mut self, encoding: &mut Encoding, budget: &mut Budget) -> Result<Series, Stop> {
        self.always(&mut encoding.store, budget)?;
        let unwritten = encoding.unwritten(budget)?;
        let at_first = self.during(0, unwritten, &mut encoding.store, budget)?;
        Ok(encoding.initial_sizes(at_first))
    }

    /// The least size that gets to the aim, if `reached` is all that the runs of some sizes reach.
    /// A size without any write to the cut register counts even if it is not one of those.
    pub fn least_size(
        &mut self,
        reached: Set,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<Option<u32>, Stop> {
        let store = &mut encoding.store;
        if encoding.epochs.cut.is_none() {
            let whole = self.aim.whole(store, budget)?;
            let there = store.intersection(reached, whole, budget)?;
            return Ok(encoding.sizes_in(there, budget)?.map(|(least, _)| least));
        }
        // What runs reach says nothing of the cut register. So it is held against what gets to the
        // aim with one more write, and the runs with no write at all are looked at apart.
        store.keep(reached);
        let unwritten = self.before_any_write(0, Set::EMPTY, store, budget)?;
        let near = self.near(store, budget)?;
        let there = store.intersection(reached, near, budget)?;
        let written = encoding.sizes_in(there, budget)?.map(|(least, _)| least);
        Ok(written.into_iter().chain(encoding.initial_sizes(unwritten).first()).min())
    }

    /// A run from `from` to the aim, if there is one.
    pub fn run(
        &mut self,
        from: &Configuration,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<Option<Firings>, Stop> {
        self.always(&mut encoding.store, budget)?;
        encoding.listened(budget, |encoding, listener, budget| {
            self.unwind(from, listener, encoding, budget)
        })
    }

    /// Goes through the sets in the reverse of the order in which they were made.
    fn unwind(
        &mut self,
        from: &Configuration,
        listener: &mut Listener,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let epoch = encoding.epochs.at(from);
        let unwritten = encoding.unwritten(budget)?;
        let is_early = epoch == 0 && encoding.holds(unwritten, from);
        let part = if is_early { encoding.store.keep(unwritten) } else { Set::FULL };
        let (counts, store) = (&mut encoding.levels.vector(from)[..], &mut encoding.store);
        let reaching = self.during(epoch, part, store, budget)?;
        if !store.holds(reaching, counts) {
            return Ok(false);
        }
        let (reads, end) = (self.epochs[epoch].reads, self.end_of(epoch, part, store, budget)?);
        store.unwind_closure(reads, end, self.bounds, counts, listener, budget)?;
        if store.holds(self.aim.during[epoch], counts) {
            return Ok(true);
        }
        store.unwind_closure(self.writes, self.near, self.aim.within, counts, listener, budget)?;
        if store.holds(self.aim.always, counts) {
            return Ok(true);
        }
        for epoch in 0..self.epochs.len() {
            let entering = self.add_entry(Set::EMPTY, epoch, store, budget)?;
            if store.holds(entering, counts) {
                let (entry, aim) = (self.entry(epoch), self.aim.during[epoch]);
                store.unwind_event(&entry, aim, self.aim.within, counts, listener, budget)?;
                return Ok(true);
            }
        }
        Err(Stop::Fault)
    }
}
