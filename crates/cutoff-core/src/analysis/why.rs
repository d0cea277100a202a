//! Why a size has its verdict, where one run cannot show it.
//!
//! `adversary` lets the user steer a run, and finds a way on from there. `census` says which rules
//! never fire, `causes` which of those are to blame, and `facts` what holds wherever runs go.
//! `watches` checks the text's own claims. Whatever is reported has been proved: a guess that is
//! not is left out.

mod adversary;
mod causes;
mod census;
mod facts;
mod hard_way;
#[cfg(test)]
mod tests;
mod watches;

pub use adversary::{choices, turn, way_from_start};
pub use census::DeadRule;
pub use facts::{Fact, FactCount, FactRead, Proof};
pub use hard_way::hard_way;
pub use watches::{WatchCheck, check_watches};

use serde::Serialize;

use self::census::{Census, Listing};
use crate::analysis::witness::shortage;
use crate::budget::{Budget, Stop};
use crate::model::counts::Counts;
use crate::model::protocol::{Objective, Protocol};
use crate::model::step::Configuration;

/// What no run of one size ever does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Confines {
    /// The number of processes.
    pub size: u32,
    /// The most that each location ever holds, if the configurations are few enough to list.
    pub most: Option<Counts>,
    /// A sentence, if too few processes have rules that lead to where the target wants them. Names
    /// stand in backquotes.
    pub shortage: Option<String>,
    /// Rules that never fire although a process comes to their location, and that would give a way
    /// to the target if they did. Under `avoid` nobody asks for one, so there are none.
    pub dead: Vec<DeadRule>,
    /// Why no run meets the target, if none does and a reason was found.
    pub proof: Option<Proof>,
}

/// What no run of `size` processes does, even if it goes on past the target. The work is bounded.
///
/// # Errors
///
/// If the budget's observer ends it.
pub fn confines(protocol: &Protocol, size: u32, budget: &mut Budget) -> Result<Confines, Stop> {
    let listing = Listing::of(protocol, size, census::WORK_FOR_LISTING, budget)?;
    let most = listing.is_whole.then(|| listing.most(protocol));
    let shortage = shortage(protocol, &Configuration::initial(protocol, size));
    let dead = if shortage.is_some() || protocol.objective == Objective::Avoid {
        Vec::new()
    } else {
        Census::of(protocol, size, &listing, budget)?.to_blame(protocol, size, budget)?
    };
    let proof = facts::prove(protocol, size, listing, budget)?;
    Ok(Confines { size, most, shortage, dead, proof })
}
