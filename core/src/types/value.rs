//! A value that a user types as input to a running program.

use super::wording::{closest, count, did_you_mean};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::program::{
    self, Constructor, DataTypeId, Emit, Expr, Name, Program, Signal, Type, TypeId,
};
use crate::report::source::locate;
use crate::syntax::ast::{self, ExprKind};
use crate::syntax::parse_expression;

/// Checks `emit signal(value)` with its regions; an empty `value` is `()`.
///
/// Both may name the free signals and the `extruded` ones, given by display name (such as `r#2`
/// or `c#1[0]`) and located type; these become the locals, in order. The value is written out in
/// full, though it may use constants. Spans are in `value`. Indices may be out of range.
pub(crate) fn check_input(
    program: &Program,
    signal: &str,
    value: &str,
    extruded: &[(String, TypeId)],
) -> Read<Emit> {
    let reader = |text| Reader {
        program,
        text,
        extruded,
    };
    let text = if value.trim().is_empty() { "()" } else { value };
    let read = || {
        let (signal, ty) = reader(signal).lone_signal()?;
        let value =
            reader(text).value(&parse_expression(text)?, program.types.get(ty).parts()[0])?;
        let span = value.span;
        Ok(Emit {
            signal,
            value,
            span,
        })
    };
    read().map_err(|mut error: Box<Diagnostic>| {
        locate(text, std::slice::from_mut(&mut error));
        error
    })
}

type Read<Value> = Result<Value, Box<Diagnostic>>;

struct Reader<'a> {
    program: &'a Program,
    text: &'a str,
    extruded: &'a [(String, TypeId)],
}

impl Reader<'_> {
    fn lone_signal(&self) -> Read<(Signal, TypeId)> {
        let found = match parse_expression(self.text).map(|expr| expr.kind) {
            Ok(ExprKind::Name(signal)) => self.signal(&signal),
            _ => Err(Box::new(self.no_such_signal(self.text, Span::default()))),
        };
        found.map_err(|mut error| {
            (error.span, error.fixes) = Default::default();
            error
        })
    }

    fn value(&self, expr: &ast::Expr, expected: TypeId) -> Read<Expr> {
        use program::ExprKind::{Construct, List, Number};
        let named = match &expr.kind {
            ExprKind::Name(signal) if signal.indices.is_empty() => {
                Some((&*signal.name.text, &[][..]))
            }
            ExprKind::Apply(name, arguments) => Some((&*name.text, &arguments[..])),
            _ => None,
        };
        let constant = |constructor| Construct(constructor, Vec::new());
        let kind = match (self.program.types.get(expected), &expr.kind, named) {
            (Type::Unit, ExprKind::Tuple(parts), _) if parts.is_empty() => {
                constant(Constructor::Unit)
            }
            (Type::Bool, _, Some((name @ ("true" | "false"), []))) => {
                constant(Constructor::Bool(name == "true"))
            }
            (Type::Nat, _, Some(("succ", [inner]))) => {
                Construct(Constructor::Succ, vec![self.value(inner, expected)?])
            }
            (Type::Nat, _, _) if let Some(number) = self.number(expr) => Number(number),
            (Type::List(_), _, Some(("nil", []))) => List(Vec::new()),
            (Type::List(item), ExprKind::List(items), _) => {
                List(self.values(items, std::iter::repeat(*item))?)
            }
            (Type::List(item), ExprKind::Cons(parts), _) => {
                List(self.cons(parts, *item, expected)?)
            }
            (Type::List(item), _, Some(("cons", parts @ [_, _]))) => {
                List(self.cons(parts, *item, expected)?)
            }
            (Type::Tuple(types), ExprKind::Tuple(parts), _) if types.len() == parts.len() => {
                Construct(
                    Constructor::Tuple,
                    self.values(parts, types.iter().copied())?,
                )
            }
            (Type::Data(id), _, Some((name, arguments))) => {
                self.construct(*id, name, arguments, expr.span)?
            }
            (Type::Signal(..), ExprKind::Name(signal), _)
                if !matches!(named, Some(("true" | "false", _))) =>
            {
                self.signal_of_type(signal, expected)?
            }
            _ => return Err(self.mismatch(expr.span, expected)),
        };
        Ok(Expr {
            kind,
            ty: expected,
            span: expr.span,
        })
    }

    fn values(&self, exprs: &[ast::Expr], types: impl Iterator<Item = TypeId>) -> Read<Vec<Expr>> {
        exprs
            .iter()
            .zip(types)
            .map(|(expr, ty)| self.value(expr, ty))
            .collect()
    }

    fn number(&self, expr: &ast::Expr) -> Option<u64> {
        match &expr.kind {
            ExprKind::Number(number) => Some(*number),
            ExprKind::Constant(name) => {
                let mut constants = self.program.constants.iter();
                constants.find_map(|(known, value)| (**known == *name.text).then_some(*value))
            }
            _ => None,
        }
    }

    fn cons(&self, parts: &[ast::Expr], item: TypeId, list: TypeId) -> Read<Vec<Expr>> {
        let types = std::iter::repeat_n(item, parts.len() - 1).chain([list]);
        let mut items = self.values(parts, types)?;
        if let Some(program::ExprKind::List(tail)) = items.pop().map(|tail| tail.kind) {
            items.extend(tail);
        }
        Ok(items)
    }

    fn construct(
        &self,
        data_type: DataTypeId,
        name: &str,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Read<program::ExprKind> {
        let types = &self.program.types;
        let data_type = types.data_type(data_type);
        let Some(&id) = data_type
            .constructors
            .iter()
            .find(|&&id| types.constructor(id).name == name)
        else {
            let names: Vec<_> = data_type
                .constructors
                .iter()
                .map(|&id| &*types.constructor(id).name)
                .collect();
            let message = format!("`{name}` is not a constructor of `{}`", data_type.name);
            let hint = format!("its constructors are `{}`", names.join("`, `"));
            return Err(Box::new(
                Diagnostic::error(Code::Type, span, message).with_hint(hint),
            ));
        };
        let fields = &types.constructor(id).fields;
        if fields.len() != arguments.len() {
            let message = format!(
                "`{name}` takes {}, but is given {}",
                count(fields.len(), "argument"),
                arguments.len()
            );
            return Err(Box::new(Diagnostic::error(Code::Type, span, message)));
        }
        let arguments = self.values(arguments, fields.iter().copied())?;
        Ok(program::ExprKind::Construct(
            Constructor::Declared(id),
            arguments,
        ))
    }

    fn signal(&self, written: &ast::Signal) -> Read<(Signal, TypeId)> {
        let span = written.span;
        let whole = &self.text[span.range()];
        if let Some(position) = self.extruded.iter().position(|(name, _)| name == whole) {
            let (name, indices) = (Name::Local(position.into()), Vec::new());
            return Ok((
                Signal {
                    name,
                    indices,
                    span,
                },
                self.extruded[position].1,
            ));
        }
        let mut free = self.program.signals.iter().enumerate();
        let Some((position, declared)) = free.find(|(_, signal)| signal.name == *written.name.text)
        else {
            return Err(Box::new(self.no_such_signal(whole, span)));
        };
        if declared.dimensions.len() != written.indices.len() {
            let message = format!(
                "`{}` takes {}",
                declared.name,
                count(declared.dimensions.len(), "index")
            );
            return Err(Box::new(Diagnostic::error(Code::Type, span, message)));
        }
        let indices = self.values(
            &written.indices,
            declared.dimensions.iter().map(|size| size.ty),
        )?;
        let name = Name::Free(position.into());
        Ok((
            Signal {
                name,
                indices,
                span,
            },
            declared.ty,
        ))
    }

    fn signal_of_type(&self, written: &ast::Signal, expected: TypeId) -> Read<program::ExprKind> {
        let (signal, ty) = self.signal(written)?;
        if ty != expected {
            let [expected, found] = [expected, ty].map(|ty| self.program.show_type(ty));
            let message = format!(
                "expected `{expected}`, but `{}` is a `{found}`",
                &self.text[written.span.range()]
            );
            let hint = "the signal must carry the same type and lie in the same region";
            return Err(Box::new(
                Diagnostic::error(Code::Type, written.span, message).with_hint(hint),
            ));
        }
        Ok(match signal.name {
            Name::Local(local) => program::ExprKind::Local(local),
            Name::Free(_) => program::ExprKind::Signal(signal),
        })
    }

    fn no_such_signal(&self, name: &str, span: Span) -> Diagnostic {
        let free = self.program.signals.iter().map(|signal| &*signal.name);
        let known = free.chain(self.extruded.iter().map(|(name, _)| &**name));
        let diagnostic = Diagnostic::error(
            Code::Name,
            span,
            format!("there is no signal named `{name}`"),
        )
        .with_hint(
            "an input may name the free signals, and the fresh ones that were sent out on them",
        );
        did_you_mean(diagnostic, closest(name, known))
    }

    fn mismatch(&self, span: Span, expected: TypeId) -> Box<Diagnostic> {
        let message = format!(
            "expected a value of type `{}`",
            self.program.show_type(expected)
        );
        let hint =
            "write it out, with no operator or function, as in `3`, `[1, 2]` or `(true, ())`";
        Box::new(Diagnostic::error(Code::Type, span, message).with_hint(hint))
    }
}
