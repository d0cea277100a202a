use std::path::Path;

use serde_json::{Value, json};

use super::*;
use crate::analysis::engine::{CheckOptions, check};
use crate::analysis::search;
use crate::testing::{
    Random, cases, every_kind_with_guards, family, for_all, mutated, rounds, wide_cases,
};
use crate::text::gallery::gallery;

fn checked(protocol: &Protocol) -> Verdict {
    check(protocol, &CheckOptions::default(), &mut Budget::default())
}

fn verified(protocol: &Protocol, file: &str) -> Result<Verdict, VerifyError> {
    verify(protocol, file.as_bytes(), &mut Budget::default())
}

/// A certificate for `verdict`, if a little work finds one. It panics if the prover contradicts the
/// verdict, or the certificate's file proves another. So it holds a verdict to account at every size.
pub(crate) fn certified(protocol: &Protocol, verdict: &Verdict) -> Option<Certificate> {
    let options = CertifyOptions { work: 1 << 24 };
    let certificate = match certify(protocol, verdict, &options, &mut Budget::default()) {
        Err(CertifyError::Contradicted(fault)) => panic!("{}: {verdict:?}", fault.what),
        other => other.ok()?,
    };
    let proved = verified(protocol, &certificate.to_json()).unwrap();
    assert_eq!((proved.cutoff, flat::claim(&proved)), (verdict.cutoff, flat::claim(verdict)));
    Some(certificate)
}

#[test]
fn the_gallery_and_the_cases_are_certified() {
    let examples =
        gallery().iter().filter_map(|it| Some((it.name.to_owned(), it.text.parse().ok()?)));
    let cases = cases().into_iter().chain(wide_cases()).map(|case| (case.name, case.protocol));
    for (name, protocol) in examples.chain(cases) {
        let options = CertifyOptions { work: 1 << 26 };
        let certificate = certify(&protocol, &checked(&protocol), &options, &mut Budget::default());
        assert_eq!(certificate.err(), None, "{name}");
    }
}

#[test]
fn cycles_move_many_leaders_and_go_round_a_register() {
    let lock = "p -> inside : R(free) W(held); inside -> done : W(free)";
    let leaders = format!(
        "start a; register free; target done, a; objective all; for i in 1..200 {{ leader p }}; {lock}"
    );
    let deal = "start a; register 0; target left, right; objective all
        a -> left : R(0) W(1); a -> right : R(1) W(0)";
    for text in [&leaders, deal] {
        let protocol = text.parse().unwrap();
        assert!(certified(&protocol, &checked(&protocol)).unwrap().stage_count() < 20, "{text}");
    }
}

#[test]
fn the_filter_takes_one_stage_for_each_location() {
    let filter = family("filter", 16);
    assert_eq!(certified(&filter, &checked(&filter)).unwrap().stage_count(), 17);
}

#[test]
fn nearly_every_random_verdict_is_certified_and_none_is_contradicted() {
    let (mut all, mut missed) = (0, Vec::new());
    for_all(every_kind_with_guards(rounds(100)), |seed, protocol| {
        all += 1;
        if certified(protocol, &checked(protocol)).is_none() {
            println!("seed {seed} is not certified:\n{protocol}");
            missed.push(seed);
        }
    });
    println!("{} of {all} verdicts are certified", all - missed.len());
    assert!(missed.len() * 100 <= all, "{missed:?}");
}

/// The verdict with the fate of one size changed.
fn falsified(verdict: &Verdict, size: u32, in_failing: bool) -> Claim {
    let mut claim = flat::claim(verdict);
    let (list, sizes) = if in_failing {
        (&mut claim.failing, &verdict.failing)
    } else {
        (&mut claim.possible, &verdict.possible)
    };
    if sizes.contains(size) {
        *list = sizes.without(&[size].into_iter().collect()).ranges().to_vec();
    } else {
        list.push((size, Some(size)));
    }
    claim
}

#[test]
fn a_wrong_verdict_is_contradicted() {
    for (name, size) in
        [("counter", 6), ("counter", 5), ("filter", 4), ("filter", 3), ("ticket", 4)]
    {
        let protocol = crate::example(name).unwrap().text.parse().unwrap();
        for in_failing in [true, false] {
            let claim = falsified(&checked(&protocol), size, in_failing);
            let result =
                certify_claim(&protocol, &claim, &Default::default(), &mut Budget::default());
            assert!(
                matches!(result, Err(CertifyError::Contradicted(_))),
                "{name}, {size}, {in_failing}"
            );
        }
    }
}

fn damage(certificate: &mut cutoff_checker::Certificate, random: &mut Random) {
    let cutoff_checker::Certificate { nodes, sets, ways, .. } = certificate;
    let any_set = random.below(nodes.len() + 2);
    let way = if random.below(2) == 0 { &mut ways.target } else { &mut ways.lost };
    let (stage, node) = (random.below(way.len().max(1)), random.below(nodes.len().max(1)));
    match (random.below(5), way.get_mut(stage as usize), nodes.get_mut(node as usize)) {
        (0, ..) => sets.never = any_set,
        (1, ..) => sets.sure = any_set,
        (2, Some(stage), _) => stage.set = any_set,
        (3, _, Some((_, edges))) => edges[0].1 = random.below(2),
        _ => (sets.settled, sets.restless) = (any_set, sets.never),
    }
}

/// The checker's soundness, against the plain search. A certificate is shown with a false claim,
/// with damage, and with a protocol that differs from its own in a few rules.
#[test]
fn whatever_the_checker_accepts_is_true() {
    let (mut accepted, mut refused) = (0, 0);
    for (seed, protocol) in every_kind_with_guards(rounds(60)) {
        let verdict = checked(&protocol);
        let Some(Certificate(honest)) = certified(&protocol, &verdict) else { continue };
        let random = &mut Random::new(seed.into());
        for round in 0..24 {
            let (mut other, mut certificate) = (protocol.clone(), honest.clone());
            match round % 4 {
                0 => other = mutated(&protocol, random),
                1 if !other.rules.is_empty() => {
                    drop(other.rules.remove(random.below(other.rules.len()) as usize))
                }
                2 => {
                    certificate.verdict =
                        falsified(&verdict, protocol.least_size() + random.below(3), round % 8 == 2)
                }
                _ => {}
            }
            if round % 4 >= 2 {
                damage(&mut certificate, random);
            }
            let Ok(proved) = verified(&other, &Certificate(certificate).to_json()) else {
                refused += 1;
                continue;
            };
            accepted += 1;
            for size in
                (0..=proved.checked_upto.unwrap_or(4).min(4)).filter(|&size| other.has_size(size))
            {
                let plain = search::decide(&other, size, &mut Budget::default()).unwrap();
                let claimed = (proved.failing.contains(size), proved.possible.contains(size));
                assert_eq!(
                    claimed,
                    (plain.fails, plain.possible),
                    "seed {seed}, round {round}, size {size}"
                );
            }
        }
    }
    assert!(accepted > refused / 10 && refused > accepted / 10, "{accepted} and {refused}");
}

fn sample(name: &str) -> (Protocol, String) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/certificates");
    let read =
        |extension| std::fs::read_to_string(folder.join(name).with_extension(extension)).unwrap();
    (read("rp").parse().unwrap(), read("json"))
}

/// These files are never made anew: what users have stored must go on being accepted.
#[test]
fn the_samples_of_version_1_prove_their_verdicts() {
    for (name, failing) in [
        ("fork", "1 and up"),
        ("filter", "1–3"),
        ("wakeup", "2 and up"),
        ("spinlock", "none"),
        ("ticket", "4 and up"),
        ("cas-election", "none"),
        ("parity", "2, 4, 6, 8, 10, 12, 14, 16"),
        ("size-by-size", "2, 4"),
        ("guarded", "none"),
        ("no-crowd", "none"),
    ] {
        let (protocol, file) = sample(name);
        assert_eq!(verified(&protocol, &file).unwrap().failing.to_string(), failing, "{name}");
    }
}

#[test]
fn a_strangers_verdict_is_reported_in_its_least_form() {
    let proved = |name: &str, verdict: Value| {
        let (protocol, file) = sample(name);
        let mut file: Value = serde_json::from_str(&file).unwrap();
        file["verdict"] = verdict;
        verified(&protocol, &file.to_string()).unwrap()
    };
    let repeats = json!({"from": 7, "period": 4});
    let upto = json!([[5, 99], [0, 4]]);
    let verdict = proved(
        "fork",
        json!({"failing": upto, "possible": upto, "repeats": repeats, "checked_upto": 10}),
    );
    assert_eq!(
        (verdict.cutoff.unwrap().tight, verdict.repeats, verdict.checked_upto),
        (1, None, None)
    );
    assert_eq!(verdict.failing.to_string(), "1 and up");

    let endless = json!([[1, null]]);
    let verdict =
        proved("fork", json!({"failing": endless, "possible": endless, "checked_upto": 3}));
    assert_eq!((verdict.cutoff, verdict.failing.to_string()), (None, "1–3".to_owned()));

    let usual = checked(&sample("parity").0);
    let verdict = proved(
        "parity",
        json!({"failing": usual.failing, "possible": usual.possible, "repeats": repeats, "checked_upto": 16}),
    );
    assert_eq!(verdict.repeats, usual.repeats);
}

#[test]
fn a_file_that_is_cut_short_or_has_a_byte_changed_never_proves_another_verdict() {
    let (protocol, file) = sample("fork");
    let file = file.trim_end();
    let honest = verified(&protocol, file).unwrap();
    for end in 0..file.len() {
        assert!(
            matches!(verified(&protocol, &file[..end]), Err(VerifyError::Malformed(_))),
            "{end}"
        );
        for byte in ["0", "1", "3", "9", "\"", "]", "-", "a"] {
            if let Ok(proved) =
                verified(&protocol, &[&file[..end], byte, &file[end + 1..]].concat())
            {
                assert_eq!(
                    (&proved.failing, &proved.possible),
                    (&honest.failing, &honest.possible)
                );
            }
        }
    }
}

/// A protocol with many locations, and a small file whose union of two sets has 2^pairs nodes.
fn explosive(pairs: usize) -> (Protocol, String) {
    let text = format!(
        "start q0; register 0; target q0 >= 2; for i in 0..{} {{ q[i] -> q[i] : R(0) }}",
        2 * pairs - 1
    );
    let mut levels: Vec<_> = (0..2 * pairs).map(|at| json!(["count", format!("q{at}")])).collect();
    levels.push(json!(["register", "", ["0"]]));
    let (mut nodes, mut stages) = (Vec::new(), Vec::new());
    for pair in 0..pairs {
        nodes.push(json!([pairs + pair, [[0, 0], [1, 1]]]));
        nodes.push(json!([pair, [[0, 0], [1, nodes.len() + 1]]]));
        let name = format!("q{pair}");
        // Whoever is in the stage can move to q0, twice over.
        stages.push(json!({"set": nodes.len() + 1, "steps": [[name, "q0"], [format!("q{}", pairs + pair), "q0"]]}));
    }
    let text = format!("{text}; for i in 1..{} {{ q[i] -> q0 : R(0) }}", 2 * pairs - 1);
    let file = json!({
        "format": "cutoff-certificate", "version": 1, "period": 1, "levels": levels, "nodes": nodes,
        "verdict": {"failing": [], "possible": []}, "ways": {"target": stages[1..]},
    });
    (text.parse().unwrap(), file.to_string())
}

#[test]
fn a_certificate_that_is_made_to_be_huge_or_slow_keeps_to_the_budget() {
    let hurried = |polls: u32| {
        let mut left = polls;
        Budget::default().watched(move |_| {
            left -= 1;
            if left == 0 { Err(Stop::Time) } else { Ok(()) }
        })
    };
    let (protocol, file) = explosive(40);
    assert_eq!(
        verify(&protocol, file.as_bytes(), &mut Budget::new(4 << 20)),
        Err(Stop::Memory.into())
    );
    assert_eq!(verify(&protocol, file.as_bytes(), &mut hurried(10)), Err(Stop::Time.into()));

    let (protocol, file) = sample("fork");
    let far = file.replace("\"checked_upto\": null", "\"checked_upto\": 4000000000");
    assert_eq!(verify(&protocol, far.as_bytes(), &mut hurried(10)), Err(Stop::Time.into()));
    let padded = file + &" ".repeat(1 << 20);
    assert_eq!(
        verify(&protocol, padded.as_bytes(), &mut Budget::new(4 << 20)),
        Err(Stop::Memory.into())
    );
}

#[test]
fn a_prover_without_work_or_memory_says_which() {
    let counter = family("counter", 4);
    let (verdict, hasty) = (checked(&counter), CertifyOptions { work: 1 << 16 });
    assert_eq!(
        certify(&counter, &verdict, &hasty, &mut Budget::default()),
        Err(CertifyError::NotFound)
    );
    let cramped = certify(&counter, &verdict, &Default::default(), &mut Budget::new(1 << 17));
    assert_eq!(cramped, Err(Stop::Memory.into()));
}
