//! Sets of markings that answer one question quickly: is some member below this one?
//!
//! A member is a path of tokens from its set's root. The edges are in one hash table, so a node with
//! thousands of children costs no more than one with two.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::marking::{Place, Tokens};
use crate::budget::{Meter, Stop};

const NONE: u32 = u32::MAX;

#[derive(Clone)]
struct Node {
    parent: u32,
    tokens: Tokens,
    /// The next child of the parent with the same place, and another count.
    sibling: u32,
    /// The member that ends here.
    member: u32,
    /// A bit for the place of each child, modulo 64.
    children: u64,
}

pub(crate) struct Trie {
    nodes: Vec<Node>,
    /// The first child for each parent and place.
    edges: HashTable<u32>,
    pending: Vec<(u32, usize)>,
}

fn hash(parent: u32, place: Place) -> u64 {
    FxBuildHasher.hash_one((parent, place as u32))
}

impl Trie {
    /// So many empty sets, numbered from 0.
    pub fn new(sets: usize) -> Self {
        let tokens = Tokens::new(0, 0);
        let root = Node { parent: NONE, tokens, sibling: NONE, member: NONE, children: 0 };
        Self { nodes: vec![root; sets], edges: HashTable::new(), pending: Vec::new() }
    }

    /// A member of `set` that is below `marking` or equal to it, other than `except`.
    pub fn below(
        &mut self,
        set: u32,
        marking: &[Tokens],
        except: Option<u32>,
        meter: &mut Meter,
    ) -> Result<Option<u32>, Stop> {
        self.pending.clear();
        self.pending.push((set, 0));
        while let Some((parent, from)) = self.pending.pop() {
            let Node { member, children, .. } = self.nodes[parent as usize];
            if member != NONE && Some(member) != except {
                return Ok(Some(member));
            }
            meter.work(1 + (marking.len() - from) / 8)?;
            for (at, tokens) in marking.iter().enumerate().skip(from) {
                if children >> (tokens.place() % 64) & 1 == 0 {
                    continue;
                }
                let mut child = self.first_child(parent, tokens.place());
                while let Some(node) = self.nodes.get(child as usize) {
                    if node.tokens.count <= tokens.count {
                        self.pending.push((child, at + 1));
                    }
                    child = node.sibling;
                }
            }
        }
        Ok(None)
    }

    pub fn insert(
        &mut self,
        set: u32,
        marking: &[Tokens],
        member: u32,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        meter.work(2 * marking.len())?;
        let mut parent = set;
        for &tokens in marking {
            let first = self.first_child(parent, tokens.place());
            let mut child = first;
            while let Some(node) = self.nodes.get(child as usize).filter(|it| it.tokens != tokens) {
                child = node.sibling;
            }
            parent = if child == NONE { self.add(parent, tokens, first, meter)? } else { child };
        }
        self.nodes[parent as usize].member = member;
        Ok(())
    }

    fn first_child(&self, parent: u32, place: Place) -> u32 {
        let is_it = |&child: &u32| {
            let node = &self.nodes[child as usize];
            node.parent == parent && node.tokens.place() == place
        };
        self.edges.find(hash(parent, place), is_it).copied().unwrap_or(NONE)
    }

    fn add(
        &mut self,
        parent: u32,
        tokens: Tokens,
        first: u32,
        meter: &mut Meter,
    ) -> Result<u32, Stop> {
        let child = i32::try_from(self.nodes.len()).map_err(|_| Stop::Memory)? as u32;
        let sibling = self.nodes.get(first as usize).map_or(NONE, |first| first.sibling);
        meter.push(&mut self.nodes, Node { parent, tokens, sibling, member: NONE, children: 0 })?;
        self.nodes[parent as usize].children |= 1 << (tokens.place() % 64);
        if let Some(first) = self.nodes.get_mut(first as usize) {
            first.sibling = child;
        } else {
            let rehash = |&child: &u32| {
                let node = &self.nodes[child as usize];
                hash(node.parent, node.tokens.place())
            };
            meter.reserve_slot(&mut self.edges, rehash)?;
            self.edges.insert_unique(rehash(&child), child, rehash);
        }
        Ok(child)
    }
}
