//! A linter for engineering drawings.

mod callout;
mod input;
mod limits;
mod source;
mod syntax;
mod units;
