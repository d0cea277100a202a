//! Runs Spin on a Promela model of one size: it writes a verifier in C, which is compiled and run.

use std::fs;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use super::measure;
use crate::shell::{self, command};
use crate::system;

/// Deep enough for every model here. A search that needs more is an error, and no result.
const DEPTH: &str = "-m1000000";

/// What Spin is asked.
#[derive(Clone, Copy)]
pub enum Question {
    /// Assertions, indices and end states.
    Safety,
    /// The model's formula, under weak fairness.
    Fairness,
}

/// A run of Spin that found no error, in seconds.
#[derive(Clone, Copy, Default)]
pub struct Run {
    pub compiling: f64,
    pub searching: f64,
    pub states: u64,
}

pub fn install() -> Result<()> {
    if shell::find("spin").is_some() && shell::find("cc").is_some() {
        return Ok(());
    }
    system::install("Spin with a C compiler", &["spin", "gcc"])
}

/// Verifies `model` for `size` processes. It gives nothing if the search takes over `patience`.
pub fn verify(
    model: &str,
    size: u32,
    question: Question,
    patience: Duration,
) -> Result<Option<Run>> {
    let folder = measure::folder().join("spin");
    shell::empty_folder(&folder)?;
    let there = |program: &str| {
        let mut program = command(program);
        program.current_dir(&folder);
        program
    };
    let (definitions, options): (&[&str], &[&str]) = match question {
        Question::Safety => (&["-DSAFETY", "-DNOCLAIM"], &[]),
        Question::Fairness => (&[], &["-a", "-f"]),
    };
    let source = shell::root().join(format!("crates/xtask/spin/{model}.pml"));

    let began = Instant::now();
    shell::read(there("spin").arg(format!("-DN={size}")).arg("-a").arg(source))?;
    shell::read(there("cc").args(["-O2", "-w", "-o", "pan", "pan.c"]).args(definitions))?;
    let compiling = began.elapsed().as_secs_f64();

    let log = folder.join("log");
    let mut pan = there("./pan");
    pan.args(["-n", DEPTH]).args(options).stdout(fs::File::create(&log)?).stderr(Stdio::null());
    let Some(searching) = timed(&mut pan, patience)? else { return Ok(None) };
    let log = fs::read_to_string(log)?;
    let is_whole = !log.contains("too small") && !log.contains("Search not completed");
    ensure!(is_whole && log.contains("errors: 0"), "Spin says of {model} with {size}:\n{log}");
    let stored = log.lines().find_map(|line| line.split_once("states, stored"));
    let states = stored.context("Spin gives its number of states")?.0.trim().parse::<f64>()?;
    Ok(Some(Run { compiling, searching, states: states as u64 }))
}

/// The seconds that `program` takes, unless it is ended after `patience`.
fn timed(program: &mut Command, patience: Duration) -> Result<Option<f64>> {
    let began = Instant::now();
    let mut child = program.spawn()?;
    while child.try_wait()?.is_none() {
        if began.elapsed() > patience {
            child.kill()?;
            child.wait()?;
            return Ok(None);
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    Ok(Some(began.elapsed().as_secs_f64()))
}
