//! A smaller protocol with the same verdict: no dead rules, and one value for all that act alike.
//!
//! Every method but the plain search sees only this. So none of them can take a rule that never
//! fires, and none has to know which values a register may hold: it holds 0 to some last one.
//!
//! ```text
//! start a; register 0; target done        start a; register 0; target done
//! a -> a    : W(1), W(2)                  a -> a    : W(1)
//! a -> b    : R(1, 2)               =>    a -> b    : R(1)
//! b -> done : W(3)                        b -> done
//! b -> a    : R(3)
//! ```
//!
//! A run is over once `done` is entered. So 3 is never there to be read, and the last rule is dead.
//! No other read tells 1 from 2.

mod classes;
mod facts;
#[cfg(test)]
mod tests;

pub(crate) use classes::Classes;
pub(crate) use facts::Fact;

use rustc_hash::FxHashSet;

use crate::budget::{Budget, Stop};
use crate::model::condition::Condition;
use crate::model::overestimate::Overestimate;
use crate::model::protocol::{Location, Protocol, Read, Register, Rule, Value, Write};
use crate::model::step::{Configuration, Step};

/// A reduced protocol, and the maps between it and the one that was written.
pub(crate) struct Reduced {
    /// Locations and registers have their old numbers. The rules are in the order in which they can
    /// first fire. Each changes something, and each of its reads refuses some value, so a rule may
    /// have neither read nor write. Only which runs exist is kept, and not how likely they are.
    pub protocol: Protocol,
    /// The locations where a process may be before the run is over.
    pub locations: Vec<Location>,
    /// By location, whether others than leaders may get there.
    pub is_open: Vec<bool>,
    /// By register.
    pub classes: Vec<Classes>,
    /// By rule, the written rule that it stands for.
    origins: Vec<u32>,
}

impl Reduced {
    pub fn of(written: &Protocol, budget: &mut Budget) -> Result<Self, Stop> {
        let ends: Vec<_> = written.locations().filter(|&at| written.ends_run(at)).collect();
        let initial = Configuration::initial(written, written.least_size());
        let live = Overestimate::avoiding(written, &initial, &ends);
        budget.work(written.rules.len() as u64)?;

        let fired = live.fired.iter().map(|&index| (index, &written.rules[index as usize]));
        let fired: Vec<_> = fired.filter(|(_, rule)| changes_something(rule)).collect();
        let mut reads = vec![Vec::new(); written.registers().len()];
        let guards = fired.iter().filter_map(|(_, rule)| rule.guard.as_ref());
        let asked = guards.chain([&written.target]).flat_map(Condition::reads);
        for read in fired.iter().flat_map(|(_, rule)| &rule.reads).chain(asked) {
            reads[read.register.index()].push(&read.values);
        }
        let classes = live.held.iter().zip(reads);
        let classes = classes.map(|(held, reads)| Classes::new(held, &reads, budget));
        let classes: Vec<_> = classes.collect::<Result<_, _>>()?;

        let (mut rules, mut origins, mut known) = (Vec::new(), Vec::new(), FxHashSet::default());
        for (index, rule) in fired {
            budget.work(2)?;
            let rule = reduced_rule(written, rule, &classes);
            if changes_something(&rule) && known.insert(rule.clone()) {
                rules.push(rule);
                origins.push(index);
            }
        }
        let most_values = classes.iter().map(Classes::len).max().unwrap_or(1);
        let protocol = Protocol {
            location_names: written.location_names.clone(),
            value_names: (0..most_values).map(|value| value.to_string()).collect(),
            register_names: written.register_names.clone(),
            first_values: Classes::of_each(&classes, &written.first_values),
            leaders: written.leaders.clone(),
            target: reduced_condition(&written.target, &classes),
            rules,
            places: written.places.clone(),
            watches: Vec::new(),
            ..*written
        };
        let locations = written.locations().filter(|at| live.reached[at.index()]).collect();
        Ok(Self { is_open: protocol.open_to_all(), protocol, locations, classes, origins })
    }

    /// How many values `register` may hold.
    pub fn values_of(&self, register: Register) -> u32 {
        self.classes[register.index()].len()
    }

    /// The values that `register` may hold, in the order in which it can come to hold them.
    pub fn values_by_time(&self, register: Register) -> Vec<Value> {
        let mut is_new = vec![true; self.values_of(register) as usize];
        let written = self.protocol.rules.iter().filter_map(|rule| rule.write_of(register));
        let held = [self.protocol.first_values[register.index()]].into_iter().chain(written);
        held.filter(|value| std::mem::take(&mut is_new[value.index()])).collect()
    }

    /// What a configuration of the written protocol is here. Runs must reach it.
    pub fn configuration(&self, written: &Configuration) -> Configuration {
        let held = Classes::of_each(&self.classes, &written.held);
        Configuration { counts: written.counts.clone(), held }
    }

    /// The step of the written protocol that one of these rules stands for.
    pub fn written_step(&self, rule: u32) -> Step {
        Step { rule: Some(self.origins[rule as usize]), ..Step::by(&self.protocol, rule) }
    }
}

fn changes_something(rule: &Rule) -> bool {
    rule.from != rule.to || !rule.writes.is_empty()
}

fn reduced_read(read: &Read, classes: &[Classes]) -> Read {
    Read { values: classes[read.register.index()].accepted(&read.values), ..*read }
}

fn reduced_rule(written: &Protocol, rule: &Rule, classes: &[Classes]) -> Rule {
    let values_of = |register: Register| classes[register.index()].len();
    let reads = rule.reads.iter().map(|read| reduced_read(read, classes));
    let is_test = |read: &Read| read.values.len() < values_of(read.register) as usize;
    let matters = |write: &&Write| values_of(write.register) > 1 && !written.ends_run(rule.to);
    let reduced_write =
        |write: &Write| Write { value: classes[write.register.index()].of(write.value), ..*write };
    Rule {
        reads: reads.filter(is_test).collect(),
        writes: rule.writes.iter().filter(matters).map(reduced_write).collect(),
        guard: rule.guard.as_ref().map(|guard| reduced_condition(guard, classes)),
        ..*rule
    }
}

fn reduced_condition(condition: &Condition, classes: &[Classes]) -> Condition {
    let reduced = |part: &Condition| reduced_condition(part, classes);
    match condition {
        Condition::Count(_) => condition.clone(),
        Condition::Read(read) => Condition::Read(reduced_read(read, classes)),
        Condition::Not(part) => Condition::Not(Box::new(reduced(part))),
        Condition::And(parts) => Condition::And(parts.iter().map(reduced).collect()),
        Condition::Or(parts) => Condition::Or(parts.iter().map(reduced).collect()),
    }
}
