//! The shelf of programs. Each lesson names the parameter that breaks its program, if one does.

use super::{Example, Shelf};

macro_rules! program {
    ($name:literal, $title:literal, $lesson:literal) => {
        Example {
            name: $name,
            title: $title,
            lesson: $lesson,
            text: include_str!(concat!("../../../gallery/programs/", $name, ".rp")),
            machine: None,
            shelf: Shelf::Programs,
        }
    };
}

pub(super) const PROGRAMS: &[Example] = &[
    program!(
        "lost-update",
        "The lost update",
        "Adding one is a read and then a write, so two processes can add only one. With careful = 1 it is one step."
    ),
    program!(
        "test-and-set",
        "Spinning on a swap",
        "With luck everybody gets in, and yet a fair scheduler can starve one. With racy = 1, two get in at once."
    ),
    program!(
        "attempts",
        "Four wrong locks",
        "Each value of attempt fails in its own way. The fourth fails only under an unkind scheduler."
    ),
    program!(
        "peterson-lock",
        "Peterson’s algorithm",
        "Two flags and a turn keep two processes apart, and starve neither. With swapped = 1, both get in."
    ),
    program!(
        "filter-lock",
        "The filter lock",
        "Peterson’s idea for N processes. It needs their numbers, so it is checked size by size."
    ),
    program!(
        "ticket-lock",
        "Tickets that wrap",
        "Tickets that wrap at k serve k processes in turn. One more breaks both mutual exclusion and progress."
    ),
    program!(
        "futex",
        "The futex lock",
        "A lock that sleeps never deadlocks, for any number. With forgetful = 1, three processes lose a wake-up."
    ),
    program!(
        "philosophers",
        "Dining philosophers",
        "If all take the left fork first, all can wait for ever. With lefty = 1, one breaks the circle."
    ),
    program!(
        "lightswitch",
        "The lightswitch",
        "Readers share the room, and can starve the writer. With unguarded = 1, the writer meets a reader."
    ),
    program!(
        "blocking-queue",
        "The blocking queue",
        "Waking one sleeper deadlocks once there are over twice as many threads as slots. With everybody = 1 it never does."
    ),
    program!(
        "barber",
        "The sleeping barber",
        "A server may wait for ever without a deadlock. Whoever gets one of the chairs is served."
    ),
    program!(
        "counting-barrier",
        "Counting to N",
        "The last to arrive opens the gate for all. With selfish = 1, only one gets through."
    ),
    program!(
        "turnstiles",
        "Two turnstiles",
        "A barrier that is used again needs two gates. With single = 1, a quick process laps the others."
    ),
    program!(
        "double-checked",
        "Double-checked locking",
        "Fill an object first, and publish it second. With early = 1, somebody sees it empty."
    ),
    program!(
        "seqlock",
        "The seqlock",
        "A reader checks a sequence number instead of locking. With wrap = 4, the number comes round and fools it."
    ),
    program!(
        "one-winner",
        "One winner",
        "Compare-and-swap elects one leader among any number. With racy = 1, two can win."
    ),
    program!(
        "agreement",
        "Detecting agreement",
        "Nobody leaves with another value than one that was committed. With hasty = 1, somebody does."
    ),
    program!(
        "overflow",
        "A count that overflows",
        "Where a variable leaves its range, the other checks claim nothing. Here that is from four processes on."
    ),
];
