//! The syntax tree. The limit on nesting bounds its depth, so it is safe to recurse over.

use super::source_map::Span;
use crate::model::condition::Comparison;
use crate::model::protocol::Objective;

/// The statements that were read without an error.
pub(crate) struct Tree {
    pub words: Vec<Word>,
    pub parameters: Vec<Param>,
    pub statements: Vec<Statement>,
    /// The names of the parameters and the loop variables, where they are declared.
    pub variables: Vec<(Symbol, Span)>,
    /// The words that `register` statements give as names, for errors that know better.
    pub registers: Vec<Symbol>,
    /// Whether some read or write names its register.
    pub names_registers: bool,
}

/// An index into the tree's words. Equal names have equal symbols.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Symbol(pub u32);

pub(crate) struct Word {
    pub text: String,
    /// Its value in an expression, if it is digits.
    pub number: Option<i64>,
    /// Where it starts, if it stands only once in the text.
    pub only_at: Option<u32>,
    /// Whether a write has it as its value, in any block.
    pub is_written: bool,
}

/// `param n = 4 in 1..30`
pub(crate) struct Param {
    pub name: Symbol,
    pub name_span: Span,
    pub default: Expression,
    pub slider: Option<Range>,
}

pub(crate) struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub(crate) enum StatementKind {
    Start(Name),
    Register(Expression),
    /// `register x = 0, y = 1`. See [`Evaluator::comparison`] for its one other reading.
    ///
    /// [`Evaluator::comparison`]: super::evaluate::Evaluator::comparison
    Registers(Vec<(Name, Expression)>),
    Leader(Vec<Name>),
    /// The condition, and where it is written.
    Target(Condition, Span),
    Objective(Objective, Span),
    Data(Vec<Range>),
    Place {
        name: Name,
        point: Box<[Expression; 2]>,
        /// Whether it makes the location if nothing else does. `if present` says not to.
        creates: bool,
    },
    Watch(Vec<Name>, Option<Box<AtMost>>),
    Arrow {
        from: Name,
        to: Name,
        labels: Vec<Label>,
    },
    For {
        variable: Symbol,
        range: Range,
        body: Vec<Statement>,
    },
    /// An `if` with its `else if`s, and then its `else`, which has no condition.
    If(Vec<(Option<Expression>, Vec<Statement>)>),
}

/// `<= size - 1 when R(0)`
pub(crate) struct AtMost {
    pub most: Expression,
    pub when: Option<Read>,
}

/// What a `target` or a guard asks.
pub(crate) enum Condition {
    /// `a, b >= 2`, or the bare list.
    Count(Vec<Name>, Option<(Comparison, Expression)>),
    Read(Read),
    Not(Box<Condition>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
}

/// One step: some `R(…)` and then some `W(…)`, and then a guard, and at least one of them.
pub(crate) struct Label {
    pub reads: Vec<Read>,
    pub writes: Vec<Write>,
    pub guard: Option<Box<Condition>>,
    pub span: Span,
}

/// `R(x: not 0, 1)`. `R(*)` is the negation of no values.
pub(crate) struct Read {
    pub register: Option<Name>,
    pub negated: bool,
    pub values: Vec<Range>,
    pub span: Span,
}

/// `W(x: 1)`
pub(crate) struct Write {
    pub register: Option<Name>,
    pub value: Expression,
    pub span: Span,
}

/// `q`, `c[i][0..n]` or `s[i]'`. In an expression it is a number or a variable.
pub(crate) struct Name {
    pub word: Symbol,
    pub indices: Box<[Range]>,
    pub primes: u32,
    pub span: Span,
}

/// `first..last`, or just `first`.
pub(crate) struct Range {
    pub first: Expression,
    pub last: Option<Box<Expression>>,
}

pub(crate) enum Expression {
    Name(Name),
    /// A literal with its minus sign, since the least integer has no positive twin.
    Negative(i64, Span),
    Unary(Unary, Box<Expression>, Span),
    /// Operators that apply from left to right. A list keeps a long sum from making a deep tree.
    Chain(Box<Expression>, Box<[(Operator, Expression)]>),
}

#[derive(Clone, Copy)]
pub(crate) enum Unary {
    Brackets,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Tree {
    pub fn word(&self, symbol: Symbol) -> &Word {
        &self.words[symbol.0 as usize]
    }

    /// The number that `expression` is, if it is written as one.
    pub fn literal(&self, expression: &Expression) -> Option<i64> {
        match expression {
            Expression::Negative(number, _) => Some(*number),
            Expression::Name(name) if name.indices.is_empty() => self.word(name.word).number,
            _ => None,
        }
    }
}

impl Name {
    /// The span of the first index that is a range.
    pub fn range_span(&self) -> Option<Span> {
        self.indices.iter().find(|index| index.last.is_some()).map(Range::span)
    }
}

impl Range {
    pub fn span(&self) -> Span {
        self.first.span().to(self.last.as_deref().unwrap_or(&self.first).span())
    }
}

impl Expression {
    pub fn span(&self) -> Span {
        match self {
            Self::Name(Name { span, .. }) | Self::Negative(_, span) | Self::Unary(.., span) => {
                *span
            }
            Self::Chain(first, rest) => {
                rest.last().map_or(first.span(), |(_, last)| first.span().to(last.span()))
            }
        }
    }
}
