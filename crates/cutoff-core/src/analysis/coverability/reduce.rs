//! Makes a net smaller, and keeps exactly the sizes at which it can reach the goal.

use super::agglomerate::agglomerate;
use super::net::{GOAL, Kind, Net, POOL, Transition};
use super::pairs::Pairs;
use crate::budget::{Meter, Stop};
use crate::sets::marking::{Marking, Place, Tokens, count_in, is_below};

/// Rounds go on while they gain, but a net that only gains a little each time is left as it is.
const MOST_ROUNDS: usize = 24;

/// A reduced net, with what is known of it.
pub(super) struct ReducedNet {
    pub net: Net,
    pub pairs: Pairs,
}

impl ReducedNet {
    /// `net` is not yet counted against `meter`.
    pub fn of(net: Net, meter: &mut Meter) -> Result<Self, Stop> {
        Self::with(net, &|_| false, meter)
    }

    /// The net in which the pool has ω tokens. It reaches the goal exactly if some size does, but
    /// its runs are not the protocol's.
    pub fn with_omega(&self, meter: &mut Meter) -> Result<Self, Stop> {
        let mut net = self.net.clone();
        forget(&mut net, &|place| place == POOL);
        Self::with(net, &forget_pumped, meter)
    }

    fn with(
        mut net: Net,
        more: &dyn Fn(&mut Net) -> bool,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let held = meter.held();
        let mut has_pruned = false;
        loop {
            for round in 0.. {
                meter.release_to(held);
                meter.take(net.bytes())?;
                meter.work(2 * net.arcs() + net.places())?;
                tidy(&mut net);
                if round == MOST_ROUNDS || !(more(&mut net) || agglomerate(&mut net, meter)?) {
                    break;
                }
            }
            let pairs = Pairs::of(&net, meter)?;
            if has_pruned || net.transitions.iter().all(|it| pairs.enables(it)) {
                return Ok(Self { net, pairs });
            }
            net.transitions.retain(|it| pairs.enables(it));
            has_pruned = true;
        }
    }
}

/// Leaves only what can fire and can help, once each, and numbers the places that are left.
fn tidy(net: &mut Net) {
    // Nothing fires after the token of the control is gone.
    let is_control = |it: &Tokens| net.kinds[it.place()] == Kind::Control;
    net.transitions.retain(|it| {
        it.is_final() || it.gives.iter().any(is_control) || !it.takes.iter().any(is_control)
    });
    let is_needed = keep_helpful(net);
    forget(net, &|place| !is_needed[place]);
    net.transitions.sort();
    net.transitions.dedup_by(|it, kept| it.takes == kept.takes && it.gives == kept.gives);
    keep_live(net);

    let mut is_used = vec![false; net.places()];
    is_used[..=GOAL].fill(true);
    let arcs = net.transitions.iter().flat_map(|it| it.takes.iter().chain(&it.gives));
    arcs.for_each(|it| is_used[it.place()] = true);
    net.initial.retain(|it| is_used[it.place()]);
    let (mut kinds, mut numbers) = (Vec::new(), Vec::new());
    for (&kind, is_used) in net.kinds.iter().zip(is_used) {
        numbers.push(kinds.len());
        kinds.extend(is_used.then_some(kind));
    }
    net.kinds = kinds;
    for tokens in markings(net).flatten() {
        *tokens = Tokens::new(numbers[tokens.place()], tokens.count);
    }
}

fn markings(net: &mut Net) -> impl Iterator<Item = &mut Marking> {
    let arcs = net.transitions.iter_mut().flat_map(|it| [&mut it.takes, &mut it.gives]);
    arcs.chain([&mut net.initial])
}

fn forget(net: &mut Net, is_forgotten: &dyn Fn(Place) -> bool) {
    markings(net).for_each(|marking| marking.retain(|it| !is_forgotten(it.place())));
}

/// Keeps the transitions that fill a needed place: the goal, or one that such a transition takes from.
fn keep_helpful(net: &mut Net) -> Vec<bool> {
    let fillers = net.fillers();
    let (mut is_needed, mut helps) =
        (vec![false; net.places()], vec![false; net.transitions.len()]);
    let mut pending = vec![GOAL];
    while let Some(place) = pending.pop() {
        if !std::mem::replace(&mut is_needed[place], true) {
            for &index in &fillers[place] {
                helps[index as usize] = true;
                pending.extend(net.transitions[index as usize].takes.iter().map(|it| it.place()));
            }
        }
    }
    let mut helps = helps.into_iter();
    net.transitions.retain(|_| helps.next() == Some(true));
    is_needed
}

/// Keeps the transitions whose places can each get a token, in the order in which they first can.
fn keep_live(net: &mut Net) {
    let takers = net.takers();
    let mut missing: Vec<_> = net.transitions.iter().map(|it| it.takes.len()).collect();
    let mut live: Vec<_> = (0..missing.len()).filter(|&index| missing[index] == 0).collect();
    let mut is_marked = vec![false; net.places()];
    let mut pending: Vec<_> = net.initial.iter().map(|it| it.place()).chain([POOL]).collect();
    for next in 0.. {
        for place in pending.drain(..).filter(|&it| !std::mem::replace(&mut is_marked[it], true)) {
            for &index in &takers[place] {
                missing[index as usize] -= 1;
                live.extend((missing[index as usize] == 0).then_some(index as usize));
            }
        }
        let Some(&index) = live.get(next) else { break };
        pending.extend(net.transitions[index].fills());
    }
    let mut all: Vec<_> = net.transitions.drain(..).map(Some).collect();
    net.transitions.extend(live.into_iter().filter_map(|index| all[index].take()));
}

/// Forgets a place that can be filled at will, by a transition that loses nothing and is enabled at
/// the start, or whenever a token of the place is wanted. Returns whether there was one.
fn forget_pumped(net: &mut Net) -> bool {
    let takers = net.takers();
    let mut is_pumped = vec![false; net.places()];
    for pump in net.transitions.iter().filter(|it| is_below(&it.takes, &it.gives)) {
        let is_at_hand = |taker: &Transition| is_below(&pump.takes, &taker.takes);
        for place in pump.fills().filter(|&place| place != GOAL) {
            let mut takers = takers[place].iter().map(|&it| &net.transitions[it as usize]);
            // The pump must not need a place that is forgotten on the strength of this one.
            is_pumped[place] |= is_below(&pump.takes, &net.initial)
                || (count_in(&pump.takes, place) == 0
                    && pump.takes.iter().all(|it| !is_pumped[it.place()])
                    && takers.all(is_at_hand));
        }
    }
    forget(net, &|place| is_pumped[place]);
    is_pumped.contains(&true)
}
