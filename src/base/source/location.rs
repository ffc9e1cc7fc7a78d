//! Places in files.

use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use super::{PageMap, Source, Span};

/// A cell of a sheet. Rows and columns count from 0.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct CellAddress {
    /// The sheet's name, in a workbook.
    pub(crate) sheet: Option<Arc<str>>,
    pub(crate) row: u32,
    pub(crate) column: u32,
}

impl fmt::Display for CellAddress {
    /// Writes the address as a spreadsheet does: `B7`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letters: Vec<char> =
            std::iter::successors(Some(self.column), |rest| (rest / 26).checked_sub(1))
                .map(|rest| char::from(b'A' + (rest % 26) as u8))
                .collect();
        let letters: String = letters.into_iter().rev().collect();
        write!(f, "{letters}{}", self.row + 1)
    }
}

/// A point on a page of a drawing, in the page's own units with y upwards.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, serde::Deserialize)]
pub(crate) struct PagePoint {
    /// Counted from 1.
    pub(crate) page: usize,
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl PagePoint {
    /// Rounded, since saving a drawing again can move a point by its last digits.
    pub(crate) fn new(page: usize, x: f64, y: f64) -> Self {
        let rounded = |value: f64| (value * 1e3).round() / 1e3;
        Self {
            page,
            x: rounded(x),
            y: rounded(y),
        }
    }
}

impl fmt::Display for PagePoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "page {} at ({:.1}, {:.1})", self.page, self.x, self.y)
    }
}

/// How a place is known, besides its line and column.
#[derive(Clone)]
enum Address {
    Cell(CellAddress),
    /// A file that is not text has no lines of its own, and its line is one of a list of its marks.
    Page {
        point: PagePoint,
        is_text: bool,
        map: Arc<PageMap>,
    },
    /// An instance of a STEP file, by its number.
    Instance(u64),
}

/// A place in a file: a line and column, a cell of a sheet, or a point on a page.
#[derive(Clone)]
pub struct Location {
    source: Arc<Source>,
    span: Span,
    address: Option<Arc<Address>>,
}

impl Source {
    pub(crate) fn at(self: &Arc<Self>, span: impl Into<Span>) -> Location {
        Location {
            source: Arc::clone(self),
            span: span.into(),
            address: None,
        }
    }
}

impl Location {
    /// Marks this place as a cell of a sheet.
    pub(crate) fn in_cell(mut self, cell: CellAddress) -> Self {
        self.address = Some(Arc::new(Address::Cell(cell)));
        self
    }

    /// Marks this place as a point on a page, in a file that is text or is not.
    pub(crate) fn on_page(mut self, point: PagePoint, map: Arc<PageMap>, is_text: bool) -> Self {
        self.address = Some(Arc::new(Address::Page {
            point,
            is_text,
            map,
        }));
        self
    }

    /// Marks this place as an instance of a STEP file.
    pub(crate) fn in_instance(mut self, number: u64) -> Self {
        self.address = Some(Arc::new(Address::Instance(number)));
        self
    }

    /// Whether a CAD system wrote the text here, so that it means nothing to a reviewer.
    pub(crate) fn is_drawn(&self) -> bool {
        self.address.is_some() && self.cell_address().is_none()
    }

    /// Whether both are the same text of one file, and the same point if they have one.
    pub(crate) fn is_at(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.source, &other.source)
            && self.span == other.span
            && self.point() == other.point()
    }

    /// How a person finds this place in its file: `Page 1, zone B4`, `cell B7` or `line 8`.
    pub(crate) fn in_words(&self) -> String {
        match self.address.as_deref() {
            Some(Address::Page { point, map, .. }) => map.describe((point.x, point.y).into()),
            Some(Address::Instance(number)) => format!("#{number}, line {}", self.line()),
            Some(Address::Cell(cell)) => match &cell.sheet {
                Some(sheet) => format!("{sheet}!{cell}"),
                None => format!("cell {cell}"),
            },
            None if self.is_whole_file() => "the whole drawing".into(),
            None => format!("line {}", self.line()),
        }
    }

    /// The same, after the file's name unless that is `file`.
    pub(crate) fn seen_from(&self, file: &str) -> String {
        match self.file() {
            own if own == file => self.in_words(),
            own if self.is_whole_file() => own.to_owned(),
            own => format!("{own}, {}", self.in_words()),
        }
    }

    pub(crate) fn is_whole_file(&self) -> bool {
        self.source.text().is_empty()
    }

    /// The file, and on a drawing the place in words. A text has its line and column.
    pub(crate) fn for_people(&self) -> String {
        if self.is_drawn() {
            format!("{}, {}", self.file(), self.in_words())
        } else {
            self.to_string()
        }
    }

    fn cell_address(&self) -> Option<&CellAddress> {
        match self.address.as_deref()? {
            Address::Cell(cell) => Some(cell),
            Address::Page { .. } | Address::Instance(_) => None,
        }
    }

    pub(crate) fn point(&self) -> Option<PagePoint> {
        match self.address.as_deref()? {
            Address::Page { point, .. } => Some(*point),
            Address::Cell(_) | Address::Instance(_) => None,
        }
    }

    /// The point, where it is the only way for a person to find the place.
    pub(crate) fn point_without_line(&self) -> Option<PagePoint> {
        let has_no_line = matches!(
            self.address.as_deref()?,
            Address::Page { is_text: false, .. }
        );
        self.point().filter(|_| has_no_line)
    }

    /// The file's name, as it was given.
    pub fn file(&self) -> &str {
        self.source.name()
    }

    /// The line, or the row of a workbook's sheet, counted from 1.
    pub fn line(&self) -> usize {
        match self.cell_address() {
            Some(CellAddress {
                sheet: Some(_),
                row,
                ..
            }) => *row as usize + 1,
            _ => self.source.line_at(self.span.start()).0,
        }
    }

    /// The column in characters, or in cells of a sheet, counted from 1.
    pub fn column(&self) -> usize {
        if let Some(cell) = self.cell_address() {
            return cell.column as usize + 1;
        }
        let (_, line) = self.source.line_at(self.span.start());
        let before = self.source.slice((line.start()..self.span.start()).into());
        before.chars().count() + 1
    }

    /// The sheet's name, in a workbook.
    pub fn sheet(&self) -> Option<&str> {
        self.cell_address()?.sheet.as_deref()
    }

    /// The cell's address, such as `B7`, in a sheet.
    pub fn cell(&self) -> Option<String> {
        self.cell_address().map(ToString::to_string)
    }

    /// The text that stands at this place.
    pub fn text(&self) -> &str {
        self.source.slice(self.span)
    }

    /// Its text without the quotes that TOML puts round it.
    pub(crate) fn unquoted(&self) -> &str {
        self.text().trim_matches(['"', '\''])
    }

    pub(crate) fn source(&self) -> &Arc<Source> {
        &self.source
    }

    pub(crate) fn span(&self) -> Span {
        self.span
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(point) = self.point_without_line() {
            return write!(f, "{}, {point}", self.file());
        }
        match (self.sheet(), self.cell()) {
            (Some(sheet), Some(cell)) => write!(f, "{}:{sheet}!{cell}", self.file()),
            (None, Some(cell)) => write!(f, "{}:{}, cell {cell}", self.file(), self.line()),
            _ => write!(f, "{}:{}:{}", self.file(), self.line(), self.column()),
        }
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Location {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct LocationFields<'a> {
            file: &'a str,
            line: usize,
            column: usize,
            #[serde(skip_serializing_if = "Option::is_none")]
            sheet: Option<&'a str>,
            #[serde(skip_serializing_if = "Option::is_none")]
            cell: Option<String>,
            #[serde(flatten)]
            point: Option<PagePoint>,
        }
        let fields = LocationFields {
            file: self.file(),
            line: self.line(),
            column: self.column(),
            sheet: self.sheet(),
            cell: self.cell(),
            point: self.point(),
        };
        fields.serialize(serializer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_named_as_in_a_spreadsheet() {
        let name = |column| {
            CellAddress {
                sheet: None,
                row: 6,
                column,
            }
            .to_string()
        };
        assert_eq!(
            [0, 25, 26, 701, 702].map(name),
            ["A7", "Z7", "AA7", "ZZ7", "AAA7"]
        );
    }
}
