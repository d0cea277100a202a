//! The search from the start, for all sizes at once and the smallest first.
//!
//! A state is a marking without the pool, with how many processes have been drawn from that. So a
//! larger size goes on from the states of the smaller ones, where they ran out of processes.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::backward::Backward;
use super::bracket::{Bracket, Queue};
use super::net::{Net, POOL};
use crate::budget::{Meter, Stop};
use crate::sets::marking::{MOST_TOKENS, Marking, Markings, Tokens, combine, count_in, is_below};

#[derive(Clone, Copy)]
struct Drawn {
    parent: u32,
    transition: u32,
    /// The size, less the processes in the pool.
    drawn: i32,
    /// It has its successors for all sizes up to this.
    expanded: u32,
}

pub(super) struct Forward {
    markings: Markings,
    states: Vec<Drawn>,
    /// For each marking, the state that has drawn the fewest.
    best: HashTable<u32>,
    watchers: Vec<Vec<u32>>,
    /// The first state that was never expanded.
    fresh: u32,
    /// States that have more successors at a larger size, by that size.
    waiting: Queue,
}

fn hash(marking: &[Tokens]) -> u64 {
    FxBuildHasher.hash_one(marking)
}

fn without_pool(marking: &[Tokens]) -> &[Tokens] {
    &marking[usize::from(marking.first().is_some_and(|it| it.place() == POOL))..]
}

impl Forward {
    pub fn new(net: &Net, meter: &mut Meter) -> Result<Self, Stop> {
        let mut this = Self {
            markings: Markings::default(),
            states: Vec::new(),
            best: HashTable::new(),
            watchers: net.watchers(),
            fresh: 0,
            waiting: Queue::default(),
        };
        let drawn = -(count_in(&net.initial, POOL) as i32);
        let first = Drawn { parent: 0, transition: 0, drawn, expanded: 0 };
        this.visit(without_pool(&net.initial), first, meter)?;
        Ok(this)
    }

    /// Expands one state. It has found a run as soon as it covers a basis element of `backward`.
    pub fn step(
        &mut self,
        net: &Net,
        backward: Option<&mut Backward>,
        bracket: &mut Bracket,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let size = bracket.floor;
        if size >= MOST_TOKENS {
            return Err(Stop::Memory);
        }
        let index = if self.waiting.least() <= size {
            self.waiting.pop().expect("the floor is a size")
        } else if (self.fresh as usize) < self.states.len() {
            self.fresh += 1;
            self.fresh - 1
        } else {
            bracket.exhausted_below(self.waiting.least());
            return Ok(());
        };
        meter.work(2)?;
        let state = self.states[index as usize];
        if state.expanded >= size {
            return Ok(());
        }
        self.states[index as usize].expanded = size;
        let mut marking = vec![Tokens::new(POOL, size.saturating_add_signed(-state.drawn))];
        marking.extend(self.markings.get(index));
        if let Some(backward) = backward
            && let Some(element) = backward.covered_by(&marking, meter)?
        {
            self.finish(index, backward.run_from(element), bracket);
            return Ok(());
        }
        self.expand(net, index, state, &marking, bracket, meter)
    }

    fn expand(
        &mut self,
        net: &Net,
        index: u32,
        state: Drawn,
        marking: &[Tokens],
        bracket: &mut Bracket,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (mut rest, mut after, mut next_size) = (Marking::new(), Marking::new(), None);
        for tokens in marking {
            meter.work(self.watchers[tokens.place()].len() / 2)?;
            for at in 0..self.watchers[tokens.place()].len() {
                let fired = self.watchers[tokens.place()][at];
                let transition = &net.transitions[fired as usize];
                let (takes, gives) =
                    (without_pool(&transition.takes), without_pool(&transition.gives));
                if !is_below(takes, marking) {
                    continue;
                }
                let peak = state.drawn + count_in(&transition.takes, POOL) as i32;
                let size = peak.max(1) as u32;
                if size > bracket.floor {
                    next_size = Some(size.min(next_size.unwrap_or(size)));
                } else if transition.is_final() {
                    self.finish(index, [fired].into_iter(), bracket);
                    return Ok(());
                } else if size > state.expanded {
                    combine(&marking[1..], takes, &mut rest, |left, right| left - right);
                    combine(&rest, gives, &mut after, |left, right| left + right);
                    let drawn = peak - count_in(&transition.gives, POOL) as i32;
                    self.visit(
                        &after,
                        Drawn { parent: index, transition: fired, drawn, expanded: 0 },
                        meter,
                    )?;
                }
            }
        }
        next_size.map_or(Ok(()), |size| self.waiting.push([size, 0], index, meter))
    }

    fn visit(&mut self, marking: &[Tokens], state: Drawn, meter: &mut Meter) -> Result<(), Stop> {
        meter.work(3 + marking.len() / 2)?;
        let (hashed, index) = (hash(marking), self.states.len() as u32);
        let rehash = |&it: &u32| hash(self.markings.get(it));
        meter.reserve_slot(&mut self.best, rehash)?;
        match self.best.find_mut(hashed, |&it| self.markings.get(it) == marking) {
            Some(best) if self.states[*best as usize].drawn <= state.drawn => return Ok(()),
            Some(best) => self.states[std::mem::replace(best, index) as usize].expanded = u32::MAX,
            None => drop(self.best.insert_unique(hashed, index, rehash)),
        }
        self.markings.push(marking, meter)?;
        meter.push(&mut self.states, state)
    }

    fn finish(&self, index: u32, rest: impl Iterator<Item = u32>, bracket: &mut Bracket) {
        let path = std::iter::successors(Some(index), |&it| Some(self.states[it as usize].parent));
        bracket.run =
            path.take_while(|&it| it != 0).map(|it| self.states[it as usize].transition).collect();
        bracket.run.reverse();
        bracket.run.extend(rest);
        bracket.ceiling = bracket.floor;
    }
}
