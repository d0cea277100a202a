use std::io::{self, Write};

use cutoff_core::{Objective, Quantity, Solution, SolveError, SolveOptions};

use crate::arguments::Network;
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
    let protocol = args.input.protocol()?;
    let mut options = SolveOptions::default();
    options.exact = args.exact;
    let solution =
        cutoff_core::solve(&protocol, args.network.size, &options, &mut args.limits.budget());
    let solution = solution.map_err(|error| failure(args, &error))?;
    args.format.print(&solution, |out| describe(out, &solution))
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

fn describe(out: &mut dyn Write, solution: &Solution) -> io::Result<()> {
    let processes = if solution.size == 1 { "process" } else { "processes" };
    let (event, can) = match solution.objective {
        Objective::Repeat => ("the target is visited infinitely often", "can be visited"),
        Objective::All => ("all are in the target at once", "can be reached"),
        _ => ("the target is reached", "can be reached"),
    };
    write!(out, "With {} {processes}, ", solution.size)?;
    match (solution.almost_sure, solution.possible) {
        (true, _) => writeln!(out, "{event} almost surely.")?,
        (false, true) => writeln!(out, "the target {can}, but the objective can fail.")?,
        (false, false) => writeln!(out, "the target is never reached.")?,
    }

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
