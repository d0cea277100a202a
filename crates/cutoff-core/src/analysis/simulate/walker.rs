//! A configuration that takes steps in constant time.
//!
//! The distinct successors depend only on the support and the registers. With whether the target is
//! met, those are the *situation*. Each situation gets its steps from [`Stepper`] once. A step then
//! remembers the situation that follows it. That depends only on whether it empties the location
//! that it leaves and, where the target counts processes, on whether the target is then met.
//!
//! Where guards count processes, the answer to each of their comparisons is part of the situation
//! too. A step that changes an answer looks its situation up anew.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Ending;
use crate::budget::Meter;
use crate::budget::Stop;
use crate::model::condition::{Count, Snapshot};
use crate::model::protocol::{Location, Objective, Protocol, Value};
use crate::model::step::{Configuration, Step, Stepper};

const UNKNOWN: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Situation {
    first_link: u32,
    /// The number of distinct successors.
    pub choices: u32,
    pub is_target: bool,
    /// Whether the only successor is the configuration itself.
    pub only_idles: bool,
    /// Whether a run is followed no further: it stops at the target, or can only idle.
    pub is_last: bool,
}

impl Situation {
    /// How a run ends here, if this is its last situation. Under `repeat`, one that idles in the
    /// target is cut short.
    pub fn ending(self, protocol: &Protocol) -> Option<Ending> {
        self.is_last.then_some(match (protocol.objective, self.is_target) {
            (Objective::Avoid, false) | (Objective::Stay, true) => Ending::Settled,
            (Objective::Avoid, true) | (_, false) => Ending::Lost,
            (Objective::Repeat, true) => Ending::CutShort,
            (_, true) => Ending::Reached,
        })
    }

    fn links(self) -> Range<usize> {
        self.first_link as usize..(self.first_link + self.choices) as usize
    }
}

struct Successor {
    step: Step,
    /// The next situation, by the outcome of the step.
    next: [u32; 4],
    /// Whether it changes a sum that a guard compares.
    is_counted: bool,
}

/// What tells situations apart.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    support: Vec<Location>,
    held: Vec<Value>,
    is_target: bool,
    answers: Vec<bool>,
}

pub(super) struct Walker<'p> {
    stepper: Stepper<'p>,
    pub initial: Configuration,
    pub configuration: Configuration,
    /// The number of the present situation. The initial one is 0.
    pub current: u32,
    pub situations: Vec<Situation>,
    links: Vec<Successor>,
    numbers: FxHashMap<Key, u32>,
    /// The comparisons in guards that the support leaves open, each once.
    comparisons: Vec<&'p Count>,
    /// Whether each of them holds now.
    answers: Vec<bool>,
    /// Whether the support and the registers leave open if the target is met.
    target_counts: bool,
    key_bytes: usize,
    /// All situations are forgotten when they take more bytes than this.
    most_bytes: usize,
}

impl<'p> Walker<'p> {
    pub fn new(
        protocol: &'p Protocol,
        size: u32,
        most_bytes: usize,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let guards = protocol.rules.iter().filter_map(|rule| rule.guard.as_ref());
        let mut seen = FxHashSet::default();
        let mut comparisons: Vec<_> = guards.flat_map(|guard| guard.counts()).collect();
        comparisons.retain(|&count| count.horizon() > 1 && seen.insert(count));
        let mut walker = Self {
            stepper: Stepper::new(protocol),
            initial: Configuration::initial(protocol, size),
            configuration: Configuration::initial(protocol, size),
            current: 0,
            situations: Vec::new(),
            links: Vec::new(),
            numbers: FxHashMap::default(),
            answers: vec![false; comparisons.len()],
            comparisons,
            target_counts: !protocol.target.asks_only_support(),
            key_bytes: 0,
            most_bytes,
        };
        walker.look_up(meter)?;
        Ok(walker)
    }

    /// Goes back to the initial configuration.
    pub fn restart(&mut self) {
        self.configuration.counts.copy_from_slice(&self.initial.counts);
        self.configuration.held.copy_from_slice(&self.initial.held);
        self.current = 0;
        self.compare();
    }

    /// Brings the answers up to date, and says whether any has changed.
    fn compare(&mut self) -> bool {
        let mut has_changed = false;
        for (count, answer) in self.comparisons.iter().zip(&mut self.answers) {
            let now = count.accepts(self.configuration.count_in(&count.locations));
            has_changed |= std::mem::replace(answer, now) != now;
        }
        has_changed
    }

    pub fn jump(&mut self, configuration: &Configuration, meter: &mut Meter) -> Result<(), Stop> {
        self.configuration.clone_from(configuration);
        self.current = self.look_up(meter)?;
        Ok(())
    }

    #[inline]
    pub fn situation(&self) -> Situation {
        self.situations[self.current as usize]
    }

    pub fn steps(&self, situation: Situation) -> impl Iterator<Item = Step> {
        self.links[situation.links()].iter().map(|link| link.step)
    }

    pub fn step(&self, situation: Situation, choice: u32) -> Step {
        self.links[situation.links()][choice as usize].step
    }

    /// Goes to one of the present situation's successors.
    #[inline]
    pub fn take(&mut self, choice: u32, meter: &mut Meter) -> Result<(), Stop> {
        let index = (self.situation().first_link + choice) as usize;
        let link = &self.links[index];
        let protocol = self.stepper.protocol;
        self.configuration.apply(protocol, link.step);
        let is_empty = self.configuration.counts[link.step.from.index()] == 0;
        let is_met = self.target_counts && protocol.meets_target(&self.configuration);
        let outcome = usize::from(is_empty) + 2 * usize::from(is_met);
        self.current = link.next[outcome];
        if link.is_counted {
            meter.work(self.comparisons.len() / 4)?;
            if self.compare() {
                self.make_room(meter);
                self.current = self.look_up(meter)?;
                return Ok(());
            }
        }
        if self.current == UNKNOWN { self.learn(index, outcome, meter) } else { Ok(()) }
    }

    #[cold]
    fn learn(&mut self, link: usize, outcome: usize, meter: &mut Meter) -> Result<(), Stop> {
        let has_forgotten = self.make_room(meter);
        self.current = self.look_up(meter)?;
        if !has_forgotten {
            self.links[link].next[outcome] = self.current;
        }
        Ok(())
    }

    /// Forgets the situations if they take too many bytes, and says whether it has.
    fn make_room(&mut self, meter: &mut Meter) -> bool {
        let is_full = self.key_bytes + self.links.len() * size_of::<Successor>() > self.most_bytes;
        if is_full {
            self.forget(meter);
        }
        is_full
    }

    /// Keeps only the initial situation.
    fn forget(&mut self, meter: &mut Meter) {
        self.situations.truncate(1);
        self.links.truncate(self.situations[0].choices as usize);
        self.links.iter_mut().for_each(|link| link.next = [UNKNOWN; 4]);
        self.numbers.retain(|_, number| *number == 0);
        meter.release(std::mem::take(&mut self.key_bytes));
    }

    /// The number of the configuration's situation, which is added if it is new.
    fn look_up(&mut self, meter: &mut Meter) -> Result<u32, Stop> {
        self.compare();
        let (protocol, held) = (self.stepper.protocol, &self.configuration.held);
        let is_target = protocol.meets_target(&self.configuration);
        let support = self.configuration.support().collect();
        let key = Key { support, held: held.clone(), is_target, answers: self.answers.clone() };
        meter.work(4 + self.configuration.counts.len() / 32)?;
        if let Some(&number) = self.numbers.get(&key) {
            return Ok(number);
        }
        let steps = self.stepper.successors(&self.configuration);
        meter.work(8 + 2 * steps.len())?;
        // The key, its slot in a table that may be half empty, and the allocator's header.
        let key_bytes = key.support.capacity() * size_of::<Location>()
            + size_of_val(&held[..])
            + key.answers.len()
            + 200;
        meter.take(key_bytes)?;
        self.key_bytes += key_bytes;
        let only_idles = steps.iter().all(|step| step.changes_nothing(protocol, held));
        let situation = Situation {
            first_link: u32::try_from(self.links.len()).map_err(|_| Stop::Memory)?,
            choices: steps.len() as u32,
            is_target,
            only_idles,
            is_last: only_idles || (is_target && protocol.stops_at_target()),
        };
        meter.reserve(&mut self.links, steps.len())?;
        for step in steps {
            let changes = |count: &&Count| {
                let has = |location| count.locations.binary_search(&location).is_ok();
                has(step.from) != has(step.to)
            };
            let is_counted = self.comparisons.iter().any(changes);
            self.links.push(Successor { step, next: [UNKNOWN; 4], is_counted });
        }
        let number = self.situations.len() as u32;
        meter.push(&mut self.situations, situation)?;
        self.numbers.insert(key, number);
        Ok(number)
    }
}
