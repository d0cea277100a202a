//! What is said about a run, before and after its steps.

use std::io::{self, Write};

use cutoff_core::{Objective, Protocol, RunEnding, RunReport};

use super::To;
use crate::wording::{clipped, counted, network};

/// A longer list of names loses its middle.
const MOST_NAMES: usize = 40;

pub fn no_run(out: &mut dyn Write, protocol: &Protocol, size: u32, to: To) -> io::Result<()> {
    let end = match (to, protocol.objective()) {
        (To::Target, _) | (_, Objective::Avoid) => "the target",
        (_, Objective::Repeat) => {
            "a lost configuration: the target is almost surely visited infinitely often"
        }
        (_, Objective::Stay) => "a lost configuration: runs almost surely settle in the target",
        _ => "a lost configuration: the target is reached almost surely",
    };
    let network = network(size, protocol.leader_names().len());
    writeln!(out, "With {network}, there is no run to {end}.")
}

pub fn headline(out: &mut dyn Write, report: &RunReport) -> io::Result<()> {
    write!(out, "With {}", network(report.size, report.leaders.len()))?;
    if !report.copycats.is_empty() {
        write!(out, " ({})", counted(report.copycats.len() as u64, "copycat"))?;
    }
    let end = match (report.ending, report.objective) {
        (RunEnding::Target | RunEnding::Lost, Objective::Avoid) => {
            "meets the target, which was to be avoided"
        }
        (RunEnding::Target, _) => "meets the target",
        (RunEnding::Lost, _) => "is lost",
        (RunEnding::Settled, Objective::Avoid) => "is safe: no run from it meets the target",
        (RunEnding::Settled, _) => "is settled: no run from it leaves the target",
        (RunEnding::Open, Objective::Stay) => "is not lost: a run from it can settle",
        (RunEnding::Open, _) => "is not lost: the target can be reached from it",
        (_, Objective::Avoid) => "does not meet the target",
        _ => "may or may not be lost: the memory limit was too small to tell",
    };
    match report.length {
        0 => writeln!(out, ", the initial configuration {end}."),
        length => writeln!(out, ", the end of this run of {} {end}.", counted(length, "step")),
    }
}

pub fn reason(out: &mut dyn Write, report: &RunReport) -> io::Result<()> {
    let Some(reason) = &report.reason else { return Ok(()) };
    let list = |names| clipped(names, MOST_NAMES).join(", ");
    writeln!(out, "\nWhy it is lost:")?;
    if reason.registers.is_empty() {
        writeln!(out, "  The register can hold only {}.", list(&reason.values))?;
    }
    for register in &reason.registers {
        writeln!(
            out,
            "  The register {} can hold only {}.",
            register.name,
            list(&register.values)
        )?;
    }
    writeln!(out, "  Processes can be only in {}.", list(&reason.locations))?;
    if !reason.exact {
        writeln!(out, "  Some of these may never occur: there is too much to search.")?;
    }
    if !reason.trapped.is_empty() {
        writeln!(out, "  A process in {} can never get to a target.", list(&reason.trapped))?;
    } else if report.objective == Objective::All {
        writeln!(out, "  They are never all in the target at once.")?;
    } else if report.objective == Objective::Stay {
        writeln!(out, "  However the run goes on, it can still be outside the target later.")?;
    }
    for barrier in &reason.barriers {
        let (from, to, label) = (&barrier.from, &barrier.to, &barrier.label);
        let cause = match (reason.registers.is_empty(), barrier.never_held) {
            (_, false) if barrier.guarded => "its reads and its guard never hold together",
            (false, true) => "a register never holds what it reads there",
            (false, false) => "the registers never hold what it reads",
            (true, _) => "the register never holds what it reads",
        };
        write!(out, "  {from} -> {to} : {label} cannot fire: {cause}")?;
        if !barrier.never_held {
            write!(out, " while a process is in {from}")?;
        }
        writeln!(out, ".")?;
    }
    if reason.more_barriers > 0 {
        writeln!(out, "  Nor can {}.", counted(reason.more_barriers.into(), "more such rule"))?;
    }
    Ok(())
}
