//! The least size that meets a monotone target, found by going forward one size at a time.
//!
//! Going back from the target tells apart many configurations that no run reaches. Going forward
//! does not. In the paper's model that least size p often settles the failing sizes too: if any p
//! processes can go back to the start, they can try again from anywhere.

use super::encoding::Encoding;
use super::invariant::PostStar;
use super::pre_star::{Aim, PreStar};
use super::transfers::Lump;
use crate::analysis::reduction::Reduced;
use crate::budget::{Budget, Stop, made};
use crate::sets::Set;

pub(crate) struct SizeBySize<'p> {
    encoding: Encoding<'p>,
    forward: Option<PostStar>,
    reaching: Option<PreStar>,
    returning: Option<PreStar>,
}

impl<'p> SizeBySize<'p> {
    pub fn new(reduced: &'p Reduced, budget: &mut Budget) -> Result<Self, Stop> {
        let encoding = Encoding::usual(reduced, 1, true, budget)?;
        Ok(Self { encoding, forward: None, reaching: None, returning: None })
    }

    pub fn bytes(&self) -> usize {
        self.encoding.bytes()
    }

    /// Whether some run of `size` processes meets the target.
    pub fn is_possible(&mut self, size: u32, budget: &mut Budget) -> Result<bool, Stop> {
        budget.phase("going forward, size by size", None);
        let encoding = &mut self.encoding;
        let forward = made(&mut self.forward, || PostStar::new(encoding, Lump::None, budget))?;
        let reaching =
            made(&mut self.reaching, || PreStar::of_target(encoding, Set::FULL, budget))?;
        let reached = forward.reached(encoding, Some(size), Set::FULL, budget)?;
        Ok(reaching.least_size(reached, encoding, budget)?.is_some_and(|least| least <= size))
    }

    /// Whether any `least` processes or more can bring as many to the start, and the register to its
    /// first value. There must be no leaders, and no register but a cut one.
    pub fn can_start_again(&mut self, least: u32, budget: &mut Budget) -> Result<bool, Stop> {
        budget.phase("finding what can start again", None);
        let encoding = &mut self.encoding;
        let returning = made(&mut self.returning, || {
            let (start, epochs) = (encoding.protocol.start, &encoding.epochs.all);
            // If a run has to begin with a write, the first value does not matter.
            let reads_first = epochs[0].reads.iter().any(|&read| encoding.rule(read).from == start);
            let mut during = vec![Set::EMPTY; epochs.len()];
            let enough = encoding.count_in([start], least, |count| count >= least, budget)?;
            during[0] = encoding.store.keep(enough);
            let always = if reads_first { Set::EMPTY } else { enough };
            let aim = Aim { always, during, within: Set::FULL, round_target: false };
            PreStar::new(encoding, aim, false, |_| false, budget)
        })?;
        let returning = returning.always(&mut encoding.store, budget)?;
        let stranded = encoding.store.difference(Set::FULL, returning, budget)?;
        let sizes = encoding.sizes_in(stranded, budget)?;
        Ok(sizes.is_none_or(|(_, most)| most.is_some_and(|most| most < least)))
    }
}
