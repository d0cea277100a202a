//! Seeded random protocols with guards, and with no crowd.

use super::wide::{add_leader, condition};
use super::{Random, add, samples, wide_samples};
use crate::model::protocol::{Protocol, Rule};

/// Protocols with a crowd, in which one to three rules have a guard. One in four is otherwise of
/// the paper's model, where most short cuts apply.
pub(crate) fn guarded_samples(count: u64) -> impl Iterator<Item = (u64, Protocol)> {
    let pairs = samples(count).zip(wide_samples(count));
    pairs.map(|((seed, narrow), (_, wide))| {
        let random = &mut Random::new(!seed);
        let mut protocol = if random.below(4) == 0 { narrow } else { wide };
        (0..=random.below(3)).for_each(|_| add_guard(&mut protocol, random));
        (seed, protocol)
    })
}

/// Protocols whose crowd has become one to three more leaders. Every other one has a guard.
pub(crate) fn crowdless_samples(count: u64) -> impl Iterator<Item = (u64, Protocol)> {
    wide_samples(count).map(|(seed, mut protocol)| {
        let random = &mut Random::new(!seed);
        protocol.leaders.extend(vec![protocol.start; 1 + random.below(2) as usize]);
        if random.below(2) == 0 {
            add_leader(&mut protocol, random);
        }
        protocol.leaders.sort_unstable();
        (protocol.has_crowd, protocol.start) = (false, protocol.leaders[0]);
        if random.below(2) == 0 {
            add_guard(&mut protocol, random);
        }
        (seed, protocol)
    })
}

fn add_guard(protocol: &mut Protocol, random: &mut Random) {
    if !protocol.rules.is_empty() {
        let rule = protocol.rules.swap_remove(random.below(protocol.rules.len()) as usize);
        let depth = random.below(2);
        let guard = Some(condition(protocol, random, depth));
        add(protocol, Rule { guard, ..rule });
    }
}
