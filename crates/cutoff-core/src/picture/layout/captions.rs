//! Puts a label beside its arrow, where it covers least.

use rustc_hash::FxHashSet;

use super::canvas::{Canvas, Cell, SAMPLE_GAP};
use super::geometry::{Path, Point, Rect};

/// The space between a label and its arrow.
const AIR: f64 = 3.0;
/// Spots are tried this many samples apart, and this many of them at most.
const STRIDE: usize = 2;
const MOST_SPOTS: usize = 40;
/// The handicap of the inside of a curve, or of the lower or left side of a line.
const INNER_SIDE: f64 = 2.5;

/// Where along its arrow a label would like to be.
#[derive(Clone, Copy, Default)]
pub(super) enum Anchor {
    Start,
    #[default]
    Middle,
    End,
    Near(Point),
}

/// The centre for a label of `size`. It is marked on the canvas.
pub(super) fn place(canvas: &mut Canvas, path: &Path, size: Point, anchor: Anchor) -> Point {
    let samples = if canvas.is_spent() { Vec::new() } else { path.samples(SAMPLE_GAP) };
    let own = samples.iter().copied().map(Cell::at).collect();
    let mut best = (f64::MAX, path.0[0]);
    for (centre, handicap) in spots(path, samples, size, anchor) {
        if best.0 < f64::MAX && canvas.is_spent() {
            break;
        }
        if handicap < best.0 {
            let cost = handicap + cover(canvas, Rect::around(centre, size), &own);
            if cost < best.0 {
                best = (cost, centre);
            }
        }
    }
    canvas.label(Rect::around(best.1, size), 1);
    best.1
}

/// The centres that a label can have beside `path`, each with how much it dislikes to be there.
pub(super) fn spots(
    path: &Path,
    mut samples: Vec<Point>,
    size: Point,
    anchor: Anchor,
) -> impl Iterator<Item = (Point, f64)> {
    if samples.len() < 9 {
        samples = path.at_shares(8).collect();
    }
    let last = samples.len() - 1;
    let liked = match anchor {
        Anchor::Start => 3.min(last / 2),
        Anchor::Middle => last / 2,
        Anchor::End => last - 4.min(last / 2),
        Anchor::Near(point) => {
            let distance = |spot: &usize| (samples[*spot] - point).length() as u64;
            (1..last).min_by_key(distance).unwrap_or(1)
        }
    };
    let stride = match anchor {
        Anchor::Middle => STRIDE.max(last / MOST_SPOTS),
        Anchor::Near(_) => STRIDE,
        Anchor::Start | Anchor::End => 1,
    };
    let stops = (0..2 * MOST_SPOTS).filter_map(move |turn| {
        let away = turn.div_ceil(2) * stride;
        let spot = if turn % 2 == 0 { liked.checked_add(away) } else { liked.checked_sub(away) };
        spot.filter(|spot| (1..last).contains(spot)).map(|spot| (spot, turn as f64 * 0.2))
    });
    let chord_middle = samples[0].between(samples[last], 0.5);
    let across = (samples[last] - samples[0]).unit().normal();
    let bulge = across * across.dot(samples[last / 2] - chord_middle);
    stops.flat_map(move |(spot, handicap)| {
        let normal = (samples[spot + 1] - samples[spot - 1]).unit().normal();
        let outside = outer_side(normal, bulge, path);
        [(outside, handicap), (outside * -1.0, handicap + INNER_SIDE)].map(|(side, handicap)| {
            // Beside a slanting arrow, it is a corner of the label that comes close.
            let half = |share: f64, size: f64| (4.0 * share).clamp(-1.0, 1.0) * size / 2.0;
            let corner = Point::new(half(side.x, size.x), half(side.y, size.y));
            (samples[spot] + side * AIR + corner, handicap)
        })
    })
}

/// The outside of a curve, or else the upper or the right side.
fn outer_side(normal: Point, bulge: Point, path: &Path) -> Point {
    let is_curve = path.0.len() == 4 && bulge.length() > 2.0;
    let liked = if is_curve { bulge } else { Point::new(0.3, -1.0) };
    if normal.dot(liked) >= 0.0 { normal } else { normal * -1.0 }
}

/// What a label in `rect` would hide. `own` are the cells of its arrow.
fn cover(canvas: &Canvas, rect: Rect, own: &FxHashSet<Cell>) -> f64 {
    let costs = Cell::covering(rect.grown(-4.0)).map(|cell| {
        let mark = canvas.look(cell);
        // A cell reaches half a pitch beyond its point, so the label's own arrow touches its rim.
        let is_crossed =
            mark.ink && (!own.contains(&cell) || rect.grown(-4.0).contains(cell.point()));
        12.0 * f64::from(mark.inside) + 20.0 * f64::from(mark.labels) + 3.0 * f64::from(is_crossed)
    });
    costs.sum()
}
