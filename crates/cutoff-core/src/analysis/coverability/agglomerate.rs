//! Agglomeration: does away with a place by joining the transitions that fill it to those that empty it.
//!
//! Take `a -> b : W(1)` and `b -> c : R(*)`, where nothing else touches `b`. The second needs nothing
//! but the process in `b`, so it can always follow the first at once. One transition `a -> c : W(1)`
//! then reaches the goal at the same sizes, and the searches never see a process wait in `b`.
//!
//! That is exact if every run to the goal can be rearranged so that a token is taken from the place
//! right after it is put there. `at_once`, `late` and `early` are three cases that show this.

use super::net::{GOAL, Kind, Net, Origin, POOL, Transition};
use crate::budget::{Meter, Stop};
use crate::sets::marking::{Marking, Place, Tokens, count_in, is_below, minus, plus};

/// Limits on what an agglomeration may make: transitions beyond those it replaces, and arcs and tokens of one.
const MOST_GROWTH: usize = 8;
const MOST_ARCS: usize = 64;
const MOST_WEIGHT: u32 = 1 << 16;

/// Does away with every place that allows it. Returns whether there was one.
pub(super) fn agglomerate(net: &mut Net, meter: &mut Meter) -> Result<bool, Stop> {
    let mut takers = net.takers();
    let mut givers = net.by_place(|it, name| it.gives.iter().for_each(|it| name(it.place())));
    let mut is_gone = vec![false; net.transitions.len()];
    let is_pool_spent = givers[POOL].is_empty();
    let mut places: Vec<_> = (GOAL + 1..net.places()).collect();
    places.sort_by_key(|&place| net.kinds[place] != Kind::Control);
    for place in places {
        meter.work(1 + (givers[place].len() + takers[place].len()) / 2)?;
        givers[place].retain(|&index| !is_gone[index as usize]);
        takers[place].retain(|&index| !is_gone[index as usize]);
        let list =
            |indices: &[u32]| indices.iter().map(|&it| &net.transitions[it as usize]).collect();
        let around = Around { place, givers: list(&givers[place]), takers: list(&takers[place]) };
        if count_in(&net.initial, place) > 0 || !around.is_simple() {
            continue;
        }
        meter.work(4 * around.givers.len() * around.takers.len())?;
        let couples = if net.kinds[place] == Kind::Control {
            Some(around.at_once())
        } else {
            around.late().or_else(|| around.early(is_pool_spent))
        };
        let most = around.givers.len() + around.takers.len() + MOST_GROWTH;
        let Some(couples) = couples.filter(|couples| couples.len() <= most) else { continue };
        let joined: Vec<_> = couples.into_iter().map(|couple| around.joined(couple)).collect();
        let is_small = |it: &Transition| {
            it.arcs() <= MOST_ARCS
                && it.takes.iter().chain(&it.gives).all(|it| it.count <= MOST_WEIGHT)
        };
        if !joined.iter().all(|(transition, _)| is_small(transition)) {
            continue;
        }
        givers[place].iter().chain(&takers[place]).for_each(|&it| is_gone[it as usize] = true);
        for (mut transition, second) in joined {
            meter.take(transition.bytes())?;
            if let Some(second) = second {
                transition.origin = net.origin(Origin::Both(transition.origin, second));
            }
            let index = net.transitions.len() as u32;
            transition.takes.iter().for_each(|it| takers[it.place()].push(index));
            transition.gives.iter().for_each(|it| givers[it.place()].push(index));
            net.transitions.push(transition);
            is_gone.push(false);
        }
    }
    let mut gone = is_gone.iter();
    net.transitions.retain(|_| gone.next() == Some(&false));
    Ok(is_gone.contains(&true))
}

/// A giver, and the taker that follows it. Without one, the token is left lying.
type Couple<'n> = (&'n Transition, Option<&'n Transition>);

struct Around<'n> {
    place: Place,
    givers: Vec<&'n Transition>,
    takers: Vec<&'n Transition>,
}

impl<'n> Around<'n> {
    /// Whether each transition either gives or takes one token, and there are not too many.
    fn is_simple(&self) -> bool {
        let (givers, takers) = (self.givers.len(), self.takers.len());
        let arcs =
            |it: &&Transition| count_in(&it.takes, self.place) + count_in(&it.gives, self.place);
        givers.min(takers) > 0
            && givers.saturating_mul(takers) <= 8 * (givers + takers)
            && self.givers.iter().chain(&self.takers).all(|it| arcs(it) == 1)
    }

    /// Nothing but a taker can follow a giver.
    fn at_once(&self) -> Vec<Couple<'n>> {
        let with_each = |&giver| self.takers.iter().map(move |&taker| (giver, Some(taker)));
        self.givers.iter().flat_map(with_each).collect()
    }

    /// A giver that gives nothing else can wait for the taker, if that has what the giver reads.
    fn late(&self) -> Option<Vec<Couple<'n>>> {
        let token = [Tokens::new(self.place, 1)];
        if self.givers.iter().any(|giver| giver.gain() != token) {
            return None;
        }
        let losses: Vec<_> = self.givers.iter().map(|giver| giver.loss()).collect();
        let mut couples = Vec::new();
        for &taker in &self.takers {
            let chosen =
                one_of_each(&losses, &|at| is_below(&self.givers[at].gives, &taker.takes))?;
            couples.extend(chosen.into_iter().map(|at| (self.givers[at], Some(taker))));
        }
        Some(couples)
    }

    /// A taker that takes nothing else can follow the giver, if that leaves what the taker reads.
    /// It may draw on a pool that nothing refills, since then only the sum of all draws matters.
    fn early(&self, is_pool_spent: bool) -> Option<Vec<Couple<'n>>> {
        let free = [Tokens::new(POOL, if is_pool_spent { u32::MAX } else { 0 })];
        let token = [Tokens::new(self.place, 1)];
        if self.takers.iter().any(|taker| minus(&taker.loss(), &free) != token) {
            return None;
        }
        let draw = |taker: &Transition| Tokens::new(POOL, count_in(&taker.loss(), POOL));
        let effects: Vec<_> = self.takers.iter().map(|it| plus(&it.gain(), &[draw(it)])).collect();
        let needs: Vec<_> = self.takers.iter().map(|taker| minus(&taker.takes, &free)).collect();
        let mut couples = Vec::new();
        for &giver in &self.givers {
            let chosen = one_of_each(&effects, &|at| is_below(&needs[at], &giver.gives))?;
            // A taker that draws nothing does no harm, and so stands in for leaving the token.
            if giver.gain() != token && chosen.iter().all(|&at| draw(self.takers[at]).count > 0) {
                couples.push((giver, None));
            }
            couples.extend(chosen.into_iter().map(|at| (giver, Some(self.takers[at]))));
        }
        Some(couples)
    }

    /// The couple as one transition with the giver's origin, and the taker's origin.
    fn joined(&self, (giver, taker): Couple) -> (Transition, Option<u32>) {
        let Some(taker) = taker else {
            let gives = minus(&giver.gives, &[Tokens::new(self.place, 1)]);
            return (Transition { gives, ..giver.clone() }, None);
        };
        let takes = plus(&giver.takes, &minus(&taker.takes, &giver.gives));
        let mut gives = plus(&taker.gives, &minus(&giver.gives, &taker.takes));
        gives.retain(|it| !taker.is_final() || it.place() == GOAL);
        (Transition { takes, gives, origin: giver.origin }, Some(taker.origin))
    }
}

/// For each distinct effect, the index of one that `fits`, if all have one.
fn one_of_each(effects: &[Marking], fits: &dyn Fn(usize) -> bool) -> Option<Vec<usize>> {
    let mut indices: Vec<_> = (0..effects.len()).collect();
    indices.sort_by_key(|&at| &effects[at]);
    let classes = indices.chunk_by(|&left, &right| effects[left] == effects[right]);
    classes.map(|class| class.iter().copied().find(|&at| fits(at))).collect()
}
