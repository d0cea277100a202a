//! Holds the core to its stages: a module imports only from those that come before it.
//!
//! Clippy has no rule for this, so the paths in the source are read as text. Tests may import anything.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::shell;

/// For each folder, its modules in the order in which they may build on each other.
const ORDERS: &[(&str, &[&str])] = &[
    ("", &["budget", "sets", "model", "text", "analysis", "program", "picture"]),
    ("text", &["language", "machine", "gallery", "link"]),
    (
        "analysis",
        &[
            "verdict",
            "vocabulary",
            "search",
            "reduction",
            "coverability",
            "closure",
            "engine",
            "sentence",
            "certificate",
            "vacuity",
            "sweep",
            "witness",
            "why",
            "solve",
            "simulate",
            "paper",
        ],
    ),
    ("analysis::paper", &["minimal", "symbolic", "explain"]),
    ("picture", &["layout", "edit", "export"]),
];

fn check() -> Result<()> {
    let mut faults = Vec::new();
    visit(&shell::root().join("crates/cutoff-core/src"), &mut Vec::new(), &mut faults)?;
    ensure!(faults.is_empty(), "imports go against the stages:\n{}", faults.join("\n"));
    Ok(())
}

fn visit(folder: &Path, module: &mut Vec<String>, faults: &mut Vec<String>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if matches!(name.as_str(), "lib" | "testing" | "tests") {
            continue;
        }
        module.push(name);
        if path.is_dir() {
            visit(&path, module, faults)?;
        } else {
            let module: Vec<&str> = module.iter().map(String::as_str).collect();
            let found = faults_in(&module, &fs::read_to_string(&path)?.replace('\r', ""));
            faults.extend(found.iter().map(|fault| format!("{}: {fault}", path.display())));
        }
        module.pop();
    }
    Ok(())
}

/// What is wrong with the paths in the `source` of `module`.
fn faults_in(module: &[&str], source: &str) -> Vec<String> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap_or_default();
    let lines = code.lines().map(|line| line.split("//").next().unwrap_or_default());
    let paths =
        lines.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !":_".contains(c)));
    let imports = paths.filter_map(|path| {
        let path: Vec<&str> = path.split("::").collect();
        let ups = path.iter().take_while(|&&part| part == "super").count();
        match path[0] {
            "crate" if path.len() > 1 => Some(path[1..].to_vec()),
            "super" if path.len() > ups => {
                Some([&module[..module.len().saturating_sub(ups)], &path[ups..]].concat())
            }
            _ => None,
        }
    });
    imports.filter_map(|import| fault(module, &import)).collect()
}

fn fault(module: &[&str], import: &[&str]) -> Option<String> {
    let shared = module.iter().zip(import).take_while(|(a, b)| a == b).count();
    let (own, other) = (module.get(shared)?, import.get(shared)?);
    let (_, order) = ORDERS.iter().find(|(folder, _)| *folder == module[..shared].join("::"))?;
    let rank = |name| order.iter().position(|stage| stage == name);
    match (rank(own), rank(other)) {
        (None, _) => {
            Some(format!("`{own}` has no place in the order of crates/xtask/src/stages.rs"))
        }
        (_, None) => Some(format!("`{}` does not name a stage", import.join("::"))),
        (own_rank, other_rank) => {
            (other_rank > own_rank).then(|| format!("`{own}` imports `{other}`, which comes later"))
        }
    }
}

#[test]
fn the_core_keeps_to_its_stages() {
    check().unwrap();
}

#[test]
fn only_imports_from_earlier_stages_pass() {
    let faults = |source| faults_in(&["analysis", "search", "space"], source);
    assert!(faults("use crate::model::step::Step;\nuse super::fate::Fate;").is_empty());
    assert!(faults("pub(crate) fn f() {} // crate::picture::layout").is_empty());
    assert_eq!(
        faults("let drawing = crate::picture::layout::draw(protocol);"),
        ["`analysis` imports `picture`, which comes later"]
    );
    assert_eq!(
        faults("use super::super::solve::Solution;"),
        ["`search` imports `solve`, which comes later"]
    );
    assert_eq!(faults("use crate::{check, Budget};").len(), 1);
}
