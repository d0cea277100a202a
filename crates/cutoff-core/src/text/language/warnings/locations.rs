//! Warns of a location that seems misspelt or that no process can reach, and of a leader without rules.

use rustc_hash::FxHashSet;

use super::spelling::is_slip;
use super::{Context, MOST, MOST_COMPARED};
use crate::model::protocol::Location;
use crate::text::language::problem::{Problem, Problems, quote, similar};

pub(super) fn warn(context: &Context, out: &mut Problems) {
    let mut blamed = stray_leaders(context, out);
    misspelt(context, &mut blamed, out);

    let Context { protocol, map, estimate, .. } = context;
    let counted: FxHashSet<Location> = protocol.counted_locations().collect();
    let targets = protocol.target.locations();
    let is_due =
        |location: &Location| !estimate.reached[location.index()] && !blamed.contains(location);
    let (mut first, rest): (Vec<_>, Vec<_>) =
        protocol.locations().filter(is_due).partition(|location| counted.contains(location));
    first.extend(rest);
    for location in first.into_iter().take(MOST) {
        let what = if targets.contains(&location) { "the target" } else { "the location" };
        let name = quote(protocol.location_name(location));
        let span = map.mentions[location.index()][0].span;
        let help = match protocol.rules.iter().any(|rule| rule.to == location) {
            true => {
                "the rules that lead there can never fire: see what they read, and where they start"
            }
            false => "no rule leads there: add one, or take the location out",
        };
        let warning =
            Problem::warning(span, format!("no process can reach {what} {name}")).help(help);
        out.report(if counted.contains(&location) { warning } else { warning.harmless() });
    }
}

/// A leader that can do nothing, and that nothing counts, is mostly misspelt.
fn stray_leaders(Context { protocol, map, .. }: &Context, out: &mut Problems) -> Vec<Location> {
    let mut is_used = vec![false; protocol.location_names.len()];
    let ends = protocol.rules.iter().flat_map(|rule| [rule.from, rule.to]);
    for location in ends.chain(protocol.counted_locations()) {
        is_used[location.index()] = true;
    }
    let mut strays = protocol.leaders.clone();
    strays.dedup();
    strays.retain(|leader| !is_used[leader.index()]);
    for &stray in strays.iter().take(MOST) {
        let (name, mention) = (protocol.location_name(stray), map.mentions[stray.index()][0]);
        let used = protocol.locations().filter(|location| is_used[location.index()]);
        let meant = similar(name, used.map(|location| protocol.location_name(location)));
        let message = format!("a leader starts in {}, but no rule mentions it", quote(name));
        let warning =
            Problem::warning(mention.span, message).help("give it a rule, or take it out");
        out.report(warning.suggest_for(name, meant, out));
    }
    strays
}

/// A name that stands once is only entered or only left.
fn misspelt(context: &Context, blamed: &mut Vec<Location>, out: &mut Problems) {
    let Context { protocol, map, .. } = context;
    let mut is_left = vec![false; protocol.location_names.len()];
    protocol.rules.iter().for_each(|rule| is_left[rule.from.index()] = true);
    let span = |location: Location| map.mentions[location.index()][0].span;
    let stands_once = |location| context.stands_once(span(location));

    let mut reported = Vec::new();
    for location in
        protocol.locations().filter(|&location| stands_once(location)).take(MOST_COMPARED)
    {
        if blamed.contains(&location) || reported.len() == MOST {
            continue;
        }
        // Where a dead end and a location that is never entered are alike, the dead end gets the blame.
        let is_sound = |other: &Location| {
            !stands_once(*other) || (is_left[other.index()] && !is_left[location.index()])
        };
        let name = protocol.location_name(location);
        let mut others = protocol.locations().filter(is_sound);
        let Some(twin) = others.find(|&other| is_slip(name, protocol.location_name(other))) else {
            continue;
        };
        let meant = protocol.location_name(twin);
        blamed.push(location);
        if !reported.contains(&span(location)) {
            reported.push(span(location));
            let lack = if is_left[location.index()] { "leads to" } else { "leaves" };
            let message = format!("{} stands only here, and no rule {lack} it", quote(name));
            let warning = Problem::warning(span(location), message);
            // Of two names that both stand once, either may be the slip.
            out.report(if stands_once(twin) {
                blamed.push(twin);
                let (twin, line) = (quote(meant), out.line(span(twin)));
                warning.help(format!("if it is {twin} of line {line}, spell both the same"))
            } else {
                warning.suggest_for(name, Some(meant), out)
            });
        }
    }
}
