//! The rules, sorted by the value of one register.
//!
//! One register may be *cut*: a run is cut before each write to it, and each piece is an *epoch*, in
//! which it holds one value. Without such a register a whole run is one epoch.

use crate::analysis::reduction::Reduced;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Register, Rule, Value};
use crate::model::step::Configuration;
use crate::model::value_set::ValueSet;

/// What a rule takes in one epoch, with its share of the events.
const BYTES_PER_RULE: usize = 160;

/// The time between two writes to the cut register. Rules are given by their indices.
#[derive(Default)]
pub(super) struct Epoch {
    /// The writes that begin it.
    pub writes: Vec<u32>,
    /// The other rules that can fire during it.
    pub reads: Vec<u32>,
}

pub(super) struct Epochs {
    pub cut: Option<Register>,
    /// In the order in which they can first come about.
    pub all: Vec<Epoch>,
    /// By epoch, what the cut register holds.
    pub values: Vec<Value>,
}

impl Epochs {
    /// It cuts a register if `may_cut` and one will do.
    pub fn new(reduced: &Reduced, may_cut: bool, budget: &mut Budget) -> Result<Self, Stop> {
        let rules = &reduced.protocol.rules;
        let Some(cut) = best_cut(reduced).filter(|_| may_cut) else {
            let only = Epoch { writes: Vec::new(), reads: (0..rules.len() as u32).collect() };
            return Ok(Self { cut: None, all: vec![only], values: Vec::new() });
        };
        let count = reduced.values_of(cut);
        let mut by_value: Vec<_> = (0..count).map(|_| Epoch::default()).collect();
        let every_value: ValueSet = (0..count).map(Value).collect();
        let mut listed = 0;
        for (index, rule) in (0..).zip(rules) {
            if let Some(value) = rule.write_of(cut) {
                by_value[value.index()].writes.push(index);
                continue;
            }
            for range in rule.read_of(cut).unwrap_or(&every_value).ranges() {
                listed += range.len();
                budget.work(1 + range.len() as u64)?;
                budget.hold(listed.saturating_mul(BYTES_PER_RULE))?;
                range.clone().for_each(|value| by_value[value as usize].reads.push(index));
            }
        }
        let values = reduced.values_by_time(cut);
        let all = values.iter().map(|value| std::mem::take(&mut by_value[value.index()])).collect();
        Ok(Self { cut: Some(cut), all, values })
    }

    /// The epoch that `configuration` is in.
    pub fn at(&self, configuration: &Configuration) -> usize {
        let held = self.cut.map(|cut| configuration.held[cut.index()]);
        self.values.iter().position(|&value| Some(value) == held).unwrap_or(0)
    }

    /// The registers other than the cut one that `rule` reads or writes, with repeats.
    pub fn others(&self, rule: &Rule) -> impl Iterator<Item = Register> {
        let reads = rule.reads.iter().map(|read| read.register);
        let writes = rule.writes.iter().map(|write| write.register);
        reads.chain(writes).filter(|&register| self.cut != Some(register))
    }

    /// Whether `rule` touches no level but those of its ends.
    pub fn is_bare(&self, rule: &Rule) -> bool {
        rule.guard.is_none() && self.others(rule).next().is_none()
    }

    /// The memory that they, and the events made from them, take.
    pub fn bytes(&self) -> usize {
        let rules = self.all.iter().map(|epoch| epoch.reads.len() + epoch.writes.len());
        rules.sum::<usize>() * BYTES_PER_RULE
    }
}

/// What a write does must not depend on what the register held, so no rule may test it as well.
/// Nor may a target that runs go round, or a guard: each of those is one set for all epochs.
fn best_cut(reduced: &Reduced) -> Option<Register> {
    let protocol = &reduced.protocol;
    let mut is_plain = vec![true; protocol.registers().len()];
    for rule in &protocol.rules {
        let tested = rule.reads.iter().filter(|read| rule.write_of(read.register).is_some());
        let guarded = rule.guard.iter().flat_map(|guard| guard.reads());
        tested.chain(guarded).for_each(|read| is_plain[read.register.index()] = false);
    }
    if reduced.goes_round_target() {
        protocol.target.reads().for_each(|read| is_plain[read.register.index()] = false);
    }
    let matters = |&register: &Register| reduced.values_of(register) > 1;
    let registers = protocol.registers().filter(|register| is_plain[register.index()]);
    registers.filter(matters).max_by_key(|&register| reduced.values_of(register))
}
