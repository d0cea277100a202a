//! The sizes from 1 up, decided one by one by the plain search.
//!
//! In the paper's model, where one process in the target is enough, they can settle all the larger
//! ones: a possible size makes those possible, and a lost configuration that stays lost when a crowd
//! joins it makes them fail.

use super::crowd::any_stays_lost;
use crate::analysis::search::{self, Fate};
use crate::analysis::verdict::Verdict;
use crate::budget::Meter;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Objective, Protocol};
use crate::model::sizes::Sizes;
use crate::model::step::Configuration;

/// How many lost configurations of a size are tried with a crowd.
const CANDIDATES: usize = 24;

pub(super) struct SmallSizes<'a> {
    protocol: &'a Protocol,
    on_partial: &'a mut dyn FnMut(&Verdict),
    upto: u32,
    /// Whether each size fails, and whether it is possible.
    decided: Vec<(bool, bool)>,
    /// Whether every size after those fails.
    rest_fails: bool,
    /// All the possible sizes, once they are known.
    possible: Option<Sizes>,
    spent: u64,
    /// The work that the next size is known to need.
    needed: u64,
}

impl<'a> SmallSizes<'a> {
    pub fn new(protocol: &'a Protocol, upto: u32, on_partial: &'a mut dyn FnMut(&Verdict)) -> Self {
        Self {
            protocol,
            on_partial,
            upto,
            decided: Vec::new(),
            rest_fails: false,
            possible: None,
            spent: 0,
            needed: 1,
        }
    }

    fn next_size(&self) -> Option<u32> {
        Some(self.decided.len() as u32 + 1).filter(|&size| size <= self.upto && !self.is_settled())
    }

    /// Whether every size after the decided ones is known to fail.
    pub fn rest_fails(&self) -> bool {
        self.rest_fails
    }

    /// Whether the possible sizes are all that is missing.
    pub fn wants_possible(&self) -> bool {
        self.rest_fails && self.possible.is_none()
    }

    pub fn learn_possible(&mut self, possible: Sizes) {
        self.possible = Some(possible);
    }

    /// Whether the verdict covers every size.
    pub fn is_settled(&self) -> bool {
        self.rest_fails && self.possible.is_some()
    }

    pub fn verdict(&self) -> Verdict {
        let last = self.decided.len() as u32;
        let sizes = |chosen: fn(&(bool, bool)) -> bool| {
            (1..).zip(&self.decided).filter(move |(_, known)| chosen(known)).map(|(size, _)| size)
        };
        let failing = sizes(|known| known.0);
        match &self.possible {
            Some(possible) if self.rest_fails => {
                let failing = failing.map(|size| (size, Some(size))).chain([(last + 1, None)]);
                Verdict::of_every_size(self.protocol, Sizes::from_ranges(failing), possible.clone())
            }
            _ => Verdict::upto(
                self.protocol,
                last,
                failing.collect(),
                sizes(|known| known.1).collect(),
            ),
        }
    }

    fn record(&mut self, fails: bool, possible: bool) {
        self.decided.push((fails, possible));
        // Each report lists all the sizes so far, so a long series is thinned out.
        if self.decided.len().is_multiple_of(1 + self.decided.len() / 256) {
            let verdict = self.verdict();
            (self.on_partial)(&verdict);
        }
    }

    /// Decides the sizes up to the last one asked for.
    pub fn decide_all(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        while let Some(size) = self.next_size() {
            budget.hold(4 * size as usize)?;
            let verdict = search::decide(self.protocol, size, budget)?;
            self.record(verdict.fails, verdict.possible);
        }
        Ok(())
    }

    /// Goes on until `allowance` units of work have been spent in all. A size that does not fit is
    /// begun again once twice as much is to hand.
    pub fn advance(
        &mut self,
        allowance: u64,
        memory: usize,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        while let Some(size) = self.next_size() {
            let available = allowance.saturating_sub(self.spent);
            if available < self.needed {
                break;
            }
            let survey = if self.rest_fails { survey_failing } else { survey };
            let attempt =
                budget.attempt(memory, available, |budget| survey(self.protocol, size, budget))?;
            self.spent += attempt.spent;
            self.needed = 2 * attempt.spent.max(1);
            let Some(Survey { fails, possible, lost }) = attempt.result else {
                self.needed = self.needed.max(2 * available);
                break;
            };
            if self.protocol.is_papers() && self.protocol.objective != Objective::All {
                let mut any_stays_lost = |candidates: &[Configuration]| {
                    let job =
                        |budget: &mut Budget| any_stays_lost(self.protocol, candidates, budget);
                    let attempt = budget.attempt(memory, available / 4, job)?;
                    self.spent += attempt.spent;
                    Ok(attempt.result == Some(true))
                };
                self.rest_fails |= any_stays_lost(&lost)?;
                if possible {
                    self.possible.get_or_insert(Sizes::starting_at(size));
                } else if size == 1 && any_stays_lost(&[Configuration::initial(self.protocol, 1)])?
                {
                    (self.rest_fails, self.possible) = (true, Some(Sizes::default()));
                }
            }
            self.record(fails, possible);
        }
        Ok(())
    }
}

/// What one size does, and some of its lost configurations.
struct Survey {
    fails: bool,
    possible: bool,
    lost: Vec<Configuration>,
}

/// The lost configurations are the most promising ones: those with the fewest ways on.
fn survey(protocol: &Protocol, size: u32, budget: &mut Budget) -> Result<Survey, Stop> {
    let meter = &mut Meter::new(budget);
    let (space, fates) = search::classify(protocol, size, meter)?;
    let mut lost = Vec::new();
    for state in (0..fates.len() as u32).filter(|&state| fates[state as usize] == Fate::Lost) {
        meter.push(&mut lost, state)?;
    }
    lost.sort_by_key(|&state| (space.graph.successors(state).len(), state));
    let lost = lost.iter().take(CANDIDATES).map(|&state| space.configuration(state)).collect();
    Ok(Survey { fails: !fates[0].is_safe(), possible: space.has_target(), lost })
}

/// For a size that is known to fail, the search can stop as soon as it meets the target.
fn survey_failing(protocol: &Protocol, size: u32, budget: &mut Budget) -> Result<Survey, Stop> {
    let run = search::run_to_target(protocol, &Configuration::initial(protocol, size), budget)?;
    Ok(Survey { fails: true, possible: run.is_some(), lost: Vec::new() })
}
