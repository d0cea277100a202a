//! Notes where each value is first read or written, for each register, so that a warning can point
//! at it.

use rustc_hash::FxHashSet;

use super::registers::DraftRegister;
use super::source_map::Span;
use super::values::Stretch;

/// Only a generated text has more, and the others get no warning.
const MOST: usize = 50_000;

/// What a text does with a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Access {
    /// A rule's read lists it.
    Awaited,
    /// A read in the target, a guard or a watch lists it.
    Asked,
    /// A read has it after `not`.
    Excluded,
    /// A rule writes it, or the register holds it at first.
    Written,
}

pub(super) struct Sighting {
    pub register: DraftRegister,
    pub values: Stretch,
    pub access: Access,
    /// The value or the range, as it is written.
    pub span: Span,
    /// Where the read or the value that is written starts.
    pub owner: u32,
    pub is_in_loop: bool,
}

#[derive(Default)]
pub(super) struct Sightings {
    /// In the order of expansion.
    pub list: Vec<Sighting>,
    known: FxHashSet<(DraftRegister, Stretch, Access)>,
}

impl Sightings {
    pub fn add(&mut self, sighting: Sighting) {
        let key = (sighting.register, sighting.values, sighting.access);
        if self.is_complete() && self.known.insert(key) {
            self.list.push(sighting);
        }
    }

    pub fn is_complete(&self) -> bool {
        self.list.len() < MOST
    }
}
