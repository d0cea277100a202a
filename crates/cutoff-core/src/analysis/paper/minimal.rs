//! Lists of minimal configurations, and the list η of those that can reach the target.

pub(super) mod basis;
pub(super) mod eta;

use self::eta::Eta;
use crate::budget::{Budget, Meter};
use crate::model::protocol::{Objective, Protocol};

/// K·|Q|, if the paper's argument applies and η takes no more than a moment.
pub(super) fn quick_decisive_index(protocol: &Protocol, budget: &mut Budget) -> Option<u32> {
    const MEMORY: usize = 4 << 20;
    const WORK: u64 = 3_000_000;
    if protocol.objective == Objective::All || !protocol.is_papers() {
        return None;
    }
    let mut eta = Eta::new(protocol);
    budget.attempt(MEMORY, WORK, |part| eta.find_all(&mut Meter::new(part))).ok()?.result?;
    eta.largest_count().checked_mul(protocol.locations().len() as u32)
}
