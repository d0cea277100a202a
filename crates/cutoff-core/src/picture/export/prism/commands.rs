//! The commands of a PRISM model: in each configuration, exactly one for each distinct successor.
//!
//! Rules with the same move and the same writes share a command. Writes that change nothing have
//! the effect of a read. And where two lists of writes come to the same, the first one counts.

use std::collections::{BTreeMap, BTreeSet};

use crate::budget::{Meter, Stop};
use crate::model::condition::Condition;
use crate::model::protocol::{Location, Protocol, Read, Register, Value};
use crate::model::value_set::ValueSet;

/// What a read or a write takes in the commands' tables and guards, apart from its values.
const BYTES_PER_ACCESS: usize = 500;

/// Where a process goes from and to, unless it stays.
type Ends = Option<(Location, Location)>;
/// A move, and its writes.
pub(super) type Update = (Ends, Vec<(Register, Value)>);

pub(super) struct Commands {
    logic: Logic,
    /// When a step has each update, and its writes, if it has any, change a register.
    enabled: Vec<(Update, Condition)>,
    /// By move and write, the commands that have both.
    sharing: BTreeMap<(Ends, (Register, Value)), Vec<usize>>,
}

impl Commands {
    pub fn new(protocol: &Protocol, meter: &mut Meter) -> Result<Self, Stop> {
        let logic = Logic { values: protocol.values().len() };
        let mut ways = BTreeMap::<Update, BTreeMap<Location, Vec<Condition>>>::new();
        let mut allow = |update, from, when: Condition| {
            if when != Logic::NEVER {
                ways.entry(update).or_default().entry(from).or_default().push(when);
            }
        };
        // By location, whether it has a rule, and what those that can wait ask for.
        let mut leaving = vec![(false, Vec::new()); protocol.locations().len()];
        for rule in &protocol.rules {
            let ranges: usize = rule.all_reads().map(|read| read.values.ranges().len()).sum();
            let counts = || rule.guard.iter().flat_map(Condition::counts);
            let counted: usize = counts().map(|count| count.locations.len()).sum();
            let accesses = rule.all_reads().count() + counts().count() + rule.writes.len();
            meter.take(BYTES_PER_ACCESS * (1 + accesses) + 64 * ranges + 16 * counted)?;
            meter.work(32 * accesses + ranges)?;

            let moved = (rule.from != rule.to).then_some((rule.from, rule.to));
            let writes: Vec<_> = rule.writes.iter().map(|it| (it.register, it.value)).collect();
            let reads = rule.reads.iter().cloned().map(Condition::Read);
            let reads = logic.all(reads.chain(rule.guard.clone()));
            let keeps = logic.holds(writes.iter());
            allow((moved, writes), rule.from, logic.all([reads.clone(), logic.not(keeps.clone())]));
            allow((moved, Vec::new()), rule.from, logic.all([reads.clone(), keeps]));
            let (has_rule, reading) = &mut leaving[rule.from.index()];
            *has_rule = true;
            reading.extend(rule.can_wait().then_some(reads));
        }
        for (location, (has_rule, reading)) in protocol.locations().zip(leaving) {
            if !has_rule || !reading.is_empty() {
                allow((None, Vec::new()), location, logic.not(logic.any(reading)));
            }
        }

        let mut commands = Self { logic, enabled: Vec::new(), sharing: BTreeMap::new() };
        for (index, (update, from)) in ways.into_iter().enumerate() {
            for &write in &update.1 {
                commands.sharing.entry((update.0, write)).or_default().push(index);
            }
            let way = |(at, when)| logic.all([Condition::somebody_in(vec![at]), logic.any(when)]);
            commands.enabled.push((update, logic.any(from.into_iter().map(way))));
        }
        Ok(commands)
    }

    pub fn len(&self) -> usize {
        self.enabled.len()
    }

    /// A command's guard and update. The guards together may be far larger than the protocol.
    pub fn get(&self, index: usize, meter: &mut Meter) -> Result<(Condition, &Update), Stop> {
        let (update @ (moved, writes), enabled) = &self.enabled[index];
        // Two lists that both change a register can come to the same only if they share a write.
        let sharing = writes.iter().flat_map(|&write| &self.sharing[&(*moved, write)]);
        let earlier: BTreeSet<_> = sharing.filter(|&&it| it < index).collect();
        let mut parts = vec![enabled.clone()];
        for &other in earlier {
            let ((_, theirs), they_are_enabled) = &self.enabled[other];
            meter.work(4 + writes.len() * theirs.len())?;
            let only_ours = writes.iter().filter(|write| !theirs.contains(write));
            let only_theirs = theirs.iter().filter(|write| !writes.contains(write));
            let agree = self.logic.holds(only_ours.chain(only_theirs));
            if agree != Logic::NEVER {
                parts.push(self.logic.not(self.logic.all([they_are_enabled.clone(), agree])));
            }
        }
        Ok((self.logic.all(parts), update))
    }
}

/// Builds conditions that have no needless part: a conjunction or a disjunction reads a register
/// once, and holds no constant.
#[derive(Clone, Copy)]
struct Logic {
    values: usize,
}

impl Logic {
    const ALWAYS: Condition = Condition::And(Vec::new());
    const NEVER: Condition = Condition::Or(Vec::new());

    /// Each register holds its value.
    fn holds<'w>(self, writes: impl Iterator<Item = &'w (Register, Value)>) -> Condition {
        self.all(writes.map(|&(register, value)| {
            Condition::Read(Read { register, values: ValueSet::from_iter([value]) })
        }))
    }

    fn not(self, condition: Condition) -> Condition {
        let each = |parts: Vec<Condition>| parts.into_iter().map(|it| self.not(it)).collect();
        match condition {
            Condition::Count(_) => Condition::Not(Box::new(condition)),
            Condition::Read(Read { register, values }) => {
                Condition::Read(Read { register, values: values.complement(self.values) })
            }
            Condition::Not(part) => *part,
            Condition::And(parts) => Condition::Or(each(parts)),
            Condition::Or(parts) => Condition::And(each(parts)),
        }
    }

    fn all(self, parts: impl IntoIterator<Item = Condition>) -> Condition {
        self.not(self.any(parts.into_iter().map(|part| self.not(part))))
    }

    fn any(self, parts: impl IntoIterator<Item = Condition>) -> Condition {
        let (mut kept, mut read) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        let flat = parts.into_iter().flat_map(|part| match part {
            Condition::Or(parts) => parts,
            _ => vec![part],
        });
        for part in flat {
            match part {
                Condition::Read(it) => {
                    read.entry(it.register).or_default().extend_from_slice(it.values.ranges());
                }
                _ if part == Self::ALWAYS => return part,
                _ => kept.push(part),
            }
        }
        for (register, ranges) in read {
            match ValueSet::from_ranges(ranges) {
                values if values.len() == self.values => return Self::ALWAYS,
                values if values.is_empty() => {}
                values => kept.push(Condition::Read(Read { register, values })),
            }
        }
        if kept.len() == 1 { kept.remove(0) } else { Condition::Or(kept) }
    }
}
