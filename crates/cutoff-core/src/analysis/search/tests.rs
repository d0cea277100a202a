use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::*;
use crate::testing::{every_kind_with_guards, for_all, rounds, size_for, spread};

/// Keys of one word, of a count per location over several words, and of a location per process.
fn for_all_sizes(mut property: impl FnMut(&Protocol, u32)) {
    let shapes = [(1, 1), (1, 2), (1, 3), (1, 4), (3, 9), (40, 3), (40, 8)];
    for_all(every_kind_with_guards(rounds(250)), |seed, protocol| {
        let (factor, size) = shapes[seed as usize % shapes.len()];
        let size = if protocol.locations().len() > 5 { size.min(3) } else { size };
        property(&spread(protocol, factor), size_for(protocol, size));
    });
}

/// The definitions, with no care for speed.
struct Naive {
    successors: BTreeMap<Configuration, BTreeSet<Configuration>>,
    distances: BTreeMap<Configuration, usize>,
    lost: BTreeSet<Configuration>,
    settled: BTreeSet<Configuration>,
}

impl Naive {
    fn new(protocol: &Protocol, size: u32) -> Self {
        let stepper = Stepper::new(protocol);
        let initial = Configuration::initial(protocol, size);
        let mut distances = BTreeMap::from([(initial.clone(), 0)]);
        let mut successors = BTreeMap::new();
        let mut predecessors = BTreeMap::<_, Vec<_>>::new();
        let mut queue = VecDeque::from([initial]);
        while let Some(from) = queue.pop_front() {
            let stops = protocol.meets_target(&from) && protocol.stops_at_target();
            let mut nexts = BTreeSet::new();
            for step in if stops { Vec::new() } else { stepper.successors(&from) } {
                let next = from.after(protocol, step);
                if !distances.contains_key(&next) {
                    distances.insert(next.clone(), distances[&from] + 1);
                    queue.push_back(next.clone());
                }
                predecessors.entry(next.clone()).or_default().push(from.clone());
                assert!(nexts.insert(next), "two effects lead to one configuration");
            }
            successors.insert(from, nexts);
        }
        let all: BTreeSet<_> = distances.keys().cloned().collect();
        let unable_to_reach = |goal: &BTreeSet<Configuration>| {
            let (mut unable, mut found) = (all.clone(), Vec::from_iter(goal));
            while let Some(configuration) = found.pop() {
                if unable.remove(configuration) {
                    found.extend(predecessors.get(configuration).into_iter().flatten());
                }
            }
            unable
        };
        let (met, unmet) = all.iter().cloned().partition(|it| protocol.meets_target(it));
        let (lost, settled) = match protocol.objective {
            Objective::Avoid => (BTreeSet::clone(&met), unable_to_reach(&met)),
            Objective::Stay => (unable_to_reach(&unable_to_reach(&unmet)), unable_to_reach(&unmet)),
            _ => (unable_to_reach(&met), BTreeSet::new()),
        };
        Self { successors, distances, lost, settled }
    }

    fn nearest(&self, wanted: impl Fn(&Configuration) -> bool) -> Option<usize> {
        self.distances.iter().filter(|(end, _)| wanted(end)).map(|(_, &steps)| steps).min()
    }
}

fn replay(protocol: &Protocol, size: u32, run: &[Step]) -> Configuration {
    let stepper = Stepper::new(protocol);
    let mut configuration = Configuration::initial(protocol, size);
    for step in run {
        assert!(!(protocol.meets_target(&configuration) && protocol.stops_at_target()));
        assert!(stepper.successors(&configuration).contains(step));
        configuration.apply(protocol, *step);
    }
    configuration
}

#[test]
fn the_state_space_is_the_step_relation_and_its_fates_are_the_definition_s() {
    for_all_sizes(|protocol, size| {
        let (naive, mut budget) = (Naive::new(protocol, size), Budget::default());
        let meter = &mut Meter::new(&mut budget);
        let (space, fates) = classify(protocol, size, meter).unwrap();
        assert_eq!(space.len(), naive.successors.len());
        for (state, &fate) in (0..).zip(&fates) {
            let now = space.configuration(state);
            let edges = space.graph.successors(state);
            let nexts: BTreeSet<_> = edges.iter().map(|&to| space.configuration(to)).collect();
            assert_eq!((&nexts, edges.len()), (&naive.successors[&now], nexts.len()));
            assert_eq!(space.is_target[state as usize], protocol.meets_target(&now));
            let truth = (naive.lost.contains(&now), naive.settled.contains(&now));
            assert_eq!((fate == Fate::Lost, fate == Fate::Settled), truth);

            for most_states in [2, u32::MAX].into_iter().filter(|_| state < 4) {
                let seen = Outlook::by_search(protocol, &now, most_states, meter, |_| ()).unwrap();
                assert!(seen.is_known() || most_states == 2);
                assert_eq!((seen.lost.unwrap_or(truth.0), seen.settled.unwrap_or(truth.1)), truth);
            }
        }
    });
}

#[test]
fn verdicts_come_with_shortest_runs_that_replay() {
    let mut kinds = BTreeSet::new();
    for_all_sizes(|protocol, size| {
        let (naive, budget) = (Naive::new(protocol, size), &mut Budget::default());
        let initial = Configuration::initial(protocol, size);
        let to_lost = run_to_lost(protocol, size, budget).unwrap();
        let to_target = run_to_target(protocol, &initial, budget).unwrap();
        let is_lost = |end: &Configuration| naive.lost.contains(end);
        let is_target = |end: &Configuration| protocol.meets_target(end);
        assert_eq!(to_lost.as_ref().map(Vec::len), naive.nearest(is_lost));
        assert_eq!(to_target.as_ref().map(Vec::len), naive.nearest(is_target));
        assert!(to_lost.iter().all(|run| is_lost(&replay(protocol, size, run))));
        assert!(to_target.iter().all(|run| is_target(&replay(protocol, size, run))));

        let (fails, possible) = (to_lost.is_some(), to_target.is_some());
        let wanted = SizeVerdict { fails, possible };
        let space = classify(protocol, size, &mut Meter::new(&mut Budget::default())).unwrap().0;
        assert_eq!(space.len(), naive.distances.len());
        assert_eq!(decide(protocol, size, budget), Ok(wanted));
        kinds.insert((protocol.objective as u8, fails, possible));
    });
    // Never, sometimes and almost surely, or under `avoid` safe and unsafe.
    assert_eq!(kinds.len(), 4 * 3 + 2);
}

#[test]
fn a_spent_budget_ends_the_search() {
    // No size of the filter fails from 4 on, so the search has to see every configuration.
    let protocol = crate::testing::family("filter", 4);
    assert_eq!(decide(&protocol, u32::MAX, &mut Budget::new(1 << 20)), Err(Stop::Memory));
    let mut impatient = Budget::default().watched(|_| Err(Stop::Time));
    assert_eq!(decide(&protocol, 1000, &mut impatient), Err(Stop::Time));
}
