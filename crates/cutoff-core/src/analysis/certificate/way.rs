//! A way to an aim, which grows backward by one stage at a time (chaining).
//!
//! A stage adds what is one step from what has been found, or any number of turns of a cycle. The
//! latter is only guessed, and is kept if it passes the checker's own test of a stage.

use std::cmp::Reverse;

use super::cycles::{Cycle, Learner};
use super::encoding::Encoding;
use crate::budget::{Budget, Stop};
use crate::model::protocol::Rule;
use crate::sets::Set;

/// Some rules, and all that has been found once they lead on. The set is kept.
#[derive(Clone)]
pub(super) struct Stage {
    pub rules: Vec<u32>,
    pub set: Set,
}

/// All its sets are kept.
pub(super) struct Way {
    pub aim: Set,
    /// No step leaves it, unless that is taken from the target.
    pub invariant: Set,
    /// The part of the invariant that steps may be taken from. It holds all the other sets.
    pub within: Set,
    pub found: Set,
    pub stages: Vec<Stage>,
}

impl Way {
    /// A way with no stage yet. If `round_target`, none of its steps is taken from the target.
    pub fn new(
        encoding: &mut Encoding,
        aim: Set,
        invariant: Set,
        round_target: bool,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let moving = if round_target { encoding.outside } else { Set::FULL };
        let within = encoding.both(invariant, moving, budget)?;
        let aim = encoding.both(aim, within, budget)?;
        Ok(Self { aim, invariant, within, found: aim, stages: Vec::new() })
    }

    /// Adds stages until it holds `wanted`, or all that can reach the aim. Returns what it lacks.
    pub fn grow_to_hold(
        &mut self,
        wanted: Set,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        // The rules into the target go first, and then the others from the top level down, since a
        // rule that can fire late lies high. The refill has two fifths fewer stages than from the bottom up.
        let mut rules = encoding.live.fired.clone();
        rules.sort_by_key(|&index| {
            let Rule { from, to, .. } = *encoding.rule(index);
            let height = |at| if encoding.protocol.lists(at) { 0 } else { encoding.level(at) };
            (height(to) > 0, Reverse(height(from).max(height(to))), Reverse(height(from)))
        });
        self.grow_by(&rules, wanted, encoding, budget)
    }

    /// The same, by these rules only, and in this order.
    pub fn grow_by(
        &mut self,
        rules: &[u32],
        wanted: Set,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let wanted = encoding.both(wanted, self.within, budget)?;
        let mut learner = Learner::default();
        let mut tested = None;
        loop {
            let earlier_stages = self.stages.len();
            for &rule in rules {
                if tested != Some(self.found) {
                    tested = Some(self.found);
                    let lacking = if wanted == self.within {
                        self.found != wanted
                    } else {
                        encoding.store.difference(wanted, self.found, budget)? != Set::EMPTY
                    };
                    if !lacking {
                        return Ok(Set::EMPTY);
                    }
                }

                encoding.store.tidy(budget)?;
                self.take_repeatedly(rule, encoding, budget)?;
            }
            if self.stages.len() == earlier_stages {
                return encoding.without(wanted, self.found, budget);
            }
            if !encoding.ends_without_cycles() {
                learner.accelerate(self, earlier_stages, encoding, budget)?;
            }
        }
    }

    /// Adds what `rules`, taken in turn, lead into what has been found.
    pub fn take(
        &mut self,
        rules: &[u32],
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        if !rules.is_empty() {
            let grown = encoding.add_before(self.found, rules, self.found, self.within, budget)?;
            self.push(rules, grown, encoding);
        }
        Ok(())
    }

    /// Adds what `rule` leads into what has been found, if any number of processes take it.
    pub fn take_repeatedly(
        &mut self,
        rule: u32,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let once = encoding.add_before(self.found, &[rule], self.found, self.within, budget)?;
        if once == self.found {
            return Ok(());
        }
        if let Some(cycle) = Cycle::new(&[rule], encoding)
            && self.turn(&cycle, encoding, budget)?
        {
            return self.take(&[rule], encoding, budget);
        }
        self.push(&[rule], once, encoding);
        Ok(())
    }

    /// Adds a guess at what any number of turns of `cycle` lead into what has been found. Says
    /// whether there was one that passes the test, and has more than a single turn gives.
    pub fn turn(
        &mut self,
        cycle: &Cycle,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let (found, within) = (self.found, self.within);
        let before = encoding.add_before(Set::EMPTY, &cycle.rules, found, within, budget)?;
        let once = encoding.store.union(found, before, budget)?;
        if once == found {
            return Ok(false);
        }
        for guess in [Cycle::guess_by_sweep, Cycle::guess_by_interior] {
            let Some(guess) = guess(cycle, before, self, encoding, budget)? else { continue };
            let grown = encoding.store.union(once, guess, budget)?;
            if grown == once {
                continue;
            }
            let leading = encoding.add_before(found, &cycle.rules, grown, within, budget)?;
            if encoding.store.difference(grown, leading, budget)? == Set::EMPTY {
                self.push(&cycle.rules, grown, encoding);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn push(&mut self, rules: &[u32], grown: Set, encoding: &mut Encoding) {
        if grown != self.found {
            self.found = encoding.store.keep(grown);
            self.stages.push(Stage { rules: rules.to_vec(), set: grown });
        }
    }
}
