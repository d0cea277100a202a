//! Warns of locations that no process can reach, and of values that are read but never held.
//!
//! It supposes that a value, once held, can be read at any later time. That errs only towards
//! reaching too much, so every warning is true.

use super::problem::{Problem, Problems, quote, similar};
use super::source_map::SourceMap;
use crate::protocol::{Location, Protocol, Value};

/// How many warnings of each kind are given.
const MOST: usize = 20;

/// `listing` has the indices of the rules whose reads name their values.
pub(super) fn warn(protocol: &Protocol, map: &SourceMap, listing: &[usize], out: &mut Problems) {
    let Reach { reached, held, .. } = Reach::of(protocol);

    for location in protocol.locations().filter(|it| !reached[it.index()]).take(MOST) {
        let what = if protocol.is_target(location) { "the target" } else { "the location" };
        let name = quote(protocol.location_name(location));
        let span = map.mentions[location.index()][0].span;
        out.report(Problem::warning(span, format!("no process can reach {what} {name}")));
    }

    let mut unheld: Vec<Value> = protocol.values().filter(|it| !held[it.index()]).collect();
    let mut warnings = 0;
    for &rule in listing {
        let runs = protocol.rules[rule].read.iter().flat_map(|read| read.runs());
        let mut first = None;
        for run in runs {
            let position = |bound| unheld.partition_point(|value| value.0 < bound);
            let inside = position(run.start)..position(run.end);
            first = first.or(unheld.drain(inside).next());
        }
        let (Some(value), Some(origin)) = (first, map.origins_of(rule).next()) else { continue };
        let name = protocol.value_name(value);
        let message = format!("{} is read, but the register never holds it", quote(name));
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

/// A least fixed point. Each rule waits for its location, and for any one value of its read.
struct Reach<'p> {
    protocol: &'p Protocol,
    reached: Vec<bool>,
    held: Vec<bool>,
    /// By location, the rules that leave it.
    leaving: Vec<Vec<u32>>,
    /// A segment tree over the values: a rule waits at the few nodes that cover each of its runs.
    waiting: Vec<Vec<u32>>,
    readable: Vec<bool>,
    /// The rules that may have become able to fire.
    woken: Vec<u32>,
}

impl<'p> Reach<'p> {
    fn of(protocol: &'p Protocol) -> Self {
        let (locations, values) = (protocol.locations().len(), protocol.values().len());
        let mut reach = Self {
            protocol,
            reached: vec![false; locations],
            held: vec![false; values],
            leaving: vec![Vec::new(); locations],
            waiting: vec![Vec::new(); 2 * values],
            readable: protocol.rules.iter().map(|rule| rule.read.is_none()).collect(),
            woken: Vec::new(),
        };
        for (index, rule) in (0..).zip(&protocol.rules) {
            reach.leaving[rule.from.index()].push(index);
            for run in rule.read.iter().flat_map(|read| read.runs()) {
                reach.wait(index, values + run.start as usize, values + run.end as usize);
            }
        }
        reach.enter(protocol.start);
        reach.hold(protocol.register);
        reach.close();
        reach
    }

    fn wait(&mut self, rule: u32, mut start: usize, mut end: usize) {
        while start < end {
            if start % 2 == 1 {
                self.waiting[start].push(rule);
            }
            if end % 2 == 1 {
                self.waiting[end - 1].push(rule);
            }
            (start, end) = (start.div_ceil(2), end / 2);
        }
    }

    fn close(&mut self) {
        while let Some(index) = self.woken.pop() {
            let rule = &self.protocol.rules[index as usize];
            if self.reached[rule.from.index()] && self.readable[index as usize] {
                self.enter(rule.to);
                if let Some(value) = rule.write {
                    self.hold(value);
                }
            }
        }
    }

    fn enter(&mut self, location: Location) {
        self.reached[location.index()] = true;
        self.woken.append(&mut self.leaving[location.index()]);
    }

    fn hold(&mut self, value: Value) {
        self.held[value.index()] = true;
        let mut node = self.held.len() + value.index();
        while node > 0 {
            for rule in std::mem::take(&mut self.waiting[node]) {
                self.readable[rule as usize] = true;
                self.woken.push(rule);
            }
            node /= 2;
        }
    }
}
