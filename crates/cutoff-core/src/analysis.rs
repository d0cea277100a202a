//! The questions that can be asked of a protocol. Each takes a budget and gives a plain record.

pub(crate) mod certificate;
pub(crate) mod closure;
pub(crate) mod coverability;
pub(crate) mod engine;
pub(crate) mod paper;
pub(crate) mod reduction;
pub(crate) mod search;
pub(crate) mod sentence;
pub(crate) mod simulate;
pub(crate) mod solve;
pub(crate) mod sweep;
pub(crate) mod vacuity;
pub(crate) mod verdict;
pub(crate) mod vocabulary;
pub(crate) mod why;
pub(crate) mod witness;
