//! Warns of what is allowed but likely a slip, since a slip in a text mostly makes it "safe".
//!
//! The overestimate errs only towards reaching too much, so every warning is true.

mod locations;
mod spelling;
mod values;

use rustc_hash::FxHashSet;

use super::problem::Problems;
use super::registers::Accesses;
use super::sightings::Sightings;
use super::source_map::{SourceMap, Span};
use super::syntax::Tree;
use crate::model::overestimate::Overestimate;
use crate::model::protocol::Protocol;
use crate::model::step::Configuration;

/// How many warnings of each kind are given.
const MOST: usize = 20;
/// How many names of each kind are held against all others. Only a generated text has more.
const MOST_COMPARED: usize = 200;

/// A protocol with its text.
struct Context<'c> {
    protocol: &'c Protocol,
    map: &'c SourceMap,
    tree: &'c Tree,
    estimate: Overestimate,
    /// Where the words start that stand once in the whole text, in any block.
    lone: FxHashSet<u32>,
}

impl Context<'_> {
    fn stands_once(&self, name: Span) -> bool {
        self.lone.contains(&name.start)
    }
}

pub(super) fn warn(
    protocol: &Protocol,
    map: &SourceMap,
    tree: &Tree,
    (sightings, accesses): (&Sightings, &Accesses),
    out: &mut Problems,
) {
    let estimate = Overestimate::of(protocol, &Configuration::initial(protocol, 1));
    let lone = tree.words.iter().filter_map(|word| word.only_at).collect();
    let context = Context { protocol, map, tree, estimate, lone };
    locations::warn(&context, out);
    values::warn(&context, sightings, accesses, out);
}
