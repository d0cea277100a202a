//! Pre* by saturation, for the sets that need no stages.
//!
//! Where it can, it cuts a register as the engine does (docs/algorithms.md): a write and the reads
//! after it are one event, on the set of what reaches the aim whatever that register holds. Without
//! that, the filter doubles its work with each stage. Unlike the engine it then puts the register
//! back, since a certificate must say what holds for each value.

use std::collections::BTreeMap;

use super::encoding::{Changes, Encoding};
use crate::budget::{Budget, Stop};
use crate::model::overestimate::Overestimate;
use crate::model::protocol::{Location, Objective, Protocol, Register, Rule, Value};
use crate::sets::{Event, Level, Set, Source, System, Transfer};

/// The time for which the cut register holds one value.
struct Epoch {
    value: Value,
    reads: System,
    /// The aim while it does. The set is kept.
    aim: Set,
}

/// The register with the most values that no rule both tests and writes, if it has enough.
pub(super) fn register_to_cut(protocol: &Protocol, live: &Overestimate) -> Option<Register> {
    /// With fewer values, the copies of the other rules cost more than the cut saves.
    const LEAST_VALUES: usize = 4;
    let is_plain = |&register: &Register| {
        let mut rules = live.fired.iter().map(|&index| &protocol.rules[index as usize]);
        !rules.any(|rule| rule.write_of(register).is_some() && rule.read_of(register).is_some())
    };
    let values = |register: &Register| live.held[register.index()].len();
    protocol
        .registers()
        .filter(|register| values(register) >= LEAST_VALUES)
        .filter(is_plain)
        .max_by_key(values)
}

impl Encoding<'_> {
    /// What can reach `aim` without leaving `within`, which holds it. If `round_target`, that keeps
    /// runs out of the target. There are no guards. Both sets are kept, and so is the result.
    pub fn saturated(
        &mut self,
        mut aim: Set,
        within: Set,
        round_target: bool,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        // A rule with an end in a bare target would tie that to every level, and once is enough.
        let protocol = self.protocol;
        let beyond_aim = self.store.difference(within, aim, budget)?;
        let is_decided = self.store.intersection(beyond_aim, self.target, budget)? == Set::EMPTY;
        let decides = |at| is_decided && protocol.objective != Objective::All && protocol.lists(at);
        let mut rules = Vec::new();
        for &index in &self.live.fired {
            let Rule { from, to, .. } = *self.rule(index);
            if !decides(from) && !decides(to) {
                rules.push(index);
            } else if !round_target {
                let arriving = self.store.intersection(aim, self.target, budget)?;
                aim = self.add_before(aim, &[index], arriving, within, budget)?;
            }
        }
        self.store.keep(aim);
        rules.sort_by_key(|&index| {
            (self.level(self.rule(index).from), self.level(self.rule(index).to))
        });

        let reaching = match register_to_cut(protocol, self.live) {
            Some(register) if self.ignores(within, register, budget)? => {
                self.by_epochs(register, &rules, aim, within, round_target, budget)?
            }
            _ => {
                let transfers =
                    rules.iter().flat_map(|&index| self.transfers(index, None, round_target));
                let events = transfers.map(Event::Take).collect();
                let system = self.store.system(events);
                self.store.close(system, aim, within, budget)?
            }
        };
        Ok(self.store.keep(reaching))
    }

    /// Whether `set` is the same for all the values that `register` may hold.
    fn ignores(&mut self, set: Set, register: Register, budget: &mut Budget) -> Result<bool, Stop> {
        let first =
            self.given(set, register, self.protocol.first_values[register.index()], budget)?;
        for value in self.live.held[register.index()].iter() {
            if self.given(set, register, value, budget)? != first {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn by_epochs(
        &mut self,
        register: Register,
        rules: &[u32],
        aim: Set,
        within: Set,
        round_target: bool,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let within =
            self.given(within, register, self.protocol.first_values[register.index()], budget)?;
        self.store.keep(within);
        let (mut epochs, mut events, mut always) = (Vec::new(), Vec::new(), Set::EMPTY);
        for value in self.live.held[register.index()].iter() {
            budget.work(rules.len() as u64)?;
            let (mut reads, mut writes) = (Vec::new(), Vec::new());
            for &index in rules {
                let rule = self.rule(index);
                match rule.write_of(register) {
                    Some(written) if written == value => {
                        writes.extend(self.transfers(index, Some(register), round_target))
                    }
                    None if rule.read_of(register).is_none_or(|values| values.contains(value)) => {
                        reads.extend(self.transfers(index, Some(register), round_target));
                    }
                    _ => {}
                }
            }
            let reads = self.store.system(reads.into_iter().map(Event::Take).collect());
            let aim = self.given(aim, register, value, budget)?;
            self.store.keep(aim);
            let after = |writes: &[Transfer]| Event::After {
                inner: reads,
                transfers: writes.into(),
                bounded: round_target,
            };
            always = self.store.add_image(always, &after(&writes), aim, within, budget)?;
            // Each group of writes lies as low as it can.
            let mut groups: BTreeMap<Level, Vec<Transfer>> = BTreeMap::new();
            writes
                .iter()
                .for_each(|write| groups.entry(write.top.max(reads.top)).or_default().push(*write));
            events.extend(writes.iter().copied().map(Event::Take));
            events.extend(groups.values().map(|writes| after(writes)));
            epochs.push(Epoch { value, reads, aim });
        }
        let system = self.store.system(events);
        let always = self.store.close(system, always, within, budget)?;
        self.store.keep(always);

        let mut reaching = Set::EMPTY;
        for Epoch { value, reads, aim } in epochs {
            self.store.keep(reaching);
            let end = self.store.union(always, aim, budget)?;
            let during = self.store.close(reads, end, within, budget)?;
            let holding = self.holding(register, value);
            let during = self.store.changed(during, &[holding], budget)?;
            reaching = self.store.union(reaching, during, budget)?;
        }
        Ok(reaching)
    }

    /// What `set` asks of the rest, if `register` holds `value`.
    fn given(
        &mut self,
        set: Set,
        register: Register,
        value: Value,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let source = Source::At(self.position(register, value));
        let change = (self.register_level(register), self.store.table([(0, source)]));
        self.store.changed(set, &[change], budget)
    }

    /// The ways back along a rule, which leave the register `cut` alone. It is swept if that is sound.
    fn transfers(
        &mut self,
        index: u32,
        cut: Option<Register>,
        round_target: bool,
    ) -> Vec<Transfer> {
        let rule = self.rule(index);
        let mut accesses: Changes = self.accesses_backward(rule);
        accesses.retain(|&(level, _)| cut.is_none_or(|cut| level != self.register_level(cut)));
        if self.can_sweep(rule) && !(round_target && self.may_cross_target(rule)) {
            let (from, to) = (self.level(rule.to), self.level(rule.from));
            return vec![self.store.swept(from, to, &accesses, None, index)];
        }
        let ways = self.moves(rule.to, rule.from, None).into_iter();
        ways.map(|moves| self.store.transfer(&[moves, accesses.clone()].concat(), index)).collect()
    }

    /// Whether a sweep along `rule` might pass through the target between two configurations that
    /// are outside it. Under `all` it cannot, since those on the way have both ends occupied.
    fn may_cross_target(&self, rule: &Rule) -> bool {
        let has = |locations: &[Location], at| locations.binary_search(&at).is_ok();
        let mut lists = self.protocol.target.counts().map(|count| &count.locations);
        self.protocol.objective != Objective::All
            && lists.any(|list| has(list, rule.from) != has(list, rule.to))
    }
}
