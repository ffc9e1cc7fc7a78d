//! Holds a dimension's typed number against what its geometry measures.

use std::f64::consts::{PI, TAU};

use super::survey::Survey;
use crate::readers::callout::{Callout, LengthUnit, Role, Shape, Size};
use crate::readers::numeral::{NOISE, Numeral, numerals};
use crate::readers::recognise::mark::{Mark, Sense};
use crate::readers::scene::{DimensionEntity, DimensionMeasure};

/// So many different sizes that are off by one ratio are a view at another scale.
const IN_A_VIEW: usize = 3;

/// The measurement in metres or radians, if it is not the size that the dimension's `text` states.
pub(super) fn contradicting(size: &Size, text: &str, entity: &DimensionEntity) -> Option<f64> {
    let measured = entity.measured.filter(|_| entity.is_typed)?;
    let length = measured * entity.unit.metres;
    let measured = match (entity.measurand, size.shape) {
        (DimensionMeasure::Angle, Shape::Angle) => measured.to_radians(),
        (DimensionMeasure::Angle, _) | (_, Shape::Angle) => return None,
        (DimensionMeasure::Radius { .. }, Shape::Diameter | Shape::SphericalDiameter) => {
            2.0 * length
        }
        (DimensionMeasure::Diameter { .. }, Shape::Radius | Shape::SphericalRadius) => length / 2.0,
        _ => length,
    };
    contradicts(size, text, entity.unit, measured).then_some(measured)
}

/// Turns the overrides that share one ratio into plain sizes and one warning.
pub(super) fn excuse_scaled_views(survey: &mut Survey) {
    let of = |(at, mark): (usize, &Mark)| match &mark.sense {
        Sense::Override(Callout::Size(size), measured) if size.shape != Shape::Angle => {
            Some((measured / size.nominal, size.nominal, at))
        }
        _ => None,
    };
    let mut overrides: Vec<_> = survey.marks.iter().enumerate().filter_map(of).collect();
    overrides.sort_by(|a, b| a.0.total_cmp(&b.0));
    for view in overrides.chunk_by(|a, b| b.0 / a.0 < 1.002) {
        let mut sizes: Vec<f64> = view.iter().map(|&(_, nominal, _)| nominal).collect();
        sizes.sort_by(f64::total_cmp);
        sizes.dedup();
        let (ratio, _, first) = view[0];
        // Sizes that are all a little off were edited, and not scaled.
        if sizes.len() < IN_A_VIEW || (0.85..1.18).contains(&ratio) {
            continue;
        }
        for &(.., at) in view {
            if let Sense::Override(callout, _) = &survey.marks[at].sense {
                survey.marks[at].sense = Sense::Callout(callout.clone());
            }
        }
        let label = survey.marks[first].label.clone();
        let message = format!(
            "{} typed sizes are all drawn {ratio:.2} times their size, as in a view at another scale",
            view.len()
        );
        survey.warn(
            &label,
            message,
            "the typed sizes were read; check the view's scale",
        );
    }
}

/// Whether the size that `text` states is not the `measured` one, in metres or radians.
fn contradicts(size: &Size, text: &str, unit: LengthUnit, measured: f64) -> bool {
    let (units, unwritten_step) = match size.shape {
        Shape::Angle => ([PI / 180.0; 3], 1.0 / 60.0),
        _ => (
            [unit, LengthUnit::MILLIMETRE, LengthUnit::INCH].map(|unit| unit.metres),
            1.0 / 64.0,
        ),
    };
    let written = |value: f64| {
        units.into_iter().find_map(|unit| {
            let same = |numeral: &Numeral| (numeral.value * unit - value).abs() <= value * NOISE;
            Some((numerals(text).find(same)?, unit))
        })
    };
    let (low, high) = match (size.role, size.lower, size.upper) {
        (Role::Max, ..) => (0.0, size.nominal),
        (Role::Min, ..) => (size.nominal, f64::INFINITY),
        // Two limits allow whatever lies between them.
        (_, Some(lower), Some(upper))
            if [lower, upper]
                .iter()
                .all(|limit| written(size.nominal + limit).is_some()) =>
        {
            (
                size.nominal + lower.min(upper),
                size.nominal + lower.max(upper),
            )
        }
        _ => (size.nominal, size.nominal),
    };
    let agrees = |measured: f64| {
        let nearest = measured.max(low).min(high);
        // A fraction or an angle with minutes is not one numeral.
        let [unit, ..] = units;
        let unwritten = (
            Numeral {
                value: nearest / unit,
                step: unwritten_step,
            },
            unit,
        );
        let (numeral, unit) = written(nearest).unwrap_or(unwritten);
        numeral.stands_for(measured / unit)
    };
    // The same two rays bound an angle and the rest of the full turn.
    !(agrees(measured) || (size.shape == Shape::Angle && agrees(TAU - measured)))
}
