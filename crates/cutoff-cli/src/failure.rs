//! Why a command ends without its whole answer, and the exit status that says so.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use cutoff_core::{Fault, Stop};

use crate::diagnostics;

/// How a command ends.
pub type Outcome = Result<(), Failure>;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Status {
    Answered = 0,
    Unexpected = 1,
    BadInput = 2,
    Limit = 3,
    Fault = 4,
    Interrupted = 130,
}

/// An exit status, and what is still to be said about it.
#[derive(Debug)]
pub struct Failure {
    status: Status,
    message: Option<String>,
    help: Vec<String>,
}

impl Failure {
    /// The answer is not the one that `--expect` names.
    pub fn unexpected(message: impl Display) -> Self {
        Self::new(Status::Unexpected, message)
    }

    /// The question cannot be asked.
    pub fn input(message: impl Display) -> Self {
        Self::new(Status::BadInput, message)
    }

    /// The input is past a limit, or the budget is spent.
    pub fn limit(message: impl Display) -> Self {
        Self::new(Status::Limit, message)
    }

    /// Input whose faults have been printed already.
    pub fn diagnosed(past_limit: bool) -> Self {
        Self::silent(if past_limit { Status::Limit } else { Status::BadInput })
    }

    /// Says it in other words, and keeps the status and the help.
    #[must_use]
    pub fn with_message(self, message: impl Display) -> Self {
        Self { message: Some(message.to_string()), ..self }
    }

    /// Adds a line that says what to try.
    #[must_use]
    pub fn with_help(mut self, help: impl Display) -> Self {
        self.help.push(help.to_string());
        self
    }

    /// Prints the message, and gives the exit status.
    pub fn report(self) -> ExitCode {
        if let Some(message) = &self.message {
            diagnostics::print_error(message, &self.help);
        }
        ExitCode::from(self.status as u8)
    }

    fn new(status: Status, message: impl Display) -> Self {
        Self { message: Some(message.to_string()), ..Self::silent(status) }
    }

    fn silent(status: Status) -> Self {
        Self { status, message: None, help: Vec::new() }
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Memory => Self::limit(stop).with_help("allow more with --memory"),
            Stop::Time => Self::limit(stop).with_help("allow more with --timeout"),
            Stop::Cancelled => Self::new(Status::Interrupted, stop),
            Stop::Fault => Self::new(Status::Fault, stop).with_help("please report it"),
            _ => Self::limit(stop),
        }
    }
}

impl From<&Fault> for Failure {
    fn from(fault: &Fault) -> Self {
        let message = format!("there is no verdict, because of a fault in Cutoff: {}", fault.what);
        let report = match &fault.link {
            Some(link) => format!("please report it; this shows it again: cutoff check '{link}'"),
            None => "please report it, with the protocol".to_owned(),
        };
        Self::new(Status::Fault, message).with_help(report)
    }
}

/// An error in writing the output. A reader that has left, as `head` does, is no fault.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::silent(Status::Answered),
            io::ErrorKind::TimedOut => Self::from(Stop::Time)
                .with_help("the output was too long to print, and is cut short"),
            _ => Self::input(format!("cannot write the output: {error}")),
        }
    }
}
