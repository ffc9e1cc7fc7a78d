//! The regular expressions of `matches`, each compiled once.

use std::sync::{Arc, Mutex, PoisonError};

use regex::{Regex, RegexBuilder};
use rustc_hash::FxHashMap;

use crate::base::limits;
use crate::base::units::Misspelling;

#[derive(Debug, Default)]
pub(crate) struct Patterns(Mutex<FxHashMap<String, Arc<Regex>>>);

impl Patterns {
    pub(super) fn compiled(&self, pattern: &str) -> Result<Arc<Regex>, Misspelling> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(regex) = known.get(pattern) {
            return Ok(Arc::clone(regex));
        }
        if known.len() == limits::PATTERNS {
            let message = format!("the rulesets have more than {} patterns", limits::PATTERNS);
            return Err(Misspelling::new(message, "join several into one with `|`"));
        }
        let regex = RegexBuilder::new(pattern)
            .size_limit(limits::PATTERN_BYTES)
            .build();
        let regex = Arc::new(regex.map_err(|error| describe(&error))?);
        known.insert(pattern.to_owned(), Arc::clone(&regex));
        Ok(regex)
    }
}

fn describe(error: &regex::Error) -> Misspelling {
    let regex::Error::Syntax(report) = error else {
        let help = "repeat fewer times, or write `[A-Za-z0-9]` for `\\w`";
        return Misspelling::new("this pattern is too large", help);
    };
    // The crate's report quotes the pattern, and ends with the reason.
    let reason = report.rsplit("error: ").next().unwrap_or(report);
    Misspelling::new(
        format!("cannot read this pattern: {reason}"),
        "to match one of `. + * ? ( ) [ ] | ^ $` itself, put a `\\` before it",
    )
}
