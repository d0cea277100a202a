//! Programs: algorithms written as code, and compiled to protocols.
//!
//! Text → `syntax` → `code`, a list of instructions. The `machine` says what one step of one process
//! does, and all else builds on it. For every size at once, `compile` makes a protocol of each check,
//! which goes to the engine as any other does. For one size, `space` lists the states and `judge`
//! decides all the checks on them, with `fair` for starvation.
//! `check` shares the work out between the two, and `run` shows why
//! a check fails. No analysis of protocols knows that programs exist.

pub(crate) mod check;
pub(crate) mod code;
pub(crate) mod compile;
mod constant;
mod fair;
mod judge;
pub(crate) mod layout;
mod limits;
mod liveness;
mod lower;
pub(crate) mod machine;
pub(crate) mod network;
mod number;
pub(crate) mod outline;
pub(crate) mod parser;
pub(crate) mod run;
mod space;
pub(crate) mod sweep;
mod syntax;
pub(crate) mod table;
#[cfg(test)]
mod tests;

use std::str::FromStr;

use self::code::{Check, Code};
use self::machine::Machine;
use self::table::Halt;
use crate::budget::Stop;
use crate::text::language::limits::file_too_large;
use crate::text::language::problem::{Problem, Problems, quote};
use crate::text::language::reading::Reading;
use crate::text::language::scanner::is_invisible;
use crate::text::language::source_map::Span;
use crate::text::language::{Diagnostic, FILE_LIMIT, Parameter};

/// An algorithm written as code, with its checks, at the values of its parameters.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) text: String,
    pub(crate) code: Code,
}

/// All that reading a program found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParsedProgram {
    /// The program. It is there exactly when every diagnostic is a warning.
    pub program: Option<Program>,
    /// The errors or else the warnings, in the order of the text. A limit comes first.
    pub diagnostics: Vec<Diagnostic>,
    /// The parameters, in the order of the text, even if other declarations have errors.
    pub parameters: Vec<Parameter>,
}

/// Why there is no answer about a program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProgramError {
    /// Something in the text has no meaning, or is past a limit, and only running it showed that.
    #[error(transparent)]
    Text(Box<Diagnostic>),
    /// The program has no check of this name.
    #[error("there is no check {}", quote(.0))]
    NoSuchCheck(String),
    /// The check has no protocol for every size, for this reason. It has one for each size.
    #[error("this check has a protocol only for one size at a time")]
    NeedsSize(Box<Diagnostic>),
    /// The check is about a fair scheduler, and protocols have a random one.
    #[error("{} is about a fair scheduler, so it has no protocol", quote(.0))]
    NoProtocol(String),
    /// The program has a crowd, and the size is 0.
    #[error("the crowd must have at least 1 process")]
    EmptyCrowd,
    /// The program has no crowd, and the size is not 0.
    #[error("this program has no crowd, so its one size is 0")]
    NoCrowd,
    /// A run was asked for at a size where `range` fails.
    #[error("`range` fails at this size, so the other checks claim nothing")]
    Unclaimed,
    /// The budget is spent.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// Reads a program, with `settings` in place of its parameters' defaults.
///
/// ```
/// use cutoff_core::{Budget, ProgramOptions, check_program, parse_program};
///
/// let text = "
///     shared held = false
///     process worker {
///       while held { }
///       held = true
///       inside: held = false
///     }
///     check mutex: avoid inside >= 2
/// ";
/// let program = parse_program(text, &[]).program.unwrap();
/// let options = ProgramOptions::default();
/// let verdict = check_program(&program, &options, &mut Budget::default(), &mut |_| {})?;
/// let mutex = verdict.checks.iter().find(|check| check.name == "mutex").unwrap();
/// assert_eq!(mutex.verdict.failing.to_string(), "2 and up");
/// # Ok::<(), cutoff_core::ProgramError>(())
/// ```
pub fn parse_program(text: &str, settings: &[(String, i64)]) -> ParsedProgram {
    let mut problems = Problems::in_reading(text, Reading::Tidy);
    let (mut code, mut parameters) = (None, Vec::new());
    if text.len() > FILE_LIMIT {
        problems.report(file_too_large(text, FILE_LIMIT));
    } else {
        let tree = parser::parse(&mut problems);
        (code, parameters) = lower::lower(&tree, settings, &mut problems);
    }
    // The least size shows whether the declarations and the way to the first steps make sense.
    if let Some(Err(problem)) = code
        .as_ref()
        .map(|code| Machine::new(code, Some(u32::from(code.crowd().is_some())))?.starts().map(drop))
    {
        problems.report(problem);
        code = None;
    }
    let program = code.map(|code| Program { text: text.to_owned(), code });
    let mut diagnostics = problems.into_diagnostics();
    diagnostics.retain(|diagnostic| program.is_some() || diagnostic.is_error());
    ParsedProgram { program, diagnostics, parameters }
}

/// Reads a program with its parameters' defaults. The error is the first that [`parse_program`] finds.
impl FromStr for Program {
    type Err = Box<Diagnostic>;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let ParsedProgram { program, mut diagnostics, .. } = parse_program(text, &[]);
        program.ok_or_else(|| Box::new(diagnostics.swap_remove(0)))
    }
}

impl Program {
    /// Whether any number of processes run it beside the fixed ones. If not, its one size is 0.
    pub fn has_crowd(&self) -> bool {
        self.code.crowd().is_some()
    }

    /// The names of its checks: `range`, `assert`, `deadlock`, and then those of the text.
    pub fn check_names(&self) -> impl Iterator<Item = &str> {
        self.code.checks.iter().map(|check| check.name.as_str())
    }

    pub(crate) fn check(&self, name: &str) -> Result<&Check, ProgramError> {
        let found = self.code.checks.iter().find(|check| check.name == name);
        found.ok_or_else(|| ProgramError::NoSuchCheck(name.to_owned()))
    }

    /// 1, or with no crowd 0.
    pub(crate) fn least_size(&self) -> u32 {
        u32::from(self.has_crowd())
    }

    /// Its machine at `size`, if it has that size.
    pub(crate) fn machine(&self, size: u32) -> Result<Machine<'_>, ProgramError> {
        match (self.has_crowd(), size) {
            (true, 0) => Err(ProgramError::EmptyCrowd),
            (false, 1..) => Err(ProgramError::NoCrowd),
            _ => Machine::new(&self.code, Some(size)).map_err(|problem| self.error(problem)),
        }
    }

    pub(crate) fn error(&self, halt: impl Into<Halt>) -> ProgramError {
        match halt.into() {
            Halt::Stopped(stop) => stop.into(),
            Halt::Refused(problem) | Halt::TooLarge(problem) => {
                ProgramError::Text(Box::new(self.diagnostic(problem)))
            }
        }
    }

    pub(crate) fn diagnostic(&self, problem: Problem) -> Diagnostic {
        problem.into_diagnostic(&self.text)
    }

    /// What to call the condition of `check` in a sentence.
    pub(crate) fn condition(&self, check: &Check) -> String {
        const LONGEST: usize = 60;
        let claim = check.span.map(|span| self.written(span)).unwrap_or_default();
        let condition = claim.trim_start_matches(char::is_alphabetic).trim_start();
        let is_short = condition.chars().count() <= LONGEST;
        if is_short { format!("`{condition}`") } else { "the condition".to_owned() }
    }

    /// What is written at `span`, on one line and without comments.
    pub(crate) fn written(&self, span: Span) -> String {
        let lines = self.text[span.range()].lines();
        let code = lines.map(|line| line.split("//").next().unwrap_or_default());
        let code = code.map(|line| line.split('#').next().unwrap_or_default());
        let words: Vec<_> = code.flat_map(str::split_whitespace).collect();
        words.join(" ").replace(is_invisible, "\u{fffd}")
    }
}
