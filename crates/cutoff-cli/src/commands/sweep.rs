//! `cutoff sweep`: the cut-off against a parameter, printed point by point.

mod csv;
mod range;
mod rows;

use std::collections::HashSet;

use cutoff_core::{
    Diagnostic, DiagnosticKind, Program, SweepPoint, sweep_point, sweep_program_point,
};
use serde::Serialize;

use self::range::Over;
use self::rows::Rows;
use super::check;
use crate::input::Source;
use crate::{Failure, Format, Input, Limits, Outcome, diagnostics, output};

/// Find the cut-off at each value of a parameter
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cutoff sweep counter.rp --over n=1..8
  cutoff sweep filter.rp --over n=10..100 --step 10 --csv > filter.csv
  cutoff example counter | cutoff sweep - --timeout 10

The sweep ends at the first value that reaches a limit. --timeout is for all of it.")]
pub struct Args {
    #[command(flatten)]
    input: Input,

    /// The parameter and its values [default: the first parameter, over its slider's range]
    #[arg(long, value_name = "NAME[=FROM..TO]")]
    over: Option<Over>,

    /// The distance between two values
    #[arg(long, default_value_t = 1, value_parser = crate::arguments::size)]
    #[arg(allow_negative_numbers = true)]
    step: u32,

    #[command(flatten)]
    options: check::Options,

    /// Print comma-separated values
    #[arg(long, conflicts_with = "json")]
    csv: bool,

    #[command(flatten)]
    format: Format,

    #[command(flatten)]
    limits: Limits,
}

#[derive(Serialize)]
struct Sweep {
    parameter: String,
    points: Vec<SweepPoint>,
    /// Whether every value that was asked for has its point, and no limit was reached.
    complete: bool,
}

pub fn run(args: &Args) -> Outcome {
    let source = args.input.source()?;
    let (parameter, values) = range::choose(&source, args.over.as_ref(), args.step)?;
    let program = source.is_program().then(|| source.program()).transpose()?;
    if let Some(program) = &program {
        source.chosen_check(program)?;
    }
    let alarm = args.limits.alarm();
    let rows = (!args.format.json).then(|| Rows::new(&parameter, &values, args.csv));
    if let Some(rows) = &rows {
        output::print(|out| rows.header(out))?;
    }

    let mut sweep = Sweep { parameter, points: Vec::new(), complete: false };
    let mut warned = HashSet::new();
    let swept = values.iter().try_for_each(|&value| {
        alarm.check()?;
        let point = point(args, &source, program.as_ref(), &sweep.parameter, value)?;
        if let Some(rows) = &rows {
            output::print(|out| rows.row(out, &point))?;
        }
        warn(&source, &sweep.parameter, &point, &mut warned);
        let goes_on = within_limits(&source, &point);
        sweep.points.push(point);
        goes_on
    });
    drop(alarm);

    sweep.complete = swept.is_ok();
    let printed = args.format.print(&sweep, |_| Ok(()));
    swept?;
    match sweep.points.into_iter().find_map(|point| point.error) {
        Some(error) => Err(diagnostics::refuse(&source.name, &[error])),
        None => printed,
    }
}

/// `program` is the text with the values that `--set` gives, if it is one.
fn point(
    args: &Args,
    source: &Source,
    program: Option<&Program>,
    name: &str,
    value: i64,
) -> Result<SweepPoint, Failure> {
    let (Source { text, settings, .. }, budget) = (source, &mut args.limits.budget());
    let Some(program) = program else {
        return Ok(sweep_point(text, settings, name, value, &args.options.get(), budget));
    };
    let options = args.options.for_program(source);
    let point = sweep_program_point(text, settings, name, value, &options, budget);
    point.map_err(|error| source.failure(program, error))
}

/// Prints each warning once, at the first value that has it. One that only names another member of
/// a family, such as `s4` after `s3`, counts as the same.
fn warn(source: &Source, parameter: &str, point: &SweepPoint, warned: &mut HashSet<(u32, String)>) {
    let is_new = |warning: &&Diagnostic| {
        let words = warning.message.replace(|letter: char| letter.is_ascii_digit(), "");
        warned.insert((warning.span.0, words))
    };
    let mut new: Vec<Diagnostic> = point.warnings.iter().filter(is_new).cloned().collect();
    for warning in &mut new {
        warning.message += &format!(" (at {parameter} = {})", point.value);
    }
    diagnostics::print(&source.name, &new);
}

/// An error may be about one value alone, but a larger value is unlikely to fit where one did not.
fn within_limits(source: &Source, point: &SweepPoint) -> Result<(), Failure> {
    if let Some(error) = point.error.as_ref().filter(|error| error.kind == DiagnosticKind::Limit) {
        return Err(diagnostics::refuse(&source.name, std::slice::from_ref(error)));
    }
    let stopped = point.verdict.as_ref().and_then(|verdict| verdict.stopped);
    stopped.map_or(Ok(()), |stop| Err(stop.into()))
}
