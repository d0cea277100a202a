use std::io::{self, Write};

use cutoff_core::page::Vocabulary;
use cutoff_core::{
    Distribution, Ending, NamedConfiguration, Protocol, SimulateError, SimulateOptions, Simulation,
    TraceOptions,
};
use serde::Serialize;

use crate::arguments::Network;
use crate::wording::{capitalised, counted, network};
use crate::{Failure, Format, Input, Limits, Outcome};

/// The longest bar of a histogram, in characters.
const BAR: u64 = 40;

/// Make random runs of one number of processes, however large
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cutoff simulate protocol.rp -n 1000000 --runs 10000
  cutoff example running | cutoff simulate - -n 3 --seed 7 --trace")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    network: Network,
    /// The number of runs
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    #[arg(value_parser = crate::arguments::size, default_value_t = SimulateOptions::default().runs)]
    runs: u32,
    /// The same seed gives the same runs, here and on the page
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    #[arg(value_parser = seed, default_value_t = SimulateOptions::default().seed)]
    seed: u32,
    /// Cut a run short after this many steps [default: 1000000, and 1000 with --trace]
    #[arg(long, value_name = "STEPS", allow_negative_numbers = true)]
    #[arg(value_parser = crate::arguments::size)]
    max_steps: Option<u32>,
    /// List the steps of the first run, in place of statistics
    #[arg(long, conflicts_with = "runs")]
    trace: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    format: Format,
}

fn seed(text: &str) -> Result<u32, String> {
    text.trim().parse().map_err(|_| format!("give a whole number from 0 to {}", u32::MAX))
}

pub fn run(args: &Args) -> Outcome {
    let (protocol, size) = args.input.network(&args.network)?;
    if args.trace {
        let mut options = TraceOptions::default();
        options.seed = args.seed;
        options.max_steps = args.max_steps.unwrap_or(options.max_steps);
        let trace = cutoff_core::trace(&protocol, size, &options, &mut args.limits.budget());
        let trace = trace.map_err(failure)?;
        let listing = Listing {
            initial: &trace.initial,
            steps: Steps(&trace),
            last: &trace.last,
            ending: trace.ending,
            idles: trace.idles,
            settled_at: trace.settled_at,
        };
        return args
            .format
            .print(&listing, |out| list(out, Vocabulary::of(protocol.objective()), &listing));
    }

    let mut options = SimulateOptions::default();
    (options.runs, options.seed) = (args.runs, args.seed);
    options.max_steps = args.max_steps.unwrap_or(options.max_steps);
    let report = cutoff_core::simulate(&protocol, size, &options, &mut args.limits.budget());
    let report = report.map_err(failure)?;
    args.format.print(&report, |out| describe(out, &protocol, &report))?;
    report.stopped.map_or(Ok(()), |stop| Err(stop.into()))
}

fn failure(error: SimulateError) -> Failure {
    match error {
        SimulateError::Stopped(stop) => stop.into(),
        _ => Failure::input(error),
    }
}

/// A trace with its steps written out.
#[derive(Serialize)]
struct Listing<'a> {
    initial: &'a NamedConfiguration,
    steps: Steps<'a>,
    last: &'a NamedConfiguration,
    ending: Ending,
    idles: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    settled_at: Option<u32>,
}

struct Steps<'a>(&'a cutoff_core::Trace);

impl Serialize for Steps<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.steps())
    }
}

fn list(out: &mut dyn Write, words: &Vocabulary, listing: &Listing) -> io::Result<()> {
    writeln!(out, "Start: {}", listing.initial)?;
    let mut by_leaders = listing.steps.0.leader_steps.iter().peekable();
    for (before, step) in (0..).zip(listing.steps.0.steps()) {
        let who = by_leaders.next_if(|taken| taken.0 == before).map_or("", |_| " (leader)");
        writeln!(out, "{:>7}  {step}{who}", before + 1)?;
    }
    let ending = match (listing.ending, words.won) {
        (Ending::Reached | Ending::Settled, Some(won)) => won.name,
        (Ending::Lost, _) => words.lost.name,
        _ if listing.idles => "stopped in the target, where it idles for ever",
        _ => "cut short",
    };
    let since = listing.settled_at.map(|steps| format!(" since step {steps}")).unwrap_or_default();
    writeln!(out, "{}{since}: {}", capitalised(ending), listing.last)
}

fn describe(out: &mut dyn Write, protocol: &Protocol, report: &Simulation) -> io::Result<()> {
    let words = Vocabulary::of(report.objective);
    let runs = counted(report.runs.into(), "run");
    let network = network(report.size, protocol.leader_names().len());
    writeln!(out, "{runs} of {network}, with seed {}.", report.seed)?;

    let width = words.chance.len() + 1;
    let mut row = |name: &str, value: String| writeln!(out, "  {name:width$} {value}");
    match words.won {
        Some(won) => row(won.name, (report.reached + report.settled).to_string())?,
        None => row("stopped", format!("{} (idling in the target for ever)", report.idling))?,
    }
    row(words.lost.name, report.lost.to_string())?;
    let at_limit = report.cut_short - report.idling - u32::from(report.interrupted_after.is_some());
    match at_limit {
        0 => row("cut short", "0".to_owned())?,
        _ => row(
            "cut short",
            format!("{at_limit} (at {} steps: see --max-steps)", report.max_steps),
        )?,
    }
    if let Some(steps) = report.interrupted_after {
        row("interrupted", format!("1 (after {})", counted(steps.into(), "step")))?;
    }

    let (low, high) = (report.interval.low, report.interval.high);
    // Enough decimals to show a single run.
    let digits = (report.runs - 1).to_string().len().max(2);
    let range = format!("{low:.digits$} to {high:.digits$} with 95% confidence");
    match report.estimate {
        Some(estimate) => row(words.chance, format!("{estimate:.digits$} ({range})"))?,
        None => row(words.chance, format!("{range}, however the unfinished runs go on"))?,
    }
    let title = capitalised(words.counted);
    if let Some(times) = &report.hitting_times {
        draw(out, &title, times)?;
    }
    if let Some(occupied) = &report.visits {
        draw(out, &format!("{title}, of {}", report.max_steps), occupied)?;
    }
    Ok(())
}

fn draw(out: &mut dyn Write, title: &str, distribution: &Distribution) -> io::Result<()> {
    let Distribution { mean, min, median, max, histogram, .. } = distribution;
    write!(out, "\n{title}\n  mean {mean:.2}")?;
    if let Some(interval) = distribution.interval {
        write!(out, " ({:.2} to {:.2})", interval.low, interval.high)?;
    }
    writeln!(out, ", least {min}, median {median}, greatest {max}")?;

    let range =
        |first, last| if first == last { format!("{first}") } else { format!("{first}-{last}") };
    let labels: Vec<_> = histogram.iter().map(|bin| range(bin.first, bin.last)).collect();
    let width = labels.iter().map(String::len).max().unwrap_or(0);
    let tallest = histogram.iter().map(|bin| bin.runs).max().unwrap_or(1);
    for (label, bin) in labels.iter().zip(histogram) {
        let bar = "█".repeat((u64::from(bin.runs) * BAR).div_ceil(tallest.into()) as usize);
        let gap = if bar.is_empty() { "" } else { " " };
        writeln!(out, "  {label:>width$}  {bar}{gap}{}", bin.runs)?;
    }
    Ok(())
}
