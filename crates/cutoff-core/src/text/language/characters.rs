//! What Unicode says of characters that look like others. `build.rs` makes the tables.
//!
//! A *form*, such as `０` or `ﬁ`, is another way to write the same letters. A *sign*, such as `∗`
//! or `、`, stands for punctuation of the language. Two names with one *look*, such as `ℓ` and `l`,
//! are only hard to tell apart.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use unicode_normalization::char::decompose_canonical;

use super::normal_form::nfc;

type Table = LazyLock<FxHashMap<char, &'static str>>;

static FORMS: Table = LazyLock::new(|| table(include_str!(concat!(env!("OUT_DIR"), "/forms"))));
static SIGNS: Table = LazyLock::new(|| table(include_str!(concat!(env!("OUT_DIR"), "/signs"))));
static LOOKS: Table = LazyLock::new(|| table(include_str!(concat!(env!("OUT_DIR"), "/looks"))));
static SECOND_LOOKS: Table =
    LazyLock::new(|| table(include_str!(concat!(env!("OUT_DIR"), "/second-looks"))));

fn table(text: &'static str) -> FxHashMap<char, &'static str> {
    let mut table = FxHashMap::default();
    for run in text.split('\n') {
        let mut cells = run.split('\t');
        if let Some(first) = cells.next().and_then(|cell| cell.chars().next()) {
            table.extend((first..).zip(cells));
        }
    }
    table
}

/// The ASCII punctuation that `character` stands for.
pub(crate) fn sign(character: char) -> Option<&'static str> {
    if character.is_ascii() { None } else { SIGNS.get(&character).copied() }
}

pub(crate) fn form(character: char) -> Option<&'static str> {
    if character.is_ascii() { None } else { FORMS.get(&character).copied() }
}

fn replaced(text: &str, replacement: fn(char) -> Option<&'static str>) -> String {
    let mut result = String::with_capacity(text.len());
    for character in text.chars() {
        match replacement(character) {
            Some(usual) => result += usual,
            None => result.push(character),
        }
    }
    if result.is_ascii() { result } else { nfc(&result) }
}

/// `name` with each form in its usual spelling.
pub(crate) fn without_forms(name: &str) -> String {
    replaced(name, form)
}

/// `text` with wide forms, ligatures and look-alike punctuation in their usual spelling, for a
/// number or a word that is given outside a protocol's text.
pub fn tidy(text: &str) -> String {
    replaced(text, |character| sign(character).or(form(character)))
}

/// A name shares one of these two with each name that looks like it, or that NFKC makes its equal.
pub(crate) fn looks(name: &str) -> [String; 2] {
    let (mut first, mut second) = (String::new(), String::new());
    for character in without_forms(name).chars() {
        decompose_canonical(character, |part| {
            let start = first.len();
            match LOOKS.get(&part) {
                Some(shared) => first += shared,
                None => first.push(part),
            }
            second += SECOND_LOOKS.get(&part).copied().unwrap_or(&first[start..]);
        });
    }
    [first, second]
}
