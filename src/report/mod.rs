//! From verdicts to what a reader is told.
//!
//! A [`Report`] holds only a drawing's verdicts. The words and numbers for a feature are made when
//! they are asked for, from a snapshot of its values, and so memory does not grow with the output.

mod at_fault;
mod causes;
mod checker;
mod comparison;
mod cures;
mod derivation;
mod digits;
mod equation;
mod evaluated;
mod evidence;
pub(crate) mod experiment;
mod explainer;
mod explanation;
mod findings;
mod fix;
pub(crate) mod formats;
pub(crate) mod marks;
mod math;
mod model;
mod needs;
mod not_checked;
mod plot;
mod project;
mod provenance;
pub(crate) mod query;
pub(crate) mod reading;
mod reasons;
mod report;
pub(crate) mod solution;
pub(crate) mod study;
mod summary;
mod to_math;
mod unused;
mod verdict_table;
mod waivers;

pub(crate) use checker::cite;
pub(crate) use comparison::Comparison;
pub(crate) use derivation::{Basis, Derivation};
pub(crate) use evaluated::Evaluated;
pub(crate) use explainer::Explainer;
pub(crate) use explanation::Explanation;
pub(crate) use findings::{CalloutFinder, Finding, FindingCallout, VerdictMark};
pub(crate) use fix::SpecEdit;
pub(crate) use math::{Loop, Math};
pub(crate) use model::{Bounds, Need, RulesetUsed};
pub use model::{Check, Feature, Fix, Value};
pub(crate) use needs::toml_key;
pub use not_checked::NotChecked;
pub(crate) use not_checked::{Naming, NotCheckedInRun};
pub(crate) use plot::{Axis, Bins, Plot};
pub(crate) use project::ProjectNote;
pub(crate) use reasons::{Reasons, Requirement};
pub use report::Report;
pub(crate) use report::{Detail, Selection};
pub use summary::{Status, Summary};

/// The version of the JSON formats.
pub(crate) const SCHEMA: u32 = 1;

/// `3 warnings`
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a, b and c`
pub(crate) fn listed(items: &[String], word: &str) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => format!("{} {word} {last}", others.join(", ")),
        _ => items.concat(),
    }
}
