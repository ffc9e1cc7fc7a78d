//! STEP AP242 semantic PMI, as the CAx-IF recommended practices lay it out.

mod datum;
mod dimension;
mod exchange;
mod feature;
mod findings;
mod fit;
mod geometric;
mod links;
mod measure;
mod notes;
mod presentation;
mod property;
#[cfg(test)]
mod tests;
mod texture;

use super::reading::{Hints, Reading};
use crate::base::source::Diagnostic;
use crate::readers::callout::{Context, LengthUnit};
use exchange::Exchange;
use feature::Features;
use findings::Findings;
use presentation::Presentation;

const WHAT_TO_EXPORT: &str =
    "export STEP AP242 with semantic PMI, which some systems call PMI representation";

/// Reads the PMI of a STEP file. Every measure names its unit, so `hints` bears only on notes.
pub(crate) fn read(name: &str, bytes: Vec<u8>, hints: &Hints) -> Result<Reading, Diagnostic> {
    let file = &Exchange::open(name, bytes)?;
    let properties = property::all(file)?;
    let presentation = Presentation::new(file)?;
    let context = Context {
        unit: hints.units.map_or_else(|| unit_of_notes(file), Ok)?,
        ..Context::default()
    };
    let mut features = Features::new(file)?;
    let mut findings = Findings::new(file);
    findings.warnings.extend(file.warning.clone());

    dimension::read(file, &mut features, &mut findings)?;
    geometric::read(file, &mut features, &mut findings)?;
    texture::read(file, &properties, &context, &mut features, &mut findings)?;
    notes::callouts(file, &properties, &context, &mut features, &mut findings)?;
    for id in file.ids(is_machining_feature) {
        findings.unread(
            id,
            "the sizes inside a hole or thread feature are not read; export them as dimensions",
        );
    }
    if findings.is_empty() {
        findings
            .warnings
            .push(nothing_to_check(file, &presentation));
    }
    let pictures = presentation.without_meaning(findings.ids())?;
    findings.warn(
        &pictures,
        "annotations that are only graphical, and so are not checked",
        WHAT_TO_EXPORT,
    );

    Ok(Reading {
        title: notes::title(file)?,
        material: notes::material(file, &properties, &mut findings)?,
        general_tolerance: notes::general_tolerance(file, &properties, &mut findings)?,
        datums: Some(datum::defined(file, &features)?),
        ..findings.into_reading(&presentation)?
    })
}

/// Entities that carry sizes and tolerances in attributes of their own.
fn is_machining_feature(entity: &str) -> bool {
    entity.ends_with("_HOLE_DEFINITION") || matches!(entity, "BASIC_ROUND_HOLE" | "THREAD")
}

/// Notes are in inches where anything is, since the geometry may be metric even then.
fn unit_of_notes(file: &Exchange) -> Result<LengthUnit, Diagnostic> {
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

fn nothing_to_check(file: &Exchange, presentation: &Presentation) -> Diagnostic {
    let schema = file.schema();
    let names = |names: [&str; 2]| {
        names
            .iter()
            .any(|name| schema.text().to_uppercase().contains(name))
    };
    let subject = match () {
        () if names(["AP203", "CONFIG_CONTROL_DESIGN"]) => "the file is STEP AP203 and",
        () if names(["AP214", "AUTOMOTIVE_DESIGN"]) => "the file is STEP AP214 and",
        () => "the file",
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
