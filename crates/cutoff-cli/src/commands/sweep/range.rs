//! Which parameter a sweep moves, and through which values.

use std::ops::RangeInclusive;
use std::str::FromStr;

use cutoff_core::Diagnostic;

use crate::input::Source;
use crate::{Failure, arguments, diagnostics};

const MOST_VALUES: usize = 10_000;

/// The value of `--over`.
#[derive(Clone)]
pub struct Over {
    name: String,
    range: Option<RangeInclusive<i64>>,
}

impl FromStr for Over {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let Some((name, range)) = text.split_once('=') else {
            return Ok(Self { name: text.trim().to_owned(), range: None });
        };
        let (from, to) = range.split_once("..").ok_or("give a range, such as n=1..8")?;
        let range = arguments::integer(from)?..=arguments::integer(to)?;
        if range.is_empty() {
            return Err("the range is empty: give the smaller end first".to_owned());
        }
        Ok(Self { name: name.trim().to_owned(), range: Some(range) })
    }
}

/// The parameter's name and its values, of which there is at least one.
pub fn choose(
    source: &Source,
    over: Option<&Over>,
    step: u32,
) -> Result<(String, Vec<i64>), Failure> {
    let (kind, parameters, diagnostics) = if source.is_program() {
        let parsed = cutoff_core::parse_program(&source.text, &source.settings);
        ("program", parsed.parameters, parsed.diagnostics)
    } else {
        let parsed = cutoff_core::parse(&source.text, &source.settings);
        ("protocol", parsed.parameters, parsed.diagnostics)
    };
    let Some(parameter) = parameters.iter().find(|it| over.is_none_or(|over| over.name == it.name))
    else {
        // An error may be why the parameter is missing.
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(diagnostics::refuse(&source.name, &diagnostics));
        }
        let names: Vec<_> = parameters.iter().take(10).map(|it| it.name.as_str()).collect();
        return Err(match over.filter(|_| !names.is_empty()) {
            Some(over) => Failure::input(format!("there is no parameter `{}`", over.name))
                .with_help(format!("this {kind} has `{}`", names.join("`, `"))),
            None => Failure::input(format!("this {kind} has no parameter to sweep"))
                .with_help("declare one with a line such as `param n = 4`"),
        });
    };

    let range = over.and_then(|over| over.range.clone()).unwrap_or(parameter.min..=parameter.max);
    let values: Vec<_> = range.step_by(step as usize).take(MOST_VALUES + 1).collect();
    if values.len() > MOST_VALUES {
        return Err(Failure::limit(format!("a sweep has a limit of {MOST_VALUES} values"))
            .with_help("give a shorter range with --over, or a larger --step"));
    }
    Ok((parameter.name.clone(), values))
}
