//! How large a program may be. Locations, rules and registers have the limits of protocols.

use crate::text::language::limits::Limit;

pub(super) const CELLS: Limit = Limit::new(1_000, "1,000 shared variables and array elements");
pub(super) const QUEUES: Limit = Limit::new(1_000, "1,000 queues");
pub(super) const RANGE: Limit = Limit::new(1_000_000, "1,000,000 values in a range");
pub(super) const WORDS: Limit = Limit::new(1_000, "1,000 words for a variable");
pub(super) const ARGUMENTS: Limit = Limit::new(32, "32 arguments");
pub(super) const FIXED: Limit = Limit::new(1_000, "1,000 processes outside the crowd");
pub(super) const CROWD: Limit = Limit::new(1_000, "1,000 processes in the crowd at one size");
pub(super) const CHECKS: Limit = Limit::new(64, "64 checks");
/// A set of labels is the bits of one number, and so is a set of slots.
pub(super) const LABELS: Limit = Limit::new(64, "64 labels");
pub(super) const SLOTS: Limit = Limit::new(128, "128 locals and partial results at one place");
pub(super) const CODE: Limit =
    Limit::new(100_000, "100,000 statements and operands, with all procedures written out");
pub(super) const DEPTH: Limit =
    Limit::new(200, "200 levels of nesting, with all procedures written out");
pub(super) const STEP: Limit = Limit::new(20_000, "20,000 operations in one step");
/// Each read or choice runs its step again, so this bounds their number times the step's length.
pub(super) const WAYS: Limit =
    Limit::new(2_000_000, "2,000,000 operations for all the ways to take one step");
pub(super) const PROCESS_STATES: Limit = Limit::new(100_000, "100,000 states of one process");
pub(super) const UNFUSED: Limit = Limit::new(20_000, "20,000 states of a process in a protocol");
pub(super) const COMPILING: Limit =
    Limit::new(3_000_000, "3,000,000 operations for finding the rules of a protocol");

/// Numbers stay below this in size, which JavaScript holds exactly.
pub(super) const LARGEST: i64 = 1 << 53;
