//! Turns the branches of a net into edges, which are rules but for their numbers.
//!
//! A rule moves one process, and a `wake` concerns two. So the waker leaves a wake-up in the queue's
//! register, and a sleeper takes it by a rule of its own. Until then nobody else uses the queue, and
//! no check can tell a sleeper from a woken process, so the delay changes no answer.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::cube::{self, ALL, Cube, NOBODY, ONE, Subject};
use super::{Net, Tuning};
use crate::budget::Budget;
use crate::program::layout::Queue;
use crate::program::machine::Wake;
use crate::program::table::{Halt, ProcessId};
use crate::text::language::limits::RULES;

/// A location before it has its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place {
    pub process: ProcessId,
    /// Whether this is the one process whose wait a `leads to` follows.
    pub is_marked: bool,
}

impl From<ProcessId> for Place {
    fn from(process: ProcessId) -> Self {
        Self { process, is_marked: false }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub from: Place,
    pub to: Place,
    pub writes: Vec<(Subject, u32)>,
    /// Whether it enters a label, ends a process or moves a tally.
    pub is_progress: bool,
    pub kind: Kind,
    pub needs: Cube,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Step(Vec<Wake>),
    WakeUp,
    Mark,
}

/// What a use of a queue needs of its register and of its sleepers, and what it writes.
struct Case(&'static [u32], Option<u32>, Option<u32>);

const SLEEP: &[Case] = &[Case(&[NOBODY], None, None), Case(&[ALL], Some(0), Some(NOBODY))];
/// After `wake_all`, those who are still to take their wake-up count as woken.
const WAKE: &[Case] = &[
    Case(&[NOBODY], Some(1), Some(ONE)),
    Case(&[NOBODY], Some(0), None),
    Case(&[ALL], None, None),
];
const WAKE_ALL: &[Case] = &[Case(&[NOBODY, ALL], None, Some(ALL))];

impl Net<'_> {
    /// The edges of all steps that are in range, sorted.
    pub(super) fn edges(&self, tuning: Tuning, budget: &mut Budget) -> Result<Vec<Edge>, Halt> {
        let wakes: FxHashSet<Wake> =
            self.branches.iter().flat_map(|branch| self.step(branch).wakes.clone()).collect();
        let can_hold = |queue, wake_up| {
            wake_up == NOBODY || wakes.contains(&Wake { queue, is_all: wake_up == ALL })
        };
        let mut edges = Vec::new();
        let mut sleepers = BTreeMap::new();
        for branch in self.branches.iter().filter(|branch| !self.step(branch).is_out_of_range()) {
            let (step, after) = (self.step(branch), self.table.way(branch.way).after);
            let moves_tally = step.after.raised != self.table.entry(branch.from).process.raised;
            let mut variants = vec![Edge {
                from: branch.from.into(),
                to: after.into(),
                writes: step.writes.iter().map(|&(cell, to)| (Subject::Cell(cell), to)).collect(),
                is_progress: step.enters_label || step.after.has_ended() || moves_tally,
                kind: Kind::Step(step.wakes.clone()),
                needs: branch.needs.clone(),
            }];
            let waking = step
                .wakes
                .iter()
                .map(|wake| (wake.queue, if wake.is_all { WAKE_ALL } else { WAKE }));
            for (queue, cases) in waking.chain(step.after.asleep_in().map(|queue| (queue, SLEEP))) {
                variants = using(&variants, queue, cases, |wake_up| can_hold(queue, wake_up));
                let count = edges.len() + variants.len();
                RULES.admit(count, self.table.span(branch.from)).map_err(Halt::TooLarge)?;
            }
            sleepers.extend(self.table.entry(after).asleep.map(|asleep| (after, asleep)));
            budget.work(8 * variants.len() as u64)?;
            edges.extend(variants);
        }
        for (sleeper, (queue, woken)) in sleepers {
            let taken = [ONE, ALL].into_iter().filter(|&wake_up| can_hold(queue, wake_up));
            edges.extend(taken.map(|wake_up| Edge {
                from: sleeper.into(),
                to: woken.into(),
                writes: Vec::from_iter(
                    (wake_up == ONE).then_some((Subject::WakeUp(queue), NOBODY)),
                ),
                is_progress: false,
                kind: Kind::WakeUp,
                needs: vec![(Subject::WakeUp(queue), vec![wake_up])],
            }));
        }
        if tuning.merges {
            // `swap(x, 2)` whose result is not used becomes one plain write. Only where a write is
            // still split by what was there do the cases that change nothing become plain reads.
            edges = self.merged(edges);
            for Edge { needs, writes, .. } in &mut edges {
                writes.retain(|&(subject, value)| {
                    self.possible(subject) > 1 && cube::values_of(needs, subject) != Some(&[value])
                });
            }
            edges = self.merged(edges);
        }
        edges.sort_unstable();
        Ok(edges)
    }

    /// Joins the edges that differ only in what they need.
    pub(super) fn merged(&self, edges: Vec<Edge>) -> Vec<Edge> {
        let mut groups = BTreeMap::<Edge, Vec<Cube>>::new();
        for mut edge in edges {
            let needs = std::mem::take(&mut edge.needs);
            groups.entry(edge).or_default().push(needs);
        }
        let mut merged = Vec::new();
        for (edge, cubes) in groups {
            let cubes = cube::merge(cubes, |subject| self.possible(subject));
            merged.extend(cubes.into_iter().map(|needs| Edge { needs, ..edge.clone() }));
        }
        merged
    }
}

/// Each of `edges` in each of the `cases` that can arise.
fn using(
    edges: &[Edge],
    queue: Queue,
    cases: &[Case],
    can_hold: impl Fn(u32) -> bool,
) -> Vec<Edge> {
    let mut variants = Vec::new();
    for Case(held, sleepers, written) in cases {
        let held: Vec<u32> = held.iter().copied().filter(|&wake_up| can_hold(wake_up)).collect();
        for edge in edges.iter().filter(|_| !held.is_empty()) {
            let mut edge = edge.clone();
            edge.needs = cube::with(&edge.needs, Subject::WakeUp(queue), held.clone());
            if let Some(sleepers) = *sleepers {
                edge.needs = cube::with(&edge.needs, Subject::Sleepers(queue), vec![sleepers]);
            }
            edge.writes.extend(written.map(|wake_up| (Subject::WakeUp(queue), wake_up)));
            variants.push(edge);
        }
    }
    variants
}
