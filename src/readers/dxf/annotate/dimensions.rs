//! Dimensions: what each says, and what it measures.

use kurbo::Point;

use super::Annotator;
use super::texts::unstretched;
use crate::readers::callout::LengthUnit;
use crate::readers::dxf::dimension_text::{DimensionText, Wording};
use crate::readers::dxf::geometry::{self, Geometry};
use crate::readers::dxf::walk::Placed;
use crate::readers::dxf::{lettering, plane, units};
use crate::readers::scene::{DimensionEntity, DimensionMeasure};

impl<'a> Annotator<'a> {
    pub(super) fn dimension(&mut self, placed: Placed<'a>) {
        let entity = placed.entity;
        let own = entity.get(1).filter(|text| !text.value.is_empty());
        let span = own.map_or(entity.span(), |text| text.span);
        let (text, wording, unit) = match self.read(placed) {
            Ok(read) => read,
            Err(reason) => {
                let middle = entity.point(11).map(|at| plane::to_world(entity) * at);
                let place = self.whereabouts(placed, span, middle.or(entity.point(10)));
                return self.unreadable(place, own.map_or("<>", |text| text.value), reason);
            }
        };
        let place = text.place();
        let whereabouts = self.whereabouts(placed, span, Some(place * Point::ORIGIN));
        let lines = lettering::plain(&wording.lines);
        self.seen += lines.len().saturating_sub(1);
        if !self.prints(&whereabouts, &lines) {
            return;
        }
        self.omit_struck(&whereabouts, &wording.lines);
        if lines.is_empty() {
            return;
        }
        if text.hides_digits() {
            self.warn(
                span,
                "a tolerance was read with more digits than the drawing prints".into(),
                "raise the tolerance precision (`DIMTDEC`) of the dimension",
            );
        }
        self.scene.dimensions.push(DimensionEntity {
            provenance: whereabouts.provenance,
            lines,
            is_typed: wording.typed,
            is_basic: text.is_basic(),
            measurand: measurand(placed, &text),
            measured: text.exact,
            unit,
            place: unstretched(placed.scope.to_sheet * place).0,
        });
    }

    /// Fails with the reason why the dimension cannot be read.
    fn read(&self, placed: Placed<'a>) -> Result<(DimensionText<'a>, Wording, LengthUnit), String> {
        let text = DimensionText::new(self.database, placed.entity, self.paper)?;
        let wording = text.wording()?;
        let unit = self
            .unit_of(&text)
            .ok_or("its alternate unit is neither mm nor inches")?;
        Ok((text, wording, unit))
    }

    /// The unit that a dimension shows lengths in.
    fn unit_of(&self, text: &DimensionText) -> Option<LengthUnit> {
        if text.is_in_inches() {
            return Some(LengthUnit::INCH);
        }
        let converted = units::converted(self.unit, text.factor).filter(|_| !self.unit_is_given);
        let primary = converted.unwrap_or(self.unit);
        match text.alternate_factor {
            Some(factor) => units::converted(primary, factor),
            None => Some(primary),
        }
    }
}

fn measurand(placed: Placed, text: &DimensionText) -> DimensionMeasure {
    let entity = placed.entity;
    let to_sheet = placed.scope.to_sheet * plane::to_world(entity);
    let on_sheet = |points: [Point; 2]| points.map(|point| to_sheet * point);
    match Geometry::of(entity) {
        _ if text.kind.is_angle() => DimensionMeasure::Angle,
        Some(Geometry::Linear { ends, along }) if ends[0] != ends[1] => {
            DimensionMeasure::Distance {
                feet: on_sheet(ends),
                tips: on_sheet(geometry::arrow_tips(entity, ends, along)),
            }
        }
        Some(Geometry::Diameter { ends }) => DimensionMeasure::Diameter {
            ends: on_sheet(ends),
        },
        Some(Geometry::Radius { centre, rim }) => DimensionMeasure::Radius {
            centre: to_sheet * centre,
            rim: to_sheet * rim,
        },
        _ => DimensionMeasure::OtherLength,
    }
}
