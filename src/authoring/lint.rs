//! What compiles, but is probably an oversight.

use rustc_hash::FxHashSet;

use super::scaffold::PROPOSED;
use super::spell::noun;
use super::usage::{Dependencies, Dependency, TestCoverage, is_replacement, named_in};
use crate::base::source::{Diagnostic, Location, in_order};
use crate::base::units::{ALL_DIGITS, Quantity};
use crate::engine::analysis::Verdict;
use crate::language::compile::{Def, DefId, Library, Rule, RuleId, RulesetId, Table, TableId};

/// The findings in some of a library's rulesets, or what is wrong with their tests.
///
/// A use anywhere in the library counts, since a ruleset may exist to serve others.
pub(crate) fn lint(
    library: &Library,
    rulesets: &[RulesetId],
) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
    let usage = Usage::of(library, rulesets)?;
    let is_linted = |owner| rulesets.contains(&owner);
    let mut findings = library.warnings.clone();
    for (id, def) in library.defs.iter().filter(|(_, it)| is_linted(it.owner)) {
        findings.extend(usage.unused_def(id, def));
    }
    for (id, table) in library.tables.iter() {
        if is_linted(table.owner) && table.overridden.is_none() {
            findings.extend(usage.unused_table(id, table).into_iter().chain(gaps(table)));
        }
    }
    for (id, rule) in library.rules.iter().filter(|(_, it)| is_linted(it.owner)) {
        if rule.gives_verdicts() {
            findings.extend(undescribed(rule).chain(usage.untested(id, rule)));
        } else {
            findings.extend(usage.never_named(id, rule));
        }
    }
    Ok(in_order(findings))
}

struct Usage<'a> {
    library: &'a Library,
    /// By formulas and by tests.
    used: Dependencies,
    /// The verdicts that some test expects.
    seen: FxHashSet<(RuleId, Verdict)>,
    /// The `unchecked` declarations that some test expects to name a feature.
    named: FxHashSet<RuleId>,
}

impl<'a> Usage<'a> {
    fn of(library: &'a Library, rulesets: &[RulesetId]) -> Result<Self, Vec<Diagnostic>> {
        let mut used = Dependencies::default();
        let mut seen = FxHashSet::default();
        let mut named = FxHashSet::default();
        let mut errors = Vec::new();
        for (within, formula) in library.formulas() {
            let is_other = |&part: &Dependency| Some(part) != within.map(Dependency::Def);
            used.extend(named_in(formula).filter(is_other));
        }
        for (id, ruleset) in library.listed() {
            for path in ruleset.files.tests() {
                match TestCoverage::by(library, id, path) {
                    Ok(expected) => {
                        used.extend(expected.sections.into_values().flatten());
                        seen.extend(expected.verdicts);
                        named.extend(expected.named);
                    }
                    Err(more) if rulesets.contains(&id) => errors.extend(more),
                    Err(_) => {}
                }
            }
        }
        if errors.is_empty() {
            Ok(Self {
                library,
                used,
                seen,
                named,
            })
        } else {
            Err(errors)
        }
    }

    fn unused_def(&self, id: DefId, def: &Def) -> Option<Diagnostic> {
        let help = match def.kind {
            _ if self.used.contains(&Dependency::Def(id)) => return None,
            Some(_) if def.name == PROPOSED => return None,
            _ if def.is_input() => {
                "a value that a spec gives for it changes nothing; use it, or remove it"
            }
            Some(_) => "use it in a rule, expect its value in a test, or remove it",
            None => "use it, check it under `[assert]` in a test, or remove it",
        };
        let message = format!("the {} `{}` is never used", noun(def), def.name);
        Some(finding(message, &def.location, help))
    }

    fn unused_table(&self, id: TableId, table: &Table) -> Option<Diagnostic> {
        let is_used = self.used.contains(&Dependency::Table(id))
            || table.catalogue.is_some()
            || is_replacement(self.library, id);
        let message = format!("the table `{}` is never used", table.name);
        (!is_used).then(|| {
            finding(
                message,
                &table.location,
                "look a value up in it, or remove it",
            )
        })
    }

    fn never_named(&self, id: RuleId, declaration: &Rule) -> Option<Diagnostic> {
        let name = &declaration.id;
        let message = format!("no test has seen `{name}` name a feature");
        let help = format!(
            "add a feature to a test, with `\"{name}\" = \"not_checked\"` under its `[expect.NAME]`"
        );
        (!self.named.contains(&id)).then(|| finding(message, &declaration.location, help))
    }

    fn untested(&self, id: RuleId, rule: &Rule) -> Option<Diagnostic> {
        let expects = |verdict| self.seen.contains(&(id, verdict));
        let fails = expects(Verdict::Fail) || expects(Verdict::Waived);
        let (unseen, example) = match (expects(Verdict::Pass), fails) {
            (true, true) => return None,
            (true, false) => ("fail", "fail"),
            (false, true) => ("pass", "pass"),
            (false, false) => ("pass or fail", "fail"),
        };
        let id = &rule.id;
        let help = format!(
            "add a feature to a test, with `\"{id}\" = \"{example}\"` under its `[expect.NAME]`"
        );
        Some(finding(
            format!("no test has seen the rule `{id}` {unseen}"),
            &rule.location,
            help,
        ))
    }
}

fn gaps(table: &Table) -> impl Iterator<Item = Diagnostic> {
    table.gaps().into_iter().map(|gap| {
        let key = &table.keys[gap.key];
        let [low, high] =
            [gap.low, gap.high].map(|edge| Quantity::new(edge, &key.unit).with_digits(ALL_DIGITS));
        let stretch = if low == high {
            format!("of exactly {low}")
        } else {
            format!("between {low} and {high}")
        };
        let message = format!(
            "the table `{}` has no row for a `{}` {stretch}",
            table.name, key.name
        );
        let help = "correct an edge, or add a row there; its cells may be empty";
        finding(message, &table.cell(gap.row_after, 0).location, help)
    })
}

fn undescribed(rule: &Rule) -> impl Iterator<Item = Diagnostic> {
    let wanted = [
        (
            &rule.clauses.title,
            "title",
            "say what it demands, as in `title \"The shaft is smooth enough\"`",
        ),
        (
            &rule.clauses.cite,
            "source",
            "say where it comes from, as in `cite \"eq. 12\"`",
        ),
    ];
    let lacking = wanted
        .into_iter()
        .filter(|(text, ..)| text.as_deref().is_none_or(|it| it.trim().is_empty()));
    lacking.map(|(_, what, help)| {
        finding(
            format!("the rule `{}` has no {what}", rule.id),
            &rule.location,
            help,
        )
    })
}

fn finding(message: String, place: &Location, help: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(message)
        .at(place.clone())
        .with_help(help)
}
