//! The cells of one sheet of an XLSX workbook.

use super::text::{rich_text, unescape};
use crate::base::sheet::cell::CellContent;
use crate::base::sheet::merge::MergedArea;
use crate::base::sheet::number::parse_plain;
use crate::base::sheet::workbook::builder::{CellPosition, CellStyle, SavedValue, WorkbookBuilder};
use crate::base::sheet::workbook::error::WorkbookError;
use crate::base::sheet::workbook::rich_text::RichText;
use crate::base::sheet::workbook::xml::{XmlElement, XmlReader};

/// What the cells of all the sheets refer to.
#[derive(Default)]
pub(super) struct SharedParts {
    pub(super) strings: Vec<RichText>,
    pub(super) styles: Vec<CellStyle>,
    plain_style: CellStyle,
    /// Programs that cannot calculate save 0 for each formula, and ask for a calculation.
    pub(super) awaits_calculation: bool,
}

impl SharedParts {
    pub(super) fn read_sheet(
        &self,
        text: &str,
        builder: &mut WorkbookBuilder,
    ) -> Result<(), WorkbookError> {
        let (mut xml, root) = XmlReader::open(text)?;
        let mut row_number = 0_u32;
        while let Some(element) = xml.next_element(&root)? {
            match element.name() {
                "col" if element.flag("hidden") == Some(true) => {
                    let first: u32 = element.parsed("min")?.unwrap_or(1);
                    let last = element.parsed("max")?.unwrap_or(first);
                    builder.hide_columns(first.saturating_sub(1)..last);
                }
                "row" => {
                    row_number = element.parsed("r")?.unwrap_or(row_number.saturating_add(1));
                    let row = row_number.saturating_sub(1);
                    self.read_row(&mut xml, &element, row, builder)?;
                }
                "mergeCell" => {
                    if let Some(area) = element.attribute("ref").as_deref().and_then(area) {
                        builder.merge(area);
                    }
                }
                // Drawings and extensions have elements of the same names.
                "extLst" | "controls" | "oleObjects" | "AlternateContent" => xml.skip(&element)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn read_row(
        &self,
        xml: &mut XmlReader,
        element: &XmlElement,
        row: u32,
        builder: &mut WorkbookBuilder,
    ) -> Result<(), WorkbookError> {
        let is_flat = element.parsed("ht").ok().flatten() == Some(0.0);
        if is_flat || element.flag("hidden") == Some(true) {
            builder.hide_row(row);
        }
        let mut next_column = 0;
        while let Some(cell) = xml.next_element(element)? {
            if cell.name() != "c" {
                continue;
            }
            let position = match cell.attribute("r") {
                Some(name) => position(&name).ok_or(WorkbookError::Damaged)?,
                None => (row, next_column),
            };
            next_column = position.1.saturating_add(1);
            self.read_cell(xml, &cell, position, builder)?;
        }
        Ok(())
    }

    fn read_cell(
        &self,
        xml: &mut XmlReader,
        cell: &XmlElement,
        position: CellPosition,
        builder: &mut WorkbookBuilder,
    ) -> Result<(), WorkbookError> {
        let mut has_formula = false;
        let mut saved = String::new();
        let mut inline = None;
        while let Some(element) = xml.next_element(cell)? {
            match element.name() {
                "f" => has_formula = true,
                "v" => saved = xml.text(&element)?,
                "is" => inline = Some(rich_text(xml, &element)?),
                _ => xml.skip(&element)?,
            }
        }
        let kind = cell.attribute("t");
        let is_placeholder =
            self.awaits_calculation && (saved.is_empty() || saved.parse() == Ok(0.0));
        let value = match (kind.as_deref(), saved.trim(), &inline) {
            (.., Some(text)) => SavedValue::Text(text),
            (None | Some("n" | "str"), ..) if has_formula && is_placeholder => {
                SavedValue::Uncalculated
            }
            (Some("str" | "inlineStr"), ..) => SavedValue::Text(&unescape(&saved).as_str().into()),
            (_, "", _) if has_formula => SavedValue::Uncalculated,
            (_, "", _) => return Ok(()),
            (Some("s"), index, _) => {
                let text = self.strings.get(index.parse::<usize>()?);
                SavedValue::Text(text.ok_or(WorkbookError::Damaged)?)
            }
            (Some("b"), "0" | "false", _) => SavedValue::Shown("false", CellContent::Text),
            (Some("b"), ..) => SavedValue::Shown("true", CellContent::Text),
            (Some("e"), error, _) => SavedValue::Shown(error, CellContent::Error),
            (Some("d"), date, _) => SavedValue::Shown(date, CellContent::Date),
            (_, text, _) => {
                let typed = SavedValue::Shown(text, CellContent::Text);
                parse_plain(text).map_or(typed, SavedValue::Number)
            }
        };
        let style = self.styles.get(cell.parsed::<usize>("s")?.unwrap_or(0));
        builder.add(position, value, style.unwrap_or(&self.plain_style))
    }
}

/// Reads a cell's name, such as `AB12`.
fn position(name: &str) -> Option<CellPosition> {
    let (letters, digits) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let column = letters.chars().try_fold(0_u32, |column, letter| {
        let place = letter.to_digit(36)?.checked_sub(9)?;
        column.checked_mul(26)?.checked_add(place)
    })?;
    let row: u32 = digits.parse().ok()?;
    Some((row.checked_sub(1)?, column.checked_sub(1)?))
}

/// Reads a range's name, such as `D2:D3`.
fn area(name: &str) -> Option<MergedArea> {
    let (first, last) = name.split_once(':')?;
    Some(MergedArea::new(position(first)?, position(last)?))
}
