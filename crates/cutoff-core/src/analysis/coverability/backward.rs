//! The search back from the goal. What can reach the goal is closed upwards, so it is kept as its
//! *basis*: its least markings.
//!
//! Take `idle -> inside : R(free) W(held)`, and the goal of two processes inside. The first element is
//! {inside×2}. One step back, the rule has given one of the two, and so has taken an idle process and
//! the free lock: {idle, inside, free}. That is dropped, since a free lock and a holder are never
//! there together. Nothing is left to go back from, so every size is safe.
//!
//! An element that is above another is dropped too, so the search ends by Dickson's lemma. Each one
//! waits until all sizes are ruled out that are too small to cover it.

use super::bracket::{Bracket, Queue};
use super::invariants::{NEVER, PlaceInvariants};
use super::net::{GOAL, Net, POOL};
use super::reduce::ReducedNet;
use crate::budget::{Meter, Stop};
use crate::sets::marking::{MOST_TOKENS, Marking, Markings, Tokens, combine, count_in};
use crate::sets::trie::Trie;

/// What the state equation may cost before it has pruned anything, and what each success earns it.
const FIRST_CREDIT: i64 = 1 << 18;
const REWARD: i64 = 1 << 13;

/// How an element leads towards the goal.
struct Onward {
    transition: u32,
    next: u32,
    is_open: bool,
}

pub(super) struct Backward {
    basis: Markings,
    onward: Vec<Onward>,
    trie: Trie,
    invariants: PlaceInvariants,
    fillers: Vec<Vec<u32>>,
    /// For each place, about how many steps it takes to bring a token there.
    distances: Vec<u32>,
    /// The elements that the size at hand cannot cover, by the least that may.
    waiting: Queue,
    /// The others, twice over. Small ones make for short proofs, and near ones for finding a run.
    smallest: Queue,
    nearest: Queue,
    turn: u32,
    /// The work that the state equation may still take.
    credit: i64,
}

impl Backward {
    pub fn new(net: &Net, meter: &mut Meter) -> Result<Self, Stop> {
        let mut this = Self {
            basis: Markings::default(),
            onward: Vec::new(),
            trie: Trie::new(1),
            invariants: PlaceInvariants::new(net, meter)?,
            fillers: net.fillers(),
            distances: distances(net),
            waiting: Queue::default(),
            smallest: Queue::default(),
            nearest: Queue::default(),
            turn: 0,
            credit: FIRST_CREDIT,
        };
        let goal = this.store(&[Tokens::new(GOAL, 1)], 0, 0, meter)?;
        this.schedule(goal, 0, 0, meter)?;
        Ok(this)
    }

    /// Deals with one element.
    pub fn step(
        &mut self,
        reduced: &ReducedNet,
        bracket: &mut Bracket,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        meter.work(4)?;
        if self.waiting.least() <= bracket.floor {
            let element = self.waiting.pop().expect("the floor is a size");
            return self.schedule(element, 0, 0, meter);
        }
        self.turn = self.turn.wrapping_add(1);
        let queue =
            if self.turn.is_multiple_of(2) { &mut self.nearest } else { &mut self.smallest };
        let Some(element) = queue.pop() else {
            bracket.exhausted_below(self.waiting.least());
            return Ok(());
        };
        if !std::mem::take(&mut self.onward[element as usize].is_open) {
            return Ok(());
        }
        let marking = self.basis.get(element).to_vec();
        if self.trie.below(0, &marking, Some(element), meter)?.is_some() {
            return Ok(());
        }
        let size = self.least_size(&reduced.net, &marking, bracket.floor, meter)?;
        if size > bracket.floor {
            return self.schedule(element, size, bracket.floor, meter);
        }
        let before = meter.spent();
        self.expand(reduced, element, &marking, bracket, meter)?;
        self.credit += (meter.spent() - before) as i64 / 2;
        Ok(())
    }

    /// An element that `marking` covers.
    pub fn covered_by(
        &mut self,
        marking: &[Tokens],
        meter: &mut Meter,
    ) -> Result<Option<u32>, Stop> {
        self.trie.below(0, marking, None, meter)
    }

    /// The transitions that lead from `element` to the goal.
    pub fn run_from(&self, element: u32) -> impl Iterator<Item = u32> + '_ {
        let elements =
            std::iter::successors(Some(element), |&it| Some(self.onward[it as usize].next));
        elements.take_while(|&at| at != 0).map(|at| self.onward[at as usize].transition)
    }

    fn least_size(
        &mut self,
        net: &Net,
        marking: &[Tokens],
        floor: u32,
        meter: &mut Meter,
    ) -> Result<u32, Stop> {
        let known = self.invariants.least_size(marking, meter)?;
        if known > floor || self.credit < 0 {
            return Ok(known);
        }
        let before = meter.spent();
        let has_learned = self.invariants.learn(net, marking, floor, meter)?;
        self.credit -= (meter.spent() - before) as i64;
        if !has_learned {
            return Ok(known);
        }
        self.credit += REWARD;
        self.invariants.least_size(marking, meter)
    }

    fn expand(
        &mut self,
        ReducedNet { net, pairs }: &ReducedNet,
        element: u32,
        marking: &[Tokens],
        bracket: &mut Bracket,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut helpful: Vec<u32> =
            marking.iter().flat_map(|it| &self.fillers[it.place()]).copied().collect();
        helpful.sort();
        helpful.dedup();
        let (mut rest, mut before) = (Marking::new(), Marking::new());
        for index in helpful {
            meter.work(1 + marking.len() / 4)?;
            let transition = &net.transitions[index as usize];
            combine(marking, &transition.gives, &mut rest, u32::saturating_sub);
            if !pairs.allows_beside(&transition.takes, &rest) {
                continue;
            }
            combine(&rest, &transition.takes, &mut before, |left, right| left + right);
            if self.trie.below(0, &before, None, meter)?.is_some() {
                continue;
            }
            let size = self.invariants.least_size(&before, meter)?;
            if size >= bracket.ceiling {
                continue;
            }
            let earlier = self.store(&before, index, element, meter)?;
            self.schedule(earlier, size, bracket.floor, meter)?;
            combine(&before, &net.initial, &mut rest, u32::saturating_sub);
            let size = count_in(&rest, POOL).max(1);
            if rest.iter().all(|it| it.place() == POOL) && size < bracket.ceiling {
                (bracket.ceiling, bracket.run) = (size, self.run_from(earlier).collect());
            }
        }
        Ok(())
    }

    fn store(
        &mut self,
        marking: &[Tokens],
        transition: u32,
        next: u32,
        meter: &mut Meter,
    ) -> Result<u32, Stop> {
        if marking.iter().any(|it| it.count >= MOST_TOKENS) {
            return Err(Stop::Memory);
        }
        let element = self.basis.push(marking, meter)?;
        meter.push(&mut self.onward, Onward { transition, next, is_open: false })?;
        self.trie.insert(0, marking, element, meter)?;
        Ok(element)
    }

    /// Queues an element that no size below `size` covers.
    fn schedule(
        &mut self,
        element: u32,
        size: u32,
        floor: u32,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        if size == NEVER {
            return Ok(());
        }
        if size > floor {
            return self.waiting.push([size, 0], element, meter);
        }
        let marking = self.basis.get(element);
        let tokens = marking.iter().fold(0, |sum, it| it.count.saturating_add(sum));
        let distance = distance_of(marking, &self.distances);
        self.onward[element as usize].is_open = true;
        self.smallest.push([tokens, distance], element, meter)?;
        self.nearest.push([distance, tokens], element, meter)
    }
}

fn distance_of(marking: &[Tokens], distances: &[u32]) -> u32 {
    let each = marking.iter().map(|it| distances[it.place()].saturating_mul(it.count));
    each.fold(0, u32::saturating_add)
}

/// As if no transition took its tokens away. Transitions are in the order in which they can first
/// fire, so a few passes come close enough.
fn distances(net: &Net) -> Vec<u32> {
    let mut distances = vec![u32::MAX; net.places()];
    net.initial.iter().map(|it| it.place()).chain([POOL]).for_each(|place| distances[place] = 0);
    for transition in (0..3).flat_map(|_| &net.transitions) {
        let distance = distance_of(&transition.takes, &distances).saturating_add(1);
        transition.fills().for_each(|place| distances[place] = distances[place].min(distance));
    }
    distances
}
