//! What the page shows of a program: runs to play, what always holds, and the diagram.

use cutoff_core::page::{self, Pick};
use wasm_bindgen::prelude::*;

use crate::Limits;
use crate::adapter::{self, Answer};
use crate::program::{Program, refusal};

/// The programs that come with Cutoff.
#[wasm_bindgen(js_name = programGallery, unchecked_return_type = "Example[]")]
pub fn program_gallery() -> Answer {
    adapter::to_js(cutoff_core::program_gallery())
}

/// A run in which `check` fails, with its picks, or `null` if it holds at this size.
#[wasm_bindgen(js_name = failingPlay, unchecked_return_type = "FailingPlay | null")]
pub fn failing_play(program: &Program, check: &str, size: u32, limits: Limits) -> Answer {
    let budget = &mut adapter::budget(Some(limits))?;
    adapter::to_js(&page::failing_play(&program.0, check, size, budget).map_err(refusal)?)
}

/// The picks of some run to watch.
#[wasm_bindgen(js_name = samplePlay, unchecked_return_type = "ProgramPick[]")]
pub fn sample_play(program: &Program, size: u32, seed: u32, length: u32) -> Answer {
    adapter::to_js(&page::sample_play(&program.0, size, seed, length).map_err(refusal)?)
}

/// The steps of some picks, as far as they fit.
#[wasm_bindgen(js_name = replayProgram, unchecked_return_type = "Replay")]
pub fn replay(
    program: &Program,
    size: u32,
    #[wasm_bindgen(unchecked_param_type = "ProgramPick[]")] picks: JsValue,
) -> Answer {
    let picks: Vec<Pick> = adapter::from_js(picks)?;
    adapter::to_js(&page::replay(&program.0, size, &picks).map_err(refusal)?)
}

/// What each process can do after some picks.
#[wasm_bindgen(js_name = programSituation, unchecked_return_type = "ProgramSituation")]
pub fn situation(
    program: &Program,
    size: u32,
    #[wasm_bindgen(unchecked_param_type = "ProgramPick[]")] picks: JsValue,
) -> Answer {
    let picks: Vec<Pick> = adapter::from_js(picks)?;
    adapter::to_js(&page::situation(&program.0, size, &picks).map_err(refusal)?)
}

/// Short sentences that hold at every moment of every run of this size.
#[wasm_bindgen(js_name = programFacts, unchecked_return_type = "string[]")]
pub fn facts(program: &Program, size: u32, limits: Limits) -> Answer {
    let budget = &mut adapter::budget(Some(limits))?;
    adapter::to_js(&page::program_facts(&program.0, size, budget).map_err(refusal)?)
}

/// The diagram of each `process` declaration.
#[wasm_bindgen(js_name = programFlows, unchecked_return_type = "Flow[]")]
pub fn flows(program: &Program, size: u32, limits: Limits) -> Answer {
    let budget = &mut adapter::budget(Some(limits))?;
    adapter::to_js(&page::flows(&program.0, size, budget).map_err(refusal)?)
}
