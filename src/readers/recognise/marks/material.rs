//! A material that has no label beside it.

use kurbo::Rect;

use super::fields::{is_filled, joined, lines_in_cell};
use super::survey::Survey;
use super::tables::{TableKind, Tables};
use crate::readers::recognise::mark::{MarkLabel, Sense};
use crate::readers::recognise::text::vocabulary::NoteTopic;

/// How far apart two edges of cells may be and still be one, in heights of their text.
const EDGE_GAP: f64 = 0.3;

#[derive(Clone, Copy)]
enum CellSide {
    Above,
    Below,
}

pub(super) fn read(survey: &mut Survey, tables: &Tables) {
    if let Some(at) = named_in_title_block(survey, tables) {
        take_cell(survey, tables, at, Sense::Material);
        title_above(survey, tables, at);
    } else if let Some(at) = over_stage(survey, tables).or_else(|| in_sole_row(survey, tables)) {
        take_cell(survey, tables, at, Sense::Material);
    } else if let Some(at) = named_in_note(survey, tables) {
        survey.claim(at);
        survey.add(&MarkLabel::of(&survey.phrases[at]), Sense::Material);
    }
}

/// The one unclaimed phrase that `is_wanted` picks, unless there are several.
fn sole(survey: &Survey, is_wanted: impl Fn(usize, &str) -> bool) -> Option<usize> {
    let unclaimed = survey.unclaimed().into_iter();
    let mut found = unclaimed.filter(|(at, it)| is_wanted(*at, &it.text));
    found
        .next()
        .filter(|_| found.next().is_none())
        .map(|(at, _)| at)
}

/// A GOST title block has the material in a cell with no label: `Сталь 45 ГОСТ 1050-88`.
fn named_in_title_block(survey: &Survey, tables: &Tables) -> Option<usize> {
    sole(survey, |at, text| {
        tables.kind(at) == Some(TableKind::TitleBlock) && NoteTopic::MaterialName.starts(text)
    })
}

/// A note is taken only with a grade, which a sentence about steel in general has not.
fn named_in_note(survey: &Survey, tables: &Tables) -> Option<usize> {
    sole(survey, |at, text| {
        tables.kind(at).is_none()
            && survey.phrases[at].has_digit()
            && !text.starts_with(|c: char| c.is_ascii_digit())
            && NoteTopic::MaterialName.starts(text)
    })
}

/// A Chinese title block has it in the cell over the stage of the design. It may be a bare `45`.
fn over_stage(survey: &Survey, tables: &Tables) -> Option<usize> {
    let stage = sole(survey, |_, text| NoteTopic::Stage.is(text))?;
    let at = next_cell(survey, tables, stage, CellSide::Above)?;
    is_value(survey, at).then_some(at)
}

/// A parts list with one row describes the part that is drawn.
fn in_sole_row(survey: &Survey, tables: &Tables) -> Option<usize> {
    let heading = sole(survey, |at, text| {
        tables.kind(at).is_some() && NoteTopic::of_label(text) == Some(NoteTopic::Material)
    })?;
    let label = &survey.phrases[heading];
    let mut row = survey
        .phrases
        .near(label.axes, Rect::new(-60.0, 0.4, 60.0, 0.6));
    if !row.any(|(_, it)| NoteTopic::PartsList.is(&it.text)) {
        return None;
    }
    [CellSide::Below, CellSide::Above]
        .into_iter()
        .find_map(|side| {
            let at = next_cell(survey, tables, heading, side)?;
            let is_last = next_cell(survey, tables, at, side).is_none();
            let is_row = is_last && is_as_wide(tables, heading, at) && is_value(survey, at);
            is_row.then_some(at)
        })
}

/// A GOST title block has the title in the cell above the material.
fn title_above(survey: &mut Survey, tables: &Tables, material: usize) {
    let has_title = survey
        .marks
        .iter()
        .any(|it| matches!(it.sense, Sense::Title));
    if let Some(at) = next_cell(survey, tables, material, CellSide::Above)
        && !has_title
        && !survey.is_claimed(at)
        && is_as_wide(tables, material, at)
    {
        take_cell(survey, tables, at, Sense::Title);
    }
}

fn is_value(survey: &Survey, at: usize) -> bool {
    !survey.is_claimed(at) && is_filled(&survey.phrases[at].text)
}

fn take_cell(survey: &mut Survey, tables: &Tables, at: usize, sense: Sense) {
    let text = joined(survey, &lines_in_cell(survey, tables, at));
    survey.add(&MarkLabel::saying(&text, &survey.phrases[at]), sense);
}

/// The cell of the phrase `other`, in the axes of the cell of the phrase `at`, and that cell.
fn cells(tables: &Tables, at: usize, other: usize) -> Option<[Rect; 2]> {
    let (own, other) = tables.cell(at).zip(tables.cell(other))?;
    Some([own.axes.box_from(other.axes, other.rect), own.rect])
}

fn is_as_wide(tables: &Tables, at: usize, other: usize) -> bool {
    cells(tables, at, other).is_some_and(|[other, own]| (other.x1 - own.x1).abs() < EDGE_GAP)
}

/// A phrase in the cell that touches that of `at` on one side, and has the same left edge.
fn next_cell(survey: &Survey, tables: &Tables, at: usize, side: CellSide) -> Option<usize> {
    let touches = |other: &usize| {
        cells(tables, at, *other).is_some_and(|[other, own]| {
            let gap = match side {
                CellSide::Above => other.y0 - own.y1,
                CellSide::Below => own.y0 - other.y1,
            };
            gap.abs() < EDGE_GAP && (other.x0 - own.x0).abs() < EDGE_GAP
        })
    };
    (0..survey.phrases.len()).find(touches)
}
