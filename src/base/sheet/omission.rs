//! What a workbook holds but does not show as valid.

use crate::base::source::{Diagnostic, Location};

/// A text that a sheet's rows leave out.
#[derive(Debug, Clone)]
pub(crate) struct Omission {
    pub(crate) reason: OmissionReason,
    pub(crate) text: String,
    pub(crate) location: Location,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::Display)]
pub(crate) enum OmissionReason {
    #[strum(serialize = "hidden sheet")]
    HiddenSheet,
    #[strum(serialize = "hidden row")]
    HiddenRow,
    #[strum(serialize = "struck out")]
    Struck,
}

impl Omission {
    /// One warning for each reason, at the first omission that has it.
    pub(crate) fn warnings(omissions: &[Self]) -> Vec<Diagnostic> {
        let mut omissions: Vec<&Self> = omissions.iter().collect();
        omissions.sort_by_key(|omission| omission.reason);
        let groups = omissions.chunk_by(|a, b| a.reason == b.reason);
        let warning = |group: &[&Self]| Some(group.first()?.warning(group.len() - 1));
        groups.filter_map(warning).collect()
    }

    fn warning(&self, others: usize) -> Diagnostic {
        let (what, help) = match self.reason {
            OmissionReason::HiddenSheet => ("hidden sheet", "to read it, name it with `--sheet`"),
            OmissionReason::HiddenRow => {
                ("hidden row", "to read it, unhide it or clear the filter")
            }
            OmissionReason::Struck => ("struck-out text", "to read it, remove the line through it"),
        };
        let message = match others {
            0 => format!("this {what} was set aside"),
            _ => format!("this {what} and {others} more were set aside"),
        };
        Diagnostic::warning(message)
            .at(self.location.clone())
            .with_help(help)
    }
}
