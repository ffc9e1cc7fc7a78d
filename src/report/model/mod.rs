//! What a report says. Every format is rendered from these types.

mod check;
mod comparison;
mod derivation;
mod equation;
mod evaluated;
mod explanation;
mod math;
mod need;
mod plot;
mod reasons;
mod value;

pub(super) use self::check::joined;
pub(crate) use self::check::{
    AtFault, Bounds, CaveatNote, Conflict, Overridden, RulesetUsed, Share, SimulationSummary,
    Waived,
};
pub use self::check::{Check, Feature, Fix};
pub(crate) use self::comparison::Comparison;
pub(crate) use self::derivation::{Basis, Derivation};
pub(crate) use self::evaluated::Evaluated;
pub(crate) use self::explanation::Explanation;
pub(crate) use self::math::{Loop, Math};
pub(crate) use self::need::Need;
pub(crate) use self::plot::{Axis, Bins, Plot};
pub(crate) use self::reasons::{Reasons, Requirement};
pub use self::value::Value;
