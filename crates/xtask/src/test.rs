//! Every check that the project has. A part that fails does not keep the others from running.

use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::shell::{self, cargo, command};
use crate::site::{self, npm};
use crate::test_tools;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Part {
    /// rustfmt, clippy and Biome
    Lint,
    /// The Rust tests
    Rust,
    /// The TypeScript type checker, and the browser tests against the built site
    Browser,
}

/// Runs `parts`, or all of them if none is named.
pub fn run(parts: &[Part]) -> Result<()> {
    let parts = if parts.is_empty() { Part::value_variants() } else { parts };
    let mut summary = Vec::new();
    let mut passed = true;
    for part in parts {
        let began = Instant::now();
        let result = match part {
            Part::Lint => lint(),
            Part::Rust => rust(),
            Part::Browser => browser(),
        };
        let seconds = began.elapsed().as_secs();
        passed &= result.is_ok();
        summary.push(match result {
            Ok(()) => format!("{part:?}: passed in {seconds} s"),
            Err(error) => format!("{part:?}: FAILED after {seconds} s: {error:#}"),
        });
    }
    shell::step("Summary");
    eprintln!("{}", summary.join("\n"));
    ensure!(passed, "not every part passed");
    Ok(())
}

fn lint() -> Result<()> {
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if shell::probe(cargo().args([subcommand, "--version"])).is_none() {
            shell::run(command("rustup").args(["component", "add", component]))?;
        }
    }
    shell::step("rustfmt and clippy");
    let format = shell::run(cargo().args(["fmt", "--all", "--check"]));
    let mut clippy = cargo();
    clippy.args(["clippy", "--locked", "--workspace", "--all-targets", "--all-features"]);
    let clippy = beside(site::install_packages, || shell::run(clippy.args(["--", "-Dwarnings"])));
    shell::step("Biome");
    let biome = shell::run(&mut npm(["run", "lint"]));
    format.and(clippy).and(biome)
}

fn rust() -> Result<()> {
    shell::step("Rust tests");
    let test = || {
        let mut cargo = cargo();
        cargo.args(["test", "--locked", "--workspace", "--no-fail-fast"]);
        cargo
    };
    beside(test_tools::install_readers, || shell::run(test().arg("--no-run")))?;
    shell::run(test().env(test_tools::STORM_PYTHON, test_tools::storm_python()))
}

fn browser() -> Result<()> {
    let install = || test_tools::install_browser().and_then(|()| test_tools::install_programs());
    beside(install, site::build)?;
    shell::step("TypeScript");
    let types = shell::run(&mut npm(["run", "typecheck"]));
    shell::step("Browser tests");
    shell::run(&mut npm(["test"])).and(types)
}

/// Downloads beside a compilation, as one waits for the network and the other for the processor.
fn beside(
    download: impl FnOnce() -> Result<()> + Send,
    compile: impl FnOnce() -> Result<()>,
) -> Result<()> {
    std::thread::scope(|scope| {
        let downloading = scope.spawn(download);
        let compiled = compile();
        downloading.join().expect("no download panics").and(compiled)
    })
}
