//! One drawing's part of the report.

use indexmap::IndexMap;
use minijinja::{Value, context};

use super::callout_index::CalloutIndex;
use super::finding::{self, diagnostic};
use super::listing::{ListedCheck, Listing, PageBudget};
use super::mathml;
use crate::report::reading::{Given, Understood};
use crate::report::{Math, Need, Report};

/// The values for the drawing's template, and the inputs that its checks still need.
pub(super) fn contents(
    report: &Report,
    id: &str,
    all: bool,
    budget: &mut PageBudget,
) -> (Value, Value) {
    let drawing = &report.drawing;
    let Listing { checks, left_out } = Listing::of(report, all, budget);
    let link = |at: usize| format!("{id}-c{}", at + 1);
    let callouts = CalloutIndex::of(drawing, &checks, id, &link);
    let mut clear = Vec::new();
    let mut findings = Vec::new();
    for (at, listed) in checks.iter().enumerate() {
        let check = finding::of(report, listed.feature, &listed.check, &link(at));
        let shown = context! { number => at + 1, callouts => callouts.of_check(at), ..check };
        if listed.mark.is_clear() {
            clear.push(shown);
        } else {
            findings.push(shown);
        }
    }
    let left_out = left_out
        .iter()
        .map(|&(mark, count)| context! { count, ..mark.value() });

    let is_tabled = budget.take_tables(drawing);
    let is_drawn = budget.take_pictures(drawing);
    let understood = if is_tabled {
        Understood::of(&report.engine, drawing)
    } else {
        Understood::default()
    };
    let unread = report.unread().iter().map(|it| {
        context! { text => &it.text, reason => &it.reason, place => it.location.to_string() }
    });
    let views = callouts.views(if is_drawn { &drawing.drawn } else { &[] });
    let contents = context! {
        id,
        views,
        findings,
        clear,
        is_tabled,
        is_drawn,
        why_unchecked => report.why_unchecked(),
        unasked => report.unasked().iter().map(diagnostic).collect::<Value>(),
        is_brief => checks.iter().any(|it| it.check.explanation.is_none()),
        left_out => left_out.collect::<Value>(),
        unread => unread.collect::<Value>(),
        warnings => report.warnings().iter().map(diagnostic).collect::<Value>(),
        characteristics => is_tabled.then(|| callouts.table(&understood)),
        given => understood.features.iter().map(given).collect::<Value>(),
    };
    (contents, needs(&checks, &link))
}

fn given(feature: &Given) -> Value {
    let inputs = feature.inputs.iter().map(|(name, value)| {
        context! { name, value => mathml::typeset(&Math::Value(value.clone())) }
    });
    context! { name => &feature.name, kind => &feature.kind, inputs => inputs.collect::<Value>() }
}

/// Each missing input, once, with the checks that wait for it.
fn needs(checks: &[ListedCheck], link: &dyn Fn(usize) -> String) -> Value {
    let mut needs: IndexMap<&str, (&Need, Vec<Value>)> = IndexMap::new();
    for (at, listed) in checks.iter().enumerate() {
        for need in &listed.check.needs {
            let (_, waiting) = needs.entry(&need.name).or_insert((need, Vec::new()));
            waiting.push(context! { id => link(at), number => at + 1 });
        }
    }
    let shown = |(need, checks)| context! { checks, ..finding::need(need) };
    needs.into_values().map(shown).collect()
}
