//! A flat protocol by names alone, and what each edit says that it does to one.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::condition::Condition;
use crate::model::protocol::{Location, Protocol, Read, Rule};
use crate::picture::edit::Edit;

type Names = BTreeSet<String>;
/// By register, the values that are read and the one that is written.
type Action = (BTreeMap<String, Names>, BTreeMap<String, String>);

#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub places: BTreeMap<String, Option<(i32, i32)>>,
    pub start: String,
    pub leaders: BTreeMap<String, usize>,
    /// The lists of the target from left to right, and its form unless it is a bare list.
    pub targets: Vec<Names>,
    pub condition: Option<String>,
    pub watches: BTreeSet<Names>,
    pub rules: BTreeSet<(String, String, Action)>,
}

/// Whether a value is compared. `R(*)` and `R(not …)` gain and lose those that come and go.
pub type Compared<'c> = &'c dyn Fn(&str) -> bool;

fn action(protocol: &Protocol, rule: &Rule, compared: Compared) -> Action {
    let register = |index: usize| protocol.register_names.get(index).cloned().unwrap_or_default();
    let read = |read: &Read| {
        let values = read.values.iter().map(|it| protocol.value_name(it));
        (
            register(read.register.index()),
            values.filter(|it| compared(it)).map(Into::into).collect(),
        )
    };
    let writes = rule.writes.iter();
    let writes =
        writes.map(|it| (register(it.register.index()), protocol.value_name(it.value).into()));
    (rule.reads.iter().map(read).collect(), writes.collect())
}

fn form(condition: &Condition) -> String {
    let all = |parts: &[Condition]| parts.iter().map(form).collect::<Vec<_>>();
    match condition {
        Condition::Count(count) => format!("{} {}", count.comparison.sign(), count.bound),
        Condition::Read(read) => format!("{:?}", read.register),
        Condition::Not(part) => format!("not {}", form(part)),
        Condition::And(parts) => format!("and {:?}", all(parts)),
        Condition::Or(parts) => format!("or {:?}", all(parts)),
    }
}

impl Model {
    pub fn of(protocol: &Protocol, compared: Compared) -> Self {
        let name = |location| protocol.location_name(location).to_owned();
        let names = |locations: &[Location]| locations.iter().copied().map(name).collect();
        let rule = |it: &Rule| (name(it.from), name(it.to), action(protocol, it, compared));
        let leaders = protocol.leaders.chunk_by(|a, b| a == b);
        Self {
            places: protocol.locations().map(name).zip(protocol.places.clone()).collect(),
            start: name(protocol.start),
            leaders: leaders.map(|same| (name(same[0]), same.len())).collect(),
            targets: protocol.target.counts().map(|it| names(&it.locations)).collect(),
            condition: protocol.target.as_list().is_none().then(|| form(&protocol.target)),
            watches: protocol.watches.iter().map(|it| names(&it.locations)).collect(),
            rules: protocol.rules.iter().map(rule).collect(),
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.places.contains_key(name)
    }

    pub fn is_lone(&self, name: &str) -> bool {
        name != self.start
            && !self.leaders.contains_key(name)
            && self.rules.iter().all(|rule| rule.0 != name && rule.1 != name)
    }

    /// Gives each location its new name, or drops it with all that names it.
    fn rename(&mut self, name: &str, to: Option<&str>) {
        let new =
            |old: &String| if old == name { to.map(str::to_owned) } else { Some(old.clone()) };
        let all = |names: &Names| names.iter().filter_map(new).collect::<Names>();
        self.places = self.places.iter().filter_map(|(q, at)| Some((new(q)?, *at))).collect();
        self.start = new(&self.start).unwrap_or_default();
        self.leaders = self.leaders.iter().filter_map(|(q, n)| Some((new(q)?, *n))).collect();
        self.targets = self.targets.iter().map(all).collect();
        self.watches = self.watches.iter().map(all).filter(|it| !it.is_empty()).collect();
        let rules = self.rules.iter().filter_map(|r| Some((new(&r.0)?, new(&r.1)?, r.2.clone())));
        self.rules = rules.collect();
    }

    /// Makes the edit, or says that it cannot be made. `typed` has the rules of its label. An edit
    /// of what is not there changes nothing.
    pub fn edit(&mut self, edit: &Edit, typed: &Self) -> Option<()> {
        let require = |holds: bool| holds.then_some(());
        let add = |model: &mut Self, from: &String, to: &String| {
            model
                .rules
                .extend(typed.rules.iter().map(|it| (from.clone(), to.clone(), it.2.clone())));
        };
        match edit {
            Edit::AddLocation { name, at } => {
                require(self.places.insert(name.clone(), Some(*at)).is_none())?;
            }
            Edit::MoveLocation { name, to } => {
                self.places.entry(name.clone()).and_modify(|at| *at = Some(*to));
            }
            Edit::RenameLocation { name, to } => {
                require(to == name || !self.has(to))?;
                self.rename(name, Some(to));
            }
            Edit::DeleteLocation { name } => {
                let is_counted = self.targets.iter().any(|list| list.contains(name));
                require(*name != self.start && !(is_counted && self.condition.is_some()))?;
                self.rename(name, None);
            }
            Edit::SetStart { name } => {
                require(self.has(name))?;
                self.start.clone_from(name);
            }
            Edit::SetTarget { name, target } => {
                require(self.condition.is_none() && (self.has(name) || !target))?;
                _ = if *target {
                    self.targets[0].insert(name.clone())
                } else {
                    self.targets[0].remove(name)
                };
            }
            Edit::SetLeader { name, leader: true } => {
                require(self.has(name))?;
                *self.leaders.entry(name.clone()).or_default() += 1;
            }
            Edit::SetLeader { name, leader: false } => _ = self.leaders.remove(name),
            Edit::AddRule { from, to, at, .. } => {
                require(self.has(from) && (self.has(to) || at.is_some()))?;
                self.places.entry(to.clone()).or_insert(*at);
                add(self, from, to);
            }
            Edit::Relabel { from, to, .. } | Edit::DeleteArrow { from, to } => {
                let count = self.rules.len();
                self.rules.retain(|rule| (&rule.0, &rule.1) != (from, to));
                if self.rules.len() < count {
                    add(self, from, to);
                }
            }
            Edit::Declare { .. } | Edit::ClearPlaces => {}
        }
        require(self.targets.iter().all(|list| !list.is_empty()))
    }
}
