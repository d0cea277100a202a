use super::*;
use crate::analysis::search;
use crate::model::protocol::{Objective, Protocol};
use crate::model::step::{Configuration, Step};
use crate::testing::{rounds, samples_with_atomic_rules, wide_samples};

/// Small protocols of both models, with the question whether they avoid a monotone target.
fn questions(count: u64) -> impl Iterator<Item = (u64, Reduced)> {
    let plain = samples_with_atomic_rules(count / 4).map(|(seed, it)| (u64::from(seed), it));
    let all = wide_samples(count).chain(plain).filter(|(_, it)| it.target.is_monotone());
    let all =
        all.map(|(seed, protocol)| (seed, Protocol { objective: Objective::Avoid, ..protocol }));
    let reduced = |protocol| Reduced::of(&protocol, &mut Budget::default()).unwrap();
    all.map(move |(seed, protocol)| (seed, reduced(protocol)))
}

/// What the searches that `chosen` accepts find by themselves, if they end soon.
fn found_by(protocol: &Reduced, chosen: impl Fn(SearchKind) -> bool) -> Option<Answer> {
    let mut budget = Budget::default();
    let meter = &mut Meter::new(&mut budget);
    let net = Translation::new(protocol).net(meter).unwrap();
    let mut searches = Searches::new(ReducedNet::of(net, meter).unwrap());
    searches.running.retain(|search| chosen(search.kind));
    (0..8).map_while(|_| searches.take_turn(meter).ok()).flatten().next()
}

fn assert_right(protocol: &Protocol, answer: &Answer, seed: u64) {
    let least = match answer {
        Answer::Safe => NEVER,
        Answer::Unsafe { least, rules } => {
            let mut now = Configuration::initial(protocol, *least);
            let mut has_met = protocol.meets_target(&now);
            for &rule in rules {
                assert!(now.enables(&protocol.rules[rule as usize]), "seed {seed}");
                now.apply(protocol, Step::by(protocol, rule));
                has_met |= protocol.meets_target(&now);
            }
            assert!(has_met, "seed {seed}");
            *least
        }
    };
    let safe = (least - 1).min(7);
    if safe > 0 {
        let from = Configuration::initial(protocol, safe);
        let run = search::run_to_target(protocol, &from, &mut Budget::default()).unwrap();
        assert_eq!(run, None, "seed {seed}");
    }
}

#[test]
fn the_least_unsafe_size_is_that_of_the_plain_search() {
    let (mut safe, mut late) = (0, 0);
    for (seed, protocol) in questions(rounds(1500)) {
        let mut search = Coverability::new(&protocol).unwrap();
        let answer = search.advance(1 << 30, &mut Budget::default()).unwrap().unwrap();
        assert_right(&protocol.protocol, &answer, seed);
        safe += u64::from(answer == Answer::Safe);
        late += u64::from(matches!(answer, Answer::Unsafe { least: 2.., .. }));
    }
    assert!(safe.min(late) > rounds(1500) / 20, "{safe} are safe, and {late} are for one process");
}

#[test]
fn each_search_is_right_by_itself() {
    for kind in SearchKind::ALL {
        let mut ended = 0;
        for (seed, protocol) in questions(rounds(500)) {
            let Some(answer) = found_by(&protocol, |it| it == kind) else { continue };
            assert_right(&protocol.protocol, &answer, seed);
            ended += 1;
        }
        assert!(ended > rounds(500) / 20, "{kind:?} ended {ended} times");
    }
}
