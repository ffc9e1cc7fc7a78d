//! What formulas and tests refer to.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::authoring::testing::{Section, leaves};
use crate::base::source::toml::Document;
use crate::base::source::{Diagnostic, Source, decode};
use crate::engine::analysis::Verdict;
use crate::engine::drawing::with_expectations;
use crate::language::compile::{
    DefId, Formula, KindId, Library, RuleId, RulesetId, TableId, TermKind, Viewpoint,
    compile_expression,
};
use crate::report::Naming;

/// A declaration that a result can depend on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Dependency {
    Def(DefId),
    Rule(RuleId),
    Table(TableId),
}

pub(super) type Dependencies = IndexSet<Dependency, FxBuildHasher>;

/// The declarations that a formula names.
pub(super) fn named_in(formula: &Formula) -> impl Iterator<Item = Dependency> {
    formula
        .term
        .descendants()
        .filter_map(|term| match term.what {
            TermKind::Lookup(table, _) | TermKind::Rows(table) => Some(Dependency::Table(table)),
            _ => term.def().map(Dependency::Def),
        })
}

/// Some declarations, and all that their values and verdicts draw on.
pub(super) fn reach(library: &Library, mut parts: Dependencies) -> Dependencies {
    let mut next = 0;
    while let Some(&part) = parts.get_index(next) {
        match part {
            Dependency::Def(id) => parts.extend(library.defs[id].formulas().flat_map(named_in)),
            Dependency::Rule(id) => {
                parts.extend(library.rules[id].clauses.deciding().flat_map(named_in))
            }
            Dependency::Table(_) => {}
        }
        next += 1;
    }
    parts
}

/// Whether an `override` puts this table in the place of another.
pub(super) fn is_replacement(library: &Library, id: TableId) -> bool {
    let place = |id: TableId| {
        let location = &library.tables[id].location;
        (location.file(), location.span())
    };
    let mut replaced = library
        .tables
        .iter()
        .filter(|(_, it)| it.overridden.is_some());
    replaced.any(|(other, _)| other != id && place(other) == place(id))
}

/// What one test has expectations of. An unknown key is skipped: running the test reports it.
#[derive(Default)]
pub(super) struct TestCoverage {
    pub(super) sections: IndexMap<Section, Dependencies>,
    pub(super) verdicts: FxHashSet<(RuleId, Verdict)>,
    /// The `unchecked` declarations that are expected to name a feature.
    pub(super) named: FxHashSet<RuleId>,
}

impl TestCoverage {
    /// Reads the test at `path` within a ruleset.
    pub(super) fn by(
        library: &Library,
        ruleset: RulesetId,
        path: &str,
    ) -> Result<Self, Vec<Diagnostic>> {
        let mut expected = Self::default();
        let Some((name, bytes)) = library.rulesets[ruleset].files.get(path) else {
            return Ok(expected);
        };
        let source = decode(&name, bytes).map_err(|error| vec![error])?.source;
        let declared = declared_kinds(library, &source)?;
        let all: Vec<KindId> = library.spec_kinds.values().copied().collect();
        let mut compiled: FxHashMap<_, Vec<Dependency>> = FxHashMap::default();
        let mut uses = |kind: Option<KindId>, text: &str| {
            let parts = compiled.entry((kind, text.to_owned())).or_insert_with(|| {
                let from = Viewpoint::Everywhere(Some(ruleset));
                let formula = compile_expression(library, from, kind, &Source::new("", text));
                formula.iter().flat_map(named_in).collect()
            });
            parts.clone()
        };
        with_expectations(&source, |expectations| {
            for assertion in &expectations.assertions {
                expected
                    .sections
                    .entry(None)
                    .or_default()
                    .extend(uses(None, assertion.key));
            }
            for feature in &expectations.features {
                let parts = expected
                    .sections
                    .entry(Some(feature.key.into()))
                    .or_default();
                // A feature that the test does not declare is imported, and can be of any kind.
                let kinds = declared
                    .get(feature.key)
                    .map_or(&all[..], std::slice::from_ref);
                for (key, entry) in leaves(feature, "").unwrap_or_default() {
                    if let Some(rule) = library.rule_named(&key) {
                        let verdict = entry.text().ok().and_then(|text| text.parse().ok());
                        parts.insert(Dependency::Rule(rule));
                        if entry
                            .text()
                            .is_ok_and(|text| text.parse() == Ok(Naming::NotChecked))
                        {
                            expected.named.insert(rule);
                        }
                        expected
                            .verdicts
                            .extend(verdict.map(|verdict| (rule, verdict)));
                    } else {
                        parts.extend(kinds.iter().flat_map(|&kind| uses(Some(kind), &key)));
                    }
                }
            }
        })?;
        Ok(expected)
    }
}

/// The features that a test declares, with their kinds.
fn declared_kinds(
    library: &Library,
    source: &Arc<Source>,
) -> Result<FxHashMap<String, KindId>, Vec<Diagnostic>> {
    let document = Document::parse(source)?;
    let mut declared = FxHashMap::default();
    for table in document.root().entries().into_iter().flatten() {
        if let Some(&kind) = library.spec_kinds.get(table.key) {
            let features = table.entries().into_iter().flatten();
            declared.extend(features.map(|feature| (feature.key.to_owned(), kind)));
        }
    }
    Ok(declared)
}
