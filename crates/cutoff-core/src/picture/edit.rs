//! Drawing by hand: a change to the picture, as the least change to the text.
//!
//! A name is *plain* if it stands outside every `for` and `if`, and its indices are numbers. It then
//! means one location at every value of the parameters. An edit changes only plain names and their
//! statements, except that a move adds a `place` and a rename changes a stem everywhere. Any other
//! edit is *generated*: it is made in a flat copy of the protocol, and the text stays as it is.
//!
//! An edit keeps every comment. What it gives always reads without errors at the present values.

mod arrows;
mod declarations;
mod draft;
mod lists;
mod locations;
mod rename;
mod sources;
mod survey;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use self::draft::Draft;
pub use self::sources::{ArrowSource, Generator, Sources, sources};
use self::survey::{Survey, tree_of};
use crate::model::protocol::Objective;
use crate::text::language::characters::without_forms;
use crate::text::language::reading::Reading;
use crate::text::language::scanner::{Scanner, Token};
use crate::text::language::source_map::Span;
use crate::text::language::text_index::TextIndex;
use crate::text::language::{FILE_LIMIT, Parameter, Parsed, parse};

/// A change to a protocol's picture. Locations go by their names, and points are those of `place`.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant says what its fields are")]
pub enum Edit {
    /// Adds a location that no rule mentions yet.
    AddLocation { name: String, at: (i32, i32) },
    /// Places a location.
    MoveLocation { name: String, to: (i32, i32) },
    /// Gives a location a name that no other has. For `wait0` of the family `wait[i]`, both `spin`
    /// and `spin0` rename the whole family.
    RenameLocation { name: String, to: String },
    /// Deletes a location with its arrows.
    DeleteLocation { name: String },
    /// Makes a location the start.
    SetStart { name: String },
    /// Makes a location a target, or no longer one.
    SetTarget { name: String, target: bool },
    /// Makes one more leader start in a location, or none any longer.
    SetLeader { name: String, leader: bool },
    /// Adds the rules of `label`, such as `R(0), W(1)`. With `at`, `to` is a new location there.
    AddRule { from: String, to: String, label: String, at: Option<(i32, i32)> },
    /// Puts the rules of `label` in place of all those from one location to another.
    Relabel { from: String, to: String, label: String },
    /// Deletes all the rules from one location to another. Both stay.
    DeleteArrow { from: String, to: String },
    /// Changes what follows the keywords `register`, `target` and `objective`, where one is given.
    Declare { registers: Option<String>, target: Option<String>, objective: Option<Objective> },
    /// Deletes every `place` that is outside blocks, unless nothing else makes its location.
    ClearPlaces,
}

/// A part of a text, and what takes its place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TextChange {
    /// The part, in bytes.
    pub span: (u32, u32),
    /// The same in UTF-16 code units.
    pub span_utf16: (u32, u32),
    /// Its replacement.
    pub insert: String,
}

/// What an edit comes to.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Edited {
    /// These changes, which are in order and do not overlap.
    Changes(Vec<TextChange>),
    /// No change, as the edit is about what a loop or a parameter makes.
    Generated {
        /// The statement that makes it.
        by: Generator,
        /// The flat text with the edit made. There is none if it would be too large, or if what was
        /// typed names a parameter, which would be a mere word there.
        copy: Option<String>,
    },
}

/// Why an edit cannot be made, in words for people.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct EditError(String);

/// What keeps an edit from a text.
enum Obstacle {
    Refused(String),
    /// This statement is not plain.
    Generated(Span),
}

type Outcome<T = ()> = Result<T, Obstacle>;

fn refuse<T>(reason: impl Into<String>) -> Outcome<T> {
    Err(Obstacle::Refused(reason.into()))
}

/// Works out `edit` for `text`, read with `settings`.
///
/// # Errors
///
/// If the text has errors or would get some, or the edit names something that is not there.
pub fn edit(text: &str, settings: &[(String, i64)], edit: &Edit) -> Result<Edited, EditError> {
    let parsed = parse(text, settings);
    let statement = match attempt(text, settings, &parsed, edit) {
        Ok(changes) => return Ok(Edited::Changes(changes)),
        Err(Obstacle::Refused(reason)) => return Err(EditError(reason)),
        Err(Obstacle::Generated(statement)) => statement,
    };
    let flat = parsed.protocol.as_ref().map(ToString::to_string).unwrap_or_default();
    let mut copy = None;
    if flat.len() <= FILE_LIMIT && !edit.names_one_of(&parsed.parameters) {
        match attempt(&flat, &[], &parse(&flat, &[]), edit) {
            Ok(changes) => copy = Some(applied(&flat, &changes)),
            Err(Obstacle::Refused(reason)) => return Err(EditError(reason)),
            Err(Obstacle::Generated(_)) => {}
        }
    }
    Ok(Edited::Generated { by: Generator::at(statement, &TextIndex::new(text)), copy })
}

fn attempt(
    text: &str,
    settings: &[(String, i64)],
    parsed: &Parsed,
    edit: &Edit,
) -> Outcome<Vec<TextChange>> {
    let (Some(protocol), map) = (&parsed.protocol, &parsed.source_map) else {
        return refuse("the text has errors: mend them first");
    };
    let (tree, reading) = tree_of(text, protocol, map.reading);
    let survey = Survey::new(&tree);
    let mut draft = Draft::new(text, settings, protocol, map, &survey, reading);
    match edit {
        Edit::AddLocation { name, at } => draft.add_location(name, *at).map(drop),
        Edit::MoveLocation { name, to } => draft.move_location(name, *to),
        Edit::RenameLocation { name, to } => draft.rename_location(name, to),
        Edit::DeleteLocation { name } => draft.delete_location(name),
        Edit::SetStart { name } => draft.set_start(name),
        Edit::SetTarget { name, target } => draft.set_target(name, *target),
        Edit::SetLeader { name, leader } => draft.set_leader(name, *leader),
        Edit::AddRule { from, to, label, at } => draft.add_rule(from, to, label, *at),
        Edit::Relabel { from, to, label } => draft.relabel(from, to, label),
        Edit::DeleteArrow { from, to } => draft.delete_arrow(from, to),
        Edit::Declare { registers, target, objective } => {
            draft.declare(registers.as_deref(), target.as_deref(), *objective)
        }
        Edit::ClearPlaces => draft.clear_places(),
    }?;
    draft.preview()?;
    Ok(draft.changes())
}

impl Edit {
    /// Whether a word of the labels or declarations in it is one of the `parameters`.
    fn names_one_of(&self, parameters: &[Parameter]) -> bool {
        let typed = match self {
            Self::AddRule { label, .. } | Self::Relabel { label, .. } => vec![label],
            Self::Declare { registers, target, .. } => registers.iter().chain(target).collect(),
            _ => Vec::new(),
        };
        typed.into_iter().any(|text| {
            let mut scanner = Scanner::new(text, Reading::Tidy);
            let is_named = |word: &str| parameters.iter().any(|it| without_forms(&it.name) == word);
            while scanner.token != Token::End && !is_named(&scanner.word()) {
                scanner.advance();
            }
            scanner.token != Token::End
        })
    }
}

/// `text` after `changes`.
fn applied(text: &str, changes: &[TextChange]) -> String {
    let (mut edited, mut kept) = (String::new(), 0);
    for TextChange { span, insert, .. } in changes {
        edited += &text[kept..span.0 as usize];
        edited += insert;
        kept = span.1 as usize;
    }
    edited + &text[kept..]
}
