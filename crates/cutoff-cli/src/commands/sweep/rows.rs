//! A sweep's points as the rows of a table or of CSV. A row does not depend on those after it.

use std::io::{self, Write};

use cutoff_core::{SweepPoint, Verdict};

use super::csv;
use crate::commands::check::{kind_name, period};

const HEADERS: [&str; 6] = ["kind", "cut-off", "locations", "rules", "failing", "note"];

pub struct Rows {
    parameter: String,
    /// The width of the first column of a table, or `None` for CSV.
    width: Option<usize>,
}

impl Rows {
    pub fn new(parameter: &str, values: &[i64], csv: bool) -> Self {
        let widths = values.iter().map(|value| value.to_string().len());
        let width = widths.fold(parameter.chars().count(), usize::max);
        Self { parameter: parameter.to_owned(), width: (!csv).then_some(width) }
    }

    pub fn header(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut headers = HEADERS;
        if self.width.is_some() {
            // In a table the few notes just follow their rows.
            headers[5] = "";
        }
        self.line(out, &self.parameter, headers.map(str::to_owned))
    }

    pub fn row(&self, out: &mut dyn Write, point: &SweepPoint) -> io::Result<()> {
        let verdict = point.verdict.as_ref();
        let cutoff = verdict.and_then(|verdict| verdict.cutoff);
        let cells = [
            cutoff.map(|cutoff| kind_name(cutoff.kind).to_owned()),
            cutoff.map(|cutoff| cutoff.tight.to_string()),
            point.locations.map(|count| count.to_string()),
            point.rules.map(|count| count.to_string()),
            verdict.filter(|it| has_sizes(it)).map(|verdict| verdict.failing.to_string()),
            point.error.as_ref().map(ToString::to_string).or_else(|| note(verdict?, point)),
        ];
        self.line(out, &point.value.to_string(), cells.map(Option::unwrap_or_default))
    }

    fn line(&self, out: &mut dyn Write, first: &str, cells: [String; 6]) -> io::Result<()> {
        let Some(width) = self.width else {
            return writeln!(
                out,
                "{},{}",
                csv::field(first),
                cells.map(|cell| csv::field(&cell)).join(",")
            );
        };
        let [kind, tight, locations, rules, failing, note] = cells;
        let note = if note.is_empty() { note } else { format!("({note})") };
        let line = format!(
            "{first:>width$}  {kind:8}  {tight:>7}  {locations:>9}  {rules:>6}  {failing} {note}"
        );
        writeln!(out, "{}", line.trim_end())
    }
}

fn has_sizes(verdict: &Verdict) -> bool {
    verdict.checked_upto != Some(0)
}

/// Why a verdict has no cut-off.
fn note(verdict: &Verdict, point: &SweepPoint) -> Option<String> {
    if let Some(unclaimed) = point.unclaimed.as_ref().filter(|sizes| !sizes.is_empty()) {
        let upto = verdict.checked_upto.map(|upto| format!("; checked up to {upto}"));
        return Some(format!("range fails at {unclaimed}{}", upto.unwrap_or_default()));
    }
    if let Some(repeats) = verdict.repeats {
        return Some(format!("and so on, {}", period(repeats)));
    }
    let why = match verdict.stopped {
        Some(stop) => stop.to_string(),
        None if verdict.cutoff.is_some() => return None,
        None if point.unclaimed.is_some() => "size by size".to_owned(),
        None if verdict.atomic => "an atomic rule".to_owned(),
        None => "no cut-off was proved".to_owned(),
    };
    Some(match verdict.checked_upto {
        Some(upto @ 1..) => format!("{why}; checked up to {upto}"),
        _ => why,
    })
}
