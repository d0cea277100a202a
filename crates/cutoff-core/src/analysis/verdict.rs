//! The answer to the main question: which sizes fail, which are possible, and the cut-off.

use serde::Serialize;

use crate::budget::Stop;
use crate::model::protocol::{Objective, Protocol};
use crate::model::series::{Series, least_common_multiple};
use crate::model::sizes::Sizes;
use crate::text::link::Link;

/// What all large sizes do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum CutoffKind {
    /// They meet the objective almost surely.
    Positive,
    /// They miss it with a positive probability.
    Negative,
}

/// The size from which the answer no longer changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Cutoff {
    /// What the sizes from `tight` on do.
    pub kind: CutoffKind,
    /// The least cut-off. It is 0 exactly if the protocol has no crowd, and so no other size.
    pub tight: u32,
}

/// How the answer goes on for ever without coming to rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Repeats {
    /// The least size from which the failing and the possible sizes both repeat.
    pub from: u32,
    /// Their least period, which is at least 2.
    pub period: u32,
}

/// For which numbers of processes a protocol meets its objective.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Verdict {
    /// The protocol's objective.
    pub objective: Objective,
    /// The cut-off. It is there exactly when the sets below cover every size.
    pub cutoff: Option<Cutoff>,
    /// The period, where the sets are known for every size and there is no cut-off.
    pub repeats: Option<Repeats>,
    /// The sizes that miss the objective with a positive probability.
    pub failing: Sizes,
    /// The sizes where some run reaches the target.
    pub possible: Sizes,
    /// Without a cut-off, the sets cover the sizes from 1 to this one. They claim nothing beyond,
    /// unless they repeat: then this takes in a whole period.
    pub checked_upto: Option<u32>,
    /// Whether the protocol has an atomic rule.
    pub atomic: bool,
    /// Why the analysis ended early, if it did.
    pub stopped: Option<Stop>,
    /// The name of the method that settled the last sizes. Releases may differ in their methods.
    #[cfg_attr(feature = "typescript", ts(optional = nullable))]
    pub method: Option<String>,
    /// The work of each method that applied, if [`CheckOptions::stats`](crate::CheckOptions) asks.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<MethodWork>>", optional))]
    pub work: Vec<MethodWork>,
    /// What went wrong, if it was `stopped` by [`Stop::Fault`]. It then claims nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub fault: Option<Fault>,
}

/// What one method took.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct MethodWork {
    /// Its name.
    pub method: String,
    /// Its units of work, each about as long as a look-up in a hash table.
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    pub work: u64,
    /// The most bytes that it held between its turns.
    pub memory: usize,
}

/// An answer that failed Cutoff's own checks. The protocol is not to blame.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Fault {
    /// What did not fit.
    pub what: String,
    /// A link that opens the protocol, from its `#` on, unless that would be too large.
    pub link: Option<String>,
}

impl Fault {
    pub(crate) fn new(protocol: &Protocol, what: String) -> Self {
        let fragment = Link::new(protocol.to_string()).fragment();
        Self { what, link: fragment.ok().map(|fragment| format!("#{fragment}")) }
    }
}

impl Verdict {
    /// The sizes that are known to meet the objective almost surely.
    pub fn almost_sure(&self) -> Sizes {
        let settled = match self.cutoff {
            Some(Cutoff { tight: 0, .. }) => Sizes::from_iter([0]),
            _ => Sizes::from_ranges([(1, self.checked_upto)]),
        };
        settled.without(&self.failing)
    }

    /// The failing sizes where some run still reaches the target.
    pub fn possible_but_failing(&self) -> Sizes {
        self.failing.without(&self.impossible())
    }

    /// The sizes that are known to have no run to the target.
    pub fn impossible(&self) -> Sizes {
        self.failing.without(&self.possible)
    }

    /// The verdict of sets that cover every size.
    pub(crate) fn of_every_size(protocol: &Protocol, failing: Sizes, possible: Sizes) -> Self {
        let cutoff = match failing.ranges().last() {
            None => Cutoff { kind: CutoffKind::Positive, tight: 1 },
            Some(&(_, Some(last))) => Cutoff { kind: CutoffKind::Positive, tight: last + 1 },
            Some(&(first, None)) => Cutoff { kind: CutoffKind::Negative, tight: first },
        };
        Self {
            cutoff: Some(cutoff),
            checked_upto: None,
            ..Self::upto(protocol, 0, failing, possible)
        }
    }

    /// The verdict of a protocol with no crowd, whose one size is 0.
    pub(crate) fn of_no_crowd(protocol: &Protocol, fails: bool, possible: bool) -> Self {
        let kind = if fails { CutoffKind::Negative } else { CutoffKind::Positive };
        let sizes = |has_zero: bool| Sizes::from_iter(has_zero.then_some(0));
        Self {
            cutoff: Some(Cutoff { kind, tight: 0 }),
            checked_upto: None,
            ..Self::upto(protocol, 0, sizes(fails), sizes(possible))
        }
    }

    /// The verdict of sets that cover the sizes from 1 to `last`.
    pub(crate) fn upto(protocol: &Protocol, last: u32, failing: Sizes, possible: Sizes) -> Self {
        Self {
            objective: protocol.objective,
            cutoff: None,
            repeats: None,
            failing,
            possible,
            checked_upto: Some(last),
            atomic: protocol.is_atomic(),
            stopped: None,
            method: None,
            work: Vec::new(),
            fault: None,
        }
    }

    /// The verdict of sets that cover every size and may repeat. Those that do are listed up to the
    /// size `upto` at least.
    pub(crate) fn of_series(
        protocol: &Protocol,
        failing: &Series,
        possible: &Series,
        upto: u32,
    ) -> Self {
        if let (Some(failing), Some(possible)) = (failing.as_sizes(), possible.as_sizes()) {
            return Self::of_every_size(protocol, failing.clone(), possible.clone());
        }
        let from = failing.repeats_from().max(possible.repeats_from());
        let period = least_common_multiple(failing.period(), possible.period());
        let last = upto.max(from + 2 * period - 1);
        let listed = |series: &Series| (1..=last).filter(|&size| series.contains(size)).collect();
        Self {
            repeats: Some(Repeats { from, period }),
            ..Self::upto(protocol, last, listed(failing), listed(possible))
        }
    }

    /// No verdict, since Cutoff has found a fault of its own. `what` says what did not fit.
    pub(crate) fn of_fault(protocol: &Protocol, what: String) -> Self {
        Self {
            stopped: Some(Stop::Fault),
            fault: Some(Fault::new(protocol, what)),
            ..Self::upto(protocol, 0, Sizes::default(), Sizes::default())
        }
    }

    /// The same, as the answer of `method`.
    pub(crate) fn by(self, method: &str) -> Self {
        Self { method: Some(method.to_owned()), ..self }
    }
}
