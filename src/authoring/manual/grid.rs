//! A ruleset's table, with its footnotes.

use minijinja::{Value, context};

use super::entries::standing;
use crate::language::compile::{Caveat, Library, Matching, Table};
use crate::report::listed;

pub(super) fn of(library: &Library, table: &Table) -> Value {
    let mut footnotes: Vec<&Caveat> = Vec::new();
    let mut cell = |row: usize, column: usize| {
        let footnote = table.footnote(row, column).map(|note| {
            if !footnotes.contains(&note) {
                footnotes.push(note);
            }
            footnotes.iter().take_while(|&&it| it != note).count() + 1
        });
        let text = table.text(library, row, column);
        let is_number = table.columns[column].ty.measure().is_some();
        context! { text => if is_number { text.replace('-', "−") } else { text }, footnote }
    };
    let rows = table.rows().map(|row| {
        (0..table.columns.len())
            .map(|at| cell(row, at))
            .collect::<Value>()
    });
    let rows: Value = rows.collect();
    let columns = table.columns.iter().enumerate().map(|(at, it)| {
        context! {
            name => &it.name,
            unit => it.unit.symbol(),
            is_key => table.is_key(at),
            is_number => it.ty.measure().is_some(),
        }
    });
    let keys = table.keys.iter().map(|key| match key.matching {
        Matching::Interpolated(_) => format!("`{}` (interpolated linearly)", key.name),
        Matching::Exact(_) | Matching::Band(_) => format!("`{}`", key.name),
    });
    let footnotes = footnotes.iter().map(|it| standing(it));
    context! {
        name => &table.name,
        title => &table.title,
        cite => table.cite.as_deref(),
        empty => table.empty.as_deref(),
        keys => listed(&keys.collect::<Vec<_>>(), "and"),
        columns => columns.collect::<Value>(),
        rows,
        footnotes => footnotes.collect::<Value>(),
    }
}
