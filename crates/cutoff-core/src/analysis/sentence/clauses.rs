//! An objective's words for what a size can do, with the name of the protocol's target in them.

use super::sizes::joined;
use crate::analysis::vocabulary::{Claim, Vocabulary};
use crate::model::condition::{Comparison, Condition, Count};
use crate::model::protocol::{Objective, Protocol};

/// The most locations that are named, and the most characters of a condition that are quoted.
const MOST_NAMED: usize = 4;
const MOST_QUOTED: usize = 72;

/// What is said of some sizes.
pub(super) struct Clauses {
    /// They meet the objective almost surely.
    pub surely: String,
    /// They miss it with a positive probability.
    pub fails: String,
    /// They miss it almost surely, although some run meets the target.
    pub hopeless: String,
    /// No run of theirs meets the target.
    pub never: String,
    /// Some run does.
    pub met: String,
    /// Some run stays in the target for good.
    pub lasts: String,
    /// The beginning of a sentence about other sizes that succeed.
    pub success: &'static str,
}

impl Clauses {
    pub fn of(protocol: &Protocol) -> Self {
        let claims = &Vocabulary::of(protocol.objective).claims;
        let name = target_name(protocol);
        let is_place = protocol.target.as_list().is_some();
        let said = |claim: Claim| {
            if is_place { claim.of_place } else { claim.of_condition }.replace("the target", &name)
        };
        let [never, met] = crowding(protocol).unwrap_or_else(|| {
            [
                said(Claim { of_place: claims.never, of_condition: "the target never holds" }),
                said(Claim { of_place: claims.met, of_condition: "the target can hold" }),
            ]
        });
        let [surely, fails] = match protocol.objective {
            Objective::Avoid if !is_place => [never.clone(), met.clone()],
            _ => [said(claims.surely), said(claims.fails)],
        };
        let hopeless = said(claims.hopeless.unwrap_or(claims.fails));
        let lasts = said(Claim {
            of_place: "the target can stay occupied for good",
            of_condition: "the target can come to hold for good",
        });
        Self { surely, fails, hopeless, never, met, lasts, success: claims.success }
    }
}

/// Writes `a`, `b` or `c` in backquotes. A long list loses its middle.
pub(crate) fn quoted(names: &[String], word: &str) -> String {
    let names: Vec<_> = names.iter().map(|name| format!("`{name}`")).collect();
    match &names[..] {
        [first, .., last] if names.len() > MOST_NAMED => {
            format!("the {} locations {first}, …, {last}", names.len())
        }
        _ => joined(&names, word),
    }
}

fn target_name(protocol: &Protocol) -> String {
    let Some(text) = protocol.condition_text() else {
        let names = protocol.names_of(&protocol.target.locations());
        let are_few = (1..=MOST_NAMED).contains(&names.len());
        return if are_few { quoted(&names, "or") } else { "the target".to_owned() };
    };
    match protocol.target {
        _ if text.chars().count() > MOST_QUOTED => "the target's condition".to_owned(),
        // Without the marks, the condition's `and` would read as the sentence's own.
        Condition::And(_) | Condition::Or(_) | Condition::Not(_) => format!("“`{text}`”"),
        _ => format!("`{text}`"),
    }
}

/// That a target such as `inside >= 2` is never met, and that it can be, in plainer words.
fn crowding(protocol: &Protocol) -> Option<[String; 2]> {
    let Condition::Count(
        count @ Count { comparison: Comparison::AtLeast | Comparison::Greater, .. },
    ) = &protocol.target
    else {
        return None;
    };
    let (least, names) = (count.horizon(), protocol.names_of(&count.locations));
    if least < 2 || names.is_empty() {
        return None;
    }
    let places = quoted(&names, "and");
    let (s, together) = if names.len() == 1 { ("s", "") } else { ("", " together") };
    Some([
        format!("{places} never hold{s} {least}{together}"),
        format!("{places} can hold {least}{together}"),
    ])
}
