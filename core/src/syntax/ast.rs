//! The syntax tree. Chains are flat, so its depth follows the nesting of brackets alone.
//!
//! It is looser than the language: where a form is merely misplaced, name resolution says so.

use std::rc::Rc;

use crate::diagnostic::Span;
use crate::program::Operator;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Spanned<Kind> {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Declaration {
    pub attributes: Vec<Attribute>,
    pub kind: DeclarationKind,
    /// With the attributes.
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum DeclarationKind {
    Type(Name, Vec<(Name, Vec<Type>)>),
    Region(Vec<Name>),
    Constant(Name, u64),
    Signals(Vec<Binder>),
    Equation(Equation),
    Thread(Thread),
    Main(Process),
    Input(Option<u64>, Vec<Emit>),
}

/// `@name(arguments -> bound)`.
#[derive(Debug)]
pub(crate) struct Attribute {
    pub name: Name,
    pub arguments: Option<Vec<Name>>,
    pub bound: Option<Expr>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Equation {
    pub name: Name,
    pub patterns: Vec<Pattern>,
    pub body: Expr,
    /// Without the attributes.
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Thread {
    pub name: Name,
    pub parameters: Vec<Binder>,
    pub body: Process,
}

#[derive(Debug)]
pub(crate) struct Binder {
    pub name: Name,
    pub dimensions: Vec<Expr>,
    pub ty: Option<Type>,
}

pub(crate) type Type = Spanned<TypeKind>;

#[derive(Debug)]
pub(crate) enum TypeKind {
    /// `name[region](arguments)`.
    Named(Name, Option<Name>, Vec<Type>),
    Tuple(Vec<Type>),
}

pub(crate) type Process = Spanned<ProcessKind>;

#[derive(Debug)]
pub(crate) enum ProcessKind {
    Stop,
    Call(Call),
    Emit(Box<Emit>),
    Parallel(Vec<Process>),
    Present(Box<Present>),
    Pause(Option<Call>),
    If(Box<(Expr, Process, Process)>),
    Match(Name, Vec<(Pattern, Process)>),
    New(Vec<Binder>, Box<Process>),
    For(Vec<(Name, Expr, Expr)>, Box<Process>),
    Error,
}

#[derive(Debug)]
pub(crate) struct Present {
    pub signal: Signal,
    pub binding: Option<Name>,
    pub body: Process,
    pub otherwise: Option<Call>,
}

#[derive(Debug)]
pub(crate) struct Call {
    pub thread: Name,
    pub arguments: Vec<Expr>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Emit {
    pub signal: Signal,
    pub value: Option<Expr>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Signal {
    pub name: Name,
    pub indices: Vec<Expr>,
    pub span: Span,
}

pub(crate) type Expr = Spanned<ExprKind>;

#[derive(Debug)]
pub(crate) enum ExprKind {
    Number(u64),
    Constant(Name),
    /// A variable, a signal or a constructor without arguments.
    Name(Signal),
    Collect(Signal),
    Apply(Name, Vec<Expr>),
    /// Empty for `()`.
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    /// `a :: b :: rest`.
    Cons(Vec<Expr>),
    /// Operands, and the operators of one precedence that stand between them.
    Chain(Vec<Expr>, Vec<Operator>),
    /// `if a then b else if c then d else e`.
    If(Vec<(Expr, Expr)>, Box<Expr>),
    Error,
}

pub(crate) type Pattern = Spanned<PatternKind>;

#[derive(Debug)]
pub(crate) enum PatternKind {
    Number(u64),
    /// `_`, a variable, or a constructor with its arguments.
    Named(Name, Vec<Pattern>),
    /// Empty for `()`.
    Tuple(Vec<Pattern>),
    List(Vec<Pattern>),
    Cons(Vec<Pattern>),
}
