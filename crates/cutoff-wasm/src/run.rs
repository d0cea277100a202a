//! Runs, which stay in the module so that any position can be looked up.

use cutoff_core::RunError;
use wasm_bindgen::prelude::*;

use crate::adapter::{self, Answer};
use crate::{Limits, Protocol};

/// A run in the module's memory, each step of which has been checked. Call `free()` when done.
#[wasm_bindgen]
pub struct Run(pub(crate) cutoff_core::Run);

/// A run of `size` processes to `end`, if there is one.
#[wasm_bindgen]
pub fn witness(
    protocol: &Protocol,
    size: f64,
    #[wasm_bindgen(unchecked_param_type = "End")] end: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "Limits")] limits: Option<Limits>,
) -> Result<Option<Run>, JsValue> {
    let (size, end) = (adapter::whole("size", size)?, adapter::from_js(end)?);
    let run = cutoff_core::witness(&protocol.0, size, end, &mut adapter::budget(limits)?);
    Ok(run.map_err(refusal)?.map(Run))
}

#[wasm_bindgen]
impl Run {
    /// The whole run, folded.
    #[wasm_bindgen(unchecked_return_type = "RunReport")]
    pub fn report(&self) -> Answer {
        adapter::to_js(self.0.report())
    }

    /// How things stand after `position` steps. Throws if the run has no such position.
    #[wasm_bindgen(unchecked_return_type = "RunFrame")]
    pub fn frame(&self, position: f64) -> Answer {
        let whole = Some(position as u64).filter(|&whole| whole as f64 == position);
        let frame = whole.and_then(|position| self.0.frame(position)).ok_or_else(|| {
            let length = self.0.report().length;
            adapter::input(format!("the position must be a whole number from 0 to {length}"))
        })?;
        adapter::to_js(&frame)
    }

    /// A new run with one more process, which shadows one that ends in `location`.
    #[wasm_bindgen(js_name = withCopycat)]
    pub fn with_copycat(
        &self,
        location: &str,
        #[wasm_bindgen(unchecked_optional_param_type = "Limits")] limits: Option<Limits>,
    ) -> Result<Self, JsValue> {
        self.0.with_copycat(location, &mut adapter::budget(limits)?).map(Self).map_err(refusal)
    }
}

/// The error to throw for a run that cannot be given.
pub(crate) fn refusal(error: RunError) -> JsValue {
    match error {
        RunError::Stopped(stop) => adapter::limit(format!("{stop} before a run was found")),
        RunError::TooManyCopycats => adapter::limit(error),
        _ => adapter::input(error),
    }
}
