//! All the processes of one size, told apart, and their moves. Runs are made of these.

use super::layout::Queue;
use super::limits;
use super::machine::{Attempt, Machine, Process, Question, Step, Wake};
use crate::text::language::problem::Problem;

/// The processes in the order of [`Machine::starts`], and by cell the offset of what it holds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub processes: Vec<Process>,
    pub shared: Vec<u32>,
}

/// A step of one process, with whom it wakes.
#[derive(Clone, Debug)]
pub(crate) struct Move {
    pub process: usize,
    pub step: Step,
    pub woken: Vec<usize>,
}

impl State {
    pub fn apply(&mut self, taken: &Move) {
        for &sleeper in &taken.woken {
            self.processes[sleeper] = self.processes[sleeper].woken();
        }
        self.processes[taken.process] = taken.step.after.clone();
        for &(cell, offset) in &taken.step.writes {
            self.shared[cell.index()] = offset;
        }
    }

    pub fn after(&self, taken: &Move) -> Self {
        let mut next = self.clone();
        next.apply(taken);
        next
    }
}

impl Machine<'_> {
    pub fn initial(&self) -> Result<State, Problem> {
        let processes = self.starts()?.into_iter().map(|start| start.process).collect();
        Ok(State { processes, shared: self.layout.first.clone() })
    }

    /// Each way for one process to step, those that are out of range too. The machine has a size.
    pub fn moves(&self, state: &State, process: usize) -> Result<Vec<Move>, Problem> {
        let sleepers: Vec<_> = state.processes.iter().map(Process::asleep_in).collect();
        let mut moves = Vec::new();
        for step in self.steps(&state.processes[process], &state.shared)? {
            for woken in wakings(&step.wakes, &sleepers) {
                moves.push(Move { process, step: step.clone(), woken });
            }
        }
        Ok(moves)
    }

    fn steps(&self, process: &Process, shared: &[u32]) -> Result<Vec<Step>, Problem> {
        let (mut steps, mut effort) = (Vec::new(), 0);
        // Each entry is some answers, and the last that the final one may still be raised to.
        let mut pending = vec![(Vec::new(), i64::MIN)];
        while let Some((mut answers, last)) = pending.pop() {
            if let Some((&answer, earlier)) = answers.split_last().filter(|(it, _)| **it < last) {
                pending.push(([earlier, &[answer + 1]].concat(), last));
            }
            limits::WAYS.admit(effort, self.code.site(process.at).span)?;
            let (first, last) = match self.attempt(process, &answers, &mut effort)? {
                Attempt::Blocked => continue,
                Attempt::Done(step) => {
                    steps.push(*step);
                    continue;
                }
                Attempt::Asks(Question::Choose(first, last)) => (first, last),
                Attempt::Asks(Question::Read(cell)) => (shared[cell.index()].into(), i64::MIN),
                Attempt::Asks(_) => unreachable!("at one size, only a check asks anything else"),
            };
            answers.push(first);
            pending.push((answers, last));
        }
        Ok(steps)
    }
}

/// Each choice of the processes that `wakes` wake, if `sleepers` says where each is asleep.
pub(super) fn wakings(wakes: &[Wake], sleepers: &[Option<Queue>]) -> Vec<Vec<usize>> {
    let mut choices = vec![Vec::new()];
    for wake in wakes {
        let is_asleep = |&process: &usize| sleepers[process] == Some(wake.queue);
        let asleep: Vec<usize> = (0..sleepers.len()).filter(is_asleep).collect();
        if wake.is_all || asleep.is_empty() {
            choices.iter_mut().for_each(|woken| woken.extend(&asleep));
        } else {
            let with_each = |woken: &Vec<usize>| {
                asleep.iter().map(|&one| [woken, &[one][..]].concat()).collect::<Vec<_>>()
            };
            choices = choices.iter().flat_map(with_each).collect();
        }
    }
    choices
}
