//! The static site in `www`: its packages, its build and its server.

use std::path::PathBuf;
use std::process::Command;
use std::sync::Mutex;

use anyhow::{Result, ensure};

use crate::shell::{self, command};
use crate::wasm::{self, Mode};

pub fn folder() -> PathBuf {
    shell::root().join("www")
}

/// npm, to be run in the site's folder.
pub fn npm<const N: usize>(arguments: [&str; N]) -> Command {
    let mut npm = command(if cfg!(windows) { "npm.cmd" } else { "npm" });
    npm.current_dir(folder()).args(arguments);
    npm
}

/// Installs the npm packages, unless those of the lock file are there.
pub fn install_packages() -> Result<()> {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();

    let installed = folder().join("node_modules/.package-lock.json");
    if shell::is_newer(&installed, &folder().join("package-lock.json")) {
        return Ok(());
    }
    let has_npm = shell::probe(&mut npm(["--version"])).is_some();
    ensure!(has_npm, "npm is missing: install Node.js 20.19 or later, which comes with it");
    shell::step("Installing the npm packages");
    shell::run(&mut npm(["ci", "--no-audit", "--no-fund"]))
}

/// Leaves the site in `www/dist`.
pub fn build() -> Result<()> {
    install_packages()?;
    wasm::build(Mode::Release)?;
    shell::step("Building the site");
    shell::run(&mut npm(["run", "build"]))
}

/// Serves the site until it is interrupted. The server prints its address.
pub fn serve(mode: Mode, port: Option<u16>) -> Result<()> {
    let mut server = match mode {
        Mode::Release => {
            build()?;
            npm(["run", "preview"])
        }
        Mode::Dev => {
            install_packages()?;
            wasm::build(mode)?;
            npm(["run", "dev"])
        }
    };
    if let Some(port) = port {
        server.env("CUTOFF_PORT", port.to_string());
    }
    shell::step("Serving the site; Ctrl-C ends it");
    shell::run(&mut server)
}
