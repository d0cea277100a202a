//! What the reports say beyond the failing sizes: reasons, warnings, words and runs.

use super::{program, replay, row, verdict};
use crate::budget::Budget;
use crate::program::ProgramError;
use crate::program::check::{ProgramOptions, check_program};
use crate::program::compile::compile;
use crate::program::run::program_witness;
use crate::program::run::report::ProgramRun;

fn run(text: &str, check: &str, size: u32) -> ProgramRun {
    let program = program(text);
    let run = program_witness(&program, check, size, &mut Budget::default()).unwrap().unwrap();
    replay(&program, &run);
    run
}

#[test]
fn a_size_where_range_fails_is_claimed_by_no_other_check() {
    let text = "shared count = 0 in 0..40
        process p { atomic { count += 1 }
          await false }";
    let verdict = verdict(text);
    let (range, deadlock) = (row(&verdict, "range"), row(&verdict, "deadlock"));
    assert_eq!(range.headline, "Holds for up to 40 processes, and fails from 41 on.");
    let fault = "With 41 processes, on line 2, `count` would become 41, outside its range 0..40.";
    assert_eq!((range.meaning.as_str(), range.fault_line), (fault, Some(2)));
    let headline = "Fails for up to 40 processes. Claims nothing from 41 on, where `range` fails.";
    assert_eq!(deadlock.headline, headline);
    assert_eq!((deadlock.verdict.cutoff, deadlock.verdict.checked_upto), (None, None));
    let unclaimed = program_witness(&program(text), "deadlock", 41, &mut Budget::default());
    assert_eq!(unclaimed, Err(ProgramError::Unclaimed));
}

#[test]
fn an_answer_can_repeat_with_a_period_and_end_where_range_fails() {
    let parity = "shared odd = false\nprocess p { atomic { odd = not odd } }\n\
        check even: avoid running == 0 and odd\n";
    let even = row(&verdict(parity), "even").verdict.clone();
    assert_eq!(even.repeats.map(|it| (it.from, it.period)), Some((1, 2)));
    assert!((1..=16).all(|size| even.failing.contains(size) == (size % 2 == 1)));

    let bounded = parity.replace("not odd", "not odd; count += 1") + "shared count = 0 in 0..20";
    let verdict = verdict(&bounded);
    let even = row(&verdict, "even");
    assert_eq!((even.verdict.repeats, even.verdict.checked_upto), (None, None));
    assert!(even.verdict.failing.contains(19) && even.holding.contains(20));
    assert_eq!(even.unclaimed.to_string(), "21 and up");
}

#[test]
fn the_line_that_keeps_a_program_from_every_size_is_named() {
    for (body, words) in [
        ("count += 1", "put the statement in `atomic { }`"),
        ("local seen = count; await seen >= 0", "kept for a later step"),
        ("atomic { count = 1 }", "is set here"),
        ("atomic { if count == 0 { count += 1 } else { count -= 1 } }", "without having raised"),
        ("if N > 1 { atomic { count += 0 } }", "depends on `N`"),
        ("await count % 2 == 0", "needs the value of `count`"),
        ("await me >= 0", "`me` tells"),
    ] {
        let verdict =
            verdict(&format!("shared count = 0 in 0..N\nprocess p {{ skip\n{body}\nskip }}"));
        let deadlock = row(&verdict, "deadlock");
        let obstacle = deadlock.obstacle.as_ref().unwrap_or_else(|| panic!("{body}"));
        assert!(obstacle.line == 3 && obstacle.to_string().contains(words), "{body}: {obstacle}");
        assert!(deadlock.verdict.checked_upto >= Some(5), "{body}");
    }
}

#[test]
fn counts_are_compared_with_the_size_and_added_up_for_every_size() {
    let text = "process host * 2 { a: await false }
        process p { a: skip; b: await false }
        check all: avoid b == N
        check over: avoid a + b > N + 2
        check half: avoid 2 * b >= 5
        check more: avoid b > a";
    let verdict = verdict(text);
    let failing = |name| row(&verdict, name).verdict.failing.to_string();
    assert_eq!(["all", "over", "half"].map(failing), ["1 and up", "none", "3 and up"]);
    let more = row(&verdict, "more");
    assert_eq!(
        (more.verdict.failing.to_string(), more.obstacle.as_ref().map(|it| it.line)),
        ("3–16".into(), Some(6))
    );
    let sized = compile(&program(text), "more", Some(3), &mut Budget::default()).unwrap();
    assert_eq!((sized.size, sized.protocol.leader_names().len()), (Some(3), 5));
    let unsized_ = compile(&program(text), "more", None, &mut Budget::default());
    assert!(matches!(unsized_, Err(ProgramError::NeedsSize(_))));
}

#[test]
fn only_what_no_size_reaches_is_warned_of() {
    let warnings = |text: &str| {
        let warnings = verdict(text).warnings;
        warnings.iter().map(|it| format!("{}: {}", it.line, it.message)).collect::<Vec<_>>()
    };
    let never = "shared held = false
        process p { idle await cas(held, true, false)
          inside: skip
          held = false }
        check mutex: avoid inside >= 2";
    assert_eq!(
        warnings(never),
        ["3: no run gets here", "5: `mutex` holds, but in no run is anybody in `inside`"]
    );
    let locked = "shared held = false; shared x = false
        process p { await cas(held, false, true)
          if x {
            skip }
          x = true; x = false; held = false }";
    assert_eq!(warnings(locked), ["4: no run gets here"]);
    let late = "shared count = 0 in 0..30
        process p { atomic { if count == 30 { return }; count += 1 } }";
    assert_eq!(warnings(late), [""; 0]);
    assert_eq!(warnings("param on = 0; process p { if on { skip } }"), [""; 0]);
    assert_eq!(warnings("process p { if me == 99 {\n skip } }").len(), 1);
}

#[test]
fn small_sizes_show_before_the_engine_is_asked_and_one_check_can_be_chosen() {
    let text = "shared held = false
        process p { while held { }; held = true; inside: held = false }
        check mutex: avoid inside >= 2";
    let options = ProgramOptions { check: Some("mutex".into()), ..ProgramOptions::default() };
    let mut headlines = Vec::new();
    let listener =
        &mut |known: &crate::ProgramVerdict| headlines.push(known.checks[0].headline.clone());
    let verdict =
        check_program(&program(text), &options, &mut Budget::default(), listener).unwrap();
    assert_eq!(headlines[1], "Holds for 1 process, and fails for 2. Nothing is claimed beyond 2.");
    assert_eq!(verdict.checks.len(), 1);
    assert_eq!(verdict.checks[0].headline, "Holds for 1 process, and fails from 2 on.");
}

#[test]
fn an_increment_shows_as_its_read_and_its_write() {
    let text =
        "shared x = 0 in 0..2\nprocess p * 2 { x += 1 }\ncheck sum: avoid running == 0 and x != 2";
    let run = run(text, "sum", 0);
    let steps: Vec<_> = run.steps.iter().map(|step| (step.process, step.action.as_str())).collect();
    assert_eq!(
        steps,
        [(0, "reads x = 0"), (1, "reads x = 0"), (0, "writes x = 1"), (1, "writes x = 1")]
    );
    assert_eq!(run.conclusion, "Now `running == 0 and x != 2` holds.");
}

#[test]
fn a_run_stops_before_a_step_out_of_range_and_after_a_broken_assertion() {
    let out = run("shared a[1..2] = false\nprocess p { skip\n a[me] = true }", "range", 1);
    assert_eq!(out.steps.len(), 1);
    let conclusion =
        "In the next step, by `p 0` on line 3, the index 0 is outside 1..2, the indices of `a`.";
    assert_eq!(out.conclusion, conclusion);
    let broken = run("process p { skip\n assert 1 > 2; skip }", "assert", 1);
    assert_eq!(
        (broken.steps.len(), broken.fault.unwrap().message.as_str()),
        (2, "`assert 1 > 2` does not hold")
    );
}

#[test]
fn a_large_size_gets_its_run_from_the_protocol() {
    let text = "shared x = 0 in 0..3
        process p { local t = any(0..3); x = t; x = 3 - t; x = (t + 1) % 4; inside: await x == 0 }
        check few: avoid inside >= 30";
    let run = run(text, "few", 60);
    assert_eq!(run.end.processes.iter().filter(|process| process.labels == ["inside"]).count(), 30);
}

#[test]
fn a_run_says_which_call_a_process_is_in() {
    let text = "shared a = 1 in 0..1; shared b = 0 in 0..1
        procedure take(s) { atomic { await s > 0; s -= 1 } }
        process p { take(a)
          take(b) }";
    let run = run(text, "deadlock", 1);
    assert_eq!(run.steps[0].call.as_ref().unwrap().to_string(), "take(a) on line 3");
    assert_eq!(run.end.processes[0].call.as_ref().unwrap().to_string(), "take(b) on line 4");
}
