//! Every limit on input size and work, each set well above real use.
//!
//! `docs/limits.md` lists the same figures for users, in the same order. A test compares the two.

// Files

/// The largest file that is read, in bytes. Byte offsets therefore fit in a `u32`.
pub(crate) const FILE_BYTES: u64 = 1 << 30;

/// The bytes in one TOML file, and in all the files of a ruleset.
pub(crate) const TEXT_BYTES: u64 = 64 << 20;

/// How deep brackets may nest in any parser, and blocks in a DXF file.
pub(crate) const NESTING: usize = 64;

/// The errors that are reported for one drawing, or for the rulesets.
pub(crate) const ERRORS: usize = 100;

/// The characters of an error's message, or of its help. Both may quote a user's text.
pub(crate) const MESSAGE_CHARACTERS: usize = 1_000;

// Specs

/// Lines and commas in one TOML file. Its parser keeps some 200 bytes for each.
pub(crate) const TOML_ENTRIES: usize = 4_000_000;

/// How deep specs may import one another.
pub(crate) const IMPORT_DEPTH: usize = 16;

/// Items in one list that is given to an input.
pub(crate) const LIST_ITEMS: usize = 100_000;

/// The longest text that is read as a callout, in bytes.
pub(crate) const CALLOUT_BYTES: usize = 1_000;

// Rulesets

/// The bytes in all the `.rules` files of a ruleset.
pub(crate) const RULES_BYTES: u64 = 4 << 20;

/// Operators in one formula.
pub(crate) const OPERATORS: usize = 2_000;

/// `if`s in one formula.
pub(crate) const CONDITIONALS: usize = 256;

/// Operations in one formula once its functions and loops are written out, and in all the
/// formulas of one kind together.
pub(crate) const EXPANSION: usize = 1_000_000;

/// The operations that loops over a kind's features may add to that, for one drawing.
pub(crate) const LOOP_OPERATIONS: usize = 5_000_000;

/// The features that one loop over a kind runs through.
pub(crate) const LOOP_FEATURES: usize = 200_000;

/// The pairs of features that the loops of one kind compare.
pub(crate) const LOOP_PAIRS: usize = 10_000_000;

/// Different patterns in all the rulesets.
pub(crate) const PATTERNS: usize = 500;

/// The size of one pattern once it is compiled.
pub(crate) const PATTERN_BYTES: usize = 4 << 20;

/// How deep continuous searches (`min`, `max` and `root` over a range) may nest.
pub(crate) const SEARCH_NESTING: u32 = 2;

/// The bytes of a rule's message, past which no further value is filled in.
pub(crate) const RULE_MESSAGE_BYTES: usize = 10_000;

/// Cells in all the tables of a ruleset.
pub(crate) const TABLE_CELLS: usize = 1_000_000;

/// Rows of a table in one band or under one key, which are compared in pairs for overlaps.
pub(crate) const TABLE_ROWS_ALIKE: usize = 1_000;

// Sheets

/// The most that a workbook may unpack to, and the most text in its cells, in bytes.
pub(crate) const WORKBOOK_BYTES: u64 = 256 << 20;

/// The most cells in a workbook. In XLS, the empty cells between filled ones count too.
pub(crate) const WORKBOOK_CELLS: usize = 10_000_000;

/// The most columns in a sheet.
pub(crate) const SHEET_COLUMNS: usize = 16_384;

/// How many filled rows at the top of a sheet are searched for its header.
pub(crate) const HEADER_ROWS: usize = 200;

/// The most rows in a characteristic list.
pub(crate) const LIST_ROWS: usize = 100_000;

/// The most rows in a table of one kind.
pub(crate) const KIND_ROWS: usize = 20_000_000;

// STEP

/// The longest instance that is read as part of the PMI, in bytes. Geometry may be longer.
pub(crate) const STEP_INSTANCE_BYTES: usize = 4 << 20;

/// How many times over the instances of a file may be read while its references are followed.
pub(crate) const STEP_REREADS: usize = 8;

/// How many bytes of instances may be read besides, so that a small file is never refused.
pub(crate) const STEP_SPARE_BYTES: usize = 16 << 20;

/// How many units a unit may be defined through.
pub(crate) const STEP_CONVERSIONS: usize = 8;

// PDF

/// How many pages a file may have.
pub(crate) const PDF_PAGES: usize = 500;

/// How large its contents may be once unpacked, apart from pictures.
pub(crate) const PDF_UNPACKED_BYTES: u64 = 256 << 20;

/// How many pieces of lines, and letters, it may draw.
pub(crate) const PDF_STROKES: usize = 5_000_000;

/// How many times recognition may look at a neighbour of a mark, in one file of any format.
pub(crate) const RECOGNITION_STEPS: usize = 400_000_000;

// DXF

/// How many groups (a code and its value) a file may hold.
pub(crate) const DXF_GROUPS: usize = 25_000_000;

/// How many bytes of entities the inserted blocks of a file may add to it.
pub(crate) const DXF_INSERTED_BYTES: u64 = 256 << 20;

/// How many dimensions, frames and lines of text a file may show.
pub(crate) const DXF_ANNOTATIONS: usize = 200_000;

/// How many line segments and letters a picture may hold, apart from hatching.
pub(crate) const PICTURE_SEGMENTS: usize = 5_000_000;

/// How many ends of hatch lines it may hold. Further hatches are tinted.
pub(crate) const PICTURE_HATCH_SEGMENTS: usize = 1_000_000;

/// How many crossings of hatch lines with outlines are worked out. Further hatches are tinted.
pub(crate) const PICTURE_HATCH_WORK: usize = 20_000_000;

// DWG

/// The largest DWG file that is read, in bytes.
pub(crate) const DWG_BYTES: u64 = 64 << 20;

/// The most that it may unpack to, in bytes.
#[cfg(feature = "dwg")]
pub(crate) const DWG_UNPACKED_BYTES: usize = 256 << 20;

// Simulation and solving

/// Samples in one simulation, unless `--samples` says otherwise.
pub(crate) const SAMPLES: usize = 1_000_000;

/// The fewest that `--samples` may say.
pub(crate) const FEWEST_SAMPLES: usize = 512;

/// The most that it may say.
pub(crate) const MOST_SAMPLES: usize = 20_000_000;

/// Runs in one experiment.
pub(crate) const RUNS: usize = 4_096;

/// Pieces of a range that are examined for one rule or one solution.
pub(crate) const PIECES: usize = 200_000;

/// The same for a rule with a `max`, `min` or `root`, which is itself bounded over many pieces.
pub(crate) const PIECES_WITH_SEARCHES: usize = 2_000;

/// Operations that are spent on proving one `max`, `min` or `root` over a range.
pub(crate) const SEARCH_OPERATIONS: usize = 200_000;

/// Combinations of choices in one solution.
pub(crate) const COMBINATIONS: usize = 1_000_000;

/// Evaluations in one run of the optimiser.
pub(crate) const SOLVER_STEPS: usize = 2_000;

/// Features that one fix is checked against.
pub(crate) const DEPENDENTS: usize = 1_000;

/// How many times `--fix` checks a spec again for further fixes.
pub(crate) const FIX_ROUNDS: usize = 100;

// Reports

/// The checks of one drawing that are grouped by their causes. With more, each is a finding.
pub(crate) const GROUPED_CHECKS: usize = 1_000;

/// The findings that one HTML report lists, and as many passes. Further ones are only counted.
pub(crate) const PAGE_CHECKS: usize = 2_000;

/// How many of each are shown with their derivations and charts.
pub(crate) const PAGE_WORKINGS: usize = 500;

/// The features whose characteristics and values it lists.
pub(crate) const PAGE_FEATURES: usize = 5_000;

/// The DXF files that it draws.
pub(crate) const PAGE_PICTURES: usize = 50;

/// The findings and unread callouts that one marked-up PDF lists. Further ones are only counted.
pub(crate) const MARKUP_ITEMS: usize = 2_000;

/// The callouts that it marks.
pub(crate) const MARKUP_MARKS: usize = 5_000;

/// The lines of any other list in it, such as one finding's callouts.
pub(crate) const MARKUP_LINES: usize = 50;

/// The PDF, DWG and DXF files whose pages it holds.
pub(crate) const MARKUP_FILES: usize = 200;

/// The bytes of the PDF files among them.
pub(crate) const MARKUP_BYTES: u64 = 1 << 30;

/// The most boxes in a dependency graph that is drawn.
pub(crate) const GRAPH_NODES: usize = 120;

/// The most columns that its arrows cross, all together.
pub(crate) const GRAPH_LENGTH: usize = 600;

/// The rows in one of Excel's sheets.
pub(crate) const XLSX_ROWS: u32 = 1_048_576;

/// The UTF-16 code units in one of Excel's cells.
pub(crate) const XLSX_CELL_UNITS: usize = 32_767;

// The workbench

/// The largest file that can be dropped on the page, in bytes.
pub(crate) const UPLOAD_BYTES: usize = 100 << 20;

/// The files whose readings are kept, so that an edit need not read them again.
pub(crate) const CACHED_READINGS: usize = 64;

/// The drawings that the page lists.
pub(crate) const LISTED_DRAWINGS: usize = 2_000;

/// The marks of one drawing that it lists and colours.
pub(crate) const LISTED_MARKS: usize = 5_000;

/// The features that one form shows: its own, and those that it refers to.
pub(crate) const FORM_SECTIONS: usize = 50;

#[cfg(test)]
mod tests {
    /// A figure as the manual writes it: `256 << 20` is `256 MiB`, and `1_000` is `1,000`.
    fn spelled(value: &str) -> String {
        let value = value.replace(" << 20", " MiB").replace(" << 30", " GiB");
        value.replace('_', ",")
    }

    #[test]
    fn the_manual_gives_every_figure() {
        let in_code: Vec<String> = include_str!("limits.rs")
            .lines()
            .filter(|line| line.starts_with("pub(crate) const"))
            .filter_map(|line| Some(spelled(line.split_once("= ")?.1.trim_end_matches(';'))))
            .collect();
        let in_manual: Vec<&str> = include_str!("../../docs/limits.md")
            .lines()
            .filter_map(|row| Some(row.split('|').nth(2)?.trim()))
            .filter(|figure| figure.starts_with(|c: char| c.is_ascii_digit()))
            .collect();
        assert_eq!(in_manual, in_code);
    }
}
