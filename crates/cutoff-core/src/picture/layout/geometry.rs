//! Points, boxes, outlines and curves. y grows downwards, as in SVG.

use std::ops::{Add, Mul, Sub};

use serde::Serialize;

/// Half the height of a location.
pub(crate) const RADIUS: f64 = 20.0;

/// A point of a drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Point {
    /// Grows to the right.
    pub x: f64,
    /// Grows downwards.
    pub y: f64,
}

impl Point {
    pub(crate) const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The unit vector at `degrees`, clockwise on the screen from the right.
    pub(crate) fn towards(degrees: f64) -> Self {
        let (y, x) = degrees.to_radians().sin_cos();
        Self { x, y }
    }

    pub(crate) fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// The vector of length 1 in this direction, or to the right if there is none.
    pub(crate) fn unit(self) -> Self {
        let length = self.length();
        if length < 1e-9 { Self::new(1.0, 0.0) } else { self * (1.0 / length) }
    }

    /// A quarter turn, clockwise on the screen.
    pub(crate) fn normal(self) -> Self {
        Self::new(-self.y, self.x)
    }

    pub(crate) fn between(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }

    /// To one decimal, which keeps exports short.
    pub(crate) fn rounded(self) -> Self {
        // Adding zero turns -0 into 0.
        Self::new((self.x * 10.0).round() / 10.0 + 0.0, (self.y * 10.0).round() / 10.0 + 0.0)
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// An upright rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Rect {
    /// Its left edge.
    pub x: f64,
    /// Its top edge.
    pub y: f64,
    /// Its width.
    pub width: f64,
    /// Its height.
    pub height: f64,
}

impl Rect {
    pub(crate) fn around(centre: Point, size: Point) -> Self {
        let corner = centre - size * 0.5;
        Self { x: corner.x, y: corner.y, width: size.x, height: size.y }
    }

    pub(crate) fn corners(self) -> [Point; 2] {
        [Point::new(self.x, self.y), Point::new(self.x + self.width, self.y + self.height)]
    }

    /// The least rectangle in whole numbers that holds `points`, of which there is at least one.
    pub(crate) fn holding(points: impl Iterator<Item = Point>) -> Self {
        let (mut low, mut high) = (Point::new(f64::MAX, f64::MAX), Point::new(f64::MIN, f64::MIN));
        for point in points {
            low = Point::new(low.x.min(point.x.floor()), low.y.min(point.y.floor()));
            high = Point::new(high.x.max(point.x.ceil()), high.y.max(point.y.ceil()));
        }
        Self { x: low.x, y: low.y, width: high.x - low.x, height: high.y - low.y }
    }

    pub(crate) fn contains(self, Point { x, y }: Point) -> bool {
        (self.x..=self.x + self.width).contains(&x) && (self.y..=self.y + self.height).contains(&y)
    }

    /// Whether the two have a point in common.
    pub(crate) fn meets(self, other: Self) -> bool {
        let ([low, high], [other_low, other_high]) = (self.corners(), other.corners());
        low.x <= other_high.x
            && other_low.x <= high.x
            && low.y <= other_high.y
            && other_low.y <= high.y
    }

    pub(crate) fn grown(self, margin: f64) -> Self {
        let (width, height) = (self.width + 2.0 * margin, self.height + 2.0 * margin);
        Self { x: self.x - margin, y: self.y - margin, width, height }
    }
}

/// The outline of a location: a circle, stretched sideways for a long name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Outline {
    pub centre: Point,
    pub width: f64,
}

impl Outline {
    /// How far `point` is outside, and so negative inside.
    pub fn distance(self, point: Point) -> f64 {
        let offset = point - self.centre;
        let beyond = (offset.x.abs() - (self.width / 2.0 - RADIUS)).max(0.0);
        Point::new(beyond, offset.y).length() - RADIUS
    }

    pub fn meets(self, rect: Rect) -> bool {
        let ([low, high], Point { x, y }) = (rect.corners(), self.centre);
        self.distance(Point::new(x.clamp(low.x, high.x), y.clamp(low.y, high.y))) < 0.0
    }

    /// Where a ray from `inside` along the unit vector `direction` leaves.
    pub fn exit(self, inside: Point, direction: Point) -> Point {
        let (mut within, mut beyond) = (0.0, self.width + 2.0 * RADIUS);
        for _ in 0..14 {
            let middle = f64::midpoint(within, beyond);
            if self.distance(inside + direction * middle) < 0.0 {
                within = middle;
            } else {
                beyond = middle;
            }
        }
        inside + direction * beyond
    }

    pub fn border(self, direction: Point) -> Point {
        self.exit(self.centre, direction)
    }

    pub fn rect(self) -> Rect {
        Rect::around(self.centre, Point::new(self.width, 2.0 * RADIUS))
    }
}

/// Cubic Bézier segments end to end: a first point, then two controls and an end for each.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Path(pub Vec<Point>);

/// No segment is sampled more often than this, however far apart the hints put its ends.
const MOST_SAMPLES: f64 = 400.0;

impl Path {
    pub fn line(from: Point, to: Point) -> Self {
        let mut path = Self(vec![from]);
        path.line_to(to);
        path
    }

    /// The straight lines through `points`, with the corners rounded off.
    pub fn through(points: &[Point], radius: f64) -> Self {
        let mut path = Self(vec![points[0]]);
        for corner in points.windows(3) {
            let (back, on) = (corner[0] - corner[1], corner[2] - corner[1]);
            let radius = radius.min(back.length() / 2.0).min(on.length() / 2.0);
            let (back, on) = (back.unit() * radius, on.unit() * radius);
            path.line_to(corner[1] + back);
            path.0.extend([corner[1] + back * 0.45, corner[1] + on * 0.45, corner[1] + on]);
        }
        path.line_to(points[points.len() - 1]);
        path
    }

    fn line_to(&mut self, to: Point) {
        let from = self.0[self.0.len() - 1];
        self.0.extend([from.between(to, 1.0 / 3.0), from.between(to, 2.0 / 3.0), to]);
    }

    pub fn reversed(mut self) -> Self {
        self.0.reverse();
        self
    }

    /// Points along the path, about `gap` apart, with both ends.
    pub fn samples(&self, gap: f64) -> Vec<Point> {
        let mut samples = vec![self.0[0]];
        for segment in self.0.windows(4).step_by(3) {
            let hull: f64 = segment.windows(2).map(|side| (side[1] - side[0]).length()).sum();
            // An even count puts a sample on the middle.
            let count = (2.0 * (hull / gap / 2.0).ceil()).clamp(2.0, MOST_SAMPLES);
            samples.extend((1..=count as u32).map(|step| at(segment, f64::from(step) / count)));
        }
        samples
    }

    /// The first point, and `count` more on each segment.
    pub fn at_shares(&self, count: u32) -> impl Iterator<Item = Point> {
        let shares =
            move |segment| (1..=count).map(move |k| at(segment, f64::from(k) / f64::from(count)));
        std::iter::once(self.0[0]).chain(self.0.windows(4).step_by(3).flat_map(shares))
    }

    pub fn into_points(self) -> Vec<Point> {
        self.0.into_iter().map(Point::rounded).collect()
    }
}

fn at(segment: &[Point], t: f64) -> Point {
    let s = 1.0 - t;
    segment[0] * (s * s * s)
        + segment[1] * (3.0 * s * s * t)
        + segment[2] * (3.0 * s * t * t)
        + segment[3] * (t * t * t)
}
