//! Closing a set under events, from the bottom level up (saturation, after Ciardo and others).
//!
//! A system is its highest group of events on top of a lower system. A set is closed under it by
//! closing each of its parts below that group's level, where the group's events take turns with the
//! lower system. Parts recur far more often than whole sets, so the memo pays.
//!
//! A closure that its budget stops is not lost. Its tasks are put by, and it goes on from them when
//! it is next asked for. That is how methods can take turns on one thread.

use std::rc::Rc;

use super::cache::Key;
use super::event::Event;
use super::store::{Level, Node, Set, Store};
use crate::budget::{Budget, Stop};

/// Events that a set can be closed under, as a handle into its [`Store`]. Systems that begin with
/// the same groups share those, and their memoised closures.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct System {
    /// 0 for the system without events.
    tag: u32,
    /// The highest level that an event touches, or 0.
    pub top: Level,
}

/// The events of a system that touch its highest level, and the system of the rest.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Group {
    top: Level,
    pub events: Rc<[Event]>,
    pub below: System,
}

/// A closure under way. Its key holds the set that it began with, and the set to stay within.
#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Above the events, it closes the two halves of a node.
    Split { key: Key, level: Level, len: u32, down: Option<Set>, next: (Set, Set) },
    /// At the level of its highest group, the lower system and each of the group's events take turns.
    /// The last `idle` turns would add nothing to `set`. It is the turn of `event`, or else of the
    /// lower system.
    Round { key: Key, set: Set, idle: u32, event: Option<u32> },
}

impl Task {
    fn key(&self) -> Key {
        let (Self::Split { key, .. } | Self::Round { key, .. }) = *self;
        key
    }

    pub fn sets(&self) -> [Set; 5] {
        match *self {
            Self::Split { key, down, next, .. } => {
                [key.left, key.right, down.unwrap_or_default(), next.0, next.1]
            }
            Self::Round { key, set, .. } => [key.left, key.right, set, set, set],
        }
    }
}

impl Store {
    pub fn system(&mut self, mut events: Vec<Event>) -> System {
        events.retain(|event| event.top() > 0);
        events.sort_by_key(Event::top);
        events.chunk_by(|a, b| a.top() == b.top()).fold(System::default(), |below, events| {
            let group = Group { top: events[0].top(), events: events.into(), below };
            *self.group_index.entry(group).or_insert_with_key(|group| {
                self.groups.push(group.clone());
                System { tag: self.groups.len() as u32, top: group.top }
            })
        })
    }

    pub(super) fn highest_group(&self, system: System) -> &Group {
        self.group(system.tag)
    }

    fn group(&self, tag: u32) -> &Group {
        &self.groups[tag as usize - 1]
    }

    /// The least superset of `set` to which no event adds a member of `within`, which holds `set`.
    /// It may collect garbage, so any other set that is needed afterwards must have been kept.
    pub fn close(
        &mut self,
        system: System,
        set: Set,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let (base, kept) = (self.tasks.len(), self.kept.len());
        let result = self.saturate(Key { tag: system.tag, left: set, right: within }, base, budget);
        // An event may close a set in its turn. Only the outermost closure puts the tasks by.
        if result.is_err() && base == 0 {
            self.paused = self.tasks.drain(..).map(|task| (task.key(), task)).collect();
            self.kept.truncate(kept);
        }
        result
    }

    fn saturate(&mut self, mut key: Key, base: usize, budget: &mut Budget) -> Result<Set, Stop> {
        loop {
            let mut result = self.descend(key, budget)?;
            key = loop {
                let Some(task) = self.tasks[base..].last_mut() else { return Ok(result) };
                let finished = match task {
                    Task::Split { key, down: down @ None, next, .. } => {
                        *down = Some(result);
                        break Key { tag: key.tag, left: next.0, right: next.1 };
                    }
                    &mut Task::Split { key, level, len, down: Some(down), .. } => {
                        result =
                            self.rebuild(key, Node { level, len, down, next: result }, budget)?;
                        key
                    }
                    &mut Task::Round { key, set, idle, event } => {
                        let idle = match event {
                            Some(_) => idle,
                            None if result == set => idle + 1,
                            None => 1,
                        };
                        let is_closed;
                        (result, is_closed) =
                            self.go_round(key, result, idle, event.unwrap_or(0), budget)?;
                        if !is_closed {
                            let below = self.group(key.tag).below;
                            break Key { tag: below.tag, left: result, right: key.right };
                        }
                        self.closures.put(Key { left: result, ..key }, result);
                        key
                    }
                };
                self.tasks.pop();
                self.closures.put(finished, result);
            };
        }
    }

    /// Begins the closure that `key` asks for, and the first that each needs in turn, until it has a
    /// set for the last task.
    #[inline]
    fn descend(&mut self, mut key: Key, budget: &mut Budget) -> Result<Set, Stop> {
        loop {
            let Key { tag, left: set, right: within } = key;
            if tag == 0 || set == Set::EMPTY || set == within {
                return Ok(set);
            }
            if let Some(result) = self.closures.get(key) {
                return Ok(result);
            }
            self.step(budget)?;
            let paused = if self.paused.is_empty() { None } else { self.paused.remove(&key) };
            let &Group { top, below, .. } = self.group(tag);
            match paused {
                Some(task @ Task::Split { down: Some(_), next, .. }) => {
                    self.tasks.push(task);
                    (key.left, key.right) = next;
                }
                Some(task @ Task::Round { set, event, .. }) => {
                    self.tasks.push(task);
                    if event.is_some() {
                        return Ok(set);
                    }
                    (key.tag, key.left) = (below.tag, set);
                }
                _ if self.node(set).level.max(self.node(within).level) > top => {
                    let (level, len, down, next) = self.split(set, within);
                    self.tasks.push(Task::Split { key, level, len, down: None, next });
                    (key.left, key.right) = down;
                }
                _ => {
                    self.tasks.push(Task::Round { key, set, idle: 0, event: None });
                    key.tag = below.tag;
                }
            }
        }
    }

    /// Gives each event of the task's highest group a turn, from the `first` on, and says whether
    /// the set is closed.
    fn go_round(
        &mut self,
        key: Key,
        mut set: Set,
        mut idle: u32,
        first: u32,
        budget: &mut Budget,
    ) -> Result<(Set, bool), Stop> {
        let events = self.group(key.tag).events.clone();
        let task = self.tasks.len() - 1;
        let turns = events.len() as u32 + 1;
        for (position, event) in (first..).zip(&events[first as usize..]) {
            if idle >= turns || set == key.right {
                return Ok((set, true));
            }
            self.tasks[task] = Task::Round { key, set, idle, event: Some(position) };
            self.collect_if_due(budget)?;
            let grown = self.fire(event, set, key.right, budget)?;
            idle = if grown == set { idle + 1 } else { u32::from(event.is_idempotent()) };
            set = grown;
        }
        self.tasks[task] = Task::Round { key, set, idle, event: None };
        Ok((set, idle >= turns))
    }
}
