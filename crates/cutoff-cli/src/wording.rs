//! Phrases that several commands use.

/// `3 processes`, `1 process and 2 leaders`, or `2 leaders` with no crowd.
pub fn network(size: u32, leaders: usize) -> String {
    let processes = counted(size.into(), "process");
    match leaders {
        0 => processes,
        _ if size == 0 => counted(leaders as u64, "leader"),
        _ => format!("{processes} and {}", counted(leaders as u64, "leader")),
    }
}

/// `1 step` or `2 steps`.
pub fn counted(count: u64, noun: &str) -> String {
    let plural = if noun.ends_with('s') { "es" } else { "s" };
    format!("{count} {noun}{}", if count == 1 { "" } else { plural })
}

/// The core's words without the backquotes around their names.
pub fn plain(words: &str) -> String {
    words.replace('`', "")
}

/// A phrase of the core's vocabulary, at the beginning of a line.
pub fn capitalised(phrase: &str) -> String {
    let mut letters = phrase.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// All the names if they are at most `most`, and otherwise the first few, `…` and the last.
pub fn clipped(names: &[String], most: usize) -> Vec<&str> {
    let mut names: Vec<_> = names.iter().map(String::as_str).collect();
    if names.len() > most {
        names.splice(most - 2..names.len() - 1, ["…"]);
    }
    names
}
