//! The syntax tree of a program. The limit on nesting bounds its depth, so it is safe to recurse over.

use crate::model::protocol::Objective;
use crate::text::language::source_map::Span;
use crate::text::language::syntax::Operator;

/// The declarations that were read without an error, each kind in the order of the text.
#[derive(Default)]
pub(crate) struct Tree {
    pub parameters: Vec<Param>,
    pub shared: Vec<Shared>,
    pub queues: Vec<Queue>,
    pub procedures: Vec<Procedure>,
    pub processes: Vec<Process>,
    pub checks: Vec<Check>,
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

/// `param k = 3 in 1..8`
pub(crate) struct Param {
    pub name: Name,
    pub default: Expression,
    pub slider: Option<Range>,
}

/// `shared level[0..3] = 0 in 0..k`
pub(crate) struct Shared {
    pub name: Name,
    pub indices: Option<Range>,
    pub first: Expression,
    pub values: Option<Values>,
}

pub(crate) enum Values {
    Range(Range),
    Words(Vec<Name>),
}

/// `queue q`, or `queue q[0..3]`
pub(crate) struct Queue {
    pub name: Name,
    pub indices: Option<Range>,
}

pub(crate) struct Procedure {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: Statement,
}

/// `process p { }`, or with a count `process p * 2 { }`
pub(crate) struct Process {
    pub name: Name,
    pub count: Option<Expression>,
    pub body: Statement,
}

pub(crate) struct Check {
    pub name: Name,
    pub claim: Claim,
    /// All that follows the colon.
    pub span: Span,
}

pub(crate) enum Claim {
    Objective(Objective, Expression),
    LeadsTo(Name, Name),
}

pub(crate) struct Statement {
    pub kind: StatementKind,
    /// Of one that has a body, the part before that.
    pub span: Span,
}

pub(crate) enum StatementKind {
    Block(Vec<Statement>),
    Label(Name, Box<Statement>),
    Idle(Box<Statement>),
    Local(Name, Expression),
    /// `x = e`, or with an operator `x += e`.
    Assign(Expression, Option<Operator>, Expression),
    Call(Name, Vec<Expression>),
    /// An `if` with its `else if`s, and its `else`.
    If(Vec<Arm>, Option<Box<Statement>>),
    While(Expression, Box<Statement>),
    /// `do { } while e`
    Do(Box<Arm>),
    Loop(Box<Statement>),
    For(Name, Range, Box<Statement>),
    Atomic(Box<Statement>),
    Await(Expression),
    Assert(Expression),
    Skip,
    Break,
    Continue,
    Return,
}

/// A test, and what it guards.
pub(crate) struct Arm {
    /// The keyword and the test.
    pub head: Span,
    pub test: Expression,
    pub body: Statement,
}

/// `first..last`
#[derive(Clone, Debug)]
pub(crate) struct Range {
    pub first: Expression,
    pub last: Expression,
}

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ExpressionKind {
    Number(i64),
    Truth(bool),
    Maybe,
    Any(Box<Range>),
    Name(Name),
    Element(Name, Box<Expression>),
    Call(Name, Vec<Expression>),
    Not(Box<Expression>),
    Minus(Box<Expression>),
    /// Operators that apply from left to right. A list keeps a long sum from making a deep tree.
    Chain(Box<Expression>, Vec<(Operator, Expression)>),
}

impl Range {
    pub fn span(&self) -> Span {
        self.first.span.to(self.last.span)
    }
}

impl Expression {
    pub fn as_name(&self) -> Option<&Name> {
        if let ExpressionKind::Name(name) = &self.kind { Some(name) } else { None }
    }
}
