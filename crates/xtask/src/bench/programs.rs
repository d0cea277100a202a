//! Programs: locks beside Spin, and the growth of the blocking queue.

use std::fs;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::header;
use super::measure::{Input, milliseconds};
use super::spin::{self, Question, Run};
use crate::shell;

const SPIN_SIZES: std::ops::RangeInclusive<u32> = 2..=8;
/// What Spin's search gets for one size of a lock, and for the filter lock.
const PATIENCE_WITH_A_SIZE: Duration = Duration::from_secs(10);
const PATIENCE_WITH_THE_FILTER: Duration = Duration::from_secs(30);
const FILTER_SIZE: u32 = 4;

fn program(name: &str) -> Result<Input> {
    let path = shell::root().join(format!("crates/cutoff-core/tests/programs/{name}.rp"));
    Input::new(name, &fs::read_to_string(path)?)
}

fn checks(report: &Value) -> Result<&Vec<Value>> {
    report["checks"].as_array().context("a program's report lists its checks")
}

/// Such as `fails from 9 on`.
fn answer(check: &Value) -> String {
    match (check["checked_upto"].as_u64(), check["failing"][0][0].as_u64()) {
        (None, None) => "holds for every size".to_owned(),
        (None, Some(first)) if check["failing"][0][1].is_null() => format!("fails from {first} on"),
        (Some(last), None) => format!("holds up to {last}, size by size"),
        (_, Some(first)) => format!("first fails at {first}"),
    }
}

/// Mutual exclusion: for every size at once, against one size after another.
pub fn locks() -> Result<()> {
    spin::install()?;
    let mut columns = ["Lock", "Cutoff's answer", "Cutoff's time"].map(str::to_owned).to_vec();
    columns.extend(SPIN_SIZES.map(|size| format!("Spin's search, N = {size}")));
    columns.push("Spin in all, with compiling".to_owned());
    header(&columns.iter().map(String::as_str).collect::<Vec<_>>());

    for (name, numbers) in [("test-and-set", None), ("ticket", Some(8)), ("futex", None)] {
        let input = program(name)?;
        let input = if let Some(k) = numbers { input.with("k", k) } else { input };
        let (cost, report) = input.json(&["check", "--check", "mutex", "--timeout", "10"])?;
        let mutex = checks(&report)?.iter().find(|check| check["name"] == "mutex");
        let answer = answer(mutex.context("the report has the check")?);
        print!("| {input} | {answer} | {} |", milliseconds(cost.seconds));

        let (mut total, mut has_given_up) = (0.0, false);
        for size in SPIN_SIZES {
            if has_given_up {
                print!(" not tried |");
            } else if let Some(run) =
                spin::verify(name, size, Question::Safety, PATIENCE_WITH_A_SIZE)?
            {
                print!(" {} |", milliseconds(run.searching));
                total += run.compiling + run.searching;
            } else {
                print!(" over {} s |", PATIENCE_WITH_A_SIZE.as_secs());
                total += PATIENCE_WITH_A_SIZE.as_secs_f64();
                has_given_up = true;
            }
        }
        println!(" {}{total:.1} s |", if has_given_up { "over " } else { "" });
    }
    Ok(())
}

/// Every check of the filter lock, at the sizes up to four. Spin gets only the last size.
pub fn filter_lock() -> Result<()> {
    spin::install()?;
    let upto = FILTER_SIZE.to_string();
    let (cost, report) = program("filter-lock")?.json(&["check", "--upto", &upto])?;
    for check in checks(&report)? {
        let holds = check["failing"][0].is_null() && check["checked_upto"] == FILTER_SIZE;
        ensure!(holds, "the filter lock's {} {}", check["name"], answer(check));
    }

    header(&["Tool", "Checks", "Time", "Peak memory, or Spin's states"]);
    println!("| Cutoff | all {}, sizes 1 to {FILTER_SIZE} | {cost} |", checks(&report)?.len());
    let mut total = 0.0;
    let questions =
        [(Question::Safety, "safety"), (Question::Fairness, "starvation of one process")];
    for (question, title) in questions {
        let run = spin::verify("filter-lock", FILTER_SIZE, question, PATIENCE_WITH_THE_FILTER)?;
        let Run { compiling, searching, states } = run.context("Spin took too long")?;
        let (whole, part) = (milliseconds(compiling + searching), milliseconds(compiling));
        println!(
            "| Spin | {title}, size {FILTER_SIZE} | {whole}, with {part} of compiling | {states} |"
        );
        total += compiling + searching;
    }
    println!("\nCutoff takes {:.2} times as long as Spin's two runs.", cost.seconds / total);
    Ok(())
}

pub fn blocking_queue() -> Result<()> {
    header(&["Program", "`deadlock`", "Time for all checks", "Peak memory"]);
    for slots in 1..=4 {
        let input = program("blocking-queue")?.with("slots", slots);
        let (cost, report) = input.json(&["check", "--timeout", "14"])?;
        let deadlock = checks(&report)?.iter().find(|check| check["name"] == "deadlock");
        println!("| {input} | {} | {cost} |", answer(deadlock.context("every program has it")?));
    }
    Ok(())
}
