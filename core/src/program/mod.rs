//! A valid program: what the front end hands to the machine and to the analysis.
//!
//! Invariants: every name is resolved, everything is well typed, every match is exhaustive,
//! constants are replaced by their numbers, and no tree is deeper than the nesting limit, so that
//! later phases may recurse on syntax (never on data).

mod code;
mod print;
mod regions;
mod resets;
mod types;

pub(crate) use code::*;
pub(crate) use regions::*;
pub(crate) use types::*;

use crate::diagnostic::Span;

/// Declares typed positions in a `Vec`, so that one kind of index cannot stand for another.
macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub u32);

        impl $name {
            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<usize> for $name {
            fn from(index: usize) -> Self {
                Self(index as u32)
            }
        }
    )*};
}

indices! {
    FunctionId,
    ThreadId,
    /// A declared free signal, or a family of them.
    SignalId,
    /// A variable of one equation, one thread or `main`. Each binding has its own.
    LocalId,
    /// A `present` or a `!s`: the paper's label. Numbered in source order over the whole file.
    ReadId,
    TypeId,
    DataTypeId,
    ConstructorId,
    RegionId,
    InstanceId,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub types: Types,
    pub functions: Vec<Function>,
    pub threads: Vec<Thread>,
    pub signals: Vec<FreeSignal>,
    /// Each `const` in source order, with the value in force.
    pub constants: Vec<(String, u64)>,
    pub main: Option<Main>,
    pub inputs: Vec<Input>,
    pub regions: Regions,
}

impl Program {
    pub(crate) fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.index()]
    }

    pub(crate) fn thread(&self, id: ThreadId) -> &Thread {
        &self.threads[id.index()]
    }

    pub(crate) fn function_ids(&self) -> impl Iterator<Item = FunctionId> + use<> {
        (0..self.functions.len()).map(FunctionId::from)
    }

    pub(crate) fn thread_ids(&self) -> impl Iterator<Item = ThreadId> + use<> {
        (0..self.threads.len()).map(ThreadId::from)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub name: String,
    /// The name in the first equation.
    pub name_span: Span,
    /// From the first attribute, or else `fun`, to the end of the last equation.
    pub span: Span,
    /// With `Type::Variable` where the function is polymorphic.
    pub parameters: Vec<TypeId>,
    pub result: TypeId,
    pub equations: Vec<Equation>,
    pub size: Option<SizeAnnotation>,
    /// Whether it comes from the built-in library. Its spans are then those of its first use.
    pub from_library: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub patterns: Vec<Pattern>,
    pub body: Expr,
    pub locals: Vec<Local>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Thread {
    pub name: String,
    pub name_span: Span,
    /// From the first attribute, or else `thread`, to the end of the body.
    pub span: Span,
    /// The parameters are the first `arity` locals.
    pub arity: usize,
    pub locals: Vec<Local>,
    pub body: Process,
    /// Where `@reset` is written, which is only where it is allowed.
    pub reset: Option<Span>,
    pub status: Option<(Status, Span)>,
    /// The parameters named by `@keep`.
    pub keep: Option<(Vec<LocalId>, Span)>,
    /// The analysis checks the number of its variables, which depends on the call graph.
    pub size: Option<SizeAnnotation>,
}

#[derive(Clone, Debug)]
pub(crate) struct Local {
    pub name: String,
    /// The name where it is bound.
    pub span: Span,
    pub ty: TypeId,
    /// Whether its type is written beside it.
    pub annotated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    Lex,
    Mset,
}

/// `@size(x, y -> bound)`.
#[derive(Clone, Debug)]
pub(crate) struct SizeAnnotation {
    pub variables: Vec<String>,
    pub bound: Bound,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Bound {
    Number(u64),
    /// A position in `SizeAnnotation::variables`.
    Variable(usize),
    Sum(Vec<Bound>),
    Product(Vec<Bound>),
    Max(Vec<Bound>),
}

#[derive(Clone, Debug)]
pub(crate) struct FreeSignal {
    pub name: String,
    /// The name where it is declared.
    pub span: Span,
    /// Closed expressions; none for a single signal.
    pub dimensions: Vec<Expr>,
    /// The located type of the signal, or of each member.
    pub ty: TypeId,
    pub annotated: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Main {
    /// Their types are located. A family has the type of its members.
    pub locals: Vec<Local>,
    pub body: Setup,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Setup {
    Parallel(Vec<Setup>),
    Call(Call, InstanceId),
    /// Each binder with its dimensions; none for a single signal.
    New(Vec<(LocalId, Vec<Expr>)>, Box<Setup>),
    /// Each variable with its first value and its excluded end. Earlier ones are outer loops.
    For(Vec<(LocalId, Expr, Expr)>, Box<Setup>),
}

#[derive(Clone, Debug)]
pub(crate) struct Input {
    /// `None` for `input *`.
    pub instant: Option<u64>,
    pub emissions: Vec<Emit>,
}
