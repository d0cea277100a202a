//! `cutoff check` for a program: a row for each of its checks.

use std::io::{self, Write};
use std::time::Duration;

use cutoff_core::{CheckKind, CheckReport, Diagnostic, ProgramOptions, ProgramVerdict};
use serde::Serialize;

use super::{Args, Expected};
use crate::commands::certify::{self, Certified};
use crate::input::Source;
use crate::{Failure, Outcome, diagnostics, limits, progress};

const SLOW: Duration = Duration::from_secs(1);

/// With `--check`, the fields of that one report stand at the top too, as a protocol's do.
#[derive(Serialize)]
struct Document<'v> {
    #[serde(flatten)]
    only: Option<Certified<'v, CheckReport>>,
    checks: Vec<Certified<'v, CheckReport>>,
    warnings: &'v [Diagnostic],
}

pub fn run(args: &Args, source: &Source) -> Outcome {
    let program = source.program()?;
    if !matches!(args.expect, None | Some(Expected::Holds)) && source.check.is_none() {
        let failure = Failure::input("each check of a program has a cut-off of its own");
        return Err(failure.with_help("write --expect holds, or name one with --check"));
    }
    let mut options = args.options.for_program(source);
    options.effort = args.limits.effort();
    let mut noted = 0;
    let mut on_partial = |known: &ProgramVerdict| note_size(known, &mut noted);
    let verdict =
        cutoff_core::check_program(&program, &options, &mut args.limits.budget(), &mut on_partial);
    let verdict = verdict.map_err(|error| source.failure(&program, error))?;
    diagnostics::print(&source.name, &verdict.warnings);

    let ProgramVerdict { checks, warnings, .. } = &verdict;
    let only = checks.first().filter(|_| source.check.is_some());
    let attempts =
        if args.certify { certify::each(&program, checks, &args.limits)? } else { Vec::new() };
    let row = |index| Certified { report: &checks[index], attempt: attempts.get(index) };
    let document = Document {
        only: only.map(|_| row(0)),
        checks: (0..checks.len()).map(row).collect(),
        warnings,
    };
    let printed = args.format.print(&document, |out| {
        describe(out, checks)?;
        certify::describe_each(out, checks, &attempts)
    });
    if let Some(stop) = verdict.stopped {
        return Err(stop.into());
    }
    match (args.expect, only) {
        (Some(Expected::Holds), _) => all_hold(checks, &options),
        (Some(expected), Some(only)) => super::compare(expected, &only.verdict),
        _ => Ok(()),
    }
    .and(attempts.into_iter().try_for_each(certify::Attempt::outcome))
    .and(printed)
}

/// Once a check is slow, says what each further size does as it comes.
fn note_size(known: &ProgramVerdict, noted: &mut u32) {
    let size =
        known.checks.iter().filter_map(|check| check.verdict.checked_upto).min().unwrap_or(0);
    if size <= std::mem::replace(noted, size) || limits::start_clock().elapsed() < SLOW {
        return;
    }
    let failing = known.checks.iter().filter(|check| check.verdict.failing.contains(size));
    let names: Vec<_> = failing.map(|check| check.name.as_str()).collect();
    let outcome = if names.is_empty() {
        "nothing fails".to_owned()
    } else {
        format!("these fail: {}", names.join(", "))
    };
    progress::clear_line();
    diagnostics::print_note(&format!("at the size {size}, {outcome}"));
}

/// A check that is open beyond some size has not been shown to hold, unless `--upto` names that
/// size. Starvation is never decided for every size, so its sizes count as they are.
fn all_hold(checks: &[CheckReport], options: &ProgramOptions) -> Outcome {
    let names = |chosen: &dyn Fn(&CheckReport) -> bool| {
        let names =
            checks.iter().filter(|check| chosen(check)).map(|check| format!("`{}`", check.name));
        Some(names.collect::<Vec<_>>().join(", ")).filter(|names| !names.is_empty())
    };
    if let Some(names) = names(&|check| !check.verdict.failing.is_empty()) {
        return Err(Failure::unexpected(format!(
            "expected every check to hold, but not all do: {names}"
        )));
    }
    let is_open = |check: &CheckReport| {
        let is_enough = match options.upto {
            Some(upto) => check.verdict.checked_upto >= Some(upto),
            None => check.kind == CheckKind::Fair && !check.holding.is_empty(),
        };
        !check.unclaimed.is_empty() || !(check.covers_every_size() || is_enough)
    };
    names(&is_open).map_or(Ok(()), |names| {
        let message =
            format!("no check fails, but some are not known to hold at every size: {names}");
        Err(Failure::unexpected(message)
            .with_help("to ask only about the first sizes, add --upto 4, say"))
    })
}

fn describe(out: &mut dyn Write, checks: &[CheckReport]) -> io::Result<()> {
    let width = checks.iter().map(|check| check.name.chars().count()).max().unwrap_or(0);
    for CheckReport { name, headline, meaning, verdict, .. } in checks {
        writeln!(out, "{name:width$}  {headline}")?;
        if !verdict.failing.is_empty() {
            writeln!(out, "{:width$}  {meaning}", "")?;
        }
    }
    let mut obstacles: Vec<_> = checks.iter().filter_map(|check| check.obstacle.as_ref()).collect();
    obstacles.dedup();
    for Diagnostic { line, message, help, .. } in obstacles {
        writeln!(out, "\nLine {line} keeps this from an answer for every size: {message}.")?;
        if let Some(help) = help {
            writeln!(out, "Help: {help}.")?;
        }
    }
    let open = checks.iter().filter(|check| !check.covers_every_size());
    if let Some(last) = open.filter_map(|check| check.verdict.checked_upto).min() {
        writeln!(out, "\nTo go further size by size, add --upto {}.", last.saturating_add(1))?;
    }
    let first_failure = |check: &CheckReport| Some(check.verdict.failing.ranges().first()?.0);
    if let Some((check, size)) =
        checks.iter().find_map(|check| Some((check, first_failure(check)?)))
    {
        let size = if size == 0 { String::new() } else { format!(" -n {size}") };
        writeln!(
            out,
            "\nFor a run that shows it, use `witness` with --check {}{size}.",
            check.name
        )?;
    }
    Ok(())
}
