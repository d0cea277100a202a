//! Where a protocol or a program comes from: a file, standard input or a link, with `--set`.

mod program;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use cutoff_core::{FILE_LIMIT, Link, LinkError, LinkView, Parsed, Protocol, Verdict, page};

use crate::arguments::Network;
use crate::{Failure, Limits, arguments, diagnostics, limits};

// The protocol that a command is about.
#[derive(clap::Args)]
pub struct Input {
    /// The protocol or program: a .rp file, a share link, or - for standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,

    /// Give a parameter a value, such as n=7; may be repeated
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = arguments::setting)]
    settings: Vec<(String, i64)>,

    /// For a program, the check that is meant
    #[arg(long, value_name = "NAME")]
    check: Option<String>,
}

// The same, for a command that is about no one size.
#[derive(clap::Args)]
pub struct SizedInput {
    #[command(flatten)]
    input: Input,

    /// The number of processes, for a program that has a protocol only for one size at a time
    #[arg(short = 'n', long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = arguments::size_or_zero, requires = "check")]
    size: Option<u32>,
}

impl SizedInput {
    pub fn protocol(&self) -> Result<Protocol, Failure> {
        Ok(self.input.source()?.protocol_at(self.size)?.0)
    }
}

/// A text that has been read, with the values of its parameters.
pub struct Source {
    /// What diagnostics call it.
    pub name: String,
    pub text: String,
    /// Where a name comes twice, the last value counts.
    pub settings: Vec<(String, i64)>,
    /// What the page was showing, if the text came in a link.
    pub view: LinkView,
    /// The check of a program that is meant.
    pub check: Option<String>,
}

impl Input {
    /// Reads and expands the protocol, and prints its errors or warnings.
    pub fn protocol(&self) -> Result<Protocol, Failure> {
        self.source()?.protocol()
    }

    /// The protocol, and the size of it that `network` means.
    pub fn network(&self, network: &Network) -> Result<(Protocol, u32), Failure> {
        self.source()?.network(network)
    }

    pub fn source(&self) -> Result<Source, Failure> {
        let mut source = match self.file.to_str() {
            Some(word) if Link::is_link(word) && !self.file.exists() => Source::open_link(word)?,
            _ => Source::read(&self.file)?,
        };
        // A long link does not fit in an argument. No protocol is a single word.
        let word = source.text.trim();
        if !word.contains(char::is_whitespace) && Link::is_link(word) {
            source = Source::open_link(word)?;
        }
        source.settings.extend_from_slice(&self.settings);
        source.check.clone_from(&self.check);
        if source.check.is_some() && !source.is_program() {
            return Err(Failure::input(
                "--check names a check of a program, and this is a protocol",
            ));
        }
        Ok(source)
    }
}

impl Source {
    /// Reads a file, or standard input for `-`, in any encoding that an editor may have used.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let (name, bytes) = if path == Path::new("-") {
            ("<stdin>".to_owned(), read_to_limit(io::stdin().lock()))
        } else {
            (path.display().to_string(), File::open(path).and_then(read_to_limit))
        };
        let bytes = bytes.map_err(|error| unreadable(&name, &error))?;
        limits::start_clock();
        match cutoff_core::decode(&bytes) {
            Ok(text) => Ok(Self {
                name,
                text,
                settings: Vec::new(),
                view: LinkView::default(),
                check: None,
            }),
            Err(diagnostic) => Err(diagnostics::refuse(&name, &[*diagnostic])),
        }
    }

    fn open_link(address: &str) -> Result<Self, Failure> {
        limits::start_clock();
        let Link { text, settings, view, .. } = Link::read(address)?;
        Ok(Self { name: "<link>".to_owned(), text, settings, view, check: None })
    }

    /// Expands the protocol, and prints its errors or warnings.
    pub fn protocol(&self) -> Result<Protocol, Failure> {
        Ok(self.protocol_at(None)?.0)
    }

    pub fn network(&self, network: &Network) -> Result<(Protocol, u32), Failure> {
        let (protocol, size) = self.protocol_at(Some(network.size).filter(|&size| size > 0))?;
        let size = Network { size: size.unwrap_or(0) }.of(&protocol)?;
        Ok((protocol, size))
    }

    /// The protocol, and what is left of `size`. That of a program may be for this one size, and
    /// then has no crowd.
    pub fn protocol_at(&self, size: Option<u32>) -> Result<(Protocol, Option<u32>), Failure> {
        let Parsed { protocol, diagnostics, .. } = cutoff_core::parse(&self.text, &self.settings);
        if protocol.is_none() && self.is_program() {
            return self.compiled(size);
        }
        let protocol = protocol.ok_or_else(|| diagnostics::refuse(&self.name, &diagnostics))?;
        diagnostics::print(&self.name, &diagnostics);
        Ok((protocol, size))
    }

    /// Prints a warning if a good `verdict` on this text's `protocol` is vacuous.
    pub fn warn_of_empty_reasons(&self, protocol: &Protocol, verdict: &Verdict, limits: &Limits) {
        let Some(upto) = page::claimed_sizes(verdict) else { return };
        let warnings =
            page::empty_reasons(&self.text, &self.settings, protocol, upto, &mut limits.budget());
        diagnostics::print(&self.name, &warnings);
    }
}

impl From<LinkError> for Failure {
    fn from(error: LinkError) -> Self {
        if error.is_past_limit() { Self::limit(error) } else { Self::input(error) }
    }
}

/// One byte past the limit tells that the input is too long, even if it has no end.
fn read_to_limit(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(1 << 14);
    reader.take(FILE_LIMIT as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    const LONG_NAME: usize = 200;
    let clipped = match name.char_indices().nth(LONG_NAME) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.to_owned(),
    };
    let failure = Failure::input(format!("cannot read `{clipped}`: {error}"));
    match cutoff_core::example(name.trim_end_matches(".rp")) {
        Some(example) => failure.with_help(format!(
            "to get it from the gallery, run `cutoff example {0} > {0}.rp`",
            example.name
        )),
        None => failure,
    }
}
