//! A linter for engineering drawings.

mod callout;
mod input;
mod limits;
mod sheet;
mod picture;
mod source;
mod syntax;
mod units;
