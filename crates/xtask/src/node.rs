//! Whether Node.js and the installed npm packages are those that the site asks for.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use semver::{Version, VersionReq};
use serde_json::Value;

use crate::shell::{self, command};
use crate::site;

/// Holds Node.js to the `engines` of `package.json`. Past those, its tools fail in obscure ways.
pub fn check_version() -> Result<()> {
    check(shell::probe(command("node").arg("--version")).as_deref())
}

fn check(found: Option<&str>) -> Result<()> {
    let package = read(&site::folder().join("package.json")).context("package.json is wrong")?;
    let range = package["engines"]["node"].as_str().context("package.json names no Node.js")?;
    let advice = format!("the build needs one in `{range}`, such as the latest LTS of nodejs.org");
    let found = found.with_context(|| format!("Node.js is missing: {advice}"))?;
    ensure!(is_in(range, found)?, "Node.js is {found}, and {advice}");
    Ok(())
}

fn is_in(range: &str, version: &str) -> Result<bool> {
    let Version { major, minor, patch, .. } = version.trim_start_matches('v').parse()?;
    let ranges = range.split("||").map(VersionReq::parse).collect::<Result<Vec<_>, _>>()?;
    Ok(ranges.iter().any(|range| range.matches(&Version::new(major, minor, patch))))
}

/// Compares the lock file with npm's record of what it installed. Dates would not tell: a copy or
/// an archive can bring a changed lock file with an old date.
pub fn has_locked_packages(folder: &Path) -> bool {
    let locked = read(&folder.join("package-lock.json"));
    let installed = read(&folder.join("node_modules/.package-lock.json"));
    locked.zip(installed).and_then(|(locked, installed)| agree(&locked, &installed)) == Some(true)
}

fn agree(locked: &Value, installed: &Value) -> Option<bool> {
    let (locked, installed) = (locked["packages"].as_object()?, installed["packages"].as_object()?);
    let is_there = |(path, wanted): (&String, &Value)| match installed.get(path) {
        Some(found) => ["version", "integrity"].iter().all(|key| found[key] == wanted[key]),
        // The empty path is the site itself, and an optional package may be for another system.
        None => path.is_empty() || wanted["optional"] == true,
    };
    Some(locked.iter().all(is_there) && installed.keys().all(|path| locked.contains_key(path)))
}

fn read(path: &Path) -> Option<Value> {
    serde_json::from_slice(&fs::read(path).ok()?).ok()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_node_that_the_tools_refuse_is_named_with_what_to_install() {
        for version in ["v18.20.0", "v20.18.3", "v21.7.3", "v22.11.0", "v23.11.0"] {
            let message = check(Some(version)).unwrap_err().to_string();
            assert!(message.contains(version) && message.contains("20.19"), "{message}");
        }
        for version in ["v20.19.0", "v20.20.2", "v22.13.0", "v24.0.0", "v26.0.0-nightly1"] {
            check(Some(version)).unwrap();
        }
        assert!(check(None).unwrap_err().to_string().contains("missing"));
    }

    #[test]
    fn every_node_that_is_allowed_suits_every_locked_package() {
        let locked = read(&site::folder().join("package-lock.json")).unwrap();
        let versions =
            (18..30).flat_map(|major| (0..25).map(move |minor| format!("{major}.{minor}.0")));
        for version in versions.filter(|version| check(Some(version)).is_ok()) {
            for (path, package) in locked["packages"].as_object().unwrap() {
                let range = package["engines"]["node"].as_str().unwrap_or("*");
                assert!(is_in(range, &version).unwrap(), "{path} refuses {version}");
            }
        }
    }

    #[test]
    fn any_change_of_the_lock_file_asks_for_an_installation() {
        let agrees = |locked: Value| {
            let installed = json!({"packages": {"a": {"version": "1"}}});
            agree(&json!({"packages": locked}), &installed) == Some(true)
        };
        assert!(agrees(json!({"": {}, "a": {"version": "1"}, "b": {"optional": true}})));
        assert!(!agrees(json!({"a": {"version": "2"}})));
        assert!(!agrees(json!({"a": {"version": "1"}, "b": {"version": "1"}})));
        assert!(!agrees(json!({})));
    }
}
