//! `cutoff link`: a link that opens a protocol on the page.

use cutoff_core::Link;
use serde_json::json;

use crate::{Format, Input, Outcome, arguments};

/// Print a link that opens a protocol on the page
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cutoff link filter.rp --set n=7 --site https://example.org/cutoff/
  cutoff link filter.rp --tab simulate -n 20 --embed
  cutoff check \"$(cutoff link filter.rp)\"

The link holds the whole text, after its #. Every command takes one in place of a file.")]
pub struct Args {
    #[command(flatten)]
    input: Input,

    /// The address of the page; the default is that of `cargo xtask serve`
    #[arg(long, value_name = "URL", default_value = "http://localhost:5173/", value_parser = site)]
    site: String,

    /// The tab to open
    #[arg(long, value_parser = ["why", "graph", "size", "simulate", "sweep"])]
    tab: Option<String>,

    /// The number of processes to select
    #[arg(short = 'n', long, value_name = "N", value_parser = arguments::size)]
    #[arg(allow_negative_numbers = true)]
    size: Option<u32>,

    /// The index of the symbolic graph
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    index: Option<u32>,

    /// Show the page bare, for a slide or a course page
    #[arg(long)]
    embed: bool,

    #[command(flatten)]
    format: Format,
}

pub fn run(args: &Args) -> Outcome {
    let source = args.input.source()?;
    if source.is_program() {
        source.program()?;
    } else {
        source.protocol()?;
    }

    let mut link = Link::new(source.text);
    for (name, value) in source.settings {
        link.settings.retain(|(earlier, _)| *earlier != name);
        link.settings.push((name, value));
    }
    link.view = source.view;
    link.view.tab = args.tab.clone().or(link.view.tab);
    link.view.size = args.size.or(link.view.size);
    link.view.index = args.index.or(link.view.index);
    link.view.embed |= args.embed;

    let address = format!("{}#{}", args.site, link.fragment()?);
    args.format.print(&json!({ "link": address }), |out| writeln!(out, "{address}"))
}

fn site(address: &str) -> Result<String, &'static str> {
    if address.contains(|character: char| character == '#' || character.is_whitespace()) {
        return Err("give the page's address without a # or spaces");
    }
    Ok(address.to_owned())
}
