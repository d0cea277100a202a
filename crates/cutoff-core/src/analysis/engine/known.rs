//! What is known of the sizes so far. Methods add to it, and read it to see what is still wanted.

use crate::analysis::search::SizeVerdict;
use crate::model::series::Series;
use crate::model::sizes::Sizes;

/// The sizes that are known to have some property, and those that are known not to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Split {
    pub yes: Series,
    pub no: Series,
}

impl Split {
    pub fn exactly(yes: Series) -> Self {
        Self { no: yes.complement(), yes }
    }

    pub fn at_least(yes: Series) -> Self {
        Self { yes, no: Series::default() }
    }

    pub fn at_most(bound: &Series) -> Self {
        Self { yes: Series::default(), no: bound.complement() }
    }

    pub fn of_one(size: u32, has_it: bool) -> Self {
        let only = |is_in: bool| Sizes::from_iter(is_in.then_some(size)).into();
        Self { yes: only(has_it), no: only(!has_it) }
    }

    pub fn union(&self, other: &Self) -> Self {
        Self { yes: self.yes.union(&other.yes), no: self.no.union(&other.no) }
    }

    /// The sizes that have the property, if that is known of every size.
    pub fn whole(&self) -> Option<&Series> {
        self.yes.union(&self.no).complement().is_empty().then_some(&self.yes)
    }

    /// The least size that is said both to have the property and not to.
    pub fn contradiction(&self) -> Option<u32> {
        self.yes.intersection(&self.no).first()
    }
}

/// Which sizes fail and which are possible, as far as it goes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Claim {
    pub failing: Split,
    pub possible: Split,
}

impl Claim {
    pub fn exactly(failing: Series, possible: Series) -> Self {
        Self { failing: Split::exactly(failing), possible: Split::exactly(possible) }
    }

    pub fn failing(failing: Split) -> Self {
        Self { failing, ..Self::default() }
    }

    pub fn possible(possible: Split) -> Self {
        Self { possible, ..Self::default() }
    }
}

#[derive(Default)]
pub(super) struct Known {
    /// All the claims together.
    pub sizes: Claim,
    /// What the plain search has found, from size 1 on.
    pub searched: Vec<SizeVerdict>,
}

impl Known {
    pub fn is_complete(&self) -> bool {
        self.sizes.failing.whole().is_some() && self.sizes.possible.whole().is_some()
    }
}
