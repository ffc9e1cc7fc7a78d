//! One drawing's part of the report.

use indexmap::IndexMap;
use minijinja::{Value, context};

use super::callouts::Callouts;
use super::listing::{Listed, Listing, Room};
use super::{diagnostic, finding, mathml};
use crate::report::reading::{Given, Understood};
use crate::report::{Math, Need, Report};

/// What its template is given, and what is still to be supplied for it.
pub(super) fn contents(report: &Report, id: &str, all: bool, room: &mut Room) -> (Value, Value) {
    let drawing = &report.drawing;
    let Listing { checks, left_out } = Listing::of(report, all, room);
    let link = |at: usize| format!("{id}-c{}", at + 1);
    let callouts = Callouts::of(drawing, &checks, id, &link);
    let shown = checks.iter().enumerate().map(|(at, listed)| {
        let check = finding::of(report, listed.feature, &listed.check, &link(at));
        context! { number => at + 1, callouts => callouts.of_check(at), ..check }
    });
    let (clear, findings): (Vec<_>, Vec<_>) =
        shown.zip(&checks).partition(|(_, it)| it.mark.is_clear());
    let [clear, findings] =
        [clear, findings].map(|it| it.into_iter().map(|(shown, _)| shown).collect::<Value>());

    let (is_tabled, is_drawn) = (room.takes_tables(drawing), room.takes_pictures(drawing));
    let understood = match is_tabled {
        true => Understood::of(&report.engine, drawing),
        false => Understood::default(),
    };
    let unread = report.unread().iter().map(|it| {
        context! { text => &it.text, reason => &it.reason, place => it.location.to_string() }
    });
    let (views, undrawn) = callouts.views(if is_drawn { &drawing.drawn } else { &[] });
    let contents = context! {
        id,
        views,
        findings,
        clear,
        is_tabled,
        is_drawn,
        why_unchecked => report.why_unchecked(),
        is_brief => checks.iter().any(|it| it.check.explanation.is_none()),
        left_out => left_out.iter().map(|&(mark, count)| context! { count, ..mark.value() }).collect::<Value>(),
        unread => unread.collect::<Value>(),
        warnings => report.warnings().iter().chain(&undrawn).map(diagnostic).collect::<Value>(),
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

/// Each thing that is lacking, once, with the checks that wait for it.
fn needs(checks: &[Listed], link: &dyn Fn(usize) -> String) -> Value {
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
