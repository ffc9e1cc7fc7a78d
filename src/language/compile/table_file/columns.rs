//! A table's headings: their names, units and types, and which of them are keys.

use strum::IntoEnumIterator;

use super::raw_table::{RawCell, RawTable};
use crate::base::sheet::Heading;
use crate::base::source::{Diagnostic, did_you_mean};
use crate::base::units::Unit;
use crate::language::compile::ids::RulesetId;
use crate::language::compile::library::Library;
use crate::language::compile::table::{Column, Edge, Key, Matching};
use crate::language::compile::types::Type;
use crate::language::compile::viewpoint::{Query, TYPES, Viewpoint};

/// A heading's name as a ruleset writes it: `size up to` is `size_up_to`.
pub(super) fn name(heading: &RawCell) -> String {
    Heading::parse(&heading.text)
        .name
        .split_whitespace()
        .collect::<Vec<_>>()
        .join("_")
}

/// Reads a heading. Without brackets, a column holds numbers if any of its cells is one.
pub(super) fn column<'a>(
    heading: &RawCell,
    mut cells: impl Iterator<Item = &'a RawCell>,
    library: &Library,
    owner: RulesetId,
) -> Result<Column, Diagnostic> {
    let plain = |ty| {
        Ok(Column {
            name: name(heading),
            ty,
            unit: Unit::NONE,
        })
    };
    let bracketed = match Heading::parse(&heading.text).unit {
        None if cells.any(|cell| cell.number.is_ok()) => return plain(Type::NUMBER),
        None => return plain(Type::Text),
        Some(bracketed) => bracketed,
    };
    match bracketed.to_lowercase().as_str() {
        "text" => return plain(Type::Text),
        "number" | "1" | "-" => return plain(Type::NUMBER),
        "bool" => return plain(Type::Bool),
        _ => {}
    }
    let query = Query {
        owner: None,
        name: bracketed,
        location: heading.location.clone(),
    };
    if let Some(choices @ Type::Enum(_)) = Viewpoint::Ruleset(owner).find(library, TYPES, &query)? {
        return plain(choices);
    }
    let unit = Unit::parse(bracketed).map_err(|mistake| mistake.at(heading.location.clone()))?;
    Ok(Column {
        name: name(heading),
        ty: Type::Quantity(unit.measure()),
        unit,
    })
}

fn edge_of(key: &str, column: &str) -> Option<Edge> {
    let word = column.strip_prefix(key)?.strip_prefix('_')?;
    Edge::iter().find(|&edge| word == <&str>::from(edge))
}

/// Finds the columns of the key called `wanted`.
pub(super) fn key(
    wanted: &RawCell,
    columns: &[Column],
    interpolated: bool,
) -> Result<Key, Diagnostic> {
    let name = name(wanted);
    let edges: Vec<(Edge, usize)> = (0..columns.len())
        .filter_map(|at| Some((edge_of(&name, &columns[at].name)?, at)))
        .collect();
    let exact = columns.iter().position(|column| column.name == name);
    let (first, matching) = match (exact, edges.first()) {
        (Some(at), _) if interpolated => (at, Matching::Interpolated(at)),
        (Some(at), _) => (at, Matching::Exact(at)),
        (None, Some(&(_, at))) if !interpolated => (at, Matching::Band(edges)),
        (None, _) => {
            let known = did_you_mean(&name, columns.iter().map(|column| column.name.as_str()));
            let help = format!("{known} (a band has the columns `{name} over` and `{name} up to`)");
            return Err(wanted
                .error(format!("the table has no column `{name}`"))
                .with_help(help));
        }
    };
    let Column { ty, unit, .. } = columns[first].clone();
    let key = Key {
        name,
        ty,
        unit,
        matching,
    };
    let alike = (0..columns.len()).all(|at| !key.uses(at) || columns[at].ty == key.ty);
    if matches!(key.matching, Matching::Exact(_)) || (alike && key.ty.measure().is_some()) {
        return Ok(key);
    }
    Err(wanted
        .error(format!(
            "the columns of `{}` must hold numbers of one dimension",
            key.name
        ))
        .with_help("give each heading its unit, as in `size up to [mm]`"))
}

/// Turns a table with one key across its top into one with a row for each of its cells.
///
/// Returns the heading that each new row's value stood under, for its unit.
pub(super) fn unpivot(
    raw_table: &mut RawTable,
    keys: &[RawCell],
    across: &RawCell,
) -> Result<Vec<RawCell>, Diagnostic> {
    let is_key = |heading: &RawCell| {
        let column = name(heading);
        keys.iter()
            .map(name)
            .any(|key| key == column || edge_of(&key, &column).is_some())
    };
    let (down, wide): (Vec<usize>, Vec<usize>) =
        (0..raw_table.headings.len()).partition(|&at| is_key(&raw_table.headings[at]));
    let Some(&first) = wide.first() else {
        let help = "every heading that is not a key is a value of the `across` key";
        return Err(across
            .error("the table has no columns to read across".into())
            .with_help(help));
    };
    let as_cell = |&at: &usize| {
        let heading = &raw_table.headings[at];
        RawCell::word(Heading::parse(&heading.text).name, heading.location.clone())
    };
    let tops: Vec<RawCell> = wide.iter().map(as_cell).collect();
    let mut rows = Vec::with_capacity(raw_table.rows.len() * wide.len());
    for row in &raw_table.rows {
        for (&at, top) in wide.iter().zip(&tops) {
            let value = RawCell {
                mark: row[at].mark.or(raw_table.headings[at].mark),
                ..row[at].clone()
            };
            rows.push(
                down.iter()
                    .map(|&at| row[at].clone())
                    .chain([top.clone(), value])
                    .collect(),
            );
        }
    }
    let unit = Heading::parse(&raw_table.headings[first].text).unit;
    let value = unit.map_or("value".into(), |unit| format!("value [{unit}]"));
    let value = RawCell::word(&value, raw_table.headings[first].location.clone());
    let wide = wide
        .iter()
        .map(|&at| raw_table.headings[at].clone())
        .collect();
    raw_table.headings = down
        .iter()
        .map(|&at| raw_table.headings[at].clone())
        .chain([across.clone(), value])
        .collect();
    raw_table.rows = rows;
    Ok(wide)
}
