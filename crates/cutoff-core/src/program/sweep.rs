//! One check of a program as a parameter changes.

use super::check::{ProgramOptions, check_program};
use super::compile::compile;
use super::{ProgramError, parse_program};
use crate::analysis::sweep::SweepPoint;
use crate::budget::Budget;
use crate::text::language::Diagnostic;

/// Decides the check that `options` name, with `parameter` at `value` and the others as in
/// `settings`. Without a name it is the last check of the text. An error in the text is a part of
/// the point.
///
/// # Errors
///
/// If the program has no such check.
pub fn sweep_program_point(
    text: &str,
    settings: &[(String, i64)],
    parameter: &str,
    value: i64,
    options: &ProgramOptions,
    budget: &mut Budget,
) -> Result<SweepPoint, ProgramError> {
    let parsed = parse_program(text, &[settings, &[(parameter.to_owned(), value)]].concat());
    let error = parsed.diagnostics.into_iter().find(Diagnostic::is_error);
    let mut point = SweepPoint {
        value,
        verdict: None,
        locations: None,
        rules: None,
        error,
        unclaimed: None,
        warnings: Vec::new(),
    };
    let Some(program) = parsed.program else { return Ok(point) };
    match check_program(&program, options, budget, &mut |_| {}) {
        Ok(mut verdict) => {
            let Some(report) = verdict.checks.pop() else { return Ok(point) };
            if let Ok(compiled) = compile(&program, &report.name, None, budget) {
                point.locations = Some(compiled.protocol.location_names.len() as u32);
                point.rules = Some(compiled.protocol.rules.len() as u32);
            }
            (point.verdict, point.unclaimed) = (Some(report.verdict), Some(report.unclaimed));
        }
        Err(ProgramError::Text(diagnostic)) => point.error = Some(*diagnostic),
        Err(error) => return Err(error),
    }
    Ok(point)
}
