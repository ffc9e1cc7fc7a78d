//! The working behind a check.

use super::{Comparison, Derivation, Math, Plot};

#[derive(Debug, Clone)]
pub(crate) struct Explanation {
    /// Each requirement with its names, and then with its numbers. Where the rule does not apply,
    /// these are the `when` clauses that are false.
    pub(crate) conditions: Vec<(Math, Math)>,
    pub(crate) comparison: Option<Comparison>,
    /// The values in the conditions.
    pub(crate) parts: Vec<Derivation>,
    pub(crate) plots: Vec<Plot>,
}
