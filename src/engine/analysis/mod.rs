//! Decides rules: at a point, over ranges, and by simulation. Also the inverse questions.

mod batch;
mod blame;
mod case;
mod decide;
mod engine;
mod function;
mod influence;
pub(crate) mod inverse;
mod margin;
mod named_values;
mod node_set;
mod plan_groups;
mod range;
mod references;
mod settings;
pub(crate) mod simulation;
mod snapshot;
mod tally;
mod unread;
pub(crate) mod usage;
mod variation;
mod verdict;
mod verdicts;

pub(crate) use blame::most_to_blame;
pub(crate) use case::{Case, Point};
pub(crate) use decide::{Decision, Evidence, FeatureDecisions, decide};
pub(crate) use engine::{Engine, ProjectUsed};
pub(crate) use named_values::NamedValues;
pub(crate) use node_set::NodeSet;
pub(crate) use references::referenced;
pub use settings::Settings;
pub(crate) use snapshot::Snapshot;
pub(crate) use tally::Tally;
pub use verdict::Verdict;
pub(crate) use verdicts::Verdicts;
