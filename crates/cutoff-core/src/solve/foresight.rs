//! Sees from the small sizes that a large one cannot fit, before any time is spent on it.
//!
//! Without atomic rules a further process can copy any other, step by step. So if a configuration
//! is reached with `n` processes, then with more processes so is each one that has the same support
//! and register and no smaller counts. Counting these gives a lower bound.

use std::collections::BTreeMap;

use crate::budget::Stop;
use crate::meter::Meter;
use crate::protocol::Protocol;
use crate::search::Explorer;
use crate::step::Configuration;

/// The look at the small sizes ends after this many configurations, or at this size.
const MOST_CONFIGURATIONS: usize = 40_000;
const LARGEST_SIZE: u32 = 64;
/// The least that the search holds for a configuration, without its edges.
const BYTES_PER_STATE: f64 = 18.0;
const BYTES_PER_EDGE: f64 = 4.0;

/// Lower bounds on the state space of a size.
#[derive(Default)]
pub(super) struct AtLeast {
    pub configurations: f64,
    pub bytes: f64,
}

/// The ways to put `processes` on `locations` locations, or the largest float.
fn distributions(processes: u32, locations: usize) -> f64 {
    let factor = |index: usize| (f64::from(processes) + index as f64) / index as f64;
    (1..locations).map(factor).product::<f64>().min(f64::MAX)
}

/// Whether a size is small enough that a closer look would be a waste.
pub(super) fn fits_anyway(protocol: &Protocol, size: u32, memory: usize) -> bool {
    let counts = distributions(size, protocol.location_names.len());
    counts * protocol.value_names.len() as f64 * 2.0 * BYTES_PER_STATE <= memory as f64
}

pub(super) fn at_least(protocol: &Protocol, size: u32, meter: &mut Meter) -> Result<AtLeast, Stop> {
    let mut bound = AtLeast::default();
    if protocol.is_atomic() {
        return Ok(bound);
    }
    let (held, mut looked_at, mut families) = (meter.held(), 0, BTreeMap::new());
    for small in 1..=size.min(LARGEST_SIZE) {
        let mut explorer =
            Explorer::new(protocol, &Configuration::initial(protocol, small), meter)?;
        while looked_at < MOST_CONFIGURATIONS
            && let Some(state) = explorer.expand_next(meter)?
        {
            looked_at += 1;
            let degree = explorer.space.graph.successors(state).len();
            // A run ends at the target, before the copy can follow.
            if degree > 0 {
                let family = (explorer.last_support().to_vec(), explorer.space.register(state));
                families.entry(family).or_insert((small, degree));
            }
        }
        meter.release_to(held);
    }
    for ((support, _), (small, degree)) in families {
        let count = distributions(size - small, support.len());
        bound.configurations = (bound.configurations + count).min(f64::MAX);
        bound.bytes += count * (BYTES_PER_STATE + BYTES_PER_EDGE * degree as f64);
    }
    Ok(bound)
}
