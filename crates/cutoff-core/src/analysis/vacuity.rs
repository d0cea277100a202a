//! Finds a verdict that holds *vacuously*: for an empty reason.
//!
//! A lock that lets nobody in is safe, since `inside >= 2` fails already for want of one process
//! inside. So for each count in the target that the verdict would be true of anyway if its locations
//! stayed empty, this asks whether anybody gets there. It stays silent about what it cannot settle.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::engine::{CheckOptions, check};
use super::verdict::{CutoffKind, Verdict};
use crate::budget::{Budget, Stop};
use crate::model::condition::{Condition, Count};
use crate::model::protocol::{Location, Objective, Protocol, spread};
use crate::model::step::{Configuration, Stepper};
use crate::text::language::problem::{Problem, quote};
use crate::text::language::{Diagnostic, parse};

/// The work for all questions together: about half a second.
const WORK: u64 = 1 << 24;
/// The part of it for a look at each small size, which mostly finds somebody at once.
const GLANCE: u64 = 1 << 16;
/// How many counts are looked into.
const MOST_PREMISES: usize = 16;

/// The last size of which `verdict` says that all is well, or `u32::MAX` for all large sizes.
pub fn claimed_sizes(verdict: &Verdict) -> Option<u32> {
    let is_positive = verdict.cutoff.is_some_and(|cutoff| cutoff.kind == CutoffKind::Positive);
    let holds =
        verdict.failing.is_empty() || (is_positive && verdict.objective != Objective::Avoid);
    (holds && verdict.stopped.is_none()).then(|| verdict.checked_upto.unwrap_or(u32::MAX))
}

/// Warns if the good verdict on the sizes `upto` some size is vacuous. `protocol` is that of `text`.
pub fn empty_reasons(
    text: &str,
    settings: &[(String, i64)],
    protocol: &Protocol,
    upto: u32,
    budget: &mut Budget,
) -> Vec<Diagnostic> {
    let mut reasons = Vec::new();
    // A spent budget leaves the reasons that are known by then, and the verdict stands anyway.
    let _ = budget.attempt(usize::MAX, WORK, |budget| find(protocol, upto, &mut reasons, budget));
    if reasons.is_empty() {
        return Vec::new();
    }
    let map = parse(text, settings).source_map;
    let locate = |Reason { about, cause, help }| {
        let mentions = about.iter().flat_map(|location| &map.mentions[location.index()]);
        let mut spans = mentions.map(|mention| mention.span);
        let span = spans.find(|span| map.target.range().contains(&(span.start as usize)));
        let message = format!("the verdict holds for an empty reason: {cause}");
        Problem::warning(span.unwrap_or(map.target), message).help(help).into_diagnostic(text)
    };
    reasons.into_iter().map(locate).collect()
}

struct Reason {
    /// A location in the part of the target that it is about, unless that is all of it.
    about: Option<Location>,
    cause: String,
    help: &'static str,
}

fn find(
    protocol: &Protocol,
    upto: u32,
    reasons: &mut Vec<Reason>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let mut whole =
        |cause: &str, help| reasons.push(Reason { about: None, cause: cause.into(), help });
    match protocol.objective {
        Objective::Reach | Objective::All if is_met_at_once(protocol, budget)? => {
            let help = "ask for something that only a run can bring about, or use `objective stay`";
            whole("the target is met at the start, before any step", help);
            return Ok(());
        }
        Objective::Avoid if is_contradictory(&protocol.target) => {
            let help = "look at its bounds, and whether an `and` should be an `or`";
            whole("no configuration at all can meet the target", help);
            return Ok(());
        }
        _ => {}
    }
    let mut premises = Vec::new();
    let fails_if = protocol.objective == Objective::Avoid;
    gather(protocol, &protocol.target, fails_if, Company::None, &mut premises);
    for Premise { locations, least } in premises {
        let mut names = protocol.names_of(&locations[..locations.len().min(3)]).join(", ");
        names += if locations.len() > 3 { ", …" } else { "" };
        let (names, about) = (quote(&names), locations.first().copied());
        if let Some(sizes) = nobody_gets_to(protocol, locations, upto, budget)? {
            let help = "find the rule where the processes get stuck; with that as the target and \
                `objective reach`, Cutoff shows why";
            reasons.push(Reason {
                about,
                cause: format!("nobody ever gets to {names}{sizes}"),
                help,
            });
        } else if let Some(most) = most_leaders(protocol, locations).filter(|&most| most < least) {
            let who = if most == 1 { "one leader".to_owned() } else { format!("{most} leaders") };
            let cause = format!("only {who} can ever get to {names}, and this asks about {least}");
            let help = "list the locations of the other processes too, or lower the bound";
            reasons.push(Reason { about, cause, help });
        }
    }
    Ok(())
}

/// The verdict could fail through a count only if these locations held `least` processes.
#[derive(PartialEq)]
struct Premise<'p> {
    locations: &'p [Location],
    least: u32,
}

/// What else has to hold at the same time as a part of the target.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Company {
    None,
    Reads,
    Counts,
}

/// Adds the premises of a `condition` that works against the verdict when it has the value `truth`.
fn gather<'p>(
    protocol: &Protocol,
    condition: &'p Condition,
    truth: bool,
    company: Company,
    premises: &mut Vec<Premise<'p>>,
) {
    match condition {
        Condition::Read(_) => {}
        Condition::Not(part) => gather(protocol, part, !truth, company, premises),
        Condition::And(parts) | Condition::Or(parts) => {
            let needs_all = matches!(condition, Condition::And(_)) == truth;
            let own = match parts.iter().filter(|part| part.counts().next().is_some()).count() {
                _ if !needs_all => Company::None,
                0 | 1 => Company::Reads,
                _ => Company::Counts,
            };
            parts.iter().for_each(|part| gather(protocol, part, truth, company.max(own), premises));
        }
        Condition::Count(count) if premises.len() < MOST_PREMISES => {
            let Some(least @ 1..) = telling_counts(count).find(|&n| count.accepts(n) == truth)
            else {
                return;
            };
            let premise = Premise { locations: &count.locations, least };
            if !is_the_claim(protocol, &premise, company) && !premises.contains(&premise) {
                premises.push(premise);
            }
        }
        Condition::Count(_) => {}
    }
}

/// Whether the text itself says that nobody is to get there, as it does of a location for errors.
fn is_the_claim(protocol: &Protocol, premise: &Premise, company: Company) -> bool {
    let is_listed = |location| premise.locations.binary_search(&location).is_ok();
    let is_dead_end =
        || protocol.rules.iter().all(|rule| !is_listed(rule.from) || is_listed(rule.to));
    premise.least == 1
        && match company {
            Company::None => protocol.objective == Objective::Avoid || is_dead_end(),
            Company::Reads => is_dead_end(),
            Company::Counts => false,
        }
}

/// In rising order, a number for each stretch of counts that `count` treats alike.
fn telling_counts(count: &Count) -> impl Iterator<Item = u32> {
    [0, count.bound.min(1), count.bound, count.bound + 1].into_iter()
}

/// Whether its form shows that nothing meets it, as with `R(x: 1) and R(x: 2)`.
fn is_contradictory(condition: &Condition) -> bool {
    /// Pairs of parts are compared, so a generated condition is looked at only so far.
    const MOST_PARTS: usize = 64;
    let clash = |first: &Condition, second: &Condition| match (first, second) {
        (Condition::Read(one), Condition::Read(other)) => {
            one.register == other.register && !one.values.meets(&other.values)
        }
        (Condition::Count(one), Condition::Count(other)) if one.locations == other.locations => {
            let mut numbers = telling_counts(one).chain(telling_counts(other));
            !numbers.any(|number| one.accepts(number) && other.accepts(number))
        }
        (Condition::Not(part), other) => **part == *other,
        _ => false,
    };
    match condition {
        Condition::Or(parts) => parts.iter().all(is_contradictory),
        Condition::And(parts) => {
            let parts = &parts[..parts.len().min(MOST_PARTS)];
            parts
                .iter()
                .any(|part| is_contradictory(part) || parts.iter().any(|other| clash(part, other)))
        }
        _ => clash(condition, condition),
    }
}

/// Whether the first configuration of every size meets the target.
fn is_met_at_once(protocol: &Protocol, budget: &mut Budget) -> Result<bool, Stop> {
    let horizon = protocol.target.counts().map(Count::horizon).max().unwrap_or(0);
    let cost = protocol.target.counts().map(|count| count.locations.len()).sum::<usize>();
    for size in (0..=horizon + 1).filter(|&size| protocol.has_size(size)) {
        budget.work((protocol.location_names.len() + cost) as u64)?;
        if !protocol.meets_target(&Configuration::initial(protocol, size)) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// How many leaders have rules that lead to `locations`, if the crowd has none.
fn most_leaders(protocol: &Protocol, locations: &[Location]) -> Option<u32> {
    let listed = protocol.locations().map(|location| locations.binary_search(&location).is_ok());
    let backwards = protocol.rules.iter().map(|rule| (rule.to, rule.from));
    let leads_there = spread(listed.collect(), backwards.collect());
    let leaders = protocol.leaders.iter().filter(|leader| leads_there[leader.index()]);
    (!protocol.has_crowd || !leads_there[protocol.start.index()]).then(|| leaders.count() as u32)
}

/// If no process gets to `locations` at the sizes that the verdict is about, words for those sizes.
fn nobody_gets_to(
    protocol: &Protocol,
    locations: &[Location],
    upto: u32,
    budget: &mut Budget,
) -> Result<Option<String>, Stop> {
    for size in (0..=upto.min(3)).filter(|&size| protocol.has_size(size)) {
        let glance = budget
            .attempt(usize::MAX, GLANCE, |part| is_entered(protocol, locations, size, part))?;
        if glance.result == Some(true) {
            return Ok(None);
        }
    }
    let target = Condition::somebody_in(locations.to_vec());
    let question = Protocol { target, objective: Objective::Avoid, ..protocol.clone() };
    let mut options = CheckOptions::default();
    if upto < u32::MAX {
        (options.upto, options.size_by_size) = (upto, Some(true));
    }
    let answer = check(&question, &options, budget);
    answer.stopped.map_or(Ok(()), Err)?;
    Ok(match claimed_sizes(&answer) {
        Some(u32::MAX) => Some(String::new()),
        Some(last) if last >= upto => Some(format!(" at the sizes up to {upto}")),
        _ => None,
    })
}

/// A plain search of one size, which ends as soon as it finds somebody in `locations`.
fn is_entered(
    protocol: &Protocol,
    locations: &[Location],
    size: u32,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let stepper = Stepper::new(protocol);
    let mut pending = VecDeque::from([Configuration::initial(protocol, size)]);
    let mut seen = FxHashSet::default();
    while let Some(now) = pending.pop_front() {
        if locations.iter().any(|location| now.counts[location.index()] > 0) {
            return Ok(true);
        }
        for step in now.support().flat_map(|from| stepper.steps_from(from, &now)) {
            budget.work(now.counts.len() as u64)?;
            let next = now.after(protocol, step);
            if seen.insert(next.clone()) {
                pending.push_back(next);
            }
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests;
