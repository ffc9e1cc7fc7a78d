//! Graphical PMI: the strokes that show an annotation. Only its names are read.

use rustc_hash::FxHashSet;

use super::backlinks::Backlinks;
use super::exchange::{Attribute, ExchangeFile, InstanceId};
use super::measure::ITEM_NAME;
use crate::base::source::Diagnostic;

const SEMANTIC_PMI: Attribute = Attribute::of("ITEM_IDENTIFIED_REPRESENTATION_USAGE", 2);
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
    file: &'a ExchangeFile,
    pictures: Backlinks,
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
    pub(super) fn new(file: &'a ExchangeFile) -> Result<Self, Diagnostic> {
        let associations = [
            "DRAUGHTING_MODEL_ITEM_ASSOCIATION",
            "DRAUGHTING_MODEL_ITEM_ASSOCIATION_WITH_PLACEHOLDER",
        ];
        Ok(Self {
            file,
            pictures: Backlinks::new(file, &associations, SEMANTIC_PMI)?,
        })
    }

    pub(super) fn exists(&self) -> bool {
        !self
            .file
            .ids(|name| is_occurrence(name) || name == "DRAUGHTING_CALLOUT")
            .is_empty()
    }

    fn pictures_of(&self, semantic: InstanceId) -> impl Iterator<Item = InstanceId> {
        self.pictures
            .to(semantic)
            .flat_map(|link| link.references(PICTURE))
    }

    /// The name that the CAD system shows for a piece of semantic PMI.
    pub(super) fn name_of(&self, semantic: InstanceId) -> Result<Option<String>, Diagnostic> {
        let picture = self
            .pictures_of(semantic)
            .next()
            .map(|id| self.file.find(id))
            .transpose()?;
        Ok(picture
            .flatten()
            .map(|picture| picture.text(ITEM_NAME).to_owned()))
    }

    /// The pictures of dimensions, tolerances and textures that show none of `semantic_ids`.
    pub(super) fn only_graphical(
        &self,
        semantic_ids: impl Iterator<Item = InstanceId>,
    ) -> Result<Vec<InstanceId>, Diagnostic> {
        let mut shown: FxHashSet<InstanceId> = semantic_ids
            .flat_map(|semantic| self.pictures_of(semantic))
            .collect();
        // Some exporters tie no picture to its semantic PMI, so an untied one proves nothing.
        if shown.is_empty() {
            return Ok(Vec::new());
        }
        for callout in self.file.all(|name| name == "DRAUGHTING_CALLOUT")? {
            if shown.contains(&callout.id) {
                shown.extend(callout.references(CONTENTS));
            }
        }
        let mut graphical = Vec::new();
        for id in self.file.ids(is_occurrence) {
            if !shown.contains(&id) && self.shows_requirement(id)? {
                graphical.push(id);
            }
        }
        Ok(graphical)
    }

    fn shows_requirement(&self, occurrence: InstanceId) -> Result<bool, Diagnostic> {
        let is_curve_set = |id: &InstanceId| self.file.is(*id, |name| name.contains("GEOMETRIC_"));
        let occurrence = self.file.find(occurrence)?;
        let strokes = occurrence.and_then(|occurrence| occurrence.reference(STROKES));
        let Some(strokes) = strokes.filter(is_curve_set) else {
            return Ok(false);
        };
        let name = self.file.find(strokes)?.map(|set| set.term(ITEM_NAME));
        Ok(name.is_some_and(|name| REQUIREMENTS.iter().any(|word| name.contains(word))))
    }
}
