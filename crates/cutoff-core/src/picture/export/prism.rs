//! One size as a model in the PRISM language, which PRISM and Storm read.
//!
//! Those tools choose uniformly among the enabled commands, and the scheduler among the distinct
//! successors. So the model has one command per effect, however many rules have that effect.

mod commands;

use std::collections::BTreeSet;
use std::ops::Range;

use self::commands::{Commands, Update};
use super::ExportError;
use super::lines::Lines;
use crate::budget::{Budget, Meter, Stop};
use crate::model::condition::{Comparison, Condition, Count};
use crate::model::protocol::{Location, Objective, Protocol, Read};
use crate::model::step::Configuration;

/// PRISM's integers have 32 bits and a sign, and an update adds 1 to a count.
pub(super) const LARGEST_SIZE: u32 = i32::MAX as u32 - 1;

const HEADING: &str = "\
// N processes that share registers, exported by Cutoff. Each command leads to another successor,
// and the enabled ones are equally likely. PRISM's default iteration can stop far from the answer
// on such chains, so ask it for fractions:
//   prism FILE -exact -pf 'PROPERTY'
// The properties to check:";

/// The Markov chain of `size` processes, with the label `"goal"` and the reward structure `"steps"`.
///
/// A location's count is the variable `at_` and its name, spelt in ASCII. A named register is `reg_`
/// and its name. Comments give the names themselves, the values that the registers' numbers stand
/// for, and the properties to check.
///
/// # Errors
///
/// If there is no such size, the language's integers cannot hold it, or the budget runs out.
pub fn prism(protocol: &Protocol, size: u32, budget: &mut Budget) -> Result<String, ExportError> {
    if size > 0 && !protocol.has_crowd {
        return Err(ExportError::NoCrowd);
    }
    if !protocol.has_size(size) || protocol.population(size).is_none_or(|all| all > LARGEST_SIZE) {
        return Err(ExportError::Size);
    }
    let mut meter = Meter::new(budget);
    let (commands, model) = (Commands::new(protocol, &mut meter)?, Model::new(protocol));
    let mut lines = Lines::new(meter);
    lines.push(HEADING)?;
    for property in properties(protocol.objective) {
        lines.push(format!("//   {property}"))?;
    }
    lines.push(format!("\ndtmc\n\nconst int N = {size};"))?;
    if let leaders @ 1.. = protocol.leaders.len() {
        lines.push(format!("const int M = N + {leaders}; // with the leaders"))?;
    }
    lines.push(format!("\nformula in_target = ({});\n\nmodule network", model.in_target()))?;
    model.declare(&mut lines)?;

    if protocol.stops_at_target() {
        lines.push("  [] in_target -> true;")?;
    }
    let running = if protocol.stops_at_target() { "!in_target & " } else { "" };
    for index in 0..commands.len() {
        let (guard, update) = commands.get(index, &mut lines.meter)?;
        let (guard, update) = (model.condition(&guard), model.update(update));
        lines.meter.work(guard.len() / 4)?;
        lines.push(format!("  [] {running}{guard} -> {update};"))?;
    }
    lines.push("endmodule\n\nlabel \"goal\" = in_target;\n")?;
    Ok(lines.end_with("rewards \"steps\"\n  true : 1;\nendrewards")?)
}

/// The probability of the objective, and the expected steps where it has those. PRISM's exact
/// engine takes no `G F` or `F G`, so these ask for a configuration where the objective is sure.
fn properties(objective: Objective) -> Vec<String> {
    let (end, has_steps) = match objective {
        Objective::Reach | Objective::All => (r#""goal""#, true),
        Objective::Repeat => (r#"P<=0 [ F P<=0 [ F "goal" ] ]"#, false),
        Objective::Avoid => (r#"P<=0 [ F "goal" ]"#, false),
        Objective::Stay => (r#"P<=0 [ F !"goal" ]"#, true),
    };
    let steps = has_steps.then(|| format!(r#"R{{"steps"}}=? [ F {end} ]"#));
    [format!("P=? [ F {end} ]")].into_iter().chain(steps).collect()
}

/// A protocol's variables in the model.
struct Model<'p> {
    protocol: &'p Protocol,
    counts: Vec<String>,
    registers: Vec<String>,
    /// The constant for the number of processes with the leaders.
    everybody: &'static str,
}

impl<'p> Model<'p> {
    fn new(protocol: &'p Protocol) -> Self {
        let named = variables("reg_", &protocol.register_names);
        Self {
            protocol,
            counts: variables("at_", &protocol.location_names),
            registers: if named.is_empty() { vec!["register".into()] } else { named },
            everybody: if protocol.leaders.is_empty() { "N" } else { "M" },
        }
    }

    fn declare(&self, lines: &mut Lines) -> Result<(), Stop> {
        let Self { protocol, everybody, .. } = *self;
        let holder = if protocol.register_names.is_empty() { "register=" } else { "the value " };
        for (number, name) in protocol.value_names.iter().enumerate() {
            lines.push(format!("  // {holder}{number} stands for {name}"))?;
        }
        // PRISM refuses a range of one number.
        let last = (protocol.value_names.len() - 1).max(1);
        for (index, variable) in self.registers.iter().enumerate() {
            let name = protocol.register_names.get(index).map(|name| format!(" // {name}"));
            let (first, name) = (protocol.first_values[index].0, name.unwrap_or_default());
            lines.push(format!("  {variable} : [0..{last}] init {first};{name}"))?;
        }
        lines.push("")?;
        let leaders = Configuration::initial(protocol, 0).counts;
        for (location, variable) in protocol.locations().zip(&self.counts) {
            let count =
                match (protocol.has_crowd && location == protocol.start, leaders[location.index()])
                {
                    (true, 0) => "N".to_owned(),
                    (true, leaders) => format!("N + {leaders}"),
                    (false, leaders) => leaders.to_string(),
                };
            let name = protocol.location_name(location);
            lines.push(format!("  {variable} : [0..{everybody}] init {count}; // {name}"))?;
        }
        lines.push("")
    }

    fn in_target(&self) -> String {
        match self.protocol.objective {
            Objective::All => {
                format!("{}={}", self.sum(&self.protocol.target.locations()), self.everybody)
            }
            _ => self.condition(&self.protocol.target),
        }
    }

    fn sum(&self, locations: &[Location]) -> String {
        let counts: Vec<_> = locations.iter().map(|at| self.counts[at.index()].clone()).collect();
        join(&counts, " + ")
    }

    /// It can stand beside `&` as it is.
    fn condition(&self, condition: &Condition) -> String {
        let each = |parts: &[Condition]| Vec::from_iter(parts.iter().map(|it| self.condition(it)));
        match condition {
            Condition::Count(Count { locations, comparison, bound }) => {
                let sum = self.sum(locations);
                match (comparison, bound) {
                    (Comparison::AtLeast, 1) => format!("{sum}>0"),
                    (Comparison::Equal, _) => format!("{sum}={bound}"),
                    _ => format!("{sum}{}{bound}", comparison.sign()),
                }
            }
            Condition::Read(read) => self.read(read),
            Condition::Not(part) => format!("!({})", self.condition(part)),
            Condition::And(parts) if parts.is_empty() => "true".into(),
            Condition::And(parts) if parts.len() == 2 => each(parts).join(" & "),
            Condition::And(parts) => join(&each(parts), " & "),
            Condition::Or(parts) => join(&each(parts), " | "),
        }
    }

    fn read(&self, Read { register, values }: &Read) -> String {
        let (register, count) = (&self.registers[register.index()], self.protocol.values().len());
        let range = |range: &Range<u32>| match (range.start, range.end - 1) {
            (first, last) if first == last => format!("{register}={first}"),
            (0, last) => format!("{register}<={last}"),
            (first, _) if range.end as usize == count => format!("{register}>={first}"),
            (first, last) => format!("{register}>={first} & {register}<={last}"),
        };
        match values.complement(count).iter().take(2).collect::<Vec<_>>()[..] {
            [other] if count > 2 => format!("{register}!={}", other.0),
            _ => join(&values.ranges().iter().map(range).collect::<Vec<_>>(), " | "),
        }
    }

    fn update(&self, (moved, writes): &Update) -> String {
        let mut parts = Vec::new();
        if let Some((from, to)) = moved {
            let (from, to) = (&self.counts[from.index()], &self.counts[to.index()]);
            // The bound never bites, but symbolic engines also look at states that no run reaches.
            parts.push(format!("({from}'={from}-1) & ({to}'=min({to}+1, {}))", self.everybody));
        }
        for (register, value) in writes {
            parts.push(format!("({}'={})", self.registers[register.index()], value.0));
        }
        if parts.is_empty() { "true".into() } else { parts.join(" & ") }
    }
}

/// A distinct identifier for each name. The prefix keeps them all clear of keywords.
fn variables(prefix: &str, names: &[String]) -> Vec<String> {
    let spell = |letter: char| match letter {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => letter.to_string(),
        '\'' => "_prime".into(),
        _ => format!("_u{:x}", u32::from(letter)),
    };
    let mut taken = BTreeSet::new();
    let name = |name: &String| {
        let mut variable = format!("{prefix}{}", name.chars().map(spell).collect::<String>());
        while !taken.insert(variable.clone()) {
            variable.push('_');
        }
        variable
    };
    names.iter().map(name).collect()
}

/// Joins terms in brackets. Only a disjunction may have none.
///
/// A long list becomes a shallow tree, which parsers take without overflow.
fn join(terms: &[String], operator: &str) -> String {
    const WIDEST: usize = 16;
    match terms.len() {
        0 => "false".into(),
        1 => terms[0].clone(),
        2..=WIDEST => format!("({})", terms.join(operator)),
        _ => {
            let groups: Vec<_> = terms.chunks(WIDEST).map(|group| join(group, operator)).collect();
            join(&groups, operator)
        }
    }
}

#[cfg(test)]
mod tests;
