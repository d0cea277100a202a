//! One size in numbers: the probability of the objective, of missing it, and the expected steps.
//!
//! The plain search lists the configurations and settles those of probability 0 or 1. The rest are
//! linear equations, which are solved component by component, last first.

mod arithmetic;
mod chain;
mod dense;
mod elimination;
mod exact;
mod factors;
mod foresight;
mod iteration;
mod report;
mod rounded;
mod system;
#[cfg(test)]
mod tests;
mod wide;

pub use chain::{Chain, ChainEdge, ChainState};
use dashu_int::UBig;
use dashu_int::ops::{DivRemAssign, UnsignedAbs};
use dashu_ratio::RBig;
pub use report::{Quantity, Solution, SolveError, SolveOptions};
use system::Equations;
use wide::Wide;

use crate::analysis::search::{Components, Fate, StateSpace, fates};
use crate::budget::Meter;
use crate::budget::{Budget, Stop};
use crate::model::named::NamedStep;
use crate::model::protocol::{Objective, Protocol};
use crate::model::step::Configuration;

/// Solves the Markov chain of `size` processes.
///
/// ```
/// use cutoff_core::{Budget, Protocol, SolveOptions, solve};
///
/// let coin: Protocol = "start a; register 0; target b; a -> b : W(0); a -> c : W(0)".parse()?;
/// let mut options = SolveOptions::default();
/// options.exact = true;
/// let solution = solve(&coin, 3, &options, &mut Budget::default())?;
/// assert_eq!(solution.probability.to_string(), "7/8");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If there is no such size, or the budget runs out. The error then says what is known.
pub fn solve(
    protocol: &Protocol,
    size: u32,
    options: &SolveOptions,
    budget: &mut Budget,
) -> Result<Solution, SolveError> {
    if !protocol.has_size(size) {
        return Err(if size == 0 { SolveError::NoProcesses } else { SolveError::NoCrowd });
    }
    protocol.population(size).ok_or(SolveError::TooManyProcesses)?;
    let meter = &mut Meter::new(budget);
    let space = list(protocol, size, meter)?;
    let configurations = space.len() as u32;
    let unlisted = |stop| SolveError::Unlisted { stop, at_least: configurations.into() };
    let components = Components::of(&space.graph, meter).map_err(unlisted)?;
    let fates = fates(protocol.objective, &space, &components, meter).map_err(unlisted)?;

    let almost_sure = fates[0].is_safe();
    let with_chain = configurations <= options.chain_upto;
    let question = Question {
        space: &space,
        components: &components,
        fates: &fates,
        objective: protocol.objective,
        counts_steps: almost_sure
            && !matches!(protocol.objective, Objective::Repeat | Objective::Avoid),
    };
    let values = if options.exact {
        question.in_fractions(|state| state == 0 || with_chain, exact::FIRST_PRIME, meter)
    } else {
        question.in_floats(meter)
    };
    let unsolved = |stop| SolveError::Unsolved { stop, configurations, almost_sure };
    let values = values.map_err(unsolved)?;
    if with_chain {
        let parts = space.len() + space.graph.edge_count();
        meter.take(parts.saturating_mul(80 + NamedStep::bytes(protocol))).map_err(unsolved)?;
    }
    Ok(Solution {
        objective: protocol.objective,
        size,
        almost_sure,
        possible: space.has_target(),
        probability: values.probability(0),
        failure_probability: values.failure_probability(0),
        expected_steps: values.expected_steps(0),
        configurations,
        chain: with_chain.then(|| Chain::new(protocol, &space, &fates, &values)),
    })
}

/// Lists the configurations, unless it can be foreseen that they do not fit.
fn list(protocol: &Protocol, size: u32, meter: &mut Meter) -> Result<StateSpace, SolveError> {
    let memory = meter.budget.memory();
    let mut at_least = 1.0;
    if !foresight::fits_anyway(protocol, size, memory) {
        let held = meter.held();
        let bound = match foresight::at_least(protocol, size, meter) {
            Ok(bound) => bound,
            // The estimate's own tables did not fit, which proves nothing about the size.
            Err(Stop::Memory) => foresight::AtLeast::default(),
            Err(stop) => return Err(SolveError::Unlisted { stop, at_least }),
        };
        meter.release_to(held);
        at_least = bound.configurations.max(1.0);
        if bound.bytes > memory as f64 {
            return Err(SolveError::Unlisted { stop: Stop::Memory, at_least });
        }
    }
    let initial = Configuration::initial(protocol, size);
    StateSpace::explore(protocol, &initial, meter).map_err(|(stop, found)| SolveError::Unlisted {
        stop,
        at_least: at_least.max(found as f64),
    })
}

/// An almost sure size leaves only its expected steps to find, and any other only its chances.
struct Question<'a> {
    space: &'a StateSpace,
    components: &'a Components,
    fates: &'a [Fate],
    objective: Objective,
    counts_steps: bool,
}

/// The answer for each state.
enum Values {
    Steps(Vec<Wide>),
    Chances { success: Vec<Wide>, failure: Vec<Wide> },
    ExactSteps(Vec<RBig>),
    ExactChances(Vec<RBig>),
}

impl Question<'_> {
    fn unknown(&self, meter: &mut Meter) -> Result<Vec<bool>, Stop> {
        meter.take(self.fates.len())?;
        Ok(if self.counts_steps && self.objective == Objective::Stay {
            self.fates.iter().map(|&fate| fate != Fate::Settled).collect()
        } else if self.counts_steps {
            self.space.is_target.iter().map(|target| !target).collect()
        } else {
            self.fates.iter().map(|&fate| fate == Fate::Open).collect()
        })
    }

    fn equations<'a>(&'a self, unknown: &'a [bool]) -> Equations<'a> {
        let Self { space, components, counts_steps, .. } = *self;
        Equations { graph: &space.graph, components, unknown, counts_steps }
    }

    /// A value per state: `one` for the chance of being safe (or of not being so), else zero.
    fn known<T: Clone + Default>(
        &self,
        safe: bool,
        one: T,
        meter: &mut Meter,
    ) -> Result<Vec<T>, Stop> {
        let mut values = meter.filled(self.fates.len(), T::default())?;
        for (value, &fate) in values.iter_mut().zip(self.fates) {
            if !self.counts_steps && fate.is_safe() == safe {
                *value = one.clone();
            }
        }
        Ok(values)
    }

    fn in_floats(&self, meter: &mut Meter) -> Result<Values, Stop> {
        let unknown = self.unknown(meter)?;
        let mut first = self.known(true, Wide::ONE, meter)?;
        if self.counts_steps {
            rounded::solve(&self.equations(&unknown), std::slice::from_mut(&mut first), meter)?;
            return Ok(Values::Steps(first));
        }
        let mut columns = [first, self.known(false, Wide::ONE, meter)?];
        rounded::solve(&self.equations(&unknown), &mut columns, meter)?;
        let [success, failure] = columns;
        Ok(Values::Chances { success, failure })
    }

    fn in_fractions(
        &self,
        wanted: impl Fn(u32) -> bool,
        prime: u32,
        meter: &mut Meter,
    ) -> Result<Values, Stop> {
        let unknown = self.unknown(meter)?;
        let mut values = self.known(true, RBig::ONE, meter)?;
        exact::solve(&self.equations(&unknown), &mut values, wanted, prime, meter)?;
        Ok(if self.counts_steps {
            Values::ExactSteps(values)
        } else {
            Values::ExactChances(values)
        })
    }
}

impl Values {
    fn probability(&self, state: u32) -> Quantity {
        match self {
            Self::Steps(_) => Quantity::Float(1.0),
            Self::Chances { success, failure } => share(success, failure, state),
            Self::ExactSteps(_) => fraction(&RBig::ONE),
            Self::ExactChances(success) => fraction(&success[state as usize]),
        }
    }

    fn failure_probability(&self, state: u32) -> Quantity {
        match self {
            Self::Steps(_) => Quantity::Float(0.0),
            Self::Chances { success, failure } => share(failure, success, state),
            Self::ExactSteps(_) => fraction(&RBig::ZERO),
            Self::ExactChances(success) => fraction(&(RBig::ONE - &success[state as usize])),
        }
    }

    fn expected_steps(&self, state: u32) -> Option<Quantity> {
        match self {
            Self::Steps(steps) => Some(steps[state as usize].to_quantity()),
            Self::ExactSteps(steps) => Some(fraction(&steps[state as usize])),
            Self::Chances { .. } | Self::ExactChances(_) => None,
        }
    }
}

/// The two chances sum to 1 but for rounding, which must not carry one of them past 1.
fn share(this: &[Wide], other: &[Wide], state: u32) -> Quantity {
    let (this, other) = (this[state as usize], other[state as usize]);
    if this > other { Quantity::Float(1.0 - other.to_f64()) } else { this.to_quantity() }
}

fn fraction(value: &RBig) -> Quantity {
    let numerator = decimal(value.numerator().unsigned_abs());
    Quantity::Fraction(match value.denominator() {
        whole if whole.is_one() => numerator,
        denominator => format!("{numerator}/{}", decimal(denominator.clone())),
    })
}

/// The library prints through a trait object, which would tie all its arithmetic to the module
/// that the page fetches first.
fn decimal(mut number: UBig) -> String {
    let mut groups = vec![number.div_rem_assign(1_000_000_000_u32)];
    while !number.is_zero() {
        groups.push(number.div_rem_assign(1_000_000_000_u32));
    }
    let first = groups.pop().unwrap_or_default().to_string();
    groups.iter().rfold(first, |digits, group| digits + &format!("{group:09}"))
}
