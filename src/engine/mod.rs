//! Binds features to kinds, evaluates their formulas, and decides their rules.

pub(crate) mod analysis;
pub(crate) mod drawing;
pub(crate) mod eval;
