//! Visits each entity of a sheet, once for every place where a block puts it.

use kurbo::{Affine, Vec2};

use super::database::{BlockDefinition, Database, is_insert};
use super::record::Record;
use super::{expansion, plane};
use crate::base::source::Diagnostic;

/// What an entity takes from the inserts that lead to it.
#[derive(Clone, Copy, Default)]
pub(super) struct InsertScope<'a> {
    /// From the block's coordinates to the sheet's.
    pub(super) to_sheet: Affine,
    /// The innermost insert.
    pub(super) insert: Option<Record<'a>>,
    /// The layer that entities on layer 0 take.
    layer: Option<&'a str>,
    frozen: bool,
}

impl InsertScope<'_> {
    /// The scope of a sheet's own entities.
    pub(super) fn placed_by(to_sheet: Affine) -> Self {
        Self {
            to_sheet,
            ..Self::default()
        }
    }
}

/// An entity in its place.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub(super) entity: Record<'a>,
    /// The records after it, among which are a polyline's vertices.
    pub(super) following: &'a [Record<'a>],
    pub(super) scope: InsertScope<'a>,
}

impl<'a> Placed<'a> {
    pub(super) fn layer(&self) -> &'a str {
        match self.entity.name(8) {
            "" | "0" => self.scope.layer.unwrap_or("0"),
            own => own,
        }
    }

    /// Whether its layer is frozen or off.
    pub(super) fn is_hidden(&self, database: &Database) -> bool {
        let layer = database.entry("LAYER", self.layer());
        self.scope.frozen || layer.is_some_and(|layer| is_frozen(layer) || layer.integer(62) < 0)
    }

    /// The scope of the block that this entity shows. Freezing an insert's layer hides the whole
    /// block; switching it off hides only what takes that layer.
    pub(super) fn inside(&self, database: &Database, to_parent: Affine) -> InsertScope<'a> {
        let layer = self.layer();
        InsertScope {
            to_sheet: self.scope.to_sheet * to_parent,
            insert: Some(self.entity),
            layer: Some(layer),
            frozen: self.scope.frozen || database.entry("LAYER", layer).is_some_and(is_frozen),
        }
    }
}

fn is_frozen(layer: Record) -> bool {
    layer.integer(70) & 1 != 0
}

/// Calls `visit` for each entity, and after an insert for each entity of its block. The block of a
/// dimension is not entered.
pub(super) fn walk<'a>(
    database: &'a Database<'a>,
    mut entities: &'a [Record<'a>],
    scope: InsertScope<'a>,
    visit: &mut dyn FnMut(Placed<'a>) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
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
        };
        // Dynamic blocks mark as invisible the variants that are not chosen.
        let visible = entity.integer(60) == 0;
        if visible {
            visit(placed)?;
        }
        if !is_insert(entity) {
            continue;
        }
        attributes = visible.then(|| placed.inside(database, Affine::IDENTITY));
        if let (Some(inside), Some(block)) = (attributes, database.block_of(entity)) {
            for copy in copies(entity, block) {
                let to_sheet = scope.to_sheet * copy;
                walk(
                    database,
                    &block.entities,
                    InsertScope { to_sheet, ..inside },
                    visit,
                )?;
            }
        }
    }
    Ok(())
}

/// From a block's coordinates to those around the insert, for each copy of the block.
fn copies(insert: Record, block: &BlockDefinition) -> impl Iterator<Item = Affine> {
    let number = |code, default| insert.number(code).unwrap_or(default);
    let (angle, scale) = match insert.kind() {
        "INSERT" => (
            insert.angle(50),
            Affine::scale_non_uniform(number(41, 1.0), number(42, 1.0)),
        ),
        _ => (
            insert.point(11).unwrap_or_default().to_vec2().angle(),
            Affine::IDENTITY,
        ),
    };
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
