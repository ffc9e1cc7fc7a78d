//! Callouts: how sizes, geometric tolerances and roughness are spelled on a drawing.

mod class;
mod context;
mod count;
mod display;
mod dual;
mod extent;
mod fit;
mod frame;
mod general;
mod model;
mod node;
mod normalise;
mod number;
mod parse;
mod recognise;
mod roughness;
mod shape;
mod size;
mod slope;
#[cfg(test)]
mod tests;
mod thread;
mod thread_parts;
mod tolerance;
mod unit;
mod unreadable;
mod written_tolerance;

pub(crate) use class::latin;
pub(crate) use context::{Context, Expected};
pub(crate) use general::{GeneralTolerance, general_tolerance};
pub(crate) use model::*;
pub(crate) use parse::{parse, try_parse};
pub(crate) use recognise::{looks_like_callout, starts_with_count};
pub(crate) use roughness::{general_roughness, process_named};
pub(crate) use thread_parts::ThreadParts;
pub(crate) use unit::{LengthUnit, MICROINCH, tidy_angle, tidy_length};
pub(crate) use unreadable::Unreadable;
