//! Why a configuration is lost: what the registers can still hold, and where processes can still go.
//!
//! The closure bounds both from above, and a search from below. They are exact once the search has
//! ended, or has met the closure.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::RunError;
use super::barriers::{barriers, distances_to};
use super::outlook::search;
use super::shortage::shortage;
use super::stuck::changes;
use crate::budget::Meter;
use crate::model::condition::Condition;
use crate::model::overestimate::Overestimate;
use crate::model::protocol::{Location, Objective, Protocol, Read, Register, Rule};
use crate::model::step::{Configuration, Stepper};
use crate::model::value_set::ValueSet;
use crate::text::language::print::Printer;

const MOST_BARRIERS: usize = 4;
/// The most characters of a condition that are quoted.
const MOST_QUOTED: usize = 72;

/// What can still happen from a lost configuration, and what cannot.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct LostReason {
    /// The values that the register can hold from here on, with the one that it holds. With named
    /// registers, those that any of them can.
    pub values: Vec<String>,
    /// Whether the one unnamed register is left with fewer values than the text gives it.
    pub values_narrowed: bool,
    /// The same for each named register.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<RegisterValues>>", optional))]
    pub registers: Vec<RegisterValues>,
    /// The locations where a process can be from here on, with those where one is.
    pub locations: Vec<String>,
    /// Whether those are fewer than all the locations.
    pub locations_narrowed: bool,
    /// Whether all of these can really occur. If not, the lists may have too much, never too little.
    pub exact: bool,
    /// Whether no step changes anything.
    pub stuck: bool,
    /// A sentence, if too few processes have rules that lead to where the target wants them. Names
    /// stand in backquotes. No rule is then to blame.
    pub shortage: Option<String>,
    /// If it is stuck, and the target is a condition: a short part of that which does not hold.
    pub unmet: Option<String>,
    /// Up to four rules that can no longer fire and are in the way. First come those that lead
    /// towards a target, the nearest to it first, and then those that would write what they read.
    pub barriers: Vec<Barrier>,
    /// How many more such rules there are.
    pub more_barriers: u32,
    /// Under `all`, locations that hold a process which can never get to a target.
    pub trapped: Vec<String>,
}

/// What a named register can still hold.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RegisterValues {
    /// The register's name.
    pub name: String,
    /// The values, with the one that it holds.
    pub values: Vec<String>,
    /// Whether those are fewer than the text gives it.
    pub narrowed: bool,
}

/// A rule that can no longer fire.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Barrier {
    /// The location that it leaves.
    pub from: String,
    /// The location that it would enter.
    pub to: String,
    /// Its label, such as `R(0, 1)`.
    pub label: String,
    /// Whether a register is known never to hold a value that the rule needs in it. In any case
    /// its reads and its guard are never all met while a process is in `from`.
    pub never_held: bool,
    /// Whether it has a guard, which may be what is never met.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<bool>", optional))]
    pub guarded: bool,
}

/// The locations and the values that may still occur, by index.
pub(super) struct Room {
    reached: Vec<bool>,
    /// By register.
    held: Vec<ValueSet>,
    /// The rules with a guard that are known never to be enabled.
    guarded_off: FxHashSet<Rule>,
    exact: bool,
}

impl LostReason {
    pub(super) fn new(
        protocol: &Protocol,
        lost: &Configuration,
        meter: &mut Meter,
    ) -> Result<Self, RunError> {
        let room = Room::of(protocol, lost, meter)?;
        let name = |location| protocol.location_name(location).to_owned();
        meter.work(protocol.rules.len())?;

        let shortage = shortage(protocol, lost);
        let barriers =
            if shortage.is_some() { Vec::new() } else { barriers(protocol, lost, &room, meter)? };
        let stuck = changes(&Stepper::new(protocol), lost).is_empty();
        let printer = Printer::new(protocol);
        let barrier = |rule: &&Rule| Barrier {
            from: name(rule.from),
            to: name(rule.to),
            label: printer.label(rule),
            never_held: !room.can_read(rule),
            guarded: rule.guard.is_some(),
        };

        let mut trapped = Vec::new();
        if protocol.objective == Objective::All {
            let may_fire = |rule: &Rule| room.has(rule.to) && room.can_read(rule);
            let distances = distances_to(protocol, protocol.target.locations(), may_fire);
            trapped.extend(lost.support().filter(|at| distances[at.index()].is_none()).map(name));
        }
        let names = |values: &ValueSet| {
            values.iter().map(|value| protocol.value_name(value).to_owned()).collect()
        };
        let any_held = ValueSet::from_ranges(room.held.iter().flat_map(ValueSet::ranges).cloned());
        let is_narrowed = |register: Register| {
            let written = protocol.rules.iter().filter_map(|rule| rule.write_of(register));
            let mut given = written.chain([protocol.first_values[register.index()]]);
            given.any(|value| !room.held[register.index()].contains(value))
        };
        let report = |(register, name): (Register, &String)| RegisterValues {
            name: name.clone(),
            values: names(&room.held[register.index()]),
            narrowed: is_narrowed(register),
        };
        Ok(Self {
            values: names(&any_held),
            values_narrowed: protocol.register_names.is_empty() && is_narrowed(Register::FIRST),
            registers: protocol.registers().zip(&protocol.register_names).map(report).collect(),
            locations: protocol.locations().filter(|&at| room.has(at)).map(name).collect(),
            locations_narrowed: room.reached.contains(&false),
            exact: room.exact,
            stuck,
            unmet: if stuck { unmet(protocol, lost) } else { None },
            shortage,
            barriers: barriers.iter().take(MOST_BARRIERS).map(barrier).collect(),
            more_barriers: barriers.len().saturating_sub(MOST_BARRIERS) as u32,
            trapped,
        })
    }
}

fn unmet(protocol: &Protocol, here: &Configuration) -> Option<String> {
    let parts = match &protocol.target {
        target if target.as_list().is_some() => return None,
        Condition::And(parts) => &parts[..],
        target => std::slice::from_ref(target),
    };
    let text = Printer::new(protocol).condition(parts.iter().find(|part| !part.holds(here))?);
    (text.chars().count() <= MOST_QUOTED).then_some(text)
}

impl Room {
    fn of(protocol: &Protocol, lost: &Configuration, meter: &mut Meter) -> Result<Self, RunError> {
        // Where one process in a target would do, none gets there from a lost configuration.
        let one_would_do = matches!(protocol.objective, Objective::Reach | Objective::Repeat);
        let barred = protocol.target.as_list().filter(|_| one_would_do).unwrap_or_default();
        let closure = Overestimate::avoiding(protocol, lost, barred);

        let mut reached = vec![false; closure.reached.len()];
        let mut held = vec![FxHashSet::default(); closure.held.len()];
        let mut guarded_off: Vec<_> =
            protocol.rules.iter().filter(|it| it.guard.is_some()).collect();
        let outlook = search(protocol, lost, meter, |explorer| {
            if !guarded_off.is_empty() {
                let here = explorer.space.configuration(explorer.space.is_target.len() as u32 - 1);
                guarded_off.retain(|rule| !here.enables(rule));
            }
            for (values, &value) in held.iter_mut().zip(explorer.last_held()) {
                values.insert(value);
            }
            explorer.last_support().iter().for_each(|location| reached[location.index()] = true);
        })?;
        let held: Vec<_> = held.into_iter().map(ValueSet::from_iter).collect();
        let (exact, reached, held) = match outlook.lost {
            Some(false) => return Err(RunError::Unsound("ends where it is not lost")),
            Some(true) => (true, reached, held),
            None => {
                guarded_off.clear();
                (reached == closure.reached && held == closure.held, closure.reached, closure.held)
            }
        };
        Ok(Self { reached, held, guarded_off: guarded_off.into_iter().cloned().collect(), exact })
    }

    pub fn has(&self, location: Location) -> bool {
        self.reached[location.index()]
    }

    pub fn may_meet(&self, read: &Read) -> bool {
        read.values.meets(&self.held[read.register.index()])
    }

    pub fn can_read(&self, rule: &Rule) -> bool {
        rule.reads.iter().all(|read| self.may_meet(read))
    }

    /// Whether a process may come to the rule, and is known never to take it.
    pub fn shuts(&self, rule: &Rule) -> bool {
        let may_fire = self.has(rule.to) && self.can_read(rule) && !self.guarded_off.contains(rule);
        self.has(rule.from) && !may_fire
    }
}
