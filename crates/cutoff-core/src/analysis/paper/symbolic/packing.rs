//! A node as a few machine words, and the moves that lead from one node to another.
//!
//! A node has a field for each register, and for each location a count (the concrete part) and a
//! bit (the abstract part).

use crate::model::condition::{RegistersOnly, Snapshot};
use crate::model::packing::{Field, Fields, RegisterFields};
use crate::model::protocol::{Location, Protocol, Register, Value};
use crate::model::step::{Configuration, Step, Stepper};

/// Who takes a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mover {
    /// One process of the concrete part.
    Concrete,
    /// Some abstract processes. Their location stays occupied.
    Some,
    /// All the abstract processes of a location, which they leave empty.
    All,
}

/// Where each part of a node lies in its words.
#[derive(Clone, Debug)]
pub(super) struct Packing {
    registers: RegisterFields,
    counts: Vec<Field>,
    occupied: Vec<Field>,
    /// The words in a node.
    pub stride: usize,
    /// Whether a run can be over while processes are on their way from one node to the next.
    stops_between: bool,
}

/// The least configuration of a node: it has one abstract process in each occupied location.
struct Least<'a>(&'a Packing, &'a [u64]);

impl Snapshot for Least<'_> {
    fn count_in(&self, locations: &[Location]) -> u32 {
        let Self(packing, node) = *self;
        let count = |&at| packing.count(node, at) + u32::from(packing.occupies(node, at));
        locations.iter().map(count).sum()
    }

    fn population(&self) -> u32 {
        self.0.counts.iter().chain(&self.0.occupied).map(|field| field.get(self.1)).sum()
    }

    fn held(&self, register: Register) -> Value {
        self.0.registers.get(self.1, register)
    }
}

impl Packing {
    pub fn new(protocol: &Protocol, index: u32) -> Self {
        let (mut fields, concrete) = (Fields::default(), index + protocol.leaders.len() as u32);
        Self {
            registers: RegisterFields::new(protocol, &mut fields),
            counts: protocol.locations().map(|_| fields.next(concrete)).collect(),
            occupied: protocol.locations().map(|_| fields.next(1)).collect(),
            stride: fields.words(),
            stops_between: protocol.stops_at_target() && protocol.target.as_list().is_none(),
        }
    }

    /// One of the nodes that lie end to end in `words`.
    pub fn nth<'w>(&self, words: &'w [u64], node: u32) -> &'w [u64] {
        &words[node as usize * self.stride..][..self.stride]
    }

    pub fn initial(&self, protocol: &Protocol, index: u32) -> Vec<u64> {
        let (mut node, concrete) = (vec![0; self.stride], Configuration::initial(protocol, index));
        self.registers.set_all(&mut node, &concrete.held);
        for (field, count) in self.counts.iter().zip(concrete.counts) {
            field.set(&mut node, count);
        }
        self.occupied[protocol.start.index()].set(&mut node, 1);
        node
    }

    /// The value of each register.
    pub fn held(&self, node: &[u64]) -> Vec<Value> {
        self.registers.all(node).collect()
    }

    /// How many processes of the concrete part are in `location`.
    pub fn count(&self, node: &[u64], location: Location) -> u32 {
        self.counts[location.index()].get(node)
    }

    /// Whether `location` is in the abstract part.
    pub fn occupies(&self, node: &[u64], location: Location) -> bool {
        self.occupied[location.index()].get(node) == 1
    }

    pub fn meets_target(&self, protocol: &Protocol, node: &[u64]) -> bool {
        protocol.meets_target(&Least(self, node))
    }

    /// Calls `visit` with each move from `node` and the node that it leads to, built in `next`.
    pub fn try_moves<E>(
        &self,
        stepper: &Stepper,
        node: &[u64],
        next: &mut [u64],
        mut visit: impl FnMut(Step, Mover, &[u64]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (protocol, held) = (stepper.protocol, self.held(node));
        for from in protocol.locations() {
            let (count, occupied) = (self.count(node, from), self.occupies(node, from));
            if count == 0 && !occupied {
                continue;
            }
            for step in stepper.steps_from(from, &RegistersOnly(&held)) {
                let (writes, keeps) = (step.writes(protocol), step.keeps(protocol, &held));
                if step.to == from && keeps {
                    continue;
                }
                if count > 0 {
                    next.copy_from_slice(node);
                    self.registers.write(next, writes);
                    self.counts[from.index()].set(next, count - 1);
                    let arrived = self.count(next, step.to) + 1;
                    self.counts[step.to.index()].set(next, arrived);
                    visit(step, Mover::Concrete, next)?;
                }
                if occupied {
                    next.copy_from_slice(node);
                    self.registers.write(next, writes);
                    self.occupied[step.to.index()].set(next, 1);
                    if !keeps || !self.occupies(node, step.to) {
                        visit(step, Mover::Some, next)?;
                    }
                    // Many processes leave one by one, so some have gone before all have.
                    let is_over = self.stops_between && self.meets_target(protocol, next);
                    if step.to != from && !is_over {
                        self.occupied[from.index()].set(next, 0);
                        visit(step, Mover::All, next)?;
                    }
                }
            }
        }
        Ok(())
    }
}
