//! The compiled protocols, with and without each optimisation, are held to the plain interpreter.

use std::collections::BTreeSet;

use super::{plain, program, random};
use crate::analysis::certificate::{CertifyError, CertifyOptions, certify};
use crate::analysis::search;
use crate::budget::Budget;
use crate::model::protocol::Protocol;
use crate::program::check::{ProgramOptions, check_program};
use crate::program::code::{Check, Claim};
use crate::program::compile::{Net, Tuning, compile};
use crate::program::machine::Machine;
use crate::program::run::plot_by_protocol;
use crate::program::{Program, parser};
use crate::testing::rounds;
use crate::text::language::problem::Problems;
use crate::text::language::reading::Reading;

/// The plain interpreter gives up on a size with more states than this.
const MOST_STATES: usize = 1_500;

/// The failing checks at each of the first sizes that the plain interpreter can list.
fn plain_table(program: &Program) -> Vec<(u32, BTreeSet<String>)> {
    let tree = parser::parse(&mut Problems::in_reading(&program.text, Reading::Tidy));
    let sizes = if program.has_crowd() { 1..=3 } else { 0..=0 };
    sizes.map_while(|size| Some((size, plain::failing(&tree, &[], size, MOST_STATES)?))).collect()
}

/// The checks that have a protocol, and that claim something where `failing` fail.
fn claimed<'p>(
    program: &'p Program,
    failing: &BTreeSet<String>,
) -> impl Iterator<Item = &'p Check> + use<'p> {
    let count = if failing.contains("range") { 1 } else { usize::MAX };
    program.code.checks.iter().take(count).filter(|check| !matches!(check.claim, Claim::Fair(..)))
}

fn net(program: &Program, size: Option<u32>) -> Option<Net<'_>> {
    Net::explore(Machine::new(&program.code, size).ok()?, &mut Budget::default()).ok()
}

#[test]
fn each_protocol_agrees_with_the_plain_interpreter_under_each_tuning() {
    let all = Tuning::default();
    let tunings = [
        all,
        Tuning { fuses: false, ..all },
        Tuning { merges: false, ..all },
        Tuning { marks_early: false, ..all },
        Tuning { fuses: false, merges: false, marks_early: false },
    ];
    let budget = &mut Budget::default();
    let (mut for_every_size, mut guarded, mut failures) = (0, 0, 0);
    for seed in 0..rounds(120) {
        let program = program(&random::program(seed));
        let mut open = program.has_crowd().then(|| net(&program, None)).flatten();
        for (size, failing) in plain_table(&program) {
            let mut sized = net(&program, Some(size)).expect("a small program has a protocol");
            for check in claimed(&program, &failing) {
                let fails = failing.contains(&check.name);
                let context = || format!("seed {seed}, {} at {size}\n{}", check.name, program.text);
                let one_size = sized.compile(&check.claim, all, budget).unwrap().protocol;
                let wanted = search::decide(&one_size, 0, budget).unwrap();
                assert_eq!(wanted.fails, fails, "for one size: {}", context());
                failures += u32::from(fails);
                for tuning in tunings {
                    let compiled =
                        open.as_mut().map(|net| net.compile(&check.claim, tuning, budget));
                    let Some(Ok(compiled)) = compiled else { continue };
                    let found = search::decide(&compiled.protocol, size, budget).unwrap();
                    assert_eq!(
                        (found.fails, found.possible),
                        (fails, wanted.possible),
                        "{tuning:?}: {}",
                        context()
                    );
                    for_every_size += 1;
                    guarded += u32::from(compiled.protocol.has_guards());
                }
            }
        }
    }
    assert!(for_every_size > 1_000 && guarded > 200 && failures > 100);
}

#[test]
fn the_verdict_agrees_with_the_plain_interpreter_beyond_the_sizes_that_it_lists() {
    let (mut checks, mut for_every_size, mut claimed_whole, mut certified) = (0, 0, 0, 0);
    for seed in 0..rounds(40) {
        let program = program(&random::program(seed));
        // With one listed size, the others come from the engine. It gets about 20 ms.
        let options = ProgramOptions { upto: Some(1), ..ProgramOptions::default() };
        let job = |budget: &mut Budget| Ok(check_program(&program, &options, budget, &mut |_| {}));
        let known = Budget::default().turn(usize::MAX, 1 << 20, job).unwrap().result;
        let verdict = known.unwrap().unwrap_or_else(|error| panic!("{error}\n{}", program.text));
        for (size, failing) in plain_table(&program) {
            for check in verdict
                .checks
                .iter()
                .filter(|check| check.verdict.checked_upto.is_none_or(|upto| size <= upto))
            {
                let fails = failing.contains(&check.name);
                let is_unclaimed = !fails && failing.contains("range");
                let found = [&check.verdict.failing, &check.unclaimed, &check.holding];
                let wanted = [fails, is_unclaimed, !fails && !is_unclaimed];
                let context = format!("seed {seed}, {} at {size}\n{}", check.name, program.text);
                assert_eq!(found.map(|sizes| sizes.contains(size)), wanted, "{context}");
            }
        }
        let eligible = verdict
            .checks
            .iter()
            .filter(|check| check.obstacle.is_none() && !check.name.ends_with(".fair"));
        checks += eligible.clone().count();
        let decided = eligible.filter(|check| check.covers_every_size());
        for_every_size += decided.clone().count();
        for check in decided.filter(|check| check.unclaimed.is_empty()) {
            let budget = &mut Budget::default();
            let protocol = compile(&program, &check.name, None, budget).unwrap().protocol;
            let proof =
                certify(&protocol, &check.verdict, &CertifyOptions { work: 1 << 19 }, budget);
            let is_refuted = matches!(proof, Err(CertifyError::Contradicted(_)));
            assert!(!is_refuted, "seed {seed}, {}\n{}", check.name, program.text);
            claimed_whole += 1;
            certified += usize::from(proof.is_ok());
        }
    }
    println!("{for_every_size} of {checks} checks were decided for every size");
    println!("{certified} of the {claimed_whole} where `range` holds were certified");
    assert!(2 * for_every_size > checks && 2 * certified > claimed_whole);
}

#[test]
fn a_run_of_the_protocol_becomes_one_that_the_program_can_take() {
    let mut runs = 0;
    for seed in 0..rounds(120) {
        let program = program(&random::program(seed));
        if !program.has_crowd() {
            continue;
        }
        for (size, failing) in plain_table(&program) {
            let machine = program.machine(size).unwrap();
            for check in claimed(&program, &failing).filter(|check| failing.contains(&check.name)) {
                if compile(&program, &check.name, None, &mut Budget::default()).is_err() {
                    continue;
                }
                let context = format!("seed {seed}, {} at {size}\n{}", check.name, program.text);
                let plot =
                    plot_by_protocol(&machine, &check.claim).expect(&context).expect(&context);
                super::assert_shows_failure(&machine, &check.claim, &plot, &context);
                runs += 1;
            }
        }
    }
    assert!(runs > 100);
}

#[test]
fn the_flat_text_of_a_compiled_protocol_reads_back() {
    let random = (0..rounds(60)).map(|seed| program(&random::program(seed)));
    for program in super::cases::cases().into_iter().map(|(_, program, _)| program).chain(random) {
        for check in claimed(&program, &BTreeSet::new()) {
            let size = program.has_crowd().then_some(2);
            let compiled = compile(&program, &check.name, size, &mut Budget::default()).unwrap();
            let (protocol, text) = (&compiled.protocol, compiled.protocol.to_string());
            let again: Protocol = text.parse().unwrap_or_else(|error| panic!("{error}\n{text}"));
            assert_eq!(again.to_string(), text);
            assert_eq!(compiled.location_lines.len(), protocol.location_names().len());
            assert_eq!(compiled.rule_lines.len(), protocol.rule_count());
        }
    }
}

fn flat(text: &str, check: &str) -> String {
    let compiled = compile(&program(text), check, None, &mut Budget::default()).unwrap();
    compiled.protocol.to_string().split("\n\n").nth(1).unwrap().to_owned()
}

#[test]
fn plain_reads_and_writes_stay_plain_and_steps_on_locals_are_fused() {
    let text = "shared x = 0 in 0..2
        process p {
          local t = 1
          t += 1
          swap(x, t)
          if x == 2 { inside: x = 1 }
        }
        check one: avoid inside >= 2";
    let rules = "p_5_t2 -> p_6 : W(x: 2)\np_6 -> inside_6 : R(x: 2)\np_6 -> ended : R(x: 0, 1)\n\
        inside_6 -> ended : W(x: 1)\n";
    let sorted = |rules: &str| rules.lines().map(str::to_owned).collect::<BTreeSet<_>>();
    assert_eq!(sorted(&flat(text, "one")), sorted(rules));
}

#[test]
fn a_dead_local_makes_no_locations() {
    let text = "shared x = 0 in 0..9\nprocess p { local t = x; x = any(0..9); await t >= 0; x = 0; x = 1 }";
    let compiled = compile(&program(text), "deadlock", None, &mut Budget::default()).unwrap();
    assert_eq!(compiled.protocol.location_names().len(), 1 + 10 + 3);
}

#[test]
fn a_tally_is_a_guard_and_no_register() {
    let text = "shared arrived = 0 in 0..N
        process p { atomic { arrived += 1 }
          await arrived == N }";
    assert_eq!(flat(text, "deadlock"), "p_2 -> p_3 : R(0)\np_3 -> ended : R(0) when (p_2 == 0)\n");
}
