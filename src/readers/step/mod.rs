//! STEP AP242 semantic PMI, as the CAx-IF recommended practices lay it out.

mod backlinks;
mod collector;
mod datum;
mod dimension;
mod dimension_value;
mod exchange;
mod feature;
mod fit;
mod geometric;
mod measure;
mod modifier;
mod notes;
mod presentation;
mod property;
mod qualifier;
#[cfg(test)]
mod tests;
mod text;
mod texture;

use super::reading::{Hints, Reading};
use crate::base::source::Diagnostic;
use crate::readers::callout::{Context, LengthUnit};
use collector::PmiCollector;
use exchange::ExchangeFile;
use feature::ModelFeatures;
use presentation::Presentation;
use qualifier::Qualifiers;

const WHAT_TO_EXPORT: &str =
    "export STEP AP242 with semantic PMI, which some systems call PMI representation";

/// Reads the PMI of a STEP file. Every measure names its unit, so `hints` bears only on notes.
pub(crate) fn read(name: &str, bytes: Vec<u8>, hints: &Hints) -> Result<Reading, Diagnostic> {
    let file = &ExchangeFile::open(name, bytes)?;
    let properties = property::all(file)?;
    let presentation = Presentation::new(file)?;
    let context = Context {
        unit: hints.units.map_or_else(|| unit_of_notes(file), Ok)?,
        ..Context::default()
    };
    let qualifiers = Qualifiers::new(file)?;
    let mut features = ModelFeatures::new(file)?;
    let mut collector = PmiCollector::new(file);
    collector.warnings.extend(file.encoding_warning.clone());

    dimension::read(file, &qualifiers, &mut features, &mut collector)?;
    let dimensions = collector.shown_names(&presentation)?;
    geometric::read(file, &qualifiers, &mut features, &mut collector)?;
    texture::read(
        file,
        &properties,
        &qualifiers,
        &context,
        &mut features,
        &mut collector,
    )?;
    text::read(
        file,
        &properties,
        &dimensions,
        &context,
        &mut features,
        &mut collector,
    )?;
    report_unsupported(file, &mut collector);
    if collector.is_empty() {
        collector
            .warnings
            .push(nothing_to_check(file, &presentation));
    }
    let pictures = presentation.only_graphical(collector.ids())?;
    collector.warn(
        &pictures,
        "annotations that are only graphical, and so are not checked",
        WHAT_TO_EXPORT,
    );

    Ok(Reading {
        title: notes::title(file)?,
        material: notes::material(file, &properties, &mut collector)?,
        general_tolerance: notes::general_tolerance(file, &properties, &mut collector)?,
        datums: Some(datum::defined(file, &features)?),
        ..collector.into_reading(&presentation)?
    })
}

/// Lists the entities that carry sizes and tolerances in attributes of their own.
fn report_unsupported(file: &ExchangeFile, collector: &mut PmiCollector) {
    let is_feature = |entity: &str| {
        entity.ends_with("_HOLE_DEFINITION")
            || matches!(entity, "BASIC_ROUND_HOLE" | "ROUND_HOLE")
            || matches!(entity, "THREAD" | "THREAD_RUNOUT" | "TURNED_KNURL")
    };
    for id in file.ids(is_feature) {
        collector.unread(
            id,
            "the sizes inside a hole, thread or knurl feature are not read; \
             export them as dimensions",
        );
    }
    for id in file.ids(|entity| entity == "DEFAULT_TOLERANCE_TABLE") {
        collector.unread(
            id,
            "a table of general tolerances is not read; state them in a note, such as `ISO 2768-m`",
        );
    }
}

/// Inches, if the file uses them anywhere: an inch part may have its geometry in millimetres.
fn unit_of_notes(file: &ExchangeFile) -> Result<LengthUnit, Diagnostic> {
    let units = file.all(|name| name == "CONVERSION_BASED_UNIT")?;
    let inches = units
        .iter()
        .any(|unit| unit.term(measure::UNIT_NAME).starts_with("inch"));
    Ok(if inches {
        LengthUnit::INCH
    } else {
        LengthUnit::MILLIMETRE
    })
}

fn nothing_to_check(file: &ExchangeFile, presentation: &Presentation) -> Diagnostic {
    let schema = file.schema();
    let schema_text = schema.text().to_uppercase();
    let mentions = |names: [&str; 2]| names.iter().any(|name| schema_text.contains(name));
    let subject = if mentions(["AP203", "CONFIG_CONTROL_DESIGN"]) {
        "the file is STEP AP203 and"
    } else if mentions(["AP214", "AUTOMOTIVE_DESIGN"]) {
        "the file is STEP AP214 and"
    } else {
        "the file"
    };
    let content = if presentation.exists() {
        "has only graphical PMI, which is a picture of the callouts and cannot be checked"
    } else {
        "has no semantic PMI, so there is nothing to check"
    };
    Diagnostic::warning(format!("{subject} {content}"))
        .at(schema)
        .with_help(WHAT_TO_EXPORT)
}
