//! A table's cells as they stand in a sheet or in TOML.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::base::limits;
use crate::base::sheet::{self, Heading, NumberError, Row, Sheet};
use crate::base::source::toml::{Document, Entry, Scalar};
use crate::base::source::{Diagnostic, Location, decode};
use crate::base::units::{Unit, split_number};
use crate::language::compile::RulesetFiles;

pub(super) struct RawTable {
    pub(super) headings: Vec<RawCell>,
    /// Each row has a cell for each heading.
    pub(super) rows: Vec<Vec<RawCell>>,
}

#[derive(Clone)]
pub(super) struct RawCell {
    /// The text without its footnote mark.
    pub(super) text: Arc<str>,
    pub(super) number: Result<f64, NumberError>,
    pub(super) mark: Option<usize>,
    pub(super) location: Location,
}

impl RawCell {
    /// A cell of typed text.
    pub(super) fn word(text: &str, location: Location) -> Self {
        let number = match split_number(text) {
            Ok((number, "")) => Ok(number.value),
            _ => Err(NumberError::NotANumber),
        };
        Self {
            text: text.trim().into(),
            number,
            mark: None,
            location,
        }
    }

    fn of_sheet(sheet: &Sheet, row: Row<'_>, column: usize, unit: &Unit, signs: &[&str]) -> Self {
        let (text, mark) = unmark(row.text(column), signs);
        let number = match mark {
            Some(_) => sheet.number(text),
            None => row
                .number_in(column, unit)
                .and_then(|number| number.ok_or(NumberError::NotANumber)),
        };
        Self {
            text: text.into(),
            number,
            mark,
            location: row.locate(column),
        }
    }

    fn of_toml(entry: &Entry<'_>, signs: &[&str]) -> Result<Self, Diagnostic> {
        let location = entry.location();
        Ok(match entry.scalar()? {
            Scalar::Text(text) => {
                let (text, mark) = unmark(text, signs);
                Self {
                    mark,
                    ..Self::word(text, location)
                }
            }
            Scalar::Bool(truth) => Self::word(&truth.to_string(), location),
            Scalar::Number(number) => Self {
                number: Ok(number),
                ..Self::word(&number.to_string(), location)
            },
        })
    }

    pub(super) fn error(&self, message: String) -> Diagnostic {
        Diagnostic::error(message).at(self.location.clone())
    }
}

fn unmark<'a>(text: &'a str, signs: &[&str]) -> (&'a str, Option<usize>) {
    let marked = signs
        .iter()
        .enumerate()
        .filter_map(|(mark, sign)| Some((text.strip_suffix(sign)?, mark)));
    // The longest sign wins, so that `**` is not read as `*`.
    let shortest = marked.min_by_key(|(text, _)| text.len());
    shortest.map_or((text, None), |(text, mark)| (text.trim_end(), Some(mark)))
}

impl RawTable {
    pub(super) fn from_file(
        file: &Entry<'_>,
        files: &RulesetFiles,
        signs: &[&str],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let one = |error| vec![error];
        let path = file.path().map_err(one)?;
        let (name, bytes) = files.named_at(path, file.location()).map_err(one)?;
        if path.to_lowercase().ends_with(".toml") {
            let decoded = decode(&name, bytes).map_err(one)?;
            warnings.extend(decoded.warning);
            let document = Document::parse(&decoded.source)?;
            let entries = document.root().entries().map_err(one)?;
            let known = ["columns", "rows"];
            return match entries.iter().find(|entry| !known.contains(&entry.key)) {
                Some(entry) => Err(one(entry.unknown(&known))),
                None => Self::from_toml(&entries, file.location(), signs),
            };
        }
        let mut sheets = sheet::open(&name, bytes).map_err(one)?;
        // A filter that was left on must not change what a look-up finds.
        for sheet in &mut sheets {
            sheet.unhide_rows();
        }
        let filled = sheets
            .iter()
            .filter(|sheet| sheet.rows().next_row().is_some());
        let mut tables: Vec<&Sheet> = filled.collect();
        // A sheet of notes beside the table has no heading with a unit.
        if tables.len() > 1 {
            tables.retain(|sheet| sheet.find_header(with_unit).is_some());
        }
        if tables.len() > 1 {
            tables.retain(|sheet| !sheet.is_hidden());
        }
        match tables[..] {
            [sheet] => {
                warnings.extend(sheet.warnings());
                Self::from_sheet(sheet, signs).map_err(one)
            }
            _ => Err(one(Diagnostic::error(format!(
                "`{path}` must hold exactly one table"
            ))
            .at(file.location())
            .with_help(
                "write one row of headings and the rows under it, on one sheet",
            ))),
        }
    }

    fn from_sheet(sheet: &Sheet, signs: &[&str]) -> Result<Self, Diagnostic> {
        let header = header(sheet);
        let mut rows = sheet.rows_from(header);
        let mut raw_table = Self {
            headings: Vec::new(),
            rows: Vec::new(),
        };
        let mut columns = BTreeMap::new();
        while let Some(row) = rows.next_row() {
            let cell = |(column, unit): (&usize, &Unit)| {
                RawCell::of_sheet(sheet, row, *column, unit, signs)
            };
            if row.id() == header {
                columns.extend(row.cells().map(|(column, text)| (column, unit_in(text))));
                raw_table.headings.extend(columns.iter().map(cell));
            } else if let Some((stray, text)) =
                row.cells().find(|(at, _)| !columns.contains_key(at))
            {
                return Err(Diagnostic::error(format!(
                    "`{text}` stands in a column with no heading"
                ))
                .at(row.locate(stray))
                .with_help("check the row for a stray separator, such as a decimal comma"));
            } else {
                raw_table.push(columns.iter().map(cell).collect(), || row.locate(0))?;
            }
        }
        Ok(raw_table)
    }

    pub(super) fn from_toml(
        entries: &[Entry<'_>],
        place: Location,
        signs: &[&str],
    ) -> Result<Self, Vec<Diagnostic>> {
        let get = |key: &str| entries.iter().find(|entry| entry.key == key);
        let (Some(columns), Some(rows)) = (get("columns"), get("rows")) else {
            let help = "give it a `file`, or both `columns` and `rows`";
            return Err(vec![
                Diagnostic::error("this table has no cells")
                    .at(place)
                    .with_help(help),
            ]);
        };
        let cells = |row: &Entry<'_>| {
            row.items()
                .iter()
                .map(|cell| RawCell::of_toml(cell, signs))
                .collect()
        };
        let headings: Result<_, _> = cells(columns);
        let mut raw_table = Self {
            headings: headings.map_err(|error| vec![error])?,
            rows: Vec::new(),
        };
        let add = |row: Entry<'_>| {
            cells(&row)
                .and_then(|cells| raw_table.push(cells, || row.location()))
                .err()
        };
        let errors: Vec<_> = rows
            .items()
            .into_iter()
            .filter_map(add)
            .take(limits::ERRORS)
            .collect();
        if errors.is_empty() {
            Ok(raw_table)
        } else {
            Err(errors)
        }
    }

    fn push(
        &mut self,
        row: Vec<RawCell>,
        place: impl FnOnce() -> Location,
    ) -> Result<(), Diagnostic> {
        if row.len() != self.headings.len() {
            let cells = row.len();
            let columns = self.headings.len();
            return Err(Diagnostic::error(format!(
                "this row has {cells} cells for {columns} columns"
            ))
            .at(place())
            .with_help("write `\"\"` for an empty cell"));
        }
        self.rows.push(row);
        check_cells(self.cells(), place)
    }

    pub(super) fn cells(&self) -> usize {
        self.rows.len() * self.headings.len()
    }
}

/// Refuses a ruleset whose tables have reached this many cells at `place`.
pub(in crate::language::compile) fn check_cells(
    cells: usize,
    place: impl FnOnce() -> Location,
) -> Result<(), Diagnostic> {
    if cells <= limits::TABLE_CELLS {
        return Ok(());
    }
    let message = format!(
        "the ruleset's tables have more than {} cells",
        limits::TABLE_CELLS
    );
    Err(Diagnostic::error(message)
        .at(place())
        .with_help("split it into several rulesets"))
}

/// The header is the first row that is not a title. A title is a lone cell above a wider row, or
/// words above the heading of a lone column.
fn header(sheet: &Sheet) -> sheet::RowId {
    let mut rows = sheet.rows();
    let first = rows.next_row().map(|row| (row.id(), row.cells().count()));
    let mut wide = first.filter(|&(_, cells)| cells > 1);
    for _ in 0..limits::HEADER_ROWS {
        let Some(row) = rows.next_row().filter(|_| wide.is_none()) else {
            break;
        };
        wide = Some((row.id(), row.cells().count())).filter(|&(_, cells)| cells > 1);
    }
    let by_unit = sheet.find_header(with_unit);
    by_unit
        .or(wide.or(first).map(|(id, _)| id))
        .unwrap_or_default()
}

/// The unit in a heading. A faulty one is reported when the columns are checked.
fn unit_in(heading: &str) -> Unit {
    let written = Heading::parse(heading).unit.unwrap_or_default();
    Unit::parse(written).unwrap_or(Unit::NONE)
}

fn with_unit(heading: &str) -> usize {
    usize::from(heading.contains('[') && Heading::parse(heading).unit.is_some())
}
