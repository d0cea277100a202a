//! Warns of names that are different, but look the same, and of signs that were read as letters.

use rustc_hash::{FxHashMap, FxHashSet};

use super::characters::{looks, sign};
use super::problem::{Problem, Problems, quote};
use super::source_map::Span;

/// How many warnings are given for each kind of name.
const MOST: usize = 10;

/// A name, what it is called in a message, and where it is first written.
pub(crate) struct Spelt<'n> {
    pub name: &'n str,
    pub kind: &'static str,
    pub span: Span,
}

/// `names` are those that could be taken for each other. Two in ASCII are left to their author.
pub(crate) fn warn(names: &[Spelt], problems: &mut Problems) {
    if names.iter().all(|it| it.name.is_ascii()) {
        return;
    }
    let looks: Vec<[String; 2]> = names.iter().map(|it| looks(it.name)).collect();
    let mut plainest: FxHashMap<&str, &Spelt> = FxHashMap::default();
    for (spelt, both) in names.iter().zip(&looks) {
        for look in both {
            let known = plainest.entry(look).or_insert(spelt);
            if (!spelt.name.is_ascii(), spelt.span) < (!known.name.is_ascii(), known.span) {
                *known = spelt;
            }
        }
    }
    let mut blamed = FxHashSet::default();
    for (spelt, both) in names.iter().zip(&looks).filter(|(it, _)| !it.name.is_ascii()) {
        if blamed.len() == MOST || blamed.contains(&spelt.span) {
            continue;
        }
        let mut twins = both.iter().rev().map(|look| plainest[look.as_str()]);
        let twin = twins.find(|twin| twin.name != spelt.name);
        let warning = twin.map(|twin| alike(spelt, twin, problems)).or_else(|| with_sign(spelt));
        if let Some(warning) = warning {
            blamed.insert(spelt.span);
            problems.report(warning.confusable());
        }
    }
}

fn alike(spelt: &Spelt, twin: &Spelt, problems: &Problems) -> Problem {
    let (name, other, line) = (quote(spelt.name), quote(twin.name), problems.line(twin.span));
    let message = format!(
        "the {} {name} and the {} {other} of line {line} look alike, but are different",
        spelt.kind, twin.kind
    );
    let odd = spelt.name.chars().find(|&it| !it.is_ascii() && !twin.name.contains(it));
    let odd = odd.map(|it| format!("this one has U+{:04X}; ", u32::from(it))).unwrap_or_default();
    Problem::warning(spelt.span, message)
        .suggest_for(spelt.name, Some(twin.name), problems)
        .help(format!("{odd}if they are one, write {other} here, and if not, rename one"))
}

fn with_sign(spelt: &Spelt) -> Option<Problem> {
    let (character, sign) = spelt.name.chars().find_map(|it| Some((it, sign(it)?)))?;
    let message = format!(
        "{} is read as the name of a {}, though `{character}` looks like `{sign}`",
        quote(spelt.name),
        spelt.kind
    );
    let help = format!("if the sign is meant, write `{sign}`, and if not, choose another name");
    Some(Problem::warning(spelt.span, message).help(help))
}

/// Says so if `text` seems to be plain ASCII, and is not.
pub(super) fn disguise(text: &str) -> Option<String> {
    let odd = text.chars().find(|character| !character.is_ascii())?;
    let code = u32::from(odd);
    looks(text)
        .iter()
        .any(|look| look.is_ascii())
        .then(|| format!("U+{code:04X} here only looks like a plain character"))
}
