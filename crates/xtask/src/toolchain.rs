//! A Rust compiler that can build for WebAssembly.
//!
//! Usually that is the one in use, once rustup has added the target. Where rustup cannot download,
//! Debian's `rustc-web` builds the standard library from its source.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell::{self, command};
use crate::system;

pub const TARGET: &str = "wasm32-unknown-unknown";

const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_CARGO: &str = "/usr/bin/cargo";
const DEBIAN_PACKAGES: [&str; 4] = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-llvm"];

#[derive(Clone, Copy)]
pub enum Toolchain {
    Default,
    Debian,
}

impl Toolchain {
    /// Finds a toolchain, or installs one.
    pub fn set_up() -> Result<Self> {
        if has_target() {
            return Ok(Self::Default);
        }
        // Debian's is there when rustup has failed before, and failing again can take long.
        if has_debian_toolchain() {
            return Ok(Self::Debian);
        }
        shell::step("Adding the WebAssembly target with rustup");
        if shell::run(command("rustup").args(["target", "add", TARGET])).is_ok() && has_target() {
            return Ok(Self::Default);
        }
        install_debian_toolchain()
            .with_context(|| format!("`rustup target add {TARGET}` failed, as did the fallback"))?;
        Ok(Self::Debian)
    }

    /// Each compiler has a folder of its own, so that neither throws away the other's work.
    pub fn target_folder(self) -> PathBuf {
        match self {
            Self::Default => shell::target(),
            Self::Debian => shell::target().join("debian"),
        }
    }

    /// `cargo rustc` for the WebAssembly target.
    pub fn cargo_rustc(self) -> Command {
        let mut cargo = match self {
            Self::Default => shell::cargo(),
            Self::Debian => command(DEBIAN_CARGO),
        };
        cargo.args(["rustc", "--target", TARGET, "--target-dir"]).arg(self.target_folder());
        if let Self::Debian = self {
            cargo.env("RUSTC", DEBIAN_RUSTC).env("RUSTC_BOOTSTRAP", "1");
            cargo.arg("-Zbuild-std=std,panic_abort");
        }
        cargo
    }
}

fn has_target() -> bool {
    shell::probe(command("rustc").args(["--print", "target-libdir", "--target", TARGET]))
        .is_some_and(|folder| Path::new(&folder).is_dir())
}

fn has_debian_toolchain() -> bool {
    // `rust-lld` is a link, which leads somewhere only once the matching linker is installed.
    Path::new("/usr/bin/rust-lld").exists() && DEBIAN_PACKAGES.into_iter().all(system::has)
}

fn install_debian_toolchain() -> Result<()> {
    const WHAT: &str = "a Rust compiler for WebAssembly";
    if let Some(linker) = debian_linker() {
        system::install(WHAT, &[&DEBIAN_PACKAGES[..], &[&linker]].concat())?;
    } else {
        system::install(WHAT, &DEBIAN_PACKAGES)?;
        let linker = debian_linker().context("cannot tell which lld goes with rust-web-llvm")?;
        system::install("its linker", &[&linker])?;
    }
    ensure!(has_debian_toolchain(), "Debian's packages did not give {WHAT}");
    Ok(())
}

/// The package of the linker that matches the compiler's LLVM, such as `lld-22`.
fn debian_linker() -> Option<String> {
    let needs = shell::probe(command("apt-cache").args(["depends", "rust-web-llvm"]))?;
    let version = needs.split_whitespace().find_map(|word| word.strip_prefix("llvm-"))?;
    Some(format!("lld-{version}"))
}
