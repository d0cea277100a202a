//! How one vector got into a closure: the transfers that lead back from it to the first set.
//!
//! Saturation keeps no layers, so those that are needed are made again, mostly from the memo. A
//! stack holds the turns still to undo. Undoing one takes the vector into the set before that turn.

use super::event::{Event, Transfer};
use super::saturate::System;
use super::store::{Diagrams, Level, Set};
use crate::budget::{Budget, Stop};

/// Hears of each transfer that is undone: its label, and how many units go back.
pub(crate) type Listener<'l> = dyn FnMut(u32, u32) -> Result<(), Stop> + 'l;

#[derive(Clone, Copy)]
enum Turn<'s> {
    /// The closure under the first so many groups of a system.
    Close(&'s System, usize),
    Fire(&'s Event),
    /// An event that is undone even if the vector is in the set already.
    Insist(&'s Event),
}

/// A turn, the set that it began with, and the set that it stayed within.
type Undo<'s> = (Turn<'s>, Set, Set);

impl Diagrams {
    /// Takes `counts`, by level, from the closure of `set` under `system` back into `set`.
    pub fn trace_closure(
        &mut self,
        system: &System,
        set: Set,
        within: Set,
        counts: &mut [u32],
        listener: &mut Listener,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        self.undo((Turn::Close(system, system.groups.len()), set, within), counts, listener, budget)
    }

    /// Takes `counts` from the image of `set` under `event` back into `set`.
    pub fn trace_event(
        &mut self,
        event: &Event,
        set: Set,
        within: Set,
        counts: &mut [u32],
        listener: &mut Listener,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        self.undo((Turn::Insist(event), set, within), counts, listener, budget)
    }

    fn undo(
        &mut self,
        first: Undo,
        counts: &mut [u32],
        listener: &mut Listener,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let kept = self.kept.len();
        let mut stack = Vec::new();
        self.schedule(&mut stack, first);
        while let Some((turn, set, within)) = stack.pop() {
            self.step(budget)?;
            self.kept.truncate(kept + 2 * stack.len());
            if !matches!(turn, Turn::Insist(_)) && self.holds(set, counts) {
                continue;
            }
            let event = match turn {
                Turn::Fire(event) | Turn::Insist(event) => event,
                Turn::Close(system, groups) => {
                    self.replay(&mut stack, system, groups, (set, within), counts, budget)?;
                    continue;
                }
            };
            let (label, units) = match event {
                Event::Any(transfer) => self.take_back(&[*transfer], set, counts, budget)?,
                Event::After { inner, transfers, strict } => {
                    let within = if *strict { within } else { Set::FULL };
                    self.schedule(
                        &mut stack,
                        (Turn::Close(inner, inner.groups.len()), set, within),
                    );
                    let closed = self.close(inner, set, within, budget)?;
                    self.take_back(transfers, closed, counts, budget)?
                }
                Event::Before { .. } => unreachable!("only backward closures are traced"),
            };
            listener(label, units)?;
        }
        self.kept.truncate(kept);
        Ok(())
    }

    fn schedule<'s>(&mut self, stack: &mut Vec<Undo<'s>>, undo: Undo<'s>) {
        self.kept.extend([undo.1, undo.2]);
        stack.push(undo);
    }

    fn holds(&self, set: Set, counts: &[u32]) -> bool {
        self.contains(set, |level| counts[level as usize])
    }

    /// Takes the turns of the last of `groups` again, until the set holds `counts`.
    fn replay<'s>(
        &mut self,
        stack: &mut Vec<Undo<'s>>,
        system: &'s System,
        groups: usize,
        (set, within): (Set, Set),
        counts: &[u32],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let (top, events) = &system.groups[groups - 1];
        let count_at = |level: Level| counts[level as usize];
        let (mut set, within) =
            (self.below(set, *top, count_at), self.below(within, *top, count_at));
        let mut idle = 0;
        for turn in std::iter::once(Turn::Close(system, groups - 1))
            .chain(events.iter().map(Turn::Fire))
            .cycle()
        {
            self.schedule(stack, (turn, set, within));
            let grown = match turn {
                Turn::Close(system, groups) => {
                    self.close_under_first(groups, system, set, within, budget)?
                }
                Turn::Fire(event) | Turn::Insist(event) => self.fire(event, set, within, budget)?,
            };
            if self.holds(grown, counts) {
                break;
            }
            idle = if grown == set { idle + 1 } else { 0 };
            assert!(idle <= events.len(), "the vector is in the closure");
            set = grown;
        }
        Ok(())
    }

    /// Takes the fewest units back along one of `transfers` that bring `counts` into `set`.
    fn take_back(
        &self,
        transfers: &[Transfer],
        set: Set,
        counts: &mut [u32],
        budget: &mut Budget,
    ) -> Result<(u32, u32), Stop> {
        let most = transfers.iter().map(|transfer| counts[transfer.to as usize]).max().unwrap_or(0);
        let mut next = Some(1_u32);
        while let Some(units) = next.filter(|&units| units <= most) {
            budget.work(8 * transfers.len() as u64)?;
            let mut skipped = u32::MAX;
            for &Transfer { from, to, label, .. } in transfers {
                let (from, to) = (from as usize, to as usize);
                if counts[to] < units {
                    continue;
                }
                counts[to] -= units;
                counts[from] += units;
                if self.holds(set, counts) {
                    return Ok((label, units));
                }
                skipped = skipped.min(self.leeway(set, counts, from as Level, to as Level));
                counts[from] -= units;
                counts[to] += units;
            }
            next = units.checked_add(skipped).and_then(|last| last.checked_add(1));
        }
        unreachable!("the vector is in the image of the set")
    }

    /// How many more units can go from `falling` to `rising` with `counts` keeping to the same
    /// ranges of `set`, and so staying inside it or outside it.
    fn leeway(&self, mut set: Set, counts: &[u32], rising: Level, falling: Level) -> u32 {
        let (mut level, mut count, mut leeway) = (0, 0, u32::MAX);
        while rising != falling && self.node(set).level > 0 {
            let node = self.node(set);
            if node.level != level {
                (level, count) = (node.level, counts[node.level as usize]);
            }
            if count < node.len {
                set = node.down;
                if level == rising {
                    leeway = leeway.min(node.len - 1 - count);
                }
            } else {
                (set, count) = (node.next, count - node.len);
                if level == falling {
                    leeway = leeway.min(count);
                }
            }
        }
        leeway
    }
}
