//! `cutoff witness` for a program: a run on its lines, in which a check fails.

use std::io::{self, Write};

use cutoff_core::{ProcessState, ProgramRun};
use serde_json::json;

use super::{Args, To};
use crate::input::Source;
use crate::wording::counted;
use crate::{Failure, Outcome};

/// A statement's column is no wider than this, though a longer one is still shown whole.
const WIDEST: usize = 44;

pub fn run(args: &Args, source: &Source) -> Outcome {
    let program = source.program()?;
    if args.to == Some(To::Target) || !args.copycat.is_empty() {
        let failure =
            Failure::input("a run of a program shows how a check fails, and has no copycats");
        return Err(failure
            .with_help("`cutoff expand --check NAME` prints the protocol, which takes these"));
    }
    let (name, size) = (source.chosen_check(&program)?, args.network.size);
    let run = cutoff_core::program_witness(&program, name, size, &mut args.limits.budget());
    match run.map_err(|error| source.failure(&program, error))? {
        Some(run) => args.format.print(&run, |out| describe(out, &run)),
        None => args.format.print(&json!({ "check": name, "size": size, "steps": null }), |out| {
            writeln!(out, "`{name}` holds{}, so no run shows it failing.", with_size(size))
        }),
    }
}

fn with_size(size: u32) -> String {
    if size == 0 { String::new() } else { format!(" with {}", counted(size.into(), "process")) }
}

fn describe(out: &mut dyn Write, run: &ProgramRun) -> io::Result<()> {
    let length = counted(run.steps.len() as u64, "step");
    writeln!(out, "`{}` fails{}. This run has {length}.\n", run.check, with_size(run.size))?;
    let widest = |texts: &mut dyn Iterator<Item = &String>| {
        texts.map(|it| it.chars().count()).max().unwrap_or(0)
    };
    let names = widest(&mut run.names.iter());
    let statements = widest(&mut run.steps.iter().map(|step| &step.statement)).min(WIDEST);
    if run.start.shared.iter().len() > 0 {
        writeln!(out, "At first, {}.", run.start.shared)?;
    }
    for (index, step) in (0..).zip(&run.steps) {
        if run.loop_from == Some(index) {
            writeln!(out, "Then, again and again:")?;
        }
        let (name, line) = (&run.names[step.process as usize], format!("line {}", step.line));
        let row = format!(
            "{:4}  {name:names$}  {line:8}  {:statements$}  {}",
            index + 1,
            step.statement,
            step.action
        );
        let call = step.call.as_ref().map(|call| format!("  (in {call})")).unwrap_or_default();
        writeln!(out, "{}{call}", row.trim_end())?;
    }
    match run.end.shared.iter().len() {
        0 => writeln!(out, "\nAt the end:")?,
        _ => writeln!(out, "\nAt the end, {}.", run.end.shared)?,
    }
    for (name, process) in run.names.iter().zip(&run.end.processes) {
        writeln!(out, "      {name:names$}  {}", whereabouts(process))?;
    }
    writeln!(out, "\n{}", run.conclusion)
}

fn whereabouts(process: &ProcessState) -> String {
    let Some((line, statement)) = process.line.zip(process.statement.as_ref()) else {
        return "has ended".to_owned();
    };
    let mut notes: Vec<_> = process.labels.iter().map(|label| format!("in `{label}`")).collect();
    notes.extend(process.call.iter().map(|call| format!("in {call}")));
    notes.extend(process.asleep_in.iter().map(|queue| format!("asleep in `{queue}`")));
    notes.extend((process.locals.iter().len() > 0).then(|| process.locals.to_string()));
    let notes = if notes.is_empty() { String::new() } else { format!("  ({})", notes.join("; ")) };
    format!("{:8}  {statement}{notes}", format!("line {line}"))
}
