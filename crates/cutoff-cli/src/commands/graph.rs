//! `cutoff graph`: the symbolic graph of an index, and what it proves.

use std::io::{self, Write};

use cutoff_core::page::Vocabulary;
use cutoff_core::{GraphError, GraphSelection, GraphSummary, LeastIndex, Run, SymbolicGraph};
use serde::{Serialize, Serializer};

use super::witness::{self, Steps};
use crate::{Failure, Format, Input, Limits, Outcome};

/// Build the paper's symbolic graph, and look for lost nodes
///
/// The graph of index K follows K processes and the leaders exactly (the concrete part), and knows
/// only which locations the others occupy (the abstract part). A lost node, from which the
/// objective is missed for sure, proves a negative cut-off.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cutoff graph running.rp --index 1
  cutoff graph running.rp --least
  cutoff graph running.rp --index 1 --node 12 --run
  cutoff graph running.rp --index 2 --json")]
pub struct Args {
    #[command(flatten)]
    input: Input,

    /// How many processes to follow exactly
    #[arg(short = 'k', long, value_name = "K", default_value_t = 0)]
    #[arg(value_parser = index, allow_negative_numbers = true)]
    index: u32,

    /// Use the least index that has a lost node
    #[arg(long, conflicts_with = "index")]
    least: bool,

    /// Show the path to the node with this number, and its successors
    #[arg(long, value_name = "NUMBER")]
    node: Option<u32>,

    /// Also give a run of a real network along the path to the node
    #[arg(long)]
    run: bool,

    /// Leave the nodes and edges out of the JSON
    #[arg(long, requires = "json")]
    summary: bool,

    #[command(flatten)]
    format: Format,

    #[command(flatten)]
    limits: Limits,
}

/// An index that is too large is a matter of limits, which the core reports.
fn index(text: &str) -> Result<u32, String> {
    let most = SymbolicGraph::MAX_INDEX;
    text.trim().parse().map_err(|_| format!("give a whole number from 0 to the limit of {most}"))
}

#[derive(Default, Serialize)]
struct Report<'g> {
    #[serde(skip_serializing_if = "Option::is_none")]
    least: Option<LeastIndex>,
    #[serde(skip_serializing_if = "Option::is_none")]
    summary: Option<GraphSummary>,
    #[serde(skip_serializing_if = "Option::is_none")]
    selection: Option<GraphSelection>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<Steps<'g>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<Listing<'g>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    edges: Option<Listing<'g>>,
}

/// A list that is written as it is made, since with its names it is far larger than the graph.
enum Listing<'g> {
    Nodes(&'g SymbolicGraph),
    Edges(&'g SymbolicGraph),
}

impl Serialize for Listing<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Nodes(graph) => serializer.collect_seq(graph.nodes()),
            Self::Edges(graph) => serializer.collect_seq(graph.edges()),
        }
    }
}

pub fn run(args: &Args) -> Outcome {
    let protocol = args.input.protocol()?;
    let mut report = Report::default();
    let mut index = args.index;
    if args.least {
        let least = cutoff_core::least_lost_index(&protocol, &mut args.limits.budget())?;
        let (found, stopped) = (least.index, least.stopped);
        report.least = Some(least);
        let Some(found) = found else {
            args.format.print(&report, |out| describe(out, &report))?;
            return stopped.map_or(Ok(()), |stop| Err(stop.into()));
        };
        index = found;
    }

    let graph = cutoff_core::symbolic_graph(&protocol, index, &mut args.limits.budget())?;
    let summary = graph.summary();
    let mut run: Option<Run> = None;
    if let Some(node) = args.node.or(summary.nearest_lost) {
        let last = summary.nodes - 1;
        let unknown = || Failure::input(format!("there is no node {node}: they are 0 to {last}"));
        report.selection = Some(graph.select(node).ok_or_else(unknown)?);
        if args.run {
            run = graph.run(node, &mut args.limits.budget()).map_err(witness::failure)?;
        }
    } else if args.run {
        let lost = Vocabulary::of(summary.objective).lost.name;
        let failure = Failure::input(format!("index {index} has no {lost} node to run to"));
        return Err(failure.with_help("choose a node with --node, or an index with --least"));
    }
    report.steps = run.as_ref().map(Steps);
    report.summary = Some(summary);
    if !args.summary {
        (report.nodes, report.edges) = (Some(Listing::Nodes(&graph)), Some(Listing::Edges(&graph)));
    }
    args.format.print(&report, |out| describe(out, &report))
}

impl From<GraphError> for Failure {
    fn from(error: GraphError) -> Self {
        match error {
            GraphError::Stopped { stop, .. } => Self::from(stop).with_message(error),
            GraphError::Index(_) => Self::limit(error),
            _ => Self::input(error),
        }
    }
}

fn describe(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    if let Some(least) = &report.least {
        writeln!(out, "{}", least.conclusion)?;
    }
    let Some(summary) = &report.summary else { return Ok(()) };
    let GraphSummary { nodes, target_nodes, lost_nodes, edges, inner_edges, .. } = summary;
    writeln!(out, "{}\n", summary.conclusion)?;
    writeln!(out, "  nodes  {nodes} ({} without the target)", nodes - target_nodes)?;
    writeln!(out, "  edges  {edges} ({inner_edges} between those)")?;
    let lost = Vocabulary::of(summary.objective).lost.name;
    writeln!(out, "  {lost:6} {lost_nodes}")?;
    let Some(selection) = &report.selection else { return Ok(()) };
    describe_node(out, selection, lost)?;
    let Some(Steps(run)) = report.steps else { return Ok(()) };
    writeln!(out, "\nA run of size {} along the path:", selection.size)?;
    witness::listing::write(out, run)
}

fn describe_node(out: &mut dyn Write, selection: &GraphSelection, lost: &str) -> io::Result<()> {
    let GraphSelection { path, size, successors, .. } = selection;
    let Some(end) = path.nodes.last() else { return Ok(()) };
    let width = successors.nodes.iter().chain([end]).map(|n| n.id.to_string().len()).max();
    let width = width.unwrap_or(0) + 2;
    let mark = |node: &cutoff_core::GraphNode| match (node.lost, node.target) {
        (true, _) => format!("  ({lost})"),
        (_, true) => "  (target)".to_owned(),
        _ => String::new(),
    };

    let parts = if end.node.concrete.size() == 0 { "" } else { "concrete part | " };
    let register = if end.node.registers.is_some() { "registers" } else { "register" };
    writeln!(
        out,
        "\nA shortest path to node {}, as {parts}{{abstract part}} | {register}:",
        end.id
    )?;
    for (place, stop) in path.nodes.iter().enumerate() {
        if let Some(edge) = place.checked_sub(1).map(|before| &path.edges[before]) {
            writeln!(out, "{:width$}      {}", "", edge.moves[0])?;
        }
        writeln!(out, "{:>width$}  {}{}", stop.id, stop.node, mark(&stop.node))?;
    }
    writeln!(out, "Every size from {size} on can follow it.")?;

    if !successors.nodes.is_empty() {
        writeln!(out, "\nFrom there:")?;
    }
    for (next, edge) in successors.nodes.iter().zip(&successors.edges) {
        writeln!(out, "{:width$}      {}", "", edge.moves[0])?;
        writeln!(out, "{:>width$}  {}{}", next.id, next.node, mark(&next.node))?;
    }
    match end.successors as usize - successors.nodes.len() {
        0 => Ok(()),
        more => writeln!(out, "{:width$}  and {more} more", ""),
    }
}
