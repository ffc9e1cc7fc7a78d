//! Visits each entity of a sheet, once for every place where a block puts it.

use std::convert::Infallible;

use kurbo::{Affine, Vec2};

use super::database::{BlockDefinition, Database, is_insert};
use super::record::Record;
use super::viewport::LayerSet;
use super::{expansion, plane};

/// The layer that never prints.
const DEFPOINTS: &str = "Defpoints";

/// What an entity takes from the inserts that lead to it.
#[derive(Clone, Copy, Default)]
pub(super) struct InsertScope<'a> {
    /// From the block's coordinates to the sheet's.
    pub(super) to_sheet: Affine,
    /// The innermost insert.
    pub(super) insert: Option<Record<'a>>,
    /// Tells this copy of that insert's block from every other on the sheet.
    pub(super) copy: Option<usize>,
    /// The layer that entities on layer 0 take.
    layer: Option<&'a str>,
    hidden: Option<HiddenLayer<'a>>,
    frozen_by_viewport: Option<&'a LayerSet>,
}

impl<'a> InsertScope<'a> {
    /// The scope of a layout's own entities, seen through a viewport that freezes these layers.
    pub(super) fn new(to_sheet: Affine, frozen: &'a LayerSet) -> Self {
        Self {
            to_sheet,
            frozen_by_viewport: Some(frozen),
            ..Self::default()
        }
    }

    /// The layer that stands for one of this name.
    fn resolve(&self, layer: &'a str) -> &'a str {
        match layer {
            "" | "0" => self.layer.unwrap_or("0"),
            own => own,
        }
    }

    /// Why something that names this layer does not print.
    pub(super) fn hides(&self, database: &Database, layer: &'a str) -> Option<HiddenLayer<'a>> {
        if self.hidden.is_some() {
            return self.hidden;
        }
        let layer = self.resolve(layer);
        let entry = database.entry("LAYER", layer).unwrap_or_default();
        let by_viewport = self.frozen_by_viewport;
        let state = if entry.integer(70) & 1 != 0 {
            LayerState::Frozen
        } else if by_viewport.is_some_and(|frozen| frozen.contains(&entry.span())) {
            LayerState::FrozenByViewport
        } else if layer.eq_ignore_ascii_case(DEFPOINTS) {
            LayerState::Defpoints
        } else if entry.number(290) == Some(0.0) {
            LayerState::NotPlotted
        } else if entry.integer(62) < 0 {
            LayerState::Off
        } else {
            return None;
        };
        Some(HiddenLayer { layer, state })
    }
}

/// A layer that keeps an entity from printing.
#[derive(Clone, Copy)]
pub(super) struct HiddenLayer<'a> {
    pub(super) layer: &'a str,
    pub(super) state: LayerState,
}

#[derive(Clone, Copy)]
pub(super) enum LayerState {
    Frozen,
    FrozenByViewport,
    NotPlotted,
    Defpoints,
    Off,
}

impl LayerState {
    /// Whether an insert on such a layer hides its whole block, or only what takes that layer.
    fn hides_block(self) -> bool {
        !matches!(self, Self::Defpoints | Self::Off)
    }
}

/// An entity in its place.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub(super) entity: Record<'a>,
    /// The records after it, among which are a polyline's vertices.
    pub(super) following: &'a [Record<'a>],
    pub(super) scope: InsertScope<'a>,
    pub(super) hidden: Option<HiddenLayer<'a>>,
    /// A number that nothing else on the sheet has.
    pub(super) serial: usize,
}

impl<'a> Placed<'a> {
    pub(super) fn layer(&self) -> &'a str {
        self.scope.resolve(self.entity.name(8))
    }

    /// The scope of the block that this entity shows.
    pub(super) fn inside(&self, to_parent: Affine) -> InsertScope<'a> {
        InsertScope {
            to_sheet: self.scope.to_sheet * to_parent,
            insert: Some(self.entity),
            copy: Some(self.serial),
            layer: Some(self.layer()),
            hidden: self.hidden.filter(|hidden| hidden.state.hides_block()),
            frozen_by_viewport: self.scope.frozen_by_viewport,
        }
    }
}

/// Goes through entities and the blocks that they insert.
pub(super) struct Walker<'a> {
    database: &'a Database<'a>,
    serials: usize,
}

impl<'a> Walker<'a> {
    pub(super) fn new(database: &'a Database<'a>) -> Self {
        Self {
            database,
            serials: 0,
        }
    }

    /// Calls `visit` for each entity, and after an insert for each entity of its block. The block
    /// of a dimension is not entered.
    pub(super) fn try_walk<E>(
        &mut self,
        mut entities: &'a [Record<'a>],
        scope: InsertScope<'a>,
        visit: &mut dyn FnMut(Placed<'a>) -> Result<(), E>,
    ) -> Result<(), E> {
        // An insert's attributes follow it. They are already in place, but share its layer.
        let mut attributes = Some(scope);
        while let Some(&entity) = entities.split_off_first() {
            let scope = match (entity.kind(), attributes) {
                ("ATTRIB", Some(scope)) => scope,
                ("ATTRIB", None) => continue,
                _ => scope,
            };
            let placed = Placed {
                entity,
                following: entities,
                scope,
                hidden: scope.hides(self.database, entity.name(8)),
                serial: self.serials,
            };
            self.serials += 1;
            // Dynamic blocks mark as invisible the variants that are not chosen.
            let visible = entity.integer(60) == 0;
            if visible {
                visit(placed)?;
            }
            if is_insert(entity) {
                attributes = visible.then(|| placed.inside(Affine::IDENTITY));
                if visible {
                    self.enter(placed, visit)?;
                }
            }
        }
        Ok(())
    }

    /// The same, for a `visit` that cannot fail.
    pub(super) fn walk(
        &mut self,
        entities: &'a [Record<'a>],
        scope: InsertScope<'a>,
        mut visit: impl FnMut(Placed<'a>),
    ) {
        let Ok(()) = self.try_walk::<Infallible>(entities, scope, &mut |placed| {
            visit(placed);
            Ok(())
        });
    }

    fn enter<E>(
        &mut self,
        mut insert: Placed<'a>,
        visit: &mut dyn FnMut(Placed<'a>) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(block) = self.database.block_of(insert.entity) else {
            return Ok(());
        };
        for copy in copies(insert.entity, block) {
            self.try_walk(&block.entities, insert.inside(copy), visit)?;
            insert.serial = self.serials;
            self.serials += 1;
        }
        Ok(())
    }
}

/// From a block's coordinates to those around the insert, for each copy of the block.
fn copies(insert: Record, block: &BlockDefinition) -> impl Iterator<Item = Affine> {
    let number = |code, default| insert.number(code).unwrap_or(default);
    let mut angle = insert.angle(50);
    let mut scale = Affine::scale_non_uniform(number(41, 1.0), number(42, 1.0));
    if insert.kind() == "ACAD_TABLE" {
        angle = insert.point(11).unwrap_or_default().to_vec2().angle();
        scale = Affine::IDENTITY;
    }
    let origin = insert.point(10).unwrap_or_default().to_vec2();
    let outer = plane::to_world(insert) * Affine::translate(origin) * Affine::rotate(angle);
    let inner = scale * Affine::translate(-block.base().to_vec2());
    let step = Vec2::new(number(44, 0.0), number(45, 0.0));
    let (columns, rows) = expansion::array(insert);
    (0..rows).flat_map(move |row| {
        (0..columns).map(move |column| {
            let offset = (step.x * f64::from(column), step.y * f64::from(row));
            outer * Affine::translate(offset) * inner
        })
    })
}
