//! Graphical PMI: the strokes that show an annotation. Only its names are read.

use rustc_hash::FxHashSet;

use super::exchange::{Attribute, Exchange, Id};
use super::links::Links;
use super::measure::ITEM_NAME;
use crate::base::source::Diagnostic;

const MEANING: Attribute = Attribute::of("ITEM_IDENTIFIED_REPRESENTATION_USAGE", 2);
const PICTURE: Attribute = Attribute::of("ITEM_IDENTIFIED_REPRESENTATION_USAGE", 4);
const CONTENTS: Attribute = Attribute::of("DRAUGHTING_CALLOUT", 0).after(1);
const STROKES: Attribute = Attribute::of("STYLED_ITEM", 1).after(1);

/// Words in the names that the recommended practices give to the strokes of a requirement.
const REQUIREMENTS: [&str; 17] = [
    "dimension",
    "tolerance",
    "roughness",
    "straightness",
    "flatness",
    "circularity",
    "roundness",
    "cylindricity",
    "profile of",
    "parallelism",
    "perpendicularity",
    "angularity",
    "position",
    "concentricity",
    "coaxiality",
    "symmetry",
    "runout",
];

pub(super) struct Presentation<'a> {
    file: &'a Exchange,
    pictures: Links,
}

fn is_occurrence(entity: &str) -> bool {
    matches!(
        entity,
        "ANNOTATION_CURVE_OCCURRENCE"
            | "ANNOTATION_OCCURRENCE"
            | "TESSELLATED_ANNOTATION_OCCURRENCE"
    )
}

impl<'a> Presentation<'a> {
    pub(super) fn new(file: &'a Exchange) -> Result<Self, Diagnostic> {
        let associations = [
            "DRAUGHTING_MODEL_ITEM_ASSOCIATION",
            "DRAUGHTING_MODEL_ITEM_ASSOCIATION_WITH_PLACEHOLDER",
        ];
        Ok(Self {
            file,
            pictures: Links::new(file, &associations, MEANING)?,
        })
    }

    pub(super) fn exists(&self) -> bool {
        !self
            .file
            .ids(|name| is_occurrence(name) || name == "DRAUGHTING_CALLOUT")
            .is_empty()
    }

    fn pictures_of(&self, meaning: Id) -> impl Iterator<Item = Id> {
        self.pictures
            .to(meaning)
            .flat_map(|link| link.references(PICTURE))
    }

    /// The name that the CAD system shows for a piece of semantic PMI.
    pub(super) fn name_of(&self, meaning: Id) -> Result<Option<String>, Diagnostic> {
        let picture = self
            .pictures_of(meaning)
            .next()
            .map(|id| self.file.find(id))
            .transpose()?;
        Ok(picture
            .flatten()
            .map(|picture| picture.text(ITEM_NAME).to_owned()))
    }

    /// The pictures of dimensions, tolerances and textures that show none of `meanings`.
    pub(super) fn without_meaning(
        &self,
        meanings: impl Iterator<Item = Id>,
    ) -> Result<Vec<Id>, Diagnostic> {
        let mut shown: FxHashSet<Id> = meanings
            .flat_map(|meaning| self.pictures_of(meaning))
            .collect();
        // A file that ties no picture to its meaning says nothing by leaving one untied.
        if shown.is_empty() {
            return Ok(Vec::new());
        }
        for callout in self.file.all(|name| name == "DRAUGHTING_CALLOUT")? {
            if shown.contains(&callout.id) {
                shown.extend(callout.references(CONTENTS));
            }
        }
        let mut bare = Vec::new();
        for id in self
            .file
            .ids(is_occurrence)
            .into_iter()
            .filter(|id| !shown.contains(id))
        {
            let strokes = self
                .file
                .find(id)?
                .and_then(|occurrence| occurrence.reference(STROKES));
            let strokes =
                strokes.filter(|&id| self.file.is(id, |name| name.contains("GEOMETRIC_")));
            let kind = strokes
                .map(|id| self.file.find(id))
                .transpose()?
                .flatten()
                .map(|set| set.term(ITEM_NAME));
            if kind.is_some_and(|kind| REQUIREMENTS.iter().any(|word| kind.contains(word))) {
                bare.push(id);
            }
        }
        Ok(bare)
    }
}
