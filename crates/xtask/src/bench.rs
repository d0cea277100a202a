//! The project's own figures, as Markdown tables. Whatever is compared is measured in one run.

mod beyond;
mod certificates;
mod measure;
mod programs;
mod protocols;
mod spin;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use self::measure::{Cost, Input, milliseconds};
use crate::site::{self, npm};
use crate::{shell, test_tools};

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Part {
    /// How the verdict's time and memory grow with n, for each family
    Families,
    /// The same for families that are not the paper's
    Relatives,
    /// Small protocols that no theorem covers, or that are slow for the exact closures
    Hard,
    /// The ticket lock as its numbers grow, and protocols with more and more registers
    Algorithms,
    /// Three locks as programs, for every size, against Spin for the sizes 2 to 8
    Locks,
    /// Every check of the filter lock for four processes, against Spin
    FilterLock,
    /// The blocking queue with one to four slots
    BlockingQueue,
    /// Each gallery protocol, and the slowest of its variants with one rule changed
    Gallery,
    /// Shuffled rules under scrambled names, against the tidy text
    Order,
    /// Solving one size, symbolic graphs and witness runs
    Analyses,
    /// The time and size of certificates, for each family until it gets none
    Certificates,
    /// Simulated steps a second, on the gallery
    Simulation,
    // A child's peak memory starts at its parent's, so these long texts come after all peaks.
    /// Reading and expanding a file, against one ten times as long
    Reading,
    /// The module and the page in Chromium, against the command
    Browser,
}

/// Measures `parts`, or all of them if none is named.
pub fn run(parts: &[Part]) -> Result<()> {
    shell::empty_folder(&measure::folder())?;
    for part in if parts.is_empty() { Part::value_variants() } else { parts } {
        println!("\n## {part:?}\n");
        match part {
            Part::Families => families()?,
            Part::Relatives => beyond::relatives()?,
            Part::Hard => beyond::hard()?,
            Part::Algorithms => beyond::algorithms()?,
            Part::Locks => programs::locks()?,
            Part::FilterLock => programs::filter_lock()?,
            Part::BlockingQueue => programs::blocking_queue()?,
            Part::Gallery => beyond::gallery()?,
            Part::Order => order()?,
            Part::Analyses => analyses()?,
            Part::Certificates => certificates::families()?,
            Part::Simulation => simulation()?,
            Part::Reading => reading()?,
            Part::Browser => browser()?,
        }
    }
    Ok(())
}

fn header(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

fn families() -> Result<()> {
    header(&["Protocol", "Cut-off", "Time", "Peak memory"]);
    let filters = [60, 100, 200, 400, 1000].map(|n| Input::example("filter", Some(n)));
    let counters = [6, 8, 10, 12, 14, 16].map(|n| Input::example("counter", Some(n)));
    let refills = [6, 8, 10, 11].map(|n| Input::example("refill", Some(n)));
    let machines = [6, 12, 24, 48].map(protocols::machine);
    for input in filters.into_iter().chain(counters).chain(refills).chain(machines) {
        let input = input?;
        let (cost, report) = input.json(&["check"])?;
        let (kind, tight) = (report["cutoff"]["kind"].as_str(), &report["cutoff"]["tight"]);
        println!("| {input} | {} {tight} | {cost} |", kind.unwrap_or_default());
    }
    Ok(())
}

fn order() -> Result<()> {
    header(&["Protocol", "Tidy", "Slowest of five shuffles", "Ratio"]);
    for (name, n) in [("filter", 60), ("filter", 200), ("counter", 6), ("counter", 10)] {
        let family = Input::example(name, Some(n))?;
        let flat = family.run(&["expand"])?.1;
        let (tidy, verdict) = Input::new("tidy", &flat)?.json(&["check"])?;
        let mut slowest = 0f64;
        for seed in 0..5 {
            let (cost, other) =
                Input::new("shuffled", &protocols::shuffled(&flat, seed))?.json(&["check"])?;
            ensure!(
                other["failing"] == verdict["failing"],
                "shuffling {family} with seed {seed} changed its verdict"
            );
            slowest = slowest.max(cost.seconds);
        }
        let ratio = slowest / tidy.seconds;
        println!(
            "| {family} | {} | {} | {ratio:.2} |",
            milliseconds(tidy.seconds),
            milliseconds(slowest)
        );
    }
    Ok(())
}

fn reading() -> Result<()> {
    header(&["Text", "18,000 rules", "180,000 rules", "Ratio"]);
    let texts = [("A rule a line", protocols::listed as fn(_) -> _), ("Loops", protocols::looped)];
    for (name, text) in texts {
        let seconds =
            |rules| anyhow::Ok(Input::new("long", &text(rules))?.run(&["expand"])?.0.seconds);
        let (short, long) = (seconds(18_000)?, seconds(180_000)?);
        println!(
            "| {name} | {} | {} | {:.1} |",
            milliseconds(short),
            milliseconds(long),
            long / short
        );
    }
    Ok(())
}

fn analyses() -> Result<()> {
    header(&["Protocol", "Command", "Time", "Peak memory"]);
    let jobs = [
        ("running", None, "solve -n 800"),
        ("counter", Some(2), "solve -n 9"),
        ("filter", Some(4), "solve -n 20"),
        ("filter", Some(5), "solve -n 8"),
        ("filter", Some(6), "solve -n 6 --exact"),
        ("counter", Some(1), "graph --index 4"),
        ("counter", Some(1), "explain"),
        ("filter", Some(20), "witness -n 20 --to target"),
        ("counter", Some(5), "witness -n 37 --to lost"),
        ("counter", Some(12), "witness -n 4108 --to lost"),
    ];
    for (name, n, command) in jobs {
        let input = Input::example(name, n)?;
        let (cost, _) = input.run(&command.split(' ').collect::<Vec<_>>())?;
        println!("| {input} | `{command}` | {cost} |");
    }
    Ok(())
}

fn simulation() -> Result<()> {
    header(&["Protocol", "Million steps a second, 10 processes", "1,000,000 processes"]);
    for name in measure::gallery()? {
        let input = Input::example(&name, None)?;
        let rate = |size: &str| {
            // More runs, until starting the command is a small part of the time.
            for runs in (0..8).map(|power| 10_u32.pow(power).to_string()) {
                let (Cost { seconds, .. }, report) = input.json(&[
                    "simulate",
                    "-n",
                    size,
                    "--runs",
                    &runs,
                    "--max-steps",
                    "1000000",
                ])?;
                if seconds > 0.1 {
                    return Ok(report["steps"].as_f64().unwrap_or_default() / seconds / 1e6);
                }
            }
            anyhow::bail!("the runs of {input} are too short to time")
        };
        println!("| {input} | {:.0} | {:.0} |", rate("10")?, rate("1000000")?);
    }
    Ok(())
}

fn browser() -> Result<()> {
    test_tools::install_browser()?;
    site::build()?;
    shell::run(npm(["run", "--silent", "bench"]).env("CUTOFF_COMMAND", measure::cutoff()))
}
