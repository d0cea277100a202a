//! The verdict as a parameter changes. A sweep is asked for point by point, so that its caller can
//! show each point as it arrives.

use serde::Serialize;

use super::engine::{CheckOptions, check};
use super::vacuity::{claimed_sizes, empty_reasons};
use super::verdict::Verdict;
use crate::budget::Budget;
use crate::model::sizes::Sizes;
use crate::text::language::{Diagnostic, parse};

/// What a protocol does at one value of a parameter.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SweepPoint {
    /// The parameter's value.
    pub value: i64,
    /// The verdict, unless the text has an error at this value.
    pub verdict: Option<Verdict>,
    /// How many locations the protocol has at this value.
    pub locations: Option<u32>,
    /// How many rules it has.
    pub rules: Option<u32>,
    /// The first error, where there is no verdict.
    pub error: Option<Diagnostic>,
    /// For a check of a program, the sizes where `range` fails. The verdict leaves them out.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub unclaimed: Option<Sizes>,
    /// The warnings about the text at this value, and then those about its verdict.
    pub warnings: Vec<Diagnostic>,
}

/// Checks `text` with `parameter` at `value`, and the other parameters as in `settings`.
///
/// ```
/// use cutoff_core::{Budget, CheckOptions, example, sweep_point};
///
/// let counter = example("counter").unwrap().text;
/// let cutoffs = [1, 2, 3].map(|n| {
///     let options = CheckOptions::default();
///     let point = sweep_point(counter, &[], "n", n, &options, &mut Budget::default());
///     point.verdict.unwrap().cutoff.unwrap().tight
/// });
/// assert_eq!(cutoffs, [3, 6, 11]);
/// ```
pub fn sweep_point(
    text: &str,
    settings: &[(String, i64)],
    parameter: &str,
    value: i64,
    options: &CheckOptions,
    budget: &mut Budget,
) -> SweepPoint {
    let settings = [settings, &[(parameter.to_owned(), value)]].concat();
    let parsed = parse(text, &settings);
    let protocol = parsed.protocol.as_ref();
    let verdict = protocol.map(|protocol| check(protocol, options, budget));
    let (errors, mut warnings): (Vec<_>, Vec<_>) =
        parsed.diagnostics.into_iter().partition(Diagnostic::is_error);
    if let Some((protocol, upto)) = protocol.zip(verdict.as_ref().and_then(claimed_sizes)) {
        warnings.extend(empty_reasons(text, &settings, protocol, upto, budget));
    }
    SweepPoint {
        value,
        verdict,
        locations: protocol.map(|protocol| protocol.location_names.len() as u32),
        rules: protocol.map(|protocol| protocol.rules.len() as u32),
        error: errors.into_iter().next(),
        warnings,
        unclaimed: None,
    }
}
