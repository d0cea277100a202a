//! The protocols that come with Cutoff, each with the lesson that it teaches.

use serde::Serialize;

/// A protocol of the gallery.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Example {
    /// What `cutoff example` and `#example=` links call it.
    pub name: &'static str,
    /// What menus call it.
    pub title: &'static str,
    /// What it teaches, in a sentence or two.
    pub lesson: &'static str,
    /// Its text.
    pub text: &'static str,
}

/// Every protocol of the gallery, in an order that is good to read them in.
pub fn gallery() -> &'static [Example] {
    GALLERY
}

/// The protocol of the gallery that has this name.
pub fn example(name: &str) -> Option<&'static Example> {
    GALLERY.iter().find(|example| example.name == name)
}

macro_rules! example {
    ($name:literal, $title:literal, $lesson:literal) => {
        Example {
            name: $name,
            title: $title,
            lesson: $lesson,
            text: include_str!(concat!("../gallery/", $name, ".rp")),
        }
    };
}

const GALLERY: &[Example] = &[
    example!(
        "running",
        "The running example",
        "Possible is not almost sure: two processes can reach the target, but any number can fail."
    ),
    example!(
        "filter",
        "The filter",
        "Each stage costs one process, so n processes are needed, and n are enough."
    ),
    example!(
        "counter",
        "The counter",
        "Small sizes can mislead: n bits work with fewer than n + 2ⁿ processes, and never again."
    ),
    example!(
        "parity",
        "Parity",
        "With atomic rules there may be no cut-off: odd sizes work, and even sizes fail."
    ),
];
