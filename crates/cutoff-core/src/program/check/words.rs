//! A check's verdict in words. They claim nothing that it does not hold.

use super::report::CheckReport;
use crate::analysis::verdict::Repeats;
use crate::model::protocol::Objective;
use crate::model::sizes::Sizes;
use crate::program::Program;
use crate::program::code::{Check, Claim, Label};
use crate::text::language::problem::quote;

/// The most stretches of sizes that are listed.
const MOST_LISTED: usize = 6;

pub(super) fn headline(report: &CheckReport) -> String {
    let CheckReport { verdict, holding, unclaimed, .. } = report;
    let failing = &verdict.failing;
    let mut sentences = Vec::new();
    let said = match (holding.is_empty(), failing.is_empty()) {
        _ if holding.contains(0) => "Holds.".to_owned(),
        _ if failing.contains(0) => "Fails.".to_owned(),
        _ if unclaimed.contains(0) => return "Claims nothing, since `range` fails.".to_owned(),
        (true, true) if unclaimed.is_empty() => return "No size is settled.".to_owned(),
        (true, true) if unclaimed.ranges() == [(1, None)] => {
            return "Claims nothing, since `range` fails at every size.".to_owned();
        }
        (true, true) => String::new(),
        (false, true) => format!("Holds {}.", sizes(holding, true)),
        (true, false) => format!("Fails {}.", sizes(failing, true)),
        _ if holding.contains(1) => {
            format!("Holds {}, and fails {}.", sizes(holding, true), sizes(failing, false))
        }
        _ => format!("Fails {}, and holds {}.", sizes(failing, true), sizes(holding, false)),
    };
    sentences.extend((!said.is_empty()).then_some(said));
    if !unclaimed.is_empty() {
        let unclaimed = sizes(unclaimed, sentences.is_empty());
        sentences.push(format!("Claims nothing {unclaimed}, where `range` fails."));
    }
    match (verdict.repeats, verdict.checked_upto) {
        (Some(Repeats { from, period }), _) => {
            sentences.push(format!("From {from} on, this repeats with period {period}."));
        }
        (None, Some(last)) => sentences.push(format!("Nothing is claimed beyond {last}.")),
        (None, None) => {}
    }
    sentences.join(" ")
}

/// `for up to 3 processes`, `from 4 on` or `for 2 and 5 to 7`.
fn sizes(sizes: &Sizes, has_noun: bool) -> String {
    let noun = if has_noun { " processes" } else { "" };
    let stretch = |&(first, last): &(u32, Option<u32>)| match last {
        None => format!("{first} or more"),
        Some(last) if last == first => first.to_string(),
        Some(last) => format!("{first} to {last}"),
    };
    match sizes.ranges() {
        [(1, None)] => "for any number of processes".to_owned(),
        [(1, Some(1))] => format!("for 1{}", if has_noun { " process" } else { "" }),
        [(1, Some(last))] => format!("for up to {last}{noun}"),
        [(first, None)] => format!("from {first}{noun} on"),
        [(first, Some(last))] if first + 1 == *last => format!("for {first} and {last}{noun}"),
        [only] => format!("for {}{noun}", stretch(only)),
        ranges => {
            let mut listed: Vec<_> = ranges.iter().take(MOST_LISTED).map(stretch).collect();
            let last = if ranges.len() > MOST_LISTED { None } else { listed.pop() };
            match last {
                Some(last) => format!("for {} and {last}{noun}", listed.join(", ")),
                None => format!("for {}{noun}, among others", listed.join(", ")),
            }
        }
    }
}

pub(super) fn fault(size: u32, line: u32, message: &str) -> String {
    match size {
        0 => format!("On line {line}, {message}."),
        1 => format!("With 1 process, on line {line}, {message}."),
        _ => format!("With {size} processes, on line {line}, {message}."),
    }
}

/// What failing means if some size fails, and else what holding does. It is empty without either.
pub(super) fn meaning(program: &Program, check: &Check, report: &CheckReport) -> String {
    let label = |label: Label| quote(&program.code.labels[label.0 as usize].text);
    let condition = program.condition(check);
    let [holds, fails] = match check.claim {
        Claim::Range => [
            "Every value and index stays in its range.",
            "A value or an index can leave its range.",
        ]
        .map(String::from),
        Claim::Assert if !program.code.has_assertions() => {
            ["The program has no `assert`.", ""].map(String::from)
        }
        Claim::Assert => {
            ["No assertion is ever broken.", "An assertion can be broken."].map(String::from)
        }
        Claim::Deadlock => ["No run gets stuck.", "Some run gets stuck."].map(String::from),
        Claim::Objective(Objective::Avoid, _) => [
            format!("In no run does {condition} hold."),
            format!("In some run, {condition} holds."),
        ],
        Claim::Objective(Objective::Repeat, _) => [
            format!("Almost surely, {condition} holds again and again."),
            format!("A run can come to where {condition} never holds again."),
        ],
        Claim::Objective(Objective::Stay, _) => [
            format!("Almost surely, {condition} holds from some time on."),
            format!("A run can come to where {condition} never holds for good."),
        ],
        Claim::Objective(..) => [
            format!("Almost surely, {condition} comes to hold."),
            format!("A run can come to where {condition} can no longer come to hold."),
        ],
        Claim::LeadsTo(first, then) => [
            format!("Everybody in {} gets to {}, almost surely.", label(first), label(then)),
            format!(
                "A process in {} can lose every chance to get to {}.",
                label(first),
                label(then)
            ),
        ],
        Claim::Fair(first, then) => [
            format!("No fair scheduler keeps a process in {} from {}.", label(first), label(then)),
            format!("A fair scheduler can starve a process in {}.", label(first)),
        ],
    };
    match (report.verdict.failing.is_empty(), report.holding.is_empty()) {
        (false, _) => fails,
        (true, false) => holds,
        (true, true) => String::new(),
    }
}
