//! Refuses formulas that would grow too large once their functions and loops are written out.

use crate::base::limits;
use crate::base::source::Diagnostic;
use crate::language::compile::ids::DefId;
use crate::language::compile::library::Library;
use crate::language::compile::term::{Formula, Term, TermKind};

pub(super) fn check(library: &Library, order: &[DefId], errors: &mut Vec<Diagnostic>) {
    let mut sizes = vec![0; library.defs.len()];
    let mut bounded = |formula: &Formula, sizes: &[usize]| {
        let size = size(library, &formula.term, sizes);
        if size <= limits::EXPANSION {
            return size;
        }
        let message = format!(
            "this formula takes more than {} operations \
             once its functions and loops are written out",
            limits::EXPANSION
        );
        let help = "call each function fewer times, or give shared results a `let` of their own";
        errors.push(
            Diagnostic::error(message)
                .at(formula.location())
                .with_help(help),
        );
        // Whatever uses it is not a further error.
        0
    };
    for &id in order {
        sizes[id.index()] = library.defs[id]
            .formulas()
            .map(|formula| bounded(formula, &sizes))
            .sum();
        if sizes[id.index()] == 0 && library.defs[id].formula.is_some() {
            return;
        }
    }
    for formula in library
        .rules
        .values()
        .flat_map(|rule| rule.clauses.formulas())
    {
        bounded(formula, &sizes);
    }
}

fn size(library: &Library, term: &Term, sizes: &[usize]) -> usize {
    let children = term
        .children()
        .into_iter()
        .map(|child| size(library, child, sizes));
    let size = children.fold(1, usize::saturating_add);
    match &term.what {
        TermKind::Call(function, _) => size.saturating_add(sizes[function.index()]),
        TermKind::Each(each) | TermKind::Best(each) => each
            .bindings
            .iter()
            .map(|(_, list)| length(library, list))
            .fold(size, usize::saturating_mul),
        _ => size,
    }
}

/// The length of a list, where a ruleset fixes it.
fn length(library: &Library, list: &Term) -> usize {
    match &list.what {
        TermKind::Rows(table) => library.tables[*table].rows().len().max(1),
        TermKind::List(items) => items.len().max(1),
        _ => 1,
    }
}
