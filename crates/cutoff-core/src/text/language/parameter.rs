//! Gives each parameter its value, before any statement is expanded.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

use super::characters::without_forms;
use super::evaluate::Evaluator;
use super::problem::{Problem, Problems, quote};
use super::scanner::tidy_name;
use super::source_map::Span;
use super::syntax::{Param, Tree};
use super::text_index::TextIndex;

/// An integer of a protocol that can be set from outside its text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// The value that the text gives it.
    #[serde(serialize_with = "as_number")]
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    pub default: i64,
    /// The value that it has: its setting, or else its default.
    #[serde(serialize_with = "as_number")]
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    pub value: i64,
    /// Where a slider for it starts: at most `default` and `value`.
    #[serde(serialize_with = "as_number")]
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    pub min: i64,
    /// Where a slider for it ends: at least `default` and `value`.
    #[serde(serialize_with = "as_number")]
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    pub max: i64,
    /// The default as it is written, unless that is just a number. No slider should overwrite it.
    pub formula: Option<String>,
    /// Where the text gives the default, in UTF-16 code units, for an editor to rewrite it.
    pub span_utf16: (u32, u32),
}

/// JavaScript's integers end at 2^53, and past that a rounded number is better than an exception.
fn as_number<S: Serializer>(number: &i64, serializer: S) -> Result<S::Ok, S::Error> {
    if number.unsigned_abs() < 1 << 53 {
        serializer.serialize_i64(*number)
    } else {
        serializer.serialize_f64(*number as f64)
    }
}

/// Binds the parameters in the order of the text, so that a default may use those before it.
pub(crate) fn bind(
    tree: &Tree,
    settings: &[(String, i64)],
    evaluator: &mut Evaluator,
    problems: &mut Problems,
) -> Vec<Parameter> {
    // A setting may spell a name in other forms than the text does, unless that has it both ways.
    let names = tree.parameters.iter().map(|param| tree.word(param.name).text.as_str());
    let mut declared: FxHashMap<_, _> = names.clone().map(|it| (without_forms(it), it)).collect();
    declared.extend(names.map(|name| (name.to_owned(), name)));
    let meant = |name: &str| {
        let name = tidy_name(name);
        let known = declared.get(&name).or(declared.get(&without_forms(&name)));
        known.map_or(name, |&known| known.to_owned())
    };
    let mut unused: FxHashMap<String, i64> =
        settings.iter().map(|(name, value)| (meant(name), *value)).collect();
    let mut parameters = Vec::new();
    let index = TextIndex::new(problems.text());
    for param in &tree.parameters {
        if problems.is_stopped() {
            break;
        }
        let name = &tree.word(param.name).text;
        match evaluate(param, name, unused.remove(name), &index, evaluator) {
            Ok(mut parameter) => {
                if tree.literal(&param.default).is_none() {
                    parameter.formula = Some(problems.text()[param.default.span().range()].into());
                }
                evaluator.bind(param.name, Some(parameter.value));
                parameters.push(parameter);
            }
            Err(problem) => {
                problems.report(problem);
                problems.skip(&format!("param {name}"));
            }
        }
    }
    for (name, _) in settings {
        if unused.remove(&meant(name)).is_some() {
            problems.report(unknown_setting(name, tree));
        }
    }
    parameters
}

fn evaluate(
    param: &Param,
    name: &str,
    setting: Option<i64>,
    index: &TextIndex,
    evaluator: &mut Evaluator,
) -> Result<Parameter, Problem> {
    if evaluator.is_bound(param.name) {
        let message = format!("the parameter {} is declared twice", quote(name));
        return Err(Problem::error(param.name_span, message));
    }
    let default = evaluator.number(&param.default)?;
    let value = setting.unwrap_or(default);
    let slider = param.slider.as_ref().map(|range| evaluator.range(range)).transpose()?;
    let span = param.default.span();
    let span_utf16 = (index.utf16(span.start), index.utf16(span.end));
    Ok(Parameter::new(name, default, value, slider.map(RangeInclusive::into_inner), span_utf16))
}

impl Parameter {
    pub(crate) fn new(
        name: &str,
        default: i64,
        value: i64,
        slider: Option<(i64, i64)>,
        span_utf16: (u32, u32),
    ) -> Self {
        let doubled = default.saturating_mul(2);
        let (min, max) = slider.unwrap_or((doubled.min(1), doubled.max(10)));
        let (min, max) = (min.min(default).min(value), max.max(default).max(value));
        Self { name: name.to_owned(), default, value, min, max, formula: None, span_utf16 }
    }
}

fn unknown_setting(name: &str, tree: &Tree) -> Problem {
    let span = tree.parameters.first().map_or(Span::default(), |first| first.name_span);
    let known = tree.parameters.iter().take(10).map(|param| quote(&tree.word(param.name).text));
    let help = match known.collect::<Vec<_>>().join(", ") {
        known if known.is_empty() => "this protocol has no parameters".to_owned(),
        known => format!("this protocol has {known}"),
    };
    Problem::error(span, format!("there is no parameter {} to set", quote(name))).help(help)
}
