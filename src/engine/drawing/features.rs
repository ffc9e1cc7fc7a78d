//! Features, stored a kind at a time and a column for each input.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Spread, known};
use crate::base::sheet::{RowId, Sheet};
use crate::base::source::Location;
use crate::language::compile::{DefId, KindId, Library, TableId, Type};

/// A feature of a drawing. A reference to it is stored as its row.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FeatureId {
    pub(crate) kind: KindId,
    pub(crate) row: u32,
}

/// Where one value of one feature is kept.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slot {
    pub(crate) feature: FeatureId,
    pub(crate) input: DefId,
    /// Which item of a list.
    pub(crate) item: Option<usize>,
}

impl FeatureId {
    pub(crate) fn new(kind: KindId, row: usize) -> Self {
        let row = row as u32;
        Self { kind, row }
    }

    /// Where one of its inputs is kept.
    pub(crate) fn slot(self, input: DefId) -> Slot {
        Slot {
            feature: self,
            input,
            item: None,
        }
    }
}

/// Where a feature comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Spec,
    /// A STEP or DXF file, or a list of characteristics.
    Import,
    /// A row of a table of one kind.
    Row,
    /// The parts of the callout in this slot.
    Callout(Slot),
    Catalogue(TableId, usize),
}

impl Origin {
    fn is_checked(self) -> bool {
        !matches!(self, Self::Callout(_) | Self::Catalogue(..))
    }
}

#[derive(Debug, Default)]
pub(crate) struct Features {
    groups: IndexMap<KindId, KindColumns, FxBuildHasher>,
    /// The features that are checked, in the order of the files.
    pub(crate) order: Vec<FeatureId>,
    pub(super) names: FxHashMap<Arc<str>, FeatureId>,
    /// A list input holds an index into these.
    pub(super) lists: Vec<Vec<f64>>,
    /// The inputs that are ranges or distributions. Their columns hold their middles.
    pub(crate) spreads: FxHashMap<Slot, Spread>,
    pub(super) places: FxHashMap<Slot, Location>,
    /// What the implicit inputs are wherever they have no column.
    pub(super) implicit: FxHashMap<DefId, ImplicitColumn>,
    /// The feature that stands for the drawing as a whole.
    pub(super) whole: Option<FeatureId>,
    /// The inputs that a spec writes, as against those that a reader or a catalogue supplies.
    pub(crate) in_specs: Vec<Slot>,
}

#[derive(Debug, Default)]
pub(super) struct KindColumns {
    /// The first rows may be those of a sheet, which names and places them on demand.
    pub(super) sheet: Option<SheetRows>,
    listed: Vec<NamedFeature>,
    /// A column may be shorter than the number of features. NaN, or no entry, means that the input is not given.
    pub(super) columns: FxHashMap<DefId, Vec<f64>>,
}

#[derive(Debug)]
struct NamedFeature {
    name: Arc<str>,
    location: Location,
    origin: Origin,
}

#[derive(Debug)]
pub(super) struct SheetRows {
    pub(super) sheet: Arc<Sheet>,
    pub(super) rows: Vec<RowId>,
    pub(super) name: Option<usize>,
    pub(super) columns: FxHashMap<DefId, usize>,
}

impl SheetRows {
    pub(super) fn name(&self, id: RowId) -> String {
        let mut rows = self.sheet.rows_from(id);
        let name = self
            .name
            .zip(rows.next_row())
            .map(|(column, row)| row.text(column));
        name.filter(|name| !name.is_empty())
            .map_or_else(|| format!("row {}", id.number()), String::from)
    }
}

enum FeatureRecord<'a> {
    Named(&'a NamedFeature),
    Row(&'a SheetRows, RowId),
}

impl KindColumns {
    fn in_sheet(&self) -> usize {
        self.sheet.as_ref().map_or(0, |sheet| sheet.rows.len())
    }
}

impl Features {
    pub(super) fn group(&mut self, kind: KindId) -> &mut KindColumns {
        self.groups.entry(kind).or_default()
    }

    /// Adds a feature. Catalogue entries and callouts are only referred to, and are not checked.
    pub(super) fn add(
        &mut self,
        kind: KindId,
        name: &str,
        location: Location,
        origin: Origin,
    ) -> FeatureId {
        let group = self.group(kind);
        let feature = FeatureId {
            kind,
            row: (group.in_sheet() + group.listed.len()) as u32,
        };
        let name: Arc<str> = name.into();
        group.listed.push(NamedFeature {
            name: Arc::clone(&name),
            location,
            origin,
        });
        if origin.is_checked() {
            self.order.push(feature);
            self.names.entry(name).or_insert(feature);
        }
        feature
    }

    pub(super) fn set(&mut self, feature: FeatureId, input: DefId, value: f64) {
        let column = self.group(feature.kind).columns.entry(input).or_default();
        let row = feature.row as usize;
        if column.len() <= row {
            column.resize(row + 1, f64::NAN);
        }
        column[row] = value;
    }

    pub(super) fn set_list(&mut self, feature: FeatureId, input: DefId, items: Vec<f64>) {
        let list = self.add_list(items);
        self.set(feature, input, list);
    }

    /// Keeps a list, and gives the value that stands for it.
    pub(super) fn add_list(&mut self, items: Vec<f64>) -> f64 {
        self.lists.push(items);
        (self.lists.len() - 1) as f64
    }

    pub(crate) fn count(&self, kind: KindId) -> usize {
        self.groups
            .get(&kind)
            .map_or(0, |group| group.in_sheet() + group.listed.len())
    }

    /// The features of `kind` that rules are checked on, in the drawing's order.
    pub(crate) fn checked(&self, kind: KindId) -> impl Iterator<Item = FeatureId> {
        let all = (0..self.count(kind)).map(move |row| FeatureId::new(kind, row));
        all.filter(|&feature| self.is_checked(feature))
    }

    /// What an implicit input is, past the end of its column.
    pub(crate) fn implicit(&self, input: DefId) -> ImplicitColumn {
        self.implicit
            .get(&input)
            .copied()
            .unwrap_or(ImplicitColumn::NOT_GIVEN)
    }

    /// Each kind that has features, with how many.
    pub(crate) fn kinds(&self) -> impl Iterator<Item = (KindId, usize)> {
        self.groups
            .iter()
            .map(|(&kind, group)| (kind, group.in_sheet() + group.listed.len()))
    }

    /// The features of `kind` that are only referred to: catalogue entries and callouts.
    pub(crate) fn unchecked(&self, kind: KindId) -> impl Iterator<Item = FeatureId> {
        let group = &self.groups[&kind];
        let rows = (group.in_sheet() as u32..).zip(&group.listed);
        rows.filter(|(_, listed)| !listed.origin.is_checked())
            .map(move |(row, _)| FeatureId { kind, row })
    }

    /// How many features of `kind` are rows of a table. They come first.
    pub(crate) fn table_rows(&self, kind: KindId) -> usize {
        self.groups.get(&kind).map_or(0, KindColumns::in_sheet)
    }

    /// The values of an input from the first feature of `kind` on. Later features lack it.
    #[inline]
    pub(crate) fn column(&self, kind: KindId, input: DefId) -> &[f64] {
        self.groups
            .get(&kind)
            .and_then(|group| group.columns.get(&input))
            .map_or(&[], Vec::as_slice)
    }

    /// The items of the list that a list input's value stands for.
    pub(crate) fn list(&self, value: f64) -> Option<&[f64]> {
        self.lists
            .get(value as usize)
            .filter(|_| !value.is_nan())
            .map(Vec::as_slice)
    }

    /// The slot of each item of a list input. For any other input, `slot` itself.
    pub(crate) fn value_slots(
        &self,
        library: &Library,
        slot: Slot,
    ) -> impl Iterator<Item = Slot> + use<> {
        let is_list = matches!(library.defs[slot.input].ty, Type::List(_));
        let count = if is_list {
            self.list(self.value(slot)).map_or(0, <[f64]>::len)
        } else {
            1
        };
        (0..count).map(move |index| Slot {
            item: is_list.then_some(index),
            ..slot
        })
    }

    /// NaN where the input is not given.
    #[inline]
    pub(crate) fn value(&self, slot: Slot) -> f64 {
        let row = slot.feature.row as usize;
        let stored = self.column(slot.feature.kind, slot.input).get(row).copied();
        let value = stored.unwrap_or_else(|| self.implicit(slot.input).at(row));
        match slot.item {
            Some(item) => self
                .list(value)
                .and_then(|list| list.get(item).copied())
                .unwrap_or(f64::NAN),
            None => value,
        }
    }

    pub(crate) fn named(&self, name: &str) -> Option<FeatureId> {
        let in_sheet = || {
            self.order
                .iter()
                .copied()
                .find(|&feature| self.origin(feature) == Origin::Row && self.name(feature) == name)
        };
        let whole = self.whole.filter(|_| name == known::DRAWING);
        self.names.get(name).copied().or_else(in_sheet).or(whole)
    }

    fn entry(&self, feature: FeatureId) -> FeatureRecord<'_> {
        let group = &self.groups[&feature.kind];
        let row = feature.row as usize;
        match &group.sheet {
            Some(sheet) if row < sheet.rows.len() => FeatureRecord::Row(sheet, sheet.rows[row]),
            _ => FeatureRecord::Named(&group.listed[row - group.in_sheet()]),
        }
    }

    pub(crate) fn name(&self, feature: FeatureId) -> Cow<'_, str> {
        match self.entry(feature) {
            FeatureRecord::Named(listed) => Cow::Borrowed(&listed.name),
            FeatureRecord::Row(sheet, id) => sheet.name(id).into(),
        }
    }

    /// An input as a report names it: `seat.ra`, or `chain.links[2]`.
    pub(crate) fn slot_name(&self, library: &Library, slot: Slot) -> String {
        let item = slot
            .item
            .map(|index| format!("[{}]", index + 1))
            .unwrap_or_default();
        format!(
            "{}.{}{item}",
            self.name(slot.feature),
            library.defs[slot.input].name
        )
    }

    /// Whether rules are checked on a feature. Catalogue entries and callouts are only referred to.
    pub(crate) fn is_checked(&self, feature: FeatureId) -> bool {
        self.origin(feature).is_checked()
    }

    pub(crate) fn origin(&self, feature: FeatureId) -> Origin {
        match self.entry(feature) {
            FeatureRecord::Named(listed) => listed.origin,
            FeatureRecord::Row(..) => Origin::Row,
        }
    }

    pub(crate) fn location(&self, feature: FeatureId) -> Location {
        match self.entry(feature) {
            FeatureRecord::Named(listed) => listed.location.clone(),
            FeatureRecord::Row(sheet, id) => sheet.sheet.locate(id, sheet.name.unwrap_or(0)),
        }
    }

    /// The slot that a user writes: `slot` itself, or the callout that it is a part of.
    pub(crate) fn written(&self, slot: Slot) -> Slot {
        match self.origin(slot.feature) {
            Origin::Callout(holder) => holder,
            _ => slot,
        }
    }

    /// Where an input is written or, in a sheet, the cell that is there for it.
    pub(crate) fn place(&self, slot: Slot) -> Option<Location> {
        let slot = self.written(slot);
        self.places
            .get(&slot)
            .cloned()
            .or_else(|| match self.entry(slot.feature) {
                FeatureRecord::Row(sheet, id) => {
                    Some(sheet.sheet.locate(id, *sheet.columns.get(&slot.input)?))
                }
                FeatureRecord::Named(_) => None,
            })
    }
}

/// The values of an input that needs no column.
#[derive(Debug, Clone, Copy)]
pub(crate) enum ImplicitColumn {
    /// Each feature's own row.
    Rows,
    Same(f64),
}

impl ImplicitColumn {
    pub(crate) const NOT_GIVEN: Self = Self::Same(f64::NAN);

    pub(crate) fn at(self, row: usize) -> f64 {
        match self {
            Self::Rows => row as f64,
            Self::Same(value) => value,
        }
    }
}
