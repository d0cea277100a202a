//! Decides the checks at one size, on the graph of its states.
//!
//! Under the random scheduler a run ends up in a bottom component and visits all of it. So only the
//! graph matters: something happens almost surely unless a state is reached that cannot lead to it.

use std::collections::VecDeque;

use super::code::{Claim, Label};
use super::fair::starvation;
use super::space::Space;
use super::table::Halt;
use crate::analysis::search::Components;
use crate::budget::{Meter, Stop};
use crate::model::protocol::Objective;

/// A finished space, with its components.
pub(crate) struct Judge<'c> {
    pub space: Space<'c>,
    components: Components,
}

/// What a check does at one size.
pub(crate) struct Judgement {
    pub failure: Option<Failure>,
    /// Whether some run meets the target of its protocol.
    pub is_possible: bool,
}

/// How a check fails.
pub(crate) struct Failure {
    /// A run from state 0 to where the check has failed for sure, or under `.fair` can be made to.
    pub states: Vec<u32>,
    /// Under `leads to`, the place of the process that is never served.
    pub starved: Option<usize>,
}

impl<'c> Judge<'c> {
    /// No step of `space` is out of range.
    pub fn new(space: Space<'c>, meter: &mut Meter) -> Result<Self, Stop> {
        Ok(Self { components: Components::of(&space.graph, meter)?, space })
    }

    pub fn judge(&mut self, claim: &Claim, meter: &mut Meter) -> Result<Judgement, Halt> {
        let held = meter.held();
        let judgement = self.decide(claim, meter);
        meter.release_to(held);
        judgement
    }

    fn decide(&mut self, claim: &Claim, meter: &mut Meter) -> Result<Judgement, Halt> {
        let target = match claim {
            Claim::Range => return Ok(Judgement { failure: None, is_possible: false }),
            Claim::Assert => {
                let broken = self.space.broken.as_ref().map(|&(state, _)| state);
                self.set(meter, |state| Some(state) == broken)?
            }
            Claim::Deadlock => self.set(meter, |state| {
                let mut processes = self.space.processes(state).iter();
                self.space.is_busy[state as usize]
                    || processes.all(|&process| self.space.table.entry(process).is_resting)
            })?,
            Claim::Objective(_, formula) => self.space.meeting(formula, meter)?,
            Claim::Fair(first, then) => {
                let mut failure = None;
                if let Some(found) = starvation(&self.space, *first, *then, meter)? {
                    let states = found.way(&self.space, meter)?;
                    failure = Some(Failure { states, starved: Some(found.starved) });
                }
                return Ok(Judgement { failure, is_possible: true });
            }
            Claim::LeadsTo(first, then) => {
                let failure = self.never_served(*first, *then, meter)?;
                return Ok(Judgement { failure, is_possible: true });
            }
        };
        let states = self.missing(claim.objective(), &target, meter)?;
        let failure = states.map(|states| Failure { states, starved: None });
        Ok(Judgement { failure, is_possible: target.contains(&true) })
    }

    /// A shortest run after which `objective` is missed for sure.
    fn missing(
        &self,
        objective: Objective,
        target: &[bool],
        meter: &mut Meter,
    ) -> Result<Option<Vec<u32>>, Stop> {
        let in_target = |state: u32| target[state as usize];
        let hopeful = match objective {
            Objective::Avoid => self.set(meter, |state| !in_target(state))?,
            Objective::Stay => {
                let restless = self.reaching(|state| !in_target(state), meter)?;
                self.reaching(|state| !restless[state as usize], meter)?
            }
            _ => self.reaching(in_target, meter)?,
        };
        if !hopeful.contains(&false) {
            return Ok(None);
        }
        let goes_on = |state| objective != Objective::Reach || !in_target(state);
        self.space.path([0], goes_on, |state| !hopeful[state as usize], meter)
    }

    fn never_served(
        &self,
        first: Label,
        then: Label,
        meter: &mut Meter,
    ) -> Result<Option<Failure>, Stop> {
        let space = &self.space;
        for &place in &space.followed {
            let is_served = |state| space.is_in(state, place, then);
            let hopeful = self.reaching(is_served, meter)?;
            let waiting = space.states().filter(|&state| space.is_in(state, place, first));
            let is_lost = |state: u32| !hopeful[state as usize];
            if let Some(wait) = space.path(waiting, |state| !is_served(state), is_lost, meter)? {
                let mut states = space.path_to(wait[0], meter)?;
                states.extend(&wait[1..]);
                return Ok(Some(Failure { states, starved: Some(place) }));
            }
            meter.free(hopeful);
        }
        Ok(None)
    }

    /// Takes a run on into a bottom component, where nothing new happens any more.
    pub fn settle(&self, states: &mut Vec<u32>, meter: &mut Meter) -> Result<(), Stop> {
        let mut component_of = meter.filled(self.space.len(), 0)?;
        let mut is_bottom = Vec::new();
        for (number, members) in self.components.iter().enumerate() {
            members.iter().for_each(|&state| component_of[state as usize] = number + 1);
            let mut next = members.iter().flat_map(|&state| self.space.graph.successors(state));
            meter.push(
                &mut is_bottom,
                next.all(|&next| component_of[next as usize] == number + 1),
            )?;
        }
        let has_settled = |state: u32| is_bottom[component_of[state as usize] - 1];
        let rest = self.space.path(states.pop(), |_| true, has_settled, meter)?;
        states.extend(rest.into_iter().flatten());
        Ok(())
    }

    fn set(&self, meter: &mut Meter, has: impl Fn(u32) -> bool) -> Result<Vec<bool>, Stop> {
        let mut set = meter.filled(self.space.len(), false)?;
        for state in self.space.states() {
            set[state as usize] = has(state);
            meter.work(1)?;
        }
        Ok(set)
    }

    /// For each state, whether some run from it comes to a `goal`.
    fn reaching(&self, goal: impl Fn(u32) -> bool, meter: &mut Meter) -> Result<Vec<bool>, Stop> {
        let mut reaches = meter.filled(self.space.len(), false)?;
        for members in self.components.iter() {
            let leads_on = |&state: &u32| {
                let mut successors = self.space.graph.successors(state).iter();
                goal(state) || successors.any(|&next| reaches[next as usize])
            };
            if members.iter().any(leads_on) {
                members.iter().for_each(|&state| reaches[state as usize] = true);
            }
            meter.work(members.len())?;
        }
        Ok(reaches)
    }
}

impl Space<'_> {
    /// A shortest path from one of `sources` to an `end`, all of it `within` a set.
    pub fn path(
        &self,
        sources: impl IntoIterator<Item = u32>,
        within: impl Fn(u32) -> bool,
        is_end: impl Fn(u32) -> bool,
        meter: &mut Meter,
    ) -> Result<Option<Vec<u32>>, Stop> {
        const UNSEEN: u32 = u32::MAX;
        let held = meter.held();
        // A source is its own parent.
        let mut parents = meter.filled(self.len(), UNSEEN)?;
        meter.take(self.len() * size_of::<u32>())?;
        let mut pending: VecDeque<u32> =
            sources.into_iter().filter(|&state| within(state)).collect();
        pending.iter().for_each(|&source| parents[source as usize] = source);
        let mut end = None;
        while let Some(state) = pending.pop_front() {
            if is_end(state) {
                end = Some(state);
                break;
            }
            let is_expanded = (state as usize) < self.graph.len();
            let successors = if is_expanded { self.graph.successors(state) } else { &[] };
            for &next in successors {
                if parents[next as usize] == UNSEEN && within(next) {
                    parents[next as usize] = state;
                    pending.push_back(next);
                }
            }
            meter.work(1 + successors.len() / 2)?;
        }
        let parent = |&state: &u32| Some(parents[state as usize]).filter(|&parent| parent != state);
        let mut path: Vec<u32> = std::iter::successors(end, parent).collect();
        path.reverse();
        meter.release_to(held);
        Ok(end.map(|_| path))
    }

    /// A shortest run from state 0 to `end`.
    pub fn path_to(&self, end: u32, meter: &mut Meter) -> Result<Vec<u32>, Stop> {
        let path = self.path([0], |_| true, |state| state == end, meter)?;
        Ok(path.expect("every state was found by a run"))
    }
}
