//! Tells a slip of the finger from two names that are meant to be alike.

/// Whether one letter that is dropped, added, changed or swapped, or the letter case, is all that
/// tells the names apart. That is so for `fre` and `free`, but `q1` and `q2`, `gotA` and `gotB`, or
/// `dead` and `read` are rather two names.
pub(super) fn is_slip(name: &str, other: &str) -> bool {
    if name.len().abs_diff(other.len()) > char::MAX.len_utf8() || bare(name).eq(bare(other)) {
        return false;
    }
    let [first, second] = [name, other].map(|text| text.to_lowercase().chars().collect::<Vec<_>>());
    let before = first.iter().zip(&second).take_while(|(left, right)| left == right).count();
    let ends = first[before..].iter().rev().zip(second[before..].iter().rev());
    let after = ends.take_while(|(left, right)| left == right).count();
    let [here, there] = [&first, &second].map(|letters| &letters[before..letters.len() - after]);

    let longer = first.len().max(second.len());
    let has_tag = |text: &str| {
        let mut backwards = text.chars().rev();
        backwards.next().is_some_and(char::is_uppercase) && text.contains(char::is_lowercase)
            || backwards.next() == Some('_')
    };
    let is_tagged = after == 0 && (has_tag(name) || has_tag(other));
    match (here, there) {
        ([], []) => longer >= 2,
        ([_], []) | ([], [_]) => !is_tagged && longer >= if before == 0 { 4 } else { 3 },
        ([_], [_]) => !is_tagged && longer >= if before == 0 { 5 } else { 3 },
        ([one, two], [three, four]) => (one, two) == (four, three),
        _ => false,
    }
}

/// The name without what numbers the members of a family.
fn bare(name: &str) -> impl Iterator<Item = char> {
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit() || "_'".contains(last));
    stem.chars().filter(|letter| !letter.is_ascii_digit() && *letter != '-')
}

#[cfg(test)]
mod tests {
    use super::is_slip;

    #[test]
    fn a_slip_is_one_edit_that_makes_no_name_of_its_own() {
        for pair in
            ["fre free", "hled held", "Free free", "idel0 idle0", "upp up", "waot wait", "dle idle"]
        {
            let (name, other) = pair.split_once(' ').unwrap();
            assert!(is_slip(name, other) && is_slip(other, name), "{pair}");
        }
        for pair in [
            "q1 q2",
            "q0 qf",
            "s s1",
            "q q'",
            "gotA gotB",
            "go_l go_r",
            "dead read",
            "win in",
            "A a",
            "12 21",
            "-10 10",
            "wait wake",
        ] {
            let (name, other) = pair.split_once(' ').unwrap();
            assert!(!is_slip(name, other) && !is_slip(other, name), "{pair}");
        }
    }
}
