//! How large a protocol may be.

use super::problem::Problem;
use super::source_map::Span;
use crate::model::blueprint::MOST_REGISTERS;

/// The most bytes that a protocol's file or text may have: 4 MiB.
pub const FILE_LIMIT: usize = 4 << 20;

/// A bound on something that is counted while a text is read.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub most: usize,
    name: &'static str,
}

pub(crate) const LOCATIONS: Limit = Limit { most: 5_000, name: "5,000 locations" };
pub(crate) const VALUES: Limit = Limit { most: 5_000, name: "5,000 values" };
pub(crate) const REGISTERS: Limit = Limit { most: MOST_REGISTERS, name: "64 registers" };
pub(crate) const LEADERS: Limit = Limit { most: 1_000, name: "1,000 leaders" };
pub(crate) const BOUND: Limit = Limit { most: 10_000, name: "10,000 for a bound in a condition" };
pub(crate) const COUNTED: Limit =
    Limit { most: 200_000, name: "200,000 locations and reads in a condition" };
pub(crate) const GUARDED: Limit =
    Limit { most: 1_000_000, name: "1,000,000 locations and reads in all guards" };
pub(crate) const RULES: Limit = Limit { most: 200_000, name: "200,000 rules" };
pub(crate) const TURNS: Limit = Limit { most: 1_000_000, name: "1,000,000 loop turns in all" };
pub(crate) const WATCHED: Limit = Limit { most: 200_000, name: "200,000 watched locations in all" };
pub(crate) const NESTING: Limit =
    Limit { most: 64, name: "64 levels of nesting for blocks and brackets" };
/// The other limits would still allow a million turns of a loop whose body fills the file.
pub(crate) const STEPS: Limit = Limit { most: 25_000_000, name: "25,000,000 steps of expansion" };

impl Limit {
    pub const fn new(most: usize, name: &'static str) -> Self {
        Self { most, name }
    }

    /// Refuses a `count` that is past the limit, and blames `span`.
    #[inline]
    pub fn admit(self, count: usize, span: Span) -> Result<(), Problem> {
        if count <= self.most { Ok(()) } else { Err(self.passed(span)) }
    }

    #[cold]
    pub fn passed(self, span: Span) -> Problem {
        Problem::limit(span, format!("this goes past the limit of {}", self.name))
    }
}

/// Blames the place in `text` at or just before the byte `at`.
pub(crate) fn file_too_large(text: &str, at: usize) -> Problem {
    let at = (0..=at).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
    Problem::limit(Span::new(at, at), "the text goes past the limit of 4 MiB for a file")
}
