//! Reads the dimensions and frames that a file keeps whole, and accounts for what it leaves out.

use kurbo::{Line, Point, Rect, Vec2};

use super::frames::{self, FrameRow};
use super::overrides;
use super::sizes;
use super::statements::statements;
use super::survey::Survey;
use crate::readers::callout::{self, Callout, Context, Expected, Role, Shape, Size};
use crate::readers::recognise::attach::{Contact, Host};
use crate::readers::recognise::ink::Axes;
use crate::readers::recognise::mark::{Aside, MarkLabel, Sense};
use crate::readers::recognise::text::spelling;
use crate::readers::scene::{
    DimensionEntity, DimensionMeasure, FrameEntity, Omitted, SceneOmission,
};

/// A typical letter's width, for a height of 1.
const LETTER_WIDTH: f64 = 0.7;

pub(super) fn read(survey: &mut Survey) {
    for entity in &survey.scene.dimensions {
        dimension(survey, entity);
    }
    overrides::excuse_scaled_views(survey);
    let rows = survey.scene.frames.iter().flat_map(frame_rows);
    frames::add_rows(survey, rows.collect());
    for entity in &survey.scene.omitted {
        omitted(survey, entity);
    }
}

fn dimension(survey: &mut Survey, entity: &DimensionEntity) {
    let context = Context {
        unit: entity.unit,
        expected: Expected::Size,
    };
    for (line, text) in statements(entity.lines.iter().map(String::as_str), true) {
        let half = Vec2::new(LETTER_WIDTH * text.chars().count() as f64, 1.0) / 2.0;
        let letters = Rect::from_points((-half).to_point(), half.to_point());
        let label = MarkLabel {
            text,
            provenance: entity.provenance.clone(),
            at: Some(entity.place * Point::ORIGIN).filter(|at| at.is_finite()),
            bounds: Some(entity.place.transform_rect_bbox(letters)),
        };
        if line == 0 {
            let first = survey.marks.len();
            let host = host(entity, &label.text);
            measured_size(survey, label, entity, &context);
            if let Some(host) = host {
                survey.host(first, host);
            }
        } else {
            for callout in survey.parse(&label, &context) {
                survey.add(&label, Sense::Callout(callout));
            }
        }
    }
}

/// Reads the first statement of a dimension, which is the one that its geometry measures.
fn measured_size(
    survey: &mut Survey,
    mut label: MarkLabel,
    entity: &DimensionEntity,
    context: &Context,
) {
    let is_angle = entity.measurand == DimensionMeasure::Angle;
    if is_angle && spelling::is_number(&label.text) && !label.text.ends_with('°') {
        label.text.push('°');
    }
    let mut callouts = sizes::parse(survey, &label, context);
    for callout in &mut callouts {
        if let Callout::Size(size) = callout {
            if is_angle && size.shape == Shape::Linear {
                return survey.add(&label, Sense::Unread("the angle has no degree sign".into()));
            }
            complete(size, entity);
        }
    }
    let contradicted = |callout: &Callout| match callout {
        Callout::Size(size) => overrides::contradicting(size, &label.text, entity),
        _ => None,
    };
    // In `3×10=30` or `Ø6 ↧10`, the geometry measures just one of the sizes.
    let measured: Option<Vec<f64>> = callouts.iter().map(contradicted).collect();
    for (at, callout) in callouts.into_iter().enumerate() {
        let sense = match &measured {
            Some(measured) => Sense::Override(callout, measured[at]),
            None => Sense::Callout(callout),
        };
        survey.add(&label, sense);
    }
}

/// Adds what the entity says about a size and its text does not.
fn complete(size: &mut Size, entity: &DimensionEntity) {
    size.shape = match (entity.measurand, size.shape) {
        (DimensionMeasure::Diameter { .. }, Shape::Linear) => Shape::Diameter,
        (DimensionMeasure::Radius { .. }, Shape::Linear) => Shape::Radius,
        (_, shape) => shape,
    };
    if entity.is_basic && super::treatment::is_bare(size) {
        size.role = Role::Basic;
    }
}

fn host(entity: &DimensionEntity, text: &str) -> Option<Host> {
    let (tips, feet) = match entity.measurand {
        DimensionMeasure::Distance { feet, tips } => (tips, feet.map(Some)),
        DimensionMeasure::Diameter { ends } => (ends, [None; 2]),
        _ => return None,
    };
    let direction = (tips[1] - tips[0]).normalize();
    let end = |(point, foot)| Contact {
        point,
        direction,
        foot,
    };
    let axes = Axes::of(entity.place)?;
    let width = LETTER_WIDTH * text.chars().count() as f64;
    // The dimension line runs on under a text that stands outside the arrows.
    let under_text = direction.dot(axes.origin - tips[0]);
    let overhang = width * axes.height;
    let from = (under_text - overhang).min(0.0);
    let to = (under_text + overhang).max(tips[0].distance(tips[1]));
    Some(Host {
        text: text.into(),
        is_diameter: false,
        ends: tips.into_iter().zip(feet).map(end).collect(),
        line: Some(Line::new(
            tips[0] + direction * from,
            tips[0] + direction * to,
        )),
        text_place: (axes, Rect::from_center_size(Point::ORIGIN, (width, 1.0))),
    })
}

fn frame_rows(entity: &FrameEntity) -> Vec<FrameRow> {
    let Some(axes) = Axes::of(entity.place) else {
        return Vec::new();
    };
    let mut rows: Vec<FrameRow> = Vec::new();
    for (position, (cells, width)) in (0..).zip(entity.rows.iter().zip(&entity.widths)) {
        let middle = -2.0 * f64::from(position);
        let mut cells = cells.clone();
        let above = rows.last_mut();
        let symbol = above.as_ref().and_then(|row| row.cells.first().cloned());
        if let Some(above) = above.filter(|_| is_projection(&cells)) {
            // The height of a projected zone belongs to the tolerance above it.
            let height = cells.concat().replace('Ⓟ', "");
            if let Some(tolerance) = above.cells.get_mut(1).filter(|it| !it.contains('Ⓟ')) {
                tolerance.extend(["Ⓟ", height.trim()]);
            }
            continue;
        }
        if let Some(own) = cells.first_mut().filter(|it| it.is_empty()) {
            *own = symbol.clone().unwrap_or_default();
        }
        rows.push(FrameRow {
            axes,
            bounds: Rect::new(0.0, middle - 1.0, *width, middle + 1.0),
            shares_symbol: cells.first() == symbol.as_ref(),
            cells,
            slack: 0.3 + 0.15 * width,
            provenance: entity.provenance.clone(),
        });
    }
    rows
}

fn is_projection(cells: &[String]) -> bool {
    let text = cells.concat();
    text.strip_suffix('Ⓟ')
        .is_some_and(|height| spelling::is_number(height.trim()))
}

fn omitted(survey: &mut Survey, entity: &Omitted) {
    let label = MarkLabel {
        text: entity.text.clone(),
        provenance: entity.provenance.clone(),
        at: entity.at,
        bounds: None,
    };
    match &entity.why {
        SceneOmission::Unreadable { reason } => survey.add(&label, Sense::Unread(reason.clone())),
        SceneOmission::NotPrinted { .. } if !label.text.contains(char::is_numeric) => {}
        SceneOmission::NotPrinted { cause, cure } => {
            survey.add(&label, Sense::SetAside(Aside::NotPrinted));
            let matters = spelling::is_plain_size(&label.text)
                || callout::looks_like_callout(&label.text)
                || callout::general_tolerance(&label.text).is_some();
            if matters {
                survey.warn(
                    &label,
                    format!("{cause}, so its callouts were left out"),
                    cure,
                );
            }
        }
    }
}
