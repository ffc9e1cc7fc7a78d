//! The regular expressions of `matches`, each compiled once.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use regex::{Regex, RegexBuilder};
use rustc_hash::FxHashMap;

use crate::base::limits;
use crate::base::units::Misspelling;

#[derive(Debug, Default)]
pub(crate) struct Patterns(Mutex<FxHashMap<String, Arc<LazyRegex>>>);

type LazyRegex = OnceLock<Result<Regex, regex::Error>>;

impl Patterns {
    /// Counts a pattern against the limit, and leaves it to be compiled when it is first used.
    pub(super) fn declare(&self, pattern: &str) -> Result<(), Misspelling> {
        self.entry(pattern).map(drop)
    }

    /// Compiles a pattern now, to find a mistake in it.
    pub(super) fn check(&self, pattern: &str) -> Result<(), Misspelling> {
        self.is_match(pattern, "").map(drop)
    }

    pub(super) fn is_match(&self, pattern: &str, text: &str) -> Result<bool, Misspelling> {
        let compile = || {
            RegexBuilder::new(pattern)
                .size_limit(limits::PATTERN_BYTES)
                .build()
        };
        match self.entry(pattern)?.get_or_init(compile) {
            Ok(regex) => Ok(regex.is_match(text)),
            Err(error) => Err(describe(error)),
        }
    }

    fn entry(&self, pattern: &str) -> Result<Arc<LazyRegex>, Misspelling> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(regex) = known.get(pattern) {
            return Ok(Arc::clone(regex));
        }
        if known.len() == limits::PATTERNS {
            let message = format!("the rulesets have more than {} patterns", limits::PATTERNS);
            return Err(Misspelling::new(message, "join several into one with `|`"));
        }
        Ok(Arc::clone(known.entry(pattern.to_owned()).or_default()))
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
