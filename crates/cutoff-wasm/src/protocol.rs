//! From text to a protocol.

use wasm_bindgen::prelude::*;

/// A protocol in the module's memory, ready for any analysis. Call `free()` when done with it.
#[wasm_bindgen]
pub struct Protocol(pub(crate) cutoff_core::Protocol);
