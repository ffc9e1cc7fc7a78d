//! The names that reach the rest of the drawing: `self`, `sheet`, and a kind's name in a loop.
//!
//! Each comes after every name that a ruleset declares, so a ruleset may have its own.

use super::TypeChecker;
use crate::base::source::Span;
use crate::language::compile::ids::KindId;
use crate::language::compile::implicit::Implicit;
use crate::language::compile::library::Library;
use crate::language::compile::scope::Global;
use crate::language::compile::term::{Term, TermKind};
use crate::language::compile::types::Type;
use crate::language::compile::viewpoint::{Query, TYPES, VALUES};
use crate::language::syntax::ast::{Expr, ExprKind, Path};

impl TypeChecker<'_> {
    /// `self` or `sheet`, if the name is one of those.
    pub(super) fn implicit_name(&mut self, path: &Path, span: Span) -> Option<Term> {
        let input = match path.name.text.as_str() {
            _ if path.owner.is_some() => return None,
            "self" => Implicit::This(self.kind?),
            "sheet" if self.kind.is_some() => Implicit::Sheet(self.drawing_kind(span)?),
            _ => return None,
        };
        self.implicit(&input, span)
    }

    /// All the features of a kind, if a loop's source names a kind and no list.
    pub(super) fn features_of_kind(&mut self, source: &Expr) -> Option<Term> {
        let ExprKind::Name(path) = &source.what else {
            return None;
        };
        let named = self.type_of_value(path);
        if matches!(named, Some(Type::List(_) | Type::Any)) {
            return None;
        }
        let name = &path.name.text;
        let Some(kind) = self.kind_in_sight(&self.query(path)) else {
            let is_out_of_sight = named.is_none() && self.library.spec_kinds.contains_key(name);
            return is_out_of_sight.then(|| self.unknown(TYPES, path, "kind", &[]));
        };
        if self.kind.is_none() {
            let message = format!("a loop over every `{name}` belongs inside a kind");
            return Some(self.error(source.span, message, "move it into `extend drawing { … }`"));
        }
        self.implicit(&Implicit::All(kind), source.span)
    }

    pub(super) fn is_self(&self, term: &Term) -> bool {
        let input = term.def().and_then(|id| self.library.implicit.get(id));
        matches!(input, Some(Implicit::This(_)))
    }

    fn implicit(&self, input: &Implicit, span: Span) -> Option<Term> {
        let id = self.library.implicit.id(input)?;
        Some(Term {
            what: TermKind::Def(id),
            ty: self.library.defs[id].ty.clone(),
            span,
        })
    }

    fn kind_in_sight(&self, query: &Query<'_>) -> Option<KindId> {
        match self.from.find(self.library, TYPES, query) {
            Ok(Some(Type::Feature(kind))) if !self.library.is_callout(kind) => Some(kind),
            _ => None,
        }
    }

    fn drawing_kind(&self, span: Span) -> Option<KindId> {
        let query = Query {
            owner: None,
            name: Library::DRAWING,
            location: self.at(span),
        };
        self.kind_in_sight(&query)
            .or_else(|| self.library.spec_kinds.get(Library::DRAWING).copied())
    }

    /// The type of the variable, member, constant or table that `path` names, if any.
    fn type_of_value(&mut self, path: &Path) -> Option<Type> {
        let name = &path.name.text;
        if path.owner.is_none() {
            if let Some((_, ty)) = self.locals.iter().rfind(|(local, _)| local == name) {
                return Some(ty.clone());
            }
            if let Some(id) = self.own_member(name) {
                return Some(self.type_of(id));
            }
        }
        match self.from.find(self.library, VALUES, &self.query(path)) {
            Ok(Some(Global::Def(id))) => Some(self.type_of(id)),
            Ok(Some(Global::Table(_))) | Err(_) => Some(Type::Any),
            Ok(None) => None,
        }
    }
}
