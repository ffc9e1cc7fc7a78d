//! A linter for engineering drawings.

mod callout;
mod input;
mod limits;
mod picture;
mod source;
mod syntax;
mod units;
