//! Cutoff's analyses as a WebAssembly module: records in, reports out.
//!
//! This crate is an interface for JavaScript. From Rust, use `cutoff-core`.

mod adapter;
mod certificate;
mod check;
mod drawing;
mod explain;
mod graph;
mod link;
mod machine;
mod play;
mod program;
mod protocol;
mod run;
mod simulate;
mod solve;
mod why;

use wasm_bindgen::prelude::*;

use crate::adapter::Limits;
#[doc(hidden)]
pub use crate::certificate::Certification;
#[doc(hidden)]
pub use crate::check::{CheckOptions, WordedVerdict};
#[doc(hidden)]
pub use crate::program::{CompiledCheck, ParsedProgram, ProgramOptions};
use crate::protocol::Protocol;
#[doc(hidden)]
pub use crate::protocol::{Parsed, Source};

#[wasm_bindgen(start, private)]
fn start() {
    console_error_panic_hook::set_once();
}
