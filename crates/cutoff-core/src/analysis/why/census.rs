//! Which rules fire in some run of one size.
//!
//! A list of all its configurations tells. Where they are too many, the engine is asked about each
//! rule that is still in doubt.

use serde::Serialize;

use super::causes::causes;
use crate::analysis::engine::find_way;
use crate::analysis::search::Explorer;
use crate::budget::{Budget, Meter, Stop};
use crate::model::condition::Condition;
use crate::model::counts::Counts;
use crate::model::overestimate::Overestimate;
use crate::model::protocol::{Location, Objective, Protocol, Read, Rule};
use crate::model::step::{Configuration, Stepper};
use crate::text::language::print::Printer;

pub(super) const WORK_FOR_LISTING: u64 = 1 << 20;
const WORK_FOR_QUESTIONS: u64 = 1 << 24;
const MOST_WRITERS: usize = 2;

/// A rule that never fires: its reads and its guard are never met while a process is in `from`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct DeadRule {
    /// The location that it leaves.
    pub from: String,
    /// The location that it would enter.
    pub to: String,
    /// Its label, such as `R(0, 1)`.
    pub label: String,
    /// Whether no other rule between these two locations fires either.
    pub shuts_arrow: bool,
    /// Whether it has a guard, which may be what is never met.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<bool>", optional))]
    pub guarded: bool,
    /// If it has no guard and one read, which is not met at the start, and one or two rules write what it reads:
    /// those, as their two ends and their label.
    pub writers: Vec<(String, String, String)>,
}

/// Configurations that runs of one size reach, the nearest first. Runs go on past the target.
pub(super) struct Listing {
    pub configurations: Vec<Configuration>,
    pub is_whole: bool,
    /// The units of work that it took.
    pub spent: u64,
}

impl Listing {
    pub fn of(
        protocol: &Protocol,
        size: u32,
        work: u64,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        budget.phase("listing configurations", None);
        let endless = Protocol { objective: Objective::Repeat, ..protocol.clone() };
        let start = Configuration::initial(protocol, size);
        let bytes = size_of::<Configuration>() + 4 * (start.counts.len() + start.held.len());
        let mut configurations = Vec::new();
        // The rest of the memory is for what is done with the list.
        let attempt = budget.attempt(budget.memory() / 4, work, |budget| {
            let meter = &mut Meter::new(budget);
            let mut explorer = Explorer::new(&endless, &start, meter)?;
            while let Some(state) = explorer.expand_next(meter)? {
                meter.take(bytes)?;
                meter.work(bytes / 32)?;
                configurations.push(explorer.space.configuration(state));
            }
            Ok(())
        })?;
        Ok(Self { configurations, is_whole: attempt.result.is_some(), spent: attempt.spent })
    }

    pub fn most(&self, protocol: &Protocol) -> Counts {
        let most = |at: Location| self.configurations.iter().map(|it| it.counts[at.index()]).max();
        let counts = protocol.locations().map(|at| (at, most(at).unwrap_or(0)));
        Counts::named(&protocol.location_names, counts)
    }
}

pub(super) struct Census {
    /// By rule, whether it fires in some run, if that is known.
    pub fires: Vec<Option<bool>>,
    /// By location, whether a process is known to come there.
    entered: Vec<bool>,
}

impl Census {
    pub fn of(
        protocol: &Protocol,
        size: u32,
        listing: &Listing,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let start = Configuration::initial(protocol, size);
        let entered = start.counts.iter().map(|&count| count > 0).collect();
        let mut census = Self { fires: vec![Some(false); protocol.rules.len()], entered };
        let doubtful = Overestimate::of(protocol, &start).fired;
        if !listing.is_whole {
            doubtful.iter().for_each(|&index| census.fires[index as usize] = None);
        }
        let stepper = Stepper::new(protocol);
        for configuration in &listing.configurations {
            census.visit(&stepper, configuration, budget)?;
        }

        // A run to a late rule passes many of the earlier ones.
        budget.phase("asking which rules can fire", None);
        let mut work = WORK_FOR_QUESTIONS;
        for index in doubtful.into_iter().rev().map(|index| index as usize) {
            if census.fires[index].is_none() && work > 0 {
                let ask = |budget: &mut Budget| census.ask(&stepper, index, &start, budget);
                let spent = budget.attempt(budget.memory() / 2, work, ask)?.spent;
                work = work.saturating_sub(spent.max(protocol.rules.len() as u64));
            }
        }
        Ok(census)
    }

    fn visit(
        &mut self,
        stepper: &Stepper,
        here: &Configuration,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for from in here.support() {
            budget.work(1 + stepper.leaving(from).len() as u64 / 4)?;
            for step in stepper.steps_from(from, here) {
                self.entered[step.to.index()] = true;
                step.rule.into_iter().for_each(|index| self.fires[index as usize] = Some(true));
            }
        }
        Ok(())
    }

    /// Leads the rule into a new location, and looks for a way there.
    fn ask(
        &mut self,
        stepper: &Stepper,
        index: usize,
        start: &Configuration,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let protocol = stepper.protocol;
        let fired = Location(protocol.location_names.len() as u32);
        let mut asking = protocol.clone();
        asking.location_names.push(String::new());
        asking.places.push(None);
        asking.rules[index].to = fired;
        (asking.objective, asking.target) = (Objective::Reach, Condition::somebody_in(vec![fired]));
        let mut from = start.clone();
        from.counts.push(0);
        let way = find_way(&asking, &from, budget)?;
        self.fires[index] = Some(way.is_some());

        let mut here = start.clone();
        for (step, times) in way.into_iter().flatten().filter(|(step, _)| step.to != fired) {
            here.apply_times(protocol, step, times);
            self.entered[step.to.index()] = true;
            step.rule.into_iter().for_each(|index| self.fires[index as usize] = Some(true));
            self.visit(stepper, &here, budget)?;
        }
        Ok(())
    }

    /// The rules that never fire, and are to blame if the target is never met.
    pub fn to_blame(
        &self,
        protocol: &Protocol,
        size: u32,
        budget: &mut Budget,
    ) -> Result<Vec<DeadRule>, Stop> {
        let dead = (0..self.fires.len()).filter(|&index| self.fires[index] == Some(false));
        let comes_to = |index: usize| self.entered[protocol.rules[index].from.index()];
        let causes = causes(protocol, size, dead.collect(), comes_to, budget)?;

        let printer = Printer::new(protocol);
        let name = |location| protocol.location_name(location).to_owned();
        let named = |rule: &Rule| (name(rule.from), name(rule.to), printer.label(rule));
        let report = |rule: &Rule| {
            let (from, to, label) = named(rule);
            let rules = protocol.rules.iter().zip(&self.fires);
            let mut beside = rules.filter(|(it, _)| (it.from, it.to) == (rule.from, rule.to));
            let shuts_arrow = beside.all(|(_, fires)| *fires == Some(false));
            let writers = writers(protocol, rule).into_iter().map(named).collect();
            DeadRule { from, to, label, shuts_arrow, guarded: rule.guard.is_some(), writers }
        };
        Ok(causes.into_iter().map(|index| report(&protocol.rules[index])).collect())
    }
}

fn writers<'p>(protocol: &'p Protocol, rule: &Rule) -> Vec<&'p Rule> {
    let [read @ Read { register, values }] = &rule.reads[..] else { return Vec::new() };
    let writes = |rule: &&Rule| rule.write_of(*register).is_some_and(|it| values.contains(it));
    let writers: Vec<_> = protocol.rules.iter().filter(writes).collect();
    let tells = rule.guard.is_none()
        && writers.len() <= MOST_WRITERS
        && !read.accepts(&protocol.first_values);
    if tells { writers } else { Vec::new() }
}
