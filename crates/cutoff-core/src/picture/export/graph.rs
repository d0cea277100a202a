//! A symbolic graph as DOT, node for node, and as a TikZ figure.

use std::collections::BTreeMap;

use super::ExportError;
use super::dot::{START, quoted};
use super::lines::Lines;
use super::tikz::{self, Look, MOST_NODES};
use crate::analysis::paper::symbolic::{GraphMove, GraphNode, GraphPart, SymbolicGraph};
use crate::budget::Stop;
use crate::model::step::Stepper;
use crate::picture::layout::states::{self, State, Transition};
use crate::picture::layout::text::{Line, TextStyle};

const LEGEND: &str =
    "A node has its concrete part (if any), its abstract part and what the registers hold.";

/// The nodes have the numbers that the graph gives them.
pub(super) fn dot(graph: &SymbolicGraph, mut lines: Lines) -> Result<String, Stop> {
    let summary = graph.summary();
    let (nodes, edges) = (summary.nodes as usize, summary.edges as usize);
    lines.meter.take(32 * nodes + 4 * edges)?;
    lines.meter.budget.phase("writing the graph", Some(nodes + edges));
    lines.push(format!(
        "// The symbolic graph of index {}. {LEGEND}\n\
         // Targets have two outlines, and lost nodes are grey. A bold edge moves a concrete process.\n\
         digraph symbolic_graph {{\n  rankdir=LR;\n  node [shape=box, style=rounded];\n  \
         {START} [shape=point, style=invis];\n  {START} -> 0;",
        summary.index
    ))?;
    let nodes = graph.nodes().enumerate().map(|(id, node)| {
        let ring = if node.target { ", peripheries=2" } else { "" };
        let shade = if node.lost { ", style=\"rounded,filled,dashed\"" } else { "" };
        format!("  {id} [label={}{ring}{shade}];", quoted(&node.to_string()))
    });
    let stepper = Stepper::new(graph.protocol());
    let edges = graph.edges().map(|(from, to)| {
        let moves = graph.named_moves(&stepper, from, to);
        let rule = |m: &GraphMove| format!("{} → {}: {}", m.from, m.to, m.action);
        let mut rules: Vec<String> = moves.iter().map(rule).collect();
        rules.dedup();
        let bold = if moves.iter().any(is_concrete) { ", style=bold" } else { "" };
        format!("  {from} -> {to} [label={}{bold}];", quoted(&rules.join("\n")))
    });
    for (done, line) in nodes.chain(edges).enumerate() {
        lines.meter.budget.done(done);
        lines.meter.work(4 * graph.protocol().location_names.len())?;
        lines.push(line)?;
    }
    lines.end_with("}")
}

/// Where runs stop at the target, all the nodes with it are drawn as one.
pub(super) fn tikz(graph: &SymbolicGraph, lines: Lines) -> Result<String, ExportError> {
    let (summary, merges) = (graph.summary(), graph.protocol().stops_at_target());
    if summary.nodes - if merges { summary.target_nodes } else { 0 } > MOST_NODES {
        return Err(ExportError::TooManyNodes(summary.nodes));
    }
    let view = graph.view(graph.ids());
    let (mut states, mut lost, mut state_of) = (Vec::new(), Vec::new(), Vec::new());
    for shown in &view.nodes {
        let merged = merges && shown.node.target;
        if let Some(first) = summary.nearest_target.filter(|&first| merged && first < shown.id) {
            state_of.push(state_of[first as usize]);
            continue;
        }
        state_of.push(states.len() as u32);
        lost.push(shown.node.lost);
        states.push(State {
            label: if merged { Line::name("target") } else { node_line(&shown.node) },
            target: shown.node.target,
            last: merged && summary.target_nodes > 1,
        });
    }
    let mut moves: BTreeMap<(u32, u32), Vec<&GraphMove>> = BTreeMap::new();
    for edge in &view.edges {
        let ends = (state_of[edge.from as usize], state_of[edge.to as usize]);
        moves.entry(ends).or_default().extend(&edge.moves);
    }
    let concrete: Vec<bool> = moves.values().map(|m| m.iter().copied().any(is_concrete)).collect();
    let transitions = moves.into_iter().map(|((from, to), mut moves)| {
        moves.sort_by_key(|m| (m.writes, &m.value, &m.action));
        moves.dedup_by_key(|m| &m.action);
        Transition { from, to, lines: moves.into_iter().map(action_line).collect() }
    });
    let look = Look {
        notes: &[],
        styles: "  lost/.style={dashed, fill=black!20},\n  concrete/.style={thick},\n",
        node: &|node| lost[node].then_some("lost"),
        arrow: &|arrow| concrete[arrow].then_some("concrete"),
    };
    let title = format!("The symbolic graph of index {}.\n% {LEGEND}", summary.index);
    tikz::picture(&states::draw(states, transitions.collect()), &title, &look, lines)
}

fn is_concrete(step: &GraphMove) -> bool {
    step.part == GraphPart::Concrete
}

fn action_line(step: &GraphMove) -> Line {
    let mut line = Line::default();
    line.push_words(&step.action);
    line
}

fn node_line(node: &GraphNode) -> Line {
    let mut line = Line::default();
    for (position, (location, count)) in node.concrete.iter().enumerate() {
        line.push(if position > 0 { ", " } else { "" }, TextStyle::Upright);
        line.push_name(location);
        if count > 1 {
            line.push(&format!("×{count}"), TextStyle::Upright);
        }
    }
    line.push(if line.0.is_empty() { "{" } else { " | {" }, TextStyle::Upright);
    for (position, location) in node.abstract_part.iter().enumerate() {
        line.push(if position > 0 { ", " } else { "" }, TextStyle::Upright);
        line.push_name(location);
    }
    line.push("} | ", TextStyle::Upright);
    line.push_words(&node.register);
    line
}
