//! What each name in the source stands for.

use crate::diagnostic::Span;
use crate::program::{
    Constructor, DataTypeId, FunctionId, Local, LocalId, Program, RegionId, SignalId, ThreadId,
};

/// One occurrence of a name, where it is defined or used.
pub(crate) struct Reference {
    pub span: Span,
    pub target: Target,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Local(Owner, LocalId),
    Signal(SignalId),
    Function(FunctionId),
    Not,
    Constructor(Constructor),
    Thread(ThreadId),
    /// A position in `Program::constants`, and the name in its declaration.
    Constant(usize, Span),
    DataType(DataTypeId),
    Region(RegionId),
}

/// The code whose locals a `LocalId` counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Owner {
    Equation(FunctionId, usize),
    Thread(ThreadId),
    Main,
}

impl Owner {
    pub(crate) fn locals(self, program: &Program) -> &[Local] {
        match self {
            Self::Equation(function, position) => {
                &program.function(function).equations[position].locals
            }
            Self::Thread(thread) => &program.thread(thread).locals,
            Self::Main => program.main.as_ref().map_or(&[], |main| &main.locals),
        }
    }
}

impl Target {
    /// Where the file defines it: nowhere, for what is built in.
    pub(crate) fn definition(self, program: &Program) -> Option<Span> {
        Some(match self {
            Self::Local(owner, local) => owner.locals(program)[local.index()].span,
            Self::Signal(signal) => program.signals[signal.index()].span,
            Self::Function(function) if program.function(function).from_library => return None,
            Self::Function(function) => program.function(function).name_span,
            Self::Constructor(Constructor::Declared(id)) => program.types.constructor(id).span,
            Self::Not | Self::Constructor(_) => return None,
            Self::Thread(thread) => program.thread(thread).name_span,
            Self::Constant(_, span) => span,
            Self::DataType(id) => program.types.data_type(id).span,
            Self::Region(region) => program.region(region).span,
        })
    }
}
