//! DOT. Every name is quoted, so none is taken for a keyword.

use super::legend;
use super::lines::Lines;
use crate::budget::Stop;
use crate::model::protocol::Protocol;
use crate::picture::layout::connections::{self, Connection};
use crate::picture::layout::label::Labels;
use crate::picture::layout::{DrawOptions, Drawing, Point};

/// The node that the start arrow leaves. No location has a space in its name.
pub(super) const START: &str = "\"start arrow\"";

/// Each rule of an arrow has a line, so whatever shares a line is one step.
const OR: &str = "\nor ";

/// Every arrow, even where the drawing leaves some out. `neato -n` keeps the positions.
pub(super) fn protocol(
    protocol: &Protocol,
    drawing: &Drawing,
    options: &DrawOptions,
    mut lines: Lines,
) -> Result<String, Stop> {
    let position = |at: Point| format!("pos=\"{},{}\"", at.x, 0.0 - at.y);
    let name = |location| quoted(protocol.location_name(location));
    lines.push("digraph protocol {\n  rankdir=LR;\n  node [shape=circle];")?;
    lines.push(format!("  label={};", quoted(&legend::lines(protocol).join("\n"))))?;
    if let Some(&tail) = drawing.start_arrow.first() {
        lines.push(format!("  {START} [shape=point, style=invis, {}];", position(tail)))?;
    }
    for location in &drawing.locations {
        let ring = if location.target { "peripheries=2, " } else { "" };
        let shape = if location.is_round() { "" } else { "shape=ellipse, " };
        let at = position(location.centre);
        let shade = if location.counted { "style=filled, fillcolor=gray85, " } else { "" };
        let leaders = legend::leaders(location).map(|it| format!("xlabel={}, ", quoted(&it)));
        let leaders = leaders.unwrap_or_default();
        lines.push(format!("  {} [{shape}{ring}{shade}{leaders}{at}];", quoted(&location.name)))?;
    }
    if protocol.has_crowd {
        lines.push(format!("  {START} -> {};", name(protocol.start)))?;
    }

    let labels = Labels::new(protocol);
    let edge = |connection: &Connection, text: String, style: &str| {
        format!(
            "  {} -> {} [label={}{style}];",
            name(connection.from),
            name(connection.to),
            quoted(&text)
        )
    };
    for connection in connections::connections(protocol) {
        lines.push(edge(&connection, connection.wording(protocol, &labels).text(OR), ""))?;
    }
    if options.idle_reads {
        for (connection, read) in connections::idle_reads(protocol) {
            lines.push(edge(&connection, labels.idle(read.as_ref()).text(OR), ", style=dashed"))?;
        }
    }
    lines.end_with("}")
}

/// A DOT string. A long one is in pieces, since Graphviz reads at most 16 KiB at once.
pub(super) fn quoted(text: &str) -> String {
    const PIECE: usize = 2000;
    let mut quoted = String::from('"');
    for (position, character) in text.chars().enumerate() {
        if position > 0 && position % PIECE == 0 {
            quoted.push_str("\" + \"");
        }
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
