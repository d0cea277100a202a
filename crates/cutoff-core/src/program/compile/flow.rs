//! The diagram of a program: a node for each line that a process can stand at, and the steps between.
//!
//! A procedure has nodes of its own for each call, or it would seem to return to all its callers.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::Net;
use crate::budget::Budget;
use crate::program::machine::{Machine, Process, Rest};
use crate::program::run::report::ProgramCall;
use crate::program::table::Halt;
use crate::program::{Program, ProgramError};

/// The diagram of one `process` declaration.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Flow {
    /// The name of the declaration.
    pub name: String,
    /// In the order in which the code comes to them, with the end last.
    pub nodes: Vec<FlowNode>,
    /// The steps, each from a node to a node, by index. A step within a statement is not among them.
    pub edges: Vec<(u32, u32)>,
}

/// A line, or the end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct FlowNode {
    /// The end has none.
    pub line: Option<u32>,
    /// The first statement on it that a process can stand at.
    pub statement: String,
    /// The call that it belongs to, if it is a line of a procedure.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub call: Option<ProgramCall>,
    /// Whether some process starts here.
    pub is_start: bool,
}

/// The diagrams of `program`. `size` counts only where its steps depend on the size.
///
/// As in the compiler, a read may see any value that is ever written, so no run need take an edge.
pub fn flows(program: &Program, size: u32, budget: &mut Budget) -> Result<Vec<Flow>, ProgramError> {
    let for_every_size = Machine::new(&program.code, None).map_err(Halt::from);
    let net = match for_every_size.and_then(|machine| Net::explore(machine, budget)) {
        Err(Halt::Refused(_) | Halt::TooLarge(_)) => Net::explore(program.machine(size)?, budget),
        net => net,
    };
    let net = net.map_err(|halt| program.error(halt))?;
    let (code, machine) = (&program.code, &net.table.machine);
    let starts = machine.starts().map_err(|problem| program.error(problem))?;

    let place = |process: &Process| (machine.line(process), code.at(process.at).context.call);

    let flows = code.roles.iter().enumerate().map(|(index, role)| {
        let starts = starts.iter().filter(|start| start.role == index).map(|start| &start.process);
        let branches = net.branches.iter().filter(|branch| !net.step(branch).is_out_of_range());
        let steps = branches.map(|it| (&net.table.entry(it.from).process, &net.step(it).after));
        let steps: Vec<_> = steps.filter(|(from, _)| role.code.contains(&from.at)).collect();

        // By line and call, the first position on it.
        let mut firsts = BTreeMap::new();
        for process in starts.clone().chain(steps.iter().map(|&(_, to)| to)) {
            let first = firsts.entry(place(process)).or_insert(process.at);
            *first = process.at.min(*first);
        }
        let mut lines: Vec<_> = firsts.into_iter().collect();
        lines.sort_by_key(|&((line, _), at)| (line.is_none(), at));
        let numbers: BTreeMap<_, _> = lines.iter().map(|&(place, _)| place).zip(0..).collect();
        let number = |process: &Process| numbers[&place(process)];

        let leaves_statement = |&&(from, to): &&(&Process, &Process)| {
            number(from) != number(to) || (to.at <= from.at && to.rest == Rest::Awake)
        };
        let edges = steps.iter().filter(leaves_statement);
        let edges: BTreeSet<_> = edges.map(|&(from, to)| (number(from), number(to))).collect();
        let node = |&((line, call), at): &((Option<u32>, Option<u32>), u32)| FlowNode {
            line,
            call: call.map(|id| ProgramCall::new(program, id)),
            statement: line.map(|_| program.written(code.site(at).span)).unwrap_or_default(),
            is_start: starts.clone().any(|process| place(process) == (line, call)),
        };
        let nodes = lines.iter().map(node).collect();
        Flow { name: role.name.text.clone(), nodes, edges: edges.into_iter().collect() }
    });
    Ok(flows.filter(|flow| !flow.nodes.is_empty()).collect())
}
