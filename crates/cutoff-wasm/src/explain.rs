//! The paper's own argument.

use cutoff_core::ExplainOptions;
use wasm_bindgen::prelude::*;

use crate::adapter::{self, Answer};
use crate::{Limits, Protocol};

/// Finds θ and η, tests the one against the other, and bounds the cut-off as the paper does.
#[wasm_bindgen(unchecked_return_type = "Explanation")]
pub fn explain(
    protocol: &Protocol,
    #[wasm_bindgen(unchecked_param_type = "Partial<ExplainOptions>")] options: JsValue,
    limits: Option<Limits>,
) -> Answer {
    let options: Option<ExplainOptions> = adapter::from_js(options)?;
    let budget = &mut adapter::budget(limits)?;
    let explanation = cutoff_core::explain(&protocol.0, &options.unwrap_or_default(), budget);
    adapter::to_js(&explanation.map_err(adapter::input)?)
}
