//! Shares out the work: between periods, and for each goal between its methods.
//!
//! Each round has four times the work of the last. Turns are measured in counted work, so the same
//! protocol always gets the same certificate.

use std::collections::BTreeSet;

use cutoff_checker::{Certificate, Claim};

use super::CertifyError;
use super::closure::Bounds;
use super::encoding::Encoding;
use super::goals::{Fate, Goal, Method, Outcome};
use super::proof::Proof;
use super::runs::Runs;
use super::saturation::register_to_cut;
use crate::analysis::closure::{Item, level_order};
use crate::analysis::verdict::Fault;
use crate::budget::{Budget, Stop};
use crate::model::overestimate::Overestimate;
use crate::model::protocol::{Objective, Protocol};
use crate::model::sizes::Sizes;
use crate::model::step::Configuration;

/// A few milliseconds, which is enough for most protocols that are written by hand.
const FIRST_ROUND: u64 = 1 << 17;
/// A cap is raised above the bounds in the target and the guards, up to this.
const LARGEST_EXACT_BOUND: u32 = 16;
const LONGEST_PERIOD: u32 = 64;

/// Something to try, which gets the work of a round divided by `divisor`.
#[derive(Clone, Copy)]
struct Share<T> {
    what: T,
    divisor: u64,
}

fn share<T>(what: T, divisor: u64) -> Share<T> {
    Share { what, divisor }
}

/// A certificate in the making. All its parts must have one period.
struct Draft<'p> {
    encoding: Encoding<'p>,
    /// What is left to prove, each with the methods that may still do so.
    goals: Vec<(Goal, Vec<Share<Method>>)>,
    proof: Proof,
    lacks_memory: bool,
}

/// A certificate for `claim`, which the checker has not seen yet.
pub(super) fn prove(
    protocol: &Protocol,
    claim: &Claim,
    budget: &mut Budget,
) -> Result<Certificate, CertifyError> {
    budget.phase("finding a certificate", None);
    let live = Overestimate::of(protocol, &Configuration::initial(protocol, protocol.least_size()));
    let order = every_level(protocol, &live, budget)?;
    let period = claim.repeats.map_or(1, |repeats| repeats.period);
    let first = Draft::new(Encoding::new(protocol, &live, &order, period, budget)?, claim, budget)?;
    let mut longer_periods = longer_periods(&first, claim);
    let mut drafts = vec![share(first, 1)];
    let (mut runs, mut work, mut lacks_memory) = (Runs::default(), FIRST_ROUND, false);
    while !drafts.is_empty() {
        for index in 0..drafts.len() {
            let held: usize = drafts.iter().map(|draft| draft.what.encoding.store.bytes()).sum();
            let Share { what: draft, divisor } = &mut drafts[index];
            let memory = budget.memory().saturating_sub(held - draft.encoding.store.bytes());
            draft.advance(work / *divisor, memory, &mut runs, budget)?;
            if draft.goals.is_empty() {
                let Draft { mut encoding, proof, .. } = drafts.swap_remove(index).what;
                drop(drafts);
                return Ok(proof.write(claim, &mut encoding, budget)?);
            }
            lacks_memory |= draft.lacks_memory;
        }
        drafts.retain(|draft| draft.what.goals.iter().all(|(_, methods)| !methods.is_empty()));
        for Share { what: period, divisor } in longer_periods.drain(..) {
            let encoding = Encoding::new(protocol, &live, &order, period, budget)?;
            drafts.push(share(Draft::new(encoding, claim, budget)?, divisor));
        }
        work = work.saturating_mul(4);
    }
    Err(if lacks_memory { Stop::Memory.into() } else { CertifyError::NotFound })
}

/// The engine's order from the bottom up, above whatever it needs no level for. A register that can be
/// cut goes on top, though: at the bottom, the filter's would need a node for each set of its values.
fn every_level(
    protocol: &Protocol,
    live: &Overestimate,
    budget: &mut Budget,
) -> Result<Vec<Item>, Stop> {
    let order = level_order(protocol, budget)?;
    let mut locations: BTreeSet<_> = protocol.locations().collect();
    let mut registers: BTreeSet<_> = protocol.registers().collect();
    for item in &order {
        match item {
            Item::Location(location) => locations.remove(location),
            Item::Register(register) => registers.remove(register),
        };
    }
    let unordered =
        locations.into_iter().map(Item::Location).chain(registers.into_iter().map(Item::Register));
    let mut levels: Vec<_> = unordered.chain(order).collect();
    let cut = register_to_cut(protocol, live);
    levels.sort_by_key(|item| matches!(item, Item::Register(register) if Some(*register) == cut));
    Ok(levels)
}

/// A proof may have to tell remainders apart where its verdict does not.
fn longer_periods(first: &Draft, claim: &Claim) -> Vec<Share<u32>> {
    let Draft { encoding, goals, .. } = first;
    if encoding.ends_without_cycles() || goals.iter().all(|(goal, _)| goal.is_finite) {
        return Vec::new();
    }
    let least = claim.repeats.map_or(1, |repeats| repeats.period);
    let mut factors = vec![share(2, 2), share(3, 4), share(4, 8), share(6, 8)];
    // A register that counts may go round all its values.
    let values = encoding.values.iter().map(|values| values.len() as u32).max().unwrap_or(1);
    if values > 1 && factors.iter().all(|factor| factor.what != values) {
        factors.push(share(values, 8));
    }
    let periods = factors.into_iter().map(|factor| share(least * factor.what, factor.divisor));
    periods.filter(|period| period.what <= LONGEST_PERIOD).collect()
}

impl<'p> Draft<'p> {
    fn new(mut encoding: Encoding<'p>, claim: &Claim, budget: &mut Budget) -> Result<Self, Stop> {
        let mut goals = Vec::new();
        // The runs of the possible sizes come first, while their way is still small.
        for fate in [Fate::Possible, Fate::Impossible, Fate::Failing, Fate::Sure] {
            if let Some(goal) = goal(fate, claim, &mut encoding, budget)? {
                goals.push((goal, methods(goal, &encoding)));
            }
        }
        Ok(Self { encoding, goals, proof: Proof::default(), lacks_memory: false })
    }

    /// Gives each method of each goal its share of `work`.
    fn advance(
        &mut self,
        work: u64,
        memory: usize,
        runs: &mut Runs,
        budget: &mut Budget,
    ) -> Result<(), CertifyError> {
        let encoding = &mut self.encoding;
        'goals: for (goal, methods) in std::mem::take(&mut self.goals) {
            let mut unfinished = Vec::new();
            for method in methods {
                let kept = encoding.store.kept_count();
                let job = |budget: &mut Budget| goal.attempt(method.what, runs, encoding, budget);
                let attempt = budget.attempt(memory, work / method.divisor, job)?;
                match attempt.result {
                    Some(Outcome::Proved(part)) => {
                        self.proof.join(*part, encoding, budget)?;
                        continue 'goals;
                    }
                    Some(Outcome::Disproved(size)) => {
                        return Err(contradiction(encoding.protocol, goal.fate, size));
                    }
                    Some(Outcome::Open) => {}
                    None if attempt.lacks_memory => self.lacks_memory = true,
                    None => unfinished.push(method),
                }
                encoding.store.keep_only(kept);
            }
            self.goals.push((goal, unfinished));
        }
        Ok(())
    }
}

fn contradiction(protocol: &Protocol, fate: Fate, size: u32) -> CertifyError {
    let found = match fate {
        Fate::Possible => "cannot meet the target",
        Fate::Impossible => "can meet the target",
        Fate::Failing => "does not fail",
        Fate::Sure => "fails",
    };
    CertifyError::Contradicted(Fault::new(
        protocol,
        format!("the prover finds that size {size} {found}, against the verdict"),
    ))
}

/// The sizes that need a proof of `fate`, if any do. One that is impossible needs no proof that it
/// fails, and one that is sure of the target none that it is possible.
fn goal(
    fate: Fate,
    claim: &Claim,
    encoding: &mut Encoding,
    budget: &mut Budget,
) -> Result<Option<Goal>, Stop> {
    let protocol = encoding.protocol;
    let [failing, possible] =
        [&claim.failing, &claim.possible].map(|list| Sizes::from_ranges(list.clone()));
    let last = match claim.repeats {
        _ if !protocol.has_crowd => Some(0),
        Some(_) => None,
        None => claim.checked_upto,
    };
    let needs_proof = |size: u32| {
        let like = match claim.repeats {
            Some(repeats) if size > repeats.from => {
                repeats.from + (size - repeats.from) % repeats.period
            }
            _ => size,
        };
        let (fails, is_possible) = (failing.contains(like), possible.contains(like));
        let is_claimed = size >= protocol.least_size() && last.is_none_or(|last| size <= last);
        is_claimed
            && match (fate, protocol.objective) {
                (Fate::Impossible, _) => !is_possible,
                (Fate::Possible, Objective::Avoid | Objective::Stay) => is_possible,
                (_, Objective::Avoid) => false,
                (Fate::Possible | Fate::Failing, _) => is_possible && fails,
                (Fate::Sure, _) => !fails,
            }
    };
    let ends =
        claim.failing.iter().chain(&claim.possible).flat_map(|&(first, last)| [Some(first), last]);
    let horizon = 1 + ends.chain([claim.checked_upto]).flatten().max().unwrap_or(0);
    let leaders = Configuration::initial(protocol, 0);
    let waiting = leaders.counts[protocol.start.index()];
    let accepts = |count: u32| count.checked_sub(waiting).is_some_and(needs_proof);
    let starts = encoding.varying(&leaders, protocol.start, horizon + waiting, accepts, budget)?;
    let is_finite = !(horizon..horizon + encoding.period).any(needs_proof);
    Ok(encoding.least(starts).map(|_| Goal { fate, starts, is_finite }))
}

fn methods(goal: Goal, encoding: &Encoding) -> Vec<Share<Method>> {
    let (protocol, needs_cycles) = (encoding.protocol, !encoding.ends_without_cycles());
    let guards = protocol.rules.iter().filter_map(|rule| rule.guard.as_ref());
    let counts = guards.chain([&protocol.target]).flat_map(|condition| condition.counts());
    let bounds = counts.map(|count| count.bound + 1).filter(|&bound| bound <= LARGEST_EXACT_BOUND);
    let bound = bounds.max().unwrap_or(0);
    let capped = |cap: u32| Bounds::Capped(cap.max(bound).div_ceil(encoding.period));
    let values = encoding.values.iter().map(|values| values.len() as u32).max().unwrap_or(1);

    let invariants = match (needs_cycles, goal.is_finite) {
        // The families. Their closures are small, and what their runs reach is not.
        (false, true) if protocol.objective != Objective::Avoid => {
            vec![share(Bounds::Loose, 1), share(Bounds::Exact, 8)]
        }
        (false, false) => vec![share(Bounds::Loose, 1), share(capped(2), 8)],
        // The thread models, and verdicts that go size by size.
        (_, true) => vec![share(Bounds::Exact, 1), share(Bounds::Loose, 4), share(capped(2), 4)],
        // Locks need a small cap, and a semaphore one above its permits.
        (true, false) => vec![
            share(capped(2), 1),
            share(capped(5), 2),
            share(Bounds::Loose, 4),
            share(capped(17.max(values + 1)), 8),
        ],
    };
    let mut methods = Vec::new();
    if matches!(goal.fate, Fate::Possible | Fate::Failing) {
        methods.push(share(Method::Runs, 1));
    }
    for Share { what, divisor } in invariants {
        if methods.iter().all(|method| method.what != Method::Backward(what)) {
            // One run mostly shows all the sizes that are possible.
            let divisor = if goal.fate == Fate::Possible { 2 * divisor } else { divisor };
            methods.push(share(Method::Backward(what), divisor));
        }
    }
    if goal.fate == Fate::Failing && needs_cycles && !goal.is_finite {
        methods.push(share(Method::BackFromRun, 4));
    }
    methods
}
