//! A lower and an upper bound on each closure, for the questions where an exact one may never end.
//!
//! Counts from a *cap* on are lumped together, so there are finitely many sets, and every closure
//! ends. Lumping inwards leaves out what only some large counts can do, and gives a lower bound.
//! Lumping outwards gives an upper bound. A size is settled where the two agree on its start, even
//! if they differ elsewhere.
//!
//! Take a buffer with one slot, whose producers and consumers must all get done. Exactly those
//! configurations win that have about as many of each, and no diagram is that set. But the upper
//! bound leaves out "only consumers", which is therefore lost, and every size can get there.

use rustc_hash::FxHashMap;

use super::Firings;
use super::cycles::{Cycles, Frontier};
use super::encoding::Encoding;
use super::invariant::PostStar;
use super::pre_star::Aim;
use super::transfers::{Direction, Lump};
use super::winning::Winning;
use crate::analysis::reduction::Reduced;
use crate::budget::{Budget, Stop, made};
use crate::model::protocol::Objective;
use crate::model::series::Series;
use crate::model::step::Configuration;
use crate::sets::{Event, Set, System};

/// How finely counts are told apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Precision {
    /// Sets know the remainders of counts modulo this.
    pub period: u32,
    /// The invariant has the counts below so many periods exactly.
    pub cap: u32,
    /// The same for the closures. It is larger, so that a count that the invariant lumps has room to
    /// be lowered in.
    pub closure_cap: u32,
}

/// What a closure can reach.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Goal {
    Target,
    /// Under `stay`, a configuration outside the target.
    Outside,
    /// Under `stay`, one that cannot reach such a configuration.
    Settled,
    Lost,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    /// The side of a set that gives this side of its complement.
    fn opposite(self) -> Self {
        match self {
            Self::Lower => Self::Upper,
            Self::Upper => Self::Lower,
        }
    }
}

/// A lower bound, which grows with each cycle that is found for it. Its sets are kept.
struct Lower {
    aim: Set,
    /// The closure of `aim` under `system`, once it `is_closed`.
    set: Set,
    system: System,
    events: Vec<Event>,
    is_closed: bool,
    frontier: Frontier,
    /// Once no more cycles are to be found, whether `set` is the whole closure.
    is_exact: Option<bool>,
}

/// The bounds of one protocol at one precision. Each is made when it is first needed.
pub(crate) struct Bounds<'p> {
    encoding: Encoding<'p>,
    cycles: Cycles,
    invariant: Option<Set>,
    lower: FxHashMap<Goal, Lower>,
    upper: FxHashMap<Goal, Set>,
}

impl<'p> Bounds<'p> {
    pub fn new(
        reduced: &'p Reduced,
        precision: Precision,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        Ok(Self {
            encoding: Encoding::usual(reduced, precision.period, false, budget)?,
            cycles: Cycles::new(precision),
            invariant: None,
            lower: FxHashMap::default(),
            upper: FxHashMap::default(),
        })
    }

    pub fn bytes(&self) -> usize {
        self.encoding.bytes()
    }

    /// How many processes were moved by each cycle that these sets were too coarse to repeat.
    pub fn missed_turns(&self) -> &[u32] {
        &self.cycles.missed_turns
    }

    /// A bound on the sizes that can reach `goal`.
    pub fn sizes(&mut self, goal: Goal, side: Side, budget: &mut Budget) -> Result<Series, Stop> {
        let closure = self.closure(goal, side, budget)?;
        Ok(self.encoding.initial_sizes(closure))
    }

    /// Whether `from` is within a bound on what can reach `goal`.
    pub fn has(
        &mut self,
        from: &Configuration,
        goal: Goal,
        side: Side,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let closure = self.closure(goal, side, budget)?;
        Ok(self.encoding.holds(closure, from))
    }

    /// A run that ends at most one step short of `goal`, if the lower bound has one.
    pub fn run(
        &mut self,
        from: &Configuration,
        goal: Goal,
        budget: &mut Budget,
    ) -> Result<Option<Firings>, Stop> {
        if !self.has(from, goal, Side::Lower, budget)? {
            return Ok(None);
        }
        let (within, lower) = (self.within(goal, budget)?, &self.lower[&goal]);
        self.encoding.listened(budget, |encoding, listener, budget| {
            let counts = &mut encoding.levels.vector(from);
            let store = &mut encoding.store;
            store.unwind_closure(lower.system, lower.aim, within, counts, listener, budget)?;
            Ok(true)
        })
    }

    /// Whether [`winning`](Self::winning) is right about every configuration that runs reach.
    pub fn knows_every_fate(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        let mut goals = vec![self.winning_goal()];
        goals.extend((goals[0] == Goal::Settled).then_some(Goal::Outside));
        for goal in goals {
            if self.closure(goal, Side::Lower, budget)?
                != self.closure(goal, Side::Upper, budget)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// What is surely lost, and surely settled. It takes the sets with it, so it is the last thing
    /// to ask.
    pub fn winning(&mut self, budget: &mut Budget) -> Result<Winning, Stop> {
        let goal = self.winning_goal();
        let able = self.closure(goal, Side::Upper, budget)?;
        let settled = self.lower[&goal].aim;
        Ok(Winning::out_of(&mut self.encoding, vec![able], vec![settled], budget))
    }

    /// A configuration is lost if it cannot reach this.
    fn winning_goal(&self) -> Goal {
        match self.encoding.protocol.objective {
            Objective::Stay => Goal::Settled,
            _ => Goal::Target,
        }
    }

    /// What runs may reach up to their end, found with the large counts lumped outwards.
    fn invariant(&mut self, budget: &mut Budget) -> Result<Set, Stop> {
        let (encoding, cap) = (&mut self.encoding, self.cycles.precision.cap);
        let invariant = made(&mut self.invariant, || {
            budget.phase("finding what runs reach", None);
            let stops = encoding.protocol.stops_at_target();
            let ends = if stops { encoding.target(0, budget)? } else { Set::EMPTY };
            encoding.store.keep(ends);
            let going_on = encoding.store.difference(Set::FULL, ends, budget)?;
            let forward = PostStar::new(encoding, Lump::Outer(cap), budget)?;
            let reached = forward.reached(encoding, None, going_on, budget)?;
            let invariant = encoding.store.union(reached, ends, budget)?;
            Ok(encoding.store.keep(invariant))
        });
        invariant.copied()
    }

    fn direction(&self, goal: Goal) -> Direction {
        let round_target = goal == Goal::Lost && self.encoding.reduced.goes_round_target();
        Direction::Backward { round_target }
    }

    /// What the runs to `goal` stay within. The set is kept.
    fn within(&mut self, goal: Goal, budget: &mut Budget) -> Result<Set, Stop> {
        let invariant = self.invariant(budget)?;
        if self.direction(goal) == (Direction::Backward { round_target: false }) {
            return Ok(invariant);
        }
        Ok(Aim::target(&mut self.encoding, false, invariant, budget)?.always)
    }

    /// A bound on `goal` itself. The set is kept.
    fn aim(&mut self, goal: Goal, side: Side, budget: &mut Budget) -> Result<Set, Stop> {
        let within = self.within(goal, budget)?;
        let excluded = match goal {
            Goal::Target => {
                let near = Aim::near_target(&mut self.encoding, within, budget)?;
                let whole = near.whole(&mut self.encoding.store, budget)?;
                return Ok(self.encoding.store.keep(whole));
            }
            Goal::Outside => self.encoding.target(0, budget)?,
            Goal::Settled => self.closure(Goal::Outside, side.opposite(), budget)?,
            Goal::Lost => self.closure(self.winning_goal(), side.opposite(), budget)?,
        };
        let aim = self.encoding.store.difference(within, excluded, budget)?;
        Ok(self.encoding.store.keep(aim))
    }

    /// Each rule as an event, going back towards `goal`.
    fn steps(&mut self, goal: Goal, lump: Lump, budget: &mut Budget) -> Result<Vec<Event>, Stop> {
        let (direction, encoding) = (self.direction(goal), &mut self.encoding);
        let rules = encoding.by_levels(&encoding.epochs.all[0].reads, direction, |_| false);
        budget.work(4 * rules.len() as u64)?;
        let transfers =
            rules.into_iter().flat_map(|rule| encoding.transfers(rule, direction, lump));
        Ok(transfers.map(Event::Take).collect())
    }

    fn closure(&mut self, goal: Goal, side: Side, budget: &mut Budget) -> Result<Set, Stop> {
        let (lower, is_exact) = self.lower(goal, budget)?;
        if side == Side::Lower {
            return Ok(lower);
        }
        if let Some(&upper) = self.upper.get(&goal) {
            return Ok(upper);
        }
        let (aim, within) = (self.aim(goal, Side::Upper, budget)?, self.within(goal, budget)?);
        let mut upper = self.encoding.store.union(lower, aim, budget)?;
        if upper != lower || !is_exact {
            budget.phase("bounding a closure from above", None);
            let steps = self.steps(goal, Lump::Outer(self.cycles.precision.closure_cap), budget)?;
            let system = self.encoding.store.system(steps);
            upper = self.encoding.store.close(system, upper, within, budget)?;
        }
        self.upper.insert(goal, self.encoding.store.keep(upper));
        Ok(upper)
    }

    /// The lower bound, and whether it is all that can reach the lower bound on `goal`.
    fn lower(&mut self, goal: Goal, budget: &mut Budget) -> Result<(Set, bool), Stop> {
        if !self.lower.contains_key(&goal) {
            let (aim, within) = (self.aim(goal, Side::Lower, budget)?, self.within(goal, budget)?);
            let events =
                self.steps(goal, Lump::Inner(self.cycles.precision.closure_cap), budget)?;
            let (system, frontier) = (System::default(), Frontier::new(within));
            let lower =
                Lower { aim, set: aim, system, events, is_closed: false, frontier, is_exact: None };
            self.lower.insert(goal, lower);
        }
        let (encoding, lower) =
            (&mut self.encoding, self.lower.get_mut(&goal).expect("it is there"));
        loop {
            if let Some(is_exact) = lower.is_exact {
                return Ok((lower.set, is_exact));
            }
            budget.phase("bounding a closure from below", None);
            if !lower.is_closed {
                lower.system = encoding.store.system(lower.events.clone());
                let within = lower.frontier.within;
                let closed = encoding.store.close(lower.system, lower.set, within, budget)?;
                (lower.set, lower.is_closed) = (encoding.store.keep(closed), true);
            }
            match self.cycles.next(encoding, lower.set, &mut lower.frontier, budget)? {
                Some((cycle, grown)) => {
                    lower.events.push(cycle);
                    (lower.set, lower.is_closed) = (grown, false);
                }
                None => lower.is_exact = Some(lower.frontier.is_empty()),
            }
        }
    }
}
