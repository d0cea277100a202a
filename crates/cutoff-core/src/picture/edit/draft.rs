//! An edit in the making: changes to a text that leave its lines and comments tidy.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;

use super::survey::Survey;
use super::{Obstacle, Outcome, TextChange, applied, refuse};
use crate::model::protocol::{Location, Protocol};
use crate::text::language::characters::without_forms;
use crate::text::language::problem::quote;
use crate::text::language::reading::Reading;
use crate::text::language::scanner::tidy_name;
use crate::text::language::source_map::{SourceMap, Span};
use crate::text::language::syntax::StatementKind;
use crate::text::language::text_index::TextIndex;
use crate::text::language::{Diagnostic, parse};

const SPACES: [char; 3] = [' ', '\t', '\u{a0}'];

pub(super) struct Draft<'d> {
    pub text: &'d str,
    settings: &'d [(String, i64)],
    /// The text at the present values of its parameters, and where that is written.
    pub protocol: &'d Protocol,
    pub map: &'d SourceMap,
    /// The text as it is written, and how it was read for that.
    pub survey: &'d Survey<'d>,
    pub reading: Reading,
    index: TextIndex<'d>,
    line_end: &'static str,
    /// The statements that go.
    pub deleted: BTreeSet<Span>,
    changes: Vec<(Range<usize>, String)>,
    last_lines: Vec<String>,
}

/// A location of the picture.
pub(super) struct Subject<'d> {
    pub location: Location,
    /// As the picture has it, and as edits write it.
    pub name: &'d str,
    /// As the survey has it.
    pub word: Cow<'d, str>,
}

impl<'d> Draft<'d> {
    pub fn new(
        text: &'d str,
        settings: &'d [(String, i64)],
        protocol: &'d Protocol,
        map: &'d SourceMap,
        survey: &'d Survey<'d>,
        reading: Reading,
    ) -> Self {
        Self {
            text,
            settings,
            protocol,
            map,
            survey,
            reading,
            index: TextIndex::new(text),
            line_end: ["\r\n", "\r"].into_iter().find(|end| text.contains(end)).unwrap_or("\n"),
            deleted: BTreeSet::new(),
            changes: Vec::new(),
            last_lines: Vec::new(),
        }
    }

    /// A name of the protocol, as the survey has it.
    pub fn word<'n>(&self, name: &'n str) -> Cow<'n, str> {
        match self.reading == Reading::Literal || name.is_ascii() {
            true => name.into(),
            false => without_forms(name).into(),
        }
    }

    /// The same for a name that was typed.
    pub fn typed_word(&self, name: &str) -> String {
        self.word(&tidy_name(name.trim())).into_owned()
    }

    pub fn subject(&self, name: &str) -> Outcome<Subject<'d>> {
        let typed = self.typed_word(name);
        let found = self.subjects().find(|subject| subject.word == typed);
        found.map_or_else(|| refuse(format!("there is no location {}", quote(name))), Ok)
    }

    pub fn subjects(&self) -> impl Iterator<Item = Subject<'d>> {
        let protocol = self.protocol;
        protocol.locations().map(move |location| {
            let name = protocol.location_name(location);
            Subject { location, name, word: self.word(name) }
        })
    }

    pub fn line(&self, span: Span) -> u32 {
        self.index.line(span.start)
    }

    /// Refuses to rewrite a part that goes over several lines, which may have comments between them.
    pub fn on_one_line(&self, span: Span) -> Outcome {
        if !self.text[span.range()].contains(['\n', '\r']) {
            return Ok(());
        }
        refuse(format!("this goes on from line {} to the next: change it there", self.line(span)))
    }

    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.changes.push((span.range(), text.into()));
    }

    pub fn insert_after(&mut self, span: Span, text: String) {
        self.replace(Span { start: span.end, end: span.end }, text);
    }

    /// Adds a line outside blocks, below the last statement of a kind, or else at the end.
    pub fn add_line(&mut self, line: String, is_like: fn(&StatementKind) -> bool) {
        let statements = &self.survey.tree.statements;
        let Some(like) = self.survey.find(is_like).pop() else { return self.append(line) };
        let last = statements.partition_point(|outer| outer.span.end < like.statement.span.end);
        let mut end = self.index.line_range(statements[last].span.end).end;
        // A block may open on the same line.
        for next in &statements[last + 1..] {
            if (next.span.start as usize) < end {
                end = self.index.line_range(next.span.end).end;
            }
        }
        self.changes.push((end..end, format!("{}{line}", self.line_end)));
    }

    /// Adds a line at the very end, where a `place` overrules all others.
    pub fn append(&mut self, line: String) {
        self.last_lines.push(line);
    }

    /// The protocol with the changes so far.
    pub fn preview(&self) -> Outcome<Protocol> {
        let mut parsed = parse(&applied(self.text, &self.changes()), self.settings);
        parsed.protocol.ok_or_else(|| {
            let Diagnostic { message, help, .. } = parsed.diagnostics.swap_remove(0);
            Obstacle::Refused(help.map_or(message.clone(), |help| format!("{message}: {help}")))
        })
    }

    pub fn changes(&self) -> Vec<TextChange> {
        let change = |(range, insert): (Range<usize>, String)| {
            let span = (range.start as u32, range.end as u32);
            let span_utf16 = (self.index.utf16(span.0), self.index.utf16(span.1));
            TextChange { span, span_utf16, insert }
        };
        self.ordered_changes().into_iter().map(change).collect()
    }

    fn ordered_changes(&self) -> Vec<(Range<usize>, String)> {
        let mut changes = self.changes.clone();
        changes.extend(self.deletions().into_iter().map(|range| (range, String::new())));
        changes.retain(|(range, insert)| self.text[range.clone()] != *insert);
        changes.sort_by_key(|(range, _)| (range.start, range.end));
        if !self.last_lines.is_empty() {
            let last_line = self.text.trim_end().rsplit(['\n', '\r']).next().unwrap_or_default();
            let closing = &self.text[self.text.trim_end().len()..];
            // The places stand together, after a blank line.
            let wanted = if last_line.starts_with("place ") { 1 } else { 2 };
            let mut lines =
                self.line_end.repeat(wanted - closing.matches(self.line_end).count().min(wanted));
            if lines.is_empty() && !self.text.ends_with(['\n', '\r']) {
                lines += self.line_end;
            }
            lines.extend(self.last_lines.iter().flat_map(|line| [line, self.line_end]));
            changes.push((self.text.len()..self.text.len(), lines));
        }
        changes
    }

    /// Each deleted statement with its `;`, and with its line if nothing else is on it.
    fn deletions(&self) -> Vec<Range<usize>> {
        let mut ranges: Vec<Range<usize>> = Vec::new();
        for span in &self.deleted {
            let rest = self.text[span.end as usize..]
                .trim_start_matches(|c| c == ';' || SPACES.contains(&c));
            let end = self.text.len() - rest.len();
            match ranges.last_mut() {
                Some(last) if last.end == span.start as usize => last.end = end,
                _ => ranges.push(span.start as usize..end),
            }
        }
        for range in &mut ranges {
            let (before, after) =
                (self.text[..range.start].trim_end_matches(SPACES), &self.text[range.end..]);
            let line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| after.starts_with(end));
            if line_end.is_some() || after.is_empty() {
                range.start = before.len();
                if before.is_empty() || before.ends_with(['\n', '\r']) {
                    range.end += line_end.map_or(0, str::len);
                }
            }
        }
        ranges
    }
}
