//! Callouts: how sizes, geometric tolerances and roughness are spelled on a drawing.

mod model;

pub(crate) use model::*;
