//! A protocol and a verdict in the checker's terms. This is trusted, so it only copies.

use cutoff_checker as checker;

use crate::analysis::verdict::{Repeats, Verdict};
use crate::budget::{Budget, Stop};
use crate::model::condition::{Comparison, Condition, Count};
use crate::model::protocol::{Objective, Protocol, Read, Rule};
use crate::model::sizes::Sizes;

pub(super) fn protocol(protocol: &Protocol) -> checker::Protocol {
    let registers =
        protocol.first_values.iter().enumerate().map(|(index, first)| checker::Register {
            name: protocol.register_names.get(index).cloned().unwrap_or_default(),
            first: first.index(),
        });
    let target = if protocol.objective == Objective::All {
        let elsewhere = protocol.locations().filter(|&location| !protocol.lists(location));
        not(checker::Condition::AtLeast(elsewhere.map(|location| location.index()).collect(), 1))
    } else {
        condition(&protocol.target)
    };
    checker::Protocol {
        locations: protocol.location_names.clone(),
        values: protocol.value_names.clone(),
        registers: registers.collect(),
        start: protocol.has_crowd.then_some(protocol.start.index()),
        leaders: protocol.leaders.iter().map(|leader| leader.index()).collect(),
        rules: protocol.rules.iter().map(rule).collect(),
        target,
        objective: match protocol.objective {
            Objective::Reach | Objective::All => checker::Objective::Reach,
            Objective::Repeat => checker::Objective::Repeat,
            Objective::Avoid => checker::Objective::Avoid,
            Objective::Stay => checker::Objective::Stay,
        },
    }
}

fn rule(Rule { from, to, reads, writes, guard }: &Rule) -> checker::Rule {
    checker::Rule {
        from: from.index(),
        to: to.index(),
        reads: reads.iter().map(read).collect(),
        writes: writes.iter().map(|write| (write.register.index(), write.value.index())).collect(),
        guard: guard.as_ref().map(condition),
    }
}

fn read(Read { register, values }: &Read) -> checker::Read {
    let ranges = values.ranges().iter().map(|range| range.start as usize..range.end as usize);
    checker::Read { register: register.index(), values: ranges.collect() }
}

fn condition(whole: &Condition) -> checker::Condition {
    match whole {
        Condition::Count(part) => count(part),
        Condition::Read(part) => checker::Condition::Read(read(part)),
        Condition::Not(part) => not(condition(part)),
        Condition::And(parts) => checker::Condition::And(parts.iter().map(condition).collect()),
        Condition::Or(parts) => checker::Condition::Or(parts.iter().map(condition).collect()),
    }
}

fn count(Count { locations, comparison, bound }: &Count) -> checker::Condition {
    let locations: Vec<usize> = locations.iter().map(|location| location.index()).collect();
    let at_least = checker::Condition::AtLeast(locations.clone(), *bound);
    let greater = checker::Condition::AtLeast(locations, bound + 1);
    match comparison {
        Comparison::AtLeast => at_least,
        Comparison::Greater => greater,
        Comparison::Less => not(at_least),
        Comparison::AtMost => not(greater),
        Comparison::Equal => checker::Condition::And(vec![at_least, not(greater)]),
        Comparison::Unequal => checker::Condition::Or(vec![not(at_least), greater]),
    }
}

fn not(part: checker::Condition) -> checker::Condition {
    checker::Condition::Not(Box::new(part))
}

pub(super) fn claim(verdict: &Verdict) -> checker::Claim {
    checker::Claim {
        failing: verdict.failing.ranges().to_vec(),
        possible: verdict.possible.ranges().to_vec(),
        repeats: verdict.repeats.map(|Repeats { from, period }| checker::Repeats { from, period }),
        checked_upto: verdict.checked_upto,
    }
}

/// The verdict of a claim that the checker has accepted. A stranger's claim may list sizes that it
/// does not speak of, or have a period where there is a shorter one or a cut-off.
pub(super) fn verdict(
    protocol: &Protocol,
    claim: &checker::Claim,
    budget: &mut Budget,
) -> Result<Verdict, Stop> {
    let lists = [&claim.failing, &claim.possible].map(|ranges| Sizes::from_ranges(ranges.clone()));
    // Both lists, with the size `last` standing for all from there on if `is_endless`.
    let up_to = |last: Option<u32>, is_endless: bool| {
        lists.each_ref().map(|list| {
            let clipped = list
                .ranges()
                .iter()
                .map(|&(first, end)| (first.max(1), [end, last].into_iter().flatten().min()));
            let rest = last.filter(|&last| is_endless && list.contains(last));
            Sizes::from_ranges(clipped.chain(rest.map(|last| (last, None))))
        })
    };
    if !protocol.has_crowd {
        return Ok(Verdict::of_no_crowd(protocol, lists[0].contains(0), lists[1].contains(0)));
    }
    let Some(upto) = claim.checked_upto else {
        let [failing, possible] = up_to(None, false);
        return Ok(Verdict::of_every_size(protocol, failing, possible));
    };
    let repeats =
        claim.repeats.map(|repeats| least_repeats(&lists, repeats, budget)).transpose()?;
    if let Some(Repeats { from, period: 1 }) = repeats {
        let [failing, possible] = up_to(Some(from), true);
        return Ok(Verdict::of_every_size(protocol, failing, possible));
    }
    let [failing, possible] = up_to(Some(upto), false);
    Ok(Verdict { repeats, ..Verdict::upto(protocol, upto, failing, possible) })
}

/// The least period of `lists`, which hold a whole period, and the least size that it holds from.
fn least_repeats(
    lists: &[Sizes; 2],
    checker::Repeats { from, period }: checker::Repeats,
    budget: &mut Budget,
) -> Result<Repeats, Stop> {
    let work = 1 + lists.iter().map(|list| list.ranges().len() as u64).sum::<u64>();
    let mut are_alike = |a: u32, b: u32| {
        budget.work(work)?;
        Ok(lists.iter().all(|list| list.contains(a) == list.contains(b)))
    };
    let mut least = period;
    'periods: for shorter in (1..period).filter(|shorter| period % shorter == 0) {
        for offset in shorter..period {
            if !are_alike(from + offset, from + offset - shorter)? {
                continue 'periods;
            }
        }
        least = shorter;
        break;
    }
    let mut first = from;
    while first > 1 && are_alike(first - 1, first - 1 + least)? {
        first -= 1;
    }
    Ok(Repeats { from: first, period: least })
}
