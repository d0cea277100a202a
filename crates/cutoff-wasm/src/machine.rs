//! From a Turing machine to its protocol.

use wasm_bindgen::prelude::*;

use crate::adapter::{self, Answer};

/// The text of the protocol whose cut-off is negative exactly when the machine halts.
#[wasm_bindgen(js_name = reduceMachine, unchecked_return_type = "Reduction")]
pub fn reduce_machine(text: &str) -> Answer {
    adapter::to_js(&cutoff_core::reduce_machine(text))
}
