//! What a program declares, for those who show it.

use serde::Serialize;

use super::Program;
use super::code::{Check, Claim, Values};
use crate::model::protocol::Objective;
use crate::text::language::text_index::TextIndex;

/// A program without its code.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProgramOutline {
    /// The name of the crowd. Without one, the only size is 0.
    pub crowd: Option<String>,
    /// The names of all the `process` declarations.
    pub processes: Vec<String>,
    /// The shared variables.
    pub shared: Vec<SharedOutline>,
    /// The names of the queues.
    pub queues: Vec<String>,
    /// The labels.
    pub labels: Vec<String>,
    /// The checks, with those that every program has.
    pub checks: Vec<CheckOutline>,
}

/// A shared variable or array.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SharedOutline {
    /// Its name.
    pub name: String,
    /// The line that declares it.
    pub line: u32,
    /// Whether its 0 and 1 are written `false` and `true`.
    pub is_boolean: bool,
}

/// What a check asks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct CheckOutline {
    /// Its name.
    pub name: String,
    /// Its form.
    pub kind: CheckKind,
    /// What follows the colon, unless every program has this check.
    pub text: Option<String>,
    /// The line of that text.
    pub line: Option<u32>,
}

/// The form of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CheckKind {
    /// No value or index leaves its range, and nothing is divided by zero.
    Range,
    /// No assertion is broken.
    Assert,
    /// No run gets stuck.
    Deadlock,
    /// A condition never holds.
    Avoid,
    /// A condition comes to hold, almost surely.
    Reach,
    /// A condition holds again and again, almost surely.
    Repeat,
    /// A condition holds from some time on, almost surely.
    Stay,
    /// Whoever is in one label gets to another, almost surely.
    LeadsTo,
    /// The same under every weakly fair scheduler.
    Fair,
}

impl Program {
    /// What it declares.
    pub fn outline(&self) -> ProgramOutline {
        let (code, index) = (&self.code, TextIndex::new(&self.text));
        let shared = code.variables.iter().map(|variable| SharedOutline {
            name: variable.name.text.clone(),
            line: index.line(variable.name.span.start),
            is_boolean: matches!(variable.values, Values::Truths),
        });
        let check = |check: &Check| CheckOutline {
            name: check.name.clone(),
            kind: check.claim.kind(),
            text: check.span.map(|span| self.written(span)),
            line: check.span.map(|span| index.line(span.start)),
        };
        ProgramOutline {
            crowd: code.crowd().map(|crowd| crowd.name.text.clone()),
            processes: code.roles.iter().map(|role| role.name.text.clone()).collect(),
            shared: shared.collect(),
            queues: code.queues.iter().map(|queue| queue.name.text.clone()).collect(),
            labels: code.labels.iter().map(|label| label.text.clone()).collect(),
            checks: code.checks.iter().map(check).collect(),
        }
    }
}

impl Claim {
    pub(super) fn kind(&self) -> CheckKind {
        match self {
            Self::Range => CheckKind::Range,
            Self::Assert => CheckKind::Assert,
            Self::Deadlock => CheckKind::Deadlock,
            Self::Objective(Objective::Avoid, _) => CheckKind::Avoid,
            Self::Objective(Objective::Repeat, _) => CheckKind::Repeat,
            Self::Objective(Objective::Stay, _) => CheckKind::Stay,
            Self::Objective(..) => CheckKind::Reach,
            Self::LeadsTo(..) => CheckKind::LeadsTo,
            Self::Fair(..) => CheckKind::Fair,
        }
    }
}
