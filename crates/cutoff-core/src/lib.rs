//! Exact cut-offs for networks of identical processes that share one register.

#![warn(missing_docs)]
// Until every analysis has its callers.
#![allow(dead_code)]

mod budget;
mod gallery;
mod language;
mod meter;
mod protocol;
mod search;
mod sizes;
mod step;
mod value_set;
mod verdict;

pub use budget::{Budget, Progress, Stop};
pub use gallery::{Example, example, gallery};
pub use language::{Diagnostic, DiagnosticKind, FILE_LIMIT, Parameter, Parsed, decode, parse};
pub use protocol::{Objective, Protocol};
pub use sizes::Sizes;
pub use verdict::{Cutoff, CutoffKind, Verdict};
