//! What compiles, but is probably an oversight.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::spell::{ALL_DIGITS, noun};
use super::{PROPOSED, formulas};
use crate::compile::{
    DefId, Formula, KindId, Library, Rule, RulesetId, Table, TableId, TermKind, Viewpoint,
    compile_expression,
};
use crate::drawing::with_expectations;
use crate::source::toml::Entry;
use crate::source::{Diagnostic, Gather, Location, Source, decode, in_order};
use crate::units::Quantity;

/// The findings in some of a library's rulesets, or what is wrong with their tests.
///
/// A use anywhere in the library counts, since a ruleset may exist to serve others.
pub(crate) fn lint(library: &Library, rulesets: &[RulesetId]) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
    let mut usage = Usage { library, defs: <_>::default(), tables: <_>::default(), verdicts: <_>::default() };
    formulas(library).for_each(|(within, formula)| usage.formula(within, formula));
    let mut errors = Vec::new();
    for (id, ruleset) in library.listed() {
        for (name, bytes) in ruleset.files.tests().filter_map(|path| ruleset.files.get(path)) {
            let text = decode(&name, bytes).map_err(|error| vec![error]);
            let read = text.and_then(|text| usage.test(id, &text.source));
            if rulesets.contains(&id) {
                read.gather(&mut errors);
            }
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let mut findings = Vec::new();
    for &ruleset in rulesets {
        findings.extend(usage.unused_defs(ruleset));
        for (id, table) in library.tables.iter().filter(|(_, table)| table.owner == ruleset) {
            findings.extend(usage.unused_table(id).into_iter().chain(gaps(table)));
        }
        for rule in library.rules.values().filter(|rule| rule.owner == ruleset) {
            findings.extend(undescribed(rule).chain(usage.untested(rule)));
        }
    }
    Ok(in_order(findings))
}

/// What formulas and tests refer to.
struct Usage<'a> {
    library: &'a Library,
    defs: FxHashSet<DefId>,
    tables: FxHashSet<TableId>,
    /// Rules, each with a verdict that some test expects of it.
    verdicts: FxHashSet<(String, String)>,
}

impl Usage<'_> {
    fn formula(&mut self, within: Option<DefId>, formula: &Formula) {
        for term in formula.term.descendants() {
            self.defs.extend(term.def().filter(|&def| Some(def) != within));
            if let TermKind::Lookup(table, _) | TermKind::Rows(table) = term.what {
                self.tables.insert(table);
            }
        }
    }

    fn test(&mut self, ruleset: RulesetId, source: &Arc<Source>) -> Result<(), Vec<Diagnostic>> {
        let declared = declared_kinds(self.library, source)?;
        with_expectations(source, |expectations| {
            for assertion in &expectations.assertions {
                self.expression(ruleset, None, assertion.key);
            }
            for feature in &expectations.features {
                let kind = declared.iter().find(|(name, _)| name == feature.key);
                for entry in feature.entries().unwrap_or_default() {
                    if self.library.rule_named(entry.key).is_none() {
                        self.expression(ruleset, kind.map(|&(_, kind)| kind), entry.key);
                    } else if let Ok(verdict) = entry.text() {
                        self.verdicts.insert((entry.key.into(), verdict.into()));
                    }
                }
            }
        })
    }

    /// An expression that does not compile uses nothing, and `drawcheck test` reports it.
    fn expression(&mut self, ruleset: RulesetId, kind: Option<KindId>, text: &str) {
        let from = Viewpoint::Everywhere(Some(ruleset));
        if let Ok(formula) = compile_expression(self.library, from, kind, &Source::new("", text)) {
            self.formula(None, &formula);
        }
    }

    fn unused_defs(&self, ruleset: RulesetId) -> impl Iterator<Item = Diagnostic> {
        let unused = self.library.defs.iter().filter(move |(id, def)| {
            let is_asked_for = def.kind.is_some() && def.name == PROPOSED;
            def.owner == ruleset && !self.defs.contains(id) && !is_asked_for
        });
        unused.map(|(_, def)| {
            let help = match def.kind {
                _ if def.is_input() => "a value that a spec gives for it changes nothing; use it, or remove it",
                Some(_) => "use it in a rule, expect its value in a test, or remove it",
                None => "use it, check it under `[assert]` in a test, or remove it",
            };
            finding(format!("the {} `{}` is never used", noun(def), def.name), &def.location, help)
        })
    }

    fn unused_table(&self, id: TableId) -> Option<Diagnostic> {
        let table = &self.library.tables[id];
        let stands_in = |other: &Table| {
            let [own, other_place] = [table, other].map(|it| (it.location.file(), it.location.span()));
            other.overridden.is_some() && own == other_place
        };
        let is_used = self.tables.contains(&id)
            || table.catalogue.is_some()
            || self.library.tables.values().any(stands_in);
        let message = format!("the table `{}` is never used", table.name);
        (!is_used).then(|| finding(message, &table.location, "look a value up in it, or remove it"))
    }

    fn untested(&self, rule: &Rule) -> Option<Diagnostic> {
        let expects = |verdict: &str| self.verdicts.contains(&(rule.id.clone(), verdict.into()));
        let (unseen, example) = match (expects("pass"), expects("fail") || expects("waived")) {
            (true, true) => return None,
            (true, false) => ("fail", "fail"),
            (false, true) => ("pass", "pass"),
            (false, false) => ("pass or fail", "fail"),
        };
        let id = &rule.id;
        let help = format!("add a feature to a test, with `\"{id}\" = \"{example}\"` under its `[expect.NAME]`");
        Some(finding(format!("no test has seen the rule `{id}` {unseen}"), &rule.location, help))
    }
}

/// The features that a test declares, with their kinds.
fn declared_kinds(library: &Library, source: &Arc<Source>) -> Result<Vec<(String, KindId)>, Vec<Diagnostic>> {
    let document = crate::source::toml::Document::parse(source)?;
    let features = |table: Entry<'_>| {
        let kind = *library.spec_kinds.get(table.key)?;
        Some(table.entries().ok()?.iter().map(|it| (it.key.to_owned(), kind)).collect::<Vec<_>>())
    };
    Ok(document.root().entries().into_iter().flatten().filter_map(features).flatten().collect())
}

fn gaps(table: &Table) -> impl Iterator<Item = Diagnostic> {
    table.gaps().into_iter().map(|(key, low, high, row)| {
        let key = &table.keys[key];
        let [low, high] = [low, high].map(|edge| Quantity::new(edge, &key.unit).with_digits(ALL_DIGITS));
        let stretch = if low == high { format!("of exactly {low}") } else { format!("between {low} and {high}") };
        let message = format!("the table `{}` has no row for a `{}` {stretch}", table.name, key.name);
        let help = "correct an edge, or add a row there; its cells may be empty";
        finding(message, &table.cell(row, 0).location, help)
    })
}

fn undescribed(rule: &Rule) -> impl Iterator<Item = Diagnostic> {
    let wanted = [
        (&rule.clauses.title, "title", "say what it demands, as in `title \"The shaft is smooth enough\"`"),
        (&rule.clauses.cite, "source", "say where it comes from, as in `cite \"eq. 12\"`"),
    ];
    let lacking = wanted.into_iter().filter(|(text, ..)| text.as_deref().is_none_or(|it| it.trim().is_empty()));
    lacking.map(|(_, what, help)| finding(format!("the rule `{}` has no {what}", rule.id), &rule.location, help))
}

fn finding(message: String, place: &Location, help: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(message).at(place.clone()).with_help(help)
}
