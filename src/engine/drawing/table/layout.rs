//! What the header says of each column.

use super::column::{TableColumn, words};
use crate::base::sheet::Row;
use crate::base::source::{Diagnostic, enough};
use crate::engine::drawing::binder::Binder;
use crate::language::compile::{KindId, Library, Type};

const NAMES: [&str; 6] = ["name", "id", "feature", "имя", "название", "наименование"];
const REMARKS: [&str; 10] = [
    "note",
    "notes",
    "remark",
    "remarks",
    "description",
    "примечания",
    "comment",
    "comments",
    "примечание",
    "комментарий",
];

#[derive(Default)]
pub(super) struct TableLayout {
    pub(super) name: Option<usize>,
    pub(super) columns: Vec<TableColumn>,
    /// Each column's heading, or nothing.
    headings: Vec<String>,
    /// Pairs of columns that one row may not both fill. The first names a feature, and the second
    /// gives an input of that feature.
    exclusive: Vec<(usize, usize)>,
}

pub(super) fn is_name(heading: &str) -> bool {
    NAMES.contains(&words(heading).to_lowercase().as_str())
}

pub(super) fn is_remark(heading: &str) -> bool {
    heading.starts_with('#') || REMARKS.contains(&words(heading).to_lowercase().as_str())
}

impl Binder<'_> {
    pub(super) fn layout(&mut self, kind: KindId, header: Row<'_>) -> TableLayout {
        let mut layout = TableLayout {
            headings: (0..header.len()).map(|at| header.text(at).into()).collect(),
            ..TableLayout::default()
        };
        for (at, text) in header.cells() {
            let error = match self.column(kind, at, text) {
                Ok(new) if layout.columns.iter().any(|old| old.path().eq(new.path())) => {
                    Diagnostic::error(format!("there are two columns for `{}`", words(text)))
                        .with_help("remove one of them")
                }
                Ok(column) => {
                    layout.columns.push(column);
                    continue;
                }
                Err(_) if is_name(text) => {
                    layout.name.get_or_insert(at);
                    continue;
                }
                Err(_) if is_remark(text) => continue,
                Err(error) => {
                    let help = error.help().unwrap_or_default();
                    let help = format!("{help} (a heading that starts with `#` is passed over)");
                    error.with_help(help)
                }
            };
            self.errors.push(error.at(header.locate(at)));
            if enough(&self.errors) {
                break;
            }
        }
        for inner in layout
            .columns
            .iter()
            .filter(|column| !column.via.is_empty())
        {
            let outer = layout.columns.iter().filter(|outer| outer.leads_to(inner));
            layout
                .exclusive
                .extend(outer.map(|outer| (outer.at, inner.at)));
        }
        layout
    }
}

impl TableLayout {
    /// Whether a row is the header again, as at the top of each printed page.
    #[inline]
    pub(super) fn is_repeated_by(&self, row: Row<'_>) -> bool {
        let headings = self.headings.iter().enumerate();
        row.len() == self.headings.len() && headings.rev().all(|(at, text)| row.text(at) == text)
    }

    /// Refuses a row with a cell that would otherwise be passed over.
    #[inline]
    pub(super) fn check(&self, row: Row<'_>) -> Result<(), Diagnostic> {
        let is_filled = |at: usize| !row.text(at).is_empty();
        let is_bare = |at: usize| self.headings.get(at).is_none_or(String::is_empty);
        if let Some(at) = (0..row.len()).find(|&at| is_bare(at) && is_filled(at)) {
            let message = format!("`{}` stands in a column with no heading", row.text(at));
            let help = "give the column a heading, or check the row for a stray separator, such \
                        as a decimal comma";
            return Err(Diagnostic::error(message)
                .at(row.locate(at))
                .with_help(help));
        }
        let Some(&(outer, inner)) = self
            .exclusive
            .iter()
            .find(|&&(a, b)| is_filled(a) && is_filled(b))
        else {
            return Ok(());
        };
        let [whole, part] = [outer, inner].map(|at| words(&self.headings[at]));
        Err(
            Diagnostic::error(format!("this row gives both `{whole}` and `{part}`"))
                .at(row.locate(inner))
                .with_help(format!(
                    "name the `{whole}` or give its inputs, and leave the other cells empty"
                )),
        )
    }

    /// Takes a row's plain numbers, and says whether the row has nothing else.
    #[inline]
    pub(super) fn take_numbers(&mut self, row: Row<'_>) -> bool {
        let mut whole = true;
        for column in &mut self.columns {
            let value = column.plain_value(row);
            whole &= value.is_some() || row.text(column.at).is_empty();
            if let Some((_, values)) = &mut column.plain {
                values.push(value.unwrap_or(f64::NAN));
            }
        }
        whole
    }

    /// Whether a column holds the names of features of this kind.
    pub(super) fn refers_to(&self, library: &Library, kind: KindId) -> bool {
        let mut types = self
            .columns
            .iter()
            .map(|it| library.defs[it.input].ty.element());
        types.any(|ty| *ty == Type::Feature(kind))
    }
}
