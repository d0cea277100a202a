//! Closed sets. They need no history, so they are found by saturation wherever that is sure to end.

use super::encoding::Encoding;
use super::way::Way;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Objective, Rule};
use crate::sets::{Event, Set};

/// How to find an invariant: a closed set that holds some starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bounds {
    /// Every configuration, but for what is plainly out of reach.
    Loose,
    /// What runs reach if all counts from this many periods on stand for each other.
    Capped(u32),
    /// What runs reach. This is for finitely many starts.
    Exact,
}

/// A set that the search stays within, and that no step leaves unless it is taken from the target.
#[derive(Clone, Copy)]
pub(super) struct Invariant {
    pub set: Set,
    /// Whether it has finitely many members outside the target.
    pub is_finite: bool,
}

impl Encoding<'_> {
    /// An invariant that holds `starts`. Unless runs `stop` at the target, no step from there
    /// leaves it either. The set is kept.
    pub fn invariant(
        &mut self,
        starts: Set,
        bounds: Bounds,
        stop: bool,
        budget: &mut Budget,
    ) -> Result<Invariant, Stop> {
        let cap = match bounds {
            Bounds::Loose => {
                return Ok(Invariant { set: self.plausible(budget)?, is_finite: false });
            }
            Bounds::Capped(cap) => Some(cap),
            Bounds::Exact => None,
        };
        let within = if stop { self.outside } else { Set::FULL };
        let mut set = self.reached(starts, cap, within, budget)?;
        if stop {
            set = self.store.union(set, self.target, budget)?;
        }
        Ok(Invariant { set: self.store.keep(set), is_finite: cap.is_none() })
    }

    /// No process is where none can get, only the leaders are where only they can, and no register
    /// holds what no rule can write.
    fn plausible(&mut self, budget: &mut Budget) -> Result<Set, Stop> {
        let (protocol, live, is_open) = (self.protocol, self.live, self.is_open.clone());
        let dead = protocol.locations().filter(|at| !live.reached[at.index()]);
        let nobody = self.at_most(dead, 0, budget)?;
        let own =
            protocol.locations().filter(|at| live.reached[at.index()] && !is_open[at.index()]);
        let leaders = protocol.leaders.iter().filter(|at| !is_open[at.index()]).count();
        let leaders = self.at_most(own, leaders as u32, budget)?;
        let held = protocol.registers().map(|at| self.holding_any(at, &live.held[at.index()]));
        let held: Vec<_> = held.collect();
        let nobody = self.store.changed(nobody, &held, budget)?;
        self.both(nobody, leaders, budget)
    }

    /// What runs from `starts` may reach without leaving `within`: Post*, with counts lumped from `cap` on.
    pub fn reached(
        &mut self,
        starts: Set,
        cap: Option<u32>,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let (mut plain, mut guarded) = (Vec::new(), Vec::new());
        for &index in &self.live.fired {
            budget.work(16)?;
            let rule = self.rule(index);
            let accesses = self.accesses_forward(rule);
            if cap.is_none() && self.can_sweep(rule) {
                let (from, to) = (self.level(rule.from), self.level(rule.to));
                plain.push(Event::Take(self.store.swept(from, to, &accesses, None, index)));
                continue;
            }
            let cap = cap.filter(|_| self.is_open[rule.to.index()]);
            for moves in self.moves(rule.from, rule.to, cap) {
                let event =
                    Event::Take(self.store.transfer(&[moves, accesses.clone()].concat(), index));
                match rule.guard {
                    None => plain.push(event),
                    Some(_) => guarded.push((self.guards[index as usize], event)),
                }
            }
        }
        let system = self.store.system(plain);
        let mut reached = self.store.intersection(starts, within, budget)?;
        loop {
            let closed = self.store.close(system, reached, within, budget)?;
            reached = closed;
            for (guard, event) in &guarded {
                let allowed = self.store.intersection(reached, *guard, budget)?;
                reached = self.store.add_image(reached, event, allowed, within, budget)?;
            }
            if reached == closed {
                return Ok(self.store.keep(reached));
            }
        }
    }

    /// Whether any number of processes can take `rule` one after the other, as one change of counts.
    pub fn can_sweep(&self, rule: &Rule) -> bool {
        self.period == 1 && rule.from != rule.to && rule.has_copycat()
    }

    /// Whether going back by sweeps and single steps is sure to end (docs/algorithms.md), and without
    /// a round for each of many leaders.
    pub fn ends_without_cycles(&self) -> bool {
        let protocol = self.protocol;
        const FEW_LEADERS: usize = 16;
        let is_for_few =
            |rule: &Rule| !self.is_open[rule.from.index()] && protocol.leaders.len() <= FEW_LEADERS;
        let mut rules = self.live.fired.iter().map(|&index| self.rule(index));
        let is_copyable = rules.all(|rule| rule.has_copycat() || is_for_few(rule));
        let goes_round_a_condition =
            protocol.objective == Objective::Reach && protocol.target.as_list().is_none();
        let is_coverability = protocol.objective == Objective::Avoid && protocol.is_monotone();
        self.period == 1
            && !protocol.has_guards()
            && (is_coverability || (is_copyable && !goes_round_a_condition))
    }

    /// Whether [`Self::reaching`] can do without the stages of a way.
    pub fn can_saturate(&self, invariant: Invariant) -> bool {
        self.ends_without_cycles() || (invariant.is_finite && !self.protocol.has_guards())
    }

    /// What can reach `aim` within `invariant`, and if `round_target` without meeting the target:
    /// Pre*. The set is kept.
    pub fn reaching(
        &mut self,
        aim: Set,
        invariant: Invariant,
        round_target: bool,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let mut way = Way::new(self, aim, invariant.set, round_target, budget)?;
        if self.can_saturate(invariant) {
            return self.saturated(way.aim, way.within, round_target, budget);
        }
        way.grow_to_hold(Set::FULL, self, budget)?;
        Ok(way.found)
    }
}
