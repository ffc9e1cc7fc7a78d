//! Every limit on input size and work, each set well above real use.
//!
//! `docs/limits.md` lists the same figures for users.

/// The largest file that is read, in bytes. Byte offsets therefore fit in a `u32`.
pub(crate) const FILE_BYTES: u64 = 1 << 30;

/// How deep brackets may nest in any parser.
pub(crate) const NESTING: usize = 64;

/// Operators in one formula.
pub(crate) const OPERATORS: usize = 2_000;

/// `if`s in one formula.
pub(crate) const CONDITIONALS: usize = 256;

/// The stack that parsing and checking the deepest allowed formula can take, in bytes.
pub(crate) const PARSER_STACK_BYTES: usize = 128 << 20;

/// Syntax errors that are reported for one file.
pub(crate) const ERRORS: usize = 100;

/// Operations in one formula once its functions and searches are written out, and in all the
/// formulas of one kind together.
pub(crate) const EXPANSION: usize = 1_000_000;

/// How deep continuous searches (`min`, `max` and `root` over a range) may nest.
pub(crate) const SEARCH_NESTING: u32 = 2;

/// Cells in one table of a ruleset.
pub(crate) const TABLE_CELLS: usize = 1_000_000;

/// Rows of a table in one band or under one key, which are compared in pairs for overlaps.
pub(crate) const TABLE_ROWS_ALIKE: usize = 1_000;
/// The most that a workbook may unpack to, and the most text in its cells, in bytes.
pub(crate) const WORKBOOK_BYTES: u64 = 256 << 20;

/// The most cells in a workbook. In XLS and ODS, the empty cells between filled ones count too.
pub(crate) const WORKBOOK_CELLS: usize = 10_000_000;

/// The most columns in a sheet.
pub(crate) const SHEET_COLUMNS: usize = 16_384;

/// Excel's limits: the rows in a sheet, and the UTF-16 code units in a cell.
pub(crate) const XLSX_ROWS: u32 = 1 << 20;
pub(crate) const XLSX_CELL_UNITS: usize = 32_767;

/// How many filled rows at the top of a sheet are searched for its header.
pub(crate) const HEADER_ROWS: usize = 200;
/// How many groups (a code and its value) a DXF file may hold.
pub(crate) const DXF_GROUPS: usize = 50_000_000;

/// How many bytes of entities the inserted blocks of a DXF file may add to it.
pub(crate) const DXF_INSERTED_BYTES: u64 = 1 << 28;

/// How many dimensions, frames and lines of text a DXF file may show.
pub(crate) const DXF_ANNOTATIONS: usize = 200_000;

/// How many line segments and letters a picture may hold.
pub(crate) const PICTURE_SEGMENTS: usize = 5_000_000;

/// How many crossings of hatch lines with outlines are worked out. Further hatches are tinted.
pub(crate) const PICTURE_HATCH_WORK: usize = 20_000_000;

/// The findings that one HTML report lists, and as many passes. Further ones are only counted.
pub(crate) const PAGE_CHECKS: usize = 2_000;

/// How many of each are shown with their working.
pub(crate) const PAGE_WORKINGS: usize = 500;

/// The most features in a drawing whose characteristics and values an HTML report lists.
pub(crate) const PAGE_FEATURES: usize = 5_000;

/// The most boxes and arrows in a dependency graph that is drawn.
pub(crate) const GRAPH_NODES: usize = 120;
pub(crate) const GRAPH_EDGES: usize = 300;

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

/// Samples in one simulation, unless `--samples` says otherwise, and the most that it may say.
pub(crate) const SAMPLES: usize = 1_000_000;
pub(crate) const MOST_SAMPLES: usize = 20_000_000;

/// Pieces of a range that are examined for one rule or one solution.
pub(crate) const PIECES: usize = 200_000;

/// Combinations of choices in one solution, and runs in one experiment.
pub(crate) const COMBINATIONS: usize = 1_000_000;
pub(crate) const RUNS: usize = 4_096;

/// Evaluations in one run of the optimiser.
pub(crate) const SOLVER_STEPS: usize = 2_000;

/// Features that one fix is checked against.
pub(crate) const DEPENDENTS: usize = 1_000;

/// How deep specs may import one another.
pub(crate) const IMPORT_DEPTH: usize = 16;

/// The bytes in one `.rules` or TOML file, and in all the files of a ruleset.
pub(crate) const TEXT_BYTES: u64 = 64 << 20;

/// How many times `--fix` checks a spec again for further fixes.
pub(crate) const FIX_ROUNDS: usize = 100;
