//! The paper's definition of the symbolic graph, with no care for speed.

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::paper::symbolic::SymbolicGraph;
use crate::model::protocol::{Location, Objective, Protocol, Value};
use crate::model::step::Configuration;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node {
    /// A location for each process, sorted.
    pub concrete: Vec<Location>,
    pub occupied: BTreeSet<Location>,
    pub held: Vec<Value>,
}

impl Node {
    pub fn unpacked(graph: &SymbolicGraph, id: u32) -> Self {
        let (packing, packed) = (&graph.packing, graph.packed(id));
        let locations = || graph.protocol.locations();
        let copies = |q| std::iter::repeat_n(q, packing.count(packed, q) as usize);
        Self {
            concrete: locations().flat_map(copies).collect(),
            occupied: locations().filter(|&q| packing.occupies(packed, q)).collect(),
            held: packing.held(packed),
        }
    }

    pub fn is_target(&self, protocol: &Protocol) -> bool {
        // The abstract part stands for any number of processes.
        let mut counts = vec![0; protocol.locations().len()];
        self.concrete.iter().for_each(|at| counts[at.index()] += 1);
        self.occupied.iter().for_each(|at| counts[at.index()] += 7);
        protocol.meets_target(&Configuration { counts, held: self.held.clone() })
    }

    fn successors(&self, protocol: &Protocol) -> BTreeSet<Self> {
        let mut successors = BTreeSet::new();
        if self.is_target(protocol) && protocol.stops_at_target() {
            return successors;
        }
        for rule in protocol
            .rules
            .iter()
            .filter(|rule| rule.is_enabled(&crate::model::condition::RegistersOnly(&self.held)))
        {
            let mut held = self.held.clone();
            rule.writes.iter().for_each(|write| held[write.register.index()] = write.value);
            let after = || Self { held: held.clone(), ..self.clone() };
            if let Some(place) = self.concrete.iter().position(|&q| q == rule.from) {
                let mut next = after();
                next.concrete[place] = rule.to;
                next.concrete.sort();
                successors.insert(next);
            }
            if self.occupied.contains(&rule.from) {
                let (mut some, mut all) = (after(), after());
                some.occupied.insert(rule.to);
                all.occupied.remove(&rule.from);
                all.occupied.insert(rule.to);
                let is_condition = protocol.target.as_list().is_none();
                if !(is_condition && protocol.stops_at_target() && some.is_target(protocol)) {
                    successors.insert(all);
                }
                successors.insert(some);
            }
        }
        successors.remove(self);
        successors
    }
}

pub type Adjacency = BTreeMap<Node, BTreeSet<Node>>;

pub fn graph(protocol: &Protocol, index: u32) -> Adjacency {
    let mut concrete = [vec![protocol.start; index as usize], protocol.leaders.clone()].concat();
    concrete.sort();
    let (occupied, held) = (BTreeSet::from([protocol.start]), protocol.first_values.clone());
    let mut pending = vec![Node { concrete, occupied, held }];
    let mut graph = Adjacency::new();
    while let Some(node) = pending.pop() {
        graph.entry(node).or_insert_with_key(|node| {
            let successors = node.successors(protocol);
            pending.extend(successors.iter().cloned());
            successors
        });
    }
    graph
}

/// The nodes that cannot reach the target, or under `avoid` those in it.
pub fn lost<'g>(graph: &'g Adjacency, protocol: &Protocol) -> BTreeSet<&'g Node> {
    let mut winning: BTreeSet<_> = graph.keys().filter(|node| node.is_target(protocol)).collect();
    if protocol.objective == Objective::Avoid {
        return winning;
    }
    loop {
        let before = winning.len();
        for (node, successors) in graph {
            if !winning.contains(node) && successors.iter().any(|next| winning.contains(next)) {
                winning.insert(node);
            }
        }
        if winning.len() == before {
            return graph.keys().filter(|node| !winning.contains(node)).collect();
        }
    }
}
