//! The plainest reason why a target is never met: too few processes can get to where it wants them.
//!
//! It follows the rules' arrows and ignores what they read. So where it finds a shortage, no rule
//! that fails to fire is to blame.

use crate::analysis::sentence::quoted;
use crate::model::condition::{Condition, Snapshot};
use crate::model::protocol::{Location, Objective, Protocol, spread};
use crate::model::step::Configuration;

/// Each demand takes a pass over the rules.
const MOST_DEMANDS: usize = 32;

/// The sorted `locations` together hold at least `least` processes.
#[derive(Default)]
struct Demand {
    locations: Vec<Location>,
    least: u32,
}

/// A sentence that says what the target needs and `from` lacks. Names stand in backquotes.
pub(crate) fn shortage(protocol: &Protocol, from: &Configuration) -> Option<String> {
    let mut demands = vec![demand(&protocol.target, true)];
    if let Condition::And(parts) = &protocol.target {
        demands.splice(..0, parts.iter().take(MOST_DEMANDS).map(|part| demand(part, true)));
    }
    let population = from.population();
    demands.iter().find_map(|Demand { locations, least }| {
        let least = if protocol.objective == Objective::All { population } else { *least };
        let able = able_to_reach(protocol, from, locations);
        if able >= least || locations.is_empty() {
            return None;
        }
        let places = quoted(&protocol.names_of(locations), "or");
        let needs = format!("The target needs {least} processes in {places}");
        Some(match able {
            0 => format!("No rules lead from where the processes are to {places}."),
            _ if able < population => format!("{needs}, and only {able} can get there."),
            1 => format!("{needs}, and there is only 1."),
            _ => format!("{needs}, and there are only {able}."),
        })
    })
}

/// What is so wherever `condition` has the value `truth`.
fn demand(condition: &Condition, truth: bool) -> Demand {
    match condition {
        Condition::Count(count) => {
            let edges = [0, 1, count.bound, count.bound + 1].into_iter();
            match edges.filter(|&processes| count.accepts(processes) == truth).min() {
                Some(least @ 1..) => Demand { locations: count.locations.clone(), least },
                _ => Demand::default(),
            }
        }
        Condition::Read(_) => Demand::default(),
        Condition::Not(part) => demand(part, !truth),
        Condition::And(parts) | Condition::Or(parts) => {
            let needs_all = matches!(condition, Condition::And(_)) == truth;
            let demands = parts.iter().map(|part| demand(part, truth));
            demands.reduce(|known, more| known.joined(more, needs_all)).unwrap_or_default()
        }
    }
}

impl Demand {
    /// What follows from both demands, or else from either one.
    fn joined(mut self, other: Self, needs_both: bool) -> Self {
        let apart = self.locations.len() + other.locations.len();
        self.locations.extend(other.locations);
        self.locations.sort();
        self.locations.dedup();
        self.least = if !needs_both {
            self.least.min(other.least)
        } else if self.locations.len() == apart {
            self.least.saturating_add(other.least)
        } else {
            self.least.max(other.least)
        };
        self
    }
}

/// How many processes of `from` have arrows that lead to one of the sorted `locations`.
fn able_to_reach(protocol: &Protocol, from: &Configuration, locations: &[Location]) -> u32 {
    let is_wanted = protocol.locations().map(|at| locations.binary_search(&at).is_ok()).collect();
    let backwards = protocol.rules.iter().map(|rule| (rule.to, rule.from)).collect();
    let leads_there = spread(is_wanted, backwards);
    from.count_in(&Vec::from_iter(from.support().filter(|at| leads_there[at.index()])))
}
