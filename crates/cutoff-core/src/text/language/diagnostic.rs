//! Errors and warnings as people see them: with a place, the source line and a way out.

use std::fmt;

use serde::Serialize;

/// How grave a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The input is wrong.
    Error,
    /// The input is past a limit.
    Limit,
    /// The input has a meaning, but perhaps not the one intended.
    Warning,
}

/// An error or a warning about a place in a text. Its strings hold no control characters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Diagnostic {
    /// How grave it is.
    pub kind: DiagnosticKind,
    /// What is wrong, in lower case and without a full stop. Code stands in backquotes.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// The text that was probably meant in place of the span.
    pub suggestion: Option<String>,
    /// Whether it warns of characters that look alike, so that the text may not say what it seems to.
    pub confusable: bool,
    /// Whether it warns that the verdict may be about something else than was meant.
    pub misleading: bool,
    /// The line where the span starts, from 1.
    pub line: u32,
    /// The column where the span starts, in characters from 1.
    pub column: u32,
    /// The start and the end of the span, in bytes of UTF-8. It may be empty.
    pub span: (u32, u32),
    /// The same span in UTF-16 code units, as JavaScript counts.
    pub span_utf16: (u32, u32),
    /// The source line. A long one is clipped around the span, with `…`.
    pub source_line: String,
    /// The part of `source_line` to underline, in bytes.
    pub underline: (u32, u32),
}

impl Diagnostic {
    /// Whether it keeps the input from being used: an error or a limit.
    pub fn is_error(&self) -> bool {
        self.kind != DiagnosticKind::Warning
    }
}

/// Writes one line: the place, the message and the help.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.message)?;
        self.help.as_ref().map_or(Ok(()), |help| write!(f, " ({help})"))
    }
}

impl std::error::Error for Diagnostic {}
