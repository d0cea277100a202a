//! The verdict, for one protocol or at one point of a sweep.

use cutoff_core::Verdict;
use cutoff_core::page::{Sentence, interim_sentence, sentence};
use js_sys::Function;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::adapter::{self, Answer};
use crate::{Limits, Protocol, Source};

/// How to check a protocol.
#[derive(Default, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct CheckOptions {
    /// The last size to check one by one. With it, a protocol with an atomic rule is only checked so.
    #[cfg_attr(feature = "typescript", ts(optional))]
    upto: Option<u32>,
    /// About how many seconds' work the attempts may have, where no method is sure to end.
    #[cfg_attr(feature = "typescript", ts(optional))]
    effort: Option<u32>,
}

/// A verdict with its words, for the page.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct WordedVerdict {
    #[serde(flatten)]
    verdict: Verdict,
    sentence: Sentence,
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "CheckOptions")]
    pub type Options;

    #[wasm_bindgen(extends = Function, typescript_type = "((known: Verdict) => void)")]
    pub type OnPartial;
}

pub(crate) fn read(options: Option<Options>) -> Result<cutoff_core::CheckOptions, JsValue> {
    let given = options.map(|options| adapter::from_js(options.into())).transpose()?;
    let CheckOptions { upto, effort } = given.unwrap_or_default();
    if upto == Some(0) {
        return Err(adapter::input("`upto` must be at least 1"));
    }
    let mut options = cutoff_core::CheckOptions::default();
    options.upto = upto.unwrap_or(options.upto);
    options.size_by_size = Some(upto.is_some());
    options.effort = effort.unwrap_or(options.effort);
    Ok(options)
}

/// Finds for which numbers of processes a protocol meets its objective almost surely.
///
/// `onPartial` hears of the sizes settled so far. A spent budget gives what is known, with `stopped`.
#[wasm_bindgen(unchecked_return_type = "Verdict")]
pub fn check(
    protocol: &Protocol,
    options: Option<Options>,
    limits: Option<Limits>,
    #[wasm_bindgen(js_name = onPartial)] on_partial: Option<OnPartial>,
) -> Answer {
    let (options, mut budget) = (read(options)?, adapter::budget(limits)?);
    adapter::to_js(&match on_partial {
        None => cutoff_core::check(&protocol.0, &options, &mut budget),
        Some(listener) => {
            cutoff_core::check_with(&protocol.0, &options, &mut budget, &mut |known| {
                adapter::tell(&listener, known);
            })
        }
    })
}

/// As `check`, with the words for each verdict.
#[wasm_bindgen(js_name = checkInWords, unchecked_return_type = "WordedVerdict")]
pub fn check_in_words(
    protocol: &Protocol,
    options: Options,
    limits: Limits,
    #[wasm_bindgen(unchecked_param_type = "(known: WordedVerdict) => void")] listener: &Function,
) -> Answer {
    let (options, mut budget) = (read(Some(options))?, adapter::budget(Some(limits))?);
    let verdict = cutoff_core::check_with(&protocol.0, &options, &mut budget, &mut |known| {
        let sentence = interim_sentence(&protocol.0, known);
        adapter::tell(listener, &WordedVerdict { verdict: known.clone(), sentence });
    });
    adapter::to_js(&WordedVerdict { sentence: sentence(&protocol.0, &verdict), verdict })
}

/// Checks `source` with `parameter` at `value`. An error in the text is a part of the report.
#[wasm_bindgen(js_name = sweepPoint, unchecked_return_type = "SweepPoint")]
pub fn sweep_point(
    #[wasm_bindgen(unchecked_param_type = "Source")] source: JsValue,
    parameter: &str,
    #[wasm_bindgen(unchecked_param_type = "number")] value: JsValue,
    options: Option<Options>,
    limits: Option<Limits>,
) -> Answer {
    let source: Source = adapter::from_js(source)?;
    adapter::to_js(&cutoff_core::sweep_point(
        &source.text,
        source.settings(),
        parameter,
        adapter::from_js(value)?,
        &read(options)?,
        &mut adapter::budget(limits)?,
    ))
}
