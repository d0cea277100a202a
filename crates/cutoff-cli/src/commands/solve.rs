use std::io::{self, Write};

use cutoff_core::{Objective, Protocol, Quantity, Solution, SolveError, SolveOptions};

use crate::arguments::Network;
use crate::wording::network;
use crate::{Failure, Format, Input, Limits, Outcome};

/// Give the probability of the objective and the expected steps, for one number of processes
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cutoff solve protocol.rp -n 5
  cutoff example parity | cutoff solve - -n 8 --exact")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    network: Network,
    /// Give fractions in lowest terms, in place of floats
    #[arg(long)]
    exact: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    format: Format,
}

pub fn run(args: &Args) -> Outcome {
    let (protocol, size) = args.input.network(&args.network)?;
    let mut options = SolveOptions::default();
    options.exact = args.exact;
    let solution = cutoff_core::solve(&protocol, size, &options, &mut args.limits.budget());
    let solution = solution.map_err(|error| failure(args, &error))?;
    args.format.print(&solution, |out| describe(out, &protocol, &solution))
}

fn failure(args: &Args, error: &SolveError) -> Failure {
    let Some(stop) = error.stop() else { return Failure::input(error) };
    let mut failure = Failure::from(stop).with_message(error);
    if args.exact && matches!(error, SolveError::Unsolved { .. }) {
        failure = failure.with_help("floats cost much less: leave out --exact");
    }
    let size = args.network.size;
    failure.with_help(format!("simulation works at any size: cutoff simulate FILE -n {size}"))
}

fn describe(out: &mut dyn Write, protocol: &Protocol, solution: &Solution) -> io::Result<()> {
    let fate = match (solution.objective, solution.almost_sure, solution.possible) {
        (Objective::Avoid, true, _) => "the target is avoided: no run meets it",
        (Objective::Avoid, false, _) => "the target is not avoided: some run meets it",
        (_, false, false) => "the target is never reached",
        (Objective::Stay, true, _) => "runs settle in the target almost surely",
        (Objective::Stay, false, _) => "the target can be reached, but runs can fail to settle",
        (Objective::Repeat, true, _) => "the target is visited infinitely often almost surely",
        (Objective::Repeat, false, _) => "the target can be visited, but the objective can fail",
        (Objective::All, true, _) => "all are in the target at once almost surely",
        (_, true, _) => "the target is reached almost surely",
        (_, false, _) => "the target can be reached, but the objective can fail",
    };
    writeln!(out, "With {}, {fate}.", network(solution.size, protocol.leader_names().len()))?;

    let failure = &solution.failure_probability;
    if !solution.almost_sure && solution.probability.to_string() == "1" {
        writeln!(out, "  probability     1 - {failure}")?;
    } else {
        writeln!(out, "  probability     {}", noted(&solution.probability, "small"))?;
    }
    writeln!(out, "  failure         {}", noted(failure, "small"))?;
    if let Some(steps) = &solution.expected_steps {
        writeln!(out, "  expected steps  {}", noted(steps, "large"))?;
    }
    writeln!(out, "  configurations  {}", solution.configurations)
}

fn noted(quantity: &Quantity, extreme: &str) -> String {
    match quantity {
        Quantity::Scientific(text) => format!("{text} (too {extreme} for a float)"),
        _ => quantity.to_string(),
    }
}
