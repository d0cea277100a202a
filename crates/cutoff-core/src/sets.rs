//! Interval decision diagrams: infinite sets of vectors of counts, one count per level.
//!
//! A node asks whether its level's count is below `len`. If so the answer is in `down`, which tests
//! lower levels only. If not it is in `next`, with `len` taken off the count. So the ranges of one
//! level form a linked list of relative lengths: "at least k" is a suffix of "at least k + 1", and
//! adding one to a count is one new node. A level that a path does not test is free.
//!
//! Nodes are shared and reduced, so two sets are equal exactly when their handles are. Nothing here
//! recurses as deep as a diagram is: every walk keeps its own stack.
//!
//! A set that is closed upwards can also be kept as its least members: see [`marking`] and [`trie`].

mod apply;
mod cache;
mod change;
mod event;
pub(crate) mod marking;
mod query;
mod saturate;
mod shape;
mod store;
#[cfg(test)]
mod tests;
mod transfer;
pub(crate) mod trie;
mod unwind;

pub(crate) use change::{Change, Source};
pub(crate) use event::{Event, Transfer};
pub(crate) use query::Term;
pub(crate) use saturate::System;
pub(crate) use store::{Level, Set, Store};
pub(crate) use unwind::Listener;
