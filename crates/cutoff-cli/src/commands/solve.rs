use std::io::{self, Write};

use cutoff_core::page::{Vocabulary, standstill};
use cutoff_core::{Protocol, Quantity, Solution, SolveError, SolveOptions};

use crate::arguments::Network;
use crate::wording::{network, plain};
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
    let words = Vocabulary::of(solution.objective);
    let (probability, failure) = (&solution.probability, &solution.failure_probability);
    let fate = if solution.almost_sure {
        words.size.sure
    } else if !solution.possible {
        words.size.never
    } else if probability.to_string() == "0" {
        words.size.hopeless
    } else {
        words.size.open
    };
    writeln!(out, "With {}, {fate}.", network(solution.size, protocol.leader_names().len()))?;
    if let Some(caveat) = standstill(protocol, solution.size) {
        writeln!(out, "{}", plain(&caveat))?;
    }

    let is_nearly_sure = !solution.almost_sure && probability.to_string() == "1";
    let chance =
        if is_nearly_sure { format!("1 - {failure}") } else { noted(probability, "small") };
    let mut rows = vec![(words.chance, chance), ("failure", noted(failure, "small"))];
    if let Some((name, steps)) = words.steps.zip(solution.expected_steps.as_ref()) {
        rows.push((name, noted(steps, "large")));
    }
    rows.push(("configurations", solution.configurations.to_string()));
    let width = rows.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    rows.iter().try_for_each(|(name, value)| writeln!(out, "  {name:width$}  {value}"))
}

fn noted(quantity: &Quantity, extreme: &str) -> String {
    match quantity {
        Quantity::Scientific(text) => format!("{text} (too {extreme} for a float)"),
        _ => quantity.to_string(),
    }
}
