//! A ruleset's tests, read as worked examples.

use std::sync::Arc;

use super::{Tested, leaves, open_own, run_sections};
use crate::base::source::toml::Entry;
use crate::base::source::{Diagnostic, Source};
use crate::engine::analysis::{Engine, Settings, Verdict};
use crate::engine::drawing::{FeatureId, with_expectations};
use crate::language::compile::{RuleId, RulesetId};
use crate::report::{Check, Detail, Report};

#[derive(Default)]
pub(crate) struct Examples {
    /// For each rule, the first case that should pass and the first that should fail.
    pub(crate) worked: Vec<WorkedExample>,
    pub(crate) files: Vec<TestFile>,
    /// Why tests could not be run.
    pub(crate) errors: Vec<Diagnostic>,
}

pub(crate) struct WorkedExample {
    rule: RuleId,
    pub(crate) expected: Verdict,
    pub(crate) report: Arc<Report>,
    pub(crate) feature: FeatureId,
    pub(crate) check: Check,
}

pub(crate) struct TestFile {
    pub(crate) path: String,
    /// The comment that it starts with.
    pub(crate) about: String,
    pub(crate) expectations: Vec<Expectation>,
}

pub(crate) struct Expectation {
    pub(crate) subject: String,
    pub(crate) expected: String,
    /// What the rules give, if it is not what is expected.
    pub(crate) instead: Option<String>,
}

impl Examples {
    pub(crate) fn of(engine: &Arc<Engine>, ruleset: RulesetId, settings: &Settings) -> Self {
        let mut examples = Self::default();
        for path in engine.library.rulesets[ruleset].files.tests() {
            if let Err(errors) = examples.add(engine, ruleset, path, settings) {
                examples.errors.extend(errors);
            }
        }
        examples
            .worked
            .sort_by_key(|it| (it.rule.index(), it.expected != Verdict::Pass));
        examples
    }

    /// Whether every test ran and passed.
    pub(crate) fn is_sound(&self) -> bool {
        self.errors.is_empty() && self.files.iter().all(|file| file.unmet() == 0)
    }

    fn add(
        &mut self,
        engine: &Arc<Engine>,
        ruleset: RulesetId,
        path: &str,
        settings: &Settings,
    ) -> Result<(), Vec<Diagnostic>> {
        let (drawing, spec) = open_own(engine, ruleset, path)?;
        let report = Arc::new(
            Report::new(engine, &Arc::new(drawing), settings).map_err(|error| vec![error])?,
        );
        let tested = run_sections(&report, &spec, Some(ruleset), settings, &|_| true)?;
        let expectations = with_expectations(&spec, |written| {
            let mut all = Vec::new();
            for table in &written.features {
                for (key, entry) in leaves(table, "").unwrap_or_default() {
                    self.keep_example(&report, ruleset, table.key, &key, &entry);
                    all.push(Expectation::of(
                        format!("{}: {key}", table.key),
                        &entry,
                        &tested,
                    ));
                }
            }
            all.extend(
                written
                    .assertions
                    .iter()
                    .map(|it| Expectation::of(it.key.into(), it, &tested)),
            );
            all
        })?;
        if !expectations.is_empty() {
            self.files.push(TestFile {
                path: path.into(),
                about: opening_comment(&spec),
                expectations,
            });
        }
        Ok(())
    }

    /// Keeps an expected verdict as an example, if it is the first of its sort.
    fn keep_example(
        &mut self,
        report: &Arc<Report>,
        ruleset: RulesetId,
        feature: &str,
        key: &str,
        entry: &Entry<'_>,
    ) -> Option<()> {
        let library = report.library();
        let rule = library
            .rule_named(key)
            .filter(|&it| library.rules[it].owner == ruleset)?;
        let expected = entry.text().ok()?.parse().ok()?;
        let is_new = self
            .worked
            .iter()
            .all(|it| (it.rule, it.expected) != (rule, expected));
        if is_new && matches!(expected, Verdict::Pass | Verdict::Fail) {
            let feature = report.drawing.features.named(feature)?;
            let (at, (_, verdict)) = report
                .verdicts_on(feature)
                .enumerate()
                .find(|(_, (it, _))| *it == rule)?;
            let check = report.checker(feature)?.check(at, verdict, Detail::Plots);
            self.worked.push(WorkedExample {
                rule,
                expected,
                report: Arc::clone(report),
                feature,
                check,
            });
        }
        Some(())
    }
}

impl TestFile {
    pub(crate) fn unmet(&self) -> usize {
        self.expectations
            .iter()
            .filter(|it| it.instead.is_some())
            .count()
    }
}

impl Expectation {
    fn of(subject: String, entry: &Entry<'_>, tested: &Tested) -> Self {
        let place = entry.location();
        let mismatch = tested
            .mismatches
            .iter()
            .find(|it| it.location.span() == place.span());
        Self {
            subject,
            expected: entry.text().unwrap_or(place.text()).into(),
            instead: mismatch.map(|it| it.actual.clone()),
        }
    }
}

fn opening_comment(spec: &Source) -> String {
    let lines = spec.text().lines().map_while(|line| line.strip_prefix('#'));
    lines.map(str::trim).collect::<Vec<_>>().join(" ")
}
