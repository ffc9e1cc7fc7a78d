//! A feature and its checks.

use std::fmt;

use indexmap::IndexMap;
use serde::Serialize;

use super::{Explanation, Need, Reasons, Value};
use crate::base::source::{Location, Severity};
use crate::base::units::Quantity;
use crate::engine::analysis::Verdict;
use crate::language::compile::{Ruleset, Standing};

/// One feature of a drawing, with its values and its checks.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Feature {
    /// Its name, which is unique in the drawing.
    pub name: String,
    /// The name of its kind.
    pub kind: String,
    /// Where it is declared.
    pub location: Location,
    /// Every input and `let` that has a value. A range or a distribution stands at its middle.
    pub values: IndexMap<String, Value>,
    /// Its rules' verdicts, in the order of the rules.
    pub checks: Vec<Check>,
    #[serde(skip)]
    pub(crate) id: crate::engine::drawing::FeatureId,
}

/// One rule's verdict on one feature.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// The rule's id, such as `fits/shaft-roughness`.
    pub rule: String,
    /// What the rule demands.
    pub title: String,
    /// The outcome.
    pub verdict: Verdict,
    /// Whether it decides the exit code.
    pub severity: Severity,
    /// The outcome in words.
    pub message: String,
    /// The value that is held against the limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub actual: Option<Quantity>,
    /// The limit that is broken, or else the nearest one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Quantity>,
    /// How far the value is inside the limit. It is negative beyond the limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin: Option<Quantity>,
    /// The weakest standing of anything that the verdict rests on.
    pub standing: Standing,
    /// The rule's source.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cite: Option<String>,
    /// The inputs and table cells that are needed, such as `seat.ra`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub missing: Vec<String>,
    /// The nearest value that passes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fix: Option<Fix>,
    /// What the ruleset advises, after the value that would pass where that may not be written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub advice: Option<String>,
    /// The place on the drawing that it is about.
    pub location: Location,
    /// The rules that leave no value of the input for this one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) conflict: Option<Conflict>,
    /// Everything it rests on whose standing is not `published`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) caveats: Vec<CaveatNote>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) overrides: Vec<Overridden>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) waiver: Option<Waived>,
    /// The ranges and distributions that it depends on, each at the value that it is shown at.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub(crate) point: IndexMap<String, Quantity>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) simulation: Option<SimulationSummary>,
    /// The share of parts that fail, where inputs are distributions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) share: Option<Share>,
    /// The other features that fail a rule which is reported once.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) also: Vec<String>,
    /// What a rule that loops over a kind's features objects to.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) at_fault: Vec<AtFault>,
    /// One for each of `missing`.
    #[serde(skip)]
    pub(crate) needs: Vec<Need>,
    /// The value against its limit, in words. JSON has no use for it, so `Detail::Values` leaves it out.
    #[serde(skip)]
    pub(crate) finding: Option<String>,
    /// How the ranges, distributions or simulation were dealt with, in words.
    #[serde(skip)]
    pub(crate) evidence: Vec<String>,
    /// For a list of passes: the comparison that it made, or when it would apply.
    #[serde(skip)]
    pub(crate) brief: Option<String>,
    #[serde(skip)]
    pub(crate) reasons: Reasons,
    /// Where the drawing writes the inputs that the actual value is made from.
    #[serde(skip)]
    pub(crate) sources: Vec<Location>,
    #[serde(skip)]
    pub(crate) explanation: Option<Explanation>,
}

impl Check {
    /// The fix and the advice, as one sentence.
    pub(crate) fn remedy(&self) -> Option<String> {
        let advice = self.advice.as_deref();
        if let Some(fix) = &self.fix {
            return Some(joined(&fix.text, advice));
        }
        let advice = advice.map(|it| it.trim_start_matches("or "));
        match &self.conflict {
            Some(conflict) => Some(joined(&conflict.to_string(), advice)),
            None => advice.map(String::from),
        }
    }

    pub(crate) fn caveat_lines(&self) -> impl Iterator<Item = String> {
        let caveats = self.caveats.iter();
        caveats.map(|it| format!("{} ({}): {}", it.standing, it.subject, it.reason))
    }

    pub(crate) fn override_lines(&self) -> impl Iterator<Item = String> {
        let overrides = self.overrides.iter();
        overrides.map(|it| format!("{} by {}: {}", it.target, it.by, it.reason))
    }
}

/// A remedy, followed by a ruleset's advice. Advice that starts with "or" goes on the same clause.
pub(in crate::report) fn joined(remedy: &str, advice: Option<&str>) -> String {
    match advice {
        Some(advice) if advice.starts_with("or ") => format!("{remedy}, {advice}"),
        Some(advice) => format!("{remedy}; {advice}"),
        None => remedy.to_owned(),
    }
}

/// A change to an input that a designer chooses, which makes a failed rule pass. It has been checked by evaluating again.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Fix {
    /// The input, such as `seat.ra`.
    pub input: String,
    /// Its new value.
    pub value: Value,
    /// The change in words, such as `write Ra 1.25`.
    pub text: String,
    /// The rule that sets this value, where several bound the input.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub governed_by: Option<String>,
}

/// Rules that no one value of an input satisfies.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Conflict {
    pub(crate) input: String,
    pub(crate) rules: Vec<String>,
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "no value of {} will do: {} conflict",
            self.input,
            crate::report::listed(&self.rules, "and")
        )
    }
}

/// Something that a verdict rests on, and that is not as published.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct CaveatNote {
    pub(crate) standing: Standing,
    /// The formula, default, table or rule that it is about.
    pub(crate) subject: String,
    pub(crate) reason: String,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Overridden {
    pub(crate) target: String,
    /// The ruleset that replaces it.
    pub(crate) by: String,
    pub(crate) reason: String,
}

impl fmt::Display for Overridden {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { target, by, reason } = self;
        write!(f, "`{target}` is overridden by `{by}`: {reason}")
    }
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Waived {
    pub(crate) reason: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) by: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) until: Option<String>,
}

impl fmt::Display for Waived {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)?;
        if let Some(by) = &self.by {
            write!(f, "; by {by}")?;
        }
        if let Some(until) = &self.until {
            write!(f, "; until {until}")?;
        }
        Ok(())
    }
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct SimulationSummary {
    pub(crate) samples: usize,
    pub(crate) seed: u64,
    /// The 95 % interval of the simulated side of the comparison.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) interval: Option<Bounds>,
}

impl fmt::Display for SimulationSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("simulated: ")?;
        if let Some(interval) = &self.interval {
            write!(f, "95 % interval {interval}, from ")?;
        }
        write!(f, "{} samples with seed {}", self.samples, self.seed)
    }
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Bounds {
    pub(crate) low: Quantity,
    pub(crate) high: Quantity,
}

impl Bounds {
    pub(crate) fn to_digits(&self, digits: usize) -> String {
        let [low, high] = [&self.low, &self.high].map(|end| end.clone().with_digits(digits));
        format!("{} to {high}", low.number())
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_digits(self.low.digits_apart(&self.high).max(self.low.digits())))
    }
}

/// A share from 0 to 1, with its 95 % interval.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Share {
    pub(crate) failing: f64,
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) samples: usize,
    pub(crate) seed: u64,
}

/// A ruleset as a report records it.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct RulesetUsed {
    pub(crate) name: String,
    pub(crate) version: String,
    pub(crate) sha256: String,
    #[serde(skip)]
    pub(crate) source: String,
    #[serde(skip)]
    pub(crate) bundled: bool,
}

impl RulesetUsed {
    pub(crate) fn of(ruleset: &Ruleset) -> Self {
        Self {
            name: ruleset.name.clone(),
            version: ruleset.version.clone(),
            sha256: ruleset.files.sha256(),
            source: ruleset.source.clone(),
            bundled: ruleset.files.bundled,
        }
    }
}

/// A feature, or an item such as a datum's letter, that a loop objects to.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct AtFault {
    pub(crate) name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) location: Option<Location>,
}
