//! A verdict in words, for the command and the page. They claim nothing that it does not hold.

mod clauses;
mod lasting;
mod scope;
mod sizes;
#[cfg(test)]
mod tests;

pub(crate) use clauses::quoted;
pub use scope::{always_has_cutoff, is_about_leaders};

use serde::Serialize;

use self::clauses::Clauses;
use self::lasting::Lasting;
use self::scope::crowd_looks_on;
use self::sizes::{list, pattern};
use crate::analysis::verdict::{Cutoff, CutoffKind, Repeats, Verdict};
use crate::analysis::vocabulary::{Legend, Vocabulary};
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
    /// What the claim could be taken to say, and does not.
    pub caveat: String,
    /// Whom it is about, such as `2 leaders`, where the size makes no difference.
    pub leaders: String,
    /// What to call the fates of a size.
    pub legend: Legend,
    /// Under `stay`, the sizes that can meet the target and are known never to settle. The legend
    /// counts them as impossible.
    pub hopeless: Sizes,
}

impl Sentence {
    /// Each word of the legend that some size of `verdict` has, with those sizes.
    pub fn rows(&self, verdict: &Verdict) -> Vec<(&'static str, Sizes)> {
        let possible = verdict.possible_but_failing().without(&self.hopeless);
        let impossible = verdict.failing.without(&possible);
        let mut rows = vec![
            (self.legend.sure, verdict.almost_sure()),
            (self.legend.possible, possible),
            (self.legend.impossible, impossible),
        ];
        rows.retain(|(_, sizes)| !sizes.is_empty());
        rows
    }
}

/// Puts `verdict`, which is about `protocol`, into words.
///
/// Under `repeat` and `stay` that takes one more question, with a small budget of its own.
pub fn sentence(protocol: &Protocol, verdict: &Verdict) -> Sentence {
    let could_mislead = match protocol.objective {
        Objective::Repeat => !verdict.almost_sure().is_empty(),
        Objective::Stay => !verdict.possible_but_failing().is_empty(),
        _ => false,
    };
    let is_asked = could_mislead && verdict.stopped.is_none();
    worded(protocol, verdict, &if is_asked { Lasting::of(protocol) } else { Lasting::default() })
}

/// The words for what is known while a check goes on. They cost no further question.
pub fn interim_sentence(protocol: &Protocol, verdict: &Verdict) -> Sentence {
    worded(protocol, verdict, &Lasting::default())
}

/// Under `repeat`, the warning that `size` can meet the objective by stopping in the target.
pub fn standstill(protocol: &Protocol, size: u32) -> Option<String> {
    let can_stop =
        protocol.objective == Objective::Repeat && Lasting::of(protocol).can.contains(size);
    can_stop.then(|| stopping(&Clauses::of(protocol), None))
}

fn worded(protocol: &Protocol, verdict: &Verdict, lasting: &Lasting) -> Sentence {
    let clauses = &Clauses::of(protocol);
    let hopeless = hopeless_sizes(verdict, lasting);
    let is_known = verdict.checked_upto != Some(0);
    let leaders = match protocol.leaders.len() {
        _ if !is_known || !is_about_leaders(protocol) => String::new(),
        1 => "1 leader".to_owned(),
        count => format!("{count} leaders"),
    };
    let [headline, claim, aside] = match (verdict.cutoff, verdict.repeats) {
        _ if !leaders.is_empty() => of_leaders(protocol, clauses, verdict, &hopeless, &leaders),
        (Some(cutoff), _) => with_cutoff(clauses, verdict, &hopeless, cutoff),
        (_, Some(repeats)) => with_period(clauses, verdict, repeats),
        _ => size_by_size(clauses, verdict, &hopeless),
    };

    let mut caveats = Vec::new();
    if is_known && crowd_looks_on(protocol) {
        let so = match (leaders.is_empty(), protocol.leaders.len()) {
            (true, _) => "",
            (false, 1) => ", so this is only about the leader",
            (false, _) => ", so this is only about the leaders",
        };
        caveats.push(format!("Nobody in `{}` ever moves{so}.", protocol.start_name()));
    }
    let can_stop = verdict.almost_sure().within(&lasting.can);
    if protocol.objective == Objective::Repeat && !can_stop.is_empty() {
        let are_all = !leaders.is_empty() || can_stop == verdict.almost_sure();
        caveats.push(stopping(clauses, (!are_all).then_some(&can_stop)));
    }
    let legend = Vocabulary::of(protocol.objective).legend;
    Sentence { headline, claim, aside, caveat: caveats.join(" "), leaders, legend, hopeless }
}

fn stopping(clauses: &Clauses, sizes: Option<&Sizes>) -> String {
    let with = sizes.map(|sizes| format!("with {} ", list(sizes))).unwrap_or_default();
    format!("But {with}a run can stop there: {}, and that counts too.", clauses.lasts)
}

fn hopeless_sizes(verdict: &Verdict, lasting: &Lasting) -> Sizes {
    // One period stands for all later sizes, so what is said of it has to hold for those too.
    let fits = |repeats: Repeats| lasting.steady_from.is_some_and(|from| from <= repeats.from);
    if verdict.objective == Objective::Stay && verdict.repeats.is_none_or(fits) {
        verdict.possible_but_failing().within(&lasting.cannot)
    } else {
        Sizes::default()
    }
}

/// Every size does what the least one does, so no cut-off is spoken of.
fn of_leaders(
    protocol: &Protocol,
    clauses: &Clauses,
    verdict: &Verdict,
    hopeless: &Sizes,
    leaders: &str,
) -> [String; 3] {
    let (claims, size) = (&Vocabulary::of(protocol.objective).claims, protocol.least_size());
    let (headline, clause) = if !verdict.failing.contains(size) {
        (claims.passed, &clauses.surely)
    } else if !verdict.possible.contains(size) {
        (claims.failed, &clauses.never)
    } else if hopeless.contains(size) {
        (claims.failed, &clauses.hopeless)
    } else {
        (claims.failed, &clauses.fails)
    };
    match verdict.cutoff.filter(|_| protocol.has_crowd) {
        // Readers of the page rely on a verdict with a cut-off to begin with it.
        Some(cutoff) => {
            let claim =
                format!("{}: with its {leaders}, {clause}.", headline.trim_end_matches('.'));
            [named(cutoff), claim, String::new()]
        }
        None => [headline.to_owned(), format!("With its {leaders}, {clause}."), String::new()],
    }
}

fn named(Cutoff { kind, tight }: Cutoff) -> String {
    let kind = if kind == CutoffKind::Positive { "Positive" } else { "Negative" };
    format!("{kind} cut-off {tight}.")
}

fn with_cutoff(
    clauses: &Clauses,
    verdict: &Verdict,
    hopeless: &Sizes,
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
        CutoffKind::Negative => failures(clauses, verdict, hopeless, &large),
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
    [named(Cutoff { kind, tight }), claim, aside]
}

/// What the failing `sizes` do. Those that have no chance are told from those that may.
fn failures(clauses: &Clauses, verdict: &Verdict, hopeless: &Sizes, sizes: &Sizes) -> String {
    let can_meet = sizes.within(&verdict.possible);
    let groups = [
        (sizes.without(&can_meet), &clauses.never),
        (can_meet.within(hopeless), &clauses.hopeless),
        (can_meet.without(hopeless), &clauses.fails),
    ];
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

fn size_by_size(clauses: &Clauses, verdict: &Verdict, hopeless: &Sizes) -> [String; 3] {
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
        failures(clauses, verdict, hopeless, &verdict.failing)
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
