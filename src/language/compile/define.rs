//! Checks every declaration: first the types that are written out, then the formulas.

use super::check::TypeChecker;
use super::declare::{Pending, twice};
use super::ids::DefId;
use super::library::{DefRole, Library};
use super::types::Type;
use crate::base::source::Diagnostic;
use crate::language::syntax::ast::{self, DefinitionKind};

/// Resolves named dimensions, and the stated types of inputs, parameters and results.
pub(super) fn signatures(
    library: &mut Library,
    pending: &Pending<'_>,
    errors: &mut Vec<Diagnostic>,
) {
    dimensions(library, pending, errors);
    for &(id, site, definition) in &pending.defs {
        let mut checker = site.checker(library, None).after(errors);
        let ty = definition
            .ty
            .as_ref()
            .map_or(Type::Any, |ty| checker.type_name(ty));
        let parameters = parameters(&mut checker, definition);
        if let (DefinitionKind::Input { .. }, Some(written)) = (&definition.form, &definition.ty) {
            checker.input_type(&ty, written);
        }
        errors.append(&mut checker.errors);
        library.defs[id].ty = ty;
        if let DefRole::Function(list) = &mut library.defs[id].role {
            *list = parameters;
        }
    }
}

fn parameters(checker: &mut TypeChecker<'_>, definition: &ast::Definition) -> Vec<(String, Type)> {
    let DefinitionKind::Function(written) = &definition.form else {
        return Vec::new();
    };
    let mut seen = rustc_hash::FxHashMap::default();
    let mut parameter = |(name, ty): &(ast::Word, ast::TypeName)| {
        if let Some(earlier) = seen.insert(name.text.clone(), name.span) {
            checker.errors.push(twice(
                &name.text,
                checker.at(name.span),
                &checker.at(earlier),
            ));
        }
        (name.text.clone(), checker.type_name(ty))
    };
    written.iter().map(&mut parameter).collect()
}

/// Resolves each dimension once those that it is derived from are resolved.
fn dimensions(library: &mut Library, pending: &Pending<'_>, errors: &mut Vec<Diagnostic>) {
    let mut open = pending.dimensions.clone();
    loop {
        let before = open.len();
        open.retain(|(site, name, definition)| {
            let mut checker = site.checker(library, None);
            let ty = checker.type_expression(definition);
            let waits = ty == Type::Any && checker.errors.is_empty();
            errors.append(&mut checker.errors);
            if let Some(named) = library.rulesets[site.ruleset]
                .scope
                .types
                .get_mut(&name.text)
            {
                named.meaning = ty;
            }
            waits
        });
        if open.len() == before {
            break;
        }
    }
    errors.extend(open.iter().map(|(site, name, _)| {
        Diagnostic::error(format!(
            "the dimension `{}` cannot be worked out",
            name.text
        ))
        .at(site.source.at(name.span))
        .with_help(
            "derive it from built-in dimensions and not from itself, as in `stress / length`",
        )
    }));
}

/// Checks the formulas of definitions and rules.
pub(super) fn bodies(library: &mut Library, pending: &Pending<'_>, errors: &mut Vec<Diagnostic>) {
    formulas(library, pending, errors);
    notes(library, pending, errors);
    rules(library, pending, errors);
}

fn formulas(library: &mut Library, pending: &Pending<'_>, errors: &mut Vec<Diagnostic>) {
    // A `let` with no stated type must be checked before whatever uses it. An attempt that meets
    // one is dropped, and made again after it.
    let mut untyped: Vec<bool> = pending
        .defs
        .iter()
        .map(|(_, _, definition)| definition.ty.is_none())
        .collect();
    let mut done = vec![false; untyped.len()];
    let mut stack: Vec<DefId> = pending.defs.iter().rev().map(|&(id, ..)| id).collect();
    while let Some(&id) = stack.last() {
        let (_, site, definition) = pending.defs[id.index()];
        if done[id.index()] {
            stack.pop();
            continue;
        }
        // Meeting it again before it is done is a cycle, which the ordering reports.
        untyped[id.index()] = false;
        let mut checker = site
            .checker(library, library.defs[id].kind)
            .after(errors)
            .awaiting(&untyped);
        let formula = checker.body(id, definition.value.as_ref(), definition.ty.is_some());
        if !checker.awaited.is_empty() {
            stack.append(&mut checker.awaited);
            continue;
        }
        errors.append(&mut checker.errors);
        let def = &mut library.defs[id];
        if let (None, Some(formula)) = (&definition.ty, &formula) {
            def.ty = formula.term.ty.clone();
        }
        def.formula = formula;
        done[id.index()] = true;
    }
}

fn notes(library: &mut Library, pending: &Pending<'_>, errors: &mut Vec<Diagnostic>) {
    for &(id, site, definition) in &pending.defs {
        let mut checker = site.checker(library, library.defs[id].kind).after(errors);
        let notes = checker.notes(id, &definition.clauses);
        errors.append(&mut checker.errors);
        let def = &mut library.defs[id];
        def.guards = notes.guards;
        def.cite = notes.cite;
        def.caveat = notes.caveat;
        def.unit = notes.unit;
        def.is_chosen = notes.is_chosen;
    }
}

fn rules(library: &mut Library, pending: &Pending<'_>, errors: &mut Vec<Diagnostic>) {
    for &(id, site, rule) in &pending.rules {
        let mut checker = site
            .checker(library, Some(library.rules[id].kind))
            .after(errors);
        let clauses = checker.rule_clauses(rule.form, &rule.clauses);
        if rule.is_complete {
            checker.check_complete(rule, &clauses);
        }
        errors.append(&mut checker.errors);
        library.rules[id].clauses = clauses;
    }
}
