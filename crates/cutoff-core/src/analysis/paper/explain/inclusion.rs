//! The test of inclusion modulo single-state incrementation, one θ at a time.
//!
//! For each location q of θ, some number of further processes in q must let θ reach the target. If
//! none does, θ with any number of them is reachable and lost. If some always does, a configuration
//! above θ that is large enough has that many in one of θ's locations, by the pigeonhole principle.

use super::report::BreakingPair;
use crate::analysis::paper::minimal::basis::{location, named, size};
use crate::analysis::paper::minimal::eta::Eta;
use crate::budget::Meter;
use crate::budget::Stop;
use crate::model::protocol::{Protocol, Value};
use crate::sets::marking::Tokens;

pub(super) struct Inclusion<'p> {
    protocol: &'p Protocol,
    pub eta: Eta<'p>,
    /// The first pair that breaks the test. No pair has a smaller θ.
    pub breaking_pair: Option<BreakingPair>,
    /// Over the θ that passed: the largest size, with what each location lacks added to it.
    pub largest_padded: u32,
}

impl<'p> Inclusion<'p> {
    /// No θ may be examined until `eta` is complete.
    pub fn new(protocol: &'p Protocol) -> Self {
        Self { protocol, eta: Eta::new(protocol), breaking_pair: None, largest_padded: 1 }
    }

    /// Tests a θ that does not hold the target.
    pub fn examine(
        &mut self,
        theta: &[Tokens],
        value: Value,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        if self.breaking_pair.is_some() {
            return Ok(());
        }
        let mut padded = size(theta);
        if !self.eta.wins(theta, value, meter)? {
            for place in 0..theta.len() {
                let Some(lacking) = self.lacking(theta, value, place, meter)? else {
                    self.breaking_pair = Some(BreakingPair {
                        theta: named(self.protocol, theta, value),
                        location: self.protocol.location_name(location(&theta[place])).to_owned(),
                    });
                    return Ok(());
                };
                padded += lacking;
            }
        }
        self.largest_padded = self.largest_padded.max(padded);
        Ok(())
    }

    /// The fewest further processes in one location that let a lost θ reach the target.
    fn lacking(
        &mut self,
        theta: &[Tokens],
        value: Value,
        place: usize,
        meter: &mut Meter,
    ) -> Result<Option<u32>, Stop> {
        let mut raised = theta.to_vec();
        raised[place].count = u32::MAX;
        if !self.eta.wins(&raised, value, meter)? {
            return Ok(None);
        }
        raised[place].count = theta[place].count + 1;
        while !self.eta.wins(&raised, value, meter)? {
            raised[place].count += 1;
        }
        Ok(Some(raised[place].count - theta[place].count))
    }
}
