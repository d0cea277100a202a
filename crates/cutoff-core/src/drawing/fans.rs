//! Finds where many arrows meet at one location, and decides how they are kept in order.
//!
//! A few along one line are nested arcs. Many with the same label are a bundle that says it once,
//! and many others are a bundle with a label on each spoke.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::geometry::{Outline, Point};
use super::links::Link;
use crate::protocol::Location;

/// The fewest arrows from afar in a bundle with one label, and in one with several.
const FEWEST_ALIKE: usize = 3;
const FEWEST_UNLIKE: usize = 4;
/// A location with fewer arrows than this has no bundle.
const BUSY: usize = 5;
/// Up to this many arrows along one line are nested arcs.
const MOST_ARCS: usize = 6;
/// Outlines that are closer than this are neighbours.
const NEIGHBOURLY: f64 = 125.0;
/// The bends of the innermost and the outermost arc, in degrees, and the most between two.
const NEST: (f64, f64, f64) = (50.0, 88.0, 11.0);

pub(super) struct Bundle {
    pub hub: Location,
    /// Whether the arrows leave the hub.
    pub outward: bool,
    /// Whether they all have the same label.
    pub alike: bool,
    pub links: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Fans {
    pub bundles: Vec<Bundle>,
    /// The bend of each link that is one of several nested arcs.
    pub nested: FxHashMap<usize, f64>,
}

/// A link as seen from its hub.
#[derive(Clone, Copy)]
struct Spoke {
    link: usize,
    way: Point,
    is_far: bool,
}

/// `captions` has the same number for links with the same label, and `pairs` has all their ends.
pub(super) fn find(
    links: &[Link],
    captions: &[usize],
    outlines: &[Outline],
    pairs: &FxHashSet<(Location, Location)>,
) -> Fans {
    let mut fans = Fans::default();
    let mut taken = vec![false; links.len()];
    for outward in [false, true] {
        let mut hubs: BTreeMap<Location, Vec<Spoke>> = BTreeMap::new();
        for (link, &Link { from, to, .. }) in links.iter().enumerate() {
            let (tail, head) = (outlines[from.index()], outlines[to.index()]);
            let way = head.centre - tail.centre;
            let is_far = way.length() - f64::midpoint(tail.width, head.width) > NEIGHBOURLY;
            // Two neighbours with arrows both ways keep their pair of curves.
            if !taken[link] && (is_far || !pairs.contains(&(to, from))) {
                let spoke = Spoke { link, way, is_far };
                hubs.entry(if outward { from } else { to }).or_default().push(spoke);
            }
        }
        for (hub, spokes) in hubs {
            let is_busy = spokes.len() >= BUSY;
            for (alike, spokes) in by_caption(spokes, captions) {
                let far: Vec<Spoke> = spokes.iter().copied().filter(|s| s.is_far).collect();
                let in_line = far.iter().all(|spoke| spoke.way.y == 0.0)
                    || far.iter().all(|spoke| spoke.way.x == 0.0);
                let fewest = if alike { FEWEST_ALIKE } else { FEWEST_UNLIKE };
                if in_line && !alike && (2..=MOST_ARCS).contains(&far.len()) {
                    far.iter().for_each(|spoke| taken[spoke.link] = true);
                    fans.nest(far);
                } else if is_busy && far.len() >= fewest {
                    // The arrow from the left or from above most likely carries a chain on.
                    let joins = |s: &&Spoke| alike || s.is_far || s.way.x + s.way.y < 0.0;
                    let links: Vec<usize> = spokes.iter().filter(joins).map(|s| s.link).collect();
                    links.iter().for_each(|&link| taken[link] = true);
                    fans.bundles.push(Bundle { hub, outward, alike, links });
                }
            }
        }
    }
    fans
}

/// Each group of many that say the same, and then the rest.
fn by_caption(spokes: Vec<Spoke>, captions: &[usize]) -> Vec<(bool, Vec<Spoke>)> {
    let mut groups: BTreeMap<usize, Vec<Spoke>> = BTreeMap::new();
    for spoke in spokes {
        groups.entry(captions[spoke.link]).or_default().push(spoke);
    }
    let (alike, rest): (Vec<_>, Vec<_>) =
        groups.into_values().partition(|g| g.len() > FEWEST_ALIKE);
    alike.into_iter().map(|group| (true, group)).chain([(false, rest.concat())]).collect()
}

impl Fans {
    fn nest(&mut self, mut spokes: Vec<Spoke>) {
        let (innermost, outermost, widest_step) = NEST;
        spokes.sort_by_key(|spoke| spoke.way.length() as u64);
        let step = ((outermost - innermost) / (spokes.len() - 1) as f64).min(widest_step);
        for (rank, spoke) in (0..).zip(spokes) {
            self.nested.insert(spoke.link, innermost + step * f64::from(rank));
        }
    }
}
