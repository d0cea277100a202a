//! `cutoff certify`: a proof of the verdict, for `cutoff verify`.

use std::io::{self, Write};

use cutoff_core::{
    Certificate, CertifyError, CertifyOptions, CheckReport, Program, ProgramError, Protocol,
    Verdict,
};
use serde::Serialize;

use super::check::Options;
use crate::input::SizedInput;
use crate::{Failure, Limits, Outcome, output};

/// Print a certificate: a proof of the verdict that `verify` can check
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cutoff certify counter.rp --set n=3 > counter.json
  cutoff verify counter.rp --set n=3 counter.json")]
pub struct Args {
    #[command(flatten)]
    input: SizedInput,

    #[command(flatten)]
    options: Options,

    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> Outcome {
    let protocol = args.input.protocol()?;
    let mut options = args.options.get();
    options.effort = args.limits.effort();
    let verdict = cutoff_core::check(&protocol, &options, &mut args.limits.budget());
    let Attempt { certificate, failure } = Attempt::new(&protocol, &verdict, &args.limits)?;
    failure.map_or(Ok(()), Err)?;
    output::print(|out| {
        serde_json::to_writer(&mut *out, &certificate).map_err(io::Error::from)?;
        writeln!(out)
    })
}

/// A report of `check`, with the field `certificate` if that was asked for.
#[derive(Serialize)]
pub struct Certified<'a, Report> {
    #[serde(flatten)]
    pub report: &'a Report,
    #[serde(flatten)]
    pub attempt: Option<&'a Attempt>,
}

/// What came of certifying a verdict.
#[derive(Serialize)]
pub struct Attempt {
    certificate: Option<Certificate>,
    /// Why there is none, if one was due.
    #[serde(skip)]
    failure: Option<Failure>,
}

impl Attempt {
    /// The error is for a fault in Cutoff, after which the verdict must not be shown.
    pub fn new(protocol: &Protocol, verdict: &Verdict, limits: &Limits) -> Result<Self, Failure> {
        if let Some(fault) = &verdict.fault {
            return Err(fault.into());
        }
        let mut options = CertifyOptions::default();
        if limits.has_timeout() {
            options.work = u64::MAX;
        }
        let certified = match verdict.stopped {
            Some(stop) => Err(stop.into()),
            None => cutoff_core::certify(protocol, verdict, &options, &mut limits.budget()),
        };
        Ok(match certified {
            Ok(certificate) => Self { certificate: Some(certificate), failure: None },
            Err(CertifyError::Contradicted(fault)) => return Err((&fault).into()),
            Err(error @ CertifyError::Stopped(stop)) => {
                Self::failed(Failure::from(stop).with_message(error))
            }
            Err(error) => Self::failed(
                Failure::limit(error)
                    .with_help("with --timeout, the search goes on until that time"),
            ),
        })
    }

    fn failed(failure: Failure) -> Self {
        Self { certificate: None, failure: Some(failure) }
    }

    pub fn describe(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.certificate.is_some() {
            writeln!(out, "\nChecked: a separate checker has confirmed a proof of this verdict.")?;
        }
        Ok(())
    }

    pub fn outcome(self) -> Outcome {
        self.failure.map_or(Ok(()), Err)
    }
}

/// An attempt for each check of a program, on that check's protocol.
pub fn each(
    program: &Program,
    checks: &[CheckReport],
    limits: &Limits,
) -> Result<Vec<Attempt>, Failure> {
    let attempt = |CheckReport { name, verdict, unclaimed, .. }: &CheckReport| {
        let none = |why: &str| {
            Ok(Attempt::failed(Failure::limit(format!("`{name}` has no certificate: {why}"))))
        };
        if !unclaimed.is_empty() {
            return none("`range` fails at some sizes");
        }
        let compiled = cutoff_core::compile(program, name, None, &mut limits.budget());
        match compiled {
            Ok(compiled) => Attempt::new(&compiled.protocol, verdict, limits),
            // Starvation is no question about a protocol.
            Err(ProgramError::NoProtocol(_)) => Ok(Attempt { certificate: None, failure: None }),
            Err(ProgramError::Stopped(stop)) => Ok(Attempt::failed(stop.into())),
            Err(_) => none("no one protocol stands for it at every size"),
        }
    };
    checks.iter().map(attempt).collect()
}

pub fn describe_each(
    out: &mut dyn Write,
    checks: &[CheckReport],
    attempts: &[Attempt],
) -> io::Result<()> {
    let proved = checks.iter().zip(attempts).filter(|(_, attempt)| attempt.certificate.is_some());
    let names: Vec<&str> = proved.map(|(check, _)| &check.name[..]).collect();
    if !names.is_empty() {
        writeln!(
            out,
            "\nChecked: a separate checker has confirmed proofs for {}.",
            names.join(", ")
        )?;
    }
    Ok(())
}
