//! What each kind of check asks of the places and the registers.

use std::collections::BTreeMap;

use super::cube::{self, Cube, Subject};
use super::edges::{Edge, Place};
use super::{Draft, Net, Tuning};
use crate::budget::Budget;
use crate::program::code::{Claim, Formula};
use crate::program::machine::Step;
use crate::program::table::Halt;

/// A condition before locations and registers have their numbers.
pub(super) enum Target {
    Needs(Cube),
    Somebody(Vec<Place>),
    /// All have ended or are idle.
    AllRest,
    Not(Box<Target>),
    And(Vec<Target>),
    Or(Vec<Target>),
}

impl Net<'_> {
    pub(super) fn target(
        &mut self,
        claim: &Claim,
        draft: &Draft,
        tuning: Tuning,
        budget: &mut Budget,
    ) -> Result<Target, Halt> {
        Ok(match claim {
            Claim::Range => self.enabling(Step::is_out_of_range, tuning),
            Claim::Assert => {
                self.enabling(|step| step.fault.is_some() && !step.is_out_of_range(), tuning)
            }
            Claim::Deadlock => {
                let progress = draft.edges.iter().flat_map(|edge| {
                    self.progress(edge).into_iter().map(|needs| (edge.from, needs))
                });
                Target::Or(vec![self.somebody_can(progress, tuning), Target::AllRest])
            }
            Claim::Objective(_, formula) => self.formula(formula, tuning, budget)?,
            Claim::LeadsTo(..) | Claim::Fair(..) => Target::Needs(vec![(Subject::Mark, vec![0])]),
        })
    }

    /// Somebody can take a step that is `chosen`.
    pub(super) fn enabling(&self, chosen: impl Fn(&Step) -> bool, tuning: Tuning) -> Target {
        let branches = self.branches.iter().filter(|branch| chosen(self.step(branch)));
        self.somebody_can(branches.map(|branch| (branch.from.into(), branch.needs.clone())), tuning)
    }

    /// When `edge` is enabled and makes progress. A write does only if it changes its cell.
    fn progress(&self, edge: &Edge) -> Vec<Cube> {
        if edge.is_progress {
            return vec![edge.needs.clone()];
        }
        let changing = edge.writes.iter().filter_map(|&(subject, written)| {
            let Subject::Cell(cell) = subject else { return None };
            let mut others = match cube::values_of(&edge.needs, subject) {
                Some(values) => values.to_vec(),
                None => self.values[cell.index()].iter().copied().collect(),
            };
            others.retain(|&value| value != written);
            (!others.is_empty()).then(|| cube::with(&edge.needs, subject, others))
        });
        changing.collect()
    }

    /// Somebody is in a place while a cube that goes with it holds.
    fn somebody_can(&self, chances: impl Iterator<Item = (Place, Cube)>, tuning: Tuning) -> Target {
        let mut by_place = BTreeMap::<Place, Vec<Cube>>::new();
        for (place, needs) in chances {
            by_place.entry(place).or_default().push(needs);
        }
        let mut by_cube = BTreeMap::<Cube, Vec<Place>>::new();
        for (place, cubes) in by_place {
            for needs in self.fewer(cubes, tuning) {
                by_cube.entry(needs).or_default().push(place);
            }
        }
        let both =
            |(needs, places)| Target::And(vec![Target::Somebody(places), Target::Needs(needs)]);
        Target::Or(by_cube.into_iter().map(both).collect())
    }

    fn fewer(&self, cubes: Vec<Cube>, tuning: Tuning) -> Vec<Cube> {
        if tuning.merges { cube::merge(cubes, |subject| self.possible(subject)) } else { cubes }
    }

    fn formula(
        &mut self,
        formula: &Formula,
        tuning: Tuning,
        budget: &mut Budget,
    ) -> Result<Target, Halt> {
        let mut all = |parts: &[Formula]| -> Result<Vec<Target>, Halt> {
            parts.iter().map(|part| self.formula(part, tuning, budget)).collect()
        };
        Ok(match formula {
            Formula::And(parts) => Target::And(all(parts)?),
            Formula::Or(parts) => Target::Or(all(parts)?),
            Formula::Not(part) => Target::Not(Box::new(self.formula(part, tuning, budget)?)),
            Formula::Atom(start) => {
                let cubes = self.holding(*start, budget)?;
                Target::Or(self.fewer(cubes, tuning).into_iter().map(Target::Needs).collect())
            }
        })
    }
}
