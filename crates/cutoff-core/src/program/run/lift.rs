//! Turns a run of a compiled protocol into moves of the program.
//!
//! A rule is one step, and then those that fusion skipped. The rule by which a sleeper takes its
//! wake-up is no step: it only says whom the `wake` before it woke.

use rustc_hash::FxHashSet;

use super::{Plot, unsound};
use crate::analysis::engine::End;
use crate::analysis::witness::{RunError, witness};
use crate::budget::Budget;
use crate::model::protocol::Location;
use crate::program::compile::{Compiled, Origin};
use crate::program::layout::Queue;
use crate::program::machine::{Machine, Process, Rest};
use crate::program::network::{Move, State};
use crate::program::number::Number;
use crate::program::table::Halt;
use crate::text::language::problem::Problem;

/// A run in which `compiled`, which is for every size, fails at the size of `machine`.
pub(super) fn failing_run(
    machine: &Machine,
    compiled: &Compiled,
    budget: &mut Budget,
) -> Result<Option<Plot>, Halt> {
    let size = machine.size.unwrap_or(0);
    let run = match witness(&compiled.protocol, size, End::Lost, budget) {
        Ok(Some(run)) => run,
        Ok(None) => return Ok(None),
        Err(RunError::Stopped(stop)) => return Err(stop.into()),
        Err(_) => return Err(unsound().into()),
    };
    budget.hold(usize::try_from(run.report().length).unwrap_or(usize::MAX).saturating_mul(512))?;
    let rules: Vec<usize> =
        run.steps().filter_map(|taken| Some(taken.step.rule? as usize)).collect();

    let state = machine.initial()?;
    let mut locations = compiled.map.starts.clone();
    locations.resize(state.processes.len(), locations[locations.len() - 1]);
    let skipped = compiled.map.skipped.iter().map(|process| at_size(process, size)).collect();
    let mut lifter =
        Lifter { machine, compiled, size, skipped, state, locations, moves: Vec::new() };
    for process in 0..lifter.locations.len() {
        lifter.catch_up(process)?;
    }
    for (index, &rule) in rules.iter().enumerate() {
        budget.work(64 + lifter.locations.len() as u64)?;
        lifter.take(rule, &rules[index + 1..])?;
    }
    let is_marked = |location: &Location| compiled.map.processes[location.index()].1;
    let starved = lifter.locations.iter().position(is_marked);
    Ok(Some(Plot { moves: lifter.moves, loop_from: None, starved }))
}

/// The state that `process`, which is for every size, has at one.
fn at_size(process: &Process, size: u32) -> Process {
    let value = |number: &Number| Number::from(number.at_size(size).unwrap_or(i64::MIN));
    Process { slots: process.slots.iter().map(value).collect(), raised: Vec::new(), ..*process }
}

struct Lifter<'l> {
    machine: &'l Machine<'l>,
    compiled: &'l Compiled,
    size: u32,
    skipped: FxHashSet<Process>,
    state: State,
    /// By process, where the protocol has it.
    locations: Vec<Location>,
    moves: Vec<Move>,
}

impl Lifter<'_> {
    fn process_of(&self, location: Location) -> &Process {
        &self.compiled.map.processes[location.index()].0
    }

    fn take(&mut self, rule: usize, later: &[usize]) -> Result<(), Problem> {
        let (from, to) =
            (self.compiled.protocol.rules[rule].from, self.compiled.protocol.rules[rule].to);
        let origin = &self.compiled.map.rules[rule];
        let can_take = |&process: &usize| {
            let is_asleep = matches!(self.state.processes[process].rest, Rest::Asleep(_));
            self.locations[process] == from && !(is_asleep && matches!(origin, Origin::WakeUp))
        };
        let process = (0..self.locations.len()).find(can_take).ok_or_else(unsound)?;
        self.locations[process] = to;
        let Origin::Step { writes, wakes } = origin else {
            return if matches!(origin, Origin::Mark) { Ok(()) } else { self.catch_up(process) };
        };

        let mut shared = self.state.shared.clone();
        writes.iter().for_each(|&(cell, offset)| shared[cell.index()] = offset);
        self.process_of(to).raised.iter().for_each(|tally| shared[tally.index()] += 1);
        self.process_of(from).raised.iter().for_each(|tally| shared[tally.index()] -= 1);
        for first in self.machine.moves(&self.state, process)? {
            let after = self.state.after(&first);
            if !first.step.is_out_of_range()
                && first.step.wakes == *wakes
                && after.shared == shared
                && self.wakes_the_taker(&first, later)
                && let Some(rest) = self.skipped_steps(&after, process)?
            {
                self.record([first].into_iter().chain(rest));
                return Ok(());
            }
        }
        Err(unsound())
    }

    /// Whether each single sleeper that `taken` wakes is where the protocol's next taker is.
    fn wakes_the_taker(&self, taken: &Move, later: &[usize]) -> bool {
        let taker = |queue: Queue| {
            let takers = later
                .iter()
                .filter(|&&rule| matches!(self.compiled.map.rules[rule], Origin::WakeUp));
            let mut places = takers.map(|&rule| self.compiled.protocol.rules[rule].from);
            places.find(|&from| self.process_of(from).asleep_in() == Some(queue))
        };
        taken.step.wakes.iter().filter(|wake| !wake.is_all).all(|wake| {
            let sleeps_there =
                |&&woken: &&usize| self.state.processes[woken].asleep_in() == Some(wake.queue);
            let woken = taken.woken.iter().find(sleeps_there);
            woken.is_none_or(|&woken| {
                taker(wake.queue).is_none_or(|from| self.locations[woken] == from)
            })
        })
    }

    /// Takes `process` through skipped steps to where the protocol has it.
    fn catch_up(&mut self, process: usize) -> Result<(), Problem> {
        let moves = self.skipped_steps(&self.state, process)?.ok_or_else(unsound)?;
        self.record(moves);
        Ok(())
    }

    fn record(&mut self, moves: impl IntoIterator<Item = Move>) {
        for taken in moves {
            self.state.apply(&taken);
            self.moves.push(taken);
        }
    }

    /// The fewest skipped steps that take `process` from `state` to its location, if any do.
    fn skipped_steps(&self, state: &State, process: usize) -> Result<Option<Vec<Move>>, Problem> {
        let goal = at_size(self.process_of(self.locations[process]), self.size);
        let mut state = state.clone();
        let mut seen = FxHashSet::default();
        // Each state that was found, with the index of the one before it and the move between them.
        let mut found = vec![(state.processes[process].clone(), None::<(usize, Move)>)];
        let mut next = 0;
        while let Some((now, _)) = found.get(next) {
            if *now == goal {
                let back = std::iter::successors(found[next].1.as_ref(), |(before, _)| {
                    found[*before].1.as_ref()
                });
                let mut moves: Vec<Move> = back.map(|(_, taken)| taken.clone()).collect();
                moves.reverse();
                return Ok(Some(moves));
            }
            if self.skipped.contains(now) && seen.insert(now.clone()) {
                state.processes[process] = now.clone();
                let moves = self.machine.moves(&state, process)?.into_iter();
                found.extend(moves.map(|taken| (taken.step.after.clone(), Some((next, taken)))));
            }
            next += 1;
        }
        Ok(None)
    }
}
