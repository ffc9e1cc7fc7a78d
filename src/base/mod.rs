//! What every other module stands on: limits, text, diagnostics, units, mathematics and sheets.

pub(crate) mod hex;
pub(crate) mod ids;
pub(crate) mod limits;
pub(crate) mod math;
pub(crate) mod sheet;
pub(crate) mod source;
pub(crate) mod stack;
pub(crate) mod units;
