//! Times the command as a whole process, and takes its peak memory from the system.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Instant;
use std::{env, fmt, fs};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use wait4::Wait4;

use crate::shell::{self, command};

pub fn cutoff() -> PathBuf {
    shell::target().join(format!("release/cutoff{}", env::consts::EXE_SUFFIX))
}

pub fn folder() -> PathBuf {
    shell::target().join("bench")
}

pub fn gallery() -> Result<Vec<String>> {
    let listing: Value =
        serde_json::from_str(&shell::read(command(cutoff()).args(["example", "--json"]))?)?;
    let examples = listing["examples"].as_array().context("the gallery is a list")?;
    Ok(examples.iter().filter_map(|example| example["name"].as_str()).map(str::to_owned).collect())
}

pub fn milliseconds(seconds: f64) -> String {
    format!("{:.*} ms", usize::from(seconds < 0.1), 1e3 * seconds)
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    bytes: u64,
}

/// Two cells of a table.
impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} | {} MiB", milliseconds(self.seconds), self.bytes >> 20)
    }
}

/// A file for the command to read.
pub struct Input {
    title: String,
    path: PathBuf,
    settings: Vec<String>,
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.title)
    }
}

impl Input {
    pub fn new(title: &str, text: &str) -> Result<Self> {
        let path = folder().join(title.replace('*', ""));
        fs::write(&path, text)?;
        Ok(Self { title: title.to_owned(), path, settings: Vec::new() })
    }

    pub fn example(name: &str, n: Option<u32>) -> Result<Self> {
        let input = Self::new(name, &shell::read(command(cutoff()).args(["example", name]))?)?;
        Ok(match n {
            Some(n) => input.with("n", n),
            None => input,
        })
    }

    pub fn with(self, parameter: &str, value: u32) -> Self {
        let title = format!("{}, {parameter} = {value}", self.title);
        Self { title, settings: vec![format!("--set={parameter}={value}")], ..self }
    }

    /// The quickest of up to nine runs within a second, and what it printed.
    pub fn run(&self, arguments: &[&str]) -> Result<(Cost, String)> {
        let began = Instant::now();
        let mut best = self.run_once(arguments)?;
        for _ in (1..9).take_while(|_| began.elapsed().as_secs() < 1) {
            let next = self.run_once(arguments)?;
            if next.0.seconds < best.0.seconds {
                best = next;
            }
        }
        Ok(best)
    }

    /// The cost of verifying `certificate`, which follows the protocol on the command line.
    pub fn verify(&self, certificate: &Path) -> Result<Cost> {
        let settings = [&self.settings[..], &[certificate.display().to_string()]].concat();
        Ok(Self { title: self.title.clone(), path: self.path.clone(), settings }
            .run(&["verify"])?
            .0)
    }

    /// The verdict, or what is known after ten seconds.
    pub fn check(&self) -> Result<(Cost, Value)> {
        self.json(&["check", "--timeout", "10"])
    }

    pub fn json(&self, arguments: &[&str]) -> Result<(Cost, Value)> {
        let (cost, output) = self.run(&[arguments, &["--json"]].concat())?;
        Ok((cost, serde_json::from_str(&output)?))
    }

    fn run_once(&self, arguments: &[&str]) -> Result<(Cost, String)> {
        let mut cutoff = command(cutoff());
        cutoff.args(arguments).arg(&self.path).args(&self.settings);
        let began = Instant::now();
        let mut child = cutoff.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let mut output = String::new();
        child.stdout.take().context("the output is piped")?.read_to_string(&mut output)?;
        let ended = child.wait4()?;
        let cost = Cost { seconds: began.elapsed().as_secs_f64(), bytes: ended.rusage.maxrss };
        ensure!(
            ended.status.success()
                || (ended.status.code() == Some(3) && arguments.contains(&"--timeout")),
            "`{}` failed on {self} ({})",
            arguments.join(" "),
            ended.status
        );
        Ok((cost, output))
    }
}
