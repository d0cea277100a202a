//! The one way from a method's finding to a verdict or a run.
//!
//! A finding is held to every earlier one. Among those are the sizes of the plain search, which
//! reads the protocol as it is written, and shares only the step relation with the other methods.
//! A run is replayed on that protocol too. What fails is a fault of ours, and is never shown as an
//! answer.

use super::known::{Claim, Known, Split};
use super::methods::PLAIN_SEARCH;
use super::portfolio::Finding;
use super::run::Steps;
use crate::analysis::closure::Firings;
use crate::analysis::reduction::{Fact, Reduced};
use crate::analysis::search::{self, SizeVerdict};
use crate::analysis::verdict::Verdict;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Objective, Protocol};
use crate::model::sizes::Sizes;
use crate::model::step::Configuration;

/// The sizes up to this one are always tried.
const SMALLEST_SIZES: u32 = 4;
/// They get this much work, a fraction of a millisecond, and this part of what the methods took.
const LEAST_WORK: u64 = 1 << 13;
const PART_OF_THE_WORK: u64 = 128;
/// Each report lists all the sizes so far, so from this many on only some are made.
const REPORTS_IN_FULL: usize = 256;

/// Why there is no verdict for every size.
#[derive(Debug)]
pub(super) enum Refusal {
    Stopped(Stop),
    /// It says what did not fit.
    Fault(String),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Fault => Self::Fault("a method broke down".to_owned()),
            _ => Self::Stopped(stop),
        }
    }
}

pub(super) struct Gate<'a> {
    protocol: &'a Protocol,
    upto: u32,
    on_partial: &'a mut dyn FnMut(&Verdict),
    known: Known,
}

impl<'a> Gate<'a> {
    pub fn new(protocol: &'a Protocol, upto: u32, on_partial: &'a mut dyn FnMut(&Verdict)) -> Self {
        Self { protocol, upto, on_partial, known: Known::default() }
    }

    pub fn known(&self) -> &Known {
        &self.known
    }

    pub fn admit(
        &mut self,
        method: &str,
        finding: Finding,
        reduced: &Reduced,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        match finding {
            Finding::Claim(claim) => self.admit_claim(method, claim, reduced),
            Finding::NextSize(verdict) => {
                self.admit_size(verdict, reduced)?;
                let sizes = self.known.searched.len();
                if sizes.is_multiple_of(1 + sizes / REPORTS_IN_FULL) {
                    let partial = self.searched_sizes();
                    (self.on_partial)(&partial);
                }
                Ok(())
            }
            Finding::LeastPossible { size, run } => {
                let from = Configuration::initial(self.protocol, size);
                match replay(self.protocol, reduced, &from, &run, budget) {
                    Ok((_, end)) if self.protocol.meets_target(&end) => {}
                    Ok(_) | Err(Stop::Fault) => {
                        let what = format!("the run of `{method}` for size {size} does not replay");
                        return Err(Refusal::Fault(what));
                    }
                    Err(stop) => return Err(stop.into()),
                }
                let possible = Split::exactly(Sizes::starting_at(size).into());
                self.admit_claim(method, Claim::possible(possible), reduced)
            }
            Finding::Run(_) | Finding::Fates(_) => unreachable!("the question was about sizes"),
        }
    }

    /// Adds `claim` and what follows from it, unless that contradicts what is known.
    pub fn admit_claim(
        &mut self,
        method: &str,
        claim: Claim,
        reduced: &Reduced,
    ) -> Result<(), Refusal> {
        let mut failing = self.known.sizes.failing.union(&claim.failing);
        let mut possible = self.known.sizes.possible.union(&claim.possible);
        let is_safety = self.protocol.objective == Objective::Avoid;
        // Under `avoid` a size fails exactly if it is possible. Otherwise one that works is possible.
        if is_safety {
            possible = possible.union(&failing);
        } else {
            possible.yes = possible.yes.union(&failing.no);
        }
        // The processes that a larger size has more can wait at the start.
        if let Some(least) = possible.yes.first().filter(|_| reduced.has(Fact::Monotone)) {
            possible.yes = Sizes::starting_at(least).into();
        }
        if is_safety {
            failing = possible.clone();
        } else {
            failing.yes = failing.yes.union(&possible.no);
        }

        for (split, property) in [(&possible, "is possible"), (&failing, "fails")] {
            if let Some(size) = split.contradiction() {
                let what = format!(
                    "`{method}` and an earlier finding differ on whether size {size} {property}"
                );
                return Err(Refusal::Fault(what));
            }
        }
        self.known.sizes = Claim { failing, possible };
        Ok(())
    }

    fn admit_size(&mut self, verdict: SizeVerdict, reduced: &Reduced) -> Result<(), Refusal> {
        self.known.searched.push(verdict);
        let size = self.known.searched.len() as u32;
        let claim = Claim {
            failing: Split::of_one(size, verdict.fails),
            possible: Split::of_one(size, verdict.possible),
        };
        self.admit_claim(PLAIN_SEARCH, claim, reduced)
    }

    /// Searches those of the smallest sizes that have not been, on an allowance that is small
    /// beside the `work` of the methods.
    pub fn try_smallest_sizes(
        &mut self,
        work: u64,
        reduced: &Reduced,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        let mut allowance = LEAST_WORK + work / PART_OF_THE_WORK;
        for size in self.known.searched.len() as u32 + 1..=SMALLEST_SIZES.min(self.upto) {
            let job = |budget: &mut Budget| search::decide(self.protocol, size, budget);
            let attempt = budget.attempt(budget.memory(), allowance, job)?;
            let Some(verdict) = attempt.result else { break };
            self.admit_size(verdict, reduced)?;
            allowance = allowance.saturating_sub(attempt.spent);
        }
        Ok(())
    }

    /// The verdict, if every size is settled.
    pub fn every_size(&self) -> Option<Verdict> {
        let Claim { failing, possible } = &self.known.sizes;
        Some(Verdict::of_series(self.protocol, failing.whole()?, possible.whole()?, self.upto))
    }

    /// The verdict of the plain search alone.
    pub fn searched_sizes(&self) -> Verdict {
        let searched = &self.known.searched;
        let sizes = |has: fn(&SizeVerdict) -> bool| {
            (1..).zip(searched).filter(|(_, verdict)| has(verdict)).map(|(size, _)| size).collect()
        };
        let (failing, possible) = (sizes(|size| size.fails), sizes(|size| size.possible));
        Verdict::upto(self.protocol, searched.len() as u32, failing, possible).by(PLAIN_SEARCH)
    }

    pub fn ended_by(&self, refusal: Refusal) -> Verdict {
        match refusal {
            Refusal::Stopped(stop) => Verdict { stopped: Some(stop), ..self.searched_sizes() },
            Refusal::Fault(what) => Verdict::of_fault(self.protocol, what),
        }
    }
}

/// The steps of the `written` protocol that `run` stands for, and where they lead from `from`. They
/// end where the run is over. A step that cannot be taken is a fault.
pub(super) fn replay(
    written: &Protocol,
    reduced: &Reduced,
    from: &Configuration,
    run: &Firings,
    budget: &mut Budget,
) -> Result<(Steps, Configuration), Stop> {
    let (mut steps, mut now) = (Steps::new(), from.clone());
    for &(rule, times) in run {
        budget.work(1)?;
        if written.stops_at_target() && written.meets_target(&now) {
            break;
        }
        let step = reduced.written_step(rule);
        let rule = &written.rules[step.rule.ok_or(Stop::Fault)? as usize];
        // Only a sweep takes a rule several times. The process that ends the run needs no copycat.
        let times = if written.ends_run(step.to) { 1 } else { times };
        let can_follow = times == 1 || rule.has_copycat();
        if now.counts[step.from.index()] < times || !rule.is_enabled(&now) || !can_follow {
            return Err(Stop::Fault);
        }
        now.apply_times(written, step, times);
        steps.push((step, times));
    }
    Ok((steps, now))
}
