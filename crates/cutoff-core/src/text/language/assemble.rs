//! Checks an expansion as a whole, and makes the protocol and its source map from it.
//!
//! Locations are numbered in an order that the flat text keeps: the start, the leaders, the ends
//! of the rules, those that guards count, the targets, and those that are only placed.

use super::expand::{DraftRule, Expansion};
use super::look_alikes::{self, Spelt};
use super::problem::{Problem, Problems, nearest, quote, similar};
use super::registers::Accesses;
use super::source_map::{Mention, Origin, SourceMap, Span};
use super::syntax::Tree;
use super::warnings;
use crate::model::blueprint::{Blueprint, Flaw};
use crate::model::condition::Folded;
use crate::model::protocol::{Location, Objective, Protocol, Read, Rule};

/// How many errors of one kind search all names for a suggestion.
const MOST_SUGGESTIONS: usize = 5;

pub(super) fn assemble(
    tree: &Tree,
    mut made: Expansion,
    problems: &mut Problems,
) -> Option<(Protocol, SourceMap)> {
    if problems.is_stopped() {
        return None;
    }
    let value_names = made.values.seal();
    check_declarations(&made, problems);
    made.registers.check(problems);
    check_counted(&made, problems);
    check_objective(&made, problems);
    check_data(&made, &value_names, problems);
    if problems.failures() > 0 {
        return None;
    }
    warn_of_look_alikes(tree, &made, &value_names, problems);
    let target = made.target?;
    let accesses = Accesses { registers: &made.registers, values: &made.values };

    let mut numbering = Numbering { new: vec![None; made.locations.len()], old: Vec::new() };
    let start = made.start.map(|(_, at)| numbering.of(at));
    let leaders = made.leaders.iter().map(|&at| numbering.of(at)).collect();
    let mut drafts: Vec<_> = made.rules.into_iter().collect();
    drafts.sort_by_key(|&(_, position)| position);
    let mut rules = Vec::with_capacity(drafts.len());
    let mut sources = Vec::with_capacity(drafts.len());
    for ((draft, _), origins) in drafts.into_iter().zip(made.rule_origins) {
        if let Some(rule) = rule(&draft, &accesses, &mut numbering) {
            rules.push(rule);
            sources.push(origins);
        } else if let Some(origin) = origins.first().map(|&origin| &made.origins[origin as usize]) {
            warn_of_clashing_reads(&draft, origin, &accesses, problems);
        }
    }
    for guard in rules.iter_mut().filter_map(|rule| rule.guard.as_mut()) {
        guard.renumber(&mut |at| numbering.of(at.0));
    }
    let condition = target.1.finish(&accesses, &mut |at| numbering.of(at));
    for (index, _) in (0..).zip(&made.locations).filter(|(_, draft)| draft.place.is_some()) {
        numbering.of(index);
    }

    made.watches.warn(&made.locations, problems);
    let watches = made.watches.finish(&numbering.new, &accesses);

    let mut blueprint = Blueprint {
        location_names: Vec::new(),
        value_names,
        register_names: made.registers.names().map(str::to_owned).collect(),
        first_values: accesses.first_values(),
        start,
        leaders,
        target: condition,
        objective: made.objective.map(|(_, objective)| objective).unwrap_or_default(),
        rules,
        places: Vec::new(),
        watches,
    };
    let mut map = SourceMap {
        origins: made.origins,
        target: target.0.argument,
        reading: problems.reading(),
        ..SourceMap::default()
    };
    for old in numbering.old {
        let draft = &mut made.locations[old as usize];
        if let Some((mention, place)) = made.hints.remove(&draft.name) {
            draft.mentions.push(mention);
            draft.place = Some(place);
        }
        draft.mentions.sort_by_key(|mention| mention.span.start);
        draft.mentions.dedup();
        blueprint.location_names.push(std::mem::take(&mut draft.name));
        blueprint.places.push(draft.place.map(|(_, point)| point));
        map.mentions.push(std::mem::take(&mut draft.mentions));
        map.places.push(draft.place.map(|(declaration, _)| declaration));
    }
    let report = |flaw: Flaw| problems.report(Problem::error(Span::default(), flaw.to_string()));
    let (protocol, indices) = Protocol::new(blueprint).map_err(report).ok()?;

    map.rules = vec![Vec::new(); protocol.rules.len()];
    for (origins, index) in sources.into_iter().zip(indices) {
        if let Some(index) = index {
            map.rules[index as usize].extend(origins);
        }
    }
    for origins in &mut map.rules {
        origins.sort();
        origins.dedup();
    }
    warnings::warn(&protocol, &map, tree, (&made.sightings, &accesses), problems);
    Some((protocol, map))
}

/// From the expansion's indices of locations to the protocol's, and back.
struct Numbering {
    new: Vec<Option<Location>>,
    old: Vec<u32>,
}

impl Numbering {
    fn of(&mut self, old: u32) -> Location {
        *self.new[old as usize].get_or_insert_with(|| {
            self.old.push(old);
            Location(self.old.len() as u32 - 1)
        })
    }
}

/// The rule with its ends numbered, unless it plainly never fires. Then it makes no location either.
/// Its guard still has the expansion's indices.
fn rule(draft: &DraftRule, accesses: &Accesses, numbering: &mut Numbering) -> Option<Rule> {
    let (reads, writes) = (accesses.reads(&draft.reads), accesses.writes(&draft.writes));
    if reads.iter().any(|read| read.values.is_empty()) {
        return None;
    }
    let guard = match draft.guard.as_ref().map(|it| it.finish(accesses, &mut Location).folded()) {
        Some(Folded::Constant(false)) => return None,
        Some(Folded::Constant(true)) | None => None,
        Some(Folded::Open(guard)) => Some(guard),
    };
    Some(Rule { from: numbering.of(draft.from), to: numbering.of(draft.to), reads, writes, guard })
}

/// `R(x: 0) R(x: 1)` is mostly meant as a choice. In a loop, it is how two indices are kept apart.
fn warn_of_clashing_reads(
    draft: &DraftRule,
    origin: &Origin,
    accesses: &Accesses,
    out: &mut Problems,
) {
    let is_empty = |read: &Read| read.values.is_empty();
    let each_can_hold = !draft.reads.iter().any(|read| is_empty(&accesses.read(read)));
    if origin.site.in_loop.is_none()
        && each_can_hold
        && accesses.reads(&draft.reads).iter().any(is_empty)
    {
        let message = "this rule never fires, as it needs two values in one register at once";
        let help = "for either value, list both in one read: `R(x: 0, 1)`";
        out.doubt(Problem::warning(origin.label, message).help(help));
    }
}

fn warn_of_look_alikes(tree: &Tree, made: &Expansion, values: &[String], problems: &mut Problems) {
    let spelt = |kind| move |(name, span)| Spelt { name, kind, span };
    let locations = made.locations.iter().map(|it| (it.name.as_str(), it.mentions[0].span));
    look_alikes::warn(&locations.map(spelt("location")).collect::<Vec<_>>(), problems);
    let registers = made.registers.mentions().map(spelt("register"));
    look_alikes::warn(&registers.collect::<Vec<_>>(), problems);
    // A variable may stand where a value does.
    let variables =
        tree.variables.iter().map(|&(name, span)| (tree.word(name).text.as_str(), span));
    let values =
        values.iter().zip(made.values.members()).map(|(name, it)| (name.as_str(), it.span));
    let both = variables.map(spelt("variable")).chain(values.map(spelt("value")));
    look_alikes::warn(&both.collect::<Vec<_>>(), problems);
}

fn check_declarations(made: &Expansion, problems: &mut Problems) {
    let has_processes = made.start.is_some() || !made.leaders.is_empty();
    let required = [
        (has_processes, "start", "`start q0` says where the processes begin"),
        (
            !made.registers.is_empty(),
            "register",
            "`register 0` says what the register holds at first",
        ),
        (made.target.is_some(), "target", "`target qf` says which location is to be reached"),
    ];
    for (_, keyword, help) in required.into_iter().filter(|(given, ..)| !given) {
        let message = format!("the protocol has no `{keyword}` statement");
        problems
            .report(Problem::error(Span::default(), message).help(help).unless_skipped(keyword));
    }
}

/// Refuses a location that the target or a guard counts, and that nothing else vouches for.
fn check_counted(made: &Expansion, problems: &mut Problems) {
    let in_target = |mention: &Mention| {
        made.target.as_ref().is_some_and(|(declaration, _)| declaration.site == mention.site)
    };
    let counts = |mention: &&Mention| mention.in_guard || in_target(mention);
    let (known, unknown): (Vec<_>, Vec<_>) = made.locations.iter().partition(|location| {
        let vouches = |mention| !counts(&mention) && !made.watches.is_site(mention.site);
        location.mentions.iter().any(vouches)
    });
    let unknown = unknown.into_iter().filter_map(|location| {
        Some((location.name.as_str(), location.mentions.iter().find(counts)?))
    });
    for (count, (name, mention)) in unknown.enumerate() {
        if made.registers.names().any(|register| register == name) {
            let message = format!("{} is a register, and no location", quote(name));
            let read = quote(&format!("R({name}: 1)"));
            let help = format!("to ask what it holds, write {read}");
            problems.report(Problem::error(mention.span, message).help(help));
            continue;
        }
        let names = known.iter().map(|location| location.name.as_str());
        let meant = (count < MOST_SUGGESTIONS).then(|| nearest(name, names)).flatten();
        let stem = name.split(|c: char| c.is_ascii_digit()).next().unwrap_or_default();
        let message = match mention.in_guard {
            true => format!("no rule leads to or from {}, which this guard counts", quote(name)),
            false => format!("no rule mentions the target {}", quote(name)),
        };
        let meant = meant.map(|(meant, _)| meant);
        let problem = Problem::error(mention.span, message).suggest_for(name, meant, problems);
        problems.report(problem.unless_skipped(stem));
    }
}

fn check_objective(made: &Expansion, problems: &mut Problems) {
    if let (Some((_, Objective::All)), Some((declaration, target))) = (made.objective, &made.target)
        && !target.is_bare_list()
    {
        let message = "`objective all` takes a bare list of locations, and this is a condition";
        let help = "list the locations where all must be, or use `objective reach` with a \
            condition such as `waiting == 0`";
        problems.report(Problem::error(declaration.argument, message).help(help));
    }
}

fn check_data(made: &Expansion, names: &[String], problems: &mut Problems) {
    if made.data.is_empty() {
        return;
    }
    let values = || names.iter().zip(made.values.members());
    let mut undeclared: Vec<_> = values().filter(|(_, member)| !member.declared).collect();
    undeclared.dedup_by_key(|(_, member)| member.span);
    for (count, (name, member)) in undeclared.into_iter().enumerate() {
        let declared = values().filter(|(_, it)| it.declared).map(|(name, _)| name.as_str());
        let meant = (count < MOST_SUGGESTIONS).then(|| similar(name, declared)).flatten();
        let message = format!("the value {} is not listed in `data`", quote(name));
        let help = "add it there, or leave `data` out to have the values that are mentioned";
        let problem =
            Problem::error(member.span, message).help(help).suggest_for(name, meant, problems);
        problems.report(problem.unless_skipped("data"));
    }
}
