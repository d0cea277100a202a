//! Whether a configuration stays lost however many more processes join one of its locations.
//!
//! If it does, and a run reaches it, then every larger size fails too: the newcomers copy a process
//! that ends there. The search treats a *crowd* as never running out, which only adds runs.

use rustc_hash::FxHashSet;

use crate::budget::{Budget, Stop};
use crate::model::protocol::{Location, Protocol};
use crate::model::step::{Configuration, Step, Stepper};

const CROWD: u32 = u32::MAX;

/// Whether one of `candidates` stays lost with a crowd in one of its locations. It is for the
/// objectives where one process in the target is enough.
pub(super) fn any_stays_lost(
    protocol: &Protocol,
    candidates: &[Configuration],
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let stepper = Stepper::new(protocol);
    for lost in candidates {
        for joined in lost.support() {
            if stays_lost(&stepper, lost, joined, budget)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

fn stays_lost(
    stepper: &Stepper,
    lost: &Configuration,
    joined: Location,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let mut first = lost.clone();
    first.counts[joined.index()] = CROWD;
    let bytes_each = 2 * (size_of_val(&first.counts[..]) + 2 * size_of::<Configuration>());
    let (mut seen, mut pending) = (FxHashSet::from_iter([first.clone()]), vec![first]);
    let (protocol, mut steps, mut next) = (stepper.protocol, Vec::new(), lost.clone());
    while let Some(current) = pending.pop() {
        if protocol.meets_target(&current) {
            return Ok(false);
        }
        steps.clear();
        for from in current.support() {
            steps.extend(stepper.steps_from(from, &current).filter(|it| it.rule.is_some()));
        }
        // A crowd that spreads and leaves the register alone spoils nothing, so that comes first.
        let spreads = |step: &Step| {
            let count = |location: Location| current.counts[location.index()];
            count(step.from) == CROWD
                && count(step.to) != CROWD
                && step.keeps(protocol, &current.held)
        };
        if let Some(step) = steps.iter().copied().find(spreads) {
            steps.splice(.., [step]);
        }
        budget.work((2 + steps.len() as u64) * (4 + current.counts.len() as u64 / 16))?;
        budget.hold((seen.len() + steps.len()) * bytes_each)?;
        for &step in &steps {
            next.counts.clone_from(&current.counts);
            next.held.clone_from(&current.held);
            take(protocol, step, &mut next);
            if !seen.contains(&next) {
                seen.insert(next.clone());
                pending.push(next.clone());
            }
        }
    }
    Ok(true)
}

fn take(protocol: &Protocol, step: Step, Configuration { counts, held }: &mut Configuration) {
    let (from, to) = (step.from.index(), step.to.index());
    if counts[from] == CROWD {
        counts[to] = CROWD;
    } else {
        counts[from] -= 1;
        counts[to] = counts[to].saturating_add(1);
    }
    step.write(protocol, held);
}
