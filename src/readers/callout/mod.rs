//! Callouts: how sizes, geometric tolerances and roughness are spelled on a drawing.

mod class;
mod display;
mod frame;
mod grammar;
mod model;
mod normalise;
mod parse;
mod recognise;
mod roughness;
mod size;
#[cfg(test)]
mod tests;
mod tolerance;
mod value;

pub(crate) use class::latin;
pub(crate) use model::*;
pub(crate) use parse::{Context, Expected, Unreadable, parse};
pub(crate) use recognise::{general_tolerance, looks_like_callout};
pub(crate) use roughness::process_named;
pub(crate) use value::{tidy_angle, tidy_length};
