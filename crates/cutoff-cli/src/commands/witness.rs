//! `cutoff witness`: a run that shows why a size fails, or that it is possible.

pub(super) mod listing;
mod program;
mod words;

use cutoff_core::{End, Protocol, Registers, Run, RunError, RunReport};
use serde::{Serialize, Serializer};

use crate::arguments::Network;
use crate::{Failure, Format, Input, Limits, Outcome};

/// Give a run to a lost configuration or to the target, for one number of processes
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cutoff witness protocol.rp -n 5 --to lost
  cutoff witness ticket.rp --check mutex -n 4
  cutoff example counter | cutoff witness - --set n=5 -n 37
  cutoff example running | cutoff witness - -n 2 --copycat q0")]
pub struct Args {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    network: Network,

    /// Where the run is to end [default: lost if the size fails, and otherwise target]
    #[arg(long, value_name = "END")]
    to: Option<To>,

    /// Add a process that shadows one that ends in this location; may be repeated
    #[arg(long, value_name = "LOCATION")]
    copycat: Vec<String>,

    #[command(flatten)]
    limits: Limits,

    #[command(flatten)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
enum To {
    /// A configuration from which the objective is missed for sure
    Lost,
    /// The target
    Target,
}

/// Without a run, `steps` and `run` are null.
#[derive(Serialize)]
struct Document<'r> {
    to: To,
    run: Option<&'r RunReport>,
    /// The lost run with further steps, if it is not stuck yet and those were found.
    #[serde(skip_serializing_if = "Option::is_none")]
    until_stuck: Option<&'r RunReport>,
    steps: Option<Steps<'r>>,
}

/// The unfolded steps, written as they are made, since they may not fit in memory.
pub(super) struct Steps<'r>(pub &'r Run);

impl Serialize for Steps<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Step<'r> {
            from: &'r str,
            to: &'r str,
            register: &'r str,
            #[serde(skip_serializing_if = "Option::is_none")]
            registers: Option<&'r Registers>,
            #[serde(skip_serializing_if = "Option::is_none")]
            copycat: Option<u32>,
            #[serde(skip_serializing_if = "Option::is_none")]
            leader: Option<u32>,
        }

        serializer.collect_seq(self.0.steps().map(|taken| Step {
            from: &taken.step.from,
            to: &taken.step.to,
            register: &taken.step.register,
            registers: taken.step.registers.as_ref(),
            copycat: taken.copycat,
            leader: taken.leader,
        }))
    }
}

pub fn run(args: &Args) -> Outcome {
    let source = args.input.source()?;
    if source.is_program() {
        return program::run(args, &source);
    }
    let protocol = source.protocol()?;
    let (to, run) = find(args, &protocol)?;
    let run = run.map(|run| add_copycats(args, run)).transpose()?;
    let longer = match &run {
        Some(run) => run.until_stuck(&mut args.limits.budget()).map_err(failure)?,
        None => None,
    };
    let document = Document {
        to,
        run: run.as_ref().map(Run::report),
        until_stuck: longer.as_ref().map(Run::report),
        steps: run.as_ref().map(Steps),
    };
    args.format.print(&document, |out| match longer.as_ref().or(run.as_ref()) {
        Some(run) => {
            words::headline(out, run.report())?;
            listing::write(out, run)?;
            words::reason(out, run.report())
        }
        None => words::no_run(out, &protocol, args.network.size, to),
    })
}

fn find(args: &Args, protocol: &Protocol) -> Result<(To, Option<Run>), Failure> {
    let budget = &mut args.limits.budget();
    let size = args.network.of(protocol)?;
    let mut to = |end| cutoff_core::witness(protocol, size, end, budget).map_err(failure);
    if args.to != Some(To::Target) {
        let run = to(End::Lost)?;
        if run.is_some() || args.to.is_some() {
            return Ok((To::Lost, run));
        }
    }
    Ok((To::Target, to(End::Target)?))
}

fn add_copycats(args: &Args, run: Run) -> Result<Run, Failure> {
    let budget = &mut args.limits.budget();
    args.copycat.iter().try_fold(run, |run, location| {
        run.with_copycat(location, budget).map_err(|error| match error {
            RunError::NobodyThere(_) => {
                failure(error).with_help(format!("the run ends in {}", run.report().end.counts))
            }
            _ => failure(error),
        })
    })
}

pub(super) fn failure(error: RunError) -> Failure {
    match error {
        RunError::Stopped(stop) => {
            Failure::from(stop).with_message(format!("{stop} before a run was found"))
        }
        RunError::TooManyCopycats => Failure::limit(error),
        _ => Failure::input(error),
    }
}
