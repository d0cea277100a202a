//! Collects what is wrong with a text, and at the end turns it into diagnostics.

use super::characters::without_forms;
use super::diagnostic::{Diagnostic, DiagnosticKind};
use super::look_alikes::disguise;
use super::reading::Reading;
use super::scanner::{Scanner, is_invisible, tidy_name};
use super::source_map::Span;
use super::stems::{index_after, stem_before, stem_span};
use super::text_index::TextIndex;

/// Reading ends after this many errors.
const MOST_ERRORS: usize = 100;
const MOST_DOUBTS: usize = 20;
/// How many characters of a source line are kept on each side of where a span starts.
const CONTEXT: usize = 70;
/// How many characters of a name a message shows, and how long a name can be and still be a typo.
const LONG_NAME: usize = 40;
/// With more skipped text than this, anything may have been in it.
const MOST_SKIPPED: usize = 10_000;

/// A diagnostic that does not know its line yet. It is boxed to keep every `Result` small.
#[derive(Debug)]
pub(crate) struct Problem(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: DiagnosticKind,
    span: Span,
    message: String,
    help: Option<String>,
    suggestion: Option<String>,
    /// A word that is missing, perhaps only because a statement with an error was skipped.
    missing: Option<String>,
    confusable: bool,
    misleading: bool,
}

impl Problem {
    fn new(kind: DiagnosticKind, span: Span, message: String) -> Self {
        let (help, suggestion, missing) = (None, None, None);
        Self(Box::new(Details {
            kind,
            span,
            message,
            help,
            suggestion,
            missing,
            confusable: false,
            misleading: kind == DiagnosticKind::Warning,
        }))
    }

    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self::new(DiagnosticKind::Error, span, message.into())
    }

    pub fn limit(span: Span, message: impl Into<String>) -> Self {
        Self::new(DiagnosticKind::Limit, span, message.into())
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self::new(DiagnosticKind::Warning, span, message.into())
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn is_warning(&self) -> bool {
        self.0.kind == DiagnosticKind::Warning
    }

    pub fn is_limit(&self) -> bool {
        self.0.kind == DiagnosticKind::Limit
    }

    pub fn into_warning(mut self) -> Self {
        self.0.kind = DiagnosticKind::Warning;
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Sets the help, unless it offers a name.
    pub fn help_unless_suggested(self, help: &str) -> Self {
        if self.0.suggestion.is_some() { self } else { self.help(help) }
    }

    /// Offers `name`, if there is one, in place of the span.
    pub fn suggest(mut self, name: Option<&str>) -> Self {
        let Some(name) = name else { return self };
        self.0.suggestion = Some(name.to_owned());
        self.help(format!("did you mean {}?", quote(name)))
    }

    /// The same where the span may be `flg[me]` or `i+1`, of which `name` is but one case. The fix
    /// then replaces the stem alone, and there is none if no stem gives `meant`.
    pub fn suggest_for(mut self, name: &str, meant: Option<&str>, problems: &Problems) -> Self {
        let Some(meant) = meant else { return self };
        let Problems { text, reading, .. } = *problems;
        let stem = stem_span(text, self.0.span, reading);
        let scanner = Scanner::new(&text[self.0.span.range()], reading);
        let word = scanner.word();
        let is_whole = word == name && stem == self.0.span;
        if is_whole || tidy_name(&text[self.0.span.range()]) == name {
            return self.suggest(Some(meant));
        }
        let index = index_after(&word, name).filter(|_| scanner.peek().at("["));
        match index.and_then(|index| stem_before(index, meant)) {
            Some(meant_stem) => {
                self.0.span = stem;
                self.suggest(Some(meant_stem))
            }
            None => {
                self.help(format!("here it is {}: did you mean {}?", quote(name), quote(meant)))
            }
        }
    }

    /// Offers `text` in place of the span.
    pub fn fix(mut self, text: &str) -> Self {
        self.0.suggestion = Some(text.to_owned());
        self
    }

    pub fn suggestion(&self) -> Option<&str> {
        self.0.suggestion.as_deref()
    }

    /// Marks a warning as one that casts no doubt on the verdict.
    pub fn harmless(mut self) -> Self {
        self.0.misleading = false;
        self
    }

    /// Marks a warning as one of characters that look alike.
    pub fn confusable(mut self) -> Self {
        self.0.confusable = true;
        self
    }

    /// Makes it count only if no skipped statement holds `word`, so that one slip is one error.
    pub fn unless_skipped(mut self, word: &str) -> Self {
        self.0.missing = Some(word.to_ascii_lowercase());
        self
    }

    pub fn into_diagnostic(self, text: &str) -> Diagnostic {
        self.locate(text, &TextIndex::new(text))
    }

    fn locate(self, text: &str, index: &TextIndex) -> Diagnostic {
        let Details { kind, span, message, mut help, suggestion, confusable, misleading, .. } =
            *self.0;
        let is_short_error = kind == DiagnosticKind::Error && span.range().len() <= 4 * LONG_NAME;
        if let Some(note) = text.get(span.range()).filter(|_| is_short_error).and_then(disguise) {
            help = Some(help.map_or(note.clone(), |help| format!("{note}; {help}")));
        }
        let line = index.line_range(span.start);
        let start = (span.start as usize).min(line.end);
        let before = text[line.start..start].trim_start_matches('\u{feff}');
        let after = &text[start..line.end];

        let kept_from = before.char_indices().rev().nth(CONTEXT - 1).map_or(0, |(at, _)| at);
        let kept_to = after.char_indices().nth(CONTEXT).map_or(after.len(), |(at, _)| at);
        let (marked, rest) = after[..kept_to].split_at(span.range().len().min(kept_to));
        let ellipsis = |clipped| if clipped { "…" } else { "" };
        let mut source_line = ellipsis(kept_from > 0).to_owned() + &printable(&before[kept_from..]);
        let underline_from = source_line.len() as u32;
        source_line += &printable(marked);
        let underline = (underline_from, source_line.len() as u32);
        source_line += &printable(rest);
        source_line += ellipsis(kept_to < after.len());

        Diagnostic {
            kind,
            message,
            help,
            suggestion,
            confusable,
            misleading,
            line: index.line(span.start),
            column: before.chars().count() as u32 + 1,
            span: (span.start, span.end),
            span_utf16: (index.utf16(span.start), index.utf16(span.end)),
            source_line,
            underline,
        }
    }
}

pub(crate) struct Problems<'t> {
    text: &'t str,
    reading: Reading,
    list: Vec<Problem>,
    /// Warnings from before it is known whether the text has errors.
    doubts: Vec<Problem>,
    /// How many errors were met, with those that only follow from others.
    failures: usize,
    stopped: bool,
    /// The statements that errors kept from being read, in lower case.
    skipped: String,
}

impl<'t> Problems<'t> {
    pub fn in_reading(text: &'t str, reading: Reading) -> Self {
        Self {
            text,
            reading,
            list: Vec::new(),
            doubts: Vec::new(),
            failures: 0,
            stopped: false,
            skipped: String::new(),
        }
    }

    pub fn reading(&self) -> Reading {
        self.reading
    }

    pub fn is_past_limit(&self) -> bool {
        self.list.iter().any(Problem::is_limit)
    }

    pub fn text(&self) -> &'t str {
        self.text
    }

    pub fn report(&mut self, problem: Problem) {
        if self.stopped {
            return;
        }
        let Details { kind, missing, .. } = &*problem.0;
        self.failures += usize::from(*kind != DiagnosticKind::Warning);
        self.stopped = *kind == DiagnosticKind::Limit || self.failures >= MOST_ERRORS;
        let skipped = |word| self.skipped.len() > MOST_SKIPPED || self.skipped.contains(word);
        if self.skipped.is_empty() || !missing.as_deref().is_some_and(skipped) {
            self.list.push(problem);
        }
    }

    /// Gives a warning that counts if the text turns out to have no errors. It takes the place of
    /// any such within its span.
    pub fn doubt(&mut self, warning: Problem) {
        let Span { start, end } = warning.0.span;
        self.doubts.retain(|Problem(other)| other.span.start < start || end < other.span.end);
        if self.doubts.len() < MOST_DOUBTS {
            self.doubts.push(warning);
        }
    }

    /// Notes that `words` were meant to be read, but an error was reported instead.
    pub fn skip(&mut self, words: &str) {
        if self.skipped.len() <= MOST_SKIPPED {
            self.skipped += &without_forms(words).to_ascii_lowercase();
            self.skipped.push('\n');
        }
    }

    pub fn failures(&self) -> usize {
        self.failures
    }

    /// Whether a limit, or the number of errors, has ended the reading.
    pub fn is_stopped(&self) -> bool {
        self.stopped
    }

    /// The number of the line where `span` starts.
    pub fn line(&self, span: Span) -> usize {
        let before = &self.text[..span.start as usize];
        before.matches(['\n', '\r']).count() - before.matches("\r\n").count() + 1
    }

    pub fn into_diagnostics(mut self) -> Vec<Diagnostic> {
        if self.failures == 0 {
            // One slip is one warning, and a doubt is about the cause.
            let is_doubted = |span| self.doubts.iter().any(|Problem(doubt)| doubt.span == span);
            self.list.retain(|Problem(warning)| !is_doubted(warning.span));
            self.list.append(&mut self.doubts);
        }
        if self.list.is_empty() {
            return Vec::new();
        }
        let index = TextIndex::new(self.text);
        self.list.sort_by_key(|Problem(it)| (it.kind != DiagnosticKind::Limit, it.span.start));
        self.list.into_iter().map(|problem| problem.locate(self.text, &index)).collect()
    }
}

/// `name` in backquotes, clipped, and fit for a terminal.
pub(crate) fn quote(name: &str) -> String {
    match name.char_indices().nth(LONG_NAME) {
        Some((end, _)) => format!("`{}…`", printable(&name[..end])),
        None => format!("`{}`", printable(name)),
    }
}

fn printable(text: &str) -> String {
    let replace = |character: char| match character {
        _ if character.is_whitespace() => ' ',
        _ if is_invisible(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(replace).collect()
}

/// The first of the `names` that are nearest to `word`, with its distance. Letter case is free.
pub(crate) fn nearest<'n>(
    word: &str,
    names: impl IntoIterator<Item = &'n str>,
) -> Option<(&'n str, usize)> {
    let clip = |name: &str| name.chars().take(LONG_NAME).collect::<String>().to_ascii_lowercase();
    let clipped = clip(word);
    let others = names.into_iter().filter(|name| *name != word);
    let distances = others.map(|name| (name, strsim::osa_distance(&clipped, &clip(name))));
    distances.min_by_key(|&(_, distance)| distance)
}

/// The one of `names` that `word` may be a slip for.
pub(crate) fn similar<'n>(word: &str, names: impl IntoIterator<Item = &'n str>) -> Option<&'n str> {
    let length = word.chars().take(LONG_NAME).count();
    let slips = (length + 1) / 3;
    let alike = |name: &&str| name.len().abs_diff(word.len()) <= 4 * slips;
    let (name, distance) = nearest(word, names.into_iter().filter(alike))?;
    (distance <= slips).then_some(name)
}
