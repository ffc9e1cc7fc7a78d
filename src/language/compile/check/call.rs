//! Calls of functions, and look-ups in tables.

use super::{TypeChecker, broken};
use crate::base::source::Span;
use crate::language::compile::library::DefRole;
use crate::language::compile::scope::Global;
use crate::language::compile::term::{FUNCTIONS, Term, TermKind, function_names};
use crate::language::compile::types::Type;
use crate::language::compile::viewpoint::VALUES;
use crate::language::syntax::ast::{Expr, Items, Path};

impl TypeChecker<'_> {
    pub(super) fn call(&mut self, path: &Path, items: &Items, span: Span) -> Term {
        let library = self.library;
        let name = path.name.text.as_str();
        let Ok(declared) = self.find(VALUES, path) else {
            return broken(span);
        };
        let (what, ty) = match declared {
            Some(Global::Def(id)) if matches!(library.defs[id].role, DefRole::Function(_)) => {
                let def = &library.defs[id];
                let parameters = def
                    .parameters()
                    .iter()
                    .map(|(name, ty)| (name.as_str(), ty));
                let arguments = self.arguments(name, parameters.collect(), items, span);
                (arguments.map(|it| TermKind::Call(id, it)), def.ty.clone())
            }
            Some(Global::Table(id)) if library.tables[id].is_broken() => return broken(span),
            Some(Global::Table(id)) if !library.tables[id].keys.is_empty() => {
                let table = &library.tables[id];
                let keys = table.keys.iter().map(|key| (key.name.as_str(), &key.ty));
                let keys = self.arguments(name, keys.collect(), items, span);
                let ty = self.row_type(id, table.sole_value());
                (keys.map(|it| TermKind::Lookup(id, it)), ty)
            }
            _ => {
                let built_in = self.built_in_call(path, items, span);
                return built_in.unwrap_or_else(|| self.bad_call(path, declared, items));
            }
        };
        what.map_or(broken(span), |what| Term { what, ty, span })
    }

    /// Checks a call, if it is of a built-in function.
    fn built_in_call(&mut self, path: &Path, items: &Items, span: Span) -> Option<Term> {
        if path.owner.is_some() {
            return None;
        }
        let name = path.name.text.as_str();
        if let Some(&(_, function)) = FUNCTIONS.iter().find(|(known, _)| *known == name) {
            let arguments = self.arguments(name, vec![("x", &Type::Any)], items, span);
            let argument = arguments.and_then(|mut it| it.pop());
            return Some(argument.map_or(broken(span), |it| self.unary(function, it, span)));
        }
        self.search(name, items, span)
            .or_else(|| Some(self.built_in(name.parse().ok()?, items, span)))
    }

    /// Reports a call of something that is neither a function nor a table with keys.
    fn bad_call(&mut self, path: &Path, declared: Option<Global>, items: &Items) -> Term {
        // The arguments may have errors of their own.
        if let Items::Listed(arguments) = items {
            for argument in arguments {
                self.expression(argument);
            }
        }
        let name = path.name.text.as_str();
        let span = path.name.span;
        if let Some(Global::Table(_)) = declared {
            let help = "name its `keys` in `ruleset.toml`, or loop over it";
            self.error(span, format!("the table `{name}` has no keys"), help)
        } else if declared.is_some() || self.own_member(name).is_some() {
            let help = format!("to multiply, write `{name} * (…)`");
            self.error(span, format!("`{name}` is not a function"), help)
        } else if matches!(name, "log" | "lg") {
            self.error(
                span,
                format!("unknown function `{name}`"),
                "write `ln` or `log10`",
            )
        } else {
            let known: Vec<&str> = function_names().collect();
            self.unknown(VALUES, path, "function", &known)
        }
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
                return Some(vec![self.coerce(argument, list)]);
            }
            (Items::Each(_), _) => {
                let help = "loops go in `[…]`, `sum`, `min`, `max`, `count`, `any`, `all`, \
                            `best` or `root`";
                self.error(span, format!("`{name}` cannot take a loop"), help);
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
