//! Forgeries that each get past all the checker's tests but one, and their honest relatives.

use std::cell::Cell;
use std::panic::catch_unwind;

use serde_json::{Value, json};

use crate::{Certificate, Condition, Objective, Protocol, Read, Refusal, Register, Rule, check};

thread_local! {
    /// The file and line of a `require!` that lets everything pass.
    static REMOVED: Cell<Option<(&'static str, u32)>> = const { Cell::new(None) };
}

pub(crate) fn is_removed(file: &str, line: u32) -> bool {
    REMOVED.get().is_some_and(|removed| file.ends_with(removed.0) && line == removed.1)
}

const A: usize = 0;
const B: usize = 1;
const C: usize = 2;

/// Everybody starts in `a`, and the target is that somebody is in `b`.
fn protocol(objective: Objective, arrows: &[(usize, usize)]) -> Protocol {
    let rule = |&(from, to)| Rule { from, to, reads: Vec::new(), writes: Vec::new(), guard: None };
    Protocol {
        locations: ["a", "b", "c"].map(str::to_owned).into(),
        values: ["0", "1"].map(str::to_owned).into(),
        registers: vec![Register { name: String::new(), first: 0 }],
        start: Some(A),
        leaders: Vec::new(),
        rules: arrows.iter().map(rule).collect(),
        target: Condition::AtLeast(vec![B], 1),
        objective,
    }
}

// The numbers of the sets that every certificate here has.
const ALL: u32 = 1;
const NO_B: u32 = 2;
const SOME_B: u32 = 3;
const SOME_A: u32 = 4;
const NO_A: u32 = 5;
const ONLY_C: u32 = 6;
const A_OR_B: u32 = 7;
const FEW_A_NO_B: u32 = 8;

/// A certificate that claims of all sizes that they fail or not, and are possible or not.
fn certificate(fail: bool, are_possible: bool, fields: Value) -> Value {
    let sizes = |all: bool| if all { json!([[1, null]]) } else { json!([]) };
    let base = json!({
        "format": "cutoff-certificate",
        "version": 1,
        "verdict": {"failing": sizes(fail), "possible": sizes(are_possible)},
        "period": 1,
        "levels": [["count", "a"], ["count", "b"], ["count", "c"], ["register", "", ["0", "1"]]],
        "nodes": [
            [1, [[0, 1], [1, 0]]],
            [1, [[0, 0], [1, 1]]],
            [0, [[0, 0], [1, 1]]],
            [0, [[0, 1], [1, 0]]],
            [0, [[0, NO_B], [1, 0]]],
            [0, [[0, SOME_B], [1, 1]]],
            [0, [[0, NO_B], [1000, 0]]],
        ],
    });
    with(base, fields)
}

fn with(mut certificate: Value, fields: Value) -> Value {
    for (name, field) in fields.as_object().unwrap() {
        certificate[name] = field.clone();
    }
    certificate
}

/// A stage whose steps are given as pairs of letters.
fn stage(set: u32, steps: &str) -> Value {
    json!({"set": set, "steps": steps.split(' ').map(|step| step.split_at(1)).collect::<Vec<_>>()})
}

fn judge(protocol: &Protocol, certificate: &Value) -> Result<(), Refusal> {
    let certificate = Certificate::read(certificate.to_string().as_bytes(), &mut |_| true)?;
    check(protocol, &certificate, &mut |_| true)
}

/// A protocol, a certificate, and a part of the words that it is refused with. None if it is honest.
type Case = (Protocol, Value, Option<&'static str>);

fn false_verdicts() -> Vec<Case> {
    use Objective::{Avoid, Reach, Repeat, Stay};
    let to_b = json!([stage(SOME_A, "ab")]);
    let fork = || protocol(Reach, &[(A, B), (A, C)]);
    let passing = |objective| protocol(objective, &[(A, B), (B, C)]);
    let never = |set: u32| certificate(false, false, json!({"sets": {"never": set}}));
    let sure = |set: u32| {
        certificate(false, true, json!({"sets": {"sure": set}, "ways": {"target": to_b}}))
    };
    let losing = |stages: Value| {
        certificate(
            true,
            true,
            json!({"sets": {"never": ONLY_C}, "ways": {"target": to_b, "lost": stages}}),
        )
    };
    let through_b = || losing(json!([stage(NO_A, "bc"), stage(ALL, "ab")]));
    let unsafe_by = |stages: Value| certificate(true, true, json!({"ways": {"target": stages}}));
    let settling = |settled: u32, sure: u32| {
        let sets = json!({"settled": settled, "sure": sure});
        certificate(false, true, json!({"sets": sets, "ways": {"target": to_b, "settled": to_b}}))
    };
    let restless = |set: u32| {
        let ways = json!({"target": to_b, "outside": [stage(ALL, "bc")]});
        certificate(true, true, json!({"sets": {"restless": set}, "ways": ways}))
    };
    let mut guarded = protocol(Avoid, &[(A, B)]);
    guarded.rules[0].guard = Some(Condition::AtLeast(vec![A], 1000));
    let mut reading = protocol(Avoid, &[(A, B)]);
    reading.rules[0].reads.push(Read { register: 0, values: std::iter::once(1..2).collect() });
    let no_crowd = Protocol { start: None, leaders: vec![A], ..protocol(Avoid, &[(A, B)]) };
    let verdict = |sizes: Value, repeats: Value, upto: Value| json!({"verdict": {"failing": sizes, "possible": sizes, "repeats": repeats, "checked_upto": upto}});
    let repeating = |sizes, period: u32| {
        with(
            unsafe_by(to_b.clone()),
            verdict(sizes, json!({"from": 1, "period": period}), json!(4)),
        )
    };
    vec![
        (protocol(Avoid, &[(A, C)]), never(NO_B), None),
        (protocol(Avoid, &[(A, B)]), never(NO_B), Some("`a -> b` leaves the set `never`")),
        (protocol(Avoid, &[(A, B)]), never(ALL), Some("`never` meets the target")),
        (passing(Reach), sure(A_OR_B), None),
        (passing(Repeat), sure(A_OR_B), Some("`b -> c` leaves the set `sure`")),
        (fork(), sure(A_OR_B), Some("`a -> c` leaves the set `sure`")),
        (fork(), sure(ALL), Some("`sure` is not within the way `target`")),
        (fork(), losing(json!([stage(NO_B, "ac")])), None),
        (fork(), losing(json!([])), Some("size 1 is not proved failing")),
        (passing(Repeat), through_b(), None),
        (passing(Reach), through_b(), Some("stage 0 of the way `lost`")),
        (protocol(Avoid, &[(A, C)]), unsafe_by(to_b.clone()), Some("stage 0")),
        (protocol(Avoid, &[(A, C)]), unsafe_by(json!([stage(SOME_A, "ac")])), Some("stage 0")),
        (
            protocol(Avoid, &[(A, C), (C, A)]),
            unsafe_by(json!([stage(SOME_A, "ac ca")])),
            Some("stage 0"),
        ),
        (reading, unsafe_by(to_b.clone()), Some("stage 0")),
        (guarded.clone(), unsafe_by(to_b.clone()), Some("stage 0")),
        (guarded.clone(), never(FEW_A_NO_B), Some("size 1000 is not proved not possible")),
        (guarded, with(never(FEW_A_NO_B), verdict(json!([]), json!(null), json!(999))), None),
        (protocol(Stay, &[(A, B)]), settling(SOME_B, A_OR_B), None),
        (passing(Stay), settling(SOME_B, ALL), Some("leaves the set `settled`")),
        (passing(Stay), settling(ALL, ALL), Some("`settled` is not within the target")),
        (
            protocol(Stay, &[(A, B), (A, C)]),
            settling(SOME_B, A_OR_B),
            Some("leaves the set `sure`"),
        ),
        (
            protocol(Stay, &[(A, B), (A, C)]),
            settling(SOME_B, ALL),
            Some("not within the way `settled`"),
        ),
        (passing(Stay), restless(ALL), None),
        (passing(Stay), restless(NO_B), Some("leaves the set `restless`")),
        (
            protocol(Stay, &[(A, B)]),
            with(restless(ALL), json!({"ways": {"target": to_b}})),
            Some("not within the way `outside`"),
        ),
        (
            no_crowd.clone(),
            with(unsafe_by(to_b.clone()), verdict(json!([[0, 0]]), json!(null), json!(null))),
            None,
        ),
        (no_crowd, unsafe_by(to_b.clone()), Some("size 0 is not proved not possible")),
        (protocol(Avoid, &[(A, B)]), repeating(json!([[1, 4]]), 2), None),
        (
            protocol(Avoid, &[(A, B)]),
            repeating(json!([[1, 3]]), 2),
            Some("size 4 breaks the period"),
        ),
        (protocol(Avoid, &[(A, B)]), repeating(json!([[1, 9]]), 5), Some("lists no whole period")),
    ]
}

fn bad_forms() -> Vec<Case> {
    let levels = |values: Value, more: Option<Value>| {
        let counts = ["a", "b", "c"].map(|name| json!(["count", name]));
        let levels = counts.into_iter().chain([json!(["register", "", values])]).chain(more);
        json!({"levels": levels.collect::<Vec<_>>()})
    };
    let cases = [
        (json!({"remark": "other fields are ignored"}), None),
        (levels(json!(["unknown", "0"]), None), None),
        (json!({"format": "other"}), Some("its format is not")),
        (json!({"version": 2}), Some("it has version 2")),
        (json!({"version": 2, "nodes": "in a later form"}), Some("it has version 2")),
        (json!({"period": 0}), Some("its period is 0")),
        (json!({"period": 2}), Some("no level for `a`")),
        (levels(json!(["0"]), Some(json!(["count", "d"]))), Some("too many levels")),
        (levels(json!(["0", "0"]), None), Some("the value `0` twice")),
        (levels(json!(["1"]), None), Some("lacks the value `0`")),
        (json!({"nodes": [[4, [[0, 1], [1, 0]]]]}), Some("no such level")),
        (json!({"nodes": [[1, [[1, 1], [2, 0]]]]}), Some("do not begin at 0")),
        (json!({"nodes": [[1, [[0, 1], [0, 0]]]]}), Some("do not rise")),
        (
            json!({"nodes": [[1, [[0, 1], [1, 0]]], [1, [[0, 2], [1, 0]]]]}),
            Some("not on a later level"),
        ),
        (json!({"nodes": [[1, [[0, 2], [1, 0]]]]}), Some("node 2 is used before it is given")),
        (json!({"sets": {"never": 99}}), Some("node 99 is used before it is given")),
    ];
    let honest = certificate(false, false, json!({"sets": {"never": NO_B}}));
    let case = |(fields, words)| {
        (protocol(Objective::Avoid, &[(A, C)]), with(honest.clone(), fields), words)
    };
    cases.map(case).into()
}

fn is_judged_rightly((protocol, certificate, words): &Case) -> bool {
    match (judge(protocol, certificate), words) {
        (Ok(()), None) => true,
        (Err(refusal), Some(words)) => refusal.to_string().contains(words),
        _ => false,
    }
}

#[test]
fn honest_certificates_are_accepted_and_forgeries_refused_for_their_fault() {
    for case in false_verdicts().into_iter().chain(bad_forms()) {
        assert!(is_judged_rightly(&case), "{:?} for {:?}", judge(&case.0, &case.1), case.2);
    }
}

#[test]
fn no_test_of_the_checker_can_be_removed_unnoticed() {
    let cases = [false_verdicts(), bad_forms()].concat();
    let mut removed = 0;
    for (file, source) in [
        ("certificate.rs", include_str!("certificate.rs")),
        ("proof.rs", include_str!("proof.rs")),
        ("sets.rs", include_str!("sets.rs")),
        ("space.rs", include_str!("space.rs")),
    ] {
        for (line, _) in (1..).zip(source.lines()).filter(|(_, text)| text.contains("require!(")) {
            REMOVED.set(Some((file, line)));
            let passes = catch_unwind(|| cases.iter().all(is_judged_rightly));
            assert!(!passes.unwrap_or(false), "nothing misses the test at {file}:{line}");
            removed += 1;
        }
    }
    assert_eq!(removed, 20);
}

#[test]
fn a_diagram_may_be_deeper_than_the_stack() {
    const DEPTH: usize = 50_000;
    let mut deep = protocol(Objective::Avoid, &[(A, C)]);
    deep.locations.extend((3..DEPTH).map(|index| format!("q{index}")));
    deep.target = Condition::AtLeast((3..DEPTH).collect(), 1);
    let counts = deep.locations.iter().map(|name| json!(["count", name]));
    let levels: Vec<_> = counts.chain([json!(["register", "", ["0"]])]).collect();
    let nodes =
        (3..DEPTH).rev().zip(1..).map(|(level, child)| json!([level, [[0, child], [1, 0]]]));
    let fields =
        json!({"levels": levels, "nodes": nodes.collect::<Vec<_>>(), "sets": {"never": DEPTH - 2}});
    assert_eq!(judge(&deep, &certificate(false, false, fields)), Ok(()));
}
