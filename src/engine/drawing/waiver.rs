//! Waivers: failures that someone has accepted, and why.

use jiff::civil::Date;

use crate::base::source::toml::Entry;
use crate::base::source::{Diagnostic, Location};

const KEYS: [&str; 5] = ["feature", "rule", "reason", "by", "until"];

#[derive(Debug, Clone)]
pub(crate) struct Waiver {
    pub(crate) feature: String,
    pub(crate) rule: String,
    pub(crate) reason: String,
    pub(crate) by: Option<String>,
    /// The last day on which it is in force.
    pub(crate) until: Option<Date>,
    pub(crate) location: Location,
}

impl Waiver {
    pub(super) fn read(table: &Entry<'_>) -> Result<Self, Diagnostic> {
        let entries = table.entries()?;
        if let Some(unknown) = entries.iter().find(|entry| !KEYS.contains(&entry.key)) {
            return Err(unknown.unknown(&KEYS));
        }
        let get = |key: &str| entries.iter().find(|entry| entry.key == key);
        let optional = |key| -> Result<_, Diagnostic> {
            Ok(get(key)
                .map(Entry::text)
                .transpose()?
                .map(str::trim)
                .filter(|text| !text.is_empty())
                .map(String::from))
        };
        let required = |key: &'static str| {
            optional(key)?.ok_or_else(|| {
                let help = "a waiver names its `feature` and its `rule`, and gives a `reason`";
                Diagnostic::error(format!("this waiver has no `{key}`"))
                    .at(table.location())
                    .with_help(help)
            })
        };
        let date = |until: &Entry<'_>| {
            let date = until.text().ok().and_then(|text| text.trim().parse().ok());
            date.ok_or_else(|| until.wrong("a date", "until = 2027-03-31"))
        };
        Ok(Self {
            feature: required("feature")?,
            rule: required("rule")?,
            reason: required("reason")?,
            by: optional("by")?,
            until: get("until").map(date).transpose()?,
            location: get("rule").unwrap_or(table).location(),
        })
    }
}
