//! The words of characteristic lists, from the TOML files in this folder.
//!
//! Each value there is a list of phrases with commas between them. Letter case and punctuation do
//! not matter. A word that ends in `*` takes any ending, and one that starts with it any beginning.
//! Where phrases overlap, the longest counts.

mod phrases;
mod token;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

pub(super) use self::phrases::{Phrases, longest_match};
pub(super) use self::token::{WordToken, is_chinese, tokens};

pub(super) static HEADINGS: LazyLock<BTreeMap<HeadingKeyword, Phrases>> =
    LazyLock::new(|| load(include_str!("headings.toml")));

pub(super) static MEASURANDS: LazyLock<MeasurandWords> =
    LazyLock::new(|| load(include_str!("measurands.toml")));

pub(super) static NOTES: LazyLock<NoteWords> = LazyLock::new(|| load(include_str!("notes.toml")));

fn load<T: Default + serde::de::DeserializeOwned>(text: &str) -> T {
    let loaded = toml::from_str(text);
    debug_assert!(loaded.is_ok(), "{:?}", loaded.err());
    loaded.unwrap_or_default()
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum HeadingKeyword {
    Balloon,
    Number,
    Item,
    Requirement,
    Geometric,
    Size,
    Description,
    Feature,
    Type,
    Symbol,
    Axis,
    Modifier,
    Nominal,
    Upper,
    Lower,
    UpperOrLower,
    Plus,
    Minus,
    Tolerance,
    Deviation,
    Limit,
    Class,
    Unit,
    Roughness,
    Datum,
    Inspection,
    Drawing,
    Filler,
    Unknown,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct MeasurandWords {
    pub(super) other: Phrases,
    pub(super) geometric: Phrases,
    pub(super) roughness: Phrases,
    pub(super) coordinate: Phrases,
    pub(super) basic: Phrases,
    pub(super) reference: Phrases,
    pub(super) before_datums: Phrases,
    pub(super) sizes: SizeWords,
    /// By the characteristic's symbol.
    pub(super) zones: BTreeMap<String, ZoneWords>,
    pub(super) axes: AxisWords,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SizeWords {
    pub(super) linear: Phrases,
    pub(super) diameter: Phrases,
    pub(super) radius: Phrases,
    pub(super) angle: Phrases,
    pub(super) chamfer: Phrases,
    pub(super) counterbore: Phrases,
    pub(super) countersink: Phrases,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ZoneWords {
    pub(super) names: Phrases,
    #[serde(default)]
    pub(super) hints: Phrases,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct AxisWords {
    pub(super) coordinate: Phrases,
    pub(super) linear: Phrases,
    pub(super) diameter: Phrases,
    pub(super) radius: Phrases,
    pub(super) angle: Phrases,
    pub(super) unstated: Phrases,
    pub(super) zones: BTreeMap<String, Phrases>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct NoteWords {
    pub(super) blanks: Phrases,
    pub(super) totals: Phrases,
    pub(super) scales: Phrases,
    pub(super) title: Phrases,
    pub(super) material: Phrases,
    pub(super) unit_labels: Phrases,
    pub(super) unit_subjects: Phrases,
    pub(super) unit_fillers: Phrases,
    pub(super) units: UnitWords,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct UnitWords {
    pub(super) millimetre: Phrases,
    pub(super) centimetre: Phrases,
    pub(super) metre: Phrases,
    pub(super) micrometre: Phrases,
    pub(super) inch: Phrases,
    pub(super) microinch: Phrases,
    pub(super) degree: Phrases,
}
