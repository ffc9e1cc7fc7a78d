//! The pictures that rules ask for. In each, what is not allowed is hatched.

use kurbo::Point;
use minijinja::{Value, context};

use super::axis::{
    ABOVE, BELOW, DIGITS, allowed, barred, draw_axis, draw_limits, limits, measured, named, title,
};
use super::canvas::{Canvas, Scale, WIDTH, number};
use crate::report::{Axis, Bins, Plot, listed};

/// Where an axis starts and ends, if there is no other beside it.
const ACROSS: [f64; 2] = [14.0, WIDTH - 14.0];

pub(super) fn figure(plot: &Plot) -> Value {
    let (canvas, caption) = match plot {
        Plot::Band { axis, ends } => band(axis, ends),
        Plot::Passing {
            axis,
            over,
            present,
            ranges,
        } => passing(axis, *over, *present, ranges),
        Plot::Histogram { axis, bins } => histogram(axis, bins),
        Plot::Scatter { x, y, points } => scatter([x, y], points),
    };
    context! { svg => canvas.finish(&caption), caption }
}

fn band(axis: &Axis, ends: &[(String, f64); 2]) -> (Canvas, String) {
    let [(from, low), (to, high)] = ends;
    let scale = Scale::around([*low, *high].into_iter().chain(limits(axis)), 0.14, ACROSS);
    let (frame, bar) = ([ABOVE, ABOVE + 34.0], [ABOVE + 9.0, ABOVE + 25.0]);
    let mut canvas = barred(axis, scale, frame);
    canvas.rect("frame", scale.ends, frame);
    canvas.rect("beyond", [*low, *high].map(|it| scale.place(it)), bar);
    let [least, most] = allowed(axis);
    if low.max(least) <= high.min(most) {
        canvas.rect(
            "within",
            [low.max(least), high.min(most)].map(|it| scale.place(it)),
            bar,
        );
    }
    draw_limits(&mut canvas, axis, scale, frame);
    for ((name, value), drop) in ends.iter().zip([4.0, 18.0]).rev() {
        let place = scale.place(*value);
        canvas.line("pointer", [place; 2], [bar[0], frame[1] + drop]);
        canvas.label(
            "strong",
            place,
            frame[1] + drop + 12.0,
            &named(axis, name, *value),
        );
    }
    (
        canvas,
        format!("From {from} to {to}, against what is allowed."),
    )
}

fn passing(
    axis: &Axis,
    over: [f64; 2],
    present: Option<f64>,
    ranges: &[(f64, f64)],
) -> (Canvas, String) {
    let scale = Scale::around(over.into_iter().chain(present), 0.0, ACROSS);
    let frame = [22.0, 50.0];
    let mut canvas = Canvas::new(frame[1] + BELOW);
    canvas.rect("barred", over.map(|it| scale.place(it)), frame);
    for &(low, high) in ranges {
        canvas.rect("passing", [low, high].map(|it| scale.place(it)), frame);
    }
    draw_axis(&mut canvas, scale, frame, &title(axis));
    if let Some(present) = present {
        let place = scale.place(present);
        canvas.line("pointer", [place; 2], [frame[0] - 6.0, frame[1]]);
        canvas.label(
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
    (canvas, caption)
}

fn histogram(axis: &Axis, bins: &Bins) -> (Canvas, String) {
    let edge = |at: usize| bins.start + bins.width * at as f64;
    let scale = Scale::around(
        [edge(0), edge(bins.counts.len())]
            .into_iter()
            .chain(limits(axis)),
        0.08,
        ACROSS,
    );
    let frame = [ABOVE, ABOVE + 120.0];
    let mut canvas = barred(axis, scale, frame);
    draw_axis(&mut canvas, scale, frame, &title(axis));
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
        canvas.rect(
            if is_within { "within" } else { "beyond" },
            [left, (right - 0.6).max(left + 1.0)],
            [frame[1] - height, frame[1]],
        );
    }
    draw_limits(&mut canvas, axis, scale, frame);
    let samples: usize = bins.counts.iter().sum();
    (
        canvas,
        format!("How {} is spread over {samples} samples.", axis.name),
    )
}

fn scatter(axes: [&Axis; 2], points: &[[f64; 2]]) -> (Canvas, String) {
    let ends = [[64.0, WIDTH - 14.0], [ABOVE + 220.0, ABOVE]];
    let [x, y] = [0, 1].map(|at| {
        Scale::around(
            points.iter().map(|it| it[at]).chain(limits(axes[at])),
            0.1,
            ends[at],
        )
    });
    let frame = [y.ends[1], y.ends[0]];
    let mut canvas = barred(axes[0], x, frame);
    draw_axis(&mut canvas, x, frame, &title(axes[0]));
    for (limit, end) in axes[1].limits.iter().zip(y.ends) {
        if let Some((_, value)) = limit {
            canvas.rect("barred", x.ends, [y.place(*value), end]);
        }
    }
    for (place, label) in y.ticks() {
        canvas.line("frame", [x.ends[0] - 4.0, x.ends[0]], [place; 2]);
        canvas.text("end", x.ends[0] - 6.0, place + 4.0, &label);
    }
    canvas.text(
        "upright",
        12.0,
        frame[0].midpoint(frame[1]),
        &title(axes[1]),
    );
    draw_limits(&mut canvas, axes[0], x, frame);
    for (limit, shift) in axes[1].limits.iter().zip([13.0, -5.0]) {
        if let Some((name, value)) = limit {
            canvas.line("limit", x.ends, [y.place(*value); 2]);
            canvas.text(
                "end",
                x.ends[1] - 4.0,
                y.place(*value) + shift,
                &named(axes[1], name, *value),
            );
        }
    }
    let is_within = |point: &&[f64; 2]| {
        axes.map(allowed)
            .iter()
            .zip(*point)
            .all(|([least, most], it)| (least..=most).contains(&it))
    };
    let (within, beyond): (Vec<&[f64; 2]>, Vec<_>) = points.iter().partition(is_within);
    for (class, points) in [("dots", &within), ("dots outside", &beyond)] {
        canvas.dots(
            class,
            points
                .iter()
                .map(|it| Point::new(x.place(it[0]), y.place(it[1]))),
        );
    }
    let [x, y] = axes.map(|axis| &axis.name);
    (
        canvas,
        format!(
            "{y} against {x} in {} samples, with {} outside the limits.",
            points.len(),
            beyond.len()
        ),
    )
}
