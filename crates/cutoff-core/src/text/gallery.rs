//! The protocols and the programs that come with Cutoff, each with the lesson that it teaches.

mod programs;
#[cfg(test)]
mod tests;

use serde::Serialize;

/// A protocol or a program of the gallery.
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
    /// The Turing machine that its text is the reduction of, if there is one.
    pub machine: Option<&'static str>,
    /// Where it stands in the gallery. The protocols of a shelf are next to each other.
    pub shelf: Shelf,
}

/// A part of the gallery.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Shelf {
    /// Protocols with one register and a list of targets, as in the paper.
    Basics,
    /// Well-known algorithms, with named registers, leaders and conditions.
    Algorithms,
    /// Algorithms written as code.
    Programs,
}

/// Every protocol of the gallery, in an order that is good to read them in.
pub fn gallery() -> &'static [Example] {
    GALLERY
}

/// Every program of the gallery. No protocol has the name of one.
pub fn program_gallery() -> &'static [Example] {
    programs::PROGRAMS
}

/// The protocol or the program of the gallery that has this name.
pub fn example(name: &str) -> Option<&'static Example> {
    GALLERY.iter().chain(program_gallery()).find(|example| example.name == name)
}

macro_rules! example {
    ($name:literal, $title:literal, $lesson:literal) => {
        Example {
            name: $name,
            title: $title,
            lesson: $lesson,
            text: include_str!(concat!("../../gallery/", $name, ".rp")),
            machine: None,
            shelf: Shelf::Basics,
        }
    };
}

macro_rules! algorithm {
    ($name:literal, $title:literal, $lesson:literal) => {
        Example { shelf: Shelf::Algorithms, ..example!($name, $title, $lesson) }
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
        "refill",
        "The refill",
        "Success can take exponentially many: n bits fail with fewer than 2ⁿ + n + 3 processes, and never again."
    ),
    example!(
        "parity",
        "Parity",
        "With atomic rules there may be no cut-off: exactly the odd sizes work."
    ),
    example!(
        "gap",
        "A gap",
        "Below the cut-off anything goes: here sizes that fail lie between sizes that work."
    ),
    example!(
        "race",
        "A racy lock",
        "A race that can be retried is bound to happen: with two or more processes, two get inside at once."
    ),
    example!(
        "spinlock",
        "A spinlock",
        "The objective “repeat” asks for progress for ever, which one crashed lock holder can end."
    ),
    example!(
        "wakeup",
        "The lost wake-up",
        "The objective “all” asks that nobody is left behind. From two processes on, a sleeper can be."
    ),
    example!(
        "broadcast",
        "Broadcast",
        "Resending beats overwriting: with it everyone hears the news, and without it someone may not."
    ),
    example!(
        "election",
        "Leader election",
        "A target can be a disaster to rule out: for no size do all the candidates step down."
    ),
    example!(
        "patience",
        "Patience",
        "Almost surely does not mean soon: each further stage doubles the wait."
    ),
    Example {
        machine: Some(include_str!("../../gallery/turing.tm")),
        ..example!(
            "turing",
            "A machine that halts",
            "A protocol can run a Turing machine. This one halts, so the cut-off is negative."
        )
    },
    Example {
        machine: Some(include_str!("../../gallery/turing-loop.tm")),
        ..example!(
            "turing-loop",
            "A machine that loops",
            "This machine never halts, so every size works. That is why the question is PSPACE-hard."
        )
    },
    algorithm!(
        "lock",
        "Test-and-set",
        "Looking and taking in one step makes a lock safe for every size. In two steps, two processes break it."
    ),
    algorithm!(
        "ticket",
        "The ticket lock",
        "Testing with few processes proves little: k ticket numbers are safe for k processes, and no more."
    ),
    algorithm!(
        "semaphore",
        "A semaphore",
        "A shared count keeps the crowd inside to its permits, but only if it is read and lowered in one step."
    ),
    algorithm!(
        "barrier",
        "A barrier",
        "With k processes or more, all get past. If an arrival can go uncounted, any number can wait for ever."
    ),
    algorithm!(
        "cas-election",
        "Election by compare-and-swap",
        "With compare-and-swap, every size settles on one winner. With a read and then a write, two can win."
    ),
    algorithm!(
        "producer",
        "Producer and consumers",
        "One leader can feed any crowd, as long as it restocks. Otherwise one guest too many stays hungry."
    ),
    algorithm!(
        "readers",
        "Readers and a writer",
        "Announce yourself first, and look second. A writer that looks first can meet a reader."
    ),
    algorithm!(
        "peterson",
        "Peterson’s lock",
        "Two leaders can share a lock with plain reads and writes, if each makes its two writes in the right order."
    ),
    algorithm!(
        "adopt-commit",
        "Adopt-commit",
        "Plain reads and writes can detect agreement among any number: nobody contradicts a process that commits."
    ),
];
