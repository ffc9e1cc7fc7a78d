//! The bar that shows a value against its limit. The side that is not allowed is hatched.

use minijinja::Value;

use super::chart::{AxisScale, Chart, WIDTH};
use crate::language::syntax::ast::Relation;
use crate::report::{Bounds, Comparison, Math};

/// An equality has no bar. `interval` is that of a simulated value.
pub(super) fn of(comparison: &Comparison, interval: Option<&Bounds>) -> Option<Value> {
    let Comparison {
        actual,
        limit,
        relation,
        holds,
        ..
    } = comparison;
    let interval = interval.map(|it| [it.low.value, it.high.value]);
    let values = [0.0, actual.value, limit.value]
        .into_iter()
        .chain(interval.into_iter().flatten());
    let mut scale = AxisScale::around(values, 0.15, [1.0, WIDTH - 1.0]);
    if actual.value >= 0.0 && limit.value > 0.0 {
        scale.low = 0.0;
    }
    let beyond = match relation {
        Relation::Less | Relation::AtMost => scale.ends[1],
        Relation::Greater | Relation::AtLeast => scale.ends[0],
        Relation::Equal | Relation::Unequal => return None,
    };
    let [zero, value, edge] = [0.0, actual.value, limit.value].map(|it| scale.place(it));
    let mut chart = Chart::new(60.0);
    let track = [20.0, 42.0];
    chart.rect("barred", [edge, beyond], track);
    chart.rect("frame", scale.ends, track);
    chart.rect(
        if *holds { "within" } else { "beyond" },
        [zero, value],
        [26.0, 36.0],
    );
    chart.line("pointer", [value; 2], [26.0, 46.0]);
    if let Some(interval) = interval {
        chart.rect("interval", interval.map(|it| scale.place(it)), [23.0, 39.0]);
    }
    chart.line("limit", [edge; 2], [16.0, 42.0]);
    chart.label(
        "",
        edge,
        12.0,
        &format!("limit: {} {limit}", Math::sign(*relation)),
    );
    chart.label("strong", value, 58.0, &actual.to_string());
    Some(chart.finish(&comparison.fact().to_string()))
}
