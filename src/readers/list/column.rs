//! One column of a characteristic list.

use super::heading::{BoundKind, HeadingWords};
use super::text::one_line;
use super::unit::ListUnit;
use crate::readers::reading::ColumnRole;

#[derive(Debug, Clone, Default)]
pub(super) struct ListColumn {
    pub(super) index: usize,
    pub(super) heading: String,
    pub(super) words: HeadingWords,
    /// How many columns its heading spans.
    pub(super) width: usize,
    pub(super) is_hidden: bool,
}

impl ListColumn {
    pub(super) fn new(index: usize, heading: &str) -> Self {
        Self {
            index,
            heading: one_line(heading),
            words: HeadingWords::new(heading),
            width: 1,
            is_hidden: false,
        }
    }

    pub(super) fn unit(&self) -> Option<ListUnit> {
        self.words.unit
    }

    pub(super) fn bound_kind(&self) -> BoundKind {
        self.words.bound_kind()
    }

    /// Whether its heading is that of upper or of lower values.
    pub(super) fn is_bound(&self) -> bool {
        matches!(
            self.words.role(),
            Some(ColumnRole::Upper | ColumnRole::Lower)
        )
    }

    /// Whether its heading says that its values hold both ways: `± Tol`.
    pub(super) fn is_symmetric(&self) -> bool {
        let heading = &self.heading;
        heading.contains('±') || heading.contains('+') && heading.contains(['-', '−'])
    }

    /// How good its claim to its role is.
    pub(super) fn rank(&self) -> (bool, u8) {
        (!self.is_hidden, self.words.rank())
    }
}
