//! Sets of configurations that further processes never lead out of, and their least members.

use std::collections::BTreeMap;

use crate::model::condition::{Condition, Snapshot};
use crate::model::protocol::{Location, Objective, Protocol, Read, Register, Value};
use crate::model::step::Configuration;

/// A target with more corners than this gets no proof.
const MOST_CORNERS: usize = 4096;

/// The configurations with at least these processes, and with these values in these registers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Corner {
    /// No count is 0.
    pub counts: BTreeMap<Location, u32>,
    pub held: BTreeMap<Register, Value>,
}

/// The sorted `locations` together hold at least `least` processes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Group {
    pub locations: Vec<Location>,
    pub least: u32,
}

/// The configurations that meet all the reads and all the groups. No location is in two groups.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Pattern {
    pub reads: Vec<Read>,
    pub groups: Vec<Group>,
}

impl Corner {
    pub fn add(&mut self, location: Location) {
        *self.counts.entry(location).or_default() += 1;
    }

    /// Takes a process out of `location`, if it has one.
    pub fn remove(&mut self, location: Location) {
        if let Some(count) = self.counts.remove(&location).filter(|&count| count > 1) {
            self.counts.insert(location, count - 1);
        }
    }

    /// Whether `condition` may be `truth` in one of its configurations. It errs only towards yes.
    pub fn allows(&self, condition: &Condition, truth: bool) -> bool {
        match condition {
            Condition::Count(count) => {
                let least: u32 = count.locations.iter().filter_map(|at| self.counts.get(at)).sum();
                let telling = [least, least.max(count.bound), least.max(count.bound + 1)];
                telling.into_iter().any(|processes| count.accepts(processes) == truth)
            }
            Condition::Read(Read { register, values }) => {
                self.held.get(register).is_none_or(|&value| values.contains(value) == truth)
            }
            Condition::Not(part) => self.allows(part, !truth),
            Condition::And(parts) | Condition::Or(parts) => {
                let mut allowed = parts.iter().map(|part| self.allows(part, truth));
                let needs_all = matches!(condition, Condition::And(_)) == truth;
                if needs_all { allowed.all(|yes| yes) } else { allowed.any(|yes| yes) }
            }
        }
    }

    /// What is in both, if anything is.
    fn meet(&self, other: &Self) -> Option<Self> {
        let mut both = self.clone();
        for (&location, &count) in &other.counts {
            let least = both.counts.entry(location).or_default();
            *least = count.max(*least);
        }
        let mut held = other.held.iter();
        let agree =
            held.all(|(&register, &value)| *both.held.entry(register).or_insert(value) == value);
        agree.then_some(both)
    }
}

impl Pattern {
    pub fn of(corner: &Corner) -> Self {
        let read = |(&register, &value)| Read { register, values: [value].into_iter().collect() };
        let group = |(&location, &least)| Group { locations: vec![location], least };
        Self {
            reads: corner.held.iter().map(read).collect(),
            groups: corner.counts.iter().map(group).collect(),
        }
    }

    pub fn matches(&self, configuration: &Configuration) -> bool {
        self.reads.iter().all(|read| read.accepts(&configuration.held))
            && self.groups.iter().all(|it| configuration.count_in(&it.locations) >= it.least)
    }

    /// Whether it has all of `corner`.
    pub fn covers(&self, corner: &Corner) -> bool {
        let accepts = |read: &Read| {
            corner.held.get(&read.register).is_some_and(|&value| read.values.contains(value))
        };
        let has_enough = |group: &Group| {
            let inside = corner.counts.iter().filter(|(at, _)| group.locations.contains(at));
            inside.map(|(_, count)| count).sum::<u32>() >= group.least
        };
        self.reads.iter().all(accepts) && self.groups.iter().all(has_enough)
    }

    /// The index of the group that has `location`.
    pub fn group_of(&self, location: Location) -> Option<usize> {
        self.groups.iter().position(|group| group.locations.contains(&location))
    }

    /// The corners that make it up, one at a time: there may be very many.
    pub fn corners(&self) -> impl Iterator<Item = Corner> + '_ {
        let values: Vec<Vec<Value>> =
            self.reads.iter().map(|it| it.values.iter().collect()).collect();
        // A read is like a group of one process, which is at one of its values.
        let reads = values.iter().map(|values| (values.len(), 1));
        let shapes = reads.chain(self.groups.iter().map(|it| (it.locations.len(), it.least)));
        let first = shapes.map(|(places, total)| {
            let mut shares = vec![0; places];
            *shares.first_mut()? = total;
            Some(shares)
        });
        let next = |shares: &Vec<Vec<u32>>| {
            let mut shares = shares.clone();
            shares.iter_mut().any(|it| advance(it)).then_some(shares)
        };
        std::iter::successors(first.collect(), next).map(move |shares| {
            let (reads, groups) = shares.split_at(values.len());
            let mut corner = Corner::default();
            for ((read, values), shares) in self.reads.iter().zip(&values).zip(reads) {
                let taken = values.iter().zip(shares).filter(|(_, share)| **share > 0);
                corner.held.extend(taken.map(|(&value, _)| (read.register, value)));
            }
            for (group, shares) in self.groups.iter().zip(groups) {
                let counts = group.locations.iter().copied().zip(shares.iter().copied());
                corner.counts.extend(counts.filter(|&(_, count)| count > 0));
            }
            corner
        })
    }

    /// About how long it is to read.
    pub fn weight(&self) -> usize {
        let reads = self.reads.iter().map(|read| 3 + read.values.len());
        let groups = self.groups.iter().map(|group| 4 + group.locations.len());
        6 + reads.chain(groups).sum::<usize>()
    }
}

/// Goes on to the next way to share out the same total. After the last it starts over, and says no.
fn advance(shares: &mut [u32]) -> bool {
    let Some(first) = shares.iter().position(|&share| share > 0) else { return false };
    let share = std::mem::take(&mut shares[first]);
    let has_next = first + 1 < shares.len();
    if has_next {
        shares[first + 1] += 1;
    }
    shares[0] = share - u32::from(has_next);
    has_next
}

/// Corners that have all of the target of `size` processes, or of any size, and maybe more.
pub(super) fn target_corners(protocol: &Protocol, size: Option<u32>) -> Option<Vec<Corner>> {
    if protocol.objective != Objective::All {
        return corners_where(protocol, &protocol.target, true);
    }
    let least = Configuration::initial(protocol, size.unwrap_or(1)).population();
    let groups = vec![Group { locations: protocol.target.locations(), least }];
    few(Pattern { reads: Vec::new(), groups }.corners())
}

fn corners_where(protocol: &Protocol, condition: &Condition, truth: bool) -> Option<Vec<Corner>> {
    match condition {
        Condition::Count(count) => {
            let mut counts = [0, 1, count.bound, count.bound + 1];
            counts.sort_unstable();
            let least = counts.into_iter().find(|&it| count.accepts(it) == truth);
            let Some(least) = least else { return Some(Vec::new()) };
            let group = (least > 0).then(|| Group { locations: count.locations.clone(), least });
            few(Pattern { reads: Vec::new(), groups: Vec::from_iter(group) }.corners())
        }
        Condition::Read(Read { register, values }) => {
            let values =
                if truth { values.clone() } else { values.complement(protocol.values().len()) };
            let corner = |value| Corner { held: [(*register, value)].into(), ..Corner::default() };
            few(values.iter().map(corner))
        }
        Condition::Not(part) => corners_where(protocol, part, !truth),
        Condition::And(parts) | Condition::Or(parts) => {
            let needs_all = matches!(condition, Condition::And(_)) == truth;
            let none = Vec::from_iter(needs_all.then(Corner::default));
            parts.iter().try_fold(none, |known, part| {
                let more = corners_where(protocol, part, truth)?;
                if !needs_all {
                    return few(known.into_iter().chain(more));
                }
                let pairs = known.iter().flat_map(|one| more.iter().filter_map(|it| one.meet(it)));
                (known.len() * more.len() <= MOST_CORNERS).then(|| pairs.collect())
            })
        }
    }
}

fn few(corners: impl Iterator<Item = Corner>) -> Option<Vec<Corner>> {
    Some(corners.take(MOST_CORNERS + 1).collect::<Vec<_>>()).filter(|it| it.len() <= MOST_CORNERS)
}
