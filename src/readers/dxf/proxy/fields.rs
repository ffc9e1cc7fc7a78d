//! The values in a command of proxy graphics. Each is little-endian, and padded to four bytes.

use encoding_rs::Encoding;
use kurbo::{Point, Vec2};

/// The bytes that are still to be read.
pub(super) struct Fields<'a>(pub(super) &'a [u8]);

impl<'a> Fields<'a> {
    pub(super) fn bytes(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    pub(super) fn integer(&mut self) -> Option<i32> {
        Some(i32::from_le_bytes(self.bytes(4)?.try_into().ok()?))
    }

    pub(super) fn count(&mut self) -> Option<usize> {
        self.integer()?.try_into().ok()
    }

    pub(super) fn number(&mut self) -> Option<f64> {
        Some(f64::from_le_bytes(self.bytes(8)?.try_into().ok()?))
    }

    /// A point in space, seen from above.
    pub(super) fn point(&mut self) -> Option<Point> {
        let point = Point::new(self.number()?, self.number()?);
        self.number()?;
        Some(point)
    }

    pub(super) fn vector(&mut self) -> Option<Vec2> {
        self.point().map(Point::to_vec2)
    }

    /// A count, and as many points.
    pub(super) fn points(&mut self) -> Option<Vec<Point>> {
        (0..self.count()?).map(|_| self.point()).collect()
    }

    /// A plane's normal, as 1 if it is seen from the front and −1 if from behind.
    pub(super) fn side(&mut self) -> Option<f64> {
        self.bytes(16)?;
        self.number().map(f64::signum)
    }

    /// A text that ends in a zero, in the file's code page or else in UTF-16.
    pub(super) fn text(&mut self, code_page: Option<&'static Encoding>) -> Option<String> {
        let unit = if code_page.is_some() { 1 } else { 2 };
        let is_end = |unit: &[u8]| unit.iter().all(|byte| *byte == 0);
        let length = self.0.chunks_exact(unit).position(is_end)? * unit;
        let padded = (length + unit).next_multiple_of(4).min(self.0.len());
        let bytes = self.bytes(padded)?.get(..length)?;
        let encoding = code_page.unwrap_or(encoding_rs::UTF_16LE);
        Some(encoding.decode_without_bom_handling(bytes).0.into_owned())
    }
}
