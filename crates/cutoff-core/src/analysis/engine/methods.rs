//! The table of methods: what each needs, and its share of the work.
//!
//! A method stays only for a case that needs it, which its row names. The cases are in the gallery, in `tests/hard` or in `crates/xtask/families`.

mod bounds;
mod closures;
mod coverability;
mod crowd;
mod forward;
mod search;

use self::bounds::LARGEST_FIRST_CAP;
use super::portfolio::{Method, Question, Standing, Task, Turn};
use crate::analysis::closure::{Choice, Within};
use crate::analysis::reduction::{Fact, Reduced};
use crate::budget::{Budget, Stop};
use crate::model::protocol::Protocol;

pub(super) const PLAIN_SEARCH: &str = "search";

/// How far a method is sure to get, given time and memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// It settles every size of each question that is always answered.
    Complete,
    /// It settles the sizes up to the last that was asked for.
    SizeBySize,
    /// It may settle nothing.
    Attempt,
}

pub(super) struct Entry {
    pub name: &'static str,
    about: &'static str,
    needs: &'static [Fact],
    answers: fn(&Question) -> bool,
    pub reach: Reach,
    /// The work that it may have done by now.
    pub share: fn(&Standing) -> u64,
    pub begin: for<'p> fn(&'p Task<'p>) -> Box<dyn Method + 'p>,
}

pub(super) const TABLE: &[Entry] = &[
    // Models of threaded programs, and the ticket lock, have too many values for the diagrams.
    Entry {
        name: "coverability",
        about: "searches on a Petri net, for the least unsafe size",
        needs: &[Fact::Safety, Fact::Monotone],
        answers: |question| {
            matches!(question, Question::Sizes(_) | Question::ToTarget { size: Some(_), .. })
        },
        reach: Reach::Complete,
        share: |standing| 3 * standing.clock,
        begin: coverability::begin,
    },
    // The filter, the counter, the refill and the machines.
    Entry {
        name: "closure",
        about: "exact closures on decision diagrams",
        needs: &[],
        answers: |_| true,
        reach: Reach::Complete,
        share: |standing| match standing.is_assured || counts_far(standing) {
            true => standing.clock,
            false => standing.clock / 2,
        },
        begin: |task| closures::begin(task, Within::Everything, Choice::First),
    },
    // Locks and barriers, whose exact closures never end: `deal`, `retry` and `one-slot`.
    Entry {
        name: "bounds",
        about: "a lower and an upper bound on each closure, ever finer",
        needs: &[],
        answers: |_| true,
        reach: Reach::Attempt,
        share: |standing| if is_paper_like(standing) { 0 } else { standing.clock },
        begin: |task| bounds::begin(task, false),
    },
    // The parity example, and `two-clocks`.
    Entry {
        name: "periods",
        about: "the same bounds, with the remainders of counts",
        needs: &[],
        answers: |_| true,
        reach: Reach::Attempt,
        share: |standing| match (standing.is_assured, standing.is_under_way) {
            (true, _) => 0,
            // Until a cycle calls for a period, it only does again what `bounds` does.
            (false, false) => standing.clock / 4,
            (false, true) => standing.clock,
        },
        begin: |task| bounds::begin(task, true),
    },
    // What is left when all else fails, and `seqlock`, which fails at once.
    Entry {
        name: PLAIN_SEARCH,
        about: "the plain search, size by size",
        needs: &[],
        answers: is_about_sizes,
        reach: Reach::SizeBySize,
        share: |standing| {
            if is_paper_like(standing) { early(standing) } else { standing.clock / 2 }
        },
        begin: search::begin,
    },
    // Protocols that are wired at random, which no order of levels suits.
    Entry {
        name: "crowd",
        about: "a lost configuration that stays lost however many join it",
        needs: &[Fact::OneIsEnough, Fact::Copycats, Fact::NoLeaders],
        answers: is_about_sizes,
        reach: Reach::Attempt,
        share: early,
        begin: crowd::begin,
    },
    // `sieve`, `carousel` and `stations`.
    Entry {
        name: "forward",
        about: "forward, size by size, to the least size that meets the target",
        needs: &[Fact::Monotone],
        answers: is_about_sizes,
        reach: Reach::Attempt,
        share: |standing| match standing.known.sizes.failing.whole() {
            // The possible sizes are all that is missing.
            Some(_) => standing.clock,
            None => against_waste(standing, HIGH_WASTE),
        },
        begin: forward::begin,
    },
    // `relay` and `toll`.
    Entry {
        name: "reachable",
        about: "exact closures within what runs reach",
        needs: &[],
        answers: |_| true,
        reach: Reach::Attempt,
        share: |standing| {
            against_waste(standing, if standing.is_under_way { HIGH_WASTE } else { VAST_WASTE })
        },
        begin: |task| closures::begin(task, Within::Reachable, Choice::First),
    },
    // `handshake`.
    Entry {
        name: "reordered",
        about: "exact closures with the levels in another order",
        needs: &[],
        answers: |_| true,
        reach: Reach::Attempt,
        share: |standing| against_waste(standing, HIGH_WASTE),
        begin: |task| closures::begin(task, Within::Everything, Choice::Second),
    },
];

/// A method that mostly does not help still gets this part of a full share.
const SMALL_PART: u64 = 128;
/// The work within which the small sizes mostly settle everything, if they do at all.
const EARLY_WORK: u64 = 1 << 14;
/// The waste of the closures at which the other exact methods get a full share. That of the filter
/// stays under 20, that of the counter under 70, and `sieve` passes this at once.
const HIGH_WASTE: u64 = 200;
/// The same for finding all that runs reach. On the refill and the machines that never ends, and
/// their waste stays under a quarter of this.
const VAST_WASTE: u64 = 2000;

fn is_about_sizes(question: &Question) -> bool {
    matches!(question, Question::Sizes(_))
}

/// Whether the exact closures are sure to end, and have no lock or leader to trip over on the way.
fn is_paper_like(standing: &Standing) -> bool {
    standing.is_assured
        && standing.reduced.has_all(&[Fact::OnePlainRegister, Fact::NoLeaders])
        && !standing.reduced.has(Fact::Safety)
}

/// Whether the target tells apart more counts than the bounds can afford to, as in `thousand`.
fn counts_far(standing: &Standing) -> bool {
    standing.reduced.protocol.target.counts().any(|count| count.horizon() > LARGEST_FIRST_CAP)
}

/// A quarter of a share at first, and then a small one.
fn early(standing: &Standing) -> u64 {
    (standing.clock / 4).min(EARLY_WORK) + standing.clock / SMALL_PART
}

/// A share that grows with the square of the closures' waste, up to a full one at `high`.
fn against_waste(standing: &Standing, high: u64) -> u64 {
    let waste = standing.waste.min(high);
    // A closure that need not end has much waste whatever the order and the invariant are.
    let full = if standing.is_assured { standing.clock } else { standing.clock / 4 };
    (standing.clock / SMALL_PART).max(full / high * waste / high * waste)
}

impl Entry {
    pub fn applies_to(&self, task: &Task) -> bool {
        (self.answers)(&task.question) && task.reduced.has_all(self.needs)
    }
}

/// The name of each method of a check, and what it does.
pub fn methods() -> impl Iterator<Item = (&'static str, &'static str)> {
    TABLE.iter().map(|entry| (entry.name, entry.about))
}

/// What the method of this `name` needs, and `protocol` lacks.
pub fn method_needs(
    protocol: &Protocol,
    name: &str,
    budget: &mut Budget,
) -> Result<Option<&'static str>, Stop> {
    if !protocol.has_crowd {
        return Ok((name != PLAIN_SEARCH).then_some("a protocol with a crowd"));
    }
    let reduced = Reduced::of(protocol, budget)?;
    let mut needs = TABLE.iter().filter(|entry| entry.name == name).flat_map(|entry| entry.needs);
    Ok(needs.find(|&&fact| !reduced.has(fact)).map(|fact| fact.words()))
}

/// A turn of a `job` that keeps its results, and so can be cut off anywhere after `work` units.
fn cut_off(
    work: u64,
    budget: &mut Budget,
    job: impl FnOnce(&mut Budget) -> Result<Turn, Stop>,
) -> Result<Turn, Stop> {
    let turn = budget.turn(budget.memory(), work, job)?;
    if turn.lacks_memory { Err(Stop::Memory) } else { Ok(turn.result.unwrap_or(Turn::Paused)) }
}
