//! Geometric tolerances.

use super::datum;
use super::exchange::{Attribute, Exchange, Fault, Instance, Value};
use super::feature::Features;
use super::findings::Findings;
use super::links::Links;
use super::measure::{Kind, Measure};
use crate::base::source::Diagnostic;
use crate::readers::callout::{Callout, Characteristic, Frame, Modifier};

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

/// Any tolerance but a ± one, so that an unknown kind is listed as unread.
fn is_tolerance(entity: &str) -> bool {
    entity.ends_with("_TOLERANCE") && entity != "PLUS_MINUS_TOLERANCE"
        || entity.starts_with("GEOMETRIC_TOLERANCE_WITH")
}

pub(super) fn read(
    file: &Exchange,
    features: &mut Features,
    findings: &mut Findings,
) -> Result<(), Diagnostic> {
    let reader = Reader {
        file,
        rows: Links::new(file, &["GEOMETRIC_TOLERANCE_RELATIONSHIP"], LOWER_ROW)?,
        zones: Links::new(
            file,
            &[
                "TOLERANCE_ZONE",
                "TOLERANCE_ZONE_WITH_DATUM",
                "DIRECTED_TOLERANCE_ZONE",
                "ORIENTED_TOLERANCE_ZONE",
            ],
            ZONE_OF,
        )?,
        projections: Links::new(
            file,
            &[
                "PROJECTED_ZONE_DEFINITION",
                "PROJECTED_ZONE_DEFINITION_WITH_OFFSET",
            ],
            PROJECTED_ZONE,
        )?,
    };
    for tolerance in file.all(is_tolerance)? {
        findings.name(tolerance.id, tolerance.text(NAME));
        let read = reader
            .frame(&tolerance)
            .and_then(|frame| Ok((frame, features.of(tolerance.required(ASPECT)?)?)));
        if let Some((frame, feature)) = findings.settle(tolerance.id, read)? {
            // The form of a centre plane is not that of its faces, and no `Ø` in the frame says so.
            let of_centre = feature.derived
                && !frame.diametral
                && matches!(
                    frame.characteristic,
                    Characteristic::Flatness | Characteristic::Straightness
                );
            findings.add(
                tolerance.id,
                Callout::Frame(frame),
                feature.number.filter(|_| !of_centre),
            );
        }
    }
    Ok(())
}

struct Reader<'a> {
    file: &'a Exchange,
    rows: Links,
    zones: Links,
    projections: Links,
}

impl Reader<'_> {
    fn frame(&self, tolerance: &Instance) -> Result<Frame, Fault> {
        let refuse = |why: &str| {
            Fault::Unread(format!(
                "the tolerance {why}; correct it in the model and export again"
            ))
        };
        let mut characteristics = tolerance.entities().filter_map(characteristic);
        let (Some(characteristic), None) = (characteristics.next(), characteristics.next()) else {
            return Err(refuse(
                "is not one of the fourteen geometric characteristics",
            ));
        };
        let magnitude = tolerance
            .reference(MAGNITUDE)
            .ok_or_else(|| refuse("has no value"))?;
        let width = Measure::read(self.file, &self.file.get(magnitude)?)?.of_kind(Kind::Length)?;
        if width < 0.0 {
            return Err(refuse("is negative"));
        }

        let mut modifiers = self::modifiers(tolerance.value(MODIFIERS));
        modifiers.extend(self::modifiers(tolerance.value(OLDER_MODIFIER)));
        let mut diametral = false;
        for zone in self.zones.to(tolerance.id) {
            let form = self.file.follow(zone, ZONE_FORM)?.term(FORM_NAME);
            diametral |= matches!(
                form.as_str(),
                "cylindrical or circular"
                    | "cylindrical"
                    | "circular"
                    | "spherical"
                    | "within a cylinder"
                    | "within a circle"
                    | "within a sphere"
            );
            modifiers.extend(
                self.projections
                    .to(zone.id)
                    .next()
                    .map(|_| Modifier::Projected),
            );
        }
        modifiers.extend(
            tolerance
                .is("UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE")
                .then_some(Modifier::Unequal),
        );
        modifiers.dedup();

        Ok(Frame {
            characteristic,
            tolerance: width,
            diametral,
            modifiers,
            datums: datum::compartments(self.file, tolerance.references(DATUM_SYSTEM))?,
            lower_row: self
                .rows
                .to(tolerance.id)
                .any(|link| link.term(RELATION).starts_with("composite")),
            per_unit: tolerance
                .entities()
                .any(|name| name.starts_with("GEOMETRIC_TOLERANCE_WITH_DEFINED_")),
        })
    }
}

/// The modifiers that a frame keeps. The others refine a zone without changing its width.
pub(super) fn modifiers(list: &Value) -> Vec<Modifier> {
    let modifier = |member: &Value| {
        let Value::Word(word) = member else {
            return None;
        };
        Some(match word.as_str() {
            "MAXIMUM_MATERIAL_REQUIREMENT" | "MAXIMUM_MATERIAL_CONDITION" => {
                Modifier::MaximumMaterial
            }
            "LEAST_MATERIAL_REQUIREMENT" | "LEAST_MATERIAL_CONDITION" => Modifier::LeastMaterial,
            "REGARDLESS_OF_FEATURE_SIZE" => Modifier::RegardlessOfSize,
            "FREE_STATE" => Modifier::FreeState,
            "TANGENT_PLANE" | "ASSOCIATED_TANGENT_FEATURE" => Modifier::TangentPlane,
            "STATISTICAL_TOLERANCE" => Modifier::Statistical,
            "RECIPROCITY_REQUIREMENT" => Modifier::Reciprocity,
            _ => return None,
        })
    };
    list.members().iter().filter_map(modifier).collect()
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
