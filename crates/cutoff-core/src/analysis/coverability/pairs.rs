//! Which two tokens may be there at the same time, at any size.
//!
//! It is a least fixed point: a transition may fire if each two of the tokens that it takes may
//! meet, and what it gives then meets whatever may meet all of those. So what it rules out is truly
//! out of reach, such as a free lock beside its holder.

use super::net::{Net, POOL, Transition};
use crate::budget::{Meter, Stop};
use crate::sets::marking::{Place, Tokens, count_in, plus};

/// The analysis is left out if it takes more work than this, or has more places.
const MOST_WORK: u64 = 1 << 24;
const MOST_PLACES: usize = 1 << 14;

/// A symmetric matrix of bits, in which a place meets itself if it may hold two tokens. Without
/// any words, everything meets.
#[derive(Default)]
pub(super) struct Pairs {
    words: usize,
    bits: Vec<u64>,
}

impl Pairs {
    pub fn of(net: &Net, meter: &mut Meter) -> Result<Self, Stop> {
        if net.places() > MOST_PLACES {
            return Ok(Self::default());
        }
        let (words, deadline) = (net.places().div_ceil(64), meter.spent() + MOST_WORK);
        let mut pairs = Self { words, bits: meter.filled(words * net.places(), 0)? };
        // The pass in which each row last grew. The pool never runs dry, so its row has every
        // place that may be marked at all.
        let mut grown = vec![0; net.places()];
        let mut beside = vec![0; words];
        let first = plus(&net.initial, &[Tokens::new(POOL, 2)]);
        for tokens in &first {
            pairs.meet(tokens.place(), &first, &mut beside, &mut |_| {});
            beside.fill(0);
        }
        for pass in 1.. {
            for transition in &net.transitions {
                let mut rows = transition.takes.iter().map(|it| it.place()).chain([POOL]);
                meter.work(1)?;
                if !rows.any(|row| grown[row] + 1 >= pass) || !pairs.enables(transition) {
                    continue;
                }
                let mut added = 0;
                for place in transition.fills() {
                    beside.copy_from_slice(pairs.row(POOL));
                    for taken in &transition.takes {
                        let row = pairs.row(taken.place());
                        beside.iter_mut().zip(row).for_each(|(word, other)| *word &= other);
                    }
                    pairs.meet(place, &transition.gives, &mut beside, &mut |other| {
                        (grown[place], grown[other]) = (pass, pass);
                        added += 1;
                    });
                }
                meter.work(1 + (words * transition.arcs() / 4 + added) / 8)?;
            }
            if !grown.contains(&pass) {
                break;
            }
            if meter.spent() > deadline {
                pairs.free(meter);
                return Ok(Self::default());
            }
        }
        Ok(pairs)
    }

    pub fn free(self, meter: &mut Meter) {
        meter.free(self.bits);
    }

    pub fn enables(&self, transition: &Transition) -> bool {
        let mut takes = transition.takes.iter();
        takes.all(|it| self.meets(it.place(), POOL)) && self.allows(&transition.takes)
    }

    /// Whether each two tokens of `marking` may meet.
    pub fn allows(&self, marking: &[Tokens]) -> bool {
        marking.iter().enumerate().all(|(at, tokens)| {
            let others = &marking[..at + usize::from(tokens.count > 1)];
            others.iter().all(|other| self.meets(tokens.place(), other.place()))
        })
    }

    /// Whether each token of `left` may meet each of `right`.
    pub fn allows_beside(&self, left: &[Tokens], right: &[Tokens]) -> bool {
        left.iter().all(|it| right.iter().all(|other| self.meets(it.place(), other.place())))
    }

    fn meets(&self, place: Place, other: Place) -> bool {
        self.words == 0 || self.bits[place * self.words + other / 64] >> (other % 64) & 1 == 1
    }

    fn row(&self, place: Place) -> &[u64] {
        &self.bits[place * self.words..][..self.words]
    }

    /// Lets one token of `group`, in `place`, meet the rest of it and the places `beside`.
    fn meet(
        &mut self,
        place: Place,
        group: &[Tokens],
        beside: &mut [u64],
        on_new: &mut impl FnMut(Place),
    ) {
        let others = group.iter().map(|it| it.place());
        for other in others.filter(|&it| it != place || count_in(group, place) > 1) {
            beside[other / 64] |= 1 << (other % 64);
        }
        for (at, &word) in beside.iter().enumerate() {
            let mut new = word & !self.bits[place * self.words + at];
            self.bits[place * self.words + at] |= new;
            while new != 0 {
                let other = 64 * at + new.trailing_zeros() as usize;
                self.bits[other * self.words + place / 64] |= 1 << (place % 64);
                on_new(other);
                new &= new - 1;
            }
        }
    }
}
