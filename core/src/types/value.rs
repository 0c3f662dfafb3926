//! A value that a user types as input to a running program.

use super::wording::{closest, count, did_you_mean};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::program::{Constructor, DataTypeId, Program, SignalId, Type, TypeId};
use crate::report::source::locate;
use crate::syntax::ast::{self, ExprKind};
use crate::syntax::parse_expression;

/// No deeper than the nesting limit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Literal {
    Number(u64),
    /// Never `Succ`, `Nil` or `Cons`.
    Construct(Constructor, Vec<Literal>),
    List(Vec<Literal>),
    /// With as many indices as the signal has dimensions. They may be out of range.
    Free(SignalId, Vec<u64>),
    /// A position in the list of extruded signals.
    Extruded(usize),
}

/// Reads `text` as a value of the located type `expected`. It may name the free signals and the
/// `extruded` ones, given by display name (such as `r#2` or `c#1[0]`) and located type. Empty text is `()`.
/// An error's span is in `text`.
pub(crate) fn parse_value(
    program: &Program,
    text: &str,
    expected: TypeId,
    extruded: &[(String, TypeId)],
) -> Result<Literal, Box<Diagnostic>> {
    let text = if text.trim().is_empty() { "()" } else { text };
    let reader = Reader { program, text, extruded };
    let value = parse_expression(text).and_then(|expr| reader.value(&expr, expected));
    value.map_err(|mut error| {
        locate(text, std::slice::from_mut(&mut error));
        error
    })
}

type Read<Value = Literal> = Result<Value, Box<Diagnostic>>;

struct Reader<'a> {
    program: &'a Program,
    text: &'a str,
    extruded: &'a [(String, TypeId)],
}

impl Reader<'_> {
    fn value(&self, expr: &ast::Expr, expected: TypeId) -> Read {
        let mismatch = || self.mismatch(expr.span, expected);
        let named = match &expr.kind {
            ExprKind::Name(signal) if signal.indices.is_empty() => Some((&*signal.name.text, &[][..])),
            ExprKind::Apply(name, arguments) => Some((&*name.text, &arguments[..])),
            _ => None,
        };
        let constant = |constructor| Ok(Literal::Construct(constructor, Vec::new()));
        match (self.program.types.get(expected), &expr.kind, named) {
            (Type::Unit, ExprKind::Tuple(parts), _) if parts.is_empty() => constant(Constructor::Unit),
            (Type::Bool, _, Some((name @ ("true" | "false"), []))) => constant(Constructor::Bool(name == "true")),
            (Type::Nat, ExprKind::Number(number), _) => Ok(Literal::Number(*number)),
            (Type::Nat, _, Some(("succ", [inner]))) => match self.value(inner, expected)? {
                Literal::Number(number) if number < u64::MAX => Ok(Literal::Number(number + 1)),
                _ => Err(mismatch()),
            },
            (Type::List(_), _, Some(("nil", []))) => Ok(Literal::List(Vec::new())),
            (Type::List(item), ExprKind::List(items), _) => self.values(items, std::iter::repeat(*item)).map(Literal::List),
            (Type::List(item), ExprKind::Cons(parts), _) => self.cons(parts, *item, expected),
            (Type::List(item), _, Some(("cons", parts @ [_, _]))) => self.cons(parts, *item, expected),
            (Type::Tuple(types), ExprKind::Tuple(parts), _) if types.len() == parts.len() => {
                Ok(Literal::Construct(Constructor::Tuple, self.values(parts, types.iter().copied())?))
            }
            (Type::Data(id), _, Some((name, arguments))) => self.construct(*id, name, arguments, expr.span),
            (Type::Signal(..), ExprKind::Name(signal), _) => self.signal(signal, expected),
            _ => Err(mismatch()),
        }
    }

    fn values(&self, exprs: &[ast::Expr], types: impl Iterator<Item = TypeId>) -> Read<Vec<Literal>> {
        exprs.iter().zip(types).map(|(expr, ty)| self.value(expr, ty)).collect()
    }

    fn cons(&self, parts: &[ast::Expr], item: TypeId, list: TypeId) -> Read {
        let types = std::iter::repeat_n(item, parts.len() - 1).chain([list]);
        let mut items = self.values(parts, types)?;
        if let Some(Literal::List(tail)) = items.pop() {
            items.extend(tail);
        }
        Ok(Literal::List(items))
    }

    fn construct(&self, data_type: DataTypeId, name: &str, arguments: &[ast::Expr], span: Span) -> Read {
        let types = &self.program.types;
        let data_type = types.data_type(data_type);
        let Some(&id) = data_type.constructors.iter().find(|&&id| types.constructor(id).name == name) else {
            let names: Vec<_> = data_type.constructors.iter().map(|&id| &*types.constructor(id).name).collect();
            let message = format!("`{name}` is not a constructor of `{}`", data_type.name);
            let hint = format!("its constructors are `{}`", names.join("`, `"));
            return Err(Box::new(Diagnostic::error(Code::Type, span, message).with_hint(hint)));
        };
        let fields = &types.constructor(id).fields;
        if fields.len() != arguments.len() {
            let message = format!("`{name}` takes {}, but is given {}", count(fields.len(), "argument"), arguments.len());
            return Err(Box::new(Diagnostic::error(Code::Type, span, message)));
        }
        Ok(Literal::Construct(Constructor::Declared(id), self.values(arguments, fields.iter().copied())?))
    }

    fn signal(&self, written: &ast::Signal, expected: TypeId) -> Read {
        let whole = &self.text[written.span.range()];
        let free = &self.program.signals;
        let (literal, ty) = if let Some(position) = self.extruded.iter().position(|(name, _)| name == whole) {
            (Literal::Extruded(position), self.extruded[position].1)
        } else if let Some(position) = free.iter().position(|signal| signal.name == *written.name.text) {
            let indices = indices(written, free[position].dimensions.len())?;
            (Literal::Free(position.into(), indices), free[position].ty)
        } else {
            let known = free.iter().map(|signal| &*signal.name).chain(self.extruded.iter().map(|(name, _)| &**name));
            let diagnostic = Diagnostic::error(Code::Name, written.span, format!("there is no signal named `{whole}`"))
                .with_hint("an input may name the free signals, and the fresh ones that were sent out on them");
            return Err(Box::new(did_you_mean(diagnostic, closest(whole, known))));
        };
        if ty != expected {
            let [expected, found] = [expected, ty].map(|ty| self.program.show_type(ty));
            let message = format!("expected `{expected}`, but `{whole}` is a `{found}`");
            let hint = "the signal must carry the same type and lie in the same region";
            return Err(Box::new(Diagnostic::error(Code::Type, written.span, message).with_hint(hint)));
        }
        Ok(literal)
    }

    fn mismatch(&self, span: Span, expected: TypeId) -> Box<Diagnostic> {
        let message = format!("expected a value of type `{}`", self.program.show_type(expected));
        let hint = "write it out, with no operator or function, as in `3`, `[1, 2]` or `(true, ())`";
        Box::new(Diagnostic::error(Code::Type, span, message).with_hint(hint))
    }
}

fn indices(signal: &ast::Signal, dimensions: usize) -> Read<Vec<u64>> {
    let numbers = signal.indices.iter().map(|index| match index.kind {
        ExprKind::Number(number) => Some(number),
        _ => None,
    });
    let numbers = numbers.collect::<Option<Vec<_>>>().filter(|numbers| numbers.len() == dimensions);
    numbers.ok_or_else(|| {
        let message = format!("`{}` takes {}, written as plain numbers", signal.name.text, count(dimensions, "index"));
        Box::new(Diagnostic::error(Code::Type, signal.span, message))
    })
}
