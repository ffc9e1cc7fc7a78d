//! Gathers the texts that no symbol has claimed, each with the lines that it may belong to.

use std::cell::OnceCell;

use kurbo::Point;
use rustc_hash::FxHashMap;

use super::dimension_lines::{Guide, guides};
use super::statements::{is_count, statements};
use super::survey::Survey;
use super::tables::{TableKind, Tables};
use crate::readers::callout::{self, Callout, Context, Expected, Shape};
use crate::readers::recognise::text::{Phrase, UNKNOWN, spelling};

/// A text that may be a callout.
pub(super) struct LooseText<'a> {
    pub(super) at: usize,
    pub(super) phrase: &'a Phrase,
    pub(super) text: String,
    pub(super) guides: Vec<Guide>,
    context: Context,
    number: OnceCell<Option<f64>>,
}

impl LooseText<'_> {
    /// The size that it states, in the drawing's unit. Most texts are never asked.
    pub(super) fn number(&self) -> Option<f64> {
        *self.number.get_or_init(|| {
            match callout::try_parse(&self.text, &self.context)?.first()? {
                Callout::Size(size) if !matches!(size.shape, Shape::Angle | Shape::Radius) => {
                    Some(size.nominal / self.context.unit.metres)
                }
                _ => None,
            }
        })
    }

    /// That size, and the distance between the arrows of a dimension line.
    pub(super) fn number_and_span(&self, guide: &Guide) -> Option<(f64, f64)> {
        let span = guide.span?;
        Some((self.number()?, span))
    }
}

pub(super) fn candidates<'a>(survey: &Survey<'a>, tables: &Tables) -> Vec<LooseText<'a>> {
    let mut texts: Vec<(usize, String)> = Vec::new();
    for lines in survey.unclaimed().chunk_by(|a, b| a.1.shares_entity(b.1)) {
        let found = statements(lines.iter().map(|(_, it)| it.text.as_str()), false);
        texts.extend(found.into_iter().map(|(line, text)| (lines[line].0, text)));
    }
    join_cells(survey, tables, &mut texts);
    join_counts(survey, &mut texts);
    let candidate = |(at, text): (usize, String)| {
        let phrase = &survey.phrases[at];
        let text = spelling::unnumbered(&text).to_owned();
        let may_be_callout = text.contains(|c: char| c.is_numeric() || c == UNKNOWN)
            || survey.scene.dimensions.is_empty();
        let guides = if may_be_callout {
            guides(survey, phrase)
        } else {
            Vec::new()
        };
        LooseText {
            at,
            phrase,
            text,
            guides,
            context: survey.context(Expected::Size),
            number: OnceCell::new(),
        }
    };
    let texts = texts.into_iter().filter(|it| !it.1.is_empty());
    texts
        .flat_map(|(at, text)| clauses(survey, text).into_iter().map(move |it| (at, it)))
        .map(candidate)
        .collect()
}

/// The parts of a text between semicolons, if it cannot be read as a whole.
fn clauses(survey: &Survey, text: String) -> Vec<String> {
    if !text.contains(';')
        || callout::try_parse(&text, &survey.context(Expected::Anything)).is_some()
    {
        return vec![text];
    }
    let clauses: Vec<String> = text.split(';').map(|it| it.trim().to_owned()).collect();
    // Two deviations may be parted by a semicolon too.
    if clauses
        .iter()
        .skip(1)
        .any(|it| it.starts_with(spelling::SIGNS) || spelling::is_number(it))
    {
        return vec![text];
    }
    clauses
}

/// Makes one text of the lines in each cell of a table of holes.
fn join_cells(survey: &Survey, tables: &Tables, texts: &mut [(usize, String)]) {
    let mut cells: FxHashMap<[i64; 2], Vec<(Point, usize)>> = FxHashMap::default();
    for (own, (at, _)) in texts.iter().enumerate() {
        if let Some(cell) = tables
            .cell(*at)
            .filter(|_| tables.kind(*at) == Some(TableKind::Holes))
        {
            let centre = cell.on_sheet().center().to_vec2() / survey.linework.touch;
            let start = cell
                .axes
                .to_local(cell.axes.to_sheet((cell.rect.x0, cell.rect.y1)));
            let key = [centre.x, centre.y].map(|it| it.round() as i64);
            cells.entry(key).or_default().push((start, own));
        }
    }
    for mut lines in cells.into_values() {
        // Each is placed by where the cell's upper left corner is from it.
        lines.sort_by_key(|(corner, _)| [corner.y.round() as i64, -corner.x.round() as i64]);
        let words: Vec<String> = lines
            .iter()
            .map(|&(_, own)| std::mem::take(&mut texts[own].1))
            .collect();
        texts[lines[0].1].1 = words.join(" ");
    }
}

/// Moves a count that stands as a text of its own to the callout just over or under it.
fn join_counts(survey: &Survey, texts: &mut [(usize, String)]) {
    for own in 0..texts.len() {
        if !is_count(&texts[own].1) {
            continue;
        }
        let count = &survey.phrases[texts[own].0];
        let window = count.bounds.inflate(0.0, 1.4);
        let neighbours = survey
            .phrases
            .near(count.axes, window)
            .filter_map(|(at, it)| {
                let other = texts
                    .binary_search_by_key(&at, |it| it.0)
                    .ok()
                    .filter(|other| *other != own)?;
                let is_callout =
                    it.axes.reads_like(count.axes) && callout::looks_like_callout(&texts[other].1);
                is_callout.then(|| (other, count.box_of(it).center().y - 0.5))
            });
        if let Some((other, rise)) = neighbours.min_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) {
            let count = std::mem::take(&mut texts[own].1);
            let callout = &mut texts[other].1;
            *callout = if rise > 0.0 {
                format!("{callout} {count}")
            } else {
                format!("{count} {callout}")
            };
        }
    }
}
