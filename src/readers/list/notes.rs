//! What title rows and notes say about the drawing as a whole.

use super::text::{has_digit, languages, one_line};
use super::unit::ListUnit;
use super::words::{NOTES, Phrases, WordToken, tokens};
use crate::base::sheet::{Row, Sheet};
use crate::base::source::Diagnostic;
use crate::readers::callout::{self, Callout, Context, LengthUnit};
use crate::readers::reading::{Note, PlacedCallout, Reading};

/// The notes met so far.
#[derive(Default)]
pub(super) struct DrawingNotes {
    title: Option<String>,
    materials: Vec<Note>,
    general_tolerances: Vec<Note>,
    general_roughnesses: Vec<PlacedCallout>,
    units: Vec<(LengthUnit, Note)>,
}

impl DrawingNotes {
    /// Takes note of what a row states, and tells whether it states anything.
    pub(super) fn scan(&mut self, row: Row) -> bool {
        let is_sound = |column| !row.number(column).is_err_and(|error| error.spoils_text());
        let is_own =
            |&(column, _): &(usize, &str)| !row.continues_above(column) && is_sound(column);
        let cells: Vec<(usize, &str)> = row.cells().filter(is_own).collect();
        let mut found = false;
        for (position, &(column, text)) in cells.iter().enumerate() {
            if !text.contains(char::is_alphabetic) {
                continue;
            }
            found |= self.scan_sentence(row, column, text);
            let inline = text.lines().filter_map(|line| line.split_once([':', '：']));
            for (label, value) in inline {
                found |= self.scan_label(label, value.trim(), row, column);
            }
            if let Some(&(next, value)) = cells.get(position + 1) {
                // In a row of labels, the cell after a label is not its value.
                let is_pair = cells.len() == 2 || text.ends_with([':', '：']);
                let is_value = is_pair || has_digit(value) || ListUnit::named(value).is_some();
                found |= is_value && self.scan_label(text, value, row, next);
            }
        }
        found
    }

    /// Scans a row above the header, where a note may be spread over several cells, and the values
    /// of labels may stand in the row `below`.
    pub(super) fn scan_title_block(&mut self, row: Row, below: Option<Row>) -> bool {
        let tolerances = self.general_tolerances.len();
        let mut found = self.scan(row);
        let texts: Vec<&str> = row.cells().map(|(_, text)| text).collect();
        if self.general_tolerances.len() == tolerances
            && let Some(stated) = callout::general_tolerance(&texts.join(" "))
        {
            self.general_tolerances.push(note(&stated, row, 0));
            found = true;
        }
        let Some(below) = below else { return found };
        for (column, label) in row.cells() {
            if is_label(&NOTES.unit_labels, label) {
                found |= self.scan_label(label, below.text(column), below, column);
            }
        }
        found
    }

    fn scan_sentence(&mut self, row: Row, column: usize, text: &str) -> bool {
        let general_tolerance = callout::general_tolerance(text);
        let unit = unit_in_sentence(text);
        let roughness = callout::general_roughness(text, &Context::default());
        let found = general_tolerance.is_some() || unit.is_some() || roughness.is_some();
        let placed =
            |it| PlacedCallout::new(Callout::Roughness(it), one_line(text), row.locate(column));
        self.general_roughnesses.extend(roughness.map(placed));
        let class = general_tolerance.map(|class| note(&class, row, column));
        self.general_tolerances.extend(class);
        let unit = unit.map(|unit| (unit, note(unit.symbol, row, column)));
        self.units.extend(unit);
        found
    }

    fn scan_label(&mut self, label: &str, value: &str, row: Row, column: usize) -> bool {
        if value.is_empty() {
            return false;
        }
        if is_label(&NOTES.material, label) {
            self.materials.push(note(value, row, column));
        } else if is_label(&NOTES.title, label) && self.title.is_none() {
            self.title = Some(one_line(value));
        } else if let Some(ListUnit::Length(unit)) = ListUnit::named(value)
            && (is_label(&NOTES.unit_labels, label) || is_label(&NOTES.unit_subjects, label))
        {
            self.units.push((unit, note(value, row, column)));
        } else {
            return false;
        }
        true
    }

    /// The unit that the notes on `sheet` state, or else those on the other sheets.
    pub(super) fn unit(&self, sheet: &Sheet) -> Result<Option<LengthUnit>, Diagnostic> {
        let is_here = |note: &Note| note.location.sheet() == sheet.name();
        let has_own = self.units.iter().any(|(_, note)| is_here(note));
        let mut units = self.units.iter().filter(|(_, it)| !has_own || is_here(it));
        let Some((unit, first)) = units.next() else {
            return Ok(None);
        };
        match units.find(|(other, _)| other != unit) {
            None => Ok(Some(*unit)),
            Some((_, other)) => Err(Diagnostic::error(first.against(other, "unit"))
                .at(other.location.clone())
                .with_related(first.location.clone(), "first given here")
                .with_help("say which holds with `--units`, or read one sheet with `--sheet`")),
        }
    }

    /// Puts all but the units in the reading.
    pub(super) fn apply(self, reading: &mut Reading) {
        let warnings = &mut reading.warnings;
        reading.title = self.title;
        reading.material = Note::sole(self.materials, "material", warnings);
        reading.general_tolerance = Note::general_tolerance(self.general_tolerances, warnings);
        reading.set_general_roughness(self.general_roughnesses);
    }
}

fn note(text: &str, row: Row, column: usize) -> Note {
    Note {
        text: one_line(text),
        location: row.locate(column),
    }
}

/// Whether `text` is one of the labels, in all its languages. Forms number their labels.
fn is_label(labels: &Phrases, text: &str) -> bool {
    let matches = |text: &str| {
        let mut words = tokens(text);
        words.retain(|token| token.text.contains(char::is_alphabetic));
        labels.matches(&words)
    };
    let parts = languages(text);
    matches(text) || parts.len() > 1 && parts.into_iter().all(matches)
}

/// The unit in a sentence such as `All dimensions are in inches`.
fn unit_in_sentence(text: &str) -> Option<LengthUnit> {
    let tokens = tokens(text);
    (0..tokens.len()).find_map(|start| {
        let rest = tokens.get(start..)?;
        let subject = NOTES.unit_subjects.length_at(rest);
        let length = subject.or_else(|| NOTES.unit_labels.length_at(rest))?;
        let end = rest.get(length - 1)?.span.end;
        // `Dimensions (mm)` is the heading of one column.
        if text.get(end..)?.trim_start().starts_with(['(', '[', '（']) {
            return None;
        }
        unit_after_fillers(rest.get(length..)?)
    })
}

fn unit_after_fillers(mut tokens: &[WordToken]) -> Option<LengthUnit> {
    // A last `in` is the inch.
    while let Some(length) = NOTES
        .unit_fillers
        .length_at(tokens)
        .filter(|&it| it < tokens.len())
    {
        tokens = tokens.get(length..)?;
    }
    match ListUnit::starting(tokens)? {
        (unit @ ListUnit::Length(length), _) if !unit.is_micro() => Some(length),
        _ => None,
    }
}
