//! What every front end calls. Each thing that a command does has a file here.
//!
//! Its functions take plain arguments, and return a value or diagnostics. None of them prints.

mod check;
mod diff;
mod drawing;
mod error;
mod eval;
mod explain;
pub(crate) mod files;
mod fix;
mod format;
mod project;
mod read;
mod rulesets;
mod scaffold;
mod simulate;
mod solve;
mod test;
mod variables;
pub(crate) mod workspace;

pub(crate) use self::check::batches;
pub use self::drawing::Drawing;
pub use self::error::Error;
pub(crate) use self::eval::Evaluation;
pub use self::files::Memory;
pub(crate) use self::fix::FixedSpec;
pub(crate) use self::format::format_file;
pub(crate) use self::read::ReadOptions;
pub use self::rulesets::Rulesets;
pub(crate) use self::scaffold::new_ruleset;
pub(crate) use self::simulate::ExperimentOptions;
pub(crate) use self::solve::{SolveGoal, SolveOptions};
pub(crate) use self::test::TestRun;
