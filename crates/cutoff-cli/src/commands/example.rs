//! `cutoff example`: the gallery.

use std::io::{self, Write};

use clap::builder::PossibleValuesParser;
use cutoff_core::{Example, Shelf, gallery, program_gallery};
use serde::Serialize;

use crate::{Format, Outcome};

/// List the gallery, or print one of its protocols or programs
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cutoff example
  cutoff example filter > filter.rp
  cutoff example counter | cutoff check - --set n=5")]
pub struct Args {
    /// The protocol or the program to print
    #[arg(value_parser = PossibleValuesParser::new(all().map(|example| example.name)))]
    name: Option<String>,

    #[command(flatten)]
    format: Format,
}

#[derive(Serialize)]
struct Listing {
    examples: &'static [Example],
    programs: &'static [Example],
}

fn all() -> impl Iterator<Item = &'static Example> {
    gallery().iter().chain(program_gallery())
}

pub fn run(args: &Args) -> Outcome {
    match args.name.as_deref().and_then(cutoff_core::example) {
        Some(example) => args.format.print(example, |out| write!(out, "{}", example.text)),
        None => {
            args.format.print(&Listing { examples: gallery(), programs: program_gallery() }, list)
        }
    }
}

fn list(out: &mut dyn Write) -> io::Result<()> {
    let width = all().map(|example| example.name.len()).max().unwrap_or(0);
    for shelf in gallery().chunk_by(|a, b| a.shelf == b.shelf).chain([program_gallery()]) {
        if shelf[0].shelf == Shelf::Algorithms {
            writeln!(out, "\nAlgorithms, with named registers, leaders and conditions:\n")?;
        }
        if shelf[0].shelf == Shelf::Programs {
            writeln!(out, "\nPrograms, which are algorithms written as code:\n")?;
        }
        for Example { name, title, lesson, .. } in shelf {
            writeln!(out, "{name:width$}  {title}")?;
            writeln!(out, "{:width$}  {lesson}", "")?;
        }
    }
    Ok(())
}
