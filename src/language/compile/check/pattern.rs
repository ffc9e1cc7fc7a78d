//! `matches(text, "pattern")`

use super::{TypeChecker, broken};
use crate::base::source::composed;
use crate::language::compile::term::{Term, TermKind};
use crate::language::compile::types::Type;
use crate::language::compile::viewpoint::Viewpoint;
use crate::language::syntax::ast::{Expr, ExprKind, TextPart};

impl TypeChecker<'_> {
    /// A pattern is written out, so that a mistake in it is found when the ruleset is loaded.
    pub(super) fn pattern(&mut self, expr: &Expr) -> Term {
        let span = expr.span;
        let ExprKind::Text(parts) = &expr.what else {
            let help = "to use one pattern in several places, put the `matches` in a function";
            return self.error(span, "a pattern is written out in quotes", help);
        };
        // In a pattern, `{3}` counts repeats and shows no value.
        let piece = |part: &TextPart| match part {
            TextPart::Characters(text) => text.clone(),
            TextPart::Hole(inner) => format!("{{{}}}", self.source.slice(inner.span)),
        };
        let pattern = composed(&parts.iter().map(piece).collect::<String>()).into_owned();
        let patterns = &self.library.patterns;
        // Compiling is slow. The tests check the bundled patterns, in a copy of their rulesets.
        let checked = match self.from {
            Viewpoint::Ruleset(own) if self.library.is_bundled(own) => patterns.declare(&pattern),
            _ => patterns.check(&pattern),
        };
        if let Err(mistake) = checked {
            self.errors.push(mistake.at(self.at(span)));
            return broken(span);
        }
        Term {
            what: TermKind::Text(pattern),
            ty: Type::Text,
            span,
        }
    }
}
