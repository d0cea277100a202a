//! The step relation, written once. Every fast path is tested against this one.
//!
//! Omitted reads are self-loops, and the scheduler is uniform over distinct successors.

use crate::model::condition::Snapshot;
use crate::model::protocol::{Location, Protocol, Register, Rule, Value, Write};

/// A count of processes per location, leaders included, and the value of each register.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Configuration {
    pub counts: Vec<u32>,
    pub held: Vec<Value>,
}

/// One process goes from `from` to `to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Step {
    pub from: Location,
    pub to: Location,
    /// The index of the rule, or `None` for an idle read.
    pub rule: Option<u32>,
}

/// The move of a step, unless the process stays, and what the registers hold after it.
pub(crate) type Effect = (Option<(Location, Location)>, Vec<Value>);

impl Step {
    /// The step that takes the rule of this index.
    pub fn by(protocol: &Protocol, index: u32) -> Self {
        let Rule { from, to, .. } = protocol.rules[index as usize];
        Self { from, to, rule: Some(index) }
    }

    pub fn writes(self, protocol: &Protocol) -> &[Write] {
        self.rule.map_or(&[], |index| &protocol.rules[index as usize].writes)
    }

    /// Does its writes on `held`, the value of each register.
    pub fn write(self, protocol: &Protocol, held: &mut [Value]) {
        for write in self.writes(protocol) {
            held[write.register.index()] = write.value;
        }
    }

    /// Whether its writes leave `held` as it is.
    pub fn keeps(self, protocol: &Protocol, held: &[Value]) -> bool {
        self.writes(protocol).iter().all(|write| held[write.register.index()] == write.value)
    }

    /// Whether it leads back to the configuration, in which the registers hold `held`.
    pub fn changes_nothing(self, protocol: &Protocol, held: &[Value]) -> bool {
        self.from == self.to && self.keeps(protocol, held)
    }

    /// Two enabled steps lead to the same configuration exactly when their effects are equal.
    pub fn effect(self, protocol: &Protocol, held: &[Value]) -> Effect {
        let mut after = held.to_vec();
        self.write(protocol, &mut after);
        ((self.from != self.to).then_some((self.from, self.to)), after)
    }
}

impl Configuration {
    /// `size` processes in the start location, and the leaders in theirs.
    pub fn initial(protocol: &Protocol, size: u32) -> Self {
        let mut counts = vec![0; protocol.location_names.len()];
        counts[protocol.start.index()] = size;
        for leader in &protocol.leaders {
            counts[leader.index()] = counts[leader.index()].saturating_add(1);
        }
        Self { counts, held: protocol.first_values.clone() }
    }

    /// The locations that hold a process.
    pub fn support(&self) -> impl Iterator<Item = Location> + '_ {
        (0..).zip(&self.counts).filter(|(_, count)| **count > 0).map(|(index, _)| Location(index))
    }

    /// Whether a process can take `rule` here.
    pub fn enables(&self, rule: &Rule) -> bool {
        self.counts[rule.from.index()] > 0 && rule.is_enabled(self)
    }

    /// Where a step that is enabled leads.
    pub fn after(&self, protocol: &Protocol, step: Step) -> Self {
        let mut next = self.clone();
        next.apply(protocol, step);
        next
    }

    /// Takes a step that is enabled.
    pub fn apply(&mut self, protocol: &Protocol, step: Step) {
        self.apply_times(protocol, step, 1);
    }

    /// Takes a step that is enabled `times` times in a row, which is at least once.
    pub fn apply_times(&mut self, protocol: &Protocol, step: Step, times: u32) {
        if step.from != step.to {
            self.counts[step.from.index()] -= times;
            self.counts[step.to.index()] += times;
        }
        step.write(protocol, &mut self.held);
    }
}

impl Snapshot for Configuration {
    fn count_in(&self, locations: &[Location]) -> u32 {
        locations.iter().fold(0, |sum, at| sum.saturating_add(self.counts[at.index()]))
    }

    fn population(&self) -> u32 {
        self.counts.iter().fold(0, |sum, &count| sum.saturating_add(count))
    }

    #[inline]
    fn held(&self, register: Register) -> Value {
        self.held[register.index()]
    }
}

/// A protocol's rules, indexed by the location that they leave.
pub(crate) struct Stepper<'p> {
    pub protocol: &'p Protocol,
    leaving: Vec<Vec<u32>>,
}

impl<'p> Stepper<'p> {
    pub fn new(protocol: &'p Protocol) -> Self {
        let mut leaving = vec![Vec::new(); protocol.location_names.len()];
        for (index, rule) in (0..).zip(&protocol.rules) {
            leaving[rule.from.index()].push(index);
        }
        Self { protocol, leaving }
    }

    /// The indices of the rules that leave `location`.
    pub fn leaving(&self, location: Location) -> &[u32] {
        &self.leaving[location.index()]
    }

    /// What a process in `from` can do `now`. There is always something.
    pub fn steps_from(&self, from: Location, now: &impl Snapshot) -> impl Iterator<Item = Step> {
        let fired = self.leaving(from).iter().filter_map(move |&index| {
            let rule = &self.protocol.rules[index as usize];
            rule.is_enabled(now).then_some(Step { from, to: rule.to, rule: Some(index) })
        });
        fired.chain(self.idles(from, now).then_some(Step { from, to: from, rule: None }))
    }

    /// A location idles if it has no rule, or if it has rules that read and none of those is enabled.
    /// A guard counts as a read.
    pub fn idles(&self, location: Location, now: &impl Snapshot) -> bool {
        let leaving = self.leaving(location);
        let rules = leaving.iter().map(|&index| &self.protocol.rules[index as usize]);
        let mut reading = rules.filter(|rule| rule.can_wait()).peekable();
        leaving.is_empty() || (reading.peek().is_some() && !reading.any(|it| it.is_enabled(now)))
    }

    /// One step to each distinct successor. The scheduler picks uniformly among these.
    pub fn successors(&self, configuration: &Configuration) -> Vec<Step> {
        let held = &configuration.held;
        let steps = configuration.support().flat_map(|from| self.steps_from(from, configuration));
        let mut steps: Vec<_> = steps.map(|it| (it.effect(self.protocol, held), it)).collect();
        steps.sort_by(|(a, first), (b, second)| {
            (a, first.rule.is_none()).cmp(&(b, second.rule.is_none()))
        });
        steps.dedup_by(|(a, _), (b, _)| a == b);
        steps.into_iter().map(|(_, step)| step).collect()
    }
}
