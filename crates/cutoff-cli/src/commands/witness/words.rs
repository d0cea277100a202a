//! What is said about a run, before and after its steps.

use std::io::{self, Write};

use cutoff_core::page::Vocabulary;
use cutoff_core::{Barrier, Objective, Protocol, RunEnding, RunReport};

use super::To;
use crate::wording::{clipped, counted, network, plain};

/// A longer list of names loses its middle.
const MOST_NAMES: usize = 40;

pub fn no_run(out: &mut dyn Write, protocol: &Protocol, size: u32, to: To) -> io::Result<()> {
    let fate = Vocabulary::of(protocol.objective()).size;
    let end = match (to, protocol.objective()) {
        (_, Objective::Avoid) => "the target: it is safe".to_owned(),
        (To::Target, _) => "the target".to_owned(),
        (To::Lost, _) => format!("a lost configuration: {}", fate.sure),
    };
    let network = network(size, protocol.leader_names().len());
    writeln!(out, "With {network}, there is no run to {end}.")
}

pub fn headline(out: &mut dyn Write, report: &RunReport) -> io::Result<()> {
    write!(out, "With {}", network(report.size, report.leaders.len()))?;
    if !report.copycats.is_empty() {
        write!(out, " ({})", counted(report.copycats.len() as u64, "copycat"))?;
    }
    if let Some(point) = &report.no_return {
        let when = match point.position {
            0 => "from the start".to_owned(),
            position => format!("from step {position} on"),
        };
        let is_stuck = report.reason.as_ref().is_some_and(|reason| reason.stuck);
        let end = if is_stuck { "it is stuck" } else { "it can only go round in circles" };
        let length = counted(report.length, "step");
        return writeln!(out, ", this run is lost {when}. After {length} {end}.");
    }
    let words = Vocabulary::of(report.objective);
    let is_avoided = report.objective == Objective::Avoid;
    let end = match (report.ending, words.won) {
        (RunEnding::Target | RunEnding::Lost, _) if is_avoided => {
            format!("is {}: {}", words.lost.name, words.lost.meaning)
        }
        (RunEnding::Target, _) => "meets the target".to_owned(),
        (RunEnding::Lost, _) => "is lost".to_owned(),
        (RunEnding::Settled, Some(won)) => format!("is {}: from there, {}", won.name, won.meaning),
        (RunEnding::Open, _) => format!("is not {}: {}", words.lost.name, words.open),
        _ if is_avoided => "does not meet the target".to_owned(),
        _ => "may or may not be lost: the memory limit was too small to tell".to_owned(),
    };
    match report.length {
        0 => writeln!(out, ", the initial configuration {end}."),
        length => writeln!(out, ", the end of this run of {} {end}.", counted(length, "step")),
    }
}

/// A list that leaves nothing out explains nothing, so it is not given.
pub fn reason(out: &mut dyn Write, report: &RunReport) -> io::Result<()> {
    let Some(reason) = &report.reason else { return Ok(()) };
    let list = |names| clipped(names, MOST_NAMES).join(", ");
    writeln!(out, "\nWhy it is lost:")?;
    if let Some(shortage) = &reason.shortage {
        return writeln!(out, "  {}", plain(shortage));
    }
    let mut lines = Vec::new();
    if reason.values_narrowed {
        lines.push(format!("The register can hold only {}.", list(&reason.values)));
    }
    for register in reason.registers.iter().filter(|register| register.narrowed) {
        let (name, values) = (&register.name, list(&register.values));
        lines.push(format!("The register {name} can hold only {values}."));
    }
    if reason.locations_narrowed {
        lines.push(format!("Processes can be only in {}.", list(&reason.locations)));
    }
    if !reason.exact && !lines.is_empty() {
        lines.push("Some of these may never occur: there is too much to search.".to_owned());
    }
    if !reason.trapped.is_empty() {
        lines.push(format!("A process in {} can never get to a target.", list(&reason.trapped)));
    }
    lines.extend(reason.barriers.iter().map(|barrier| shut(barrier, !reason.registers.is_empty())));
    if reason.more_barriers > 0 {
        lines.push(format!("Nor can {}.", counted(reason.more_barriers.into(), "more such rule")));
    }
    if reason.trapped.is_empty() && reason.barriers.is_empty() {
        let meaning = Vocabulary::of(report.objective).lost.meaning;
        lines.push(match &reason.unmet {
            Some(part) => format!("The target asks for {part}, which does not hold."),
            None => format!("However the run goes on, {meaning}."),
        });
    }
    lines.iter().try_for_each(|line| writeln!(out, "  {line}"))
}

fn shut(barrier: &Barrier, has_named_registers: bool) -> String {
    let Barrier { from, to, label, never_held, guarded, .. } = barrier;
    let cause = match (never_held, has_named_registers) {
        (false, _) if *guarded => "it is never enabled",
        (true, true) => "a register never holds what it reads there",
        (false, true) => "the registers never hold what it reads",
        (_, false) => "the register never holds what it reads",
    };
    let when = if *never_held { String::new() } else { format!(" while a process is in {from}") };
    format!("{from} -> {to} : {label} cannot fire: {cause}{when}.")
}
