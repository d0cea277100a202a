//! Draws four small tables of look-alike characters from the libraries' Unicode data, for
//! `text::language::characters`. The libraries' own tables would weigh several times as much, and
//! the page fetches the parser before its first verdict.

use std::path::PathBuf;
use std::{env, fs};

use unicode_normalization::UnicodeNormalization;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

/// What the signs of the language are made of.
const SIGNS: &str = "-:(),[]{};.+*/%^=!<>#&|";

/// Signs that keyboards and papers have in place of ours, though Unicode does not relate them.
#[rustfmt::skip]
const STAND_INS: &[(&str, &str)] = &[
    ("、､﹑،", ","), ("؛", ";"), ("。｡", "."), ("⋯", ".."), ("【〔〖「『｢", "["), ("】〕〗」』｣", "]"),
    ("《〈", "<"), ("》〉", ">"), ("≦⩽", "<="), ("≧⩾", ">="), ("∧", "&&"), ("∨", "||"),
    ("￫➔➜➝➞⭢", "->"), ("—―", "-"), ("⋆✱⋅∙", "*"), ("÷", "/"),
];

type Replace = fn(char) -> Option<String>;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo names the folder"));
    // The other planes have only ideographs, private characters, and the selectors at the end.
    let assigned = |character: &char| character.general_category() != GeneralCategory::Unassigned;
    let all = ('!'..='\u{1ffff}').chain('\u{e0000}'..='\u{e01ef}').filter(assigned);
    let all: Vec<char> = all.filter(|it| !it.is_control() && !it.is_whitespace()).collect();
    let tables: [(&str, Replace); 4] =
        [("forms", form), ("signs", sign), ("looks", look), ("second-looks", second_look)];
    for (name, replace) in tables {
        fs::write(folder.join(name), table(&all, replace)).expect("the folder takes a file");
    }
}

/// A line for each run of characters in a row: the first, and a tab before each replacement.
fn table(characters: &[char], replace: Replace) -> String {
    let (mut text, mut next) = (String::new(), 0);
    for &character in characters {
        let is_new = |replacement: &String| !replacement.chars().eq([character]);
        let Some(replacement) = replace(character).filter(is_new) else { continue };
        if u32::from(character) != next {
            text.extend(['\n', character]);
        }
        text.push('\t');
        text += &replacement;
        next = u32::from(character) + 1;
    }
    text
}

fn compatible(text: &str) -> String {
    text.nfkc().collect()
}

fn skeleton(text: &str) -> String {
    unicode_security::skeleton(text).collect()
}

fn is_punctuation(character: char) -> bool {
    use GeneralCategoryGroup::{Punctuation, Symbol};
    !character.is_ascii() && matches!(character.general_category_group(), Punctuation | Symbol)
}

/// The usual spelling of what is only another form of it: a wide or narrow form, a ligature, a
/// letter shaped for its place in a word, or an apostrophe.
fn form(character: char) -> Option<String> {
    let text = character.to_string();
    if is_punctuation(character) && skeleton(&text) == "'" {
        return Some("'".to_owned());
    }
    let is_form = matches!(character,
        'Ĳ' | 'ĳ' | 'Ǆ'..='ǌ' | 'Ǳ'..='ǳ' | 'և' | '\u{fb00}'..='\u{fdff}' | '\u{fe50}'..='\u{ffee}');
    let fits_in_a_name = |it: char| match it {
        '_' | '・' => true,
        _ => it.is_ascii_alphanumeric() || !(it.is_ascii() || is_punctuation(it)),
    };
    is_form.then(|| compatible(&text)).filter(|usual| usual.chars().all(fits_in_a_name))
}

/// The ASCII that a piece of punctuation stands for.
fn sign(character: char) -> Option<String> {
    if let Some((_, sign)) = STAND_INS.iter().find(|(stand_ins, _)| stand_ins.contains(character)) {
        return Some((*sign).to_owned());
    }
    let text = is_punctuation(character).then(|| character.to_string())?;
    let is_sign = |it: &String| it == ".." || (it.len() == 1 && SIGNS.contains(it.as_str()));
    [compatible(&text), skeleton(&text)].into_iter().find(is_sign)
}

/// What a character shares with all that look like it: its skeleton in UTS 39, and its NFKC. The
/// digits of every script count as the same too, and what has no shape counts as nothing.
fn look(character: char) -> Option<String> {
    let text = character.to_string();
    // Those that NFC takes apart are looked up by their parts.
    if !text.nfd().eq([character]) {
        return None;
    }
    let is_digit = |code: &u32| {
        char::from_u32(*code)
            .is_some_and(|it| it.general_category() == GeneralCategory::DecimalNumber)
    };
    let has_no_shape = character.general_category() == GeneralCategory::Format
        || matches!(character, '\u{34f}' | '\u{115f}' | '\u{1160}' | '\u{3164}')
        || matches!(character, '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..);
    Some(match (0..=u32::from(character)).rev().take_while(is_digit).count() {
        _ if has_no_shape => String::new(),
        // The skeleton of `①` is another circled digit, which NFKC knows nothing of.
        0 => Some(skeleton(&compatible(&skeleton(&text))))
            .filter(|look| look.is_ascii() || !compatible(&text).is_ascii())
            .unwrap_or_else(|| skeleton(&compatible(&text))),
        // Unicode keeps each script's ten digits in a row, from its zero.
        place => skeleton(&((place - 1) % 10).to_string()),
    })
}

/// The look of a character's NFKD, where that is not its own: `ſ` looks like `f`, and stands for `s`.
fn second_look(character: char) -> Option<String> {
    let first = look(character)?;
    let second: String = character.to_string().nfkd().filter_map(look).collect();
    (second != first).then_some(second)
}
