//! Unicode's NFC, from the library's canonical tables alone. Its own iterators also bring the
//! tables of NFKC, which the page would fetch before its first verdict and never use.

use unicode_normalization::char::{canonical_combining_class, compose, decompose_canonical};

/// `text` in Normalization Form C.
pub(super) fn nfc(text: &str) -> String {
    // A starter is a character of class 0. The marks between two of them are sorted by class.
    let mut parts = Vec::with_capacity(text.len());
    for character in text.chars() {
        decompose_canonical(character, |part| parts.push((canonical_combining_class(part), part)));
    }
    for marks in parts.split_mut(|&(class, _)| class == 0) {
        marks.sort_by_key(|&(class, _)| class);
    }

    let mut composed: Vec<char> = Vec::with_capacity(parts.len());
    let mut starter = None;
    let mut last_class = 0;
    for (class, part) in parts {
        // Of the marks of one class, only the first that is left may join the starter.
        let within_reach = starter.filter(|&at| at + 1 == composed.len() || last_class < class);
        if let Some(at) = within_reach
            && let Some(joined) = compose(composed[at], part)
        {
            composed[at] = joined;
            continue;
        }
        if class == 0 {
            starter = Some(composed.len());
        }
        last_class = class;
        composed.push(part);
    }
    composed.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use unicode_normalization::UnicodeNormalization;

    use super::nfc;

    #[track_caller]
    fn assert_same_as_the_library(text: &str) {
        assert_eq!(nfc(text), text.nfc().collect::<String>(), "{text:?}");
    }

    #[test]
    fn every_character_is_normalised_as_the_library_does() {
        let characters: Vec<char> = ('\0'..='\u{2ffff}').collect();
        for block in characters.chunks(64) {
            assert_same_as_the_library(&block.iter().collect::<String>());
        }
    }

    #[test]
    fn so_is_every_short_word_of_letters_and_marks_that_interact() {
        let alphabet: Vec<char> =
            "eé\u{301}\u{302}\u{323}\u{327}\u{344}\u{1100}\u{1161}\u{11a8}\u{9c7}\u{9be}"
                .chars()
                .collect();
        let base = alphabet.len();
        for number in 0..base.pow(4) {
            let word: String = (0..4).map(|at| alphabet[number / base.pow(at) % base]).collect();
            assert_same_as_the_library(&word);
        }
    }
}
