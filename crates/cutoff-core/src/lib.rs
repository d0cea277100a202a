//! Exact cut-offs for networks of identical processes that share one register.
//!
//! N processes run the same [`Protocol`], and a random scheduler picks each step. For which N does
//! some process reach the target with probability 1? [`check`] answers for every N at once.
//!
//! ```
//! use cutoff_core::{Budget, CheckOptions, CutoffKind, Protocol, check};
//!
//! // One process has to write 1 while another waits for it.
//! let protocol: Protocol = "
//!     start idle; register 0; target done
//!     idle -> idle : W(0)
//!     idle -> half : R(0)
//!     half -> idle : W(1)
//!     half -> done : R(1)
//! ".parse()?;
//!
//! let verdict = check(&protocol, &CheckOptions::default(), &mut Budget::default());
//! let cutoff = verdict.cutoff.expect("with plain rules and a location to reach, there is one");
//! assert_eq!((cutoff.kind, cutoff.tight), (CutoffKind::Positive, 2));
//! assert!(verdict.failing.contains(1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The model is that of Bouyer, Markey, Randour, Sangnier and Stan, *Reachability in Networks of
//! Register Protocols under Stochastic Schedulers* (ICALP 2016).
//!
//! | To | Use |
//! |---|---|
//! | Read a protocol, with its parameters and every error | [`decode`], [`parse`], [`gallery`], [`Link`], [`reduce_machine`] |
//! | Decide every size | [`check`], [`sweep_point`] |
//! | Prove a verdict, or check such a proof | [`certify`], [`verify`] |
//! | See why | [`witness`], [`symbolic_graph`], [`explain`] |
//! | Get numbers for one size | [`solve`], [`simulate`], [`trace`] |
//! | Check an algorithm that is written as code | [`is_program`], [`parse_program`], [`check_program`], [`program_witness`], [`compile`] |
//! | Hand it to another tool | [`export_protocol`], [`export_graph`], [`prism`] |
//!
//! The crate has no I/O, clock or thread. Each analysis takes a [`Budget`], which limits its memory,
//! hears of its progress and can end it.

#![warn(missing_docs)]

mod analysis;
mod budget;
mod model;
mod picture;
mod program;
mod sets;
#[cfg(test)]
mod testing;
mod text;

pub use analysis::certificate::{
    Certificate, CertifyError, CertifyOptions, VerifyError, certify, verify,
};
pub use analysis::engine::{CheckOptions, End, check, check_with};
pub use analysis::paper::explain::{
    Basis, Bound, BoundSource, BreakingPair, ExplainError, ExplainOptions, Explanation,
    GraphDecision, explain,
};
pub use analysis::paper::symbolic::{
    GraphEdge, GraphError, GraphMove, GraphNode, GraphPart, GraphSelection, GraphSummary,
    GraphView, LeastIndex, SymbolicGraph, ViewNode, least_lost_index, symbolic_graph,
};
pub use analysis::simulate::{
    ConfidenceInterval, Distribution, Ending, HistogramBin, SimulateError, SimulateOptions,
    Simulation, Trace, TraceOptions, TraceSituation, simulate, trace,
};
pub use analysis::solve::{
    Chain, ChainEdge, ChainState, Quantity, Solution, SolveError, SolveOptions, solve,
};
pub use analysis::sweep::{SweepPoint, sweep_point};
pub use analysis::verdict::{Cutoff, CutoffKind, Fault, MethodWork, Repeats, Verdict};
pub use analysis::witness::{
    Barrier, LostReason, NoReturn, RegisterValues, Run, RunBlock, RunEnding, RunError, RunFrame,
    RunItem, RunMove, RunReport, WatchReading, witness,
};
pub use budget::{Budget, Progress, Stop};
pub use model::counts::Counts;
pub use model::named::{NamedConfiguration, NamedStep, Registers};
pub use model::protocol::{Objective, Protocol};
pub use model::sizes::Sizes;
pub use picture::export::{ExportError, PictureFormat, export_graph, export_protocol, prism};
pub use picture::layout::DrawOptions;
pub use program::check::report::{CheckReport, ProgramVerdict};
pub use program::check::{ProgramOptions, check_program};
pub use program::compile::{Compiled, compile};
pub use program::outline::{CheckKind, CheckOutline, ProgramOutline, SharedOutline};
pub use program::run::program_witness;
pub use program::run::report::{
    Content, ProcessState, ProgramCall, ProgramFault, ProgramRun, ProgramState, ProgramStep,
    Variables,
};
pub use program::sweep::sweep_program_point;
pub use program::{ParsedProgram, Program, ProgramError, parse_program};
pub use text::gallery::{Example, Shelf, example, gallery, program_gallery};
pub use text::language::{
    Diagnostic, DiagnosticKind, FILE_LIMIT, Parameter, Parsed, decode, is_program, parse,
};
pub use text::link::{Link, LinkError, LinkView};
pub use text::machine::{Reduction, reduce_machine};

/// What only Cutoff's own page needs. It is no part of the interface, and changes with the page.
#[doc(hidden)]
pub mod page {
    pub use crate::analysis::certificate::{Claim, certify_claim};
    pub use crate::analysis::engine::{method_needs, methods};
    pub use crate::analysis::paper::symbolic::{FoldedGraph, GraphComponent};
    pub use crate::analysis::sentence::{
        Sentence, always_has_cutoff, interim_sentence, is_about_leaders, sentence, standstill,
    };
    pub use crate::analysis::vacuity::{claimed_sizes, empty_reasons};
    pub use crate::analysis::vocabulary::{EndWords, Legend, SizeWords, Vocabulary};
    pub use crate::analysis::why::hard_way;
    pub use crate::analysis::why::{
        Confines, DeadRule, Fact, FactCount, FactRead, Proof, WatchCheck, check_watches, choices,
        confines, turn, way_from_start,
    };
    pub use crate::picture::edit::{
        ArrowSource, Edit, EditError, Edited, Generator, Sources, TextChange, edit, sources,
    };
    pub use crate::picture::layout::layers::{LayerNode, LayerPlace, layers};
    pub use crate::picture::layout::{
        Arrow, Branch, Drawing, DrawnLocation, DrawnRegister, Label, Point, Rect, TextBlock,
        TextPiece, TextStyle, draw,
    };
    pub use crate::program::compile::flow::{Flow, FlowNode, flows};
    pub use crate::program::parser::PROGRAM_KEYWORDS;
    pub use crate::program::run::play::{
        Choice, FailingPlay, Pick, Prospect, Replay, Situation, failing_play, program_facts,
        replay, sample_play, situation,
    };
    pub use crate::text::language::characters::tidy;
    pub use crate::text::language::parser::KEYWORDS;
}
