//! The sets and ways of a certificate while they are in a store, and how they are written out.

use cutoff_checker::{Certificate, Claim, ClosedSets, Level, LevelKind, Ways};
use rustc_hash::FxHashMap;

use super::encoding::{Encoding, Slot};
use super::way::Stage;
use crate::budget::{Budget, Stop};
use crate::model::protocol::Objective;
use crate::sets::Set;

/// What a node and a step take without their edges and names, with room for their lists to grow.
const NODE_BYTES: usize = 96;
const STEP_BYTES: usize = 128;

/// All its sets are kept.
#[derive(Default)]
pub(super) struct Proof {
    pub never: Set,
    pub sure: Set,
    pub settled: Set,
    pub restless: Set,
    pub to_target: Vec<Stage>,
    pub to_lost: Vec<Stage>,
    pub to_settled: Vec<Stage>,
    pub to_outside: Vec<Stage>,
}

impl Proof {
    /// Makes it prove what `other` does too.
    pub fn join(
        &mut self,
        other: Self,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for (set, more) in [
            (&mut self.never, other.never),
            (&mut self.sure, other.sure),
            (&mut self.settled, other.settled),
            (&mut self.restless, other.restless),
        ] {
            let joined = encoding.store.union(*set, more, budget)?;
            *set = encoding.store.keep(joined);
        }
        self.to_target.extend(other.to_target);
        self.to_lost.extend(other.to_lost);
        self.to_settled.extend(other.to_settled);
        self.to_outside.extend(other.to_outside);
        Ok(())
    }

    pub fn write(
        &self,
        claim: &Claim,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<Certificate, Stop> {
        let mut restless = self.restless;
        if encoding.protocol.objective == Objective::Stay {
            // That proves the impossible sizes failing, as `never` does under the other objectives.
            restless = encoding.store.union(restless, self.never, budget)?;
        }
        encoding.store.freeze();
        let numbers = FxHashMap::from_iter([(Set::EMPTY, 0), (Set::FULL, 1)]);
        let mut writer =
            Writer { encoding, numbers, nodes: Vec::new(), bytes: encoding.store.bytes() };
        let sets = ClosedSets {
            never: writer.number(self.never, budget)?,
            sure: writer.number(self.sure, budget)?,
            settled: writer.number(self.settled, budget)?,
            restless: writer.number(restless, budget)?,
        };
        let ways = Ways {
            target: writer.way(&self.to_target, budget)?,
            lost: writer.way(&self.to_lost, budget)?,
            settled: writer.way(&self.to_settled, budget)?,
            outside: writer.way(&self.to_outside, budget)?,
        };
        Ok(Certificate {
            format: Certificate::FORMAT.to_owned(),
            version: Certificate::VERSION,
            verdict: claim.clone(),
            period: encoding.period,
            levels: encoding.slots.iter().rev().map(|&slot| level(slot, encoding)).collect(),
            nodes: writer.nodes,
            sets,
            ways,
        })
    }
}

fn level(slot: Slot, encoding: &Encoding) -> Level {
    let protocol = encoding.protocol;
    match slot {
        Slot::Count(at) => {
            Level(LevelKind::Count, protocol.location_name(at).to_owned(), Vec::new())
        }
        Slot::Remainder(at) => {
            Level(LevelKind::Remainder, protocol.location_name(at).to_owned(), Vec::new())
        }
        Slot::Value(register) => {
            let name = protocol.register_names.get(register.index()).cloned().unwrap_or_default();
            let values = encoding.values[register.index()].iter();
            Level(
                LevelKind::Register,
                name,
                values.map(|&value| protocol.value_name(value).to_owned()).collect(),
            )
        }
    }
}

struct Writer<'e, 'p> {
    encoding: &'e Encoding<'p>,
    numbers: FxHashMap<Set, u32>,
    nodes: Vec<(u32, Vec<(u32, u32)>)>,
    bytes: usize,
}

impl Writer<'_, '_> {
    /// Lists the nodes of `set` that are new, each after its children.
    fn number(&mut self, set: Set, budget: &mut Budget) -> Result<u32, Stop> {
        let mut pending = vec![set];
        while let Some(&node) = pending.last() {
            if self.numbers.contains_key(&node) {
                pending.pop();
                continue;
            }
            let (level, ranges) = self.encoding.store.ranges(node);
            budget.work(ranges.len() as u64)?;
            let children = ranges.iter().map(|&(_, child)| child);
            pending.extend(children.filter(|child| !self.numbers.contains_key(child)));
            if pending.last() == Some(&node) {
                let edges: Vec<_> =
                    ranges.iter().map(|(first, child)| (*first, self.numbers[child])).collect();
                self.bytes += NODE_BYTES + size_of_val(&edges[..]);
                budget.hold(self.bytes)?;
                self.numbers.insert(node, self.numbers.len() as u32);
                self.nodes.push((self.encoding.slots.len() as u32 - level, edges));
            }
        }
        Ok(self.numbers[&set])
    }

    fn way(
        &mut self,
        stages: &[Stage],
        budget: &mut Budget,
    ) -> Result<Vec<cutoff_checker::Stage>, Stop> {
        let protocol = self.encoding.protocol;
        let mut written = Vec::new();
        for Stage { rules, set } in stages {
            self.bytes += rules.len() * STEP_BYTES;
            budget.hold(self.bytes)?;
            let rules = rules.iter().map(|&index| &protocol.rules[index as usize]);
            let steps = rules.map(|rule| {
                [rule.from, rule.to].map(|end| protocol.location_name(end).to_owned()).into()
            });
            written.push(cutoff_checker::Stage {
                set: self.number(*set, budget)?,
                steps: steps.collect(),
            });
        }
        Ok(written)
    }
}

/// About the memory that `certificate` takes, and that the checker's lists of its parts do.
pub(super) fn bytes_of(certificate: &Certificate) -> usize {
    let Certificate { levels, nodes, ways, .. } = certificate;
    let stages = [&ways.target, &ways.lost, &ways.settled, &ways.outside].into_iter().flatten();
    let names = stages
        .map(|stage| 1 + stage.steps.len())
        .chain(levels.iter().map(|level| 1 + level.2.len()));
    let edges = nodes.iter().map(|(_, edges)| edges.capacity() * size_of::<(u32, u32)>());
    names.sum::<usize>() * STEP_BYTES + nodes.len() * NODE_BYTES + edges.sum::<usize>()
}
