//! Remembers the machine's steps, so that each is run once.
//!
//! The states of a process get numbers. The steps from each form a decision tree, which grows as it
//! is walked: a node asks a question, has a child for each answer, and a leaf is a [`Way`].

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::Labels;
use super::layout::Queue;
use super::limits;
use super::machine::{Attempt, Machine, Process, Question, Step};
use crate::budget::Stop;
use crate::text::language::limits::Limit;
use crate::text::language::problem::{Problem, quote};
use crate::text::language::source_map::Span;

/// The number of a state of a process.
pub(crate) type ProcessId = u32;
pub(crate) type NodeId = u32;
pub(crate) type WayId = u32;

/// About what a node takes, with its share of the ways and the processes.
const BYTES_OF_NODE: usize = 400;

/// Why the work on a program ends early.
#[derive(Debug)]
pub(crate) enum Halt {
    Stopped(Stop),
    /// A step has no meaning, or none for every size.
    Refused(Problem),
    /// There is more to list than a limit allows.
    TooLarge(Problem),
}

impl Halt {
    /// For a problem with the declarations at some size, where only a limit spares the smaller ones.
    pub fn of_size(problem: Problem) -> Self {
        if problem.is_limit() { Self::TooLarge(problem) } else { Self::Refused(problem) }
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<Problem> for Halt {
    fn from(problem: Problem) -> Self {
        Self::Refused(problem)
    }
}

pub(crate) struct Table<'c> {
    pub machine: Machine<'c>,
    entries: Vec<Entry>,
    ids: FxHashMap<Process, ProcessId>,
    nodes: Vec<Node>,
    children: FxHashMap<(NodeId, i64), NodeId>,
    pub ways: Vec<Way>,
    /// The operations that the machine has done.
    pub effort: usize,
    pending: Vec<NodeId>,
}

/// A state of a process, and what the checks ask about it.
pub(crate) struct Entry {
    pub process: Process,
    pub labels: Labels,
    pub is_resting: bool,
    /// Where it sleeps, and its state once it is woken.
    pub asleep: Option<(Queue, ProcessId)>,
    root: Option<NodeId>,
}

struct Node {
    process: ProcessId,
    /// The node above, and the answer that leads here.
    origin: Option<(NodeId, i64)>,
    kind: NodeKind,
}

pub(crate) enum NodeKind {
    Asks(Question),
    Blocked,
    Way(WayId),
}

/// One way to step.
pub(crate) struct Way {
    pub step: Step,
    pub after: ProcessId,
}

impl<'c> Table<'c> {
    pub fn new(machine: Machine<'c>) -> Self {
        Self {
            machine,
            entries: Vec::new(),
            ids: FxHashMap::default(),
            nodes: Vec::new(),
            children: FxHashMap::default(),
            ways: Vec::new(),
            effort: 0,
            pending: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn bytes(&self) -> usize {
        BYTES_OF_NODE * (self.nodes.len() + self.entries.len())
    }

    pub fn entry(&self, id: ProcessId) -> &Entry {
        &self.entries[id as usize]
    }

    pub fn way(&self, id: WayId) -> &Way {
        &self.ways[id as usize]
    }

    pub fn kind(&self, node: NodeId) -> &NodeKind {
        &self.nodes[node as usize].kind
    }

    pub fn find(&self, process: &Process) -> Option<ProcessId> {
        self.ids.get(process).copied()
    }

    /// The number of `process`, which gets one if it is new.
    pub fn id(&mut self, process: &Process) -> Result<ProcessId, Halt> {
        if let Some(id) = self.find(process) {
            return Ok(id);
        }
        let asleep = match process.asleep_in() {
            Some(queue) => Some((queue, self.id(&process.woken())?)),
            None => None,
        };
        if self.entries.len() >= limits::PROCESS_STATES.most {
            return Err(Halt::TooLarge(self.blame(limits::PROCESS_STATES)));
        }
        let id = self.entries.len() as ProcessId;
        let (labels, is_resting) = (self.machine.labels(process), self.machine.is_resting(process));
        self.entries.push(Entry {
            process: process.clone(),
            labels,
            is_resting,
            asleep,
            root: None,
        });
        self.ids.insert(process.clone(), id);
        Ok(id)
    }

    pub fn root(&mut self, process: ProcessId) -> Result<NodeId, Halt> {
        if let Some(root) = self.entry(process).root {
            return Ok(root);
        }
        let root = self.grow(process, None)?;
        self.entries[process as usize].root = Some(root);
        Ok(root)
    }

    #[inline]
    pub fn child(&mut self, node: NodeId, answer: i64) -> Result<NodeId, Halt> {
        if let Some(&child) = self.children.get(&(node, answer)) {
            return Ok(child);
        }
        let child = self.grow(self.owner(node), Some((node, answer)))?;
        self.children.insert((node, answer), child);
        Ok(child)
    }

    /// The process whose tree has `node`.
    pub fn owner(&self, node: NodeId) -> ProcessId {
        self.nodes[node as usize].process
    }

    /// The nodes above `node` with the answers that lead to it, from the nearest.
    pub fn path(&self, node: NodeId) -> impl Iterator<Item = (NodeId, i64)> {
        let origin = |node: NodeId| self.nodes[node as usize].origin;
        std::iter::successors(origin(node), move |&(above, _)| origin(above))
    }

    #[cold]
    fn grow(&mut self, process: ProcessId, origin: Option<(NodeId, i64)>) -> Result<NodeId, Halt> {
        let path = origin.into_iter().flat_map(|last| [last].into_iter().chain(self.path(last.0)));
        let mut answers: Vec<i64> = path.map(|(_, answer)| answer).collect();
        answers.reverse();
        let state = &self.entries[process as usize].process;
        let kind = match self.machine.attempt(state, &answers, &mut self.effort)? {
            Attempt::Asks(question) => NodeKind::Asks(question),
            Attempt::Blocked => NodeKind::Blocked,
            Attempt::Done(step) => {
                let after = self.id(&step.after)?;
                self.ways.push(Way { step: *step, after });
                NodeKind::Way(self.ways.len() as WayId - 1)
            }
        };
        self.nodes.push(Node { process, origin, kind });
        Ok(self.nodes.len() as NodeId - 1)
    }

    /// Adds to `ways` those of `process`, when `answer` answers every question but a choice.
    pub fn ways_of(
        &mut self,
        process: ProcessId,
        answer: impl Fn(&Self, &Question) -> i64,
        ways: &mut Vec<WayId>,
    ) -> Result<(), Halt> {
        let effort_before = self.effort;
        let mut next = Some(self.root(process)?);
        self.pending.clear();
        while let Some(node) = next.take().or_else(|| self.pending.pop()) {
            match self.kind(node) {
                NodeKind::Blocked => {}
                NodeKind::Way(way) => ways.push(*way),
                &NodeKind::Asks(Question::Choose(first, last)) => {
                    for chosen in (first..=last).rev() {
                        let child = self.child(node, chosen)?;
                        self.pending.push(child);
                        let effort = self.effort - effort_before;
                        limits::WAYS.admit(effort, self.span(process)).map_err(Halt::TooLarge)?;
                    }
                }
                NodeKind::Asks(question) => next = Some(self.child(node, answer(self, question))?),
            }
        }
        Ok(())
    }

    /// Where the statement is written that `process` stands at.
    pub fn span(&self, process: ProcessId) -> Span {
        self.machine.code.site(self.entry(process).process.at).span
    }

    /// The error that there are too many states. It names the local that has the most values, or
    /// else the statement that has the most states.
    pub fn blame(&self, limit: Limit) -> Problem {
        let mut values = BTreeMap::<_, FxHashSet<_>>::new();
        let mut states = BTreeMap::<Span, usize>::new();
        for (id, Entry { process, .. }) in (0..).zip(&self.entries) {
            *states.entry(self.span(id)).or_default() += 1;
            for (local, value) in self.machine.locals(process) {
                values.entry((local.name.span, &local.name.text)).or_default().insert(value);
            }
        }
        if let Some(((span, name), values)) = values.iter().max_by_key(|(_, values)| values.len()) {
            let help = format!(
                "{} takes {} values or more; keep it small, as with `% 4`",
                quote(name),
                values.len()
            );
            return limit.passed(*span).help(help);
        }
        let busiest = states.into_iter().max_by_key(|&(_, count)| count);
        let help = "a process can stand at this statement in many ways: with each value that it has \
            read, and in each call of its procedure";
        limit.passed(busiest.unwrap_or_default().0).help(help)
    }
}
