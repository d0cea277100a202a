//! Closing a set under events, from the bottom level up (saturation, after Ciardo and others).
//!
//! Events are grouped by the highest level that they touch. A set is closed under the first `k`
//! groups by closing each of its parts below that level, where the `k`-th group takes turns with the
//! closure under the first `k - 1`. Parts recur far more often than whole sets, so the memo pays.

use super::cache::Key;
use super::event::Event;
use super::store::{Diagrams, Level, Node, Set};
use crate::budget::{Budget, Stop};

/// Events that a set can be closed under.
pub(crate) struct System {
    /// By rising level: the highest level that the events touch, and the events.
    pub(super) groups: Vec<(Level, Vec<Event>)>,
    /// The closure under the first `k` groups is memoised with the tag `first_tag + k`.
    first_tag: u32,
}

impl System {
    /// The highest level that an event touches, or 0.
    pub fn top(&self) -> Level {
        self.groups.last().map_or(0, |group| group.0)
    }
}

/// A closure under way. Its key holds the set that it began with, and the set to stay within.
#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Above the events, it closes the two halves of a node.
    Split { key: Key, level: Level, len: u32, down: Option<Set>, next: (Set, Set) },
    /// At the level of its last group, the groups below and each of its own events take turns.
    /// The last `idle` turns would add nothing to `set`.
    Round { key: Key, set: Set, idle: u32 },
}

impl Task {
    pub fn sets(&self) -> [Set; 5] {
        match *self {
            Self::Split { key, down, next, .. } => {
                [key.left, key.right, down.unwrap_or_default(), next.0, next.1]
            }
            Self::Round { key, set, .. } => [key.left, key.right, set, set, set],
        }
    }
}

impl Diagrams {
    pub fn system(&mut self, events: Vec<Event>) -> System {
        let mut events: Vec<_> = events.into_iter().map(|event| (event.top(), event)).collect();
        events.sort_by_key(|(top, _)| *top);
        let mut groups: Vec<(Level, Vec<Event>)> = Vec::new();
        for (top, event) in events {
            match groups.last_mut() {
                Some((level, group)) if *level == top => group.push(event),
                _ => groups.push((top, vec![event])),
            }
        }
        let first_tag = self.closure_tags;
        self.closure_tags += groups.len() as u32;
        System { groups, first_tag }
    }

    /// The least superset of `set` to which no event adds a member of `within`, which holds `set`.
    /// It may collect garbage, so any other set that is needed afterwards must have been kept.
    pub fn close(
        &mut self,
        system: &System,
        set: Set,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        self.close_under_first(system.groups.len(), system, set, within, budget)
    }

    pub(super) fn close_under_first(
        &mut self,
        groups: usize,
        system: &System,
        set: Set,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let base = self.tasks.len();
        let key = Key { tag: system.first_tag + groups as u32, left: set, right: within };
        let result = self.run(system, key, base, budget);
        self.tasks.truncate(base);
        result
    }

    fn run(
        &mut self,
        system: &System,
        mut key: Key,
        base: usize,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        loop {
            let mut result = loop {
                let Key { tag, left: set, right: within } = key;
                if tag == system.first_tag || set == Set::EMPTY || set == within {
                    break set;
                }
                if let Some(result) = self.closures.get(key) {
                    break result;
                }
                self.step(budget)?;
                let top = system.groups[(tag - system.first_tag - 1) as usize].0;
                if self.node(set).level.max(self.node(within).level) > top {
                    let (level, len, down, next) = self.split(set, within);
                    self.tasks.push(Task::Split { key, level, len, down: None, next });
                    (key.left, key.right) = down;
                } else {
                    self.tasks.push(Task::Round { key, set, idle: 0 });
                    key.tag -= 1;
                }
            };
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
                    &mut Task::Round { key, set, idle, .. } => {
                        let idle = if result == set { idle + 1 } else { 1 };
                        let closed;
                        (result, closed) = self.go_round(system, key, result, idle, budget)?;
                        if !closed {
                            break Key { tag: key.tag - 1, left: result, right: key.right };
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

    /// Gives each event of the task's last group a turn, and says whether the set is closed.
    fn go_round(
        &mut self,
        system: &System,
        key: Key,
        mut set: Set,
        mut idle: u32,
        budget: &mut Budget,
    ) -> Result<(Set, bool), Stop> {
        let events = &system.groups[(key.tag - system.first_tag - 1) as usize].1;
        let task = self.tasks.len() - 1;
        let turns = events.len() as u32 + 1;
        for event in events {
            if idle >= turns || set == key.right {
                return Ok((set, true));
            }
            self.tasks[task] = Task::Round { key, set, idle };
            self.collect_if_due(budget);
            let grown = self.fire(event, set, key.right, budget)?;
            idle = if grown == set { idle + 1 } else { u32::from(matches!(event, Event::Any(_))) };
            set = grown;
        }
        self.tasks[task] = Task::Round { key, set, idle };
        Ok((set, idle >= turns))
    }
}
