//! The one way to make a [`Protocol`]: from parts that need not be tidy.
//!
//! [`Protocol::new`] tidies what has one clear meaning, such as a rule that is listed twice, and
//! refuses the rest. So every analysis may rely on what [`Protocol`] and [`Rule`] promise.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::condition::{Comparison, Condition, Count, Folded};
use super::protocol::{Location, Objective, Protocol, Read, Register, Rule, Value};
use super::watch::Watch;

/// Some analyses keep a bit for each register in one word.
pub(crate) const MOST_REGISTERS: usize = 64;

/// The parts of a protocol. They mean what the fields of [`Protocol`] do, in any order.
pub(crate) struct Blueprint {
    pub location_names: Vec<String>,
    pub value_names: Vec<String>,
    /// Empty for the one unnamed register.
    pub register_names: Vec<String>,
    pub first_values: Vec<Value>,
    /// Where the crowd starts. Without one there must be a leader.
    pub start: Option<Location>,
    pub leaders: Vec<Location>,
    /// An empty `And` is true, an empty `Or` is false, and an empty list counts 0.
    pub target: Condition,
    pub objective: Objective,
    /// A rule with no read and no write gets `R(*)`. Guards may have empty parts as the target may.
    pub rules: Vec<Rule>,
    /// It may be shorter than the list of locations.
    pub places: Vec<Option<(i32, i32)>>,
    pub watches: Vec<Watch>,
}

/// What is wrong with a blueprint. It is the fault of the code that made it, and never of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a protocol was made {0}; this is a fault in Cutoff, so please report it")]
pub(crate) struct Flaw(&'static str);

fn require(truth: bool, flaw: &'static str) -> Result<(), Flaw> {
    if truth { Ok(()) } else { Err(Flaw(flaw)) }
}

impl Protocol {
    /// The protocol, and for each rule of the blueprint its index there. Equal rules share one, and
    /// a rule has none if it reads an empty set or its guard is plainly false. Locations, registers
    /// and values keep their numbers, and rules their order.
    pub(crate) fn new(blueprint: Blueprint) -> Result<(Self, Vec<Option<u32>>), Flaw> {
        let Blueprint { start, mut leaders, mut places, .. } = blueprint;
        leaders.sort();
        places.resize(blueprint.location_names.len(), None);
        let first = start.or(leaders.first().copied()).ok_or(Flaw("with no process"))?;
        let target = match blueprint.target.folded() {
            Folded::Open(target) => target,
            Folded::Constant(truth) => constant(truth, first),
        };
        let mut protocol = Self {
            location_names: blueprint.location_names,
            value_names: blueprint.value_names,
            register_names: blueprint.register_names,
            first_values: blueprint.first_values,
            start: first,
            has_crowd: start.is_some(),
            leaders,
            target,
            objective: blueprint.objective,
            rules: Vec::new(),
            places,
            watches: blueprint.watches,
        };
        protocol.check_declarations()?;

        // The table holds indices, so that each rule is in memory once.
        let mut known = HashTable::<u32>::with_capacity(blueprint.rules.len());
        let mut indices = Vec::with_capacity(blueprint.rules.len());
        protocol.rules.reserve_exact(blueprint.rules.len());
        for rule in blueprint.rules {
            let Some(rule) = protocol.tidied(rule)? else {
                indices.push(None);
                continue;
            };
            let rules = &mut protocol.rules;
            let hash = |rule: &Rule| FxBuildHasher.hash_one(rule);
            let entry = known.entry(
                hash(&rule),
                |&at| rules[at as usize] == rule,
                |&at| hash(&rules[at as usize]),
            );
            let index = *entry.or_insert(rules.len() as u32).get();
            if index as usize == rules.len() {
                rules.push(rule);
            }
            indices.push(Some(index));
        }
        Ok((protocol, indices))
    }

    fn check_declarations(&self) -> Result<(), Flaw> {
        for names in [&self.location_names, &self.value_names, &self.register_names] {
            let distinct: FxHashSet<_> = names.iter().collect();
            require(distinct.len() == names.len(), "with one name for two things")?;
        }
        let registers = self.first_values.len();
        require(registers == self.register_names.len().max(1), "with a register amiss")?;
        require(registers <= MOST_REGISTERS, "with too many registers")?;
        for (register, &value) in self.registers().zip(&self.first_values) {
            self.check_access(register, value)?;
        }
        self.check_locations(&[self.start])?;
        self.check_locations(&self.leaders)?;
        self.check_condition(&self.target)?;
        let is_list = self.target.as_list().is_some();
        require(is_list || self.objective != Objective::All, "with a condition under `all`")?;
        for watch in &self.watches {
            self.check_locations(&watch.locations)?;
            for read in watch.bounds.iter().filter_map(|bound| bound.when.as_ref()) {
                self.check_read(read)?;
            }
        }
        Ok(())
    }

    /// The rule in its one form, unless it plainly never fires.
    fn tidied(&self, mut rule: Rule) -> Result<Option<Rule>, Flaw> {
        rule.guard = match rule.guard.map(Condition::folded) {
            Some(Folded::Constant(false)) => return Ok(None),
            Some(Folded::Constant(true)) | None => None,
            Some(Folded::Open(guard)) => Some(guard),
        };
        if rule.reads.is_empty() && rule.writes.is_empty() {
            rule.reads.push(Read { register: Register::FIRST, values: self.values().collect() });
        }
        rule.reads.sort_by_key(|read| read.register);
        rule.writes.sort_by_key(|write| write.register);
        let reads_once = rule.reads.is_sorted_by(|a, b| a.register < b.register);
        let writes_once = rule.writes.is_sorted_by(|a, b| a.register < b.register);
        require(reads_once && writes_once, "with a rule that uses a register twice")?;

        self.check_locations(&[rule.from, rule.to])?;
        rule.reads.iter().try_for_each(|read| self.check_read(read))?;
        rule.writes.iter().try_for_each(|write| self.check_access(write.register, write.value))?;
        rule.guard.iter().try_for_each(|guard| self.check_condition(guard))?;
        let can_fire = rule.reads.iter().all(|read| !read.values.is_empty());
        Ok(can_fire.then_some(rule))
    }

    fn check_condition(&self, condition: &Condition) -> Result<(), Flaw> {
        for count in condition.counts() {
            self.check_locations(&count.locations)?;
            require(count.bound < u32::MAX, "with a bound that is too large")?;
        }
        condition.reads().try_for_each(|read| self.check_read(read))
    }

    fn check_locations(&self, locations: &[Location]) -> Result<(), Flaw> {
        let exists = |location: &Location| location.index() < self.location_names.len();
        require(locations.iter().all(exists), "with a location that does not exist")
    }

    fn check_read(&self, read: &Read) -> Result<(), Flaw> {
        let last = read.values.ranges().last().map_or(0, |range| range.end - 1);
        self.check_access(read.register, Value(last))
    }

    fn check_access(&self, register: Register, value: Value) -> Result<(), Flaw> {
        require(register.index() < self.first_values.len(), "with a register that does not exist")?;
        require(value.index() < self.value_names.len(), "with a value that does not exist")
    }
}

/// `location >= 0` or `location < 0`: the language has no other words for true and false.
fn constant(truth: bool, location: Location) -> Condition {
    let comparison = if truth { Comparison::AtLeast } else { Comparison::Less };
    Condition::Count(Count { locations: vec![location], comparison, bound: 0 })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::protocol::Write;

    fn blueprint(rules: Vec<Rule>) -> Blueprint {
        Blueprint {
            location_names: vec!["a".into(), "b".into()],
            value_names: vec!["0".into(), "1".into()],
            register_names: Vec::new(),
            first_values: vec![Value(0)],
            start: None,
            leaders: vec![Location(1), Location(0)],
            target: Condition::Or(Vec::new()),
            objective: Objective::Avoid,
            rules,
            places: Vec::new(),
            watches: Vec::new(),
        }
    }

    fn guarded(guard: Option<Condition>) -> Rule {
        Rule { from: Location(0), to: Location(1), reads: Vec::new(), writes: Vec::new(), guard }
    }

    #[test]
    fn untidy_parts_make_a_protocol_that_reads_back() {
        let somebody = Condition::somebody_in(vec![Location(1), Location(0), Location(1)]);
        let nobody = Condition::Not(Box::new(Condition::somebody_in(Vec::new())));
        let guards = [
            None,
            Some(Condition::Or(Vec::new())),
            Some(Condition::And(vec![somebody, nobody.clone()])),
            Some(nobody),
        ];
        let (protocol, indices) = Protocol::new(blueprint(guards.map(guarded).into())).unwrap();
        assert_eq!(indices, [Some(0), None, Some(1), Some(0)]);
        let flat = "data 0, 1\nleader a, b\nregister 0\ntarget a < 0\nobjective avoid\n\n\
            a -> b : R(0, 1)\na -> b : R(0, 1) when (a, b)\n";
        assert_eq!(protocol.to_string(), flat);
        assert_eq!(flat.parse::<Protocol>().unwrap(), protocol);
    }

    #[test]
    fn parts_that_do_not_fit_are_refused() {
        let flaw = |blueprint| Protocol::new(blueprint).unwrap_err().0;
        let write = |value| Write { register: Register::FIRST, value: Value(value) };
        let writing = |writes| blueprint(vec![Rule { writes, ..guarded(None) }]);
        let stray = guarded(Some(Condition::somebody_in(vec![Location(2)])));
        assert_eq!(flaw(blueprint(vec![stray])), "with a location that does not exist");
        assert_eq!(flaw(writing(vec![write(2)])), "with a value that does not exist");
        assert_eq!(flaw(writing(vec![write(0); 2])), "with a rule that uses a register twice");
        assert_eq!(flaw(Blueprint { leaders: vec![], ..blueprint(vec![]) }), "with no process");
    }
}
