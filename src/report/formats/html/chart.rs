//! What every chart is drawn with: scales, and a few shapes that the style sheet colours.

use kurbo::{Point, Rect};
use minijinja::Value;

use super::templates::escaped;
use crate::base::units::format_number;

/// The width of every chart, in its own units. Its lettering is 12 of them high.
pub(super) const WIDTH: f64 = 440.0;

/// About how wide a letter is.
const LETTER: f64 = 6.4;

/// Maps values to places along one side of a chart.
#[derive(Clone, Copy)]
pub(super) struct AxisScale {
    pub(super) low: f64,
    pub(super) high: f64,
    /// The places of `low` and `high`.
    pub(super) ends: [f64; 2],
}

impl AxisScale {
    /// A scale that holds these values, with a share of their spread to spare at each end.
    pub(super) fn around(
        values: impl IntoIterator<Item = f64>,
        spare: f64,
        ends: [f64; 2],
    ) -> Self {
        let spans = values
            .into_iter()
            .filter(|it| it.is_finite())
            .map(|it| (it, it));
        let (low, high) = spans
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or_default();
        let spare = if low < high {
            spare * high - spare * low
        } else if low == 0.0 {
            1.0
        } else {
            low.abs() / 2.0
        };
        Self {
            low: low - spare,
            high: high + spare,
            ends,
        }
    }

    pub(super) fn place(self, value: f64) -> f64 {
        let share = (value - self.low) / (self.high - self.low);
        let share = if share.is_nan() {
            0.5
        } else {
            share.clamp(0.0, 1.0)
        };
        self.ends[0] + share * (self.ends[1] - self.ends[0])
    }

    /// Round values, with their places and their labels.
    pub(super) fn ticks(self) -> impl Iterator<Item = (f64, String)> {
        const MOST: u8 = 8;
        let least = (self.high - self.low) / f64::from(MOST - 1);
        let power = libm::pow(10.0, libm::log10(least).floor());
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .find(|it| it * power >= least)
            .unwrap_or(10.0)
            * power;
        let first = (self.low / step).ceil();
        let values = (0..MOST).map(move |at| (first + f64::from(at)) * step);
        values
            .filter(move |&it| it <= self.high)
            .map(move |it| (self.place(it), number(it, 12)))
    }
}

pub(super) fn number(value: f64, digits: usize) -> String {
    // Adding zero turns −0 into 0.
    format_number(value + 0.0, digits).replace('-', "−")
}

pub(super) struct Chart {
    height: f64,
    shapes: String,
}

impl Chart {
    pub(super) fn new(height: f64) -> Self {
        Self {
            height,
            shapes: String::new(),
        }
    }

    pub(super) fn rect(&mut self, class: &str, [x0, x1]: [f64; 2], [y0, y1]: [f64; 2]) {
        let Rect { x0, y0, x1, y1 } = Rect::new(x0, y0, x1, y1).abs();
        self.path(class, &format!("M{x0:.1} {y0:.1}H{x1:.1}V{y1:.1}H{x0:.1}Z"));
    }

    pub(super) fn line(&mut self, class: &str, [x0, x1]: [f64; 2], [y0, y1]: [f64; 2]) {
        self.path(class, &format!("M{x0:.1} {y0:.1}L{x1:.1} {y1:.1}"));
    }

    pub(super) fn dots(&mut self, class: &str, points: impl Iterator<Item = Point>) {
        let steps: String = points
            .map(|Point { x, y }| format!("M{x:.1} {y:.1}h0"))
            .collect();
        self.path(class, &steps);
    }

    fn path(&mut self, class: &str, steps: &str) {
        if !steps.is_empty() {
            self.shapes += &format!("<path class=\"{class}\" d=\"{steps}\"/>");
        }
    }

    /// Lettering that is centred on `x`, as far as the chart's edges let it be.
    pub(super) fn label(&mut self, class: &str, x: f64, y: f64, text: &str) {
        let half = (text.chars().count() as f64 * LETTER).min(WIDTH) / 2.0;
        self.text(class, x.clamp(half, WIDTH - half), y, text);
    }

    /// Lettering at `x`. The class `end` or `start` aligns it, and `upright` turns it.
    pub(super) fn text(&mut self, class: &str, x: f64, y: f64, text: &str) {
        let turn = if class == "upright" {
            " rotate(-90)"
        } else {
            ""
        };
        self.shapes += &format!(
            "<text class=\"{class}\" transform=\"translate({x:.1} {y:.1}){turn}\">{}</text>",
            escaped(text)
        );
    }

    /// `description` says what it shows, for those who cannot see it.
    pub(super) fn finish(self, description: &str) -> Value {
        let Self { height, shapes } = self;
        let label = escaped(description);
        let attributes =
            format!(r#"viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{label}""#);
        Value::from_safe_string(format!(r#"<svg class="chart" {attributes}>{shapes}</svg>"#))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(values: [f64; 2]) -> Vec<String> {
        let ticks = AxisScale::around(values, 0.0, [0.0, 100.0]).ticks();
        ticks.map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(labels([-0.13, 0.13]), ["−0.1", "−0.05", "0", "0.05", "0.1"]);
        assert_eq!(labels([20.0, 1500.0]), ["500", "1000", "1500"]);
    }

    #[test]
    fn any_values_have_places_on_the_chart() {
        for values in [
            [0.0, 0.0],
            [5.0, 5.0],
            [f64::MIN, f64::MAX],
            [f64::NAN, f64::INFINITY],
        ] {
            let scale = AxisScale::around(values, 0.1, [0.0, 100.0]);
            let mut places = scale
                .ticks()
                .map(|(place, _)| place)
                .chain(values.map(|it| scale.place(it)));
            assert!(
                places.all(|place| (0.0..=100.0).contains(&place)),
                "{values:?}"
            );
        }
    }
}
