//! Storm reads the PRISM text, and finds the fractions that `solve` finds.

use std::fs;

use cutoff_core::{Budget, Protocol, SolveOptions};
use serde_json::Value;

use crate::support::{Tool, case, cases, saved, tool, wide_case, wide_cases};

/// Names that are keywords of PRISM, variables of the model, spelt alike, or not ASCII.
const AWKWARD: &str = "
    start init; register #; target 完了
    init -> ma : R(#);   ma -> R : W(true);      R -> node : R(true);  R -> init : W(é)
    node -> Graph : W(01); Graph -> a_b : R(not #); a_b -> q' : W(1);    q' -> q_prime : R(1, é)
    q_prime -> N : W(#);   N -> register : R(#);    register -> in_target : R(#) W(true)
    in_target -> 完了 : R(true);  in_target -> module : R(01)";

/// More locations, values and targets than fit on one level of brackets.
const WIDE: &str = "
    start hub; register 0; objective all
    target a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14, a15, a16, a17, a18
    for i in 1..40 { hub -> a[i] : W(2 * i - 1); a[i] -> hub : R(not 2 * i - 1, 2..3) }
    for i in 0..40 { a40 -> a1 : R(2 * i) }";

/// Rules whose different writes may come to the same, awkward registers, and every comparison.
const OVERLAPPING: &str = "
    start a; leader a, b, b; register init = 0, q' = 0, q_prime = 1; objective stay
    target (a <= 1 or b > 2) and not (c != 1 and c < 3) or R(init: 1..0) or not R(*) or a, b == 0
    a -> b : W(init: 1), W(init: 1) W(q': 1), R(q_prime: 1) W(init: 1) W(q_prime: 0)
    b -> b : W(q': 1), W(q': 0) W(q_prime: 1);  a -> a : W(q': 1) W(q_prime: 0)
    b -> c : R(init: 1) R(q': not 0), R(*) W(init: 0)";

/// Guards that count and that read, beside rules with the same effect. It has no crowd.
const GUARDED: &str = "
    leader a, a, a; register x = 0; target c >= 2
    a -> b : W(x: 1) when (b < 2 and (c == 0 or R(x: 1))), R(x: 1) when (not a, b == 3)
    b -> c : when (b == 2 or R(x: 0));  b -> d : W(x: 0);  c -> a : W(x: 0) when (d > 0)";

#[test]
fn storm_gets_our_fractions_and_our_configurations() {
    let Some(mut python) = tool(Tool::Storm) else { return };
    let mut questions =
        vec![(AWKWARD.to_owned(), 2), (WIDE.to_owned(), 1), (OVERLAPPING.to_owned(), 2)];
    questions.extend([(GUARDED.to_owned(), 0), (format!("start a; {GUARDED}"), 1)]);
    for (name, entry) in cases() {
        let size = entry["sizes"].as_object().unwrap().len().min(3);
        questions.push((fs::read_to_string(case(&name)).unwrap(), size as u32));
    }
    for name in wide_cases().keys() {
        questions.push((fs::read_to_string(wide_case(name)).unwrap(), 2));
    }

    python.args(["-c", include_str!("storm.py")]);
    let mut options = SolveOptions::default();
    options.exact = true;
    let mut solutions = Vec::new();
    for (number, (text, size)) in questions.iter().enumerate() {
        let protocol: Protocol = text.parse().unwrap();
        let model =
            cutoff_core::prism(&protocol, *size, &mut cutoff_core::Budget::default()).unwrap();
        python.arg(saved(&format!("model-{number}.pm"), model));
        let solution = cutoff_core::solve(&protocol, *size, &options, &mut Budget::default());
        solutions.push(solution.unwrap());
    }
    let output = python.output().unwrap();
    let stdout = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success(), "{stdout}{}", String::from_utf8_lossy(&output.stderr));

    let answers: Vec<Value> = serde_json::from_str(stdout.lines().last().unwrap()).unwrap();
    assert_eq!(answers.len(), questions.len());
    for ((answer, solution), (text, _)) in answers.iter().zip(solutions).zip(&questions) {
        assert_eq!(answer["states"], solution.configurations, "{text}");
        assert_eq!(answer["values"][0], solution.probability.to_string(), "{text}");
        if let Some(steps) = solution.expected_steps {
            assert_eq!(answer["values"][1], steps.to_string(), "{text}");
        }
    }
}
