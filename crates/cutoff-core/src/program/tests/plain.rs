//! The meaning of a program's checks at one size, with no care for speed.
//!
//! It walks the syntax tree, tells every process apart and forgets no local. It shares only the
//! parser with the machine.

mod step;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use self::step::{Fault, Globals, Process};
use crate::model::protocol::Objective;
use crate::program::syntax::{Claim, Expression, Tree};

/// The processes by number, and what each cell holds.
type State<'t> = (Vec<Process<'t>>, Vec<i64>);
type Set = BTreeSet<usize>;

/// The names of the checks that fail at `size`: only `range`, if that does. There is no answer if
/// there are more than `most` states.
pub(super) fn failing(
    tree: &Tree,
    settings: &[(String, i64)],
    size: u32,
    most: usize,
) -> Option<BTreeSet<String>> {
    let globals = Globals::new(tree, settings, size);
    let space = Space::explore(&globals, most)?;
    if space.faults.contains(&Fault::Range) {
        return Some(BTreeSet::from(["range".to_owned()]));
    }
    let rests = space.select(|(processes, _)| processes.iter().all(Process::is_resting));
    let mut verdicts = BTreeMap::from([
        ("assert".to_owned(), space.faults.contains(&Fault::Assert)),
        ("deadlock".to_owned(), space.misses(Objective::Repeat, &(&rests | &space.busy))),
    ]);
    for check in &tree.checks {
        let name = check.name.text.clone();
        match &check.claim {
            Claim::Objective(objective, condition) => {
                let target = space.meeting(&globals, condition);
                verdicts.insert(name, space.misses(*objective, &target));
            }
            Claim::LeadsTo(first, then) => {
                let (mut by_chance, mut by_malice) = (false, false);
                for process in 0..space.states[0].0.len() {
                    let inside = |label| space.select(|state| state.0[process].is_in(label));
                    let served = inside(&then.text);
                    let unserved = &space.all() - &served;
                    let waiting = spread(&space.forward, &inside(&first.text), &unserved);
                    by_chance |= !waiting.is_subset(&space.reaching(&served));
                    by_malice |= space.has_fair_run(&waiting);
                }
                verdicts.extend([(format!("{name}.fair"), by_malice), (name, by_chance)]);
            }
        }
    }
    Some(verdicts.into_iter().filter(|(_, fails)| *fails).map(|(name, _)| name).collect())
}

/// States are numbered from 0.
#[derive(Default)]
struct Space<'t> {
    states: Vec<State<'t>>,
    /// By state, each step as its process and the next state.
    steps: Vec<Vec<(usize, usize)>>,
    forward: Vec<Vec<usize>>,
    backward: Vec<Vec<usize>>,
    /// The states with a step that changes a shared variable, enters a label or ends a process.
    busy: Set,
    faults: BTreeSet<Fault>,
}

impl<'t> Space<'t> {
    fn explore(globals: &Globals<'t>, most: usize) -> Option<Self> {
        let mut space = Self { states: vec![globals.initial()], ..Self::default() };
        let mut numbers = HashMap::from([(globals.initial(), 0)]);
        while let Some(state) = space.states.get(space.steps.len()).cloned() {
            let mut steps = Vec::new();
            for process in 0..state.0.len() {
                for outcome in globals.steps(&state, process) {
                    space.faults.extend(outcome.fault);
                    if outcome.fault == Some(Fault::Range) {
                        return Some(space);
                    }
                    let next = outcome.state;
                    if outcome.enters_label || next.0[process].has_ended() || next.1 != state.1 {
                        space.busy.insert(space.steps.len());
                    }
                    let number = *numbers.entry(next).or_insert_with_key(|next| {
                        space.states.push(next.clone());
                        space.states.len() - 1
                    });
                    steps.push((process, number));
                }
            }
            space.forward.push(steps.iter().map(|&(_, next)| next).collect());
            space.steps.push(steps);
            if space.states.len() > most {
                return None;
            }
        }
        space.backward = vec![Vec::new(); space.states.len()];
        for (state, nexts) in space.forward.iter().enumerate() {
            nexts.iter().for_each(|&next| space.backward[next].push(state));
        }
        Some(space)
    }

    fn all(&self) -> Set {
        (0..self.states.len()).collect()
    }

    fn select(&self, has: impl Fn(&State<'t>) -> bool) -> Set {
        (0..self.states.len()).filter(|&state| has(&self.states[state])).collect()
    }

    fn meeting(&self, globals: &Globals<'t>, condition: &'t Expression) -> Set {
        self.select(|state| globals.holds(state, condition))
    }

    fn reaching(&self, goal: &Set) -> Set {
        spread(&self.backward, goal, &self.all())
    }

    /// Whether the objective has a probability below 1.
    fn misses(&self, objective: Objective, target: &Set) -> bool {
        let (all, outside) = (self.all(), &self.all() - target);
        match objective {
            Objective::Avoid => !target.is_empty(),
            Objective::Repeat => self.reaching(target) != all,
            Objective::Stay => self.reaching(&(&all - &self.reaching(&outside))) != all,
            _ => {
                !spread(&self.forward, &Set::from([0]), &outside).is_subset(&self.reaching(target))
            }
        }
    }

    /// Whether a weakly fair run can stay inside `within` for ever, or stop there.
    fn has_fair_run(&self, within: &Set) -> bool {
        // A component lies wholly inside or outside what one state reaches, so each is split off.
        let mut parts = vec![within.clone()];
        while let Some(part) = parts.pop() {
            let Some(&pivot) = part.iter().nth(part.len() / 2) else { continue };
            let onward = spread(&self.forward, &Set::from([pivot]), &part);
            let component = spread(&self.backward, &Set::from([pivot]), &onward);
            if self.passes_nobody_over(&component) {
                return true;
            }
            parts.extend([&part - &onward, &onward - &component]);
        }
        false
    }

    fn passes_nobody_over(&self, component: &Set) -> bool {
        (0..self.states[0].0.len()).all(|process| {
            component.iter().any(|&state| {
                let mut own = self.steps[state].iter().filter(|step| step.0 == process).peekable();
                own.peek().is_none() || own.any(|(_, next)| component.contains(next))
            })
        })
    }
}

/// What `edges` lead to from `seeds`, without leaving `within`.
fn spread(edges: &[Vec<usize>], seeds: &Set, within: &Set) -> Set {
    let (mut found, mut pending) = (Set::new(), Vec::from_iter(seeds));
    while let Some(state) = pending.pop() {
        if within.contains(state) && found.insert(*state) {
            pending.extend(&edges[*state]);
        }
    }
    found
}
