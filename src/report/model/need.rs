//! What is still to be supplied.

use crate::report::listed;

/// Something that is still to be supplied.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Need {
    pub(crate) name: String,
    /// Where to write it.
    pub(crate) cure: String,
    /// What the ruleset says of it.
    pub(crate) doc: String,
}

impl Need {
    /// `needs seat.ra and bore.ra`
    pub(in crate::report) fn in_words(needs: &[Self]) -> String {
        let names: Vec<String> = needs.iter().map(|need| need.name.clone()).collect();
        format!("needs {}", listed(&names, "and"))
    }
}
