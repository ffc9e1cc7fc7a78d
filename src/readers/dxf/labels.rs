//! What a drawing's notes and attributes say about it as a whole, where they are plainly labelled.

use crate::base::source::Location;
use crate::readers::callout;
use crate::readers::reading::{Note, Reading};

const TITLE: &[&str] = &[
    "TITLE",
    "DRAWINGTITLE",
    "DWGTITLE",
    "PARTNAME",
    "BENENNUNG",
    "НАИМЕНОВАНИЕ",
    "图样名称",
    "图纸名称",
];
const MATERIAL: &[&str] = &[
    "MATERIAL",
    "MATL",
    "WERKSTOFF",
    "МАТЕРИАЛ",
    "材料",
    "材料名称",
];
/// Parts of the names that roughness symbols and their attributes go by.
const ROUGHNESS: &[&str] = &["ROUGH", "SURF", "RAUH", "ШЕРОХ", "粗糙"];

/// The labelled facts met so far.
#[derive(Default)]
pub(super) struct Labels {
    titles: Vec<Note>,
    materials: Vec<Note>,
    general_tolerances: Vec<Note>,
}

impl Labels {
    /// Takes note of a text or of an attribute with this tag. Tells whether the tag explains it.
    pub(super) fn see(&mut self, tag: &str, lines: &[String], location: &Location) -> bool {
        let note = |text: &str| Note {
            text: text.trim().into(),
            location: location.clone(),
        };
        let whole = lines.join(" ");
        let general = callout::general_tolerance(&whole);
        self.general_tolerances
            .extend(general.map(|class| note(&class)));
        for (label, value) in lines.iter().filter_map(|line| line.split_once([':', '：'])) {
            if let Some(notes) = self.labelled(label).filter(|_| !value.trim().is_empty()) {
                notes.push(note(value));
            }
        }
        self.labelled(tag)
            .map(|notes| notes.push(note(&whole)))
            .is_some()
    }

    fn labelled(&mut self, label: &str) -> Option<&mut Vec<Note>> {
        match letters(label).as_str() {
            label if TITLE.contains(&label) => Some(&mut self.titles),
            label if MATERIAL.contains(&label) => Some(&mut self.materials),
            _ => None,
        }
    }

    pub(super) fn fill(self, reading: &mut Reading) {
        reading.title = self.titles.into_iter().next().map(|title| title.text);
        reading.material = Note::sole(self.materials, "material", &mut reading.warnings);
        reading.general_tolerance =
            Note::general_tolerance(self.general_tolerances, &mut reading.warnings);
    }
}

/// Whether a block's name or an attribute's tag marks its text as a roughness.
pub(super) fn names_roughness(name: &str) -> bool {
    let short = |word: &str| {
        ["RA", "SUR"]
            .iter()
            .any(|known| word.eq_ignore_ascii_case(known))
    };
    let capitals = letters(name);
    ROUGHNESS.iter().any(|part| capitals.contains(part)) || name.split(['_', '-', ' ']).any(short)
}

/// A label without its numbering, spaces and punctuation, in capitals.
fn letters(label: &str) -> String {
    label
        .chars()
        .filter(|c| c.is_alphabetic())
        .flat_map(char::to_uppercase)
        .collect()
}
