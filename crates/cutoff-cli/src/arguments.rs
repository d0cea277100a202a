//! Readers for the values of options. Each error says what would have been right.

use std::time::Duration;

use cutoff_core::Protocol;
use cutoff_core::page::tidy;

use crate::Failure;

/// The one size that a command is about.
#[derive(clap::Args)]
pub struct Network {
    /// The number of processes. It is needed unless there is no crowd
    #[arg(short = 'n', long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = size_or_zero, default_value_t = 0, hide_default_value = true)]
    pub size: u32,
}

impl Network {
    /// The size, if `protocol` has it.
    pub fn of(&self, protocol: &Protocol) -> Result<u32, Failure> {
        match (protocol.has_crowd(), self.size) {
            (true, 0) => {
                Err(Failure::input(format!("give a number of processes from 1 to {}", u32::MAX))
                    .with_help("write -n 5, say"))
            }
            (false, 1..) => Err(Failure::input("the protocol has no crowd, so its one size is 0")
                .with_help("leave out -n, or give the crowd a `start`")),
            _ => Ok(self.size),
        }
    }
}

/// A number of processes, or the 0 of a protocol with no crowd.
pub fn size_or_zero(text: &str) -> Result<u32, String> {
    if text.trim() == "0" { Ok(0) } else { size(text) }
}

/// A number of processes.
pub fn size(text: &str) -> Result<u32, String> {
    let size = text.trim().parse().ok().filter(|&size| size > 0);
    size.ok_or_else(|| format!("give a whole number from 1 to {}", u32::MAX))
}

/// A parameter and its value, as in `n=7`.
pub fn setting(text: &str) -> Result<(String, i64), String> {
    let is_equals = |character: char| tidy(&character.to_string()) == "=";
    let (name, value) = text.split_once(is_equals).ok_or("give a name and a value, such as n=7")?;
    Ok((name.trim().to_owned(), integer(value)?))
}

/// A value that a parameter can have.
pub fn integer(text: &str) -> Result<i64, String> {
    tidy(text)
        .trim()
        .parse()
        .map_err(|_| "a parameter's value is a whole number of 64 bits".to_owned())
}

/// An amount of memory, in bytes. The units are powers of 1024, and a bare number is in MiB.
pub fn memory(text: &str) -> Result<usize, String> {
    const WANTED: &str = "give an amount of at least 1M, such as 512M or 8G";
    let (number, unit) = quantity(text).ok_or(WANTED)?;
    let power = match unit.as_str() {
        // So many MiB were surely meant as bytes.
        "" if number >= f64::from(1 << 20) => return Err("add a unit, such as M or G".to_owned()),
        "b" => 0,
        "k" | "kb" | "kib" => 1,
        "" | "m" | "mb" | "mib" => 2,
        "g" | "gb" | "gib" => 3,
        "t" | "tb" | "tib" => 4,
        _ => return Err(WANTED.to_owned()),
    };
    let bytes = (number * 1024f64.powi(power)) as usize;
    if bytes >= 1 << 20 { Ok(bytes.min(isize::MAX as usize)) } else { Err(WANTED.to_owned()) }
}

/// A length of time. A bare number is in seconds.
pub fn duration(text: &str) -> Result<Duration, String> {
    const WANTED: &str = "give a time above 0, such as 30, 500ms, 10m or 2h";
    let (number, unit) = quantity(text).ok_or(WANTED)?;
    let seconds = match unit.as_str() {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" | "min" => 60.0,
        "h" => 3600.0,
        _ => return Err(WANTED.to_owned()),
    };
    Ok(Duration::try_from_secs_f64(number * seconds).unwrap_or(Duration::MAX))
}

/// A positive number, and the unit after it in lower case.
fn quantity(text: &str) -> Option<(f64, String)> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let number = number.trim().parse().ok().filter(|&number| number > 0.0)?;
    Some((number, unit.trim().to_lowercase()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_is_read_in_the_usual_spellings() {
        for text in ["512", "512M", "512 MiB", "512mb", "0.5G", "524288K", "536870912B"] {
            assert_eq!(memory(text), Ok(512 << 20), "{text}");
        }
        for text in ["", "0", "-1G", "G", "1X", "10K", "nan", "inf", "536870912"] {
            assert!(memory(text).is_err(), "{text}");
        }
    }

    #[test]
    fn time_is_read_in_the_usual_spellings() {
        for text in ["90", "90s", "1.5m", "1.5 min", "90000ms", "0.025h"] {
            assert_eq!(duration(text), Ok(Duration::from_secs(90)), "{text}");
        }
        for text in ["", "0", "-1", "soon", "1d", "nan"] {
            assert!(duration(text).is_err(), "{text}");
        }
    }
}
