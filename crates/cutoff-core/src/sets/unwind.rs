//! How one vector got into a closure: the transfers that lead back from it to the first set.
//!
//! Saturation keeps no layers, so those that are needed are made again, mostly from the memo. A
//! stack holds the turns still to undo. Undoing one takes the vector into the set before that turn.

use super::event::{Event, Sweep, Transfer};
use super::saturate::{Group, System};
use super::store::{Level, Set, Store};
use crate::budget::{Budget, Stop};

/// Hears of each transfer that is undone: its label, and how many units go back.
pub(crate) type Listener<'l> = dyn FnMut(u32, u32) -> Result<(), Stop> + 'l;

#[derive(Clone)]
enum Growth {
    Close(System),
    Fire(Event),
}

/// A turn, the set that it began with, and the set that it stayed within. Both sets are kept for as
/// long as it is on the stack.
type Undo = (Growth, Set, Set);

impl Store {
    /// Takes `counts`, by level, from the closure of `set` under `system` back into `set`.
    pub fn unwind_closure(
        &mut self,
        system: System,
        set: Set,
        within: Set,
        counts: &mut [u32],
        listener: &mut Listener,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let kept = self.kept.len();
        let mut stack = Vec::new();
        self.schedule(&mut stack, (Growth::Close(system), set, within));
        while let Some((turn, set, within)) = stack.pop() {
            self.kept.truncate(kept + 2 * stack.len());
            self.step(budget)?;
            match turn {
                _ if self.holds(set, counts) => {}
                Growth::Close(system) => {
                    self.replay(&mut stack, system, (set, within), counts, budget)?
                }
                Growth::Fire(event) => {
                    self.unwind_event(&event, set, within, counts, listener, budget)?
                }
            }
        }
        Ok(())
    }

    /// Takes `counts` from the image of `set` under `event` back into `set`, even if it is there.
    pub fn unwind_event(
        &mut self,
        event: &Event,
        set: Set,
        within: Set,
        counts: &mut [u32],
        listener: &mut Listener,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        match *event {
            Event::Take(transfer) => {
                self.take_back(&[transfer], true, set, counts, listener, budget)
            }
            Event::Repeat(ref cycle) => {
                let repeated = self.accelerate(cycle, set, within, budget)?;
                let along = self.along(cycle, repeated, within, budget)?;
                while !self.holds(set, counts) {
                    for (step, &next) in cycle.steps.iter().zip(&along[1..]) {
                        self.take_back(step, false, next, counts, listener, budget)?;
                    }
                }
                Ok(())
            }
            Event::After { inner, ref transfers, bounded } => {
                let within = if bounded { within } else { Set::FULL };
                let closed = self.close(inner, set, within, budget)?;
                self.take_back(transfers, false, closed, counts, listener, budget)?;
                self.unwind_closure(inner, set, within, counts, listener, budget)
            }
            Event::Fork { level, systems } => {
                let system = systems[usize::from(counts[level as usize] > 0)];
                self.unwind_closure(system, set, within, counts, listener, budget)
            }
            Event::Before { .. } => unreachable!("only backward closures are unwound"),
        }
    }

    fn schedule(&mut self, stack: &mut Vec<Undo>, undo: Undo) {
        self.kept.extend([undo.1, undo.2]);
        stack.push(undo);
    }

    /// Whether `set` has the vector with these `counts`, by level.
    pub fn holds(&self, set: Set, counts: &[u32]) -> bool {
        self.contains(set, |level| counts[level as usize])
    }

    /// Takes the turns of a system's highest group again, until the set holds `counts`.
    fn replay(
        &mut self,
        stack: &mut Vec<Undo>,
        system: System,
        (set, within): (Set, Set),
        counts: &[u32],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let Group { events, below, .. } = self.highest_group(system).clone();
        let [mut set, within] = [set, within]
            .map(|whole| self.below(whole, system.top, |level| counts[level as usize]));
        let turns =
            std::iter::once(Growth::Close(below)).chain(events.iter().cloned().map(Growth::Fire));
        let mut idle = 0;
        for turn in turns.cycle() {
            self.schedule(stack, (turn.clone(), set, within));
            let grown = match turn {
                Growth::Close(below) => self.close(below, set, within, budget)?,
                Growth::Fire(event) => self.fire(&event, set, within, budget)?,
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

    /// Takes `counts` back through one time of `transfer`, if it can have come that way, and returns
    /// the counts that were replaced, the latest first.
    fn undo(&self, transfer: &Transfer, counts: &mut [u32]) -> Option<Vec<(Level, u32)>> {
        if !self.holds(transfer.to_within, counts) {
            return None;
        }
        let mut replaced = Vec::new();
        for (level, change) in self.changes_of(transfer.once) {
            let count = counts[level as usize];
            let Some(origin) = self.origin(change, count) else {
                restore(counts, &replaced);
                return None;
            };
            replaced.insert(0, (level, count));
            counts[level as usize] = origin;
        }
        Some(replaced)
    }

    /// Takes `counts` back into `set` through one of `transfers`: once, or if `repeating` as few
    /// times as will do.
    fn take_back(
        &self,
        transfers: &[Transfer],
        repeating: bool,
        set: Set,
        counts: &mut [u32],
        listener: &mut Listener,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for transfer in transfers {
            let Some(replaced) = self.undo(transfer, counts) else { continue };
            let mut times = 1;
            loop {
                budget.work(8)?;
                if self.holds(set, counts) {
                    transfer.prelude.map_or(Ok(()), |label| listener(label, 1))?;
                    return listener(transfer.label, times);
                }
                let Some(Sweep { from, to, .. }) = transfer.sweep.filter(|_| repeating) else {
                    break;
                };
                let more = self.leeway(set, counts, from, to).saturating_add(1);
                if more > counts[to as usize] {
                    break;
                }
                counts[to as usize] -= more;
                counts[from as usize] += more;
                times += more;
            }
            restore(counts, &replaced);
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

fn restore(counts: &mut [u32], replaced: &[(Level, u32)]) {
    replaced.iter().for_each(|&(level, count)| counts[level as usize] = count);
}
