//! The WebAssembly module, its bindings and its types, built as `wasm-pack.toml` says.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::Deserialize;
use wasm_bindgen_cli_support::Bindgen;

use crate::shell;
use crate::site;
use crate::toolchain::{TARGET, Toolchain};

/// The editor needs these before any module has arrived, so they are a file of their own.
const KEYWORDS: &str = "keywords.ts";
/// Each objective's words, which the views need without asking a worker.
const VOCABULARY: &str = "vocabulary.ts";

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Release,
    Dev,
}

impl Mode {
    pub fn new(dev: bool) -> Self {
        if dev { Self::Dev } else { Self::Release }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Settings {
    #[serde(rename = "crate")]
    package: String,
    pub out_dir: PathBuf,
    out_name: String,
    stack_mib: u64,
    max_memory_mib: u64,
    release: Profile,
    dev: Profile,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
struct Profile {
    cargo_profile: String,
    wasm_opt: Vec<String>,
}

impl Settings {
    fn path() -> PathBuf {
        shell::root().join("wasm-pack.toml")
    }

    pub fn read() -> Result<Self> {
        let text = fs::read_to_string(Self::path()).context("cannot read wasm-pack.toml")?;
        toml::from_str(&text).context("wasm-pack.toml is wrong")
    }

    /// The names of the bindings, the module and the types.
    pub fn files(&self) -> [String; 3] {
        [".js", "_bg.wasm", ".d.ts"].map(|ending| format!("{}{ending}", self.out_name))
    }
}

/// Leaves the module, its bindings and its types in the settings' `out-dir`.
pub fn build(mode: Mode) -> Result<()> {
    let settings = Settings::read()?;
    let profile = if mode == Mode::Dev { &settings.dev } else { &settings.release };
    let compiled = compile(&settings, profile)?;

    let bound = compiled.with_file_name("bound");
    if !shell::is_newer(&bound, &compiled) || !shell::is_newer(&bound, &Settings::path()) {
        // The folder gets its name last, so an interrupted build is never taken for a whole one.
        let draft = compiled.with_file_name("binding");
        bind(&settings, profile, &compiled, &draft)?;
        if bound.exists() {
            fs::remove_dir_all(&bound)?;
        }
        fs::rename(draft, &bound)?;
    }

    let out = shell::root().join(&settings.out_dir);
    fs::create_dir_all(&out)?;
    for file in settings.files().into_iter().chain([KEYWORDS, VOCABULARY].map(str::to_owned)) {
        fs::copy(bound.join(&file), out.join(&file))?;
    }
    Ok(())
}

fn compile(settings: &Settings, profile: &Profile) -> Result<PathBuf> {
    let toolchain = Toolchain::set_up()?;
    shell::step("Compiling the WebAssembly module");
    let mut cargo = toolchain.cargo_rustc();
    cargo.args(["--package", &settings.package, "--profile", &profile.cargo_profile]);
    // Link-time optimisation applies only when no rlib is asked for.
    cargo.args(["--lib", "--crate-type", "cdylib", "--"]);
    cargo.arg(format!("-Clink-arg=-zstack-size={}", settings.stack_mib << 20));
    cargo.arg(format!("-Clink-arg=--max-memory={}", settings.max_memory_mib << 20));
    shell::run(&mut cargo)?;

    let folder = toolchain.target_folder().join(TARGET).join(&profile.cargo_profile);
    Ok(folder.join(settings.package.replace('-', "_")).with_extension("wasm"))
}

fn bind(settings: &Settings, profile: &Profile, compiled: &Path, out: &Path) -> Result<()> {
    shell::step("Generating the bindings and the types");
    shell::empty_folder(out)?;
    Bindgen::new()
        .input_path(compiled)
        .out_name(&settings.out_name)
        .web(true)?
        .omit_default_module_path(false)
        .typescript(true)
        .generate(out)?;

    let [_, module, types] = settings.files().map(|file| out.join(file));
    fs::write(&types, fs::read_to_string(&types)? + &declarations(settings, "types")?)?;
    fs::write(out.join(KEYWORDS), declarations(settings, "keywords")?)?;
    fs::write(out.join(VOCABULARY), declarations(settings, "vocabulary")?)?;

    if !profile.wasm_opt.is_empty() {
        site::install_packages()?;
        shell::step("Optimising the module");
        let mut wasm_opt = site::npm(["exec", "--no", "--", "wasm-opt"]);
        shell::run(wasm_opt.args(&profile.wasm_opt).arg(&module).arg("-o").arg(&module))?;
    }
    Ok(())
}

/// The `types` of the reports, the `keywords` or the `vocabulary`, from a small native program.
fn declarations(settings: &Settings, what: &str) -> Result<String> {
    let mut cargo = shell::cargo();
    cargo.args(["run", "--package", &settings.package, "--features", "typescript"]);
    // That program runs no analysis.
    shell::read(cargo.args(["--config", "profile.dev.package.cutoff-core.opt-level=0", "--", what]))
}
