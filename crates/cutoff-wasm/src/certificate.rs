//! Proofs of verdicts, and their checker.

use cutoff_core::page::{Claim, certify_claim};
use cutoff_core::{CertifyError, CertifyOptions, Stop, VerifyError};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::adapter::{self, Answer};
use crate::check::{self, Options};
use crate::{Limits, Protocol};

/// What came of an attempt to certify a verdict, for the page.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Certification {
    /// The checker has accepted this file.
    Checked { file: String },
    /// No certificate was found within the limits.
    Unchecked,
    /// The prover or the checker contradicts the verdict.
    Fault { reason: String },
}

/// Finds the verdict as `check` does, and returns the text of a certificate that proves it.
#[wasm_bindgen]
pub fn certify(
    protocol: &Protocol,
    options: Option<Options>,
    limits: Option<Limits>,
) -> Result<String, JsValue> {
    let (options, budget) = (check::read(options)?, &mut adapter::budget(limits)?);
    let verdict = cutoff_core::check(&protocol.0, &options, budget);
    let certified = match verdict.stopped {
        Some(stop) => Err(stop.into()),
        None => cutoff_core::certify(&protocol.0, &verdict, &CertifyOptions::default(), budget),
    };
    match certified {
        Ok(certificate) => Ok(certificate.to_json()),
        Err(error @ (CertifyError::Contradicted(_) | CertifyError::Stopped(Stop::Fault))) => {
            Err(JsError::from(error).into())
        }
        Err(error) => Err(adapter::limit(error)),
    }
}

/// The verdict that the text of a certificate proves. One that does not throws a `ProofError`.
#[wasm_bindgen(unchecked_return_type = "Verdict")]
pub fn verify(
    protocol: &Protocol,
    #[wasm_bindgen(unchecked_param_type = "string")] certificate: JsValue,
    limits: Option<Limits>,
) -> Answer {
    let text = certificate
        .as_string()
        .ok_or_else(|| adapter::input("a certificate is given as its text"))?;
    match cutoff_core::verify(&protocol.0, text.as_bytes(), &mut adapter::budget(limits)?) {
        Ok(verdict) => adapter::to_js(&verdict),
        Err(error @ VerifyError::Unproved(_)) => {
            Err(adapter::error("ProofError", &error.to_string()))
        }
        Err(VerifyError::Stopped(stop)) => Err(adapter::limit(stop)),
        Err(error) => Err(adapter::input(error)),
    }
}

/// Certifies the very verdict that the page shows, given as JSON, with so many units of work.
#[wasm_bindgen(js_name = certifyShown, unchecked_return_type = "Certification")]
pub fn certify_shown(protocol: &Protocol, verdict: &str, work: f64, limits: Limits) -> Answer {
    let claim: Claim = serde_json::from_str(verdict).map_err(adapter::input)?;
    let mut options = CertifyOptions::default();
    options.work = work as u64;
    adapter::to_js(&match certify_claim(
        &protocol.0,
        &claim,
        &options,
        &mut adapter::budget(Some(limits))?,
    ) {
        Ok(certificate) => Certification::Checked { file: certificate.to_json() },
        Err(CertifyError::Contradicted(fault)) => Certification::Fault { reason: fault.what },
        Err(_) => Certification::Unchecked,
    })
}
