//! A run as the command and the page show it.

use serde::Serialize;

use super::fold::fold;
use super::reason::LostReason;
use super::track::{Place, State, Taken, Track};
use crate::budget::Meter;
use crate::budget::Stop;
use crate::model::condition::Snapshot;
use crate::model::named::{NamedConfiguration, NamedStep};
use crate::model::protocol::{Objective, Protocol};
use crate::model::watch::Watch;

/// What kind of configuration a run ends in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum RunEnding {
    /// It meets the target.
    Target,
    /// The objective is missed for sure: the target cannot be reached from it. Under `avoid` it
    /// meets the target, and under `stay` no settled configuration can be reached from it.
    Lost,
    /// It does not meet the target, and is neither lost nor settled.
    Open,
    /// It does not meet the target, and the budget was too small to tell more.
    Unknown,
    /// Under `stay` no run from it leaves the target, and under `avoid` none meets it.
    Settled,
}

/// A whole run, folded. Its size follows the run's structure rather than its length.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RunReport {
    /// The protocol's objective.
    pub objective: Objective,
    /// The number of processes, with the copycats and without the leaders.
    pub size: u32,
    /// The number of steps.
    pub length: u64,
    /// Where it ends.
    pub end: NamedConfiguration,
    /// What kind of end that is.
    pub ending: RunEnding,
    /// Why the end is lost, if it is. Under `avoid` that needs no reason.
    pub reason: Option<LostReason>,
    /// Where it was first lost, if it goes on from there until it is stuck.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub no_return: Option<NoReturn>,
    /// Where each copycat ends, in the order in which they were added.
    pub copycats: Vec<String>,
    /// Where each leader ends.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<String>>", optional))]
    pub leaders: Vec<String>,
    /// The distinct steps.
    pub moves: Vec<RunMove>,
    /// The stretches that occur more than once. A block holds only earlier ones.
    pub blocks: Vec<RunBlock>,
    /// The run from its start to its end.
    pub items: Vec<RunItem>,
    /// The locations of each sum that the protocol watches.
    pub watches: Vec<Vec<String>>,
}

/// A run's point of no return: its first lost configuration.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct NoReturn {
    /// How many steps have been taken.
    pub position: u64,
    /// The configuration.
    pub configuration: NamedConfiguration,
    /// Where each leader is.
    pub leaders: Vec<String>,
}

/// A step, and who takes it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RunMove {
    /// The step.
    pub step: NamedStep,
    /// The number of the copycat that takes it, from 1, or `None` for any other process.
    pub copycat: Option<u32>,
    /// The number of the leader that takes it, from 1. A leader moves only when no other process,
    /// copycats apart, is in its location.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub leader: Option<u32>,
}

/// One line of a folded run: a move or a block, `times` times in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum RunItem {
    /// One of the report's moves.
    Move {
        /// Its index.
        index: u32,
        /// How often it is taken.
        times: u32,
    },
    /// One of the report's blocks.
    Block {
        /// Its index.
        index: u32,
        /// How often it is gone through.
        times: u32,
    },
}

/// A stretch of a run that occurs more than once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RunBlock {
    /// `A`, `B`, …, `Z`, `AA`, and so on.
    pub name: String,
    /// The number of steps in one pass.
    pub length: u64,
    /// What it is made of.
    pub items: Vec<RunItem>,
}

/// How things stand at one position of a run.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RunFrame {
    /// How many steps have been taken.
    pub position: u64,
    /// The configuration, with the copycats and the leaders.
    pub configuration: NamedConfiguration,
    /// Where each copycat is.
    pub copycats: Vec<String>,
    /// Where each leader is.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<String>>", optional))]
    pub leaders: Vec<String>,
    /// The step that led here, as an index into the report's moves.
    pub last_move: Option<u32>,
    /// The position from which that move has been taken in a row. At the start it is 0.
    pub repeats_from: u64,
    /// The position up to which the next move is taken in a row. At the end it is the length.
    pub repeats_to: u64,
    /// A reading for each of the report's watches.
    pub watches: Vec<WatchReading>,
}

/// A watched sum in one configuration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct WatchReading {
    /// How many processes the watched locations hold.
    pub count: u32,
    /// The most that the text says they can hold here. It is a claim, so `count` may exceed it.
    pub bound: Option<u32>,
}

impl RunReport {
    pub(super) fn new(
        protocol: &Protocol,
        track: &Track,
        ending: RunEnding,
        reason: Option<LostReason>,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let (blocks, items) = fold(&track.legs, track.moves.len(), meter)?;
        let named = |&Taken { step, ref seen, copycat, leader }| RunMove {
            step: NamedStep::new(protocol, step, seen),
            copycat,
            leader,
        };
        let watched = protocol.watches.iter().map(|watch| protocol.names_of(&watch.locations));
        Ok(Self {
            objective: protocol.objective,
            size: track.end.configuration.population() - protocol.leaders.len() as u32,
            length: track.end.position,
            end: NamedConfiguration::new(protocol, &track.end.configuration),
            ending,
            reason,
            no_return: None,
            copycats: protocol.names_of(&track.end.copycats),
            leaders: protocol.names_of(track.end.leaders.locations()),
            moves: track.moves.iter().map(named).collect(),
            blocks,
            items,
            watches: watched.collect(),
        })
    }

    /// The number of steps that one of this report's items stands for.
    pub fn length_of(&self, item: RunItem) -> u64 {
        item.length(&self.blocks)
    }
}

impl RunItem {
    fn length(self, blocks: &[RunBlock]) -> u64 {
        match self {
            Self::Move { times, .. } => times.into(),
            Self::Block { index, times } => blocks[index as usize].length * u64::from(times),
        }
    }
}

impl RunBlock {
    /// The block that comes after the `earlier` ones.
    pub(super) fn new(items: Vec<RunItem>, earlier: &[Self]) -> Self {
        let mut name = String::new();
        let mut number = earlier.len() + 1;
        while number > 0 {
            name.insert(0, char::from(b'A' + ((number - 1) % 26) as u8));
            number = (number - 1) / 26;
        }
        Self { name, length: items.iter().map(|item| item.length(earlier)).sum(), items }
    }
}

impl RunFrame {
    pub(super) fn new(protocol: &Protocol, size: u32, place: Place) -> Self {
        let State { position, configuration, copycats, leaders } = place.state;
        let read = |watch: &Watch| WatchReading {
            count: watch.count(&configuration),
            bound: watch.bound(&configuration, size),
        };
        Self {
            position,
            configuration: NamedConfiguration::new(protocol, &configuration),
            copycats: protocol.names_of(&copycats),
            leaders: protocol.names_of(leaders.locations()),
            last_move: place.last.map(|(index, _)| index),
            repeats_from: place.last.map_or(0, |(_, start)| start),
            repeats_to: place.next_end.unwrap_or(position),
            watches: protocol.watches.iter().map(read).collect(),
        }
    }
}
