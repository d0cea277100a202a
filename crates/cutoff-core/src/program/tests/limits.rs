//! What is too large is refused after little work, with the name or the line that makes it so.

use super::{program, row, verdict};
use crate::budget::{Budget, Stop};
use crate::program::check::{ProgramOptions, check_program};
use crate::program::compile::compile;
use crate::program::{ProgramError, parse_program};
use crate::text::language::{Diagnostic, DiagnosticKind};

/// About a second.
const WORK: u64 = 1 << 25;

fn refusal(text: &str) -> Diagnostic {
    let mut parsed = parse_program(text, &[]);
    let Some(program) = parsed.program else { return parsed.diagnostics.swap_remove(0) };
    let options = ProgramOptions::default();
    let job = |budget: &mut Budget| Ok(check_program(&program, &options, budget, &mut |_| {}));
    match Budget::default().turn(usize::MAX, WORK, job).unwrap().result {
        Some(Err(ProgramError::Text(diagnostic))) => *diagnostic,
        other => panic!("{other:?}"),
    }
}

#[track_caller]
fn refuses(text: &str, line: u32, words: &str) {
    let refusal = refusal(text);
    assert_eq!((refusal.kind, refusal.line), (DiagnosticKind::Limit, line), "{refusal}");
    assert!(refusal.to_string().contains(words), "{refusal}");
}

#[test]
fn deep_nesting_is_refused() {
    for opening in [
        "{",
        "a: ",
        "idle ",
        "if true ",
        "await (",
        "await !",
        "await - ",
        "await not ",
        "await 2^",
        "await f(",
    ] {
        let (first, rest) = opening.split_at(if opening.starts_with("await") { 6 } else { 0 });
        refuses(&format!("process p {{ {first}{}", rest.repeat(100_000)), 1, "64 levels");
    }
}

#[test]
fn long_chains_are_not_deep() {
    let sum = vec!["x"; 5_000].join(" + ");
    let arms = vec!["if x == 1 { skip }"; 1_000].join(" else ");
    let either = vec!["x == 1"; 1_000].join(" or ");
    let text = format!(
        "shared x = 0 in 0..1\nprocess p * 1 {{ await {sum} == 0; {arms} }}\ncheck c: avoid {either}"
    );
    assert!(row(&verdict(&text), "c").holding.contains(0));
}

#[test]
fn procedures_that_multiply_are_refused() {
    let chain = |body: &dyn Fn(u32) -> String, count: u32| {
        let procedures =
            (1..=count).map(|level| format!("procedure f{level}(a) {{ {} }}", body(level - 1)));
        let procedures = procedures.collect::<Vec<_>>().join(" ");
        format!("procedure f0(a) {{ await a }} {procedures} process p {{ f{count}(1) }}")
    };
    refuses(&chain(&|inner| format!("f{inner}(a); f{inner}(a)"), 40), 1, "100,000 statements");
    refuses(&chain(&|inner| format!("f{inner}(a + a)"), 30), 1, "100,000 statements");
    refuses(&chain(&|inner| format!("f{inner}(a)"), 5_000), 1, "200 levels");
}

#[test]
fn a_step_that_does_not_end_is_refused() {
    refuses("shared x = true\nprocess p {\n atomic { while x { } } }", 3, "write `await`");
    refuses("process p { skip\n loop { } }", 2, "`loop { skip }`");
    refuses("process p {\n for i in 1..1000000000 { } }", 2, "20,000 operations");
    refuses("process p {\n atomic { while maybe { } } }", 2, "operations");
    refuses(
        "shared x = false\nprocess p {\n atomic { for i in 1..40 { x = maybe } } }",
        3,
        "all the ways",
    );
    refuses("shared x = false\nprocess p {\n x = any(0..1000000000) > 5 }", 3, "all the ways");
}

#[test]
fn a_local_without_bound_is_named() {
    let text = "shared x = 0 in 0..1\nprocess p { local small = 0\n local tries = 0\n loop { tries += 1; x = small } }";
    refuses(text, 3, "`tries` takes");
    refuses("process p { local t = 2\n loop { t = t * t } }", 2, "2^53");
}

#[test]
fn large_declarations_are_refused() {
    refuses("process p { skip }\nshared a[0..99999999999] = false", 2, "1,000 shared variables");
    refuses("process p { skip }\nqueue q[0..99999999999]", 2, "1,000 queues");
    refuses("process p { skip }\nshared a = 0 in 0..99999999999", 2, "1,000,000 values");
    refuses("\nprocess p * 99999999999 { skip }", 2, "1,000 processes");
    let labels: String = (0..65).map(|label| format!("l{label}: skip; ")).collect();
    refuses(&format!("process p {{ {labels} }}"), 1, "64 labels");
    let locals: String = (0..200).map(|local| format!("local t{local} = 0; ")).collect();
    refuses(&format!("process p {{ {locals} }}"), 1, "128 locals");
}

#[test]
fn what_is_too_large_for_a_protocol_goes_size_by_size_and_names_the_variable() {
    for (text, name) in [
        (
            "shared small = false\nshared wide[0..69] = false\nprocess p { small = true; wide[any(0..69)] = true }",
            "`wide`",
        ),
        (
            "shared big = 0 in 0..999\nshared y = 0 in 0..999\nprocess p { atomic { big = (big + 1) % 1000; y = (y + big) % 999 } }",
            "1000",
        ),
    ] {
        let program = program(text);
        let error = compile(&program, "deadlock", None, &mut Budget::default()).unwrap_err();
        let ProgramError::Text(error) = error else { panic!("{error}") };
        assert!(
            error.kind == DiagnosticKind::Limit
                && (error.to_string().contains(name) || error.line == 3),
            "{error}"
        );
        let options = ProgramOptions { upto: Some(1), ..ProgramOptions::default() };
        let verdict =
            check_program(&program, &options, &mut Budget::default(), &mut |_| {}).unwrap();
        let deadlock = row(&verdict, "deadlock");
        assert_eq!(deadlock.headline, "Holds for 1 process. Nothing is claimed beyond 1.");
        assert_eq!(deadlock.obstacle.as_ref().map(|it| it.line), Some(error.line));
    }
}

#[test]
fn a_spent_budget_gives_what_is_known() {
    let text = "shared a[0..N] = 0 in 0..9\nprocess p { loop { a[me] = any(0..9) } }";
    let options = ProgramOptions { upto: Some(12), ..ProgramOptions::default() };
    let verdict =
        check_program(&program(text), &options, &mut Budget::new(1 << 20), &mut |_| {}).unwrap();
    assert_eq!(verdict.stopped, Some(Stop::Memory));
    assert!(row(&verdict, "deadlock").holding.contains(2));
}
