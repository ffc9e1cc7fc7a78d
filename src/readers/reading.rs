//! What a reader finds in a drawing, before any ruleset is consulted.

use std::str::FromStr;
use std::sync::Arc;

use strum::VariantNames;

use crate::base::source::{Diagnostic, Location, did_you_mean};
use crate::readers::callout::{Callout, GeneralTolerance, LengthUnit, Role, Shape};
use crate::readers::picture::Picture;

/// What the user tells a reader that a file may leave unsaid.
#[derive(Debug, Clone, Default)]
pub(crate) struct Hints {
    /// The unit of bare lengths, from `--units`.
    pub(crate) units: Option<LengthUnit>,
    /// The unit of a file that states none, from the project file.
    pub(crate) default_units: Option<LengthUnit>,
    /// The one sheet of a workbook to read, from `--sheet`.
    pub(crate) sheet: Option<String>,
    /// The header's row, counted from 1, or 0 if there is none. From `--header-row`.
    pub(crate) header_row: Option<usize>,
    /// From `--column`.
    pub(crate) columns: Vec<ColumnChoice>,
}

/// What a column of a characteristic list holds.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    strum::Display,
    strum::EnumString,
    strum::VariantNames,
)]
#[strum(serialize_all = "snake_case", ascii_case_insensitive)]
pub(crate) enum ColumnRole {
    Balloon,
    /// A whole callout.
    Requirement,
    /// What is measured, in words.
    Description,
    Nominal,
    /// The upper deviation or limit.
    Upper,
    Lower,
    /// A ± value, both deviations, or the width of a zone.
    Tolerance,
    Class,
    Unit,
    Roughness,
    Datums,
    /// A measuring machine's letter for what is measured, such as `X` or `D`.
    Axis,
    /// The material condition of a geometric tolerance.
    Modifier,
}

/// The column that the user names for a role: `nominal=Soll`, or `nominal=C`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct ColumnChoice {
    pub(crate) role: ColumnRole,
    /// The column's heading, or its letter.
    pub(crate) column: String,
}

impl FromStr for ColumnChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.split_once('=').map(|(a, b)| (a.trim(), b.trim()));
        let (role, column) = parts
            .filter(|(_, column)| !column.is_empty())
            .ok_or("write a role and a heading or a column's letter, such as `nominal=C`")?;
        let role = role.parse().map_err(|_| {
            let hint = did_you_mean(role, ColumnRole::VARIANTS.iter().copied());
            format!("`{role}` is not a column's role; {hint}")
        })?;
        let column = column.into();
        Ok(Self { role, column })
    }
}

/// Everything that was understood from one drawing, and everything that was not.
#[derive(Debug, Clone, Default)]
pub(crate) struct Reading {
    pub(crate) title: Option<String>,
    pub(crate) items: Vec<PlacedCallout>,
    pub(crate) unread: Vec<Unread>,
    pub(crate) set_aside: Vec<SetAside>,
    /// Where a sheet gives its datums and the facts of its title block.
    pub(crate) facts: Vec<PlacedFact>,
    /// The sentences that are no callouts, where the format can tell.
    pub(crate) notes: Option<Vec<String>>,
    /// What was assumed or put right while reading.
    pub(crate) warnings: Vec<Diagnostic>,
    /// The material's name.
    pub(crate) material: Option<Note>,
    /// The general tolerance, in its canonical spelling, such as `ISO 2768-mK`.
    pub(crate) general_tolerance: Option<Note>,
    /// The datum letters that the model defines, where the format can tell.
    pub(crate) datums: Option<Vec<String>>,
    /// Where a sheet draws each of them.
    pub(crate) datum_marks: Vec<Note>,
    /// Each datum that is known to stand on a feature, with that feature's number.
    pub(crate) datum_features: Vec<(String, usize)>,
    /// The roughness of the surfaces that have none of their own.
    pub(crate) general_roughness: Option<PlacedCallout>,
    /// The scale, as the title block writes it.
    pub(crate) scale: Option<String>,
    pub(crate) has_title_block: bool,
    /// Whether the title block gives tolerances by size, in a table that is not read.
    pub(crate) has_tolerance_table: bool,
    /// Whether a sheet has a dimension line or a frame, or may have some that cannot be read.
    pub(crate) has_dimensions: bool,
    /// The unit that a sheet's bare lengths were read in.
    pub(crate) unit: Option<LengthUnit>,
    pub(crate) drawn: Option<Arc<Picture>>,
}

impl Reading {
    /// Takes the general roughness that all these give. If they differ, each is checked by itself.
    pub(crate) fn set_general_roughness(&mut self, stated: Vec<PlacedCallout>) {
        if stated.windows(2).all(|it| it[0].callout == it[1].callout) {
            self.general_roughness = stated.into_iter().next();
        } else {
            self.items.extend(stated);
        }
    }
}

/// One callout in its place.
#[derive(Debug, Clone)]
pub(crate) struct PlacedCallout {
    pub(crate) callout: Callout,
    /// The callout as a person reads it on the drawing.
    pub(crate) text: String,
    pub(crate) location: Location,
    /// The unit to show it in, where a file gives each callout its own.
    pub(crate) unit: Option<LengthUnit>,
    /// A label that survives saving the file again, such as a balloon number or an entity handle.
    pub(crate) label: Option<String>,
    /// Items with the same number lie on the same feature of the part.
    pub(crate) feature: Option<usize>,
    /// What the geometry measures, where the text overrides it. In metres or radians.
    pub(crate) measured: Option<f64>,
    /// The name of the size that it lies on, once the sizes have names.
    pub(crate) on: Option<String>,
}

impl PlacedCallout {
    /// A callout that has nothing but its text and its place.
    pub(crate) fn new(callout: Callout, text: String, location: Location) -> Self {
        Self {
            callout,
            text,
            location,
            unit: None,
            label: None,
            feature: None,
            measured: None,
            on: None,
        }
    }

    /// Whether it is a size that a roughness, a frame or a datum can lie on.
    pub(crate) fn can_bear_marks(&self) -> bool {
        matches!(&self.callout, Callout::Size(size)
            if size.shape != Shape::Angle && size.role == Role::Toleranced)
    }
}

/// A mark that is read and is no callout, such as a datum's letter or the material.
#[derive(Debug, Clone)]
pub(crate) struct PlacedFact {
    pub(crate) topic: &'static str,
    pub(crate) text: String,
    pub(crate) location: Location,
    /// As in [`PlacedCallout::feature`].
    pub(crate) feature: Option<usize>,
}

/// Text that looks like a callout and cannot be read.
#[derive(Debug, Clone, serde::Serialize)]
#[non_exhaustive]
pub struct Unread {
    /// The text as it stands on the drawing.
    pub text: String,
    /// Why it cannot be read.
    pub reason: String,
    /// Where it stands.
    pub location: Location,
}

/// Text that was seen, and for a known reason is not taken for a callout.
#[derive(Debug, Clone, serde::Serialize)]
pub(crate) struct SetAside {
    pub(crate) text: String,
    /// A few words, such as `title block` or `hidden row`. Texts are grouped by it.
    pub(crate) reason: String,
    pub(crate) location: Location,
}

/// A piece of text in its place.
#[derive(Debug, Clone)]
pub(crate) struct Note {
    pub(crate) text: String,
    pub(crate) location: Location,
}

impl Note {
    /// The one thing that all the notes say. Where they differ, there is no telling which holds.
    pub(super) fn sole(
        notes: impl IntoIterator<Item = Self>,
        what: &str,
        warnings: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let mut notes = notes.into_iter();
        let first = notes.next()?;
        let Some(other) = notes.find(|note| note.text != first.text) else {
            return Some(first);
        };
        let warning = Diagnostic::warning(first.against(&other, what) + ", so neither was taken")
            .at(other.location)
            .with_related(first.location, "first given here")
            .with_help("name the one that holds in a spec that imports this file");
        warnings.push(warning);
        None
    }

    /// The general tolerance that all the notes give together. Where they differ, none holds.
    pub(super) fn general_tolerance(
        notes: impl IntoIterator<Item = Self>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let mut whole: Option<Self> = None;
        for note in notes {
            let first = whole.as_ref().unwrap_or(&note);
            let general = GeneralTolerance::find(&format!("{}; {}", first.text, note.text))?;
            let at = |text, from: &Self| Self {
                text,
                location: from.location.clone(),
            };
            if let Some((one, other)) = general.contradiction() {
                return Self::sole(
                    [at(one, first), at(other, &note)],
                    "general tolerance",
                    warnings,
                );
            }
            whole = Some(at(general.to_string(), first));
        }
        whole
    }

    /// Says that two notes disagree.
    pub(super) fn against(&self, other: &Self, what: &str) -> String {
        format!(
            "the {what} is given as both `{}` and `{}`",
            self.text, other.text
        )
    }
}
