//! Which location gets which level. The order comes from the rules, never from the text.
//!
//! Saturation wants each event on few, low levels. One order joins locations into ever larger
//! blocks, strongest tie first, and of two blocks the one that comes into play earlier goes below.
//! Another goes by that time alone. Each is then drawn together, and they are ranked by how far
//! their events stretch. A hub is tied to too much to be near it all. It goes to the bottom, where
//! it lifts no event, and so does a location that is tied to hubs alone.

mod spans;

use self::spans::Groups;
use super::net::Net;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Location, Register};

/// A location is a hub if it has this many neighbours, and three times as many as is usual.
const HUB_DEGREE: usize = 8;

/// Two locations, as their positions in time, the later one first.
type Pair = (usize, usize);

/// What has a level.
#[derive(Clone, Copy)]
pub(super) enum Item {
    Location(Location),
    Register(Register),
}

/// The most promising order of locations, from the bottom level up, and one unlike it if there is any.
pub(super) fn orders(net: &Net, budget: &mut Budget) -> Result<Vec<Vec<Location>>, Stop> {
    let by_time = by_time(net);
    let mut time = vec![None; net.protocol.location_names.len()];
    for (position, location) in by_time.iter().enumerate() {
        time[location.index()] = Some(position);
    }
    let ties = ties(net, &time, budget)?;
    let mut is_tied = vec![false; by_time.len()];
    ties.iter().flat_map(|&(a, b)| [a, b]).for_each(|end| is_tied[end] = true);
    let [tied, timed] =
        [joined(by_time.len(), &ties), (0..by_time.len()).collect()].map(|mut order| {
            order.sort_by_key(|&position| is_tied[position]);
            order
        });

    time.iter_mut().for_each(|it| *it = it.filter(|&position| is_tied[position]));
    let groups = Groups::new(net, &time, budget)?;
    let pulled = groups.pulled(tied.clone(), budget)?;
    // The measure of spans is rough. The order by ties does not rely on it, so that is the second
    // choice, and the first where time agrees with it.
    let mut orders = if tied == timed {
        vec![tied, pulled]
    } else {
        let mut orders = vec![pulled, groups.pulled(timed, budget)?];
        orders.sort_by_key(|order| groups.span(order));
        if orders[0] != tied {
            orders[1] = tied;
        }
        orders
    };
    orders.dedup();
    Ok(orders.iter().map(|order| order.iter().map(|&it| by_time[it]).collect()).collect())
}

/// The locations in the order given, with each register just below the lowest rule that touches
/// it, where it lifts no event.
pub(super) fn with_registers(net: &Net, locations: Vec<Location>) -> Vec<Item> {
    let mut height = vec![0; net.protocol.location_names.len()];
    locations.iter().enumerate().for_each(|(position, at)| height[at.index()] = position);
    let mut lowest = vec![locations.len(); net.classes.len()];
    for rule in net.rules.iter().map(|&index| net.rule(index)) {
        let top = height[rule.from.index()].max(height[rule.to.index()]);
        net.touched(rule).for_each(|it| lowest[it.index()] = lowest[it.index()].min(top));
    }
    let registers = net.protocol.registers().filter(|&register| net.has_level(register));
    let registers = registers.map(|it| (lowest[it.index()], Item::Register(it)));
    let locations = locations.into_iter().map(Item::Location).enumerate();
    let mut items: Vec<_> = registers.chain(locations).collect();
    items.sort_by_key(|&(position, _)| position);
    items.into_iter().map(|(_, item)| item).collect()
}

/// The ties between locations other than hubs, the strongest first. `time` has their positions.
fn ties(net: &Net, time: &[Option<usize>], budget: &mut Budget) -> Result<Vec<Pair>, Stop> {
    let pair = |a: Location, b: Location| {
        let (a, b) = (time[a.index()]?, time[b.index()]?);
        (a != b).then_some((a.max(b), a.min(b)))
    };

    let rules = net.rules.iter().map(|&index| &net.protocol.rules[index as usize]);
    let mut neighbours: Vec<Pair> = rules.filter_map(|rule| pair(rule.from, rule.to)).collect();
    neighbours.sort();
    neighbours.dedup();
    let mut degree = vec![0; net.locations.len()];
    neighbours.iter().flat_map(|&(a, b)| [a, b]).for_each(|end| degree[end] += 1);
    let hub_degree = HUB_DEGREE.max(6 * neighbours.len() / degree.len().max(1));
    let is_hub = |position: usize| degree[position] >= hub_degree;

    // Each tie with its weakness: a rule ties its two ends, and a value its writers to its readers.
    let mut ties: Vec<(usize, Pair)> =
        neighbours.iter().map(|&(a, b)| (degree[a].max(degree[b]), (a, b))).collect();
    for epoch in &net.epochs {
        let reads: Vec<_> =
            epoch.reads.iter().filter(|read| !net.protocol.lists(read.to)).collect();
        let (Some(write), Some(read)) = (epoch.writes.first(), reads.first()) else { continue };
        let weakness = HUB_DEGREE + reads.len().max(epoch.writes.len());
        let readers = reads.iter().map(|read| pair(write.from, read.from));
        let writers = epoch.writes.iter().map(|write| pair(write.from, read.from));
        ties.extend(readers.chain(writers).flatten().map(|pair| (weakness, pair)));
    }
    ties.retain(|&(_, (a, b))| !is_hub(a) && !is_hub(b));
    budget.work(ties.len() as u64)?;
    ties.sort();
    Ok(ties.into_iter().map(|(_, pair)| pair).collect())
}

/// The positions below `count`, once each of `ties` in turn has joined the blocks of its ends.
fn joined(count: usize, ties: &[Pair]) -> Vec<usize> {
    // A block is known by its earliest member, so the one with the lower name goes below.
    let mut blocks: Vec<Vec<usize>> = (0..count).map(|position| vec![position]).collect();
    let mut block_of: Vec<usize> = (0..count).collect();
    for &(a, b) in ties {
        let (lower, upper) = (block_of[a].min(block_of[b]), block_of[a].max(block_of[b]));
        if lower != upper {
            let members = std::mem::take(&mut blocks[upper]);
            members.iter().for_each(|&member| block_of[member] = lower);
            blocks[lower].extend(members);
        }
    }
    blocks.concat()
}

/// The locations by when a process can first go on from them, or else first come to them.
fn by_time(net: &Net) -> Vec<Location> {
    let protocol = net.protocol;
    let mut left = vec![None; protocol.location_names.len()];
    let mut entered = left.clone();
    for (time, &index) in net.rules.iter().enumerate() {
        let rule = &protocol.rules[index as usize];
        if !protocol.lists(rule.to) {
            left[rule.from.index()].get_or_insert(2 * time);
        }
        entered[rule.to.index()].get_or_insert(2 * time + 1);
    }
    let mut locations = net.locations.clone();
    locations.sort_by_key(|location| left[location.index()].or(entered[location.index()]));
    locations
}
