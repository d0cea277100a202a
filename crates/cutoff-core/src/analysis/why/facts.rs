//! A few facts that hold wherever runs go, and that together rule the target out.
//!
//! A fact says that some [`Pattern`] never occurs. The search starts from the target, and goes
//! backwards. For each least configuration that no fact rules out yet, it guesses the simplest
//! pattern that has it and that no listed configuration shows. It then turns to what is one step
//! before that pattern. If this ends, no step can be the first to break a fact: that is a proof by
//! induction, whatever the list had.
//!
//! So a list of small sizes may give a proof for every size. With the whole list of one size, each
//! guess is right for that size, even if the search does not end.

mod pattern;
mod prover;

use serde::Serialize;

use self::pattern::{Pattern, target_corners};
use self::prover::{Prover, Style};
use super::census::Listing;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Protocol, Read};
use crate::model::step::Configuration;

const WORK_FOR_SMALL_SIZES: u64 = 1 << 17;
const LARGEST_SMALL_SIZE: u32 = 24;
const WORK_FOR_A_TRY: u64 = 1 << 21;
/// More processes than any pattern counts.
const CROWD: u32 = 1 << 30;

/// Facts about every configuration that runs reach. Together they rule the target out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Proof {
    /// Those about the target come first, and each later one backs an earlier one.
    pub facts: Vec<Fact>,
    /// Whether they hold for every size, and not only for the one that was asked about.
    pub every_size: bool,
    /// Whether no step can be the first to break one. If not, they were checked against a list of
    /// all the configurations.
    pub inductive: bool,
}

/// Things that are never so all at once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Fact {
    /// What some registers hold.
    pub reads: Vec<FactRead>,
    /// Where some processes are.
    pub counts: Vec<FactCount>,
}

/// A register holds one of some values.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FactRead {
    /// Its name, if it has one.
    pub register: Option<String>,
    /// The values.
    pub values: Vec<String>,
}

/// Some locations together hold so many processes, or more.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FactCount {
    /// The locations.
    pub locations: Vec<String>,
    /// The number of processes, which is at least 1.
    pub least: u32,
}

/// `listing` is of `size` processes.
pub(super) fn prove(
    protocol: &Protocol,
    size: u32,
    listing: Listing,
    budget: &mut Budget,
) -> Result<Option<Proof>, Stop> {
    if listing.configurations.iter().any(|it| protocol.meets_target(it)) {
        return Ok(None);
    }
    if protocol.has_crowd
        && let Some(proof) = prove_for_every_size(protocol, budget)?
    {
        return Ok(Some(proof));
    }
    if listing.is_whole {
        best(protocol, Some(size), &listing.configurations, budget)
    } else {
        Ok(None)
    }
}

fn prove_for_every_size(protocol: &Protocol, budget: &mut Budget) -> Result<Option<Proof>, Stop> {
    let mut small = vec![Configuration::initial(protocol, CROWD)];
    let mut work = WORK_FOR_SMALL_SIZES;
    for size in 1..=LARGEST_SMALL_SIZE {
        let listing = Listing::of(protocol, size, work, budget)?;
        small.extend(listing.configurations);
        work = work.saturating_sub(listing.spent);
        if !listing.is_whole || work == 0 {
            break;
        }
    }
    budget.phase("looking for what always holds", None);
    best(protocol, None, &small, budget)
}

/// The shortest proof that any style of guessing finds, for one size or for all.
fn best(
    protocol: &Protocol,
    size: Option<u32>,
    listed: &[Configuration],
    budget: &mut Budget,
) -> Result<Option<Proof>, Stop> {
    let Some(target) = target_corners(protocol, size) else { return Ok(None) };
    let prover = Prover::new(protocol, size, target, listed);
    let mut found = Vec::new();
    for style in Style::ALL {
        let mut patterns = Vec::new();
        let close = |budget: &mut Budget| prover.close(style, &mut patterns, budget);
        let inductive =
            budget.attempt(budget.memory(), WORK_FOR_A_TRY, close)?.result == Some(true);
        if inductive {
            budget.attempt(budget.memory(), WORK_FOR_A_TRY, |it| prover.trim(&mut patterns, it))?;
        }
        if inductive || (size.is_some() && prover.rules_out_target(&patterns)) {
            found.push((inductive, patterns));
        }
    }
    // An unfinished search is no better for being shorter, so the first style's is taken.
    let best = found.into_iter().min_by_key(|(inductive, patterns)| {
        if *inductive { patterns.iter().map(Pattern::weight).sum() } else { usize::MAX }
    });
    Ok(best.map(|(inductive, patterns)| Proof {
        facts: patterns.iter().map(|pattern| Fact::new(protocol, pattern)).collect(),
        every_size: size.is_none(),
        inductive,
    }))
}

impl Fact {
    fn new(protocol: &Protocol, pattern: &Pattern) -> Self {
        let read = |Read { register, values }: &Read| FactRead {
            register: protocol.register_names.get(register.index()).cloned(),
            values: values.iter().map(|value| protocol.value_name(value).to_owned()).collect(),
        };
        let counts = pattern.groups.iter().map(|group| FactCount {
            locations: group
                .locations
                .iter()
                .map(|&at| protocol.location_name(at).to_owned())
                .collect(),
            least: group.least,
        });
        Self { reads: pattern.reads.iter().map(read).collect(), counts: counts.collect() }
    }
}
