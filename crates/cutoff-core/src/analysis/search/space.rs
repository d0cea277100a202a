//! The configurations that can be reached from one, and the steps between them.
//!
//! A *state* is the number of a configuration. States are numbered breadth first from 0. Each has
//! one edge to each distinct successor, itself included, except where runs stop at the target.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::packing::{Packed, Packing};
use crate::budget::Meter;
use crate::budget::Stop;
use crate::model::condition::Snapshot;
use crate::model::protocol::{Location, Protocol, Value};
use crate::model::step::{Configuration, Step, Stepper};

/// A directed graph, with all its edges in one vector.
pub(crate) struct Adjacency {
    /// Where each state's edges start, and then where the last one's end.
    starts: Vec<u32>,
    edges: Vec<u32>,
}

impl Adjacency {
    pub fn new(meter: &mut Meter) -> Result<Self, Stop> {
        Ok(Self { starts: meter.filled(1, 0)?, edges: Vec::new() })
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    #[inline]
    pub fn successors(&self, state: u32) -> &[u32] {
        let state = state as usize;
        &self.edges[self.starts[state] as usize..self.starts[state + 1] as usize]
    }

    /// Adds the next state.
    pub fn push(&mut self, successors: &[u32], meter: &mut Meter) -> Result<(), Stop> {
        meter.reserve(&mut self.edges, successors.len())?;
        self.edges.extend_from_slice(successors);
        let end = u32::try_from(self.edges.len()).map_err(|_| Stop::Memory)?;
        meter.push(&mut self.starts, end)
    }

    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.edges.clear();
    }

    pub fn free(self, meter: &mut Meter) {
        meter.free(self.starts);
        meter.free(self.edges);
    }
}

/// Packed configurations, and the graph of those that have been expanded.
pub(crate) struct StateSpace {
    packing: Packing,
    keys: Vec<u64>,
    pub graph: Adjacency,
    /// Whether each expanded state meets the target.
    pub is_target: Vec<bool>,
}

impl StateSpace {
    /// Everything that can be reached from `from`. A stop comes with the number found by then.
    pub fn explore(
        protocol: &Protocol,
        from: &Configuration,
        meter: &mut Meter,
    ) -> Result<Self, (Stop, usize)> {
        meter.budget.phase("listing configurations", None);
        let mut explorer = Explorer::new(protocol, from, meter).map_err(|stop| (stop, 1))?;
        loop {
            match explorer.expand_next(meter) {
                Ok(Some(state)) => meter.budget.done(state as usize),
                Ok(None) => return Ok(explorer.finish(meter)),
                Err(stop) => return Err((stop, explorer.space.len())),
            }
        }
    }

    /// How many configurations have been found.
    pub fn len(&self) -> usize {
        self.keys.len() / self.packing.words
    }

    pub fn configuration(&self, state: u32) -> Configuration {
        self.packing.unpack(self.key(state))
    }

    /// Whether some run meets the target. All states have been expanded.
    pub fn has_target(&self) -> bool {
        self.is_target.contains(&true)
    }

    /// A step along an edge: by a rule if there is one, and an idle read otherwise.
    pub fn step_between(&self, stepper: &Stepper, state: u32, next: u32) -> Step {
        let leads_there = |step: &Step| {
            let mut key = self.key(state).to_vec();
            self.packing.apply(stepper.protocol, &mut key, *step);
            key == self.key(next)
        };
        let steps = stepper.successors(&self.configuration(state));
        steps.into_iter().find(leads_there).expect("every edge is a step")
    }

    fn key(&self, state: u32) -> &[u64] {
        &self.keys[state as usize * self.packing.words..][..self.packing.words]
    }
}

/// A breadth-first search that its caller may leave at any state.
pub(crate) struct Explorer<'p> {
    pub space: StateSpace,
    stepper: Stepper<'p>,
    states: HashTable<u32>,
    key: Vec<u64>,
    support: Vec<Location>,
    held: Vec<Value>,
    steps: Vec<Step>,
    successors: Vec<u32>,
}

fn hash(key: &[u64]) -> u64 {
    // Keys differ in a few bits of each word, so the high bits are folded in as well.
    key.iter().fold(0, |hash, &word| FxBuildHasher.hash_one((hash ^ word, word >> 32)))
}

impl<'p> Explorer<'p> {
    pub fn new(
        protocol: &'p Protocol,
        from: &Configuration,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        meter.work(protocol.rules.len() / 8)?;
        let packing = Packing::new(protocol, from.population());
        let key = packing.pack(from);
        let graph = Adjacency::new(meter)?;
        let mut explorer = Self {
            space: StateSpace { packing, keys: Vec::new(), graph, is_target: Vec::new() },
            stepper: Stepper::new(protocol),
            states: HashTable::new(),
            key,
            support: Vec::new(),
            held: Vec::new(),
            steps: Vec::new(),
            successors: Vec::new(),
        };
        explorer.state_of_key(meter)?;
        Ok(explorer)
    }

    /// Adds the edges of the next state and returns it, or `None` once all have theirs.
    pub fn expand_next(&mut self, meter: &mut Meter) -> Result<Option<u32>, Stop> {
        if self.space.graph.len() == self.states.len() {
            return Ok(None);
        }
        let state = self.space.graph.len() as u32;
        let is_target = self.find_successors(state, meter)?;
        self.space.graph.push(&self.successors, meter)?;
        meter.push(&mut self.space.is_target, is_target)?;
        Ok(Some(state))
    }

    /// Finds the [`last_successors`](Self::last_successors) of any state, and adds no edges. It says
    /// whether the state meets the target.
    pub fn find_successors(&mut self, state: u32, meter: &mut Meter) -> Result<bool, Stop> {
        let protocol = self.stepper.protocol;
        let (packing, key) = (&self.space.packing, self.space.key(state));
        packing.support(key, &mut self.support);
        self.held.clear();
        self.held.extend(packing.registers.all(key));
        let now = Packed { packing, key, held: &self.held };
        let is_target = protocol.meets_target(&now);

        self.steps.clear();
        if !(is_target && protocol.stops_at_target()) {
            for &location in &self.support {
                self.steps.extend(self.stepper.steps_from(location, &now));
            }
        }
        self.successors.clear();
        for index in 0..self.steps.len() {
            let step = self.steps[index];
            let next = if step.changes_nothing(protocol, &self.held) {
                state
            } else {
                self.key.copy_from_slice(self.space.key(state));
                self.space.packing.apply(protocol, &mut self.key, step);
                self.state_of_key(meter)?
            };
            self.successors.push(next);
        }
        self.successors.sort_unstable();
        self.successors.dedup();
        meter.work((1 + self.steps.len()) * self.key.len())?;
        Ok(is_target)
    }

    /// The distinct successors of the state that was expanded last.
    pub fn last_successors(&self) -> &[u32] {
        &self.successors
    }

    /// The locations that hold a process in the state that was expanded last.
    pub fn last_support(&self) -> &[Location] {
        &self.support
    }

    /// What the registers hold in that state.
    pub fn last_held(&self) -> &[Value] {
        &self.held
    }

    pub fn finish(self, meter: &mut Meter) -> StateSpace {
        meter.release(table_bytes(self.states.capacity()));
        self.space
    }

    /// The state of the configuration in `self.key`, which is added if it is new.
    fn state_of_key(&mut self, meter: &mut Meter) -> Result<u32, Stop> {
        let hashed = hash(&self.key);
        let is_key = |&state: &u32| self.space.key(state).iter().eq(&self.key);
        if let Some(&state) = self.states.find(hashed, is_key) {
            return Ok(state);
        }
        if self.states.len() == self.states.capacity() {
            self.grow_table(meter)?;
        }
        let state = self.states.len() as u32;
        meter.reserve(&mut self.space.keys, self.key.len())?;
        self.space.keys.extend_from_slice(&self.key);
        self.states.insert_unique(hashed, state, |&state| hash(self.space.key(state)));
        Ok(state)
    }

    /// Refills the table from the keys, which reads them in order and never holds two tables.
    #[cold]
    fn grow_table(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let len = self.states.len();
        if len >= MOST_STATES {
            return Err(Stop::Memory);
        }
        let capacity = (2 * len).max(56);
        self.states = HashTable::new();
        meter.release(table_bytes(len));
        meter.take(table_bytes(capacity))?;
        let rehash = |&state: &u32| hash(self.space.key(state));
        self.states.try_reserve(capacity, rehash).map_err(|_| Stop::Memory)?;
        meter.release(table_bytes(capacity));
        meter.take(table_bytes(self.states.capacity()))?;
        for state in 0..len as u32 {
            self.states.insert_unique(rehash(&state), state, rehash);
            meter.work(1)?;
        }
        Ok(())
    }
}

/// The table doubles no further, so that states stay well inside 32 bits.
const MOST_STATES: usize = 1 << 30;

/// A table has eight buckets for seven states, and a bucket is a state and a control byte.
fn table_bytes(capacity: usize) -> usize {
    (capacity / 7).saturating_mul(8 * 5)
}
