//! Pre*: the configurations that can reach an aim.
//!
//! Only the part that holds whatever the register says is computed. What holds for one value is a
//! closure under that value's reads away.

use super::encoding::{Encoding, PhaseEvents};
use super::net::Move;
use crate::budget::{Budget, Stop};
use crate::diagram::{Diagrams, Event, Listener, Set, System};
use crate::protocol::Location;
use crate::sizes::Sizes;

/// The configurations to be reached. All its sets are kept, and lie in `within`.
pub(super) struct Aim {
    /// The counts that are aimed at whatever the register holds.
    pub always: Set,
    /// For each phase, the counts that are aimed at during it.
    pub during: Vec<Set>,
    /// The counts that runs stay within, at least just before each write.
    pub within: Set,
    /// Whether they must stay within it at every step.
    pub strict: bool,
}

pub(super) struct Backward {
    aim: Aim,
    phases: Vec<PhaseEvents>,
    writes: System,
    /// The counts that are aimed at always, or reach the aim of a phase with one write and its reads.
    near: Set,
    /// The counts that reach the aim whatever the register holds.
    pub always: Set,
}

impl Backward {
    /// Goes back along the rules that do not touch a location that `ignored` accepts.
    pub fn new(
        encoding: &mut Encoding,
        aim: Aim,
        ignored: impl Fn(Location) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let reversed = |diagrams: &mut Diagrams, from, to, step: Move| {
            (!ignored(step.from) && !ignored(step.to))
                .then(|| diagrams.transfer(to, from, step.rule))
        };
        let phases = encoding.phases(reversed, budget)?;
        let diagrams = &mut encoding.diagrams;
        let after = |inner, transfers| Event::After { inner, transfers, strict: aim.strict };
        let writes = diagrams.system(phases.iter().flat_map(|phase| phase.events(after)).collect());

        let mut backward = Self { near: aim.always, always: Set::EMPTY, aim, phases, writes };
        for phase in 0..backward.phases.len() {
            backward.near = backward.add_entry(backward.near, phase, diagrams, budget)?;
        }
        diagrams.keep(backward.near);
        let always = diagrams.close(backward.writes, backward.near, backward.aim.within, budget)?;
        backward.always = diagrams.keep(always);
        Ok(backward)
    }

    /// Any write of a phase, and then its reads.
    fn entry(&self, phase: usize) -> Event {
        let PhaseEvents { reads, writes } = &self.phases[phase];
        Event::After { inner: *reads, transfers: writes[..].into(), strict: self.aim.strict }
    }

    fn add_entry(
        &self,
        base: Set,
        phase: usize,
        diagrams: &mut Diagrams,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        diagrams.add_image(
            base,
            &self.entry(phase),
            self.aim.during[phase],
            self.aim.within,
            budget,
        )
    }

    /// What the reads of a phase have to reach among `counts`, and what they stay within.
    fn end_of(
        &self,
        phase: usize,
        counts: Set,
        diagrams: &mut Diagrams,
        budget: &mut Budget,
    ) -> Result<(Set, Set), Stop> {
        let always = diagrams.intersection(self.always, counts, budget)?;
        let during = diagrams.intersection(self.aim.during[phase], counts, budget)?;
        let end = diagrams.union(always, during, budget)?;
        Ok((end, if self.aim.strict { self.aim.within } else { Set::FULL }))
    }

    /// The counts that reach the aim during a phase, by way of `counts`. The set is kept.
    pub fn during(
        &self,
        phase: usize,
        counts: Set,
        diagrams: &mut Diagrams,
        budget: &mut Budget,
    ) -> Result<Set, Stop> {
        let (end, within) = self.end_of(phase, counts, diagrams, budget)?;
        let set = diagrams.close(self.phases[phase].reads, end, within, budget)?;
        Ok(diagrams.keep(set))
    }

    /// The sizes whose initial configuration reaches the aim.
    pub fn sizes(&self, encoding: &mut Encoding, budget: &mut Budget) -> Result<Sizes, Stop> {
        let at_first = self.during(0, encoding.unwritten, &mut encoding.diagrams, budget)?;
        Ok(encoding.initial_sizes(at_first))
    }

    /// Tells `listener` the rules of a run to the aim, for a size that has one.
    pub fn trace(
        &self,
        size: u32,
        listener: &mut Listener,
        encoding: &mut Encoding,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let Encoding { net, levels, diagrams, unwritten } = encoding;
        let counts = &mut vec![0; net.locations.len() + 1];
        counts[levels.of(net.protocol.start) as usize] = size;
        let holds = |diagrams: &Diagrams, set, counts: &[u32]| {
            diagrams.contains(set, |level| counts[level as usize])
        };
        let (end, within) = self.end_of(0, *unwritten, diagrams, budget)?;
        diagrams.trace_closure(self.phases[0].reads, end, within, counts, listener, budget)?;
        if holds(diagrams, self.aim.during[0], counts) {
            return Ok(());
        }
        diagrams.trace_closure(
            self.writes,
            self.near,
            self.aim.within,
            counts,
            listener,
            budget,
        )?;
        if holds(diagrams, self.aim.always, counts) {
            return Ok(());
        }
        for phase in 0..self.phases.len() {
            let entering = self.add_entry(Set::EMPTY, phase, diagrams, budget)?;
            if holds(diagrams, entering, counts) {
                let (entry, aim) = (self.entry(phase), self.aim.during[phase]);
                return diagrams.trace_event(
                    &entry,
                    aim,
                    self.aim.within,
                    counts,
                    listener,
                    budget,
                );
            }
        }
        unreachable!("what is near the aim is in it or enters it")
    }
}
