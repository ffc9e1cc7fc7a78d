//! Reads a scene as a person does: by shape and place, whichever program drew it.
//!
//! `ink` finds lines and shapes, and `text` puts letters together into phrases. `marks` tells what
//! each phrase is, `attach` finds the surface that it lies on, and `assemble` makes the reading.

mod assemble;
mod attach;
mod ink;
mod mark;
mod marks;
#[cfg(test)]
mod tests;
mod text;
mod unit;
mod zones;

use std::sync::Arc;

use kurbo::Rect;

use self::ink::{Effort, Linework, RectIndex};
use self::mark::Mark;
use self::text::{Phrase, SheetPhrases};
use super::callout::LengthUnit;
use super::reading::{Hints, Reading};
use super::scene::{Scene, Scenes};
use crate::base::limits;
use crate::base::source::Diagnostic;

/// How many letters would fit across a sheet that has no text to go by.
const LETTERS_ACROSS: f64 = 130.0;

/// Fewer dimensions than this do not show what the usual letter is.
const FEW_DIMENSIONS: usize = 3;

/// A scene's lines and phrases.
struct Traced<'a> {
    scene: &'a Scene,
    linework: Linework,
    phrases: SheetPhrases,
}

pub(crate) fn read(scenes: Scenes, hints: &Hints) -> Result<Reading, Diagnostic> {
    let effort = Effort::new(limits::RECOGNITION_STEPS);
    let traced: Vec<Traced> = scenes.scenes.iter().map(|it| trace(it, &effort)).collect();
    let find = |unit: LengthUnit| -> Vec<Vec<Mark>> {
        traced
            .iter()
            .map(|sheet| marks::find(sheet, unit))
            .collect()
    };
    let (unit, marks, doubt) = match hints.units.or(scenes.unit) {
        Some(unit) => (unit, find(unit), None),
        None => unit::settle(&traced, hints.default_units, find),
    };
    let maps: Vec<_> = traced.iter().map(zones::map).map(Arc::new).collect();
    if effort.is_spent() {
        let error = Diagnostic::error("the drawing has too many marks lying over one another");
        return Err(error
            .in_file(&scenes.file)
            .with_help("remove the copies, or export each sheet as a file of its own"));
    }
    let extents = marks.iter().map(|it| assemble::extents(it)).collect();
    let mut reading = assemble::reading(&scenes, marks, &maps);
    reading.unit = Some(unit);
    reading
        .warnings
        .extend(doubt.map(|it| it.in_file(&scenes.file)));
    reading.drawn = Some(Arc::new(assemble::picture(scenes, extents)));
    Ok(reading)
}

fn trace<'a>(scene: &'a Scene, effort: &Effort) -> Traced<'a> {
    let runs = text::distinct(&scene.runs, effort);
    let letter = usual_letter(scene, &runs);
    let overlays = scene.runs.iter().filter(|run| run.is_overlay);
    let overlays: Vec<Rect> = overlays
        .map(|run| {
            run.place
                .transform_rect_bbox(Rect::new(-0.15, -0.35, run.width + 0.15, 1.3))
        })
        .collect();
    let index = RectIndex::new(overlays.iter().copied(), effort);
    let is_lettering = |bounds| {
        index
            .touching(bounds)
            .any(|at| overlays[at].contains_rect(bounds))
    };
    let linework = Linework::new(&scene.view.shapes, letter, effort, is_lettering);
    Traced {
        scene,
        phrases: text::phrases(runs, &linework),
        linework,
    }
}

/// The median height of the sheet's digits, or of its letters if it has none.
fn usual_letter(scene: &Scene, runs: &[Phrase]) -> f64 {
    let dimensions = scene
        .dimensions
        .iter()
        .filter_map(|it| ink::Axes::of(it.place));
    let mut heights: Vec<f64> = dimensions.map(|axes| axes.height).collect();
    if heights.len() < FEW_DIMENSIONS {
        heights.extend(
            runs.iter()
                .filter(|it| it.has_digit())
                .map(|it| it.axes.height),
        );
    }
    if heights.is_empty() {
        heights.extend(runs.iter().map(|it| it.axes.height));
    }
    heights.sort_by(f64::total_cmp);
    let across = || scene.view.bounds().size().max_side() / LETTERS_ACROSS;
    let letter = heights
        .get(heights.len() / 2)
        .copied()
        .unwrap_or_else(across);
    if letter.is_normal() { letter } else { 1.0 }
}
