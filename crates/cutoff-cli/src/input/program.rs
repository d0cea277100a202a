//! Programs as input: whole for `check` and `witness`, and one check's protocol for the rest.

use cutoff_core::{Budget, ParsedProgram, Program, ProgramError, Protocol};

use super::Source;
use crate::{Failure, diagnostics};

impl Source {
    pub fn is_program(&self) -> bool {
        cutoff_core::is_program(&self.text)
    }

    /// Reads the program, and prints its errors or warnings.
    pub fn program(&self) -> Result<Program, Failure> {
        let ParsedProgram { program, diagnostics, .. } =
            cutoff_core::parse_program(&self.text, &self.settings);
        let program = program.ok_or_else(|| diagnostics::refuse(&self.name, &diagnostics))?;
        diagnostics::print(&self.name, &diagnostics);
        Ok(program)
    }

    /// The name that `--check` gives.
    pub fn chosen_check(&self, program: &Program) -> Result<&str, Failure> {
        let missing =
            || Failure::input("this is a program, so say which check is meant with --check");
        self.check.as_deref().ok_or_else(|| missing().with_help(list_checks(program)))
    }

    /// The protocol of the chosen check, and its size for a crowd of `size`.
    pub(super) fn compiled(&self, size: Option<u32>) -> Result<(Protocol, Option<u32>), Failure> {
        let program = self.program()?;
        let name = self.chosen_check(&program)?;
        let compiled = cutoff_core::compile(&program, name, size, &mut Budget::default());
        let compiled = compiled.map_err(|error| self.failure(&program, error))?;
        if compiled.may_leave_range && name != "range" {
            diagnostics::print_note(
                "at a size where `range` fails, this protocol says nothing about the program; \
                 `cutoff check` shows whether there is one",
            );
        }
        Ok((compiled.protocol, if compiled.size.is_some() { None } else { size }))
    }

    pub fn failure(&self, program: &Program, error: ProgramError) -> Failure {
        match &error {
            ProgramError::Text(diagnostic) => {
                diagnostics::refuse(&self.name, &[*diagnostic.clone()])
            }
            ProgramError::NeedsSize(reason) => {
                diagnostics::print(&self.name, &[*reason.clone()]);
                Failure::input(error).with_help("give the size with -n")
            }
            ProgramError::NoSuchCheck(_) => Failure::input(error).with_help(list_checks(program)),
            ProgramError::NoProtocol(_) => {
                Failure::input(error).with_help("`cutoff check` and `cutoff witness` take it")
            }
            ProgramError::EmptyCrowd => Failure::input(error).with_help("write -n 3, say"),
            ProgramError::NoCrowd => Failure::input(error).with_help("leave out -n"),
            ProgramError::Unclaimed => {
                Failure::input(error).with_help("see why with --check range")
            }
            ProgramError::Stopped(stop) => Failure::from(*stop),
            _ => Failure::input(error),
        }
    }
}

fn list_checks(program: &Program) -> String {
    format!("the program has {}", program.check_names().collect::<Vec<_>>().join(", "))
}
