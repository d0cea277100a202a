//! What a verdict is about, as far as the protocol's text shows it.

use crate::analysis::reduction::Reduced;
use crate::budget::Budget;
use crate::model::overestimate::Overestimate;
use crate::model::protocol::{Objective, Protocol};
use crate::model::step::Configuration;

/// Whether the size makes no difference: there is no crowd, or it never moves and is not counted.
pub fn is_about_leaders(protocol: &Protocol) -> bool {
    let is_counted = || {
        protocol.objective == Objective::All
            || protocol.counted_locations().any(|location| location == protocol.start)
    };
    !protocol.has_crowd || (crowd_looks_on(protocol) && !is_counted())
}

/// Whether there are leaders, and a crowd that is known never to move or write.
pub(super) fn crowd_looks_on(protocol: &Protocol) -> bool {
    if !protocol.has_crowd || protocol.leaders.is_empty() {
        return false;
    }
    let fired = Overestimate::of(protocol, &Configuration::initial(protocol, 1)).fired;
    let rules = fired.iter().map(|&index| &protocol.rules[index as usize]);
    let mut of_crowd = rules.filter(|rule| rule.from == protocol.start);
    of_crowd.all(|rule| rule.to == rule.from && rule.writes.is_empty())
}

/// Whether every protocol of this kind has a cut-off: the "Always" of the manual's table.
pub fn always_has_cutoff(protocol: &Protocol) -> bool {
    Reduced::of(protocol, &mut Budget::default()).is_ok_and(|reduced| reduced.is_always_answered())
}
