//! Text for other tools: DOT for Graphviz, TikZ for LaTeX, and models for PRISM and Storm.
//!
//! Every name comes out as text, whatever it means in the other language.

mod dot;
mod graph;
mod legend;
mod lines;
mod prism;
#[cfg(test)]
mod tests;
mod tex;
mod tikz;

use serde::Deserialize;

use self::lines::Lines;
pub use self::prism::prism;
use crate::analysis::paper::symbolic::SymbolicGraph;
use crate::budget::{Budget, Meter, Stop};
use crate::model::protocol::Protocol;
use crate::picture::layout::{DrawOptions, draw};

/// What laying out a protocol takes for each of its rules.
const BYTES_PER_RULE: usize = 300;

/// A language for pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum PictureFormat {
    /// For Graphviz.
    Dot,
    /// A `tikzpicture` that needs no library.
    Tikz,
}

/// Why there is no export.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// A coordinate is larger than TeX can compute with.
    #[error(
        "the drawing reaches past {}, which is the limit of TeX: export DOT instead",
        tikz::FARTHEST
    )]
    TooWide,
    /// A symbolic graph has too many nodes for a figure.
    #[error(
        "the graph has {0} nodes, past the limit of {most} for TikZ: export DOT instead",
        most = tikz::MOST_NODES
    )]
    TooManyNodes(u32),
    /// A PRISM model cannot have this number of processes.
    #[error("a PRISM model has from 1 to {} processes, leaders included", prism::LARGEST_SIZE)]
    Size,
    /// The budget ran out.
    #[error("{0} during the export")]
    Stopped(#[from] Stop),
    /// The size is not 0, and the protocol has no crowd.
    #[error("{}", crate::model::protocol::NO_CROWD)]
    NoCrowd,
}

/// The protocol diagram, laid out as on the page.
///
/// # Errors
///
/// If the drawing is too large for TikZ, or for the budget.
pub fn export_protocol(
    protocol: &Protocol,
    format: PictureFormat,
    options: &DrawOptions,
    budget: &mut Budget,
) -> Result<String, ExportError> {
    let mut meter = Meter::new(budget);
    meter.take(BYTES_PER_RULE * protocol.rules.len())?;
    meter.work(protocol.rules.len())?;
    let (drawing, lines) = (draw(protocol, options), Lines::new(meter));
    match format {
        PictureFormat::Dot => Ok(dot::protocol(protocol, &drawing, options, lines)?),
        PictureFormat::Tikz => {
            tikz::protocol(protocol, &tikz::fitted(drawing, protocol, options), lines)
        }
    }
}

/// A whole symbolic graph.
///
/// # Errors
///
/// If the graph is too large for TikZ, or for the budget.
pub fn export_graph(
    graph: &SymbolicGraph,
    format: PictureFormat,
    budget: &mut Budget,
) -> Result<String, ExportError> {
    let lines = Lines::new(Meter::new(budget));
    match format {
        PictureFormat::Dot => Ok(graph::dot(graph, lines)?),
        PictureFormat::Tikz => graph::tikz(graph, lines),
    }
}
