//! `cutoff completions`: the script with which a shell completes commands and options.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::{Cli, Outcome, output};

/// Print the script that completes this command in a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(cutoff completions bash)
  cutoff completions zsh > ~/.zfunc/_cutoff
  cutoff completions fish > ~/.config/fish/completions/cutoff.fish")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args) -> Outcome {
    // The generator panics when it cannot write, so it is not given the pipe itself.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "cutoff", &mut script);
    output::print(|out| out.write_all(&script))
}
