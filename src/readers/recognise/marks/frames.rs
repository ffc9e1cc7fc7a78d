//! Geometric tolerance frames: a row of boxes, with a symbol in the first and a number in the second.

use kurbo::{Line, Point, Rect, Size};

use super::datums;
use super::survey::Survey;
use crate::readers::callout::{self, Callout, Characteristic, Context, Expected};
use crate::readers::recognise::attach::{Contact, Indication};
use crate::readers::recognise::ink::{Axes, Enclosure, Hand, Likeness, RectIndex, SymbolSet};
use crate::readers::recognise::mark::{MarkLabel, Sense};
use crate::readers::recognise::text::{Phrase, UNKNOWN};
use crate::readers::scene::EntityOrigin;

/// The most compartments after the tolerance's.
const DATUMS: usize = 4;

pub(super) struct FrameRow {
    pub(super) axes: Axes,
    pub(super) bounds: Rect,
    pub(super) cells: Vec<String>,
    /// Whether its symbol is also that of the row above.
    pub(super) shares_symbol: bool,
    /// How far the true walls may be from `bounds`.
    pub(super) slack: f64,
    pub(super) provenance: EntityOrigin,
}

pub(super) fn read(survey: &mut Survey) {
    let mut rows = Vec::new();
    for (at, phrase) in survey.unclaimed() {
        if phrase.has_digit()
            && !survey.is_claimed(at)
            && let Some((row, phrases)) = row_of(survey, phrase)
        {
            for phrase in phrases {
                survey.claim(phrase);
            }
            rows.push(row);
        }
    }
    add_rows(survey, rows);
}

pub(super) fn add_rows(survey: &mut Survey, rows: Vec<FrameRow>) {
    for stack in stacks(survey, rows) {
        add_stack(survey, &stack);
    }
}

/// The frame in which this is the tolerance, and the phrases in it.
fn row_of(survey: &Survey, tolerance: &Phrase) -> Option<(FrameRow, Vec<usize>)> {
    let linework = survey.linework;
    let inside = Point::new(tolerance.bounds.center().x - tolerance.slack() / 2.0, 0.5);
    let reach = Size::new(tolerance.bounds.width() + 8.0, 2.4);
    let cell = Enclosure::around(linework, tolerance.axes, inside, reach)?;
    let middle = cell.rect.center().y;
    let (first, cell) = match cell.beside(linework, Hand::Left, middle, 2.6 * cell.rect.height()) {
        Some(first) => (first, cell),
        None => split_before(survey, cell, tolerance)?,
    };
    let mut phrases = Vec::new();
    let mut written = contents(survey, &first, &mut phrases);
    // A glyph such as `O` is a symbol here, if the frame has a leader to show that it is one.
    if let [only] = phrases[..]
        && let Some(symbol) = survey.phrases[only].drawn_as
        && !survey
            .pointers
            .leaving(cell.axes, &[first.rect, cell.rect], 0.1)
            .is_empty()
    {
        written = symbol.into();
    }
    let symbol = symbol(survey, &first, &written)?;
    let mut cells = vec![symbol, contents(survey, &cell, &mut phrases)];
    let mut last = cell;
    while cells.len() < 2 + DATUMS
        && let Some(next) = last.beside(linework, Hand::Right, middle, 9.0)
        && next.rect.height() < 3.2 * cell.rect.height()
    {
        let text = contents(survey, &next, &mut phrases);
        if text.is_empty() {
            break;
        }
        cells.push(text);
        last = next;
    }
    let bounds = Rect::new(first.rect.x0, cell.rect.y0, last.rect.x1, cell.rect.y1);
    // A row of a table goes on to the left, or has no leader to vouch for an unknown symbol.
    let is_known = !cells[0].contains(UNKNOWN);
    let has_leader = || {
        !survey
            .pointers
            .leaving(cell.axes, &[bounds], 0.1)
            .is_empty()
    };
    let is_in_table = || {
        first
            .beside(linework, Hand::Left, middle, 30.0)
            .is_some_and(|it| (it.rect.height() - first.rect.height()).abs() < 0.1)
    };
    let is_tolerance = || callout::parse(&format!("⌖ | {}", cells[1]), &Context::default()).is_ok();
    let is_frame = if is_known {
        !is_in_table() || has_leader()
    } else {
        let has_datum = cells.get(2).is_some_and(|it| datums::letter(it).is_some());
        is_tolerance() && (has_leader() || (has_datum && !is_in_table()))
    };
    let row = FrameRow {
        axes: cell.axes,
        bounds,
        cells,
        shares_symbol: first.rect.y1 > cell.rect.y1 + 0.5,
        slack: 0.1,
        provenance: tolerance.provenance(),
    };
    is_frame.then_some((row, phrases))
}

/// Two compartments for one that holds a drawn symbol and then the tolerance, with no wall between.
fn split_before(
    survey: &Survey,
    cell: Enclosure,
    tolerance: &Phrase,
) -> Option<(Enclosure, Enclosure)> {
    let wall = tolerance.bounds.x0;
    let [mut first, mut second] = [cell; 2];
    first.rect.x1 = wall;
    second.rect.x0 = wall;
    let is_symbol =
        || symbol(survey, &first, "").is_some_and(|it| !it.contains(UNKNOWN) && it != "⏤");
    (wall - cell.rect.x0 > 1.0 && is_symbol()).then_some((first, second))
}

/// The text in a compartment. Its phrases are added to `phrases`.
fn contents(survey: &Survey, cell: &Enclosure, phrases: &mut Vec<usize>) -> String {
    let near = survey.phrases.near(cell.axes, cell.rect);
    let mut inside: Vec<_> = near.filter(|(_, it)| cell.holds(it.centre())).collect();
    let start = |phrase: &Phrase| cell.axes.to_local(phrase.centre()).x;
    inside.sort_by(|a, b| start(a.1).total_cmp(&start(b.1)));
    phrases.extend(inside.iter().map(|(at, _)| at));
    let texts: Vec<&str> = inside.iter().map(|(_, it)| it.text.as_str()).collect();
    texts.join(" ")
}

/// The symbol in a first compartment, unless it is empty or holds something else.
fn symbol(survey: &Survey, cell: &Enclosure, written: &str) -> Option<String> {
    if !written.is_empty() {
        let is_symbol = !written.contains(char::is_alphanumeric)
            && callout::parse(&format!("{written} | 1"), &Context::default()).is_ok();
        return match written.chars().count() {
            _ if is_symbol => Some(written.into()),
            1 if !written.contains(char::is_numeric) => Some(UNKNOWN.into()),
            _ => None,
        };
    }
    let margin = survey.linework.touch / cell.axes.height;
    let inner = cell.rect.inset(-margin);
    let is_wall = |line: &Line| !inner.contains(line.midpoint());
    let polylines = survey
        .linework
        .polylines_inside(cell.axes, cell.rect.inset(margin));
    let lines: Vec<Line> = polylines
        .into_iter()
        .flatten()
        .filter(|it| !is_wall(it))
        .collect();
    match SymbolSet::Frame.compare(&lines) {
        _ if lines.is_empty() => None,
        Likeness::Is(symbol) => Some(symbol.into()),
        Likeness::Resembles(_) | Likeness::Nothing => Some(UNKNOWN.into()),
    }
}

/// Groups the rows that stand on one another, since they share their leaders.
fn stacks(survey: &Survey, rows: Vec<FrameRow>) -> Vec<Vec<FrameRow>> {
    let boxes = rows.iter().map(|row| row.axes.box_on_sheet(row.bounds));
    let index = RectIndex::new(boxes, &survey.linework.effort);
    let under = |row: &FrameRow| {
        let floor = Rect::new(row.bounds.x0, row.bounds.y0, row.bounds.x1, row.bounds.y0);
        index
            .touching(row.axes.box_on_sheet(floor.inflate(0.0, 0.5)))
            .find(|&at| {
                let other = row.axes.box_from(rows[at].axes, rows[at].bounds);
                (other.y1 - floor.y0).abs() < 0.5 && (other.x0 - floor.x0).abs() < 0.5
            })
    };
    let below: Vec<Option<usize>> = rows.iter().map(under).collect();
    let mut is_lower = vec![false; rows.len()];
    for &at in below.iter().flatten() {
        is_lower[at] = true;
    }
    let mut tops: Vec<usize> = (0..rows.len()).collect();
    tops.sort_by_key(|&at| is_lower[at]);
    let mut left: Vec<Option<FrameRow>> = rows.into_iter().map(Some).collect();
    let mut stack = |top: usize| -> Vec<FrameRow> {
        let positions = std::iter::successors(Some(top), |&at| below[at]);
        positions.map_while(|at| left[at].take()).collect()
    };
    tops.into_iter().map(&mut stack).collect()
}

/// Reads rows that share their leaders.
fn add_stack(survey: &mut Survey, rows: &[FrameRow]) {
    let Some(axes) = rows.first().map(|row| row.axes) else {
        return;
    };
    let first = survey.marks.len();
    for row in rows {
        add_row(survey, row);
    }
    let boxes: Vec<Rect> = rows
        .iter()
        .map(|it| axes.box_from(it.axes, it.bounds))
        .collect();
    let whole = boxes.iter().fold(boxes[0], |all, one| all.union(*one));
    let slack = rows.iter().map(|row| row.slack).fold(0.0, f64::max);
    let mut heads = survey.pointers.leaving(axes, &boxes, slack);
    // A datum's triangle may stand on the frame.
    if heads.iter().any(|head| !head.is_triangle) {
        heads.retain(|head| !head.is_triangle);
    }
    let leaders: Vec<Contact> = heads.iter().map(Contact::from).collect();
    survey.frames.push((axes, whole, leaders.clone()));
    let indication = Indication {
        tip: None,
        leaders,
        frame: Some((axes, whole)),
    };
    survey.guest(first, indication);
}

fn add_row(survey: &mut Survey, row: &FrameRow) {
    let near_end = Point::new(row.bounds.x1 - 1.0, row.bounds.center().y);
    let mut label = MarkLabel {
        text: row.cells.join(" | "),
        provenance: row.provenance.clone(),
        at: Some(row.axes.to_sheet(near_end)),
        bounds: Some(row.axes.box_on_sheet(row.bounds)),
    };
    if let [only] = &row.cells[..]
        && let Some(letter) = datums::letter(only.trim_end_matches(|c: char| c.is_ascii_digit()))
    {
        label.text = letter.into();
        return survey.add(&label, Sense::Datum);
    }
    for mut callout in survey.parse(&label, &survey.context(Expected::Frame)) {
        let Callout::Frame(frame) = &mut callout else {
            return survey.add(
                &label,
                Sense::Unread("the frame has no characteristic symbol".into()),
            );
        };
        // Only position and profile have composite frames.
        let is_composite = matches!(
            frame.characteristic,
            Characteristic::Position | Characteristic::LineProfile | Characteristic::SurfaceProfile
        );
        frame.lower_row = row.shares_symbol && is_composite;
        survey.add(&label, Sense::Callout(callout));
    }
}
