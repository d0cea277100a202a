//! The least index whose symbolic graph has a lost node.
//!
//! A lost node stays lost when one of its abstract processes gets a concrete copycat. So the
//! indices with a lost node are all those from the least one on, or none if the cut-off is positive.

use serde::Serialize;

use super::report::a_lost_node;
use super::{GraphError, SymbolicGraph};
use crate::analysis::engine::{CheckOptions, check};
use crate::analysis::verdict::CutoffKind;
use crate::budget::Meter;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Objective, Protocol};

/// What the engine may spend first: a few seconds.
const ENGINE_WORK: u64 = 100_000_000;

/// How the search for an index with a lost node ended.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct LeastIndex {
    /// The least index with a lost node. Without it and without `stopped`, no index has one.
    pub index: Option<u32>,
    /// No index below this one has a lost node.
    pub at_least: u32,
    /// Why the search ended early, if it did.
    pub stopped: Option<Stop>,
    /// The same, for people.
    pub conclusion: String,
}

/// Builds the symbolic graphs of index 0, 1, 2 and so on, until one has a lost node.
///
/// # Errors
///
/// If the protocol has no symbolic graph, or no index up to [`SymbolicGraph::MAX_INDEX`] settles it.
pub fn least_lost_index(
    protocol: &Protocol,
    budget: &mut Budget,
) -> Result<LeastIndex, GraphError> {
    GraphError::check(protocol)?;
    let node = a_lost_node(protocol.objective);
    // The graph under `stay` is the one under `repeat`.
    let is_stay = protocol.objective == Objective::Stay;
    let objective = if is_stay { Objective::Repeat } else { protocol.objective };
    let asked = Protocol { objective, ..protocol.clone() };
    // Without this, a positive cut-off would have the search go on until the budget is spent.
    let ask = |part: &mut Budget| Ok(check(&asked, &CheckOptions::default(), part).cutoff);
    let attempt = budget.attempt(budget.memory(), ENGINE_WORK, ask);
    let cutoff = attempt.ok().and_then(|attempt| attempt.result).flatten();
    if cutoff.is_some_and(|cutoff| cutoff.kind == CutoffKind::Positive) {
        let cause = match is_stay {
            true => "large networks can always get back to the target",
            false => "the cut-off is positive",
        };
        let conclusion = format!("No index has {node}, because {cause}.");
        return Ok(LeastIndex { index: None, at_least: 0, stopped: None, conclusion });
    }
    let mut index = 0;
    loop {
        let (found, stopped, conclusion) =
            match SymbolicGraph::build(protocol, index, u32::MAX, &mut Meter::new(budget)) {
                Ok(graph) if graph.nearest_lost().is_none() => {
                    index += 1;
                    continue;
                }
                Ok(_) => (Some(index), None, format!("The least index with {node} is {index}.")),
                Err(error @ GraphError::Stopped { stop, .. }) => {
                    let known = match index {
                        0 => "No index could be searched".to_owned(),
                        _ => format!("No index below {index} has {node}"),
                    };
                    (None, Some(stop), format!("{known}: {error}."))
                }
                Err(error) => return Err(error),
            };
        return Ok(LeastIndex { index: found, at_least: index, stopped, conclusion });
    }
}
