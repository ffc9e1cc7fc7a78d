//! The ids of a library's declarations, by which they name one another.
//!
//! Each id has a tag of its own in the place of its type, so that this file imports none of them.

use crate::base::ids::Id;

#[derive(Debug)]
pub(crate) enum RulesetTag {}
pub(crate) type RulesetId = Id<RulesetTag>;

#[derive(Debug)]
pub(crate) enum KindTag {}
pub(crate) type KindId = Id<KindTag>;

#[derive(Debug)]
pub(crate) enum DefTag {}
pub(crate) type DefId = Id<DefTag>;

#[derive(Debug)]
pub(crate) enum RuleTag {}
pub(crate) type RuleId = Id<RuleTag>;

#[derive(Debug)]
pub(crate) enum EnumTag {}
pub(crate) type EnumId = Id<EnumTag>;

#[derive(Debug)]
pub(crate) enum TableTag {}
pub(crate) type TableId = Id<TableTag>;

#[derive(Debug)]
pub(crate) enum OverrideTag {}
pub(crate) type OverrideId = Id<OverrideTag>;
