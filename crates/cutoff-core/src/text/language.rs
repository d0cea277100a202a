//! The protocol language: bytes → text → syntax tree → flat protocol.
//!
//! Every stage goes on after an error to find the next, and stops at a limit. No text makes it
//! panic, and no text makes it work or allocate without bound.

mod alternatives;
mod assemble;
pub(crate) mod characters;
mod conditions;
mod decode;
mod diagnostic;
pub(crate) mod evaluate;
mod expand;
pub(crate) mod limits;
pub(crate) mod linear;
pub(crate) mod look_alikes;
mod normal_form;
pub(crate) mod parameter;
pub(crate) mod parser;
pub(crate) mod print;
pub(crate) mod problem;
mod program_text;
pub(crate) mod reading;
mod registers;
pub(crate) mod scanner;
mod sightings;
pub(crate) mod source_map;
pub(crate) mod stems;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;
pub(crate) mod text_index;
mod values;
mod warnings;
mod watches;

use std::str::FromStr;

use rustc_hash::FxHashSet;

pub use decode::decode;
pub use diagnostic::{Diagnostic, DiagnosticKind};
pub use limits::FILE_LIMIT;
pub use parameter::Parameter;
pub use program_text::is_program;

use crate::model::protocol::Protocol;
use characters::without_forms;
use problem::{Problem, Problems};
use reading::{Reading, read_best};
use source_map::{SourceMap, Span};

/// All that reading a text found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The protocol. It is there exactly when every diagnostic is a warning.
    pub protocol: Option<Protocol>,
    /// The errors or else the warnings, in the order of the text. A limit comes first.
    pub diagnostics: Vec<Diagnostic>,
    /// The parameters, in the order of the text, even if other statements have errors.
    pub parameters: Vec<Parameter>,
    /// Empty without a protocol.
    pub(crate) source_map: SourceMap,
}

impl Parsed {
    /// Whether the text was refused because it is past a limit.
    pub fn is_past_limit(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.kind == DiagnosticKind::Limit)
    }
}

/// Reads a protocol, with `settings` in place of its parameters' defaults.
///
/// ```
/// let text = "param n = 2; start q0; register 0; target q[n]
///             for i in 1..n { q[i-1] -> q[i] : W(i) }";
/// let parsed = cutoff_core::parse(text, &[("n".to_owned(), 3)]);
/// assert_eq!(parsed.protocol.unwrap().location_names(), ["q0", "q1", "q2", "q3"]);
/// ```
pub fn parse(text: &str, settings: &[(String, i64)]) -> Parsed {
    let (mut parsed, problems) = read_best(
        text,
        |problems| read(settings, problems),
        |literal, tidy, reading| match (&literal.protocol, &tidy.protocol) {
            (Some(literal), Some(tidy)) => is_respelt(literal, tidy, reading),
            _ => false,
        },
    );
    parsed.diagnostics = problems.into_diagnostics();
    if parsed.protocol.is_none() && text.len() <= FILE_LIMIT && is_program(text) {
        let message = "this text is a program, and a protocol is due";
        let problem = Problem::error(Span::default(), message)
            .help("each check of a program compiles to a protocol");
        parsed.diagnostics = vec![problem.into_diagnostic(text)];
    }
    parsed
}

/// Leaves the diagnostics in `problems`.
fn read(settings: &[(String, i64)], problems: &mut Problems) -> Parsed {
    let (text, mut parameters, mut assembled) = (problems.text(), Vec::new(), None);
    if text.len() > FILE_LIMIT {
        problems.report(limits::file_too_large(text, FILE_LIMIT));
    } else {
        let mut tree = parser::parse(problems);
        let mut evaluator = evaluate::Evaluator::new(&tree);
        parameters = parameter::bind(&tree, settings, &mut evaluator, problems);
        let expansion = expand::expand(&tree, evaluator, problems);
        // In a long text they take more memory than the protocol that is yet to be made.
        tree.statements = Vec::new();
        assembled = assemble::assemble(&tree, expansion, problems);
    }
    let (protocol, source_map) = assembled.unzip();
    let source_map = source_map.unwrap_or_default();
    Parsed { protocol, diagnostics: Vec::new(), parameters, source_map }
}

/// Whether `literal` is `tidy` with other spellings: no names fall together or come apart.
fn is_respelt(literal: &Protocol, tidy: &Protocol, reading: Reading) -> bool {
    let outline = |protocol: &Protocol| {
        let mut values: Vec<_> =
            protocol.value_names.iter().map(|it| characters::tidy(it)).collect();
        values.sort();
        (values, protocol.location_names.len(), protocol.register_names.len())
    };
    let tidied = || read(&[], &mut Problems::in_reading(&literal.to_string(), reading)).protocol;
    outline(literal) == outline(tidy) && tidied().as_ref() == Some(tidy)
}

/// What a text shows without being expanded.
pub(crate) struct Outline {
    /// Whether it has no error of syntax.
    pub is_well_formed: bool,
    /// Their names, without forms.
    pub parameters: FxHashSet<String>,
}

impl Outline {
    pub fn of(text: &str) -> Self {
        let (tree, problems) = read_best(text, parser::parse, |_, _, _| false);
        let names = tree.parameters.iter().map(|it| without_forms(&tree.word(it.name).text));
        let parameters = names.collect();
        Self { is_well_formed: problems.failures() == 0, parameters }
    }
}

/// Reads a protocol with its parameters' defaults. The error is the first that [`parse`] finds.
impl FromStr for Protocol {
    type Err = Box<Diagnostic>;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let Parsed { protocol, mut diagnostics, .. } = parse(text, &[]);
        protocol.ok_or_else(|| Box::new(diagnostics.swap_remove(0)))
    }
}
