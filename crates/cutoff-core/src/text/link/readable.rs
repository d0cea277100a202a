//! The links that people and scripts write: `#example=filter&n=5` and `#text=…`.

use super::fields::{LinkView, setting, unescape};
use super::{FIELDS_LIMIT, Link, LinkError};
use crate::text::gallery;
use crate::text::language::characters::{sign, tidy, without_forms};
use crate::text::language::is_program;
use crate::text::language::problem::{quote, similar};
use crate::text::language::scanner::tidy_name;
use crate::text::language::{FILE_LIMIT, Outline};

/// What a sentence or markup may leave stuck to the end of a link.
const PUNCTUATION: &str = ".,;:!?)]}>\"'*`’”»。）…";
/// The keys that the page keeps in `more`, and whose values may be numbers.
const PAGE_KEYS: [&str; 5] = ["seed", "step", "picks", "copycat", "present"];
/// How many such characters a text may lose.
const MOST_STUCK: usize = 4;

pub(super) fn without_punctuation(mut word: &str) -> &str {
    // A browser escapes some of them when it opens the link.
    const ESCAPED: [&str; 6] = ["%22", "%29", "%3E", "%5D", "%60", "%20"];
    loop {
        word = word.trim_end_matches(|last| PUNCTUATION.contains(last));
        match ESCAPED.iter().find_map(|escaped| word.strip_suffix(escaped)) {
            Some(shorter) => word = shorter,
            None => return word,
        }
    }
}

pub(super) fn example(escaped: &str) -> Result<Link, LinkError> {
    let name = tidy(&unescape(without_punctuation(escaped))?);
    let Some(example) = gallery::example(&name) else {
        let examples = gallery::gallery().iter().chain(gallery::program_gallery());
        let meant = similar(&name, examples.map(|example| example.name));
        let help = meant.map(|meant| format!(": did you mean `{meant}`?")).unwrap_or_default();
        let message = format!("the gallery has no example {}{help}", quote(&name));
        return Err(LinkError::UnknownExample(message));
    };
    Ok(Link { example: Some(name), ..Link::new(example.text) })
}

/// A text is taken as it stands, unless it has a syntax error that a likely accident explains:
/// punctuation after the link, or a script that writes spaces as `+`.
pub(super) fn text(escaped: &str, ends_the_link: bool) -> Result<Link, LinkError> {
    let text = unescape(escaped)?;
    if text.len() > FILE_LIMIT {
        return Err(LinkError::TooLarge);
    }
    if Outline::of(&text).is_well_formed {
        return Ok(Link::new(text));
    }
    if matches!(escaped.as_bytes(), [.., b'%'] | [.., b'%', b'0'..=b'9' | b'A'..=b'F']) {
        return Err(LinkError::Cut);
    }
    let has_spaces = escaped.contains(' ') || escaped.contains("%20");
    let mut mended = if has_spaces { text.clone() } else { unescape(&escaped.replace('+', " "))? };
    // A `process` needs a space after it, so a program that has none has lost them all.
    if is_program(&mended) && !is_program(&text) {
        return Ok(Link::new(mended));
    }
    for _ in 0..=MOST_STUCK {
        if mended != text && Outline::of(&mended).is_well_formed {
            return Ok(Link::new(mended));
        }
        if !ends_the_link || !mended.pop().is_some_and(|last| PUNCTUATION.contains(last)) {
            break;
        }
    }
    Ok(Link::new(text))
}

/// A key is a parameter if the text declares it, so that a later release can add keys to the view
/// without changing what a link means. Any other key with a number is taken for a misspelt one.
pub(super) fn add_fields(
    link: &mut Link,
    fields: &[(&str, Option<&str>)],
) -> Result<(), LinkError> {
    if fields.is_empty() {
        return Ok(());
    }
    let lengths = fields.iter().map(|(key, value)| key.len() + 1 + value.map_or(0, str::len));
    if lengths.sum::<usize>() > FIELDS_LIMIT {
        return Err(LinkError::FieldsTooLarge);
    }
    let declared = Outline::of(&link.text).parameters;
    for (key, value) in fields.iter().filter(|(key, _)| !key.is_empty()) {
        let mut key = unescape(key)?;
        let value = match (value, key.split_once(|it| sign(it) == Some("="))) {
            (None, Some((name, value))) => {
                let value = value.to_owned();
                key.truncate(name.len());
                value
            }
            _ => unescape(value.unwrap_or_default())?,
        };
        let is_of_view = LinkView::KEYS.iter().chain(&PAGE_KEYS).any(|known| *known == key);
        let is_misspelt = !is_of_view && tidy(&value).parse::<i64>().is_ok();
        if let Some(name) = key.strip_prefix("set.") {
            link.settings.push(setting(name, &value)?);
        } else if is_misspelt || declared.contains(&without_forms(&tidy_name(&key))) {
            link.settings.push(setting(&key, &value)?);
        } else {
            link.view.set(&key, value)?;
        }
    }
    // A field after a share link takes the place of its own.
    let mut named = rustc_hash::FxHashSet::default();
    link.settings.reverse();
    link.settings.retain(|(name, _)| named.insert(name.clone()));
    link.settings.reverse();
    Ok(())
}
