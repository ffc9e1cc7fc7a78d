//! Finding out what separates the cells of a delimited text.

use super::cell::{RowId, trim};
use super::scanner::RowScanner;
use crate::base::limits::HEADER_ROWS;

/// In order of preference: a comma is the likeliest to stand in a cell's text.
const SEPARATORS: [u8; 4] = *b"\t;|,";

/// How many bytes at the start of the text are looked at.
const SAMPLE: usize = 1 << 16;

/// Whether the text is HTML or XML, which some programs export under a spreadsheet's name.
pub(super) fn is_markup(text: &str) -> bool {
    let text = text.trim_start();
    ["<?xml", "<!doctype", "<html", "<table"].iter().any(|tag| {
        let start = text.get(..tag.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(tag))
    })
}

/// The separator that a first line such as `sep=;` declares, and the row after that line.
pub(super) fn declared(text: &str) -> Option<(u8, RowId)> {
    let line = text.split(['\n', '\r']).next()?;
    let (key, value) = line.trim_start_matches('"').split_once('=')?;
    let separator = *value.as_bytes().first()?;
    let is_declaration = key.eq_ignore_ascii_case("sep")
        && (separator == b'\t' || separator.is_ascii_punctuation() && separator != b'"');
    let is_crlf = text.get(line.len()..)?.starts_with("\r\n");
    let next = RowId {
        index: 1,
        start: (line.len() + 1 + usize::from(is_crlf)) as u32,
    };
    is_declaration.then_some((separator, next))
}

/// The separator that splits the first rows most cleanly.
pub(super) fn detect(text: &str) -> u8 {
    let sample = text.get(..text.floor_char_boundary(SAMPLE)).unwrap_or(text);
    let best = SEPARATORS
        .into_iter()
        .min_by_key(|&separator| std::cmp::Reverse(score(sample, separator)));
    best.unwrap_or(b',')
}

/// Adds up, over the rows that `separator` splits, how clean their cells are.
fn score(text: &str, separator: u8) -> usize {
    if memchr::memchr(separator, text.as_bytes()).is_none() {
        return 0;
    }
    let mut scanner = RowScanner::new(text, separator, RowId::default());
    let mut total = 0;
    for _ in 0..HEADER_ROWS {
        let Ok(Some(_)) = scanner.advance() else {
            break;
        };
        let written = |column: u32| text.get(scanner.written(column as usize)?);
        let cells = scanner.cells().iter().take(HEADER_ROWS);
        let cells: Vec<&str> = cells.filter_map(|cell| written(cell.column)).collect();
        // A lone `1,6` is as likely to be the one number of a single column.
        let is_digits = |cell: &&str| cell.bytes().all(|b| b.is_ascii_digit() || b == b'-');
        let may_be_number = separator == b',' && cells.len() == 2 && cells.iter().all(is_digits);
        if cells.len() > 1 && !may_be_number {
            total += cells.iter().map(|cell| cleanness(cell)).sum::<usize>() / cells.len();
        }
    }
    total
}

/// How likely it is, in percent, that this is one cell and not several that were left unsplit.
fn cleanness(cell: &str) -> usize {
    if cell.starts_with('"') && trim(cell).ends_with('"') {
        return 100;
    }
    let is_digit = |c: char| c.is_ascii_digit();
    let marks = cell.match_indices(['\t', ';', '|', ',']);
    let weights = marks.filter_map(|(at, mark)| {
        let before = cell.get(..at)?;
        let after = cell.get(at + 1..)?;
        Some(match mark {
            "," if before.ends_with(is_digit) && after.starts_with(is_digit) => 100,
            "," if after.starts_with(' ') => 50,
            // Bars also divide the compartments of a tolerance frame.
            "|" => 75,
            _ => 0,
        })
    });
    weights.min().unwrap_or(100)
}
