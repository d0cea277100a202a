//! Decides all the checks of a program, so that a slow one holds up no other.
//!
//! The smallest sizes come first, since they are quick and show most faults. Then each check's
//! protocol goes to the engine, in rounds with ever more work. Between the rounds, the checks that
//! are still open go on size by size, all on one graph for each size.

mod known;
pub(crate) mod report;
mod warnings;
mod words;

use rustc_hash::FxHashSet;

use self::known::{Fate, Known};
use self::report::ProgramVerdict;
use super::code::{Check, Claim, Labels};
use super::compile::{Net, Tuning};
use super::judge::Judge;
use super::machine::Machine;
use super::run::program_witness;
use super::run::report::describe;
use super::space::Space;
use super::table::Halt;
use super::{Program, ProgramError};
use crate::analysis::engine::{CheckOptions, check};
use crate::analysis::verdict::Verdict;
use crate::budget::{Budget, Meter, Stop};
use crate::model::protocol::Protocol;
use crate::text::language::Diagnostic;
use crate::text::language::problem::{Problem, quote};

/// How to check a program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProgramOptions {
    /// The last size for the checks that go size by size. Without it, they go on while that is cheap.
    pub upto: Option<u32>,
    /// The one check to decide. The engine then works on it as long as it would on a protocol.
    pub check: Option<String>,
    /// About how many more seconds' work the engine may have. The work is counted and not timed.
    pub effort: u32,
}

/// How far to go size by size.
#[derive(Clone, Copy)]
struct Reach {
    last_size: u32,
    /// A size is given up once it has more states than this.
    states: usize,
}

/// What is shown before the engine has had a turn.
const AT_ONCE: Reach = Reach { last_size: 4, states: 1 << 11 };
/// Most faults need only a few processes, so these sizes may take some tenths of a second.
const FEW: Reach = Reach { last_size: 5, states: 1 << 17 };
const WHILE_CHEAP: Reach = Reach { last_size: 16, states: 1 << 13 };

/// The engine's work on each open check in the first rounds: about 0.1 s, and 0.5 s.
const ROUNDS: [u64; 2] = [1 << 22, 1 << 24];
/// What all the checks that are still open share in the last round: about 2 s.
const LAST_ROUND: u64 = 1 << 26;
/// About the work of a second.
const SECOND: u64 = 1 << 25;
/// The seconds after which the engine gives up where none of its methods is sure to end.
const EFFORT: u32 = 2;
const EFFORT_FOR_ONE: u32 = 8;

/// Finds the sizes at which each check of `program` fails. `on_partial` hears whenever more is known.
///
/// If the budget runs out, the verdict says so and holds what was known by then.
///
/// # Errors
///
/// If the options name no check of the program, or if running it shows an error in its text.
pub fn check_program(
    program: &Program,
    options: &ProgramOptions,
    budget: &mut Budget,
    on_partial: &mut dyn FnMut(&ProgramVerdict),
) -> Result<ProgramVerdict, ProgramError> {
    let only = options.check.as_deref().map(|name| program.check(name)).transpose()?;
    let is_wanted = |check: &&Check| {
        matches!(check.claim, Claim::Range) || only.is_none_or(|only| only.name == check.name)
    };
    let rows = program.code.checks.iter().filter(is_wanted).map(|check| Row {
        check,
        known: Known::nothing(program.least_size()),
        protocol: None,
        obstacle: None,
        fault: None,
    });
    let mut checker = Checker {
        program,
        options,
        on_partial,
        rows: rows.collect(),
        net: None,
        next_size: program.least_size(),
        needs_over: 0,
        visited: FxHashSet::default(),
        occupied: FxHashSet::default(),
        warnings: Vec::new(),
    };
    match checker.run(budget) {
        Ok(()) => Ok(checker.verdict(true, None)),
        Err(Halt::Stopped(stop)) => Ok(checker.verdict(true, Some(stop))),
        Err(halt) => Err(program.error(halt)),
    }
}

struct Checker<'c> {
    program: &'c Program,
    options: &'c ProgramOptions,
    on_partial: &'c mut dyn FnMut(&ProgramVerdict),
    /// The first is that of `range`.
    rows: Vec<Row<'c>>,
    /// The program for every size, if it can be compiled so.
    net: Option<Net<'c>>,
    /// The first size that has not been listed, and a number of states that it is known to exceed.
    next_size: u32,
    needs_over: usize,
    /// The sites that some process runs, and the labels that some process is in, at the listed sizes.
    visited: FxHashSet<u32>,
    occupied: FxHashSet<Labels>,
    warnings: Vec<Diagnostic>,
}

struct Row<'c> {
    check: &'c Check,
    /// At a size where `range` fails, it may say anything.
    known: Known,
    /// Its protocol for every size, while the engine may yet decide that.
    protocol: Option<Protocol>,
    /// What keeps it from having one.
    obstacle: Option<Diagnostic>,
    /// For `range` and `assert`: the least failing size, and the line and the words for its fault.
    fault: Option<(u32, u32, String)>,
}

impl Checker<'_> {
    fn run(&mut self, budget: &mut Budget) -> Result<(), Halt> {
        self.list_sizes(AT_ONCE, budget)?;
        if self.program.has_crowd() {
            self.compile(budget)?;
        }
        self.round(ROUNDS[0], budget)?;
        self.list_sizes(FEW, budget)?;
        self.list_sizes(WHILE_CHEAP, budget)?;
        self.round(ROUNDS[1], budget)?;
        let last_size = self.options.upto.unwrap_or(self.program.least_size());
        self.list_sizes(Reach { last_size, states: usize::MAX }, budget)?;
        let open = self.rows.iter().filter(|row| row.protocol.is_some()).count() as u64;
        let share = (LAST_ROUND + u64::from(self.options.effort) * SECOND) / open.max(1);
        match self.options.check {
            Some(_) => self.round(u64::MAX, budget)?,
            None if share > ROUNDS[1] => self.round(share, budget)?,
            None => {}
        }
        self.find_faults(budget)?;
        Ok(self.warn(budget)?)
    }

    fn publish(&mut self) {
        let verdict = self.verdict(false, None);
        (self.on_partial)(&verdict);
    }

    /// Whether every size is either decided for `row`, or one where `range` fails.
    fn is_settled(&self, row: &Row) -> bool {
        self.claimed(row).is_whole()
    }

    fn list_sizes(&mut self, reach: Reach, budget: &mut Budget) -> Result<(), Halt> {
        let last_size = reach.last_size.min(self.options.upto.unwrap_or(u32::MAX));
        while self.next_size <= last_size
            && self.needs_over < reach.states
            && !self.rows.iter().all(|row| self.is_settled(row))
        {
            match self.list_size(reach.states, &mut Meter::new(budget)) {
                Ok(true) => {
                    self.next_size += 1;
                    self.publish();
                }
                Ok(false) => self.needs_over = reach.states,
                // A limit that only a larger size meets leaves the smaller ones standing.
                Err(Halt::TooLarge(problem)) if self.next_size > self.program.least_size() => {
                    self.warnings.push(self.program.diagnostic(problem.into_warning()));
                    self.needs_over = usize::MAX;
                }
                Err(halt) => return Err(halt),
            }
        }
        Ok(())
    }

    /// Decides the next size, unless it has more than `most` states.
    fn list_size(&mut self, most: usize, meter: &mut Meter) -> Result<bool, Halt> {
        let size = self.next_size;
        let machine = Machine::new(&self.program.code, Some(size)).map_err(Halt::of_size)?;
        let Some(space) = Space::explore(machine, most, meter)? else { return Ok(false) };
        self.note_visits(&space);
        let faults = [&space.out_of_range, &space.broken];
        let [out_of_range, broken] = faults.map(|fault| {
            let (line, message) = describe(self.program, &fault.as_ref()?.1);
            Some((size, line, message))
        });
        // The next size has no fewer states, unless `range` cuts its search short.
        self.needs_over = if out_of_range.is_some() { 0 } else { space.len() };
        if out_of_range.is_some() {
            self.rows[0].fault = self.rows[0].fault.take().or(out_of_range);
            self.rows.iter_mut().for_each(|row| row.known.push(size, Fate::FAILS));
            return Ok(true);
        }
        let mut judge = Judge::new(space, meter)?;
        for row in &mut self.rows {
            if matches!(row.check.claim, Claim::Assert) {
                row.fault = row.fault.take().or(broken.clone());
            }
            if !row.known.covers(size) {
                let judgement = judge.judge(&row.check.claim, meter)?;
                let fails = judgement.failure.is_some();
                row.known.push(size, Fate { fails, is_possible: judgement.is_possible });
            }
        }
        Ok(true)
    }

    /// Gives each check its protocol for every size, or the reason why it has none.
    fn compile(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let program = self.program;
        let obstacle = |halt| match halt {
            Halt::Stopped(stop) => Err(stop),
            Halt::Refused(problem) | Halt::TooLarge(problem) => {
                Ok(Some(program.diagnostic(problem.into_warning())))
            }
        };
        let machine = Machine::new(&program.code, None).map_err(Halt::from);
        let rows = self.rows.iter_mut().filter(|row| !matches!(row.check.claim, Claim::Fair(..)));
        let mut net = match machine.and_then(|machine| Net::explore(machine, budget)) {
            Ok(net) => net,
            Err(halt) => {
                let obstacle = obstacle(halt)?;
                rows.for_each(|row| row.obstacle.clone_from(&obstacle));
                return Ok(());
            }
        };
        for row in rows {
            match row.check.claim {
                Claim::Range if !net.may_leave_range() => row.known = Known::never_met(),
                Claim::Assert if !net.may_break_assertion() => row.known = Known::never_met(),
                _ => match net.compile(&row.check.claim, Tuning::default(), budget) {
                    Ok(compiled) => row.protocol = Some(compiled.protocol),
                    Err(halt) => row.obstacle = obstacle(halt)?,
                },
            }
        }
        self.net = Some(net);
        self.publish();
        Ok(())
    }

    /// Gives the engine `work` for each check that is still open.
    fn round(&mut self, work: u64, budget: &mut Budget) -> Result<(), Stop> {
        for index in 0..self.rows.len() {
            let Some(protocol) = self.rows[index].protocol.take() else { continue };
            if self.is_settled(&self.rows[index]) {
                continue;
            }
            let Some(verdict) = self.ask_engine(&protocol, work, budget)? else { continue };
            let found = Known::from(&verdict);
            if let Err(problem) = self.confirm(&self.rows[index], &found) {
                self.warnings.push(self.program.diagnostic(problem));
                return Err(Stop::Fault);
            }
            let row = &mut self.rows[index];
            row.known.learn(found);
            if verdict.stopped == Some(Stop::Time) {
                row.protocol = Some(protocol);
            }
            self.publish();
        }
        Ok(())
    }

    fn ask_engine(
        &self,
        protocol: &Protocol,
        work: u64,
        budget: &mut Budget,
    ) -> Result<Option<Verdict>, Stop> {
        let usual = CheckOptions::default();
        let upto = self.options.upto.unwrap_or(usual.upto).min(usual.upto);
        let least_effort = if self.options.check.is_some() { EFFORT_FOR_ONE } else { EFFORT };
        let effort = self.options.effort.max(least_effort);
        let options = CheckOptions { upto, size_by_size: Some(false), effort, ..usual };
        let job = |budget: &mut Budget| Ok(check(protocol, &options, budget));
        let verdict = budget.turn(budget.memory(), work, job)?.result;
        if verdict.as_ref().is_some_and(|verdict| verdict.fault.is_some()) {
            return Err(Stop::Fault);
        }
        Ok(verdict)
    }

    /// The listed sizes owe nothing to the compiler or the engine, so they are a second opinion.
    fn confirm(&self, row: &Row, found: &Known) -> Result<(), Problem> {
        let is_claimed = |&size: &u32| {
            matches!(row.check.claim, Claim::Range)
                || self.rows[0].known.fails_at(size) == Some(false)
        };
        let differs = |&size: &u32| {
            row.known.fails_at(size).zip(found.fails_at(size)).is_some_and(|(a, b)| a != b)
        };
        let Some(size) = (1..self.next_size).filter(is_claimed).find(differs) else {
            return Ok(());
        };
        let message = format!(
            "two methods disagree on {} at the size {size}; this is a fault in Cutoff, so please \
             report it",
            quote(&row.check.name)
        );
        Err(Problem::warning(row.check.span.unwrap_or_default(), message))
    }

    /// Names the fault of `range` and of `assert` where no listed size has shown it.
    fn find_faults(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        for index in 0..self.rows.len() {
            let row = &self.rows[index];
            let has_faults = matches!(row.check.claim, Claim::Range | Claim::Assert);
            if let Some(size) = self.claimed(row).least_failing().filter(|_| has_faults)
                && row.fault.is_none()
            {
                let job = |budget: &mut Budget| {
                    Ok(program_witness(self.program, &row.check.name, size, budget))
                };
                let run = budget
                    .turn(budget.memory(), ROUNDS[1], job)?
                    .result
                    .and_then(Result::ok)
                    .flatten();
                let fault = run.and_then(|run| run.fault);
                self.rows[index].fault = fault.map(|fault| (size, fault.line, fault.message));
            }
        }
        Ok(())
    }

    /// What `row` claims: nothing where `range` fails or is not known to hold.
    fn claimed(&self, row: &Row) -> Known {
        match row.check.claim {
            Claim::Range => row.known.clone(),
            _ => row.known.beside(&self.rows[0].known),
        }
    }
}
