//! Certificates: proofs of verdicts that the crate `cutoff-checker` confirms from the rules alone.
//!
//! Only `flat`, which hands the protocol to the checker and reads its verdict back, is trusted. The
//! other modules are the prover, and nothing leaves here that the checker has not accepted.

mod closure;
mod cycles;
mod encoding;
mod flat;
mod goals;
mod proof;
mod prover;
mod runs;
mod saturation;
#[cfg(test)]
pub(crate) mod tests;
mod way;

pub use cutoff_checker::Claim;

use cutoff_checker::Refusal;
use serde::Serialize;

use crate::analysis::verdict::{Fault, Verdict};
use crate::budget::{Budget, POLL_EVERY, Stop};
use crate::model::protocol::Protocol;

/// A proof of a verdict, which the checker has accepted. It serialises as its file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Certificate(cutoff_checker::Certificate);

impl Certificate {
    /// The text of its file.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a certificate is plain data")
    }

    /// How many nodes its sets have.
    pub fn node_count(&self) -> usize {
        self.0.nodes.len()
    }

    /// How many stages its ways have.
    pub fn stage_count(&self) -> usize {
        let ways = &self.0.ways;
        ways.target.len() + ways.lost.len() + ways.settled.len() + ways.outside.len()
    }

    /// The longest file that [`verify`] reads within `memory` bytes.
    pub fn longest_file(memory: usize) -> usize {
        memory / cutoff_checker::Certificate::BYTES_PER_BYTE
    }
}

/// How hard to look for a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CertifyOptions {
    /// The most work to do. A unit takes some tens of nanoseconds, so the default is a few minutes.
    pub work: u64,
}

impl Default for CertifyOptions {
    fn default() -> Self {
        Self { work: 1 << 32 }
    }
}

/// Why there is no certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CertifyError {
    /// The prover has done all the work that it may, or has tried all that it knows.
    #[error("no certificate was found")]
    NotFound,
    /// The budget ran out.
    #[error("no certificate was found before {0}")]
    Stopped(#[from] Stop),
    /// The prover has arrived at another verdict, or the checker refuses its proof. For a verdict
    /// from [`check`](crate::check), that is a fault in Cutoff.
    #[error("there is a fault in Cutoff: {}", .0.what)]
    Contradicted(Fault),
}

/// Why a file was not accepted as a proof.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// It is no certificate, or one of a later version.
    #[error("this is not a certificate that can be read: {0}")]
    Malformed(String),
    /// It does not prove its verdict for this protocol. This is the first test that fails.
    #[error("the certificate does not prove its verdict: {0}")]
    Unproved(String),
    /// The budget ran out.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// Proves `verdict` about `protocol`, and has the checker confirm the proof.
///
/// ```
/// use cutoff_core::{Budget, CertifyOptions, CheckOptions, Protocol, certify, check, verify};
///
/// let protocol: Protocol = cutoff_core::example("counter").unwrap().text.parse()?;
/// let budget = &mut Budget::default();
/// let verdict = check(&protocol, &CheckOptions::default(), budget);
/// let file = certify(&protocol, &verdict, &CertifyOptions::default(), budget)?.to_json();
///
/// let proved = verify(&protocol, file.as_bytes(), budget)?;
/// assert_eq!(proved.cutoff, verdict.cutoff);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn certify(
    protocol: &Protocol,
    verdict: &Verdict,
    options: &CertifyOptions,
    budget: &mut Budget,
) -> Result<Certificate, CertifyError> {
    certify_claim(protocol, &flat::claim(verdict), options, budget)
}

/// Does what [`certify`] does, for the fields of a verdict that a certificate has.
pub fn certify_claim(
    protocol: &Protocol,
    claim: &Claim,
    options: &CertifyOptions,
    budget: &mut Budget,
) -> Result<Certificate, CertifyError> {
    if claim.checked_upto == Some(0) {
        return Err(CertifyError::NotFound);
    }
    let turn = budget.turn(budget.memory(), options.work, |budget| {
        let certificate = match prover::prove(protocol, claim, budget) {
            Ok(certificate) => certificate,
            Err(CertifyError::Stopped(stop)) => return Err(stop),
            Err(error) => return Ok(Err(error)),
        };
        match confirm(protocol, &certificate, proof::bytes_of(&certificate), budget) {
            Ok(()) => Ok(Ok(Certificate(certificate))),
            Err(VerifyError::Stopped(stop)) => Err(stop),
            Err(VerifyError::Malformed(reason) | VerifyError::Unproved(reason)) => {
                Ok(Err(CertifyError::Contradicted(Fault::new(
                    protocol,
                    format!("the checker refuses its proof: {reason}"),
                ))))
            }
        }
    })?;
    match turn.result {
        Some(result) => result,
        None if turn.lacks_memory => Err(Stop::Memory.into()),
        None => Err(CertifyError::NotFound),
    }
}

/// The verdict that the certificate in `file` proves about `protocol`. The file may be a stranger's.
pub fn verify(
    protocol: &Protocol,
    file: &[u8],
    budget: &mut Budget,
) -> Result<Verdict, VerifyError> {
    budget.phase("reading the certificate", None);
    let certificate = limited(budget, 0, |limit| cutoff_checker::Certificate::read(file, limit))?;
    confirm(protocol, &certificate, file.len() + proof::bytes_of(&certificate), budget)?;
    Ok(flat::verdict(protocol, &certificate.verdict, budget)?)
}

fn confirm(
    protocol: &Protocol,
    certificate: &cutoff_checker::Certificate,
    held: usize,
    budget: &mut Budget,
) -> Result<(), VerifyError> {
    budget.phase("checking the certificate", None);
    let protocol = flat::protocol(protocol);
    limited(budget, held, |limit| cutoff_checker::check(&protocol, certificate, limit))
}

/// Runs a job of the checker on `budget`, of which `held` bytes are in use.
fn limited<T>(
    budget: &mut Budget,
    held: usize,
    job: impl FnOnce(&mut cutoff_checker::Limit) -> Result<T, Refusal>,
) -> Result<T, VerifyError> {
    let mut allowed = Ok(());
    let result = job(&mut |bytes| {
        allowed = budget.hold(held.saturating_add(bytes)).and_then(|()| budget.work(POLL_EVERY));
        allowed.is_ok()
    });
    result.map_err(|refusal| match refusal {
        Refusal::Malformed(reason) => VerifyError::Malformed(reason),
        // The checker also stops by itself, once it has as many nodes as it can number.
        Refusal::Stopped => VerifyError::Stopped(allowed.err().unwrap_or(Stop::Memory)),
        refusal => VerifyError::Unproved(refusal.to_string()),
    })
}
