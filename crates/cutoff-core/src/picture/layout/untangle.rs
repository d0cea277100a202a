//! Frees the labels that an arrow still crosses, or that could be taken for another arrow's.
//!
//! The canvas sees the drawing in cells, and one thing at a time. This is a local search over the
//! finished drawing, with exact shapes: a label slides along its arrow, and an arrow of one curve
//! takes another bend, whenever that makes the whole less tangled.

use std::cell::Cell;

use rustc_hash::FxHashSet;

use super::canvas::SAMPLE_GAP;
use super::captions;
use super::connections::Connection;
use super::curves;
use super::geometry::{Outline, Path, Point, Rect};
use super::sheet::Stroke;
use crate::model::protocol::Location;

/// A larger drawing stays as it is, and a search ends after so many comparisons of two shapes.
const MOST_ARROWS: usize = 200;
const EFFORT: u64 = 6_000_000;
const ROUNDS: usize = 4;

/// The cost of a label that an arrow crosses, and of one on another label or on a location.
const CROSSED: f64 = 60.0;
const COVERED: f64 = 120.0;
/// The cost of a label within `NEARBY` of another label or arrow, to which it may seem to belong.
const CROWDED: f64 = 5.0;
const NEARBY: f64 = 7.0;
/// Within `IN_REACH` of another arrow, it would still rather be on the other side of its own.
const UNCLEAR: f64 = 3.0;
const IN_REACH: f64 = 20.0;
/// The cost of a label whose centre is nearer to another arrow than to its own.
const MISLEADING: f64 = 8.0;
/// The cost of each sample of an arrow that runs on another.
const ALONGSIDE: f64 = 2.5;
/// How far an arrow keeps from a location that it passes.
const CLEARANCE: f64 = 8.0;

/// What does not move.
pub(super) struct Figure<'d> {
    pub connections: &'d [Connection],
    pub outlines: &'d [Outline],
    pub label_sizes: &'d [Point],
    pub pairs: &'d FxHashSet<(Location, Location)>,
    pub start_arrow: &'d Path,
}

/// Returns the connections whose label or path has changed. Those with no path yet are ignored.
pub(super) fn untangle(figure: &Figure, strokes: &mut [Stroke]) -> Vec<usize> {
    // Idle reads have no path yet, and come last.
    let drawn = strokes.iter().take_while(|stroke| !stroke.path.0.is_empty()).count();
    if drawn > MOST_ARROWS {
        return Vec::new();
    }
    let strokes = &mut strokes[..drawn];
    let paths = strokes.iter().map(Stroke::ink).chain([figure.start_arrow]);
    let traces = paths.filter(|path| !path.0.is_empty()).map(Trace::of).collect();
    let mut search = Search { figure, strokes, traces, spent: Cell::new(0) };
    let mut moved = Vec::new();
    for _ in 0..ROUNDS {
        let before = moved.len();
        moved.extend((0..drawn).filter(|&arrow| search.slide(arrow)));
        moved.extend((0..drawn).filter(|&arrow| search.bend(arrow)));
        if moved.len() == before {
            break;
        }
    }
    for arrow in 0..drawn {
        let crosses =
            |label: Rect| search.traces.iter().any(|trace| search.enters(trace, label.grown(-1.0)));
        let is_crossed = search.label(arrow).is_some_and(crosses);
        search.strokes[arrow].is_crossed = is_crossed;
    }
    moved.sort_unstable();
    moved.dedup();
    moved
}

/// A path as points along it.
struct Trace {
    points: Vec<Point>,
    bounds: Rect,
}

impl Trace {
    fn of(path: &Path) -> Self {
        const MOST_POINTS: f64 = 1000.0;
        let reach = Rect::holding(path.0.iter().copied());
        let points = path.samples(SAMPLE_GAP.max((reach.width + reach.height) / MOST_POINTS));
        Self { bounds: Rect::holding(points.iter().copied()), points }
    }
}

struct Search<'s> {
    figure: &'s Figure<'s>,
    strokes: &'s mut [Stroke],
    /// By connection, and then the start arrow.
    traces: Vec<Trace>,
    spent: Cell<u64>,
}

impl Search<'_> {
    /// Moves the label of `arrow` to a better spot, if there is one.
    fn slide(&mut self, arrow: usize) -> bool {
        let Some(label) = self.label(arrow).filter(|_| !self.is_spent()) else { return false };
        let trace = &self.traces[arrow];
        let now = self.label_cost(arrow, trace, label);
        let Some((_, centre)) = self.best_spot(arrow, self.strokes[arrow].ink(), trace, now) else {
            return false;
        };
        self.strokes[arrow].label = Some(centre);
        true
    }

    /// Gives `arrow` a better curve, if it crosses a label or its own is in trouble.
    fn bend(&mut self, arrow: usize) -> bool {
        let connection = &self.figure.connections[arrow];
        let is_free = self.strokes[arrow].branch.is_none() && !connection.is_loop();
        let Some(label) = self.label(arrow).filter(|_| is_free && !self.is_spent()) else {
            return false;
        };
        let trace = &self.traces[arrow];
        let trouble = self.label_cost(arrow, trace, label) + self.harm_to_labels(arrow, trace);
        if trouble < CROSSED {
            return false;
        }
        let mut least = trouble + self.harm_to_arrows(arrow, trace);
        let mut best = None;
        let [from, to] =
            [connection.from, connection.to].map(|at| self.figure.outlines[at.index()]);
        let has_reverse = self.figure.pairs.contains(&(connection.to, connection.from));
        for (path, handicap) in curves::choices(from, to, has_reverse) {
            let trace = Trace::of(&path);
            if self.meets_a_location(connection, &trace) {
                continue;
            }
            let cost =
                handicap + self.harm_to_labels(arrow, &trace) + self.harm_to_arrows(arrow, &trace);
            if let Some((of_label, centre)) = self.best_spot(arrow, &path, &trace, least - cost) {
                least = cost + of_label;
                best = Some((path, trace, centre));
            }
        }
        let Some((path, trace, centre)) = best else { return false };
        self.strokes[arrow].path = path;
        self.strokes[arrow].label = Some(centre);
        self.traces[arrow] = trace;
        true
    }

    /// The cost and the centre of the best spot beside `path`, if that costs less than `bound`.
    fn best_spot(
        &self,
        arrow: usize,
        path: &Path,
        trace: &Trace,
        mut bound: f64,
    ) -> Option<(f64, Point)> {
        let (size, anchor) = (self.figure.label_sizes[arrow], self.strokes[arrow].anchor);
        let mut best = None;
        for (centre, handicap) in captions::spots(path, trace.points.clone(), size, anchor) {
            if handicap < bound && !self.is_spent() {
                let cost = handicap + self.label_cost(arrow, trace, Rect::around(centre, size));
                if cost < bound {
                    bound = cost;
                    best = Some((cost, centre));
                }
            }
        }
        best
    }

    /// The cost of the label of `arrow` in `rect`, while the arrow follows `own`.
    fn label_cost(&self, arrow: usize, own: &Trace, rect: Rect) -> f64 {
        let mut cost = if self.enters(own, rect.grown(-1.0)) { CROSSED } else { 0.0 };
        let centre = Point::new(rect.x + rect.width / 2.0, rect.y + rect.height / 2.0);
        let reach = self.distance(own, centre);
        let surroundings = Rect::around(centre, Point::default()).grown(reach);
        for other in (0..self.traces.len()).filter(|&other| other != arrow) {
            let trace = &self.traces[other];
            if trace.bounds.meets(surroundings) && self.distance(trace, centre) < reach {
                cost += MISLEADING;
            }
            cost += self.crossing_cost(trace, rect);
            match self.label(other) {
                Some(label) if label.meets(rect.grown(-1.0)) => cost += COVERED,
                Some(label) if label.meets(rect.grown(NEARBY)) => cost += CROWDED,
                _ => {}
            }
        }
        self.spend(self.figure.outlines.len());
        let covered = self.figure.outlines.iter().filter(|outline| outline.meets(rect));
        cost + COVERED * covered.count() as f64
    }

    fn crossing_cost(&self, trace: &Trace, label: Rect) -> f64 {
        let rings = [(IN_REACH, UNCLEAR), (NEARBY, CROWDED), (0.0, CROSSED)];
        let entered =
            rings.iter().take_while(|(margin, _)| self.enters(trace, label.grown(*margin)));
        entered.last().map_or(0.0, |(_, cost)| *cost)
    }

    fn harm_to_labels(&self, arrow: usize, trace: &Trace) -> f64 {
        let others = (0..self.strokes.len()).filter(|&other| other != arrow);
        let labels = others.filter_map(|other| self.label(other));
        labels.map(|label| self.crossing_cost(trace, label)).sum()
    }

    fn harm_to_arrows(&self, arrow: usize, trace: &Trace) -> f64 {
        let mut shared = 0;
        for (other, its_trace) in self.traces.iter().enumerate() {
            if other != arrow && its_trace.bounds.grown(SAMPLE_GAP).meets(trace.bounds) {
                let around = |point| Rect::around(point, Point::default()).grown(SAMPLE_GAP);
                let points = trace.points.iter();
                shared += points.filter(|&&point| self.enters(its_trace, around(point))).count();
            }
        }
        ALONGSIDE * shared as f64
    }

    fn meets_a_location(&self, connection: &Connection, trace: &Trace) -> bool {
        self.spend(self.figure.outlines.len());
        (0..).map(Location).zip(self.figure.outlines).any(|(location, outline)| {
            ![connection.from, connection.to].contains(&location)
                && outline.meets(trace.bounds.grown(CLEARANCE))
                && trace.points.iter().any(|&point| outline.distance(point) < CLEARANCE)
        })
    }

    fn distance(&self, trace: &Trace, point: Point) -> f64 {
        self.spend(trace.points.len());
        trace.points.iter().map(|&sample| (sample - point).length()).fold(f64::MAX, f64::min)
    }

    fn enters(&self, trace: &Trace, rect: Rect) -> bool {
        let is_near = trace.bounds.meets(rect);
        self.spend(if is_near { trace.points.len() } else { 1 });
        is_near && trace.points.iter().any(|&point| rect.contains(point))
    }

    fn label(&self, arrow: usize) -> Option<Rect> {
        let centre = self.strokes.get(arrow)?.label?;
        Some(Rect::around(centre, self.figure.label_sizes[arrow]))
    }

    fn spend(&self, comparisons: usize) {
        self.spent.set(self.spent.get() + comparisons as u64);
    }

    fn is_spent(&self) -> bool {
        self.spent.get() > EFFORT
    }
}
