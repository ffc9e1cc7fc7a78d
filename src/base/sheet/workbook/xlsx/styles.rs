//! The number formats and fonts of an XLSX workbook.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::limits::WORKBOOK_CELLS;
use crate::base::sheet::workbook::builder::CellStyle;
use crate::base::sheet::workbook::error::WorkbookError;
use crate::base::sheet::workbook::number_format::NumberFormat;
use crate::base::sheet::workbook::rich_text::{FontEffects, Script};
use crate::base::sheet::workbook::xml::{XmlElement, XmlReader};

/// The styles that cells refer to by index.
pub(super) fn read(text: &str) -> Result<Vec<CellStyle>, WorkbookError> {
    let (mut xml, root) = XmlReader::open(text)?;
    let mut formats: FxHashMap<u32, Rc<NumberFormat>> = FxHashMap::default();
    let mut fonts = Vec::new();
    let mut styles = Vec::new();
    while let Some(list) = xml.next_element(&root)? {
        while let Some(item) = xml.next_element(&list)? {
            match (list.name(), item.name()) {
                ("numFmts", "numFmt") => {
                    let code = item.attribute("formatCode").unwrap_or_default();
                    let id = item.parsed("numFmtId")?.unwrap_or(0);
                    formats.insert(id, NumberFormat::parse(&code).into());
                }
                ("fonts", "font") => fonts.push(font(&mut xml, &item)?),
                ("cellXfs", "xf") if styles.len() < WORKBOOK_CELLS => {
                    let id = item.parsed("numFmtId")?.unwrap_or(0);
                    let built_in = || NumberFormat::built_in(id).into();
                    let font = fonts.get(item.parsed::<usize>("fontId")?.unwrap_or(0));
                    styles.push(CellStyle {
                        format: Rc::clone(formats.entry(id).or_insert_with(built_in)),
                        font: font.copied().unwrap_or_default(),
                    });
                }
                _ => {}
            }
        }
    }
    Ok(styles)
}

/// Reads the font of a style, or of a run of text.
pub(super) fn font(xml: &mut XmlReader, font: &XmlElement) -> Result<FontEffects, WorkbookError> {
    let mut effects = FontEffects::default();
    while let Some(property) = xml.next_element(font)? {
        match (property.name(), property.attribute("val").as_deref()) {
            ("strike", _) => effects.is_struck = property.flag("val").unwrap_or(true),
            ("vertAlign", Some("superscript")) => effects.script = Script::Raised,
            ("vertAlign", Some("subscript")) => effects.script = Script::Lowered,
            _ => {}
        }
    }
    Ok(effects)
}
