//! `cutoff explain`: the paper's own argument, beside the engine's tight value.

use std::io::{self, Write};

use cutoff_core::{
    Basis, CheckOptions, Cutoff, CutoffKind, ExplainOptions, Explanation, GraphDecision, Stop,
};
use serde::Serialize;

use crate::{Failure, Format, Input, Limits, Outcome};

/// Carry out the paper's own argument, as a second opinion
///
/// Finds the minimal reachable configurations θ and the minimal configurations η that can reach the
/// target, tests the first against the second, and gives the paper's bounds beside the tight
/// cut-off. It does not apply to the objective `all`, or to atomic rules.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cutoff explain running.rp
  cutoff explain filter.rp --set n=3 --show 100
  cutoff explain filter.rp --set n=4 --graph-nodes 5000000")]
pub struct Args {
    #[command(flatten)]
    input: Input,

    /// List at most this many θ and η [default: 12, or all with --json]
    #[arg(long, value_name = "COUNT")]
    show: Option<u32>,

    /// Give up the graph of index K·|Q| past this many nodes; 0 skips it
    #[arg(long, value_name = "COUNT", default_value_t = ExplainOptions::default().graph_nodes)]
    graph_nodes: u32,

    #[command(flatten)]
    format: Format,

    #[command(flatten)]
    limits: Limits,
}

#[derive(Serialize)]
struct Report {
    #[serde(flatten)]
    explanation: Explanation,
    /// The engine's answer, if it fits the budget.
    cutoff: Option<Cutoff>,
}

pub fn run(args: &Args) -> Outcome {
    let protocol = args.input.protocol()?;
    let mut options = ExplainOptions::default();
    options.graph_nodes = args.graph_nodes;
    options.listed = args.show.unwrap_or(if args.format.json { u32::MAX } else { 12 });

    let mut budget = args.limits.budget();
    let explanation =
        cutoff_core::explain(&protocol, &options, &mut budget).map_err(Failure::input)?;
    let verdict = match explanation.stopped {
        // Lists that filled the memory still hold it, unless they were cut to a part.
        Some(Stop::Memory) if options.listed == u32::MAX => None,
        None | Some(Stop::Memory) => {
            Some(cutoff_core::check(&protocol, &CheckOptions::default(), &mut budget))
        }
        Some(_) => None,
    };
    drop(budget);
    let (cutoff, engine_stop) = verdict.map_or((None, None), |it| (it.cutoff, it.stopped));
    // The argument stands without the tight value, so only Ctrl-C in the engine is a failure.
    let stopped = engine_stop.filter(|&stop| stop == Stop::Cancelled).or(explanation.stopped);

    let report = Report { explanation, cutoff };
    args.format.print(&report, |out| describe(out, &report))?;
    stopped.map_or(Ok(()), |stop| Err(stop.into()))
}

fn describe(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let found = &report.explanation;
    describe_test(out, found)?;

    writeln!(out)?;
    for bound in &found.bounds {
        writeln!(out, "  {} cut-off {:<4} {}", word(bound.kind), bound.value, bound.reason)?;
    }
    match report.cutoff {
        Some(Cutoff { kind, tight, .. }) => {
            writeln!(out, "  {} cut-off {tight:<4} the tight one, from the engine", word(kind))?;
        }
        None => writeln!(out, "  The tight cut-off was not found within the limits.")?,
    }

    if let (Some(count), Some(index)) = (found.largest_count, found.index) {
        writeln!(out, "\nK = {count} and |Q| = {}, so K·|Q| = {index}.", found.locations)?;
        if let Some(graph) = found.graph {
            describe_graph(out, graph, index)?;
        }
    }
    let title = "θ, the minimal configurations that can be reached";
    list(out, title, &found.theta, found.theta_count, found.test_complete)?;
    let title = "η, the minimal configurations that can reach the target";
    list(out, title, &found.eta, found.eta_count, found.largest_count.is_some())
}

fn describe_test(out: &mut dyn Write, found: &Explanation) -> io::Result<()> {
    match &found.breaking_pair {
        Some(pair) => writeln!(
            out,
            "The inclusion test fails, so the cut-off is negative.\n\
             θ = ({}) can be reached, and is lost however many more processes are in {}.",
            pair.theta, pair.location
        ),
        None if found.test_complete => writeln!(
            out,
            "The inclusion test holds, so the cut-off is positive.\n\
             Each θ can reach the target once any one of its locations has enough processes."
        ),
        None => writeln!(out, "The lists are not complete, so the inclusion test has no answer."),
    }
}

fn describe_graph(out: &mut dyn Write, graph: GraphDecision, index: u32) -> io::Result<()> {
    write!(out, "The symbolic graph of index {index} ")?;
    match graph.kind.zip(graph.lost_nodes) {
        Some((kind, lost)) => {
            let kind = word(kind).to_lowercase();
            writeln!(out, "says {kind}: nodes {}, lost {lost}.", graph.nodes)
        }
        None => writeln!(out, "does not fit: given up at {} nodes (--graph-nodes).", graph.nodes),
    }
}

fn list(out: &mut dyn Write, title: &str, basis: &Basis, count: u32, all: bool) -> io::Result<()> {
    if count == 0 && !all {
        return writeln!(out, "\n{title}: none were found within the limits");
    }
    writeln!(out, "\n{title}: {}{count}", if all { "" } else { "at least " })?;
    for element in basis.iter() {
        writeln!(out, "  {element}")?;
    }
    match count as usize - basis.iter().len() {
        0 => Ok(()),
        more => writeln!(out, "  and {more} more (--show)"),
    }
}

fn word(kind: CutoffKind) -> &'static str {
    match kind {
        CutoffKind::Positive => "Positive",
        CutoffKind::Negative => "Negative",
    }
}
