//! Cycles: lists of rules that can be taken again and again, and what that is guessed to add.
//!
//! Take a lock with `idle -> inside : R(free) W(held)` and `inside -> done : W(free)`, and the aim
//! that all are done. Single steps find "at most 1 is idle", then "at most 2", and never end. But
//! the run that their stages give for two idle processes takes both rules twice. One turn of them
//! leaves the register as it was, and moves a process from `idle` to `done`. So the guess is that
//! any number may be idle.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::encoding::Encoding;
use super::way::Way;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Location, Register, Value};
use crate::model::step::{Configuration, Step};
use crate::model::value_set::ValueSet;
use crate::sets::{Change, Level, Set};

/// So many steps of a run are searched for cycles.
const LONGEST_RUN: usize = 256;
/// So many of a round's stages each give a run, and so many cycles of a run are tried.
const RUNS_PER_ROUND: usize = 6;
const TRIES_PER_RUN: usize = 4;

pub(super) struct Cycle {
    /// One turn. It changes each count by a multiple of the period.
    pub rules: Vec<u32>,
    /// The levels that a turn takes from and adds to, and how much.
    sources: Vec<(Level, u32)>,
    sinks: Vec<(Level, u32)>,
    /// What a turn leaves in the registers that it writes.
    written: BTreeMap<Register, Value>,
}

impl Cycle {
    /// The cycle of `rules`, if they change some count and what they write lets them be taken again.
    pub fn new(rules: &[u32], encoding: &Encoding) -> Option<Self> {
        let mut effect: BTreeMap<Location, i64> = BTreeMap::new();
        let mut written = BTreeMap::new();
        for rule in rules.iter().chain(rules).map(|&index| encoding.rule(index)) {
            let refuses = |register, values: &ValueSet| {
                written.get(&register).is_some_and(|&value| !values.contains(value))
            };
            if rule.reads.iter().any(|read| refuses(read.register, &read.values)) {
                return None;
            }
            written.extend(rule.writes.iter().map(|write| (write.register, write.value)));
        }
        for rule in rules.iter().map(|&index| encoding.rule(index)) {
            *effect.entry(rule.from).or_default() -= 1;
            *effect.entry(rule.to).or_default() += 1;
        }
        let period = i64::from(encoding.period);
        let times = (1..=period)
            .find(|times| effect.values().all(|change| change * times % period == 0))?;
        let (mut sources, mut sinks) = (Vec::new(), Vec::new());
        for (location, change) in effect {
            let term = (encoding.level(location), (change.abs() * times / period) as u32);
            if change < 0 {
                sources.push(term);
            } else if change > 0 {
                sinks.push(term);
            }
        }
        (!sources.is_empty()).then(|| Self {
            rules: rules.repeat(times as usize),
            sources,
            sinks,
            written,
        })
    }

    /// Where a turn moves one unit: what is `before` a turn, with any number of units moved back.
    pub fn guess_by_sweep(
        &self,
        before: Set,
        way: &Way,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<Option<Set>, Stop> {
        let (&[(source, 1)], &[(sink, 1)]) = (&self.sources[..], &self.sinks[..]) else {
            return Ok(None);
        };
        let moved = encoding.store.moved(before, (sink, source), budget)?;
        let enabled = match self.rules[..] {
            [rule] if encoding.rule(rule).guard.is_none() => way.within,
            _ => self.enabled(way, encoding, budget)?,
        };
        encoding.store.intersection(moved, enabled, budget).map(Some)
    }

    /// What is `before` a turn however full the sinks are, with any number added to the sources.
    /// More turns then only fill the sinks. What is outside the invariant cannot come about, so it
    /// is no obstacle.
    pub fn guess_by_interior(
        &self,
        before: Set,
        way: &Way,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<Option<Set>, Stop> {
        let enabled = self.enabled(way, encoding, budget)?;
        let written =
            self.written.iter().map(|(&register, &value)| encoding.holding(register, value));
        let written: Vec<_> = written.collect();
        let store = &mut encoding.store;
        let unreachable = store.difference(Set::FULL, way.invariant, budget)?;
        let mut lasting = |set: Set, levels: &[(Level, u32)]| {
            let set = store.union(set, unreachable, budget)?;
            let set = store.changed(set, &written, budget)?;
            levels.iter().try_fold(set, |set, &(level, _)| store.interior(set, level, budget))
        };
        let last_turn = lasting(before, &self.sinks)?;
        let every_turn = lasting(enabled, &[&self.sources[..], &self.sinks].concat())?;
        let mut guess = store.intersection(last_turn, every_turn, budget)?;
        for &(level, taken) in &self.sources {
            // The turns may end at any of `taken` counts in a row.
            for _ in 1..taken {
                let with_one_more = store.changed(guess, &[(level, Change::Lower)], budget)?;
                guess = store.intersection(guess, with_one_more, budget)?;
            }
            guess = store.upward(guess, level, budget)?;
        }
        store.intersection(guess, way.within, budget).map(Some)
    }

    fn enabled(
        &self,
        way: &Way,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        encoding.add_before(Set::EMPTY, &self.rules, way.within, way.within, budget)
    }
}

/// Finds cycles in the runs that a way's own stages give, and remembers those that have helped.
#[derive(Default)]
pub(super) struct Learner {
    cycles: Vec<Cycle>,
    known: FxHashSet<Vec<u32>>,
    rounds: usize,
}

impl Learner {
    /// Turns the known cycles, and looks for more behind the stages from `first_new` on.
    pub fn accelerate(
        &mut self,
        way: &mut Way,
        first_new: usize,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let new_stages = first_new.max(1)..way.stages.len();
        for cycle in &self.cycles {
            way.turn(cycle, encoding, budget)?;
        }
        self.rounds += 1;
        // The stages are spread over the round, and differ from one round to the next.
        let stride = new_stages.len().div_ceil(RUNS_PER_ROUND).max(1);
        for stage in new_stages.rev().skip(self.rounds % stride).step_by(stride) {
            let added = encoding.store.difference(
                way.stages[stage].set,
                way.stages[stage - 1].set,
                budget,
            )?;
            let Some(first) = encoding.least(added) else { continue };
            let (configurations, rules) = run_from(first, way, encoding, budget)?;
            let mut candidates = cycles_in(&configurations, &rules, budget)?;
            candidates.retain(|rules| !self.known.contains(*rules));
            // One that has failed may pass later, but must not keep the others from their turn.
            if candidates.len() > TRIES_PER_RUN {
                let others = &mut candidates[1..];
                others.rotate_left(self.rounds / 2 * (TRIES_PER_RUN - 1) % others.len());
            }
            for rules in candidates.into_iter().take(TRIES_PER_RUN) {
                if let Some(cycle) = Cycle::new(rules, encoding)
                    && way.turn(&cycle, encoding, budget)?
                {
                    self.known.insert(rules.to_vec());
                    self.cycles.push(cycle);
                    break;
                }
            }
        }
        Ok(())
    }
}

/// The beginning of a run from `first` down the stages: its configurations and its rules.
///
/// It takes the step that gets furthest down. The stages' own steps would mostly move many processes
/// where one will do, and that hides the short cycles.
fn run_from(
    first: Configuration,
    way: &Way,
    encoding: &Encoding,
    budget: &mut Budget,
) -> Result<(Vec<Configuration>, Vec<u32>), Stop> {
    let protocol = encoding.protocol;
    let stage_of =
        |at: &Configuration| way.stages.partition_point(|stage| !encoding.contains(stage.set, at));
    let (mut now, mut rules) = (first, Vec::new());
    let mut configurations = vec![now.clone()];
    while rules.len() < LONGEST_RUN && !encoding.contains(way.aim, &now) {
        let mut stage = stage_of(&now);
        let mut taken = &way.stages[stage].rules[..];
        budget.work(encoding.live.fired.len() as u64 / 8)?;
        for index in &encoding.live.fired {
            let rule = encoding.rule(*index);
            if now.counts[rule.from.index()] > 0 && rule.is_enabled(&now) {
                budget.work(now.counts.len() as u64)?;
                let next = stage_of(&now.after(protocol, Step::by(protocol, *index)));
                if next < stage {
                    (stage, taken) = (next, std::slice::from_ref(index));
                }
            }
        }
        for &rule in taken {
            budget.work(now.counts.len() as u64)?;
            now.apply(protocol, Step::by(protocol, rule));
            configurations.push(now.clone());
            rules.push(rule);
        }
    }
    Ok((configurations, rules))
}

/// The parts of a run that restore the registers, and take processes only from locations that have
/// more to give. Those that are likeliest to be repeated come first.
fn cycles_in<'r>(
    configurations: &[Configuration],
    rules: &'r [u32],
    budget: &mut Budget,
) -> Result<Vec<&'r [u32]>, Stop> {
    let mut cycles = Vec::new();
    for (begin, first) in configurations.iter().enumerate().take(LONGEST_RUN) {
        let later = configurations.iter().enumerate().take(LONGEST_RUN).skip(begin + 2);
        for (end, last) in later.filter(|(_, last)| last.held == first.held) {
            budget.work(1 + first.counts.len() as u64 / 8)?;
            let counts = || first.counts.iter().zip(&last.counts);
            let sources = || counts().filter(|(before, after)| after < before);
            let sinks = counts().filter(|(before, after)| after > before).count();
            if sources().all(|(_, &after)| after > 0) && matches!(sources().count(), 1 | 2) {
                let turns = sources().map(|(before, after)| before / (before - after)).min();
                let rank = (sources().count(), Reverse(turns.min(Some(4))), sinks, end - begin);
                cycles.push((rank, &rules[begin..end]));
                // Longer parts would only be more turns, unless this is one rule again and again.
                if sources().count() == 1
                    && sinks == 1
                    && rules[begin..end].iter().any(|&rule| rule != rules[begin])
                {
                    break;
                }
            }
        }
    }
    cycles.sort();
    // Single rules are repeated anyway, and a rotation of a cycle adds little to it.
    let mut seen = FxHashSet::default();
    let distinct = cycles.into_iter().map(|(_, rules)| rules).filter(|rules| {
        let mut sorted = rules.to_vec();
        sorted.sort_unstable();
        sorted.first() != sorted.last() && seen.insert(sorted)
    });
    Ok(distinct.collect())
}
