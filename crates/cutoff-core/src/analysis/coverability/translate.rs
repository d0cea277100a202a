//! A protocol as a Petri net, with a place for each location and for each value of each register.
//!
//! A rule becomes a transition for each choice of the values that it may find. Each way to meet the
//! target becomes a transition to the goal.

use super::net::{GOAL, Kind, Net, Origin, POOL, Transition};
use crate::analysis::reduction::Reduced;
use crate::budget::{Meter, Stop};
use crate::model::condition::{Condition, Count};
use crate::model::protocol::{Location, Protocol, Register, Rule, Value};
use crate::sets::marking::{Marking, Place, Tokens, join, plus};

/// A net with more transitions is not built.
const MOST_TRANSITIONS: usize = 1 << 20;

/// The places of a protocol.
pub(super) struct Translation<'p> {
    protocol: &'p Protocol,
    kinds: Vec<Kind>,
    initial: Marking,
    /// By register and value, a place. A register with one value needs none.
    values: Vec<Vec<Place>>,
    /// A register that every rule reads or writes.
    control: Option<Register>,
    /// Lists of locations, each with a place that counts their processes, but for the pool's.
    sums: Vec<(&'p [Location], Place)>,
}

fn one(place: Place) -> Marking {
    vec![Tokens::new(place, 1)]
}

impl<'p> Translation<'p> {
    pub fn new(reduced: &'p Reduced) -> Self {
        let protocol = &reduced.protocol;
        let mut kinds = vec![Kind::Location; 2 + protocol.locations().len()];
        kinds[GOAL] = Kind::Sum;
        let control = protocol.registers().find(|&register| {
            let touches =
                |rule: &Rule| rule.write_of(register).is_some() || rule.read_of(register).is_some();
            let mut going_on = protocol.rules.iter().filter(|rule| !protocol.ends_run(rule.to));
            reduced.values_of(register) > 1 && going_on.all(touches)
        });
        let mut place = |kind: Kind| {
            kinds.push(kind);
            kinds.len() - 1
        };
        let values = protocol.registers().map(|register| {
            let kind =
                if control == Some(register) { Kind::Control } else { Kind::Value(register.0) };
            let count = Some(reduced.values_of(register)).filter(|&count| count > 1);
            (0..count.unwrap_or(0)).map(|_| place(kind)).collect()
        });
        let values = values.collect();
        let lists =
            protocol.target.counts().filter(|it| it.locations.len() > 1 && it.horizon() > 1);
        let sums = lists.map(|count| (&count.locations[..], place(Kind::Sum))).collect();

        let mut this = Self { protocol, kinds, initial: Vec::new(), values, control, sums };
        let leaders = protocol.leaders.iter().map(|&leader| this.process_in(leader));
        let firsts = protocol.registers().zip(&protocol.first_values);
        let firsts = firsts.filter_map(|(register, &first)| this.holding(register, first).map(one));
        this.initial = leaders.chain(firsts).fold(Vec::new(), |sum, more| plus(&sum, &more));
        this
    }

    /// How many transitions the rules give, unless that is too many.
    pub fn size(&self) -> Option<usize> {
        self.protocol.rules.iter().try_fold(0, |sum: usize, rule| {
            let choices = self.choices(rule);
            let product = choices.iter().fold(1, |all, it| it.1.len().saturating_mul(all));
            Some(sum.saturating_add(product)).filter(|&sum| sum <= MOST_TRANSITIONS)
        })
    }

    pub fn net(&self, meter: &mut Meter) -> Result<Net, Stop> {
        let (kinds, initial) = (self.kinds.clone(), self.initial.clone());
        let mut net = Net { kinds, initial, transitions: Vec::new(), origins: Vec::new() };
        meter.take(net.bytes())?;
        for (index, rule) in (0..).zip(&self.protocol.rules) {
            let origin = net.origin(Origin::Rule(index));
            let (takes, gives) = (self.process_in(rule.from), self.process_in(rule.to));
            let choices = self.choices(rule);
            let product: usize = choices.iter().map(|it| it.1.len()).product();
            for mut choice in 0..product {
                let mut transition =
                    Transition { takes: takes.clone(), gives: gives.clone(), origin };
                for (written, found) in &choices {
                    let place = found[choice % found.len()];
                    choice /= found.len();
                    transition.takes = plus(&transition.takes, &one(place));
                    transition.gives = plus(&transition.gives, &one(written.unwrap_or(place)));
                }
                meter.work(transition.arcs())?;
                meter.take(transition.bytes())?;
                net.transitions.push(transition);
            }
        }
        let mut ways = self.ways(&self.protocol.target, true, meter)?;
        if let Some(control) = self.control {
            let any =
                self.values[control.index()].iter().map(|&place| one(place)).collect::<Vec<_>>();
            let is_control = |it: &Tokens| self.kinds[it.place()] == Kind::Control;
            let (bound, free): (_, Vec<_>) =
                ways.into_iter().partition(|it| it.iter().any(is_control));
            ways = bound;
            ways.extend(both(&free, &any, meter)?);
        }
        let origin = net.origin(Origin::Target);
        for takes in ways {
            let transition = Transition { takes, gives: one(GOAL), origin };
            meter.take(transition.bytes())?;
            net.transitions.push(transition);
        }
        Ok(net)
    }

    fn place_of(&self, location: Location) -> Place {
        if location == self.protocol.start { POOL } else { 2 + location.index() }
    }

    fn holding(&self, register: Register, value: Value) -> Option<Place> {
        self.values[register.index()].get(value.index()).copied()
    }

    /// The tokens of one process.
    fn process_in(&self, location: Location) -> Marking {
        let place = self.place_of(location);
        let sums = self.sums.iter();
        let sums = sums.filter(|it| place != POOL && it.0.binary_search(&location).is_ok());
        [place].into_iter().chain(sums.map(|it| it.1)).map(|it| Tokens::new(it, 1)).collect()
    }

    /// For each register that matters to `rule`: the place that it writes, and those it may find.
    fn choices(&self, rule: &Rule) -> Vec<(Option<Place>, Vec<Place>)> {
        let choice = |register: Register| {
            let values = &self.values[register.index()];
            let written = rule.write_of(register).and_then(|value| self.holding(register, value));
            let found = match rule.read_of(register) {
                Some(read) => read.iter().map(|value| values[value.index()]).collect(),
                None if written.is_some() || self.control == Some(register) => values.clone(),
                None => return None,
            };
            Some((written, found))
        };
        self.protocol.registers().filter_map(choice).collect()
    }

    /// Markings such that `condition` has this `truth` exactly above one of them.
    fn ways(
        &self,
        condition: &Condition,
        truth: bool,
        meter: &mut Meter,
    ) -> Result<Vec<Marking>, Stop> {
        match condition {
            Condition::Count(count) => Ok(self.ways_to_count(count, truth)),
            Condition::Read(read) => {
                let places = &self.values[read.register.index()];
                let values = (0..places.len().max(1) as u32).map(Value);
                let accepted = values.filter(|&value| read.values.contains(value) == truth);
                let way = |value| self.holding(read.register, value).map_or(Vec::new(), one);
                Ok(accepted.map(way).collect())
            }
            Condition::Not(part) => self.ways(part, !truth, meter),
            Condition::And(parts) | Condition::Or(parts) => {
                let needs_all = matches!(condition, Condition::And(_)) == truth;
                let mut all = if needs_all { vec![Vec::new()] } else { Vec::new() };
                for part in parts {
                    let ways = self.ways(part, truth, meter)?;
                    meter.take(64 * ways.len())?;
                    if needs_all {
                        all = both(&all, &ways, meter)?;
                    } else {
                        all.extend(ways);
                    }
                }
                Ok(all)
            }
        }
    }

    fn ways_to_count(&self, count: &Count, truth: bool) -> Vec<Marking> {
        let least = [0, count.bound, count.bound + 1];
        let least = match least.into_iter().find(|&it| count.accepts(it) == truth) {
            None => return Vec::new(),
            Some(0) => return vec![Vec::new()],
            Some(least) => least,
        };
        let Some(&(_, sum)) = self.sums.iter().find(|it| it.0 == count.locations) else {
            let each = count.locations.iter();
            return each.map(|&it| vec![Tokens::new(self.place_of(it), least)]).collect();
        };
        let most_waiting = if count.locations.contains(&self.protocol.start) { least } else { 0 };
        let split =
            |waiting| plus(&[Tokens::new(POOL, waiting)], &[Tokens::new(sum, least - waiting)]);
        (0..=most_waiting).map(split).collect()
    }
}

/// The least markings that are above one of `left` and one of `right`.
fn both(left: &[Marking], right: &[Marking], meter: &mut Meter) -> Result<Vec<Marking>, Stop> {
    if left.len().saturating_mul(right.len()) > MOST_TRANSITIONS / 16 {
        return Err(Stop::Memory);
    }
    let mut all = Vec::new();
    for (first, second) in left.iter().flat_map(|it| right.iter().map(move |other| (it, other))) {
        let way = join(first, second);
        meter.work(1 + way.len())?;
        meter.take(64 + 2 * size_of_val(&way[..]))?;
        all.push(way);
    }
    Ok(all)
}
