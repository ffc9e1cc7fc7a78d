//! One cell of an OpenDocument spreadsheet, which is saved with the text that it shows.

use super::styles::OdsStyles;
use crate::base::sheet::cell::CellContent;
use crate::base::sheet::workbook::builder::{CellStyle, SavedValue};
use crate::base::sheet::workbook::error::WorkbookError;
use crate::base::sheet::workbook::number_format::NumberFormat;
use crate::base::sheet::workbook::rich_text::{FontEffects, RichText};
use crate::base::sheet::workbook::xml::{XmlElement, XmlNode, XmlReader};

pub(super) struct OdsCell {
    value: OdsValue,
    pub(super) style: CellStyle,
}

enum OdsValue {
    Number(f64),
    Text(RichText),
    Shown(String, CellContent),
    Uncalculated,
}

impl OdsCell {
    /// Reads a `table:table-cell`, unless it is empty.
    pub(super) fn read(
        xml: &mut XmlReader,
        cell: &XmlElement,
        styles: &OdsStyles,
        font: FontEffects,
    ) -> Result<Option<Self>, WorkbookError> {
        let text = paragraphs(xml, cell, styles, font)?;
        let flat = text.flatten(font);
        let shown = flat.kept + &flat.struck;
        let mut format = NumberFormat::default();
        let is_error = cell.attribute("calcext:value-type").as_deref() == Some("error");
        let saved = |key| cell.attribute(key).map_or(shown.clone(), Into::into);
        let kind = cell.attribute("office:value-type");
        let value = match (kind.as_deref(), cell.parsed::<f64>("office:value")?) {
            _ if is_error => OdsValue::Shown(shown, CellContent::Error),
            (Some("date"), _) => OdsValue::Shown(saved("date-value"), CellContent::Date),
            (Some("time"), _) => OdsValue::Shown(saved("time-value"), CellContent::Date),
            (Some("boolean"), _) => OdsValue::Shown(saved("boolean-value"), CellContent::Text),
            (Some("percentage"), Some(number)) => {
                format = NumberFormat::parse("General%");
                OdsValue::Number(number)
            }
            (None | Some("float" | "currency"), Some(number)) => {
                match format_code(&shown, number) {
                    Some(code) => {
                        format = NumberFormat::parse(&code);
                        OdsValue::Number(number)
                    }
                    None => OdsValue::Text(text),
                }
            }
            _ if !shown.is_empty() => OdsValue::Text(text),
            (None, _) if cell.attribute("table:formula").is_some() => OdsValue::Uncalculated,
            _ => match cell.attribute("string-value") {
                Some(text) if !text.is_empty() => OdsValue::Text(RichText::from(&*text)),
                _ => return Ok(None),
            },
        };
        let format = format.into();
        let style = CellStyle { format, font };
        Ok(Some(Self { value, style }))
    }

    pub(super) fn value(&self) -> SavedValue<'_> {
        match &self.value {
            OdsValue::Number(number) => SavedValue::Number(*number),
            OdsValue::Text(text) => SavedValue::Text(text),
            OdsValue::Shown(text, content) => SavedValue::Shown(text, *content),
            OdsValue::Uncalculated => SavedValue::Uncalculated,
        }
    }
}

fn paragraphs(
    xml: &mut XmlReader,
    cell: &XmlElement,
    styles: &OdsStyles,
    font: FontEffects,
) -> Result<RichText, WorkbookError> {
    let mut text = RichText::default();
    while let Some(paragraph) = xml.next_element(cell)? {
        // Comments and drawings have paragraphs of their own.
        if !matches!(paragraph.name(), "p" | "h") {
            xml.skip(&paragraph)?;
            continue;
        }
        text.start_line();
        // The font inside each open element, with that element's depth.
        let mut fonts: Vec<(usize, FontEffects)> = Vec::new();
        while let Some(node) = xml.next_node(&paragraph)? {
            let depth = xml.depth() - usize::from(matches!(node, XmlNode::Element(_)));
            fonts.truncate(fonts.partition_point(|&(opened, _)| opened <= depth));
            let outer = fonts.last().map_or(font, |&(_, font)| font);
            match node {
                XmlNode::Text(piece) => text.push(&piece, Some(outer)),
                XmlNode::Element(element) => match element.name() {
                    "s" | "tab" => text.push(" ", Some(outer)),
                    "line-break" => text.start_line(),
                    _ => {
                        let style = styles.named_by(&element, "style-name");
                        fonts.push((depth + 1, style.unwrap_or_default().apply_to(outer)));
                    }
                },
            }
        }
    }
    Ok(text)
}

/// The format that shows `number` as `shown`, unless words stand among its digits.
fn format_code(shown: &str, number: f64) -> Option<String> {
    let is_word = |c: char| !c.is_ascii_digit();
    let from_digits = shown.trim_start_matches(is_word);
    let digits = from_digits.trim_end_matches(is_word);
    if digits.is_empty() {
        return Some(String::new());
    }
    if digits.contains(|c| is_word(c) && !".,' \u{a0}\u{202f}/E+-".contains(c)) {
        return None;
    }
    let before = shown.strip_suffix(from_digits)?;
    let after = from_digits.strip_prefix(digits)?;
    let decimals = match digits.split_once(['.', ',']) {
        _ if number.abs() >= 1000.0 || digits.contains(['E', '/']) => None,
        Some((_, decimals)) => Some(decimals.len()),
        None if before.ends_with(['.', ',']) => Some(digits.len()),
        None => Some(0),
    };
    let places = match decimals {
        None => "General".into(),
        Some(0) => "0".into(),
        Some(count) => format!("0.{}", "0".repeat(count)),
    };
    let escaped = |text: &str| text.chars().flat_map(|c| ['\\', c]).collect::<String>();
    let before = escaped(before.trim_end_matches(['.', ',']));
    // A negative number's text has its sign already, so the code needs a second section.
    let section = format!("{before}{places}{}", escaped(after));
    Some(format!("{section};{section}"))
}
