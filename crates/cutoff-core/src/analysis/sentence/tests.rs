use super::{always_has_cutoff, is_about_leaders, sentence};
use crate::analysis::search::{Fate, classify};
use crate::budget::Meter;
use crate::testing::{case, rounds, wide_cases, wide_samples};
use crate::{Budget, CheckOptions, Objective, Protocol, check};

fn words(protocol: &Protocol) -> String {
    let verdict = check(protocol, &CheckOptions::default(), &mut Budget::default());
    let words = sentence(protocol, &verdict);
    let parts = [words.headline, words.claim, words.aside, words.caveat];
    Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(" ").replace('`', "")
}

fn said_of(text: &str) -> String {
    words(&text.parse().unwrap())
}

fn example(name: &str) -> &'static str {
    crate::example(name).unwrap().text
}

#[test]
fn each_objective_has_its_own_words() {
    let cases = wide_cases();
    let of = |name: &str| words(&cases.iter().find(|case| case.name == name).unwrap().protocol);
    for (name, expected) in [
        (
            "lock-tas-mutex",
            "Positive cut-off 1. Safe: with any number of processes, inside never holds 2.",
        ),
        (
            "ticket-3-mutex",
            "Negative cut-off 4. Safe for up to 3 processes, and unsafe from 4 on: \
             then in0, in1 and in2 can hold 2 together.",
        ),
        (
            "election-cas",
            "Positive cut-off 1. With any number of processes, the network almost surely settles \
             where “elected == 1 and hopeful == 0” holds.",
        ),
        (
            "teams-3",
            "No cut-off. For exactly the sizes that are multiples of 3, “alone == 0 and R(0)” comes to \
             hold almost surely.",
        ),
    ] {
        assert_eq!(of(name), expected);
    }
}

#[test]
fn a_period_is_a_claim_about_every_size() {
    let expected = "No cut-off. For exactly the odd sizes, qf is reached almost surely.";
    assert_eq!(words(&case("parity")), expected);
}

#[test]
fn sizes_that_never_reach_the_target_are_not_said_to_miss_it_by_chance() {
    assert_eq!(
        words(&case("running")),
        "Negative cut-off 1. With 2 or more processes, qf is missed with positive probability. \
         With 1 process, qf is never reached."
    );
}

#[test]
fn under_repeat_a_run_that_can_stop_in_the_target_is_owned_up_to() {
    let lock = "start idle; register free; target inside; objective repeat
        idle -> inside : R(free) W(held)";
    assert_eq!(
        said_of(lock),
        "Positive cut-off 1. With any number of processes, inside is occupied infinitely often \
         almost surely. But a run can stop there: inside can stay occupied for good, and that \
         counts too."
    );
    assert!(!said_of(example("spinlock")).contains("stop"));

    // The holder stays while the others go on moving, and only a second process can jam the lock.
    let jammed = "start idle; register lock = free, jam = 0; target inside; objective repeat
        idle -> inside : R(lock: free) W(lock: held); inside -> idle : R(jam: 0) W(lock: free)
        idle -> pacing : R(lock: held) W(jam: 1); pacing -> idle : R(*)";
    assert!(said_of(jammed).contains("But with 2 or more processes a run can stop there"));
}

#[test]
fn under_stay_a_size_that_never_settles_is_said_never_to() {
    // A lone process goes in and out for ever. A second one can shut it in.
    let text = "start out; register open; target inside; objective stay
        out -> inside : R(open); inside -> out : R(open); out -> gone : W(shut)";
    let protocol: Protocol = text.parse().unwrap();
    assert_eq!(
        words(&protocol),
        "Negative cut-off 1. With 2 or more processes, with positive probability the network never \
         settles with a process in inside. With 1 process, the network never settles: inside can \
         be reached, but is left again."
    );
    let verdict = check(&protocol, &CheckOptions::default(), &mut Budget::default());
    let rows = sentence(&protocol, &verdict).rows(&verdict);
    let rows: Vec<_> = rows.iter().map(|(fate, sizes)| format!("{fate}: {sizes}")).collect();
    assert_eq!(rows, ["not sure to settle: 2 and up", "never settles: 1"]);
}

#[test]
fn the_sizes_said_to_last_or_not_are_those_of_the_plain_search() {
    let (mut can, mut cannot) = (0, 0);
    for (seed, protocol) in wide_samples(rounds(60)) {
        let protocol = Protocol { objective: Objective::Stay, ..protocol };
        let lasting = super::Lasting::of(&protocol);
        for size in 1..=3 {
            let budget = &mut Budget::default();
            let (_, fates) = classify(&protocol, size, &mut Meter::new(budget)).unwrap();
            let wrong = if fates[0] == Fate::Lost { &lasting.can } else { &lasting.cannot };
            assert!(!wrong.contains(size), "seed {seed}, size {size}\n{protocol}");
            can += usize::from(lasting.can.contains(size));
            cannot += usize::from(lasting.cannot.contains(size));
        }
    }
    assert!(can > 20 && cannot > 20, "{can} can, {cannot} cannot");
}

#[test]
fn a_crowd_that_only_looks_on_is_not_what_the_verdict_is_about() {
    let peterson = example("peterson");
    let claim = "Safe. With its 2 leaders, “inside0 and inside1” never holds.";
    let expected = "Positive cut-off 1. Safe: with its 2 leaders, “inside0 and inside1” never holds. \
        Nobody in onlooker ever moves, so this is only about the leaders.";
    for idle in ["", "onlooker -> onlooker : R(*)", "onlooker -> inside[0] : R(turn: 7)"] {
        assert_eq!(said_of(&format!("{peterson}\n{idle}")), expected, "{idle}");
    }
    assert_eq!(
        said_of(&peterson.replace("start     onlooker", "").replace("place onlooker", "//")),
        claim
    );

    let meddling = format!("{peterson}\nonlooker -> onlooker : W(turn: 0)");
    assert!(!is_about_leaders(&meddling.parse().unwrap()));
    let counted = "start crowd; leader l; register 0; l -> m : W(1); target m and crowd >= 3";
    let said = said_of(counted);
    assert!(
        said.starts_with("Positive cut-off 3.") && said.ends_with("Nobody in crowd ever moves."),
        "{said}"
    );
}

#[test]
fn leaders_with_no_crowd_have_no_sizes_to_speak_of() {
    for (text, expected) in [
        ("leader a; target b", "Almost sure. With its 1 leader, b is reached almost surely."),
        ("leader b; target a", "Not almost sure. With its 1 leader, a is never reached."),
        (
            "leader a, a; target b >= 2; objective avoid",
            "Unsafe. With its 2 leaders, b can hold 2.",
        ),
    ] {
        assert_eq!(said_of(&format!("register 0; a -> b : R(0); {text}")), expected);
    }
}

#[test]
fn a_condition_keeps_its_brackets() {
    let said = said_of(example("adopt-commit"));
    assert!(said.contains("“(commit0 and commit1, adopt1) or (commit1 and adopt0)”"), "{said}");
}

#[test]
fn a_cut_off_is_promised_by_the_manuals_table() {
    // Each row has the answers for plain rules, an atomic rule and a guard.
    for (question, expected) in [
        ("target b >= 2; objective avoid", [true, true, false]),
        ("target b == 2; objective avoid", [true, false, false]),
        ("target b == 2; objective repeat", [true, false, false]),
        ("target b == 2; objective stay", [true, false, false]),
        ("target b", [true, false, false]),
        ("target b; objective all", [true, false, false]),
        ("target b >= 2", [false, false, false]),
    ] {
        let promised = ["W(1)", "R(0) W(1)", "W(1) when (b == 0)"].map(|label| {
            let text = format!("start a; register 0; a -> m : {label}; m -> b : R(*); {question}");
            always_has_cutoff(&text.parse().unwrap())
        });
        assert_eq!(promised, expected, "{question}");
    }
}
