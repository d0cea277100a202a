//! A flat register protocol: what the language expands to, and what every analysis reads.
//!
//! Every index in a protocol is in range, no rule is listed twice, and no rule reads an empty set.
//! [`Protocol::new`] sees to that.

use std::hash::{Hash, Hasher};

use serde::{Deserialize, Serialize};

use crate::model::condition::{Condition, Snapshot};
use crate::model::value_set::ValueSet;
use crate::model::watch::Watch;

/// What every analysis says when it is asked about a size that such a protocol does not have.
pub(crate) const NO_CROWD: &str = "the protocol has no crowd, so its one size is 0";

/// A control location, as an index into the protocol's locations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Location(pub u32);

/// A register, as an index into the protocol's registers. The unnamed one is the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Register(pub u32);

/// A value, as an index into the protocol's values, which all its registers share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Value(pub u32);

impl Location {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Register {
    /// The unnamed register, or the first of the named ones.
    pub const FIRST: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Value {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a run has to do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Objective {
    /// The target is met at some time.
    #[default]
    Reach,
    /// All processes are in target locations at the same time.
    All,
    /// The target is met infinitely often.
    Repeat,
    /// The target is never met.
    Avoid,
    /// From some time on, the target is always met.
    Stay,
}

/// A test that a register holds one of some values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Read {
    pub register: Register,
    pub values: ValueSet,
}

impl Read {
    /// Whether it is enabled by `held`, the value of each register.
    pub fn accepts(&self, held: &[Value]) -> bool {
        self.values.contains(held[self.register.index()])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Write {
    pub register: Register,
    pub value: Value,
}

/// One step, which needs all its reads and then does all its writes. It has at least one of them.
///
/// Each list is sorted by register, and has a register once at most. `R(*)` is a read of every
/// value in the first register, and a rule that has another read leaves it out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    pub from: Location,
    pub to: Location,
    pub reads: Vec<Read>,
    pub writes: Vec<Write>,
    /// It fires only while this holds. The counts include the process that moves.
    pub guard: Option<Condition>,
}

impl Rule {
    /// Whether it both reads and writes.
    pub fn is_atomic(&self) -> bool {
        !self.reads.is_empty() && !self.writes.is_empty()
    }

    /// The values that it accepts in `register`, if it reads that.
    pub fn read_of(&self, register: Register) -> Option<&ValueSet> {
        self.reads.iter().find(|read| read.register == register).map(|read| &read.values)
    }

    /// The value that it leaves in `register`, if it writes that.
    pub fn write_of(&self, register: Register) -> Option<Value> {
        self.writes.iter().find(|write| write.register == register).map(|write| write.value)
    }

    /// Its reads, and those of its guard.
    pub fn all_reads(&self) -> impl Iterator<Item = &Read> {
        self.reads.iter().chain(self.guard.iter().flat_map(Condition::reads))
    }

    /// Whether a process in `from` can take it: its reads and its guard hold.
    #[inline]
    pub fn is_enabled(&self, now: &impl Snapshot) -> bool {
        self.reads.iter().all(|read| read.values.contains(now.held(read.register)))
            && self.guard.as_ref().is_none_or(|guard| guard.holds(now))
    }

    /// Whether it reads or has a guard, so that a process may have to wait for it.
    pub fn can_wait(&self) -> bool {
        !self.reads.is_empty() || self.guard.is_some()
    }

    /// Whether it is sure to be enabled after it has fired, so that another process can follow.
    pub fn has_copycat(&self) -> bool {
        let accepts = |write: &Write| {
            self.read_of(write.register).is_none_or(|values| values.contains(write.value))
        };
        self.guard.is_none() && self.writes.iter().all(accepts)
    }
}

/// A register protocol with its initial values, its target and its objective.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Protocol {
    pub(crate) location_names: Vec<String>,
    pub(crate) value_names: Vec<String>,
    /// Empty if the protocol has the one unnamed register.
    pub(crate) register_names: Vec<String>,
    /// What each register holds at first. There is at least one register.
    pub(crate) first_values: Vec<Value>,
    /// Where the crowd starts, or with no crowd the first leader.
    pub(crate) start: Location,
    /// Without a crowd there are only the leaders, and the one size is 0.
    pub(crate) has_crowd: bool,
    /// Where each leader starts: sorted, with repeats.
    pub(crate) leaders: Vec<Location>,
    /// Under `all` it is a bare list. Ask [`Protocol::meets_target`], not the condition.
    pub(crate) target: Condition,
    pub(crate) objective: Objective,
    pub(crate) rules: Vec<Rule>,
    /// Where `place` puts each location in a drawing: y grows downwards, and 100 is a usual gap.
    pub(crate) places: Vec<Option<(i32, i32)>>,
    /// The sums of counts that are shown beside a run.
    pub(crate) watches: Vec<Watch>,
}

/// Leaves the places out: moving a location in the drawing changes no answer.
impl Hash for Protocol {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let Self {
            location_names,
            value_names,
            register_names,
            first_values,
            start,
            has_crowd,
            leaders,
            target,
            objective,
            rules,
            places: _,
            watches,
        } = self;
        (location_names, value_names, register_names, first_values).hash(hasher);
        (start, has_crowd, leaders, target, objective, rules, watches).hash(hasher);
    }
}

impl Protocol {
    /// The names of the locations.
    pub fn location_names(&self) -> &[String] {
        &self.location_names
    }

    /// The names of the values that a register can be asked about or set to.
    pub fn value_names(&self) -> &[String] {
        &self.value_names
    }

    /// Whether any number of processes run it beside the leaders. If not, its one size is 0.
    pub fn has_crowd(&self) -> bool {
        self.has_crowd
    }

    /// Whether some rule has a guard. Such a protocol need not have a cut-off.
    pub fn has_guards(&self) -> bool {
        self.rules.iter().any(|rule| rule.guard.is_some())
    }

    /// The name of the location where the crowd starts, or with no crowd the first leader.
    pub fn start_name(&self) -> &str {
        self.location_name(self.start)
    }

    /// The name of the value that the register holds at first: the first register, of several.
    pub fn register_name(&self) -> &str {
        self.value_name(self.first_values[0])
    }

    /// The name of each named register, and of the value that it holds at first. A protocol with
    /// the one unnamed register has none.
    pub fn named_registers(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        let registers = self.register_names.iter().zip(&self.first_values);
        registers.map(|(name, &first)| (name.as_str(), self.value_name(first)))
    }

    /// For each leader, the name of the location where it starts.
    pub fn leader_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.leaders.iter().map(|&leader| self.location_name(leader))
    }

    /// The names of the locations that the target lists or counts.
    pub fn target_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.target.locations().into_iter().map(|target| self.location_name(target))
    }

    /// How many rules there are after expansion.
    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// What a run has to do.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// Whether some rule reads and writes in one step. Such a protocol need not have a cut-off.
    pub fn is_atomic(&self) -> bool {
        self.rules.iter().any(Rule::is_atomic)
    }

    /// Whether a copycat can follow every step that is not a leader's. Only the page asks.
    #[doc(hidden)]
    pub fn has_copycats(&self) -> bool {
        self.rule_without_copycat().is_none()
    }

    pub(crate) fn locations(&self) -> impl ExactSizeIterator<Item = Location> + use<> {
        (0..self.location_names.len() as u32).map(Location)
    }

    pub(crate) fn registers(&self) -> impl ExactSizeIterator<Item = Register> + use<> {
        (0..self.first_values.len() as u32).map(Register)
    }

    pub(crate) fn values(&self) -> impl ExactSizeIterator<Item = Value> + use<> {
        (0..self.value_names.len() as u32).map(Value)
    }

    /// By register, the values that it starts with or that some rule writes, even a dead one. Those
    /// that it may really hold are in [`Overestimate`](super::overestimate::Overestimate).
    pub(crate) fn given_values(&self) -> Vec<ValueSet> {
        let mut given: Vec<_> = self.first_values.iter().map(|&first| vec![first]).collect();
        for write in self.rules.iter().flat_map(|rule| &rule.writes) {
            given[write.register.index()].push(write.value);
        }
        given.into_iter().map(ValueSet::from_iter).collect()
    }

    pub(crate) fn location_name(&self, location: Location) -> &str {
        &self.location_names[location.index()]
    }

    pub(crate) fn names_of(&self, locations: &[Location]) -> Vec<String> {
        locations.iter().map(|&location| self.location_name(location).to_owned()).collect()
    }

    pub(crate) fn value_name(&self, value: Value) -> &str {
        &self.value_names[value.index()]
    }

    /// 1, or with no crowd 0.
    pub(crate) fn least_size(&self) -> u32 {
        u32::from(self.has_crowd)
    }

    /// Whether it has a network of this size: any from 1 on, or with no crowd only 0.
    pub(crate) fn has_size(&self, size: u32) -> bool {
        size.min(1) == self.least_size()
    }

    /// How many processes a network of this size has with its leaders, if they can be counted.
    pub(crate) fn population(&self, size: u32) -> Option<u32> {
        size.checked_add(self.leaders.len() as u32)
    }

    /// Whether further processes, wherever they are, never disable a rule or spoil the target.
    pub(crate) fn is_monotone(&self) -> bool {
        self.target.is_monotone() && !self.has_guards()
    }

    /// Whether it keeps to the paper's model.
    pub(crate) fn is_papers(&self) -> bool {
        self.is_narrow() && !self.is_atomic()
    }

    /// Whether it has one register, no leader, no guard, a bare list as its target, and
    /// `reach`, `all` or `repeat`.
    pub(crate) fn is_narrow(&self) -> bool {
        self.registers().len() == 1
            && self.leaders.is_empty()
            && self.target.as_list().is_some()
            && !self.can_settle()
            && !self.has_guards()
    }

    /// A rule that has no copycat, and that a process other than a leader may come to take. A
    /// guard is in the way on a leader's rule too, since it would count the copycat.
    pub(crate) fn rule_without_copycat(&self) -> Option<&Rule> {
        let is_open = self.open_to_all();
        let matters = |rule: &&Rule| is_open[rule.from.index()] || rule.guard.is_some();
        self.rules.iter().filter(matters).find(|rule| !rule.has_copycat())
    }

    /// Whether the objective is one that a run meets by coming to a settled configuration.
    pub(crate) fn can_settle(&self) -> bool {
        matches!(self.objective, Objective::Avoid | Objective::Stay)
    }

    /// Whether `snapshot` is a configuration that the objective speaks of.
    pub(crate) fn meets_target(&self, snapshot: &impl Snapshot) -> bool {
        match (self.objective, &self.target) {
            (Objective::All, Condition::Count(list)) => {
                snapshot.count_in(&list.locations) == snapshot.population()
            }
            (_, target) => target.holds(snapshot),
        }
    }

    /// The locations that the guards count, and then those of the target, with repeats.
    pub(crate) fn counted_locations(&self) -> impl Iterator<Item = Location> {
        let guards = self.rules.iter().filter_map(|rule| rule.guard.as_ref());
        guards.chain([&self.target]).flat_map(Condition::locations)
    }

    /// Whether the target is a bare list that has `location`.
    pub(crate) fn lists(&self, location: Location) -> bool {
        self.target.as_list().is_some_and(|list| list.binary_search(&location).is_ok())
    }

    /// Whether a run is over as soon as one process comes to `location`.
    pub(crate) fn ends_run(&self, location: Location) -> bool {
        matches!(self.objective, Objective::Reach | Objective::Avoid) && self.lists(location)
    }

    /// Whether a run is over once it meets the target.
    pub(crate) fn stops_at_target(&self) -> bool {
        !matches!(self.objective, Objective::Repeat | Objective::Stay)
    }

    /// For each location, whether rules lead there from the start. Only leaders get to the others.
    pub(crate) fn open_to_all(&self) -> Vec<bool> {
        let start = self.locations().map(|location| self.has_crowd && location == self.start);
        spread(start.collect(), self.rules.iter().map(|rule| (rule.from, rule.to)).collect())
    }
}

/// Marks whatever `arrows` lead to from a marked location.
pub(crate) fn spread(mut marked: Vec<bool>, mut arrows: Vec<(Location, Location)>) -> Vec<bool> {
    arrows.sort();
    let mut pending: Vec<_> = arrows.iter().filter(|arrow| marked[arrow.0.index()]).collect();
    while let Some(&(_, to)) = pending.pop() {
        if !std::mem::replace(&mut marked[to.index()], true) {
            let first = arrows.partition_point(|arrow| arrow.0 < to);
            pending.extend(arrows[first..].iter().take_while(|arrow| arrow.0 == to));
        }
    }
    marked
}
