//! What a release ships: the site as an archive, the module for npm, and the crates.

use std::fs;
use std::path::Path;

use anyhow::Result;

use crate::shell::{self, cargo, command};
use crate::site::{self, npm};
use crate::wasm::Settings;

const VERSION: &str = env!("CARGO_PKG_VERSION");
const CRATES: [&str; 4] = ["cutoff-checker", "cutoff-core", "cutoff-cli", "cutoff-wasm"];

/// Leaves all of them in `target/dist`.
pub fn pack() -> Result<()> {
    site::build()?;
    let out = shell::target().join("dist");
    shell::empty_folder(&out)?;
    pack_site(&out)?;
    pack_module(&out)?;
    pack_crates(&out)?;
    shell::step(&format!("The packages are in {}", out.display()));
    Ok(())
}

fn pack_site(out: &Path) -> Result<()> {
    shell::step("Packing the site");
    let name = format!("cutoff-site-{VERSION}");
    let folder = out.join(&name);
    copy_folder(&site::folder().join("dist"), &folder)?;
    fs::copy(shell::root().join("LICENSE"), folder.join("LICENSE"))?;
    shell::run(command("tar").current_dir(out).args(["-czf", &format!("{name}.tar.gz"), &name]))
}

fn pack_module(out: &Path) -> Result<()> {
    shell::step("Packing the module");
    let (root, folder) = (shell::root(), out.join("npm"));
    let settings = Settings::read()?;
    start_package(&folder)?;
    // The list of exports is valid as declarations too.
    let exports = fs::read_to_string(folder.join("index.js"))?;
    fs::write(folder.join("index.d.ts"), exports + "export type * from \"./cutoff.js\";\n")?;
    for file in settings.files() {
        fs::copy(root.join(&settings.out_dir).join(&file), folder.join(&file))?;
    }

    shell::run(npm(["pkg", "set", &format!("version={VERSION}")]).current_dir(&folder))?;
    shell::run(npm(["pack", "--silent", "--pack-destination", ".."]).current_dir(folder))
}

/// Fills `folder` with all of the npm package that does not come from the compiler.
fn start_package(folder: &Path) -> Result<()> {
    let root = shell::root();
    copy_folder(&root.join("crates/cutoff-wasm/npm"), folder)?;
    fs::copy(root.join("crates/cutoff-wasm/README.md"), folder.join("README.md"))?;
    fs::copy(root.join("LICENSE"), folder.join("LICENSE"))?;
    Ok(fs::write(folder.join("LICENSE-THIRD-PARTY"), crate::licences::of_module()?)?)
}

fn pack_crates(out: &Path) -> Result<()> {
    shell::step("Packing the crates");
    let packages = CRATES.into_iter().flat_map(|name| ["--package", name]);
    // To verify, Cargo would build against the first cutoff-core that it ever packed at this version.
    let arguments = ["package", "--locked", "--allow-dirty", "--no-verify"];
    shell::run(cargo().args(arguments).args(packages))?;
    for file in CRATES.map(|name| format!("{name}-{VERSION}.crate")) {
        fs::copy(shell::target().join("package").join(&file), out.join(&file))?;
    }
    Ok(())
}

fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()))?;
        } else {
            fs::copy(entry.path(), to.join(entry.file_name()))?;
        }
    }
    Ok(())
}

#[test]
fn the_npm_package_has_the_notices_of_its_crates() {
    let folder = shell::target().join("tmp/npm-notices");
    shell::empty_folder(&folder).unwrap();
    start_package(&folder).unwrap();
    let read = |file: &str| fs::read_to_string(folder.join(file)).unwrap();
    assert!(read("LICENSE-THIRD-PARTY").contains("## wasm-bindgen "));
    // Without a list of files, npm packs the whole folder.
    assert!(!read("package.json").contains("\"files\""));
}
