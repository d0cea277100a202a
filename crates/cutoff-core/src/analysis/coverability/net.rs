//! A Petri net: places hold tokens, and a transition takes some tokens and gives others.
//!
//! The question is always whether [`GOAL`] can get a token, when [`POOL`] starts with as many more
//! as the size says.

use crate::budget::{Meter, Stop};
use crate::sets::marking::{Marking, Place, Tokens, count_in, minus};

/// The start location.
pub(super) const POOL: Place = 0;
/// It gets a token when the target is met.
pub(super) const GOAL: Place = 1;

/// What the tokens of a place stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Location,
    /// A value of this register.
    Value(u32),
    /// A value of a register that every transition takes, so that only its takers can fire.
    Control,
    /// The processes in several locations together, or the goal.
    Sum,
}

/// What a transition does in the protocol.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    Rule(u32),
    /// It only sees that the target is met.
    Target,
    /// Two earlier origins, one after the other.
    Both(u32, u32),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Transition {
    pub takes: Marking,
    pub gives: Marking,
    /// An index into the net's origins.
    pub origin: u32,
}

impl Transition {
    /// The tokens that are there after it, and were not before.
    pub fn gain(&self) -> Marking {
        minus(&self.gives, &self.takes)
    }

    pub fn loss(&self) -> Marking {
        minus(&self.takes, &self.gives)
    }

    /// The places of its gain.
    pub fn fills(&self) -> impl Iterator<Item = Place> + '_ {
        let gained = self.gives.iter().filter(|it| it.count > count_in(&self.takes, it.place()));
        gained.map(|it| it.place())
    }

    pub fn is_final(&self) -> bool {
        count_in(&self.gives, GOAL) > 0
    }

    pub fn arcs(&self) -> usize {
        self.takes.len() + self.gives.len()
    }

    /// With room for its origin, and for the lists that have it by place.
    pub fn bytes(&self) -> usize {
        4 * size_of::<Self>() + 4 * size_of::<Tokens>() * self.arcs()
    }
}

#[derive(Clone)]
pub(super) struct Net {
    pub kinds: Vec<Kind>,
    /// The tokens at size 0: the leaders and the first values.
    pub initial: Marking,
    pub transitions: Vec<Transition>,
    pub origins: Vec<Origin>,
}

impl Net {
    pub fn places(&self) -> usize {
        self.kinds.len()
    }

    pub fn arcs(&self) -> usize {
        self.transitions.iter().map(Transition::arcs).sum()
    }

    pub fn bytes(&self) -> usize {
        let transitions: usize = self.transitions.iter().map(Transition::bytes).sum();
        transitions + size_of_val(&self.origins[..]) + 128 * self.places()
    }

    pub fn origin(&mut self, origin: Origin) -> u32 {
        self.origins.push(origin);
        self.origins.len() as u32 - 1
    }

    /// For each place, the transitions that `places` names it for.
    pub fn by_place(&self, places: impl Fn(&Transition, &mut dyn FnMut(Place))) -> Vec<Vec<u32>> {
        let mut lists = vec![Vec::new(); self.places()];
        for (index, transition) in (0..).zip(&self.transitions) {
            places(transition, &mut |place| lists[place].push(index));
        }
        lists
    }

    pub fn takers(&self) -> Vec<Vec<u32>> {
        self.by_place(|transition, name| transition.takes.iter().for_each(|it| name(it.place())))
    }

    pub fn fillers(&self) -> Vec<Vec<u32>> {
        self.by_place(|transition, name| transition.fills().for_each(name))
    }

    /// Each transition under the one of its places that has the fewest takers, and under the pool
    /// if it takes from no other. Only those under the pool or a marked place can be enabled.
    pub fn watchers(&self) -> Vec<Vec<u32>> {
        let takers = self.takers();
        self.by_place(|transition, name| {
            let places = transition.takes.iter().map(|it| it.place()).filter(|&it| it != POOL);
            name(places.min_by_key(|&place| takers[place].len()).unwrap_or(POOL));
        })
    }

    /// The rules that a sequence of transitions stands for.
    pub fn rules_of(&self, run: &[u32], meter: &mut Meter) -> Result<Vec<u32>, Stop> {
        let origins = run.iter().rev().map(|&index| self.transitions[index as usize].origin);
        let (mut pending, mut rules): (Vec<u32>, _) = (origins.collect(), Vec::new());
        while let Some(origin) = pending.pop() {
            meter.work(1)?;
            match self.origins[origin as usize] {
                Origin::Rule(rule) => meter.push(&mut rules, rule)?,
                Origin::Target => {}
                Origin::Both(first, second) => pending.extend([second, first]),
            }
        }
        Ok(rules)
    }
}
