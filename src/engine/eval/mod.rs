//! Evaluation.
//!
//! A kind's formulas are lowered to a [`Plan`]: one graph of operations over the inputs that a
//! feature can reach. A [`Program`] is the part of that graph which some nodes need, folded and put
//! in order. A [`Machine`] runs a program a column at a time, on numbers or on intervals.

mod differential;
mod domain;
mod graph;
mod ids;
mod lower;
mod machine;
mod missing;
mod plan;
mod prefetcher;
mod program;
mod registers;
mod search;
mod shared;

pub(crate) use graph::{Graph, Node, NodeId, Op, SelectKind, Statistic};
pub(crate) use ids::{GuardId, LeafId, StepId};
pub(crate) use lower::lower;
pub(crate) use machine::{BLOCK, Domain, Machine, Results};
pub(crate) use plan::*;
pub(crate) use program::{Program, Supply};
pub(crate) use shared::{ProgramSignature, SharedPrograms};
