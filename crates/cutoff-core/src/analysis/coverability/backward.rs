//! The search back from the goal, over *needs*: least markings from which it can be reached.
//!
//! A need that is above another is dropped, so the search ends by Dickson's lemma. Each need waits
//! until all sizes are ruled out that are too small to cover it.

use super::frontier::{Bounds, Queue};
use super::marking::{MOST_TOKENS, Marking, Markings, Tokens, combine, count_in};
use super::net::{GOAL, Net, POOL};
use super::reduce::Reduced;
use super::trie::Trie;
use super::weights::{NEVER, Weights};
use crate::budget::{Meter, Stop};

/// What the state equation may cost before it has pruned anything, and what each success earns it.
const FIRST_CREDIT: i64 = 1 << 18;
const REWARD: i64 = 1 << 13;

/// How a need leads towards the goal.
struct Link {
    transition: u32,
    next: u32,
    is_open: bool,
}

pub(super) struct Backward {
    needs: Markings,
    links: Vec<Link>,
    trie: Trie,
    weights: Weights,
    fillers: Vec<Vec<u32>>,
    /// For each place, about how many steps it takes to bring a token there.
    distances: Vec<u32>,
    /// The needs that the size at hand cannot cover, by the least that may.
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
            needs: Markings::default(),
            links: Vec::new(),
            trie: Trie::new(),
            weights: Weights::new(net, meter)?,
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

    /// Deals with one need.
    pub fn step(
        &mut self,
        reduced: &Reduced,
        bounds: &mut Bounds,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        meter.work(4)?;
        if self.waiting.least() <= bounds.floor {
            let need = self.waiting.pop().expect("the floor is a size");
            return self.schedule(need, 0, 0, meter);
        }
        self.turn = self.turn.wrapping_add(1);
        let queue =
            if self.turn.is_multiple_of(2) { &mut self.nearest } else { &mut self.smallest };
        let Some(need) = queue.pop() else {
            bounds.exhausted_below(self.waiting.least());
            return Ok(());
        };
        if !std::mem::take(&mut self.links[need as usize].is_open) {
            return Ok(());
        }
        let marking = self.needs.get(need).to_vec();
        if self.trie.below(&marking, Some(need), meter)?.is_some() {
            return Ok(());
        }
        let size = self.least_size(&reduced.net, &marking, bounds.floor, meter)?;
        if size > bounds.floor {
            return self.schedule(need, size, bounds.floor, meter);
        }
        let before = meter.spent();
        self.expand(reduced, need, &marking, bounds, meter)?;
        self.credit += (meter.spent() - before) as i64 / 2;
        Ok(())
    }

    /// A need that `marking` covers.
    pub fn covered_by(
        &mut self,
        marking: &[Tokens],
        meter: &mut Meter,
    ) -> Result<Option<u32>, Stop> {
        self.trie.below(marking, None, meter)
    }

    /// The transitions that lead from `need` to the goal.
    pub fn run_from(&self, need: u32) -> impl Iterator<Item = u32> + '_ {
        let needs = std::iter::successors(Some(need), |&it| Some(self.links[it as usize].next));
        needs.take_while(|&it| it != 0).map(|it| self.links[it as usize].transition)
    }

    fn least_size(
        &mut self,
        net: &Net,
        marking: &[Tokens],
        floor: u32,
        meter: &mut Meter,
    ) -> Result<u32, Stop> {
        let known = self.weights.least_size(marking, meter)?;
        if known > floor || self.credit < 0 {
            return Ok(known);
        }
        let before = meter.spent();
        let has_learned = self.weights.learn(net, marking, floor, meter)?;
        self.credit -= (meter.spent() - before) as i64;
        if !has_learned {
            return Ok(known);
        }
        self.credit += REWARD;
        self.weights.least_size(marking, meter)
    }

    fn expand(
        &mut self,
        Reduced { net, pairs }: &Reduced,
        need: u32,
        marking: &[Tokens],
        bounds: &mut Bounds,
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
            if self.trie.below(&before, None, meter)?.is_some() {
                continue;
            }
            let size = self.weights.least_size(&before, meter)?;
            if size >= bounds.ceiling {
                continue;
            }
            let earlier = self.store(&before, index, need, meter)?;
            self.schedule(earlier, size, bounds.floor, meter)?;
            combine(&before, &net.initial, &mut rest, u32::saturating_sub);
            let size = count_in(&rest, POOL).max(1);
            if rest.iter().all(|it| it.place() == POOL) && size < bounds.ceiling {
                (bounds.ceiling, bounds.run) = (size, self.run_from(earlier).collect());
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
        let need = self.needs.push(marking, meter)?;
        meter.push(&mut self.links, Link { transition, next, is_open: false })?;
        self.trie.insert(marking, need, meter)?;
        Ok(need)
    }

    /// Queues a need that no size below `size` covers.
    fn schedule(
        &mut self,
        need: u32,
        size: u32,
        floor: u32,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        if size == NEVER {
            return Ok(());
        }
        if size > floor {
            return self.waiting.push([size, 0], need, meter);
        }
        let marking = self.needs.get(need);
        let tokens = marking.iter().fold(0, |sum, it| it.count.saturating_add(sum));
        let distance = distance_of(marking, &self.distances);
        self.links[need as usize].is_open = true;
        self.smallest.push([tokens, distance], need, meter)?;
        self.nearest.push([distance, tokens], need, meter)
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
