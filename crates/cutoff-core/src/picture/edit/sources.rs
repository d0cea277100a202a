//! Where the parts of a picture stand in the text.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::declarations::{argument, is_register, is_target};
use super::survey::{Survey, Use, tree_of};
use crate::picture::layout::MOST_ARROWS;
use crate::picture::layout::connections::connections;
use crate::text::language::parse;
use crate::text::language::source_map::{Origin, Span};
use crate::text::language::stems::index_after;
use crate::text::language::syntax::StatementKind;
use crate::text::language::text_index::TextIndex;

/// The spans of a protocol's parts, in UTF-16 code units, and what the forms that edit them show.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Sources {
    /// For each location, in the protocol's order, the places that name it.
    pub locations: Vec<Vec<(u32, u32)>>,
    /// For each location, its index if it is one of a family: `0` for `wait0` of `wait[i]`.
    pub indices: Vec<Option<String>>,
    /// The first 10,000 arrows.
    pub arrows: Vec<ArrowSource>,
    /// What follows `register`, as it is written. Several statements have commas between them.
    pub registers: String,
    /// What follows `target`, as it is written.
    pub target: String,
    /// A name for a new location, which no other has at any value of the parameters.
    pub fresh_name: String,
}

/// The statements that make the rules from one location to another.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ArrowSource {
    /// The name of the location that the rules leave.
    pub from: String,
    /// The name of the location that they enter.
    pub to: String,
    /// The statements, in order.
    pub statements: Vec<(u32, u32)>,
    /// Their labels, as they are written, with commas between them.
    pub label: String,
    /// The first of them that is not plain.
    pub generator: Option<Generator>,
}

/// A statement that is in a `for` or an `if`, or that computes an index.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Generator {
    /// The line where it starts, from 1.
    pub line: u32,
    /// All of it, in UTF-16 code units.
    pub span_utf16: (u32, u32),
}

impl Generator {
    pub(super) fn at(statement: Span, index: &TextIndex) -> Self {
        Self { line: index.line(statement.start), span_utf16: utf16(statement, index) }
    }
}

/// Finds the parts of the protocol in `text`. A text with errors has none.
pub fn sources(text: &str, settings: &[(String, i64)]) -> Sources {
    let parsed = parse(text, settings);
    let Some(protocol) = parsed.protocol else { return Sources::default() };
    let (map, index) = (parsed.source_map, TextIndex::new(text));
    let tree = tree_of(text, &protocol, map.reading).0;
    let survey = Survey::new(&tree);

    let generated = survey.arrows().filter(|ends| !ends.iter().all(Use::is_plain));
    let generated: FxHashSet<Span> = generated.map(|ends| ends[0].statement()).collect();
    let arrows = connections(&protocol).into_iter().take(MOST_ARROWS).map(|connection| {
        let mut origins: Vec<&Origin> =
            connection.rules.iter().flat_map(|&rule| map.origins_of(rule as usize)).collect();
        origins.sort_by_key(|origin| origin.site);
        origins.dedup_by_key(|origin| origin.site);
        let mut statements = origins.iter().map(|origin| origin.site.statement);
        let labels: Vec<&str> = origins.iter().map(|origin| &text[origin.labels.range()]).collect();
        ArrowSource {
            from: protocol.location_name(connection.from).to_owned(),
            to: protocol.location_name(connection.to).to_owned(),
            statements: statements.clone().map(|statement| utf16(statement, &index)).collect(),
            label: labels.join(", "),
            generator: statements
                .find(|statement| generated.contains(statement))
                .map(|statement| Generator::at(statement, &index)),
        }
    });

    let indexed = survey.uses.iter().filter(|used| !used.name.indices.is_empty());
    let stems: FxHashSet<&str> = indexed.map(|used| used.stem).collect();
    let index_of = |name: &String| {
        let indices = stems.iter().filter_map(|stem| index_after(stem, name));
        indices.max_by_key(|index| index.len()).map(str::to_owned)
    };
    // Those of a block are not there to be edited, so the protocol says what they come to.
    let written = |is_of_kind: fn(&StatementKind) -> bool| {
        let leaves = survey.find(is_of_kind).into_iter();
        let parts = leaves.map(|leaf| Some(&text[argument(&leaf.plain().ok()?.kind).range()]));
        let joined = parts.collect::<Option<Vec<_>>>()?.join(", ");
        (!joined.contains(['\n', '\r'])).then_some(joined)
    };
    let mentions = map.mentions.iter();
    Sources {
        locations: mentions
            .map(|all| all.iter().map(|mention| utf16(mention.span, &index)).collect())
            .collect(),
        indices: protocol.location_names.iter().map(index_of).collect(),
        arrows: arrows.collect(),
        registers: written(is_register).unwrap_or_else(|| protocol.registers_text()),
        target: written(is_target).unwrap_or_else(|| protocol.target_text()),
        fresh_name: fresh_name(&survey, &stems),
    }
}

/// The first of q1, q2, … that the text never has, or the like if it has a family `q[i]`.
fn fresh_name(survey: &Survey, stems: &FxHashSet<&str>) -> String {
    let taken: FxHashSet<&str> = survey.uses.iter().map(|used| used.stem).collect();
    let letters = (1..).flat_map(|length| ["q", "p", "r"].map(|letter| letter.repeat(length)));
    let free = letters.filter(|stem| !stems.contains(stem.as_str()));
    let mut names = free.flat_map(|stem| (1_u32..).map(move |number| format!("{stem}{number}")));
    names.find(|name| !taken.contains(name.as_str())).unwrap_or_default()
}

fn utf16(span: Span, index: &TextIndex) -> (u32, u32) {
    (index.utf16(span.start), index.utf16(span.end))
}
