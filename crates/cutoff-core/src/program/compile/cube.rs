//! What a rule needs: for each of some subjects, one of some values.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::program::code::Label;
use crate::program::layout::{Cell, Queue};

/// What a rule can ask about. The first three become registers, and the others guards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Subject {
    /// Its values are offsets.
    Cell(Cell),
    /// The wake-up that has been left for the sleepers: [`NOBODY`], [`ONE`] or [`ALL`].
    WakeUp(Queue),
    /// 1 while some process has the mark of `leads to`.
    Mark,
    /// 1 while somebody sleeps there.
    Sleepers(Queue),
    /// 1 while the net's test with this index holds.
    Test(u32),
    /// At one size: how many are in a label, or with none how many have not ended.
    Count(Option<Label>),
}

pub(super) const NOBODY: u32 = 0;
pub(super) const ONE: u32 = 1;
pub(super) const ALL: u32 = 2;

/// A conjunction. It is sorted, has each subject once, and each list of values is sorted.
pub(super) type Cube = Vec<(Subject, Vec<u32>)>;

/// The same disjunction in fewer cubes. Those that differ in one subject are joined, and a subject
/// is dropped where all of its `possible` values will do.
pub(super) fn merge(mut cubes: Vec<Cube>, possible: impl Fn(Subject) -> usize) -> Vec<Cube> {
    let subjects: BTreeSet<Subject> = cubes.iter().flatten().map(|need| need.0).collect();
    for &subject in subjects.iter().rev() {
        // For each rest of a cube, the values that go with it. `None` stands for any.
        let mut joined: Vec<(Cube, Option<Vec<u32>>)> = Vec::new();
        let mut positions = FxHashMap::default();
        for mut cube in cubes {
            let found = cube.binary_search_by_key(&subject, |need| need.0);
            let values = found.ok().map(|at| cube.remove(at).1);
            let position = *positions.entry(cube.clone()).or_insert_with(|| {
                joined.push((cube, Some(Vec::new())));
                joined.len() - 1
            });
            match (&mut joined[position].1, values) {
                (Some(known), Some(values)) => known.extend(values),
                (known, _) => *known = None,
            }
        }
        let rebuild = |(mut cube, values): (Cube, Option<Vec<u32>>)| {
            if let Some(mut values) = values {
                values.sort_unstable();
                values.dedup();
                if values.len() < possible(subject) {
                    cube.insert(cube.partition_point(|need| need.0 < subject), (subject, values));
                }
            }
            cube
        };
        cubes = joined.into_iter().map(rebuild).collect();
    }
    if cubes.iter().any(Vec::is_empty) { vec![Vec::new()] } else { cubes }
}

pub(super) fn values_of(cube: &Cube, subject: Subject) -> Option<&[u32]> {
    cube.iter().find(|need| need.0 == subject).map(|need| &need.1[..])
}

/// `cube`, with `subject` needing `values` in place of what it did.
pub(super) fn with(cube: &Cube, subject: Subject, values: Vec<u32>) -> Cube {
    let mut changed: Cube = cube.iter().filter(|need| need.0 != subject).cloned().collect();
    changed.insert(changed.partition_point(|need| need.0 < subject), (subject, values));
    changed
}
