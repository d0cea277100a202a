//! Builds, serves, tests, measures and packs Cutoff. Each task installs what it needs.

mod bench;
#[cfg(test)]
mod checkout;
mod dist;
mod licences;
mod node;
mod shell;
mod site;
#[cfg(test)]
mod stages;
mod system;
mod test;
mod test_tools;
mod toolchain;
mod wasm;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use crate::wasm::Mode;

/// Builds, serves, tests, measures and packs Cutoff. Each task installs what it needs.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the site into www/dist, and the command into target/release
    Build,
    /// Build the site, and serve it on this machine
    Serve {
        /// Build the module quickly, and reload the page when its source changes
        #[arg(long)]
        dev: bool,
        /// The port to listen on
        #[arg(long)]
        port: Option<u16>,
    },
    /// Run the linters, the type checker, the Rust tests and the browser tests
    Test {
        /// Run only these parts
        parts: Vec<test::Part>,
    },
    /// Measure speed and memory, and print the tables of docs/performance.md
    Bench {
        /// Measure only these parts
        parts: Vec<bench::Part>,
    },
    /// Pack the site, the module for npm and the crates into target/dist
    Dist,
    /// Build the WebAssembly module, its bindings and its types into www/src/generated
    Wasm {
        /// Build quickly, with little optimisation
        #[arg(long)]
        dev: bool,
    },
}

fn run(task: Task) -> Result<()> {
    match task {
        Task::Build => site::build().and_then(|()| build_command()),
        Task::Serve { dev, port } => site::serve(Mode::new(dev), port),
        Task::Test { parts } => test::run(&parts),
        Task::Bench { parts } => build_command().and_then(|()| bench::run(&parts)),
        Task::Dist => dist::pack(),
        Task::Wasm { dev } => wasm::build(Mode::new(dev)),
    }
}

fn build_command() -> Result<()> {
    shell::step("Building the command");
    shell::run(shell::cargo().args(["build", "--release", "--package", "cutoff-cli"]))
}

fn main() -> ExitCode {
    match run(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
