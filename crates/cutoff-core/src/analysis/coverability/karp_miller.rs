//! The Karp–Miller tree of a net whose pool has ω tokens: a search from the start in which a place
//! that a part of a run fills, at no loss, has ω too. That is its *acceleration*.
//!
//! A node that another covers is not expanded, and no node is ever removed. So when none is left to
//! expand, every marking that a run reaches is below a node.

use super::net::{Net, POOL};
use crate::budget::{Meter, Stop};
use crate::sets::marking::{MOST_TOKENS, Marking, Markings, Tokens, combine, count_in, is_below};

const OMEGA: u32 = u32::MAX;

pub(super) struct KarpMiller {
    markings: Markings,
    parents: Vec<u32>,
    /// For each place, a bit for each node that marks it, and then one for each that does twice.
    marked: Vec<Vec<u64>>,
    watchers: Vec<Vec<u32>>,
    pending: Vec<u32>,
}

fn row_of(tokens: &Tokens) -> usize {
    2 * tokens.place() + usize::from(tokens.count > 1)
}

impl KarpMiller {
    pub fn new(net: &Net, meter: &mut Meter) -> Result<Self, Stop> {
        let mut this = Self {
            markings: Markings::default(),
            parents: Vec::new(),
            marked: vec![Vec::new(); 2 * net.places()],
            watchers: net.watchers(),
            pending: Vec::new(),
        };
        this.add(&net.initial, 0, meter)?;
        Ok(this)
    }

    /// Expands one node. In the end it says whether the goal can be reached.
    pub fn step(&mut self, net: &Net, meter: &mut Meter) -> Result<Option<bool>, Stop> {
        let Some(node) = self.pending.pop() else { return Ok(Some(false)) };
        let marking = self.markings.get(node).to_vec();
        if self.is_covered(&marking, node + 1, meter)? {
            return Ok(None);
        }
        let places = marking.iter().map(|it| it.place()).chain([POOL]);
        let watching: Vec<u32> = places.flat_map(|place| &self.watchers[place]).copied().collect();
        meter.work(4 + watching.len() / 2)?;
        let (mut rest, mut after, first) = (Marking::new(), Marking::new(), self.pending.len());
        for transition in watching.into_iter().map(|index| &net.transitions[index as usize]) {
            if !is_below(&transition.takes, &marking) {
                continue;
            }
            if transition.is_final() {
                return Ok(Some(true));
            }
            meter.work(1 + marking.len() / 4)?;
            let take = |count, taken| if count == OMEGA { count } else { count - taken };
            combine(&marking, &transition.takes, &mut rest, take);
            combine(&rest, &transition.gives, &mut after, u32::saturating_add);
            if !is_below(&after, &marking) && !self.is_covered(&after, 0, meter)? {
                self.accelerate(&mut after, node, meter)?;
                self.add(&after, node, meter)?;
            }
        }
        // The node with the most ω goes next, since it is likely to cover the others.
        let omegas =
            |&node: &u32| self.markings.get(node).iter().filter(|it| it.count == OMEGA).count();
        if let Some(best) = (first..self.pending.len()).max_by_key(|&at| omegas(&self.pending[at]))
        {
            let last = self.pending.len() - 1;
            self.pending.swap(best, last);
        }
        Ok(None)
    }

    fn accelerate(
        &self,
        marking: &mut [Tokens],
        mut node: u32,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        loop {
            meter.work(1)?;
            let earlier = self.markings.get(node);
            if is_below(earlier, marking) {
                let grown =
                    marking.iter_mut().filter(|it| it.count > count_in(earlier, it.place()));
                grown.for_each(|it| it.count = OMEGA);
            }
            if node == 0 {
                return Ok(());
            }
            node = self.parents[node as usize];
        }
    }

    /// Whether a node from `first` on is above `marking` or equal to it.
    fn is_covered(&self, marking: &[Tokens], first: u32, meter: &mut Meter) -> Result<bool, Stop> {
        let mut rows: Vec<_> = marking.iter().map(|it| &self.marked[row_of(it)][..]).collect();
        // Finite counts tell nodes apart best.
        for (finite, at) in (0..rows.len()).filter(|&at| marking[at].count != OMEGA).enumerate() {
            rows.swap(finite, at);
        }
        let Some(words) = rows.iter().map(|row| row.len()).min() else {
            return Ok((first as usize) < self.parents.len());
        };
        let (mut looked, mut is_covered) = (4 * rows.len(), false);
        for word in (first as usize / 64..words).rev() {
            let mut bits = u64::MAX << (first as usize).saturating_sub(64 * word);
            for row in &rows {
                bits &= row[word];
                looked += 1;
                if bits == 0 {
                    break;
                }
            }
            while bits != 0 && !is_covered {
                let node = 64 * word as u32 + bits.trailing_zeros();
                is_covered = is_below(marking, self.markings.get(node));
                looked += 4 * marking.len();
                bits &= bits - 1;
            }
            if is_covered {
                break;
            }
        }
        meter.work(1 + looked / 12)?;
        Ok(is_covered)
    }

    fn add(&mut self, marking: &[Tokens], parent: u32, meter: &mut Meter) -> Result<(), Stop> {
        if marking.iter().any(|it| (MOST_TOKENS..OMEGA).contains(&it.count)) {
            return Err(Stop::Memory);
        }
        let node = self.markings.push(marking, meter)?;
        meter.push(&mut self.parents, parent)?;
        meter.push(&mut self.pending, node)?;
        for row in marking.iter().flat_map(|it| [2 * it.place(), row_of(it)]) {
            let (row, word) = (&mut self.marked[row], node as usize / 64);
            meter.reserve(row, word + 1 - row.len())?;
            row.resize(word + 1, 0);
            row[word] |= 1 << (node % 64);
        }
        Ok(())
    }
}
