//! Which location gets which level. The order comes from the rules, never from the text.
//!
//! Saturation wants each event on few, low levels. One order joins locations into ever larger
//! blocks, strongest tie first, and of two blocks the one that comes into play earlier goes below.
//! Another goes by that time alone. Each is then drawn together, and they are ranked by how far
//! their events stretch. A hub is tied to too much to be near it all. It goes to the bottom, where
//! it lifts no event, and so does a location that is tied to hubs alone.

mod spans;

use self::spans::Groups;
use super::epochs::Epochs;
use crate::analysis::reduction::Reduced;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Location, Protocol, Register};

/// A location is a hub if it has this many neighbours, and three times as many as is usual. The
/// counter needs its hubs at the bottom.
const HUB_DEGREE: usize = 8;
/// A second order is dropped if its span is within this part of that of the first.
const ALIKE_SPANS: usize = 8;

/// Two locations, as their positions in time, the later one first.
type Pair = (usize, usize);

/// What has a level.
#[derive(Clone, Copy)]
pub(crate) enum Item {
    Location(Location),
    Register(Register),
}

/// Which of the orders is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Choice {
    /// The most promising.
    First,
    /// One that is unlike it.
    Second,
}

/// The best order for sets that have a level for every register, from the bottom level up. It
/// leaves out what never changes.
pub(crate) fn level_order(protocol: &Protocol, budget: &mut Budget) -> Result<Vec<Item>, Stop> {
    let reduced = &Reduced::of(protocol, budget)?;
    let mut epochs = Epochs::new(reduced, true, budget)?;
    let locations = orders(reduced, &epochs, budget)?.swap_remove(0);
    epochs.cut = None;
    Ok(with_registers(reduced, &epochs, locations))
}

/// The chosen order from the bottom level up, if there is one.
pub(super) fn order(
    reduced: &Reduced,
    epochs: &Epochs,
    choice: Choice,
    budget: &mut Budget,
) -> Result<Option<Vec<Item>>, Stop> {
    let chosen = orders(reduced, epochs, budget)?.into_iter().nth(choice as usize);
    Ok(chosen.map(|locations| with_registers(reduced, epochs, locations)))
}

/// One or two orders of the locations, the more promising first.
fn orders(
    reduced: &Reduced,
    epochs: &Epochs,
    budget: &mut Budget,
) -> Result<Vec<Vec<Location>>, Stop> {
    let by_time = by_time(reduced);
    let mut time = vec![None; reduced.protocol.location_names.len()];
    for (position, location) in by_time.iter().enumerate() {
        time[location.index()] = Some(position);
    }
    let ties = ties(reduced, epochs, &time, budget)?;
    let mut is_tied = vec![false; by_time.len()];
    ties.iter().flat_map(|&(a, b)| [a, b]).for_each(|end| is_tied[end] = true);
    let [tied, timed] =
        [joined(by_time.len(), &ties), (0..by_time.len()).collect()].map(|mut order| {
            order.sort_by_key(|&position| is_tied[position]);
            order
        });

    time.iter_mut().for_each(|it| *it = it.filter(|&position| is_tied[position]));
    let groups = Groups::new(reduced, &time, budget)?;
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
    // Orders that stretch about as far mostly do about as well, as for the refill and the machines.
    let [first, second] = [0, 1].map(|choice| groups.span(&orders[choice]));
    if first.abs_diff(second) <= first / ALIKE_SPANS {
        orders.truncate(1);
    }
    Ok(orders.iter().map(|order| order.iter().map(|&it| by_time[it]).collect()).collect())
}

/// The locations in the order given, with each register just below the lowest rule that touches
/// it, where it lifts no event.
fn with_registers(reduced: &Reduced, epochs: &Epochs, locations: Vec<Location>) -> Vec<Item> {
    let mut height = vec![0; reduced.protocol.location_names.len()];
    locations.iter().enumerate().for_each(|(position, at)| height[at.index()] = position);
    let mut lowest = vec![locations.len(); reduced.protocol.registers().len()];
    for rule in &reduced.protocol.rules {
        let top = height[rule.from.index()].max(height[rule.to.index()]);
        for register in epochs.others(rule) {
            lowest[register.index()] = lowest[register.index()].min(top);
        }
    }
    let has_level =
        |&register: &Register| epochs.cut != Some(register) && reduced.values_of(register) > 1;
    let registers = reduced.protocol.registers().filter(has_level);
    let registers = registers.map(|register| (lowest[register.index()], Item::Register(register)));
    let locations = locations.into_iter().map(Item::Location).enumerate();
    let mut items: Vec<_> = registers.chain(locations).collect();
    items.sort_by_key(|&(position, _)| position);
    items.into_iter().map(|(_, item)| item).collect()
}

/// The ties between locations other than hubs, the strongest first. `time` has their positions.
fn ties(
    reduced: &Reduced,
    epochs: &Epochs,
    time: &[Option<usize>],
    budget: &mut Budget,
) -> Result<Vec<Pair>, Stop> {
    let pair = |a: Location, b: Location| {
        let (a, b) = (time[a.index()]?, time[b.index()]?);
        (a != b).then_some((a.max(b), a.min(b)))
    };

    let rules = &reduced.protocol.rules;
    let mut neighbours: Vec<Pair> =
        rules.iter().filter_map(|rule| pair(rule.from, rule.to)).collect();
    neighbours.sort();
    neighbours.dedup();
    let mut degree = vec![0; reduced.locations.len()];
    neighbours.iter().flat_map(|&(a, b)| [a, b]).for_each(|end| degree[end] += 1);
    let hub_degree = HUB_DEGREE.max(6 * neighbours.len() / degree.len().max(1));
    let is_hub = |position: usize| degree[position] >= hub_degree;

    // Each tie with its weakness: a rule ties its two ends, and a value its writers to its readers.
    let mut ties: Vec<(usize, Pair)> =
        neighbours.iter().map(|&(a, b)| (degree[a].max(degree[b]), (a, b))).collect();
    for epoch in &epochs.all {
        let [mut reads, writes] = [&epoch.reads, &epoch.writes].map(|indices| {
            let mut listed: Vec<_> = indices.iter().map(|&index| &rules[index as usize]).collect();
            listed.sort_by_key(|rule| (rule.to, rule.from));
            listed
        });
        reads.retain(|read| !reduced.protocol.lists(read.to));
        let (Some(write), Some(read)) = (writes.first(), reads.first()) else { continue };
        let weakness = HUB_DEGREE + reads.len().max(writes.len());
        let readers = reads.iter().map(|read| pair(write.from, read.from));
        let writers = writes.iter().map(|write| pair(write.from, read.from));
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
fn by_time(reduced: &Reduced) -> Vec<Location> {
    let protocol = &reduced.protocol;
    let mut left = vec![None; protocol.location_names.len()];
    let mut entered = left.clone();
    for (time, rule) in protocol.rules.iter().enumerate() {
        if !protocol.lists(rule.to) {
            left[rule.from.index()].get_or_insert(2 * time);
        }
        entered[rule.to.index()].get_or_insert(2 * time + 1);
    }
    let mut locations = reduced.locations.clone();
    locations.sort_by_key(|location| left[location.index()].or(entered[location.index()]));
    locations
}
