//! Makes a protocol of a check: a location is a state of a process, and a rule is a way to step.
//!
//! `net` finds the states and the steps, which all checks share. Each check then has `fusion` skip
//! the states that it cannot tell apart, and `target` says what it asks. Where the program depends
//! on the size, the protocol is that of one size, and all its processes are leaders.

mod assemble;
mod cube;
mod edges;
pub(crate) mod flow;
mod fusion;
mod names;
mod net;
mod target;

pub(crate) use net::Net;

use self::cube::Subject;
use self::edges::{Edge, Kind, Place};
use super::code::{Claim, Label};
use super::layout::Cell;
use super::machine::{Machine, Process, Wake};
use super::table::{Halt, ProcessId};
use super::{Program, ProgramError};
use crate::budget::Budget;
use crate::model::protocol::{Location, Protocol};

/// The protocol of one check, with the way back to the code.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// It fails at the sizes where the check does, and says nothing where `range` fails.
    pub protocol: Protocol,
    /// The one size that it stands for, if the program depends on the size. It then has no crowd.
    pub size: Option<u32>,
    /// By location, the line where its processes stand. Those that have ended have none.
    pub location_lines: Vec<Option<u32>>,
    /// By rule, the line whose step it is. The compiler's own rules have none.
    pub rule_lines: Vec<Option<u32>>,
    /// Whether `range` may fail at some size. If not, it surely holds.
    pub may_leave_range: bool,
    pub(crate) map: Map,
}

/// What the parts of a protocol stand for.
#[derive(Clone, Debug)]
pub(crate) struct Map {
    /// By location: the state of its processes, and whether they have the mark of `leads to`.
    pub processes: Vec<(Process, bool)>,
    /// Where each fixed process starts, and then the crowd.
    pub starts: Vec<Location>,
    /// By rule.
    pub rules: Vec<Origin>,
    /// The states that fusion has skipped.
    pub skipped: Vec<Process>,
}

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    /// A step of the program, with the offsets that it writes.
    Step { writes: Vec<(Cell, u32)>, wakes: Vec<Wake> },
    /// A sleeper takes the wake-up that was left for it.
    WakeUp,
    /// A process takes the mark of `leads to`.
    Mark,
}

/// Which optimisations to make. Each can be left out, to be held to the compiler without it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// Skip the states whose steps nobody else can notice.
    pub fuses: bool,
    /// Join the rules that differ only in what they read, and leave out writes that change nothing.
    pub merges: bool,
    /// Offer the mark of `leads to` only where a wait begins.
    pub marks_early: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { fuses: true, merges: true, marks_early: true }
    }
}

/// The protocol of the check called `name`, for every size if it has one, and else for `size`.
///
/// # Errors
///
/// If there is no such check, if it has no protocol, or if that needs a size and none is given.
pub fn compile(
    program: &Program,
    name: &str,
    size: Option<u32>,
    budget: &mut Budget,
) -> Result<Compiled, ProgramError> {
    let claim = &program.check(name)?.claim;
    if matches!(claim, Claim::Fair(..)) {
        return Err(ProgramError::NoProtocol(name.to_owned()));
    }
    let mut compiled =
        |machine| Net::explore(machine, budget)?.compile(claim, Tuning::default(), budget);
    let mut size = size;
    if program.has_crowd() {
        let machine = Machine::new(&program.code, None).map_err(Halt::from);
        match (machine.and_then(&mut compiled), size) {
            (Ok(compiled), _) => return Ok(compiled),
            (Err(Halt::Refused(_) | Halt::TooLarge(_)), Some(_)) => {}
            (Err(Halt::Refused(problem)), None) if problem.is_warning() => {
                return Err(ProgramError::NeedsSize(Box::new(program.diagnostic(problem))));
            }
            (Err(halt), _) => return Err(program.error(halt)),
        }
    }
    compiled(program.machine(*size.get_or_insert(0))?).map_err(|halt| program.error(halt))
}

/// The places and the edges of one check, before they are numbered.
struct Draft {
    starts: Vec<Place>,
    /// Sorted by the place that they leave.
    edges: Vec<Edge>,
    skipped: Vec<ProcessId>,
}

impl Net<'_> {
    pub fn compile(
        &mut self,
        claim: &Claim,
        tuning: Tuning,
        budget: &mut Budget,
    ) -> Result<Compiled, Halt> {
        let starts = self.starts.iter().map(|&start| Place::from(start)).collect();
        let mut draft = Draft { starts, edges: self.edges(tuning, budget)?, skipped: Vec::new() };
        if tuning.fuses {
            fusion::fuse(self, claim, &mut draft);
        }
        if let Claim::LeadsTo(first, then) = *claim {
            self.add_marks(first, then, tuning, &mut draft);
        }
        budget.work(4 * draft.edges.len() as u64)?;
        let target = self.target(claim, &draft, tuning, budget)?;
        assemble::assemble(self, &draft, &target, claim.objective(), tuning)
    }

    /// The protocol that asks whether anybody ever runs the statement at `site`.
    pub fn compile_visit(&self, site: u32, budget: &mut Budget) -> Result<Compiled, Halt> {
        let tuning = Tuning::default();
        let starts = self.starts.iter().map(|&start| Place::from(start)).collect();
        let draft = Draft { starts, edges: self.edges(tuning, budget)?, skipped: Vec::new() };
        let target = self.enabling(|step| step.sites.binary_search(&site).is_ok(), tuning);
        assemble::assemble(self, &draft, &target, Claim::Assert.objective(), tuning)
    }

    /// One process that waits may take the mark, and gives it back when it is served. So somebody
    /// can wait for ever exactly if the mark can be lost for ever.
    fn add_marks(&self, first: Label, then: Label, tuning: Tuning, draft: &mut Draft) {
        let is_in = |place: Place, label| self.table.entry(place.process).labels.contains(label);
        let waits = |place| is_in(place, first) && !is_in(place, then);
        let arrivals = draft.edges.iter().filter(|edge| !tuning.marks_early || !waits(edge.from));
        let ends = arrivals.map(|edge| edge.to).chain(draft.starts.iter().copied());
        let mut beginnings: Vec<Place> = ends.filter(|&place| waits(place)).collect();
        beginnings.sort_unstable();
        beginnings.dedup();

        let marked = |place| Place { is_marked: true, ..place };
        let mut added = Vec::new();
        for edge in draft.edges.iter().filter(|edge| !is_in(edge.from, then)) {
            let mut copy = Edge { from: marked(edge.from), ..edge.clone() };
            if is_in(edge.to, then) {
                copy.writes.push((Subject::Mark, 0));
            } else {
                copy.to = marked(edge.to);
            }
            added.push(copy);
        }
        added.extend(beginnings.into_iter().map(|place| Edge {
            from: place,
            to: marked(place),
            needs: vec![(Subject::Mark, vec![0])],
            writes: vec![(Subject::Mark, 1)],
            is_progress: false,
            kind: Kind::Mark,
        }));
        draft.edges.extend(added);
        draft.edges.sort_by_key(|edge| edge.from);
    }
}

impl Draft {
    fn leaving(&self, place: Place) -> &[Edge] {
        let rest = &self.edges[self.edges.partition_point(|edge| edge.from < place)..];
        &rest[..rest.partition_point(|edge| edge.from == place)]
    }
}
