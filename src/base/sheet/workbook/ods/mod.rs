//! OpenDocument spreadsheets.

mod cell;
mod styles;

use std::ops::Range;

use self::cell::OdsCell;
use self::styles::{OdsStyle, OdsStyles};
use super::archive::Archive;
use super::builder::WorkbookBuilder;
use super::error::WorkbookError;
use super::rich_text::FontEffects;
use super::xml::{XmlElement, XmlReader};
use crate::base::limits::{SHEET_COLUMNS, WORKBOOK_CELLS};
use crate::base::sheet::merge::MergedArea;

const MANIFEST: &str = "META-INF/manifest.xml";

pub(super) fn read(
    archive: &mut Archive,
    builder: &mut WorkbookBuilder,
) -> Result<(), WorkbookError> {
    if archive.has(MANIFEST) && archive.text(MANIFEST)?.contains("encryption-data") {
        return Err(WorkbookError::Encrypted);
    }
    let mut styles = OdsStyles::default();
    for part in ["styles.xml", "content.xml"] {
        if !archive.has(part) {
            continue;
        }
        let text = archive.text(part)?;
        let (mut xml, root) = XmlReader::open(&text)?;
        while let Some(element) = xml.next_element(&root)? {
            match element.name() {
                "style" => styles.add(&mut xml, &element)?,
                "table" => OdsTable::new(&styles, builder).read(&mut xml, &element)?,
                // A text document, and the saved results of links, have tables that are no sheets.
                "text" | "dde-links" | "master-styles" => xml.skip(&element)?,
                _ => {}
            }
        }
    }
    Ok(())
}

/// One sheet, while it is read.
struct OdsTable<'a, 'file> {
    styles: &'a OdsStyles,
    builder: &'a mut WorkbookBuilder<'file>,
    /// The style of the cells that name none, for each column.
    column_styles: Vec<OdsStyle>,
}

impl<'a, 'file> OdsTable<'a, 'file> {
    fn new(styles: &'a OdsStyles, builder: &'a mut WorkbookBuilder<'file>) -> Self {
        Self {
            styles,
            builder,
            column_styles: Vec::new(),
        }
    }

    fn read(mut self, xml: &mut XmlReader, table: &XmlElement) -> Result<(), WorkbookError> {
        let name = table.attribute("table:name").unwrap_or_default();
        let style = self.styles.named_by(table, "style-name");
        let is_hidden = style.is_some_and(|style| style.hides_table);
        self.builder.start_sheet(&name, is_hidden);
        let mut rows = 0..0;
        let mut columns = 0..0;
        while let Some(element) = xml.next_element(table)? {
            match element.name() {
                "table-column" => {
                    columns = repeated(&element, "number-columns-repeated", columns.end)?;
                    let style = self.styles.named_by(&element, "default-cell-style-name");
                    let count = SHEET_COLUMNS.min(columns.end as usize);
                    self.column_styles.resize(count, style.unwrap_or_default());
                    if is_collapsed(&element) {
                        self.builder.hide_columns(columns.clone());
                    }
                }
                "table-row" => {
                    rows = repeated(&element, "number-rows-repeated", rows.end)?;
                    self.read_rows(xml, &element, rows.clone())?;
                }
                "shapes" => xml.skip(&element)?,
                _ => {}
            }
        }
        self.builder.end_sheet()
    }

    /// Reads one `table:table-row`, which stands for all of `rows`.
    fn read_rows(
        &mut self,
        xml: &mut XmlReader,
        element: &XmlElement,
        rows: Range<u32>,
    ) -> Result<(), WorkbookError> {
        let row_style = self.styles.named_by(element, "default-cell-style-name");
        let mut cells = Vec::new();
        let mut columns = 0..0;
        while let Some(cell) = xml.next_element(element)? {
            columns = repeated(&cell, "number-columns-repeated", columns.end)?;
            let column_style = self.column_styles.get(columns.start as usize).copied();
            let style = self.styles.named_by(&cell, "style-name");
            let style = style.or(row_style).or(column_style).unwrap_or_default();
            let font = style.apply_to(FontEffects::default());
            if let Some(filled) = OdsCell::read(xml, &cell, self.styles, font)? {
                cells.push((columns.clone(), filled));
                self.merge(&cell, rows.start, columns.start)?;
            }
        }
        // A few bytes can repeat a cell a billion times.
        let width: usize = cells.iter().map(|(columns, _)| columns.len()).sum();
        if width.saturating_mul(rows.len()) > WORKBOOK_CELLS {
            return Err(WorkbookError::TooManyCells);
        }
        let is_hidden = is_collapsed(element);
        for row in rows.take_while(|_| width > 0) {
            if is_hidden {
                self.builder.hide_row(row);
            }
            for (columns, cell) in &cells {
                for column in columns.clone() {
                    self.builder.add((row, column), cell.value(), &cell.style)?;
                }
            }
        }
        Ok(())
    }

    fn merge(&mut self, cell: &XmlElement, row: u32, column: u32) -> Result<(), WorkbookError> {
        let rows = repeated(cell, "number-rows-spanned", row)?;
        let columns = repeated(cell, "number-columns-spanned", column)?;
        if rows.len() > 1 || columns.len() > 1 {
            self.builder.merge(MergedArea { rows, columns });
        }
        Ok(())
    }
}

/// The rows or columns that an element stands for, from `start` on.
fn repeated(element: &XmlElement, key: &str, start: u32) -> Result<Range<u32>, WorkbookError> {
    let count = element.parsed(key)?.unwrap_or(1).max(1);
    Ok(start..start.saturating_add(count))
}

fn is_collapsed(element: &XmlElement) -> bool {
    let visibility = element.attribute("visibility");
    visibility.is_some_and(|visibility| visibility != "visible")
}
