//! Version 1 of the certificate's file. Fields that are not named here are ignored.

use std::io::{self, BufReader};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{Limit, Refusal, require};

/// A verdict, and the sets of configurations that prove it. A set is the number of a node.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Certificate {
    /// [`Certificate::FORMAT`].
    pub format: String,
    /// [`Certificate::VERSION`].
    pub version: u64,
    /// What it sets out to prove.
    pub verdict: Claim,
    /// The number that counts are divided by.
    pub period: u32,
    /// What the nodes test, from the top.
    pub levels: Vec<Level>,
    /// The sets from the number 2 on: 0 is empty, and 1 is everything. A node is a level, and for
    /// each range of numbers there its first number and the set that it leads to.
    pub nodes: Vec<(u32, Vec<(u32, u32)>)>,
    /// The sets that no step leaves.
    #[serde(default)]
    pub sets: ClosedSets,
    /// The ways to each aim.
    #[serde(default)]
    pub ways: Ways,
}

/// A verdict. Sizes are listed as ranges that include both ends, with `None` for no end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Claim {
    /// The sizes that miss the objective with a probability above 0.
    pub failing: Vec<(u32, Option<u32>)>,
    /// The sizes where some run meets the target.
    pub possible: Vec<(u32, Option<u32>)>,
    /// How both lists go on.
    pub repeats: Option<Repeats>,
    /// The last size that the lists speak of, unless they speak of all.
    pub checked_upto: Option<u32>,
}

/// From some size on, each size does what the one a period later does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Repeats {
    /// That size.
    pub from: u32,
    /// The period.
    pub period: u32,
}

/// One number of a configuration: its kind, the name of its location or register, and for a
/// register the names of its values.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Level(
    pub LevelKind,
    pub String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")] pub Vec<String>,
);

/// What a level tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LevelKind {
    /// A location's count divided by the period, rounded down.
    Count,
    /// What that division leaves. There is no such level if the period is 1.
    Remainder,
    /// The position of a register's value in the level's list.
    Register,
}

/// The sets that no step leaves. One that is left out is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct ClosedSets {
    /// No run from here meets the target.
    pub never: u32,
    /// From here, the objective is met almost surely.
    pub sure: u32,
    /// No run from here leaves the target.
    pub settled: u32,
    /// Wherever a run from here goes, it can still get out of the target.
    pub restless: u32,
}

/// The ways, by their aims. One that is left out has no stages.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Ways {
    /// To the target.
    pub target: Vec<Stage>,
    /// To `never`, or under `stay` to `restless`.
    pub lost: Vec<Stage>,
    /// To `settled`.
    pub settled: Vec<Stage>,
    /// Out of the target.
    pub outside: Vec<Stage>,
}

/// A set of configurations, and the steps that take each of them nearer to an aim.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stage {
    /// The set.
    pub set: u32,
    /// Each is any rule between two locations, which are given by name.
    pub steps: Vec<(String, String)>,
}

impl Certificate {
    /// What every certificate says that it is.
    pub const FORMAT: &str = "cutoff-certificate";
    /// The version that this checker reads.
    pub const VERSION: u64 = 1;
    /// The most memory that a byte of a file can come to take. A list of empty names takes that much.
    pub const BYTES_PER_BYTE: usize = 24;

    /// Reads a file, which may be a stranger's.
    pub fn read(file: &[u8], limit: &mut Limit) -> Result<Self, Refusal> {
        #[derive(Deserialize)]
        struct Header {
            format: String,
            version: u64,
        }

        // Editors may put a byte-order mark first.
        let file = file.strip_prefix("\u{feff}".as_bytes()).unwrap_or(file);
        // Another version may have other fields, so the header is judged before they are read.
        let Header { format, version } = parse(file, limit)?;
        require!(format == Self::FORMAT, Malformed, "its format is not `{}`", Self::FORMAT);
        require!(
            version == Self::VERSION,
            Malformed,
            "it has version {version}, and this release of Cutoff reads only version 1"
        );
        parse(file, limit)
    }
}

fn parse<T: DeserializeOwned>(file: &[u8], limit: &mut Limit) -> Result<T, Refusal> {
    /// An error may quote the file, at any length.
    const LONGEST_ERROR: usize = 200;

    let bytes = file.len().saturating_mul(Certificate::BYTES_PER_BYTE);
    let reader = BufReader::with_capacity(1 << 16, Limited { rest: file, bytes, limit });
    serde_json::from_reader(reader).map_err(|error| {
        if error.is_io() {
            Refusal::Stopped
        } else if error.is_eof() {
            Refusal::Malformed("it is cut short".to_owned())
        } else {
            Refusal::Malformed(error.to_string().chars().take(LONGEST_ERROR).collect())
        }
    })
}

/// Asks the limit before each piece of a file.
struct Limited<'a, 'l> {
    rest: &'a [u8],
    bytes: usize,
    limit: &'a mut Limit<'l>,
}

impl io::Read for Limited<'_, '_> {
    fn read(&mut self, piece: &mut [u8]) -> io::Result<usize> {
        if (self.limit)(self.bytes) {
            self.rest.read(piece)
        } else {
            Err(io::ErrorKind::Other.into())
        }
    }
}
