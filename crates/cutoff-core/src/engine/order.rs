//! Which location gets which level.

use super::net::Net;
use crate::budget::{Budget, Stop};
use crate::protocol::Location;

/// The locations from the bottom level up.
pub(super) fn order(net: &Net, budget: &mut Budget) -> Result<Vec<Location>, Stop> {
    budget.work(net.locations.len() as u64)?;
    let mut order = net.locations.clone();
    order.sort_unstable();
    Ok(order)
}
