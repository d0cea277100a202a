//! A finished drawing, as the page and the TikZ export read it.

use serde::Serialize;

use super::geometry::{Point, RADIUS, Rect};
use super::text::TextPiece;

/// A protocol laid out in the plane, in the units of `place`.
///
/// A path is a chain of cubic Bézier segments: a first point, then three more for each segment.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Drawing {
    /// A rectangle around everything.
    pub bounds: Rect,
    /// The locations, in the protocol's order.
    pub locations: Vec<DrawnLocation>,
    /// One arrow for each pair of locations that a rule joins, then the idle reads if asked for.
    pub arrows: Vec<Arrow>,
    /// The path of the arrow that points at the start location. It is empty if there is no crowd.
    pub start_arrow: Vec<Point>,
    /// The named registers, in their order. A protocol with the one unnamed register has none.
    pub registers: Vec<DrawnRegister>,
    /// The target as a text would give it, unless it is a bare list.
    pub condition: Option<String>,
    /// How the drawing of a very large protocol falls short, in sentences for people.
    pub notes: Vec<String>,
}

/// A named register.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct DrawnRegister {
    /// Its name in the protocol.
    pub name: String,
    /// The value that it holds at first.
    pub first: String,
}

/// A location: a circle 40 across, stretched sideways if its name needs that.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct DrawnLocation {
    /// Its name in the protocol.
    pub name: String,
    /// Its name as it is set, at font size 17.
    pub label: Vec<TextPiece>,
    /// Its centre.
    pub centre: Point,
    /// Its width.
    pub width: f64,
    /// Whether the processes start here.
    pub start: bool,
    /// How many leaders start here.
    pub leaders: u32,
    /// Whether the target is a bare list that has it.
    pub target: bool,
    /// Whether the drawing has a condition that counts it.
    pub counted: bool,
    /// Whether a `place` hint put it here.
    pub placed: bool,
}

impl DrawnLocation {
    pub(crate) fn is_round(&self) -> bool {
        self.width <= 2.0 * RADIUS
    }
}

/// All the rules from one location to another.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Arrow {
    /// The name of the location that it leaves.
    pub from: String,
    /// The name of the location that it enters.
    pub to: String,
    /// The positions of its rules in the flat protocol. Idle reads have none.
    pub rules: Vec<u32>,
    /// What it says, as plain text, such as `R(f0..f5), W(1)`.
    pub text: String,
    /// Its whole path, from outline to outline.
    pub path: Vec<Point>,
    /// Its part in a bundle of arrows that share their way.
    pub branch: Option<Branch>,
    /// Its label. Of the arrows that share a way in a bundle and say the same, only one has it.
    pub label: Option<Label>,
}

/// What one arrow adds to a bundle. Drawing just this for each of them draws the bundle once.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Branch {
    /// The number that the arrows of this bundle share.
    pub bundle: u32,
    /// The part of the arrow's path that no earlier arrow covers.
    pub path: Vec<Point>,
    /// Whether that part ends at a location, and so has a head.
    pub head: bool,
}

/// What an arrow says, in its place.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Label {
    /// The room that it is estimated to take.
    pub bounds: Rect,
    /// Its parts, in the order of reading.
    pub blocks: Vec<TextBlock>,
    /// Whether a line runs through it, for want of room. It is then drawn on top, and hides that.
    pub crossed: bool,
}

/// Lines of text at font size 14 and 16 apart, centred in a rectangle.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TextBlock {
    /// The rectangle.
    pub bounds: Rect,
    /// Its lines, from the top.
    pub lines: Vec<Vec<TextPiece>>,
    /// Whether the rectangle is drawn, to show that all in it is one step.
    pub framed: bool,
}
