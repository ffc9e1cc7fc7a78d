//! Refuses a drawing whose blocks would never finish expanding, before anything expands them.

use rustc_hash::FxHashMap;

use super::database::{BlockDefinition, Database};
use super::record::Record;
use crate::base::limits;
use crate::base::source::{Diagnostic, Span};

/// The least that an entity counts for, in bytes: visiting even the shortest takes work.
const ENTITY_BYTES: u64 = 256;

pub(super) fn check(database: &Database) -> Result<(), Diagnostic> {
    let mut expansion = Expansion {
        database,
        blocks: FxHashMap::default(),
    };
    let mut inserted = 0u64;
    for &entity in database.spaces.values().flatten() {
        inserted = inserted.saturating_add(expansion.shown_by(entity, 0)?.bytes);
        if inserted > limits::DXF_INSERTED_BYTES {
            let megabytes = limits::DXF_INSERTED_BYTES >> 20;
            let problem = format!("makes the drawing's blocks expand to more than {megabytes} MiB");
            return Err(expansion.refuse(entity, &problem));
        }
    }
    Ok(())
}

/// The columns and rows in which an insert repeats its block.
pub(super) fn array(entity: Record) -> (u32, u32) {
    let count = |code| entity.integer(code).max(1).unsigned_abs();
    match entity.kind() {
        "INSERT" => (count(70), count(71)),
        _ => (1, 1),
    }
}

#[derive(Clone, Copy, Default)]
struct ExpandedSize {
    bytes: u64,
    levels: usize,
}

struct Expansion<'a> {
    database: &'a Database<'a>,
    /// By each block's place in the file. `None` while the block is being measured.
    blocks: FxHashMap<Span, Option<ExpandedSize>>,
}

impl Expansion<'_> {
    fn shown_by(&mut self, entity: Record, depth: usize) -> Result<ExpandedSize, Diagnostic> {
        let Some(block) = self.database.block_of(entity) else {
            return Ok(ExpandedSize::default());
        };
        let one = match self.blocks.get(&block.head.span()) {
            Some(None) => return Err(self.refuse(entity, "inserts itself")),
            Some(Some(known)) => Some(*known),
            None if depth < limits::NESTING => Some(self.measure(block, depth + 1)?),
            None => None,
        };
        let Some(one) = one.filter(|one| depth + one.levels <= limits::NESTING) else {
            let problem = format!("nests blocks more than {} deep", limits::NESTING);
            return Err(self.refuse(entity, &problem));
        };
        let (columns, rows) = array(entity);
        let copies = u64::from(columns) * u64::from(rows);
        Ok(ExpandedSize {
            bytes: one.bytes.saturating_mul(copies),
            ..one
        })
    }

    fn measure(
        &mut self,
        block: &BlockDefinition,
        depth: usize,
    ) -> Result<ExpandedSize, Diagnostic> {
        self.blocks.insert(block.head.span(), None);
        let mut extent = ExpandedSize {
            bytes: ENTITY_BYTES,
            levels: 1,
        };
        for &entity in &block.entities {
            let shown = self.shown_by(entity, depth)?;
            let own = ENTITY_BYTES.max(entity.size() as u64);
            extent.bytes = extent.bytes.saturating_add(own).saturating_add(shown.bytes);
            extent.levels = extent.levels.max(shown.levels + 1);
        }
        self.blocks.insert(block.head.span(), Some(extent));
        Ok(extent)
    }

    fn refuse(&self, entity: Record, problem: &str) -> Diagnostic {
        Diagnostic::error(format!("block `{}` {problem}", entity.name(2)))
            .with_help("remove this insert, or repair the drawing with the CAD system's audit")
            .at(self.database.source.at(entity.span()))
    }
}
