//! Programs are held to their cases, and to a plain interpreter.

mod cases;
mod compiler;
mod language;
mod limits;
mod plain;
mod random;
mod starvation;
mod verdicts;

use rustc_hash::FxHashSet;

use super::Program;
use super::check::report::{CheckReport, ProgramVerdict};
use super::check::{ProgramOptions, check_program};
use super::code::Claim;
use super::machine::Machine;
use super::network::State;
use super::run::Plot;
use super::run::report::{Narrator, ProgramRun};
use crate::budget::Budget;

#[track_caller]
fn program(text: &str) -> Program {
    text.parse().unwrap_or_else(|error| panic!("{error}\n{text}"))
}

#[track_caller]
fn verdict(text: &str) -> ProgramVerdict {
    let options = ProgramOptions::default();
    check_program(&program(text), &options, &mut Budget::default(), &mut |_| {}).unwrap()
}

fn row<'v>(verdict: &'v ProgramVerdict, name: &str) -> &'v CheckReport {
    verdict.checks.iter().find(|check| check.name == name).unwrap()
}

/// Requires that each step of a report is one that its process has, and that they lead to its end.
fn replay(program: &Program, run: &ProgramRun) {
    let machine = program.machine(run.size).unwrap();
    let narrator = Narrator::new(program, &machine).unwrap();
    let mut states = vec![machine.initial().unwrap()];
    for step in &run.steps {
        let successors = |state: &State| {
            let moves = machine.moves(state, step.process as usize).unwrap();
            let fitting = moves.iter().filter(|taken| narrator.step(state, taken) == *step);
            fitting.map(|taken| state.after(taken)).collect::<Vec<_>>()
        };
        states = states.iter().flat_map(successors).collect();
        states.dedup();
    }
    assert!(states.iter().any(|state| narrator.state(state) == run.end), "{run:#?}");
}

/// Requires that `plot` can be taken, and that it ends where `claim` has failed for sure.
fn assert_shows_failure(machine: &Machine, claim: &Claim, plot: &Plot, context: &str) {
    let mut state = machine.initial().unwrap();
    for taken in &plot.moves {
        let moves = machine.moves(&state, taken.process).unwrap();
        assert!(moves.iter().any(|other| state.after(other) == state.after(taken)), "{context}");
        state.apply(taken);
    }
    if matches!(claim, Claim::Range | Claim::Assert) {
        let fault = plot.moves.last().and_then(|taken| taken.step.fault.as_ref());
        return assert_eq!(
            fault.map(|it| it.is_range),
            Some(matches!(claim, Claim::Range)),
            "{context}"
        );
    }
    let mut future = vec![state.clone()];
    let mut seen = FxHashSet::from_iter([state]);
    let mut makes_progress = false;
    while let Some(now) = future.pop() {
        for taken in
            (0..now.processes.len()).flat_map(|process| machine.moves(&now, process).unwrap())
        {
            let next = now.after(&taken);
            makes_progress |= taken.step.enters_label
                || taken.step.after.has_ended()
                || next.shared != now.shared;
            future.extend(seen.insert(next.clone()).then_some(next));
        }
    }
    match claim {
        Claim::Deadlock => {
            let all_rest = |state: &State| state.processes.iter().all(|it| machine.is_resting(it));
            assert!(!makes_progress && !seen.iter().any(all_rest), "{context}");
        }
        Claim::LeadsTo(_, then) => {
            let starved = plot.starved.expect(context);
            let is_served =
                |state: &State| machine.labels(&state.processes[starved]).contains(*then);
            assert!(!seen.iter().any(is_served), "{context}");
        }
        // The engine's run has been replayed to the target, and the moves keep to it rule by rule.
        _ => {}
    }
}
