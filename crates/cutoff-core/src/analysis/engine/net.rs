//! A protocol as the engine sees it: live rules only, and the values of each register in classes.
//!
//! One register may be *cut*: a run is cut before each write to it, and each piece is an epoch, in
//! which it holds values of one class. Without such a register a whole run is one epoch.

use super::classes::Classes;
use crate::budget::{Budget, Stop};
use crate::model::overestimate::Overestimate;
use crate::model::protocol::{Location, Objective, Protocol, Register, Rule};
use crate::model::step::Configuration;

/// What a move takes, with its share of the events.
const BYTES_PER_MOVE: usize = 160;
/// One register of several is worth cutting if it has this many classes.
const CLASSES_FOR_A_CUT: u32 = 5;

/// A move of one process, and the index of a rule that makes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Move {
    pub from: Location,
    pub to: Location,
    pub rule: u32,
}

/// The time between two writes to the cut register.
#[derive(Default)]
pub(super) struct Epoch {
    /// The writes that begin it.
    pub writes: Vec<Move>,
    /// The rules that change something during it.
    pub reads: Vec<Move>,
}

pub(super) struct Net<'p> {
    pub protocol: &'p Protocol,
    /// The locations where a process may be before the run is over.
    pub locations: Vec<Location>,
    /// By location, whether others than leaders may get there.
    pub is_open: Vec<bool>,
    /// The rules that may fire, in the order in which they become able to.
    pub rules: Vec<u32>,
    /// By register.
    pub classes: Vec<Classes>,
    pub cut: Option<Register>,
    /// One for each class of the cut register, by time. The first is that of the initial value.
    pub epochs: Vec<Epoch>,
}

impl<'p> Net<'p> {
    /// It cuts a register if `may_cut` and one will do.
    pub fn new(protocol: &'p Protocol, may_cut: bool, budget: &mut Budget) -> Result<Self, Stop> {
        let barred: Vec<_> = protocol.locations().filter(|&at| protocol.ends_run(at)).collect();
        let live = Overestimate::avoiding(protocol, &Configuration::initial(protocol, 1), &barred);
        budget.work(protocol.rules.len() as u64)?;
        let rules = || live.fired.iter().map(|&index| &protocol.rules[index as usize]);
        let classes = protocol.registers().map(|register| {
            budget.work((live.fired.len() + protocol.value_names.len()) as u64 / 8)?;
            let written = rules().filter_map(|rule| rule.write_of(register));
            let first = protocol.first_values[register.index()];
            let held: Vec<_> = [first].into_iter().chain(written).collect();
            let matters = |rule: &&Rule| rule.from != rule.to || !rule.writes.is_empty();
            let asked = protocol.target.reads().filter(|read| read.register == register);
            let reads = rules().filter(matters).filter_map(|rule| rule.read_of(register));
            let reads = reads.chain(asked.map(|read| &read.values));
            Classes::new(protocol.value_names.len(), &held, reads, budget)
        });
        let mut net = Self {
            protocol,
            locations: protocol.locations().filter(|at| live.reached[at.index()]).collect(),
            is_open: protocol.open_to_all(),
            classes: classes.collect::<Result<_, _>>()?,
            rules: live.fired,
            cut: None,
            epochs: Vec::new(),
        };
        net.cut = net.best_cut().filter(|_| may_cut);
        net.epochs = net.find_epochs(budget)?;
        Ok(net)
    }

    pub fn rule(&self, index: u32) -> &'p Rule {
        &self.protocol.rules[index as usize]
    }

    /// What a write does must not depend on what the register held, so no rule may test it as well.
    /// Nor may a target that runs go round, for they are kept out of one set in every epoch.
    fn best_cut(&self) -> Option<Register> {
        let classes = |register: Register| &self.classes[register.index()];
        let is_plain = |&register: &Register| {
            let writes = self.rules.iter().map(|&index| self.rule(index));
            let writes = writes.filter(|rule| rule.write_of(register).is_some());
            !writes
                .filter_map(|rule| rule.read_of(register))
                .any(|it| classes(register).is_test(it))
        };
        let pays =
            |&it: &Register| self.classes.len() == 1 || classes(it).len() >= CLASSES_FOR_A_CUT;
        let bounds_runs = |register: Register| {
            self.goes_round_target()
                && self.protocol.target.reads().any(|read| read.register == register)
        };
        let registers = self.protocol.registers().filter(|&it| !bounds_runs(it));
        registers.filter(pays).filter(is_plain).max_by_key(|&it| classes(it).len())
    }

    fn find_epochs(&self, budget: &mut Budget) -> Result<Vec<Epoch>, Stop> {
        let cut = self.cut.map(|register| (register, &self.classes[register.index()]));
        let mut by_class: Vec<Epoch> = Vec::new();
        by_class.resize_with(cut.map_or(1, |(_, classes)| classes.len() as usize), Epoch::default);
        let mut listed = 0;
        for &index in &self.rules {
            let rule = self.rule(index);
            let step = Move { from: rule.from, to: rule.to, rule: index };
            if let Some(class) = cut.and_then(|(it, classes)| Some(classes.of(rule.write_of(it)?)))
            {
                by_class[class as usize].writes.push(step);
                continue;
            }
            if rule.from == rule.to && !rule.writes.iter().any(|it| self.has_level(it.register)) {
                continue;
            }
            let read = cut.and_then(|(it, classes)| Some(classes.accepted(rule.read_of(it)?)));
            let ranges: Vec<_> = match read {
                Some(ranges) => ranges.collect(),
                None => std::iter::once(0..by_class.len() as u32).collect(),
            };
            for range in ranges {
                listed += range.len();
                budget.work(1 + range.len() as u64)?;
                budget.hold(listed.saturating_mul(BYTES_PER_MOVE))?;
                range.for_each(|class| by_class[class as usize].reads.push(step));
            }
        }
        for moves in by_class.iter_mut().flat_map(|epoch| [&mut epoch.reads, &mut epoch.writes]) {
            budget.work(moves.len() as u64)?;
            let is_bare = |step: &Move| self.is_bare(self.rule(step.rule));
            // Of like moves the free one stays, for every epoch must have the same free moves.
            let is_free = |step: &Move| self.is_free(self.rule(step.rule));
            let rank = |it: &Move| (!is_bare(it), !is_free(it), it.rule);
            moves.sort_by(|a, b| {
                (a.to, a.from).cmp(&(b.to, b.from)).then_with(|| rank(a).cmp(&rank(b)))
            });
            moves.dedup_by(|a, b| (a.from, a.to) == (b.from, b.to) && is_bare(a) && is_bare(b));
        }
        let by_time = cut.map_or(&[0][..], |(_, classes)| &classes.by_time);
        Ok(by_time.iter().map(|&class| std::mem::take(&mut by_class[class as usize])).collect())
    }

    /// Whether sets have to say what `register` holds.
    pub fn has_level(&self, register: Register) -> bool {
        self.cut != Some(register) && self.classes[register.index()].len() > 1
    }

    /// The registers with a level that `rule` tests or writes. One that it does both to comes twice.
    pub fn touched(&self, rule: &Rule) -> impl Iterator<Item = Register> {
        let reads = rule.reads.iter().filter(|read| {
            self.has_level(read.register)
                && self.classes[read.register.index()].is_test(&read.values)
        });
        let writes =
            rule.writes.iter().map(|write| write.register).filter(|&it| self.has_level(it));
        reads.map(|read| read.register).chain(writes)
    }

    /// Whether `rule` touches no level but those of its ends.
    pub fn is_bare(&self, rule: &Rule) -> bool {
        self.touched(rule).next().is_none()
    }

    /// Whether `rule` moves a process whatever any register holds, and does nothing else.
    pub fn is_free(&self, rule: &Rule) -> bool {
        let asks = |register: Register| {
            let classes = &self.classes[register.index()];
            rule.write_of(register).is_some()
                || rule.read_of(register).is_some_and(|values| classes.is_test(values))
        };
        self.is_bare(rule) && !self.cut.is_some_and(asks)
    }

    /// Whether a failing run has to be kept out of the target at every step.
    pub fn goes_round_target(&self) -> bool {
        match self.protocol.objective {
            Objective::Reach => self.protocol.target.as_list().is_none(),
            objective => objective == Objective::All,
        }
    }

    /// Whether any number of processes can take `rule` as one step of a run, without a look at the
    /// configurations on the way. Under `all` those have both its ends occupied, so they are
    /// outside the target if the first and the last are.
    pub fn sweeps(&self, rule: &Rule, round_target: bool) -> bool {
        let has = |locations: &[Location], at| locations.binary_search(&at).is_ok();
        let is_noticed = || {
            let mut lists = self.protocol.target.counts().map(|count| &count.locations);
            lists.any(|list| has(list, rule.from) != has(list, rule.to))
        };
        rule.from != rule.to
            && rule.has_copycat()
            && !(round_target && self.protocol.objective != Objective::All && is_noticed())
    }

    /// The memory that the net, and the events made from it, take.
    pub fn bytes(&self) -> usize {
        self.epochs
            .iter()
            .map(|epoch| (epoch.reads.len() + epoch.writes.len()) * BYTES_PER_MOVE)
            .sum()
    }
}
