//! Acceleration for rules without a copycat: short runs that any number of processes can take in turn.
//!
//! Take a lock, `idle -> inside : R(free) W(held)` and `inside -> done : W(free)`, and the aim that
//! all are done. With the cap 4, going back step by step finds that up to 3 idle processes get there.
//! It finds 4 as well, but drops that, since it cannot yet vouch for 5, 6 and so on. What is dropped
//! is the *frontier*. A small search from there finds the *cycle* `idle -> inside -> done`: it takes a
//! process out of `idle`, and leaves the register as it was. Repeating it covers every count.
//!
//! A cycle is only a guess. The store adds what passes the test of a stage and nothing else, so a
//! bad one costs time, and a missed one leaves a size unsettled. Neither can make an answer wrong.

use rustc_hash::{FxHashMap, FxHashSet};

use super::bounds::Precision;
use super::encoding::Encoding;
use super::transfers::{Direction, Lump};
use crate::budget::{Budget, Stop};
use crate::model::protocol::Location;
use crate::model::step::{Configuration, Stepper};
use crate::sets::{Event, Set, Transfer};

/// The most processes that a cycle may take out of its source. `two-clocks` needs 35.
const MOST_MOVED: u32 = 256;
/// A search may visit so many configurations, times the square of the cap. As many searches out of one
/// location as the cap may find nothing. `retry` with k = 8 needs that many visits.
const VISITS: usize = 256;

/// Two locations, which stand for any rule from the first to the second.
type Arrow = (Location, Location);

/// What the search for one closure's cycles has tried.
pub(super) struct Frontier {
    /// What the runs stay within.
    pub within: Set,
    /// For each source, the configurations that no search is to begin in again, and how many
    /// searches have found nothing. The sets are kept.
    tried: FxHashMap<Location, (Set, u32)>,
    /// The position of the source whose turn it is, and how many before it had no cycle to add.
    turn: usize,
    barren: usize,
    /// Whether one of those has a frontier.
    has_members: bool,
}

impl Frontier {
    pub fn new(within: Set) -> Self {
        Self { within, tried: FxHashMap::default(), turn: 0, barren: 0, has_members: false }
    }

    /// Once there are no more cycles: whether nothing was dropped, so that the closure is exact.
    pub fn is_empty(&self) -> bool {
        !self.has_members
    }
}

pub(super) struct Cycles {
    pub precision: Precision,
    /// How many processes were moved by each cycle that added nothing.
    pub missed_turns: Vec<u32>,
}

impl Cycles {
    pub fn new(precision: Precision) -> Self {
        Self { precision, missed_turns: Vec::new() }
    }

    /// A cycle that adds something to `closed`, which single steps add nothing to, and the set with that.
    pub fn next(
        &mut self,
        encoding: &mut Encoding,
        closed: Set,
        frontier: &mut Frontier,
        budget: &mut Budget,
    ) -> Result<Option<(Event, Set)>, Stop> {
        let sources = &encoding.reduced.locations;
        while frontier.barren < sources.len() {
            let cycle = self.out_of(sources[frontier.turn], encoding, closed, frontier, budget)?;
            frontier.turn = (frontier.turn + 1) % sources.len();
            frontier.barren += 1;
            if cycle.is_some() {
                (frontier.barren, frontier.has_members) = (0, false);
                return Ok(cycle);
            }
        }
        Ok(None)
    }

    fn out_of(
        &mut self,
        source: Location,
        encoding: &mut Encoding,
        closed: Set,
        frontier: &mut Frontier,
        budget: &mut Budget,
    ) -> Result<Option<(Event, Set)>, Stop> {
        let within = frontier.within;
        let leaving = steps(encoding, |from, to| from == source && to != source, budget)?;
        let before = encoding.store.add_moves(closed, &leaving, closed, budget)?;
        let before = encoding.store.intersection(before, within, budget)?;
        let dropped = encoding.store.difference(before, closed, budget)?;
        frontier.has_members |= dropped != Set::EMPTY;

        let (tried, failures) = frontier.tried.entry(source).or_default();
        while *failures < self.precision.cap {
            let untried = encoding.store.difference(dropped, *tried, budget)?;
            let Some(least) = encoding.store.least_member(untried, encoding.levels.top()) else {
                break;
            };
            let first = encoding.levels.configuration(&least, encoding.protocol);
            if let Some((arrows, moved)) = self.search(encoding, source, &first, closed, budget)? {
                let along =
                    |&arrow: &Arrow| steps(encoding, |from, to| (from, to) == arrow, budget);
                let along = arrows.iter().map(along).collect::<Result<_, _>>()?;
                let level = encoding.levels.counter(source).high;
                let cycle = encoding.store.cycle(along, level, self.precision.closure_cap);
                let grown = encoding.store.add_image(closed, &cycle, closed, within, budget)?;
                if grown != closed {
                    return Ok(Some((cycle, encoding.store.keep(grown))));
                }
                self.missed_turns.push(moved);
            }
            let alike = alike(encoding, &first, budget)?;
            let either = encoding.store.union(*tried, alike, budget)?;
            (*tried, *failures) = (encoding.store.keep(either), *failures + 1);
        }
        Ok(None)
    }

    /// A shortest cycle out of `source` that looks as if it leads from `first` into `closed`, and how
    /// many processes it takes from there.
    fn search(
        &self,
        encoding: &Encoding,
        source: Location,
        first: &Configuration,
        closed: Set,
        budget: &mut Budget,
    ) -> Result<Option<(Vec<Arrow>, u32)>, Stop> {
        let protocol = encoding.protocol;
        let (stepper, visits) =
            (Stepper::new(protocol), VISITS * self.precision.cap.pow(2) as usize);
        let mut padded = first.clone();
        padded.counts[source.index()] += MOST_MOVED;
        // Each configuration with the position of the one before it, and the step between them.
        let mut visited = vec![(padded.clone(), 0, (source, source))];
        let mut known = FxHashSet::from_iter([padded.clone()]);
        let bytes_each = 2 * (4 * first.counts.len() + 4 * first.held.len() + 80);
        let (mut position, mut found) = (0, None);
        // Where the cycles so far have taken their processes.
        let mut sinks = FxHashSet::default();
        while let Some((now, ..)) = visited.get(position).cloned() {
            if let Some(moved) = moved_round(source, &padded, &now) {
                if self.has_room(encoding, source, first, &now, moved, closed) {
                    found = Some((position, moved));
                    break;
                }
                // These sets are too coarse to judge a cycle that takes more than they count. Unless
                // it only repeats a shorter one, it tells how much finer they have to be.
                let gains =
                    now.support().filter(|at| now.counts[at.index()] > padded.counts[at.index()]);
                if sinks.insert(gains.collect::<Vec<_>>()) && moved > first.counts[source.index()] {
                    found.get_or_insert((position, moved));
                }
            }
            budget.hold(encoding.bytes() + visited.len() * bytes_each)?;
            for from in now.support().filter(|_| visited.len() < visits).collect::<Vec<_>>() {
                for step in stepper.steps_from(from, &now).filter(|step| step.rule.is_some()) {
                    budget.work(4 + now.counts.len() as u64 / 8)?;
                    let next = now.after(protocol, step);
                    let is_over = protocol.stops_at_target() && protocol.meets_target(&next);
                    if !is_over && known.insert(next.clone()) {
                        visited.push((next, position, (step.from, step.to)));
                    }
                }
            }
            position += 1;
        }
        Ok(found.map(|(last, moved)| {
            let back = |&at: &usize| Some(visited[at].1).filter(|&before| before > 0);
            let path = std::iter::successors(Some(last), back);
            let mut arrows: Vec<Arrow> = path.map(|at| visited[at].2).collect();
            arrows.reverse();
            (without_repeats(arrows), moved)
        }))
    }

    /// Whether `closed` has what many turns from `first` would leave, if one leads to `turned`.
    fn has_room(
        &self,
        encoding: &Encoding,
        source: Location,
        first: &Configuration,
        turned: &Configuration,
        moved: u32,
        closed: Set,
    ) -> bool {
        let period = self.precision.period;
        let mut limit = turned.clone();
        for (count, &before) in limit.counts.iter_mut().zip(&first.counts) {
            *count += self.precision.closure_cap * period * count.saturating_sub(before);
        }
        let at_first = first.counts[source.index()];
        limit.counts[source.index()] =
            at_first.checked_sub(moved).unwrap_or(at_first.saturating_sub(period));
        encoding.holds(closed, &limit)
    }
}

/// How many processes have left `source`, if `now` differs from `first` only in that they are
/// elsewhere. So the steps between the two lower a count, as those of a cycle must.
fn moved_round(source: Location, first: &Configuration, now: &Configuration) -> Option<u32> {
    let moved = first.counts[source.index()].saturating_sub(now.counts[source.index()]);
    let has_kept =
        |at: Location| at == source || now.counts[at.index()] >= first.counts[at.index()];
    (moved > 0 && now.held == first.held && first.support().all(has_kept)).then_some(moved)
}

/// The single steps back over the rules whose ends `chosen` accepts.
fn steps(
    encoding: &mut Encoding,
    chosen: impl Fn(Location, Location) -> bool,
    budget: &mut Budget,
) -> Result<Vec<Transfer>, Stop> {
    let (protocol, mut transfers) = (encoding.protocol, Vec::new());
    budget.work(protocol.rules.len() as u64 / 16)?;
    for (index, rule) in (0..).zip(&protocol.rules) {
        if chosen(rule.from, rule.to) && !protocol.ends_run(rule.to) {
            let backward = Direction::Backward { round_target: true };
            transfers.extend(encoding.single_steps(index, backward, Lump::None));
        }
    }
    Ok(transfers)
}

/// The configurations with the registers of `one`, and no process where it has none.
fn alike(encoding: &mut Encoding, one: &Configuration, budget: &mut Budget) -> Result<Set, Stop> {
    let support = encoding.nobody_in(|at| one.counts[at.index()] == 0, budget)?;
    let mut held = Vec::new();
    for (register, value) in encoding.protocol.registers().zip(&one.held) {
        if let level @ 1.. = encoding.levels.register(register) {
            held.push((level, encoding.exactly(value.0, encoding.reduced.values_of(register))));
        }
    }
    encoding.store.changed(support, &held, budget)
}

/// The shortest beginning of `arrows` that the rest only repeats. Five times `a -> b` is one cycle
/// of a counter modulo 5, and once does as well, since an arrow stands for each of its rules.
fn without_repeats(mut arrows: Vec<Arrow>) -> Vec<Arrow> {
    let len = arrows.len();
    let repeats =
        |&root: &usize| len.is_multiple_of(root) && arrows[root..] == arrows[..len - root];
    arrows.truncate((1..len).find(repeats).unwrap_or(len));
    arrows
}
