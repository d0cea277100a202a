//! Configurations as vectors, on the levels that the certificate will list, and rules as changes.
//!
//! A certificate speaks of the protocol as written, so unlike the engine's encoding this one has a
//! level for every location and register, and a position for every value that is written. On the
//! level of a register or a remainder, the last position stands for all larger numbers too.

use crate::analysis::closure::Item;
use crate::budget::{Budget, Stop};
use crate::model::condition::Condition;
use crate::model::overestimate::Overestimate;
use crate::model::protocol::{Location, Objective, Protocol, Register, Rule, Value};
use crate::model::step::Configuration;
use crate::model::value_set::ValueSet;
use crate::sets::{Change, Event, Level, Set, Source, Store, Term};

pub(super) type Changes = Vec<(Level, Change)>;

/// What one level holds. A count is divided by the period.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Count(Location),
    Remainder(Location),
    Value(Register),
}

pub(super) struct Encoding<'p> {
    pub protocol: &'p Protocol,
    /// What may ever happen. The rules that it leaves out are never looked at.
    pub live: &'p Overestimate,
    /// By location, whether others than leaders may get there.
    pub is_open: Vec<bool>,
    pub store: Store,
    pub period: u32,
    /// From level 1 up.
    pub slots: Vec<Slot>,
    /// By register, the sorted values that its level lists.
    pub values: Vec<Vec<Value>>,
    pub target: Set,
    pub outside: Set,
    counts: Vec<Level>,
    registers: Vec<Level>,
    /// By rule, where its guard holds.
    pub guards: Vec<Set>,
    /// By rule, the ways to go back along it: one for each way in which remainders can carry.
    pub backward: Vec<Vec<Event>>,
}

impl<'p> Encoding<'p> {
    /// `order` has every location and register, from the bottom level up.
    pub fn new(
        protocol: &'p Protocol,
        live: &'p Overestimate,
        order: &[Item],
        period: u32,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut slots = Vec::new();
        let mut counts = vec![0; protocol.locations().len()];
        let mut registers = vec![0; protocol.registers().len()];
        for &item in order {
            match item {
                Item::Location(location) => {
                    if period > 1 {
                        slots.push(Slot::Remainder(location));
                    }
                    slots.push(Slot::Count(location));
                    counts[location.index()] = slots.len() as Level;
                }
                Item::Register(register) => {
                    slots.push(Slot::Value(register));
                    registers[register.index()] = slots.len() as Level;
                }
            }
        }
        let values = protocol.given_values().iter().map(|given| given.iter().collect()).collect();
        let mut encoding = Self {
            protocol,
            live,
            is_open: protocol.open_to_all(),
            store: Store::new(budget),
            period,
            slots,
            values,
            target: Set::EMPTY,
            outside: Set::EMPTY,
            counts,
            registers,
            guards: vec![Set::FULL; protocol.rules.len()],
            backward: vec![Vec::new(); protocol.rules.len()],
        };
        encoding.encode_target(budget)?;
        live.fired.iter().try_for_each(|&rule| encoding.encode_rule(rule, budget))?;
        Ok(encoding)
    }

    fn encode_target(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let protocol = self.protocol;
        let target = if protocol.objective == Objective::All {
            self.at_most(protocol.locations().filter(|&at| !protocol.lists(at)), 0, budget)?
        } else {
            self.meeting(&protocol.target, budget)?
        };
        let outside = self.store.difference(Set::FULL, target, budget)?;
        [self.target, self.outside] = [target, outside].map(|set| self.store.keep(set));
        Ok(())
    }

    fn encode_rule(&mut self, index: u32, budget: &mut Budget) -> Result<(), Stop> {
        let rule = self.rule(index);
        budget.work(16)?;
        if let Some(guard) = &rule.guard {
            let allowed = self.meeting(guard, budget)?;
            self.guards[index as usize] = self.store.keep(allowed);
        }
        let accesses = self.accesses_backward(rule);
        let ways = self.moves(rule.to, rule.from, None).into_iter();
        let ways =
            ways.map(|moves| self.store.transfer(&[moves, accesses.clone()].concat(), index));
        self.backward[index as usize] = ways.map(Event::Take).collect();
        Ok(())
    }

    pub fn rule(&self, index: u32) -> &'p Rule {
        &self.protocol.rules[index as usize]
    }

    /// The level of a location's count. That of its remainder is the next one down.
    pub fn level(&self, location: Location) -> Level {
        self.counts[location.index()]
    }

    pub fn register_level(&self, register: Register) -> Level {
        self.registers[register.index()]
    }

    pub fn position(&self, register: Register, value: Value) -> u32 {
        self.values[register.index()].partition_point(|&listed| listed < value) as u32
    }

    /// The change that has `source` where `register` holds one of `values`, and nothing elsewhere.
    fn where_held(
        &mut self,
        register: Register,
        values: &ValueSet,
        source: Source,
    ) -> (Level, Change) {
        let listed = self.values[register.index()].len() as u32;
        let ends = values.ranges().iter().flat_map(|range| {
            [(range.start, source), (range.end, Source::Nothing)]
                .map(|(value, source)| (self.position(register, Value(value)), source))
        });
        let ends: Vec<_> = ends.filter(|&(position, _)| position < listed).collect();
        (self.registers[register.index()], self.store.table(ends))
    }

    /// The change that keeps the configurations where `register` holds one of `values`.
    pub fn holding_any(&mut self, register: Register, values: &ValueSet) -> (Level, Change) {
        self.where_held(register, values, Source::Same)
    }

    pub fn holding(&mut self, register: Register, value: Value) -> (Level, Change) {
        self.holding_any(register, &ValueSet::from_iter([value]))
    }

    /// What going back along `rule` does to the registers.
    pub fn accesses_backward(&mut self, rule: &Rule) -> Changes {
        let mut changes = Changes::new();
        for write in &rule.writes {
            let written = Source::At(self.position(write.register, write.value));
            changes.push(match rule.read_of(write.register) {
                Some(values) => self.where_held(write.register, values, written),
                None => (self.registers[write.register.index()], self.store.table([(0, written)])),
            });
        }
        for read in rule.reads.iter().filter(|read| rule.write_of(read.register).is_none()) {
            if !self.values[read.register.index()].iter().all(|&value| read.values.contains(value))
            {
                changes.push(self.holding_any(read.register, &read.values));
            }
        }
        changes
    }

    /// What taking `rule` does to the registers.
    pub fn accesses_forward(&mut self, rule: &Rule) -> Changes {
        let mut changes = Changes::new();
        for read in &rule.reads {
            if !self.values[read.register.index()].iter().all(|&value| read.values.contains(value))
            {
                changes.push(self.holding_any(read.register, &read.values));
            }
        }
        for write in &rule.writes {
            changes.push((self.registers[write.register.index()], Change::Merge(0)));
            changes.push(self.holding(write.register, write.value));
        }
        changes
    }

    /// The ways in which one process goes from `left` to `entered`. There, the counts from `cap`
    /// periods on all stand for each other.
    pub fn moves(&mut self, left: Location, entered: Location, cap: Option<u32>) -> Vec<Changes> {
        if left == entered {
            let somebody = self.store.only(1, None);
            return self.terms(left).map(|term| vec![(term.level, somebody)]).collect();
        }
        let (from, to) = (self.level(left), self.level(entered));
        let lower = vec![(from, Change::Lower)];
        let mut raise = Changes::from_iter(cap.map(|cap| (to, Change::Merge(cap - 1))));
        raise.push((to, Change::Raise));
        if self.period == 1 {
            return vec![[lower, raise].concat()];
        }
        let last = self.period - 1;
        let down = (0..last).map(|rest| (rest, Source::At(rest + 1)));
        let down = self.store.table(down.chain([(last, Source::Nothing)]));
        let borrow = self.store.table([(last, Source::At(0))]);
        let up = self.store.table((0..last).map(|rest| (rest + 1, Source::At(rest))));
        let carry = self.store.table([(0, Source::At(last)), (1, Source::Nothing)]);
        let leaving = [vec![(from - 1, down)], [lower, vec![(from - 1, borrow)]].concat()];
        let entering = [vec![(to - 1, up)], [raise, vec![(to - 1, carry)]].concat()];
        let ways =
            leaving.iter().flat_map(|leaves| entering.iter().map(move |enters| (leaves, enters)));
        ways.map(|(leaves, enters)| [&leaves[..], enters].concat()).collect()
    }

    /// The terms that add up to the count of `location`.
    fn terms(&self, location: Location) -> impl Iterator<Item = Term> + use<> {
        let (level, period) = (self.level(location), self.period);
        let remainder = Term { level: level - 1, weight: 1, most: Some(period - 1) };
        [Term { level, weight: period, most: None }]
            .into_iter()
            .chain((period > 1).then_some(remainder))
    }

    /// The configurations where `locations` hold at most so many processes together.
    pub fn at_most(
        &mut self,
        locations: impl Iterator<Item = Location>,
        most: u32,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let terms = locations.flat_map(|location| self.terms(location)).collect();
        self.store.sum(terms, most + 1, |sum| sum <= most, budget)
    }

    fn meeting(&mut self, condition: &Condition, budget: &mut Budget) -> Result<Set, Stop> {
        match condition {
            Condition::Count(count) => {
                let terms = count.locations.iter().flat_map(|&at| self.terms(at)).collect();
                self.store.sum(terms, count.horizon(), |sum| count.accepts(sum), budget)
            }
            Condition::Read(read) => {
                let test = self.holding_any(read.register, &read.values);
                self.store.changed(Set::FULL, &[test], budget)
            }
            Condition::Not(part) => {
                let part = self.meeting(part, budget)?;
                self.store.difference(Set::FULL, part, budget)
            }
            Condition::And(parts) => parts.iter().try_fold(Set::FULL, |all, part| {
                let part = self.meeting(part, budget)?;
                self.store.intersection(all, part, budget)
            }),
            Condition::Or(parts) => parts.iter().try_fold(Set::EMPTY, |any, part| {
                let part = self.meeting(part, budget)?;
                self.store.union(any, part, budget)
            }),
        }
    }

    /// The configurations that are `like` another, but for the count of `location`. That is any
    /// that `accepts` does, which must repeat with the period from `horizon` on. The set is kept.
    pub fn varying(
        &mut self,
        like: &Configuration,
        location: Location,
        horizon: u32,
        accepts: impl Fn(u32) -> bool,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let mut others = Changes::new();
        for level in 1..=self.slots.len() as Level {
            let number = self.at(like, level);
            others.push(match self.slots[level as usize - 1] {
                Slot::Count(at) | Slot::Remainder(at) if at == location => continue,
                Slot::Count(_) => (level, self.store.only(number, Some(number))),
                Slot::Remainder(_) => (level, self.remainder(number)),
                Slot::Value(register) => self.holding(register, like.held[register.index()]),
            });
        }
        let (level, period, mut counted) = (self.level(location), self.period, Set::EMPTY);
        for rest in 0..period {
            budget.work(u64::from(horizon / period))?;
            let quotients = (0..=horizon.div_ceil(period)).map(|quotient| {
                (
                    quotient,
                    if accepts(quotient * period + rest) { Source::Same } else { Source::Nothing },
                )
            });
            let mut changes = vec![(level, self.store.table(quotients))];
            if period > 1 {
                changes.push((level - 1, self.remainder(rest)));
            }
            let part = self.store.changed(Set::FULL, &changes, budget)?;
            counted = self.store.union(counted, part, budget)?;
        }
        let set = self.store.changed(counted, &others, budget)?;
        Ok(self.store.keep(set))
    }

    fn remainder(&mut self, rest: u32) -> Change {
        self.store.only(rest, (rest + 1 < self.period).then_some(rest))
    }

    /// `base`, and the configurations of `within` from which `rules` can be taken in turn without
    /// leaving that, and lead into `set`. `base` lies in `within`.
    pub fn add_before(
        &mut self,
        base: Set,
        rules: &[u32],
        mut set: Set,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        for (position, &rule) in rules.iter().enumerate().rev() {
            budget.work(4)?;
            let base = if position == 0 { base } else { Set::EMPTY };
            let guard = self.guards[rule as usize];
            let mut before = if guard == Set::FULL { base } else { Set::EMPTY };
            for way in &self.backward[rule as usize] {
                before = self.store.add_image(before, way, set, within, budget)?;
            }
            if guard != Set::FULL {
                before = self.store.intersection(before, guard, budget)?;
                before = self.store.union(base, before, budget)?;
            }
            set = before;
        }
        Ok(set)
    }

    /// `left` without `right`. The set is kept.
    pub fn without(&mut self, left: Set, right: Set, budget: &mut Budget) -> Result<Set, Stop> {
        let rest = self.store.difference(left, right, budget)?;
        Ok(self.store.keep(rest))
    }

    /// What both sets have. It is kept.
    pub fn both(&mut self, left: Set, right: Set, budget: &mut Budget) -> Result<Set, Stop> {
        let both = self.store.intersection(left, right, budget)?;
        Ok(self.store.keep(both))
    }

    fn at(&self, configuration: &Configuration, level: Level) -> u32 {
        match self.slots[level as usize - 1] {
            Slot::Count(at) => configuration.counts[at.index()] / self.period,
            Slot::Remainder(at) => configuration.counts[at.index()] % self.period,
            Slot::Value(register) => self.position(register, configuration.held[register.index()]),
        }
    }

    pub fn contains(&self, set: Set, configuration: &Configuration) -> bool {
        self.store.contains(set, |level| self.at(configuration, level))
    }

    /// A member of `set` with small counts.
    pub fn least(&self, set: Set) -> Option<Configuration> {
        let vector = self.store.least_member(set, self.slots.len() as Level)?;
        let mut counts = vec![0; self.counts.len()];
        let mut held = self.protocol.first_values.clone();
        for (slot, &number) in self.slots.iter().zip(&vector[1..]) {
            match *slot {
                Slot::Count(at) => counts[at.index()] += number * self.period,
                Slot::Remainder(at) => counts[at.index()] += number,
                Slot::Value(at) => held[at.index()] = self.values[at.index()][number as usize],
            }
        }
        Some(Configuration { counts, held })
    }

    /// The size of a network that is in `configuration`.
    pub fn size_of(&self, configuration: &Configuration) -> u32 {
        configuration.counts.iter().sum::<u32>() - self.protocol.leaders.len() as u32
    }
}
