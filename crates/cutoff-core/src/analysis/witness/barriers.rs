//! Which of the rules that can no longer fire stand between a lost configuration and the target.

use std::collections::VecDeque;

use super::reason::Room;
use crate::analysis::search::Outlook;
use crate::budget::{Meter, Stop};
use crate::model::protocol::{Location, Protocol, Read, Register, Rule};
use crate::model::step::Configuration;

/// The configurations that are searched to see whether opening the shut rules would help.
const MOST_CONFIGURATIONS: u32 = 5_000;
/// Each read whose writers are looked for takes a pass over the rules.
const MOST_READS: usize = 8;

/// The shut rules that are to blame, the plainest first. There are none if it is known that the
/// configuration would be lost even if they fired.
pub(super) fn barriers<'p>(
    protocol: &'p Protocol,
    lost: &Configuration,
    room: &Room,
    meter: &mut Meter,
) -> Result<Vec<&'p Rule>, Stop> {
    let mut barriers = towards(protocol, room, protocol.target.helped_by(true));

    // A target such as `hungry == 0` waits for processes to leave.
    let mut is_in_the_way = vec![false; protocol.locations().len()];
    protocol.target.helped_by(false).iter().for_each(|at| is_in_the_way[at.index()] = true);
    let is_way_out = |rule: &&Rule| {
        is_in_the_way[rule.from.index()] && !is_in_the_way[rule.to.index()] && room.shuts(rule)
    };
    barriers.extend(protocol.rules.iter().filter(is_way_out));

    // A guard may keep further processes out of a location that has some, but too few.
    let distances = distances_to(protocol, protocol.target.helped_by(true), |_| true);
    let keeps_out = |rule: &&Rule| {
        rule.guard.is_some() && distances[rule.to.index()].is_some() && room.shuts(rule)
    };
    barriers.extend(protocol.rules.iter().filter(keeps_out));

    // What those wait for is not written, because some other rule is shut.
    let reads = protocol.target.reads().chain(barriers.iter().flat_map(|rule| &rule.reads));
    let awaited: Vec<&Read> = reads.filter(|read| !room.may_meet(read)).take(MOST_READS).collect();
    let supplies = |rule: &&Rule| {
        let writes = |read: &&Read| {
            rule.write_of(read.register).is_some_and(|value| read.values.contains(value))
        };
        awaited.iter().any(writes)
    };
    let (near, far): (Vec<_>, Vec<_>) =
        protocol.rules.iter().filter(supplies).partition(|rule| room.has(rule.from));
    barriers.extend(near.into_iter().filter(|rule| room.shuts(rule)));
    barriers.extend(towards(protocol, room, far.iter().map(|rule| rule.from).collect()));

    let mut seen = rustc_hash::FxHashSet::default();
    barriers.retain(|&rule| seen.insert(rule));
    if barriers.is_empty() {
        return Ok(barriers);
    }
    let is_shut = |index: usize| {
        let rule = &protocol.rules[index];
        !room.has(rule.from) || room.shuts(rule)
    };
    let opened = opened(protocol, is_shut);
    let outlook = Outlook::by_search(&opened, lost, MOST_CONFIGURATIONS, meter, |_| ())?;
    Ok(if outlook.lost == Some(true) { Vec::new() } else { barriers })
}

/// The protocol in which some rules, by index, wait for nothing: they have no read and no guard.
pub(crate) fn opened(protocol: &Protocol, is_opened: impl Fn(usize) -> bool) -> Protocol {
    let anything = Read { register: Register::FIRST, values: protocol.values().collect() };
    let mut opened = protocol.clone();
    for (index, rule) in opened.rules.iter_mut().enumerate() {
        if is_opened(index) {
            rule.reads = Vec::from_iter(rule.writes.is_empty().then(|| anything.clone()));
            rule.guard = None;
        }
    }
    opened
}

/// The rules that lead out of the room towards a `wanted` location, the nearest to one first.
fn towards<'p>(protocol: &'p Protocol, room: &Room, wanted: Vec<Location>) -> Vec<&'p Rule> {
    let distances = distances_to(protocol, wanted, |_| true);
    let leaves = |rule: &&Rule| room.has(rule.from) && !room.has(rule.to);
    let mut rules: Vec<_> = protocol.rules.iter().filter(leaves).collect();
    rules.retain(|rule| distances[rule.to.index()].is_some());
    // A rule whose value does come, only at the wrong time, is the harder one to see.
    rules.sort_by_cached_key(|rule| (distances[rule.to.index()], !room.can_read(rule)));
    rules
}

/// By location, the fewest `usable` rules that lead from it to a `wanted` one.
pub(super) fn distances_to(
    protocol: &Protocol,
    wanted: Vec<Location>,
    usable: impl Fn(&Rule) -> bool,
) -> Vec<Option<u32>> {
    let mut sources = vec![Vec::new(); protocol.locations().len()];
    for rule in protocol.rules.iter().filter(|rule| usable(rule)) {
        sources[rule.to.index()].push(rule.from);
    }
    let mut distances = vec![None; sources.len()];
    let mut queue: VecDeque<_> = wanted.into_iter().map(|location| (location, 0)).collect();
    while let Some((location, distance)) = queue.pop_front() {
        if distances[location.index()].is_none() {
            distances[location.index()] = Some(distance);
            queue.extend(sources[location.index()].iter().map(|&from| (from, distance + 1)));
        }
    }
    distances
}
