//! Arrows of one stroke: straight, bent, loops and the start arrow.
//!
//! Each tries a few shapes on the canvas and takes the one that is least in the way.

use super::canvas::Canvas;
use super::connections::Connection;
use super::geometry::{Outline, Path, Point, RADIUS};
use crate::model::protocol::Location;

/// The cost of a cell of another location. An arrow that costs this much needs another way.
const BLOCKED: f64 = 1000.0;
const ON_LABEL: f64 = 6.0;
const ON_INK: f64 = 4.0;
const BESIDE_INK: f64 = 0.7;

/// The angles at which an arrow may leave the straight line, to the right of its way if positive.
/// So arrows back along a row pass above it, as do all their like.
const BENDS: [f64; 11] = [0.0, 22.0, -22.0, 36.0, -36.0, 50.0, -50.0, 64.0, -64.0, 80.0, -80.0];
const START_LENGTH: f64 = 24.0;

/// The best curve for `connection`, or `None` if each runs into a location. One of a nest has its bend.
pub(super) fn curve(
    canvas: &Canvas,
    outlines: &[Outline],
    connection: &Connection,
    has_reverse: bool,
    nested: Option<f64>,
) -> Option<Path> {
    let (from, to) = (outlines[connection.from.index()], outlines[connection.to.index()]);
    let arc = nested.map(|bend| bent(from, to, bend));
    if arc
        .as_ref()
        .is_some_and(|arc| obstruction(canvas, arc, [connection.from, connection.to]) < BLOCKED)
    {
        return arc;
    }
    let mut best: Option<(f64, Path)> = None;
    for (path, handicap) in choices(from, to, has_reverse) {
        if best.as_ref().is_some_and(|(cost, _)| *cost <= handicap) {
            continue;
        }
        let cost = handicap + obstruction(canvas, &path, [connection.from, connection.to]);
        if best.as_ref().is_none_or(|(least, _)| cost < *least) {
            best = Some((cost, path));
        }
    }
    best.filter(|(cost, _)| *cost < BLOCKED).map(|(_, path)| path)
}

/// A curve that takes no notice of what is in its way.
pub(super) fn blind_curve(from: Outline, to: Outline, straight: bool) -> Path {
    bent(from, to, if straight { BENDS[0] } else { BENDS[3] })
}

/// Every curve that an arrow may take, each with how much it dislikes to.
pub(super) fn choices(
    from: Outline,
    to: Outline,
    has_reverse: bool,
) -> impl Iterator<Item = (Path, f64)> {
    let bends = BENDS.into_iter().skip(has_reverse.into());
    bends.map(move |bend| {
        (bent(from, to, bend), bend.abs() / 7.0 + if bend < 0.0 { 5.0 } else { 0.0 })
    })
}

fn bent(from: Outline, to: Outline, degrees: f64) -> Path {
    let way = (to.centre - from.centre).unit();
    let turn = Point::towards(degrees);
    let out = way * turn.x + way.normal() * turn.y;
    let back = way * -turn.x + way.normal() * turn.y;
    let (start, end) = (from.border(out), to.border(back));
    // A slight bend stays flat however long it is.
    let length = (end - start).length();
    let reach = (0.38 * length).min(20.0 + length * degrees.abs() / 240.0);
    Path(vec![start, start + out * reach, end + back * reach, end])
}

/// A loop on the freest side of a location, with room beyond it for a label of `label_size`.
pub(super) fn self_loop(
    canvas: &Canvas,
    location: Location,
    outline: Outline,
    label_size: Point,
) -> Path {
    const SIDES: [f64; 8] = [-90.0, 90.0, 0.0, 180.0, -45.0, -135.0, 45.0, 135.0];
    let shape = |side: f64| {
        let way = Point::towards(side);
        // On a stretched location the loop keeps its size, around the nearer end.
        let inside = outline.centre + Point::new(way.x * (outline.width / 2.0 - RADIUS), 0.0);
        let (out, back) = (Point::towards(side + 27.0), Point::towards(side - 27.0));
        let (start, end) = (outline.exit(inside, out), outline.exit(inside, back));
        Path(vec![start, start + out * 40.0, end + back * 40.0, end])
    };
    freest(canvas, &SIDES, shape, |side, path| {
        let way = Point::towards(side);
        let beyond = 32.0 + (way.x * label_size.x).abs() / 2.0 + (way.y * label_size.y).abs() / 2.0;
        let label = super::Rect::around(outline.border(way) + way * beyond, label_size);
        let crowded = canvas.under(label).filter(|mark| mark.inside || mark.ink || mark.labels > 0);
        obstruction(canvas, path, [location; 2]) + crowded.count() as f64
    })
}

/// The short arrow that points at the start location.
pub(super) fn start_arrow(canvas: &Canvas, location: Location, outline: Outline) -> Path {
    const SIDES: [f64; 8] = [180.0, -135.0, 135.0, -90.0, 90.0, -45.0, 45.0, 0.0];
    let shape = |side: f64| {
        let way = Point::towards(side);
        Path::line(outline.border(way) + way * START_LENGTH, outline.border(way))
    };
    freest(canvas, &SIDES, shape, |_, path| obstruction(canvas, path, [location; 2]))
}

/// The shape on the side that costs least, with a slight liking for earlier sides.
fn freest(
    canvas: &Canvas,
    sides: &[f64],
    shape: impl Fn(f64) -> Path,
    cost: impl Fn(f64, &Path) -> f64,
) -> Path {
    let mut best = (f64::MAX, shape(sides[0]));
    for (rank, &side) in (0..).zip(sides) {
        let handicap = f64::from(rank);
        if best.0 <= handicap || canvas.is_spent() {
            break;
        }
        let path = shape(side);
        let cost = handicap + cost(side, &path);
        if cost < best.0 {
            best = (cost, path);
        }
    }
    best.1
}

fn obstruction(canvas: &Canvas, path: &Path, ends: [Location; 2]) -> f64 {
    let costs = canvas.along(path).map(|mark| match mark.location {
        Some(location) if !ends.contains(&location) => BLOCKED,
        _ if mark.labels > 0 => ON_LABEL,
        _ if mark.ink => ON_INK,
        None if mark.beside_ink => BESIDE_INK,
        _ => 0.0,
    });
    costs.sum()
}
