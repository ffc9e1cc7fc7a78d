//! A chart's horizontal axis, with its limits and its labels.

use super::chart::{AxisScale, Chart, number};
use crate::base::units::headed;
use crate::report::Axis;

/// The digits of a value that is written on a chart.
pub(super) const DIGITS: usize = 5;

/// The room above a frame for two limits' labels, and under it for an axis.
pub(super) const ABOVE: f64 = 34.0;
pub(super) const BELOW: f64 = 36.0;

/// A chart that is hatched beyond the axis's limits.
pub(super) fn hatched_chart(axis: &Axis, scale: AxisScale, frame: [f64; 2]) -> Chart {
    let mut chart = Chart::new(frame[1] + BELOW);
    for (limit, end) in axis.limits.iter().zip(scale.ends) {
        if let Some((_, value)) = limit {
            chart.rect("barred", [scale.place(*value), end], frame);
        }
    }
    chart
}

pub(super) fn draw_axis(chart: &mut Chart, scale: AxisScale, frame: [f64; 2], title: &str) {
    chart.rect("frame", scale.ends, frame);
    for (place, label) in scale.ticks() {
        chart.line("frame", [place; 2], [frame[1], frame[1] + 4.0]);
        chart.label("", place, frame[1] + 16.0, &label);
    }
    chart.label(
        "",
        scale.ends[0].midpoint(scale.ends[1]),
        frame[1] + 32.0,
        title,
    );
}

/// Each limit's label has a line of its own, so the two never collide.
pub(super) fn draw_limits(chart: &mut Chart, axis: &Axis, scale: AxisScale, frame: [f64; 2]) {
    for (limit, rise) in axis.limits.iter().zip([4.0, 18.0]).rev() {
        if let Some((name, value)) = limit {
            let place = scale.place(*value);
            chart.line("limit", [place; 2], [frame[0] - rise, frame[1]]);
            chart.label("", place, frame[0] - rise - 4.0, &named(axis, name, *value));
        }
    }
}

pub(super) fn limits(axis: &Axis) -> impl Iterator<Item = f64> {
    axis.limits.iter().flatten().map(|(_, value)| *value)
}

pub(super) fn allowed(axis: &Axis) -> [f64; 2] {
    let [least, most] = axis
        .limits
        .each_ref()
        .map(|it| it.as_ref().map(|(_, value)| *value));
    [
        least.unwrap_or(f64::NEG_INFINITY),
        most.unwrap_or(f64::INFINITY),
    ]
}

pub(super) fn title(axis: &Axis) -> String {
    headed(&axis.name, &axis.unit)
}

pub(super) fn measured(axis: &Axis, value: f64) -> String {
    format!("{} {}", number(value, DIGITS), axis.unit)
        .trim_end()
        .into()
}

/// A limit that is written as a plain number needs no name.
pub(super) fn named(axis: &Axis, name: &str, value: f64) -> String {
    let name = name.replace('-', "−");
    let value = measured(axis, value);
    if name == value {
        value
    } else {
        format!("{name} = {value}")
    }
}
