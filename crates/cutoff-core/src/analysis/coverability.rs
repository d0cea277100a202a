//! The least unsafe size under `avoid`, where more processes cannot spoil the target.
//!
//! That is coverability in a Petri net. The net is made smaller, and then four searches take turns
//! by counted work. Two go by rising size, from the start and from the goal, and meet in the middle.
//! Two take the processes to be endless, which is the quick way to show that every size is safe.

mod backward;
mod forward;
mod frontier;
mod fuse;
mod karp_miller;
mod marking;
mod net;
mod pairs;
mod reduce;
mod simplex;
#[cfg(test)]
mod tests;
mod translate;
mod trie;
mod weights;

use self::backward::Backward;
use self::forward::Forward;
use self::frontier::Bounds;
use self::karp_miller::KarpMiller;
use self::reduce::Reduced;
use self::translate::Translation;
use self::weights::NEVER;
use super::reduction;
use crate::budget::{Budget, Meter, Stop, made};

/// About the work that it takes to make a transition and to reduce the net by it.
const WORK_PER_TRANSITION: usize = 16;
/// The work of one search before the next has its turn.
const TURN: u64 = 1 << 12;

/// Which sizes can meet the target.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    /// None.
    Safe,
    /// Exactly those from `least` on. At each of them, taking `rules` in turn passes the target.
    Unsafe { least: u32, rules: Vec<u32> },
}

/// The analysis of one protocol, which goes on from where it left off.
pub(crate) struct Coverability<'p> {
    translation: Translation<'p>,
    searches: Option<Searches>,
    /// The work that it was given and has not done.
    credit: i64,
    /// The bytes that it holds between turns.
    held: usize,
}

impl<'p> Coverability<'p> {
    /// The protocol is monotone. `None` if its rules make too large a net.
    pub fn new(reduced: &'p reduction::Reduced) -> Option<Self> {
        let translation = Translation::new(reduced);
        // A large net is only built once the turns have added up to its cost.
        let credit = -((WORK_PER_TRANSITION * translation.size()?.saturating_sub(1 << 14)) as i64);
        Some(Self { translation, searches: None, credit, held: 0 })
    }

    /// The memory that it holds between turns.
    pub fn bytes(&self) -> usize {
        self.held
    }

    /// All smaller sizes are known to be safe.
    pub fn floor(&self) -> u32 {
        self.searches.as_ref().map_or(1, |searches| searches.bounds.floor)
    }

    /// Does about `work` more units. After an error it cannot go on.
    pub fn advance(&mut self, work: u64, budget: &mut Budget) -> Result<Option<Answer>, Stop> {
        self.credit = self.credit.saturating_add_unsigned(work);
        let meter = &mut Meter::new(budget);
        meter.take(self.held)?;
        let mut answer = None;
        while answer.is_none() && (meter.spent() as i64) < self.credit {
            match &mut self.searches {
                Some(searches) => answer = searches.take_turn(meter)?,
                None => {
                    let net = self.translation.net(meter)?;
                    meter.release_to(0);
                    self.searches = Some(Searches::new(Reduced::of(net, meter)?));
                }
            }
        }
        self.credit -= meter.spent() as i64;
        self.held = meter.held();
        Ok(answer)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Strategy {
    Forward,
    Backward,
    EndlessForward,
    EndlessBackward,
}

/// A search that has not ended.
struct Account {
    strategy: Strategy,
    spent: u64,
    held: usize,
}

/// Each search is made at its first turn.
struct Searches {
    exact: Reduced,
    endless: Option<Reduced>,
    bounds: Bounds,
    accounts: Vec<Account>,
    forward: Option<Forward>,
    backward: Option<Backward>,
    endless_forward: Option<KarpMiller>,
    endless_backward: Option<Backward>,
}

impl Searches {
    fn new(exact: Reduced) -> Self {
        use Strategy::{Backward, EndlessBackward, EndlessForward, Forward};
        let accounts = [Forward, Backward, EndlessForward, EndlessBackward]
            .map(|strategy| Account { strategy, spent: 0, held: 0 });
        Self {
            exact,
            endless: None,
            bounds: Bounds::new(),
            accounts: accounts.into(),
            forward: None,
            backward: None,
            endless_forward: None,
            endless_backward: None,
        }
    }

    /// Lets the search that has done the least go on. One that runs out of memory leaves it to the others.
    fn take_turn(&mut self, meter: &mut Meter) -> Result<Option<Answer>, Stop> {
        let next = (0..self.accounts.len()).min_by_key(|&at| self.accounts[at].spent);
        let next = next.ok_or(Stop::Memory)?;
        let strategy = self.accounts[next].strategy;
        if matches!(strategy, Strategy::EndlessForward | Strategy::EndlessBackward) {
            made(&mut self.endless, || self.exact.endless(meter))?;
        }
        let (spent, held) = (meter.spent(), meter.held());
        let outcome = self.search(strategy, meter);
        let account = &mut self.accounts[next];
        account.spent += meter.spent() - spent;
        account.held = account.held + meter.held() - held;
        match outcome {
            Ok(false) => {}
            Ok(true) => {
                self.end(Strategy::EndlessForward, meter);
                self.end(Strategy::EndlessBackward, meter);
            }
            Err(Stop::Memory) => self.end(strategy, meter),
            Err(stop) => return Err(stop),
        }
        Ok(match self.bounds.ceiling {
            _ if !self.bounds.are_tight() => None,
            NEVER => Some(Answer::Safe),
            least => Some(Answer::Unsafe {
                least,
                rules: self.exact.net.rules_of(&self.bounds.run, meter)?,
            }),
        })
    }

    /// One turn. Returns whether some size is now known to be unsafe.
    fn search(&mut self, strategy: Strategy, meter: &mut Meter) -> Result<bool, Stop> {
        let (deadline, bounds) = (meter.spent() + TURN, &mut self.bounds);
        let (exact, endless) = (&self.exact, self.endless.as_ref().unwrap_or(&self.exact));
        while meter.spent() < deadline && !bounds.are_tight() {
            let reaches_goal = match strategy {
                Strategy::Forward => {
                    let forward = made(&mut self.forward, || Forward::new(&exact.net, meter))?;
                    forward.step(&exact.net, self.backward.as_mut(), bounds, meter)?;
                    None
                }
                Strategy::Backward => {
                    let backward = made(&mut self.backward, || Backward::new(&exact.net, meter))?;
                    backward.step(exact, bounds, meter)?;
                    None
                }
                Strategy::EndlessForward => {
                    let make = || KarpMiller::new(&endless.net, meter);
                    made(&mut self.endless_forward, make)?.step(&endless.net, meter)?
                }
                Strategy::EndlessBackward => {
                    let (make, mut own) = (|| Backward::new(&endless.net, meter), Bounds::new());
                    made(&mut self.endless_backward, make)?.step(endless, &mut own, meter)?;
                    own.are_tight().then_some(own.ceiling != NEVER)
                }
            };
            match reaches_goal {
                Some(true) => return Ok(true),
                Some(false) => bounds.exhausted_below(NEVER),
                None => {}
            }
        }
        Ok(bounds.ceiling != NEVER)
    }

    fn end(&mut self, strategy: Strategy, meter: &mut Meter) {
        if let Some(at) = self.accounts.iter().position(|it| it.strategy == strategy) {
            meter.release(self.accounts.remove(at).held);
        }
        match strategy {
            Strategy::Forward => self.forward = None,
            Strategy::Backward => self.backward = None,
            Strategy::EndlessForward => self.endless_forward = None,
            Strategy::EndlessBackward => self.endless_backward = None,
        }
    }
}
