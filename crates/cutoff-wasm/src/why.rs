//! What the page's Why tab asks beyond a run. None of it is in the npm package.

use cutoff_core::page;
use wasm_bindgen::prelude::*;

use crate::adapter::{self, Answer};
use crate::protocol::Source;
use crate::run::{Run, refusal};
use crate::{Limits, Protocol};

/// The run to the target, or under `stay` to a settled configuration. Without one, it has no steps.
#[wasm_bindgen(js_name = wayFromStart)]
pub fn way_from_start(protocol: &Protocol, size: f64, limits: Limits) -> Result<Run, JsValue> {
    let (size, mut budget) = (adapter::whole("size", size)?, adapter::budget(Some(limits))?);
    page::way_from_start(&protocol.0, size, &mut budget).map(Run).map_err(refusal)
}

/// A way to the target through a run that one process fewer would lose, if there is one.
#[wasm_bindgen(js_name = hardWay)]
pub fn hard_way(protocol: &Protocol, size: f64, limits: Limits) -> Result<Option<Run>, JsValue> {
    let (size, mut budget) = (adapter::whole("size", size)?, adapter::budget(Some(limits))?);
    Ok(page::hard_way(&protocol.0, size, &mut budget).map_err(refusal)?.map(Run))
}

/// The lost `run` with further steps until it is stuck, if there are any to take.
#[wasm_bindgen(js_name = untilStuck)]
pub fn until_stuck(run: &Run, limits: Limits) -> Result<Option<Run>, JsValue> {
    Ok(run.0.until_stuck(&mut adapter::budget(Some(limits))?).map_err(refusal)?.map(Run))
}

/// The steps that change something after `position` steps of `run`.
#[wasm_bindgen(unchecked_return_type = "NamedStep[]")]
pub fn choices(run: &Run, position: f64) -> Answer {
    adapter::to_js(&page::choices(&run.0, position as u64))
}

/// The run that leaves `run` by one of those, and then takes a way on if there is one.
#[wasm_bindgen]
pub fn turn(run: &Run, position: f64, choice: f64, limits: Limits) -> Result<Run, JsValue> {
    let (choice, mut budget) = (adapter::whole("choice", choice)?, adapter::budget(Some(limits))?);
    let run = page::turn(&run.0, position as u64, choice as usize, &mut budget).map_err(refusal)?;
    run.map(Run)
        .ok_or_else(|| adapter::input(format!("there is no such choice after step {position}")))
}

/// What no run of `size` processes does.
#[wasm_bindgen(unchecked_return_type = "Confines")]
pub fn confines(protocol: &Protocol, size: f64, limits: Limits) -> Answer {
    let (size, mut budget) = (adapter::whole("size", size)?, adapter::budget(Some(limits))?);
    adapter::to_js(&page::confines(&protocol.0, size, &mut budget).map_err(adapter::limit)?)
}

/// Checks the bounds of the watches for every run of `size` processes.
#[wasm_bindgen(js_name = checkWatches, unchecked_return_type = "WatchCheck")]
pub fn check_watches(protocol: &Protocol, size: f64, limits: Limits) -> Answer {
    let (size, mut budget) = (adapter::whole("size", size)?, adapter::budget(Some(limits))?);
    adapter::to_js(&page::check_watches(&protocol.0, size, &mut budget).map_err(adapter::limit)?)
}

/// The warnings that a good verdict on the sizes `upto` some size is vacuous.
#[wasm_bindgen(js_name = emptyReasons, unchecked_return_type = "Diagnostic[]")]
pub fn empty_reasons(
    #[wasm_bindgen(unchecked_param_type = "Source")] source: JsValue,
    protocol: &Protocol,
    upto: Option<u32>,
    limits: Limits,
) -> Answer {
    let (source, mut budget) =
        (adapter::from_js::<Source>(source)?, adapter::budget(Some(limits))?);
    let upto = upto.unwrap_or(u32::MAX);
    adapter::to_js(&page::empty_reasons(
        &source.text,
        source.settings(),
        &protocol.0,
        upto,
        &mut budget,
    ))
}
