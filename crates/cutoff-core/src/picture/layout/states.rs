//! Draws a graph of states from the top down, a row for each of its [`layers`].

use super::connections::Connection;
use super::geometry::Point;
use super::layers::{LayerNode, LayerPlace, layers};
use super::text::Line;
use super::{Caption, Drawing, DrawnLocation, join, location_width};
use crate::model::protocol::Location;

const ROW_GAP: f64 = 100.0;
const NODE_GAP: f64 = 50.0;
/// How far a figure extends before it is wrapped or moved, to keep within the numbers of TeX.
const REACH: f64 = 15_000.0;

/// A node. The first is the initial one.
pub(crate) struct State {
    pub label: Line,
    pub target: bool,
    /// Whether it goes below all the others.
    pub last: bool,
}

/// An edge, with a line of its label for each way to take it.
pub(crate) struct Transition {
    pub from: u32,
    pub to: u32,
    pub lines: Vec<Line>,
}

/// The locations of the drawing are the states, named by their numbers.
pub(crate) fn draw(states: Vec<State>, transitions: Vec<Transition>) -> Drawing {
    let node = |(index, state): (usize, &State)| LayerNode {
        initial: index == 0,
        last: state.last,
        layer: None,
    };
    let nodes: Vec<_> = states.iter().enumerate().map(node).collect();
    let edges: Vec<_> = transitions.iter().map(|it| (it.from as usize, it.to as usize)).collect();
    let widths: Vec<f64> = states.iter().map(|state| location_width(&state.label)).collect();
    let centres = centres(&layers(&nodes, &edges), &widths);

    let locations = states.into_iter().enumerate().map(|(index, state)| DrawnLocation {
        name: index.to_string(),
        label: state.label.0,
        centre: centres[index],
        width: widths[index],
        start: index == 0,
        leaders: 0,
        target: state.target,
        counted: false,
        placed: false,
    });
    let (connections, captions) = transitions.into_iter().map(connection_and_caption).unzip();
    join(locations.collect(), Some(Location(0)), connections, captions, Vec::new())
}

/// Each row is closed up and centred. A layer that is too wide for one row takes several.
fn centres(places: &[LayerPlace], widths: &[f64]) -> Vec<Point> {
    let mut order: Vec<usize> = (0..places.len()).collect();
    order.sort_by(|&a, &b| {
        places[a].layer.cmp(&places[b].layer).then(places[a].offset.total_cmp(&places[b].offset))
    });
    let room = |row: &[usize]| row.iter().map(|&node| widths[node] + NODE_GAP).sum::<f64>();
    let rows = order.chunk_by(|&a, &b| places[a].layer == places[b].layer);
    let rows: Vec<&[usize]> = rows
        .flat_map(|layer| layer.chunks(layer.len().div_ceil((room(layer) / REACH).ceil() as usize)))
        .collect();
    let top = (REACH - rows.len() as f64 * ROW_GAP).min(0.0);
    let mut centres = vec![Point::default(); places.len()];
    for (depth, row) in rows.into_iter().enumerate() {
        let mut left = -room(row) / 2.0;
        for &node in row {
            let x = ((left + room(&[node]) / 2.0) / 10.0).round() * 10.0;
            centres[node] = Point::new(x, top + depth as f64 * ROW_GAP);
            left += room(&[node]);
        }
    }
    centres
}

fn connection_and_caption(Transition { from, to, lines }: Transition) -> (Connection, Caption) {
    let connection = Connection { from: Location(from), to: Location(to), rules: Vec::new() };
    (connection, Caption::of_lines(lines))
}
