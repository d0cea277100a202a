//! The methods take turns on one thread, each within its share of the work.
//!
//! A *clock* says how much work a full share is. In each round it grows by half, and every method
//! goes on from where it was until it has done its share of that. Work is counted and not timed, so
//! no answer depends on the machine or on what else it is doing.

use super::known::{Claim, Known};
use super::methods::{Entry, Reach, TABLE};
use crate::analysis::closure::{Firings, Winning};
use crate::analysis::reduction::Reduced;
use crate::analysis::search::SizeVerdict;
use crate::analysis::verdict::MethodWork;
use crate::budget::{Budget, Stop};
use crate::model::protocol::Protocol;
use crate::model::step::Configuration;

/// The shortest turn, for a protocol of no rules, and what each rule adds. Setting a method up takes
/// about that, and a shorter turn would be lost.
const LEAST_TURN: u64 = 1 << 12;
const TURN_PER_RULE: u64 = 16;
/// The full share of the attempts, for each rule and location, and its limits. The most is about two
/// seconds.
const ATTEMPT_PER_RULE_AND_LOCATION: u64 = 1 << 14;
const LEAST_ATTEMPT: u64 = 1 << 23;
const MOST_ATTEMPT: u64 = 1 << 25;
/// The full share that all the attempts together get through in about a second.
const SHARE_PER_SECOND: u64 = 1 << 23;
/// A method that holds this part of the memory may need all of it after one more turn.
const LARGE_PART: usize = 4;
/// One that runs out while the others hold less than this part would have run out alone too.
const SMALL_PART: usize = 16;

pub(super) enum Question {
    /// Which sizes fail, and which are possible? The plain search goes up to this one.
    Sizes(u32),
    /// A run to the target from a configuration of the reduced protocol, which may be the initial
    /// one of a `size`.
    ToTarget { from: Configuration, size: Option<u32> },
    /// A run of this size to a lost configuration.
    ToLost(u32),
    /// The fate of every configuration that runs reach.
    Fates,
}

pub(super) struct Task<'p> {
    pub written: &'p Protocol,
    pub reduced: &'p Reduced,
    pub question: Question,
}

pub(super) enum Finding {
    Claim(Claim),
    /// The plain search has decided one more size.
    NextSize(SizeVerdict),
    /// The sizes from this one on are the possible ones, as the run shows.
    LeastPossible {
        size: u32,
        run: Firings,
    },
    /// The run that was asked for, or that there is none.
    Run(Option<Sketch>),
    Fates(Box<Winning>),
}

/// A run that may have detours, and may end one step short.
pub(super) struct Sketch {
    pub firings: Firings,
    /// For a run to a lost configuration that does not begin in one, which ones are.
    pub lost: Option<Box<Winning>>,
}

/// How a turn ends.
pub(super) enum Turn {
    Found(Finding),
    /// Its work is used up.
    Paused,
    /// The method has nothing more to find.
    Finished,
}

pub(super) trait Method {
    /// Goes on for about `work` units, or until it finds something. After an error it is dropped.
    fn advance(&mut self, work: u64, known: &Known, budget: &mut Budget) -> Result<Turn, Stop>;

    /// The memory that it holds between turns.
    fn bytes(&self) -> usize;

    /// Whether it is past a first part that often leads nowhere.
    fn is_under_way(&self) -> bool {
        false
    }

    /// The work that it has done for each thing that it still needs, if it knows.
    fn waste(&self) -> u64 {
        0
    }
}

/// What a method's share may depend on.
pub(super) struct Standing<'a> {
    /// The work of a full share.
    pub clock: u64,
    pub reduced: &'a Reduced,
    pub known: &'a Known,
    /// Whether a method is at work that is sure to answer, given time and memory.
    pub is_assured: bool,
    /// The waste of the first method that knows its own. Running out of memory is the worst.
    pub waste: u64,
    /// What the method itself [says](Method::is_under_way).
    pub is_under_way: bool,
}

enum State<'p> {
    NotBegun,
    AtWork(Box<dyn Method + 'p>),
    /// It lacked the memory that others held, and begins again when those have ended.
    Squeezed,
    OutOfMemory,
    Finished,
}

struct Account<'p> {
    entry: &'static Entry,
    /// Whether it is sure to answer this task.
    is_sure: bool,
    state: State<'p>,
    spent: u64,
    peak: usize,
}

impl Account<'_> {
    fn is_active(&self) -> bool {
        matches!(self.state, State::NotBegun | State::AtWork(_))
    }

    fn bytes(&self) -> usize {
        if let State::AtWork(method) = &self.state { method.bytes() } else { 0 }
    }
}

pub(super) struct Portfolio<'p> {
    task: &'p Task<'p>,
    /// In the order of the table, which is also who comes first when memory is short.
    accounts: Vec<Account<'p>>,
    is_alone: bool,
    clock: u64,
    /// The account whose turn it is.
    next: usize,
    waste: u64,
    /// The full share up to which the attempts go on: at first, and once the plain search is done.
    patience: [u64; 2],
    /// Once the last sure method has run out of memory, the full share at which all others end.
    last_chance: Option<u64>,
}

impl<'p> Portfolio<'p> {
    /// The methods that apply to `task`, or `only` one of them. The attempts get `effort` seconds.
    pub fn new(task: &'p Task<'p>, only: Option<&str>, effort: u32) -> Self {
        let is_chosen = |entry: &&Entry| only.is_none_or(|name| name == entry.name);
        let entries = TABLE.iter().filter(is_chosen).filter(|entry| entry.applies_to(task));
        let accounts = entries.map(|entry| Account {
            entry,
            is_sure: entry.reach == Reach::Complete && task.reduced.is_always_answered(),
            state: State::NotBegun,
            spent: 0,
            peak: 0,
        });
        // A target that counts to a thousand takes as long as a thousand more rules and locations.
        let protocol = &task.reduced.protocol;
        let counted =
            protocol.target.counts().map(|count| u64::from(count.bound)).max().unwrap_or(0);
        let size = (protocol.rules.len() as u64 + counted)
            * (task.reduced.locations.len() as u64 + counted);
        let moment =
            size.saturating_mul(ATTEMPT_PER_RULE_AND_LOCATION).clamp(LEAST_ATTEMPT, MOST_ATTEMPT);
        Self {
            task,
            accounts: accounts.collect(),
            is_alone: only.is_some(),
            clock: 4 * least_turn(task),
            next: 0,
            waste: 0,
            patience: [moment, moment.max(u64::from(effort) * SHARE_PER_SECOND)],
            last_chance: None,
        }
    }

    /// The next finding and its method's name, or `None` once the methods have had their work.
    pub fn next_finding(
        &mut self,
        known: &Known,
        budget: &mut Budget,
    ) -> Result<Option<(&'static str, Finding)>, Stop> {
        loop {
            if self.next == self.accounts.len() {
                if !self.next_round()? {
                    return Ok(None);
                }
                continue;
            }
            let work =
                self.allowance(self.next, known).saturating_sub(self.accounts[self.next].spent);
            if self.accounts[self.next].is_active() && work >= least_turn(self.task) {
                match self.take_turn(work, known, budget) {
                    Ok(Some(finding)) => {
                        return Ok(Some((self.accounts[self.next].entry.name, finding)));
                    }
                    Ok(None) => {}
                    // The caller's time was only there for the attempts to try harder.
                    Err(Stop::Time) if self.clock > self.patience[0] && self.only_attempts() => {
                        return Ok(None);
                    }
                    Err(stop) => return Err(stop),
                }
            }
            self.next += 1;
        }
    }

    /// Moves the clock on, and says whether any method has work left to do.
    fn next_round(&mut self) -> Result<bool, Stop> {
        let is_over = match self.last_chance {
            Some(last) => self.clock >= last,
            None => self.only_attempts() && self.clock >= self.patience[1],
        };
        if !is_over && self.accounts.iter().any(Account::is_active) {
            (self.clock, self.next) = (self.clock.saturating_add(self.clock / 2), 0);
            return Ok(true);
        }
        let is_missed = |account: &Account| {
            (account.is_sure || account.entry.reach == Reach::SizeBySize)
                && matches!(account.state, State::OutOfMemory | State::Squeezed)
        };
        if self.accounts.iter().any(is_missed) { Err(Stop::Memory) } else { Ok(false) }
    }

    fn is_assured(&self) -> bool {
        self.accounts.iter().any(|account| account.is_sure && account.is_active())
    }

    fn is_searching(&self) -> bool {
        let searches = |account: &&Account| account.entry.reach == Reach::SizeBySize;
        self.accounts.iter().filter(searches).any(Account::is_active)
    }

    /// Whether all that is left are methods that may never end.
    fn only_attempts(&self) -> bool {
        self.last_chance.is_none() && !self.is_assured() && !self.is_searching()
    }

    /// The work that a method may have done by the end of this round.
    fn allowance(&self, position: usize, known: &Known) -> u64 {
        let (entry, is_assured) = (self.accounts[position].entry, self.is_assured());
        let is_attempt =
            !is_assured && self.last_chance.is_none() && entry.reach != Reach::SizeBySize;
        let patience = self.patience[usize::from(!self.is_searching())];
        let clock = if is_attempt { self.clock.min(patience) } else { self.clock };
        if self.is_alone {
            return clock;
        }
        let is_assured = is_assured || self.last_chance.is_some();
        let is_under_way = matches!(&self.accounts[position].state, State::AtWork(method) if method.is_under_way());
        (entry.share)(&Standing {
            clock,
            reduced: self.task.reduced,
            known,
            is_assured,
            waste: self.waste,
            is_under_way,
        })
    }

    fn take_turn(
        &mut self,
        work: u64,
        known: &Known,
        budget: &mut Budget,
    ) -> Result<Option<Finding>, Stop> {
        let (task, whole) = (self.task, budget.memory());
        let memory = self.make_room(whole);
        let account = &mut self.accounts[self.next];
        if let State::NotBegun = account.state {
            account.state = State::AtWork((account.entry.begin)(task));
        }
        let State::AtWork(method) = &mut account.state else { return Ok(None) };
        let began = budget.spent();
        let turn = budget.turn(memory, u64::MAX, |budget| method.advance(work, known, budget));
        account.spent += budget.spent() - began;
        account.peak = account.peak.max(method.bytes());
        if account.entry.reach == Reach::Complete {
            self.waste = self.waste.max(method.waste());
        }
        match turn?.result {
            Some(Turn::Found(finding)) => return Ok(Some(finding)),
            Some(Turn::Paused) => {}
            Some(Turn::Finished) => account.state = State::Finished,
            None if memory < whole - whole / SMALL_PART => account.state = State::Squeezed,
            None => {
                account.state = State::OutOfMemory;
                self.after_running_out();
            }
        }
        if !self.accounts.iter().any(Account::is_active) {
            self.wake_the_squeezed();
        }
        Ok(None)
    }

    /// The memory for the next turn. A method that may soon need it takes that of the later ones.
    fn make_room(&mut self, whole: usize) -> usize {
        let own = self.accounts[self.next].bytes();
        if own > whole / LARGE_PART {
            let is_in_the_way =
                |account: &&mut Account| account.bytes() > whole / SMALL_PART / TABLE.len();
            let later = self.accounts[self.next + 1..].iter_mut().filter(is_in_the_way);
            later.for_each(|account| account.state = State::Squeezed);
        }
        whole.saturating_sub(self.accounts.iter().map(Account::bytes).sum::<usize>() - own)
    }

    fn after_running_out(&mut self) {
        self.wake_the_squeezed();
        if self.accounts[self.next].is_sure && !self.is_assured() {
            (self.waste, self.last_chance) = (u64::MAX, Some(2 * self.clock));
        }
    }

    fn wake_the_squeezed(&mut self) {
        let is_squeezed = |account: &&mut Account| matches!(account.state, State::Squeezed);
        for account in self.accounts.iter_mut().filter(is_squeezed) {
            account.state = State::NotBegun;
        }
    }

    /// Ends the methods that are still at work.
    pub fn free_memory(&mut self) {
        for account in self.accounts.iter_mut().filter(|account| account.is_active()) {
            account.state = State::Finished;
        }
    }

    pub fn work(&self) -> Vec<MethodWork> {
        let of = |account: &Account| MethodWork {
            method: account.entry.name.to_owned(),
            work: account.spent,
            memory: account.peak,
        };
        self.accounts.iter().map(of).collect()
    }
}

fn least_turn(task: &Task) -> u64 {
    LEAST_TURN + TURN_PER_RULE * task.reduced.protocol.rules.len() as u64
}
