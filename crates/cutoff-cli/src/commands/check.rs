//! `cutoff check`: the cut-off, and what each size does.

mod program;

use std::io::{self, Write};

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser};
use cutoff_core::page::{method_needs, methods};
use cutoff_core::{
    CheckOptions, CutoffKind, MethodWork, ProgramOptions, Protocol, Repeats, Verdict,
};

use super::certify::{Attempt, Certified};
use crate::input::Source;
use crate::wording::plain;
use crate::{Failure, Format, Input, Limits, Outcome, arguments};

/// Find for which numbers of processes the objective is met almost surely
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cutoff check filter.rp --set n=7
  cutoff check filter.rp --expect positive --timeout 1m
  cutoff check lock.rp --expect holds
  cutoff example parity | cutoff check - --upto 20 --json")]
pub struct Args {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    options: Options,

    /// Exit with status 1 unless the cut-off is of this kind, or with `holds` unless no size fails
    #[arg(long, value_name = "KIND")]
    expect: Option<Expected>,

    /// Use this method alone; releases may differ in their methods
    #[arg(long, value_name = "NAME", value_parser = method_names())]
    method: Option<String>,

    /// Show the work of each method
    #[arg(long)]
    stats: bool,

    /// Also prove the verdict to the checker; with --json, the proof is the field `certificate`
    #[arg(long)]
    certify: bool,

    #[command(flatten)]
    format: Format,

    #[command(flatten)]
    limits: Limits,
}

// How to check a protocol.
#[derive(clap::Args)]
pub struct Options {
    /// Check a protocol with an atomic rule only size by size, up to this one
    ///
    /// It is also the last size checked where no answer for every size is found. A program goes
    /// on to it even where that is slow. [default: 16]
    #[arg(long, value_name = "N", value_parser = arguments::size, allow_negative_numbers = true)]
    upto: Option<u32>,
}

impl Options {
    pub fn for_program(&self, source: &Source) -> ProgramOptions {
        let mut options = ProgramOptions::default();
        (options.upto, options.check) = (self.upto, source.check.clone());
        options
    }

    pub fn get(&self) -> CheckOptions {
        let mut options = CheckOptions::default();
        options.upto = self.upto.unwrap_or(options.upto);
        options.size_by_size = Some(self.upto.is_some());
        options
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Expected {
    Positive,
    Negative,
    /// No size fails, in any check
    Holds,
}

const OF_THE_PROTOCOL: &str = "This is about the check's protocol, as `expand` prints it. \
    It claims every size, even one where `range` fails.";

pub fn run(args: &Args) -> Outcome {
    let source = args.input.source()?;
    // The methods and their work are those of one check's protocol.
    if source.is_program() && args.method.is_none() && !args.stats {
        return program::run(args, &source);
    }
    let protocol = source.protocol()?;
    let verdict =
        cutoff_core::check(&protocol, &options(args, &protocol)?, &mut args.limits.budget());
    let attempt =
        args.certify.then(|| Attempt::new(&protocol, &verdict, &args.limits)).transpose()?;
    let printed =
        args.format.print(&Certified { report: &verdict, attempt: attempt.as_ref() }, |out| {
            if source.is_program() {
                writeln!(out, "{OF_THE_PROTOCOL}\n")?;
            }
            if verdict.fault.is_none() {
                describe(out, &protocol, &verdict)?;
            }
            attempt.iter().try_for_each(|attempt| attempt.describe(out))?;
            list_work(out, &verdict)
        });
    if let Some(fault) = &verdict.fault {
        return Err(fault.into());
    }
    source.warn_of_empty_reasons(&protocol, &verdict, &args.limits);
    // The exit status is about the verdict, even if nobody reads the output.
    if let Some(stop) = verdict.stopped {
        return Err(stop.into());
    }
    let certified = attempt.map_or(Ok(()), Attempt::outcome);
    args.expect.map_or(Ok(()), |expected| compare(expected, &verdict)).and(certified).and(printed)
}

fn method_names() -> PossibleValuesParser {
    PossibleValuesParser::new(methods().map(|(name, about)| PossibleValue::new(name).help(about)))
}

fn options(args: &Args, protocol: &Protocol) -> Result<CheckOptions, Failure> {
    if let Some(name) = &args.method
        && let Some(need) = method_needs(protocol, name, &mut args.limits.budget())?
    {
        return Err(Failure::input(format!("the method {name} needs {need}")));
    }
    let mut options = args.options.get();
    options.effort = args.limits.effort();
    options.method.clone_from(&args.method);
    options.stats = args.stats;
    Ok(options)
}

fn list_work(out: &mut dyn Write, verdict: &Verdict) -> io::Result<()> {
    if verdict.work.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n  {:15} {:>12} {:>10}", "method", "work", "KiB")?;
    for MethodWork { method, work, memory, .. } in &verdict.work {
        let mark = if verdict.method.as_ref() == Some(method) { "  answered" } else { "" };
        writeln!(out, "  {method:15} {work:12} {:10}{mark}", memory.div_ceil(1 << 10))?;
    }
    Ok(())
}

fn compare(expected: Expected, verdict: &Verdict) -> Outcome {
    let expected = match expected {
        Expected::Positive => CutoffKind::Positive,
        Expected::Negative => CutoffKind::Negative,
        Expected::Holds => return holds(verdict),
    };
    let found = match verdict.cutoff {
        Some(cutoff) if cutoff.kind == expected => return Ok(()),
        Some(cutoff) => format!("it is {}", kind_name(cutoff.kind)),
        None if verdict.repeats.is_some() => "there is none".to_owned(),
        None => "none is known: the sizes were checked one by one".to_owned(),
    };
    Err(Failure::unexpected(format!("expected a {} cut-off, but {found}", kind_name(expected))))
}

fn holds(verdict: &Verdict) -> Outcome {
    let found = match verdict.checked_upto.filter(|_| verdict.repeats.is_none()) {
        _ if !verdict.failing.is_empty() => format!("these fail: {}", verdict.failing),
        Some(upto) => format!("nothing is known beyond {upto}"),
        None => return Ok(()),
    };
    Err(Failure::unexpected(format!("expected no size to fail, but {found}")))
}

pub fn kind_name(kind: CutoffKind) -> &'static str {
    match kind {
        CutoffKind::Positive => "positive",
        CutoffKind::Negative => "negative",
    }
}

pub fn describe(out: &mut dyn Write, protocol: &Protocol, verdict: &Verdict) -> io::Result<()> {
    let words = cutoff_core::page::sentence(protocol, verdict);
    match verdict.checked_upto.filter(|_| verdict.repeats.is_none() && words.leaders.is_empty()) {
        None => writeln!(out, "{} {}", words.headline, plain(&words.claim))?,
        Some(0) => return writeln!(out, "Stopped before any size was settled."),
        Some(upto) => {
            let why = match (verdict.stopped, cutoff_core::page::always_has_cutoff(protocol)) {
                (Some(_), true) => "Stopped before the cut-off was found.",
                (Some(_), false) => "Stopped before an answer for every size was found.",
                (None, true) => "There is a cut-off. To find it, leave out --upto and --method.",
                (None, false) => "There need not be a cut-off, and none was proved.",
            };
            writeln!(
                out,
                "{why}\nSizes up to {upto} were checked, and nothing is claimed beyond."
            )?;
        }
    }
    if !words.caveat.is_empty() {
        writeln!(out, "{}", plain(&words.caveat))?;
    }
    if !words.leaders.is_empty() {
        return Ok(());
    }

    writeln!(out)?;
    let rows = words.rows(verdict);
    let width = rows.iter().map(|(fate, _)| fate.len()).fold(15, usize::max);
    for (fate, sizes) in rows {
        writeln!(out, "  {fate:width$} {sizes}")?;
    }
    verdict.repeats.map_or(Ok(()), |repeats| writeln!(out, "  and so on, {}", period(repeats)))
}

pub fn period(Repeats { from, period, .. }: Repeats) -> String {
    format!("with period {period} from size {from} on")
}
