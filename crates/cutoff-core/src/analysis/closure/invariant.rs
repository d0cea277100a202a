//! Invariants: sets that hold all that runs reach.
//!
//! Going back from an aim may never end on configurations that no run reaches, such as those with
//! two holders of a lock. Staying within an invariant changes no answer about the others.

use super::encoding::Encoding;
use super::events::between_writes;
use super::levels::Slot;
use super::transfers::{Direction, Lump};
use crate::budget::{Budget, Stop};
use crate::model::protocol::spread;
use crate::model::step::Configuration;
use crate::sets::{Event, Set, System};

/// Post*: the systems that go forward.
pub(super) struct PostStar {
    /// Before the first write to the cut register.
    unwritten: System,
    /// From that write on.
    written: System,
    lump: Lump,
}

impl PostStar {
    pub fn new(encoding: &mut Encoding, lump: Lump, budget: &mut Budget) -> Result<Self, Stop> {
        let epochs = encoding.events(Direction::Forward, lump, |_| false, budget)?;
        let before = |inner, transfers| Event::Before { transfers, inner };
        let written = between_writes(&epochs, before, &mut encoding.store);
        Ok(Self { unwritten: epochs[0].reads, written, lump })
    }

    /// What the runs of one `size`, or of all, reach without leaving `within`. That is everything if
    /// a register is cut, and the result then has what is reached with any value of it.
    pub fn reached(
        &self,
        encoding: &mut Encoding,
        size: Option<u32>,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let initial = encoding.initial(size, budget)?;
        // A thousand leaders are as good as a crowd, and `many-leaders` needs them to be.
        let lumped = encoding.protocol.leaders.chunk_by(PartialEq::eq).filter_map(|together| {
            Some((
                encoding.levels.counter(together[0]).high,
                encoding.lump_at(together[0], self.lump)?,
            ))
        });
        let (lumped, store) = (lumped.collect::<Vec<_>>(), &mut encoding.store);
        let initial = store.changed(initial, &lumped, budget)?;
        let initial = store.intersection(initial, within, budget)?;
        let before_any_write = store.close(self.unwritten, initial, within, budget)?;
        store.close(self.written, before_any_write, Set::FULL, budget)
    }
}

impl Encoding<'_> {
    /// No connected part of the leaders' own locations holds more than it does at first.
    pub fn leaders_add_up(&mut self, budget: &mut Budget) -> Result<Set, Stop> {
        let protocol = self.protocol;
        let mut is_done = self.reduced.is_open.clone();
        let own = protocol.rules.iter().filter(|rule| !is_done[rule.to.index()]);
        let ties: Vec<_> =
            own.flat_map(|rule| [(rule.from, rule.to), (rule.to, rule.from)]).collect();
        let mut invariant = Set::FULL;
        for &leader in &protocol.leaders {
            if is_done[leader.index()] {
                continue;
            }
            budget.work((is_done.len() + ties.len()) as u64)?;
            let part = spread(protocol.locations().map(|at| at == leader).collect(), ties.clone());
            let most = protocol.leaders.iter().filter(|at| part[at.index()]).count() as u32;
            let locations: Vec<_> = protocol.locations().filter(|at| part[at.index()]).collect();
            locations.iter().for_each(|at| is_done[at.index()] = true);
            let bounded = self.count_in(locations, most + 1, |count| count <= most, budget)?;
            invariant = self.store.intersection(invariant, bounded, budget)?;
        }
        Ok(invariant)
    }

    /// It holds what can come about before the first write to the cut register. Looking only there for
    /// the starts saves the counter two thirds of its work.
    pub fn unwritten(&mut self, budget: &mut Budget) -> Result<Set, Stop> {
        if self.epochs.cut.is_none() {
            return Ok(Set::FULL);
        }
        let initial = Configuration::initial(self.protocol, 1);
        let reads = self.epochs.all[0].reads.iter().map(|&index| self.rule(index));
        let arrows = reads.map(|read| (read.from, read.to)).collect();
        let is_early = spread(initial.counts.iter().map(|&count| count > 0).collect(), arrows);
        self.nobody_in(|location| !is_early[location.index()], budget)
    }

    /// The initial configuration of one `size`, or those of all.
    fn initial(&mut self, size: Option<u32>, budget: &mut Budget) -> Result<Set, Stop> {
        let start = self.protocol.start;
        let smallest = Configuration::initial(self.protocol, size.unwrap_or(1));
        let least = smallest.counts[start.index()];
        let accepts = |count| count == least || (size.is_none() && count > least);
        let at_start = self.count_in([start], least + 1, accepts, budget)?;
        let mut others = Vec::new();
        for (level, slot) in (1..).zip(self.levels.slots.clone()) {
            let count = match slot {
                Slot::Count(at) | Slot::Quotient(at) | Slot::Remainder(at) if at == start => {
                    continue;
                }
                Slot::Count(_) | Slot::Quotient(_) => u32::MAX,
                Slot::Remainder(_) => self.levels.period,
                Slot::Value(register) => self.reduced.values_of(register),
            };
            others.push((level, self.exactly(self.levels.at(&smallest, level), count)));
        }
        self.store.changed(at_start, &others, budget)
    }
}
