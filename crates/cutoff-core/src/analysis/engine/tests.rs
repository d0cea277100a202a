mod gate;
mod methods;
mod runs;

use super::*;
use crate::analysis::certificate::tests::certified;
use crate::analysis::search::SizeVerdict;
use crate::analysis::verdict::{Cutoff, CutoffKind, Repeats};
use crate::budget::{Meter, Stop};
use crate::testing::{
    DEAD_RULE_ON_A_CYCLE, Random, cases, family, guarded_samples, misleading_samples, rounds,
    samples, shuffled, wide_cases, wide_samples,
};

fn checked(protocol: &Protocol) -> Verdict {
    check(protocol, &CheckOptions::default(), &mut Budget::default())
}

/// What `job` gives if it ends within `work`.
fn within<T>(work: u64, job: impl FnOnce(&mut Budget) -> Result<T, Stop>) -> Option<T> {
    Budget::default().attempt(1 << 30, work, job).unwrap().result
}

/// What the whole graph of one size says, if that is small.
fn listed(protocol: &Protocol, size: u32, work: u64) -> Option<SizeVerdict> {
    let (space, fates) =
        within(work, |budget| search::classify(protocol, size, &mut Meter::new(budget)))?;
    Some(SizeVerdict { fails: !fates[0].is_safe(), possible: space.has_target() })
}

/// What a verdict that covers `size` says of it.
fn claimed(verdict: &Verdict, mut size: u32) -> SizeVerdict {
    while let Some(repeats) = verdict.repeats.filter(|_| Some(size) > verdict.checked_upto) {
        size -= repeats.period;
    }
    SizeVerdict { fails: verdict.failing.contains(size), possible: verdict.possible.contains(size) }
}

fn covers_every_size(verdict: &Verdict) -> bool {
    verdict.cutoff.is_some() || verdict.repeats.is_some()
}

/// So many of each kind: the paper's model, the wider one, guards, and traps for the reduction.
fn all_kinds(count: u64) -> impl Iterator<Item = (u64, Protocol)> {
    let narrow = samples(count).chain(misleading_samples(count));
    narrow.chain(wide_samples(count)).chain(guarded_samples(count))
}

#[test]
fn the_cases_have_their_reference_answers() {
    for case in cases().into_iter().filter(|case| !case.protocol.is_atomic()) {
        let verdict = serde_json::to_value(checked(&case.protocol)).unwrap();
        for field in ["failing", "possible"] {
            assert_eq!(verdict[field], case.expected[field], "{field} of {}", case.name);
        }
    }
}

#[test]
fn the_wider_cases_have_their_reference_answers_for_every_size() {
    for case in wide_cases() {
        let (verdict, is_open) = (checked(&case.protocol), case.expected["open"] == true);
        assert!(is_open || covers_every_size(&verdict), "{}", case.name);
        let sizes = |has: fn(SizeVerdict) -> bool| {
            let sizes = 1..=if is_open { 8 } else { 40 };
            let sizes = sizes.filter(|&size| has(claimed(&verdict, size)));
            sizes.map(|size| size.to_string()).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(case.expected["failing"], sizes(|size| size.fails), "{}", case.name);
        assert_eq!(case.expected["possible"], sizes(|size| size.possible), "{}", case.name);
    }
}

#[test]
fn the_hard_cases_get_an_answer_for_every_size() {
    type Fails = fn(u32) -> bool;
    let cases: [(&str, Fails); 11] = [
        ("deal", |_| false),
        ("many-leaders", |_| false),
        ("one-slot", |_| true),
        ("retry", |_| false),
        ("round-robin", |_| false),
        ("sense", |size| size != 5),
        ("seqlock", |_| true),
        ("stations", |size| size >= 10),
        ("thousand", |size| size < 1000),
        ("two-clocks", |size| size % 35 != 0),
        ("two-through", |size| size <= 20),
    ];
    for (name, fails) in cases {
        let path = format!("{}/tests/hard/{name}.rp", env!("CARGO_MANIFEST_DIR"));
        let verdict = checked(&std::fs::read_to_string(path).unwrap().parse().unwrap());
        assert!(covers_every_size(&verdict), "{name}");
        assert!((1..2000).all(|size| claimed(&verdict, size).fails == fails(size)), "{name}");
    }
}

#[test]
fn the_families_have_the_cutoffs_of_the_paper() {
    for n in [1, 2, 7, 40] {
        assert_eq!(
            checked(&family("filter", n.into())).cutoff,
            Some(Cutoff { kind: CutoffKind::Positive, tight: n })
        );
    }
    for n in 1..=6 {
        assert_eq!(
            checked(&family("counter", n.into())).cutoff,
            Some(Cutoff { kind: CutoffKind::Negative, tight: n + (1 << n) })
        );
    }
}

#[test]
fn a_dead_rule_does_not_fire_on_a_value_that_acts_like_its_own() {
    let protocol = DEAD_RULE_ON_A_CYCLE.parse().unwrap();
    for seed in 0..50 {
        let verdict = checked(&shuffled(&protocol, &mut Random::new(seed)));
        assert_eq!(verdict.cutoff, Some(Cutoff { kind: CutoffKind::Negative, tight: 1 }));
    }
}

#[test]
fn every_verdict_passes_the_gate_the_checker_and_the_whole_graph() {
    let (mut all, mut decided, mut proved) = (0, 0, 0);
    for (seed, protocol) in all_kinds(rounds(150)) {
        all += 1;
        let job = |budget: &mut Budget| Ok(check(&protocol, &CheckOptions::default(), budget));
        let verdict = within(1 << 21, job).unwrap();
        assert_eq!(verdict.fault, None, "seed {seed}:\n{protocol}");
        if !covers_every_size(&verdict) {
            continue;
        }
        decided += 1;
        proved += u64::from(certified(&protocol, &verdict).is_some());
        for size in 1..=8 {
            let Some(plain) = listed(&protocol, size, 1 << 16) else { break };
            assert_eq!(claimed(&verdict, size), plain, "seed {seed}, size {size}:\n{protocol}");
        }
    }
    println!("{decided} of {all} were decided for every size, and {proved} of those certified");
    assert!(decided > all * 95 / 100, "{decided} of {all}");
}

#[test]
fn renaming_and_reordering_change_no_answer() {
    for (seed, protocol) in samples(rounds(300)) {
        let other = checked(&shuffled(&protocol, &mut Random::new(seed)));
        assert_eq!(other.by(""), checked(&protocol).by(""), "seed {seed}");
    }
}

#[test]
fn a_period_and_its_beginning_are_the_least() {
    let teams = |k: u32, lead: u32| {
        let text = format!(
            "start alone; register 0; target alone == 0 and R(0) and gone >= {lead}
             for c in 0..{k}-1 {{ alone -> gone : R(c) W((c+1) % {k}) }}"
        );
        checked(&text.parse().unwrap())
    };
    for (k, lead, from) in [(2, 0, 1), (3, 0, 1), (2, 5, 5), (5, 0, 1), (7, 8, 8)] {
        let verdict = teams(k, lead);
        assert_eq!((verdict.cutoff, verdict.repeats), (None, Some(Repeats { from, period: k })));
        assert!(verdict.checked_upto >= Some(from + k - 1));
    }
}

#[test]
fn unrelated_registers_do_not_multiply_the_work() {
    let locks = "
        start idle; objective avoid; target inside[1] >= 2 or inside[20] >= 2
        for i in 1..20 {
          register lock[i] = 0
          idle      -> inside[i] : R(lock[i]: 0) W(lock[i]: 1)
          inside[i] -> idle      : W(lock[i]: 0)
        }";
    let flags = "
        start at[0]; objective all; target at[20]
        for i in 1..20 {
          register flag[i] = 0
          at[0]   -> at[0] : W(flag[i]: 0), W(flag[i]: 1)
          at[i-1] -> at[i] : R(flag[i]: 1), W(flag[i]: 1)
        }";
    for text in [locks, flags] {
        let job = |budget: &mut Budget| {
            Ok(check(&text.parse().unwrap(), &CheckOptions::default(), budget))
        };
        let cutoff = within(1 << 20, job).unwrap().cutoff;
        assert_eq!(cutoff, Some(Cutoff { kind: CutoffKind::Positive, tight: 1 }), "{text}");
    }
}

#[test]
fn a_spent_budget_keeps_the_small_sizes_and_claims_no_cutoff() {
    let protocol = family("counter", 14);
    let mut polls = 0..40;
    let hurried = Budget::default().watched(|_| polls.next().map(drop).ok_or(Stop::Time));
    for (mut budget, stop) in [(hurried, Stop::Time), (Budget::new(1 << 20), Stop::Memory)] {
        let mut partial = Vec::new();
        let verdict = check_with(&protocol, &CheckOptions::default(), &mut budget, &mut |known| {
            partial.push(known.checked_upto)
        });
        assert_eq!((verdict.stopped, verdict.cutoff), (Some(stop), None));
        let last = verdict.checked_upto.unwrap();
        assert!(last >= 1 && verdict.failing.is_empty());
        assert_eq!(verdict.possible.ranges(), [(1, Some(last))]);
        assert_eq!(partial, (1..=last).map(Some).collect::<Vec<_>>());
    }
}

#[test]
fn atomic_protocols_are_checked_size_by_size_once_the_last_size_is_given() {
    let parity: Protocol = crate::example("parity").unwrap().text.parse().unwrap();
    let options = CheckOptions { upto: 7, ..CheckOptions::default() };
    let verdict = check(&parity, &options, &mut Budget::default());
    assert_eq!((verdict.cutoff, verdict.checked_upto, verdict.stopped), (None, Some(7), None));
    assert_eq!(verdict.failing, [2, 4, 6].into_iter().collect());
}

#[test]
fn more_effort_lets_the_attempts_work_longer_and_its_end_is_no_stop() {
    // Every size works, because there are about as many on the left as on the right.
    let text = "start a; register x = 0, y = 0; target done; objective all
        a -> left : R(x: 0) W(x: 1);  left -> done : R(y: 0) W(y: 1)
        a -> right : R(x: 1) W(x: 0);  right -> done : R(y: 1) W(y: 0)";
    let balanced = text.parse().unwrap();
    let work = |verdict: &Verdict| verdict.work.iter().map(|method| method.work).sum::<u64>();
    let usual = CheckOptions { stats: true, ..CheckOptions::default() };
    let brief = check(&balanced, &usual, &mut Budget::default());

    let mut polls = 0..work(&brief) * 3 / 2 / crate::budget::POLL_EVERY;
    let timed = &mut Budget::default().watched(|_| polls.next().map(drop).ok_or(Stop::Time));
    let long = check(&balanced, &CheckOptions { effort: 1000, ..usual }, timed);
    assert!(work(&long) > work(&brief));
    assert_eq!((long.checked_upto, long.stopped), (Some(16), None));
}
