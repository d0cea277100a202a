//! Random runs.

use cutoff_core::{SimulateError, SimulateOptions, TraceOptions};
use wasm_bindgen::prelude::*;

use crate::adapter::{self, Answer};
use crate::{Limits, Protocol};

/// What many random runs of `size` processes do.
#[wasm_bindgen(unchecked_return_type = "Simulation")]
pub fn simulate(
    protocol: &Protocol,
    size: f64,
    #[wasm_bindgen(unchecked_optional_param_type = "SimulateOptions")] options: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "Limits")] limits: Option<Limits>,
) -> Answer {
    let options = adapter::from_js::<Option<SimulateOptions>>(options)?.unwrap_or_default();
    let (size, budget) = (adapter::whole("size", size)?, &mut adapter::budget(limits)?);
    adapter::to_js(&cutoff_core::simulate(&protocol.0, size, &options, budget).map_err(thrown)?)
}

/// One run of `size` processes, with the choices that the scheduler had at each step.
#[wasm_bindgen(unchecked_return_type = "Trace")]
pub fn trace(
    protocol: &Protocol,
    size: f64,
    #[wasm_bindgen(unchecked_optional_param_type = "TraceOptions")] options: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "Limits")] limits: Option<Limits>,
) -> Answer {
    let options = adapter::from_js::<Option<TraceOptions>>(options)?.unwrap_or_default();
    let (size, budget) = (adapter::whole("size", size)?, &mut adapter::budget(limits)?);
    adapter::to_js(&cutoff_core::trace(&protocol.0, size, &options, budget).map_err(thrown)?)
}

fn thrown(error: SimulateError) -> JsValue {
    match error {
        SimulateError::Stopped(stop) => adapter::limit(stop),
        _ => adapter::input(error),
    }
}
