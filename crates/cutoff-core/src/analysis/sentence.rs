//! A verdict in words, for the command and the page. They claim nothing that it does not hold.

mod clauses;
mod sizes;
#[cfg(test)]
mod tests;

pub use clauses::Legend;

use serde::Serialize;

use self::clauses::Clauses;
use self::sizes::{list, pattern};
use crate::analysis::verdict::{Cutoff, CutoffKind, Repeats, Verdict};
use crate::budget::Stop;
use crate::model::protocol::{Objective, Protocol};
use crate::model::sizes::Sizes;

/// A verdict in words. Names stand in backquotes, and a part with nothing to say is empty.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Sentence {
    /// The cut-off, or why there is none.
    pub headline: String,
    /// What the large sizes do, or else the sizes that were checked.
    pub claim: String,
    /// What the sizes before those do, or else where the claim ends.
    pub aside: String,
    /// What to call the fates of a size.
    pub legend: Legend,
}

/// Puts `verdict`, which is about `protocol`, into words.
pub fn sentence(protocol: &Protocol, verdict: &Verdict) -> Sentence {
    let clauses = &Clauses::of(protocol);
    let [headline, claim, aside] = match (verdict.cutoff, verdict.repeats) {
        (Some(_), _) if !protocol.has_crowd => without_crowd(clauses, verdict, protocol),
        (Some(cutoff), _) => with_cutoff(clauses, verdict, cutoff),
        (_, Some(repeats)) => with_period(clauses, verdict, repeats),
        _ => size_by_size(clauses, verdict),
    };
    Sentence { headline, claim, aside, legend: Legend::of(protocol.objective) }
}

fn without_crowd(clauses: &Clauses, verdict: &Verdict, protocol: &Protocol) -> [String; 3] {
    let leaders = match protocol.leaders.len() {
        1 => "the leader".to_owned(),
        count => format!("the {count} leaders"),
    };
    let (if_safety, clause) = match (verdict.failing.is_empty(), verdict.possible.is_empty()) {
        (true, _) => ("Safe: with", &clauses.surely),
        (false, true) => ("Unsafe: with", &clauses.never),
        (false, false) => ("Unsafe: with", &clauses.fails),
    };
    let with = if verdict.objective == Objective::Avoid { if_safety } else { "With" };
    ["No crowd.".to_owned(), format!("{with} {leaders} alone, {clause}."), String::new()]
}

fn with_cutoff(
    clauses: &Clauses,
    verdict: &Verdict,
    Cutoff { kind, tight }: Cutoff,
) -> [String; 3] {
    let large = Sizes::starting_at(tight);
    let (sizes, sure) = (list(&large), verdict.almost_sure().without(&large));
    let is_safety = verdict.objective == Objective::Avoid;
    let Clauses { surely, fails, success, .. } = clauses;
    let claim = match kind {
        CutoffKind::Positive if is_safety => format!("Safe: with {sizes}, {surely}."),
        CutoffKind::Positive => format!("With {sizes}, {surely}."),
        CutoffKind::Negative if is_safety && tight > 1 && sure.covers((1, Some(tight - 1))) => {
            let few = up_to(tight - 1);
            format!("Safe for {few}, and unsafe from {tight} on: then {fails}.")
        }
        CutoffKind::Negative if is_safety => format!("Unsafe: with {sizes}, {fails}."),
        CutoffKind::Negative => failures(clauses, verdict, &large),
    };
    let is_all_below = sure.covers((1, Some(tight - 1)));
    let aside = match kind {
        CutoffKind::Positive if is_safety && tight > 1 => {
            format!("It is unsafe with {}.", list(&verdict.failing))
        }
        _ if sure.is_empty() || (is_safety && is_all_below) => String::new(),
        _ if is_all_below => format!("{success} with fewer."),
        CutoffKind::Positive => format!("{success} with {} too.", list(&sure)),
        CutoffKind::Negative => format!("{success} with {}.", list(&sure)),
    };
    let kind = if kind == CutoffKind::Positive { "Positive" } else { "Negative" };
    [format!("{kind} cut-off {tight}."), claim, aside]
}

/// What the failing `sizes` do. Those that never meet the target are told from those that may.
fn failures(Clauses { fails, never, .. }: &Clauses, verdict: &Verdict, sizes: &Sizes) -> String {
    let may = sizes.without(&verdict.impossible());
    let groups = [(sizes.without(&may), never), (may, fails)];
    let mut groups: Vec<_> = groups.iter().filter(|(sizes, _)| !sizes.is_empty()).collect();
    // The large sizes are what the cut-off is about, so they come first.
    groups.sort_by_key(|(sizes, _)| std::cmp::Reverse(sizes.ranges().last().copied()));
    let said = groups.iter().map(|(sizes, clause)| format!("With {}, {clause}.", list(sizes)));
    said.collect::<Vec<_>>().join(" ")
}

fn with_period(clauses: &Clauses, verdict: &Verdict, repeats: Repeats) -> [String; 3] {
    let Clauses { surely, met, success, .. } = clauses;
    let (sure, Repeats { from, period }) = (verdict.almost_sure(), repeats);
    let early = |sizes: &Sizes| sizes.without(&Sizes::starting_at(from));
    let onward = if from == 1 { "For".to_owned() } else { format!("From {from} on, for") };
    let claim = if (from..from + period).any(|size| sure.contains(size)) {
        let claim = format!("{onward} exactly {}, {surely}.", pattern(&sure, repeats));
        if verdict.objective == Objective::Avoid {
            format!("{claim} The rest are unsafe.")
        } else {
            claim
        }
    } else {
        let sizes = pattern(&verdict.possible, repeats);
        format!(
            "{onward} exactly {sizes}, {met}. But none of the sizes from {from} on is sure to succeed."
        )
    };
    let aside = match early(&sure) {
        sure if sure.is_empty() => String::new(),
        sure => format!("{success} with {} too.", list(&sure)),
    };
    ["No cut-off.".to_owned(), claim, aside]
}

fn size_by_size(clauses: &Clauses, verdict: &Verdict) -> [String; 3] {
    let headline = match verdict.stopped {
        Some(Stop::Memory) => "The memory limit was reached.",
        Some(Stop::Time) => "The time limit was reached.",
        Some(Stop::Cancelled) => "Stopped.",
        Some(Stop::Fault) => "No verdict, because of a fault in Cutoff.",
        None => "Checked size by size.",
    };
    let (upto, sure) = (verdict.checked_upto.unwrap_or(0), verdict.almost_sure());
    if upto == 0 {
        return [headline.to_owned(), String::new(), "No size is settled.".to_owned()];
    }
    let claim = if sure.is_empty() {
        failures(clauses, verdict, &verdict.failing)
    } else if verdict.failing.is_empty() {
        format!("With {}, {}.", up_to(upto), clauses.surely)
    } else if verdict.objective == Objective::Avoid {
        format!("Unsafe: with {}, {}.", list(&verdict.failing), clauses.fails)
    } else {
        format!("With {}, {}.", list(&sure), clauses.surely)
    };
    [headline.to_owned(), claim, format!("Nothing is claimed beyond {upto}.")]
}

fn up_to(last: u32) -> String {
    if last == 1 { "1 process".to_owned() } else { format!("up to {last} processes") }
}
