//! Resolves the names in a formula, and checks its types and dimensions.
//!
//! A term with an error has the type [`Type::Any`], which fits everywhere, so that one mistake
//! gives one message.

mod arithmetic;
mod built_in;
mod call;
mod clause;
mod conform;
mod expression;
mod features;
mod loops;
mod name;
mod pattern;
mod type_name;

use std::sync::Arc;

use super::ids::{DefId, KindId};
use super::library::Library;
use super::term::{Formula, Term, TermKind};
use super::types::Type;
use super::viewpoint::Viewpoint;
use crate::base::source::{Diagnostic, Location, Source, Span, enough};
use crate::language::syntax::ast::Expr;

pub(super) struct TypeChecker<'a> {
    library: &'a Library,
    from: Viewpoint,
    /// The kind whose members are in scope.
    kind: Option<KindId>,
    source: &'a Arc<Source>,
    /// Parameters and loop variables, outermost first.
    locals: Vec<(String, Type)>,
    /// The definition whose `valid` clause is being checked.
    own: Option<DefId>,
    /// For each definition, whether its type is yet to be inferred.
    untyped: &'a [bool],
    /// The untyped definitions that were met.
    pub(super) awaited: Vec<DefId>,
    pub(super) errors: Vec<Diagnostic>,
    /// Whether earlier formulas gave all the errors that can be shown.
    has_enough_errors: bool,
}

impl<'a> TypeChecker<'a> {
    pub(super) fn new(
        library: &'a Library,
        from: Viewpoint,
        kind: Option<KindId>,
        source: &'a Arc<Source>,
    ) -> Self {
        Self {
            library,
            from,
            kind,
            source,
            locals: Vec::new(),
            own: None,
            untyped: &[],
            awaited: Vec::new(),
            errors: Vec::new(),
            has_enough_errors: false,
        }
    }

    pub(super) fn awaiting(self, untyped: &'a [bool]) -> Self {
        Self { untyped, ..self }
    }

    pub(super) fn after(self, errors: &[Diagnostic]) -> Self {
        Self {
            has_enough_errors: enough(errors),
            ..self
        }
    }

    /// Whether a further error would be shown. Looking for a name to suggest is slow.
    fn may_report(&self) -> bool {
        !self.has_enough_errors && !enough(&self.errors)
    }

    /// Checks the formula of a definition, against its type if that is `known`.
    pub(super) fn body(&mut self, id: DefId, value: Option<&Expr>, known: bool) -> Option<Formula> {
        let def = &self.library.defs[id];
        self.locals = def.parameters().to_vec();
        Some(self.formula(value?, known.then_some(&def.ty)))
    }

    pub(super) fn formula(&mut self, expr: &Expr, wanted: Option<&Type>) -> Formula {
        let term = self.expect(expr, wanted.unwrap_or(&Type::Any));
        Formula {
            term,
            source: Arc::clone(self.source),
        }
    }

    pub(super) fn at(&self, span: Span) -> Location {
        self.source.at(span)
    }

    /// Reports an error, and gives a term to stand where it is.
    pub(super) fn error(
        &mut self,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Term {
        self.errors
            .push(Diagnostic::error(message).at(self.at(span)).with_help(help));
        broken(span)
    }

    /// The user's own text for a term, cut short if it is long.
    fn quote(&self, span: Span) -> String {
        const LONGEST: usize = 48;
        let text = self
            .source
            .slice(span)
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        match text.char_indices().nth(LONGEST) {
            Some((cut, _)) => format!("{}…", &text[..cut]),
            None => text,
        }
    }

    /// The member of this name in the kind at hand.
    fn own_member(&self, name: &str) -> Option<DefId> {
        self.from.member(self.library, self.kind?, name)
    }

    fn describe(&self, ty: &Type) -> String {
        ty.described(self.library)
    }
}

/// An error that is among the checker's errors already.
struct Reported;

/// The term that stands where there is an error.
fn broken(span: Span) -> Term {
    Term {
        what: TermKind::None,
        ty: Type::Any,
        span,
    }
}
