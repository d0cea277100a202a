//! One size in numbers, and as a model for other tools.

use cutoff_core::{ExportError, SolveOptions};
use wasm_bindgen::prelude::*;

use crate::adapter::{self, Answer};
use crate::{Limits, Protocol};

/// The probability of the objective and the expected steps, for `size` processes.
#[wasm_bindgen(unchecked_return_type = "Solution")]
pub fn solve(
    protocol: &Protocol,
    size: f64,
    #[wasm_bindgen(unchecked_optional_param_type = "SolveOptions")] options: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "Limits")] limits: Option<Limits>,
) -> Answer {
    let options: Option<SolveOptions> = adapter::from_js(options)?;
    let (size, budget) = (adapter::whole("size", size)?, &mut adapter::budget(limits)?);
    match cutoff_core::solve(&protocol.0, size, &options.unwrap_or_default(), budget) {
        Ok(solution) => adapter::to_js(&solution),
        Err(error) if error.stop().is_some() => Err(adapter::limit(error)),
        Err(error) => Err(adapter::input(error)),
    }
}

/// The Markov chain of `size` processes, in the PRISM language.
#[wasm_bindgen]
pub fn prism(protocol: &Protocol, size: f64, limits: Option<Limits>) -> Result<String, JsValue> {
    let size = adapter::whole("size", size)?;
    cutoff_core::prism(&protocol.0, size, &mut adapter::budget(limits)?).map_err(
        |error| match error {
            ExportError::Size => adapter::input(error),
            _ => adapter::limit(error),
        },
    )
}
