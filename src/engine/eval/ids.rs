//! The ids of a plan's parts, by which its graph names them.
//!
//! Each id has a tag of its own in the place of its type, so that this file imports none of them.

use crate::base::ids::Id;

#[derive(Debug)]
pub(crate) enum LeafTag {}
pub(crate) type LeafId = Id<LeafTag>;

#[derive(Debug)]
pub(crate) enum StepTag {}
pub(crate) type StepId = Id<StepTag>;

#[derive(Debug)]
pub(crate) enum GuardTag {}
pub(crate) type GuardId = Id<GuardTag>;

#[derive(Debug)]
pub(crate) enum DrawTag {}
pub(crate) type DrawId = Id<DrawTag>;
