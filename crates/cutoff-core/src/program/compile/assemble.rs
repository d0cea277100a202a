//! Numbers the places, the registers and the values of a draft, and makes the protocol.

mod counts;

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::cube::{Cube, NOBODY, Subject};
use super::edges::{Edge, Kind, Place};
use super::names::Names;
use super::target::Target;
use super::{Compiled, Draft, Map, Net, Origin, Tuning};
use crate::model::blueprint::Blueprint;
use crate::model::condition::Condition;
use crate::model::protocol::{Location, Objective, Protocol, Read, Register, Rule, Value, Write};
use crate::program::table::Halt;
use crate::text::language::limits::{COUNTED, LEADERS, LOCATIONS, REGISTERS, RULES, VALUES};
use crate::text::language::problem::{Problem, quote};
use crate::text::language::source_map::Span;

/// What the register of a queue holds, by wake-up.
const WAKE_UPS: [&str; 3] = ["nobody", "one", "everybody"];

/// A value of a register. Numbers come first, in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Held<'c> {
    Number(i64),
    Word(&'c str),
}

struct Assembly<'n> {
    net: &'n Net<'n>,
    places: Vec<Place>,
    locations: FxHashMap<Place, Location>,
    registers: Vec<Subject>,
    values: BTreeMap<Held<'n>, Value>,
}

pub(super) fn assemble(
    net: &Net,
    draft: &Draft,
    target: &Target,
    objective: Objective,
    tuning: Tuning,
) -> Result<Compiled, Halt> {
    let mut assembly = Assembly {
        net,
        places: Vec::new(),
        locations: FxHashMap::default(),
        registers: Vec::new(),
        values: BTreeMap::new(),
    };
    let machine = &net.table.machine;
    let has_crowd = machine.size.is_none();
    let edges = assembly.number_places(draft, has_crowd, tuning).map_err(Halt::TooLarge)?;
    assembly.number_registers(&edges, target).map_err(Halt::TooLarge)?;

    let starts: Vec<_> = draft.starts.iter().map(|start| assembly.locations[start]).collect();
    let (leaders, crowd) = starts.split_at(starts.len() - usize::from(has_crowd));
    let first_role = machine.code.roles[0].name.span;
    LEADERS.admit(leaders.len(), first_role).map_err(Halt::TooLarge)?;
    let (mut location_names, mut register_names) = (Names::default(), Names::default());
    assembly.places.iter().for_each(|&place| location_names.push(net.location_name(place)));
    assembly.registers.iter().for_each(|&subject| register_names.push(net.register_name(subject)));
    let value_names = assembly.values.keys().map(|held| match held {
        Held::Number(number) => number.to_string(),
        Held::Word(word) => (*word).to_owned(),
    });
    let blueprint = Blueprint {
        location_names: location_names.list,
        value_names: value_names.collect(),
        register_names: register_names.list,
        first_values: assembly.first_values(),
        start: crowd.first().copied(),
        leaders: leaders.to_vec(),
        target: assembly.condition(target)?,
        objective,
        rules: assembly.rules(&edges)?,
        places: Vec::new(),
        watches: Vec::new(),
    };
    let flawed = |flaw| Problem::error(first_role, format!("{flaw}"));
    let (protocol, indices) = Protocol::new(blueprint).map_err(flawed)?;

    // Of the edges that make one rule, the first stands for it.
    let mut sources: Vec<&Edge> = Vec::new();
    for (edge, index) in edges.iter().zip(indices) {
        sources.extend((index == Some(sources.len() as u32)).then_some(edge));
    }
    let process = |id| &net.table.entry(id).process;
    let line = |place: &Place| machine.line(process(place.process));
    let is_step = |edge: &Edge| matches!(edge.kind, Kind::Step(_));
    Ok(Compiled {
        protocol,
        size: machine.size.filter(|&size| size > 0),
        location_lines: assembly.places.iter().map(line).collect(),
        rule_lines: sources.iter().map(|edge| line(&edge.from).filter(|_| is_step(edge))).collect(),
        may_leave_range: net.may_leave_range(),
        map: Map {
            processes: assembly
                .places
                .iter()
                .map(|it| (process(it.process).clone(), it.is_marked))
                .collect(),
            starts,
            rules: sources.into_iter().map(origin).collect(),
            skipped: draft.skipped.iter().map(|&id| process(id).clone()).collect(),
        },
    })
}

fn origin(edge: &Edge) -> Origin {
    let cell = |&(subject, offset): &(Subject, u32)| match subject {
        Subject::Cell(cell) => Some((cell, offset)),
        _ => None,
    };
    match &edge.kind {
        Kind::Step(wakes) => Origin::Step {
            writes: edge.writes.iter().filter_map(cell).collect(),
            wakes: wakes.clone(),
        },
        Kind::WakeUp => Origin::WakeUp,
        Kind::Mark => Origin::Mark,
    }
}

fn is_register(subject: Subject) -> bool {
    matches!(subject, Subject::Cell(_) | Subject::WakeUp(_) | Subject::Mark)
}

impl<'n> Assembly<'n> {
    /// Numbers what edges lead to from the starts, in the order of the flat text. It gives those edges.
    fn number_places(
        &mut self,
        draft: &Draft,
        has_crowd: bool,
        tuning: Tuning,
    ) -> Result<Vec<Edge>, Problem> {
        let crowd = draft.starts.last().filter(|_| has_crowd);
        crowd.into_iter().chain(&draft.starts).for_each(|&start| self.number(start));
        let mut edges = Vec::new();
        let mut done = 0;
        while let Some(&place) = self.places.get(done) {
            done += 1;
            let mut leaving = draft.leaving(place).to_vec();
            if tuning.merges {
                // The target has been made, so progress no longer sets edges apart.
                leaving.iter_mut().for_each(|edge| edge.is_progress = false);
                leaving = self.net.merged(leaving);
                leaving.retain(|edge| edge.to != place || !edge.writes.is_empty());
            }
            leaving.iter().for_each(|edge| self.number(edge.to));
            edges.extend(leaving);
            RULES.admit(edges.len(), self.net.table.span(place.process))?;
            if self.places.len() > LOCATIONS.most {
                return Err(self.net.table.blame(LOCATIONS));
            }
        }
        Ok(edges)
    }

    fn number(&mut self, place: Place) {
        self.locations.entry(place).or_insert_with(|| {
            self.places.push(place);
            Location(self.places.len() as u32 - 1)
        });
    }

    /// A subject gets a register only if a rule or the target uses it.
    fn number_registers(&mut self, edges: &[Edge], target: &Target) -> Result<(), Problem> {
        let mut subjects = BTreeSet::new();
        for Edge { needs, writes, .. } in edges {
            subjects
                .extend(needs.iter().map(|need| need.0).chain(writes.iter().map(|write| write.0)));
        }
        let mut pending = vec![target];
        while let Some(part) = pending.pop() {
            match part {
                Target::Needs(needs) => subjects.extend(needs.iter().map(|need| need.0)),
                Target::Not(part) => pending.push(part),
                Target::And(parts) | Target::Or(parts) => pending.extend(parts),
                Target::Somebody(_) | Target::AllRest => {}
            }
        }
        self.registers = subjects.into_iter().filter(|&subject| is_register(subject)).collect();
        if self.registers.len() > REGISTERS.most {
            let mut spans: Vec<_> = self.registers.iter().map(|&it| self.declaration(it)).collect();
            spans.sort_unstable();
            let largest = spans.chunk_by(|a, b| a == b).max_by_key(|equal| equal.len());
            let (span, name) = largest.map(|equal| equal[0]).unwrap_or_default();
            let help =
                format!("each variable is a register, and so is each element of {}", quote(name));
            return Err(REGISTERS.passed(span).help(help));
        }

        let mut values = BTreeSet::new();
        for &subject in &self.registers {
            let offsets: Vec<u32> = match subject {
                Subject::Cell(cell) => self.net.values[cell.index()].iter().copied().collect(),
                _ => (0..self.net.possible(subject) as u32).collect(),
            };
            values.extend(offsets.into_iter().map(|offset| self.held(subject, offset)));
            let (span, name) = self.declaration(subject);
            let help = || format!("{} takes {} values", quote(name), self.net.possible(subject));
            VALUES.admit(values.len(), span).map_err(|problem| problem.help(help()))?;
        }
        if values.is_empty() {
            values.insert(Held::Number(0));
        }
        self.values = values.into_iter().zip((0..).map(Value)).collect();
        Ok(())
    }

    /// Where what `subject` belongs to is declared, and its name.
    fn declaration(&self, subject: Subject) -> (Span, &'n str) {
        let (code, layout) = (self.net.table.machine.code, &self.net.table.machine.layout);
        let name = match subject {
            Subject::Cell(cell) => &code.variables[layout.variable_of(cell)].name,
            Subject::WakeUp(queue) => &code.queues[layout.declaration_of(queue)].name,
            _ => &code.roles[0].name,
        };
        (name.span, &name.text)
    }

    fn held(&self, subject: Subject, offset: u32) -> Held<'n> {
        let machine = &self.net.table.machine;
        match subject {
            Subject::Cell(cell) => {
                let value = machine.layout.value(cell, offset);
                machine.code.word(value).map_or(Held::Number(value), Held::Word)
            }
            Subject::WakeUp(_) => Held::Word(WAKE_UPS[offset as usize]),
            _ => Held::Number(offset.into()),
        }
    }

    fn value(&self, subject: Subject, offset: u32) -> Value {
        self.values[&self.held(subject, offset)]
    }

    fn register(&self, subject: Subject) -> Register {
        Register(self.registers.partition_point(|&other| other < subject) as u32)
    }

    /// With nothing shared, the protocol has the one unnamed register.
    fn first_values(&self) -> Vec<Value> {
        let first = |&subject: &Subject| match subject {
            Subject::Cell(cell) => {
                self.value(subject, self.net.table.machine.layout.first[cell.index()])
            }
            _ => self.value(subject, NOBODY),
        };
        if self.registers.is_empty() {
            vec![Value(0)]
        } else {
            self.registers.iter().map(first).collect()
        }
    }

    fn rules(&self, edges: &[Edge]) -> Result<Vec<Rule>, Halt> {
        let (mut rules, mut counted) = (Vec::new(), 0);
        for edge in edges {
            let (reads, guards) = self.reads_and_guards(&edge.needs)?;
            counted += guards
                .iter()
                .flat_map(Condition::counts)
                .map(|it| it.locations.len())
                .sum::<usize>();
            COUNTED
                .admit(counted, self.net.table.span(edge.from.process))
                .map_err(Halt::TooLarge)?;
            let write = |&(subject, offset): &(Subject, u32)| Write {
                register: self.register(subject),
                value: self.value(subject, offset),
            };
            rules.push(Rule {
                from: self.locations[&edge.from],
                to: self.locations[&edge.to],
                reads,
                writes: edge.writes.iter().map(write).collect(),
                guard: Some(Condition::And(guards)),
            });
        }
        Ok(rules)
    }

    fn reads_and_guards(&self, needs: &Cube) -> Result<(Vec<Read>, Vec<Condition>), Problem> {
        let (mut reads, mut guards) = (Vec::new(), Vec::new());
        for (subject, offsets) in needs {
            if is_register(*subject) {
                let values = offsets.iter().map(|&offset| self.value(*subject, offset)).collect();
                reads.push(Read { register: self.register(*subject), values });
            } else {
                guards.push(self.counting(*subject, offsets)?);
            }
        }
        Ok((reads, guards))
    }

    fn condition(&self, target: &Target) -> Result<Condition, Problem> {
        let all = |parts: &[Target]| {
            parts.iter().map(|part| self.condition(part)).collect::<Result<_, _>>()
        };
        Ok(match target {
            Target::Needs(needs) => {
                let (reads, guards) = self.reads_and_guards(needs)?;
                Condition::And(reads.into_iter().map(Condition::Read).chain(guards).collect())
            }
            Target::Somebody(places) => {
                let known = places.iter().filter_map(|place| self.locations.get(place));
                Condition::somebody_in(known.copied().collect())
            }
            Target::AllRest => self.nobody(|entry| !entry.is_resting),
            Target::Not(part) => Condition::Not(Box::new(self.condition(part)?)),
            Target::And(parts) => Condition::And(all(parts)?),
            Target::Or(parts) => Condition::Or(all(parts)?),
        })
    }
}
