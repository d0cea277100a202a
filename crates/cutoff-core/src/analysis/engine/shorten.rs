//! Takes the detours out of a run.
//!
//! A shorter run is a guess: some steps are left out, with those that then cannot be taken. It
//! replaces the old one only if its replay still comes to an end of the right kind.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::run::Steps;
use crate::budget::{Budget, Stop};
use crate::model::protocol::Protocol;
use crate::model::step::{Configuration, Step};

/// Trying to do without each step is quadratic, so it ends after this many replayed steps.
const PATIENCE: usize = 1 << 22;

struct Replay<'a> {
    protocol: &'a Protocol,
    initial: &'a Configuration,
    is_end: &'a dyn Fn(&Configuration) -> bool,
    /// Whether the repeats of a step can be taken as one: all are enabled if the first is, an end
    /// stays one under further repeats, and none passes through the target.
    in_bulk: bool,
}

/// `steps` lead from `initial` to a configuration that `is_end` accepts. So does the result, which
/// stops at the first one.
pub(super) fn shorten(
    protocol: &Protocol,
    initial: &Configuration,
    steps: Steps,
    is_end: &dyn Fn(&Configuration) -> bool,
    budget: &mut Budget,
) -> Result<Steps, Stop> {
    budget.phase("shortening the run", None);
    let replay = Replay { protocol, initial, is_end, in_bulk: protocol.is_papers() };
    let mut best = replay.until_end(steps.iter().copied(), budget)?.ok_or(Stop::Fault)?;
    let mut patience = PATIENCE;
    loop {
        let before = length(&best);
        let without_cycles = without_cycles(protocol, initial, &best, budget)?;
        best = replay.until_end(without_cycles.into_iter(), budget)?.unwrap_or(best);
        let mut position = best.len();
        while position > 0 && patience >= replay.cost(&best) {
            position -= 1;
            // All of a repeated step is left out at first, and then ever fewer of its repeats.
            let mut fewer = best[position].1;
            while let Some(&(_, times)) = best.get(position).filter(|_| fewer > 0) {
                patience = patience.saturating_sub(replay.cost(&best));
                let guess = best.iter().enumerate().map(|(index, &(step, own))| {
                    (step, if index == position { times - fewer.min(times) } else { own })
                });
                match replay.until_end(guess, budget)? {
                    Some(shorter) => best = shorter,
                    None => fewer /= 2,
                }
            }
            position = position.min(best.len());
        }
        if length(&best) == before {
            return Ok(best);
        }
    }
}

fn length(steps: &Steps) -> u64 {
    steps.iter().map(|&(_, times)| u64::from(times)).sum()
}

impl Replay<'_> {
    fn cost(&self, steps: &Steps) -> usize {
        if self.in_bulk { steps.len() } else { length(steps).try_into().unwrap_or(usize::MAX) }
    }

    /// Takes what can be taken of `steps`, up to the first end, if it comes to one.
    fn until_end(
        &self,
        steps: impl Iterator<Item = (Step, u32)>,
        budget: &mut Budget,
    ) -> Result<Option<Steps>, Stop> {
        let (mut now, mut taken) = (self.initial.clone(), Steps::new());
        if (self.is_end)(&now) {
            return Ok(Some(taken));
        }
        let pieces = |(step, times): (Step, u32)| {
            let (each, pieces) = if self.in_bulk { (times, 1) } else { (1, times) };
            std::iter::repeat_n((step, each), pieces as usize)
        };
        for (step, times) in steps.flat_map(pieces) {
            budget.work(1 + now.counts.len() as u64 / 8)?;
            let rule = step.rule.map(|index| &self.protocol.rules[index as usize]);
            if !rule.is_some_and(|rule| rule.is_enabled(&now)) {
                continue;
            }
            let mut times = times.min(now.counts[step.from.index()]);
            if times == 0 {
                continue;
            }
            now.apply_times(self.protocol, step, times);
            let ended = (self.is_end)(&now);
            if ended {
                times -= self.needless_repeats(&now, step, times);
            }
            match taken.last_mut() {
                Some((last, count)) if *last == step => *count += times,
                _ => taken.push((step, times)),
            }
            if ended {
                return Ok(Some(taken));
            }
            if self.protocol.stops_at_target() && self.protocol.meets_target(&now) {
                break;
            }
        }
        Ok(None)
    }

    /// How many of the last `times` repeats of `step` came after the end. An end stays one under
    /// further repeats, so bisection finds the first.
    fn needless_repeats(&self, last: &Configuration, step: Step, times: u32) -> u32 {
        let (mut needless, mut too_many) = (0, times);
        while too_many - needless > 1 {
            let middle = needless.midpoint(too_many);
            let mut earlier = last.clone();
            earlier.apply_times(
                self.protocol,
                Step { from: step.to, to: step.from, ..step },
                middle,
            );
            if (self.is_end)(&earlier) {
                needless = middle;
            } else {
                too_many = middle;
            }
        }
        needless
    }
}

/// Leaves out what lies between two visits of a configuration, known by its hash.
fn without_cycles(
    protocol: &Protocol,
    initial: &Configuration,
    steps: &Steps,
    budget: &mut Budget,
) -> Result<Steps, Stop> {
    let mut now = initial.clone();
    let mut hashes = vec![FxBuildHasher.hash_one(&now)];
    for &(step, times) in steps {
        budget.work(1 + now.counts.len() as u64 / 8)?;
        now.apply_times(protocol, step, times);
        hashes.push(FxBuildHasher.hash_one(&now));
    }
    let last_visit: FxHashMap<u64, usize> = hashes.iter().copied().zip(0..).collect();
    let (mut kept, mut position) = (Steps::new(), last_visit[&hashes[0]]);
    while let Some(&step) = steps.get(position) {
        kept.push(step);
        position = last_visit[&hashes[position + 1]];
    }
    Ok(kept)
}
