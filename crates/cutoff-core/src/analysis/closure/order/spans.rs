//! How far apart an order puts what belongs together, and a way to draw that closer.

use crate::analysis::reduction::Reduced;
use crate::budget::{Budget, Stop};

/// A read of more values than this says little about where its rule belongs. Leaving such reads
/// out saves the counter a tenth.
const NARROW_READ: usize = 2;
/// How often everything is drawn towards its groups, at most. `lobby` and `fibonacci` need that.
const PULLS: usize = 32;

/// Sets of locations that one event touches, each as positions in time.
pub(super) struct Groups(Vec<Vec<usize>>);

impl Groups {
    /// The ends of each rule, and for each value of a register the ends of the rules that write or
    /// read it. `position` is `None` for a location that is left out.
    pub fn new(
        reduced: &Reduced,
        position: &[Option<usize>],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let for_each_value = |register| vec![Vec::new(); reduced.values_of(register) as usize];
        let mut by_value: Vec<_> = reduced.protocol.registers().map(for_each_value).collect();
        let mut groups = Vec::new();
        for rule in &reduced.protocol.rules {
            budget.work(1)?;
            let ends = [rule.from, rule.to].into_iter().filter_map(|at| position[at.index()]);
            let ends: Vec<usize> = ends.collect();
            for write in &rule.writes {
                by_value[write.register.index()][write.value.index()].extend(&ends);
            }
            for read in rule.reads.iter().filter(|read| read.values.len() <= NARROW_READ) {
                for value in read.values.iter() {
                    by_value[read.register.index()][value.index()].extend(&ends);
                }
            }
            groups.push(ends);
        }
        groups.extend(by_value.into_iter().flatten());
        for group in &mut groups {
            group.sort();
            group.dedup();
        }
        groups.retain(|group| group.len() > 1);
        groups.sort();
        groups.dedup();
        Ok(Self(groups))
    }

    /// The distance from the lowest to the highest member, summed over the groups.
    pub fn span(&self, order: &[usize]) -> usize {
        let height = heights(order);
        let span = |group: &Vec<usize>| {
            let heights = || group.iter().map(|&member| height[member]);
            heights().max().unwrap_or(0) - heights().min().unwrap_or(0)
        };
        self.0.iter().map(span).sum()
    }

    /// The best order met while each location moves, again and again, to the middle of its groups
    /// (FORCE, by Aloul, Markov and Sakallah). Those in no group keep to the bottom.
    pub fn pulled(&self, mut order: Vec<usize>, budget: &mut Budget) -> Result<Vec<usize>, Stop> {
        let mut best = (self.span(&order), order.clone());
        for _ in 0..PULLS {
            let height = heights(&order);
            // For each location, the weighted sum of the middles of its groups, and their weight.
            let mut pull = vec![(0.0, 0.0); order.len()];
            for group in &self.0 {
                budget.work(1 + group.len() as u64 / 8)?;
                let members = group.len() as f64;
                let middle = group.iter().map(|&it| height[it]).sum::<usize>() as f64 / members;
                for &member in group {
                    pull[member].0 += middle / members;
                    pull[member].1 += 1.0 / members;
                }
            }
            let goal = |it: usize| if pull[it].1 > 0.0 { pull[it].0 / pull[it].1 } else { -1.0 };
            order.sort_by(|&a, &b| goal(a).total_cmp(&goal(b)));
            if heights(&order) == height {
                break;
            }
            best = best.min((self.span(&order), order.clone()));
        }
        Ok(best.1)
    }
}

fn heights(order: &[usize]) -> Vec<usize> {
    let mut heights = vec![0; order.len()];
    order.iter().enumerate().for_each(|(height, &member)| heights[member] = height);
    heights
}
