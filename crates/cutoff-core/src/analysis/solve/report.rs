//! What [`solve`](crate::solve) is asked, and what it answers.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::chain::Chain;
use crate::budget::Stop;
use crate::model::protocol::{NO_CROWD, Objective};

/// How to solve one size.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(default)]
#[non_exhaustive]
pub struct SolveOptions {
    /// Whether to give fractions in place of floats.
    #[cfg_attr(feature = "typescript", ts(as = "Option<bool>", optional))]
    pub exact: bool,
    /// The Markov chain itself is reported if it has at most this many configurations.
    #[cfg_attr(feature = "typescript", ts(as = "Option<u32>", optional))]
    pub chain_upto: u32,
}

/// A number that is not negative. In JSON a float is a number, and the other forms are strings.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged)]
#[non_exhaustive]
pub enum Quantity {
    /// Within 10⁻⁹ of the true value, relatively. So it is 0 only if that is.
    Float(f64),
    /// As accurate, but too small or too large for a float: `"7.56e-478"`.
    Scientific(String),
    /// The true value in lowest terms: `"13/3"`, or `"1"`.
    Fraction(String),
}

impl fmt::Display for Quantity {
    /// A float is rounded to the ten digits that its accuracy supports.
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Float(float) => {
                let rounded: f64 = format!("{float:.9e}").parse().map_err(|_| fmt::Error)?;
                if rounded == 0.0 || (1e-4..1e10).contains(&rounded) {
                    write!(formatter, "{rounded}")
                } else {
                    write!(formatter, "{rounded:e}")
                }
            }
            Self::Scientific(text) | Self::Fraction(text) => formatter.write_str(text),
        }
    }
}

/// One number of processes, in numbers.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Solution {
    /// The protocol's objective.
    pub objective: Objective,
    /// The number of processes, without the leaders.
    pub size: u32,
    /// Whether the objective has probability 1. The graph decides this, not a rounded number.
    pub almost_sure: bool,
    /// Whether some run reaches the target.
    pub possible: bool,
    /// The probability of the objective.
    pub probability: Quantity,
    /// The probability of missing it, which is accurate also where `probability` rounds to 1.
    pub failure_probability: Quantity,
    /// The expected steps to the target, or under `stay` to a settled configuration, idle ones
    /// included. It is there if the objective is met almost surely and is not `repeat` or `avoid`.
    pub expected_steps: Option<Quantity>,
    /// How many configurations can be reached, with those where runs stop at the target.
    pub configurations: u32,
    /// The Markov chain, if it is as small as the options ask.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub chain: Option<Chain>,
}

/// Why a size was not solved.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The size is 0, and the protocol has a crowd.
    #[error("a network has at least 1 process")]
    NoProcesses,
    /// With the leaders, there are more processes than can be counted.
    #[error("a network has at most {} processes, with its leaders", u32::MAX)]
    TooManyProcesses,
    /// The size is not 0, and the protocol has no crowd.
    #[error("{NO_CROWD}")]
    NoCrowd,
    /// The budget did not last until all configurations were listed.
    #[error("{stop}: this size has at least {} configurations", count(*.at_least))]
    #[non_exhaustive]
    Unlisted {
        /// What ran out.
        stop: Stop,
        /// A lower bound on the number of configurations.
        at_least: f64,
    },
    /// The verdict is known, but the budget did not last for the numbers.
    #[error(
        "{stop} while solving the equations of {configurations} configurations; the objective is {}",
        if *.almost_sure { "met almost surely" } else { "missed with a positive probability" }
    )]
    #[non_exhaustive]
    Unsolved {
        /// What ran out.
        stop: Stop,
        /// How many configurations can be reached.
        configurations: u32,
        /// Whether the objective has probability 1.
        almost_sure: bool,
    },
}

impl SolveError {
    /// What ran out, if that is the cause.
    pub fn stop(&self) -> Option<Stop> {
        match *self {
            Self::NoProcesses | Self::TooManyProcesses | Self::NoCrowd => None,
            Self::Unlisted { stop, .. } | Self::Unsolved { stop, .. } => Some(stop),
        }
    }
}

/// A lower bound, which stays one when it is cut to two digits.
fn count(at_least: f64) -> String {
    if at_least < 1e9 {
        return (at_least as u32).to_string();
    }
    let text = format!("{at_least:.12e}");
    format!("{}{}", &text[..3], &text[14..])
}
