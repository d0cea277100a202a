//! The failing and the possible sizes, from exact closures.
//!
//! 1. The sizes that start in what can reach the target are the possible ones. Under `avoid` they
//!    are the failing ones too.
//! 2. `win` can reach the target, or under `stay` a configuration that cannot leave it.
//! 3. Every run from a lost configuration can go on to one of two kinds: one where somebody can
//!    write the cut register and no such write wins, and one where nobody ever writes it or wins.
//! 4. `risky` can reach those. The sizes that start in it are the failing ones.

use super::Firings;
use super::encoding::{Encoding, Setup};
use super::invariant::PostStar;
use super::order::Choice;
use super::pre_star::{Aim, PreStar};
use super::transfers::Lump;
use super::winning::Winning;
use crate::analysis::reduction::{Fact, Reduced};
use crate::budget::{Budget, Stop, made};
use crate::model::protocol::Objective;
use crate::model::series::Series;
use crate::model::sizes::Sizes;
use crate::model::step::Configuration;
use crate::sets::Set;

/// The least work that finding the supports that runs reach may take.
const WORK_FOR_SUPPORTS: u64 = 1 << 15;

/// What the closures stay within.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Within {
    /// Everything, as long as the leaders add up.
    Everything,
    /// Exactly what runs reach.
    Reachable,
}

/// The closures of one protocol. Each is made when it is first needed.
pub(crate) struct Exact<'p> {
    encoding: Encoding<'p>,
    within: Within,
    invariant: Option<Set>,
    reaching: Option<PreStar>,
    /// Under `stay`: what can leave the target, and what can come to where it cannot.
    leaving: Option<PreStar>,
    settling: Option<PreStar>,
    /// What the runs to a lost configuration stay within.
    on_the_way: Option<Set>,
    risky: Option<PreStar>,
}

impl<'p> Exact<'p> {
    /// `None` if the protocol has no such `order` of levels.
    pub fn new(
        reduced: &'p Reduced,
        within: Within,
        order: Choice,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stop> {
        let encoding = Encoding::new(reduced, Setup { period: 1, may_cut: true, order }, budget)?;
        Ok(encoding.map(|encoding| Self {
            encoding,
            within,
            invariant: None,
            reaching: None,
            leaving: None,
            settling: None,
            on_the_way: None,
            risky: None,
        }))
    }

    pub fn bytes(&self) -> usize {
        self.encoding.bytes()
    }

    /// The work done for each node that is still needed.
    pub fn waste(&self) -> u64 {
        self.encoding.store.waste()
    }

    pub fn has_invariant(&self) -> bool {
        self.invariant.is_some()
    }

    pub fn possible(&mut self, budget: &mut Budget) -> Result<Series, Stop> {
        let is_known =
            self.within == Within::Reachable && self.encoding.reduced.has(Fact::Monotone);
        let (reaching, encoding) = self.reaching(budget)?;
        if !is_known {
            return reaching.sizes(encoding, budget);
        }
        // No closure is needed to see what runs reach, and for `toll` none would end in time.
        let least = reaching.least_size(reaching.aim.within, encoding, budget)?;
        Ok(Sizes::from_ranges(least.map(|least| (least, None))).into())
    }

    /// The objective is not `avoid`, and the sizes outside `possible` are known to fail.
    pub fn failing(&mut self, possible: &Series, budget: &mut Budget) -> Result<Series, Stop> {
        let never = possible.complement();
        // Steps keep the size, so there is nothing to find if every lost size is lost from the start.
        if let Some(sizes) = never.as_sizes()
            && self.loses_only(sizes, budget)?
        {
            return Ok(never);
        }
        let (risky, encoding) = self.risky(budget)?;
        risky.sizes(encoding, budget)
    }

    /// A run that ends at most one step short of the target, if there is one.
    pub fn run_to_target(
        &mut self,
        from: &Configuration,
        budget: &mut Budget,
    ) -> Result<Option<Firings>, Stop> {
        let (reaching, encoding) = self.reaching(budget)?;
        reaching.run(from, encoding, budget)
    }

    pub fn starts_lost(&mut self, size: u32, budget: &mut Budget) -> Result<bool, Stop> {
        let (win, encoding) = self.win(budget)?;
        Ok(!win.sizes(encoding, budget)?.contains(size))
    }

    /// A run that ends at most one step short of a lost configuration, if there is one. The size
    /// does not start in one.
    pub fn run_to_lost(&mut self, size: u32, budget: &mut Budget) -> Result<Option<Firings>, Stop> {
        if self.loses_only(&Sizes::from_iter([size]).complement(), budget)? {
            return Ok(None);
        }
        let (risky, encoding) = self.risky(budget)?;
        risky.run(&Configuration::initial(encoding.protocol, size), encoding, budget)
    }

    /// The fate of each configuration. It takes the sets with it, so it is the last thing to ask.
    pub fn winning(&mut self, budget: &mut Budget) -> Result<Winning, Stop> {
        let (win, encoding) = self.win(budget)?;
        let epochs = 0..encoding.epochs.all.len();
        let able = epochs.map(|epoch| win.during(epoch, Set::FULL, &mut encoding.store, budget));
        let able = able.collect::<Result<_, _>>()?;
        let settled = self.settling.as_ref().map(|settling| settling.aim.during.clone());
        Ok(Winning::out_of(&mut self.encoding, able, settled.unwrap_or_default(), budget))
    }

    fn invariant(&mut self, budget: &mut Budget) -> Result<Set, Stop> {
        let encoding = &mut self.encoding;
        let invariant = made(&mut self.invariant, || {
            let invariant = match self.within {
                Within::Everything => encoding.leaders_add_up(budget)?,
                Within::Reachable => reached(encoding, Lump::None, budget)?,
            };
            Ok(encoding.store.keep(invariant))
        });
        invariant.copied()
    }

    fn reaching(&mut self, budget: &mut Budget) -> Result<(&mut PreStar, &mut Encoding<'p>), Stop> {
        let (invariant, encoding) = (self.invariant(budget)?, &mut self.encoding);
        budget.phase("finding what can reach the target", None);
        let reaching =
            made(&mut self.reaching, || PreStar::of_target(encoding, invariant, budget))?;
        Ok((reaching, encoding))
    }

    /// What is not lost. Under `avoid` it is what can reach the target, and so is not yet safe.
    fn win(&mut self, budget: &mut Budget) -> Result<(&mut PreStar, &mut Encoding<'p>), Stop> {
        if self.encoding.protocol.objective != Objective::Stay {
            return self.reaching(budget);
        }
        let (within, encoding) = (self.invariant(budget)?, &mut self.encoding);
        let prunes = within != Set::FULL;
        let settling = made(&mut self.settling, || {
            budget.phase("finding what is settled", None);
            let leaving = made(&mut self.leaving, || {
                let outside = Aim::target(encoding, false, within, budget)?;
                PreStar::new(encoding, outside, prunes, |_| false, budget)
            })?;
            let mut during = Vec::new();
            for epoch in 0..encoding.epochs.all.len() {
                let able = leaving.during(epoch, Set::FULL, &mut encoding.store, budget)?;
                let settled = encoding.store.difference(within, able, budget)?;
                during.push(encoding.store.keep(settled));
            }
            let aim = Aim { always: Set::EMPTY, during, within, round_target: false };
            PreStar::new(encoding, aim, prunes, |_| false, budget)
        })?;
        budget.phase("finding what can settle", None);
        Ok((settling, encoding))
    }

    /// Whether the size of every lost configuration is surely one of `sizes`.
    fn loses_only(&mut self, sizes: &Sizes, budget: &mut Budget) -> Result<bool, Stop> {
        let (risky, encoding) = self.risky(budget)?;
        let lost = risky.aim.whole(&mut encoding.store, budget)?;
        Ok(encoding.sizes_in(lost, budget)?.is_none_or(|range| sizes.covers(range)))
    }

    fn risky(&mut self, budget: &mut Budget) -> Result<(&mut PreStar, &mut Encoding<'p>), Stop> {
        if self.risky.is_none() {
            let (lost, prunes) = (self.lost(budget)?, self.invariant(budget)? != Set::FULL);
            self.risky = Some(PreStar::new(&mut self.encoding, lost, prunes, |_| false, budget)?);
        }
        budget.phase("finding what can get lost", None);
        Ok((self.risky.as_mut().expect("it has been made"), &mut self.encoding))
    }

    /// The two kinds of configurations of step 3.
    fn lost(&mut self, budget: &mut Budget) -> Result<Aim, Stop> {
        let (win, encoding) = self.win(budget)?;
        let wins_always = win.always(&mut encoding.store, budget)?;
        let (invariant, within) = (self.invariant(budget)?, self.on_the_way(budget)?);
        let (win, encoding) = self.win(budget)?;
        budget.phase("finding what is lost", None);

        let epochs = encoding.epochs.all.iter();
        let writes: Vec<u32> = epochs.flat_map(|epoch| epoch.writes.clone()).collect();
        let can_write = encoding.enabling(&writes, budget)?;
        let store = &mut encoding.store;
        let can_write = store.intersection(can_write, invariant, budget)?;
        let writing = store.intersection(can_write, within, budget)?;
        let always = store.difference(writing, wins_always, budget)?;
        let silent = store.difference(within, can_write, budget)?;
        let [can_write, always, silent] = [can_write, always, silent].map(|set| store.keep(set));

        let mut during = vec![Set::EMPTY; encoding.epochs.all.len()];
        if silent != Set::EMPTY {
            for (epoch, stuck) in during.iter_mut().enumerate() {
                let going_on = win.before_any_write(epoch, can_write, store, budget)?;
                let rest = store.difference(silent, going_on, budget)?;
                *stuck = store.keep(rest);
            }
        }
        Ok(Aim { always, during, within, round_target: encoding.reduced.goes_round_target() })
    }

    /// The invariant, cut down to the supports that runs reach, and outside the target if runs must
    /// go round that.
    fn on_the_way(&mut self, budget: &mut Budget) -> Result<Set, Stop> {
        let (mut within, encoding) = (self.invariant(budget)?, &mut self.encoding);
        let on_the_way = made(&mut self.on_the_way, || {
            if self.within == Within::Everything {
                // The counter needs the supports. They only prune, and for the filter they cost more
                // than all else, so they get no more work than has been done already.
                let work = WORK_FOR_SUPPORTS + encoding.store.work();
                let job = |budget: &mut Budget| reached(encoding, Lump::Outer(1), budget);
                let supports = budget.attempt(budget.memory(), work, job)?.result;
                within =
                    encoding.store.intersection(within, supports.unwrap_or(Set::FULL), budget)?;
            }
            if encoding.reduced.goes_round_target() {
                let target = encoding.target(0, budget)?;
                within = encoding.store.difference(within, target, budget)?;
            }
            Ok(encoding.store.keep(within))
        });
        on_the_way.copied()
    }
}

fn reached(encoding: &mut Encoding, lump: Lump, budget: &mut Budget) -> Result<Set, Stop> {
    budget.phase("finding what runs reach", None);
    PostStar::new(encoding, lump, budget)?.reached(encoding, None, Set::FULL, budget)
}
