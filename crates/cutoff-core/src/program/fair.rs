//! Starvation under a weakly fair scheduler, at one size.
//!
//! Such a scheduler may do anything, except pass over for ever a process that can always step. Take
//! two processes at a test-and-set lock. One holds it while the other tries, and then lets go and
//! takes it again. Both step in that loop, so it is fair, and the second one starves.
//!
//! A run that starves a process stays, in the end, in one strongly connected component of the states
//! where it waits. That component has a fair run exactly if every process steps inside it, or is in
//! some state of it unable to step.
//!
//! The processes that are kept sorted have no identity, so that is asked of their states. This loses
//! nothing: a process keeps its state until it steps or is woken, and a sleeper is unable to step. So
//! the scheduler can hold any one of them back until its state has a turn.
//!
//! All this is judged on the program's own steps. A protocol may take several rules for one of those,
//! and in between nobody else can step, which would excuse passing them over.

mod lasso;

use super::code::Label;
use super::space::Space;
use super::table::ProcessId;
use crate::analysis::search::{Adjacency, Components};
use crate::budget::{Meter, Stop};

/// Where a weakly fair scheduler can keep a process waiting for ever.
pub(super) struct Starvation {
    /// The place of that process, which the space follows.
    pub starved: usize,
    /// It has been in the first label, and is not in the second.
    labels: (Label, Label),
    /// The states of a fair component, sorted.
    component: Vec<u32>,
}

/// A process, as far as a state tells them apart.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Who {
    /// The one in this place, which it never leaves.
    At(usize),
    /// Any that is in this state, in the sorted stretch that begins at this place.
    Among(usize, ProcessId),
}

/// One edge of the space.
#[derive(Clone, Copy)]
struct Turn {
    mover: Who,
    next: u32,
}

/// A finished space, read with an eye to who steps.
struct Turns<'s, 'c> {
    space: &'s Space<'c>,
    /// By place, where its sorted stretch begins, if it is in one.
    stretches: Vec<Option<usize>>,
}

/// Looks for a fair run on which some process is in `first`, and from there on never in `then`.
pub(super) fn starvation(
    space: &Space,
    first: Label,
    then: Label,
    meter: &mut Meter,
) -> Result<Option<Starvation>, Stop> {
    let turns = Turns::new(space);
    for &starved in &space.followed {
        let held = meter.held();
        let waiting = Waiting::new(space, starved, (first, then), meter)?;
        let component = waiting.fair_component(&turns, meter)?;
        meter.release_to(held);
        if let Some(component) = component {
            meter.take(size_of_val(&component[..]))?;
            return Ok(Some(Starvation { starved, labels: (first, then), component }));
        }
    }
    Ok(None)
}

impl Starvation {
    /// The states of a run from state 0, on which the process begins to wait, into the component.
    pub fn way(&self, space: &Space, meter: &mut Meter) -> Result<Vec<u32>, Stop> {
        let (first, then) = self.labels;
        let waiting = space.states().filter(|&state| space.is_in(state, self.starved, first));
        let is_unserved = |state| !space.is_in(state, self.starved, then);
        let wait = space.path(waiting, is_unserved, |state| state == self.component[0], meter)?;
        let wait = wait.expect("the component is among the states where it waits");
        let mut states = space.path_to(wait[0], meter)?;
        states.extend(&wait[1..]);
        Ok(states)
    }
}

impl<'s, 'c> Turns<'s, 'c> {
    fn new(space: &'s Space<'c>) -> Self {
        let mut stretches = vec![None; space.starts.len()];
        for stretch in &space.sorted {
            stretches[stretch.clone()].fill(Some(stretch.start));
        }
        Self { space, stretches }
    }

    fn who(&self, place: usize, process: ProcessId) -> Who {
        self.stretches[place].map_or(Who::At(place), |stretch| Who::Among(stretch, process))
    }

    fn leaving(&self, state: u32) -> impl Iterator<Item = Turn> {
        let Space { graph, movers, .. } = self.space;
        let edges = movers.successors(state).iter().zip(graph.successors(state));
        edges.map(move |(&place, &next)| {
            let process = self.space.processes(state)[place as usize];
            Turn { mover: self.who(place as usize, process), next }
        })
    }

    fn can_step(&self, state: u32, who: Who) -> bool {
        self.leaving(state).any(|turn| turn.mover == who)
    }

    /// Whether the strongly connected `states` pass nobody over. `is_inside` tells them from others.
    fn are_fair(
        &self,
        mut states: impl Iterator<Item = u32> + Clone,
        is_inside: impl Fn(u32) -> bool,
    ) -> bool {
        // One that is passed over can step everywhere, so any one state names the candidates.
        let candidates = states.clone().take(1).flat_map(|state| self.leaving(state));
        let mut passed_over: Vec<Who> = candidates.map(|turn| turn.mover).collect();
        passed_over.dedup();
        states.any(|state| {
            passed_over.retain(|&who| {
                let mut own = self.leaving(state).filter(|turn| turn.mover == who).peekable();
                own.peek().is_some() && own.all(|turn| !is_inside(turn.next))
            });
            passed_over.is_empty()
        })
    }
}

/// No state has this node: it is the root, which leads to each state where waiting begins.
const ROOT: u32 = 0;

/// The states where one process waits, as the nodes of a graph of their own.
struct Waiting {
    /// By node, its state.
    states: Vec<u32>,
    /// By state, its node, or the root if it has none.
    nodes: Vec<u32>,
    graph: Adjacency,
}

impl Waiting {
    fn new(
        space: &Space,
        place: usize,
        (first, then): (Label, Label),
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        meter.budget.phase("following a process that waits", None);
        let (states, nodes) = (meter.filled(1, 0)?, meter.filled(space.len(), ROOT)?);
        let mut waiting = Self { states, nodes, graph: Adjacency::new(meter)? };
        let (mut is_served, mut successors) = (meter.filled(space.len(), false)?, Vec::new());
        for state in space.states() {
            meter.work(1)?;
            is_served[state as usize] = space.is_in(state, place, then);
            if space.is_in(state, place, first) && !is_served[state as usize] {
                let node = waiting.node(state, meter)?;
                meter.push(&mut successors, node)?;
            }
        }
        waiting.graph.push(&successors, meter)?;
        while let Some(&state) = waiting.states.get(waiting.graph.len()) {
            successors.clear();
            for &next in space.graph.successors(state) {
                if !is_served[next as usize] {
                    successors.push(waiting.node(next, meter)?);
                }
            }
            meter.work(1 + successors.len() / 2)?;
            waiting.graph.push(&successors, meter)?;
        }
        Ok(waiting)
    }

    /// The node of `state`, which is added if it is new.
    fn node(&mut self, state: u32, meter: &mut Meter) -> Result<u32, Stop> {
        if self.nodes[state as usize] == ROOT {
            self.nodes[state as usize] = self.states.len() as u32;
            meter.push(&mut self.states, state)?;
        }
        Ok(self.nodes[state as usize])
    }

    /// The sorted states of a fair component: of all those, the nearest to the start.
    fn fair_component(&self, turns: &Turns, meter: &mut Meter) -> Result<Option<Vec<u32>>, Stop> {
        let components = Components::of(&self.graph, meter)?;
        meter.budget.phase("looking for a fair loop", None);
        let mut is_inside = meter.filled(self.nodes.len(), false)?;
        let mut nearest: Option<(u32, &[u32])> = None;
        for component in components.iter().filter(|&component| component != [ROOT]) {
            meter.work(2 * component.len())?;
            let states = component.iter().map(|&node| self.states[node as usize]);
            let least = states.clone().min().unwrap_or(0);
            if nearest.is_some_and(|(known, _)| known < least) {
                continue;
            }
            states.clone().for_each(|state| is_inside[state as usize] = true);
            if turns.are_fair(states.clone(), |state| is_inside[state as usize]) {
                nearest = Some((least, component));
            }
            states.for_each(|state| is_inside[state as usize] = false);
        }
        Ok(nearest.map(|(_, component)| {
            let mut states: Vec<_> = component.iter().map(|&it| self.states[it as usize]).collect();
            states.sort_unstable();
            states
        }))
    }
}
