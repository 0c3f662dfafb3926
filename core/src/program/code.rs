//! Processes, expressions and patterns.

use super::{ConstructorId, FunctionId, LocalId, ReadId, SignalId, ThreadId, TypeId};
use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub(crate) struct Process {
    pub kind: ProcessKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ProcessKind {
    Stop,
    Call(Call),
    Emit(Emit),
    Parallel(Vec<Process>),
    Present {
        read: Read,
        binding: Option<LocalId>,
        body: Box<Process>,
        /// `None` for `else 0`.
        otherwise: Option<Call>,
    },
    /// `None` for `pause.0`.
    Pause(Option<Call>),
    If(Expr, Box<Process>, Box<Process>),
    Match(Name, Vec<(Pattern, Process)>),
    New(Vec<LocalId>, Box<Process>),
}

/// A variable or a free signal.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Name {
    Local(LocalId),
    Free(SignalId),
}

#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub thread: ThreadId,
    pub arguments: Vec<Expr>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Emit {
    pub signal: Signal,
    /// `()` where no value is written.
    pub value: Expr,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Read {
    pub label: ReadId,
    pub signal: Signal,
    /// `present s` or `!s`.
    pub span: Span,
}

/// A name of signal type, with its indices if it is a member of a family.
#[derive(Clone, Debug)]
pub(crate) struct Signal {
    pub name: Name,
    pub indices: Vec<Expr>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    /// Its shape: the regions in it mean nothing.
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    Number(u64),
    /// Any variable without indices, a signal included.
    Local(LocalId),
    /// A free signal, or a member of a family.
    Signal(Signal),
    /// `!s`, only in the arguments of a continuation.
    Collect(Read),
    Construct(Constructor, Vec<Expr>),
    /// `[a, b, c]`, kept flat so that a long literal is not deep.
    List(Vec<Expr>),
    Call(FunctionId, Vec<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Constructor {
    Unit,
    Bool(bool),
    Succ,
    Nil,
    Cons,
    Tuple,
    Declared(ConstructorId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    pub(crate) const LOOSEST: u8 = 1;
    pub(crate) const CONS_PRECEDENCE: u8 = 4;

    /// Higher binds tighter.
    pub(crate) fn precedence(self) -> u8 {
        match self {
            Self::Or => Self::LOOSEST,
            Self::And => 2,
            Self::Equal
            | Self::NotEqual
            | Self::Less
            | Self::LessOrEqual
            | Self::Greater
            | Self::GreaterOrEqual => 3,
            Self::Add | Self::Subtract => 5,
            Self::Multiply | Self::Divide | Self::Remainder => 6,
        }
    }

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Or => "||",
            Self::And => "&&",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub kind: PatternKind,
    /// Its shape: the regions in it mean nothing.
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum PatternKind {
    Wildcard,
    Bind(LocalId),
    Number(u64),
    /// A list pattern is spelt out with `Cons` and `Nil`.
    Construct(Constructor, Vec<Pattern>),
}

impl Pattern {
    /// The variables that it binds, in source order.
    pub(crate) fn binders(&self) -> Vec<LocalId> {
        match &self.kind {
            PatternKind::Bind(local) => vec![*local],
            PatternKind::Construct(_, parts) => parts.iter().flat_map(Self::binders).collect(),
            PatternKind::Wildcard | PatternKind::Number(_) => Vec::new(),
        }
    }
}

impl Process {
    /// Visits this process and every process inside it, in source order.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Process)) {
        visit(self);
        match &self.kind {
            ProcessKind::Parallel(parts) => parts.iter().for_each(|part| part.walk(visit)),
            ProcessKind::Present { body, .. } | ProcessKind::New(_, body) => body.walk(visit),
            ProcessKind::If(_, then, otherwise) => {
                then.walk(visit);
                otherwise.walk(visit);
            }
            ProcessKind::Match(_, arms) => arms.iter().for_each(|(_, arm)| arm.walk(visit)),
            ProcessKind::Stop
            | ProcessKind::Call(_)
            | ProcessKind::Emit(_)
            | ProcessKind::Pause(_) => {}
        }
    }
}

impl Expr {
    /// The expressions directly inside this one, indices included, in source order.
    pub(crate) fn children(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Number(_) | ExprKind::Local(_) => Vec::new(),
            ExprKind::Signal(signal) | ExprKind::Collect(Read { signal, .. }) => {
                signal.indices.iter().collect()
            }
            ExprKind::Construct(_, items) | ExprKind::List(items) | ExprKind::Call(_, items) => {
                items.iter().collect()
            }
            ExprKind::Not(operand) => vec![operand],
            ExprKind::Binary(_, left, right) => vec![left, right],
            ExprKind::If(condition, then, otherwise) => vec![condition, then, otherwise],
        }
    }

    /// Visits this expression and every expression inside it, in source order.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }
}
