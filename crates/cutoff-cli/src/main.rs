//! The `cutoff` command. Each file in `commands` reads its input, runs an analysis of the core and
//! prints the report; the other modules are what they share.

mod arguments;
mod commands;
mod diagnostics;
mod failure;
mod input;
mod interrupt;
mod limits;
mod output;
mod progress;
mod wording;

use std::env;
use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::limits::Limits;
use crate::output::Format;

const AFTER_HELP: &str = "\
Examples:
  cutoff example                              List the gallery
  cutoff example filter > filter.rp           Save one of its protocols
  cutoff check filter.rp --set n=7            Find the cut-off
  cutoff example counter | cutoff check -     Read standard input
  cutoff witness lock.rp --check mutex -n 2   See how a check of a program fails

Exit status:
  0 answered, 1 not as expected or not proved, 2 bad input, 3 a limit was reached, 130 interrupted";

/// For which numbers of processes does a register protocol reach its target almost surely?
#[derive(Parser)]
#[command(name = "cutoff", version, after_help = AFTER_HELP, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

fn parse_arguments() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        // The error quotes the arguments as they are, so it is made again from escaped ones.
        let escaped = env::args_os().map(|it| output::escape(&it.to_string_lossy()).into_owned());
        Cli::try_parse_from(escaped).err().unwrap_or(error).exit()
    })
}

fn main() -> ExitCode {
    let outcome = parse_arguments().command.run();
    let status = outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS);
    interrupt::pass_on();
    status
}
