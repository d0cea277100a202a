//! Warns of what is allowed but likely a slip: a location that no process can reach, a value that
//! is read but never held, a leader without rules, and a write that seems meant to copy.
//!
//! The overestimate errs only towards reaching too much, so every warning is true.

use rustc_hash::FxHashSet;

use super::problem::{Problem, Problems, quote, similar};
use super::source_map::SourceMap;
use crate::model::overestimate::Overestimate;
use crate::model::protocol::{Protocol, Register, Value, Write};
use crate::model::step::Configuration;

/// How many warnings of each kind are given.
const MOST: usize = 20;

/// `listing` has the reads that name their values, each as the index of a rule and a register.
pub(super) fn warn(
    protocol: &Protocol,
    map: &SourceMap,
    listing: &[(usize, Register)],
    out: &mut Problems,
) {
    let Overestimate { reached, fired, .. } =
        Overestimate::of(protocol, &Configuration::initial(protocol, 1));

    let targets = protocol.target.locations();
    for location in protocol.locations().filter(|it| !reached[it.index()]).take(MOST) {
        let is_target = targets.binary_search(&location).is_ok();
        let what = if is_target { "the target" } else { "the location" };
        let name = quote(protocol.location_name(location));
        let span = map.mentions[location.index()][0].span;
        out.report(Problem::warning(span, format!("no process can reach {what} {name}")));
    }
    unheld_values(protocol, map, listing, &fired, out);
    stray_leaders(protocol, map, out);
    copies(protocol, map, listing, out);
}

fn unheld_values(
    protocol: &Protocol,
    map: &SourceMap,
    listing: &[(usize, Register)],
    fired: &[u32],
    out: &mut Problems,
) {
    let mut held = vec![vec![false; protocol.value_names.len()]; protocol.first_values.len()];
    for (held, first) in held.iter_mut().zip(&protocol.first_values) {
        held[first.index()] = true;
    }
    for write in fired.iter().flat_map(|&rule| &protocol.rules[rule as usize].writes) {
        held[write.register.index()][write.value.index()] = true;
    }
    let unheld = |held: &Vec<bool>| protocol.values().filter(|it| !held[it.index()]).collect();
    let mut unheld: Vec<Vec<Value>> = held.iter().map(unheld).collect();

    let mut warnings = 0;
    for &(rule, register) in listing {
        let (held, unheld) = (&held[register.index()], &mut unheld[register.index()]);
        let mut first = None;
        for run in protocol.rules[rule].read_of(register).iter().flat_map(|read| read.ranges()) {
            let position = |bound| unheld.partition_point(|value| value.0 < bound);
            let inside = position(run.start)..position(run.end);
            first = first.or(unheld.drain(inside).next());
        }
        let (Some(value), Some(origin)) = (first, map.origins_of(rule).next()) else { continue };
        let name = protocol.value_name(value);
        let holder = protocol.register_names.get(register.index());
        let holder = holder.map_or("the register".to_owned(), |name| quote(name));
        let message = format!("{} is read, but {holder} never holds it", quote(name));
        let others = protocol.values().filter(|it| held[it.index()]);
        let meant = similar(name, others.map(|it| protocol.value_name(it)));
        let warning = Problem::warning(origin.label, message);
        out.report(match meant {
            // In a family such as `f0`, `f1`, … every name is one slip from the next.
            Some(meant) if !name.ends_with(|last: char| last.is_ascii_digit()) => {
                warning.help(format!("did you mean {}?", quote(meant)))
            }
            _ => warning,
        });
        warnings += 1;
        if warnings == MOST {
            break;
        }
    }
}

/// A leader that can do nothing, and that nothing counts, is mostly misspelt.
fn stray_leaders(protocol: &Protocol, map: &SourceMap, out: &mut Problems) {
    let mut is_used = vec![false; protocol.location_names.len()];
    let ends = protocol.rules.iter().flat_map(|rule| [rule.from, rule.to]);
    for location in ends.chain(protocol.counted_locations()) {
        is_used[location.index()] = true;
    }
    let mut strays = protocol.leaders.clone();
    strays.dedup();
    for stray in strays.into_iter().filter(|it| !is_used[it.index()]).take(MOST) {
        let (name, mention) = (protocol.location_name(stray), map.mentions[stray.index()][0]);
        let used = protocol.locations().filter(|it| is_used[it.index()]);
        let meant = similar(name, used.map(|it| protocol.location_name(it)));
        let message = format!("a leader starts in {}, but no rule mentions it", quote(name));
        out.report(
            Problem::warning(mention.span, message).suggest(meant.filter(|_| !mention.indexed)),
        );
    }
}

/// `W(x: y)`, where `y` is a register too, and no read of `x` lists that value.
fn copies(protocol: &Protocol, map: &SourceMap, listing: &[(usize, Register)], out: &mut Problems) {
    let is_register =
        |value: &Value| protocol.register_names.contains(&protocol.value_names[value.index()]);
    let namesakes: Vec<Value> = protocol.values().filter(is_register).collect();
    let mut explained = FxHashSet::default();
    for &(rule, register) in listing.iter().filter(|_| !namesakes.is_empty()) {
        let Some(read) = protocol.rules[rule].read_of(register) else { continue };
        let listed = namesakes.iter().filter(|&&value| read.contains(value));
        explained.extend(listed.map(|&value| Write { register, value }));
    }
    let writes = protocol.rules.iter().enumerate();
    let writes = writes.flat_map(|(index, rule)| rule.writes.iter().map(move |&it| (index, it)));
    let suspects = writes.filter(|(_, write)| namesakes.binary_search(&write.value).is_ok());
    for (rule, write) in suspects.filter(|&(_, write)| explained.insert(write)).take(MOST) {
        let Some(origin) = map.origins_of(rule).next() else { continue };
        let name = quote(protocol.value_name(write.value));
        let message =
            format!("this writes the word {name}, and not what the register {name} holds");
        let help =
            "to copy, make a rule for each value: `for v in 0..3 { a -> b : R(y: v) W(x: v) }`";
        out.report(Problem::warning(origin.label, message).help(help));
    }
}
