//! Exact cut-offs for networks of identical processes that share one register.

#![warn(missing_docs)]
// Until every analysis has its callers.
#![allow(dead_code)]

mod budget;
mod closure;
mod counts;
mod diagram;
mod drawing;
mod engine;
mod explain;
mod export;
mod gallery;
mod language;
mod link;
mod machine;
mod meter;
mod named;
mod prism;
mod protocol;
mod run;
mod search;
mod simulate;
mod sizes;
mod solve;
mod step;
mod sweep;
mod symbolic;
#[cfg(test)]
mod testing;
mod value_set;
mod verdict;
mod watch;

pub use budget::{Budget, Progress, Stop};
pub use counts::Counts;
pub use drawing::{
    Arrow, Branch, DrawOptions, Drawing, DrawnLocation, Label, Point, Rect, TextRun, TextStyle,
    draw,
};
pub use engine::{CheckOptions, End, check, check_with};
pub use explain::{
    Basis, Bound, BoundSource, BreakingPair, ExplainError, ExplainOptions, Explanation,
    GraphDecision, explain,
};
pub use export::{ExportError, PictureFormat, export_graph, export_protocol};
pub use gallery::{Example, example, gallery};
pub use language::edit::{
    ArrowSource, Edit, EditError, Edited, LoopSource, Sources, TextChange, edit, sources,
};
pub use language::{Diagnostic, DiagnosticKind, FILE_LIMIT, Parameter, Parsed, decode, parse};
pub use link::{Link, LinkError, LinkView};
pub use machine::{Reduction, reduce_machine};
pub use named::{NamedConfiguration, NamedStep};
pub use prism::{PrismSizeError, prism};
pub use protocol::{Objective, Protocol};
pub use run::{
    Barrier, LostReason, Run, RunBlock, RunEnding, RunError, RunFrame, RunItem, RunMove, RunReport,
    WatchReading, witness,
};
pub use simulate::{
    ConfidenceInterval, Distribution, Ending, HistogramBin, SimulateError, SimulateOptions,
    Simulation, Trace, TraceOptions, TraceSituation, simulate, trace,
};
pub use sizes::Sizes;
pub use solve::{
    Chain, ChainEdge, ChainState, Quantity, Solution, SolveError, SolveOptions, solve,
};
pub use sweep::{SweepPoint, sweep_point};
pub use symbolic::{
    FoldedGraph, GraphComponent, GraphEdge, GraphError, GraphMove, GraphNode, GraphPart,
    GraphSelection, GraphSummary, GraphView, LeastIndex, SymbolicGraph, ViewNode, least_lost_index,
    symbolic_graph,
};
pub use verdict::{Cutoff, CutoffKind, Verdict};
