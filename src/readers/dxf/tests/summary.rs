//! All that scenes say, as lines that a test can compare.

use kurbo::{Affine, Point};

use crate::readers::scene::{Scene, SceneOmission, Scenes};

pub(in crate::readers) fn summary(scenes: &Scenes) -> Vec<String> {
    let warnings = scenes.warnings.iter();
    let warnings = warnings.map(|warning| format!("warning: {}", warning.message()));
    scenes
        .scenes
        .iter()
        .flat_map(lines)
        .chain(warnings)
        .collect()
}

/// To a hundredth.
pub(super) fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

fn origin(place: Affine) -> String {
    let Point { x, y } = place * Point::ORIGIN;
    format!("{},{}", rounded(x), rounded(y))
}

fn lines(scene: &Scene) -> Vec<String> {
    let mut lines = vec![format!("sheet {}", scene.view.name)];
    for run in &scene.runs {
        lines.push(format!("text `{}` at {}", run.text, origin(run.place)));
    }
    for dimension in &scene.dimensions {
        let kind = if dimension.is_typed {
            "typed"
        } else {
            "dimension"
        };
        let text = dimension.lines.join("\n");
        let measured = rounded(dimension.measured.unwrap_or(f64::NAN));
        let unit = dimension.unit.symbol;
        lines.push(format!("{kind} `{text}` measures {measured} {unit}"));
    }
    for frame in &scene.frames {
        let rows: Vec<String> = frame.rows.iter().map(|row| row.join("|")).collect();
        lines.push(format!(
            "frame `{}` at {}",
            rows.join("\n"),
            origin(frame.place)
        ));
    }
    for omitted in &scene.omitted {
        let text = &omitted.text;
        lines.push(match &omitted.why {
            SceneOmission::NotPrinted { cause, .. } => format!("`{text}` is left out: {cause}"),
            SceneOmission::Unreadable { .. } => format!("`{text}` is unread"),
        });
    }
    lines
}
