//! What the title block and the notes say about the drawing as a whole.

use std::sync::Arc;

use kurbo::Rect;

use super::fields::{is_filled, joined, lines_in_cell};
use super::material;
use super::survey::Survey;
use super::tables::{TableKind, Tables};
use crate::readers::callout::{self, Expected};
use crate::readers::recognise::mark::{MarkLabel, Sense};
use crate::readers::recognise::text::vocabulary::NoteTopic;
use crate::readers::recognise::text::{Phrase, spelling};

/// How far a label may end before its value, in heights of that value.
const LABEL_REACH: f64 = 12.0;

pub(super) fn read(survey: &mut Survey, tables: &Tables) {
    if tables.has_title_block() {
        survey.add(&MarkLabel::default(), Sense::TitleBlock);
    }
    attributes(survey);
    parted_rows(survey);
    for (at, phrase) in survey.unclaimed() {
        if survey.is_claimed(at) {
            continue;
        }
        if general(survey, at) {
            survey.claim(at);
        } else if tables.kind(at) != Some(TableKind::PartsList) {
            labelled(survey, tables, at, phrase);
        }
    }
    if !survey
        .marks
        .iter()
        .any(|it| matches!(it.sense, Sense::Material))
    {
        material::read(survey, tables);
    }
    if has_size_bands(survey, tables) {
        survey.add(&MarkLabel::default(), Sense::ToleranceTable);
    }
    for (at, phrase) in survey.unclaimed() {
        if phrase.text.contains(':')
            && is_ratio(&phrase.text)
            && tables.kind(at) == Some(TableKind::TitleBlock)
        {
            survey.add(&MarkLabel::of(phrase), Sense::Scale);
        }
    }
}

fn is_ratio(text: &str) -> bool {
    let parts = text.split_once([':', '/', '=']);
    parts.is_some_and(|(a, b)| spelling::is_number(a.trim()) && spelling::is_number(b.trim()))
}

fn sense_of(topic: NoteTopic) -> Option<Sense> {
    match topic {
        NoteTopic::Title => Some(Sense::Title),
        NoteTopic::Material => Some(Sense::Material),
        NoteTopic::Scale => Some(Sense::Scale),
        _ => None,
    }
}

/// An attribute's tag is its label. It counts even if it does not show.
fn attributes(survey: &mut Survey) {
    let entities = |a: &Option<Arc<_>>, b: &Option<Arc<_>>| {
        a.as_ref().map(Arc::as_ptr) == b.as_ref().map(Arc::as_ptr)
    };
    for lines in survey
        .scene
        .runs
        .chunk_by(|a, b| entities(&a.entity, &b.entity))
    {
        let Some(entity) = &lines[0].entity else {
            continue;
        };
        let texts: Vec<&str> = lines.iter().map(|it| it.text.trim()).collect();
        let label = MarkLabel {
            text: texts.join(" "),
            provenance: entity.provenance.clone(),
            at: Some(lines[0].place * kurbo::Point::ORIGIN),
            bounds: None,
        };
        if let Some(sense) = NoteTopic::of_label(&entity.tag)
            .and_then(sense_of)
            .filter(|_| is_filled(&label.text))
        {
            survey.add(&label, sense);
        } else if let Some(class) =
            callout::general_tolerance(&label.text).filter(|_| entity.is_invisible)
        {
            survey.add(&label, Sense::GeneralTolerance(class));
        }
    }
    for (at, phrase) in survey.unclaimed() {
        let tag = phrase.entity.as_ref().map_or("", |it| it.tag.as_str());
        if NoteTopic::of_label(tag).and_then(sense_of).is_some() {
            survey.claim(at);
        }
    }
}

/// The next line of the same paragraph.
fn line_under(survey: &Survey, at: usize) -> Option<usize> {
    let phrase = &survey.phrases[at];
    let window = Rect::new(phrase.bounds.x0, -1.6, phrase.bounds.x1, -0.1);
    let is_under = |other: &Phrase| {
        let place = phrase.box_of(other);
        phrase.axes.reads_like(other.axes) && place.overlaps(window) && place.y1 < 0.1
    };
    let near = survey
        .phrases
        .near(phrase.axes, window)
        .filter(|(_, it)| is_under(it));
    let top = |other: &Phrase| phrase.box_of(other).y1;
    near.max_by(|a, b| top(a.1).total_cmp(&top(b.1)))
        .map(|(at, _)| at)
}

/// Reads the rows of a general tolerance whose values stand in a column of their own, as in
/// `TWO PLACE DECIMAL    ±.01`.
fn parted_rows(survey: &mut Survey) {
    for (at, value) in survey.unclaimed() {
        if !value.text.starts_with('±') {
            continue;
        }
        let before = Rect::new(-LABEL_REACH, 0.3, 0.0, 0.7);
        let near = survey.phrases.near(value.axes, before);
        let is_before = |other: &Phrase| {
            value.axes.reads_like(other.axes) && value.box_of(other).overlaps(before)
        };
        let end = |other: &Phrase| value.box_of(other).x1;
        let label = near
            .filter(|(other, it)| *other != at && is_before(it))
            .max_by(|a, b| end(a.1).total_cmp(&end(b.1)));
        let Some((label_at, label)) = label else {
            continue;
        };
        let text = format!("{} {}", label.text, value.text);
        if !survey.is_claimed(label_at)
            && callout::general_tolerance(&label.text).is_none()
            && let Some(row) = callout::general_tolerance(&text)
        {
            survey.claim(at);
            survey.claim(label_at);
            survey.add(
                &MarkLabel::saying(&text, label),
                Sense::GeneralTolerance(row),
            );
        }
    }
}

/// Whether the title block has rows such as `over 6 to 30`, which give tolerances by size.
fn has_size_bands(survey: &Survey, tables: &Tables) -> bool {
    let is_band = |text: &str| {
        let has_deviation = text.contains('±') && text.starts_with(|c: char| c.is_ascii_digit());
        has_deviation || text.split_whitespace().any(|it| NoteTopic::SizeBand.is(it))
    };
    let rows = survey.unclaimed().into_iter().filter(|(at, it)| {
        // The rows share one tall cell, whose edges may be out of a row's reach.
        let is_in_title_block = || {
            tables.kind(*at) == Some(TableKind::TitleBlock)
                || tables.is_by_title_block(it.centre(), it.axes.height)
        };
        it.has_digit() && is_band(&it.text) && is_in_title_block()
    });
    rows.count() > 1
}

/// Reads a general tolerance or a general roughness, and tells whether the phrase starts one.
fn general(survey: &mut Survey, at: usize) -> bool {
    let phrase = &survey.phrases[at];
    if !phrase.has_digit() {
        return false;
    }
    if let Some(roughness) =
        callout::general_roughness(&phrase.text, &survey.context(Expected::Anything))
    {
        survey.add(&MarkLabel::of(phrase), Sense::GeneralRoughness(roughness));
        return true;
    }
    // The class may have wrapped onto the next line.
    let wrapped = || {
        let next = &survey.phrases[line_under(survey, at)?].text;
        let is_whole = callout::general_tolerance(next).is_some();
        callout::general_tolerance(&format!("{} {next}", phrase.text)).filter(|_| !is_whole)
    };
    let class = callout::general_tolerance(&phrase.text).or_else(wrapped);
    class.is_some_and(|class| {
        survey.add(&MarkLabel::of(phrase), Sense::GeneralTolerance(class));
        true
    })
}

fn labelled(survey: &mut Survey, tables: &Tables, at: usize, phrase: &Phrase) {
    let (label, value) = phrase
        .text
        .split_once([':', '：'])
        .unwrap_or((&phrase.text, ""));
    let is_in_title_block = tables.kind(at) == Some(TableKind::TitleBlock);
    let Some(sense) = NoteTopic::of_label(label).and_then(sense_of) else {
        return;
    };
    if is_in_title_block && matches!(sense, Sense::Scale) && value.is_empty() && !phrase.has_digit()
    {
        let lines = value_of(survey, tables, at);
        let is_scale = |text: &str| is_ratio(text) || spelling::is_number(text);
        if let Some(&first) = lines.iter().find(|&&it| is_scale(&survey.phrases[it].text)) {
            survey.add(&MarkLabel::of(&survey.phrases[first]), sense);
        }
        return;
    }
    // `SCALE 2:1` under a view is that view's.
    if matches!(sense, Sense::Scale) && (!is_in_title_block || label.contains(char::is_numeric)) {
        if is_in_title_block {
            let scale = phrase
                .text
                .trim_start_matches(|c: char| !c.is_ascii_digit());
            survey.add(&MarkLabel::saying(scale, phrase), sense);
        }
        return;
    }
    if is_filled(value) {
        survey.claim(at);
        return survey.add(&MarkLabel::saying(value.trim(), phrase), sense);
    }
    let lines = value_of(survey, tables, at);
    if let Some(&first) = lines.first() {
        let text = joined(survey, &lines);
        survey.add(&MarkLabel::saying(&text, &survey.phrases[first]), sense);
    }
}

/// What stands in a label's own cell, or else just after it or under it.
fn value_of(survey: &Survey, tables: &Tables, at: usize) -> Vec<usize> {
    let label = &survey.phrases[at];
    let is_value = |other: &usize| {
        *other != at && !survey.is_claimed(*other) && is_filled(&survey.phrases[*other].text)
    };
    let cell = tables.cell(at).filter(|_| tables.kind(at).is_some());
    if cell.is_some() {
        let lines = lines_in_cell(survey, tables, at);
        let others: Vec<usize> = lines.iter().copied().filter(is_value).collect();
        // With a second label in the cell, there is no telling whose value it holds.
        if lines.len() > 1 {
            return if others.len() + 1 == lines.len() {
                others
            } else {
                Vec::new()
            };
        }
    }
    let row = Rect::new(-60.0, 0.4, 60.0, 0.6);
    if survey
        .phrases
        .near(label.axes, row)
        .any(|(_, it)| NoteTopic::PartsList.is(&it.text))
    {
        return Vec::new();
    }
    // A small label in the corner of a large cell heads an empty field.
    if cell.is_some_and(|it| it.rect.height() > 3.2) {
        return Vec::new();
    }
    let end = cell.map_or(label.bounds.x1, |it| it.rect.x1);
    let after = Rect::new(end, 0.3, end + 6.0, 0.7);
    let beside = survey
        .phrases
        .near(label.axes, after)
        .filter(|(other, it)| *other != at && label.box_of(it).overlaps(after));
    let start = |other: &Phrase| label.box_of(other).x0;
    let beside = beside
        .min_by(|a, b| start(a.1).total_cmp(&start(b.1)))
        .map(|(at, _)| at);
    let under = || line_under(survey, at).filter(|_| cell.is_some() || label.text.ends_with(':'));
    beside
        .filter(is_value)
        .or_else(|| under().filter(is_value))
        .into_iter()
        .collect()
}
