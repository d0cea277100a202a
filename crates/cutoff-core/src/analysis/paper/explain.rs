//! The paper's own argument: the minimal configurations θ and η, the inclusion test between them,
//! the bounds that follow, and the decision on the symbolic graph of index K·|Q|.
//!
//! It shares only the step relation with the every-size engine, so it is a second opinion.

mod inclusion;
mod report;
#[cfg(test)]
mod tests;
mod theta;

pub use super::minimal::basis::Basis;
pub use report::{Bound, BoundSource, BreakingPair, Explanation, GraphDecision};

use serde::Deserialize;

use super::minimal::basis::{self, List};
use crate::analysis::paper::symbolic::{GraphError, SymbolicGraph};
use crate::analysis::verdict::CutoffKind;
use crate::budget::Budget;
use crate::budget::Meter;
use crate::model::protocol::{Objective, Protocol};
use crate::model::step::Stepper;
use inclusion::Inclusion;
use theta::Theta;

/// How much of the argument to carry out and to list.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(default)]
#[non_exhaustive]
pub struct ExplainOptions {
    /// The graph of index K·|Q| is given up past this many nodes. With 0 it is not tried.
    pub graph_nodes: u32,
    /// The report lists this many θ and this many η. It counts and tests them all.
    pub listed: u32,
}

impl Default for ExplainOptions {
    fn default() -> Self {
        Self { graph_nodes: 250_000, listed: u32::MAX }
    }
}

/// Why the paper's argument does not apply to a protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExplainError {
    /// The protocol has an atomic rule.
    #[error(
        "the paper's argument does not apply to a protocol with an atomic rule: \
         it assumes that a process can always copy another's step"
    )]
    Atomic,
    /// The objective is `all`.
    #[error(
        "the paper's argument does not apply to the objective “all”: \
         it assumes that further processes never keep the target from being reached"
    )]
    All,
    /// The protocol has several registers.
    #[error("the paper's argument does not apply to several registers: it is about a single one")]
    Registers,
    /// The protocol has a leader.
    #[error(
        "the paper's argument does not apply to a protocol with a leader: \
         it assumes that all processes start alike, so that each can be copied"
    )]
    Leaders,
    /// The target is more than a list of locations.
    #[error(
        "the paper's argument does not apply to a condition as the target: \
         it asks for one process in one of some locations"
    )]
    Condition,
    /// The objective is `avoid` or `stay`.
    #[error(
        "the paper's argument does not apply to the objectives “avoid” and “stay”: \
         it is about reaching the target"
    )]
    Objective,
    /// The protocol has a guard.
    #[error(
        "the paper's argument does not apply to a protocol with a guard: \
         it assumes that further processes never keep a rule from firing"
    )]
    Guard,
}

/// Decides the kind of the cut-off and bounds its value, in the way that the paper does.
///
/// A spent budget is no error: the report then has the part that is known.
///
/// # Errors
///
/// If the protocol is outside the paper's model, or its objective is `all`.
pub fn explain(
    protocol: &Protocol,
    options: &ExplainOptions,
    budget: &mut Budget,
) -> Result<Explanation, ExplainError> {
    applies(protocol)?;
    let meter = &mut Meter::new(budget);
    let locations = protocol.locations().len() as u32;

    let mut test = Inclusion::new(protocol);
    let found_eta = test.eta.find_all(meter);
    let largest_count = found_eta.is_ok().then(|| test.eta.largest_count());
    let index = largest_count.map(|count| count.saturating_mul(locations));

    let mut search = Theta::new(Stepper::new(protocol), &mut test);
    let stopped = found_eta.and_then(|()| search.find_all(meter)).err();
    let theta = search.list;

    let complete = index.filter(|_| stopped.is_none());
    let mut bounds = bounds_from_lists(&test, &theta, complete);
    let bound = bounds.iter().copied().min_by_key(|bound| bound.value);
    let graph = complete
        .filter(|_| options.graph_nodes > 0)
        .map(|index| decide_on_graph(protocol, index, options.graph_nodes, &mut bounds, meter));

    Ok(Explanation {
        objective: protocol.objective,
        locations,
        theta_count: theta.len(),
        theta: Basis::new(protocol, theta, options.listed),
        eta_count: test.eta.list.len(),
        eta: Basis::new(protocol, test.eta.list, options.listed),
        largest_count,
        index,
        test_complete: stopped.is_none(),
        breaking_pair: test.breaking_pair,
        bound,
        bounds,
        graph,
        stopped,
    })
}

fn applies(protocol: &Protocol) -> Result<(), ExplainError> {
    match protocol.objective {
        _ if protocol.has_guards() => Err(ExplainError::Guard),
        _ if protocol.is_atomic() => Err(ExplainError::Atomic),
        Objective::All => Err(ExplainError::All),
        Objective::Avoid | Objective::Stay => Err(ExplainError::Objective),
        _ if protocol.registers().len() > 1 => Err(ExplainError::Registers),
        _ if !protocol.leaders.is_empty() => Err(ExplainError::Leaders),
        _ if protocol.target.as_list().is_none() => Err(ExplainError::Condition),
        Objective::Reach | Objective::Repeat => Ok(()),
    }
}

/// `index` is K·|Q|, given only if both lists are complete.
fn bounds_from_lists(test: &Inclusion, theta: &List, index: Option<u32>) -> Vec<Bound> {
    let from_pair =
        |pair: &BreakingPair| Bound::new(BoundSource::BreakingPair, pair.theta.counts.size());
    match (&test.breaking_pair, index) {
        (Some(pair), Some(_)) => {
            let largest = basis::size(theta.get(theta.len() - 1).0);
            vec![from_pair(pair), Bound::new(BoundSource::LargestTheta, largest)]
        }
        (Some(pair), None) => vec![from_pair(pair)],
        (None, Some(index)) => vec![
            Bound::new(BoundSource::PaddedTheta, test.largest_padded),
            Bound::new(BoundSource::Index, index),
        ],
        (None, None) => Vec::new(),
    }
}

fn decide_on_graph(
    protocol: &Protocol,
    index: u32,
    most_nodes: u32,
    bounds: &mut Vec<Bound>,
    meter: &mut Meter,
) -> GraphDecision {
    let summary = match SymbolicGraph::build(protocol, index, most_nodes, meter) {
        Ok(graph) => graph.summary(),
        Err(error) => {
            let nodes = if let GraphError::Stopped { nodes, .. } = error { nodes } else { 0 };
            return GraphDecision { kind: None, nodes, lost_nodes: None };
        }
    };
    bounds.extend(summary.fails_from.map(|size| Bound::new(BoundSource::LostNode, size)));
    let kind = if summary.lost_nodes > 0 { CutoffKind::Negative } else { CutoffKind::Positive };
    GraphDecision { kind: Some(kind), nodes: summary.nodes, lost_nodes: Some(summary.lost_nodes) }
}
