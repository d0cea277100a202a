//! Each method alone, held to the whole graph of each small size.

use super::*;
use crate::analysis::closure::{Bounds, Choice, Exact, Goal, Precision, Side, Within};
use crate::testing::{for_all, mutated};

/// All that `method` claims within `work`. The plain search has no part in it.
fn claims(protocol: &Protocol, method: &str, work: u64) -> Claim {
    let reduced = Reduced::of(protocol, &mut Budget::default()).unwrap();
    let task = Task { written: protocol, reduced: &reduced, question: Question::Sizes(5) };
    let (mut portfolio, mut ignore) = (Portfolio::new(&task, Some(method), 0), |_: &Verdict| {});
    let mut gate = Gate::new(protocol, 5, &mut ignore);
    within(work, |budget| {
        while !gate.known().is_complete() && !starts_in_target(protocol) {
            let Some((_, finding)) = portfolio.next_finding(gate.known(), budget)? else { break };
            match gate.admit(method, finding, &reduced, budget) {
                Err(Refusal::Stopped(stop)) => return Err(stop),
                admitted => admitted.unwrap(),
            }
        }
        Ok(())
    });
    gate.known().sizes.clone()
}

/// Says whether the claim was about that size at all.
fn assert_allows(claim: &Claim, size: u32, plain: SizeVerdict) -> bool {
    let splits = [(&claim.failing, plain.fails), (&claim.possible, plain.possible)];
    for (split, truth) in splits {
        assert!(!if truth { &split.no } else { &split.yes }.contains(size), "size {size}");
    }
    splits.iter().any(|(split, _)| split.yes.contains(size) || split.no.contains(size))
}

#[test]
fn each_method_alone_claims_only_what_is_so() {
    let mut compared = vec![0; methods().count()];
    for_all(all_kinds(rounds(150)), |_, protocol| {
        let plain: Vec<_> = (1..=8).map_while(|size| listed(protocol, size, 1 << 15)).collect();
        for ((method, _), compared) in methods().zip(&mut compared) {
            let claim = claims(protocol, method, 1 << 15);
            for (size, &plain) in (1..).zip(&plain) {
                *compared += u64::from(assert_allows(&claim, size, plain));
            }
        }
    });
    assert!(compared.iter().all(|&sizes| sizes > rounds(150)), "{compared:?}");
}

#[test]
fn the_closures_agree_with_the_whole_graph_where_answers_change_past_six_processes() {
    let gap = crate::example("gap").unwrap().text.parse().unwrap();
    let parents = [family("filter", 7), family("filter", 8), family("counter", 3), gap];
    let mut late_changes = 0;
    for seed in 0..rounds(80) {
        let protocol = mutated(&parents[seed as usize % parents.len()], &mut Random::new(seed));
        let claim = claims(&protocol, "closure", 1 << 26);
        let found = |size| (claim.failing.yes.contains(size), claim.possible.yes.contains(size));
        for size in (7..=12).filter(|&size| found(size) != found(size - 1)) {
            for size in [size - 1, size] {
                let Some(plain) = listed(&protocol, size, 1 << 20) else { continue };
                late_changes += u64::from(assert_allows(&claim, size, plain));
            }
        }
    }
    assert!(late_changes >= rounds(80) / 6, "only {late_changes} answers change that late");
}

#[test]
fn the_bounds_hold_at_every_precision() {
    for_all(all_kinds(rounds(150)).filter(|(_, one)| !starts_in_target(one)), |seed, protocol| {
        let cap = 1 + seed as u32 / 3 % 3;
        let precision =
            Precision { period: 1 + seed as u32 % 3, cap, closure_cap: cap + seed as u32 % 4 };
        let reduced = Reduced::of(protocol, &mut Budget::default()).unwrap();
        let sizes = |goal, budget: &mut Budget| {
            let mut bounds = Bounds::new(&reduced, precision, budget)?;
            let upper = bounds.sizes(goal, Side::Upper, budget)?;
            Ok(known::Split {
                yes: bounds.sizes(goal, Side::Lower, budget)?,
                no: upper.complement(),
            })
        };
        let possible = within(1 << 16, |budget| sizes(Goal::Target, budget));
        let mut claim = Claim::possible(possible.unwrap_or_default());
        if protocol.objective != Objective::Avoid {
            claim.failing = within(1 << 16, |budget| sizes(Goal::Lost, budget)).unwrap_or_default();
        }
        for (size, plain) in (1..).zip((1..=10).map_while(|size| listed(protocol, size, 1 << 14))) {
            assert_allows(&claim, size, plain);
        }
    });
}

/// Calls `job` with a little more work each time, and says how often it was cut off.
fn in_pieces<T>(mut job: impl FnMut(&mut Budget) -> Result<T, Stop>) -> (T, u32) {
    let mut pieces = (0..).map(|cuts| Some((within(300 + 40 * u64::from(cuts), &mut job)?, cuts)));
    pieces.find_map(|piece| piece).unwrap()
}

#[test]
fn closures_that_are_cut_off_again_and_again_come_to_the_same_sets() {
    let mut all_cuts = 0;
    for protocol in [family("filter", 9), family("counter", 4), family("refill", 4)] {
        let budget = &mut Budget::default();
        let (reduced, verdict) = (Reduced::of(&protocol, budget).unwrap(), checked(&protocol));
        let mut exact =
            Exact::new(&reduced, Within::Everything, Choice::First, budget).unwrap().unwrap();
        let (possible, cuts) = in_pieces(|budget| exact.possible(budget));
        let (failing, more_cuts) = in_pieces(|budget| exact.failing(&possible, budget));
        assert_eq!((failing, possible), (verdict.failing.into(), verdict.possible.into()));
        all_cuts += cuts + more_cuts;
    }
    assert!(all_cuts > 30, "{all_cuts}");
}

#[test]
fn a_named_register_loses_no_method() {
    let named =
        "start a; register x = 0; target c; a -> b : W(x: 1); b -> c : R(x: 0); a -> a : W(x: 0)";
    for method in ["crowd", "forward"] {
        assert_eq!(method_needs(&named.parse().unwrap(), method, &mut Budget::default()), Ok(None));
    }
    let filter = crate::example("filter").unwrap().text.replace("register 0", "register x = 0");
    let filter = filter.replace("R(", "R(x: ").replace("W(", "W(x: ").parse().unwrap();
    assert!(claims(&filter, "forward", 1 << 20).failing.whole().is_some());
}

#[test]
fn a_free_rule_stays_free_beside_a_read_with_the_same_ends() {
    let text = "start a; register 0; target b; objective all
        a -> b : R(0);  a -> b : R(0, 1);  b -> a : W(1)";
    assert_eq!(
        claims(&text.parse().unwrap(), "closure", 1 << 20).failing.whole(),
        Some(&Default::default())
    );
}

#[test]
fn a_target_that_reads_the_register_ends_a_run_in_every_epoch() {
    let text = "start a; register 0; target R(1); a -> b : W(1); b -> c : W(0)";
    assert_eq!(
        claims(&text.parse().unwrap(), "closure", 1 << 20).failing.whole(),
        Some(&Default::default())
    );
}
