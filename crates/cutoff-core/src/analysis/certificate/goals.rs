//! The four things that a verdict says of sizes, and the methods that prove each of them.
//!
//! A union of closed sets is closed, and ways can be put one after the other. So each goal is proved
//! on its own, by whichever method gets there first, and the parts are joined.

use super::closure::{Bounds, Invariant};
use super::encoding::Encoding;
use super::proof::Proof;
use super::runs::{Run, Runs, homeward_rules};
use super::way::Way;
use crate::analysis::engine::End;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Location, Objective};
use crate::sets::Set;

/// Runs are given up after so many sizes, if infinitely many are still to do.
const MOST_RUNS: usize = 8;
/// Further processes are followed with counts that are exact below this, at most.
const LARGEST_CAP: u32 = 64;

/// What is to be proved of some sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    Possible,
    Impossible,
    Failing,
    Sure,
}

#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub fate: Fate,
    /// The configurations that those sizes start in. The set is kept.
    pub starts: Set,
    pub is_finite: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    /// Takes a run for the least size that is left, and stretches it to as many others as it can.
    Runs,
    /// Takes only the closed set from a run that gets lost, and goes back from there. This is for
    /// further processes that cannot copy one of the run, where all that is lost is no diagram.
    BackFromRun,
    /// Goes back from the aim, within an invariant. If that ends, it is exact.
    Backward(Bounds),
}

pub(super) enum Outcome {
    Proved(Box<Proof>),
    /// This size has the opposite fate.
    Disproved(u32),
    /// The method cannot tell.
    Open,
}

impl Goal {
    pub fn attempt(
        self,
        method: Method,
        runs: &mut Runs,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<Outcome, Stop> {
        let bounds = match method {
            Method::Runs => return self.by_runs(runs, encoding, budget),
            Method::BackFromRun => return self.back_from_run(runs, encoding, budget),
            Method::Backward(bounds) => bounds,
        };
        let stop = encoding.protocol.stops_at_target()
            || matches!(self.fate, Fate::Possible | Fate::Impossible);
        let invariant = encoding.invariant(self.starts, bounds, stop, budget)?;
        let mut proof = Box::<Proof>::default();
        let unproved = match self.fate {
            Fate::Possible => {
                let mut way = Way::new(encoding, encoding.target, invariant.set, false, budget)?;
                let missing = way.grow_to_hold(self.starts, encoding, budget)?;
                proof.to_target = way.stages;
                missing
            }
            Fate::Impossible => {
                let reaching = encoding.reaching(encoding.target, invariant, false, budget)?;
                proof.never = encoding.without(invariant.set, reaching, budget)?;
                encoding.both(self.starts, reaching, budget)?
            }
            Fate::Failing => self.failing(invariant, &mut proof, encoding, budget)?,
            Fate::Sure => self.sure(invariant, &mut proof, runs, encoding, budget)?,
        };
        Ok(match encoding.least(unproved) {
            None => Outcome::Proved(proof),
            Some(start) => Outcome::Disproved(encoding.size_of(&start)),
        })
    }

    /// A way to all that is lost. Returns the starts that have none.
    fn failing(
        self,
        invariant: Invariant,
        proof: &mut Proof,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let success = success(invariant, encoding, budget)?;
        let winning = encoding.reaching(success, invariant, false, budget)?;
        let lost = encoding.without(invariant.set, winning, budget)?;
        if !prove_lost(lost, proof, encoding, budget)? {
            return Ok(self.starts);
        }
        let mut way =
            Way::new(encoding, lost, invariant.set, encoding.protocol.stops_at_target(), budget)?;
        way.grow_to_hold(self.starts, encoding, budget)?;
        proof.to_lost = way.stages;
        encoding.without(self.starts, way.found, budget)
    }

    /// The set of all that cannot get lost, and a way from there to success. Returns the starts
    /// that can get lost.
    fn sure(
        self,
        invariant: Invariant,
        proof: &mut Proof,
        runs: &mut Runs,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let success = success(invariant, encoding, budget)?;
        // Within `sure` it would be larger, since each stage would repeat the shape of that set.
        let mut way = Way::new(encoding, success, invariant.set, false, budget)?;
        let lost = if encoding.can_saturate(invariant) {
            let winning = encoding.reaching(success, invariant, false, budget)?;
            encoding.without(invariant.set, winning, budget)?
        } else {
            way.grow_to_hold(invariant.set, encoding, budget)?
        };
        let risky =
            encoding.reaching(lost, invariant, encoding.protocol.stops_at_target(), budget)?;
        proof.sure = encoding.without(invariant.set, risky, budget)?;
        let unproved = encoding.both(self.starts, risky, budget)?;
        if unproved != Set::EMPTY {
            return Ok(unproved);
        }
        let stays = encoding.protocol.objective == Objective::Stay;
        if encoding.can_saturate(invariant) {
            if !stays {
                self.go_home_first(&mut way, proof.sure, runs, encoding, budget)?;
            }
            way.grow_to_hold(proof.sure, encoding, budget)?;
        }
        if stays {
            (proof.settled, proof.to_settled) = (success, way.stages);
        } else {
            proof.to_target = way.stages;
        }
        Ok(Set::EMPTY)
    }

    /// Adds one run from the start, and then whatever can get back to the start. In the filter that
    /// is everything, in a stage for each location. Going back from the target instead would tell
    /// apart every way to be some steps ahead.
    fn go_home_first(
        self,
        way: &mut Way,
        sure: Set,
        runs: &mut Runs,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let homeward = homeward_rules(encoding);
        if let Some(start) = encoding.least(self.starts)
            && homeward.iter().any(|&index| encoding.rule(index).from != encoding.protocol.start)
            && let Some(run) =
                runs.find(encoding.protocol, encoding.size_of(&start), End::Target, budget)?
        {
            way.take(&run.rules, encoding, budget)?;
            way.grow_by(&homeward, sure, encoding, budget)?;
        }
        Ok(())
    }

    fn back_from_run(
        self,
        runs: &mut Runs,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<Outcome, Stop> {
        let size = encoding.least(self.starts).map_or(0, |start| encoding.size_of(&start));
        let Some(run) = runs.find(encoding.protocol, size, End::Lost, budget)? else {
            return Ok(Outcome::Disproved(size));
        };
        let run = &run.carried_on(encoding.protocol, budget)?;
        for destination in run.destinations(encoding) {
            let mut proof = Box::<Proof>::default();
            if let Some(mut way) = way_to_end(run, Some(destination), &mut proof, encoding, budget)?
            {
                way.grow_to_hold(self.starts, encoding, budget)?;
                if encoding.without(self.starts, way.found, budget)? == Set::EMPTY {
                    proof.to_lost = way.stages;
                    return Ok(Outcome::Proved(proof));
                }
            }
        }
        Ok(Outcome::Open)
    }

    fn by_runs(
        self,
        runs: &mut Runs,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<Outcome, Stop> {
        let end = if self.fate == Fate::Possible { End::Target } else { End::Lost };
        let (mut proof, mut left) = (Box::<Proof>::default(), self.starts);
        for tried in 0.. {
            let Some(start) = encoding.least(left) else { break };
            if tried == MOST_RUNS && !self.is_finite {
                return Ok(Outcome::Open);
            }
            let size = encoding.size_of(&start);
            let Some(run) = runs.find(encoding.protocol, size, end, budget)? else {
                return Ok(Outcome::Disproved(size));
            };
            let waiting = start.counts[encoding.protocol.start.index()];
            let alone = encoding.varying(
                &start,
                encoding.protocol.start,
                waiting + 1,
                |count| count == waiting,
                budget,
            )?;
            let is_last = alone == left;
            let mut destinations = run.destinations(encoding);
            if end == End::Target {
                destinations.rotate_right(1);
            }
            // Each destination that proves more than the size itself is kept. Failing all, the run alone is.
            let destinations =
                destinations.into_iter().filter(|_| !is_last).map(Some).chain([None]);
            for destination in destinations {
                let Some((part, found)) = stretch(run, end, destination, encoding, budget)? else {
                    continue;
                };
                let rest = encoding.without(left, found, budget)?;
                let has_more = encoding
                    .least(rest)
                    .is_none_or(|next| encoding.size_of(&next) > size + encoding.period);
                if !encoding.contains(rest, &start) && (has_more || destination.is_none()) {
                    proof.join(part, encoding, budget)?;
                    left = rest;
                    break;
                }
            }
            if encoding.contains(left, &start) {
                return Ok(Outcome::Open);
            }
        }
        Ok(Outcome::Proved(proof))
    }
}

/// What a run has to get to: the target, or under `stay` what cannot leave it. The set is kept.
fn success(
    invariant: Invariant,
    encoding: &mut Encoding,
    budget: &mut Budget,
) -> Result<Set, Stop> {
    if encoding.protocol.objective != Objective::Stay {
        return Ok(encoding.target);
    }
    let leaving = encoding.reaching(encoding.outside, invariant, false, budget)?;
    encoding.without(invariant.set, leaving, budget)
}

/// Puts the closed set `lost` into `proof`, and says whether the objective is missed from all of it.
fn prove_lost(
    lost: Set,
    proof: &mut Proof,
    encoding: &mut Encoding,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    if encoding.protocol.objective != Objective::Stay {
        proof.never = lost;
        return Ok(encoding.both(lost, encoding.target, budget)? == Set::EMPTY);
    }
    let mut way = Way::new(encoding, encoding.outside, lost, false, budget)?;
    let missing = way.grow_to_hold(lost, encoding, budget)?;
    (proof.restless, proof.to_outside) = (lost, way.stages);
    Ok(missing == Set::EMPTY)
}

/// The proof that `run` gives with any number of further processes that end in `destination`, and
/// the configurations that it is about. There is none if those processes spoil its end.
fn stretch(
    run: &Run,
    end: End,
    destination: Option<Location>,
    encoding: &mut Encoding,
    budget: &mut Budget,
) -> Result<Option<(Proof, Set)>, Stop> {
    let mut proof = Proof::default();
    let location = destination.unwrap_or(encoding.protocol.start);
    if end == End::Target {
        let mut way = Way::new(encoding, encoding.target, Set::FULL, false, budget)?;
        run.add_to(&mut way, location, encoding, budget)?;
        proof.to_target = way.stages;
        return Ok(Some((proof, way.found)));
    }
    let Some(mut way) = way_to_end(run, destination, &mut proof, encoding, budget)? else {
        return Ok(None);
    };
    run.add_to(&mut way, location, encoding, budget)?;
    proof.to_lost = way.stages;
    Ok(Some((proof, way.found)))
}

/// A way with no stage yet, to all that can follow the end of `run` with any number of further
/// processes in `destination`. There is one if all that is lost, which `proof` then shows.
fn way_to_end(
    run: &Run,
    destination: Option<Location>,
    proof: &mut Proof,
    encoding: &mut Encoding,
    budget: &mut Budget,
) -> Result<Option<Way>, Stop> {
    let location = destination.unwrap_or(encoding.protocol.start);
    let there = run.last.counts[location.index()];
    let accepts = |count| count == there || (count > there && destination.is_some());
    let ends = encoding.varying(&run.last, location, there + 1, accepts, budget)?;
    // With this cap, the processes of the other locations are followed exactly.
    let others = run.last.counts.iter().sum::<u32>() - there;
    let cap = destination.map(|_| (others + 2).min(LARGEST_CAP).div_ceil(encoding.period));
    let lost = encoding.reached(ends, cap, Set::FULL, budget)?;
    if !prove_lost(lost, proof, encoding, budget)? {
        return Ok(None);
    }
    Way::new(encoding, lost, Set::FULL, encoding.protocol.stops_at_target(), budget).map(Some)
}
