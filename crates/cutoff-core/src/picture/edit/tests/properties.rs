//! Random edits of the gallery and of random texts, held at several values of the parameters to the
//! same edits of a plain model.

use super::model::Model;
use super::texts::{NAMES, pick, random_text};
use crate::model::protocol::Protocol;
use crate::picture::edit::{Edit, Edited, applied, edit, sources};
use crate::testing::{Random, rounds};
use crate::text::gallery::gallery;
use crate::text::language::parse;

type Settings = Vec<(String, i64)>;

/// How the edits have ended.
#[derive(Debug, Default)]
struct Tally {
    made: u64,
    copied: u64,
    refused: u64,
}

/// No settings first, then others at which the text reads. Some are outside a slider's range.
fn readings(text: &str, random: &mut Random) -> Vec<(Settings, Protocol)> {
    let parameters = parse(text, &[]).parameters;
    let mut all = vec![Settings::new()];
    for _ in 0..5 {
        let value = |it: &crate::Parameter| {
            (it.name.clone(), i64::from(random.below(it.max.min(4) as usize + 2)))
        };
        let settings = parameters.iter().map(value).collect();
        if !all.contains(&settings) {
            all.push(settings);
        }
    }
    all.into_iter().filter_map(|it| parse(text, &it).protocol.map(|read| (it, read))).collect()
}

fn random_edit(random: &mut Random, text: &str, protocol: &Protocol) -> Edit {
    let names = protocol.location_names();
    let (name, other) = (pick(random, names), pick(random, names));
    let ends = protocol.rules.iter().map(|it| [it.from, it.to].map(|q| names[q.index()].clone()));
    let [from, to] = pick(random, &ends.chain([[name.clone(), other.clone()]]).collect::<Vec<_>>());
    let fresh = match random.below(3) {
        0 => sources(text, &[]).fresh_name,
        _ => pick(random, &[&NAMES[..], &["dead", "looked", "saw1"]].concat()).to_owned(),
    };
    let label = pick(random, &["R(@0)", "W(@new)", "R(@#, 2) W(@4)", "W(@0), R(@1)"]);
    let label = match &protocol.register_names[..] {
        [] => label.replace('@', ""),
        [first, .., last] if random.below(2) == 0 => {
            format!("R({first}: 0) R({last}: 1, 3) W({last}: 0) W({first}: 5)")
        }
        registers => label.replace('@', &format!("{}: ", pick(random, registers))),
    };
    let at = (random.below(900) as i32 - 300, random.below(900) as i32 - 300);
    match random.below(14) {
        0 => Edit::AddLocation { name: fresh, at },
        1 | 2 => Edit::MoveLocation { name, to: at },
        3 | 4 => Edit::RenameLocation { name, to: fresh },
        5 => Edit::DeleteLocation { name },
        6 if name != protocol.start_name() => Edit::SetStart { name },
        6 | 7 => Edit::SetTarget { target: protocol.target_names().all(|it| it != name), name },
        8 => Edit::SetLeader { leader: protocol.leader_names().all(|it| it != name), name },
        9 => Edit::AddRule { from: name, to: other, label, at: None },
        10 => Edit::AddRule { from: name, to: fresh, label, at: Some(at) },
        11 => Edit::Relabel { from, to, label },
        12 => Edit::DeleteArrow { from, to },
        _ => Edit::ClearPlaces,
    }
}

/// `before` after `change`, if that can be made. Only the values that `after` has too are compared.
fn models(before: &Protocol, after: &Protocol, change: &Edit) -> Option<(Model, Model)> {
    let is_wide = |it: &Protocol| {
        let mut reads = it.rules.iter().flat_map(|rule| &rule.reads);
        reads.any(|read| read.values.len() + 1 >= it.value_names.len())
    };
    let is_exact = !is_wide(before) && !is_wide(after);
    let has = |it: &Protocol, value: &str| it.value_names.iter().any(|it| it == value);
    let compared = |value: &str| is_exact || (has(before, value) && has(after, value));
    let rule = match change {
        Edit::AddRule { label, .. } | Edit::Relabel { label, .. } => format!("a -> a : {label}"),
        _ => String::new(),
    };
    let registers: Vec<_> = before.register_names.iter().map(|it| format!("{it} = 0")).collect();
    let registers = if registers.is_empty() { "0".to_owned() } else { registers.join(", ") };
    let typed = format!("start a; target a; register {registers}; {rule}").parse().ok()?;
    let mut wanted = Model::of(before, &compared);
    wanted.edit(change, &Model::of(&typed, &compared))?;
    Some((wanted, Model::of(after, &compared)))
}

/// Takes from `got` what `change` leaves open.
fn allow_for(change: &Edit, is_present: bool, wanted: &mut Model, got: &Model) {
    // At other values, a location that nothing names any longer may go, unless it is a target.
    for name in wanted.places.clone().into_keys().filter(|it| !is_present && !got.has(it)) {
        let is_target = wanted.targets.iter().any(|list| list.contains(&name));
        if wanted.is_lone(&name) && wanted.places[&name].is_none() && !is_target {
            wanted.edit(&Edit::DeleteLocation { name }, got);
        }
    }
    for (name, place) in &got.places {
        let is_open = match change {
            // A coordinate goes on following its parameters.
            Edit::MoveLocation { name: moved, .. } => name == moved && !is_present,
            Edit::ClearPlaces => true,
            Edit::AddLocation { .. } | Edit::AddRule { .. } | Edit::Relabel { .. } => false,
            Edit::RenameLocation { .. } => false,
            // These may have to keep a location by placing it.
            _ => place.is_some(),
        };
        if let Some(known) = wanted.places.get_mut(name).filter(|_| is_open) {
            *known = *place;
        }
    }
}

fn comments(text: &str) -> Vec<&str> {
    let lines = text.split(['\n', '\r']);
    let comments = lines.filter_map(|it| Some(it[it.find('§').or(it.find("// "))?..].trim()));
    let mut comments: Vec<_> = comments.collect();
    comments.sort_unstable();
    comments
}

/// Holds the text `edited` to the model's `change` of `before`.
fn compare(before: &Protocol, change: &Edit, edited: &str, settings: &Settings, context: &str) {
    let context = format!("at {settings:?}: {context}\n{edited}");
    let after = parse(edited, settings);
    let after = after.protocol.unwrap_or_else(|| panic!("{:?} {context}", after.diagnostics));
    if let Edit::RenameLocation { name, to } = change {
        let position = before.location_names.iter().position(|old| old == name);
        assert!(position.is_none_or(|at| after.location_names[at].starts_with(to)), "{context}");
        let location_names = before.location_names.clone();
        return assert_eq!(&Protocol { location_names, ..after }, before, "{context}");
    }
    let (mut wanted, got) = models(before, &after, change).expect(&context);
    allow_for(change, settings.is_empty(), &mut wanted, &got);
    assert_eq!(got, wanted, "{context}");
}

/// Checks what `change` comes to, and gives the text after it, which may be the flat copy.
fn carried_out(
    text: &str,
    change: &Edit,
    random: &mut Random,
    tally: &mut Tally,
) -> Option<String> {
    let mut readings = readings(text, random);
    let outcome = edit(text, &[], change);
    let context = format!("{change:?}\n{text}\n--- {outcome:?}");
    let edited = match outcome {
        Err(refusal) => {
            let (present, refusal) = (&readings[0].1, refusal.to_string());
            let is_due = models(present, present, change).is_none();
            let excuses = ["would clash", "no arrow", "is a condition", "something else"];
            assert!(is_due || excuses.iter().any(|words| refusal.contains(words)), "{context}");
            assert!(!matches!(change, Edit::MoveLocation { .. }), "{context}");
            tally.refused += 1;
            return None;
        }
        Ok(Edited::Generated { copy, .. }) => {
            assert!(!matches!(change, Edit::MoveLocation { .. }), "{context}");
            readings.truncate(1);
            tally.copied += 1;
            copy.expect(&context)
        }
        Ok(Edited::Changes(changes)) => {
            assert!(changes.windows(2).all(|pair| pair[0].span.1 <= pair[1].span.0), "{context}");
            let edited = applied(text, &changes);
            assert_eq!(comments(&edited), comments(text), "{context}");
            // These leave alone the arrows and places that only other values of the parameters make.
            if matches!(change, Edit::Relabel { .. } | Edit::DeleteArrow { .. } | Edit::ClearPlaces)
            {
                readings.truncate(1);
            }
            // A label may name a register that other values lack, which is an error there.
            if let Edit::AddRule { label, .. } = change {
                let mut named = readings[0].1.register_names.clone();
                named.retain(|register| label.contains(&format!("({register}:")));
                readings.retain(|(_, other)| {
                    named.iter().all(|name| other.register_names.contains(name))
                });
            }
            // An arrow counts as making its ends, even at a value where it reads nothing.
            if text.contains("2..n)") {
                readings.retain(|(settings, _)| {
                    settings.iter().all(|(name, value)| name != "n" || *value >= 2)
                });
            }
            tally.made += 1;
            edited
        }
    };
    for (settings, before) in &readings {
        compare(before, change, &edited, settings, &context);
    }
    Some(edited)
}

fn edit_at_random(mut text: String, edits: u32, random: &mut Random, tally: &mut Tally) {
    for _ in 0..edits {
        let protocol = text.parse().unwrap_or_else(|error| panic!("{error} in\n{text}"));
        let change = random_edit(random, &text, &protocol);
        text = carried_out(&text, &change, random, tally).unwrap_or(text);
    }
}

#[test]
fn an_edit_of_a_random_text_holds_for_every_value_of_the_parameters_or_goes_to_a_copy() {
    let mut tally = Tally::default();
    for seed in 0..rounds(150) {
        let mut random = Random::new(seed);
        edit_at_random(random_text(&mut random), 6, &mut random, &mut tally);
    }
    assert!(tally.made > tally.copied + tally.refused && tally.copied > 0, "{tally:?}");
}

#[test]
fn an_edit_of_an_example_holds_for_every_value_of_the_parameters_or_goes_to_a_copy() {
    let mut tally = Tally::default();
    let small = gallery().iter().filter(|it| it.text.len() < 4000);
    for (example, seed) in small.cycle().zip(0..rounds(100)) {
        edit_at_random(example.text.to_owned(), 3, &mut Random::new(seed), &mut tally);
    }
    assert!(tally.made > tally.copied + tally.refused, "{tally:?}");
}
