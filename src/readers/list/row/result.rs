//! What comes of reading a row, or a part of one.

use crate::readers::callout::Callout;

pub(super) type RowResult = Result<CellCallouts, RowProblem>;

/// The callouts of one requirement.
pub(crate) struct CellCallouts {
    pub(crate) callouts: Vec<Callout>,
    pub(crate) text: String,
    pub(crate) column: usize,
}

/// Why there is no callout.
pub(crate) enum RowProblem {
    Unread {
        column: usize,
        reason: String,
    },
    SetAside {
        column: usize,
        text: String,
        reason: RowExclusion,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
pub(crate) enum RowExclusion {
    #[strum(serialize = "note")]
    Note,
    #[strum(serialize = "not a length or an angle")]
    OtherQuantity,
    #[strum(serialize = "total")]
    Total,
    #[strum(serialize = "no requirement")]
    NoRequirement,
    #[strum(serialize = "struck out")]
    Struck,
}

impl RowExclusion {
    pub(super) fn of(self, column: usize, text: impl Into<String>) -> RowProblem {
        RowProblem::SetAside {
            column,
            text: text.into(),
            reason: self,
        }
    }
}
