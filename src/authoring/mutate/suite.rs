//! A ruleset's tests, arranged so that a change is noticed with as little work as can be.

use std::sync::Arc;

use crate::authoring::testing::{Section, open_own, run_sections};
use crate::authoring::usage::{Dependencies, Dependency, TestCoverage, reach};
use crate::base::limits;
use crate::base::source::Diagnostic;
use crate::engine::analysis::{Engine, Settings};
use crate::language::compile::{Library, RulesetId, TermKind};
use crate::report::Report;

#[derive(Clone)]
pub(super) struct TestSuite<'a> {
    ruleset: RulesetId,
    settings: &'a Settings,
    /// In the order that they are tried in.
    tests: Vec<Arc<TestGroup<'a>>>,
}

/// One section that is simulated, or all the other sections of a file.
struct TestGroup<'a> {
    path: &'a str,
    sections: Vec<Section>,
    /// All that their expectations draw on.
    reach: Dependencies,
    is_simulated: bool,
}

impl<'a> TestSuite<'a> {
    pub(super) fn of(
        library: &'a Library,
        ruleset: RulesetId,
        settings: &'a Settings,
    ) -> Result<Self, Vec<Diagnostic>> {
        let mut tests = Vec::new();
        for path in library.rulesets[ruleset].files.tests() {
            let mut plain = TestGroup {
                path,
                sections: Vec::new(),
                reach: Dependencies::default(),
                is_simulated: false,
            };
            for (section, parts) in TestCoverage::by(library, ruleset, path)?.sections {
                let reach = reach(library, parts);
                if reach.iter().any(|&part| draws(library, part)) {
                    tests.push(Arc::new(TestGroup {
                        path,
                        sections: vec![section],
                        reach,
                        is_simulated: true,
                    }));
                } else {
                    plain.sections.push(section);
                    plain.reach.extend(reach);
                }
            }
            tests.push(Arc::new(plain));
        }
        Ok(Self {
            ruleset,
            settings,
            tests,
        })
    }

    /// Whether some test fails, or cannot be run, after the mutation of `changed`.
    pub(super) fn notices(&mut self, engine: &Arc<Engine>, changed: Dependency) -> bool {
        // A spec reaches a catalogue's rows by their names, through no formula.
        let is_catalogue = match changed {
            Dependency::Table(id) => engine.library.tables[id].catalogue.is_some(),
            _ => false,
        };
        self.tests.sort_by_key(|test| test.is_simulated);
        let first = self.tests.iter().position(|test| {
            (is_catalogue || test.reach.contains(&changed))
                && self.passes(test, engine) != Some(true)
        });
        // The next mutant is this one's neighbour, and the same test will probably notice it.
        if let Some(at) = first {
            self.tests[..=at].rotate_right(1);
        }
        first.is_some()
    }

    fn passes(&self, test: &TestGroup<'_>, engine: &Arc<Engine>) -> Option<bool> {
        let (mut drawing, spec) = open_own(engine, self.ruleset, test.path).ok()?;
        // Only the features in `order` are simulated, and only as well as these sections can tell.
        let names = test.sections.iter().flatten();
        drawing.features.order = names
            .filter_map(|name| drawing.features.named(name))
            .collect();
        let mut settings = self.settings.clone();
        if !test.is_simulated && drawing.features.spreads.is_empty() {
            settings.samples = limits::FEWEST_SAMPLES;
        }
        let report = Report::new(engine, &Arc::new(drawing), &settings).ok()?;
        let is_wanted = |section: &Section| test.sections.contains(section);
        let tested = run_sections(&report, &spec, Some(self.ruleset), &settings, &is_wanted);
        Some(tested.ok()?.mismatches.is_empty())
    }
}

fn draws(library: &Library, part: Dependency) -> bool {
    let Dependency::Def(id) = part else {
        return false;
    };
    let mut terms = library.defs[id]
        .formula
        .iter()
        .flat_map(|formula| formula.term.descendants());
    terms.any(|term| matches!(term.what, TermKind::BuiltIn(function, _) if function.is_draw()))
}
