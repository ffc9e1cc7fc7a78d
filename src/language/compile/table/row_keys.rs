//! An entry of a table's index.

use smallvec::SmallVec;

use super::band::Band;

/// The most keys that one table interpolates along.
pub(in crate::language::compile) const MOST_KEYS: usize = 2;

/// The rows at the corners of a cell. In a corner's index, bit `n` is set at the upper end of the
/// `n`th interpolated key. Where there are fewer keys, rows repeat.
pub(super) type Corners = [usize; 1 << MOST_KEYS];

/// A row, or in an interpolated table the cell between neighbouring rows.
#[derive(Debug, Clone)]
pub(super) struct RowKeys {
    pub(super) bands: SmallVec<[Band; 2]>,
    pub(super) corners: Corners,
}

impl RowKeys {
    /// The row itself, or the one at the lower ends of a cell.
    pub(super) fn row(&self) -> usize {
        self.corners[0]
    }

    pub(super) fn meets(&self, wanted: &[impl Into<Band> + Copy]) -> bool {
        let mut pairs = self.bands.iter().zip(wanted);
        pairs.all(|(own, wanted)| own.meets((*wanted).into()))
    }
}
