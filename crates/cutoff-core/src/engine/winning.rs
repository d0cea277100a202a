//! The configurations from which the target can be reached, to be asked about one at a time.

use super::backward::Backward;
use super::encoding::Encoding;
use super::every_size;
use crate::budget::{Budget, Stop};
use crate::diagram::{Diagrams, Set};
use crate::protocol::{Location, Protocol};
use crate::step::Configuration;

/// Tells lost configurations from the rest, at any size. It knows those that runs reach.
pub(crate) struct Winning {
    diagrams: Diagrams,
    location_at: Vec<Location>,
    /// The locations where one process has won.
    final_locations: Vec<Location>,
    /// By the value of the register.
    sets: Vec<Set>,
}

impl Winning {
    /// The protocol has no atomic rule.
    pub fn new(protocol: &Protocol, budget: &mut Budget) -> Result<Self, Stop> {
        let mut encoding = Encoding::new(protocol, budget)?;
        let win = every_size::win(&mut encoding, budget)?;
        Self::of(encoding, &win, budget)
    }

    pub(super) fn of(
        encoding: Encoding,
        win: &Backward,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let Encoding { net, levels, mut diagrams, .. } = encoding;
        let by_phase =
            (0..net.phases.len()).map(|phase| win.during(phase, Set::FULL, &mut diagrams, budget));
        let by_phase = by_phase.collect::<Result<Vec<_>, _>>()?;
        let mut location_at = vec![net.protocol.start; net.locations.len() + 1];
        for &location in &net.locations {
            location_at[levels.of(location) as usize] = location;
        }
        diagrams.freeze();
        Ok(Self {
            diagrams,
            location_at,
            final_locations: net
                .protocol
                .locations()
                .filter(|&location| net.protocol.ends_run(location))
                .collect(),
            sets: net
                .phase_of
                .iter()
                .map(|phase| phase.map_or(Set::EMPTY, |phase| by_phase[phase]))
                .collect(),
        })
    }

    pub fn contains(&self, configuration: &Configuration) -> bool {
        let count = |location: Location| configuration.counts[location.index()];
        self.final_locations.iter().any(|&location| count(location) > 0)
            || self.diagrams.contains(self.sets[configuration.register.index()], |level| {
                count(self.location_at[level as usize])
            })
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.diagrams.bytes()
    }
}
