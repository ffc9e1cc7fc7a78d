//! Decides rules: at a point, over ranges, and by simulation. Also the inverse questions.

mod batch;
mod case;
mod decide;
mod engine;
mod function;
mod margin;
mod range;
mod settings;
mod share;
pub(crate) mod simulation;
mod snapshot;
mod verdict;

pub(crate) use batch::verdicts;
pub(crate) use case::{Case, Point};
pub(crate) use decide::{Decided, Evidence, decide};
pub(crate) use engine::Engine;
pub use settings::Settings;
pub(crate) use snapshot::Snapshot;
pub use verdict::Verdict;
