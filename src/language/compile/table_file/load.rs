//! From a table's raw cells to typed, indexed ones.

use super::raw_table::{RawCell, RawTable};
use super::{TableSpec, columns};
use crate::base::limits;
use crate::base::math::truth;
use crate::base::sheet::Heading;
use crate::base::source::{Diagnostic, Gather};
use crate::base::units::Written;
use crate::language::compile::ids::RulesetId;
use crate::language::compile::library::Library;
use crate::language::compile::table::{Column, Key, RowIndex, Table, TableCell};
use crate::language::compile::types::Type;
use crate::language::compile::viewpoint::{Query, TYPES, Viewpoint};

/// Builds the table. One with errors in its headings is left with no columns.
pub(in crate::language::compile) fn load(
    mut spec: TableSpec,
    library: &Library,
    errors: &mut Vec<Diagnostic>,
) -> Table {
    let Some(mut raw_table) = spec.raw_table.take() else {
        return spec.blank;
    };
    if read_layout(&mut spec, &mut raw_table, library, errors).is_none() {
        return Table {
            columns: Vec::new(),
            ..spec.blank
        };
    }
    let mut table = spec.blank;
    table.cells.reserve_exact(raw_table.cells());
    let mut faults = Vec::new();
    for row in &raw_table.rows {
        for ((raw, heading), column) in row.iter().zip(&raw_table.headings).zip(&table.columns) {
            // A mark on a row's first cell covers the row, and one on a heading its column.
            let marks = [row[0].mark, heading.mark, raw.mark].into_iter().flatten();
            table.cells.push(TableCell {
                value: value(raw, column, library)
                    .gather(&mut faults)
                    .unwrap_or(f64::NAN),
                mark: marks.max_by_key(|&mark| table.marks[mark].standing),
                location: raw.location.clone(),
            });
        }
    }
    if !faults.is_empty() {
        table.index = RowIndex::default().into();
    } else if !library.is_bundled(table.owner) {
        table.index = RowIndex::build(&table, &mut faults).into();
    }
    errors.extend(faults.into_iter().take(limits::ERRORS));
    table
}

/// Settles the table's columns and keys, and the kind of a catalogue.
fn read_layout(
    spec: &mut TableSpec,
    raw_table: &mut RawTable,
    library: &Library,
    errors: &mut Vec<Diagnostic>,
) -> Option<()> {
    let owner = spec.blank.owner;
    if raw_table.rows.is_empty() || raw_table.headings.is_empty() {
        let error = Diagnostic::error(format!("the table `{}` has no rows", spec.blank.name));
        errors.push(
            error
                .at(spec.blank.location.clone())
                .with_help("write its rows under the headings"),
        );
        return None;
    }
    if let Some(across) = &spec.across {
        let headings = columns::unpivot(raw_table, &spec.keys, across).gather(errors)?;
        same_unit(&headings).gather(errors)?;
    }
    let columns = read_columns(raw_table, library, owner, errors)?;
    spec.blank.keys = read_keys(spec, &columns).gather(errors)?;
    spec.blank.columns = columns;
    if let Some(kind) = &spec.catalogue {
        let query = Query {
            owner: None,
            name: &kind.text,
            location: kind.location.clone(),
        };
        let from = Viewpoint::Ruleset(owner);
        match from.find(library, TYPES, &query).gather(errors)? {
            Some(Type::Feature(kind)) => spec.blank.catalogue = Some(kind),
            _ => errors.extend(from.unknown(library, TYPES, &query, "kind", std::iter::empty())),
        }
    }
    Some(())
}

fn read_columns(
    raw_table: &RawTable,
    library: &Library,
    owner: RulesetId,
    errors: &mut Vec<Diagnostic>,
) -> Option<Vec<Column>> {
    let read = |(at, heading)| {
        let cells = raw_table.rows.iter().map(|row| &row[at]);
        columns::column(heading, cells, library, owner).gather(errors)
    };
    // Every heading is read before the first bad one stops the table, so that all are reported.
    let found: Vec<Option<Column>> = raw_table.headings.iter().enumerate().map(read).collect();
    let found: Vec<Column> = found.into_iter().collect::<Option<_>>()?;
    let mut names = rustc_hash::FxHashSet::default();
    if let Some(at) = found.iter().position(|column| !names.insert(&column.name)) {
        let error = raw_table.headings[at]
            .error(format!("there are two columns called `{}`", found[at].name));
        errors.push(error.with_help("rename or remove one"));
        return None;
    }
    Some(found)
}

fn read_keys(spec: &TableSpec, columns: &[Column]) -> Result<Vec<Key>, Diagnostic> {
    let is_same = |a: &RawCell, b: &RawCell| columns::name(a) == columns::name(b);
    let mut keys: Vec<&RawCell> = spec.keys.iter().collect();
    // A key that is only named under `across` or `interpolate` comes last.
    for extra in spec.across.iter().chain(&spec.interpolate) {
        if !keys.iter().any(|key| is_same(key, extra)) {
            keys.push(extra);
        }
    }
    let read = |key| {
        let interpolated = spec.interpolate.iter().any(|it| is_same(it, key));
        columns::key(key, columns, interpolated)
    };
    keys.into_iter().map(read).collect()
}

fn same_unit(headings: &[RawCell]) -> Result<(), Diagnostic> {
    let differ = |pair: &&[RawCell]| {
        Heading::parse(&pair[0].text).unit != Heading::parse(&pair[1].text).unit
    };
    headings.windows(2).find(differ).map_or(Ok(()), |pair| {
        let error = pair[1].error(format!(
            "`{}` and `{}` differ in their units",
            pair[0].text, pair[1].text
        ));
        Err(error.with_help("the columns that are read across share one unit"))
    })
}

fn value(raw: &RawCell, column: &Column, library: &Library) -> Result<f64, Diagnostic> {
    let place = || raw.location.clone();
    match &column.ty {
        _ if raw.text.is_empty() => Ok(f64::NAN),
        Type::Quantity(measure) => {
            let value = raw
                .number
                .map_err(|error| error.explain(&raw.text).at(place()))?;
            let written = Written {
                value,
                last_digit: 0.0,
                unit: column.unit.clone(),
            };
            written.si(*measure).map_err(|mistake| mistake.at(place()))
        }
        Type::Enum(id) => {
            let variant = library.enums[*id]
                .variant(&raw.text)
                .map_err(|mistake| mistake.at(place()))?;
            Ok(library.symbols.number(variant))
        }
        Type::Bool => raw.text.to_lowercase().parse().map(truth).map_err(|_| {
            raw.error(format!("`{}` is not a truth value", raw.text))
                .with_help("write `true` or `false`")
        }),
        _ => Ok(library.symbols.number(&raw.text)),
    }
}
