//! Each objective's own words. The verdict, the commands and the page's tabs all take theirs here.
//!
//! The same event is good under one objective and bad under another: meeting the target wins under
//! `reach`, and is the bug under `avoid`. So no view words an outcome by itself.
//!
//! A phrase starts in lower case and has no full stop. Where it says "the target", a view may put
//! the target's name. The build copies this table into the page, as `generated/vocabulary.ts`.

use serde::Serialize;

use crate::model::protocol::Objective;

/// A word or two for each fate of a size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Legend {
    /// It meets the objective almost surely.
    pub sure: &'static str,
    /// It fails, and some run meets the target. The probability may still be 0.
    pub possible: &'static str,
    /// It fails, and no run meets the target, or under `stay` none settles. Under `avoid` there is
    /// no such size.
    pub impossible: &'static str,
}

/// What is said of a size, as in "With 3 processes, …".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SizeWords {
    /// The objective has probability 1.
    pub sure: &'static str,
    /// Its probability is between 0 and 1.
    pub open: &'static str,
    /// Its probability is 0, although some run meets the target.
    pub hopeless: &'static str,
    /// No run meets the target.
    pub never: &'static str,
}

/// A kind of configuration that a run can come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct EndWords {
    /// Its name, for a badge or a row.
    pub name: &'static str,
    /// What is so there, as in "After 3 steps, …".
    pub meaning: &'static str,
}

/// A clause of the verdict, in its two forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    /// Where the target is a list of locations.
    pub of_place: &'static str,
    pub of_condition: &'static str,
}

/// What only the verdict says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Claims {
    pub surely: Claim,
    pub fails: Claim,
    /// The objective has probability 0, although some run meets the target.
    pub hopeless: Option<Claim>,
    /// No run meets a list of locations.
    pub never: &'static str,
    /// Some run does.
    pub met: &'static str,
    /// The beginning of a sentence about other sizes that succeed.
    pub success: &'static str,
    /// The headline where there are no sizes to speak of, and so no cut-off.
    pub passed: &'static str,
    pub failed: &'static str,
}

/// The words of one objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Vocabulary {
    /// The key to the sizes.
    pub legend: Legend,
    /// What one size does.
    pub size: SizeWords,
    /// What stands before the target under a diagram, as a heading.
    pub caption: &'static str,
    /// What runs are to do, as in "the probability of …".
    pub aim: &'static str,
    /// The heading of that probability.
    pub chance: &'static str,
    /// The heading of the expected steps, if the objective has any.
    pub steps: Option<&'static str>,
    /// What the histogram of many runs counts.
    pub counted: &'static str,
    /// Where a run has met the objective. Under `repeat` none ever has.
    pub won: Option<EndWords>,
    /// Where it has missed the objective for sure.
    pub lost: EndWords,
    /// What is so where it has done neither.
    pub open: &'static str,
    /// What a run does that ends in the target, as in "this run …".
    pub meets: &'static str,
    /// What the target is to the objective, for a key.
    pub target: &'static str,
    /// Why a size works in which no run gets lost.
    pub why_sure: &'static str,
    /// What the sizes from a positive cut-off on are called, on a chart.
    pub positive: &'static str,
    /// The same for a negative one.
    pub negative: &'static str,
    #[serde(skip)]
    pub(crate) claims: Claims,
}

impl Vocabulary {
    /// The objectives that there are words for: all of them.
    pub const OBJECTIVES: [Objective; 5] =
        [Objective::Reach, Objective::All, Objective::Repeat, Objective::Avoid, Objective::Stay];

    /// The words of `objective`.
    pub fn of(objective: Objective) -> &'static Self {
        match objective {
            Objective::Reach => &REACH,
            Objective::All => &ALL,
            Objective::Repeat => &REPEAT,
            Objective::Avoid => &AVOID,
            Objective::Stay => &STAY,
        }
    }
}

const fn either(clause: &'static str) -> Claim {
    Claim { of_place: clause, of_condition: clause }
}

const REACH: Vocabulary = Vocabulary {
    legend: Legend { sure: "almost surely", possible: "sometimes", impossible: "never" },
    size: SizeWords {
        sure: "the target is reached almost surely",
        open: "the target can be reached or missed",
        hopeless: "the target is never reached",
        never: "the target is never reached",
    },
    caption: "Reach",
    aim: "reaching the target",
    chance: "probability",
    steps: Some("expected steps"),
    counted: "steps to the target",
    won: Some(EndWords { name: "reached", meaning: "the run meets the target" }),
    lost: EndWords { name: "lost", meaning: "the target is out of reach" },
    open: "the target can still be reached",
    meets: "reaches the target",
    target: "what a run has to reach",
    why_sure: "whatever steps are taken, a way to the target stays open, so chance takes one \
               sooner or later",
    positive: "positive cut-off",
    negative: "negative cut-off",
    claims: Claims {
        surely: Claim {
            of_place: "the target is reached almost surely",
            of_condition: "the target comes to hold almost surely",
        },
        fails: Claim {
            of_place: "the target is missed with positive probability",
            of_condition: "with positive probability the target never holds",
        },
        hopeless: None,
        never: "the target is never reached",
        met: "the target can be reached",
        success: "Success is almost sure",
        passed: "Almost sure.",
        failed: "Not almost sure.",
    },
};

const ALL: Vocabulary = Vocabulary {
    size: SizeWords {
        sure: "they all gather in the target almost surely",
        open: "they can all gather in the target, or fail to",
        hopeless: "they never all gather in the target",
        never: "they never all gather in the target",
    },
    caption: "Gather in",
    aim: "all gathering in the target",
    counted: "steps to gather",
    won: Some(EndWords { name: "gathered", meaning: "they are all in the target" }),
    lost: EndWords { name: "lost", meaning: "they can never all be in the target" },
    open: "they can still all gather in the target",
    meets: "brings all of them to the target",
    target: "where all processes have to be at once",
    why_sure: "whatever steps are taken, a way to gather stays open, so chance takes one sooner \
               or later",
    claims: Claims {
        surely: either("they all gather in the target almost surely"),
        fails: either("with positive probability they never all gather in the target"),
        never: "they never all gather in the target",
        met: "they can all gather in the target",
        ..REACH.claims
    },
    ..REACH
};

/// A run need not leave the target to meet `repeat`, so these words never speak of visits.
const REPEAT: Vocabulary = Vocabulary {
    legend: Legend { sure: "almost surely", possible: "can be occupied", impossible: "never" },
    size: SizeWords {
        sure: "the target is occupied infinitely often almost surely",
        open: "the target can be occupied infinitely often, or only finitely often",
        hopeless: "the target can be occupied, but almost surely only finitely often",
        never: "the target is never occupied",
    },
    caption: "Occupy infinitely often",
    aim: "occupying the target infinitely often",
    steps: None,
    counted: "steps spent in the target",
    won: None,
    lost: EndWords { name: "lost", meaning: "the target can no longer be occupied" },
    open: "the target can still be occupied",
    meets: "comes to occupy the target",
    target: "what a run has to occupy infinitely often, by staying or by coming back",
    why_sure: "whatever steps are taken, the target is occupied or a way to it stays open, so \
               chance never keeps a run out of it for good",
    claims: Claims {
        surely: Claim {
            of_place: "the target is occupied infinitely often almost surely",
            of_condition: "the target holds infinitely often almost surely",
        },
        fails: Claim {
            of_place: "with positive probability the target is occupied only finitely often",
            of_condition: "with positive probability the target holds only finitely often",
        },
        never: "the target is never occupied",
        met: "the target can be occupied",
        ..REACH.claims
    },
    ..REACH
};

const AVOID: Vocabulary = Vocabulary {
    legend: Legend { sure: "safe", possible: "unsafe", impossible: "" },
    size: SizeWords {
        sure: "it is safe: no run meets the target",
        open: "it is unsafe: some run meets the target",
        hopeless: "it is unsafe: almost every run meets the target",
        never: "it is safe: no run meets the target",
    },
    caption: "Avoid",
    aim: "staying safe",
    chance: "probability of staying safe",
    steps: None,
    counted: "steps until it is unsafe",
    won: Some(EndWords { name: "safe", meaning: "no run meets the target" }),
    lost: EndWords { name: "unsafe", meaning: "the target is met, which was to be avoided" },
    open: "the target can still be met",
    meets: "meets the target",
    target: "what must never happen",
    why_sure: "whatever steps are taken, none meets the target",
    positive: "safe from size",
    negative: "unsafe from size",
    claims: Claims {
        surely: Claim {
            of_place: "the target is never reached",
            of_condition: "the target never holds",
        },
        fails: Claim { of_place: "the target can be reached", of_condition: "the target can hold" },
        success: "It is safe",
        passed: "Safe.",
        failed: "Unsafe.",
        ..REACH.claims
    },
};

const STAY: Vocabulary = Vocabulary {
    legend: Legend { sure: "settles", possible: "not sure to settle", impossible: "never settles" },
    size: SizeWords {
        sure: "it almost surely settles in the target",
        open: "it can settle in the target, or fail to",
        hopeless: "the target can be met, but it never settles there",
        never: "it never settles: the target is never met",
    },
    caption: "Settle in",
    aim: "settling in the target",
    chance: "probability of settling",
    steps: Some("expected steps to settle"),
    counted: "steps to settle",
    won: Some(EndWords { name: "settled", meaning: "no run leaves the target" }),
    lost: EndWords { name: "lost", meaning: "it can never settle" },
    open: "it can still settle",
    meets: "meets the target",
    target: "where a run has to settle",
    why_sure: "whatever steps are taken, a way to settle stays open, so chance takes one sooner \
               or later",
    claims: Claims {
        surely: Claim {
            of_place: "the network almost surely settles with a process in the target",
            of_condition: "the network almost surely settles where the target holds",
        },
        fails: Claim {
            of_place: "with positive probability the network never settles with a process in the \
                       target",
            of_condition: "with positive probability the network never settles where the target \
                           holds",
        },
        hopeless: Some(Claim {
            of_place: "the network never settles: the target can be reached, but is left again",
            of_condition: "the network never settles: the target can hold, but not for good",
        }),
        success: "It settles almost surely",
        ..REACH.claims
    },
    ..REACH
};
