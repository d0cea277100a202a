//! Rules as transfers between levels, forward or backward, and the events of each epoch.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::encoding::Encoding;
use super::net::Move;
use crate::budget::{Budget, Stop};
use crate::model::protocol::{Location, Rule, spread};
use crate::sets::{Change, Event, Level, Source, Store, System, Transfer};

type Changes = Vec<(Level, Change)>;

/// A transfer's label is its rule. With this bit, a whole period of processes takes the rule.
const GROUP: u32 = 1 << 31;
/// Each guard has a copy of the system below it, so there are only a few.
const MOST_GUARDS: usize = 3;
/// A read within so many levels of its writer gains little from a guard.
const NEAR: Level = if cfg!(test) { 0 } else { 6 };

#[derive(Clone, Copy)]
pub(super) enum Direction {
    /// To what can come before. With `round_target`, no sweep passes through the target.
    Backward { round_target: bool },
    /// To what can come after, where a count from `cap` on stands for every larger one.
    Forward { cap: Option<u32> },
}

pub(super) struct EpochEvents {
    pub reads: System,
    /// The reads, but for the free moves that can as well come after all the others.
    urgent: System,
    pub writes: Vec<Transfer>,
    /// The steps that are events by themselves: the writes that matter even if nothing reads them,
    /// and the free moves, which the first epoch lists.
    lone: Vec<Transfer>,
    /// The level of the location of a write that changes nothing else, and a read that lies well
    /// below that, with the write before it.
    cheap_reads: Vec<(Level, Transfer)>,
}

impl EpochEvents {
    /// Each write as often as it can be repeated, and each joined to the reads by `with_reads`.
    ///
    /// The repeats are what makes a closure end, and they touch few levels. The others are grouped
    /// so that each lies as low as it can.
    fn events(&self, with_reads: impl Fn(System, Rc<[Transfer]>) -> Event) -> Vec<Event> {
        let mut groups: BTreeMap<Level, Vec<Transfer>> = BTreeMap::new();
        for write in &self.writes {
            groups.entry(write.top.max(self.urgent.top)).or_default().push(*write);
        }
        let repeats = self.lone.iter().copied().map(Event::Take);
        let groups = groups.into_values().filter(|_| self.urgent.top > 0);
        repeats.chain(groups.map(|writes| with_reads(self.urgent, writes.into()))).collect()
    }
}

/// The system of all that can happen from one write to the next, with the reads joined to the
/// writes by `with_reads`.
///
/// While a process is there to repeat a write at no cost, the reads of that value are as good as
/// free. They then take their turns low down, without a return to the writer's level for each.
pub(super) fn between_writes(
    epochs: &[EpochEvents],
    with_reads: impl Fn(System, Rc<[Transfer]>) -> Event,
    store: &mut Store,
) -> System {
    let mut events: Vec<Event> = epochs.iter().flat_map(|it| it.events(&with_reads)).collect();
    let mut by_guard: BTreeMap<Level, Vec<Event>> = BTreeMap::new();
    for (guard, read) in epochs.iter().flat_map(|epoch| &epoch.cheap_reads) {
        by_guard.entry(*guard).or_default().push(Event::Take(*read));
    }
    // The highest guards save the most.
    let skipped = by_guard.len().saturating_sub(MOST_GUARDS);
    for (guard, reads) in by_guard.into_iter().skip(skipped) {
        let below: Vec<Event> = events.extract_if(.., |event| event.top() < guard).collect();
        let systems = [below.clone(), [below, reads].concat()].map(|events| store.system(events));
        events.insert(0, Event::Fork { guard, systems });
    }
    store.system(events)
}

impl Encoding<'_> {
    /// The events of each epoch, from the moves that touch no location that `ignored` accepts.
    pub fn epochs(
        &mut self,
        direction: Direction,
        ignored: impl Fn(Location) -> bool,
        budget: &mut Budget,
    ) -> Result<Vec<EpochEvents>, Stop> {
        let ignored = |location| ignored(location) || self.net.protocol.ends_run(location);
        let counted = |moves: &[Move]| {
            let mut moves = moves.to_vec();
            moves.retain(|step| !ignored(step.from) && !ignored(step.to));
            // So that the order of the rules in the text does not matter.
            let level = |location| self.levels.counter(location).high;
            moves.sort_by_key(|step| match direction {
                Direction::Backward { .. } => (level(step.from), level(step.to), step.rule),
                Direction::Forward { .. } => (level(step.to), level(step.from), step.rule),
            });
            moves
        };
        let moves = self.net.epochs.iter().map(|it| (counted(&it.reads), counted(&it.writes)));
        let moves: Vec<_> = moves.collect();
        let mut cycles = self.cycles.clone();
        cycles.retain(|rules| !rules.iter().any(|&rule| ignored(self.net.rule(rule).to)));

        // A run that goes round the target must keep the order of its steps.
        let may_wait = self.net.cut.is_some()
            && !matches!(direction, Direction::Backward { round_target: true });
        let is_free: Vec<_> =
            self.net.protocol.rules.iter().map(|it| self.net.is_free(it)).collect();
        let mut epochs = Vec::new();
        for (reads, writes) in moves {
            budget.work(4 * (reads.len() + writes.len()) as u64)?;
            let can_wait = if may_wait { self.able_to_wait(&reads, &is_free) } else { Vec::new() };
            let reads = reads.iter().flat_map(|read| self.transfers(read.rule, direction));
            let reads: Vec<Transfer> = reads.collect();
            let turns: Vec<Event> = cycles.iter().map(|rules| self.turn(rules)).collect();
            let rule = |read: &Transfer| read.label & !GROUP;
            let all = reads.iter().copied().map(Event::Take);
            let all = self.store.system(all.chain(turns).collect());
            let urgent = reads.iter().filter(|it| can_wait.binary_search(&rule(it)).is_err());
            let urgent = urgent.copied().map(Event::Take);
            let free = reads
                .iter()
                .filter(|it| may_wait && epochs.is_empty() && is_free[rule(it) as usize]);
            let mut epoch = EpochEvents {
                reads: all,
                urgent: if can_wait.is_empty() { all } else { self.store.system(urgent.collect()) },
                writes: Vec::new(),
                lone: free.copied().collect(),
                cheap_reads: Vec::new(),
            };
            for Move { from, to, rule } in writes {
                let transfers = self.transfers(rule, direction);
                if from != to || !self.net.is_bare(self.net.rule(rule)) {
                    epoch.lone.extend(&transfers);
                } else {
                    let guard = self.levels.terms(from).next().map_or(0, |term| term.level);
                    let below = reads.iter().filter(|read| read.top + NEAR < guard);
                    epoch.cheap_reads.extend(below.map(|read| (guard, read.after(rule))));
                }
                epoch.writes.extend(transfers);
            }
            epochs.push(epoch);
        }
        Ok(epochs)
    }

    /// The sorted rules of the free moves among `reads` that lead to none of the others.
    fn able_to_wait(&self, reads: &[Move], is_free: &[bool]) -> Vec<u32> {
        let (mut free, others): (Vec<Move>, Vec<_>) =
            reads.iter().partition(|read| is_free[read.rule as usize]);
        if !free.is_empty() {
            let mut is_wanted = vec![false; self.net.protocol.location_names.len()];
            others.iter().for_each(|read| is_wanted[read.from.index()] = true);
            let is_wanted = spread(is_wanted, free.iter().map(|it| (it.to, it.from)).collect());
            free.retain(|read| !is_wanted[read.to.index()]);
        }
        let mut rules: Vec<u32> = free.into_iter().map(|read| read.rule).collect();
        rules.sort();
        rules
    }

    /// The rule that a transfer's label names, and how many processes take it.
    pub fn rule_of(period: u32, label: u32) -> (u32, u32) {
        (label & !GROUP, if label & GROUP == 0 { 1 } else { period })
    }

    /// The ways to take a rule: by one process, and where that is sound by any number.
    fn transfers(&mut self, index: u32, direction: Direction) -> Vec<Transfer> {
        let rule = self.net.rule(index);
        let (ends, round_target) = match direction {
            Direction::Backward { round_target } => ([rule.to, rule.from], round_target),
            Direction::Forward { cap: None } => ([rule.from, rule.to], false),
            Direction::Forward { .. } => return self.single_steps(index, direction),
        };
        let [from, to] = ends.map(|location| self.levels.counter(location));
        if from.remainder.is_some() != to.remainder.is_some()
            || !self.net.sweeps(rule, round_target)
        {
            return self.single_steps(index, direction);
        }
        let registers = self.accesses(rule, direction);
        if from.remainder.is_none() {
            return vec![self.store.swept(from.high, to.high, &registers, index)];
        }
        let groups = self.store.swept(from.high, to.high, &registers, index | GROUP);
        [self.single_steps(index, direction), vec![groups]].concat()
    }

    /// One process takes a rule. There is a transfer for each way in which remainders can carry.
    fn single_steps(&mut self, index: u32, direction: Direction) -> Vec<Transfer> {
        let rule = self.net.rule(index);
        let (left, entered, cap) = match direction {
            Direction::Backward { .. } => (rule.to, rule.from, None),
            Direction::Forward { cap } => {
                (rule.from, rule.to, cap.filter(|_| self.net.is_open[rule.to.index()]))
            }
        };
        let (leaving, entering) = if left == entered {
            (self.occupied(left), vec![Vec::new()])
        } else {
            (self.one_fewer(left), self.one_more(entered, cap))
        };
        let registers = self.accesses(rule, direction);
        let ways = leaving.iter().flat_map(|leaves| entering.iter().map(move |it| (leaves, it)));
        let changes = ways.map(|(leaves, enters)| [&leaves[..], enters, &registers].concat());
        // A way without a carry must not lie below the cycles that it is a part of.
        let mut top = self.levels.counter(left).high.max(self.levels.counter(entered).high);
        if self.strategy.is_flat && matches!(direction, Direction::Backward { .. }) {
            top = self.levels.slots.len() as Level;
        }
        changes.map(|changes| self.store.transfer(&changes, index).lifted_to(top)).collect()
    }

    fn occupied(&mut self, location: Location) -> Vec<Changes> {
        let somebody = self.store.only(1, None);
        self.levels.terms(location).map(|term| vec![(term.level, somebody)]).collect()
    }

    fn one_fewer(&mut self, location: Location) -> Vec<Changes> {
        let counter = self.levels.counter(location);
        let lower = (counter.high, Change::Lower);
        let Some(level) = counter.remainder else { return vec![vec![lower]] };
        let last = self.levels.period - 1;
        let shifted = (0..last).map(|rest| (rest, Source::At(rest + 1)));
        let shifted = self.store.table(shifted.chain([(last, Source::Nothing)]));
        let borrowed = self.store.table([(last, Source::At(0))]);
        vec![vec![(level, shifted)], vec![lower, (level, borrowed)]]
    }

    fn one_more(&mut self, location: Location, cap: Option<u32>) -> Vec<Changes> {
        let counter = self.levels.counter(location);
        let capped = cap.map(|cap| Change::Merge(cap - 1));
        let raise = capped.into_iter().chain([Change::Raise]).map(|it| (counter.high, it));
        let Some(level) = counter.remainder else { return vec![raise.collect()] };
        let last = self.levels.period - 1;
        let shifted = self.store.table((0..last).map(|rest| (rest + 1, Source::At(rest))));
        let carried = self.store.table([(0, Source::At(last)), (1, Source::Nothing)]);
        vec![vec![(level, shifted)], raise.chain([(level, carried)]).collect()]
    }

    /// What a rule does to the registers that have a level.
    fn accesses(&mut self, rule: &Rule, direction: Direction) -> Changes {
        let mut registers: Vec<_> = self.net.touched(rule).collect();
        registers.sort();
        registers.dedup();
        let mut changes = Changes::new();
        for register in registers {
            let (level, classes) =
                (self.levels.register(register), &self.net.classes[register.index()]);
            let (written, count) =
                (rule.write_of(register).map(|it| classes.of(it)), classes.len());
            let read = rule.reads.iter().find(|read| read.register == register);
            if let Direction::Backward { .. } = direction {
                let source = written.map_or(Source::Same, Source::At);
                let change = match read {
                    Some(read) => self.where_accepted(read, source),
                    None => self.store.table([(0, source)]),
                };
                changes.push((level, change));
                continue;
            }
            changes.extend(read.and_then(|read| self.test(read)));
            if let Some(written) = written {
                changes.extend([(level, Change::Merge(0)), (level, self.exactly(written, count))]);
            }
        }
        changes
    }

    /// The event that goes back along any number of turns of a cycle.
    ///
    /// A turn can be repeated if the registers that it writes hold what it leaves there. Once both
    /// of its ends hold more than the target can tell apart, all turns meet the target or none does.
    fn turn(&mut self, rules: &[u32]) -> Event {
        // By location, the change of its count so far and the least that this has been.
        let mut drift: BTreeMap<Location, (i32, i32)> = BTreeMap::new();
        let mut left = BTreeMap::new();
        for rule in rules.iter().map(|&index| self.net.rule(index)) {
            for (location, by) in [(rule.from, -1), (rule.to, 1)] {
                let (change, least) = drift.entry(location).or_default();
                *change += by;
                *least = (*least).min(*change);
            }
            left.extend(rule.writes.iter().map(|write| (write.register, write.value)));
        }
        let mut guard = Changes::new();
        for (register, value) in left {
            let (level, classes) =
                (self.levels.register(register), &self.net.classes[register.index()]);
            if level > 0 {
                guard.push((level, self.exactly(classes.of(value), classes.len())));
            }
        }
        let (mut source, mut sink) = (0, 0);
        for (location, (change, least)) in drift.into_iter().filter(|(_, drift)| drift.0 != 0) {
            let level = self.levels.counter(location).high;
            *(if change < 0 { &mut source } else { &mut sink }) = level;
            if let horizon @ 1.. = self.horizon(location) {
                let many = (horizon + least.unsigned_abs()).div_ceil(self.levels.period);
                guard.push((level, self.store.only(many, None)));
            }
        }
        let backward = Direction::Backward { round_target: true };
        let steps = rules.iter().map(|&rule| self.single_steps(rule, backward)).collect();
        self.store.cycle((sink, source), steps, &guard)
    }
}
