//! The states of one size, and the steps between them. All the checks of that size share it.
//!
//! Processes of one declaration that are in the same states in another order make the same network,
//! so they are kept sorted. Only those that a `leads to` has to follow keep their places: one of
//! each declaration, or all where `me` tells them apart. States are numbered breadth first from 0.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::code::{Claim, Formula, Label};
use super::machine::{Fault, Machine, Process, Question, Start};
use super::network::{State, wakings};
use super::table::{Halt, ProcessId, Table, WayId};
use crate::analysis::search::Adjacency;
use crate::budget::{Meter, Stop};

pub(crate) struct Space<'c> {
    pub table: Table<'c>,
    pub starts: Vec<Start>,
    /// The stretches of places that are kept sorted.
    pub sorted: Vec<Range<usize>>,
    /// Places that always hold the same process. Each other process behaves as one of these.
    pub followed: Vec<usize>,
    /// For each state: its processes, and then the offsets of its cells.
    keys: Vec<u32>,
    width: usize,
    /// An edge for each step, also for one that changes nothing.
    pub graph: Adjacency,
    /// For each edge, the place of the process that moves. Of equal neighbours in a sorted stretch,
    /// only the first does.
    pub movers: Adjacency,
    /// Whether some step changes a shared variable, enters a label or ends a process.
    pub is_busy: Vec<bool>,
    /// The first state with a step that is out of range. The search ends there, unfinished.
    pub out_of_range: Option<(u32, Fault)>,
    /// The first state with a step that breaks an assertion.
    pub broken: Option<(u32, Fault)>,
}

impl<'c> Space<'c> {
    /// Lists the states of `machine`, which has a size, unless there are more than `most`.
    pub fn explore(
        machine: Machine<'c>,
        most: usize,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Halt> {
        meter.budget.phase("listing the states of the program", None);
        let starts = machine.starts()?;
        let (sorted, followed) = arrange(&machine, &starts);
        let space = Self {
            width: starts.len() + machine.layout.first.len(),
            table: Table::new(machine),
            starts,
            sorted,
            followed,
            keys: Vec::new(),
            graph: Adjacency::new(meter)?,
            movers: Adjacency::new(meter)?,
            is_busy: Vec::new(),
            out_of_range: None,
            broken: None,
        };
        Explorer::new(space).run(most, meter)
    }

    pub fn len(&self) -> usize {
        self.keys.len() / self.width
    }

    pub fn states(&self) -> Range<u32> {
        0..self.len() as u32
    }

    pub fn key(&self, state: u32) -> &[u32] {
        &self.keys[state as usize * self.width..][..self.width]
    }

    /// The processes of a state, by place.
    pub fn processes(&self, state: u32) -> &[ProcessId] {
        &self.key(state)[..self.starts.len()]
    }

    pub fn is_in(&self, state: u32, place: usize, label: Label) -> bool {
        self.table.entry(self.processes(state)[place]).labels.contains(label)
    }

    /// Whether `told_apart` is `state`, but for the order of what is kept sorted.
    pub fn is(&self, state: u32, told_apart: &State) -> bool {
        let ids = told_apart.processes.iter().map(|process| self.table.find(process));
        let Some(mut key) = ids.collect::<Option<Vec<_>>>() else { return false };
        self.sort(&mut key);
        key.extend(&told_apart.shared);
        key == self.key(state)
    }

    fn sort(&self, key: &mut [u32]) {
        self.sorted.iter().for_each(|stretch| key[stretch.clone()].sort_unstable());
    }

    /// For each state, whether it meets `formula`.
    pub fn meeting(&mut self, formula: &Formula, meter: &mut Meter) -> Result<Vec<bool>, Halt> {
        let (parts, is_and) = match formula {
            Formula::Atom(start) => return self.enabling(&Process::at(*start), meter),
            Formula::Not(part) => {
                let mut meets = self.meeting(part, meter)?;
                meets.iter_mut().for_each(|truth| *truth = !*truth);
                return Ok(meets);
            }
            Formula::And(parts) => (parts, true),
            Formula::Or(parts) => (parts, false),
        };
        let mut meets = meter.filled(self.len(), is_and)?;
        for part in parts {
            let part = self.meeting(part, meter)?;
            for (whole, &part) in meets.iter_mut().zip(&part) {
                *whole = if is_and { *whole && part } else { *whole || part };
            }
            meter.free(part);
        }
        Ok(meets)
    }

    /// For each state, whether `probe` could step there.
    fn enabling(&mut self, probe: &Process, meter: &mut Meter) -> Result<Vec<bool>, Halt> {
        let probe = self.table.id(probe)?;
        let (mut enables, mut ways) = (meter.filled(self.len(), false)?, Vec::new());
        for (key, enables) in self.keys.chunks(self.width).zip(&mut enables) {
            let (processes, shared) = key.split_at(self.starts.len());
            ways.clear();
            let answer =
                |table: &Table, question: &Question| answer(table, question, processes, shared);
            self.table.ways_of(probe, answer, &mut ways)?;
            *enables = ways.iter().any(|&way| !self.table.way(way).step.is_out_of_range());
            meter.work(2)?;
        }
        Ok(enables)
    }
}

/// The stretches that are kept sorted, and the places that are followed.
fn arrange(machine: &Machine, starts: &[Start]) -> (Vec<Range<usize>>, Vec<usize>) {
    let follows = machine.code.checks.iter().any(|check| matches!(check.claim, Claim::LeadsTo(..)));
    let (mut sorted, mut followed, mut first) = (Vec::new(), Vec::new(), 0);
    for role in starts.chunk_by(|a, b| a.role == b.role) {
        let are_alike = role.iter().all(|start| start.process == role[0].process);
        let apart = match (follows, are_alike) {
            (false, _) => 0,
            (true, true) => 1,
            (true, false) => role.len(),
        };
        followed.extend(first..first + apart);
        sorted.push(first + apart..first + role.len());
        first += role.len();
    }
    sorted.retain(|stretch| stretch.len() > 1);
    (sorted, followed)
}

#[inline]
fn answer(table: &Table, question: &Question, processes: &[ProcessId], shared: &[u32]) -> i64 {
    match *question {
        Question::Read(cell) => shared[cell.index()].into(),
        Question::Count(label) => {
            let counts = |&&process: &&ProcessId| match label {
                Some(label) => table.entry(process).labels.contains(label),
                None => !table.entry(process).process.has_ended(),
            };
            processes.iter().filter(counts).count() as i64
        }
        Question::Choose(..) | Question::Test(..) => unreachable!("a state does not answer these"),
    }
}

struct Explorer<'c> {
    space: Space<'c>,
    states: HashTable<u32>,
    /// By place, whether it is in one sorted stretch with the place before it.
    continues_stretch: Vec<bool>,
    /// The key of the state that is being expanded, and that of a successor.
    key: Vec<u32>,
    next: Vec<u32>,
    successors: Vec<u32>,
    movers: Vec<u32>,
    table_bytes: usize,
}

fn hash(key: &[u32]) -> u64 {
    FxBuildHasher.hash_one(key)
}

impl<'c> Explorer<'c> {
    fn new(space: Space<'c>) -> Self {
        let mut continues_stretch = vec![false; space.starts.len()];
        for stretch in &space.sorted {
            continues_stretch[stretch.start + 1..stretch.end].fill(true);
        }
        Self {
            space,
            states: HashTable::new(),
            continues_stretch,
            key: Vec::new(),
            next: Vec::new(),
            successors: Vec::new(),
            movers: Vec::new(),
            table_bytes: 0,
        }
    }

    fn run(mut self, most: usize, meter: &mut Meter) -> Result<Option<Space<'c>>, Halt> {
        for start in &self.space.starts {
            self.next.push(self.space.table.id(&start.process)?);
        }
        self.next.extend(&self.space.table.machine.layout.first);
        self.state_of_next(meter)?;
        let mut ways = Vec::new();
        while self.space.graph.len() < self.states.len() && self.space.out_of_range.is_none() {
            if self.states.len() > most {
                return Ok(None);
            }
            self.expand(self.space.graph.len() as u32, &mut ways, meter)?;
        }
        meter.release(self.states.allocation_size());
        Ok(Some(self.space))
    }

    fn expand(&mut self, state: u32, ways: &mut Vec<WayId>, meter: &mut Meter) -> Result<(), Halt> {
        let (population, effort) = (self.space.starts.len(), self.space.table.effort);
        self.key.clear();
        self.key.extend(self.space.key(state));
        self.successors.clear();
        self.movers.clear();
        let mut is_busy = false;
        for place in 0..population {
            if self.continues_stretch[place] && self.key[place] == self.key[place - 1] {
                continue;
            }
            ways.clear();
            let (processes, shared) = self.key.split_at(population);
            let answer =
                |table: &Table, question: &Question| answer(table, question, processes, shared);
            self.space.table.ways_of(processes[place], answer, ways)?;
            for &way in ways.iter() {
                is_busy |= self.take(state, place, way, meter)?;
            }
        }
        self.space.graph.push(&self.successors, meter)?;
        self.space.movers.push(&self.movers, meter)?;
        meter.push(&mut self.space.is_busy, is_busy)?;
        let bytes = self.space.table.bytes();
        meter.take(bytes - std::mem::replace(&mut self.table_bytes, bytes))?;
        meter.budget.done(state as usize);
        let work = (1 + self.successors.len()) * (2 + self.key.len() / 8);
        Ok(meter.work(work + self.space.table.effort - effort)?)
    }

    /// Adds the edges of one way to step, and says whether it makes progress.
    fn take(
        &mut self,
        state: u32,
        place: usize,
        way: WayId,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let (table, population) = (&self.space.table, self.space.starts.len());
        let (step, after) = (&table.way(way).step, table.way(way).after);
        if let Some(fault) = &step.fault {
            let first =
                if fault.is_range { &mut self.space.out_of_range } else { &mut self.space.broken };
            first.get_or_insert_with(|| (state, fault.clone()));
            if fault.is_range {
                return Ok(false);
            }
        }
        self.next.clone_from(&self.key);
        self.next[place] = after;
        let mut is_progress = step.enters_label || step.after.has_ended();
        for &(cell, offset) in &step.writes {
            is_progress |=
                std::mem::replace(&mut self.next[population + cell.index()], offset) != offset;
        }
        if step.wakes.is_empty() {
            self.add_edge(place, meter)?;
            return Ok(is_progress);
        }
        let asleep: Vec<_> =
            self.key[..population].iter().map(|&id| table.entry(id).asleep).collect();
        let sleepers: Vec<_> = asleep.iter().map(|asleep| asleep.map(|(queue, _)| queue)).collect();
        let before_waking = self.next.clone();
        for woken in wakings(&step.wakes, &sleepers) {
            self.next.clone_from(&before_waking);
            for sleeper in woken {
                self.next[sleeper] = asleep[sleeper].map_or(self.next[sleeper], |(_, woken)| woken);
            }
            self.add_edge(place, meter)?;
        }
        Ok(is_progress)
    }

    fn add_edge(&mut self, place: usize, meter: &mut Meter) -> Result<(), Stop> {
        let successor = self.state_of_next(meter)?;
        self.successors.push(successor);
        self.movers.push(place as u32);
        Ok(())
    }

    /// The state with the key in `self.next`, which is added if it is new.
    fn state_of_next(&mut self, meter: &mut Meter) -> Result<u32, Stop> {
        let space = &mut self.space;
        space.sort(&mut self.next);
        let hashed = hash(&self.next);
        if let Some(&state) = self.states.find(hashed, |&state| space.key(state) == self.next) {
            return Ok(state);
        }
        let state = u32::try_from(self.states.len()).map_err(|_| Stop::Memory)?;
        meter.reserve_slot(&mut self.states, |&state| hash(space.key(state)))?;
        meter.reserve(&mut space.keys, self.next.len())?;
        space.keys.extend_from_slice(&self.next);
        self.states.insert_unique(hashed, state, |&state| hash(space.key(state)));
        Ok(state)
    }
}
