mod errors;
mod forms;
mod guards;
mod limits;
mod look_alikes;
mod properties;
mod slips;
mod watches;
mod wider;

use super::{Diagnostic, parse};
use crate::model::protocol::Protocol;

/// Two processes are needed. Its rules are on the lines 5 to 8.
const PAIR: &str = "start idle\nregister 0\ntarget done\n\nidle -> idle : W(0)\n\
    idle -> half : R(0)\nhalf -> idle : W(1)\nhalf -> done : R(1)\n";
/// Declarations on one line, for tests that are about the rest.
const HEAD: &str = "start a; register 0; target a\n";

#[track_caller]
fn protocol(text: &str) -> Protocol {
    text.parse().unwrap_or_else(|error| panic!("{error} in {text:.400}"))
}

/// The flat rules that `statements` make.
#[track_caller]
fn rules(statements: &str) -> Vec<String> {
    let flat = protocol(&format!("{HEAD}{statements}")).to_string();
    flat.lines().filter(|line| line.contains(" -> ")).map(str::to_owned).collect()
}

#[track_caller]
fn only_error(text: &str) -> Diagnostic {
    let mut parsed = parse(text, &[]);
    assert!(parsed.protocol.is_none(), "no error in {text:.400}");
    assert_eq!(parsed.diagnostics.len(), 1, "{:#?}", parsed.diagnostics);
    parsed.diagnostics.remove(0)
}
