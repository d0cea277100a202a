//! A folded run as a table: a line for each item with what it leads to, and then the blocks.

use std::io::{self, Write};

use cutoff_core::{Run, RunFrame, RunItem, RunReport, WatchReading};
use unicode_width::UnicodeWidthStr;

use crate::wording::{clipped, counted};

/// More watches than this do not fit a line, and are left to the page.
const MOST_WATCHES: usize = 10;

pub fn write(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    let report = run.report();
    let is_watched = (1..=MOST_WATCHES).contains(&report.watches.len());
    // The rows are made twice, to measure and to write, so that a long table is never held.
    let rows = || {
        let mut position = 0;
        let items = report.items.iter().map(move |&item| {
            position += report.length_of(item);
            (position, line(report, item))
        });
        let rows = [(0, String::new())].into_iter().chain(items).map(|(position, line)| {
            let frame = run.frame(position).expect("an item ends within its run");
            row(frame, line, is_watched)
        });
        let watched = if is_watched { "watched" } else { "" };
        let register = if report.end.registers.is_some() { "registers" } else { "register" };
        [["step", "move", register, watched, "processes"].map(String::from)].into_iter().chain(rows)
    };
    let mut widths = [0; 5];
    for row in rows() {
        widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.width().max(*width));
    }

    writeln!(out)?;
    let mut no_return = report.no_return.as_ref().map(|point| point.position);
    for [position, cells @ .., processes] in rows() {
        write!(out, "  {position:>0$}", widths[0])?;
        for (cell, &width) in cells.iter().zip(&widths[1..]).filter(|(_, width)| **width > 0) {
            write!(out, "  {cell}{}", " ".repeat(width - cell.width()))?;
        }
        write!(out, "  {processes}")?;
        let reached: Option<u64> = position.parse().ok();
        match no_return.take_if(|&mut point| Some(point) <= reached) {
            Some(point) if Some(point) == reached => writeln!(out, "  <- point of no return")?,
            Some(point) => writeln!(out, "  <- point of no return at step {point}")?,
            None => writeln!(out)?,
        }
    }
    if is_watched {
        let sums: Vec<_> = report.watches.iter().map(|locations| sum(locations)).collect();
        writeln!(out, "\nWatched, as count/bound: {}.", sums.join(", "))?;
    }

    for block in report.blocks.iter().rev() {
        writeln!(out, "\nBlock {} ({}):", block.name, counted(block.length, "step"))?;
        for &item in &block.items {
            writeln!(out, "  {}", line(report, item))?;
        }
    }
    Ok(())
}

fn row(frame: RunFrame, line: String, is_watched: bool) -> [String; 5] {
    let readings: Vec<_> = frame.watches.iter().filter(|_| is_watched).map(reading).collect();
    let processes = frame.configuration.counts.to_string();
    [frame.position.to_string(), line, frame.configuration.register, readings.join(" "), processes]
}

fn line(report: &RunReport, item: RunItem) -> String {
    let (what, times) = match item {
        RunItem::Block { index, times } => {
            (format!("block {}", report.blocks[index as usize].name), times)
        }
        RunItem::Move { index, times } => {
            let taken = &report.moves[index as usize];
            let who = match (taken.copycat, taken.leader) {
                (Some(number), _) => format!(" (copycat {number})"),
                (_, Some(_)) if report.leaders.len() == 1 => " (leader)".to_owned(),
                (_, Some(number)) => format!(" (leader {number})"),
                (None, None) => String::new(),
            };
            (format!("{}{who}", taken.step), times)
        }
    };
    if times == 1 { what } else { format!("{what} ×{times}") }
}

fn reading(reading: &WatchReading) -> String {
    match reading.bound {
        Some(bound) if reading.count > bound => format!("{}/{bound}(exceeded)", reading.count),
        Some(bound) => format!("{}/{bound}", reading.count),
        None => reading.count.to_string(),
    }
}

fn sum(locations: &[String]) -> String {
    clipped(locations, 4).join("+")
}
