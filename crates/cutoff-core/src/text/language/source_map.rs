//! Where each part of a flat protocol was written, for hovering and for edits of the text.

use std::ops::Range;

use super::reading::Reading;

/// A range of bytes in the text. `TextIndex` turns offsets into UTF-16 and into lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// A statement, and what it stands in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Site {
    /// Without its closing `;` or comment.
    pub statement: Span,
    /// The whole of the outermost `for` around it.
    pub in_loop: Option<Span>,
}

/// A label on an arrow, which made a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    pub site: Site,
    pub from: Span,
    pub to: Span,
    /// `R(0)`, `R(0) W(1)` or `W(1) when (a == 0)`.
    pub label: Span,
    /// All the labels of the arrow, with their commas.
    pub labels: Span,
}

/// A place where a location is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mention {
    pub span: Span,
    pub site: Site,
    /// Whether a guard counts it here. Then it is no end of the statement's arrow.
    pub in_guard: bool,
}

/// A `start`, `leader`, `register`, `target`, `objective` or `place` statement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Declaration {
    pub site: Site,
    /// What it declares: the name, the list, the condition, or the `x, y` of a place.
    pub argument: Span,
}

/// The lists by rule and by location are indexed as the protocol's are.
#[derive(Clone, Debug, Default)]
pub(crate) struct SourceMap {
    /// Every label that made a rule.
    pub origins: Vec<Origin>,
    /// By rule, indices into `origins`. There are several if the rule is given more than once.
    pub rules: Vec<Vec<u32>>,
    /// By location, in the order of the text.
    pub mentions: Vec<Vec<Mention>>,
    /// By location, the `place` that counts.
    pub places: Vec<Option<Declaration>>,
    /// The condition of the `target` statement.
    pub target: Span,
    /// How the text was read.
    pub reading: Reading,
}

impl SourceMap {
    /// The labels that made the rule with this index. There is at least one.
    pub fn origins_of(&self, rule: usize) -> impl Iterator<Item = &Origin> {
        self.rules[rule].iter().map(|&origin| &self.origins[origin as usize])
    }
}
