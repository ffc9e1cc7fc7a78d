//! Puts together callouts that were written in pieces: on several lines, or as separate texts.

use kurbo::{Affine, Point, Rect};

use super::numbers::numerals;
use crate::callout;

/// How many texts on either side, from left to right, are tried as the size that a piece follows.
const NEIGHBOURS: usize = 256;

const SIGNS: [char; 5] = ['+', '-', '−', '–', '±'];
const DIAMETERS: [char; 7] = ['Ø', 'ø', '⌀', '∅', 'φ', 'Φ', 'Ф'];

pub(super) fn is_number(text: &str) -> bool {
    let digits = text.trim_end_matches(['°', '"']);
    digits.chars().all(|c| matches!(c, '0'..='9' | '.' | ',')) && numerals(digits).count() == 1
}

/// `+0.1`, `±0.2`, `0` or `+0.1/-0.2`.
fn is_deviation(text: &str) -> bool {
    let one = |part: &str| match part.trim().strip_prefix(SIGNS) {
        Some(digits) => is_number(digits.trim()),
        None => is_number(part.trim()) && numerals(part).all(|numeral| numeral.value == 0.0),
    };
    text.split('/').all(one)
}

/// `H7`, `js6` or `H7/g6`.
fn is_class(text: &str) -> bool {
    text.split('/').all(|class| {
        let grade = class.trim_start_matches(char::is_alphabetic);
        let letters = class.chars().count() - grade.chars().count();
        (1..=2).contains(&letters) && grade.len() <= 2 && grade.parse::<u8>().is_ok()
    })
}

/// `4X` or `2×`.
fn is_count(text: &str) -> bool {
    text.strip_suffix(['x', 'X', '×', 'х']).is_some_and(|count| count.trim().parse::<u32>().is_ok())
}

/// The last word of a text, without a sign such as `Ø` before it.
fn last_size(text: &str) -> &str {
    let word = text.rsplit(' ').next().unwrap_or_default();
    word.trim_start_matches(DIAMETERS).trim_start_matches('R')
}

/// What to put between a callout and the piece that continues it, if it does.
fn joint(callout: &str, piece: &str) -> Option<&'static str> {
    let last = callout.rsplit(' ').next().unwrap_or_default();
    let after_size = is_number(last_size(callout));
    if is_deviation(piece) {
        let second = is_deviation(last) && last != callout;
        return (second || after_size || last.ends_with(char::is_numeric)).then_some(if second { "/" } else { " " });
    }
    if is_class(piece) && !(piece.starts_with(['R', 'M', 'N', 'C']) && !after_size) {
        let second = is_class(last) && last != callout;
        return (second || after_size).then_some(if second { "/" } else { " " });
    }
    let qualifies = ["MAX", "MIN", "REF", "BSC"].iter().any(|word| piece.trim_end_matches('.').eq_ignore_ascii_case(word));
    (is_count(callout) || (qualifies && after_size)).then_some(" ")
}

/// Whether two numbers, one above the other, are close enough to be the limits of one size.
fn are_limits(upper: &str, lower: &str) -> bool {
    let value = |text| numerals(text).next().filter(|_| is_number(text)).map(|n| n.value);
    let (Some(a), Some(b)) = (value(last_size(upper)), value(lower.trim_start_matches(DIAMETERS).trim_start_matches('R'))) else {
        return false;
    };
    // A column of whole numbers is more likely a list.
    let fine = upper.contains(['.', ',']) || lower.contains(['.', ',']) || upper.contains(DIAMETERS);
    fine && a.max(b) < 2.0 * a.min(b)
}

/// Joins the lines of one text that belong together. In a dimension, words that are no callout
/// stay with the size, since they may change its meaning.
pub(super) fn statements(lines: Vec<String>, dimension: bool) -> Vec<String> {
    let mut statements: Vec<String> = Vec::new();
    for line in lines {
        let Some(last) = statements.last_mut() else {
            statements.push(line);
            continue;
        };
        let (word, rest) = line.split_at(line.find(' ').unwrap_or(line.len()));
        if are_limits(last, word) && (dimension || rest.is_empty()) {
            last.extend(["/", last_size(word), rest]);
        } else if let Some(joint) = joint(last, &line) {
            last.extend([joint, &line]);
        } else if dimension && !(last.contains(char::is_numeric) && callout::looks_like_callout(&line)) {
            last.extend([" ", &line]);
        } else {
            statements.push(line);
        }
    }
    statements
}

/// A text of one line, and where it stands on its sheet.
pub(super) struct Piece<'a> {
    pub(super) text: &'a str,
    /// From the text's own frame, in which capitals are 1 high.
    pub(super) place: Affine,
    pub(super) bounds: Rect,
}

impl Piece<'_> {
    fn start(&self) -> Point {
        self.place * Point::new(self.bounds.x0, self.bounds.center().y)
    }

    /// Where `next` starts against the end of this text, if it is close enough to continue it.
    fn offset_of(&self, next: &Self) -> Option<Point> {
        let to_own = self.place.inverse() * next.place;
        let [along, across, ..] = to_own.as_coeffs();
        let start = self.place.inverse() * next.start();
        let offset = Point::new(start.x - self.bounds.x1, start.y - self.bounds.center().y);
        // The end is an estimate, which is the worse the longer the text.
        let slack = 0.35 * self.bounds.width();
        let alike = (0.3..1.2).contains(&along) && across.abs() < 0.05;
        let close = (-slack - 0.3..slack + 1.2).contains(&offset.x) && offset.y.abs() < 1.3;
        (alike && close).then_some(offset)
    }
}

/// Finds the deviations and classes that stand as separate texts just after a size, as they do in
/// an exploded dimension. Gives the index of each size and of its piece, upper pieces first.
pub(super) fn continuations(pieces: &[Option<Piece>]) -> Vec<(usize, usize)> {
    let pieces = pieces.iter().enumerate().filter_map(|(index, p)| Some((index, p.as_ref()?)));
    let is_size = |text: &str| text.ends_with(|c: char| c.is_ascii_digit() || c == '°') && !is_deviation(text) && !is_class(text.trim_start_matches(['R']).trim_start_matches(DIAMETERS));
    let mut sizes: Vec<_> = pieces.clone().filter(|(_, piece)| is_size(piece.text)).collect();
    sizes.sort_by(|a, b| a.1.start().x.total_cmp(&b.1.start().x));
    let mut found = Vec::new();
    for (index, piece) in pieces {
        let class = is_class(piece.text);
        if !class && !is_deviation(piece.text) {
            continue;
        }
        let middle = sizes.partition_point(|(_, size)| size.start().x < piece.start().x);
        let near = sizes.iter().skip(middle.saturating_sub(NEIGHBOURS)).take(2 * NEIGHBOURS);
        let nearest = near
            .filter_map(|(host, size)| Some((*host, size, size.offset_of(piece)?)))
            // In a table, `1` beside `A3` is a quantity and a material, and `0` is just a number.
            .filter(|(_, size, offset)| {
                let plain = piece.text.starts_with(SIGNS) || size.text.contains(DIAMETERS);
                plain || offset.y.abs() > 0.25 || piece.place.determinant().abs() < 0.8 * size.place.determinant().abs()
            })
            .min_by(|a, b| a.2.to_vec2().length().total_cmp(&b.2.to_vec2().length()));
        found.extend(nearest.filter(|(host, ..)| *host != index).map(|(host, _, at)| (host, index, at.y)));
    }
    found.sort_by(|a, b| a.0.cmp(&b.0).then(b.2.total_cmp(&a.2)));
    found.into_iter().map(|(host, piece, _)| (host, piece)).collect()
}

/// Adds a piece that [`continuations`] found to its size.
pub(super) fn append(size: &mut String, piece: &str) {
    size.extend([joint(size, piece).unwrap_or(" "), piece]);
}
