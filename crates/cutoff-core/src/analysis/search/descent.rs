//! One size, depth first, for no longer than its fate is open.
//!
//! A size fails exactly if runs reach a bottom component that misses the objective. A depth-first
//! search finishes a bottom component before any other, and mostly long before it has seen all the
//! configurations. It finds the components as Tarjan's algorithm does, and keeps no edges.

use super::SizeVerdict;
use super::space::Explorer;
use crate::budget::{Meter, Stop};
use crate::model::protocol::{Objective, Protocol};
use crate::model::step::Configuration;

const UNSEEN: u32 = 0;
const PLACED: u32 = u32::MAX;

/// A state on the search's path, with what is known of its component from there on.
struct Visit {
    rank: u32,
    /// The least rank that it is known to reach.
    low: u32,
    /// Where its successors begin among the pending states.
    successors: u32,
    has_exit: bool,
    has_target: bool,
    has_other: bool,
}

pub(crate) struct Descent<'p> {
    explorer: Explorer<'p>,
    objective: Objective,
    /// By state. That of an open state is its position in `open`, counted from 1.
    ranks: Vec<u32>,
    /// The states that have been entered, and whose component is not yet finished.
    open: Vec<u32>,
    path: Vec<Visit>,
    pending: Vec<u32>,
    found: SizeVerdict,
}

impl<'p> Descent<'p> {
    pub fn new(protocol: &'p Protocol, size: u32, meter: &mut Meter) -> Result<Self, Stop> {
        meter.budget.phase("listing configurations", None);
        let mut descent = Self {
            explorer: Explorer::new(protocol, &Configuration::initial(protocol, size), meter)?,
            objective: protocol.objective,
            ranks: Vec::new(),
            open: Vec::new(),
            path: Vec::new(),
            pending: Vec::new(),
            found: SizeVerdict { fails: false, possible: false },
        };
        descent.enter(0, meter)?;
        Ok(descent)
    }

    /// Whether it has seen every configuration.
    pub fn is_over(&self) -> bool {
        self.path.is_empty()
    }

    /// The verdict, as soon as nothing that is still to be seen can change it.
    pub fn verdict(&self) -> Option<SizeVerdict> {
        (self.is_over() || (self.found.fails && self.found.possible)).then_some(self.found)
    }

    pub fn configuration(&self, state: u32) -> Configuration {
        self.explorer.space.configuration(state)
    }

    /// Follows one edge, or goes back one. If that finishes a bottom component that misses the
    /// objective, it returns a state of it.
    pub fn step(&mut self, meter: &mut Meter) -> Result<Option<u32>, Stop> {
        let Some(visit) = self.path.last_mut() else { return Ok(None) };
        if self.pending.len() == visit.successors as usize {
            return Ok(self.leave());
        }
        let next = self.pending.pop().expect("it has a successor left");
        match self.ranks[next as usize] {
            UNSEEN => self.enter(next, meter)?,
            PLACED => visit.has_exit = true,
            rank => visit.low = visit.low.min(rank),
        }
        Ok(None)
    }

    fn enter(&mut self, state: u32, meter: &mut Meter) -> Result<(), Stop> {
        let is_target = self.explorer.find_successors(state, meter)?;
        self.found.possible |= is_target;
        let (states, ranked) = (self.explorer.space.len(), self.ranks.len());
        meter.budget.done(states);
        meter.reserve(&mut self.ranks, states - ranked)?;
        self.ranks.resize(states, UNSEEN);
        meter.push(&mut self.open, state)?;
        let rank = self.open.len() as u32;
        self.ranks[state as usize] = rank;

        let visit = Visit {
            rank,
            low: rank,
            successors: u32::try_from(self.pending.len()).map_err(|_| Stop::Memory)?,
            has_exit: false,
            has_target: is_target,
            has_other: !is_target,
        };
        meter.push(&mut self.path, visit)?;
        meter.reserve(&mut self.pending, self.explorer.last_successors().len())?;
        self.pending.extend(self.explorer.last_successors());
        Ok(())
    }

    fn leave(&mut self) -> Option<u32> {
        let visit = self.path.pop()?;
        if visit.low < visit.rank {
            let parent = self.path.last_mut()?;
            parent.low = parent.low.min(visit.low);
            parent.has_exit |= visit.has_exit;
            parent.has_target |= visit.has_target;
            parent.has_other |= visit.has_other;
            return None;
        }
        let root = self.open[visit.rank as usize - 1];
        for state in self.open.drain(visit.rank as usize - 1..) {
            self.ranks[state as usize] = PLACED;
        }
        if let Some(parent) = self.path.last_mut() {
            parent.has_exit = true;
        }
        // Where runs stop at the target, a state in it is a bottom component by itself.
        let misses = match self.objective {
            Objective::Reach | Objective::All | Objective::Repeat => !visit.has_target,
            Objective::Avoid => visit.has_target,
            Objective::Stay => visit.has_other,
        };
        let is_lost = misses && !visit.has_exit;
        self.found.fails |= is_lost;
        is_lost.then_some(root)
    }
}
