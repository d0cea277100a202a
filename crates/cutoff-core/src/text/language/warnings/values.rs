//! Warns of a value that is read but never held, and of one that is written and never read, if it
//! seems misspelt or is the name of a register or a variable.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::spelling::is_slip;
use super::{Context, MOST, MOST_COMPARED};
use crate::model::protocol::{Register, Value};
use crate::model::value_set::ValueSet;
use crate::text::language::problem::{Problem, Problems, quote, similar};
use crate::text::language::registers::Accesses;
use crate::text::language::sightings::{Access, Sighting, Sightings};
use crate::text::language::source_map::Span;
use crate::text::language::stems::ends_in_digit;

/// A sighting, with the numbers that the protocol has.
struct Use {
    register: Register,
    values: Range<u32>,
    access: Access,
    span: Span,
    owner: u32,
    is_in_loop: bool,
}

struct Uses<'u> {
    context: &'u Context<'u>,
    list: Vec<Use>,
    /// By value, the positions of its writes in the list.
    writes: Vec<Vec<usize>>,
    /// The words that a write has as its value, in any block.
    written_words: FxHashSet<&'u str>,
    /// The names of the variables, by their lower case.
    variables: FxHashMap<String, &'u str>,
}

pub(super) fn warn(
    context: &Context,
    sightings: &Sightings,
    accesses: &Accesses,
    out: &mut Problems,
) {
    let numbered =
        |&Sighting { register, values, access, span, owner, is_in_loop }: &Sighting| Use {
            register: accesses.register(register),
            values: accesses.values.indices(values),
            access,
            span,
            owner,
            is_in_loop,
        };
    let list: Vec<Use> = sightings.list.iter().map(numbered).collect();
    let mut writes = vec![Vec::new(); context.protocol.value_names.len()];
    for (position, used) in list.iter().enumerate() {
        writes[used.values.start as usize]
            .extend((used.access == Access::Written).then_some(position));
    }
    let tree = context.tree;
    let written_words =
        tree.words.iter().filter(|word| word.is_written).map(|word| &*word.text).collect();
    let variables = tree.variables.iter().map(|&(symbol, _)| tree.word(symbol).text.as_str());
    let variables = variables.map(|name| (name.to_lowercase(), name)).collect();
    let uses = Uses { context, list, writes, written_words, variables };
    uses.unheld(out);
    if sightings.is_complete() {
        uses.unread(out);
    }
}

impl Uses<'_> {
    fn unheld(&self, out: &mut Problems) {
        let (held, count) = (&self.context.estimate.held, self.context.protocol.value_names.len());
        let unheld: Vec<ValueSet> = held.iter().map(|held| held.complement(count)).collect();
        let (mut reads, mut values) = (FxHashSet::default(), FxHashSet::default());
        for read in self.list.iter().filter(|used| used.access != Access::Written) {
            let ranges = unheld[read.register.index()].ranges();
            let next = ranges.get(ranges.partition_point(|range| range.end <= read.values.start));
            let Some(next) = next.filter(|next| next.start < read.values.end) else { continue };
            let value = Value(next.start.max(read.values.start));
            let is_all = next.start <= read.values.start && read.values.end <= next.end;
            let is_due = match read.access {
                Access::Awaited => true,
                Access::Asked => is_all,
                _ => is_all && !self.is_precaution(read, value, out.text()),
            };
            if is_due && !reads.contains(&read.owner) && values.insert((read.register, value)) {
                reads.insert(read.owner);
                out.report(self.never_held(read, value, out));
            }
            if reads.len() == MOST {
                return;
            }
        }
    }

    /// Whether a `not` excludes what another turn of its loop, or another variant of the text, holds.
    fn is_precaution(&self, read: &Use, value: Value, text: &str) -> bool {
        let name = self.context.protocol.value_name(value);
        let is_computed = text[read.span.range()] != *name && ends_in_digit(name);
        (read.is_in_loop && is_computed && !self.is_lone_stem(read, text))
            || (self.written_words.contains(name) && self.writes_of(value).next().is_none())
            || self.writes_of(value).any(|write| write.register == read.register)
    }

    fn is_lone_stem(&self, used: &Use, text: &str) -> bool {
        self.context.stands_once(used.span) && text[used.span.range()].ends_with(']')
    }

    fn writes_of(&self, value: Value) -> impl Iterator<Item = &Use> {
        self.writes[value.index()].iter().map(|&position| &self.list[position])
    }

    fn never_held(&self, read: &Use, value: Value, out: &Problems) -> Problem {
        let Context { protocol, estimate, .. } = self.context;
        let (name, holder) = (protocol.value_name(value), self.holder(read.register));
        let word = quote(name);
        if self.is_register(name) {
            let message = format!(
                "this compares with the word {word}, and not with what the register {word} holds"
            );
            let help = "to compare two registers, read both for each value: `R(x: 0) R(y: 0)` in a \
                rule, `R(x: 0) and R(y: 0)` in a condition";
            return Problem::warning(read.span, message).help(help);
        }
        let warning =
            Problem::warning(read.span, format!("{word} is read, but {holder} never holds it"));
        if let Some(write) = self.writes_of(value).find(|write| write.register == read.register) {
            let line = out.line(write.span);
            return warning.help(format!("line {line} writes it, but that rule can never fire"));
        }
        if let Some(write) = self.writes_of(value).next() {
            return warning
                .help(format!("is {} meant, which is given it?", self.holder(write.register)));
        }
        // In a family such as `f0`, `f1`, … every name is one slip from the next.
        let held =
            estimate.held[read.register.index()].iter().map(|other| protocol.value_name(other));
        let meant =
            similar(name, held.filter(|other| !ends_in_digit(name) || is_slip(name, other)));
        let is_lone_write = |other: &str| {
            let mut writes = self.list.iter().filter(|used| used.access == Access::Written);
            writes.any(|write| self.name(write) == other && self.context.stands_once(write.span))
        };
        match meant {
            Some(other) if !self.context.stands_once(read.span) && is_lone_write(other) => {
                warning.help(format!("is {} meant to be this value?", quote(other)))
            }
            _ => warning.help("make it the first value in `register`, add a rule that writes it, or take it out").suggest_for(
                name,
                meant.filter(|_| read.values.len() == 1),
                out,
            ),
        }
    }

    fn unread(&self, out: &mut Problems) {
        let read_by = |is_reader: fn(Access) -> bool| -> Vec<ValueSet> {
            let of = |register| {
                let reads = self
                    .list
                    .iter()
                    .filter(|used| used.register == register && is_reader(used.access));
                ValueSet::from_ranges(reads.map(|read| read.values.clone()))
            };
            self.context.protocol.registers().map(of).collect()
        };
        let awaited = read_by(|access| access == Access::Awaited);
        let read = read_by(|access| access != Access::Written);

        let (mut spans, mut compared) = (FxHashSet::default(), 0);
        for write in self.list.iter().filter(|used| used.access == Access::Written) {
            let (name, register) = (self.name(write), write.register.index());
            let (word, value) = (quote(name), Value(write.values.start));
            if spans.len() == MOST
                || spans.contains(&write.span)
                || awaited[register].contains(value)
            {
                continue;
            }
            let warning = if self.is_register(name) {
                let message =
                    format!("this writes the word {word}, and not what the register {word} holds");
                let help = "to copy, make a rule for each value: `for v in 0..3 { a -> b : R(y: v) W(x: v) }`";
                Problem::warning(write.span, message).help(help)
            } else if read[register].contains(value) {
                continue;
            } else if let Some(variable) = self.variable_like(write) {
                let message = format!(
                    "this writes the word {word}, and not the number in {}",
                    quote(variable)
                );
                let help = "a variable counts only in its own loop, and in its own letter case";
                Problem::warning(write.span, message).help(help)
            } else if self.context.stands_once(write.span) && compared < MOST_COMPARED {
                compared += 1;
                let Some(meant) = self.twin(write) else { continue };
                let message = format!("{word} stands only here, and nothing reads it");
                Problem::warning(write.span, message).suggest_for(name, Some(meant), out)
            } else {
                continue;
            };
            spans.insert(write.span);
            out.report(warning);
        }
    }

    /// A value of the same register that is one slip away, and that stands more than once.
    fn twin(&self, write: &Use) -> Option<&str> {
        let others = self.list.iter().filter(|other| other.register == write.register);
        let others = others.filter(|other| !self.context.stands_once(other.span));
        others.map(|other| self.name(other)).find(|other| is_slip(self.name(write), other))
    }

    /// The variable that a word seems meant as, where the register starts with a number.
    fn variable_like(&self, write: &Use) -> Option<&str> {
        let protocol = self.context.protocol;
        let first = protocol.value_name(protocol.first_values[write.register.index()]);
        let name = self.name(write);
        if ends_in_digit(name) || first.parse::<i64>().is_err() {
            return None;
        }
        self.variables.get(&name.to_lowercase()).copied()
    }

    /// The name of its first value.
    fn name(&self, used: &Use) -> &str {
        self.context.protocol.value_name(Value(used.values.start))
    }

    fn is_register(&self, name: &str) -> bool {
        self.context.protocol.register_names.iter().any(|register| register == name)
    }

    fn holder(&self, register: Register) -> String {
        let name = self.context.protocol.register_names.get(register.index());
        name.map_or("the register".to_owned(), |name| quote(name))
    }
}
