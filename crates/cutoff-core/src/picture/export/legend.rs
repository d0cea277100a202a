//! What an exported diagram says in words, because its locations and arrows do not show it.

use crate::model::protocol::{Objective, Protocol};
use crate::picture::layout::text::{Line, SPACE};
use crate::picture::layout::{Drawing, DrawnLocation, TextStyle};

/// A legend that is set in type breaks its lines after about this many characters.
const LINE_LENGTH: usize = 60;
const MOST_LINES: usize = 8;

/// `at first: x = 0, y = 0`, and `objective avoid: inside >= 2` unless a ring says it all.
pub(super) fn lines(protocol: &Protocol) -> Vec<String> {
    let named = protocol.named_registers().map(|(name, first)| format!("{name} = {first}"));
    let mut lines = vec![match named.len() {
        0 => format!("register at first: {}", protocol.register_name()),
        _ => format!("at first: {}", named.collect::<Vec<_>>().join(", ")),
    }];
    if protocol.objective != Objective::Reach || protocol.condition_text().is_some() {
        let objective = protocol.objective.keyword();
        lines.push(format!("objective {objective}: {}", protocol.target_text()));
    }
    lines
}

/// The same with names set as in the diagram, and with what a reader of `drawing` needs besides.
pub(super) fn in_type(protocol: &Protocol, drawing: &Drawing) -> Vec<Line> {
    let mut lines = lines(protocol);
    let labels = drawing.arrows.iter().filter_map(|arrow| arrow.label.as_ref());
    if labels.flat_map(|label| &label.blocks).any(|block| block.framed) {
        lines.push("framed: one step".to_owned());
    }
    let drawn: usize = drawing.arrows.iter().map(|arrow| arrow.rules.len()).sum();
    if drawn < protocol.rules.len() {
        lines.push(format!("rules left out: {}", protocol.rules.len() - drawn));
    }
    lines.iter().flat_map(|text| set(text)).collect()
}

fn set(text: &str) -> Vec<Line> {
    let (mut lines, mut line, mut length) = (Vec::new(), Line::default(), 0);
    for word in text.split(' ') {
        if length > LINE_LENGTH && lines.len() + 1 == MOST_LINES {
            line.push(" …", TextStyle::Upright);
            break;
        } else if length > LINE_LENGTH {
            lines.push(std::mem::take(&mut line));
            length = 0;
        } else if length > 0 {
            line.push(SPACE, TextStyle::Upright);
        }
        length += word.chars().count() + 1;
        line.push_words(word);
    }
    lines.push(line);
    lines
}

/// `leader` or `2 leaders`, if any start in `location`.
pub(super) fn leaders(location: &DrawnLocation) -> Option<String> {
    match location.leaders {
        0 => None,
        1 => Some("leader".to_owned()),
        count => Some(format!("{count} leaders")),
    }
}
