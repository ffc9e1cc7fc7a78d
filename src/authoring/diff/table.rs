//! A table as its rows, each known by its keys.

use rustc_hash::{FxHashMap, FxHashSet};

use super::canonical;
use super::facts::{DiffItem, Fact};
use super::side::Side;
use crate::authoring::spell;
use crate::language::compile::{CATALOGUE_NAME, Matching, Table, TableId, TermKind};

impl Side<'_> {
    /// The tables that some formula runs through row by row.
    pub(super) fn looped_tables(&self) -> FxHashSet<TableId> {
        let terms = self
            .library
            .formulas()
            .flat_map(|(_, formula)| formula.term.descendants());
        let looped = terms.filter_map(|term| match term.what {
            TermKind::Rows(table) => Some(table),
            _ => None,
        });
        looped.collect()
    }

    pub(super) fn table(&self, table: &Table) -> DiffItem {
        let name = format!("table `{}`", self.qualified(table.owner, &table.name));
        let keys = table.keys.iter().map(|key| match key.matching {
            Matching::Exact(_) => key.name.clone(),
            Matching::Interpolated(_) => format!("{} (interpolated)", key.name),
            Matching::Band(_) => format!("{} (in bands)", key.name),
        });
        let keys = Some(keys.collect::<Vec<_>>().join(", ")).filter(|keys| !keys.is_empty());
        let catalogue = table.catalogue.map(|kind| &self.library.kinds[kind].name);
        let facts = [
            ("keys", keys.map(Fact::plain)),
            ("empty", table.empty.as_ref().map(Fact::plain)),
            ("catalogue", catalogue.map(Fact::plain)),
            ("standing", Fact::standing(table.caveat.as_ref())),
            ("cite", table.cite.as_ref().map(Fact::plain)),
        ];
        let mut subject = DiffItem::new(name, &table.location, facts);
        let (naming, others) = naming_columns(table);
        let mut seen: FxHashMap<String, usize> = FxHashMap::default();
        for row in table.rows() {
            let (key, row) = self.row(table, row, &naming, &others, &subject.name);
            // Only a table with no keys can have two rows that start alike.
            let count = seen.entry(key.clone()).or_default();
            *count += 1;
            subject.parts.insert(format!("{key} {count}"), row);
        }
        subject
    }

    fn row(
        &self,
        table: &Table,
        row: usize,
        naming: &[usize],
        others: &[usize],
        table_name: &str,
    ) -> (String, DiffItem) {
        let heading = |column: usize| table.columns[column].name.replace('_', " ");
        let (mut key, shown): (Vec<String>, Vec<String>) = naming
            .iter()
            .filter_map(|&column| {
                let heading = heading(column);
                let cell = self.cell(table, row, column)?;
                Some((
                    format!("{heading} {}", cell.meaning),
                    format!("{heading} {}", cell.shown),
                ))
            })
            .unzip();
        key.sort_unstable();
        let cells = others
            .iter()
            .map(|&at| (table.columns[at].name.clone(), self.cell(table, row, at)));
        let footnotes = others.iter().map(|&at| {
            let aspect = format!("standing of {}", table.columns[at].name);
            (aspect, Fact::standing(table.footnote(row, at)))
        });
        let name = format!("{table_name}, row ({})", shown.join(", "));
        let subject = DiffItem::new(name, &table.cell(row, 0).location, cells.chain(footnotes));
        (key.join(", "), subject)
    }

    fn cell(&self, table: &Table, row: usize, column: usize) -> Option<Fact> {
        let shown = spell::cell(self.library, table, row, column)?;
        let cell = table.cell(row, column);
        let meaning = match table.columns[column].ty.measure() {
            Some(measure) => format!("{} {measure}", canonical::number(cell.value)),
            None => shown.clone(),
        };
        Some(Fact {
            meaning,
            shown,
            location: Some(cell.location.clone()),
        })
    }
}

/// The columns that tell one row from another, and the rest.
fn naming_columns(table: &Table) -> (Vec<usize>, Vec<usize>) {
    let name = table.column_named(CATALOGUE_NAME).unwrap_or(0);
    let is_naming =
        |&column: &usize| table.is_key(column) || table.keys.is_empty() && column == name;
    (0..table.columns.len()).partition(is_naming)
}
