//! How far a formula or a number can be trusted.

use serde::Serialize;

use crate::base::source::{Diagnostic, Location, did_you_mean};

/// How a formula or a table relates to its source. The later, the weaker.
#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    strum::Display,
    strum::EnumString,
    strum::VariantNames,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum Standing {
    /// As printed in a paper or a standard, or textbook mechanics.
    #[default]
    Published,
    /// The printed form is demonstrably wrong, and has been put right.
    Corrected,
    /// The source is silent or ambiguous, and one reading is taken.
    Assumed,
}

/// A standing other than `published`, with its reason.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Caveat {
    pub(crate) standing: Standing,
    pub(crate) reason: String,
}

impl Caveat {
    pub(super) fn read(
        level: &str,
        reason: Option<&str>,
        at: Location,
    ) -> Result<Option<Self>, Diagnostic> {
        let error = match (level.parse(), reason) {
            (Ok(Standing::Published), _) => return Ok(None),
            (Ok(standing), Some(reason)) if !reason.trim().is_empty() => {
                let reason = reason.into();
                return Ok(Some(Self { standing, reason }));
            }
            (Ok(_), _) => {
                let help = "say why, in quotes: \
                            the report shows it beside each verdict that rests on this";
                Diagnostic::error(format!("the standing `{level}` needs a reason")).with_help(help)
            }
            (Err(_), _) => {
                let known = <Standing as strum::VariantNames>::VARIANTS.iter().copied();
                Diagnostic::error(format!("unknown standing `{level}`"))
                    .with_help(did_you_mean(level, known))
            }
        };
        Err(error.at(at))
    }
}
