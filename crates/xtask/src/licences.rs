//! The licence notices of the Rust crates that are compiled into the WebAssembly module.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::shell::{self, cargo};
use crate::toolchain::TARGET;

const HEAD: &str = "\
Cutoff's WebAssembly module holds the Rust crates below, or tables that were made from their data.
It also holds parts of Rust's standard library, copyright The Rust Project Contributors, under the
MIT licence or the Apache License 2.0.
";

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    version: String,
    license: Option<String>,
    authors: Vec<String>,
    manifest_path: PathBuf,
}

/// Each different notice once, under the names of the crates that have it.
pub fn of_module() -> Result<String> {
    // Macros run in the compiler, so their own code is not in the module. The core's build script
    // puts the data of its dependencies there.
    let tree = crates_of("cutoff-wasm", "normal,no-proc-macro")?
        + "\n"
        + &crates_of("cutoff-core", "normal,build,no-proc-macro")?;
    let metadata = ["metadata", "--locked", "--format-version=1", "--filter-platform", TARGET];
    let Metadata { packages } = serde_json::from_str(&shell::read(cargo().args(metadata))?)?;

    let mut holders = BTreeMap::<String, Vec<String>>::new();
    for Package { name, version, license, authors, manifest_path } in packages {
        if !tree.lines().any(|line| line.split(' ').take(2).eq([&name, &format!("v{version}")])) {
            continue;
        }
        let license = license.with_context(|| format!("the crate {name} names no licence"))?;
        let title = format!("## {name} {version} ({license})\n");
        let mut notices = notices_in(manifest_path.parent().context("a manifest has a folder")?)?;
        if notices.is_empty() {
            let authors = authors.join(", ");
            notices.push(format!(
                "By {authors}. Published without a notice of its own, under {license}."
            ));
        }
        notices.into_iter().for_each(|text| holders.entry(text).or_default().push(title.clone()));
    }
    let mut sections: Vec<_> =
        holders.iter().map(|(text, titles)| format!("\n{}\n{text}\n", titles.concat())).collect();
    sections.sort();
    Ok(HEAD.to_owned() + &sections.concat())
}

fn crates_of(package: &str, edges: &str) -> Result<String> {
    let tree = ["tree", "--locked", "--package", package, "--edges", edges];
    shell::read(cargo().args(tree).args(["--prefix", "none", "--target", TARGET]))
}

fn notices_in(folder: &Path) -> Result<Vec<String>> {
    let mut notices = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_uppercase();
        if !["LICEN", "COPYING", "COPYRIGHT", "NOTICE"].iter().any(|it| name.starts_with(it)) {
            continue;
        }
        let files = match fs::read_dir(entry.path()) {
            Ok(inside) => inside.map(|file| Ok(file?.path())).collect::<Result<_>>()?,
            Err(_) => vec![entry.path()],
        };
        for file in files {
            notices.push(String::from_utf8_lossy(&fs::read(file)?).trim().replace('\r', ""));
        }
    }
    Ok(notices)
}

#[test]
fn the_notices_cover_what_is_in_the_module_and_no_more() {
    let notices = of_module().unwrap();
    let unicode = ["unicode-normalization", "unicode-properties", "unicode-security"];
    for name in
        ["cutoff-checker", "cutoff-core", "indexmap", "wasm-bindgen", "serde", "miniz_oxide"]
            .iter()
            .chain(&unicode)
    {
        assert!(notices.contains(&format!("## {name} ")), "{name}");
    }
    assert!(notices.contains("Permission is hereby granted"));
    assert!(!notices.contains("## clap ") && !notices.contains("## syn "));
}
