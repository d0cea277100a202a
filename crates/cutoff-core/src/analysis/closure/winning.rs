//! Which configurations are lost and which are settled, to be asked about one at a time.

use super::encoding::Encoding;
use super::epochs::Epochs;
use super::levels::Levels;
use crate::analysis::reduction::Classes;
use crate::budget::Budget;
use crate::model::condition::Condition;
use crate::model::protocol::Objective;
use crate::model::step::Configuration;
use crate::sets::{Set, Store};

/// Tells the fate of the written protocol's configurations, of any size. It knows those that runs
/// reach.
pub(crate) struct Winning {
    store: Store,
    levels: Levels,
    epochs: Epochs,
    classes: Vec<Classes>,
    objective: Objective,
    target: Condition,
    /// By epoch, what is not lost, or under `avoid` what can reach the target.
    able: Vec<Set>,
    /// By epoch, what is settled under `stay`.
    settled: Vec<Set>,
}

impl Winning {
    /// It takes the store out of `encoding`, which is of no use afterwards.
    pub(super) fn out_of(
        encoding: &mut Encoding,
        able: Vec<Set>,
        settled: Vec<Set>,
        budget: &Budget,
    ) -> Self {
        let mut store = std::mem::replace(&mut encoding.store, Store::new(budget));
        store.freeze();
        let Epochs { cut, values, .. } = &encoding.epochs;
        Self {
            store,
            levels: encoding.levels.clone(),
            epochs: Epochs { cut: *cut, all: Vec::new(), values: values.clone() },
            classes: encoding.reduced.classes.clone(),
            objective: encoding.protocol.objective,
            target: encoding.protocol.target.clone(),
            able,
            settled,
        }
    }

    pub fn is_lost(&self, configuration: &Configuration) -> bool {
        let now = self.reduced(configuration);
        match self.objective {
            Objective::Avoid => self.target.holds(&now),
            Objective::Reach if self.target.holds(&now) => false,
            _ => !self.has(&self.able, &now),
        }
    }

    /// Under `stay`, whether no run leaves the target, and under `avoid`, whether none meets it.
    pub fn is_settled(&self, configuration: &Configuration) -> bool {
        let now = self.reduced(configuration);
        match self.objective {
            Objective::Avoid => !self.target.holds(&now) && !self.has(&self.able, &now),
            Objective::Stay => self.has(&self.settled, &now),
            _ => false,
        }
    }

    fn reduced(&self, written: &Configuration) -> Configuration {
        let held = Classes::of_each(&self.classes, &written.held);
        Configuration { counts: written.counts.clone(), held }
    }

    fn has(&self, by_epoch: &[Set], now: &Configuration) -> bool {
        self.store.contains(by_epoch[self.epochs.at(now)], |level| self.levels.at(now, level))
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.store.bytes()
    }
}
