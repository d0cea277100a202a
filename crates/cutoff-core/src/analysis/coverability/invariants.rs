//! Lower bounds on the size that a marking takes, from place invariants.
//!
//! A *place invariant* here is a weight for each place, such that no transition raises the total.
//! "The lock is free, or somebody is inside" gives weight 1 to those two places. A marking that can
//! be covered is then no heavier than the first one. If the pool weighs nothing, that rules a heavier
//! marking out. If not, it says how many processes it takes.

use super::net::{Kind, Net, POOL};
use super::simplex::Simplex;
use crate::budget::{Meter, Stop};
use crate::sets::marking::{MOST_TOKENS, Tokens, plus};

/// With this limit and [`MOST_TOKENS`], no sum overflows.
const MOST_WEIGHT: f64 = 65536.0;

/// The size that stands for "none will do".
pub(super) const NEVER: u32 = u32::MAX;

struct Invariant {
    /// The weight of the marking at size 0.
    initial: u64,
    /// What each process adds to that.
    process: u64,
}

pub(super) struct PlaceInvariants {
    invariants: Vec<Invariant>,
    /// For each place, the invariants in which it counts, with its weight.
    by_place: Vec<Vec<(u32, u32)>>,
    /// All 0 between questions.
    sums: Vec<u64>,
    simplex: Option<Simplex>,
}

impl PlaceInvariants {
    /// It starts from two facts: processes are not made, and a register holds one value.
    pub fn new(net: &Net, meter: &mut Meter) -> Result<Self, Stop> {
        let (by_place, simplex) = (vec![Vec::new(); net.places()], Simplex::new(net, meter)?);
        let mut this = Self { invariants: Vec::new(), by_place, sums: Vec::new(), simplex };
        let mut kinds = net.kinds.clone();
        kinds.sort();
        kinds.dedup();
        for kind in kinds.into_iter().filter(|&kind| kind != Kind::Sum) {
            let weights: Vec<_> = net.kinds.iter().map(|&it| u32::from(it == kind)).collect();
            this.add(net, &weights, meter)?;
        }
        Ok(this)
    }

    /// No smaller size can cover `marking`.
    pub fn least_size(&mut self, marking: &[Tokens], meter: &mut Meter) -> Result<u32, Stop> {
        let entries = |tokens: &Tokens| &self.by_place[tokens.place()];
        meter.work(marking.iter().map(|it| entries(it).len()).sum::<usize>() / 8)?;
        for tokens in marking {
            for &(index, weight) in entries(tokens) {
                self.sums[index as usize] += u64::from(weight) * u64::from(tokens.count);
            }
        }
        let mut least = 0;
        for &(index, _) in marking.iter().flat_map(entries) {
            let Invariant { initial, process } = self.invariants[index as usize];
            let excess = std::mem::take(&mut self.sums[index as usize]).saturating_sub(initial);
            if excess > 0 && process == 0 {
                least = NEVER;
            } else if excess > u64::from(least) * process {
                least = least.max(excess.div_ceil(process).min(MOST_TOKENS.into()) as u32);
            }
        }
        Ok(least)
    }

    /// Looks for new weights by which `size` cannot cover `marking`. Returns whether it found some.
    pub fn learn(
        &mut self,
        net: &Net,
        marking: &[Tokens],
        size: u32,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let Some(simplex) = &mut self.simplex else { return Ok(false) };
        let have = plus(&net.initial, &[Tokens::new(POOL, size)]);
        match simplex.refute(&have, marking, meter)?.as_deref().and_then(whole) {
            Some(weights) => self.add(net, &weights, meter),
            None => Ok(false),
        }
    }

    /// Keeps `weights` if no transition raises them, which is checked exactly.
    fn add(&mut self, net: &Net, weights: &[u32], meter: &mut Meter) -> Result<bool, Stop> {
        let weigh = |marking: &[Tokens]| -> u64 {
            marking.iter().map(|it| u64::from(weights[it.place()]) * u64::from(it.count)).sum()
        };
        meter.work((net.transitions.len() + net.places()) / 4)?;
        if net.transitions.iter().any(|it| weigh(&it.gives) > weigh(&it.takes)) {
            return Ok(false);
        }
        let index = self.invariants.len() as u32;
        let invariant = Invariant { initial: weigh(&net.initial), process: weights[POOL].into() };
        meter.push(&mut self.invariants, invariant)?;
        meter.push(&mut self.sums, 0)?;
        for (entries, &weight) in self.by_place.iter_mut().zip(weights).filter(|it| *it.1 > 0) {
            meter.push(entries, (index, weight))?;
        }
        Ok(true)
    }
}

/// Small whole numbers in about the proportions of `weights`.
fn whole(weights: &[f64]) -> Option<Vec<u32>> {
    let is_whole = |weight: f64| (weight - weight.round()).abs() < 1e-4;
    let mut scale = 1.0 / weights.iter().copied().filter(|&it| it > 1e-6).reduce(f64::min)?;
    for &weight in weights {
        scale *= (1..=256).map(f64::from).find(|factor| is_whole(weight * scale * factor))?;
    }
    let scaled = weights.iter().map(|weight| (weight * scale).round());
    scaled.map(|weight| (weight <= MOST_WEIGHT).then_some(weight as u32)).collect()
}
