//! Configurations and steps as reports give them: by name.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::model::counts::Counts;
use crate::model::protocol::{Protocol, Register, Rule, Value};
use crate::model::step::{Configuration, Step};

/// What each named register holds, in the protocol's order. In JSON it is a map.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(type = "Record<string, string>"))]
pub struct Registers(Vec<(String, String)>);

impl Registers {
    /// The fields `register` and `registers` of a report, while the registers hold `held`.
    pub(crate) fn report(protocol: &Protocol, held: &[Value]) -> (String, Option<Self>) {
        let name = |&value: &Value| protocol.value_name(value).to_owned();
        if protocol.register_names.is_empty() {
            return (name(&held[0]), None);
        }
        let names = protocol.register_names.iter().cloned();
        let registers = Self(names.zip(held.iter().map(name)).collect());
        (registers.to_string(), Some(registers))
    }

    /// The name of each register, and of its value.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.0.iter().map(|(register, value)| (register.as_str(), value.as_str()))
    }
}

impl Serialize for Registers {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl fmt::Display for Registers {
    /// As in `next = 1, serving = 0`.
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        for (position, (register, value)) in self.iter().enumerate() {
            write!(formatter, "{}{register} = {value}", if position == 0 { "" } else { ", " })?;
        }
        Ok(())
    }
}

/// Where the processes are, and what the registers hold.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct NamedConfiguration {
    /// The processes in each location that has one.
    pub counts: Counts,
    /// The register's value, or the values of the named registers as one line of text.
    pub register: String,
    /// The values of the named registers, if the protocol has those.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub registers: Option<Registers>,
}

impl NamedConfiguration {
    pub(crate) fn new(protocol: &Protocol, configuration: &Configuration) -> Self {
        let counts = configuration.support().map(|at| (at, configuration.counts[at.index()]));
        let (register, registers) = Registers::report(protocol, &configuration.held);
        Self { counts: Counts::named(&protocol.location_names, counts), register, registers }
    }
}

impl fmt::Display for NamedConfiguration {
    /// As in `q0×2 q1; register 1`, or `q0×2 q1; x = 1, y = 0`.
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let word = if self.registers.is_some() { "" } else { "register " };
        write!(formatter, "{}; {word}{}", self.counts, self.register)
    }
}

/// One process takes one rule, or idles.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct NamedStep {
    /// The location that the process leaves.
    pub from: String,
    /// The location that it enters.
    pub to: String,
    /// The register's value after the step, or those of the named registers as one line of text.
    pub register: String,
    /// The values of the named registers after the step, if the protocol has those.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub registers: Option<Registers>,
    /// What it did, with the values that it read: `R(0)`, `W(1)` or `R(x: 0) W(y: 1)`.
    pub action: String,
    /// The named registers that it read. An idle process reads those that its rules ask about.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<String>>", optional))]
    pub reads: Vec<String>,
    /// The named registers that it wrote.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<String>>", optional))]
    pub writes: Vec<String>,
    /// The index of the rule in the flat protocol, or `None` for an idle read.
    pub rule: Option<u32>,
}

impl NamedStep {
    /// Names a step that is taken while the registers hold `before`.
    pub(crate) fn new(protocol: &Protocol, step: Step, before: &[Value]) -> Self {
        let (_, after) = step.effect(protocol, before);
        let (register, registers) = Registers::report(protocol, &after);
        let read = registers_read(protocol, step);
        let written: Vec<_> = step.writes(protocol).iter().map(|write| write.register).collect();

        let name = |register: &Register| protocol.register_names.get(register.index()).cloned();
        let access = |letter: char, register: &Register, held: &[Value]| {
            let prefix = name(register).map(|name| name + ": ").unwrap_or_default();
            format!("{letter}({prefix}{})", protocol.value_name(held[register.index()]))
        };
        let reads = read.iter().map(|register| access('R', register, before));
        let writes = written.iter().map(|register| access('W', register, &after));
        let accesses: Vec<_> = reads.chain(writes).collect();
        Self {
            from: protocol.location_name(step.from).to_owned(),
            to: protocol.location_name(step.to).to_owned(),
            register,
            registers,
            action: if accesses.is_empty() { "R(*)".to_owned() } else { accesses.join(" ") },
            reads: read.iter().filter_map(name).collect(),
            writes: written.iter().filter_map(name).collect(),
            rule: step.rule,
        }
    }

    /// About how much memory a named step of `protocol` takes.
    pub(crate) fn bytes(protocol: &Protocol) -> usize {
        320 + 128 * protocol.register_names.len()
    }
}

/// The registers that a step looks at, in order. `R(*)` looks at none of the named ones.
fn registers_read(protocol: &Protocol, step: Step) -> Vec<Register> {
    let rule = step.rule.map(|index| &protocol.rules[index as usize]);
    if protocol.register_names.is_empty() {
        let reads = rule.is_none_or(|rule| rule.all_reads().next().is_some());
        return Vec::from_iter(reads.then_some(Register::FIRST));
    }
    let rules = rule.map_or(&protocol.rules[..], std::slice::from_ref);
    let reads = rules.iter().filter(|rule| rule.from == step.from).flat_map(Rule::all_reads);
    let asking = reads.filter(|read| read.values.len() < protocol.values().len());
    let mut registers: Vec<_> = asking.map(|read| read.register).collect();
    registers.sort();
    registers.dedup();
    registers
}

impl fmt::Display for NamedStep {
    /// As the rule is written, or `idle`.
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.rule {
            Some(_) => write!(formatter, "{} -> {} : {}", self.from, self.to, self.action),
            None => formatter.write_str("idle"),
        }
    }
}
