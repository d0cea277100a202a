//! How certificates grow with n, until a family gets none.

use std::fs;

use anyhow::Result;
use serde_json::Value;

use super::header;
use super::measure::{self, Input, milliseconds};

/// A family's rows end at the first n that takes longer than this many seconds, or more memory than
/// the page has.
const TIMEOUT: &str = "20";
const MEMORY: &str = "1G";

pub fn families() -> Result<()> {
    header(&["Protocol", "`certify`", "Peak memory", "`verify`", "File", "Nodes", "Stages"]);
    for (name, parameter, values) in [
        ("filter", "n", &[10, 20, 30, 45, 60, 90][..]),
        ("counter", "n", &[3, 5, 7, 9, 10, 11, 12]),
        ("refill", "n", &[2, 3, 4, 5, 6]),
        ("ticket", "k", &[3, 6, 9, 12]),
    ] {
        for &value in values {
            if !row(&Input::example(name, None)?.with(parameter, value))? {
                break;
            }
        }
    }
    Ok(())
}

/// Prints the row of `input`, and says whether that has a certificate.
fn row(input: &Input) -> Result<bool> {
    let (cost, text) = input.run(&["certify", "--timeout", TIMEOUT, "--memory", MEMORY])?;
    let Ok(certificate) = serde_json::from_str::<Value>(&text) else {
        println!("| {input} | none after {cost} | | | | |");
        return Ok(false);
    };
    let file = measure::folder().join("certificate.json");
    fs::write(&file, &text)?;
    let verifying = input.verify(&file)?;
    let length = |list: &Value| list.as_array().map_or(0, Vec::len);
    let ways = certificate["ways"].as_object().into_iter().flat_map(|ways| ways.values());
    println!(
        "| {input} | {cost} | {} | {} KB | {} | {} |",
        milliseconds(verifying.seconds),
        text.len().div_ceil(1000),
        length(&certificate["nodes"]),
        ways.map(length).sum::<usize>(),
    );
    Ok(true)
}
