//! Geometric tolerances.

use super::backlinks::Backlinks;
use super::collector::PmiCollector;
use super::exchange::{Attribute, ExchangeFile, Instance, PmiError};
use super::feature::ModelFeatures;
use super::measure::{MeasureKind, MeasuredValue};
use super::qualifier::Qualifiers;
use super::{datum, modifier};
use crate::base::source::Diagnostic;
use crate::readers::callout::{Callout, Characteristic, Frame, LengthUnit, Modifier};

const NAME: Attribute = Attribute::of("GEOMETRIC_TOLERANCE", 0);
const MAGNITUDE: Attribute = Attribute::of("GEOMETRIC_TOLERANCE", 2);
const ASPECT: Attribute = Attribute::of("GEOMETRIC_TOLERANCE", 3);
const DATUM_SYSTEM: Attribute =
    Attribute::of("GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE", 0).after(4);
/// These two occur only in complex instances, so their place in a simple one is past its end.
const MODIFIERS: Attribute = Attribute::of("GEOMETRIC_TOLERANCE_WITH_MODIFIERS", 0).after(5);
const OLDER_MODIFIER: Attribute = Attribute::of("MODIFIED_GEOMETRIC_TOLERANCE", 0).after(5);
const RELATION: Attribute = Attribute::of("GEOMETRIC_TOLERANCE_RELATIONSHIP", 0);
const LOWER_ROW: Attribute = Attribute::of("GEOMETRIC_TOLERANCE_RELATIONSHIP", 3);
const ZONE_OF: Attribute = Attribute::of("TOLERANCE_ZONE", 0).after(4);
const ZONE_FORM: Attribute = Attribute::of("TOLERANCE_ZONE", 1).after(4);
const FORM_NAME: Attribute = Attribute::of("TOLERANCE_ZONE_FORM", 0);
const PROJECTED_ZONE: Attribute = Attribute::of("TOLERANCE_ZONE_DEFINITION", 0);

const ZONES: [&str; 4] = [
    "TOLERANCE_ZONE",
    "TOLERANCE_ZONE_WITH_DATUM",
    "DIRECTED_TOLERANCE_ZONE",
    "ORIENTED_TOLERANCE_ZONE",
];
const PROJECTIONS: [&str; 2] = [
    "PROJECTED_ZONE_DEFINITION",
    "PROJECTED_ZONE_DEFINITION_WITH_OFFSET",
];
/// The forms of a zone that a frame shows with `Ø` or `SØ`.
const DIAMETRAL_FORMS: [&str; 7] = [
    "cylindrical or circular",
    "cylindrical",
    "circular",
    "spherical",
    "within a cylinder",
    "within a circle",
    "within a sphere",
];

/// Any tolerance but a ± one, so that an unknown kind is listed as unread.
fn is_tolerance(entity: &str) -> bool {
    entity.ends_with("_TOLERANCE") && entity != "PLUS_MINUS_TOLERANCE"
        || entity.starts_with("GEOMETRIC_TOLERANCE_WITH")
}

pub(super) fn read(
    file: &ExchangeFile,
    qualifiers: &Qualifiers,
    features: &mut ModelFeatures,
    collector: &mut PmiCollector,
) -> Result<(), Diagnostic> {
    let reader = ToleranceReader {
        file,
        qualifiers,
        rows: Backlinks::new(file, &["GEOMETRIC_TOLERANCE_RELATIONSHIP"], LOWER_ROW)?,
        zones: Backlinks::new(file, &ZONES, ZONE_OF)?,
        projections: Backlinks::new(file, &PROJECTIONS, PROJECTED_ZONE)?,
    };
    for tolerance in file.all(is_tolerance)? {
        collector.name(tolerance.id, tolerance.text(NAME));
        let read = reader
            .frame(&tolerance)
            .and_then(|frame| Ok((frame, features.of(tolerance.required(ASPECT)?)?)));
        if let Some(((frame, unit), feature)) = collector.or_unread(tolerance.id, read)? {
            // The form of a centre plane is not that of its faces, and no `Ø` in the frame says so.
            let of_centre = feature.derived
                && !frame.diametral
                && matches!(
                    frame.characteristic,
                    Characteristic::Flatness | Characteristic::Straightness
                );
            collector.add(
                tolerance.id,
                Callout::Frame(frame),
                feature.number.filter(|_| !of_centre),
                unit,
            );
        }
    }
    Ok(())
}

struct ToleranceReader<'a> {
    file: &'a ExchangeFile,
    qualifiers: &'a Qualifiers,
    rows: Backlinks,
    zones: Backlinks,
    projections: Backlinks,
}

impl ToleranceReader<'_> {
    /// The frame, and the unit that it is drawn in.
    fn frame(&self, tolerance: &Instance) -> Result<(Frame, LengthUnit), PmiError> {
        let refuse = |why: &str| {
            PmiError::Unread(format!(
                "the tolerance {why}; correct it in the model and export again"
            ))
        };
        let mut characteristics = tolerance.entities().filter_map(characteristic);
        let characteristic = characteristics
            .next()
            .filter(|_| characteristics.next().is_none())
            .ok_or_else(|| refuse("is not one of the fourteen geometric characteristics"))?;
        let magnitude = tolerance
            .reference(MAGNITUDE)
            .ok_or_else(|| refuse("has no value"))?;
        let magnitude =
            MeasuredValue::read(self.file, &self.file.get(magnitude)?, self.qualifiers)?;
        let width = magnitude.of_kind(MeasureKind::Length)?;
        if width < 0.0 {
            return Err(refuse("is negative"));
        }

        let frame = Frame {
            characteristic,
            tolerance: width,
            diametral: self.is_diametral(tolerance)?,
            modifiers: self.modifiers(tolerance)?,
            datums: datum::compartments(self.file, tolerance.references(DATUM_SYSTEM))?,
            lower_row: self
                .rows
                .to(tolerance.id)
                .any(|link| link.term(RELATION).starts_with("composite")),
            per_unit: tolerance
                .entities()
                .any(|name| name.starts_with("GEOMETRIC_TOLERANCE_WITH_DEFINED_")),
        };
        Ok((frame, magnitude.drawn_unit()))
    }

    fn is_diametral(&self, tolerance: &Instance) -> Result<bool, PmiError> {
        let mut diametral = false;
        for zone in self.zones.to(tolerance.id) {
            let form = self.file.follow(zone, ZONE_FORM)?.term(FORM_NAME);
            diametral |= DIAMETRAL_FORMS.contains(&form.as_str());
        }
        Ok(diametral)
    }

    fn modifiers(&self, tolerance: &Instance) -> Result<Vec<Modifier>, PmiError> {
        let mut modifiers = modifier::of_tolerance(tolerance.value(MODIFIERS))?;
        modifiers.extend(modifier::of_tolerance(tolerance.value(OLDER_MODIFIER))?);
        if self
            .zones
            .to(tolerance.id)
            .any(|zone| self.projections.has(zone.id))
        {
            modifiers.push(Modifier::Projected);
        }
        if tolerance.is("UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE") {
            modifiers.push(Modifier::Unequal);
        }
        modifiers.dedup();
        Ok(modifiers)
    }
}

fn characteristic(entity: &str) -> Option<Characteristic> {
    Some(match entity.strip_suffix("_TOLERANCE")? {
        "STRAIGHTNESS" => Characteristic::Straightness,
        "FLATNESS" => Characteristic::Flatness,
        "ROUNDNESS" => Characteristic::Roundness,
        "CYLINDRICITY" => Characteristic::Cylindricity,
        "LINE_PROFILE" => Characteristic::LineProfile,
        "SURFACE_PROFILE" => Characteristic::SurfaceProfile,
        "PARALLELISM" => Characteristic::Parallelism,
        "PERPENDICULARITY" => Characteristic::Perpendicularity,
        "ANGULARITY" => Characteristic::Angularity,
        "POSITION" => Characteristic::Position,
        "CONCENTRICITY" | "COAXIALITY" => Characteristic::Concentricity,
        "SYMMETRY" => Characteristic::Symmetry,
        "CIRCULAR_RUNOUT" => Characteristic::CircularRunout,
        "TOTAL_RUNOUT" => Characteristic::TotalRunout,
        _ => return None,
    })
}
