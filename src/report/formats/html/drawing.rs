//! One drawing's part of the report.

use indexmap::IndexMap;
use minijinja::{Value, context};

use super::callout_index::CalloutIndex;
use super::finding::{self, diagnostic};
use super::listing::{Listing, PageBudget};
use super::mathml;
use crate::report::reading::{Given, Understood};
use crate::report::{Finding, Math, Need, Report};

/// The values for the drawing's template, and the inputs that its checks still need.
pub(super) fn contents(
    report: &Report,
    id: &str,
    all: bool,
    budget: &mut PageBudget,
) -> (Value, Value) {
    let drawing = &report.drawing;
    let is_tabled = budget.take_tables(drawing);
    let is_drawn = budget.take_pictures(drawing);
    let listing = Listing::of(report, all, budget);
    let index = CalloutIndex::of(report, &listing, id);
    let findings = listing.findings.iter().map(|it| {
        let callouts = index.outlines(&it.callouts, is_tabled);
        context! { callouts, ..finding::whole(report, it, &index.finding_id(it)) }
    });
    let clear = listing.clear.iter().enumerate().map(|(at, it)| {
        let callouts = index.outlines(&it.callouts, is_tabled);
        context! { callouts, ..finding::of(report, it.feature, &it.check, &index.clear_id(at)) }
    });
    let left_out = listing.left_out.iter();
    let left_out = left_out.map(|&(mark, count)| context! { count, ..finding::badge(mark) });
    let checks = listing.findings.iter().map(|it| &it.check);
    let mut checks = checks.chain(listing.clear.iter().map(|it| &it.check));
    let understood = if is_tabled {
        Understood::of(&report.engine, drawing)
    } else {
        Understood::default()
    };
    let unread = report.unread().iter().map(|it| {
        context! { text => &it.text, reason => &it.reason, place => report.place_of(&it.location) }
    });
    let contents = context! {
        id,
        views => is_drawn.then(|| index.views()),
        findings => findings.collect::<Value>(),
        clear => clear.collect::<Value>(),
        is_tabled,
        is_drawn,
        why_unchecked => report.why_unchecked(),
        unasked => report.unasked().iter().map(diagnostic).collect::<Value>(),
        is_brief => checks.any(|it| it.explanation.is_none()),
        left_out => left_out.collect::<Value>(),
        unread => unread.collect::<Value>(),
        warnings => report.warnings().iter().map(diagnostic).collect::<Value>(),
        characteristics => is_tabled.then(|| index.table(&understood)),
        given => understood.features.iter().map(given).collect::<Value>(),
    };
    (contents, needs(&listing.findings, &index))
}

fn given(feature: &Given) -> Value {
    let inputs = feature.inputs.iter().map(|(name, value)| {
        context! { name, value => mathml::typeset(&Math::Value(value.clone())) }
    });
    context! { name => &feature.name, kind => &feature.kind, inputs => inputs.collect::<Value>() }
}

/// Each missing input, once, with the findings that wait for it.
fn needs(findings: &[Finding], index: &CalloutIndex<'_>) -> Value {
    let mut needs: IndexMap<&str, (&Need, Vec<Value>)> = IndexMap::new();
    for finding in findings {
        for need in &finding.check.needs {
            let (_, waiting) = needs.entry(&need.name).or_insert((need, Vec::new()));
            waiting.push(index.link(finding));
        }
    }
    let shown = |(need, findings)| context! { findings, ..finding::need(need) };
    needs.into_values().map(shown).collect()
}
