//! What is said about a run, before and after its steps.

use std::io::{self, Write};

use cutoff_core::{Objective, RunEnding, RunReport};

use super::To;

/// A longer list of names loses its middle.
const MOST_NAMES: usize = 40;

pub fn no_run(out: &mut dyn Write, objective: Objective, size: u32, to: To) -> io::Result<()> {
    let (end, so) = match (to, objective) {
        (To::Lost, Objective::Repeat) => {
            ("a lost configuration", ": the target is almost surely visited infinitely often")
        }
        (To::Lost, _) => ("a lost configuration", ": the target is reached almost surely"),
        (To::Target, _) => ("the target", ""),
    };
    writeln!(out, "With {}, there is no run to {end}{so}.", counted(size.into(), "process"))
}

pub fn headline(out: &mut dyn Write, report: &RunReport) -> io::Result<()> {
    write!(out, "With {}", counted(report.size.into(), "process"))?;
    if !report.copycats.is_empty() {
        write!(out, " ({})", counted(report.copycats.len() as u64, "copycat"))?;
    }
    let end = match report.ending {
        RunEnding::Target => "meets the target",
        RunEnding::Lost => "is lost",
        RunEnding::Open => "is not lost: the target can be reached from it",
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
    writeln!(out, "  The register can hold only {}.", list(&reason.values))?;
    writeln!(out, "  Processes can be only in {}.", list(&reason.locations))?;
    if !reason.exact {
        writeln!(out, "  Some of these may never occur: there is too much to search.")?;
    }
    if !reason.trapped.is_empty() {
        writeln!(out, "  A process in {} can never get to a target.", list(&reason.trapped))?;
    } else if report.objective == Objective::All {
        writeln!(out, "  They are never all in the target at once.")?;
    }
    for barrier in &reason.barriers {
        let (from, to, label) = (&barrier.from, &barrier.to, &barrier.label);
        write!(out, "  {from} -> {to} : {label} cannot fire: the register never holds ")?;
        if barrier.never_held {
            writeln!(out, "what it reads.")?;
        } else {
            writeln!(out, "what it reads while a process is in {from}.")?;
        }
    }
    if reason.more_barriers > 0 {
        writeln!(out, "  Nor can {}.", counted(reason.more_barriers.into(), "more such rule"))?;
    }
    Ok(())
}

/// `1 step` or `2 steps`.
pub fn counted(count: u64, noun: &str) -> String {
    let plural = if noun.ends_with('s') { "es" } else { "s" };
    format!("{count} {noun}{}", if count == 1 { "" } else { plural })
}

/// All the names if they are at most `most`, and otherwise the first few, `…` and the last.
pub fn clipped(names: &[String], most: usize) -> Vec<&str> {
    let mut names: Vec<_> = names.iter().map(String::as_str).collect();
    if names.len() > most {
        names.splice(most - 2..names.len() - 1, ["…"]);
    }
    names
}
