//! A linter for engineering drawings.

mod analysis;
mod callout;
mod compile;
mod drawing;
mod eval;
mod ids;
mod input;
mod limits;
mod math;
mod picture;
mod sheet;
mod source;
mod stack;
mod syntax;
mod tools;
mod units;
