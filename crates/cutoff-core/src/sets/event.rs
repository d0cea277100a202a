//! The events that sets are closed under. Each is monotone, and looks at no level above its top.

use std::rc::Rc;

use super::apply::Op;
use super::change::Change;
use super::saturate::System;
use super::store::{Level, Set, Store};
use crate::budget::{Budget, Stop};

/// Changes to a few levels at once. Most move a unit of count from one level to another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Transfer {
    /// The highest level that it touches.
    pub top: Level,
    /// The caller's name for it, which comes back when a closure is unwound.
    pub label: u32,
    /// The name of a step that changes no level, and is needed before it.
    pub(super) prelude: Option<u32>,
    pub(super) once: Op,
    pub(super) sweep: Option<Sweep>,
    /// It is taken only from members of this set.
    from_within: Set,
    /// It makes only members of this set.
    pub(super) to_within: Set,
}

impl Transfer {
    /// The same, but unwound with the label `prelude` before its own.
    pub fn after(self, prelude: u32) -> Self {
        Self { prelude: Some(prelude), ..self }
    }
}

/// How a transfer is repeated: each further time moves one more unit, and changes nothing else.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Sweep {
    pub from: Level,
    pub to: Level,
    /// Moves any number of units, or none.
    any: Op,
    /// Whether the first time changes nothing else either.
    is_all: bool,
    /// What is done to the result, to keep its thresholds low.
    lump: Option<Op>,
}

/// Steps that together raise the count of one level, so that undoing them cannot go on for ever.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Cycle {
    top: Level,
    /// In the order in which they are unwound. A step is any one of its transfers.
    pub(super) steps: Vec<Vec<Transfer>>,
    /// Keeps a large count on that level only if all large counts are there.
    lump: Op,
}

/// A way to find more members of a set.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Event {
    /// The transfer is taken: any number of times if it can be swept, and otherwise once.
    Take(Transfer),
    /// The cycle is taken any number of times, within the bounds of the closure at every step.
    Repeat(Rc<Cycle>),
    /// The set is closed under `inner`, and then one of the transfers is taken once. If `bounded`,
    /// even the inner closure stays within the bounds of the outer one.
    After { inner: System, transfers: Rc<[Transfer]>, bounded: bool },
    /// One of the transfers is taken once, and the result is closed under `inner`.
    Before { transfers: Rc<[Transfer]>, inner: System },
    /// The members with no count on `level` are closed under the first system, and the others under
    /// the second. Both lie below that level.
    Fork { level: Level, systems: [System; 2] },
}

impl Event {
    /// The highest level that it touches.
    pub fn top(&self) -> Level {
        match self {
            Self::Take(transfer) => transfer.top,
            Self::Repeat(cycle) => cycle.top,
            Self::Fork { level, .. } => *level,
            Self::After { inner, transfers, .. } | Self::Before { transfers, inner } => {
                transfers.iter().map(|transfer| transfer.top).fold(inner.top, Level::max)
            }
        }
    }

    /// Whether a second turn straight after the first adds nothing.
    pub(super) fn is_idempotent(&self) -> bool {
        matches!(self, Self::Take(Transfer { sweep: Some(_), .. }) | Self::Fork { .. })
    }
}

impl Store {
    /// The transfer that makes `changes`. Those of one level are made in their order.
    pub fn transfer(&mut self, changes: &[(Level, Change)], label: u32) -> Transfer {
        let top = changes.iter().map(|&(level, _)| level).max().unwrap_or(0);
        Transfer {
            top,
            label,
            prelude: None,
            once: self.changing(changes),
            sweep: None,
            from_within: Set::FULL,
            to_within: Set::FULL,
        }
    }

    /// `transfer`, which is not swept, from members of one set to members of another. Both are kept.
    pub fn restricted(&self, transfer: Transfer, from_within: Set, to_within: Set) -> Transfer {
        let top = transfer.top.max(self.node(from_within).level).max(self.node(to_within).level);
        Transfer { top, from_within, to_within, ..transfer }
    }

    /// The transfer that moves one or more units between two levels, and makes `others` once.
    /// `lump` is then done on the level that has gained.
    pub fn swept(
        &mut self,
        from: Level,
        to: Level,
        others: &[(Level, Change)],
        lump: Option<Change>,
        label: u32,
    ) -> Transfer {
        let changes = [&[(from, Change::Lower), (to, Change::Raise)], others].concat();
        let lump = lump.map(|lump| self.changing(&[(to, lump)]));
        let any = self.move_any(from, to);
        let sweep = Sweep { from, to, any, is_all: others.is_empty(), lump };
        Transfer { sweep: Some(sweep), ..self.transfer(&changes, label) }
    }

    /// The event that repeats `steps`, which together must raise the count of `level`. It treats
    /// the counts from `cap` on alike there.
    pub fn cycle(&mut self, steps: Vec<Vec<Transfer>>, level: Level, cap: u32) -> Event {
        let top = steps.iter().flatten().map(|transfer| transfer.top).fold(level, Level::max);
        let lump = self.changing(&[(level, Change::Meet(cap))]);
        Event::Repeat(Rc::new(Cycle { top, steps, lump }))
    }

    /// `set`, with what can be taken back into it by repeating `cycle`.
    ///
    /// The guess is all of `within`. It is cut down until it passes this test: from each member
    /// outside `set`, the steps can be undone, and lead to a member again. Each such turn lowers a
    /// count, so the turns end in `set`. Nothing but the test is trusted.
    pub(super) fn accelerate(
        &mut self,
        cycle: &Cycle,
        set: Set,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        // If one turn adds nothing, as it mostly does, then no number of them can.
        let turned = self.along(cycle, set, within, budget)?[0];
        if self.union(set, turned, budget)? == set {
            return Ok(set);
        }
        let mut guess = within;
        loop {
            let turned = self.along(cycle, guess, within, budget)?[0];
            let passing = self.apply(cycle.lump, set, turned, budget)?;
            if passing == guess || passing == set {
                return Ok(passing);
            }
            guess = passing;
        }
    }

    /// For each step of `cycle`, the vectors from which undoing it and the rest leads into `set`.
    /// The list ends with `set` itself.
    pub(super) fn along(
        &mut self,
        cycle: &Cycle,
        set: Set,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Vec<Set>, Stop> {
        let mut sets = vec![set; cycle.steps.len() + 1];
        for (position, step) in cycle.steps.iter().enumerate().rev() {
            let moved = self.add_moves(Set::EMPTY, step, sets[position + 1], budget)?;
            sets[position] = self.intersection(moved, within, budget)?;
        }
        Ok(sets)
    }

    /// `set`, and the members of `within` that `event` makes from it.
    pub(super) fn fire(
        &mut self,
        event: &Event,
        set: Set,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        self.add_image(set, event, set, within, budget)
    }

    /// `base`, and the members of `within` that `event` makes from `set`. Both sets lie in `within`.
    /// It may collect garbage, as [`Store::close`] does.
    pub fn add_image(
        &mut self,
        base: Set,
        event: &Event,
        set: Set,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let kept = self.kept.len();
        self.kept.extend([base, within]);
        let grown = match event {
            Event::Take(transfer) => match transfer.sweep {
                None => self.add_move(base, transfer, set, budget)?,
                Some(sweep) => self.add_sweep(base, transfer.once, sweep, set, budget)?,
            },
            Event::Repeat(cycle) => {
                let repeated = self.accelerate(cycle, set, within, budget)?;
                self.union(base, repeated, budget)?
            }
            Event::After { inner, transfers, bounded } => {
                let closed =
                    self.close(*inner, set, if *bounded { within } else { Set::FULL }, budget)?;
                self.add_moves(base, transfers, closed, budget)?
            }
            Event::Before { transfers, inner } => {
                let moved = self.add_moves(Set::EMPTY, transfers, set, budget)?;
                let closed = self.close(*inner, moved, Set::FULL, budget)?;
                self.union(base, closed, budget)?
            }
            &Event::Fork { level, systems } => {
                self.keep(set);
                let mut closed = if base == set { Set::EMPTY } else { base };
                let sides = [(Set::FULL, Set::EMPTY), (Set::EMPTY, Set::FULL)];
                for (system, (vacant, occupied)) in systems.into_iter().zip(sides) {
                    self.step(budget)?;
                    let side = self.branch(level, 1, vacant, occupied);
                    let side = self.intersection(set, side, budget)?;
                    self.keep(closed);
                    let side = self.close(system, side, within, budget)?;
                    closed = self.union(closed, side, budget)?;
                }
                closed
            }
        };
        self.kept.truncate(kept);
        if grown == base { Ok(base) } else { self.intersection(grown, within, budget) }
    }

    /// `base`, and what one of `transfers`, taken once, makes from `set`.
    pub fn add_moves(
        &mut self,
        base: Set,
        transfers: &[Transfer],
        set: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        transfers
            .iter()
            .try_fold(base, |grown, transfer| self.add_move(grown, transfer, set, budget))
    }

    #[inline]
    fn add_move(
        &mut self,
        base: Set,
        transfer: &Transfer,
        set: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        if (transfer.from_within, transfer.to_within) == (Set::FULL, Set::FULL) {
            return self.apply(transfer.once, base, set, budget);
        }
        let allowed = self.intersection(set, transfer.from_within, budget)?;
        let moved = self.apply(transfer.once, Set::EMPTY, allowed, budget)?;
        let allowed = self.intersection(moved, transfer.to_within, budget)?;
        self.union(base, allowed, budget)
    }

    #[inline]
    fn add_sweep(
        &mut self,
        base: Set,
        once: Op,
        sweep: Sweep,
        set: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let first = if sweep.is_all { set } else { self.apply(once, Set::EMPTY, set, budget)? };
        let Some(lump) = sweep.lump else { return self.apply(sweep.any, base, first, budget) };
        let swept = self.apply(sweep.any, Set::EMPTY, first, budget)?;
        self.apply(lump, base, swept, budget)
    }
}
