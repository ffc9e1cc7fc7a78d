//! From verdicts to what a reader is told.
//!
//! A [`Report`] holds only a drawing's verdicts. The words and numbers for a feature are made when
//! they are asked for, from a snapshot of its values, and so memory does not grow with the output.

mod assemble;
mod at_fault;
mod causes;
mod checker;
mod cures;
mod derivation_builder;
mod describe;
mod digits;
mod evidence;
pub(crate) mod experiment;
mod explainer;
mod findings;
mod fix;
pub(crate) mod formats;
mod governing;
pub(crate) mod marks;
mod model;
mod needs;
mod not_checked;
mod outcome;
mod plotter;
mod project;
mod provenance;
pub(crate) mod query;
pub(crate) mod reading;
mod reasoning;
mod report;
mod selection;
pub(crate) mod solution;
pub(crate) mod study;
mod summary;
mod to_math;
mod unused;
mod verdict_table;
mod waivers;
mod working;

pub(crate) use checker::cite;
pub(crate) use explainer::Explainer;
pub(crate) use findings::{CalloutFinder, Finding, FindingCallout, VerdictMark};
pub(crate) use fix::SpecEdit;
pub(crate) use model::{
    Axis, Basis, Bins, Bounds, Comparison, Derivation, Evaluated, Explanation, Loop, Math, Need,
    Plot, Reasons, Requirement, RulesetUsed,
};
pub use model::{Check, Feature, Fix, Value};
pub(crate) use needs::toml_key;
pub use not_checked::NotChecked;
pub(crate) use not_checked::{Naming, NotCheckedInRun};
pub(crate) use project::ProjectNote;
pub use report::Report;
pub(crate) use selection::{Detail, Selection};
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
