//! `cutoff verify`: whether a certificate proves its verdict for a protocol.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use cutoff_core::{Certificate, Stop, VerifyError};

use super::check::describe;
use crate::input::SizedInput;
use crate::{Failure, Format, Limits, Outcome};

/// Check a certificate against a protocol's rules, and print the verdict that it proves
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cutoff verify counter.rp counter.json
  cutoff certify counter.rp | cutoff verify counter.rp -

Exit status:
  0 proved, 1 not proved for this protocol, 2 no certificate, 3 a limit was reached")]
pub struct Args {
    #[command(flatten)]
    input: SizedInput,

    /// The certificate: a file from `certify` or from the page, or - for standard input
    #[arg(value_name = "CERTIFICATE")]
    certificate: PathBuf,

    #[command(flatten)]
    format: Format,

    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> Outcome {
    if args.certificate.extension().is_some_and(|extension| extension == "rp") {
        let failure = Failure::input("a .rp file is no certificate");
        return Err(failure.with_help("the protocol comes first: cutoff verify FILE CERTIFICATE"));
    }
    let protocol = args.input.protocol()?;
    let file = read(&args.certificate, Certificate::longest_file(args.limits.memory()))?;
    let proved = cutoff_core::verify(&protocol, &file, &mut args.limits.budget());
    let verdict = proved.map_err(|error| match error {
        VerifyError::Unproved(_) => Failure::unexpected(error),
        VerifyError::Stopped(stop) => stop.into(),
        _ if file.starts_with(b"{\"schema\"") => Failure::input(error)
            .with_help("from a report of `check --certify`, take the field `certificate`"),
        _ => Failure::input(error),
    })?;
    args.format.print(&verdict, |out| {
        writeln!(out, "The certificate proves this verdict.\n")?;
        describe(out, &protocol, &verdict)
    })
}

/// One byte past `longest` tells that the file is too long, even if it has no end.
fn read(path: &Path, longest: usize) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let read = if path == Path::new("-") {
        io::stdin().lock().take(longest as u64 + 1).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(longest as u64 + 1).read_to_end(&mut bytes))
    };
    read.map_err(|error| Failure::input(format!("cannot read `{}`: {error}", path.display())))?;
    if bytes.len() > longest {
        let message = "the certificate is too long to be read within the memory limit";
        return Err(Failure::from(Stop::Memory).with_message(message));
    }
    Ok(bytes)
}
