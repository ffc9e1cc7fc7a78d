//! The inverse question: which values of some inputs pass. No ruleset writes an inverse formula.

mod fix;
mod fix_search;
mod fix_target;
mod grid;
mod optimise;
mod problem;
mod referrers;
mod slice;
mod solve;
mod variable;

pub(crate) use fix::{FixContext, Fixer};
pub(crate) use fix_search::{FixProposal, Permission};
pub(crate) use optimise::{Objective, Optimum};
pub(crate) use problem::{Condition, Problem};
pub(crate) use referrers::Referrers;
pub(crate) use solve::{Solution, SolveResult, solve};
pub(crate) use variable::{Candidate, SearchSpace, Variable};
