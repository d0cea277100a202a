//! Sets of vectors of natural numbers, as decision diagrams. A *level* is a position in the vectors.
//!
//! A node tests one level. Each of its edges has the first number of a range, and the set that
//! decides the vectors in that range from later levels. The last range has no end. No two
//! neighbouring edges lead to the same set, and no node is stored twice. So a set is empty exactly
//! if it is [`EMPTY`].
//!
//! Nothing here recurses, since a diagram can be deeper than a browser's stack.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Limit, Refusal};

/// The position of a node in its [`Sets`].
pub type Set = u32;
pub type Edge = (u64, Set);

pub const EMPTY: Set = 0;
pub const FULL: Set = 1;

/// What a node takes without its edges, and an entry of a walk's tables, with room for them to grow.
const NODE_BYTES: usize = 128;
const ENTRY_BYTES: usize = 64;
/// About a millisecond's worth of edges.
const WORK_BETWEEN_POLLS: usize = 1 << 14;

#[derive(PartialEq, Eq, Hash)]
struct Node {
    /// For the two constant sets, later than every level.
    level: usize,
    edges: Box<[Edge]>,
}

/// What happens to the number on one level. A set *before* an edit has the vectors where the edit
/// can be made, and that it takes into the set.
#[derive(Clone)]
pub enum Edit {
    /// It goes up by one.
    Add,
    /// It is at least 1, and goes down by one.
    Take,
    /// It becomes this.
    Put(u64),
    /// It stays as it is, and is in this set, which tests no other level.
    Test(Set),
}

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Union,
    Intersection,
    Difference,
}

/// Two sets to combine, and how many edits the right one has yet to be taken back through.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair(Set, Set, u32);

/// What is left to do in a walk. Each gives an edge that begins at `from`.
enum Job {
    Combine {
        from: u64,
        pair: Pair,
    },
    /// Makes a node of the edges that have been given since there were `first`.
    Gather {
        from: u64,
        pair: Pair,
        level: usize,
        first: usize,
    },
}

pub struct Sets<'a, 'l> {
    nodes: IndexSet<Node, FxBuildHasher>,
    bytes: usize,
    unpolled: usize,
    limit: &'a mut Limit<'l>,
}

impl<'a, 'l> Sets<'a, 'l> {
    pub fn new(limit: &'a mut Limit<'l>) -> Self {
        let constant = |set| Node { level: usize::MAX, edges: [(0, set)].into() };
        Self {
            nodes: [EMPTY, FULL].map(constant).into_iter().collect(),
            bytes: 0,
            unpolled: 0,
            limit,
        }
    }

    /// Counts `work`, and now and then asks the limit, which also hears of `more` bytes.
    pub fn spend(&mut self, work: usize, more: usize) -> Result<(), Refusal> {
        self.unpolled += work;
        if self.unpolled >= WORK_BETWEEN_POLLS {
            self.unpolled = 0;
            let fits = self.nodes.len() < Set::MAX as usize / 2;
            if !(fits && (self.limit)(self.bytes.saturating_add(more))) {
                return Err(Refusal::Stopped);
            }
        }
        Ok(())
    }

    /// Runs `job`, and then forgets the sets that it has made. It must keep none of them.
    pub fn briefly<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        let (count, bytes) = (self.nodes.len(), self.bytes);
        let result = job(self);
        // One by one, because `truncate` may go through all that stay.
        while self.nodes.len() > count {
            self.nodes.pop();
        }
        self.bytes = bytes;
        result
    }

    /// The set with these edges, which begin at 0, rise, and lead to later levels.
    pub fn node(&mut self, level: usize, mut edges: Vec<Edge>) -> Result<Set, Refusal> {
        self.spend(edges.len(), 0)?;
        edges.dedup_by_key(|edge| edge.1);
        if let [(_, only)] = edges[..] {
            return Ok(only);
        }
        let bytes = NODE_BYTES + size_of_val(&edges[..]);
        let (set, is_new) = self.nodes.insert_full(Node { level, edges: edges.into() });
        if is_new {
            self.bytes += bytes;
        }
        Ok(set as Set)
    }

    /// The first level that `set` tests.
    pub fn level(&self, set: Set) -> usize {
        self.nodes[set as usize].level
    }

    /// The edges of `set` on `level`, above which it tests nothing.
    fn edges<'s>(&'s self, set: Set, level: usize, lone: &'s mut [Edge; 1]) -> &'s [Edge] {
        *lone = [(0, set)];
        if self.level(set) == level { &self.nodes[set as usize].edges } else { lone }
    }

    /// What `number` leads to on `level`, above which `set` tests nothing.
    fn child(&self, set: Set, level: usize, number: u64) -> Set {
        let lone = &mut Default::default();
        let edges = self.edges(set, level, lone);
        edges[edges.partition_point(|edge| edge.0 <= number) - 1].1
    }

    pub fn contains(&self, mut set: Set, vector: &[u64]) -> bool {
        while set > FULL {
            set = self.child(set, self.level(set), vector[self.level(set)]);
        }
        set == FULL
    }

    /// From this number on, no set tells the numbers of `level` apart.
    pub fn horizon(&self, level: usize) -> u64 {
        let nodes = self.nodes.iter().filter(|node| node.level == level);
        nodes.flat_map(|node| node.edges.last()).map(|edge| edge.0).max().unwrap_or(0)
    }

    pub fn union(&mut self, left: Set, right: Set) -> Result<Set, Refusal> {
        self.walk(Operation::Union, left, right, &[])
    }

    pub fn intersection(&mut self, left: Set, right: Set) -> Result<Set, Refusal> {
        self.walk(Operation::Intersection, left, right, &[])
    }

    pub fn difference(&mut self, left: Set, right: Set) -> Result<Set, Refusal> {
        self.walk(Operation::Difference, left, right, &[])
    }

    /// The vectors of `among` that `edits`, made in turn, take into `set`. No edit may be on a
    /// later level than the one before it.
    pub fn before(
        &mut self,
        edits: &[(usize, Edit)],
        set: Set,
        among: Set,
    ) -> Result<Set, Refusal> {
        self.walk(Operation::Intersection, among, set, edits)
    }

    /// Combines `left` with what `right` is before `edits`, range by range from the top. Each edit
    /// is undone as the walk comes to its level, and so the last one first.
    fn walk(
        &mut self,
        operation: Operation,
        left: Set,
        right: Set,
        edits: &[(usize, Edit)],
    ) -> Result<Set, Refusal> {
        let mut combined: FxHashMap<Pair, Set> = FxHashMap::default();
        let mut undone: FxHashMap<(Set, u32), Set> = FxHashMap::default();
        let mut jobs = vec![Job::Combine { from: 0, pair: Pair(left, right, edits.len() as u32) }];
        let mut edges: Vec<Edge> = Vec::new();
        while let Some(job) = jobs.pop() {
            self.spend(
                1,
                (combined.len() + undone.len() + jobs.len() + edges.len()) * ENTRY_BYTES,
            )?;
            match job {
                Job::Combine { from, pair: pair @ Pair(left, right, pending) } => {
                    if let Some(set) =
                        at_once(operation, pair).or_else(|| combined.get(&pair).copied())
                    {
                        edges.push((from, set));
                    } else if let Some((level, edit)) = edits[..pending as usize].last()
                        && *level <= self.level(right)
                    {
                        let earlier = match undone.get(&(right, pending)) {
                            Some(&earlier) => earlier,
                            None => self.undo(*level, edit, right)?,
                        };
                        undone.insert((right, pending), earlier);
                        jobs.push(Job::Combine { from, pair: Pair(left, earlier, pending - 1) });
                    } else {
                        let level = self.level(left).min(self.level(right));
                        jobs.push(Job::Gather { from, pair, level, first: edges.len() });
                        self.common_ranges(level, left, right, |from, left, right| {
                            jobs.push(Job::Combine { from, pair: Pair(left, right, pending) });
                        });
                    }
                }
                Job::Gather { from, pair, level, first } => {
                    let set = self.node(level, edges.split_off(first))?;
                    combined.insert(pair, set);
                    edges.push((from, set));
                }
            }
        }
        Ok(edges[0].1)
    }

    /// Visits each range of `level` in which neither set changes, from the last to the first, with
    /// its first number and what it leads to in each set.
    fn common_ranges(
        &self,
        level: usize,
        left: Set,
        right: Set,
        mut visit: impl FnMut(u64, Set, Set),
    ) {
        let [lone_left, lone_right] = &mut <[_; 2]>::default();
        let mut left = self.edges(left, level, lone_left);
        let mut right = self.edges(right, level, lone_right);
        while let ([left_rest @ .., left_last], [right_rest @ .., right_last]) = (left, right) {
            let from = left_last.0.max(right_last.0);
            visit(from, left_last.1, right_last.1);
            if left_last.0 == from {
                left = left_rest;
            }
            if right_last.0 == from {
                right = right_rest;
            }
        }
    }

    /// What `set`, which tests nothing above `level`, is before `edit` on that level.
    fn undo(&mut self, level: usize, edit: &Edit, set: Set) -> Result<Set, Refusal> {
        let lone = &mut Default::default();
        let after = self.edges(set, level, lone);
        let mut edges = Vec::new();
        match *edit {
            Edit::Add => {
                edges.push((0, self.child(set, level, 1)));
                let later = after.iter().filter(|edge| edge.0 > 1);
                edges.extend(later.map(|&(from, child)| (from - 1, child)));
            }
            Edit::Take => {
                edges.push((0, EMPTY));
                edges.extend(after.iter().map(|&(from, child)| (from + 1, child)));
            }
            Edit::Put(number) => edges.push((0, self.child(set, level, number))),
            Edit::Test(passing) => {
                self.common_ranges(level, passing, set, |from, passes, child| {
                    edges.push((from, if passes == FULL { child } else { EMPTY }));
                });
                edges.reverse();
            }
        }
        self.node(level, edges)
    }
}

/// The result, where it takes no look at a node. Only intersections have edits, and no edit takes a
/// vector into the empty set.
fn at_once(operation: Operation, Pair(left, right, pending): Pair) -> Option<Set> {
    match (operation, left, right) {
        (Operation::Intersection, EMPTY, _) | (Operation::Intersection, _, EMPTY) => Some(EMPTY),
        _ if pending > 0 => None,
        (Operation::Difference, EMPTY, _) | (Operation::Difference, _, FULL) => Some(EMPTY),
        (Operation::Difference, ..) if left == right => Some(EMPTY),
        (Operation::Difference, set, EMPTY) => Some(set),
        (Operation::Union, FULL, _) | (Operation::Union, _, FULL) => Some(FULL),
        (Operation::Union, set, EMPTY) | (Operation::Union, EMPTY, set) => Some(set),
        (Operation::Intersection, set, FULL) | (Operation::Intersection, FULL, set) => Some(set),
        _ => (left == right).then_some(left),
    }
}
