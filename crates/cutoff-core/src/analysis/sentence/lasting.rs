//! Whether the target can come to hold for good, which a verdict does not say.
//!
//! Under `repeat`, a lock that is entered once and never left passes. Under `stay`, a size that
//! never settles fails like one that nearly always does. One more question tells these apart: is
//! the target *missed* infinitely often? Where that fails, a run can stay in the target for good,
//! and where it is almost sure, none can.

use crate::analysis::engine::{CheckOptions, check};
use crate::analysis::verdict::Verdict;
use crate::budget::Budget;
use crate::model::condition::Condition;
use crate::model::protocol::{Objective, Protocol};
use crate::model::sizes::Sizes;

/// The verdict waits for this question, so it gets some tens of milliseconds.
const WORK: u64 = 1 << 21;
const MEMORY: usize = 16 << 20;

/// A size that is in neither set is not known.
#[derive(Default)]
pub(super) struct Lasting {
    /// The sizes in which a run can stay in the target for good.
    pub can: Sizes,
    /// The sizes in which none can.
    pub cannot: Sizes,
    /// From this size on, all are in the same set.
    pub steady_from: Option<u32>,
}

impl Lasting {
    pub fn of(protocol: &Protocol) -> Self {
        let target = Condition::Not(Box::new(protocol.target.clone()));
        let missing = Protocol { target, objective: Objective::Repeat, ..protocol.clone() };
        let ask = |budget: &mut Budget| Ok(check(&missing, &CheckOptions::default(), budget));
        let attempt = Budget::new(MEMORY).attempt(MEMORY, WORK, ask);
        let known = |verdict: Verdict| Self {
            cannot: verdict.almost_sure(),
            steady_from: verdict.cutoff.map(|cutoff| cutoff.tight),
            can: verdict.failing,
        };
        attempt.ok().and_then(|attempt| attempt.result).map(known).unwrap_or_default()
    }
}
