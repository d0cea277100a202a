//! System packages. They are installed only when running as root; anyone else gets the command.

use std::sync::Mutex;

use anyhow::{Result, bail};

use crate::shell::{self, command};

/// Whether the lists of packages are up to date. Holding it keeps two installations apart.
static UPDATED: Mutex<bool> = Mutex::new(false);

/// Whether Debian's `package` is installed.
pub fn has(package: &str) -> bool {
    let query = ["--show", "--showformat=${db:Status-Status}", package];
    shell::probe(command("dpkg-query").args(query)).as_deref() == Some("installed")
}

/// Installs Debian's `packages`, which give `what`.
pub fn install(what: &str, packages: &[&str]) -> Result<()> {
    let names = packages.join(" ");
    if shell::find("apt-get").is_none() {
        bail!("{what} is missing: install it with your package manager (on Debian: {names})");
    }
    if shell::probe(command("id").arg("-u")).as_deref() != Some("0") {
        bail!("{what} is missing. To install it, run:\n\n    sudo apt-get install {names}\n");
    }

    shell::step(&format!("Running as root, so installing {what} with apt-get: {names}"));
    let mut updated = UPDATED.lock().expect("no installation panics");
    if !*updated {
        // One unreachable source fails the update, and the others may still have the packages.
        if let Err(error) = apt_get(&["update"]) {
            eprintln!("warning: {error}");
        }
        *updated = true;
    }
    apt_get(&[&["install", "--yes", "--no-install-recommends"], packages].concat())
}

fn apt_get(arguments: &[&str]) -> Result<()> {
    let mut apt_get = command("apt-get");
    apt_get.env("DEBIAN_FRONTEND", "noninteractive").args(["-qq", "-o", "DPkg::Lock::Timeout=120"]);
    shell::read(apt_get.args(arguments)).map(drop)
}
