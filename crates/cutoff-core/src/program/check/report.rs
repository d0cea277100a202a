//! The answer about a program: a row for each check.

use serde::Serialize;

use super::{Checker, Row, words};
use crate::analysis::verdict::Verdict;
use crate::budget::Stop;
use crate::model::sizes::Sizes;
use crate::program::code::Claim;
use crate::program::outline::CheckKind;
use crate::text::language::Diagnostic;

/// For which numbers of processes each check of a program holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProgramVerdict {
    /// `range`, `assert`, `deadlock`, and then the checks of the text.
    pub checks: Vec<CheckReport>,
    /// Statements that no run reaches, and checks that hold only because nobody gets to a label.
    pub warnings: Vec<Diagnostic>,
    /// Why the analysis ended early, if it did.
    pub stopped: Option<Stop>,
}

/// What is known of one check.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct CheckReport {
    /// Its name.
    pub name: String,
    /// Its form.
    pub kind: CheckKind,
    /// The verdict, whose sets leave out the unclaimed sizes. If there are any, it has no cut-off,
    /// and only `holding` says which sizes succeed.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// The sizes where it is known to hold.
    pub holding: Sizes,
    /// The sizes where `range` fails, so that this check claims nothing.
    pub unclaimed: Sizes,
    /// Where it holds and where it fails, in a sentence or two.
    pub headline: String,
    /// What it means that it fails, or else that it holds. Code stands in backquotes.
    pub meaning: String,
    /// What keeps it from an answer for every size, if something in the text does.
    pub obstacle: Option<Diagnostic>,
    /// For `range` and `assert`, the line where it goes wrong at the least failing size.
    pub fault_line: Option<u32>,
    /// Whether the work on it is over.
    pub is_final: bool,
}

impl CheckReport {
    /// Whether every size is known to hold, to fail or to be unclaimed.
    pub fn covers_every_size(&self) -> bool {
        self.verdict.checked_upto.is_none() || self.verdict.repeats.is_some()
    }
}

impl Checker<'_> {
    pub(super) fn verdict(&self, is_over: bool, stopped: Option<Stop>) -> ProgramVerdict {
        let is_asked =
            |row: &&Row| self.options.check.as_ref().is_none_or(|name| *name == row.check.name);
        let checks =
            self.rows.iter().filter(is_asked).map(|row| self.report(row, is_over, stopped));
        ProgramVerdict { checks: checks.collect(), warnings: self.warnings.clone(), stopped }
    }

    fn report(&self, row: &Row, is_over: bool, stopped: Option<Stop>) -> CheckReport {
        let claimed = self.claimed(row);
        let is_whole = claimed.is_whole();
        let (mut verdict, holding, unclaimed) = claimed.report(row.check.claim.objective());
        verdict.atomic = self.program.code.has_atomic_steps();
        verdict.stopped = stopped.filter(|_| !is_whole);
        // While `range` is known only size by size, so is every other check.
        let obstacle = row.obstacle.as_ref().or(self.rows[0].obstacle.as_ref());
        let has_obstacle = !is_whole && !matches!(row.check.claim, Claim::Fair(..));
        let fault = row.fault.as_ref().filter(|_| !verdict.failing.is_empty());
        let mut report = CheckReport {
            name: row.check.name.clone(),
            kind: row.check.claim.kind(),
            verdict,
            holding,
            unclaimed,
            headline: String::new(),
            meaning: String::new(),
            obstacle: obstacle.filter(|_| has_obstacle).cloned(),
            fault_line: fault.map(|&(_, line, _)| line),
            is_final: is_over || is_whole,
        };
        report.headline = words::headline(&report);
        report.meaning = match fault {
            Some((size, line, message)) => words::fault(*size, *line, message),
            None => words::meaning(self.program, row.check, &report),
        };
        report
    }
}
