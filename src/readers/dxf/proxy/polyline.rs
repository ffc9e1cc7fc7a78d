//! A lightweight polyline in proxy graphics, which is packed bit by bit as it is in a DWG file.

use kurbo::{BezPath, Point};

use crate::readers::dxf::curves;

// Flags that say which fields are present.
const NORMAL: u32 = 1;
const THICKNESS: u32 = 2;
const CONSTANT_WIDTH: u32 = 4;
const ELEVATION: u32 = 8;
const BULGES: u32 = 16;
const WIDTHS: u32 = 32;
const CLOSED: u32 = 512;
const VERTEX_IDS: u32 = 1024;

pub(super) fn read(bytes: &[u8]) -> Option<BezPath> {
    let mut bits = BitFields { bytes, at: 0 };
    let flags = bits.short()?;
    let has = |flag| flags & flag != 0;
    for (flag, numbers) in [
        (CONSTANT_WIDTH, 1),
        (ELEVATION, 1),
        (THICKNESS, 1),
        (NORMAL, 3),
    ] {
        for _ in (0..numbers).filter(|_| has(flag)) {
            bits.number()?;
        }
    }
    let count = bits.long()?;
    let bulges = if has(BULGES) { bits.long()? } else { 0 };
    for _ in [VERTEX_IDS, WIDTHS].into_iter().filter(|flag| has(*flag)) {
        bits.long()?;
    }
    let mut point = Point::new(bits.raw_number()?, bits.raw_number()?);
    let mut vertices = vec![(point, 0.0)];
    for _ in 1..count {
        point = Point::new(bits.number_like(point.x)?, bits.number_like(point.y)?);
        vertices.push((point, 0.0));
    }
    for (_, bulge) in vertices.iter_mut().take(bulges as usize) {
        *bulge = bits.number()?;
    }
    Some(curves::bulged(vertices, has(CLOSED)))
}

/// Most values start with two bits that say how much of them is stored.
struct BitFields<'a> {
    bytes: &'a [u8],
    /// In bits.
    at: usize,
}

impl BitFields<'_> {
    fn bits(&mut self, count: usize) -> Option<u8> {
        let mut value = 0;
        for _ in 0..count {
            let bit = self.bytes.get(self.at / 8)? >> (7 - self.at % 8) & 1;
            value = value << 1 | bit;
            self.at += 1;
        }
        Some(value)
    }

    fn fill(&mut self, bytes: &mut [u8]) -> Option<()> {
        for byte in bytes {
            *byte = self.bits(8)?;
        }
        Some(())
    }

    fn integer(&mut self, length: usize) -> Option<u32> {
        let mut bytes = [0; 4];
        self.fill(bytes.get_mut(..length)?)?;
        Some(u32::from_le_bytes(bytes))
    }

    fn short(&mut self) -> Option<u32> {
        match self.bits(2)? {
            0 => self.integer(2),
            1 => self.integer(1),
            2 => Some(0),
            _ => Some(256),
        }
    }

    fn long(&mut self) -> Option<u32> {
        match self.bits(2)? {
            0 => self.integer(4),
            1 => self.integer(1),
            _ => Some(0),
        }
    }

    fn raw_number(&mut self) -> Option<f64> {
        let mut bytes = [0; 8];
        self.fill(&mut bytes)?;
        Some(f64::from_le_bytes(bytes))
    }

    fn number(&mut self) -> Option<f64> {
        match self.bits(2)? {
            0 => self.raw_number(),
            1 => Some(1.0),
            _ => Some(0.0),
        }
    }

    /// A number of which only the bytes that differ from the last are stored.
    fn number_like(&mut self, last: f64) -> Option<f64> {
        let mut bytes = last.to_le_bytes();
        match self.bits(2)? {
            0 => {}
            1 => self.fill(&mut bytes[..4])?,
            2 => {
                self.fill(&mut bytes[4..6])?;
                self.fill(&mut bytes[..4])?;
            }
            _ => self.fill(&mut bytes)?,
        }
        Some(f64::from_le_bytes(bytes))
    }
}
