//! Calls of functions, and look-ups in tables.

use super::{Checker, broken};
use crate::base::source::Span;
use crate::language::compile::library::DefRole;
use crate::language::compile::scope::{VALUES, Value};
use crate::language::compile::term::{FUNCTIONS, Term, TermKind, function_names};
use crate::language::compile::types::Type;
use crate::language::syntax::ast::{Expr, Items, Path};

impl Checker<'_> {
    pub(super) fn call(&mut self, path: &Path, items: &Items, span: Span) -> Term {
        let (library, name) = (self.library, path.name.text.as_str());
        let (what, ty) = match self.find(VALUES, path) {
            None => return broken(span),
            Some(Some(Value::Def(id))) if matches!(library.defs[id].role, DefRole::Function(_)) => {
                let parameters = library.defs[id]
                    .parameters()
                    .iter()
                    .map(|(name, ty)| (name.as_str(), ty));
                (
                    self.arguments(name, parameters.collect(), items, span)
                        .map(|it| TermKind::Call(id, it)),
                    library.defs[id].ty.clone(),
                )
            }
            Some(Some(Value::Table(id))) if library.tables[id].is_broken() => return broken(span),
            Some(Some(Value::Table(id))) if !library.tables[id].keys.is_empty() => {
                let table = &library.tables[id];
                let keys = table.keys.iter().map(|key| (key.name.as_str(), &key.ty));
                (
                    self.arguments(name, keys.collect(), items, span)
                        .map(|it| TermKind::Lookup(id, it)),
                    self.row_type(id, table.sole_value()),
                )
            }
            Some(declared) => return self.other_call(path, declared, items, span),
        };
        what.map_or(broken(span), |what| Term { what, ty, span })
    }

    /// A call of something that no ruleset declares as a function or a keyed table.
    fn other_call(
        &mut self,
        path: &Path,
        declared: Option<Value>,
        items: &Items,
        span: Span,
    ) -> Term {
        let name = path.name.text.as_str();
        if path.owner.is_none() {
            if let Some(&(_, function)) = FUNCTIONS.iter().find(|(known, _)| *known == name) {
                let argument = self
                    .arguments(name, vec![("x", &Type::Any)], items, span)
                    .and_then(|mut it| it.pop());
                return argument.map_or(broken(span), |argument| {
                    self.unary(function, argument, span)
                });
            }
            if let Some(term) = self.search(name, items, span) {
                return term;
            }
            if let Ok(function) = name.parse() {
                return self.built_in(function, items, span);
            }
        }
        // The arguments may have errors of their own.
        if let Items::Listed(arguments) = items {
            arguments
                .iter()
                .for_each(|argument| drop(self.expression(argument)));
        }
        let (message, help) = match declared {
            Some(Value::Table(_)) => (
                format!("the table `{name}` has no keys"),
                "name its `keys` in `ruleset.toml`, or loop over it".into(),
            ),
            _ if declared.is_some()
                || self
                    .kind
                    .is_some_and(|kind| self.library.member(kind, name).is_some()) =>
            {
                (
                    format!("`{name}` is not a function"),
                    format!("to multiply, write `{name} * (…)`"),
                )
            }
            _ if matches!(name, "log" | "lg") => (
                format!("unknown function `{name}`"),
                "write `ln` or `log10`".into(),
            ),
            _ => {
                return self.unknown(
                    VALUES,
                    path,
                    "function",
                    &function_names().collect::<Vec<_>>(),
                );
            }
        };
        self.error(path.name.span, message, help)
    }

    pub(super) fn arguments(
        &mut self,
        name: &str,
        parameters: Vec<(&str, &Type)>,
        items: &Items,
        span: Span,
    ) -> Option<Vec<Term>> {
        let given: &[Expr] = match (items, parameters.as_slice()) {
            (Items::Listed(given), _) => given,
            (Items::Each(_), [(_, list @ Type::List(_))]) => {
                let argument = self.list(items, span);
                return Some(vec![self.demand(argument, list)]);
            }
            (Items::Each(_), _) => {
                self.error(span, format!("`{name}` cannot take a loop"), "loops go in `[…]`, `sum`, `min`, `max`, `count`, `any`, `all`, `best` or `root`");
                return None;
            }
        };
        if given.len() == parameters.len() {
            return Some(
                given
                    .iter()
                    .zip(parameters)
                    .map(|(argument, (_, ty))| self.expect(argument, ty))
                    .collect(),
            );
        }
        let names: Vec<&str> = parameters.iter().map(|(name, _)| *name).collect();
        let plural = if names.len() == 1 { "" } else { "s" };
        let message = format!(
            "`{name}` takes {} argument{plural}, not {}",
            names.len(),
            given.len()
        );
        self.error(
            span,
            message,
            format!("write it as `{name}({})`", names.join(", ")),
        );
        None
    }
}
