//! The target or a guard, from before locations, registers and values have their final numbers.

use super::registers::{Accesses, DraftRead};
use crate::model::condition::{Comparison, Condition, Count};
use crate::model::protocol::Location;

#[derive(PartialEq, Eq, Hash)]
pub(super) enum DraftCondition {
    /// Indices into the expansion's locations, and what their count is compared with.
    Count(Vec<u32>, Option<(Comparison, u32)>),
    Read(DraftRead),
    Not(Box<DraftCondition>),
    And(Vec<DraftCondition>),
    Or(Vec<DraftCondition>),
}

impl DraftCondition {
    pub fn is_bare_list(&self) -> bool {
        matches!(self, Self::Count(_, None))
    }

    /// `number` is asked for each location from left to right.
    pub fn finish(
        &self,
        accesses: &Accesses,
        number: &mut dyn FnMut(u32) -> Location,
    ) -> Condition {
        let mut all = |parts: &[Self]| parts.iter().map(|it| it.finish(accesses, number)).collect();
        match self {
            Self::And(parts) => Condition::And(all(parts)),
            Self::Or(parts) => Condition::Or(all(parts)),
            Self::Not(part) => Condition::Not(Box::new(part.finish(accesses, number))),
            Self::Read(read) => Condition::Read(accesses.read(read)),
            Self::Count(listed, against) => {
                let mut locations: Vec<_> = listed.iter().map(|&at| number(at)).collect();
                locations.sort();
                let (comparison, bound) = against.unwrap_or((Comparison::AtLeast, 1));
                Condition::Count(Count { locations, comparison, bound })
            }
        }
    }
}
