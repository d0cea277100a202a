//! Nodes and moves by name, and what a whole graph proves.

use std::convert::Infallible;
use std::fmt;

use serde::Serialize;

use super::SymbolicGraph;
use super::packing::Mover;
use crate::analysis::verdict::CutoffKind;
use crate::analysis::vocabulary::Vocabulary;
use crate::model::counts::Counts;
use crate::model::named::{NamedStep, Registers};
use crate::model::protocol::{Objective, Protocol};
use crate::model::step::{Step, Stepper};

/// A node of a symbolic graph.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct GraphNode {
    /// Where the processes that are followed exactly are, the leaders among them.
    pub concrete: Counts,
    /// The locations that the other processes occupy.
    #[serde(rename = "abstract")]
    pub abstract_part: Vec<String>,
    /// The register's value, or the values of the named registers as one line of text.
    pub register: String,
    /// The values of the named registers, if the protocol has those.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub registers: Option<Registers>,
    /// Whether its configurations are ones that meet the target.
    pub target: bool,
    /// Whether no target node can be reached from it. Under `avoid`, whether it is one.
    pub lost: bool,
}

/// Writes `q0×2 q1 | {q0, q2} | 1`, without the first part where that is empty.
impl fmt::Display for GraphNode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.concrete.size() > 0 {
            write!(f, "{} | ", self.concrete)?;
        }
        write!(f, "{{{}}} | {}", self.abstract_part.join(", "), self.register)
    }
}

/// One of the two parts of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum GraphPart {
    /// The processes that are followed exactly.
    Concrete,
    /// The others.
    Abstract,
}

/// A rule that gives an edge, and who takes it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct GraphMove {
    /// The location that the rule leaves.
    pub from: String,
    /// The location that it enters.
    pub to: String,
    /// Whether it writes. Otherwise it only reads.
    pub writes: bool,
    /// The value that it reads or writes. With named registers, all their values after it.
    pub value: String,
    /// What it does, with the values that it reads: `R(0)`, `W(1)` or `R(x: 0) W(y: 1)`.
    pub action: String,
    /// The part that moves.
    pub part: GraphPart,
    /// Whether all the abstract processes in `from` leave it.
    pub vacates: bool,
}

/// Writes `q0 -> q1 : R(0), by one concrete process`.
impl fmt::Display for GraphMove {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { from, to, action, .. } = self;
        let who = match (self.part, self.vacates) {
            (GraphPart::Concrete, _) => "one concrete process",
            (GraphPart::Abstract, false) => "some abstract processes",
            (GraphPart::Abstract, true) => "all the abstract processes there",
        };
        write!(f, "{from} -> {to} : {action}, by {who}")
    }
}

/// How large a symbolic graph is, and what it proves.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct GraphSummary {
    /// How many processes the graph follows exactly, beside the leaders.
    pub index: u32,
    /// The protocol's objective.
    pub objective: Objective,
    /// The number of nodes, those with the target included.
    pub nodes: u32,
    /// The number of nodes with the target.
    pub target_nodes: u32,
    /// The number of lost nodes.
    pub lost_nodes: u32,
    /// The number of edges.
    pub edges: u32,
    /// The number of edges between nodes without the target.
    pub inner_edges: u32,
    /// A lost node at the least distance from the initial one.
    pub nearest_lost: Option<u32>,
    /// A target node at the least distance from the initial one.
    pub nearest_target: Option<u32>,
    /// Every size from this one on can follow the path to `nearest_lost`, and so fails.
    pub fails_from: Option<u32>,
    /// K·|Q|, if the graph has no lost node and K was quick to find.
    pub decisive_index: Option<u32>,
    /// The kind of cut-off that this graph proves, if it proves one.
    pub proves: Option<CutoffKind>,
    /// What it proves and what it does not, for people.
    pub conclusion: String,
}

impl SymbolicGraph {
    /// The nodes in the order of their numbers.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = GraphNode> + '_ {
        self.ids().map(|node| self.named_node(node))
    }

    /// Counts the graph, and says what it proves.
    pub fn summary(&self) -> GraphSummary {
        let is_target = |node: u32| self.is_target(node);
        let inner = |&(from, to): &(u32, u32)| !is_target(from) && !is_target(to);
        let nearest_lost = self.nearest_lost();
        let decided = self.protocol.objective == Objective::Avoid
            || self.decisive_index.is_some_and(|decisive| self.index >= decisive);
        let mut summary = GraphSummary {
            index: self.index,
            objective: self.protocol.objective,
            nodes: self.ids().end,
            target_nodes: self.ids().filter(|&node| is_target(node)).count() as u32,
            lost_nodes: self.ids().filter(|&node| self.is_lost(node)).count() as u32,
            edges: self.edges.edge_count() as u32,
            inner_edges: self.edges().filter(inner).count() as u32,
            nearest_lost,
            nearest_target: self.ids().find(|&node| is_target(node)),
            fails_from: nearest_lost.map(|node| self.size_to_reach(node)),
            decisive_index: self.decisive_index,
            proves: match nearest_lost {
                Some(_) => Some(CutoffKind::Negative),
                None => decided.then_some(CutoffKind::Positive),
            },
            conclusion: String::new(),
        };
        summary.conclusion = conclusion(&self.protocol, &summary);
        summary
    }

    pub(super) fn named_node(&self, node: u32) -> GraphNode {
        let (protocol, packed) = (&self.protocol, self.packed(node));
        let counts = protocol.locations().map(|q| (q, self.packing.count(packed, q)));
        let occupied = protocol.locations().filter(|&q| self.packing.occupies(packed, q));
        let (register, registers) = Registers::report(protocol, &self.packing.held(packed));
        GraphNode {
            concrete: Counts::named(protocol.location_names(), counts),
            abstract_part: occupied.map(|q| protocol.location_name(q).to_owned()).collect(),
            register,
            registers,
            target: self.is_target(node),
            lost: self.is_lost(node),
        }
    }

    /// The moves along an edge. The first is one that needs the fewest abstract processes.
    pub(super) fn moves(&self, stepper: &Stepper, from: u32, to: u32) -> Vec<(Step, Mover)> {
        let mut moves = Vec::new();
        let mut next = vec![0; self.packing.stride];
        let keep = |step, mover, next: &[u64]| {
            if next == self.packed(to) {
                moves.push((step, mover));
            }
            Ok::<(), Infallible>(())
        };
        let Ok(()) = self.packing.try_moves(stepper, self.packed(from), &mut next, keep);
        moves.sort_by_key(|&(step, mover)| (mover, step.from != step.to));
        moves
    }

    pub(crate) fn named_moves(&self, stepper: &Stepper, from: u32, to: u32) -> Vec<GraphMove> {
        let (protocol, held) = (&self.protocol, self.packing.held(self.packed(from)));
        let name = |(step, mover): (Step, Mover)| {
            let NamedStep { from, to, register, action, .. } =
                NamedStep::new(protocol, step, &held);
            let is_concrete = mover == Mover::Concrete;
            GraphMove {
                from,
                to,
                writes: !step.writes(protocol).is_empty(),
                value: register,
                action,
                part: if is_concrete { GraphPart::Concrete } else { GraphPart::Abstract },
                vacates: mover == Mover::All,
            }
        };
        let mut moves: Vec<GraphMove> =
            self.moves(stepper, from, to).into_iter().map(name).collect();
        moves.dedup();
        moves
    }
}

/// `a lost node`, in the objective's word for it.
pub(super) fn a_lost_node(objective: Objective) -> String {
    let kind = Vocabulary::of(objective).lost.name;
    let article = if kind.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
    format!("{article} {kind} node")
}

fn conclusion(protocol: &Protocol, summary: &GraphSummary) -> String {
    let (index, kind) = (summary.index, Vocabulary::of(summary.objective).lost.name);
    if let Some(size) = summary.fails_from {
        let nodes = match summary.lost_nodes {
            1 => a_lost_node(summary.objective),
            count => format!("{count} {kind} nodes"),
        };
        let fails = if summary.objective == Objective::Avoid { "is unsafe" } else { "fails" };
        let smaller = if size > 1 { " It says nothing about smaller sizes." } else { "" };
        return format!(
            "Index {index} has {nodes}, which proves a negative cut-off: every size from {size} \
             on {fails}.{smaller}"
        );
    }
    let none = format!("Index {index} has no {kind} node");
    match summary.decisive_index {
        Some(decisive) if index >= decisive => format!(
            "{none} and is at least K·|Q| = {decisive}, which proves a positive cut-off. \
             Small sizes may still fail."
        ),
        Some(decisive) => format!(
            "{none}, but that proves nothing: it shows a positive cut-off only from index \
             K·|Q| = {decisive} on."
        ),
        None if summary.objective == Objective::Avoid => format!(
            "{none}, which proves a positive cut-off: no size from {} on can meet the target.",
            index + 1
        ),
        None if summary.objective == Objective::Stay => format!(
            "{none}, but that proves nothing: the nodes tell whether the target can be reached, \
             and not whether a run can settle there."
        ),
        None if !protocol.is_papers() => format!(
            "{none}, but that proves nothing: a larger index may have one, and the decisive \
             index K·|Q| covers only the paper's model."
        ),
        None if summary.objective == Objective::All => format!(
            "{none}, but that proves nothing: a larger index may have one, and the paper's \
             decisive index K·|Q| does not cover the objective “all”."
        ),
        None => format!(
            "{none}, but that alone proves nothing: it shows a positive cut-off only from index \
             K·|Q| on, and K is too costly to find here."
        ),
    }
}
