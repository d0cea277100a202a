//! What an analysis may spend, and how it tells its caller how far it is.
//!
//! The core has no clock. An analysis counts its work, and every so often calls the observer, which
//! shows progress and may end the analysis.

mod meter;

pub(crate) use meter::Meter;

use serde::{Deserialize, Serialize};

/// Why an analysis ended before it had its whole answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Stop {
    /// It needs more memory than the budget has.
    #[error("the memory limit was reached")]
    Memory,
    /// The observer found that time is up.
    #[error("the time limit was reached")]
    Time,
    /// The observer was asked to end it.
    #[error("the analysis was stopped")]
    Cancelled,
    /// An answer failed Cutoff's own checks, and is withheld. The protocol is not to blame.
    #[error("an answer failed Cutoff's own checks, which is a fault in Cutoff")]
    Fault,
}

/// How far an analysis is.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing, in words for people.
    pub phase: &'static str,
    /// How many things this phase has dealt with.
    pub done: usize,
    /// How many there are, where that is known.
    pub total: Option<usize>,
    /// The bytes that it holds.
    pub memory: usize,
}

type Observer<'a> = Box<dyn FnMut(&Progress) -> Result<(), Stop> + 'a>;

/// The units of work between two calls of the observer: about a millisecond.
pub(crate) const POLL_EVERY: u64 = 1 << 15;

/// What came of a job that had only a part of a budget.
pub(crate) struct Attempt<T> {
    pub result: Option<T>,
    /// Whether it has no result for want of memory, and not of work.
    pub lacks_memory: bool,
    /// The units of work that it took.
    pub spent: u64,
}

/// A limit on memory, and an observer that hears of progress and can end the analysis.
pub struct Budget<'a> {
    memory: usize,
    observer: Option<Observer<'a>>,
    progress: Progress,
    /// What the observer sees in place of `progress`, during an attempt.
    shown: Option<Progress>,
    /// The units of work so far. The three numbers below are values of it.
    spent: u64,
    /// When the observer is next called.
    poll_at: u64,
    /// When the innermost attempt ends.
    limit: u64,
    /// The earlier of those two.
    due: u64,
    /// What the observer last ended the analysis with.
    ended: Option<Stop>,
}

impl Default for Budget<'_> {
    /// One GiB, for as long as it takes.
    fn default() -> Self {
        Self::new(1 << 30)
    }
}

impl<'a> Budget<'a> {
    /// A budget of `memory` bytes, for as long as it takes.
    pub fn new(memory: usize) -> Self {
        Self {
            memory,
            observer: None,
            progress: Progress::default(),
            shown: None,
            spent: 0,
            poll_at: POLL_EVERY,
            limit: u64::MAX,
            due: POLL_EVERY,
            ended: None,
        }
    }

    /// Calls `observer` about once a millisecond. An error from it ends the analysis.
    #[must_use]
    pub fn watched(mut self, observer: impl FnMut(&Progress) -> Result<(), Stop> + 'a) -> Self {
        self.observer = Some(Box::new(observer));
        self
    }

    pub(crate) fn memory(&self) -> usize {
        self.memory
    }

    pub(crate) fn phase(&mut self, phase: &'static str, total: Option<usize>) {
        self.progress = Progress { phase, done: 0, total, ..self.progress };
    }

    pub(crate) fn done(&mut self, done: usize) {
        self.progress.done = done;
    }

    /// The units of work that it has counted.
    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    /// Declares all the bytes that the analysis holds, or is about to. Call it before growing.
    pub(crate) fn hold(&mut self, bytes: usize) -> Result<(), Stop> {
        self.progress.memory = bytes.min(self.memory);
        if bytes > self.memory { Err(Stop::Memory) } else { Ok(()) }
    }

    /// Counts `units` of work, each about as long as a look-up in a hash table.
    #[inline]
    pub(crate) fn work(&mut self, units: u64) -> Result<(), Stop> {
        self.spent += units;
        if self.spent < self.due { Ok(()) } else { self.poll() }
    }

    /// Runs `job` on a part of this budget: `memory` bytes and `work` units. It has no result if
    /// that part runs out. An error means that the whole analysis has to end.
    pub(crate) fn attempt<T>(
        &mut self,
        memory: usize,
        work: u64,
        job: impl FnOnce(&mut Budget) -> Result<T, Stop>,
    ) -> Result<Attempt<T>, Stop> {
        let (progress, shown) = (self.progress.clone(), self.shown.clone());
        self.shown.get_or_insert_with(|| progress.clone());
        let attempt = self.turn(memory, work, job);
        (self.progress, self.shown) = (progress, shown);
        attempt
    }

    /// An [`attempt`](Self::attempt) whose progress is shown.
    pub(crate) fn turn<T>(
        &mut self,
        memory: usize,
        work: u64,
        job: impl FnOnce(&mut Budget) -> Result<T, Stop>,
    ) -> Result<Attempt<T>, Stop> {
        let (began, whole_memory, whole_limit) = (self.spent, self.memory, self.limit);
        self.ended = None;
        self.set_limits(memory.min(whole_memory), began.saturating_add(work).min(whole_limit));
        let result = job(self);
        self.set_limits(whole_memory, whole_limit);
        match (&result, self.ended) {
            (_, Some(stop)) => Err(stop),
            (Err(Stop::Fault), _) => Err(Stop::Fault),
            (Err(_), _) if self.spent >= whole_limit => Err(Stop::Time),
            _ => Ok(Attempt {
                lacks_memory: matches!(result, Err(Stop::Memory)),
                result: result.ok(),
                spent: self.spent - began,
            }),
        }
    }

    fn set_limits(&mut self, memory: usize, limit: u64) {
        (self.memory, self.limit) = (memory, limit);
        self.due = self.poll_at.min(limit);
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Stop> {
        if self.spent >= self.poll_at {
            self.poll_at = self.spent + POLL_EVERY;
            self.due = self.poll_at.min(self.limit);
            if let Some(observer) = &mut self.observer {
                self.ended = observer(self.shown.as_ref().unwrap_or(&self.progress)).err();
                self.ended.map_or(Ok(()), Err)?;
            }
        }
        if self.spent < self.limit { Ok(()) } else { Err(Stop::Time) }
    }
}

/// The content of `slot`, which is made if there is none. A job that keeps each of its results so
/// goes on from the last one when it is called again after a [`Stop`].
pub(crate) fn made<T>(
    slot: &mut Option<T>,
    make: impl FnOnce() -> Result<T, Stop>,
) -> Result<&mut T, Stop> {
    match slot {
        Some(content) => Ok(content),
        None => Ok(slot.insert(make()?)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn endless(budget: &mut Budget) -> Result<(), Stop> {
        loop {
            budget.work(10)?;
        }
    }

    #[test]
    fn an_attempt_ends_with_its_work_and_the_analysis_goes_on() {
        let budget = &mut Budget::default();
        let attempt = budget.attempt(1, 100_000, endless).unwrap();
        assert_eq!((attempt.result, attempt.lacks_memory, attempt.spent), (None, false, 100_000));
        assert!(budget.attempt(1, 1, |part| part.hold(2)).unwrap().lacks_memory);
        assert_eq!(budget.hold(2).and(budget.work(1 << 20)), Ok(()));
    }

    #[test]
    fn an_inner_attempt_cannot_outlast_an_outer_one_or_the_observer() {
        let nested = |part: &mut Budget| part.attempt(1, u64::MAX, endless).map(drop);
        let outer = Budget::default().attempt(1, 500, nested).unwrap();
        assert_eq!((outer.result, outer.spent), (None, 500));

        let hurried = &mut Budget::default().watched(|_| Err(Stop::Cancelled));
        assert_eq!(hurried.attempt(1, u64::MAX, nested).err(), Some(Stop::Cancelled));
    }
}
