//! Evaluation.
//!
//! A kind's formulas are lowered to a [`Plan`] when a drawing first has a feature of it. That is one
//! graph of operations over the inputs that a feature can reach. Lowering follows references,
//! inlines functions and writes loops out, so a plan has no control flow. A loop over a kind is
//! written out over the features that an equality lets match. Text is an index into a table of
//! symbols, and a condition is 0 or 1.
//!
//! A [`Program`] is the part of that graph which some nodes need, folded and put in order. A
//! [`Machine`] runs it one instruction at a time over a block of rows, on numbers or on intervals.
//! Rows are features in a check, samples in a simulation, and pieces of a range in a proof.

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
