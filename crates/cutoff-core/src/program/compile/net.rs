//! Finds the states that a process may come to, and the values that each cell may hold.
//!
//! It supposes that any read may see any value that is ever written. So it finds all that a run can
//! reach, and perhaps more, which the protocol's own runs then never come to.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::cube::{Cube, Subject};
use crate::budget::Budget;
use crate::program::code::Position;
use crate::program::limits;
use crate::program::machine::{Machine, Process, Question, Step};
use crate::program::number::Test;
use crate::program::table::{Halt, NodeId, NodeKind, ProcessId, Table, WayId};
use crate::text::language::problem::Problem;

pub(crate) struct Net<'c> {
    pub(super) table: Table<'c>,
    /// Where each fixed process starts, and then the crowd.
    pub(super) starts: Vec<ProcessId>,
    /// By cell, the offsets that it may hold.
    pub(super) values: Vec<BTreeSet<u32>>,
    pub(super) branches: Vec<Branch>,
    /// The comparisons of counts that steps make, each with a place where it does.
    pub(super) tests: Vec<(Test, Position)>,
    /// The sites that processes pass before their first steps.
    first_sites: Vec<u32>,
}

/// A way to step, with the answers that lead to it.
pub(super) struct Branch {
    pub from: ProcessId,
    pub needs: Cube,
    pub way: WayId,
}

/// A node, and one answer to its question or all from the first to the last.
type Task = (NodeId, i64, i64);

/// What is still to be looked at.
struct Search {
    nodes: Vec<NodeId>,
    tasks: Vec<Task>,
    /// By cell, the nodes that read it.
    readers: Vec<Vec<NodeId>>,
    seen: FxHashSet<ProcessId>,
    found: Vec<Branch>,
}

impl<'c> Net<'c> {
    pub fn explore(machine: Machine<'c>, budget: &mut Budget) -> Result<Self, Halt> {
        budget.phase("compiling", None);
        let starts = machine.starts()?;
        let mut net = Self {
            values: machine.layout.first.iter().map(|&first| BTreeSet::from([first])).collect(),
            table: Table::new(machine),
            starts: Vec::new(),
            branches: Vec::new(),
            tests: Vec::new(),
            first_sites: starts.iter().flat_map(|start| start.sites.clone()).collect(),
        };
        for start in &starts {
            net.starts.push(net.table.id(&start.process)?);
        }
        net.branches = net.search(&net.starts.clone(), budget)?;
        net.branches.sort_by_key(|branch| branch.from);
        Ok(net)
    }

    /// The answers on which the comparison of a check at `start` holds.
    pub(super) fn holding(
        &mut self,
        start: Position,
        budget: &mut Budget,
    ) -> Result<Vec<Cube>, Halt> {
        let probe = self.table.id(&Process::at(start))?;
        let branches = self.search(&[probe], budget)?.into_iter();
        let holding = branches.filter(|branch| !self.step(branch).is_out_of_range());
        Ok(holding.map(|branch| branch.needs).collect())
    }

    pub(super) fn step(&self, branch: &Branch) -> &Step {
        &self.table.way(branch.way).step
    }

    pub fn may_leave_range(&self) -> bool {
        self.branches.iter().any(|branch| self.step(branch).is_out_of_range())
    }

    pub fn may_break_assertion(&self) -> bool {
        self.branches
            .iter()
            .any(|branch| self.step(branch).fault.as_ref().is_some_and(|it| !it.is_range))
    }

    /// Whether some process may come to the statement at `site`. If not, surely none does.
    pub fn may_visit(&self, site: u32) -> bool {
        let visits = |branch: &Branch| self.step(branch).sites.binary_search(&site).is_ok();
        self.first_sites.contains(&site) || self.branches.iter().any(visits)
    }

    /// How many values `subject` may have.
    pub(super) fn possible(&self, subject: Subject) -> usize {
        match subject {
            Subject::Cell(cell) => self.values[cell.index()].len(),
            Subject::WakeUp(_) => 3,
            Subject::Mark | Subject::Sleepers(_) | Subject::Test(_) => 2,
            Subject::Count(_) => self.starts.len() + 1,
        }
    }

    /// The branches of `first`, and of all that they lead to. A value that is new in a cell is
    /// offered to each node that reads it, so every node is run once.
    fn search(&mut self, first: &[ProcessId], budget: &mut Budget) -> Result<Vec<Branch>, Halt> {
        let mut search = Search {
            nodes: Vec::new(),
            tasks: Vec::new(),
            readers: vec![Vec::new(); self.values.len()],
            seen: FxHashSet::default(),
            found: Vec::new(),
        };
        first.iter().try_for_each(|&process| self.meet(process, &mut search))?;
        let effort_before = self.table.effort;
        loop {
            let effort = self.table.effort;
            if let Some(node) = search.nodes.pop() {
                self.visit(node, &mut search)?;
            } else if let Some((node, answer, last)) = search.tasks.pop() {
                search.tasks.extend((answer < last).then_some((node, answer + 1, last)));
                search.nodes.push(self.table.child(node, answer)?);
                if self.table.effort - effort_before > limits::COMPILING.most {
                    return Err(Halt::TooLarge(self.too_many_ways(&search.found, node)));
                }
            } else {
                return Ok(search.found);
            }
            budget.work(1 + (self.table.effort - effort) as u64)?;
            budget.hold(self.table.bytes())?;
        }
    }

    fn meet(&mut self, process: ProcessId, search: &mut Search) -> Result<(), Halt> {
        if !search.seen.insert(process) {
            return Ok(());
        }
        if search.seen.len() > limits::UNFUSED.most {
            return Err(Halt::TooLarge(self.table.blame(limits::UNFUSED)));
        }
        search.nodes.push(self.table.root(process)?);
        self.table.entry(process).asleep.map_or(Ok(()), |(_, woken)| self.meet(woken, search))
    }

    fn visit(&mut self, node: NodeId, search: &mut Search) -> Result<(), Halt> {
        match *self.table.kind(node) {
            NodeKind::Blocked => {}
            NodeKind::Asks(Question::Read(cell)) => {
                search.readers[cell.index()].push(node);
                let offsets =
                    self.values[cell.index()].iter().rev().map(|&offset| i64::from(offset));
                search.tasks.extend(offsets.map(|offset| (node, offset, offset)));
            }
            NodeKind::Asks(Question::Choose(first, last)) => search.tasks.push((node, first, last)),
            NodeKind::Asks(Question::Count(_)) => {
                search.tasks.push((node, 0, self.starts.len() as i64))
            }
            NodeKind::Asks(Question::Test(..)) => search.tasks.push((node, 0, 1)),
            NodeKind::Way(way) => {
                for &(cell, offset) in &self.table.way(way).step.writes {
                    if self.values[cell.index()].insert(offset) {
                        let readers = search.readers[cell.index()].iter();
                        search
                            .tasks
                            .extend(readers.map(|&node| (node, offset.into(), offset.into())));
                    }
                }
                let needs = self.needs(node);
                search.found.push(Branch { from: self.table.owner(node), needs, way });
                self.meet(self.table.way(way).after, search)?;
            }
        }
        Ok(())
    }

    fn needs(&mut self, leaf: NodeId) -> Cube {
        let mut needs = Cube::new();
        for (node, answer) in self.table.path(leaf) {
            let subject = match self.table.kind(node) {
                NodeKind::Asks(Question::Read(cell)) => Subject::Cell(*cell),
                NodeKind::Asks(Question::Count(label)) => Subject::Count(*label),
                NodeKind::Asks(Question::Test(test, at)) => {
                    let known = self.tests.iter().position(|(known, _)| known == test);
                    Subject::Test(known.unwrap_or_else(|| {
                        self.tests.push((test.clone(), *at));
                        self.tests.len() - 1
                    }) as u32)
                }
                _ => continue,
            };
            needs.push((subject, vec![answer as u32]));
        }
        needs.sort_unstable();
        needs
    }

    /// Blames the statement that has the most branches so far, and the widest cell that it reads.
    fn too_many_ways(&self, found: &[Branch], last: NodeId) -> Problem {
        let mut spans: Vec<_> = found.iter().map(|branch| self.table.span(branch.from)).collect();
        spans.sort_unstable();
        let busiest = spans.chunk_by(|a, b| a == b).max_by_key(|equal| equal.len());
        let span = busiest.map_or(self.table.span(self.table.owner(last)), |equal| equal[0]);
        let there = found.iter().filter(|branch| self.table.span(branch.from) == span);
        let subjects = there.flat_map(|branch| &branch.needs).map(|need| need.0);
        let help = match subjects.max_by_key(|&subject| self.possible(subject)) {
            Some(subject @ Subject::Cell(cell)) => {
                let (name, count) = (self.table.machine.quoted(cell), self.possible(subject));
                format!(
                    "there is a rule for each value that a step reads, and {name} has {count} or more"
                )
            }
            _ => "there is a rule for each choice that a step can make".to_owned(),
        };
        limits::COMPILING.passed(span).help(help)
    }
}
