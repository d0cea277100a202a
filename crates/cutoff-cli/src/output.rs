//! Standard output, for people or as JSON. No control character in a user's text gets through.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, BufWriter, StdoutLock, Write};

use serde::Serialize;

use crate::{Outcome, limits};

/// The version of every JSON document. Fields may be added without raising it.
const SCHEMA: u32 = 1;

// The choice between JSON and text for people.
#[derive(clap::Args)]
pub struct Format {
    /// Print one JSON document, for scripts
    #[arg(long)]
    pub json: bool,
}

impl Format {
    /// Prints `report`, which is a record, or else what `for_people` writes.
    pub fn print(
        &self,
        report: &impl Serialize,
        for_people: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Outcome {
        if self.json { print_json(report) } else { print(for_people) }
    }
}

/// Prints what `write` writes.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let mut out = Escaping::stdout();
    write(&mut out)?;
    Ok(out.flush()?)
}

fn print_json(report: &impl Serialize) -> Outcome {
    #[derive(Serialize)]
    struct Document<T> {
        schema: u32,
        #[serde(flatten)]
        report: T,
    }

    let mut out = Escaping::stdout();
    let document = Document { schema: SCHEMA, report };
    serde_json::to_writer(&mut out, &document).map_err(io::Error::from)?;
    writeln!(out)?;
    Ok(out.flush()?)
}

/// Whether a terminal would act on `character`, or reorder the text around it.
pub fn is_unsafe(character: char) -> bool {
    let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    reorders || (character.is_control() && !matches!(character, '\n' | '\t'))
}

/// Spells out each unsafe character as JSON does, so that a JSON string keeps its meaning.
pub fn escape(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        if is_unsafe(character) {
            write!(escaped, "\\u{:04x}", u32::from(character)).expect("a string takes any text");
        } else {
            escaped.push(character);
        }
    }
    Cow::Owned(escaped)
}

/// A writer that escapes. Each write must hold whole characters, as those of `write!` do.
struct Escaping<W>(W);

impl Escaping<BufWriter<Timed<StdoutLock<'static>>>> {
    fn stdout() -> Self {
        let timed = Timed { out: io::stdout().lock(), is_overdue: limits::is_overdue, written: 0 };
        Self(BufWriter::with_capacity(1 << 16, timed))
    }
}

impl<W: Write> Write for Escaping<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if bytes.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n')) {
            return self.0.write_all(bytes);
        }
        self.0.write_all(escape(&String::from_utf8_lossy(bytes)).as_bytes())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// A writer that keeps to `--timeout`: a folded run, for one, may unfold without end.
struct Timed<W> {
    out: W,
    is_overdue: fn() -> bool,
    written: usize,
}

impl<W: Write> Write for Timed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        /// So much is always printed, as what is known when time is up must be.
        const FREE: usize = 1 << 20;
        if self.written > FREE && (self.is_overdue)() {
            return Err(io::ErrorKind::TimedOut.into());
        }
        self.out.write(bytes).inspect(|count| self.written = self.written.saturating_add(*count))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOSTILE: &str = "a\u{1b}[2J\u{7}\r\u{7f}\u{9b}\u{202e}\t完了\n";

    #[test]
    fn control_characters_are_spelt_out_and_other_text_is_kept() {
        let mut out = Escaping(Vec::new());
        write!(out, "{HOSTILE}").unwrap();
        let wanted = "a\\u001b[2J\\u0007\\u000d\\u007f\\u009b\\u202e\t完了\n";
        assert_eq!(String::from_utf8(out.0).unwrap(), wanted);
    }

    #[test]
    fn only_output_that_is_both_long_and_overdue_is_cut() {
        let write = |is_overdue, kibibytes| {
            let mut out = Timed { out: io::sink(), is_overdue, written: 0 };
            (0..kibibytes).try_for_each(|_| out.write_all(&[0; 1024])).map_err(|error| error.kind())
        };
        assert_eq!(write(|| false, 2048), Ok(()));
        assert_eq!(write(|| true, 1024), Ok(()));
        assert_eq!(write(|| true, 2048), Err(io::ErrorKind::TimedOut));
    }

    #[test]
    fn escaped_json_means_the_same() {
        let mut out = Escaping(Vec::new());
        serde_json::to_writer(&mut out, HOSTILE).unwrap();
        let json = String::from_utf8(out.0).unwrap();
        assert!(!json.contains(is_unsafe));
        assert_eq!(serde_json::from_str::<String>(&json).unwrap(), HOSTILE);
    }
}
