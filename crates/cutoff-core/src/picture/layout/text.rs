//! Text as it is set in a drawing: pieces on the base line or below it, and their estimated width.
//!
//! The core has no fonts. The estimates are a little generous for a Times-like face.

use serde::Serialize;

/// The font size of a location's name.
pub(crate) const NAME_SIZE: f64 = 17.0;
/// The font size of an arrow's label, and the distance between its lines.
pub(crate) const LABEL_SIZE: f64 = 14.0;
pub(crate) const LINE_HEIGHT: f64 = 16.0;
const SUBSCRIPT_SCALE: f64 = 0.72;
const BOLD_SCALE: f64 = 1.2;

/// The space between words. Mathematics drops an ordinary one, and so does the end of a line.
pub(crate) const SPACE: &str = "\u{a0}";

/// A longer name is drawn with an ellipsis in its middle.
const LONGEST_NAME: usize = 24;

/// How a piece of text is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TextStyle {
    /// Words, numbers and punctuation.
    Upright,
    /// A name of one letter.
    Italic,
    /// The indices of a name.
    Subscript,
    /// In bold: the "or" between two rules, and the "when" of a guard.
    Keyword,
}

/// A piece of text in one style.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TextPiece {
    /// The characters, with no markup.
    pub text: String,
    /// How they are set.
    pub style: TextStyle,
}

/// One line of pieces.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Line(pub Vec<TextPiece>);

impl Line {
    pub fn name(name: &str) -> Self {
        let mut line = Self::default();
        line.push_name(name);
        line
    }

    pub fn push(&mut self, text: &str, style: TextStyle) {
        match self.0.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if last.style == style => last.text.push_str(text),
            _ => self.0.push(TextPiece { text: text.to_owned(), style }),
        }
    }

    /// Sets a name as the page does: a single letter slants, and indices are subscripts.
    pub fn push_name(&mut self, name: &str) {
        let name = clipped(name);
        let bare = name.trim_end_matches(['\'', '′']);
        let (stem, indices) = stem_and_indices(bare).unwrap_or((bare, ""));
        let slants =
            stem.chars().count() == 1 && stem.chars().all(|c| c.is_alphabetic() && c < 'Ѐ');
        self.push(stem, if slants { TextStyle::Italic } else { TextStyle::Upright });
        self.push(&indices.replace('_', ","), TextStyle::Subscript);
        self.push(&"′".repeat(name[bare.len()..].chars().count()), TextStyle::Upright);
    }

    /// Adds a piece of a protocol's text, such as a condition.
    pub fn push_words(&mut self, text: &str) {
        for (position, word) in text.split(' ').enumerate() {
            if position > 0 {
                self.push(SPACE, TextStyle::Upright);
            }
            let word = match word {
                ">=" => "≥",
                "<=" => "≤",
                "!=" => "≠",
                "==" => "=",
                _ => word,
            };
            for part in word.split_inclusive(['(', ')', ',', ':']) {
                let name = part.trim_end_matches(['(', ')', ',', ':']);
                self.push_name(name);
                self.push(&part[name.len()..], TextStyle::Upright);
            }
        }
    }

    pub fn append(&mut self, other: &Self) {
        for piece in &other.0 {
            self.push(&piece.text, piece.style);
        }
    }

    pub fn width(&self, font_size: f64) -> f64 {
        let width = |piece: &TextPiece| {
            let scale = match piece.style {
                TextStyle::Subscript => SUBSCRIPT_SCALE,
                TextStyle::Keyword => BOLD_SCALE,
                TextStyle::Upright | TextStyle::Italic => 1.0,
            };
            piece.text.chars().map(advance).sum::<f64>() * scale
        };
        self.0.iter().map(width).sum::<f64>() * font_size
    }
}

/// Splits `s12`, `c1_2`, `q_halt` and `qf`.
fn stem_and_indices(name: &str) -> Option<(&str, &str)> {
    let is_index = |part: &str| !part.is_empty() && part.chars().all(char::is_alphanumeric);
    let rest = name.trim_start_matches(char::is_alphabetic);
    let stem = &name[..name.len() - rest.len()];
    match rest.strip_prefix('_') {
        _ if name == "qf" => Some(("q", "f")),
        Some(word) if stem.chars().count() == 1 && word.chars().count() > 1 => {
            (is_index(word) && word.starts_with(char::is_alphabetic)).then_some((stem, word))
        }
        _ => (!stem.is_empty() && rest.split('_').all(is_index)).then_some((stem, rest)),
    }
}

fn clipped(name: &str) -> String {
    if name.chars().nth(LONGEST_NAME).is_none() {
        return name.to_owned();
    }
    let tail: Vec<char> = name.chars().rev().take(LONGEST_NAME / 3).collect();
    name.chars().take(LONGEST_NAME / 2).chain(['…']).chain(tail.into_iter().rev()).collect()
}

/// About how wide a character is, in ems.
fn advance(character: char) -> f64 {
    match character {
        ' ' | '\u{a0}' | ',' | '.' | ':' | '′' | 'i' | 'j' | 'l' => 0.29,
        '(' | ')' | 'f' | 'r' | 't' => 0.37,
        'm' | 'w' => 0.76,
        'M' | 'W' | '…' => 0.95,
        'A'..='Z' => 0.7,
        '\u{300}'..='\u{36f}' => 0.0,
        '\0'..='\u{7f}' => 0.52,
        '\u{80}'..='\u{10ff}' => 0.6,
        _ => 1.05,
    }
}
