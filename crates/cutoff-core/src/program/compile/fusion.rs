//! Fuses a step that nobody else can notice with the step before it (agglomeration).
//!
//! Take `a -> b : W(x: 1)` and `b -> c : R(*)`, where the check cannot tell `b` from `c`. A process
//! in `b` can go on to `c` whatever the others do, and nothing else. So `a -> c : W(x: 1)` reaches
//! the same configurations as far as the check sees, and from each the same can still happen.

use rustc_hash::{FxHashMap, FxHashSet};

use super::edges::{Edge, Place};
use super::{Draft, Net};
use crate::program::code::{Claim, Label};

/// A place is kept if it leads on to more than this, as `local v = any(0..99)` does. Skipping it
/// would multiply the rules that lead there.
const MOST_OUTLETS: usize = 4;

/// A place that is kept, and whether the skipped steps to it make progress.
type Outlet = (Place, bool);

pub(super) fn fuse(net: &Net, claim: &Claim, draft: &mut Draft) {
    let outlets = outlets(draft, silent_places(net, claim, draft));
    let mut edges = Vec::new();
    for edge in &draft.edges {
        match outlets.get(&edge.to) {
            None => edges.push(edge.clone()),
            Some(outlets) => edges.extend(outlets.iter().map(|&(to, is_progress)| Edge {
                to,
                is_progress: is_progress || edge.is_progress,
                ..edge.clone()
            })),
        }
    }
    // A start must stay one place. Progress on the way from it is a target that `deadlock` meets.
    for start in &mut draft.starts {
        if let Some(&[(outlet, is_progress)]) = outlets.get(start).map(Vec::as_slice)
            && !(is_progress && matches!(claim, Claim::Deadlock))
        {
            *start = outlet;
        }
    }
    edges.retain(|edge| !outlets.contains_key(&edge.from) || draft.starts.contains(&edge.from));
    draft.edges = edges;
    draft.skipped = outlets.keys().map(|place| place.process).collect();
}

/// The places whose steps all need nothing, write nothing and change nothing that is counted.
fn silent_places(net: &Net, claim: &Claim, draft: &Draft) -> Vec<Place> {
    let counted: Vec<Option<Label>> = match claim {
        Claim::Objective(_, formula) => net.table.machine.code.counted_in(formula),
        Claim::LeadsTo(first, then) => vec![Some(*first), Some(*then)],
        _ => Vec::new(),
    };
    let look_alike = |from: Place, to: Place| {
        let (from, to) = (net.table.entry(from.process), net.table.entry(to.process));
        let agree = |label: &Option<Label>| match *label {
            Some(label) => from.labels.contains(label) == to.labels.contains(label),
            None => from.process.has_ended() == to.process.has_ended(),
        };
        from.process.raised == to.process.raised
            && (from.is_resting == to.is_resting || !matches!(claim, Claim::Deadlock))
            && counted.iter().all(agree)
    };
    // An edge that uses a queue always needs something of it.
    let is_silent = |edge: &Edge| {
        edge.needs.is_empty() && edge.writes.is_empty() && look_alike(edge.from, edge.to)
    };
    let faulty = net.branches.iter().filter(|branch| net.step(branch).fault.is_some());
    let faulty: FxHashSet<_> = faulty.map(|branch| branch.from).collect();
    let places = draft.edges.chunk_by(|a, b| a.from == b.from);
    let silent = places.filter(|edges| edges.iter().all(is_silent)).map(|edges| edges[0].from);
    silent.filter(|place| !faulty.contains(&place.process)).collect()
}

/// For each place to skip, where its processes get to. Of a cycle of silent places one is kept.
fn outlets(draft: &Draft, silent: Vec<Place>) -> FxHashMap<Place, Vec<Outlet>> {
    let mut outlets = FxHashMap::<Place, Vec<Outlet>>::default();
    let mut unseen: FxHashSet<Place> = silent.iter().copied().collect();
    let (mut open, mut kept) = (FxHashSet::default(), FxHashSet::default());
    for root in silent {
        // A depth-first search: each place on the path, with the edges that it has yet to follow.
        let mut path = Vec::new();
        if unseen.remove(&root) {
            open.insert(root);
            path.push((root, draft.leaving(root).iter()));
        }
        while let Some((place, edges)) = path.last_mut() {
            if let Some(&Edge { to, .. }) = edges.next() {
                if unseen.remove(&to) {
                    open.insert(to);
                    path.push((to, draft.leaving(to).iter()));
                } else if open.contains(&to) {
                    kept.insert(to);
                }
                continue;
            }
            let place = *place;
            path.pop();
            open.remove(&place);
            let mut reached = Vec::new();
            for edge in draft.leaving(place) {
                let itself = [(edge.to, false)];
                let further = outlets.get(&edge.to).map_or(&itself[..], Vec::as_slice);
                reached.extend(further.iter().map(|&(to, later)| (to, later || edge.is_progress)));
            }
            reached.sort_unstable();
            reached.dedup();
            if !kept.contains(&place) && reached.len() <= MOST_OUTLETS {
                outlets.insert(place, reached);
            }
        }
    }
    outlets
}
