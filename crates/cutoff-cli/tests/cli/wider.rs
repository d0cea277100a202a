//! The commands on protocols with named registers, leaders, conditions, `avoid` and `stay`.

use serde_json::{Value, json};

use crate::support::{cutoff, wide_case, wide_cases};

/// The boss opens a gate, and may shut it again before everybody is through.
const GATE: &str = "start wait; leader boss; register gate = shut, seen = 0
    target wait == 0; objective stay
    boss -> opened : R(gate: shut) W(gate: open)
    opened -> gone : R(seen: 1) W(gate: shut)
    wait -> through : R(gate: open) W(seen: 1)";

fn on(text: &str, command: &str) -> crate::support::Call {
    cutoff(command.split(' ').chain(["-"])).stdin(text)
}

/// Whether one of a verdict's sets has `size`, with its period unrolled.
fn has(verdict: &Value, key: &str, mut size: u64) -> bool {
    while verdict["repeats"].is_object() && Some(size) > verdict["checked_upto"].as_u64() {
        size -= verdict["repeats"]["period"].as_u64().unwrap();
    }
    let is_in = |range: &Value| {
        range[0].as_u64() <= Some(size) && range[1].as_u64().is_none_or(|last| size <= last)
    };
    verdict[key].as_array().unwrap().iter().any(is_in)
}

#[test]
fn every_wide_case_has_its_verdict_its_runs_and_its_numbers() {
    for (name, expected) in wide_cases() {
        let (file, is_open) = (wide_case(&name), expected["open"] == true);
        let verdict = cutoff(["check", &file]).json();
        assert!(
            is_open || verdict["cutoff"].is_object() || verdict["repeats"].is_object(),
            "{name}"
        );
        for (key, end) in [("failing", "lost"), ("possible", "target")] {
            let sizes = (1..=if is_open { 8 } else { 40 }).filter(|&size| has(&verdict, key, size));
            let sizes: Vec<_> = sizes.map(|size| size.to_string()).collect();
            assert_eq!(sizes.join(" "), expected[key], "{key} of {name}");
            let size = sizes.first().map_or("1", String::as_str);
            let run = cutoff(["witness", &file, "-n", size, "--to", end]).json();
            assert_eq!(run["run"]["ending"].as_str(), sizes.first().and(Some(end)), "{name}");
        }
        if let Some((size, wanted)) = expected["sizes"].as_object().unwrap().iter().next_back() {
            let solution = cutoff(["solve", &file, "-n", size, "--exact"]).json();
            for key in ["probability", "expected_steps"] {
                assert_eq!(solution[key], wanted[key], "{key} of {name}");
            }
        }
    }
}

#[test]
fn a_run_names_its_registers_and_marks_the_leader() {
    let wanted = "\
With 2 processes and 1 leader, the end of this run of 3 steps is lost.

  step  move                                                   registers              processes
     0                                                         gate = shut, seen = 0  wait×2 boss
     1  boss -> opened : R(gate: shut) W(gate: open) (leader)  gate = open, seen = 0  wait×2 opened
     2  wait -> through : R(gate: open) W(seen: 1)             gate = open, seen = 1  wait opened through
     3  opened -> gone : R(seen: 1) W(gate: shut) (leader)     gate = shut, seen = 1  wait gone through

Why it is lost:
  The register gate can hold only shut.
  The register seen can hold only 1.
  Processes can be only in wait, gone, through.
  wait -> through : R(gate: open) W(seen: 1) cannot fire: a register never holds what it reads there.
";
    assert_eq!(on(GATE, "witness -n 2").text(), wanted);
    let document = on(GATE, "witness -n 2").json();
    let first = json!({
        "from": "boss", "to": "opened", "leader": 1,
        "register": "gate = open, seen = 0", "registers": { "gate": "open", "seen": "0" },
    });
    assert_eq!(document["steps"][0], first);
    assert_eq!(
        (&document["run"]["size"], &document["run"]["leaders"]),
        (&json!(2), &json!(["gone"]))
    );
    assert!(on(GATE, "witness -n 2 --copycat gone").fails(2).contains("only a leader"));
    assert_eq!(on(GATE, "witness -n 2 --copycat wait").json()["run"]["size"], 3);
}

#[test]
fn each_objective_is_spoken_of_in_its_own_words() {
    let avoiding = GATE.replace("wait == 0; objective stay", "gone and wait; objective avoid");
    for (text, command, words) in [
        (GATE, "solve -n 1 --exact", "1 leader, it almost surely settles in the target."),
        (GATE, "solve -n 2", "it can settle in the target, or fail to."),
        (GATE, "witness -n 1 --to lost", "it almost surely settles in the target."),
        (GATE, "simulate -n 1", "  settled                  1000\n  lost  "),
        (GATE, "simulate -n 1", "Steps to settle"),
        (GATE, "simulate -n 1 --trace", "W(gate: open) (leader)\n"),
        (GATE, "simulate -n 1 --trace", "Settled since step "),
        (GATE, "graph", "every size from 2 on fails"),
        (GATE, "graph", "boss | {wait} | gate = shut, seen = 0\n"),
        (&avoiding, "solve -n 1", "it is safe: no run meets the target."),
        (&avoiding, "solve -n 2", "it is unsafe: some run meets the target."),
        (&avoiding, "witness -n 1 --to lost", "there is no run to the target: it is safe."),
        (&avoiding, "witness -n 2", "is unsafe: the target is met, which was to be avoided."),
        (&avoiding, "simulate -n 1", "  probability of staying safe  1.000 "),
        (&avoiding, "export --to dot --index 0", "wait → through: R(gate: open) W(seen: 1)"),
    ] {
        let printed = on(text, command).text();
        assert!(printed.contains(words), "{command}:\n{printed}");
    }
}

#[test]
fn what_does_not_apply_is_refused_by_name() {
    let (counting, shared) = (GATE.replace("== 0", "<= 1"), format!("{GATE}; wait -> boss : R(*)"));
    let plain = "start a; register 0; a -> b : W(1); target b";
    for (text, command, words) in [
        (counting.as_str(), "graph", "cannot tell whether `wait <= 1` holds"),
        (&shared, "graph --least", "`boss -> opened` has no copycat"),
        (&format!("{plain}; leader b"), "explain", "a leader"),
        (&format!("{plain} >= 2"), "explain", "a condition"),
        (&format!("{plain}; objective stay"), "explain", "“stay”"),
        ("start a; register x = 0, y = 0; target a", "explain", "several registers"),
        (GATE, "simulate -n 4294967295", "with its leaders"),
        (GATE, "solve -n 4294967295", "with its leaders"),
    ] {
        let message = on(text, command).fails(2);
        assert!(message.contains(words), "{command}: {message}");
    }
}

#[test]
fn a_bad_use_gets_its_line_and_its_cause_and_a_limit_its_name() {
    for (statement, status, words) in [
        ("start wait, boss", 2, "`leader b`"),
        ("wait -> wait : R(gat: open)", 2, "did you mean `gate`?"),
        ("wait -> wait : W(seen: 0) W(seen: 1)", 2, "writes `seen` twice"),
        ("wait -> wait : W(1)", 2, "which one it means"),
        ("register 0", 2, "named registers or one without a name"),
        ("register flag[1..63] = 0", 3, "limit of 64 registers"),
        ("leader boss[1..2^40]", 3, "limit of 1,000 leaders"),
    ] {
        let message = on(&format!("{GATE}\n{statement}"), "check").fails(status);
        assert!(message.contains(":6:") && message.contains(words), "{message}");
    }
}
