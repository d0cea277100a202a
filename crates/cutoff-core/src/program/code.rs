//! A program as a list of instructions, with its procedures written out and its names resolved.
//!
//! Each instruction touches one shared variable at most, and partial results live in *slots*, as
//! locals do. So `x += 1` is `Begin`, `Read` into a slot, `Compute` and `Write`. A process can stand
//! before the `Begin`, and before the `Write`, and that is all there is to its being two steps.

use rustc_hash::FxHashMap;

use super::syntax::{Expression, Name, Range};
use crate::model::protocol::Objective;
use crate::text::language::source_map::Span;
use crate::text::language::syntax::Operator;

/// An index into the instructions.
pub(crate) type Position = u32;

/// Where a process is once it has ended.
pub(crate) const END: Position = 0;

/// Words are the numbers from this one on, which no arithmetic reaches.
pub(crate) const FIRST_WORD: i64 = 1 << 60;

/// Where a process keeps a local or a partial result.
pub(crate) type Slot = u8;

/// The slot of `me`.
pub(crate) const ME: Slot = 0;

/// An index into the labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Label(pub u32);

/// A set of labels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Labels(u64);

impl Labels {
    pub fn with(self, label: Label) -> Self {
        Self(self.0 | 1 << label.0)
    }

    pub fn contains(self, label: Label) -> bool {
        self.0 >> label.0 & 1 == 1
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Code {
    pub parameters: FxHashMap<String, i64>,
    pub words: Vec<String>,
    pub variables: Vec<Variable>,
    pub queues: Vec<Queue>,
    pub labels: Vec<Name>,
    /// The `process` declarations, in the order of the text.
    pub roles: Vec<Role>,
    /// Every check, with those that each program has.
    pub checks: Vec<Check>,
    pub instructions: Vec<Instruction>,
    /// The statements of the text. A procedure's are here once, however often it is written out.
    pub sites: Vec<Site>,
    pub locals: Vec<Local>,
    pub calls: Vec<Call>,
}

/// One place where a procedure is written out.
#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub span: Span,
    pub line: u32,
    /// Whether all the steps that it leads to are on one line.
    pub is_short: bool,
}

/// A shared variable or array. Its bounds may depend on `N`.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub name: Name,
    pub indices: Option<Range>,
    pub first: Expression,
    pub values: Values,
}

#[derive(Clone, Debug)]
pub(crate) enum Values {
    Truths,
    Range(Range),
    Words(Vec<i64>),
}

#[derive(Clone, Debug)]
pub(crate) struct Queue {
    pub name: Name,
    pub indices: Option<Range>,
}

/// A `process` declaration.
#[derive(Clone, Debug)]
pub(crate) struct Role {
    pub name: Name,
    /// The crowd has none.
    pub count: Option<Expression>,
    /// The positions of its code, which starts at the first.
    pub code: std::ops::Range<Position>,
    /// Where it first uses `me`.
    pub me: Option<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct Check {
    pub name: String,
    pub claim: Claim,
    /// Where the claim is written, unless every program has it.
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
pub(crate) enum Claim {
    Range,
    Assert,
    Deadlock,
    Objective(Objective, Formula),
    LeadsTo(Label, Label),
    /// `leads to` under a weakly fair scheduler.
    Fair(Label, Label),
}

/// The condition of a check.
#[derive(Clone, Debug)]
pub(crate) enum Formula {
    /// The code from this position on awaits the comparison, and ends. So the comparison holds
    /// exactly if a process that stood there could step.
    Atom(Position),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
}

/// A statement as it is written.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    /// Of a statement with a body, the part before that.
    pub span: Span,
    pub line: u32,
    /// Whether a parameter decides if it runs, so that it may well be unreachable.
    pub is_optional: bool,
}

/// A local that has a name.
#[derive(Clone, Debug)]
pub(crate) struct Local {
    pub name: Name,
    pub slot: Slot,
    /// The index of the local that was declared before it, and is still in scope.
    pub outer: Option<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct Instruction {
    pub operation: Operation,
    pub context: Context,
    /// The slots that may be read from here on before they are written, as bits.
    pub live: u128,
}

/// What an instruction stands in.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Context {
    /// An index into the sites.
    pub site: u32,
    pub labels: Labels,
    pub is_idle: bool,
    /// Whether it goes on with the step of the instruction before it, whatever that touched.
    pub is_atomic: bool,
    /// The index of the innermost local in scope.
    pub local: Option<u32>,
    /// The index of the innermost call that it is written out for.
    pub call: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    Constant(i64),
    Slot(Slot),
    /// `N`
    Size,
}

/// A shared variable or a queue, by its index among those, with the index of an element.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub declared: u32,
    pub index: Option<Operand>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation {
    End,
    /// The start of a statement that is a step.
    Begin,
    /// The start of a labelled statement.
    Enter,
    Jump(Position),
    /// Jumps unless the operand is true.
    Unless(Operand, Position),
    Copy(Slot, Operand),
    Compute(Slot, Operand, Operator, Operand),
    /// Chooses a number from the first operand to the second.
    Choose(Slot, Operand, Operand),
    /// In a check, counts the processes in a label, or with none those that have not ended.
    Count(Slot, Option<Label>),
    Read(Slot, Place),
    Write(Place, Operand),
    Update(Slot, Place, Update),
    Await(Operand),
    Assert(Operand),
    Sleep(Place),
    Wake(Place),
    WakeAll(Place),
}

/// A read and a write in one.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Update {
    Cas(Operand, Operand),
    Swap(Operand),
    FetchAdd(Operand),
}

impl Code {
    pub fn at(&self, position: Position) -> &Instruction {
        &self.instructions[position as usize]
    }

    pub fn site(&self, position: Position) -> &Site {
        &self.sites[self.at(position).context.site as usize]
    }

    pub fn crowd(&self) -> Option<&Role> {
        self.roles.iter().find(|role| role.count.is_none())
    }

    pub fn has_assertions(&self) -> bool {
        self.instructions.iter().any(|it| matches!(it.operation, Operation::Assert(_)))
    }

    /// Whether some step may both read and write.
    pub fn has_atomic_steps(&self) -> bool {
        self.instructions.iter().any(|instruction| match instruction.operation {
            Operation::Write(..) => instruction.context.is_atomic,
            Operation::Update(..) | Operation::Wake(_) | Operation::WakeAll(_) => true,
            _ => false,
        })
    }

    /// The named locals in scope at `position`, from the innermost.
    pub fn locals_at(&self, position: Position) -> impl Iterator<Item = &Local> {
        let local = |index: Option<u32>| index.map(|index| &self.locals[index as usize]);
        std::iter::successors(local(self.at(position).context.local), move |it| local(it.outer))
    }

    pub fn word(&self, value: i64) -> Option<&str> {
        let index = usize::try_from(value.checked_sub(FIRST_WORD)?).ok()?;
        self.words.get(index).map(String::as_str)
    }

    /// What the comparisons of `formula` count: labels, and `None` for `running`.
    pub fn counted_in(&self, formula: &Formula) -> Vec<Option<Label>> {
        let operations = formula.atoms().into_iter().flat_map(|start| {
            let operations = self.instructions[start as usize..].iter().map(|it| it.operation);
            operations.take_while(|operation| !matches!(operation, Operation::Await(_)))
        });
        let counted = operations.filter_map(|operation| match operation {
            Operation::Count(_, label) => Some(label),
            _ => None,
        });
        counted.collect()
    }
}

impl Claim {
    /// The objective of its protocol.
    pub fn objective(&self) -> Objective {
        match self {
            Self::Range | Self::Assert => Objective::Avoid,
            Self::Objective(objective, _) => *objective,
            Self::Deadlock | Self::LeadsTo(..) | Self::Fair(..) => Objective::Repeat,
        }
    }
}

impl Formula {
    pub fn atoms(&self) -> Vec<Position> {
        match self {
            Self::Atom(start) => vec![*start],
            Self::Not(part) => part.atoms(),
            Self::And(parts) | Self::Or(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }
}

impl Operation {
    /// Whether it touches a shared variable.
    pub fn is_access(self) -> bool {
        matches!(self, Self::Read(..) | Self::Write(..) | Self::Update(..))
    }
}
