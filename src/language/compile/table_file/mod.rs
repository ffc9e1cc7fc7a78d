//! Reads a table from a ruleset's files.

mod columns;
mod load;
mod raw_table;
mod spec;

pub(super) use load::load;
pub(super) use raw_table::check_cells;
pub(super) use spec::TableSpec;
