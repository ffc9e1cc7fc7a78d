//! Loops over lists and tables, and searches over ranges.

use super::{TypeChecker, broken};
use crate::base::source::Span;
use crate::language::compile::term::{Each, Over, Search, Term, TermKind};
use crate::language::compile::types::Type;
use crate::language::syntax::ast::{self, Items};

impl TypeChecker<'_> {
    /// Checks a loop. Only a `ranked` one, in `best`, takes `by` and `else`.
    pub(super) fn each(&mut self, each: &ast::LoopExpr, ranked: bool) -> Each {
        let outer = self.locals.len();
        let bindings = each
            .bindings
            .iter()
            .map(|binding| self.binding(binding))
            .collect();
        let value = self.expression(&each.value);
        let filter = each
            .filter
            .as_ref()
            .map(|filter| self.expect(filter, &Type::Bool));
        let ranking: Vec<Term> = each
            .ranking
            .iter()
            .map(|key| self.expression(key))
            .collect();
        self.locals.truncate(outer);
        let otherwise = each
            .otherwise
            .as_ref()
            .map(|otherwise| self.expression(otherwise));
        for key in &ranking {
            self.measure(key);
        }
        if let Some(stray) = ranking.iter().chain(&otherwise).next().filter(|_| !ranked) {
            self.error(
                stray.span,
                "only `best` takes `by` and `else`",
                "write `best(x for x in xs by … else …)`",
            );
        }
        Each {
            value,
            bindings,
            filter,
            ranking,
            otherwise,
            depth: outer,
            is_in_any: false,
        }
    }

    fn binding(&mut self, binding: &ast::Binding) -> (String, Term) {
        let list = match &binding.end {
            None => self
                .features_of_kind(&binding.source)
                .unwrap_or_else(|| self.expect(&binding.source, &Type::list(Type::Any))),
            Some(end) => {
                let help = "`min`, `max` and `root` search one range; \
                            anything else runs over a list such as `[6, 7, 8]`";
                self.error(
                    binding.source.span.to(end.span),
                    "a range cannot be listed",
                    help,
                )
            }
        };
        self.locals
            .push((binding.name.text.clone(), list.ty.element().clone()));
        (binding.name.text.clone(), list)
    }

    /// Checks `best`, or a search over a range, if the call is one of them.
    pub(super) fn search(&mut self, name: &str, items: &Items, span: Span) -> Option<Term> {
        let each = match items {
            Items::Each(each) => Some(each.as_ref()),
            Items::Listed(_) => None,
        };
        if name == "best" {
            return Some(match each {
                Some(each) => self.best(each, span),
                None => self.error(
                    span,
                    "`best` takes a loop",
                    "write `best(x for x in xs where … by …)`",
                ),
            });
        }
        let search = name.parse().ok()?;
        if let Some(each) = each
            && each.filter.is_none()
            && each.otherwise.is_none()
            && each.ranking.is_empty()
            && let [binding] = &each.bindings[..]
            && let Some(end) = &binding.end
        {
            let ends = [&binding.source, end];
            return Some(self.over(search, &each.value, &binding.name, ends, span));
        }
        let help = "write `root(x^2 - 2 for x in 0..2)`";
        (search == Search::Root)
            .then(|| self.error(span, "`root` takes a formula and one range", help))
    }

    fn best(&mut self, each: &ast::LoopExpr, span: Span) -> Term {
        let mut each = self.each(each, true);
        let mut results: Vec<Term> = std::iter::once(each.value).chain(each.otherwise).collect();
        let ty = self.unify(&mut results, |a, b| {
            format!("the search gives {a}, and its `else` gives {b}")
        });
        let mut results = results.into_iter();
        each.value = results.next().unwrap_or(broken(span));
        each.otherwise = results.next();
        Term {
            what: TermKind::Best(Box::new(each)),
            ty,
            span,
        }
    }

    fn over(
        &mut self,
        search: Search,
        value: &ast::Expr,
        variable: &ast::Word,
        ends: [&ast::Expr; 2],
        span: Span,
    ) -> Term {
        let mut ends = ends.map(|end| self.expression(end));
        let range = match ends.each_ref().map(|end| self.measure(end)) {
            [Some(_), Some(_)] => self.unify(&mut ends, |a, b| {
                format!("a range cannot run from {a} to {b}")
            }),
            _ => Type::Any,
        };
        self.locals.push((variable.text.clone(), range.clone()));
        let value = self.expression(value);
        self.locals.pop();
        let ty = match search {
            Search::Root => self
                .dimension(&value, "searched for a zero")
                .map_or(Type::Any, |_| range),
            Search::Min | Search::Max => self.measure(&value).map_or(Type::Any, Type::Quantity),
        };
        let [low, high] = ends;
        let over = Over {
            value,
            variable: variable.text.clone(),
            low,
            high,
        };
        Term {
            what: TermKind::Search(search, Box::new(over)),
            ty,
            span,
        }
    }
}
