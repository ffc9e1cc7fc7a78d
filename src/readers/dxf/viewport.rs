//! The windows through which a layout shows model space.

use kurbo::{Affine, Point, Rect};
use rustc_hash::FxHashSet;

use super::database::Database;
use super::record::Record;
use crate::base::source::Span;

/// The flag of a viewport that is switched off.
const OFF: i32 = 0x20000;

/// Layers, each known by the place of its table entry.
pub(super) type LayerSet = FxHashSet<Span>;

/// A viewport that looks straight down on model space.
pub(super) struct Viewport<'a> {
    pub(super) entity: Record<'a>,
    pub(super) window: Rect,
    /// From model space to the layout.
    pub(super) to_sheet: Affine,
    pub(super) frozen: LayerSet,
    /// The view of a 3D model that this viewport was made for. It shows nothing else.
    pub(super) view: Option<Record<'a>>,
}

impl<'a> Viewport<'a> {
    pub(super) fn of(database: &Database, entity: Record<'a>) -> Option<Self> {
        if entity.kind() != "VIEWPORT" || entity.integer(90) & OFF != 0 {
            return None;
        }
        let camera = Camera::of(entity).or_else(|| Camera::of_r12(entity))?;
        let centre = entity.point(10)?;
        let size = (entity.number(40)?, entity.number(41)?);
        let scale = size.1 / camera.height;
        // The first viewport is the layout's own window on the screen.
        let is_screen = entity.integer(69) == 1 || (centre == camera.centre && scale == 1.0);
        if is_screen || !scale.is_normal() || camera.direction.to_vec2().length() > 1e-9 {
            return None;
        }
        let by_handle = entity.all(331).map(|it| database.by_handle(it.value));
        let by_name = entity.all(1003).map(|it| database.entry("LAYER", it.value));
        Some(Self {
            entity,
            window: Rect::from_center_size(centre, size),
            to_sheet: Affine::translate(centre.to_vec2())
                * Affine::scale(scale)
                * Affine::translate(-camera.centre.to_vec2())
                * Affine::rotate(camera.twist)
                * Affine::translate(-camera.target.to_vec2()),
            frozen: by_handle
                .chain(by_name)
                .flatten()
                .map(Record::span)
                .collect(),
            view: None,
        })
    }
}

/// What a viewport looks at.
struct Camera {
    target: Point,
    /// The level part of the line of sight.
    direction: Point,
    twist: f64,
    /// The height of what is shown, in model space.
    height: f64,
    /// The middle of what is shown, from the target.
    centre: Point,
}

impl Camera {
    fn of(entity: Record) -> Option<Self> {
        let point = |code| entity.point(code).unwrap_or_default();
        Some(Self {
            target: point(17),
            direction: point(16),
            twist: entity.angle(51),
            height: entity.number(45)?,
            centre: point(12),
        })
    }

    /// R12 keeps the camera as a list in the entity's extended data.
    fn of_r12(entity: Record) -> Option<Self> {
        let data = entity.parts(1001).find(|data| data.kind() == "ACAD")?;
        let mut points = data.points(1010);
        let mut numbers = data.all(1040).filter_map(|group| group.number());
        Some(Self {
            target: points.next()?,
            direction: points.next()?,
            twist: numbers.next()?.to_radians(),
            height: numbers.next()?,
            centre: Point::new(numbers.next()?, numbers.next()?),
        })
    }
}
