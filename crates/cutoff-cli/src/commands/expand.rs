//! `cutoff expand`: the flat protocol.

use serde_json::json;

use crate::input::SizedInput;
use crate::{Format, Outcome};

/// Print a protocol with its parameters, loops and conditions worked out
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cutoff expand filter.rp --set n=3
  cutoff example counter | cutoff expand -")]
pub struct Args {
    #[command(flatten)]
    input: SizedInput,

    #[command(flatten)]
    format: Format,
}

pub fn run(args: &Args) -> Outcome {
    let text = args.input.protocol()?.to_string();
    args.format.print(&json!({ "text": text }), |out| write!(out, "{text}"))
}
