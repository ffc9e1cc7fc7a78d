//! Every limit on input size and work, each set well above real use.
//!
//! `docs/limits.md` lists the same figures for users.

/// The largest file that is read, in bytes. Byte offsets therefore fit in a `u32`.
pub(crate) const FILE_BYTES: u64 = 1 << 30;

/// How deep brackets may nest in any parser.
pub(crate) const NESTING: usize = 64;

/// The most that a workbook may unpack to, and the most text in its cells, in bytes.
pub(crate) const WORKBOOK_BYTES: u64 = 256 << 20;

/// The most cells in a workbook. In XLS and ODS, the empty cells between filled ones count too.
pub(crate) const WORKBOOK_CELLS: usize = 10_000_000;

/// The most columns in a sheet.
pub(crate) const SHEET_COLUMNS: usize = 16_384;

/// How many filled rows at the top of a sheet are searched for its header.
pub(crate) const HEADER_ROWS: usize = 200;

/// The most rows in a characteristic list.
pub(crate) const LIST_ROWS: usize = 100_000;

/// The longest text that is read as a callout, in bytes.
pub(crate) const CALLOUT_BYTES: usize = 1000;

/// How many times over the instances of a STEP file may be read while its references are followed.
pub(crate) const STEP_REREADS: usize = 8;

/// How many bytes of instances may be read besides, so that a small STEP file is never refused.
pub(crate) const STEP_SPARE_BYTES: usize = 16 << 20;

/// The longest STEP instance that is read as part of the PMI, in bytes. Geometry may be longer.
pub(crate) const STEP_INSTANCE_BYTES: usize = 4 << 20;
