//! Decides rules: at a point, over ranges, and by simulation. Also the inverse questions.
//!
//! Many features are decided by a program, over columns. A [`Snapshot`] serves one feature, and
//! takes only the branches that this feature takes. It gives the values that a report shows, and the
//! verdicts where a kind has too few features to repay a program. In a long report, snapshots start
//! from [`NamedValues`], which a program has worked out for many features at once.
//!
//! The search for a fix runs only the nodes that its input bears on, and takes the rest from a
//! snapshot. Features that take the same branches share those programs.

mod batch;
mod blame;
mod case;
mod decide;
mod engine;
mod function;
mod influence;
pub(crate) mod inverse;
mod margin;
mod named_program;
mod named_values;
mod node_set;
mod plan_groups;
mod prepared_plan;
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
