//! The least unsafe size under `avoid`, where more processes cannot spoil the target.
//!
//! That is coverability in a Petri net. The net is made smaller, and then four searches take turns
//! by counted work. Two go by rising size, from the start and from the goal, and meet in the middle.
//! Two start with ω processes, which stands for as many as are wanted. That is the quick way to show
//! that every size is safe.

mod agglomerate;
mod backward;
mod bracket;
mod forward;
mod invariants;
mod karp_miller;
mod net;
mod pairs;
mod reduce;
mod simplex;
#[cfg(test)]
mod tests;
mod translate;

use self::backward::Backward;
use self::bracket::Bracket;
use self::forward::Forward;
use self::invariants::NEVER;
use self::karp_miller::KarpMiller;
use self::reduce::ReducedNet;
use self::translate::Translation;
use super::reduction::Reduced;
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
    pub fn new(reduced: &'p Reduced) -> Option<Self> {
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
        self.searches.as_ref().map_or(1, |searches| searches.bracket.floor)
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
                    self.searches = Some(Searches::new(ReducedNet::of(net, meter)?));
                }
            }
        }
        self.credit -= meter.spent() as i64;
        self.held = meter.held();
        Ok(answer)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum SearchKind {
    /// It finds the long run of the ticket lock.
    Forward,
    /// It rules out the small sizes of a threaded program, whose markings are too many to list.
    Backward,
    /// It shows that `convoy` is safe, whose basis is vast.
    KarpMiller,
    /// It does so once `convoy` has many switches, and reaches vastly many markings too.
    OmegaBackward,
}

impl SearchKind {
    const ALL: [Self; 4] = [Self::Forward, Self::Backward, Self::KarpMiller, Self::OmegaBackward];
}

/// A search that has not ended.
struct Running {
    kind: SearchKind,
    spent: u64,
    held: usize,
}

/// Each search is made at its first turn.
struct Searches {
    exact: ReducedNet,
    with_omega: Option<ReducedNet>,
    bracket: Bracket,
    running: Vec<Running>,
    forward: Option<Forward>,
    backward: Option<Backward>,
    karp_miller: Option<KarpMiller>,
    omega_backward: Option<Backward>,
}

impl Searches {
    fn new(exact: ReducedNet) -> Self {
        let running = SearchKind::ALL.map(|kind| Running { kind, spent: 0, held: 0 });
        Self {
            exact,
            with_omega: None,
            bracket: Bracket::new(),
            running: running.into(),
            forward: None,
            backward: None,
            karp_miller: None,
            omega_backward: None,
        }
    }

    /// Lets the search that has done the least go on. One that runs out of memory leaves it to the others.
    fn take_turn(&mut self, meter: &mut Meter) -> Result<Option<Answer>, Stop> {
        let next = (0..self.running.len()).min_by_key(|&at| self.running[at].spent);
        let next = next.ok_or(Stop::Memory)?;
        let kind = self.running[next].kind;
        if matches!(kind, SearchKind::KarpMiller | SearchKind::OmegaBackward) {
            made(&mut self.with_omega, || self.exact.with_omega(meter))?;
        }
        let (spent, held) = (meter.spent(), meter.held());
        let outcome = self.search(kind, meter);
        let search = &mut self.running[next];
        search.spent += meter.spent() - spent;
        search.held = search.held + meter.held() - held;
        match outcome {
            Ok(false) => {}
            Ok(true) => {
                self.end(SearchKind::KarpMiller, meter);
                self.end(SearchKind::OmegaBackward, meter);
            }
            Err(Stop::Memory) => self.end(kind, meter),
            Err(stop) => return Err(stop),
        }
        Ok(match self.bracket.ceiling {
            _ if !self.bracket.are_tight() => None,
            NEVER => Some(Answer::Safe),
            least => Some(Answer::Unsafe {
                least,
                rules: self.exact.net.rules_of(&self.bracket.run, meter)?,
            }),
        })
    }

    /// One turn. Returns whether some size is now known to be unsafe.
    fn search(&mut self, kind: SearchKind, meter: &mut Meter) -> Result<bool, Stop> {
        let (deadline, bracket) = (meter.spent() + TURN, &mut self.bracket);
        let (exact, omega) = (&self.exact, self.with_omega.as_ref().unwrap_or(&self.exact));
        while meter.spent() < deadline && !bracket.are_tight() {
            let reaches_goal = match kind {
                SearchKind::Forward => {
                    let forward = made(&mut self.forward, || Forward::new(&exact.net, meter))?;
                    forward.step(&exact.net, self.backward.as_mut(), bracket, meter)?;
                    None
                }
                SearchKind::Backward => {
                    let backward = made(&mut self.backward, || Backward::new(&exact.net, meter))?;
                    backward.step(exact, bracket, meter)?;
                    None
                }
                SearchKind::KarpMiller => {
                    let make = || KarpMiller::new(&omega.net, meter);
                    made(&mut self.karp_miller, make)?.step(&omega.net, meter)?
                }
                SearchKind::OmegaBackward => {
                    let (make, mut own) = (|| Backward::new(&omega.net, meter), Bracket::new());
                    made(&mut self.omega_backward, make)?.step(omega, &mut own, meter)?;
                    own.are_tight().then_some(own.ceiling != NEVER)
                }
            };
            match reaches_goal {
                Some(true) => return Ok(true),
                Some(false) => bracket.exhausted_below(NEVER),
                None => {}
            }
        }
        Ok(bracket.ceiling != NEVER)
    }

    fn end(&mut self, kind: SearchKind, meter: &mut Meter) {
        if let Some(at) = self.running.iter().position(|search| search.kind == kind) {
            meter.release(self.running.remove(at).held);
        }
        match kind {
            SearchKind::Forward => self.forward = None,
            SearchKind::Backward => self.backward = None,
            SearchKind::KarpMiller => self.karp_miller = None,
            SearchKind::OmegaBackward => self.omega_backward = None,
        }
    }
}
