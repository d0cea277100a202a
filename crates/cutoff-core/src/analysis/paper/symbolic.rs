//! The paper's symbolic graph of index k, which stands for all networks of more than k processes.
//!
//! A node follows the leaders and k more processes exactly (its concrete part), knows only which
//! locations the others occupy (its abstract part), and has the registers' values. Nodes are numbered
//! breadth first from the initial one, so a node's parent is the step before it on a shortest path.
//! Runs stop at the target, except under `repeat` and `stay`. An edge from a node to itself is left out.

mod build;
mod fold;
mod least;
mod packing;
mod report;
mod run;
#[cfg(test)]
mod tests;
mod view;

pub use fold::{FoldedGraph, GraphComponent};
pub use least::{LeastIndex, least_lost_index};
pub use report::{GraphMove, GraphNode, GraphPart, GraphSummary};
pub use view::{GraphEdge, GraphSelection, GraphView, ViewNode};

use std::fmt;

use crate::analysis::search::{Adjacency, Components};
use crate::budget::Meter;
use crate::budget::{Budget, Stop};
use crate::model::condition::{Condition, Count};
use crate::model::protocol::Protocol;
use crate::text::language::print::Printer;
use crate::text::language::problem::quote;
use packing::Packing;

/// Why there is no symbolic graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// The protocol keeps to the paper's model, but for an atomic rule that has no copycat.
    #[error(
        "a protocol with an atomic rule has no symbolic graph: \
         the graph assumes that a process can always copy another's step"
    )]
    Atomic,
    /// Any other protocol has a rule on this arrow that has no copycat and is not the leaders' alone.
    #[error(
        "there is no symbolic graph, because an atomic rule {} has no copycat: \
         the graph assumes that a process can always copy another's step",
        quote(.0)
    )]
    NoCopycat(String),
    /// The target has this count, which a node cannot tell.
    #[error(
        "there is no symbolic graph, because its nodes cannot tell whether {} holds: \
         they know which locations are occupied, and count only where leaders alone can be",
        quote(.0)
    )]
    Count(String),
    /// The index is above [`SymbolicGraph::MAX_INDEX`].
    #[error("the index {0} is past the limit of {max}", max = SymbolicGraph::MAX_INDEX)]
    Index(u32),
    /// The budget ran out.
    #[error("{stop} after {nodes} nodes of the symbolic graph of index {index}")]
    #[non_exhaustive]
    Stopped {
        /// What ran out.
        stop: Stop,
        /// The index that was asked for.
        index: u32,
        /// The graph has at least this many nodes.
        nodes: u32,
    },
    /// A rule on this arrow has a guard.
    #[error(
        "there is no symbolic graph, because a rule {} has a guard: \
         the graph assumes that further processes never keep a rule from firing",
        quote(.0)
    )]
    Guard(String),
    /// The protocol has only leaders.
    #[error(
        "there is no symbolic graph, because the protocol has no crowd: \
         the graph is about what happens when there are many processes"
    )]
    NoCrowd,
}

impl GraphError {
    /// Whether the protocol has a symbolic graph.
    fn check(protocol: &Protocol) -> Result<(), Self> {
        if !protocol.has_crowd {
            return Err(Self::NoCrowd);
        }
        if let Some(rule) = protocol.rules.iter().find(|rule| rule.guard.is_some()) {
            return Err(Self::Guard(protocol.names_of(&[rule.from, rule.to]).join(" -> ")));
        }
        if let Some(rule) = protocol.rule_without_copycat() {
            let named = || Self::NoCopycat(protocol.names_of(&[rule.from, rule.to]).join(" -> "));
            return Err(if protocol.is_narrow() { Self::Atomic } else { named() });
        }
        let is_open = protocol.open_to_all();
        let is_too_fine = |count: &&Count| {
            count.horizon() > 1 && count.locations.iter().any(|at| is_open[at.index()])
        };
        protocol.target.counts().find(is_too_fine).map_or(Ok(()), |count| {
            Err(Self::Count(Printer::new(protocol).condition(&Condition::Count(count.clone()))))
        })
    }
}

/// The part of a symbolic graph that can be reached from its initial node, which is node 0.
pub struct SymbolicGraph {
    protocol: Protocol,
    index: u32,
    packing: Packing,
    /// The packed nodes, end to end.
    words: Vec<u64>,
    parents: Vec<u32>,
    /// Each node's successors are sorted.
    edges: Adjacency,
    components: Components,
    targets: Vec<bool>,
    lost: Vec<bool>,
    /// K·|Q|, where it matters and is quick to find.
    decisive_index: Option<u32>,
}

/// Builds the symbolic graph that follows the leaders and `index` more processes exactly, and
/// finds its lost nodes.
///
/// # Errors
///
/// If a rule has no copycat, the nodes cannot tell whether the target is met, the index is past
/// its limit, or the budget runs out.
pub fn symbolic_graph(
    protocol: &Protocol,
    index: u32,
    budget: &mut Budget,
) -> Result<SymbolicGraph, GraphError> {
    let mut graph = SymbolicGraph::build(protocol, index, u32::MAX, &mut Meter::new(budget))?;
    if graph.nearest_lost().is_none() && protocol.is_papers() {
        graph.decisive_index = super::minimal::quick_decisive_index(protocol, budget);
    }
    Ok(graph)
}

impl fmt::Debug for SymbolicGraph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SymbolicGraph(index {}, {} nodes)", self.index, self.parents.len())
    }
}

impl SymbolicGraph {
    /// The largest index.
    pub const MAX_INDEX: u32 = 10_000;

    /// The edges as pairs of node numbers, in order.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        self.ids().flat_map(|from| self.edges.successors(from).iter().map(move |&to| (from, to)))
    }

    pub(crate) fn protocol(&self) -> &Protocol {
        &self.protocol
    }

    pub(crate) fn ids(&self) -> std::ops::Range<u32> {
        0..self.parents.len() as u32
    }

    /// A lost node that no other is nearer to the initial node than.
    pub(crate) fn nearest_lost(&self) -> Option<u32> {
        self.ids().find(|&node| self.is_lost(node))
    }

    fn packed(&self, node: u32) -> &[u64] {
        self.packing.nth(&self.words, node)
    }

    fn is_target(&self, node: u32) -> bool {
        self.targets[node as usize]
    }

    fn is_lost(&self, node: u32) -> bool {
        self.lost[node as usize]
    }

    /// The nodes of a shortest path from the initial node to `node`, both included.
    fn path_to(&self, node: u32) -> Vec<u32> {
        let parent = |&node: &u32| (node != 0).then(|| self.parents[node as usize]);
        let mut path: Vec<u32> = std::iter::successors(Some(node), parent).collect();
        path.reverse();
        path
    }
}
