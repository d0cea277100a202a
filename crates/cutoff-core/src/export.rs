//! Pictures as text for other tools: DOT for Graphviz, and TikZ for LaTeX.
//!
//! Every name comes out as text, whatever it means in the other language.

mod dot;
mod graph;
mod tex;
mod tikz;

use serde::Deserialize;

use crate::budget::{Budget, Stop};
use crate::drawing::{DrawOptions, draw};
use crate::protocol::Protocol;
use crate::symbolic::SymbolicGraph;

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

/// The limit that an export ran into.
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
    /// The budget ran out.
    #[error("{0} while the graph was written out")]
    Stopped(#[from] Stop),
}

/// The protocol diagram, laid out as [`draw`] does.
///
/// # Errors
///
/// If the drawing is too large for TikZ.
pub fn export_protocol(
    protocol: &Protocol,
    format: PictureFormat,
    options: &DrawOptions,
) -> Result<String, ExportError> {
    let drawing = draw(protocol, options);
    match format {
        PictureFormat::Dot => Ok(dot::protocol(protocol, &drawing, options)),
        PictureFormat::Tikz => tikz::protocol(protocol, &drawing),
    }
}

/// A whole symbolic graph.
///
/// # Errors
///
/// If the graph is too large for TikZ, or its DOT for the budget.
pub fn export_graph(
    graph: &SymbolicGraph,
    format: PictureFormat,
    budget: &mut Budget,
) -> Result<String, ExportError> {
    match format {
        PictureFormat::Dot => graph::dot(graph, budget),
        PictureFormat::Tikz => graph::tikz(graph),
    }
}
