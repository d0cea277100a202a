//! The verdict beyond the paper's families: on their relatives, on algorithms, and on mutants.

use std::fs;

use anyhow::Result;
use serde_json::Value;

use super::measure::{self, Input, milliseconds};
use super::{header, protocols};
use crate::shell;

/// The files of `families`, each with a value of its parameter n. Nothing is tuned on those in
/// `unseen`: a family that is used for tuning moves out of there.
const FAMILIES: &[(&str, u32)] = &[
    ("sieve", 100),
    ("lookback", 40),
    ("handshake", 24),
    ("toll", 40),
    ("stairs", 400),
    ("halving", 200),
    ("carousel", 24),
    ("exodus", 256),
    ("gates", 16),
    ("braid", 14),
    ("grid", 12),
    ("ternary", 5),
    ("fibonacci", 10),
    ("pipeline", 14),
    ("tournament", 256),
    ("rounds", 8),
    ("ring", 64),
    ("relay", 14),
    ("convoy", 24),
    ("ladder", 40),
    ("unseen/triple", 18),
    ("unseen/spiral", 100),
    ("lobby", 12),
    ("unseen/odometer", 9),
    ("unseen/bracket", 24),
    ("unseen/conveyor", 12),
    ("unseen/circle", 12),
];

/// How many mutants of each gallery protocol are checked.
const MUTANTS: u64 = 20;

fn answer(report: &Value) -> String {
    match (report["cutoff"]["kind"].as_str(), report["stopped"].as_str()) {
        (Some(kind), _) => format!("{kind} {}", report["cutoff"]["tight"]),
        (_, Some(limit)) => format!("out of {limit}"),
        _ if report["repeats"].is_null() => "size by size".to_owned(),
        _ => format!("period {}", report["repeats"]["period"]),
    }
}

/// A row with the answer, the method that gave it, and its cost.
fn row(input: &Input) -> Result<()> {
    let (cost, report) = input.check()?;
    let method = report["method"].as_str().unwrap_or_default();
    println!("| {input} | {} | `{method}` | {cost} |", answer(&report));
    Ok(())
}

const COLUMNS: &[&str] = &["Protocol", "Answer", "Method", "Time", "Peak memory"];

pub fn relatives() -> Result<()> {
    header(COLUMNS);
    for &(name, n) in FAMILIES {
        let text =
            fs::read_to_string(shell::root().join(format!("crates/xtask/families/{name}.rp")))?;
        row(&Input::new(&name.replace("unseen/", "*"), &text)?.with("n", n))?;
    }
    Ok(())
}

pub fn hard() -> Result<()> {
    header(COLUMNS);
    let files = fs::read_dir(shell::root().join("crates/cutoff-core/tests/hard"))?;
    let mut paths = files.map(|file| Ok(file?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "rp"));
    paths.sort();
    for path in paths {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        row(&Input::new(&name, &fs::read_to_string(&path)?)?)?;
    }
    Ok(())
}

pub fn algorithms() -> Result<()> {
    header(COLUMNS);
    let tickets = [3, 6, 12, 24, 48].map(|k| Ok(Input::example("ticket", None)?.with("k", k)));
    let of = |name, text, n| Ok(Input::new(name, text)?.with("n", n));
    let locks = [5, 20, 64].map(|n| of("locks", protocols::LOCKS, n));
    let flags = [5, 20, 64].map(|n| of("flags", protocols::FLAGS, n));
    let inputs: [Vec<Result<Input>>; 3] = [tickets.into(), locks.into(), flags.into()];
    inputs.into_iter().flatten().try_for_each(|input| row(&input?))
}

pub fn gallery() -> Result<()> {
    header(&[
        "Protocol",
        "Time",
        &format!("Slowest of {MUTANTS} mutants"),
        "Mutants with no answer for every size",
    ]);
    for name in measure::gallery()? {
        let input = Input::example(&name, None)?;
        let (own, flat) = (input.check()?.0, input.run(&["expand"])?.1);
        let (mut slowest, mut open) = (0f64, 0);
        for seed in 0..MUTANTS {
            let mutant = Input::new("mutant", &protocols::mutant(&flat, seed))?;
            let (cost, report) = mutant.check()?;
            slowest = slowest.max(cost.seconds);
            open += u32::from(report["cutoff"].is_null() && report["repeats"].is_null());
        }
        println!("| {name} | {} | {} | {open} |", milliseconds(own.seconds), milliseconds(slowest));
    }
    Ok(())
}
