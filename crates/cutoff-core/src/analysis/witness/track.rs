//! A run's steps, checked against the step relation, and the configuration at each position.
//!
//! A *move* is a kind of step, and a *leg* is one move taken several times in a row. Checkpoints
//! are as many legs apart as there are locations, or more, so they cost no more than the legs do.

use rustc_hash::FxHashMap;

use super::RunError;
use crate::budget::Meter;
use crate::budget::Stop;
use crate::model::leaders::Leaders;
use crate::model::named::NamedStep;
use crate::model::protocol::{Location, Protocol, Value};
use crate::model::step::{Configuration, Step, Stepper};

const LEAST_CHECKPOINT_GAP: usize = 256;

/// A step, taken `times` times in a row, that has not been checked yet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stride {
    pub step: Step,
    pub times: u32,
    /// The number of the copycat that takes it, from 1.
    pub copycat: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Taken {
    pub step: Step,
    /// What each register holds before it. One that it writes unread has the written value.
    pub seen: Vec<Value>,
    pub copycat: Option<u32>,
    pub leader: Option<u32>,
}

impl Taken {
    /// What a distinct move costs, with its place in a table and its names in the report.
    fn bytes(protocol: &Protocol) -> usize {
        NamedStep::bytes(protocol) + 80 + 2 * size_of_val(&protocol.first_values[..])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Leg {
    /// An index into the track's moves.
    pub index: u32,
    pub times: u32,
}

/// How things stand after `position` steps.
#[derive(Clone, Debug)]
pub(super) struct State {
    pub position: u64,
    pub configuration: Configuration,
    /// Where each copycat is. The configuration counts them too.
    pub copycats: Vec<Location>,
    pub leaders: Leaders,
}

/// A state, and the legs around it.
pub(super) struct Place {
    pub state: State,
    /// The move that led here, and where its leg began.
    pub last: Option<(u32, u64)>,
    /// Where the leg of the next step ends.
    pub next_end: Option<u64>,
}

#[derive(Clone, Debug)]
pub(super) struct Track {
    pub moves: Vec<Taken>,
    pub legs: Vec<Leg>,
    pub end: State,
    /// The state before every `gap`-th leg. The first is there even if no leg is.
    checkpoints: Vec<State>,
    gap: usize,
}

impl State {
    /// How many processes in `location` are neither leaders nor copycats.
    pub fn others_in(&self, location: Location) -> u32 {
        self.originals_in(location) - self.leaders.count_in(location)
    }

    fn originals_in(&self, location: Location) -> u32 {
        let copycats = self.copycats.iter().filter(|&&at| at == location).count();
        self.configuration.counts[location.index()] - copycats as u32
    }

    fn advance(&mut self, protocol: &Protocol, taken: &Taken, times: u32) {
        let &Taken { step, copycat, leader, .. } = taken;
        self.position += u64::from(times);
        self.configuration.apply_times(protocol, step, times);
        if let Some(number) = copycat {
            self.copycats[number as usize - 1] = step.to;
        }
        if let Some(number) = leader {
            self.leaders.put(number, step.to);
        }
    }

    fn bytes(&self) -> usize {
        let Configuration { counts, held } = &self.configuration;
        let marked = self.copycats.len() + self.leaders.locations().len();
        size_of::<Self>() + size_of::<u32>() * (counts.len() + held.len() + marked)
    }
}

impl Track {
    /// Takes the strides from the initial configuration, until the run is over. `size` counts the copycats too.
    pub fn replay(
        protocol: &Protocol,
        size: u32,
        copycats: usize,
        strides: impl Iterator<Item = Stride>,
        meter: &mut Meter,
    ) -> Result<Self, RunError> {
        meter.budget.phase("replaying the run", strides.size_hint().1);
        let configuration = Configuration::initial(protocol, size);
        let (copycats, leaders) = (vec![protocol.start; copycats], Leaders::initial(protocol));
        let start = State { position: 0, configuration, copycats, leaders };
        let gap = (protocol.locations().len() + protocol.leaders.len()).max(LEAST_CHECKPOINT_GAP);
        let checkpoints = vec![start.clone()];
        let track = Self { moves: Vec::new(), legs: Vec::new(), end: start, checkpoints, gap };
        let mut replay = Replay { stepper: Stepper::new(protocol), track, indices: <_>::default() };
        for (done, mut stride) in strides.enumerate() {
            meter.budget.done(done);
            while stride.times > 0 {
                if replay.is_over(stride) {
                    return Ok(replay.track);
                }
                stride.times -= replay.take(stride, meter)?;
            }
        }
        Ok(replay.track)
    }

    /// `None` past the end.
    pub fn place(&self, protocol: &Protocol, position: u64) -> Option<Place> {
        if position > self.end.position {
            return None;
        }
        let earlier = self.checkpoints.partition_point(|state| state.position < position);
        let checkpoint = earlier.saturating_sub(1);
        let state = self.checkpoints[checkpoint].clone();
        let mut place = Place { state, last: None, next_end: None };
        for leg in &self.legs[checkpoint * self.gap..] {
            let start = place.state.position;
            let end = start + u64::from(leg.times);
            if start < position {
                let times = (end.min(position) - start) as u32;
                place.state.advance(protocol, &self.moves[leg.index as usize], times);
                place.last = Some((leg.index, start));
            }
            if end > position {
                place.next_end = Some(end);
                break;
            }
        }
        Some(place)
    }

    pub fn bytes(&self, protocol: &Protocol) -> usize {
        self.legs.capacity() * size_of::<Leg>()
            + self.moves.len() * Taken::bytes(protocol)
            + self.checkpoints.len() * self.end.bytes()
    }
}

struct Replay<'p> {
    stepper: Stepper<'p>,
    track: Track,
    indices: FxHashMap<Taken, u32>,
}

impl Replay<'_> {
    fn is_over(&self, next: Stride) -> bool {
        let protocol = self.stepper.protocol;
        // A copycat follows its process even into a target location.
        let follows = next.copycat.is_some() && protocol.target.as_list().is_some();
        !follows
            && protocol.stops_at_target()
            && protocol.meets_target(&self.track.end.configuration)
    }

    /// Takes the first steps of `stride` that are all one move, and of which only the last can
    /// newly meet the target or break the guard. Returns how many those are.
    fn take(&mut self, stride: Stride, meter: &mut Meter) -> Result<u32, RunError> {
        let Stride { step, mut times, copycat } = stride;
        let (protocol, end) = (self.stepper.protocol, &self.track.end);
        let State { configuration, copycats, leaders, .. } = end;
        meter.work(4 + (configuration.counts.len() + protocol.leaders.len()) / 16)?;

        let there = match copycat {
            Some(number) => u32::from(copycats[number as usize - 1] == step.from),
            None => end.originals_in(step.from),
        };
        if there == 0 || !self.stepper.steps_from(step.from, configuration).any(|it| it == step) {
            return Err(RunError::Unsound("takes a step that is not enabled"));
        }
        let leader = leaders.mover(step.from, there).filter(|_| copycat.is_none());
        let rule = step.rule.map(|index| &protocol.rules[index as usize]);
        if !step.keeps(protocol, &configuration.held) {
            times = 1;
        } else if times > 1 && step.from != step.to {
            let alike = if copycat.or(leader).is_some() { 1 } else { end.others_in(step.from) };
            let steady = protocol.target.steady_for(configuration, step.from, step.to);
            times = times.min(alike).min(steady);
            if let Some(guard) = rule.and_then(|rule| rule.guard.as_ref()) {
                times = times.min(guard.steady_for(configuration, step.from, step.to));
            }
        }

        let mut seen = configuration.held.clone();
        if let Some(rule) = rule {
            let is_unread = |register| rule.all_reads().all(|read| read.register != register);
            for write in rule.writes.iter().filter(|write| is_unread(write.register)) {
                seen[write.register.index()] = write.value;
            }
        }
        self.record(&Taken { step, seen, copycat, leader }, times, meter)?;
        Ok(times)
    }

    fn record(&mut self, taken: &Taken, times: u32, meter: &mut Meter) -> Result<(), Stop> {
        let track = &mut self.track;
        let index = self.indices.get(taken).copied().unwrap_or(track.moves.len() as u32);
        if index as usize == track.moves.len() {
            meter.take(Taken::bytes(self.stepper.protocol))?;
            self.indices.insert(taken.clone(), index);
            track.moves.push(taken.clone());
        }
        match track.legs.last_mut() {
            Some(last) if last.index == index && last.times <= u32::MAX - times => {
                last.times += times;
            }
            _ => {
                if track.legs.len() == track.checkpoints.len() * track.gap {
                    meter.take(track.end.bytes())?;
                    track.checkpoints.push(track.end.clone());
                }
                meter.push(&mut track.legs, Leg { index, times })?;
            }
        }
        track.end.advance(self.stepper.protocol, taken, times);
        Ok(())
    }
}
