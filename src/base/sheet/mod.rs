//! Sheets: rows of cells, from delimited text or from a workbook.

mod delimited;
mod grid;
mod heading;
mod number;
mod row;
mod separator;
#[cfg(test)]
mod tests;
mod workbook;

use std::sync::{Arc, OnceLock};

use self::delimited::{Delimited, Scanner};
use self::grid::Grid;
pub(crate) use self::heading::Heading;
use self::number::Convention;
pub(crate) use self::number::NumberError;
pub(crate) use self::row::{Row, RowId, Rows};
use crate::base::limits;
use crate::base::source::{CellAddress, Diagnostic, Location, decode};

/// Opens a CSV, TSV, XLSX, XLS or ODS file, whatever its name says. There is at least one sheet.
pub(crate) fn open(name: &str, bytes: Vec<u8>) -> Result<Vec<Sheet>, Diagnostic> {
    if workbook::is_workbook(&bytes) {
        let grids = workbook::read(name, &bytes)?.into_iter();
        return Ok(grids.map(|g| Sheet::new(Body::Grid(g), None)).collect());
    }
    let decoded = decode(name, bytes)?;
    let body = Body::Delimited(Delimited::new(decoded.source)?);
    Ok(vec![Sheet::new(body, decoded.warning)])
}

/// A delimited text, or one sheet of a workbook. Columns count from 0.
#[derive(Debug)]
pub(crate) struct Sheet {
    body: Body,
    warning: Option<Diagnostic>,
    /// Worked out when the first number turns up that can be read in two ways.
    convention: OnceLock<Convention>,
}

#[derive(Debug)]
enum Body {
    Delimited(Delimited),
    Grid(Grid),
}

impl Sheet {
    fn new(body: Body, warning: Option<Diagnostic>) -> Self {
        Self {
            body,
            warning,
            convention: OnceLock::new(),
        }
    }

    /// The name on the sheet's tab. A delimited text has none.
    pub(crate) fn name(&self) -> Option<&str> {
        match &self.body {
            Body::Delimited(_) => None,
            Body::Grid(grid) => Some(&grid.name),
        }
    }

    /// The name of the file that holds the sheet.
    pub(crate) fn file(&self) -> &str {
        match &self.body {
            Body::Delimited(delimited) => delimited.source.name(),
            Body::Grid(grid) => &grid.file,
        }
    }

    /// What was guessed in opening the sheet, which the user should be told.
    pub(crate) fn warning(&self) -> Option<&Diagnostic> {
        self.warning.as_ref()
    }

    /// The rows that are not blank.
    pub(crate) fn rows(&self) -> Rows<'_> {
        self.rows_from(match &self.body {
            Body::Delimited(delimited) => delimited.first,
            Body::Grid(_) => RowId::default(),
        })
    }

    /// The rows that are not blank, starting with `first`.
    pub(crate) fn rows_from(&self, first: RowId) -> Rows<'_> {
        Rows::new(self, first)
    }

    /// The row near the top whose cells score most in sum: the first such, and none if all score 0.
    pub(crate) fn find_header(&self, score: impl Fn(&str) -> usize) -> Option<RowId> {
        let mut rows = self.rows();
        let mut best = (0, None);
        for _ in 0..limits::HEADER_ROWS {
            let Some(row) = rows.next_row() else { break };
            let total = row.cells().map(|(_, text)| score(text)).sum();
            if total > best.0 {
                best = (total, Some(row.id()));
            }
        }
        best.1
    }

    /// Reads a number as this sheet writes them, such as the `1,6` of `1,6 µm`.
    #[inline]
    pub(crate) fn number(&self, text: &str) -> Result<f64, NumberError> {
        number::parse(text, || *self.convention.get_or_init(|| self.survey()))
    }

    fn survey(&self) -> Convention {
        let commas_separate = matches!(&self.body, Body::Delimited(d) if d.separator == b',');
        let mut convention = Convention::new(commas_separate);
        let mut rows = self.rows();
        while let Some(row) = rows.next_row().filter(|_| !convention.has_seen_enough()) {
            row.typed_texts().for_each(|text| convention.observe(text));
        }
        convention
    }

    /// The place of a cell, filled or not.
    pub(crate) fn locate(&self, row: RowId, column: usize) -> Location {
        self.locate_with(None, row, column)
    }

    /// A scanner that is at the row already saves splitting it again.
    fn locate_with(&self, scanner: Option<&Scanner<'_>>, row: RowId, column: usize) -> Location {
        let (location, sheet) = match &self.body {
            Body::Delimited(delimited) => (delimited.locate(scanner, row, column), None),
            Body::Grid(grid) => (grid.locate(row, column), Some(Arc::clone(&grid.name))),
        };
        location.in_cell(CellAddress {
            sheet,
            row: row.index,
            column: column as u32,
        })
    }
}

/// Strips the padding that editors and exports leave around a cell's text.
fn trim(text: &str) -> &str {
    text.trim_matches(is_padding)
}

fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\0' | '\x1a' | '\u{200b}' | '\u{feff}')
}
