//! The words on an arrow: its rules merged, with sets of values written short.
//!
//! The work for a set is in proportion to its ranges and to what is written, not to its size.

use std::collections::BTreeMap;

use super::text::{Line, TextStyle};
use crate::model::protocol::{Protocol, Read, Register, Rule, Value};
use crate::model::value_set::ValueSet;
use crate::text::language::print::{Printer, streaks};

/// A set that takes more items than this to write ends in an ellipsis. So does a list of rules.
const MOST_ITEMS: usize = 200;

#[derive(Clone, Debug)]
enum Piece<'p> {
    Action(&'static str),
    Sign(&'static str),
    Keyword(&'static str),
    Name(&'p str),
    /// A part of a guard that stays on one line.
    Phrase(String),
    /// A comma between values, where a line may break.
    Comma,
    /// The space between two parts of one step, where a line may break.
    Gap,
}

/// One of the ways to take an arrow.
#[derive(Clone, Debug)]
pub(crate) struct Alternative<'p> {
    pieces: Vec<Piece<'p>>,
    /// Whether it does several things in one step, or has a guard.
    pub is_compound: bool,
}

impl<'p> Alternative<'p> {
    fn single(pieces: Vec<Piece<'p>>) -> Self {
        Self { pieces, is_compound: false }
    }

    fn text(&self) -> String {
        let words = self.pieces.iter().map(|piece| match piece {
            Piece::Action(text) | Piece::Sign(text) | Piece::Keyword(text) | Piece::Name(text) => {
                *text
            }
            Piece::Phrase(phrase) => phrase,
            Piece::Gap => " ",
            Piece::Comma => ", ",
        });
        words.collect()
    }

    /// What stands between the places where a line may break.
    pub fn words(&self) -> impl Iterator<Item = Line> {
        let words = self.pieces.split_inclusive(|piece| matches!(piece, Piece::Comma | Piece::Gap));
        words.map(set_in_type)
    }
}

/// What an arrow says, before it is written as plain text or set in lines.
#[derive(Clone, Debug)]
pub(crate) struct Wording<'p> {
    pub alternatives: Vec<Alternative<'p>>,
    /// How many more there are.
    pub left_out: usize,
}

impl Wording<'_> {
    /// The alternatives as the language spells them, with `or` between each two.
    pub fn text(&self, or: &str) -> String {
        let mut texts: Vec<String> = self.alternatives.iter().map(Alternative::text).collect();
        if self.left_out > 0 {
            texts.push("…".to_owned());
        }
        texts.join(or)
    }
}

fn set_in_type(pieces: &[Piece]) -> Line {
    let mut line = Line::default();
    for piece in pieces {
        match piece {
            Piece::Action(letter) => line.push(letter, TextStyle::Italic),
            Piece::Sign(sign) => line.push(sign, TextStyle::Upright),
            Piece::Keyword(word) => line.push(word, TextStyle::Keyword),
            Piece::Name(name) => line.push_name(name),
            Piece::Phrase(phrase) => line.push_words(phrase),
            Piece::Gap => {}
            Piece::Comma => line.push(",", TextStyle::Upright),
        }
    }
    line
}

/// A condition, cut after its commas and before each "and" and "or". So no comparison is cut.
fn phrases(condition: &str) -> Vec<String> {
    let mut phrases: Vec<String> = Vec::new();
    for word in condition.split(' ') {
        match phrases.last_mut() {
            Some(last) if !last.ends_with(',') && !["and", "or"].contains(&word) => {
                last.extend([" ", word]);
            }
            _ => phrases.push(word.to_owned()),
        }
    }
    phrases
}

/// Writes the labels of one protocol.
pub(crate) struct Labels<'p> {
    protocol: &'p Protocol,
    streaks: Vec<usize>,
    printer: Printer<'p>,
}

impl<'p> Labels<'p> {
    pub fn new(protocol: &'p Protocol) -> Self {
        Self { protocol, streaks: streaks(protocol), printer: Printer::new(protocol) }
    }

    /// For each register all its lone reads as one, then its lone writes, then the other rules.
    pub fn merged<'r>(&self, rules: impl Iterator<Item = &'r Rule>) -> Wording<'p> {
        let mut reads: BTreeMap<Register, Vec<_>> = BTreeMap::new();
        let mut writes: BTreeMap<Register, Vec<_>> = BTreeMap::new();
        let mut compound = Vec::new();
        for rule in rules {
            match (&rule.reads[..], &rule.writes[..], &rule.guard) {
                ([read], [], None) => {
                    reads.entry(read.register).or_default().extend_from_slice(read.values.ranges());
                }
                ([], [write], None) => writes.entry(write.register).or_default().push(write.value),
                _ => compound.push(rule),
            }
        }
        let mut actions = Vec::new();
        for (register, ranges) in reads {
            actions.push(self.read(&Read { register, values: ValueSet::from_ranges(ranges) }));
        }
        for (register, values) in writes {
            if values.len() > 2 {
                actions.push(self.action("W", register, self.list(&values.into_iter().collect())));
            } else {
                actions.extend(values.into_iter().map(|value| self.write(register, value)));
            }
        }
        let singles = actions.into_iter().map(Alternative::single);
        let steps = compound.iter().take(MOST_ITEMS).map(|rule| self.step(rule));
        Wording {
            alternatives: singles.chain(steps).collect(),
            left_out: compound.len().saturating_sub(MOST_ITEMS),
        }
    }

    /// When a location idles: on a read, or else whenever none of its rules can fire.
    pub fn idle(&self, read: Option<&Read>) -> Wording<'p> {
        let pieces = read.map_or(vec![Piece::Sign("otherwise")], |read| self.read(read));
        Wording { alternatives: vec![Alternative::single(pieces)], left_out: 0 }
    }

    fn step(&self, rule: &Rule) -> Alternative<'p> {
        let reads = rule.reads.iter().map(|read| self.read(read));
        let writes = rule.writes.iter().map(|write| self.write(write.register, write.value));
        let mut parts: Vec<_> = reads.chain(writes).collect();
        if let Some(guard) = &rule.guard {
            let condition = format!(" ({})", self.printer.condition(guard));
            let mut phrases = phrases(&condition).into_iter().map(Piece::Phrase);
            parts.push([Piece::Keyword("when")].into_iter().chain(phrases.next()).collect());
            parts.extend(phrases.map(|phrase| vec![phrase]));
        }
        Alternative { pieces: parts.join(&Piece::Gap), is_compound: true }
    }

    /// A read, by what it leaves out if that is much shorter.
    fn read(&self, Read { register, values }: &Read) -> Vec<Piece<'p>> {
        let (inside, others) = (self.list(values), values.complement(self.streaks.len()));
        let outside = self.list(&others);
        let is_named = !self.protocol.register_names.is_empty();
        if others.is_empty() && (values.len() > 1 || is_named) {
            return vec![Piece::Action("R"), Piece::Sign("(*)")];
        }
        let items = if !outside.is_empty() && 2 * outside.len() <= inside.len() && values.len() > 2
        {
            let mut items = outside;
            items[0].insert(0, Piece::Sign("not "));
            items
        } else {
            inside
        };
        self.action("R", *register, items)
    }

    fn write(&self, register: Register, value: Value) -> Vec<Piece<'p>> {
        self.action("W", register, vec![vec![self.name(value)]])
    }

    fn action(
        &self,
        letter: &'static str,
        register: Register,
        items: Vec<Vec<Piece<'p>>>,
    ) -> Vec<Piece<'p>> {
        let mut open = vec![Piece::Action(letter), Piece::Sign("(")];
        if let Some(name) = self.protocol.register_names.get(register.index()) {
            open.extend([Piece::Name(name), Piece::Sign(": ")]);
        }
        [open, items.join(&Piece::Comma), vec![Piece::Sign(")")]].concat()
    }

    fn name(&self, value: Value) -> Piece<'p> {
        Piece::Name(self.protocol.value_name(value))
    }

    /// Single values, and ranges of three or more whose names count up.
    fn list(&self, values: &ValueSet) -> Vec<Vec<Piece<'p>>> {
        let mut items = Vec::new();
        for range in values.ranges() {
            let mut first = range.start;
            while first < range.end {
                if items.len() == MOST_ITEMS {
                    items.push(vec![Piece::Sign("…")]);
                    return items;
                }
                let mut item = vec![self.name(Value(first))];
                let length = (self.streaks[first as usize] as u32).min(range.end - first);
                if length > 2 {
                    first += length - 1;
                    item.extend([Piece::Sign(".."), self.name(Value(first))]);
                }
                items.push(item);
                first += 1;
            }
        }
        items
    }
}
