//! The graph that is drawn: one connection for each pair of locations that some rule joins.

use rustc_hash::FxHashMap;

use super::label::{Labels, Wording};
use crate::model::protocol::{Location, Protocol, Read, Register};
use crate::model::value_set::ValueSet;

/// All the rules from one location to another, or a location's idle reads.
pub(crate) struct Connection {
    pub from: Location,
    pub to: Location,
    /// Indices into the protocol's rules. Idle reads have none.
    pub rules: Vec<u32>,
}

impl Connection {
    pub fn is_loop(&self) -> bool {
        self.from == self.to
    }

    pub fn wording<'p>(&self, protocol: &Protocol, labels: &Labels<'p>) -> Wording<'p> {
        labels.merged(self.rules.iter().map(|&rule| &protocol.rules[rule as usize]))
    }
}

/// The connections, in the order of their first rules.
pub(crate) fn connections(protocol: &Protocol) -> Vec<Connection> {
    let mut connections: Vec<Connection> = Vec::new();
    let mut known = FxHashMap::default();
    for (index, rule) in (0..).zip(&protocol.rules) {
        let connection = *known.entry((rule.from, rule.to)).or_insert_with(|| {
            connections.push(Connection { from: rule.from, to: rule.to, rules: Vec::new() });
            connections.len() - 1
        });
        connections[connection].rules.push(index);
    }
    connections
}

/// A loop for each location that can idle, with the values on which it does. There are none to
/// give if its rules read several registers or have a guard: it idles whenever none of them can
/// fire.
pub(crate) fn idle_reads(protocol: &Protocol) -> Vec<(Connection, Option<Read>)> {
    let mut reads = vec![Vec::new(); protocol.location_names.len()];
    let mut has_rule = vec![false; reads.len()];
    let mut has_guard = has_rule.clone();
    for rule in &protocol.rules {
        has_rule[rule.from.index()] = true;
        if rule.guard.is_some() {
            has_guard[rule.from.index()] = true;
        } else if rule.can_wait() {
            reads[rule.from.index()].push(&rule.reads[..]);
        }
    }
    let unheld = unheld_values(protocol);
    let every: ValueSet = protocol.values().collect();
    // The values that a register may hold, and that no rule which reads only it accepts.
    let refused = |reads: &[&[Read]], register: Register| {
        let lone = reads.iter().filter(|it| it.len() == 1 && it[0].register == register);
        let accepted = lone.map(|it| &it[0].values).chain([&unheld[register.index()]]);
        let accepted = ValueSet::from_ranges(accepted.flat_map(ValueSet::ranges).cloned());
        Read { register, values: accepted.complement(protocol.value_names.len()) }
    };
    let idle = protocol.locations().zip(reads).filter_map(|(location, reads)| {
        let mut registers: Vec<_> = reads.iter().copied().flatten().map(|it| it.register).collect();
        registers.sort_unstable();
        registers.dedup();
        let mut refusals: Vec<_> = registers.iter().map(|&it| refused(&reads, it)).collect();
        let read = match refusals.len() {
            _ if refusals.iter().any(|read| read.values.is_empty()) => return None,
            _ if has_guard[location.index()] => None,
            0 if has_rule[location.index()] => return None,
            0 => Some(Read { register: Register(0), values: every.clone() }),
            1 => refusals.pop(),
            _ => None,
        };
        Some((Connection { from: location, to: location, rules: Vec::new() }, read))
    });
    idle.collect()
}

/// By register, the values that belong to others: it neither starts with them nor is set to them.
/// All values belong to the unnamed register.
fn unheld_values(protocol: &Protocol) -> Vec<ValueSet> {
    if protocol.register_names.is_empty() {
        return vec![ValueSet::default()];
    }
    let count = protocol.value_names.len();
    protocol.given_values().iter().map(|given| given.complement(count)).collect()
}
