//! Turns the syntax tree into instructions: resolves every name, and writes out the procedures.
//!
//! An argument is lowered again wherever its procedure names it, in the scope of the call.

mod declaration;
mod expression;
mod names;
mod statement;

use rustc_hash::{FxHashMap, FxHashSet};

use self::names::{Binding, Global};
use super::code::{Code, Context, END, Instruction, Operation, Position, Site, Slot};
use super::limits;
use super::liveness::mark_live_slots;
use super::syntax::Tree;
use crate::text::language::Parameter;
use crate::text::language::problem::{Problem, Problems};
use crate::text::language::source_map::Span;
use crate::text::language::text_index::TextIndex;

/// The code, unless `problems` has an error, and the parameters in any case.
pub(super) fn lower(
    tree: &Tree,
    settings: &[(String, i64)],
    problems: &mut Problems,
) -> (Option<Code>, Vec<Parameter>) {
    let is_well_formed = problems.failures() == 0;
    let mut lowering = Lowering {
        tree,
        index: TextIndex::new(problems.text()),
        problems,
        reported: FxHashSet::default(),
        code: Code::default(),
        globals: FxHashMap::default(),
        bindings: Vec::new(),
        sites: FxHashMap::default(),
        context: Context::default(),
        slots: 0,
        depth: 0,
        effort: 0,
        exits: Exits::default(),
        calls: Vec::new(),
        called: FxHashSet::default(),
        me: None,
        purpose: Purpose::Statement,
        uses_parameter: false,
        is_optional: false,
        may_have_left: false,
    };
    // After an error of syntax a declaration may be missing, and each use would be an error too.
    let parameters = lowering.parameters(settings, is_well_formed);
    if is_well_formed && lowering.problems.failures() == 0 {
        lowering.program();
    }
    let Lowering { mut code, problems, .. } = lowering;
    if problems.failures() > 0 {
        return (None, parameters);
    }
    mark_live_slots(&mut code.instructions);
    (Some(code), parameters)
}

struct Lowering<'t, 'p, 's> {
    tree: &'t Tree,
    index: TextIndex<'s>,
    problems: &'p mut Problems<'s>,
    /// The places that have an error. One in a procedure would otherwise come once for each call.
    reported: FxHashSet<Span>,
    code: Code,
    globals: FxHashMap<&'t str, (Global, Span)>,
    /// Every local and argument so far. A scope is a chain of them.
    bindings: Vec<Binding<'t>>,
    sites: FxHashMap<Span, u32>,
    context: Context,
    /// How many slots are in use.
    slots: usize,
    depth: usize,
    effort: usize,
    exits: Exits,
    /// The procedures that are being written out, by index.
    calls: Vec<usize>,
    called: FxHashSet<usize>,
    /// Where the process first uses `me`.
    me: Option<Span>,
    purpose: Purpose,
    /// Whether a parameter has been named since this was last cleared.
    uses_parameter: bool,
    /// Whether this code stands under a test of a parameter.
    is_optional: bool,
    /// Whether a jump under such a test may have left this code out.
    may_have_left: bool,
}

/// What an expression is for, which decides what it may do.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Statement,
    /// An end of the range of a `for`.
    Bound,
    Check,
}

/// The jumps that wait for their targets. Outside a loop there are no `breaks` or `continues`.
#[derive(Default)]
struct Exits {
    breaks: Option<Vec<Position>>,
    continues: Option<Vec<Position>>,
    returns: Vec<Position>,
}

impl Lowering<'_, '_, '_> {
    fn report(&mut self, outcome: Result<(), Problem>) {
        if let Err(problem) = outcome
            && self.reported.insert(problem.span())
        {
            self.problems.report(problem);
        }
    }

    fn here(&self) -> Position {
        self.code.instructions.len() as Position
    }

    fn emit(&mut self, operation: Operation) -> Position {
        self.code.instructions.push(Instruction { operation, context: self.context, live: 0 });
        self.here() - 1
    }

    /// A jump whose target is still to be set.
    fn jump(&mut self) -> Position {
        self.emit(Operation::Jump(END))
    }

    /// Makes `jumps` lead to the next instruction.
    fn land(&mut self, jumps: impl IntoIterator<Item = Position>) {
        let here = self.here();
        for jump in jumps {
            if let Operation::Jump(target) | Operation::Unless(_, target) =
                &mut self.code.instructions[jump as usize].operation
            {
                *target = here;
            }
        }
    }

    /// Says that the next instructions come from the statement at `span`.
    fn enter_site(&mut self, span: Span) {
        let is_optional = self.is_optional || self.may_have_left;
        let sites = &mut self.code.sites;
        self.context.site = *self.sites.entry(span).or_insert_with(|| {
            sites.push(Site { span, line: self.index.line(span.start), is_optional });
            sites.len() as u32 - 1
        });
        sites[self.context.site as usize].is_optional |= is_optional;
    }

    fn new_slot(&mut self, span: Span) -> Result<Slot, Problem> {
        limits::SLOTS.admit(self.slots + 1, span)?;
        self.slots += 1;
        Ok((self.slots - 1) as Slot)
    }

    /// Lowers one statement or operand, within the limits on their number and their depth.
    fn counted<T>(
        &mut self,
        span: Span,
        inner: impl FnOnce(&mut Self) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        self.effort += 1;
        limits::CODE.admit(self.effort, span)?;
        limits::DEPTH.admit(self.depth + 1, span)?;
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }
}
