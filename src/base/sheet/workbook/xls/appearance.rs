//! How the cells of an XLS file look: formats, fonts, and hidden rows and columns.
//!
//! The numbers in brackets are sections of [MS-XLS].

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::record::XlsRecord;
use crate::base::sheet::workbook::builder::{CellPosition, CellStyle};
use crate::base::sheet::workbook::error::WorkbookError;
use crate::base::sheet::workbook::number_format::NumberFormat;
use crate::base::sheet::workbook::rich_text::{FontEffects, RichText, Script};

const BOF: u16 = 0x0809;
const BOUND_SHEET: u16 = 0x0085;
const COL_INFO: u16 = 0x007d;
const EOF: u16 = 0x000a;
const FONT: u16 = 0x0031;
const FORMAT: u16 = 0x041e;
const FORMULA: u16 = 0x0006;
const LABEL: u16 = 0x0204;
const LABEL_SST: u16 = 0x00fd;
const MUL_RK: u16 = 0x00bd;
const NUMBER: u16 = 0x0203;
const RK: u16 = 0x027e;
const ROW: u16 = 0x0208;
const SST: u16 = 0x00fc;
const XF: u16 = 0x00e0;

/// The version of Excel 97 and later.
const BIFF8: u16 = 0x0600;

/// What all the sheets refer to. It is empty for a file from before Excel 97.
#[derive(Default)]
pub(super) struct XlsGlobals {
    fonts: Vec<FontEffects>,
    formats: FxHashMap<u16, Rc<NumberFormat>>,
    styles: Vec<CellStyle>,
    /// The shared strings that have fonts of their own, by index.
    rich_texts: FxHashMap<u32, RichText>,
    /// Where each sheet starts in the stream, by name.
    offsets: FxHashMap<String, u32>,
}

#[derive(Default)]
pub(super) struct SheetAppearance<'a> {
    pub(super) styles: FxHashMap<CellPosition, &'a CellStyle>,
    pub(super) rich_texts: FxHashMap<CellPosition, &'a RichText>,
    pub(super) hidden_rows: Vec<u32>,
    pub(super) hidden_columns: Vec<Range<u32>>,
}

impl XlsGlobals {
    pub(super) fn read(stream: &[u8]) -> Result<Self, WorkbookError> {
        let mut globals = Self::default();
        let is_biff8 = |mut first: XlsRecord| first.kind == BOF && first.u16().ok() == Some(BIFF8);
        if XlsRecord::first(stream).is_ok_and(is_biff8) {
            for_each_record(stream, |record| globals.add(record))?;
        }
        Ok(globals)
    }

    fn add(&mut self, record: &mut XlsRecord) -> Result<(), WorkbookError> {
        match record.kind {
            FONT => self.fonts.push(font(record)?),
            FORMAT => {
                let id = record.u16()?;
                let length = record.u16()?;
                let code = text(record, length)?;
                self.formats.insert(id, NumberFormat::parse(&code).into());
            }
            XF => {
                let font = self.font(record.u16()?);
                let id = record.u16()?;
                let built_in = || NumberFormat::built_in(id.into()).into();
                let format = Rc::clone(self.formats.entry(id).or_insert_with(built_in));
                self.styles.push(CellStyle { format, font });
            }
            BOUND_SHEET => {
                let offset = record.u32()?;
                record.skip(2)?;
                let length = record.u8()?;
                self.offsets.insert(text(record, length.into())?, offset);
            }
            SST => {
                record.skip(8)?;
                let mut index = 0;
                while !record.is_finished() {
                    let rich_text = self.shared_string(record)?;
                    self.rich_texts.extend(rich_text.map(|text| (index, text)));
                    index += 1;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// No font has the index 4 (2.5.129).
    fn font(&self, index: u16) -> FontEffects {
        let position = usize::from(index) - usize::from(index > 4);
        self.fonts.get(position).copied().unwrap_or_default()
    }

    /// Reads a string, and gives it if it has fonts of its own (2.5.293).
    fn shared_string(&self, record: &mut XlsRecord) -> Result<Option<RichText>, WorkbookError> {
        let length = record.u16()?;
        let flags = record.u8()?;
        let runs = if flags & 8 == 0 { 0 } else { record.u16()? };
        let phonetic_bytes = if flags & 4 == 0 { 0 } else { record.u32()? };
        let units = record.units(length, flags)?;
        let mut text = RichText::default();
        let mut start = 0;
        let mut font = None;
        let piece = |range| String::from_utf16_lossy(units.get(range).unwrap_or_default());
        for _ in 0..runs {
            let end = usize::from(record.u16()?).clamp(start, units.len());
            text.push(&piece(start..end), font);
            font = Some(self.font(record.u16()?));
            start = end;
        }
        record.skip(phonetic_bytes)?;
        if runs == 0 {
            return Ok(None);
        }
        text.push(&piece(start..units.len()), font);
        Ok(Some(text))
    }

    pub(super) fn sheet(
        &self,
        stream: &[u8],
        name: &str,
    ) -> Result<SheetAppearance<'_>, WorkbookError> {
        let mut sheet = SheetAppearance::default();
        if let Some(&offset) = self.offsets.get(name) {
            let records = stream.get(offset as usize..).unwrap_or_default();
            for_each_record(records, |record| self.add_to(&mut sheet, record))?;
        }
        Ok(sheet)
    }

    fn add_to<'a>(
        &'a self,
        sheet: &mut SheetAppearance<'a>,
        record: &mut XlsRecord,
    ) -> Result<(), WorkbookError> {
        let kind = record.kind;
        match kind {
            ROW => {
                let row = record.u16()?;
                record.skip(10)?;
                if record.u8()? & 0x20 != 0 {
                    sheet.hidden_rows.push(row.into());
                }
            }
            COL_INFO => {
                let first = u32::from(record.u16()?);
                let last = u32::from(record.u16()?);
                record.skip(4)?;
                if record.u8()? & 1 != 0 {
                    sheet.hidden_columns.push(first..last + 1);
                }
            }
            FORMULA | LABEL | LABEL_SST | MUL_RK | NUMBER | RK => {
                let row = u32::from(record.u16()?);
                let first = u32::from(record.u16()?);
                // Each cell of a `MulRk` has two bytes of style and four of value.
                let count = if kind == MUL_RK {
                    record.remaining() as u32 / 6
                } else {
                    1
                };
                for column in first..first + count {
                    if let Some(style) = self.styles.get(usize::from(record.u16()?)) {
                        sheet.styles.insert((row, column), style);
                    }
                    if kind == MUL_RK {
                        record.skip(4)?;
                    }
                }
                if kind == LABEL_SST
                    && let Some(text) = self.rich_texts.get(&record.u32()?)
                {
                    sheet.rich_texts.insert((row, first), text);
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// Visits the records from a `BOF` to its `EOF`, without those of the charts between them.
fn for_each_record(
    mut stream: &[u8],
    mut visit: impl FnMut(&mut XlsRecord) -> Result<(), WorkbookError>,
) -> Result<(), WorkbookError> {
    let mut depth = 0_usize;
    while !stream.is_empty() {
        let mut record = XlsRecord::first(stream)?;
        match record.kind {
            BOF => depth += 1,
            EOF if depth <= 1 => break,
            EOF => depth -= 1,
            _ if depth <= 1 => visit(&mut record)?,
            _ => {}
        }
        stream = record.rest;
    }
    Ok(())
}

/// Reads a `Font` (2.4.122).
fn font(record: &mut XlsRecord) -> Result<FontEffects, WorkbookError> {
    record.skip(2)?;
    let is_struck = record.u16()? & 8 != 0;
    record.skip(4)?;
    let script = match record.u16()? {
        1 => Script::Raised,
        2 => Script::Lowered,
        _ => Script::Baseline,
    };
    Ok(FontEffects { is_struck, script })
}

fn text(record: &mut XlsRecord, length: u16) -> Result<String, WorkbookError> {
    // Some programs leave out the flags of an empty text.
    if length == 0 {
        return Ok(String::new());
    }
    let flags = record.u8()?;
    Ok(String::from_utf16_lossy(&record.units(length, flags)?))
}
