//! What the searches share: a queue by size, and what is known of the least unsafe size.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::invariants::NEVER;
use crate::budget::{Meter, Stop};

/// What is known of the least size that reaches the goal.
pub(super) struct Bracket {
    /// No smaller size does.
    pub floor: u32,
    /// This size does, by `run`. It is [`NEVER`] until a run is found.
    pub ceiling: u32,
    pub run: Vec<u32>,
}

impl Bracket {
    pub fn new() -> Self {
        Self { floor: 1, ceiling: NEVER, run: Vec::new() }
    }

    /// Learns that a search has found every run of a size below `size`, or a better one.
    pub fn exhausted_below(&mut self, size: u32) {
        self.floor = self.floor.max(size.min(self.ceiling));
    }

    pub fn are_tight(&self) -> bool {
        self.floor >= self.ceiling
    }
}

/// Items by two keys, least first, and the earliest of equals.
#[derive(Default)]
pub(super) struct Queue(BinaryHeap<Reverse<[u32; 3]>>);

impl Queue {
    pub fn push(&mut self, keys: [u32; 2], item: u32, meter: &mut Meter) -> Result<(), Stop> {
        if self.0.len() == self.0.capacity() {
            let (old, more) = (self.0.capacity(), self.0.len().max(16));
            meter.take((old + more) * size_of::<[u32; 3]>())?;
            self.0.try_reserve_exact(more).map_err(|_| Stop::Memory)?;
            meter.release(old * size_of::<[u32; 3]>());
        }
        self.0.push(Reverse([keys[0], keys[1], item]));
        meter.work(2)
    }

    /// The first key of the next item, or [`NEVER`].
    pub fn least(&self) -> u32 {
        self.0.peek().map_or(NEVER, |it| it.0[0])
    }

    pub fn pop(&mut self) -> Option<u32> {
        self.0.pop().map(|it| it.0[2])
    }
}
