//! The operations, held to their definitions on every small vector.

use std::collections::BTreeSet;

use super::*;
use crate::budget::Budget;
use crate::testing::{Random, rounds};

const TOP: Level = 3;
/// Transfers keep the total, so the vectors up to a total are a world of their own.
const TOTAL: u32 = 9;

/// Counts by level. There is no level 0.
type Vector = [u32; TOP as usize + 1];
type Explicit = BTreeSet<Vector>;

fn vectors() -> impl Iterator<Item = Vector> {
    let counts = || 0..=TOTAL;
    let all =
        counts().flat_map(move |a| counts().flat_map(move |b| counts().map(move |c| [0, a, b, c])));
    all.filter(|vector| vector.iter().sum::<u32>() <= TOTAL)
}

fn members(store: &Store, set: Set) -> Explicit {
    vectors().filter(|vector| store.contains(set, |level| vector[level as usize])).collect()
}

/// A union of a few boxes, in both forms. It is kept.
fn random_set(store: &mut Store, random: &mut Random) -> (Set, Explicit) {
    let (mut set, mut explicit) = (Set::EMPTY, Explicit::new());
    for _ in 0..random.below(4) {
        let sides: Vec<(u32, u32)> = (0..TOP).map(|_| (random.below(4), random.below(4))).collect();
        let block = (1..).zip(&sides).fold(Set::FULL, |below, (level, &(first, len))| {
            let from_first =
                if len == 0 { below } else { store.branch(level, len, below, Set::EMPTY) };
            if first == 0 { from_first } else { store.branch(level, first, Set::EMPTY, from_first) }
        });
        set = store.union(set, block, &mut Budget::default()).unwrap();
        let inside = |(&count, &(first, len)): (&u32, &(u32, u32))| {
            first <= count && (len == 0 || count < first + len)
        };
        explicit.extend(vectors().filter(|vector| vector[1..].iter().zip(&sides).all(inside)));
    }
    (store.keep(set), explicit)
}

fn moved(set: &Explicit, from: Level, to: Level, units: u32) -> impl Iterator<Item = Vector> {
    set.iter().filter(move |vector| vector[from as usize] >= units).map(move |vector| {
        let mut vector = *vector;
        vector[from as usize] -= units;
        vector[to as usize] += units;
        vector
    })
}

/// Runs `test` on pairs of sets. One store serves many pairs, so that the caches are tested too.
fn for_random_pairs(
    mut test: impl FnMut(&mut Store, &mut Random, [(Set, Explicit); 2], &mut Budget),
) {
    let mut store = Store::new(&Budget::default());
    for seed in 0..rounds(300) {
        store.kept.clear();
        let random = &mut Random::new(seed);
        let pair = [(); 2].map(|()| random_set(&mut store, random));
        test(&mut store, random, pair, &mut Budget::default());
    }
}

#[test]
fn combinations_agree_with_explicit_sets_and_equal_sets_are_one_handle() {
    for_random_pairs(|store, _, [(a, plain_a), (b, plain_b)], budget| {
        let either = store.union(a, b, budget).unwrap();
        let both = store.intersection(a, b, budget).unwrap();
        let only_a = store.difference(a, b, budget).unwrap();
        assert_eq!(members(store, either), &plain_a | &plain_b);
        assert_eq!(members(store, both), &plain_a & &plain_b);
        assert_eq!(members(store, only_a), &plain_a - &plain_b);
        assert_eq!(store.union(only_a, both, budget), Ok(a));
        assert_eq!(store.difference(either, only_a, budget), Ok(b));
    });
}

#[test]
fn moves_agree_with_explicit_sets() {
    for_random_pairs(|store, _, [(a, plain_a), (b, plain_b)], budget| {
        for (from, to) in (1..=TOP).flat_map(|from| (1..=TOP).map(move |to| (from, to))) {
            for (op, units) in [
                (store.swept(from, to, &[], None, 0).once, 1..=1),
                (store.move_any(from, to), 0..=TOTAL),
            ] {
                let result = store.apply(op, a, b, budget).unwrap();
                let image = units.flat_map(|units| moved(&plain_b, from, to, units));
                assert_eq!(members(store, result), image.chain(plain_a.clone()).collect());
            }
        }
    });
}

#[test]
fn a_closure_is_the_least_fixpoint_and_its_traces_lead_back() {
    for_random_pairs(|store, random, [(set, mut plain), _], budget| {
        let pairs: Vec<_> =
            (0..=random.below(3)).map(|_| (1 + random.below(3), 1 + random.below(3))).collect();
        let events = (0..)
            .zip(&pairs)
            .map(|(label, &(from, to))| Event::Take(store.swept(from, to, &[], None, label)));
        let events = events.collect();
        let system = store.system(events);
        let closed = store.close(system, set, Set::FULL, budget).unwrap();
        let first = plain.clone();
        loop {
            let image: Explicit =
                pairs.iter().flat_map(|&(from, to)| moved(&plain, from, to, 1)).collect();
            if image.is_subset(&plain) {
                break;
            }
            plain.extend(image);
        }
        assert_eq!(members(store, closed), plain);

        for vector in plain.into_iter().step_by(17) {
            let (mut counts, mut by_hand) = (vector, vector);
            let mut listener = |label: u32, units: u32| {
                let (from, to) = pairs[label as usize];
                by_hand[to as usize] -= units;
                by_hand[from as usize] += units;
                Ok(())
            };
            store
                .unwind_closure(system, set, Set::FULL, &mut counts, &mut listener, budget)
                .unwrap();
            assert!(counts == by_hand && first.contains(&counts));
        }
    });
}

#[test]
fn totals_and_axes_agree_with_explicit_sets() {
    for_random_pairs(|store, _, [(set, plain), _], budget| {
        let sums = || plain.iter().map(|vector| vector.iter().sum::<u32>());
        let totals = store.totals(set, &[true; TOP as usize], budget).unwrap();
        assert_eq!(totals.map(|(least, _)| least), sums().min());
        let most = totals.map(|(_, most)| most.unwrap_or(u32::MAX));
        assert!(most >= sums().max() && (most > Some(TOTAL) || most == sums().max()));
        let mut is_counted = [true; TOP as usize];
        is_counted[1] = false;
        let least = store.totals(set, &is_counted, budget).unwrap().map(|(least, _)| least);
        assert_eq!(least, plain.iter().map(|vector| vector.iter().sum::<u32>() - vector[2]).min());
        for level in 1..=TOP {
            let ranges = store.axis(set, level, |_| 0);
            for count in 0..=TOTAL {
                let mut vector = Vector::default();
                vector[level as usize] = count;
                let listed = ranges
                    .iter()
                    .any(|&(first, last)| (first..=last.unwrap_or(TOTAL)).contains(&count));
                assert_eq!(listed, plain.contains(&vector));
            }
        }
    });
}

#[test]
fn a_table_agrees_with_its_definition() {
    for_random_pairs(|store, random, [(set, _), _], budget| {
        let level = 1 + random.below(TOP as usize);
        let sources = [Source::Nothing, Source::Same, Source::At(0), Source::At(2), Source::At(5)];
        let table: Vec<Source> = (0..4).map(|_| sources[random.below(5) as usize]).collect();
        let change = store.table((0..).zip(table.clone()));
        let changed = store.changed(set, &[(level, change)], budget).unwrap();
        let expected = vectors().filter(|vector| {
            let mut origin = *vector;
            let count = &mut origin[level as usize];
            match table[(*count).min(3) as usize] {
                Source::Nothing => return false,
                Source::Same => {}
                Source::At(other) => *count = other,
            }
            store.contains(set, |level| origin[level as usize])
        });
        assert_eq!(members(store, changed), expected.collect());
    });
}

#[test]
fn a_sum_holds_the_vectors_whose_terms_add_up() {
    let (budget, term) =
        (&mut Budget::default(), |level, weight, most| Term { level, weight, most });
    let mut store = Store::new(budget);
    for bound in 0..12 {
        let terms = vec![term(3, 1, None), term(2, 3, None), term(1, 1, Some(2))];
        let set = store.sum(terms, bound + 1, |sum| sum == bound, budget).unwrap();
        let expected = vectors().filter(|it| it[3] + 3 * it[2] + it[1].min(2) == bound);
        assert_eq!(members(&store, set), expected.collect());
    }
}
