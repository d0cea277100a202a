//! The arena of nodes, the table that keeps them unique, and their memory.
//!
//! Handles never move. Garbage is collected only inside a saturation, which keeps its own sets and
//! those given to [`Store::keep`].

use rustc_hash::FxHashMap;

use super::apply::{Frame, Op, Stage};
use super::cache::{Cache, Key, mix};
use super::change::Table;
use super::saturate::{Group, System, Task};
use crate::budget::{Budget, Stop};

/// A position in the vectors of counts, from 1 at the bottom. The two constant sets are at 0.
pub(crate) type Level = u32;

/// A set of vectors of counts, as a handle into its [`Store`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Set(pub(super) u32);

impl Set {
    pub const EMPTY: Self = Self(0);
    pub const FULL: Self = Self(1);

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// `down` is below `level`, and differs from what the first count of `next` leads to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Node {
    pub level: Level,
    pub len: u32,
    pub down: Set,
    pub next: Set,
}

/// The length of the last range of a level.
pub(super) const ENDLESS: u32 = u32::MAX;

/// Steps of work between two looks at the budget. Each makes at most three nodes.
const STRIDE: u32 = 128;
const HEADROOM: usize = 4 * STRIDE as usize;
/// A slot of the unique table holds a handle, and above it some bits of the node's hash.
const HANDLE_BITS: u32 = 27;
const HANDLE_MASK: u32 = (1 << HANDLE_BITS) - 1;
/// Collecting forgets memoised work, so it waits for this many nodes if the budget allows.
const FIRST_COLLECTION: usize = if cfg!(test) { 1 << 9 } else { 1 << 23 };
/// From this much work on, each time that it has doubled, the nodes that are needed are counted.
const FIRST_CENSUS: u64 = 1 << 17;
/// So many results stay near the processor. More only pay where many nodes are needed, as a result
/// about garbage is seldom asked for again.
const NEAR_RESULTS: usize = 1 << 18;
const RESULTS_PER_NODE: usize = 16;
/// What a node costs at most, with its share of the tables.
const BYTES_PER_NODE: usize = 64;

/// All the sets of one analysis.
pub(crate) struct Store {
    nodes: Vec<Node>,
    unique: Vec<u32>,
    /// The first free node. The others are linked through `next`.
    free: Set,
    used: usize,
    /// The nodes that were needed at the last census.
    needed: usize,
    waste: u64,
    collect_at: usize,
    /// The nodes that survived, summed over the collections that the memory limit forced.
    strain: usize,
    pub(super) kept: Vec<Set>,
    fuel: u32,
    work: u64,
    /// Bytes that the analysis holds elsewhere.
    pub bytes_elsewhere: usize,
    pub(super) results: Cache,
    pub(super) closures: Cache,
    pub(super) stages: Vec<Stage>,
    pub(super) stage_index: FxHashMap<Stage, Op>,
    pub(super) tables: Vec<Table>,
    pub(super) table_index: FxHashMap<Table, u32>,
    pub(super) frames: Vec<Frame>,
    pub(super) tasks: Vec<Task>,
    /// The tasks of the closure that was last stopped, from which it goes on if it is asked for again.
    pub(super) paused: FxHashMap<Key, Task>,
    pub(super) groups: Vec<Group>,
    pub(super) group_index: FxHashMap<Group, System>,
}

impl Store {
    pub fn new(budget: &Budget) -> Self {
        let constant = |set| Node { level: 0, len: ENDLESS, down: set, next: set };
        Self {
            nodes: vec![constant(Set::EMPTY), constant(Set::FULL)],
            unique: vec![0; 4 * HEADROOM],
            free: Set::EMPTY,
            used: 2,
            needed: 2,
            waste: 0,
            collect_at: FIRST_COLLECTION.min(budget.memory() / BYTES_PER_NODE),
            strain: 0,
            kept: Vec::new(),
            fuel: STRIDE,
            work: 0,
            bytes_elsewhere: 0,
            results: Cache::new(1 << 10),
            closures: Cache::new(1 << 8),
            stages: Stage::plain(),
            stage_index: FxHashMap::default(),
            tables: Vec::new(),
            table_index: FxHashMap::default(),
            frames: Vec::new(),
            tasks: Vec::new(),
            paused: FxHashMap::default(),
            groups: Vec::new(),
            group_index: FxHashMap::default(),
        }
    }

    /// Saves `set` from every later collection.
    pub fn keep(&mut self, set: Set) -> Set {
        self.kept.push(set);
        set
    }

    /// Gives back the memory that only the making of sets needs. Afterwards they can only be read.
    pub fn freeze(&mut self) {
        (self.unique, self.results, self.closures) = (Vec::new(), Cache::new(0), Cache::new(0));
    }

    /// The steps taken so far, in the budget's units.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The most work that it has done for each node that was still needed.
    pub fn waste(&self) -> u64 {
        self.waste
    }

    pub fn bytes(&self) -> usize {
        self.nodes.capacity() * size_of::<Node>()
            + size_of_val(&self.unique[..])
            + self.results.bytes()
            + self.closures.bytes()
            + self.frames.capacity() * size_of::<Frame>()
            + self.tasks.capacity() * size_of::<Task>()
    }

    #[inline]
    pub(super) fn node(&self, set: Set) -> Node {
        self.nodes[set.index()]
    }

    /// `set` as a node of `level`, which is not below it.
    #[inline]
    pub(super) fn node_at(&self, level: Level, set: Set) -> Node {
        let node = self.node(set);
        if node.level == level { node } else { Node { level, len: ENDLESS, down: set, next: set } }
    }

    /// What is left of `node` after its first `len` counts, which lie in its first range.
    #[inline]
    pub(super) fn after(&mut self, node: Node, len: u32) -> Set {
        if node.len == len || node.len == ENDLESS {
            node.next
        } else {
            self.intern(Node { len: node.len - len, ..node })
        }
    }

    /// The set that is `down` for the first `len` counts of `level`, and `next` from there on.
    #[inline]
    pub(super) fn branch(&mut self, level: Level, len: u32, down: Set, next: Set) -> Set {
        if down == next {
            return down;
        }
        let rest = self.node(next);
        if rest.level == level && rest.down == down {
            return self.intern(Node { len: len + rest.len, ..rest });
        }
        self.intern(Node { level, len, down, next })
    }

    #[inline]
    fn home(&self, node: Node) -> (usize, u32) {
        let hash = mix(
            u64::from(node.down.0) << 32 | u64::from(node.next.0),
            u64::from(node.len) << 16 | u64::from(node.level),
        );
        let high = (hash >> 32) as u32;
        (high as usize & (self.unique.len() - 1), high & !HANDLE_MASK)
    }

    fn intern(&mut self, node: Node) -> Set {
        let (mut slot, mark) = self.home(node);
        loop {
            let entry = self.unique[slot];
            if entry == 0 {
                break;
            }
            let found = Set(entry & HANDLE_MASK);
            if entry & !HANDLE_MASK == mark && self.node(found) == node {
                return found;
            }
            slot = (slot + 1) & (self.unique.len() - 1);
        }
        let mut set = self.free;
        if set == Set::EMPTY {
            set = Set(self.nodes.len() as u32);
            self.nodes.push(node);
        } else {
            self.free = std::mem::replace(&mut self.nodes[set.index()], node).next;
        }
        self.used += 1;
        self.unique[slot] = mark | set.0;
        set
    }

    /// Counts one step. Whatever makes nodes calls this at least once for every three.
    #[inline]
    pub(super) fn step(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        self.fuel -= 1;
        if self.fuel == 0 { self.make_room(budget) } else { Ok(()) }
    }

    #[cold]
    fn make_room(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        // Without room, the very next step has to ask again.
        self.fuel = 1;
        let wanted = self.used + HEADROOM;
        if wanted > HANDLE_MASK as usize {
            return Err(Stop::Memory);
        }
        if wanted > self.nodes.capacity() {
            let more = HEADROOM + self.nodes.len() / 2;
            self.afford(more * size_of::<Node>(), budget)?;
            self.nodes.reserve_exact(self.nodes.capacity() - self.nodes.len() + more);
        }
        if 2 * wanted > self.unique.len() {
            self.afford(size_of_val(&self.unique[..]), budget)?;
            self.rebuild_unique(2 * self.unique.len());
        }
        self.fuel = STRIDE;
        self.work += u64::from(STRIDE);
        // The caches are a luxury: they leave most of the memory to the nodes.
        let fits = |cache: &Cache, nodes| {
            cache.is_crowded() && cache.len() < nodes && cache.bytes() <= budget.memory() / 16
        };
        let spare = budget.memory().saturating_sub(self.bytes() + self.bytes_elsewhere);
        let useful = self.unique.len().min(NEAR_RESULTS.max(RESULTS_PER_NODE * self.needed));
        if fits(&self.results, useful) && 2 * self.results.bytes() < spare {
            self.results.double();
        } else if fits(&self.closures, self.unique.len()) && 2 * self.closures.bytes() < spare {
            self.closures.double();
        }
        if self.work >= FIRST_CENSUS && self.work.is_power_of_two() {
            self.needed = self.live().into_iter().filter(|&is_live| is_live).count();
            self.waste = self.waste.max(self.work / self.needed as u64);
        }
        self.afford(0, budget)?;
        budget.done(self.used);
        budget.work(STRIDE.into())
    }

    pub(super) fn afford(&self, more: usize, budget: &mut Budget) -> Result<(), Stop> {
        budget.hold(self.bytes().saturating_add(self.bytes_elsewhere).saturating_add(more))
    }

    fn rebuild_unique(&mut self, slots: usize) {
        self.unique = Vec::new();
        self.unique = vec![0; slots];
        for (handle, &node) in (0..).zip(&self.nodes).filter(|(_, node)| node.level != 0) {
            let (mut slot, mark) = self.home(node);
            while self.unique[slot] != 0 {
                slot = (slot + 1) & (slots - 1);
            }
            self.unique[slot] = mark | handle;
        }
    }

    /// One more than the largest handle.
    pub(super) fn handles(&self) -> usize {
        self.nodes.len()
    }

    /// Frees the nodes that no kept set and no task needs, once enough have piled up.
    #[inline]
    pub(super) fn collect_if_due(&mut self, budget: &Budget) -> Result<(), Stop> {
        if self.used > self.collect_at { self.collect(budget) } else { Ok(()) }
    }

    /// By handle, whether a kept set or a task needs the node.
    fn live(&self) -> Vec<bool> {
        let mut live = vec![false; self.nodes.len()];
        let mut pending = vec![Set::EMPTY, Set::FULL];
        pending.extend(&self.kept);
        pending.extend(self.tasks.iter().chain(self.paused.values()).flat_map(Task::sets));
        while let Some(set) = pending.pop() {
            if !std::mem::replace(&mut live[set.index()], true) {
                pending.extend([self.node(set).down, self.node(set).next]);
            }
        }
        live
    }

    #[cold]
    fn collect(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (live, affordable) = (self.live(), budget.memory() / BYTES_PER_NODE);
        // At the limit, each collection forgets work that is soon done again, and more of it the
        // more is still needed. Going on would take many times as long, mostly to fail after all.
        if self.collect_at >= affordable {
            self.strain += live.iter().filter(|&&is_live| is_live).count();
            if self.strain > affordable / 2 {
                return Err(Stop::Memory);
            }
        }
        (self.free, self.used) = (Set::EMPTY, self.nodes.len());
        for index in (0..self.nodes.len()).rev().filter(|&index| !live[index]) {
            self.nodes[index] = Node { level: 0, len: 0, down: Set::EMPTY, next: self.free };
            self.free = Set(index as u32);
            self.used -= 1;
        }
        self.rebuild_unique(self.unique.len());
        self.results.retain(|set| live[set.index()]);
        self.closures.retain(|set| live[set.index()]);
        self.collect_at = self.collect_at.max(4 * self.used).min(affordable);
        Ok(())
    }
}
