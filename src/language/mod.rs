//! The rules language: from a ruleset's text to a checked library.

pub(crate) mod compile;
pub(crate) mod syntax;
