//! The pictures that rules ask for. In each, what is not allowed is hatched.

use kurbo::Point;
use minijinja::{Value, context};

use super::axis::{
    ABOVE, BELOW, DIGITS, allowed, draw_axis, draw_limits, hatched_chart, limits, measured, named,
    title,
};
use super::chart::{AxisScale, Chart, WIDTH, number};
use crate::report::{Axis, Bins, Plot, listed};

/// Where an axis starts and ends, if there is no other beside it.
const ACROSS: [f64; 2] = [14.0, WIDTH - 14.0];

pub(super) fn figure(plot: &Plot) -> Value {
    let (chart, caption) = match plot {
        Plot::Band { axis, ends } => band(axis, ends),
        Plot::Passing {
            axis,
            over,
            present,
            ranges,
        } => passing(axis, *over, *present, ranges),
        Plot::Histogram { axis, bins } => histogram(axis, bins),
        Plot::Scatter { x, y, points } => scatter(x, y, points),
    };
    context! { svg => chart.finish(&caption), caption }
}

fn band(axis: &Axis, ends: &[(String, f64); 2]) -> (Chart, String) {
    let [(from, low), (to, high)] = ends;
    let scale = AxisScale::around([*low, *high].into_iter().chain(limits(axis)), 0.14, ACROSS);
    let frame = [ABOVE, ABOVE + 34.0];
    let bar = [ABOVE + 9.0, ABOVE + 25.0];
    let mut chart = hatched_chart(axis, scale, frame);
    chart.rect("frame", scale.ends, frame);
    chart.rect("beyond", [*low, *high].map(|it| scale.place(it)), bar);
    let [least, most] = allowed(axis);
    if low.max(least) <= high.min(most) {
        chart.rect(
            "within",
            [low.max(least), high.min(most)].map(|it| scale.place(it)),
            bar,
        );
    }
    draw_limits(&mut chart, axis, scale, frame);
    for ((name, value), drop) in ends.iter().zip([4.0, 18.0]).rev() {
        let place = scale.place(*value);
        chart.line("pointer", [place; 2], [bar[0], frame[1] + drop]);
        chart.label(
            "strong",
            place,
            frame[1] + drop + 12.0,
            &named(axis, name, *value),
        );
    }
    (
        chart,
        format!("From {from} to {to}, against what is allowed."),
    )
}

fn passing(
    axis: &Axis,
    over: [f64; 2],
    present: Option<f64>,
    ranges: &[(f64, f64)],
) -> (Chart, String) {
    let scale = AxisScale::around(over.into_iter().chain(present), 0.0, ACROSS);
    let frame = [22.0, 50.0];
    let mut chart = Chart::new(frame[1] + BELOW);
    chart.rect("barred", over.map(|it| scale.place(it)), frame);
    for &(low, high) in ranges {
        chart.rect("passing", [low, high].map(|it| scale.place(it)), frame);
    }
    draw_axis(&mut chart, scale, frame, &title(axis));
    if let Some(present) = present {
        let place = scale.place(present);
        chart.line("pointer", [place; 2], [frame[0] - 6.0, frame[1]]);
        chart.label(
            "strong",
            place,
            12.0,
            &format!("now {}", measured(axis, present)),
        );
    }
    let span = |&(low, high): &(f64, f64)| {
        format!("from {} to {}", number(low, DIGITS), measured(axis, high))
    };
    let caption = match ranges {
        [] => format!("No passing {} was found {}.", axis.name, span(&over.into())),
        _ => format!(
            "The rule passes for {} {}.",
            axis.name,
            listed(&ranges.iter().map(span).collect::<Vec<_>>(), "and")
        ),
    };
    (chart, caption)
}

fn histogram(axis: &Axis, bins: &Bins) -> (Chart, String) {
    let edge = |at: usize| bins.start + bins.width * at as f64;
    let scale = AxisScale::around(
        [edge(0), edge(bins.counts.len())]
            .into_iter()
            .chain(limits(axis)),
        0.08,
        ACROSS,
    );
    let frame = [ABOVE, ABOVE + 120.0];
    let mut chart = hatched_chart(axis, scale, frame);
    draw_axis(&mut chart, scale, frame, &title(axis));
    let tallest = bins.counts.iter().max().map_or(1.0, |&it| it as f64);
    let [least, most] = allowed(axis);
    for (at, &count) in bins
        .counts
        .iter()
        .enumerate()
        .filter(|(_, count)| **count > 0)
    {
        let is_within = (least..=most).contains(&edge(at).midpoint(edge(at + 1)));
        let [left, right] = [at, at + 1].map(|it| scale.place(edge(it)));
        let height = (112.0 * count as f64 / tallest).max(1.5);
        chart.rect(
            if is_within { "within" } else { "beyond" },
            [left, (right - 0.6).max(left + 1.0)],
            [frame[1] - height, frame[1]],
        );
    }
    draw_limits(&mut chart, axis, scale, frame);
    let samples: usize = bins.counts.iter().sum();
    (
        chart,
        format!("How {} is spread over {samples} samples.", axis.name),
    )
}

fn scatter(x_axis: &Axis, y_axis: &Axis, points: &[[f64; 2]]) -> (Chart, String) {
    let frame = [ABOVE, ABOVE + 220.0];
    let x_values = points.iter().map(|&[x, _]| x).chain(limits(x_axis));
    let y_values = points.iter().map(|&[_, y]| y).chain(limits(y_axis));
    let x = AxisScale::around(x_values, 0.1, [64.0, WIDTH - 14.0]);
    let y = AxisScale::around(y_values, 0.1, [frame[1], frame[0]]);
    let mut chart = hatched_chart(x_axis, x, frame);
    draw_axis(&mut chart, x, frame, &title(x_axis));
    draw_vertical_axis(&mut chart, y_axis, y, x.ends);
    draw_limits(&mut chart, x_axis, x, frame);
    draw_vertical_limits(&mut chart, y_axis, y, x.ends);

    let allows = |axis, value| {
        let [least, most] = allowed(axis);
        (least..=most).contains(&value)
    };
    let (within, beyond): (Vec<[f64; 2]>, Vec<_>) = points
        .iter()
        .partition(|it| allows(x_axis, it[0]) && allows(y_axis, it[1]));
    let placed = |it: &[f64; 2]| Point::new(x.place(it[0]), y.place(it[1]));
    chart.dots("dots", within.iter().map(placed));
    chart.dots("dots outside", beyond.iter().map(placed));
    let caption = format!(
        "{} against {} in {} samples, with {} outside the limits.",
        y_axis.name,
        x_axis.name,
        points.len(),
        beyond.len()
    );
    (chart, caption)
}

/// The hatching, ticks and title of a vertical axis. `across` is where the frame starts and ends.
fn draw_vertical_axis(chart: &mut Chart, axis: &Axis, scale: AxisScale, across: [f64; 2]) {
    for (limit, end) in axis.limits.iter().zip(scale.ends) {
        if let Some((_, value)) = limit {
            chart.rect("barred", across, [scale.place(*value), end]);
        }
    }
    for (place, label) in scale.ticks() {
        chart.line("frame", [across[0] - 4.0, across[0]], [place; 2]);
        chart.text("end", across[0] - 6.0, place + 4.0, &label);
    }
    let middle = scale.ends[0].midpoint(scale.ends[1]);
    chart.text("upright", 12.0, middle, &title(axis));
}

fn draw_vertical_limits(chart: &mut Chart, axis: &Axis, scale: AxisScale, across: [f64; 2]) {
    for (limit, shift) in axis.limits.iter().zip([13.0, -5.0]) {
        if let Some((name, value)) = limit {
            let place = scale.place(*value);
            chart.line("limit", across, [place; 2]);
            let label = named(axis, name, *value);
            chart.text("end", across[1] - 4.0, place + shift, &label);
        }
    }
}
