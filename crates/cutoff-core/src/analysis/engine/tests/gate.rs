//! Wrong findings, as a faulty method would give them.

use super::*;
use crate::analysis::engine::known::Split;
use crate::analysis::engine::portfolio::Finding;
use crate::text::link::Link;

/// One process never gets to `done`, and two or more do. The rules are reduced to this order.
const PAIR: &str = "start idle; register 0; target done
    idle -> idle : W(0);  idle -> half : R(0);  half -> idle : W(1);  half -> done : R(1)";

/// The verdict if `findings` were all that the methods found.
fn verdict_of(findings: Vec<Finding>) -> Verdict {
    let (protocol, budget) = (PAIR.parse().unwrap(), &mut Budget::default());
    let (reduced, mut ignore) = (Reduced::of(&protocol, budget).unwrap(), |_: &Verdict| {});
    let mut gate = Gate::new(&protocol, 16, &mut ignore);
    let admit = |finding| gate.admit("liar", finding, &reduced, budget);
    let admitted = findings.into_iter().try_for_each(admit);
    match admitted.and_then(|()| gate.try_smallest_sizes(0, &reduced, budget)) {
        Ok(()) => gate.every_size().unwrap_or_else(|| gate.searched_sizes()),
        Err(refusal) => gate.ended_by(refusal),
    }
}

fn works_from(least: u32) -> Finding {
    let working = Sizes::starting_at(least);
    Finding::Claim(Claim::exactly(working.complement().into(), working.into()))
}

#[test]
fn a_wrong_answer_is_a_fault_with_a_link_and_claims_nothing() {
    assert_eq!(verdict_of(vec![works_from(2)]).cutoff.map(|cutoff| cutoff.tight), Some(2));
    for wrong in [1, 3, 4] {
        let verdict = verdict_of(vec![works_from(wrong)]);
        assert_eq!((verdict.stopped, verdict.cutoff), (Some(Stop::Fault), None));
        assert_eq!(verdict.checked_upto, Some(0));
        let link = Link::read(&verdict.fault.unwrap().link.unwrap()).unwrap();
        assert_eq!(link.text.parse::<Protocol>().unwrap(), PAIR.parse().unwrap());
    }
}

#[test]
fn two_methods_that_differ_are_a_fault_however_large_the_size() {
    let late = Split::at_least(Sizes::starting_at(1_000_000).into());
    let fault = verdict_of(vec![works_from(2), Finding::Claim(Claim::failing(late))]).fault;
    assert!(fault.unwrap().what.ends_with("whether size 1000000 fails"));
}

#[test]
fn a_run_has_to_replay_and_to_meet_the_target() {
    let fault = |run: &[(u32, u32)]| {
        verdict_of(vec![Finding::LeastPossible { size: 2, run: run.to_vec() }]).fault.is_some()
    };
    assert!(!fault(&[(1, 2), (2, 1), (3, 1)]));
    for run in [&[(1, 2), (3, 1)][..], &[(1, 3), (2, 1), (3, 1)], &[(1, 2), (2, 1)]] {
        assert!(fault(run), "{run:?}");
    }
}

#[test]
fn a_fault_is_never_worded_as_a_verdict() {
    for example in ["filter", "peterson"] {
        let protocol = crate::example(example).unwrap().text.parse().unwrap();
        let words = crate::analysis::sentence::sentence(
            &protocol,
            &Verdict::of_fault(&protocol, String::new()),
        );
        assert_eq!(words.headline, "No verdict, because of a fault in Cutoff.");
    }
}
