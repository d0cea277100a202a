//! Lays a protocol out in the plane, for the page and for TikZ alike.
//!
//! Rules become [`connections`], which are cut into [`chains`]. These get rows of a [`grid`], and
//! [`place`] adds the hints. The [`sheet`] then finds the [`fans`], and draws [`curves`],
//! [`bundles`] and [`captions`] on a [`canvas`] that keeps them apart, and [`untangle`] mends what
//! still touches. The result depends on the protocol alone, and the effort has a fixed bound, so
//! drawing needs no budget.

mod bundles;
mod canvas;
mod captions;
mod chains;
pub(crate) mod connections;
mod curves;
mod fans;
mod geometry;
mod grid;
pub(crate) mod label;
mod lattice;
pub(crate) mod layers;
mod place;
mod rails;
mod report;
mod sheet;
pub(crate) mod states;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod typeset;
mod untangle;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use self::chains::Forest;
use self::connections::Connection;
use self::geometry::{Outline, Path, RADIUS};
pub use self::geometry::{Point, Rect};
use self::label::Labels;
pub use self::report::{Arrow, Branch, Drawing, DrawnLocation, DrawnRegister, Label, TextBlock};
use self::sheet::{Sheet, Stroke};
use self::text::{Line, NAME_SIZE};
pub use self::text::{TextPiece, TextStyle};
use self::typeset::Caption;
use crate::model::protocol::{Location, Protocol};

/// More arrows than this are left out. It is enough for two at each location of any protocol.
pub(crate) const MOST_ARROWS: usize = 10_000;
const MARGIN: f64 = 8.0;

/// What a drawing shows beyond the rules.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(default)]
#[non_exhaustive]
pub struct DrawOptions {
    /// Whether to draw the omitted reads, as loops.
    pub idle_reads: bool,
}

/// Lays out `protocol`. Locations with a `place` hint are exactly there.
pub fn draw(protocol: &Protocol, options: &DrawOptions) -> Drawing {
    let mut notes = Vec::new();
    let mut connections = connections::connections(protocol);
    let forest = Forest::new(protocol, &connections);
    if connections.len() > MOST_ARROWS {
        notes.push(format!("Only {MOST_ARROWS} of the {} arrows are drawn.", connections.len()));
        connections.sort_by_key(|connection| {
            forest.parent[connection.to.index()] != Some(connection.from)
        });
        connections.truncate(MOST_ARROWS);
    }

    let labels = Labels::new(protocol);
    let mut captions: Vec<Caption> = connections
        .iter()
        .map(|connection| Caption::new(&connection.wording(protocol, &labels)))
        .collect();
    let names: Vec<Line> = protocol.location_names.iter().map(|name| Line::name(name)).collect();
    let widths: Vec<f64> = names.iter().map(location_width).collect();
    let label_widths: Vec<f64> = captions.iter().map(|caption| caption.size.x).collect();
    let outlines = place::place(protocol, &forest, &widths, &connections, &label_widths);

    if options.idle_reads {
        for (connection, read) in connections::idle_reads(protocol) {
            connections.push(connection);
            captions.push(Caption::new(&labels.idle(read.as_ref())));
        }
    }
    let start = protocol.has_crowd.then_some(protocol.start);
    let condition = protocol.condition_text();
    let counted = protocol.target.locations();
    let locations = protocol.locations().zip(names).zip(outlines);
    let locations = locations.map(|((location, name), outline)| DrawnLocation {
        name: protocol.location_name(location).to_owned(),
        label: name.0,
        centre: outline.centre,
        width: outline.width,
        start: Some(location) == start,
        leaders: protocol.leaders.iter().filter(|&&leader| leader == location).count() as u32,
        target: protocol.lists(location),
        counted: condition.is_some() && counted.binary_search(&location).is_ok(),
        placed: protocol.places[location.index()].is_some(),
    });
    let drawing = join(locations.collect(), start, connections, captions, notes);
    let registers = protocol.named_registers();
    let registers =
        registers.map(|(name, first)| DrawnRegister { name: name.into(), first: first.into() });
    Drawing { registers: registers.collect(), condition, ..drawing }
}

/// Draws the arrows between locations that have their places.
fn join(
    locations: Vec<DrawnLocation>,
    start: Option<Location>,
    connections: Vec<Connection>,
    captions: Vec<Caption>,
    mut notes: Vec<String>,
) -> Drawing {
    let outline = |at: &DrawnLocation| Outline { centre: at.centre, width: at.width };
    let outlines: Vec<Outline> = locations.iter().map(outline).collect();
    let sizes: Vec<Point> = captions.iter().map(|caption| caption.size).collect();
    let numbers = numbered(&captions);
    let sheet = Sheet::draw(start, &connections, &outlines, &sizes, &numbers);
    if sheet.is_rough() {
        notes.push("The drawing is large, so some arrows and labels may overlap.".to_owned());
    }
    let Sheet { strokes, start_arrow, .. } = sheet;
    let bounds = bounds(&outlines, &strokes, &sizes, &start_arrow);
    let arrows = connections.into_iter().zip(captions).zip(strokes);
    let arrows = arrows
        .map(|((connection, text), stroke)| arrow(&locations, connection, text, stroke))
        .collect();
    let start_arrow = start_arrow.into_points();
    Drawing {
        bounds,
        locations,
        arrows,
        start_arrow,
        registers: Vec::new(),
        condition: None,
        notes,
    }
}

/// A circle while the name fits, and then wider in steps, so that a new letter seldom moves anything.
fn location_width(name: &Line) -> f64 {
    let needed = name.width(NAME_SIZE) + 10.0;
    if needed <= 2.0 * RADIUS { 2.0 * RADIUS } else { ((needed + 8.0) / 10.0).ceil() * 10.0 }
}

/// A number for each caption, the same for those that say the same.
fn numbered(captions: &[Caption]) -> Vec<usize> {
    let mut firsts = FxHashMap::default();
    let number = |(index, text)| *firsts.entry(text).or_insert(index);
    captions.iter().map(|caption| &caption.text).enumerate().map(number).collect()
}

fn bounds(outlines: &[Outline], strokes: &[Stroke], sizes: &[Point], start_arrow: &Path) -> Rect {
    let locations = outlines.iter().flat_map(|outline| outline.rect().corners());
    let labels =
        strokes.iter().zip(sizes).filter_map(|(s, &size)| Some(Rect::around(s.label?, size)));
    let paths = strokes.iter().map(|stroke| &stroke.path).chain([start_arrow]);
    let paths = paths.filter(|path| !path.0.is_empty()).flat_map(|path| path.at_shares(16));
    Rect::holding(locations.chain(labels.flat_map(Rect::corners)).chain(paths)).grown(MARGIN)
}

fn arrow(
    locations: &[DrawnLocation],
    connection: Connection,
    caption: Caption,
    stroke: Stroke,
) -> Arrow {
    let label = stroke.label.map(|centre| caption.at(centre.rounded(), stroke.is_crossed));
    let head = !stroke.headless;
    Arrow {
        from: locations[connection.from.index()].name.clone(),
        to: locations[connection.to.index()].name.clone(),
        rules: connection.rules,
        text: caption.text,
        path: stroke.path.into_points(),
        branch: stroke.branch.map(|(bundle, own)| Branch { bundle, path: own.into_points(), head }),
        label,
    }
}
