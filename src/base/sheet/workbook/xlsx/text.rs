//! The texts of an XLSX workbook.

use super::styles;
use crate::base::limits::WORKBOOK_CELLS;
use crate::base::sheet::workbook::error::WorkbookError;
use crate::base::sheet::workbook::rich_text::RichText;
use crate::base::sheet::workbook::xml::{XmlElement, XmlReader};

/// The texts that cells refer to by index.
pub(super) fn shared_strings(text: &str) -> Result<Vec<RichText>, WorkbookError> {
    let (mut xml, root) = XmlReader::open(text)?;
    let mut strings = Vec::new();
    while let Some(item) = xml.next_element(&root)? {
        if strings.len() == WORKBOOK_CELLS {
            return Err(WorkbookError::TooManyCells);
        }
        strings.push(rich_text(&mut xml, &item)?);
    }
    Ok(strings)
}

/// Reads a shared or an inline string.
pub(super) fn rich_text(xml: &mut XmlReader, item: &XmlElement) -> Result<RichText, WorkbookError> {
    let mut text = RichText::default();
    let mut font = None;
    while let Some(element) = xml.next_element(item)? {
        match element.name() {
            "r" => font = None,
            "rPr" => font = Some(styles::font(xml, &element)?),
            "t" => text.push(&unescape(&xml.text(&element)?), font),
            // A guide to pronunciation.
            "rPh" => xml.skip(&element)?,
            _ => {}
        }
    }
    Ok(text)
}

/// Replaces each escape such as `_x000D_` by its character.
pub(super) fn unescape(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("_x") {
        plain += before;
        let escape = after.split_at_checked(4).and_then(|(code, tail)| {
            let character = char::from_u32(u32::from_str_radix(code, 16).ok()?)?;
            Some((character, tail.strip_prefix('_')?))
        });
        match escape {
            Some((character, _)) => plain.push(character),
            None => plain += "_x",
        }
        rest = escape.map_or(after, |(_, tail)| tail);
    }
    plain + rest
}
