//! Ways that are made of the engine's runs. One run is one stage, however long it is.
//!
//! A run is for one size. Further processes can often wait at the start, or else copy one process
//! of the run step for step. Each step of that one is then a stage that any number may take.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::encoding::Encoding;
use super::way::Way;
use crate::analysis::engine::{End, find_run};
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Location, Protocol};
use crate::model::step::{Configuration, Step, Stepper};

pub(super) struct Run {
    pub rules: Vec<u32>,
    pub last: Configuration,
}

/// The runs that have been asked for, by size and by whether they end in the target.
#[derive(Default)]
pub(super) struct Runs(FxHashMap<(u32, bool), Option<Run>>);

impl Runs {
    pub fn find(
        &mut self,
        protocol: &Protocol,
        size: u32,
        end: End,
        budget: &mut Budget,
    ) -> Result<Option<&Run>, Stop> {
        let slot = match self.0.entry((size, end == End::Target)) {
            Entry::Occupied(known) => return Ok(known.into_mut().as_ref()),
            Entry::Vacant(slot) => slot,
        };
        let Some(steps) = find_run(protocol, size, end, budget)? else {
            return Ok(slot.insert(None).as_ref());
        };
        let mut run = Run { rules: Vec::new(), last: Configuration::initial(protocol, size) };
        for (step, times) in steps {
            budget.work(times.into())?;
            budget.hold((run.rules.len() + times as usize).saturating_mul(4 * size_of::<u32>()))?;
            run.last.apply_times(protocol, step, times);
            run.rules.extend(step.rule.into_iter().cycle().take(times as usize));
        }
        Ok(slot.insert(Some(run)).as_ref())
    }
}

impl Run {
    /// The same, and then on for as long as some step leads to something new. A run can be lost
    /// long before its processes have come to where they stay.
    pub fn carried_on(&self, protocol: &Protocol, budget: &mut Budget) -> Result<Self, Stop> {
        const MOST_STEPS: usize = 1000;
        let (stepper, mut seen) = (Stepper::new(protocol), FxHashSet::default());
        let (mut rules, mut last) = (self.rules.clone(), self.last.clone());
        while seen.len() < MOST_STEPS {
            seen.insert(last.clone());
            let steps = stepper.successors(&last);
            budget.work((steps.len() * last.counts.len()) as u64)?;
            let is_new = |step: &Step| !seen.contains(&last.after(protocol, *step));
            let Some(step) = steps.into_iter().find(is_new) else { break };
            last.apply(protocol, step);
            rules.extend(step.rule);
        }
        Ok(Self { rules, last })
    }
    /// The locations where further processes might end: the start, and those that hold the most.
    pub fn destinations(&self, encoding: &Encoding) -> Vec<Location> {
        const MOST: usize = 3;
        let start = encoding.protocol.start;
        let mut locations: Vec<_> = self.last.support().filter(|&at| at != start).collect();
        locations.retain(|at| encoding.is_open[at.index()]);
        locations.sort_by_key(|at| std::cmp::Reverse(self.last.counts[at.index()]));
        locations.truncate(MOST);
        locations.push(start);
        locations
    }

    /// Adds this run to `way`, with any number of further processes that end in `destination`.
    pub fn add_to(
        &self,
        way: &mut Way,
        mut destination: Location,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut end = self.rules.len();
        for (position, &index) in self.rules.iter().enumerate().rev() {
            let rule = encoding.rule(index);
            if destination != encoding.protocol.start
                && rule.to == destination
                && rule.from != rule.to
                && encoding.is_open[rule.from.index()]
            {
                way.take(&self.rules[position + 1..end], encoding, budget)?;
                way.take_repeatedly(index, encoding, budget)?;
                (destination, end) = (rule.from, position);
            }
        }
        way.take(&self.rules[..end], encoding, budget)
    }
}

/// The rules that take a process nearer to the start or keep it there, the nearest first.
pub(super) fn homeward_rules(encoding: &Encoding) -> Vec<u32> {
    let (protocol, rules) = (encoding.protocol, &encoding.live.fired);
    let mut entering = vec![Vec::new(); protocol.locations().len()];
    rules.iter().for_each(|&index| entering[encoding.rule(index).to.index()].push(index));
    let mut distance = vec![None; entering.len()];
    distance[protocol.start.index()] = Some(0);
    let (mut pending, mut homeward) = (VecDeque::from([(protocol.start, 0)]), Vec::new());
    while let Some((location, steps)) = pending.pop_front() {
        for &index in &entering[location.index()] {
            let from = encoding.rule(index).from;
            if distance[from.index()].is_none() {
                distance[from.index()] = Some(steps + 1);
                pending.push_back((from, steps + 1));
            }
            if distance[from.index()] == Some(steps + 1) || (steps == 0 && from == location) {
                homeward.push(index);
            }
        }
    }
    homeward
}
