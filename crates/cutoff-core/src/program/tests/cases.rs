//! The reference programs get the answers in `expected.json`.

use std::path::Path;

use serde_json::Value;

use super::{replay, row};
use crate::budget::Budget;
use crate::model::sizes::Sizes;
use crate::program::check::{ProgramOptions, check_program};
use crate::program::run::program_witness;
use crate::program::{Program, parse_program};

/// Each entry's key, such as `ticket k=2`, its program, and its answers.
pub(super) fn cases() -> Vec<(String, Program, Value)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs");
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    let entries: serde_json::Map<String, Value> =
        serde_json::from_str(&read("expected.json")).unwrap();
    let case = |(key, expected): (String, Value)| {
        let mut words = key.split(' ');
        let text = read(&format!("{}.rp", words.next().unwrap()));
        let settings = words.filter_map(|setting| setting.split_once('='));
        let settings: Vec<_> =
            settings.map(|(name, value)| (name.into(), value.parse().unwrap())).collect();
        let parsed = parse_program(&text, &settings);
        assert_eq!(parsed.diagnostics, [], "{key}");
        (key, parsed.program.unwrap(), expected)
    };
    entries.into_iter().map(case).collect()
}

/// Each listed size, with the checks that fail there.
fn table(expected: &Value) -> Vec<(u32, Vec<&str>)> {
    let rows = expected["sizes"].as_object().unwrap().iter();
    let names = rows.map(|(size, names)| (size.parse().unwrap(), names.as_array().unwrap()));
    names.map(|(size, names)| (size, names.iter().filter_map(Value::as_str).collect())).collect()
}

/// `4..30` stands for 4 and up.
fn listed(range: &Value) -> Sizes {
    let first = range.as_str().and_then(|range| range.strip_suffix("..30"));
    first.map_or(Sizes::default(), |first| Sizes::starting_at(first.parse().unwrap()))
}

#[test]
fn every_case_gets_its_answers_and_no_warning() {
    for (key, program, expected) in cases() {
        let table = table(&expected);
        let upto = table.iter().map(|&(size, _)| size).max().filter(|&size| size > 0);
        let options = ProgramOptions { upto, ..ProgramOptions::default() };
        let verdict =
            check_program(&program, &options, &mut Budget::default(), &mut |_| {}).unwrap();
        assert_eq!(verdict.warnings, [], "{key}");
        for (size, failing) in table {
            assert!(failing.iter().all(|name| program.check(name).is_ok()));
            for check in &verdict.checks {
                let fails = failing.contains(&check.name.as_str());
                let is_unclaimed = !fails && failing == ["range"];
                let found = [&check.verdict.failing, &check.unclaimed, &check.holding];
                let wanted = [fails, is_unclaimed, !fails && !is_unclaimed];
                assert_eq!(
                    found.map(|sizes| sizes.contains(size)),
                    wanted,
                    "{key}: {} at {size}",
                    check.name
                );
            }
        }
        let out_of_range = listed(&expected["every"]["range"]);
        for (name, range) in expected["every"].as_object().unwrap() {
            let check = row(&verdict, name);
            let unclaimed = if name == "range" { Sizes::default() } else { out_of_range.clone() };
            assert!(check.covers_every_size(), "{key}: {name}");
            assert_eq!(check.verdict.failing, listed(range).without(&unclaimed), "{key}: {name}");
            assert_eq!(check.verdict.cutoff.is_some(), unclaimed.is_empty(), "{key}: {name}");
            assert_eq!(check.unclaimed, unclaimed, "{key}: {name}");
        }
    }
}

#[test]
fn every_failing_check_has_a_run_that_the_machine_can_take() {
    for (key, program, expected) in cases() {
        let mut shown = Vec::new();
        for (size, failing) in table(&expected) {
            for name in failing {
                if !shown.contains(&name) {
                    shown.push(name);
                    let run = program_witness(&program, name, size, &mut Budget::default());
                    replay(&program, &run.unwrap().unwrap_or_else(|| panic!("{key}: {name}")));
                }
            }
        }
    }
}
