//! Names for the locations and the registers, which say what they stand for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Net;
use super::cube::Subject;
use super::edges::Place;
use crate::program::code::Label;
use crate::program::machine::Rest;

/// Gives out each name once. A second `a` is `a_2`.
#[derive(Default)]
pub(super) struct Names {
    pub list: Vec<String>,
    taken: FxHashSet<String>,
    /// By wanted name, how often it has been asked for.
    asked: FxHashMap<String, u32>,
}

impl Names {
    pub fn push(&mut self, wanted: String) {
        let count = self.asked.entry(wanted.clone()).or_default();
        loop {
            *count += 1;
            let name = if *count == 1 { wanted.clone() } else { format!("{wanted}_{count}") };
            if self.taken.insert(name.clone()) {
                return self.list.push(name);
            }
        }
    }
}

impl Net<'_> {
    /// The label or else the declaration, the line, and the locals: `waiting_10_ticket2`.
    pub(super) fn location_name(&self, place: Place) -> String {
        let (machine, entry) = (&self.table.machine, self.table.entry(place.process));
        let (code, process) = (machine.code, &entry.process);
        let mut parts = Vec::new();
        if let Some(line) = machine.line(process) {
            let mut labels =
                (0..).zip(&code.labels).filter(|(index, _)| entry.labels.contains(Label(*index)));
            let role = code.roles.iter().find(|role| role.code.contains(&process.at));
            let stem = labels.next().map(|(_, name)| name).or(role.map(|role| &role.name));
            parts.extend(stem.map(|name| name.text.clone()));
            parts.push(line.to_string());
        } else {
            parts.push("ended".to_owned());
        }
        let me = machine.me(process).map(|me| ("me", me));
        let locals =
            machine.locals(process).into_iter().map(|(local, value)| (&*local.name.text, value));
        for (name, value) in me.into_iter().chain(locals) {
            let shown = value.as_constant().map(|value| machine.show(value).replace('-', "m"));
            parts.extend(shown.map(|value| format!("{name}{value}")));
        }
        match process.rest {
            Rest::Awake => {}
            Rest::Asleep(_) => parts.push("asleep".to_owned()),
            Rest::Woken => parts.push("woken".to_owned()),
        }
        parts.extend(place.is_marked.then(|| "marked".to_owned()));
        parts.join("_")
    }

    /// `x`, `flag_1` for an element, `q_wakes` and `marked`.
    pub(super) fn register_name(&self, subject: Subject) -> String {
        let (code, layout) = (self.table.machine.code, &self.table.machine.layout);
        let name = match subject {
            Subject::Cell(cell) => layout.cell_name(code, cell),
            Subject::WakeUp(queue) => layout.queue_name(code, queue) + "_wakes",
            _ => "marked".to_owned(),
        };
        name.replace('[', "_").replace(']', "").replace('-', "m")
    }
}
