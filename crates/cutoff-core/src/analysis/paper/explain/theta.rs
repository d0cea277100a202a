//! θ: the minimal reachable configurations in the paper's order, which compares only those with
//! the same value and the same support.
//!
//! A step from above θ ends above θ's own step. There is one exception: θ has a single process in
//! the location that is left, and the larger configuration leaves one behind. So that is tried too.

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::inclusion::Inclusion;
use crate::analysis::paper::minimal::basis::{List, Search, location, processes, shift};
use crate::budget::Meter;
use crate::budget::Stop;
use crate::model::condition::RegistersOnly;
use crate::model::protocol::Value;
use crate::model::step::Stepper;
use crate::sets::marking::Tokens;

pub(super) struct Theta<'p, 't> {
    pub list: List,
    stepper: Stepper<'p>,
    /// The latest θ of each support and value.
    latest: HashTable<u32>,
    /// For each θ, the one before it with the same support and value, or itself if it is the first.
    earlier: Vec<u32>,
    /// Each θ is tested as it is found, so that a part of the list can prove a negative cut-off.
    test: &'t mut Inclusion<'p>,
}

impl<'p, 't> Theta<'p, 't> {
    pub fn new(stepper: Stepper<'p>, test: &'t mut Inclusion<'p>) -> Self {
        Self { list: List::default(), stepper, latest: HashTable::new(), earlier: Vec::new(), test }
    }

    pub fn find_all(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        meter.budget.phase("finding the minimal configurations θ", None);
        let protocol = self.stepper.protocol;
        self.offer(&[processes(protocol.start, 1)], protocol.first_values[0], meter)?;
        self.saturate(meter)
    }

    fn offer(&mut self, counts: &[Tokens], value: Value, meter: &mut Meter) -> Result<(), Stop> {
        let Self { list, latest, earlier, stepper, test } = self;
        meter.budget.work(2 + counts.len() as u64 / 2)?;
        let at_target = counts.iter().any(|held| stepper.protocol.lists(location(held)));
        if at_target && stepper.protocol.stops_at_target() {
            return Ok(());
        }
        let hash = hash_support((counts, value));
        let comparable = |list: &List, other: u32| {
            let (others, other_value) = list.get(other);
            other_value == value && others.iter().map(location).eq(counts.iter().map(location))
        };
        let last = latest.find(hash, |&other| comparable(list, other)).copied();
        let before = |&other: &u32| Some(earlier[other as usize]).filter(|&next| next != other);
        for other in std::iter::successors(last, before) {
            meter.budget.work(1)?;
            if list.get(other).0.iter().zip(counts).all(|(known, new)| known.count <= new.count) {
                return Ok(());
            }
        }

        let fresh = list.len();
        meter.reserve(earlier, 1)?;
        meter.reserve_slot(latest, |&other| hash_support(list.get(other)))?;
        list.push(counts, value, meter)?;
        earlier.push(last.unwrap_or(fresh));
        let rehash = |&other: &u32| hash_support(list.get(other));
        latest.entry(hash, |&other| Some(other) == last, rehash).insert(fresh);
        if at_target { Ok(()) } else { test.examine(counts, value, meter) }
    }

    /// Tries each step from `from`. With `stay`, a copy of a lone process stays behind.
    fn step(
        &mut self,
        (from, value): (&[Tokens], Value),
        stay: bool,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        meter.budget.work(1 + self.stepper.protocol.rules.len() as u64 / 16)?;
        let movers = from.iter().filter(|held| !stay || held.count == 1);
        let held = [value];
        let now = RegistersOnly(&held);
        let steps: Vec<_> =
            movers.flat_map(|held| self.stepper.steps_from(location(held), &now)).collect();
        for step in steps {
            let mut left = held;
            step.write(self.stepper.protocol, &mut left);
            if step.from != step.to || (!stay && left != held) {
                let after = shift(from, (!stay).then_some(step.from), step.to);
                self.offer(&after, left[0], meter)?;
            }
        }
        Ok(())
    }
}

impl Search for Theta<'_, '_> {
    fn list(&self) -> &List {
        &self.list
    }

    fn same_size(&mut self, from: &[Tokens], value: Value, meter: &mut Meter) -> Result<(), Stop> {
        self.step((from, value), false, meter)
    }

    fn one_larger(&mut self, from: &[Tokens], value: Value, meter: &mut Meter) -> Result<(), Stop> {
        self.step((from, value), true, meter)
    }
}

fn hash_support((counts, value): (&[Tokens], Value)) -> u64 {
    let mut hasher = FxHasher::default();
    value.hash(&mut hasher);
    for location in counts.iter().map(location) {
        location.hash(&mut hasher);
    }
    hasher.finish()
}
