//! η: the minimal configurations without the target that can reach it, in the plain order.
//!
//! This is the backward search for coverability. To cover m after a rule q → q′, a configuration
//! must cover m with one process taken from q′, if m has one there, and one more in q.

use super::basis::{List, Search, location, processes, shift};
use crate::budget::Meter;
use crate::budget::Stop;
use crate::model::condition::RegistersOnly;
use crate::model::protocol::{Protocol, Register, Rule, Value};
use crate::sets::marking::Tokens;
use crate::sets::trie::Trie;

pub(crate) struct Eta<'p> {
    pub list: List,
    protocol: &'p Protocol,
    /// The η of each value. One more set has the multisets that were tried with every value.
    trie: Trie,
    /// The rules from locations outside the target, by the location that they enter.
    entering: Vec<Vec<&'p Rule>>,
    /// Those of them that write, by their value.
    writing: Vec<Vec<&'p Rule>>,
}

impl<'p> Eta<'p> {
    pub fn new(protocol: &'p Protocol) -> Self {
        let (locations, values) = (protocol.locations().len(), protocol.values().len());
        let mut entering = vec![Vec::new(); locations];
        let mut writing = vec![Vec::new(); values];
        for rule in protocol.rules.iter().filter(|rule| !protocol.lists(rule.from)) {
            entering[rule.to.index()].push(rule);
            if let Some(value) = rule.write_of(Register::FIRST) {
                writing[value.index()].push(rule);
            }
        }
        let trie = Trie::new(values + 1);
        Self { list: List::default(), protocol, trie, entering, writing }
    }

    pub fn find_all(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        meter.budget.phase("finding the minimal configurations η", None);
        for target in self.protocol.target.locations() {
            for rule in self.entering[target.index()].clone() {
                let alone = [processes(rule.from, 1)];
                match rule.read_of(Register::FIRST) {
                    Some(values) => values.iter().try_for_each(|d| self.offer(&alone, d, meter))?,
                    None => self.offer_with_every_value(&alone, meter)?,
                }
            }
        }
        self.saturate(meter)
    }

    /// The paper's K: the largest count in the list, and at least 1.
    pub fn largest_count(&self) -> u32 {
        self.list.largest_count().max(1)
    }

    /// Whether a configuration without the target can reach it. The list must be complete.
    pub fn wins(
        &mut self,
        counts: &[Tokens],
        value: Value,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        Ok(self.trie.below(value.0, counts, None, meter)?.is_some())
    }

    fn offer(&mut self, counts: &[Tokens], value: Value, meter: &mut Meter) -> Result<(), Stop> {
        if !self.wins(counts, value, meter)? {
            self.trie.insert(value.0, counts, self.list.len(), meter)?;
            self.list.push(counts, value, meter)?;
        }
        Ok(())
    }

    /// Before a write, the register may hold anything.
    fn offer_with_every_value(&mut self, counts: &[Tokens], meter: &mut Meter) -> Result<(), Stop> {
        let tried = self.protocol.values().len() as u32;
        if self.trie.below(tried, counts, None, meter)?.is_some() {
            return Ok(());
        }
        self.trie.insert(tried, counts, 0, meter)?;
        self.protocol.values().try_for_each(|value| self.offer(counts, value, meter))
    }
}

impl Search for Eta<'_> {
    fn list(&self) -> &List {
        &self.list
    }

    fn same_size(&mut self, from: &[Tokens], value: Value, meter: &mut Meter) -> Result<(), Stop> {
        for location in from.iter().map(location) {
            meter.budget.work(1 + self.entering[location.index()].len() as u64 / 4)?;
            for place in 0..self.entering[location.index()].len() {
                let rule = self.entering[location.index()][place];
                let written = rule.write_of(Register::FIRST);
                if !rule.is_enabled(&RegistersOnly(&[value]))
                    || written.is_some_and(|other| other != value)
                {
                    continue;
                }
                let before = shift(from, Some(location), rule.from);
                match written {
                    Some(_) => self.offer_with_every_value(&before, meter)?,
                    None => self.offer(&before, value, meter)?,
                }
            }
        }
        Ok(())
    }

    /// One more process helps only by writing the value that the others need.
    fn one_larger(&mut self, from: &[Tokens], value: Value, meter: &mut Meter) -> Result<(), Stop> {
        for place in 0..self.writing[value.index()].len() {
            let before = shift(from, None, self.writing[value.index()][place].from);
            self.offer_with_every_value(&before, meter)?;
        }
        Ok(())
    }
}
