//! How a value came about, as a tree.

use super::{Evaluated, Math};
use crate::base::source::Location;
use crate::language::compile::Caveat;

#[derive(Debug, Clone)]
pub(crate) struct Derivation {
    /// A name, or a call or look-up with its arguments.
    pub(crate) name: Math,
    pub(crate) outcome: Evaluated,
    pub(crate) basis: Basis,
    pub(crate) cite: Option<String>,
    pub(crate) caveat: Option<Caveat>,
    /// The values that it is made from.
    pub(crate) parts: Vec<Derivation>,
}

#[derive(Debug, Clone)]
pub(crate) enum Basis {
    /// The drawing or a catalogue gives it here.
    Given(Option<Location>),
    /// An input that is not given, and has no default.
    Absent,
    /// A constant, or a default that is a plain value.
    Plain {
        default: bool,
    },
    Formula {
        /// The branch that is taken, with its names and then with its numbers.
        symbols: Math,
        numbers: Math,
        /// The conditions that led to that branch.
        since: Vec<Math>,
        /// Whether it is an input's default.
        default: bool,
    },
    Table(Option<Location>),
    /// It is derived elsewhere in the tree, or the tree is cut off here.
    Elsewhere,
}
