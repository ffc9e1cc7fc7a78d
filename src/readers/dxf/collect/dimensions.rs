//! Reads dimensions, and holds typed numbers against the geometry.

use super::{Collector, Origin};
use crate::readers::callout::{Callout, Context, Expected, LengthUnit, Role, Shape, Size};
use crate::readers::dxf::dimension_text::DimensionText;
use crate::readers::dxf::geometry::DimensionKind;
use crate::readers::dxf::walk::Placed;
use crate::readers::dxf::{fragments, lettering, numbers, plane, units};

impl<'a> Collector<'a> {
    pub(super) fn dimension(&mut self, placed: Placed<'a>) {
        let entity = placed.entity;
        let own = entity.get(1).filter(|text| !text.value.is_empty());
        let middle = entity.point(11).map(|at| plane::to_world(entity) * at);
        let span = own.map_or(entity.span(), |text| text.span);
        let origin = self.origin(placed, span, middle.or(entity.point(10)));
        let read = DimensionText::new(self.database, entity, self.paper)
            .and_then(|dimension| Ok((dimension.wording()?, dimension)));
        let (wording, dimension) = match read {
            Ok(read) => read,
            Err(reason) => {
                return self.unread(&origin, own.map_or("<>", |text| text.value), reason);
            }
        };
        let statements = fragments::statements(lettering::plain(&wording.lines), true);
        for (index, text) in statements.into_iter().enumerate() {
            match index {
                0 => self.size(&origin, text, &dimension, wording.typed),
                _ => self.statement(&origin, &text, &self.context_of(&dimension)),
            }
        }
        if dimension.hides_digits() {
            self.warn(
                span,
                "a tolerance was read with more digits than the drawing prints".into(),
                "raise the tolerance precision (`DIMTDEC`) of the dimension",
            );
        }
    }

    /// Reads the first statement of a dimension, which is the one that its geometry measures.
    fn size(&mut self, origin: &Origin, mut text: String, dimension: &DimensionText, typed: bool) {
        let context = self.context_of(dimension);
        let unit = context.unit;
        if dimension.kind.is_angle() && fragments::is_number(&text) && !text.ends_with('°') {
            text.push('°');
        }
        let mut callouts = self.parse(origin, &text, &context);
        for callout in &mut callouts {
            if let Callout::Size(size) = callout {
                if dimension.kind.is_angle() && size.shape == Shape::Linear {
                    return self.unread(origin, &text, "the angle has no degree sign".into());
                }
                complete(size, dimension);
            }
        }
        let contradicted = |callout: &Callout| match callout {
            Callout::Size(size) if typed => measured_as(size, dimension, unit)
                .filter(|measured| numbers::contradicts(size, &text, unit, *measured)),
            _ => None,
        };
        let mut measured: Vec<_> = callouts.iter().map(contradicted).collect();
        // In `3×10=30` or `Ø6 ↧10`, the geometry measures just one of the sizes.
        if measured.contains(&None) {
            measured.fill(None);
        }
        for (callout, measured) in callouts.into_iter().zip(measured) {
            self.add(origin, &text, callout, measured);
        }
    }

    fn context_of(&self, dimension: &DimensionText) -> Context {
        let unit = if dimension.is_in_inches() {
            LengthUnit::INCH
        } else if self.unit_is_given {
            self.unit
        } else {
            units::converted(self.unit, dimension.factor).unwrap_or(self.unit)
        };
        Context {
            unit,
            expected: Expected::Size,
        }
    }
}

/// Adds what the entity says about a size and its text does not.
fn complete(size: &mut Size, dimension: &DimensionText) {
    size.shape = match (dimension.kind, size.shape) {
        (DimensionKind::Diameter, Shape::Linear) => Shape::Diameter,
        (DimensionKind::Radius, Shape::Linear) => Shape::Radius,
        (_, shape) => shape,
    };
    let bare = size.upper.is_none() && size.lower.is_none() && size.class.is_none();
    if dimension.is_basic() && size.role == Role::Toleranced && bare {
        size.role = Role::Basic;
    }
}

/// The measurement in metres or radians, in the terms of the size, if the two can be compared.
fn measured_as(size: &Size, dimension: &DimensionText, unit: LengthUnit) -> Option<f64> {
    let exact = dimension.exact?;
    match (dimension.kind, size.shape) {
        (kind, Shape::Angle) => kind.is_angle().then(|| exact.to_radians()),
        (kind, _) if kind.is_angle() => None,
        (DimensionKind::Radius, Shape::Diameter | Shape::SphericalDiameter) => {
            Some(2.0 * exact * unit.metres)
        }
        (DimensionKind::Diameter, Shape::Radius | Shape::SphericalRadius) => {
            Some(exact / 2.0 * unit.metres)
        }
        _ => Some(exact * unit.metres),
    }
}
