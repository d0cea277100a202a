//! A lost configuration that stays lost however many more processes join one of its locations.
//!
//! If a run reaches one, then every larger size fails too: the newcomers copy a process that ends
//! there. The test treats a *crowd* as never running out, like ω, which only adds runs.

use rustc_hash::FxHashSet;

use crate::analysis::engine::known::{Claim, Known, Split};
use crate::analysis::engine::portfolio::{Finding, Method, Question, Task, Turn};
use crate::analysis::search::Descent;
use crate::budget::{Budget, Meter, Stop, made};
use crate::model::protocol::{Location, Protocol};
use crate::model::sizes::Sizes;
use crate::model::step::{Configuration, Step, Stepper};

const CROWD: u32 = u32::MAX;
/// The work for the one lost configuration of each size that is tried.
const WORK_FOR_A_CANDIDATE: u64 = 1 << 14;

struct Crowd<'p> {
    task: &'p Task<'p>,
    stepper: Stepper<'p>,
    size: u32,
    descent: Option<Descent<'p>>,
    held: usize,
}

pub(super) fn begin<'p>(task: &'p Task<'p>) -> Box<dyn Method + 'p> {
    let stepper = Stepper::new(&task.reduced.protocol);
    Box::new(Crowd { task, stepper, size: 1, descent: None, held: 0 })
}

impl Method for Crowd<'_> {
    fn advance(&mut self, work: u64, _: &Known, budget: &mut Budget) -> Result<Turn, Stop> {
        let deadline = budget.spent() + work;
        let meter = &mut Meter::new(budget);
        meter.take(self.held)?;
        while meter.budget.spent() < deadline {
            if !matches!(self.task.question, Question::Sizes(upto) if self.size <= upto) {
                return Ok(Turn::Finished);
            }
            let protocol = self.stepper.protocol;
            let descent = made(&mut self.descent, || Descent::new(protocol, self.size, meter))?;
            let candidate = descent.step(meter)?;
            if let Some(state) = candidate {
                let (lost, spare) =
                    (descent.configuration(state), meter.budget.memory() - meter.held());
                let test = |budget: &mut Budget| takes_a_crowd(&self.stepper, &lost, budget);
                if meter.budget.attempt(spare, WORK_FOR_A_CANDIDATE, test)?.result == Some(true) {
                    let failing = Split::at_least(Sizes::starting_at(self.size).into());
                    (self.size, self.descent, self.held) = (u32::MAX, None, 0);
                    return Ok(Turn::Found(Finding::Claim(Claim::failing(failing))));
                }
            }
            if descent.is_over() || candidate.is_some() {
                (self.size, self.descent) = (self.size + 1, None);
                meter.release_to(0);
            }
        }
        self.held = meter.held();
        Ok(Turn::Paused)
    }

    fn bytes(&self) -> usize {
        self.held
    }
}

fn takes_a_crowd(
    stepper: &Stepper,
    lost: &Configuration,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    for joined in lost.support() {
        if stays_lost(stepper, lost, joined, budget)? {
            return Ok(true);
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
            steps.extend(stepper.steps_from(from, &current).filter(|step| step.rule.is_some()));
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
