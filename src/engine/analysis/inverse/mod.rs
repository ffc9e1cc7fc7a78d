//! The inverse question: which values of some inputs pass. No ruleset writes an inverse formula.

mod fix;
mod optimise;
mod passing;
mod problem;
mod referrers;
mod solve;

pub(crate) use fix::{Fixer, Proposal};
pub(crate) use optimise::Objective;
pub(crate) use problem::{Condition, Problem};
pub(crate) use referrers::Referrers;
pub(crate) use solve::{Candidate, Found, SearchSpace, Solution, Variable, solve};
