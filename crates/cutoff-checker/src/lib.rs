//! Checks that a certificate proves a verdict about a register protocol, for every number of
//! processes that the verdict speaks of.
//!
//! This crate is what a sceptic has to read. It does not depend on the engine that finds verdicts,
//! and it searches for nothing. In the order of reading:
//!
//! | File | Holds |
//! |---|---|
//! | `protocol.rs` | What a protocol is |
//! | `certificate.rs` | What a certificate is, and how its file is read |
//! | `proof.rs` | The tests that a certificate has to pass, each with its argument |
//! | `space.rs` | Sets of configurations, and the configurations before a step |
//! | `sets.rs` | The decision diagrams behind those sets |
//!
//! Call [`Certificate::read`], and then [`check`].

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod certificate;
mod proof;
mod protocol;
mod sets;
mod space;
#[cfg(test)]
mod tests;

pub use certificate::{Certificate, Claim, ClosedSets, Level, LevelKind, Repeats, Stage, Ways};
pub use proof::check;
pub use protocol::{Condition, Objective, Protocol, Read, Register, Rule};

use std::fmt;

/// Hears, about once a millisecond, how many bytes the checker holds, and says whether it may go on.
pub type Limit<'a> = dyn FnMut(usize) -> bool + 'a;

/// Why a certificate was not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// It is no certificate of a version that this checker knows.
    Malformed(String),
    /// It does not prove its verdict for this protocol. This is the first test that fails.
    Unproved(String),
    /// The [`Limit`] ended the check.
    Stopped,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed(reason) | Self::Unproved(reason) => f.write_str(reason),
            Self::Stopped => f.write_str("the check was stopped"),
        }
    }
}

impl std::error::Error for Refusal {}

/// One of the checker's tests: refuses the certificate, in this way and these words, unless it holds.
macro_rules! require {
    ($holds:expr, $refusal:ident, $($words:tt)+) => {{
        let holds: bool = $holds;
        #[cfg(test)]
        let holds = holds || $crate::tests::is_removed(file!(), line!());
        if !holds {
            return Err($crate::Refusal::$refusal(format!($($words)+)));
        }
    }};
}
use require;
