//! Runs tests: specs that say what to expect.

pub(crate) mod examples;
mod expected;

use std::sync::Arc;

use self::expected::is_expected;
use crate::base::source::toml::Entry;
use crate::base::source::{Diagnostic, Gather, Location, Source, did_you_mean, in_order};
use crate::engine::analysis::{Engine, Settings, Verdict};
use crate::engine::drawing::{BoundDrawing, FeatureId, InputFile, Parts, bind, with_expectations};
use crate::language::compile::{
    Formula, RuleId, RulesetId, Type, Viewpoint, compile_expression, conform,
};
use crate::readers::{Hints, Note};
use crate::report::{Derivation, Detail, Explainer, Naming, Report, query};

/// The result of one test file.
#[derive(Debug, Default)]
pub(crate) struct Tested {
    pub(crate) expectations: usize,
    pub(crate) mismatches: Vec<Mismatch>,
}

/// An expectation that is not met.
#[derive(Debug)]
pub(crate) struct Mismatch {
    /// The feature and its value or rule, or the expression.
    pub(crate) subject: String,
    /// Where the expected value stands.
    pub(crate) location: Location,
    pub(crate) actual: String,
    pub(crate) derivations: Vec<Derivation>,
}

/// Runs the test at `path` within a ruleset. It can import only that ruleset's files.
pub(crate) fn run_own(
    engine: &Arc<Engine>,
    ruleset: RulesetId,
    path: &str,
    settings: &Settings,
) -> Result<Tested, Vec<Diagnostic>> {
    let (drawing, spec) = open_own(engine, ruleset, path)?;
    run(engine, &Arc::new(drawing), &spec, Some(ruleset), settings)
}

/// A test within a ruleset, as a drawing and as text.
pub(crate) fn open_own(
    engine: &Engine,
    ruleset: RulesetId,
    path: &str,
) -> Result<(BoundDrawing, Arc<Source>), Vec<Diagnostic>> {
    let files = &engine.library.rulesets[ruleset].files;
    let file = |(name, bytes): (String, Vec<u8>)| InputFile {
        identity: name.clone(),
        name,
        bytes,
    };
    let fetch = |import: &Note| {
        let from = import
            .location
            .file()
            .strip_prefix(&files.prefix)
            .unwrap_or_default();
        let folder = from.rsplit_once('/').map_or("", |(folder, _)| folder);
        files
            .named_at(
                &format!("{folder}/{}", import.text),
                import.location.clone(),
            )
            .map(file)
    };
    let hints = Hints::default();
    let no_spec = || vec![Diagnostic::error(format!("`{path}` is not a spec"))];
    let test = files.get(path).map(file).ok_or_else(no_spec)?;
    let name = test.name.clone();
    let mut parts = Parts::gather(test, None, &hints, &fetch, None)?;
    let (source, _) = parts.spec.take().ok_or_else(no_spec)?;
    Ok((bind(&engine.library, &name, parts, &hints)?, source))
}

/// Holds a drawing to the expectations in its spec. Names are looked up in `ruleset` first.
pub(crate) fn run(
    engine: &Arc<Engine>,
    drawing: &Arc<BoundDrawing>,
    spec: &Arc<Source>,
    ruleset: Option<RulesetId>,
    settings: &Settings,
) -> Result<Tested, Vec<Diagnostic>> {
    let report = Report::new(engine, drawing, settings).map_err(|error| vec![error])?;
    run_sections(&report, spec, ruleset, settings, &|_| true)
}

/// A part of a test: the expectations of the feature of this name, or else the assertions.
pub(crate) type Section = Option<String>;

/// Holds a report to the expectations in some sections of its spec.
pub(crate) fn run_sections(
    report: &Report,
    spec: &Arc<Source>,
    ruleset: Option<RulesetId>,
    settings: &Settings,
    is_wanted: &dyn Fn(&Section) -> bool,
) -> Result<Tested, Vec<Diagnostic>> {
    let mut test = TestRunner {
        report,
        settings,
        from: Viewpoint::Everywhere(ruleset),
        tested: Tested::default(),
    };
    let mut errors = Vec::new();
    with_expectations(spec, |expectations| {
        for table in expectations
            .features
            .iter()
            .filter(|it| is_wanted(&Some(it.key.into())))
        {
            test.feature(table, &mut errors).gather(&mut errors);
        }
        for assertion in expectations.assertions.iter().filter(|_| is_wanted(&None)) {
            test.expression(None, assertion.key, assertion)
                .gather(&mut errors);
        }
    })?;
    if errors.is_empty() {
        Ok(test.tested)
    } else {
        Err(in_order(errors))
    }
}

struct TestRunner<'a> {
    report: &'a Report,
    settings: &'a Settings,
    from: Viewpoint,
    tested: Tested,
}

/// The values under a table, each with its dotted key.
pub(crate) fn leaves<'e>(
    table: &Entry<'e>,
    prefix: &str,
) -> Result<Vec<(String, Entry<'e>)>, Diagnostic> {
    let mut found = Vec::new();
    for entry in table.entries()? {
        let key = format!("{prefix}{}", entry.key);
        if entry.is_table() {
            found.extend(leaves(&entry, &format!("{key}."))?);
        } else {
            found.push((key, entry));
        }
    }
    Ok(found)
}

impl TestRunner<'_> {
    fn feature(
        &mut self,
        table: &Entry<'_>,
        errors: &mut Vec<Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let report = self.report;
        let library = self.report.library();
        let feature = report.drawing.features.named(table.key);
        let feature = feature.ok_or_else(|| {
            query::no_feature(&report.drawing, table.key).at(table.key_location())
        })?;
        let checker = report.checker(feature);
        for (key, entry) in leaves(table, "")? {
            let names_a_rule = key.split_once('/').is_some_and(|(ruleset, _)| {
                library.ruleset_named(ruleset).is_some()
                    || entry
                        .text()
                        .is_ok_and(|text| ["pass", "fail"].contains(&text))
            });
            let mut unchecked = library.kinds[feature.kind].unchecked.iter();
            if let Some(&id) = unchecked.find(|&&id| library.rules[id].id == key) {
                self.naming(feature, id, &entry).gather(errors);
                continue;
            }
            if names_a_rule {
                self.verdict(feature, &key, &entry).gather(errors);
                continue;
            }
            // A member's value is at hand already. Only a mismatch is compiled, to explain it.
            let member = checker.as_ref().zip(library.member(feature.kind, &key));
            let is_met = member.is_some_and(|(checker, id)| {
                let def = &library.defs[id];
                checker.snapshot.case.plan.member(id).is_some_and(|value| {
                    let outcome = Explainer::new(&checker.snapshot).outcome(
                        value,
                        &def.ty,
                        def.unit.as_ref(),
                    );
                    is_expected(&outcome, &def.ty, &entry).unwrap_or(false)
                })
            });
            if is_met {
                self.tested.expectations += 1;
            } else {
                self.expression(Some(feature), &key, &entry).gather(errors);
            }
        }
        Ok(())
    }

    fn verdict(
        &mut self,
        feature: FeatureId,
        id: &str,
        entry: &Entry<'_>,
    ) -> Result<(), Diagnostic> {
        let report = self.report;
        let library = self.report.library();
        let name = report.drawing.features.name(feature);
        let text = entry.text()?;
        let expected: Verdict = text.parse().map_err(|_| {
            let known = <Verdict as strum::VariantNames>::VARIANTS.iter().copied();
            Diagnostic::error(format!("`{text}` is not a verdict"))
                .at(entry.location())
                .with_help(did_you_mean(text, known))
        })?;
        let found = report
            .verdicts_on(feature)
            .enumerate()
            .find(|(_, (rule, _))| library.rules[*rule].id == id);
        let (at, (_, actual)) = found.ok_or_else(|| {
            let kind = &library.kinds[feature.kind];
            let known = kind
                .rules
                .iter()
                .chain(&kind.unchecked)
                .map(|&rule| library.rules[rule].id.as_str());
            Diagnostic::error(format!("`{name}` has no rule `{id}`"))
                .at(entry.key_location())
                .with_help(did_you_mean(id, known))
        })?;
        self.tested.expectations += 1;
        if let Some(checker) = (actual != expected)
            .then(|| report.checker(feature))
            .flatten()
        {
            let check = checker.check(at, actual, Detail::Working);
            let why = check.finding.unwrap_or(check.message);
            self.tested.mismatches.push(Mismatch {
                subject: format!("{id} on {name}"),
                location: entry.location(),
                actual: format!("{actual}: {why}"),
                derivations: check.explanation.map(|it| it.parts).unwrap_or_default(),
            });
        }
        Ok(())
    }

    /// Whether an `unchecked` declaration names the feature.
    fn naming(
        &mut self,
        feature: FeatureId,
        id: RuleId,
        entry: &Entry<'_>,
    ) -> Result<(), Diagnostic> {
        let report = self.report;
        let declaration = &report.library().rules[id].id;
        let text = entry.text()?;
        let expected: Naming = text.parse().map_err(|_| {
            Diagnostic::error(format!(
                "`{declaration}` is not a rule, and is never `{text}`"
            ))
            .at(entry.location())
            .with_help("expect `not_checked` or `not_applicable`")
        })?;
        self.tested.expectations += 1;
        let actual = report.naming(id, feature);
        if actual != expected {
            self.tested.mismatches.push(Mismatch {
                subject: format!("{declaration} on {}", report.drawing.features.name(feature)),
                location: entry.location(),
                actual: actual.to_string(),
                derivations: Vec::new(),
            });
        }
        Ok(())
    }

    fn expression(
        &mut self,
        feature: Option<FeatureId>,
        text: &str,
        entry: &Entry<'_>,
    ) -> Result<(), Vec<Diagnostic>> {
        let Report {
            engine, drawing, ..
        } = self.report;
        let at_key = |errors: Vec<Diagnostic>| {
            errors
                .into_iter()
                .map(|error| error.at(entry.key_location()))
                .collect::<Vec<_>>()
        };
        let source = Source::new(entry.location().file(), text);
        let mut formula: Formula = compile_expression(
            &engine.library,
            self.from,
            feature.map(|it| it.kind),
            &source,
        )
        .map_err(at_key)?;
        if let Some(measure) = expected::measure(entry) {
            conform(&engine.library, &mut formula, &Type::Quantity(measure));
        }
        let answer = query::evaluate(engine, drawing, feature, &formula, self.settings)
            .map_err(|error| at_key(vec![error]))?;
        self.tested.expectations += 1;
        if !is_expected(&answer.outcome, &formula.term.ty, entry).map_err(|error| vec![error])? {
            let owner = feature.map(|feature| format!("{}.", drawing.features.name(feature)));
            self.tested.mismatches.push(Mismatch {
                subject: format!("{}{text}", owner.unwrap_or_default()),
                location: entry.location(),
                actual: expected::like(&answer.outcome, entry),
                derivations: vec![answer.derivation],
            });
        }
        Ok(())
    }
}
