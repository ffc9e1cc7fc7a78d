//! Decides rules: at a point, over ranges, and by simulation. Also the inverse questions.

mod batch;
mod case;
mod decide;
mod engine;
mod function;
pub(crate) mod inverse;
mod margin;
mod range;
mod settings;
mod share;
pub(crate) mod simulation;
mod snapshot;
mod verdict;
mod verdicts;

pub(crate) use case::{Case, Point, referenced};
pub(crate) use decide::{Decided, Decision, Evidence, decide};
pub(crate) use engine::Engine;
pub use settings::Settings;
pub(crate) use snapshot::Snapshot;
pub use verdict::Verdict;
pub(crate) use verdicts::Verdicts;
