//! Well-typed arguments of about a given size, to run a function on.

use crate::diagnostic::Span;
use crate::machine::Random;
use crate::program::{
    Constructor, Expr, ExprKind, FunctionId, Local, LocalId, Program, Type, TypeId,
};

const MAX_DEPTH: usize = 48;
const MAX_NODES: usize = 400;
const LONGEST_LIST: u64 = 64;

/// A call on closed values.
pub(super) struct Sample {
    pub call: Expr,
    /// The size of each argument.
    pub sizes: Vec<u64>,
}

pub(super) struct Sampler<'a> {
    program: &'a Program,
    random: Random,
    nodes: usize,
}

impl Sample {
    pub(super) fn show(&self, program: &Program) -> String {
        let Expr { ty, span, .. } = self.call;
        let signal = [Local {
            name: "s0".to_owned(),
            span,
            ty,
            annotated: false,
        }];
        program.printer(&signal).expr(&self.call)
    }
}

impl<'a> Sampler<'a> {
    pub(super) fn new(program: &'a Program, seed: u64) -> Self {
        Self {
            program,
            random: Random::new(seed + 1, 0),
            nodes: 0,
        }
    }

    pub(super) fn up_to(&mut self, most: u64) -> u64 {
        self.random.below(most as usize + 1) as u64
    }

    /// `None` if some parameter's type has no small value.
    pub(super) fn call(
        &mut self,
        id: FunctionId,
        mut size: impl FnMut(&mut Self) -> u64,
    ) -> Option<Sample> {
        let function = self.program.function(id);
        self.nodes = 0;
        let arguments = function.parameters.iter().map(|&ty| {
            let size = size(self);
            self.value(ty, size, 0)
        });
        let (arguments, sizes) = arguments.collect::<Option<(Vec<_>, Vec<_>)>>()?;
        let (kind, ty, span) = (
            ExprKind::Call(id, arguments),
            function.result,
            function.name_span,
        );
        Some(Sample {
            call: Expr { kind, ty, span },
            sizes,
        })
    }

    /// With its true size. A type variable stands for `nat`.
    fn value(&mut self, ty: TypeId, size: u64, depth: usize) -> Option<(Expr, u64)> {
        self.nodes += 1;
        if depth > MAX_DEPTH || self.nodes > MAX_NODES {
            return None;
        }
        let types = &self.program.types;
        let (kind, size) = match types.get(ty) {
            Type::Nat | Type::Variable(_) => (ExprKind::Number(size), size),
            Type::Signal(..) => (ExprKind::Local(LocalId(0)), 0),
            Type::Unit => self.built(Constructor::Unit, &[], 0, depth)?,
            Type::Bool => {
                let truth = Constructor::Bool(self.up_to(1) == 1);
                self.built(truth, &[], 0, depth)?
            }
            Type::Tuple(fields) => self.built(Constructor::Tuple, fields, size, depth)?,
            Type::List(item) => {
                let longest = size.min(LONGEST_LIST);
                let length = longest - self.up_to(longest / 2) * self.up_to(1);
                let (items, sum) =
                    self.parts(&vec![*item; length as usize], size - length, depth)?;
                (ExprKind::List(items), length + sum)
            }
            Type::Data(id) => {
                let mut constructors = types.data_type(*id).constructors.clone();
                let first = self.up_to(constructors.len() as u64) as usize;
                constructors.rotate_left(first);
                constructors
                    .sort_by_key(|&it| types.constructor(it).fields.is_empty() != (size == 0));
                constructors.into_iter().find_map(|it| {
                    self.built(
                        Constructor::Declared(it),
                        &types.constructor(it).fields,
                        size,
                        depth,
                    )
                })?
            }
        };
        Some((
            Expr {
                kind,
                ty,
                span: Span::default(),
            },
            size,
        ))
    }

    fn built(
        &mut self,
        constructor: Constructor,
        fields: &[TypeId],
        size: u64,
        depth: usize,
    ) -> Option<(ExprKind, u64)> {
        let (parts, sum) = self.parts(fields, size.saturating_sub(1), depth)?;
        Some((
            ExprKind::Construct(constructor, parts),
            sum + u64::from(!fields.is_empty()),
        ))
    }

    /// Values that share the size out between them.
    fn parts(&mut self, types: &[TypeId], size: u64, depth: usize) -> Option<(Vec<Expr>, u64)> {
        let (mut parts, mut sum) = (Vec::new(), 0);
        for (position, &ty) in types.iter().enumerate() {
            let (left, count) = (size.saturating_sub(sum), (types.len() - position) as u64);
            let share = if count == 1 {
                left
            } else {
                self.up_to(2 * left / count)
            };
            let (part, size) = self.value(ty, share, depth + 1)?;
            parts.push(part);
            sum += size;
        }
        Some((parts, sum))
    }
}
