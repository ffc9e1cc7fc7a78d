//! The styles of an OpenDocument spreadsheet, as far as they change what a cell says.

use rustc_hash::FxHashMap;

use crate::base::sheet::workbook::error::WorkbookError;
use crate::base::sheet::workbook::rich_text::{FontEffects, Script};
use crate::base::sheet::workbook::xml::{XmlElement, XmlReader};

/// A style of a table, a cell or a span of text. What it leaves unsaid is inherited.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct OdsStyle {
    is_struck: Option<bool>,
    script: Option<Script>,
    pub(super) hides_table: bool,
}

impl OdsStyle {
    pub(super) fn apply_to(self, font: FontEffects) -> FontEffects {
        FontEffects {
            is_struck: self.is_struck.unwrap_or(font.is_struck),
            script: self.script.unwrap_or(font.script),
        }
    }
}

#[derive(Default)]
pub(super) struct OdsStyles(FxHashMap<String, OdsStyle>);

impl OdsStyles {
    /// The style that an attribute of `element` names.
    pub(super) fn named_by(&self, element: &XmlElement, key: &str) -> Option<OdsStyle> {
        let name = element.attribute(key)?;
        Some(self.0.get(&*name).copied().unwrap_or_default())
    }

    /// Reads a `style:style`.
    pub(super) fn add(
        &mut self,
        xml: &mut XmlReader,
        element: &XmlElement,
    ) -> Result<(), WorkbookError> {
        let parent = self.named_by(element, "parent-style-name");
        let mut style = parent.unwrap_or_default();
        while let Some(properties) = xml.next_element(element)? {
            let line = properties.attribute("text-line-through-style");
            let line = line.or_else(|| properties.attribute("text-line-through-type"));
            style.is_struck = line.map(|line| line != "none").or(style.is_struck);
            let position = properties.attribute("text-position");
            style.script = position.as_deref().map(script).or(style.script);
            style.hides_table |= properties.flag("table:display") == Some(false);
        }
        let name = element.attribute("style:name").unwrap_or_default();
        self.0.insert(name.into_owned(), style);
        Ok(())
    }
}

/// Reads a position and a size, such as `super 58%` or `-33% 58%`.
fn script(position: &str) -> Script {
    match position.split([' ', '%']).next().unwrap_or_default() {
        "0" => Script::Baseline,
        height if height == "sub" || height.starts_with('-') => Script::Lowered,
        _ => Script::Raised,
    }
}
