//! What could be reached if every value, once written, stayed readable. No run does more.

use std::collections::{BTreeSet, VecDeque};

use crate::budget::{Budget, Stop};
use crate::protocol::{Location, Protocol, Rule, Value};
use crate::value_set::ValueSet;

pub(super) struct Live {
    /// In the order of their discovery, without those that end a run.
    pub locations: Vec<Location>,
    /// The initial value is the first.
    pub values: Vec<Value>,
    pub rules: Vec<u32>,
}

impl Live {
    pub fn new(protocol: &Protocol, budget: &mut Budget) -> Result<Self, Stop> {
        let mut leaving: Vec<Vec<(u32, &Rule)>> = vec![Vec::new(); protocol.location_names.len()];
        for (index, rule) in (0..).zip(&protocol.rules) {
            leaving[rule.from.index()].push((index, rule));
        }
        let mut live =
            Self { locations: Vec::new(), values: vec![protocol.register], rules: Vec::new() };
        let mut reached = vec![false; leaving.len()];
        let mut held = BTreeSet::from([protocol.register.0]);
        let mut arrivals = VecDeque::from([protocol.start]);
        let (mut waiting, mut offered): (Vec<(u32, &Rule)>, usize) = (Vec::new(), 1);
        loop {
            let mut enabled = Vec::new();
            if let Some(location) = arrivals.pop_front() {
                if protocol.ends_run(location)
                    || std::mem::replace(&mut reached[location.index()], true)
                {
                    continue;
                }
                live.locations.push(location);
                for &(index, rule) in &leaving[location.index()] {
                    let can_read = |set: &ValueSet| {
                        set.runs().iter().any(|run| held.range(run.clone()).next().is_some())
                    };
                    if rule.read.as_ref().is_none_or(can_read) {
                        &mut enabled
                    } else {
                        &mut waiting
                    }
                    .push((index, rule));
                }
            } else if let Some(&value) = live.values.get(offered) {
                offered += 1;
                budget.work(waiting.len() as u64 / 4)?;
                enabled.extend(waiting.extract_if(.., |(_, rule)| rule.fire(value).is_some()));
            } else {
                return Ok(live);
            }
            budget.work(1 + enabled.len() as u64)?;
            for (index, rule) in enabled {
                live.rules.push(index);
                arrivals.push_back(rule.to);
                live.values.extend(rule.write.filter(|value| held.insert(value.0)));
            }
        }
    }
}
