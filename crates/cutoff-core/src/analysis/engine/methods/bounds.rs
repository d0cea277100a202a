//! The bounds on the closures, as a method: each time that they leave a question open, it begins
//! again with a finer precision.

use super::cut_off;
use crate::analysis::closure::{Bounds, Goal, Precision, Side};
use crate::analysis::engine::known::{Claim, Known, Split};
use crate::analysis::engine::portfolio::{Finding, Method, Question, Sketch, Task, Turn};
use crate::analysis::reduction::Fact;
use crate::budget::{Budget, Stop, made};
use crate::model::series::least_common_multiple;
use crate::model::step::Configuration;

/// The first cap tells nobody from one and from several, as a lock needs.
const FIRST_CAP: u32 = 2;
/// It is raised to tell apart the counts that a condition does, up to this.
pub(super) const LARGEST_FIRST_CAP: u32 = 16;
/// No count that a text can mention is larger.
const LAST_CAP: u32 = 1 << 14;
const LONGEST_PERIOD: u32 = 256;

/// The bounds on sizes that are found at one precision, in order.
const CLAIMS: [(Goal, Side); 4] = [
    (Goal::Target, Side::Lower),
    (Goal::Target, Side::Upper),
    (Goal::Lost, Side::Lower),
    (Goal::Lost, Side::Upper),
];

struct Refinement<'p> {
    task: &'p Task<'p>,
    takes_periods: bool,
    period: u32,
    /// In processes, whatever the period.
    cap: u32,
    /// The closures count to at least this, which a cycle has called for.
    room: u32,
    bounds: Option<Bounds<'p>>,
    /// How many of the claims have been dealt with at this precision.
    claimed: usize,
}

pub(super) fn begin<'p>(task: &'p Task<'p>, takes_periods: bool) -> Box<dyn Method + 'p> {
    let protocol = &task.reduced.protocol;
    let guards = protocol.rules.iter().filter_map(|rule| rule.guard.as_ref());
    let counts = guards.chain([&protocol.target]).flat_map(|condition| condition.counts());
    let horizons = counts.map(|count| count.horizon()).filter(|&cap| cap <= LARGEST_FIRST_CAP);
    let cap = horizons.fold(FIRST_CAP, u32::max);
    Box::new(Refinement { task, takes_periods, period: 1, cap, room: 0, bounds: None, claimed: 0 })
}

impl Refinement<'_> {
    /// What there still is to find at this precision.
    fn find(&mut self, known: &Known, budget: &mut Budget) -> Result<Option<Finding>, Stop> {
        let cap = self.cap.div_ceil(self.period);
        let precision = Precision { period: self.period, cap, closure_cap: self.room.max(2 * cap) };
        let reduced = self.task.reduced;
        let bounds = made(&mut self.bounds, || Bounds::new(reduced, precision, budget))?;
        match self.task.question {
            Question::Sizes(_) => {
                next_claim(bounds, &mut self.claimed, reduced.has(Fact::Safety), known, budget)
            }
            Question::ToTarget { ref from, .. } => run(bounds, from, Goal::Target, budget),
            Question::ToLost(size) => {
                run(bounds, &Configuration::initial(&reduced.protocol, size), Goal::Lost, budget)
            }
            Question::Fates if bounds.knows_every_fate(budget)? => {
                Ok(Some(Finding::Fates(Box::new(bounds.winning(budget)?))))
            }
            Question::Fates => Ok(None),
        }
    }

    /// Takes the least period or the least room that a cycle has called for, or else nearly twice
    /// the cap.
    fn refine(&mut self) {
        let missed = self.bounds.as_ref().map_or(&[][..], Bounds::missed_turns).iter().copied();
        let periods = missed.clone().map(|moved| least_common_multiple(self.period, moved));
        let longer = periods.filter(|period| (self.period + 1..=LONGEST_PERIOD).contains(period));
        let roomier = missed.filter(|&moved| moved > self.room.max(2 * self.cap));
        match (self.takes_periods, longer.min(), roomier.min()) {
            (true, Some(period), _) => self.period = period,
            (false, _, Some(moved)) => self.room = moved,
            _ => self.cap = (2 * self.cap - 1).max(self.cap.next_multiple_of(self.period) + 1),
        }
        (self.bounds, self.claimed) = (None, 0);
    }
}

fn next_claim(
    bounds: &mut Bounds,
    claimed: &mut usize,
    is_safety: bool,
    known: &Known,
    budget: &mut Budget,
) -> Result<Option<Finding>, Stop> {
    while let Some(&(goal, side)) = CLAIMS.get(*claimed) {
        let (split, claim): (_, fn(Split) -> Claim) = match goal {
            Goal::Target => (&known.sizes.possible, Claim::possible),
            _ => (&known.sizes.failing, Claim::failing),
        };
        // Under `avoid` the failing sizes are the possible ones, and are wanted as those.
        if split.whole().is_some() || (goal == Goal::Lost && is_safety) {
            *claimed += 1;
            continue;
        }
        let sizes = bounds.sizes(goal, side, budget)?;
        *claimed += 1;
        return Ok(Some(Finding::Claim(claim(match side {
            Side::Lower => Split::at_least(sizes),
            Side::Upper => Split::at_most(&sizes),
        }))));
    }
    Ok(None)
}

/// A run from `from` to `goal` or that there is none, unless the bounds differ there.
fn run(
    bounds: &mut Bounds,
    from: &Configuration,
    goal: Goal,
    budget: &mut Budget,
) -> Result<Option<Finding>, Stop> {
    let Some(firings) = bounds.run(from, goal, budget)? else {
        let may_exist = bounds.has(from, goal, Side::Upper, budget)?;
        return Ok((!may_exist).then_some(Finding::Run(None)));
    };
    let lost = if goal == Goal::Lost { Some(Box::new(bounds.winning(budget)?)) } else { None };
    Ok(Some(Finding::Run(Some(Sketch { firings, lost }))))
}

impl Method for Refinement<'_> {
    fn advance(&mut self, work: u64, known: &Known, budget: &mut Budget) -> Result<Turn, Stop> {
        cut_off(work, budget, |budget| {
            while self.cap <= LAST_CAP {
                if let Some(finding) = self.find(known, budget)? {
                    return Ok(Turn::Found(finding));
                }
                self.refine();
            }
            Ok(Turn::Finished)
        })
    }

    fn is_under_way(&self) -> bool {
        self.period > 1
    }

    fn bytes(&self) -> usize {
        self.bounds.as_ref().map_or(0, Bounds::bytes)
    }
}
