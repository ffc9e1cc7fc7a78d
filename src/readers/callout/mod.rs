//! Callouts: how sizes, geometric tolerances and roughness are spelled on a drawing.

mod class;
mod context;
mod count;
mod display;
mod frame;
mod general;
mod model;
mod node;
mod normalise;
mod number;
mod parse;
mod recognise;
mod roughness;
mod size;
#[cfg(test)]
mod tests;
mod thread;
mod tolerance;
mod unit;
mod unreadable;

pub(crate) use class::latin;
pub(crate) use context::{Context, Expected};
pub(crate) use general::general_tolerance;
pub(crate) use model::*;
pub(crate) use parse::parse;
pub(crate) use recognise::looks_like_callout;
pub(crate) use roughness::process_named;
pub(crate) use unit::{LengthUnit, tidy_angle, tidy_length};
pub(crate) use unreadable::Unreadable;
