//! What title rows and notes say about the drawing as a whole.

use super::amount::ListUnit;
use super::text::{has_digit, one_line};
use crate::base::sheet::Row;
use crate::base::source::Diagnostic;
use crate::readers::callout::{self, LengthUnit};
use crate::readers::reading::{Hints, Note, Reading};

const TITLE: &[&str] = &[
    "title",
    "drawingtitle",
    "part",
    "partname",
    "деталь",
    "наименованиедетали",
];
const MATERIAL: &[&str] = &[
    "material",
    "matl",
    "rawmaterial",
    "материал",
    "маркаматериала",
];
const UNITS: &[&str] = &["unit", "units", "единицы", "единицыизмерения", "едизм"];

/// What stands before the unit in a sentence such as `All dimensions are in inches`.
const UNIT_PHRASES: &[&str] = &[
    "dimensions in ",
    "dimensions are in ",
    "размеры в ",
    "размеры даны в ",
];

/// The facts met so far.
#[derive(Default)]
pub(super) struct DrawingNotes {
    title: Option<String>,
    materials: Vec<Note>,
    general_tolerances: Vec<Note>,
    units: Vec<(LengthUnit, Note)>,
}

impl DrawingNotes {
    /// Takes note of what a row states, and tells whether it states anything.
    pub(super) fn scan(&mut self, row: Row) -> bool {
        let cells: Vec<(usize, &str)> = row.cells().collect();
        let mut found = false;
        for (position, &(column, text)) in cells.iter().enumerate() {
            let note = |column, text: &str| Note {
                text: one_line(text),
                location: row.locate(column),
            };
            if let Some(class) = callout::general_tolerance(text) {
                self.general_tolerances.push(note(column, &class));
                found = true;
            }
            if let Some(unit) = unit_in_sentence(text) {
                self.units.push((unit, note(column, unit.symbol)));
                found = true;
            }
            // In a row of labels, the cell after a label is not its value.
            let is_pair = cells.len() == 2 || text.ends_with(':');
            let next = cells
                .get(position + 1)
                .filter(|(_, next)| is_pair || has_digit(next));
            let beside = next.map(|&(column, value)| (text, column, value));
            let inline = text.lines().filter_map(|line| line.split_once(':'));
            let inline = inline.map(|(label, value)| (label, column, value.trim()));
            for (label, column, value) in inline.chain(beside) {
                found |= !value.is_empty() && self.labelled(label, value, || note(column, value));
            }
        }
        found
    }

    fn labelled(&mut self, label: &str, value: &str, note: impl Fn() -> Note) -> bool {
        let letters = label.chars().filter(|c| c.is_alphabetic());
        let label: String = letters.flat_map(char::to_lowercase).collect();
        let is = |labels: &[&str]| labels.contains(&label.as_str());
        if is(MATERIAL) {
            self.materials.push(note());
        } else if is(TITLE) && self.title.is_none() {
            self.title = Some(one_line(value));
        } else if let Some(ListUnit::Length(unit)) = ListUnit::named(value).filter(|_| is(UNITS)) {
            self.units.push((unit, note()));
        } else {
            return false;
        }
        true
    }

    /// Puts the facts in the reading, and returns the unit of lengths whose column names none.
    pub(super) fn apply(
        self,
        hints: &Hints,
        reading: &mut Reading,
    ) -> Result<Option<LengthUnit>, Diagnostic> {
        reading.title = self.title;
        reading.material = Note::sole(self.materials, "material", &mut reading.warnings);
        reading.general_tolerance =
            Note::general_tolerance(self.general_tolerances, &mut reading.warnings);

        let Some((unit, first)) = self.units.first().filter(|_| hints.units.is_none()) else {
            return Ok(hints.units);
        };
        match self.units.iter().find(|(other, _)| other != unit) {
            None => Ok(Some(*unit)),
            Some((_, other)) => Err(Diagnostic::error(first.against(other, "unit"))
                .at(other.location.clone())
                .with_related(first.location.clone(), "first given here")
                .with_help("say which holds with `--units`, or read one sheet with `--sheet`")),
        }
    }
}

fn unit_in_sentence(text: &str) -> Option<LengthUnit> {
    let text = one_line(text).to_lowercase();
    let (_, rest) = UNIT_PHRASES.iter().find_map(|&p| text.split_once(p))?;
    match ListUnit::named(rest.split(|c: char| !c.is_alphabetic()).next()?)? {
        ListUnit::Length(unit) => Some(unit),
        ListUnit::Degree => None,
    }
}
