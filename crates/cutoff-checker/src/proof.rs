//! The tests that a certificate has to pass, and why they are enough.
//!
//! Steps keep the number of processes, so each size is a finite Markov chain. In such a chain,
//! a finite run has a probability above 0, and a run that can always still get somewhere gets there
//! almost surely, again and again. So no probabilities are needed, but only two kinds of fact: that
//! a set is *closed*, so that no step leaves it, and that there is a *way* from a set to an aim.

use std::collections::HashMap;

use crate::certificate::{Certificate, Claim, Repeats, Stage};
use crate::protocol::{Objective, Protocol, Rule};
use crate::sets::{EMPTY, FULL, Set, Sets};
use crate::space::Space;
use crate::{Limit, Refusal, require};

/// Checks that `certificate` proves its verdict for `protocol`.
pub fn check(
    protocol: &Protocol,
    certificate: &Certificate,
    limit: &mut Limit,
) -> Result<(), Refusal> {
    let sets = &mut Sets::new(limit);
    let checker = Checker::new(protocol, certificate, sets)?;
    let fates = checker.fates(sets)?;
    checker.sizes(sets, &fates)
}

/// The configurations of which something has been proved.
struct Fates {
    /// Some run from here meets the target.
    possible: Set,
    /// None does.
    impossible: Set,
    /// The objective is missed with a probability above 0.
    failing: Set,
    /// It is met almost surely.
    sure: Set,
}

struct Checker<'a> {
    protocol: &'a Protocol,
    certificate: &'a Certificate,
    space: Space<'a>,
    valid: Set,
    /// The set that each of the certificate's numbers stands for.
    numbered: Vec<Set>,
    /// The rules, by the names of their two locations.
    between: HashMap<(&'a str, &'a str), Vec<&'a Rule>>,
}

impl<'a> Checker<'a> {
    fn new(
        protocol: &'a Protocol,
        certificate: &'a Certificate,
        sets: &mut Sets,
    ) -> Result<Self, Refusal> {
        let space = Space::new(protocol, certificate)?;
        let mut numbered = vec![EMPTY, FULL];
        for (level, listed) in &certificate.nodes {
            // These are what `Sets` takes for granted of every node.
            let (number, level) = (numbered.len(), *level as usize);
            require!(level < space.levels, Malformed, "node {number} has no such level");
            let starts_at_zero = matches!(listed[..], [(0, _), ..]);
            require!(starts_at_zero, Malformed, "the ranges of node {number} do not begin at 0");
            let rises = listed.is_sorted_by(|a, b| a.0 < b.0);
            require!(rises, Malformed, "the ranges of node {number} do not rise");
            let mut edges = Vec::new();
            for &(from, child) in listed {
                let child = look_up(&numbered, child)?;
                let is_later = sets.level(child) > level;
                require!(is_later, Malformed, "a child of node {number} is not on a later level");
                edges.push((u64::from(from), child));
            }
            numbered.push(sets.node(level, edges)?);
        }
        let mut between: HashMap<_, Vec<_>> = HashMap::new();
        for rule in &protocol.rules {
            let ends = (&protocol.locations[rule.from][..], &protocol.locations[rule.to][..]);
            between.entry(ends).or_default().push(rule);
        }
        Ok(Self { protocol, certificate, valid: space.valid(sets)?, space, numbered, between })
    }

    fn fates(&self, sets: &mut Sets) -> Result<Fates, Refusal> {
        let Certificate { sets: closed, ways, .. } = self.certificate;
        let target = self.space.meeting(sets, &self.protocol.target)?;
        let outside = sets.difference(FULL, target)?;

        // A run from `never` stays there, and so stays out of the target.
        let never = self.closed(sets, "never", closed.never, FULL)?;
        require!(self.within(sets, never, outside)?, Unproved, "the set `never` meets the target");
        let possible = self.way(sets, "target", &ways.target, target, FULL)?;

        let (failing, sure) = match self.protocol.objective {
            Objective::Avoid => (possible, never),
            objective @ (Objective::Reach | Objective::Repeat) => {
                // Under `reach` a run has won once it meets the target, so no step from there counts.
                let moving = if objective == Objective::Reach { outside } else { FULL };
                // A run from `sure` can always still meet the target, so it does, again and again.
                let sure = self.closed(sets, "sure", closed.sure, moving)?;
                let can_win = self.within(sets, sure, possible)?;
                require!(can_win, Unproved, "the set `sure` is not within the way `target`");
                // A run that comes to `never` without having won cannot win any more.
                (self.way(sets, "lost", &ways.lost, never, moving)?, sure)
            }
            Objective::Stay => {
                // A run that comes to `settled` stays there, and so in the target. A run from `sure`
                // can always still come there, so it does.
                let settled = self.closed(sets, "settled", closed.settled, FULL)?;
                let has_won = self.within(sets, settled, target)?;
                require!(has_won, Unproved, "the set `settled` is not within the target");
                let sure = self.closed(sets, "sure", closed.sure, FULL)?;
                let settling = self.way(sets, "settled", &ways.settled, settled, FULL)?;
                let can_settle = self.within(sets, sure, settling)?;
                require!(can_settle, Unproved, "the set `sure` is not within the way `settled`");
                // A run that comes to `restless` can always still get out of the target, so it does,
                // again and again.
                let restless = self.closed(sets, "restless", closed.restless, FULL)?;
                let leaving = self.way(sets, "outside", &ways.outside, outside, FULL)?;
                let can_leave = self.within(sets, restless, leaving)?;
                require!(can_leave, Unproved, "the set `restless` is not within the way `outside`");
                (self.way(sets, "lost", &ways.lost, restless, FULL)?, sure)
            }
        };
        Ok(Fates { possible, impossible: never, failing, sure })
    }

    /// Whether each configuration of `part` is in `whole`.
    fn within(&self, sets: &mut Sets, part: Set, whole: Set) -> Result<bool, Refusal> {
        let rest = sets.difference(part, whole)?;
        Ok(sets.intersection(rest, self.valid)? == EMPTY)
    }

    /// The set of this number, if no step from a configuration of `moving` leaves it.
    fn closed(
        &self,
        sets: &mut Sets,
        name: &str,
        number: u32,
        moving: Set,
    ) -> Result<Set, Refusal> {
        let set = look_up(&self.numbered, number)?;
        let (inside, beyond) = (sets.intersection(set, moving)?, sets.difference(FULL, set)?);
        for rule in &self.protocol.rules {
            let stays = sets.briefly(|sets| {
                let leaving = self.space.before(sets, rule, beyond, inside)?;
                self.within(sets, leaving, EMPTY)
            })?;
            let [from, to] = [rule.from, rule.to].map(|end| &self.protocol.locations[end]);
            require!(stays, Unproved, "a step `{from} -> {to}` leaves the set `{name}`");
        }
        Ok(set)
    }

    /// `aim` and the sets of `stages`, if all of that can reach `aim` by steps from `moving` alone.
    ///
    /// Suppose that what has been found so far can. A stage's steps must take each configuration
    /// that it adds to one that has been found, and then that one can too.
    ///
    /// If the steps change some count, they may also lead back into the stage. They keep the total,
    /// so each time that they are taken, one and the same location loses processes. That cannot go
    /// on for ever, and so they lead out of the stage in the end.
    fn way(
        &self,
        sets: &mut Sets,
        name: &str,
        stages: &[Stage],
        aim: Set,
        moving: Set,
    ) -> Result<Set, Refusal> {
        let mut found = aim;
        for (number, Stage { set, steps }) in stages.iter().enumerate() {
            sets.spend(1 + steps.len(), 0)?;
            let set = look_up(&self.numbered, *set)?;
            let grown = sets.union(found, set)?;
            let end = if changes_a_count(steps) { grown } else { found };
            let leads_on = sets.briefly(|sets| {
                let added = sets.difference(grown, found)?;
                let leading = self.before(sets, steps, end, moving, added)?;
                self.within(sets, added, leading)
            })?;
            require!(leads_on, Unproved, "stage {number} of the way `{name}` does not lead on");
            found = grown;
        }
        Ok(found)
    }

    /// Of the configurations in `among`, those from which `steps` can be taken, each from a
    /// configuration of `moving`, and lead into `end`. It may have others too.
    fn before(
        &self,
        sets: &mut Sets,
        steps: &[(String, String)],
        end: Set,
        moving: Set,
        among: Set,
    ) -> Result<Set, Refusal> {
        let mut later = end;
        for (index, (from, to)) in steps.iter().enumerate().rev() {
            let among = if index == 0 { among } else { FULL };
            let mut earlier = EMPTY;
            for rule in self.between.get(&(from, to)).into_iter().flatten() {
                let by_rule = self.space.before(sets, rule, later, among)?;
                earlier = sets.union(earlier, by_rule)?;
            }
            later = sets.intersection(earlier, moving)?;
        }
        Ok(later)
    }

    /// Tests that each size starts in the sets of the fates that the verdict claims for it.
    fn sizes(&self, sets: &mut Sets, fates: &Fates) -> Result<(), Refusal> {
        let claim = &self.certificate.verdict;
        if let Some(Repeats { from, period }) = claim.repeats {
            let past_first_period = u64::from(from) + u64::from(period);
            let is_listed =
                claim.checked_upto.is_none_or(|upto| past_first_period <= u64::from(upto) + 1);
            require!(
                from >= 1 && period >= 1 && is_listed,
                Unproved,
                "its verdict lists no whole period"
            );
        }
        let sizes = self.protocol.start.map_or(0..=0, |start| 1..=self.last_size(sets, start));
        for size in sizes {
            let start = self.space.start(size);
            for (word, ranges, yes, no) in [
                ("possible", &claim.possible, fates.possible, fates.impossible),
                ("failing", &claim.failing, fates.failing, fates.sure),
            ] {
                sets.spend(start.len() + self.protocol.leaders.len() + ranges.len(), 0)?;
                let is_claimed = lists(ranges, folded(claim, size));
                let is_listed = claim.checked_upto.is_none_or(|upto| size <= u64::from(upto));
                let agrees = !is_listed || lists(ranges, size) == is_claimed;
                require!(agrees, Unproved, "size {size} breaks the period of its verdict");
                let (set, not) = if is_claimed { (yes, "") } else { (no, "not ") };
                require!(
                    sets.contains(set, &start),
                    Unproved,
                    "size {size} is not proved {not}{word}"
                );
            }
        }
        Ok(())
    }

    /// The sizes up to this one stand for all that the verdict speaks of.
    ///
    /// Past every number in the verdict, what it claims repeats with its period. Past every number
    /// that a set compares the start's count with, what is proved repeats with the certificate's
    /// period. So from there on, both repeat with the product of the two.
    fn last_size(&self, sets: &Sets, start: usize) -> u64 {
        let Claim { failing, possible, repeats, checked_upto } = &self.certificate.verdict;
        if let (Some(upto), None) = (checked_upto, repeats) {
            return u64::from(*upto);
        }
        let Repeats { from, period } = repeats.unwrap_or(Repeats { from: 1, period: 1 });
        let ends = failing.iter().chain(possible).flat_map(|&(first, last)| [Some(first), last]);
        let in_verdict = ends.chain([*checked_upto]).flatten().fold(from, u32::max);
        let in_sets = sets.horizon(self.space.counts[start]).saturating_mul(self.space.period);
        in_sets.max(in_verdict.into()).saturating_add(u64::from(period) * self.space.period)
    }
}

fn look_up(numbered: &[Set], number: u32) -> Result<Set, Refusal> {
    let missing = || Refusal::Malformed(format!("node {number} is used before it is given"));
    numbered.get(number as usize).copied().ok_or_else(missing)
}

/// Whether some location is left more often than it is entered.
fn changes_a_count(steps: &[(String, String)]) -> bool {
    let (mut left, mut entered): (Vec<_>, Vec<_>) =
        steps.iter().map(|(from, to)| (from, to)).unzip();
    left.sort_unstable();
    entered.sort_unstable();
    left != entered
}

/// The size that the verdict says `size` is like: itself, or one in the first period.
fn folded(claim: &Claim, size: u64) -> u64 {
    match claim.repeats {
        Some(Repeats { from, period }) if size > u64::from(from) => {
            u64::from(from) + (size - u64::from(from)) % u64::from(period)
        }
        _ => size,
    }
}

fn lists(ranges: &[(u32, Option<u32>)], size: u64) -> bool {
    let holds = |&(first, last): &(u32, Option<u32>)| {
        u64::from(first) <= size && last.is_none_or(|last| size <= u64::from(last))
    };
    ranges.iter().any(holds)
}
