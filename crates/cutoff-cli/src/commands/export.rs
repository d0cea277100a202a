//! `cutoff export`: the protocol, its symbolic graph or one size, as text for another tool.

use cutoff_core::{DrawOptions, ExportError, PictureFormat, Protocol};
use serde_json::json;

use crate::{Failure, Format, Input, Limits, Outcome};

/// Write the protocol or its symbolic graph as DOT or TikZ, or one size as a PRISM model
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cutoff export filter.rp --to dot | dot -Tsvg > filter.svg
  cutoff export filter.rp --to tikz > figure.tex
  cutoff export running.rp --to tikz --index 0
  cutoff export filter.rp --to prism -n 5 > filter.prism")]
pub struct Args {
    #[command(flatten)]
    input: Input,

    /// The language to write
    #[arg(long, value_name = "LANGUAGE", ignore_case = true)]
    to: Language,

    /// The number of processes, which PRISM needs. The pictures are the same for every size
    #[arg(
        short = 'n',
        long,
        value_name = "N",
        value_parser = crate::arguments::size_or_zero,
        allow_negative_numbers = true
    )]
    size: Option<u32>,

    /// Draw the symbolic graph of this index, and not the protocol
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    index: Option<u32>,

    /// Draw the protocol's omitted reads too, as dashed loops
    #[arg(long, conflicts_with = "index")]
    idle_reads: bool,

    #[command(flatten)]
    limits: Limits,

    #[command(flatten)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    /// For Graphviz
    Dot,
    /// A figure for LaTeX
    Tikz,
    /// The Markov chain of one size, for PRISM or Storm
    Prism,
}

pub fn run(args: &Args) -> Outcome {
    let protocol = || args.input.source()?.protocol_at(args.size).map(|(protocol, _)| protocol);
    let text = match args.to {
        Language::Dot => picture(args, &protocol()?, PictureFormat::Dot)?,
        Language::Tikz => picture(args, &protocol()?, PictureFormat::Tikz)?,
        Language::Prism => model(args)?,
    };
    args.format.print(&json!({ "text": text }), |out| write!(out, "{text}"))
}

fn model(args: &Args) -> Result<String, Failure> {
    if args.index.is_some() || args.idle_reads {
        return Err(Failure::input("--index and --idle-reads are for DOT and TikZ, not for PRISM"));
    }
    let (protocol, size) = args.input.source()?.protocol_at(args.size)?;
    let size = size.or((!protocol.has_crowd()).then_some(0)).ok_or_else(|| {
        Failure::input("a PRISM model is for one number of processes").with_help("add -n 5, say")
    })?;
    Ok(cutoff_core::prism(&protocol, size, &mut args.limits.budget())?)
}

fn picture(args: &Args, protocol: &Protocol, format: PictureFormat) -> Result<String, Failure> {
    let mut budget = args.limits.budget();
    let Some(index) = args.index else {
        let mut options = DrawOptions::default();
        options.idle_reads = args.idle_reads;
        return Ok(cutoff_core::export_protocol(protocol, format, &options, &mut budget)?);
    };
    let graph = cutoff_core::symbolic_graph(protocol, index, &mut budget)?;
    Ok(cutoff_core::export_graph(&graph, format, &mut budget)?)
}

impl From<ExportError> for Failure {
    fn from(error: ExportError) -> Self {
        match error {
            ExportError::Stopped(stop) => stop.into(),
            ExportError::Size | ExportError::NoCrowd => Self::input(error),
            _ => Self::limit(error),
        }
    }
}
