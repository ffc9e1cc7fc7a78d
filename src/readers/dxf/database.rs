//! A file's header, tables, blocks and spaces, indexed by name.

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::Point;
use rustc_hash::FxHashMap;

use super::record::{Group, Groups, Record};
use crate::base::source::{Diagnostic, Source};

pub(super) const MODEL_SPACE: &str = "*MODEL_SPACE";
const PAPER_SPACE: &str = "*PAPER_SPACE";
/// The entity that inserts one view of a 3D model, as Inventor and AutoCAD make them.
pub(super) const VIEW_REFERENCE: &str = "ACDBVIEWREPBLOCKREFERENCE";

/// The records of a drawing.
pub(super) struct Database<'a> {
    pub(super) source: &'a Arc<Source>,
    /// The entities of model space and of each paper space, by the name of its block.
    pub(super) spaces: BTreeMap<String, Vec<Record<'a>>>,
    /// The `LAYOUT` objects, which give the spaces their names and their order.
    pub(super) layout_objects: Vec<Record<'a>>,
    /// The comment in which some programs sign the file.
    pub(super) signature: &'a str,
    /// The names of the add-ons' classes, in the file's order.
    pub(super) classes: Vec<&'a str>,
    /// The names of the layers, in the file's order.
    pub(super) layers: Vec<&'a str>,
    header: FxHashMap<&'a str, Record<'a>>,
    /// Keyed by kind and by name in capitals: names in DXF ignore case.
    tables: FxHashMap<&'a str, FxHashMap<String, Record<'a>>>,
    /// The entries of all tables.
    handles: FxHashMap<&'a str, Record<'a>>,
    blocks: FxHashMap<String, BlockDefinition<'a>>,
}

#[derive(Default)]
pub(super) struct BlockDefinition<'a> {
    /// The `BLOCK` record.
    pub(super) head: Record<'a>,
    pub(super) entities: Vec<Record<'a>>,
}

impl BlockDefinition<'_> {
    pub(super) fn base(&self) -> Point {
        self.head.point(10).unwrap_or_default()
    }
}

impl<'a> Database<'a> {
    pub(super) fn new(source: &'a Arc<Source>, groups: &'a Groups) -> Result<Self, Diagnostic> {
        let mut database = Self {
            source,
            spaces: BTreeMap::new(),
            layout_objects: Vec::new(),
            signature: groups.records().next().map_or("", |first| first.name(999)),
            classes: Vec::new(),
            layers: Vec::new(),
            handles: FxHashMap::default(),
            header: FxHashMap::default(),
            tables: FxHashMap::default(),
            blocks: FxHashMap::default(),
        };
        let mut loose = Vec::new();
        let mut section: Option<Record> = None;
        let mut section_name = "";
        let mut block: Option<BlockDefinition> = None;
        for record in groups.records() {
            match (section_name, record.kind()) {
                (_, "SECTION") => {
                    database.expect_closed(section.replace(record), "ENDSEC")?;
                    section_name = record.name(2);
                    database
                        .header
                        .extend(record.parts(9).map(|part| (part.kind(), part)));
                }
                (_, "ENDSEC") => {
                    section = None;
                    section_name = "";
                }
                ("CLASSES", "CLASS") => database.classes.push(record.name(1)),
                ("TABLES", _) => database.add_entry(record),
                ("BLOCKS", "BLOCK") => {
                    let unclosed = block.replace(BlockDefinition {
                        head: record,
                        entities: Vec::new(),
                    });
                    database.expect_closed(unclosed.map(|block| block.head), "ENDBLK")?;
                }
                ("BLOCKS", "ENDBLK") => {
                    if let Some(BlockDefinition { head, entities }) = block.take() {
                        let known = database.blocks.entry(key(head.name(2))).or_default();
                        *known = BlockDefinition { head, entities };
                    }
                }
                ("BLOCKS", _) if let Some(block) = &mut block => block.entities.push(record),
                ("ENTITIES", _) => loose.push(record),
                ("OBJECTS", "LAYOUT") => database.layout_objects.push(record),
                ("" | "BLOCKS", kind) if record.get(0).is_some() => {
                    return Err(database.damage(
                        record,
                        format!("`{kind}` stands outside any section or block"),
                    ));
                }
                _ => {}
            }
        }
        database.expect_closed(block.map(|block| block.head), "ENDBLK")?;
        database.expect_closed(section, "ENDSEC")?;
        database.gather_spaces(loose);
        Ok(database)
    }

    fn add_entry(&mut self, entry: Record<'a>) {
        let table = self.tables.entry(entry.kind()).or_default();
        table.insert(key(entry.name(2)), entry);
        if let Some(handle) = entry.get(5) {
            self.handles.insert(handle.value.trim_ascii(), entry);
        }
        if entry.kind() == "LAYER" {
            self.layers.push(entry.name(2));
        }
    }

    fn expect_closed(&self, open: Option<Record>, end: &str) -> Result<(), Diagnostic> {
        open.map_or(Ok(()), |open| {
            let name = open.name(2);
            Err(self.damage(open, format!("`{name}` is cut short: it has no `{end}`")))
        })
    }

    fn damage(&self, record: Record, message: String) -> Diagnostic {
        Diagnostic::error(message)
            .with_help("export the drawing again")
            .at(self.source.at(record.span()))
    }

    /// Model space and the current layout keep their entities in a section of their own, and the
    /// other layouts keep theirs in blocks.
    fn gather_spaces(&mut self, loose: Vec<Record<'a>>) {
        let mut paper = false;
        for entity in loose {
            if !matches!(entity.kind(), "VERTEX" | "ATTRIB" | "SEQEND") {
                paper = entity.integer(67) == 1;
            }
            let name = if paper { PAPER_SPACE } else { MODEL_SPACE };
            self.blocks
                .entry(name.into())
                .or_default()
                .entities
                .push(entity);
        }
        let is_space = |name: &String| name == MODEL_SPACE || name.starts_with(PAPER_SPACE);
        let spaces = self.blocks.extract_if(|name, _| is_space(name));
        self.spaces = spaces.map(|(name, block)| (name, block.entities)).collect();
    }

    /// The value of a header variable such as `$INSUNITS`.
    pub(super) fn variable(&self, name: &str) -> Option<Group<'a>> {
        self.header.get(name)?.groups().nth(1)
    }

    /// The entry of a table such as `LAYER`.
    pub(super) fn entry(&self, table: &str, name: &str) -> Option<Record<'a>> {
        self.tables.get(table)?.get(&key(name)).copied()
    }

    /// The entry of any table that has this handle.
    pub(super) fn by_handle(&self, handle: &str) -> Option<Record<'a>> {
        self.handles.get(handle.trim_ascii()).copied()
    }

    /// The block that an insert, a table or a dimension shows.
    pub(super) fn block_of(&self, entity: Record) -> Option<&BlockDefinition<'a>> {
        let shows_block = is_insert(entity) || is_dimension(entity);
        shows_block.then(|| self.blocks.get(&key(entity.name(2))))?
    }
}

pub(super) fn is_insert(entity: Record) -> bool {
    matches!(entity.kind(), "INSERT" | "ACAD_TABLE" | VIEW_REFERENCE)
}

pub(super) fn is_dimension(entity: Record) -> bool {
    matches!(
        entity.kind(),
        "DIMENSION" | "ARC_DIMENSION" | "LARGE_RADIAL_DIMENSION"
    )
}

fn key(name: &str) -> String {
    match name.to_uppercase() {
        // The names up to R12.
        old if old == "$MODEL_SPACE" => MODEL_SPACE.into(),
        old if old == "$PAPER_SPACE" => PAPER_SPACE.into(),
        key => key,
    }
}
