//! Cycles, which stand in for copycats: ways for a period of processes to go from one location to
//! another, and to leave the registers and all other processes as they found them.
//!
//! Each is found by a small search from a configuration that runs may reach. Any cycle is sound, so
//! the search may miss some: then a closure may not end, and its strategy gives no answer.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::encoding::Encoding;
use super::levels::Slot;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Location, Objective};
use crate::model::step::{Configuration, Stepper};
use crate::sets::{Change, Set};

/// How many configurations the searches from one location begin in.
const SETTINGS: usize = 256;
/// How many configurations a search visits: at first, and if there is work left for a second try.
const VISITS: [usize; 2] = [48, 2048];

/// Where a search begins.
struct Setting {
    source: Location,
    first: Configuration,
    /// By location, the processes that only stand by.
    floor: Vec<u32>,
    /// The locations where processes can pile up, so that a cycle ends there.
    sinks: Vec<Location>,
}

impl Encoding<'_> {
    /// The least count of `location` that going round the target treats like all larger ones.
    pub(super) fn horizon(&self, location: Location) -> u32 {
        let protocol = self.net.protocol;
        if !self.net.goes_round_target() {
            return 0;
        }
        if protocol.objective == Objective::All {
            return u32::from(!protocol.lists(location));
        }
        let counts = protocol.target.counts();
        let counts = counts.filter(|count| count.locations.binary_search(&location).is_ok());
        counts.map(|count| count.horizon()).max().unwrap_or(0)
    }

    /// The rules of some cycles from `seen`, whose counts are exact below `cap` periods.
    pub(super) fn find_cycles(
        &mut self,
        seen: Set,
        cap: u32,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<u32>>, Stop> {
        if self.strategy.work_for_cycles == 0 {
            return Ok(Vec::new());
        }
        budget.phase("finding cycles", None);
        let mut settings = self.settings(seen, cap, budget)?;
        let (stepper, mut found) = (Stepper::new(self.net.protocol), BTreeSet::new());
        budget.attempt(budget.memory(), self.strategy.work_for_cycles, |budget| {
            for visits in VISITS {
                for setting in std::mem::take(&mut settings) {
                    if !self.search(&stepper, &setting, visits, &mut found, budget)? {
                        settings.push(setting);
                    }
                }
            }
            Ok(())
        })?;
        let is_swept = |rules: &[u32]| {
            rules.iter().all(|&rule| rule == rules[0])
                && self.net.sweeps(self.net.rule(rules[0]), self.net.goes_round_target())
        };
        Ok(found.into_iter().filter(|rules| !is_swept(rules)).collect())
    }

    /// The settings of all sources take turns, so that each has its share if the work runs out.
    fn settings(&mut self, seen: Set, cap: u32, budget: &mut Budget) -> Result<Vec<Setting>, Stop> {
        let (many, period) = (self.store.only(cap, None), self.levels.period);
        let mut sources = Vec::new();
        for &location in self.net.locations.iter().filter(|at| self.net.is_open[at.index()]) {
            let level = self.levels.counter(location).high;
            let crowded = self.store.changed(seen, &[(level, many)], budget)?;
            sources.extend((crowded != Set::EMPTY).then_some((location, crowded)));
        }
        let is_source = |at| sources.iter().any(|&(source, _)| source == at);
        // Processes that neither help nor count for the target need not be known.
        let is_hidden = |at| is_source(at) && !self.strategy.all_help && self.horizon(at) == 0;
        let (mut most, mut blur) = (vec![0], Vec::new());
        for (level, &slot) in (1..).zip(&self.levels.slots) {
            most.push(match slot {
                Slot::Count(at) | Slot::Quotient(at) | Slot::Remainder(at) if is_hidden(at) => 0,
                Slot::Count(at) if !self.net.is_open[at.index()] => {
                    self.net.protocol.leaders.len() as u32
                }
                Slot::Count(_) | Slot::Quotient(_) => cap,
                Slot::Remainder(_) => period - 1,
                Slot::Class(register) => self.net.classes[register.index()].len() - 1,
            });
            blur.push((level, Change::Merge(most[level as usize])));
        }

        let initial = Configuration::initial(self.net.protocol, 1);
        let mut settings = Vec::new();
        for &(source, crowded) in &sources {
            let blurred = self.store.changed(crowded, &blur, budget)?;
            for (turn, vector) in
                self.store.members(blurred, &most, SETTINGS, budget)?.iter().enumerate()
            {
                budget.work(sources.len() as u64)?;
                let mut first = self.levels.configuration(vector, &initial);
                let (mut floor, mut sinks) = (vec![0; first.counts.len()], Vec::new());
                for &(at, _) in &sources {
                    let (count, horizon) = (&mut first.counts[at.index()], self.horizon(at));
                    let is_crowded = *count >= cap * period;
                    if is_crowded {
                        *count = (*count).max(horizon) + 1;
                    }
                    floor[at.index()] = count.saturating_sub(self.strategy.all_help.into());
                    sinks.extend((at != source && (is_crowded || horizon == 0)).then_some(at));
                }
                first.counts[source.index()] += period;
                settings.push((turn, Setting { source, first, floor, sinks }));
            }
            budget.hold(self.store.bytes() + settings.len() * 12 * initial.counts.len())?;
        }
        settings.sort_by_key(|&(turn, _)| turn);
        Ok(settings.into_iter().map(|(_, setting)| setting).collect())
    }

    /// Adds a shortest cycle to each sink, and says whether `visits` configurations were enough.
    fn search(
        &self,
        stepper: &Stepper,
        Setting { source, first, floor, sinks }: &Setting,
        visits: usize,
        found: &mut BTreeSet<Vec<u32>>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let (protocol, period) = (self.net.protocol, self.levels.period);
        let goes_round = self.net.goes_round_target();
        let has_come_round = |now: &Configuration, sink: Location| {
            let moved = |at| period * u32::from(at == sink);
            let back = |at| period * u32::from(at == *source);
            let same_class = |((classes, &a), &b): ((&super::classes::Classes, _), _)| {
                classes.of(a) == classes.of(b)
            };
            sinks.contains(&sink)
                && self.net.classes.iter().zip(&now.held).zip(&first.held).all(same_class)
                && protocol.locations().all(|at| {
                    now.counts[at.index()] + back(at) == first.counts[at.index()] + moved(at)
                })
        };
        // Each configuration with the position of the one before it, and the rule between them.
        let mut visited = vec![(first.clone(), 0, 0)];
        let mut known = FxHashSet::from_iter([first.clone()]);
        for position in 0..visits {
            let Some((now, ..)) = visited.get(position).cloned() else { return Ok(true) };
            if goes_round && protocol.meets_target(&now) {
                continue;
            }
            let gained = now.support().find(|at| now.counts[at.index()] > first.counts[at.index()]);
            if gained.is_some_and(|sink| has_come_round(&now, sink)) {
                let back = |&at: &usize| Some(visited[at].1).filter(|&before| before > 0);
                let path = std::iter::successors(Some(position), back);
                let mut rules: Vec<u32> = path.map(|at| visited[at].2).collect();
                rules.reverse();
                found.insert(rules);
                continue;
            }
            for from in now.support().filter(|at| now.counts[at.index()] > floor[at.index()]) {
                for step in stepper.steps_from(from, &now) {
                    let Some(rule) = step.rule else { continue };
                    if self.levels.counter(step.to).high == 0 {
                        continue;
                    }
                    budget.work(4 + now.counts.len() as u64 / 8)?;
                    let mut next = now.clone();
                    next.apply(protocol, step);
                    if visited.len() <= visits && known.insert(next.clone()) {
                        visited.push((next, position, rule));
                    }
                }
            }
        }
        Ok(false)
    }
}
