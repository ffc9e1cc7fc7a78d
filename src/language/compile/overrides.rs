//! House rules: one ruleset replaces a constant, function, table or rule of another.

use rustc_hash::FxHashMap;

use super::declare::{DeclarationSite, Pending};
use super::ids::{DefId, OverrideId, RuleId, TableId};
use super::library::{DefRole, Library, Override};
use super::scope::Global;
use super::table::Table;
use super::term::{Formula, Term, TermKind};
use super::types::Type;
use crate::base::source::{Diagnostic, Gather, Span, did_you_mean};
use crate::language::syntax::ast::{self, ExprKind, ItemKind};

/// An override whose target is known.
pub(super) struct Resolved<'a> {
    id: OverrideId,
    site: DeclarationSite<'a>,
    change: OverrideTarget<'a>,
}

enum OverrideTarget<'a> {
    Def(DefId, &'a ast::Expr),
    Table(TableId, &'a ast::Expr),
    Rule(RuleId, &'a ast::RuleDeclaration),
}

pub(super) fn resolve<'a>(
    library: &mut Library,
    pending: &Pending<'a>,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Resolved<'a>> {
    let mut resolved = Vec::new();
    let mut taken: FxHashMap<String, OverrideId> = FxHashMap::default();
    for &(site, item) in &pending.overrides {
        let Some((change, span, reason)) = target(library, site, item, errors) else {
            continue;
        };
        let target = name(library, &change);
        let location = site.source.at(span);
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
    site: DeclarationSite<'_>,
    item: &'a ast::Item,
    errors: &mut Vec<Diagnostic>,
) -> Option<(OverrideTarget<'a>, Span, &'a ast::Word)> {
    let mut checker = site.checker(library, None);
    let found = match &item.what {
        ItemKind::OverrideRule {
            ruleset,
            rule,
            reason,
        } => {
            let id = format!("{}/{}", ruleset.text, rule.name.text);
            let span = ruleset.span.to(rule.name.span);
            let found = library.rule_named(&id);
            if found.is_none() {
                let help = did_you_mean(&id, library.rules.values().map(|rule| rule.id.as_str()));
                checker.error(span, format!("unknown rule `{id}`"), help);
            }
            found.map(|id| (OverrideTarget::Rule(id, rule), span, reason))
        }
        ItemKind::Override {
            target,
            member: Some(member),
            value,
            reason,
        } => {
            let kind = checker.kind_named(target);
            let def = kind.and_then(|kind| checker.member(kind, member));
            let span = target.name.span.to(member.span);
            def.map(|def| (OverrideTarget::Def(def, value), span, reason))
        }
        ItemKind::Override {
            target,
            member: None,
            value,
            reason,
        } => checker.declared(target).map(|found| match found {
            Global::Def(def) => (OverrideTarget::Def(def, value), target.name.span, reason),
            Global::Table(table) => (
                OverrideTarget::Table(table, value),
                target.name.span,
                reason,
            ),
        }),
        _ => None,
    };
    errors.append(&mut checker.errors);
    found
}

fn name(library: &Library, change: &OverrideTarget<'_>) -> String {
    let owned = |owner, name: &str| format!("{}::{name}", library.rulesets[owner].name);
    match *change {
        OverrideTarget::Rule(id, _) => library.rules[id].id.clone(),
        OverrideTarget::Table(id, _) => owned(library.tables[id].owner, &library.tables[id].name),
        OverrideTarget::Def(id, _) => match &library.defs[id] {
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
    site: DeclarationSite<'_>,
    value: &ast::Expr,
    errors: &mut Vec<Diagnostic>,
) -> Option<Global> {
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
    // Each replacement is taken as it was declared, even if it is replaced in its turn.
    let mut replaced = Vec::new();
    for it in overrides {
        let OverrideTarget::Table(target, value) = it.change else {
            continue;
        };
        let old = &library.tables[target];
        let new = match replacement(library, it.site, value, errors) {
            Some(Global::Table(new)) => Some((new, &library.tables[new])),
            _ => None,
        };
        match new {
            Some((_, new)) if old.is_broken() || new.is_broken() => {}
            Some((id, new)) if id != target && shape(library, old) == shape(library, new) => {
                let mut table = new.clone();
                table.name.clone_from(&old.name);
                table.owner = old.owner;
                table.catalogue = old.catalogue;
                table.overridden = Some(it.id);
                replaced.push((target, table));
            }
            _ => errors.push(
                Diagnostic::error(format!("this cannot stand in for the table `{}`", old.name))
                    .at(it.site.source.at(value.span))
                    .with_help(format!("name another table, with {}", shape(library, old))),
            ),
        }
    }
    for (target, table) in replaced {
        library.tables[target] = table;
    }
}

/// The keys and columns of a table, with their types.
fn shape(library: &Library, table: &Table) -> String {
    let typed = |name: &str, ty: &Type| format!("{name}: {}", ty.spelled(library));
    let keys: Vec<_> = table
        .keys
        .iter()
        .map(|it| typed(&it.name, &it.ty))
        .collect();
    let values = table
        .columns
        .iter()
        .enumerate()
        .filter(|&(at, _)| !table.is_key(at));
    let values: Vec<_> = values.map(|(_, it)| typed(&it.name, &it.ty)).collect();
    format!(
        "the keys ({}) and the columns ({})",
        keys.join(", "),
        values.join(", ")
    )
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
            OverrideTarget::Table(..) => {}
            OverrideTarget::Rule(target, rule) => {
                let mut checker = site.checker(library, Some(library.rules[target].kind));
                let clauses = checker.rule_clauses(library.rules[target].form, &rule.clauses);
                errors.append(&mut checker.errors);
                library.rules[target].clauses.replace_with(clauses);
                library.rules[target].overridden = Some(id);
            }
            OverrideTarget::Def(target, value) => {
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
                def.formula = formula;
                def.cite = None;
                def.caveat = None;
                def.overridden = Some(id);
            }
        }
    }
}

/// A body for the function `target` that hands its arguments to `new`.
fn forward(
    library: &Library,
    target: DefId,
    new: Option<Global>,
    site: DeclarationSite<'_>,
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
        Some(Global::Def(new))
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
