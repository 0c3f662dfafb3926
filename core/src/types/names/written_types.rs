//! Types as the user wrote them.

use super::scope::offer_declaration;
use super::{Namespace, Resolver};
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{RegionId, Type, TypeId};
use crate::syntax::ast::{self, TypeKind};
use crate::types::references::Target;
use crate::types::wording::did_you_mean;

impl Resolver {
    pub(super) fn written_type(&mut self, written: &ast::Type) -> TypeId {
        let (TypeKind::Named(_, _, parts) | TypeKind::Tuple(parts)) = &written.kind;
        let parts: Vec<_> = parts.iter().map(|part| self.written_type(part)).collect();
        let ty = match &written.kind {
            TypeKind::Tuple(_) => Type::Tuple(parts),
            TypeKind::Named(name, region, _) => self.named_type(name, region.as_ref(), &parts),
        };
        self.program.types.intern(ty)
    }

    /// The type written on a binder of `signal` or `new`.
    pub(super) fn written_signal_type(&mut self, binder: &ast::Binder) -> Option<TypeId> {
        let written = binder.ty.as_ref()?;
        let ty = self.written_type(written);
        if matches!(
            *self.program.types.get(ty),
            Type::Signal(..) | Type::UNKNOWN
        ) {
            return Some(ty);
        }
        let message = format!(
            "`{}` is a signal, so its type must be `sig(…)`",
            binder.name.text
        );
        let suggestion = format!("sig({})", self.program.show_whole_type(ty));
        self.problems.push(did_you_mean(
            Diagnostic::error(Code::Type, written.span, message),
            Some(&suggestion),
        ));
        None
    }

    fn named_type(
        &mut self,
        name: &ast::Name,
        region: Option<&ast::Name>,
        parts: &[TypeId],
    ) -> Type {
        if let Some(region) = region.filter(|_| &*name.text != "sig") {
            self.error(
                Code::Syntax,
                region.span,
                "only a signal has a region",
                "as in `sig[r](nat)`",
            );
        }
        let ty = match (&*name.text, parts) {
            ("list", &[item]) => return Type::List(item),
            ("sig", &[value]) => {
                return Type::Signal(region.and_then(|name| self.region(name)), value);
            }
            ("unit", _) => Type::Unit,
            ("bool", _) => Type::Bool,
            ("nat", _) => Type::Nat,
            _ => match self.global(Namespace::Types, name) {
                Some(Target::DataType(id)) => Type::Data(id),
                _ => return self.undefined_type(name),
            },
        };
        if !parts.is_empty() {
            let message = format!("the type `{}` takes no arguments", name.text);
            self.error(Code::Syntax, name.span, message, "only `list` and `sig` do");
        }
        ty
    }

    fn undefined_type(&mut self, name: &ast::Name) -> Type {
        if let "list" | "sig" = &*name.text {
            let message = format!("`{}` takes exactly one type", name.text);
            let hint = format!(
                "as in `{0}(nat)`, or `{0}((nat, bool))` for pairs",
                name.text
            );
            self.error(Code::Syntax, name.span, message, hint);
        } else {
            let mut diagnostic = self.undefined(
                "type",
                name,
                Namespace::Types,
                &["unit", "bool", "nat", "list", "sig"],
            );
            let hint =
                "the built-in types are `unit`, `bool`, `nat`, `list(t)`, `sig(t)` and tuples";
            diagnostic.hint.get_or_insert_with(|| hint.to_owned());
            self.problems.push(diagnostic);
        }
        Type::UNKNOWN
    }

    fn region(&mut self, name: &ast::Name) -> Option<RegionId> {
        if let Some(Target::Region(id)) = self.global(Namespace::Regions, name) {
            return Some(id);
        }
        let diagnostic = self.undefined("region", name, Namespace::Regions, &[]);
        self.problems
            .push(offer_declaration(diagnostic, "region", name));
        None
    }
}
