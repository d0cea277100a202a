use super::*;
use crate::program::compile::flow::flows;
use crate::program::parse_program;
use crate::text::gallery::{example, gallery, program_gallery};

fn read(name: &str, settings: &[(&str, i64)]) -> Program {
    let settings: Vec<_> = settings.iter().map(|&(name, value)| (name.into(), value)).collect();
    let parsed = parse_program(example(name).unwrap().text, &settings);
    assert_eq!(parsed.diagnostics, [], "{name}");
    parsed.program.unwrap()
}

fn failing(program: &Program, check: &str, size: u32) -> Option<FailingPlay> {
    failing_play(program, check, size, &mut Budget::default()).unwrap()
}

#[test]
fn no_program_has_the_name_or_the_title_of_a_protocol() {
    for program in program_gallery() {
        assert!(gallery().iter().all(|it| it.name != program.name && it.title != program.title));
    }
}

#[test]
fn the_parameter_of_each_lesson_makes_the_difference_and_the_picks_replay_its_run() {
    #[rustfmt::skip]
    let lessons = [
        // The example, the parameter, its sound and its broken value, the check, and the size.
        ("lost-update", "careful", 1, 0, "sum", 2),
        ("test-and-set", "racy", 0, 1, "mutex", 2),
        ("attempts", "attempt", 4, 3, "deadlock", 0),
        ("peterson-lock", "swapped", 0, 1, "mutex", 0),
        ("ticket-lock", "k", 3, 2, "mutex", 3),
        ("futex", "forgetful", 0, 1, "deadlock", 3),
        ("philosophers", "lefty", 1, 0, "deadlock", 2),
        ("lightswitch", "unguarded", 0, 1, "alone", 2),
        ("blocking-queue", "everybody", 1, 0, "deadlock", 1),
        ("counting-barrier", "selfish", 0, 1, "deadlock", 2),
        ("turnstiles", "single", 0, 1, "together", 2),
        ("double-checked", "early", 0, 1, "assert", 2),
        ("seqlock", "wrap", 8, 4, "assert", 1),
        ("one-winner", "racy", 0, 1, "one", 2),
        ("agreement", "hasty", 0, 1, "agree", 2),
    ];
    for (name, parameter, sound, broken, check, size) in lessons {
        assert!(example(name).unwrap().lesson.contains(parameter), "{name}");
        assert!(failing(&read(name, &[(parameter, sound)]), check, size).is_none(), "{name}");
        let program = read(name, &[(parameter, broken)]);
        let FailingPlay { run, picks } = failing(&program, check, size).expect(name);
        let replayed = replay(&program, size, &picks).unwrap();
        assert_eq!(replayed.steps, run.steps, "{name}");

        let end = situation(&program, size, &picks).unwrap();
        match check {
            "deadlock" => assert!(end.is_stuck, "{name}"),
            "assert" => assert_eq!(replayed.broken, [picks.len() as u32 - 1], "{name}"),
            "one" => assert!(!end.is_stuck, "{name}"),
            _ => assert_eq!(end.violated, [check], "{name}"),
        }
    }
}

#[test]
fn no_moment_of_a_sound_program_is_called_a_failure_and_each_step_is_in_its_diagram() {
    for name in ["test-and-set", "futex", "barber", "turnstiles", "filter-lock", "seqlock"] {
        let program = read(name, &[]);
        let diagrams = flows(&program, 2, &mut Budget::default()).unwrap();
        let picks = sample_play(&program, 2, 7, 40).unwrap();
        for position in 0..=picks.len() {
            let now = situation(&program, 2, &picks[..position]).unwrap();
            assert!(!now.is_stuck && now.violated.is_empty(), "{name} at {position}");
        }
        let Replay { names, steps, .. } = replay(&program, 2, &picks).unwrap();
        assert_eq!(steps.len(), picks.len());
        for step in steps.iter().filter(|step| step.after.line != Some(step.line)) {
            let mover = &names[step.process as usize];
            let flow = diagrams.iter().find(|flow| mover.starts_with(&flow.name)).unwrap();
            let node = |line| flow.nodes.iter().position(|node| node.line == line).unwrap() as u32;
            assert!(flow.edges.contains(&(node(Some(step.line)), node(step.after.line))), "{name}");
        }
    }
}

#[test]
fn a_process_that_spins_or_is_blocked_names_what_it_looks_at() {
    let program = read("attempts", &[("attempt", 3)]);
    let end = situation(&program, 0, &failing(&program, "deadlock", 0).unwrap().picks).unwrap();
    assert!(end.prospects.iter().all(|prospect| prospect.is_spinning));
    assert_eq!(end.prospects[0].watched, ["wants[1]"]);

    let program = read("philosophers", &[]);
    let end = situation(&program, 1, &failing(&program, "deadlock", 1).unwrap().picks).unwrap();
    assert!(end.prospects.iter().all(|prospect| prospect.choices.is_empty()));
    assert_eq!(end.prospects[1].watched, ["fork[1]"]);
}

#[test]
fn a_replay_ends_before_a_pick_that_does_not_fit() {
    let program = read("lost-update", &[]);
    let first = Pick { process: 0, way: 0 };
    for unfit in [Pick { process: 2, way: 0 }, Pick { process: 0, way: 1 }] {
        assert_eq!(replay(&program, 2, &[first, unfit, first]).unwrap().steps.len(), 1);
    }
}

#[test]
fn facts_are_given_only_where_they_hold() {
    let facts = |name, settings, size| {
        program_facts(&read(name, settings), size, &mut Budget::default()).unwrap()
    };
    let exclusion = "At most 1 process is in `inside`.".to_owned();
    assert!(facts("test-and-set", &[], 3).contains(&exclusion));
    assert!(
        facts("test-and-set", &[], 3).iter().any(|fact| fact.contains("`held` is true exactly"))
    );
    assert!(!facts("test-and-set", &[("racy", 1)], 3).iter().any(|fact| fact.contains("At most")));
    assert!(
        facts("overflow", &[], 3).contains(&"`count` is the number of processes at line 7.".into())
    );
    assert_eq!(facts("overflow", &[], 4), [""; 0]);
}

#[test]
fn each_call_of_a_procedure_has_its_own_node() {
    let text = "shared a = false; shared b = false
        procedure take(s) { await cas(s, false, true) }
        process p { take(a); take(b) }";
    let [flow] = &flows(&text.parse().unwrap(), 2, &mut Budget::default()).unwrap()[..] else {
        panic!("there is one declaration");
    };
    let calls = flow.nodes.iter().filter_map(|node| node.call.as_ref());
    let calls: Vec<_> = calls.map(|call| (call.line, &call.statement[..], call.is_short)).collect();
    assert_eq!(calls, [(3, "take(a)", true), (3, "take(b)", true)]);
    assert_eq!(flow.edges, [(0, 1), (1, 2)]);
}
