//! `cutoff machine`: the protocol of a Turing machine.

use std::path::PathBuf;

use cutoff_core::Reduction;
use serde_json::json;

use crate::input::Source;
use crate::{Format, Outcome, diagnostics};

/// Turn a Turing machine into a protocol whose cut-off is negative exactly when it halts
#[derive(clap::Args)]
#[command(after_help = "\
A machine lists its tape, names its first state, and gives its transitions:

  tape  1 1 0
  start carry
  carry, 1 -> carry, 0, R
  carry, 0 -> halt,  1, S

The head starts on the first cell, and moves L, R or S (stay). A move off the
tape stays put. The machine halts in the state `halt`, or where no transition applies.

Examples:
  cutoff machine increment.tm > increment.rp
  cutoff machine increment.tm | cutoff check -")]
pub struct Args {
    /// The machine: a text file, or - for standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,

    #[command(flatten)]
    format: Format,
}

pub fn run(args: &Args) -> Outcome {
    let source = Source::read(&args.file)?;
    let Reduction { text, diagnostics, .. } = cutoff_core::reduce_machine(&source.text);
    let text = text.ok_or_else(|| diagnostics::refuse(&source.name, &diagnostics))?;
    diagnostics::print(&source.name, &diagnostics);
    args.format.print(&json!({ "text": text }), |out| write!(out, "{text}"))
}
