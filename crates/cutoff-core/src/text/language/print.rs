//! Writes a protocol as flat text, which reads back as the same protocol.

use std::fmt;

use super::linear::Linear;
use super::values::split;
use crate::model::condition::{Comparison, Condition, Count};
use crate::model::protocol::{Location, Objective, Protocol, Read, Register, Rule};
use crate::model::value_set::ValueSet;
use crate::model::watch::WatchBound;

/// Fewer values than this in a row are listed one by one, which other tools read more easily.
const LONG_RANGE: usize = 32;

/// A deeper condition gets only the brackets that it needs, so that it stays within the limit on
/// nesting.
const MOST_BRACKETED: usize = 8;

/// Writes the flat text: no `param`, `for` or `if`, and a rule a line.
impl fmt::Display for Protocol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printer = Printer::new(self);
        let name = |location: Location| self.location_name(location);
        writeln!(f, "data {}", printer.list(&self.values().collect()))?;
        if self.has_crowd {
            writeln!(f, "start {}", name(self.start))?;
        }
        if !self.leaders.is_empty() {
            writeln!(f, "leader {}", printer.locations(&self.leaders))?;
        }
        writeln!(f, "register {}", printer.first_values())?;
        writeln!(f, "target {}", printer.condition(&self.target))?;
        if self.objective != Objective::Reach {
            writeln!(f, "objective {}", self.objective.keyword())?;
        }

        writeln!(f)?;
        let mut mentioned: Vec<bool> = self.places.iter().map(Option::is_some).collect();
        for at in self.leaders.iter().chain([&self.start]) {
            mentioned[at.index()] = true;
        }
        for rule in &self.rules {
            writeln!(f, "{}", printer.rule(rule))?;
            mentioned[rule.from.index()] = true;
            mentioned[rule.to.index()] = true;
        }
        let nothing = printer.read(&Read { register: Register(0), values: ValueSet::default() });
        let targets = self.target.locations();
        for counted in self.counted_locations() {
            if !std::mem::replace(&mut mentioned[counted.index()], true) {
                let is_target = targets.binary_search(&counted).is_ok();
                let what = if is_target { "the target" } else { "what a guard counts" };
                let name = name(counted);
                writeln!(f, "{name} -> {name} : {nothing}  // no rule: it only names {what}")?;
            }
        }

        if !self.watches.is_empty() {
            writeln!(f)?;
        }
        for watch in &self.watches {
            let names = printer.locations(&watch.locations);
            if watch.bounds.is_empty() {
                writeln!(f, "watch {names}")?;
            }
            for bound in &watch.bounds {
                writeln!(f, "watch {names} <= {}", printer.bound(bound))?;
            }
        }

        if self.places.iter().any(Option::is_some) {
            writeln!(f)?;
        }
        for (location, place) in self.locations().zip(&self.places) {
            if let Some((x, y)) = place {
                writeln!(f, "place {} at {x}, {y}", name(location))?;
            }
        }
        Ok(())
    }
}

impl Objective {
    /// What the `objective` statement calls it.
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Reach => "reach",
            Self::All => "all",
            Self::Repeat => "repeat",
            Self::Avoid => "avoid",
            Self::Stay => "stay",
        }
    }
}

impl Protocol {
    /// The target as a text would give it: `done`, or `inside >= 2 and R(lock: free)`.
    pub fn target_text(&self) -> String {
        Printer::new(self).condition(&self.target)
    }

    /// What follows `register` in a text: `0`, or `x = 0, y = 1`.
    pub(crate) fn registers_text(&self) -> String {
        Printer::new(self).first_values()
    }

    /// The target's text, unless the target says no more than a bare list of locations does.
    pub fn condition_text(&self) -> Option<String> {
        self.target.as_list().is_none().then(|| self.target_text())
    }
}

/// Writes the rules of one protocol, each in time that does not grow with the number of values.
pub(crate) struct Printer<'p> {
    protocol: &'p Protocol,
    streaks: Vec<usize>,
}

impl<'p> Printer<'p> {
    pub fn new(protocol: &'p Protocol) -> Self {
        Self { protocol, streaks: streaks(protocol) }
    }

    /// `a -> b : R(0)`
    pub fn rule(&self, rule: &Rule) -> String {
        let name = |location| self.protocol.location_name(location);
        format!("{} -> {} : {}", name(rule.from), name(rule.to), self.label(rule))
    }

    /// `R(0, 1)`, `R(not 0)`, `R(*)`, `W(1)`, `R(0) W(1)` or `R(x: 0) W(x: 1) when (a == 0)`.
    pub fn label(&self, rule: &Rule) -> String {
        let reads = rule.reads.iter().map(|read| match rule.reads.len() {
            1 => self.lone_read(read),
            _ => self.read(read),
        });
        let writes = rule
            .writes
            .iter()
            .map(|write| self.access("W", write.register, self.protocol.value_name(write.value)));
        let guard = rule.guard.as_ref().map(|guard| self.guard(guard));
        reads.chain(writes).chain(guard).collect::<Vec<_>>().join(" ")
    }

    /// `when (a, b == 0)`
    pub fn guard(&self, guard: &Condition) -> String {
        format!("when ({})", self.condition(guard))
    }

    /// `a, b >= 2 and not R(x: 1)`
    pub fn condition(&self, condition: &Condition) -> String {
        match condition {
            Condition::Count(count) => self.count(count, true),
            _ => self.part(condition, depth(condition) <= MOST_BRACKETED),
        }
    }

    /// With `is_generous`, an `and` inside an `or` gets the brackets that only people need.
    fn part(&self, condition: &Condition, is_generous: bool) -> String {
        let bracketed = |part: &Condition| format!("({})", self.part(part, is_generous));
        let factor = |part: &Condition| match part {
            Condition::And(_) | Condition::Or(_) => bracketed(part),
            _ => self.part(part, is_generous),
        };
        let term = |part: &Condition| match part {
            Condition::And(_) if !is_generous => self.part(part, false),
            _ => factor(part),
        };
        match condition {
            Condition::Count(count) => self.count(count, false),
            Condition::Read(read) => self.lone_read(read),
            Condition::Not(part) => format!("not {}", factor(part)),
            Condition::And(parts) => parts.iter().map(factor).collect::<Vec<_>>().join(" and "),
            Condition::Or(parts) => parts.iter().map(term).collect::<Vec<_>>().join(" or "),
        }
    }

    /// `R(0, 1)` or `R(x: not 0)`
    pub fn read(&self, read: &Read) -> String {
        self.access("R", read.register, &self.values(&read.values))
    }

    /// A read with no other beside it, where `R(*)` needs no name.
    fn lone_read(&self, read: &Read) -> String {
        let is_any = read.register == Register(0) && read.values.len() == self.streaks.len();
        if is_any && !self.protocol.register_names.is_empty() {
            return "R(*)".to_owned();
        }
        self.read(read)
    }

    fn access(&self, letter: &str, register: Register, values: &str) -> String {
        match self.protocol.register_names.get(register.index()) {
            Some(name) => format!("{letter}({name}: {values})"),
            None => format!("{letter}({values})"),
        }
    }

    /// `0`, or `x = 0, y = 1`.
    fn first_values(&self) -> String {
        let named =
            self.protocol.named_registers().map(|(name, first)| format!("{name} = {first}"));
        let named: Vec<_> = named.collect();
        if named.is_empty() { self.protocol.register_name().to_owned() } else { named.join(", ") }
    }

    fn locations(&self, locations: &[Location]) -> String {
        locations.iter().map(|&at| self.protocol.location_name(at)).collect::<Vec<_>>().join(", ")
    }

    fn count(&self, count: &Count, is_whole: bool) -> String {
        // In a longer condition, a bare `not` would take the word after it as its operand.
        let is_not = |&at: &Location| self.protocol.location_name(at).eq_ignore_ascii_case("not");
        let may_be_bare = is_whole || !count.locations.iter().all(is_not);
        let locations = self.locations(&count.locations);
        if (count.comparison, count.bound) == (Comparison::AtLeast, 1) && may_be_bare {
            return locations;
        }
        format!("{locations} {} {}", count.comparison.sign(), count.bound)
    }

    /// `size - 1 when R(0)`
    fn bound(&self, bound: &WatchBound) -> String {
        let most = Linear { factor: bound.factor, offset: bound.offset };
        match &bound.when {
            Some(read) => format!("{most} when {}", self.lone_read(read)),
            None => most.to_string(),
        }
    }

    fn values(&self, values: &ValueSet) -> String {
        if values.is_empty() {
            return "1..0".to_owned();
        }
        let others = values.complement(self.streaks.len());
        if values.len() <= 2 || values.len() <= 2 * others.len() {
            self.list(values)
        } else if others.is_empty() {
            "*".to_owned()
        } else {
            format!("not {}", self.list(&others))
        }
    }

    fn list(&self, values: &ValueSet) -> String {
        let mut items = Vec::new();
        for stretch in values.ranges() {
            let (mut at, end) = (stretch.start as usize, stretch.end as usize);
            while at < end {
                let name = &self.protocol.value_names[at];
                let length = self.streaks[at].min(end - at);
                if let Some((stem, first)) = split(name).filter(|_| length >= LONG_RANGE) {
                    let range = format!("{first}..{}", first + (length as i64 - 1));
                    items.push(if stem.is_empty() { range } else { format!("{stem}[{range}]") });
                    at += length;
                } else {
                    items.push(name.clone());
                    at += 1;
                }
            }
        }
        items.join(", ")
    }
}

fn depth(condition: &Condition) -> usize {
    match condition {
        Condition::Count(_) | Condition::Read(_) => 0,
        Condition::Not(part) => 1 + depth(part),
        Condition::And(parts) | Condition::Or(parts) => {
            1 + parts.iter().map(depth).max().unwrap_or(0)
        }
    }
}

/// By value, how many from it on count up in steps of one, as `f0`, `f1`, `f2` do.
pub(crate) fn streaks(protocol: &Protocol) -> Vec<usize> {
    let mut streaks = vec![1; protocol.value_names.len()];
    for (at, pair) in protocol.value_names.windows(2).enumerate().rev() {
        let next = split(&pair[0]).and_then(|(stem, n)| Some((stem, n.checked_add(1)?)));
        if next.is_some() && next == split(&pair[1]) {
            streaks[at] += streaks[at + 1];
        }
    }
    streaks
}
