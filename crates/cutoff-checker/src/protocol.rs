//! A flat protocol, as plain data. Locations, registers and values are indices, and must be in range.
//!
//! A *configuration* is a count of processes for each location, and a value for each register. In
//! a *step*, one process takes one rule. The scheduler gives every step that can be taken some
//! probability above 0, and nothing more about it matters here.

use std::ops::Range;

/// What is to be checked.
#[derive(Clone, Debug)]
pub struct Protocol {
    /// The names of the locations.
    pub locations: Vec<String>,
    /// The names of the values, which all registers share.
    pub values: Vec<String>,
    /// The registers.
    pub registers: Vec<Register>,
    /// Where the crowd starts. Its number is the *size*, which is at least 1. A protocol without a
    /// crowd has the one size 0.
    pub start: Option<usize>,
    /// Where each further process starts.
    pub leaders: Vec<usize>,
    /// The rules.
    pub rules: Vec<Rule>,
    /// The configurations that the objective speaks of.
    pub target: Condition,
    /// What a run has to do. A size *fails* if that has a probability below 1.
    pub objective: Objective,
}

/// A shared variable.
#[derive(Clone, Debug)]
pub struct Register {
    /// Its name, which may be empty.
    pub name: String,
    /// The value that it starts with.
    pub first: usize,
}

/// A process in `from` may go to `to` while the reads and the guard hold. It then does the writes.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The location that the process leaves.
    pub from: usize,
    /// The location that it enters.
    pub to: usize,
    /// What the registers must hold.
    pub reads: Vec<Read>,
    /// Registers, each with its new value. None comes twice.
    pub writes: Vec<(usize, usize)>,
    /// What else must hold before the step.
    pub guard: Option<Condition>,
}

/// A register holds one of some values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Read {
    /// The register.
    pub register: usize,
    /// The values.
    pub values: Vec<Range<usize>>,
}

/// Something that holds of a configuration, or does not.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    /// These locations, of which none comes twice, hold at least so many processes together.
    AtLeast(Vec<usize>, u32),
    /// A register holds one of some values.
    Read(Read),
    /// The part does not hold.
    Not(Box<Condition>),
    /// Every part holds.
    And(Vec<Condition>),
    /// Some part holds.
    Or(Vec<Condition>),
}

/// What a run has to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// Meet the target. The language's `all` is this, with the target "nobody is anywhere else".
    Reach,
    /// Meet it infinitely often.
    Repeat,
    /// Never meet it.
    Avoid,
    /// Meet it always, from some time on.
    Stay,
}
