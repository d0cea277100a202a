//! From bytes to text, and from text to a protocol.

use std::hash::{DefaultHasher, Hash, Hasher};

use cutoff_core::{Diagnostic, DiagnosticKind, Objective, Parameter};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::adapter::{self, Answer};

/// A protocol's text, with values for its parameters.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Source {
    pub(crate) text: String,
    /// Names and values. A name that is no parameter of the text is an error.
    #[cfg_attr(feature = "typescript", ts(optional))]
    settings: Option<Vec<(String, i64)>>,
}

impl Source {
    pub(crate) fn settings(&self) -> &[(String, i64)] {
        self.settings.as_deref().unwrap_or_default()
    }

    pub(crate) fn parse(&self) -> cutoff_core::Parsed {
        cutoff_core::parse(&self.text, self.settings())
    }
}

/// All that reading a text found.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Parsed<'a> {
    /// It is there exactly when every diagnostic is a warning.
    protocol: Option<Outline<'a>>,
    /// The errors or else the warnings, in the order of the text. A limit comes first.
    diagnostics: &'a [Diagnostic],
    /// The parameters, even if other statements have errors.
    parameters: &'a [Parameter],
    /// Whether the text is a program, which `parseProgram` reads. It then has one error here.
    is_program: bool,
}

/// A protocol without its rules.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
struct Outline<'a> {
    locations: &'a [String],
    values: &'a [String],
    /// Where the crowd starts, or with no crowd the first leader.
    start: &'a str,
    /// Without a crowd there are only the leaders, and the one size is 0.
    has_crowd: bool,
    /// Where each leader starts.
    leaders: Vec<&'a str>,
    /// Whether the size makes no difference: there is no crowd, or it only looks on.
    leaders_only: bool,
    /// What the register holds at first: the first register, of several.
    register: &'a str,
    /// The name of each named register, with its first value. The one unnamed register is not here.
    registers: Vec<(&'a str, &'a str)>,
    /// The locations that the target lists or counts.
    targets: Vec<&'a str>,
    /// The target as a text would give it, unless it is a bare list.
    condition: Option<String>,
    objective: Objective,
    /// Whether some rule reads and writes in one step.
    atomic: bool,
    /// Whether some rule has a guard.
    has_guards: bool,
    /// Whether a copycat can follow every step that is not a leader's.
    copycats: bool,
    /// How many rules it has.
    rules: usize,
    /// The same for texts that expand to the same protocol, places apart, within one release.
    fingerprint: String,
}

impl<'a> Outline<'a> {
    fn new(protocol: &'a cutoff_core::Protocol) -> Self {
        let mut hasher = DefaultHasher::new();
        protocol.hash(&mut hasher);
        Self {
            locations: protocol.location_names(),
            values: protocol.value_names(),
            start: protocol.start_name(),
            has_crowd: protocol.has_crowd(),
            leaders: protocol.leader_names().collect(),
            leaders_only: cutoff_core::page::is_about_leaders(protocol),
            register: protocol.register_name(),
            registers: protocol.named_registers().collect(),
            targets: protocol.target_names().collect(),
            condition: protocol.condition_text(),
            objective: protocol.objective(),
            atomic: protocol.is_atomic(),
            has_guards: protocol.has_guards(),
            copycats: protocol.has_copycats(),
            rules: protocol.rule_count(),
            fingerprint: format!("{:016x}", hasher.finish()),
        }
    }
}

/// Reads a text, and reports its errors, warnings and parameters.
#[wasm_bindgen(unchecked_return_type = "Parsed")]
pub fn parse(#[wasm_bindgen(unchecked_param_type = "Source")] source: JsValue) -> Answer {
    let source: Source = adapter::from_js(source)?;
    let parsed = source.parse();
    adapter::to_js(&Parsed {
        is_program: parsed.protocol.is_none() && cutoff_core::is_program(&source.text),
        protocol: parsed.protocol.as_ref().map(Outline::new),
        diagnostics: &parsed.diagnostics,
        parameters: &parsed.parameters,
    })
}

/// Turns a file's bytes into text, however an editor saved it. Throws if they are not text.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Result<String, JsValue> {
    cutoff_core::decode(bytes).map_err(|diagnostic| refusal(&diagnostic))
}

/// The protocols that come with Cutoff.
#[wasm_bindgen(unchecked_return_type = "Example[]")]
pub fn gallery() -> Answer {
    adapter::to_js(cutoff_core::gallery())
}

/// A protocol in the module's memory, ready for any analysis. Call `free()` when done with it.
#[wasm_bindgen]
pub struct Protocol(pub(crate) cutoff_core::Protocol);

#[wasm_bindgen]
impl Protocol {
    /// Throws the first error that `parse` would report.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "Source")] source: JsValue,
    ) -> Result<Self, JsValue> {
        let parsed = adapter::from_js::<Source>(source)?.parse();
        parsed.protocol.map(Self).ok_or_else(|| refusal(&parsed.diagnostics[0]))
    }
}

/// The text of the flat protocol, without `param`, `for` or `if`.
#[wasm_bindgen]
pub fn expand(protocol: &Protocol) -> String {
    protocol.0.to_string()
}

/// The error to throw for a text that cannot be used.
pub(crate) fn refusal(diagnostic: &Diagnostic) -> JsValue {
    match diagnostic.kind {
        DiagnosticKind::Limit => adapter::limit(diagnostic),
        _ => adapter::input(diagnostic),
    }
}
