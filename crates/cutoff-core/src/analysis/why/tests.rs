use super::adversary::{guided_to_settled, shortest_to_settled};
use super::*;
use crate::analysis::engine::Winning;
use crate::analysis::search::{Fate, classify_from, run_to_target};
use crate::analysis::witness::opened;
use crate::budget::Meter;
use crate::model::named::NamedConfiguration;
use crate::model::protocol::Objective;
use crate::model::step::Configuration;
use crate::testing::{
    Random, crowdless_samples, family, guarded_samples, rounds, samples, size_for, wide_samples,
};

/// So many of the wider model, and then some with guards and some with no crowd.
fn varied(count: u64) -> impl Iterator<Item = (u64, Protocol)> {
    wide_samples(count).chain(guarded_samples(count / 2)).chain(crowdless_samples(count / 4))
}

fn example(name: &str) -> Protocol {
    crate::example(name).unwrap().text.parse().unwrap()
}

fn confined(protocol: &Protocol, size: u32) -> Confines {
    confines(protocol, size, &mut Budget::default()).unwrap()
}

fn listed(protocol: &Protocol, size: u32) -> Listing {
    Listing::of(protocol, size, 1 << 17, &mut Budget::default()).unwrap()
}

/// As in `3: s2 s3 >= 2`, for what never occurs.
fn lines(proof: &Proof) -> Vec<String> {
    let line = |fact: &Fact| {
        let reads = fact.reads.iter().map(|read| format!("{}:", read.values.join("|")));
        let counts =
            fact.counts.iter().map(|it| format!("{} >= {}", it.locations.join(" "), it.least));
        reads.chain(counts).collect::<Vec<_>>().join(" ")
    };
    proof.facts.iter().map(line).collect()
}

/// Reads a fact by its names, as a person would.
fn is_broken(fact: &Fact, here: &NamedConfiguration) -> bool {
    let holds = |read: &FactRead| match (&read.register, &here.registers) {
        (Some(name), Some(held)) => held
            .iter()
            .any(|(other, value)| other == name && read.values.iter().any(|it| it == value)),
        _ => read.values.contains(&here.register),
    };
    let has = |count: &FactCount| {
        let inside = here.counts.iter().filter(|(at, _)| count.locations.iter().any(|it| it == at));
        inside.map(|(_, processes)| processes).sum::<u32>() >= count.least
    };
    fact.reads.iter().all(holds) && fact.counts.iter().all(has)
}

#[test]
fn with_one_process_fewer_the_filters_last_rule_never_fires() {
    let found = confined(&family("filter", 4), 3);
    let text = |parts: [&str; 3]| parts.map(str::to_owned).into();
    let [dead] = &found.dead[..] else { panic!("{:?}", found.dead) };
    assert_eq!([&dead.from, &dead.to, &dead.label], ["s3", "s4", "R(3)"]);
    assert!(dead.shuts_arrow);
    assert_eq!(dead.writers, [text(["s3", "s0", "W(3)"])]);
    assert_eq!(found.most.unwrap().to_string(), "s0×3 s1×3 s2×2 s3");
    let proof = found.proof.unwrap();
    assert!(proof.inductive && !proof.every_size);
    assert_eq!(
        lines(&proof),
        ["s4 >= 1", "3: s3 >= 1", "s3 >= 2", "2: s2 s3 >= 2", "s2 s3 >= 3", "1: s1 s2 s3 >= 3"]
    );

    let enough = confined(&family("filter", 4), 4);
    assert_eq!((enough.dead, enough.shortage, enough.proof), (Vec::new(), None, None));
}

#[test]
fn a_lock_is_proved_for_every_size_in_two_lines() {
    let proof = confined(&example("lock"), 2).proof.unwrap();
    assert!(proof.every_size && proof.inductive);
    assert_eq!(lines(&proof), ["inside >= 2", "free: inside >= 1"]);
}

#[test]
fn a_guard_may_be_the_whole_proof() {
    let text = "start idle; register 0; target inside >= 2; objective avoid
        idle -> inside : when (inside == 0); inside -> idle : R(*)";
    let proof = confined(&text.parse().unwrap(), 2).proof.unwrap();
    assert!(proof.every_size && proof.inductive);
    assert_eq!(lines(&proof), ["inside >= 2"]);
}

#[test]
fn a_fact_holds_in_every_configuration_of_the_sizes_that_it_is_claimed_for() {
    let (mut of_all, mut of_one) = (0, 0);
    for (seed, protocol) in varied(rounds(150)) {
        let size = size_for(&protocol, 1 + seed as u32 % 3);
        let Some(proof) = confined(&protocol, size).proof else { continue };
        *(if proof.every_size { &mut of_all } else { &mut of_one }) += 1;
        // The last is larger than any that the guesses were made from.
        for size in if proof.every_size { vec![1, 2, 3, 5, 30] } else { vec![size] } {
            for here in listed(&protocol, size).configurations {
                let named = NamedConfiguration::new(&protocol, &here);
                let broken = proof.facts.iter().find(|fact| is_broken(fact, &named));
                assert!(broken.is_none(), "seed {seed}: {broken:?} in {named}\n{protocol}");
                assert!(!protocol.meets_target(&here), "seed {seed}: {named}\n{protocol}");
            }
        }
    }
    assert!(of_all >= 10 && of_one >= 5, "{of_all} for every size, {of_one} for one");
}

#[test]
fn the_facts_rule_out_every_configuration_in_the_target() {
    for (name, size) in [("lock", 3), ("ticket", 3), ("readers", 2), ("adopt-commit", 2)] {
        let protocol = example(name);
        let proof = confined(&protocol, size).proof.unwrap();
        let random = &mut Random::new(1);
        let mut met = 0;
        for _ in 0..3000 {
            let mut here = Configuration::initial(&protocol, size);
            let processes: u32 = std::mem::take(&mut here.counts).iter().sum();
            here.counts = vec![0; protocol.locations().len()];
            for _ in 0..processes {
                here.counts[random.below(protocol.locations().len()) as usize] += 1;
            }
            if protocol.meets_target(&here) {
                met += 1;
                let named = NamedConfiguration::new(&protocol, &here);
                assert!(proof.facts.iter().any(|fact| is_broken(fact, &named)), "{name}: {named}");
            }
        }
        assert!(met > 0, "{name}");
    }
}

#[test]
fn the_engine_and_the_list_agree_on_which_rules_fire() {
    let mut dead = 0;
    for (seed, protocol) in varied(rounds(100)).chain(samples(rounds(50))) {
        let (size, budget) = (size_for(&protocol, 1 + seed as u32 % 3), &mut Budget::default());
        let whole = listed(&protocol, size);
        let fires = |rule| Some(whole.configurations.iter().any(|here| here.enables(rule)));
        let expected: Vec<_> = protocol.rules.iter().map(fires).collect();
        let nothing = Listing { configurations: Vec::new(), is_whole: false, spent: 0 };
        for listing in [&whole, &nothing].into_iter().filter(|_| whole.is_whole) {
            let census = Census::of(&protocol, size, listing, budget).unwrap();
            assert_eq!(census.fires, expected, "seed {seed}\n{protocol}");
        }
        dead += expected.iter().filter(|&&fires| fires == Some(false)).count();
    }
    assert!(dead > 100);
}

#[test]
fn after_any_steps_a_way_is_shown_exactly_if_there_is_one() {
    let (mut ways, mut dead_ends) = (0, 0);
    for (seed, protocol) in varied(rounds(200)) {
        let (random, budget) = (&mut Random::new(seed), &mut Budget::default());
        let mut run =
            way_from_start(&protocol, size_for(&protocol, 1 + seed as u32 % 3), budget).unwrap();
        for position in 0..4 {
            let offered = choices(&run, position);
            assert!(turn(&run, position, offered.len(), budget).unwrap().is_none());
            if offered.is_empty() {
                break;
            }
            let choice = random.below(offered.len()) as usize;
            let before = run.configuration(position);
            run = turn(&run, position, choice, budget).unwrap().unwrap();
            assert_eq!(run.configuration(position), before);
            let here = run.configuration(position + 1).unwrap();
            assert_eq!(
                NamedConfiguration::new(&protocol, &here).register,
                offered[choice].register
            );

            let end = run.configuration(run.report().length).unwrap();
            let mut look = |from| classify_from(&protocol, from, &mut Meter::new(budget)).unwrap();
            let ((space, fates), (_, last)) = (look(&here), look(&end));
            let (is_there, is_shown) = match protocol.objective {
                Objective::Stay => (fates.contains(&Fate::Settled), last[0] == Fate::Settled),
                _ => (space.has_target(), protocol.meets_target(&end)),
            };
            assert_eq!(is_there, is_shown, "seed {seed}\n{protocol}");
            assert!(is_there || run.report().length == position + 1);
            *(if is_there { &mut ways } else { &mut dead_ends }) += 1;
        }
    }
    assert!(ways > 50 && dead_ends > 50, "{ways} ways, {dead_ends} dead ends");
}

#[test]
fn the_engine_guides_to_a_settled_configuration_wherever_the_search_finds_one() {
    let mut ways = 0;
    for (seed, protocol) in wide_samples(rounds(60)) {
        let protocol = Protocol { objective: Objective::Stay, ..protocol };
        let (start, budget) = (Configuration::initial(&protocol, 3), &mut Budget::default());
        let attempt = budget.attempt(1 << 28, 1 << 18, |it| Winning::new(&protocol, it)).unwrap();
        let Some(winning) = attempt.result.flatten() else { continue };
        let way = guided_to_settled(&protocol, &winning, &start, budget).unwrap();
        let shortest = shortest_to_settled(&protocol, &start, budget).unwrap();
        assert_eq!(way.is_some(), shortest.is_some(), "seed {seed}\n{protocol}");
        if let Some(steps) = way {
            let mut end = start;
            steps.into_iter().for_each(|(step, times)| end.apply_times(&protocol, step, times));
            assert_eq!(shortest_to_settled(&protocol, &end, budget).unwrap(), Some(Vec::new()));
            ways += 1;
        }
    }
    assert!(ways >= 10);
}

#[test]
fn a_watch_is_checked_as_an_avoid_target() {
    let check = |text: &str, size| {
        check_watches(&text.parse().unwrap(), size, &mut Budget::default()).unwrap()
    };
    let exceeded = |text: &str, size| match check(text, size) {
        WatchCheck::Checked { text, exceeded_after } => {
            assert_eq!(text.parse::<Protocol>().unwrap().objective, Objective::Avoid);
            exceeded_after
        }
        other => panic!("{other:?}"),
    };
    let running = crate::example("running").unwrap().text;
    assert_eq!(exceeded(crate::example("filter").unwrap().text, 4), None);
    assert_eq!(exceeded(&format!("{running}\nwatch q1 <= 1"), 3), Some(2));
    assert_eq!(exceeded(&format!("{running}\nwatch q2 <= 0 when R(0)"), 3), None);
    assert_eq!(check(&format!("{running}\nwatch q1 <= size"), 3), WatchCheck::Trivial);
    assert_eq!(check(&format!("{running}\nwatch q1 <= size - 1"), 20_000), WatchCheck::TooLarge);
}

fn blamed(text: &str, size: u32) -> Vec<String> {
    let dead = confined(&text.parse().unwrap(), size).dead;
    dead.iter().map(|rule| format!("{} -> {}", rule.from, rule.to)).collect()
}

#[test]
fn a_missing_process_is_blamed_and_not_a_rule_that_never_fires() {
    let text = "start idle; register 0; target done >= 2; idle -> done : W(1); done -> idle : R(0)";
    let found = confined(&text.parse().unwrap(), 1);
    let expected = "The target needs 2 processes in `done`, and there is only 1.";
    assert_eq!((found.shortage.as_deref(), &found.dead[..]), (Some(expected), &[][..]));
}

#[test]
fn only_a_rule_whose_firing_would_help_is_blamed() {
    let head = "start a; register 0; target goal; a -> b : R(0); b -> c : R(0); c -> goal : R(9)";
    for aside in ["b -> a : R(7)", "a -> trap : R(7)", "a -> c : R(7)"] {
        assert_eq!(blamed(&format!("{head}; {aside}"), 1), ["c -> goal"], "{aside}");
    }
    assert_eq!(blamed(&format!("{head}; a -> goal : R(7)"), 1), ["a -> goal", "c -> goal"]);
    let both = "start a; register 0; target b and c; a -> b : R(1); a -> c : R(2); a -> d : R(3)";
    assert_eq!(blamed(both, 2), ["a -> b", "a -> c"]);
}

#[test]
fn a_rule_is_blamed_exactly_if_opening_the_dead_ones_gives_a_way() {
    let (mut with_cause, mut without) = (0, 0);
    for (seed, protocol) in wide_samples(rounds(200)) {
        let protocol = Protocol { objective: Objective::Reach, ..protocol };
        let (size, budget) = (1 + seed as u32 % 2, &mut Budget::default());
        let whole = listed(&protocol, size);
        if !whole.is_whole || whole.configurations.iter().any(|it| protocol.meets_target(it)) {
            continue;
        }
        let fires = |rule| whole.configurations.iter().any(|here| here.enables(rule));
        let opened = opened(&protocol, |index| !fires(&protocol.rules[index]));
        let way = run_to_target(&opened, &Configuration::initial(&protocol, size), budget).unwrap();
        let is_blamed = !confined(&protocol, size).dead.is_empty();
        assert_eq!(is_blamed, way.is_some(), "seed {seed}\n{protocol}");
        *(if is_blamed { &mut with_cause } else { &mut without }) += 1;
    }
    assert!(with_cause > 5 && without > 5, "{with_cause} with a cause, {without} without");
}
