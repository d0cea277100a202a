//! What a target or a guard asks of a configuration: counts of processes, and what registers hold.
//!
//! [`Condition::holds`] is the one place that says whether a configuration meets it.

use super::protocol::{Location, Read, Register, Value};

/// What a condition can ask of a configuration, however that is stored.
pub(crate) trait Snapshot {
    /// How many processes the sorted `locations` hold together.
    fn count_in(&self, locations: &[Location]) -> u32;
    /// How many processes there are, leaders included.
    fn population(&self) -> u32;
    fn held(&self, register: Register) -> Value;
}

/// The value of each register and no counts, for the methods that refuse guards.
pub(crate) struct RegistersOnly<'a>(pub &'a [Value]);

impl Snapshot for RegistersOnly<'_> {
    fn count_in(&self, _: &[Location]) -> u32 {
        unreachable!("a method that keeps no counts has taken on a guard")
    }

    fn population(&self) -> u32 {
        self.count_in(&[])
    }

    fn held(&self, register: Register) -> Value {
        self.0[register.index()]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

impl Comparison {
    pub fn sign(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
        }
    }

    pub fn holds(self, count: u32, bound: u32) -> bool {
        match self {
            Self::Less => count < bound,
            Self::AtMost => count <= bound,
            Self::Equal => count == bound,
            Self::Unequal => count != bound,
            Self::AtLeast => count >= bound,
            Self::Greater => count > bound,
        }
    }
}

/// `a, b >= 2`: the processes in some locations, against a number.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Count {
    /// Sorted, and without repeats.
    pub locations: Vec<Location>,
    pub comparison: Comparison,
    pub bound: u32,
}

impl Count {
    pub fn accepts(&self, count: u32) -> bool {
        self.comparison.holds(count, self.bound)
    }

    /// The least count that all larger ones are treated like.
    pub fn horizon(&self) -> u32 {
        self.bound + u32::from(self.accepts(self.bound) != self.accepts(self.bound + 1))
    }
}

/// The language's limit on nesting bounds its depth, so it is safe to recurse over.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Condition {
    Count(Count),
    Read(Read),
    Not(Box<Condition>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
}

/// A condition without its empty parts, or the truth value that those leave.
pub(crate) enum Folded {
    Constant(bool),
    Open(Condition),
}

impl Condition {
    /// Sorts its lists, and works out the parts that are empty: an `And`, an `Or` or a list.
    pub fn folded(self) -> Folded {
        match self {
            Self::Count(count) if count.locations.is_empty() => Folded::Constant(count.accepts(0)),
            Self::Count(mut count) => {
                count.locations.sort();
                count.locations.dedup();
                Folded::Open(Self::Count(count))
            }
            Self::Read(_) => Folded::Open(self),
            Self::Not(part) => match part.folded() {
                Folded::Constant(truth) => Folded::Constant(!truth),
                Folded::Open(part) => Folded::Open(Self::Not(Box::new(part))),
            },
            Self::And(parts) => Self::fold_parts(parts, true, Self::And),
            Self::Or(parts) => Self::fold_parts(parts, false, Self::Or),
        }
    }

    /// A part that is `neutral` changes nothing, and one that is the opposite decides the whole.
    fn fold_parts(parts: Vec<Self>, neutral: bool, join: fn(Vec<Self>) -> Self) -> Folded {
        let mut open = Vec::with_capacity(parts.len());
        for part in parts {
            match part.folded() {
                Folded::Open(part) => open.push(part),
                Folded::Constant(truth) if truth == neutral => {}
                decisive => return decisive,
            }
        }
        match open.len() {
            0 => Folded::Constant(neutral),
            1 => Folded::Open(open.remove(0)),
            _ => Folded::Open(join(open)),
        }
    }

    /// Replaces each location, from left to right, by a different one for each.
    pub fn renumber(&mut self, new: &mut dyn FnMut(Location) -> Location) {
        match self {
            Self::Count(count) => {
                count.locations.iter_mut().for_each(|location| *location = new(*location));
                count.locations.sort();
            }
            Self::Read(_) => {}
            Self::Not(part) => part.renumber(new),
            Self::And(parts) | Self::Or(parts) => {
                parts.iter_mut().for_each(|part| part.renumber(new));
            }
        }
    }

    /// A bare list: some process is in one of the sorted `locations`.
    pub fn somebody_in(locations: Vec<Location>) -> Self {
        Self::Count(Count { locations, comparison: Comparison::AtLeast, bound: 1 })
    }

    /// The locations, if it says no more than a bare list does.
    pub fn as_list(&self) -> Option<&[Location]> {
        match self {
            Self::Count(count) if count.horizon() == 1 && count.accepts(1) => {
                Some(&count.locations)
            }
            _ => None,
        }
    }

    pub fn holds(&self, snapshot: &impl Snapshot) -> bool {
        match self {
            Self::Count(count) => count.accepts(snapshot.count_in(&count.locations)),
            Self::Read(read) => read.values.contains(snapshot.held(read.register)),
            Self::Not(part) => !part.holds(snapshot),
            Self::And(parts) => parts.iter().all(|part| part.holds(snapshot)),
            Self::Or(parts) => parts.iter().any(|part| part.holds(snapshot)),
        }
    }

    /// While processes go from `from` to `to`, one by one, the answer stays as it is until so many
    /// have gone. That is at least 1.
    pub fn steady_for(&self, snapshot: &impl Snapshot, from: Location, to: Location) -> u32 {
        let to_bound = |count: &Count| {
            let has = |location| count.locations.binary_search(&location).is_ok();
            let now = snapshot.count_in(&count.locations);
            match (has(from), has(to)) {
                (false, true) => count.bound.checked_sub(now),
                (true, false) => now.checked_sub(count.bound),
                _ => None,
            }
        };
        self.counts().filter_map(to_bound).min().map_or(u32::MAX, |steps| steps.max(1))
    }

    /// The locations where a further process may help to give it the value `truth`, with repeats.
    pub fn helped_by(&self, truth: bool) -> Vec<Location> {
        match self {
            Self::Count(count) if !self.keeps(!truth) => count.locations.clone(),
            Self::Count(_) | Self::Read(_) => Vec::new(),
            Self::Not(part) => part.helped_by(!truth),
            Self::And(parts) | Self::Or(parts) => {
                parts.iter().flat_map(|part| part.helped_by(truth)).collect()
            }
        }
    }

    /// Whether it only asks which locations are occupied, and never how many they hold.
    pub fn asks_only_support(&self) -> bool {
        self.counts().all(|count| count.horizon() <= 1)
    }

    /// Whether its form shows that further processes, wherever they are, never spoil it.
    pub fn is_monotone(&self) -> bool {
        self.keeps(true)
    }

    /// Whether further processes leave the condition at `truth` once it is there.
    fn keeps(&self, truth: bool) -> bool {
        match self {
            Self::Count(count) => {
                let [below, at, above] = [0, count.bound, count.bound + 1]
                    .map(|processes| count.accepts(processes) == truth);
                below <= at && at <= above
            }
            Self::Read(_) => true,
            Self::Not(part) => part.keeps(!truth),
            Self::And(parts) | Self::Or(parts) => parts.iter().all(|part| part.keeps(truth)),
        }
    }

    /// Its counts and reads, from left to right.
    fn atoms(&self) -> Vec<&Self> {
        match self {
            Self::Count(_) | Self::Read(_) => vec![self],
            Self::Not(part) => part.atoms(),
            Self::And(parts) | Self::Or(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }

    pub fn counts(&self) -> impl Iterator<Item = &Count> {
        self.atoms().into_iter().filter_map(|atom| match atom {
            Self::Count(count) => Some(count),
            _ => None,
        })
    }

    pub fn reads(&self) -> impl Iterator<Item = &Read> {
        self.atoms().into_iter().filter_map(|atom| match atom {
            Self::Read(read) => Some(read),
            _ => None,
        })
    }

    /// The locations that it counts, sorted and without repeats.
    pub fn locations(&self) -> Vec<Location> {
        let mut locations: Vec<_> = self.counts().flat_map(|it| it.locations.clone()).collect();
        locations.sort();
        locations.dedup();
        locations
    }
}
