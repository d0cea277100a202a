//! Splits a name such as `wait0`, which a text may write as `wait[me]`, into its *stem* `wait` and
//! its *index* `0`. The index of `c[1][2]'` is `1_2'`.

use super::reading::Reading;
use super::scanner::Scanner;
use super::source_map::Span;

/// The name with this stem and this index. After a digit, an underscore keeps them apart.
pub(crate) fn with_index(stem: &str, index: &str) -> String {
    let gap = if ends_in_digit(stem) { "_" } else { "" };
    format!("{stem}{gap}{index}")
}

/// The index with which `stem` makes `name`, if there is one.
pub(crate) fn index_after<'n>(stem: &str, name: &'n str) -> Option<&'n str> {
    let rest = name.strip_prefix(stem)?;
    let index = if ends_in_digit(stem) { rest.strip_prefix('_')? } else { rest };
    let is_number = |digits: &str| {
        let is_padded = digits.len() > 1 && digits.starts_with('0');
        !digits.is_empty() && !is_padded && digits.bytes().all(|byte| byte.is_ascii_digit())
    };
    index.trim_end_matches('\'').split('_').all(is_number).then_some(index)
}

/// The stem that makes `name` with `index`, if there is one.
pub(crate) fn stem_before<'n>(index: &str, name: &'n str) -> Option<&'n str> {
    let rest = name.strip_suffix(index)?;
    let stem = rest.strip_suffix('_').filter(|stem| ends_in_digit(stem)).unwrap_or(rest);
    (!stem.is_empty() && with_index(stem, index) == name).then_some(stem)
}

/// Where the stem stands of the name that is written at `name`.
pub(crate) fn stem_span(text: &str, name: Span, reading: Reading) -> Span {
    let word = Scanner::new(&text[name.range()], reading).span;
    Span { start: name.start, end: name.start + word.end }
}

pub(crate) fn ends_in_digit(name: &str) -> bool {
    name.ends_with(|last: char| last.is_ascii_digit())
}
