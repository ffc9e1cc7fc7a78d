//! Findings and checks for the workbench, each with its working as the report shows it.

use minijinja::{Value, context};
use serde::Serialize;

use super::finding;
use super::templates::Templates;
use crate::base::source::Diagnostic;
use crate::engine::drawing::FeatureId;
use crate::report::marks::MarkPlace;
use crate::report::{Check, Detail, Finding, Report, Selection, VerdictMark};

#[derive(Debug, Serialize)]
pub(crate) struct CheckCard {
    rule: String,
    mark: CardBadge,
    message: String,
    /// The value against its limit, or why the check is undecided.
    fact: Option<String>,
    remedy: Option<String>,
    /// As HTML.
    working: String,
}

#[derive(Debug, Serialize)]
struct CardBadge {
    class: &'static str,
    word: String,
}

#[derive(Debug, Serialize)]
pub(crate) struct FindingCard {
    number: usize,
    features: Vec<String>,
    callouts: Vec<MarkPlace>,
    #[serde(flatten)]
    check: CheckCard,
}

pub(crate) struct Cards<'a> {
    report: &'a Report,
    templates: Templates,
}

impl<'a> Cards<'a> {
    pub(crate) fn new(report: &'a Report) -> Self {
        Self {
            report,
            templates: Templates::new(),
        }
    }

    /// The first `count` findings.
    pub(crate) fn findings(&self, count: usize) -> Result<Vec<FindingCard>, Diagnostic> {
        let card = |finding| self.finding(&finding);
        let cards = self.report.findings_with(|_| Detail::Plots, card);
        cards.take(count).collect()
    }

    fn finding(&self, found: &Finding) -> Result<FindingCard, Diagnostic> {
        let features = std::iter::once(&found.feature).chain(&found.others);
        let name = |&feature| self.report.drawing.features.name(feature).into_owned();
        let callouts = found.callouts.iter();
        let shown = finding::whole(self.report, found, "");
        Ok(FindingCard {
            number: found.number,
            features: features.map(name).collect(),
            callouts: callouts
                .map(|it| MarkPlace::of(&it.text, &it.location))
                .collect(),
            check: CheckCard {
                message: found.message(),
                ..self.card(&found.check, shown)?
            },
        })
    }

    /// The checks that apply to a feature, in the order of its rules.
    pub(crate) fn checks(&self, feature: FeatureId) -> Result<Vec<CheckCard>, Diagnostic> {
        let described = self
            .report
            .feature(feature, Selection::listed(false, Detail::Plots));
        let card = |check: Check| self.card(&check, finding::of(self.report, feature, &check, ""));
        described
            .into_iter()
            .flat_map(|it| it.checks)
            .map(card)
            .collect()
    }

    fn card(&self, check: &Check, shown: Value) -> Result<CheckCard, Diagnostic> {
        // The report says where in a spec to write what is missing. Here there is a form for it.
        let it = context! { needs => false, ..shown };
        let working = self.templates.render("card.html", context! { it });
        let unshown = |error| Diagnostic::error(format!("a check cannot be shown: {error}"));
        let (message, fact) = if check.verdict.is_undecided() {
            (&check.title, Some(&check.message))
        } else {
            (&check.message, check.reasons.measures.first())
        };
        let mark = VerdictMark::of(check.verdict, check.severity);
        Ok(CheckCard {
            rule: check.rule.clone(),
            mark: CardBadge {
                class: mark.class(),
                word: mark.word(),
            },
            message: message.clone(),
            fact: fact.cloned(),
            remedy: check.remedy().filter(|_| check.waiver.is_none()),
            working: working.map_err(unshown)?,
        })
    }
}
