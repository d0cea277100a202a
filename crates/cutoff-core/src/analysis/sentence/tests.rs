use super::sentence;
use crate::testing::{case, wide_cases};
use crate::{Budget, CheckOptions, Protocol, check};

fn words(protocol: &Protocol) -> String {
    let verdict = check(protocol, &CheckOptions::default(), &mut Budget::default());
    let words = sentence(protocol, &verdict);
    [words.headline, words.claim, words.aside].join(" ").trim_end().replace('`', "")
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
fn leaders_with_no_crowd_have_no_sizes_to_speak_of() {
    let of = |text: &str| words(&format!("register 0; a -> b : R(0); {text}").parse().unwrap());
    assert_eq!(
        of("leader a; target b"),
        "No crowd. With the leader alone, b is reached almost surely."
    );
    assert_eq!(of("leader b; target a"), "No crowd. With the leader alone, a is never reached.");
    assert_eq!(
        of("leader a, a; target b >= 2; objective avoid"),
        "No crowd. Unsafe: with the 2 leaders alone, b can hold 2."
    );
}
