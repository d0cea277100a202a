//! Programs: from text to their verdicts, their runs and their protocols.

use std::hash::{DefaultHasher, Hash, Hasher};

use cutoff_core::{Budget, Diagnostic, Parameter, ProgramError, ProgramOutline};
use js_sys::Function;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::adapter::{self, Answer};
use crate::{Limits, Protocol, Source, protocol};

/// All that reading a program found.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ParsedProgram<'a> {
    /// It is there exactly when every diagnostic is a warning.
    program: Option<ProgramOutline>,
    /// The errors or else the warnings, in the order of the text. A limit comes first.
    diagnostics: &'a [Diagnostic],
    /// The parameters, even if other declarations have errors.
    parameters: &'a [Parameter],
    /// The same for the same text and values of its parameters, within one release.
    fingerprint: String,
}

/// How to check a program.
#[derive(Default, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ProgramOptions {
    /// The last size for the checks that go size by size. Without it, they go on while that is cheap.
    #[cfg_attr(feature = "typescript", ts(optional))]
    upto: Option<u32>,
    /// The one check to decide. The engine then works on it for longer.
    #[cfg_attr(feature = "typescript", ts(optional))]
    check: Option<String>,
}

/// The way from a check's protocol back to the code.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct CompiledCheck<'a> {
    /// The flat text of the protocol.
    text: String,
    /// The one size that it stands for, if the program depends on the size. It then has no crowd.
    size: Option<u32>,
    locations: &'a [String],
    /// By location, the line where its processes stand. Those that have ended have none.
    location_lines: &'a [Option<u32>],
    /// By rule, the line whose step it is. The compiler's own rules have none.
    rule_lines: &'a [Option<u32>],
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "ProgramOptions")]
    pub type GivenProgramOptions;

    #[wasm_bindgen(extends = Function, typescript_type = "((known: ProgramVerdict) => void)")]
    pub type OnPartialVerdict;
}

fn read(options: Option<GivenProgramOptions>) -> Result<cutoff_core::ProgramOptions, JsValue> {
    let given = options.map(|options| adapter::from_js(options.into())).transpose()?;
    let ProgramOptions { upto, check } = given.unwrap_or_default();
    if upto == Some(0) {
        return Err(adapter::input("`upto` must be at least 1"));
    }
    let mut options = cutoff_core::ProgramOptions::default();
    (options.upto, options.check) = (upto, check);
    Ok(options)
}

/// Reads a program, and reports its errors, warnings, parameters and declarations.
#[wasm_bindgen(js_name = parseProgram, unchecked_return_type = "ParsedProgram")]
pub fn parse_program(#[wasm_bindgen(unchecked_param_type = "Source")] source: JsValue) -> Answer {
    let source: Source = adapter::from_js(source)?;
    let parsed = cutoff_core::parse_program(&source.text, source.settings());
    let mut hasher = DefaultHasher::new();
    source.text.hash(&mut hasher);
    parsed.parameters.iter().for_each(|parameter| parameter.value.hash(&mut hasher));
    adapter::to_js(&ParsedProgram {
        program: parsed.program.as_ref().map(cutoff_core::Program::outline),
        diagnostics: &parsed.diagnostics,
        parameters: &parsed.parameters,
        fingerprint: format!("{:016x}", hasher.finish()),
    })
}

/// A program in the module's memory. Call `free()` when done with it.
#[wasm_bindgen]
pub struct Program(pub(crate) cutoff_core::Program);

#[wasm_bindgen]
impl Program {
    /// Throws the first error that `parseProgram` would report.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "Source")] source: JsValue,
    ) -> Result<Self, JsValue> {
        let source: Source = adapter::from_js(source)?;
        let parsed = cutoff_core::parse_program(&source.text, source.settings());
        parsed.program.map(Self).ok_or_else(|| protocol::refusal(&parsed.diagnostics[0]))
    }

    /// The protocol of a check, for any analysis. `size` counts only where it has none for every size.
    pub fn protocol(&self, check: &str, size: Option<f64>) -> Result<Protocol, JsValue> {
        Ok(Protocol(self.compiled(check, size)?.protocol))
    }

    /// The text of that protocol, with the line of each location and rule.
    #[wasm_bindgen(unchecked_return_type = "CompiledCheck")]
    pub fn compile(&self, check: &str, size: Option<f64>) -> Answer {
        let compiled = self.compiled(check, size)?;
        adapter::to_js(&CompiledCheck {
            text: compiled.protocol.to_string(),
            size: compiled.size,
            locations: compiled.protocol.location_names(),
            location_lines: &compiled.location_lines,
            rule_lines: &compiled.rule_lines,
        })
    }
}

impl Program {
    pub(crate) fn compiled(
        &self,
        check: &str,
        size: Option<f64>,
    ) -> Result<cutoff_core::Compiled, JsValue> {
        let size = size.map(|size| adapter::whole("size", size)).transpose()?;
        cutoff_core::compile(&self.0, check, size, &mut Budget::default()).map_err(refusal)
    }
}

/// Finds the sizes at which each check fails. `onPartial` hears whenever more is known.
///
/// A spent budget gives what is known, with `stopped`.
#[wasm_bindgen(js_name = checkProgram, unchecked_return_type = "ProgramVerdict")]
pub fn check_program(
    program: &Program,
    options: Option<GivenProgramOptions>,
    limits: Option<Limits>,
    #[wasm_bindgen(js_name = onPartial)] on_partial: Option<OnPartialVerdict>,
) -> Answer {
    let (options, mut budget) = (read(options)?, adapter::budget(limits)?);
    let verdict = cutoff_core::check_program(&program.0, &options, &mut budget, &mut |known| {
        if let Some(listener) = &on_partial {
            adapter::tell(listener, known);
        }
    });
    adapter::to_js(&verdict.map_err(refusal)?)
}

/// A run of `size` processes in which `check` fails, or `null` if it holds there.
#[wasm_bindgen(js_name = programWitness, unchecked_return_type = "ProgramRun | null")]
pub fn program_witness(
    program: &Program,
    check: &str,
    size: f64,
    #[wasm_bindgen(unchecked_optional_param_type = "Limits")] limits: Option<Limits>,
) -> Answer {
    let (size, mut budget) = (adapter::whole("size", size)?, adapter::budget(limits)?);
    adapter::to_js(
        &cutoff_core::program_witness(&program.0, check, size, &mut budget).map_err(refusal)?,
    )
}

/// Decides one check with `parameter` at `value`. An error in the text is a part of the report.
#[wasm_bindgen(js_name = sweepProgramPoint, unchecked_return_type = "SweepPoint")]
pub fn sweep_program_point(
    #[wasm_bindgen(unchecked_param_type = "Source")] source: JsValue,
    parameter: &str,
    #[wasm_bindgen(unchecked_param_type = "number")] value: JsValue,
    options: Option<GivenProgramOptions>,
    limits: Option<Limits>,
) -> Answer {
    let source: Source = adapter::from_js(source)?;
    let point = cutoff_core::sweep_program_point(
        &source.text,
        source.settings(),
        parameter,
        adapter::from_js(value)?,
        &read(options)?,
        &mut adapter::budget(limits)?,
    );
    adapter::to_js(&point.map_err(refusal)?)
}

/// The error to throw. One about a place in the text has that as its property `diagnostic`.
pub(crate) fn refusal(error: ProgramError) -> JsValue {
    let (thrown, diagnostic) = match &error {
        ProgramError::Text(diagnostic) => (protocol::refusal(diagnostic), diagnostic),
        ProgramError::NeedsSize(diagnostic) => (adapter::input(&error), diagnostic),
        ProgramError::Stopped(stop) => return adapter::limit(stop),
        _ => return adapter::input(error),
    };
    let attached = adapter::to_js(diagnostic)
        .and_then(|diagnostic| js_sys::Reflect::set(&thrown, &"diagnostic".into(), &diagnostic));
    attached.err().unwrap_or(thrown)
}
