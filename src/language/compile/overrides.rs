//! House rules: one ruleset replaces a constant, function, table or rule of another.

use rustc_hash::FxHashMap;

use super::declare::{Site, Work};
use super::library::{DefId, DefRole, Library, Override, OverrideId, RuleId, TableId};
use super::scope::Value;
use super::term::{Formula, Term, TermKind};
use super::types::Type;
use crate::base::source::{Diagnostic, Gather, Span, did_you_mean};
use crate::language::syntax::ast::{self, ExprKind, ItemKind};

/// An override whose target is known.
pub(super) struct Resolved<'a> {
    id: OverrideId,
    site: Site<'a>,
    change: Change<'a>,
}

enum Change<'a> {
    Def(DefId, &'a ast::Expr),
    Table(TableId, &'a ast::Expr),
    Rule(RuleId, &'a ast::Rule),
}

pub(super) fn resolve<'a>(
    library: &mut Library,
    work: &Work<'a>,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Resolved<'a>> {
    let mut resolved = Vec::new();
    let mut taken: FxHashMap<String, OverrideId> = FxHashMap::default();
    for &(site, item) in &work.overrides {
        let Some((change, span, reason)) = target(library, site, item, errors) else {
            continue;
        };
        let (target, location) = (name(library, &change), site.source.at(span));
        if reason.text.trim().is_empty() {
            let error =
                Diagnostic::error("an override needs a reason").at(site.source.at(reason.span));
            errors.push(error.with_help("say why: the report shows it"));
        }
        if let Some(&earlier) = taken.get(&target) {
            let error = Diagnostic::error(format!("`{target}` is overridden twice")).at(location);
            let error = error.with_related(
                library.overrides[earlier].location.clone(),
                "it is overridden here as well",
            );
            errors.push(error.with_help("keep one of the two"));
            continue;
        }
        let id = library.overrides.add(Override {
            target: target.clone(),
            by: site.ruleset,
            reason: reason.text.clone(),
            location,
        });
        taken.insert(target, id);
        resolved.push(Resolved { id, site, change });
    }
    resolved
}

fn target<'a>(
    library: &Library,
    site: Site<'_>,
    item: &'a ast::Item,
    errors: &mut Vec<Diagnostic>,
) -> Option<(Change<'a>, Span, &'a ast::Word)> {
    let mut checker = site.checker(library, None);
    let found = match &item.what {
        ItemKind::OverrideRule {
            ruleset,
            rule,
            reason,
        } => {
            let (id, span) = (
                format!("{}/{}", ruleset.text, rule.name.text),
                ruleset.span.to(rule.name.span),
            );
            let found = library.rule_named(&id);
            if found.is_none() {
                let help = did_you_mean(&id, library.rules.values().map(|rule| rule.id.as_str()));
                checker.error(span, format!("unknown rule `{id}`"), help);
            }
            found.map(|id| (Change::Rule(id, rule), span, reason))
        }
        ItemKind::Override {
            target,
            member: Some(member),
            value,
            reason,
        } => {
            let def = checker
                .kind_named(target)
                .and_then(|kind| checker.member(kind, member));
            def.map(|def| {
                (
                    Change::Def(def, value),
                    target.name.span.to(member.span),
                    reason,
                )
            })
        }
        ItemKind::Override {
            target,
            member: None,
            value,
            reason,
        } => checker.declared(target).map(|found| match found {
            Value::Def(def) => (Change::Def(def, value), target.name.span, reason),
            Value::Table(table) => (Change::Table(table, value), target.name.span, reason),
        }),
        _ => None,
    };
    errors.append(&mut checker.errors);
    found
}

fn name(library: &Library, change: &Change<'_>) -> String {
    let owned = |owner, name: &str| format!("{}::{name}", library.rulesets[owner].name);
    match *change {
        Change::Rule(id, _) => library.rules[id].id.clone(),
        Change::Table(id, _) => owned(library.tables[id].owner, &library.tables[id].name),
        Change::Def(id, _) => match &library.defs[id] {
            def @ super::Def {
                kind: Some(kind), ..
            } => format!("{}.{}", library.kinds[*kind].name, def.name),
            def => owned(def.owner, &def.name),
        },
    }
}

/// The table or function that `value` names.
fn replacement(
    library: &Library,
    site: Site<'_>,
    value: &ast::Expr,
    errors: &mut Vec<Diagnostic>,
) -> Option<Value> {
    let ExprKind::Name(path) = &value.what else {
        return None;
    };
    let mut checker = site.checker(library, None);
    let found = checker.declared(path);
    errors.append(&mut checker.errors);
    found
}

/// Swaps tables, before any formula that reads them is checked.
pub(super) fn replace_tables(
    library: &mut Library,
    overrides: &[Resolved<'_>],
    errors: &mut Vec<Diagnostic>,
) {
    let originals = overrides
        .iter()
        .any(|it| matches!(it.change, Change::Table(..)))
        .then(|| library.tables.clone());
    for &Resolved {
        id,
        site,
        ref change,
    } in overrides
    {
        let (&Change::Table(target, value), Some(originals)) = (change, &originals) else {
            continue;
        };
        let old = &originals[target];
        let shape = |table: &super::Table| {
            let keys = table
                .keys
                .iter()
                .map(|key| format!("{}: {}", key.name, key.ty.spelled(library)));
            let values = (0..table.columns.len())
                .filter(|&at| !table.is_key(at))
                .map(|at| &table.columns[at]);
            let values =
                values.map(|column| format!("{}: {}", column.name, column.ty.spelled(library)));
            format!(
                "the keys ({}) and the columns ({})",
                keys.collect::<Vec<_>>().join(", "),
                values.collect::<Vec<_>>().join(", ")
            )
        };
        match replacement(library, site, value, errors) {
            Some(Value::Table(new)) if old.is_broken() || originals[new].is_broken() => {}
            Some(Value::Table(new)) if new != target && shape(old) == shape(&originals[new]) => {
                let mut table = originals[new].clone();
                (table.name, table.owner, table.catalogue) =
                    (old.name.clone(), old.owner, old.catalogue);
                table.overridden = Some(id);
                library.tables[target] = table;
            }
            _ => errors.push(
                Diagnostic::error(format!("this cannot stand in for the table `{}`", old.name))
                    .at(site.source.at(value.span))
                    .with_help(format!("name another table, with {}", shape(old))),
            ),
        }
    }
}

/// Swaps formulas and clauses, once the types of the originals are known.
pub(super) fn replace_formulas(
    library: &mut Library,
    overrides: &[Resolved<'_>],
    errors: &mut Vec<Diagnostic>,
) {
    for &Resolved {
        id,
        site,
        ref change,
    } in overrides
    {
        match *change {
            Change::Table(..) => {}
            Change::Rule(target, rule) => {
                let mut checker = site.checker(library, Some(library.rules[target].kind));
                let clauses = checker.clauses(&rule.clauses);
                errors.append(&mut checker.errors);
                library.rules[target].clauses.replace_with(clauses);
                library.rules[target].overridden = Some(id);
            }
            Change::Def(target, value) => {
                let formula = if matches!(library.defs[target].role, DefRole::Function(_)) {
                    let new = replacement(library, site, value, errors);
                    forward(library, target, new, site, value).gather(errors)
                } else {
                    let mut checker = site.checker(library, library.defs[target].kind);
                    let formula = checker.body(target, Some(value), true);
                    errors.append(&mut checker.errors);
                    formula
                };
                // The source and the standing were those of the formula that is gone.
                let def = &mut library.defs[target];
                (def.formula, def.cite, def.caveat, def.overridden) =
                    (formula, None, None, Some(id));
            }
        }
    }
}

/// A body for the function `target` that hands its arguments to `new`.
fn forward(
    library: &Library,
    target: DefId,
    new: Option<Value>,
    site: Site<'_>,
    value: &ast::Expr,
) -> Result<Formula, Diagnostic> {
    let old = &library.defs[target];
    let signature = |def: &super::Def| {
        let parameters: Vec<String> = def
            .parameters()
            .iter()
            .map(|(_, ty)| ty.spelled(library))
            .collect();
        format!("({}) -> {}", parameters.join(", "), def.ty.spelled(library))
    };
    match new {
        Some(Value::Def(new))
            if matches!(library.defs[new].role, DefRole::Function(_))
                && signature(&library.defs[new]) == signature(old) =>
        {
            let argument = |(depth, (name, ty)): (usize, &(String, Type))| Term {
                what: TermKind::Local(depth, name.clone()),
                ty: ty.clone(),
                span: value.span,
            };
            let what = TermKind::Call(
                new,
                old.parameters().iter().enumerate().map(argument).collect(),
            );
            Ok(Formula {
                term: Term {
                    what,
                    ty: old.ty.clone(),
                    span: value.span,
                },
                source: site.source.clone(),
            })
        }
        _ => Err(Diagnostic::error(format!(
            "this cannot stand in for the function `{}`",
            old.name
        ))
        .at(site.source.at(value.span))
        .with_help(format!("name another function, of {}", signature(old)))),
    }
}
