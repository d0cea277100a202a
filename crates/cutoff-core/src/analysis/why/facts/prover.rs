//! Guesses patterns that never occur, until they are closed under going one step back.
//!
//! Two things are taken for granted, since they can be read off the diagram: a register holds only
//! what it starts with or some rule writes, and no process crosses where there is no arrow.

use std::collections::BTreeMap;

use super::pattern::{Corner, Group, Pattern};
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Location, Protocol, Read, Rule, Value};
use crate::model::step::Configuration;
use crate::model::value_set::ValueSet;

/// Nobody would read more facts than this.
const MOST_PATTERNS: usize = 40;

/// How to make a guess of a corner.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// Whether it is first tried without its registers, and then without its processes.
    drops_registers_first: bool,
    /// Whether the guess then takes in every location that it can.
    adds_locations: bool,
    /// And every value.
    adds_values: bool,
}

impl Style {
    pub const ALL: [Self; 3] = [
        Self { drops_registers_first: false, adds_locations: true, adds_values: false },
        Self { drops_registers_first: true, adds_locations: true, adds_values: true },
        Self { drops_registers_first: true, adds_locations: false, adds_values: false },
    ];
}

pub(super) struct Prover<'p> {
    protocol: &'p Protocol,
    target: Vec<Corner>,
    /// Configurations that runs reach, with the start, or for every size a start with a crowd.
    listed: &'p [Configuration],
    /// By register, the values that it may hold.
    written: Vec<ValueSet>,
    /// By location, the least one that arrows join it to, whichever way they point.
    part: Vec<usize>,
    /// By such a location, the processes in its part.
    population: Vec<u32>,
}

impl<'p> Prover<'p> {
    pub fn new(
        protocol: &'p Protocol,
        size: Option<u32>,
        target: Vec<Corner>,
        listed: &'p [Configuration],
    ) -> Self {
        let part = parts(protocol);
        let mut population = vec![0u32; part.len()];
        let start = Configuration::initial(protocol, size.unwrap_or(u32::MAX));
        for (&part, count) in part.iter().zip(start.counts) {
            population[part] = population[part].saturating_add(count);
        }
        let written = protocol.given_values();
        let mut prover = Self { protocol, target: Vec::new(), listed, written, part, population };
        prover.target = target.into_iter().filter(|it| prover.is_conceivable(it)).collect();
        prover
    }

    /// Adds to `patterns` until they have the target and all that is one step before any of them.
    /// It says whether they came to that.
    pub fn close(
        &self,
        style: Style,
        patterns: &mut Vec<Pattern>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let cover = |patterns: &mut Vec<Pattern>, corner: &Corner, budget: &mut Budget| {
            if is_covered(patterns, corner, budget)? {
                return Ok(true);
            }
            if patterns.len() == MOST_PATTERNS || self.occurs(&Pattern::of(corner), budget)? {
                return Ok(false);
            }
            patterns.push(self.guess(corner.clone(), style, budget)?);
            Ok(true)
        };
        for corner in &self.target {
            if !cover(patterns, corner, budget)? {
                return Ok(false);
            }
        }
        let mut done = 0;
        while let Some(pattern) = patterns.get(done).cloned() {
            if !self
                .all_before(&pattern, budget, |corner, budget| cover(patterns, corner, budget))?
            {
                return Ok(false);
            }
            done += 1;
        }
        Ok(true)
    }

    /// Takes out each pattern, location and value that closed `patterns` can do without.
    pub fn trim(&self, patterns: &mut Vec<Pattern>, budget: &mut Budget) -> Result<(), Stop> {
        loop {
            let before = patterns.clone();
            for index in (0..patterns.len()).rev() {
                let mut fewer = patterns.clone();
                fewer.remove(index);
                if self.is_closed(&fewer, budget)? {
                    *patterns = fewer;
                }
            }
            // What is idle in one pattern tends to be so in all, where each backs the other.
            let every = 0..patterns.len();
            for range in [every.clone()].into_iter().chain(every.map(|index| index..index + 1)) {
                for item in items(&patterns[range.clone()]) {
                    let mut less = patterns.clone();
                    less[range.clone()].iter_mut().for_each(|pattern| item.take_out_of(pattern));
                    if self.is_closed(&less, budget)? {
                        *patterns = less;
                    }
                }
            }
            if *patterns == before {
                return Ok(());
            }
        }
    }

    pub fn rules_out_target(&self, patterns: &[Pattern]) -> bool {
        self.target.iter().all(|corner| patterns.iter().any(|pattern| pattern.covers(corner)))
    }

    fn is_closed(&self, patterns: &[Pattern], budget: &mut Budget) -> Result<bool, Stop> {
        budget.work((self.target.len() * patterns.len()) as u64)?;
        let mut is_closed = self.rules_out_target(patterns);
        for pattern in patterns {
            let is_ruled_out = |it: &Corner, budget: &mut Budget| is_covered(patterns, it, budget);
            is_closed = is_closed && self.all_before(pattern, budget, is_ruled_out)?;
        }
        Ok(is_closed)
    }

    /// Whether `test` holds of corners that have all that is outside `pattern` and one step from it.
    fn all_before(
        &self,
        pattern: &Pattern,
        budget: &mut Budget,
        mut test: impl FnMut(&Corner, &mut Budget) -> Result<bool, Stop>,
    ) -> Result<bool, Stop> {
        for rule in &self.protocol.rules {
            budget.work(1)?;
            let Some(reads) = self.reads_before(pattern, rule) else { continue };
            for mut corner in (Pattern { reads, groups: pattern.groups.clone() }).corners() {
                budget.work(4 + pattern.weight() as u64 / 4)?;
                corner.remove(rule.to);
                corner.add(rule.from);
                let may_fire = rule.guard.as_ref().is_none_or(|guard| corner.allows(guard, true));
                if may_fire && self.is_conceivable(&corner) && !test(&corner, budget)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// What the registers hold before `rule` leads into `pattern`, unless it cannot from outside.
    fn reads_before(&self, pattern: &Pattern, rule: &Rule) -> Option<Vec<Read>> {
        let group = pattern.group_of(rule.to);
        let mut may_enter = group.is_some() && group != pattern.group_of(rule.from);
        let mut needs: Vec<&Read> = rule.reads.iter().collect();
        for read in &pattern.reads {
            match rule.write_of(read.register) {
                Some(value) if read.values.contains(value) => may_enter = true,
                Some(_) => return None,
                None => needs.push(read),
            }
        }
        may_enter.then(|| {
            let mut allowed = BTreeMap::new();
            for Read { register, values } in needs {
                let known = allowed.get(register).unwrap_or(&self.written[register.index()]);
                let both: ValueSet = known.iter().filter(|&it| values.contains(it)).collect();
                allowed.insert(*register, both);
            }
            let reads = allowed.into_iter().map(|(register, values)| Read { register, values });
            reads.filter(|read| read.values != self.written[read.register.index()]).collect()
        })
    }

    fn is_conceivable(&self, corner: &Corner) -> bool {
        let part = |at: &Location| self.part[at.index()];
        let fits = |at: &Location| {
            let beside = corner.counts.iter().filter(|(other, _)| part(other) == part(at));
            beside.map(|(_, &count)| u64::from(count)).sum::<u64>()
                <= self.population[part(at)].into()
        };
        corner.counts.keys().all(fits)
            && corner.held.iter().all(|(register, &it)| self.written[register.index()].contains(it))
    }

    fn occurs(&self, pattern: &Pattern, budget: &mut Budget) -> Result<bool, Stop> {
        let found = self.listed.iter().position(|configuration| pattern.matches(configuration));
        budget.work(1 + (found.unwrap_or(self.listed.len()) * pattern.weight()) as u64 / 64)?;
        Ok(found.is_some())
    }

    /// A simple pattern that covers `corner`. Like that, it has no listed configuration.
    fn guess(
        &self,
        mut corner: Corner,
        style: Style,
        budget: &mut Budget,
    ) -> Result<Pattern, Stop> {
        for drops_registers in [style.drops_registers_first, !style.drops_registers_first] {
            let Corner { counts, held } = corner.clone();
            for register in held.keys().filter(|_| drops_registers) {
                let mut less = corner.clone();
                less.held.remove(register);
                if !self.occurs(&Pattern::of(&less), budget)? {
                    corner = less;
                }
            }
            for location in counts.into_keys().filter(|_| !drops_registers) {
                while corner.counts.contains_key(&location) {
                    let mut less = corner.clone();
                    less.remove(location);
                    if self.occurs(&Pattern::of(&less), budget)? {
                        break;
                    }
                    corner = less;
                }
            }
        }

        let mut pattern = Pattern::of(&corner);
        if pattern.groups.len() > 1 {
            let locations = corner.counts.keys().copied().collect();
            let groups = vec![Group { locations, least: corner.counts.values().sum() }];
            let summed = Pattern { groups, reads: pattern.reads.clone() };
            if !self.occurs(&summed, budget)? {
                pattern = summed;
            }
        }
        if style.adds_locations {
            self.add_locations(&mut pattern, budget)?;
        }
        if style.adds_values {
            self.add_values(&mut pattern, budget)?;
        }
        Ok(pattern)
    }

    /// Those of the target come first: the reader knows them to belong together.
    fn add_locations(&self, pattern: &mut Pattern, budget: &mut Budget) -> Result<(), Stop> {
        let counted = self.protocol.target.locations();
        let others = self.protocol.locations().filter(|at| counted.binary_search(at).is_err());
        let candidates: Vec<_> = counted.iter().copied().chain(others).collect();
        for index in 0..pattern.groups.len() {
            for &location in &candidates {
                let mut wider = pattern.clone();
                let locations = &mut wider.groups[index].locations;
                locations.insert(locations.partition_point(|&at| at < location), location);
                if pattern.group_of(location).is_none() && !self.occurs(&wider, budget)? {
                    *pattern = wider;
                }
            }
        }
        Ok(())
    }

    fn add_values(&self, pattern: &mut Pattern, budget: &mut Budget) -> Result<(), Stop> {
        for index in 0..pattern.reads.len() {
            for value in self.written[pattern.reads[index].register.index()].iter() {
                let mut wider = pattern.clone();
                let values = &mut wider.reads[index].values;
                *values = values.iter().chain([value]).collect();
                if wider != *pattern && !self.occurs(&wider, budget)? {
                    *pattern = wider;
                }
            }
        }
        Ok(())
    }
}

fn is_covered(patterns: &[Pattern], corner: &Corner, budget: &mut Budget) -> Result<bool, Stop> {
    budget.work(1 + patterns.len() as u64 / 2)?;
    Ok(patterns.iter().any(|pattern| pattern.covers(corner)))
}

/// One of several locations in a group, or of several values in a read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Item {
    Location(Location),
    Value(Value),
}

fn items(patterns: &[Pattern]) -> Vec<Item> {
    let groups = patterns.iter().flat_map(|it| &it.groups).filter(|it| it.locations.len() > 1);
    let reads = patterns.iter().flat_map(|it| &it.reads).filter(|it| it.values.len() > 1);
    let locations = groups.flat_map(|group| group.locations.iter().copied().map(Item::Location));
    let values = reads.flat_map(|read| read.values.iter().map(Item::Value));
    let mut items: Vec<_> = locations.chain(values).collect();
    items.sort_unstable();
    items.dedup();
    items
}

impl Item {
    fn take_out_of(self, pattern: &mut Pattern) {
        for group in pattern.groups.iter_mut().filter(|it| it.locations.len() > 1) {
            group.locations.retain(|&at| Self::Location(at) != self);
        }
        for read in pattern.reads.iter_mut().filter(|it| it.values.len() > 1) {
            read.values = read.values.iter().filter(|&it| Self::Value(it) != self).collect();
        }
    }
}

/// By location, the least one that arrows join it to.
fn parts(protocol: &Protocol) -> Vec<usize> {
    let mut parent: Vec<usize> = (0..protocol.locations().len()).collect();
    let root = |parent: &mut [usize], mut at: usize| {
        while parent[at] != at {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        at
    };
    for rule in &protocol.rules {
        let [from, to] = [rule.from, rule.to].map(|at| root(&mut parent, at.index()));
        parent[from.max(to)] = from.min(to);
    }
    (0..parent.len()).map(|at| root(&mut parent, at)).collect()
}
