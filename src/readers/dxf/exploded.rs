//! Finds the deviations and classes that an exploded dimension leaves as texts of their own.

use kurbo::{Affine, Point, Rect, Vec2};

use super::fragments::{DIAMETERS, SIGNS, is_class, is_deviation, may_stand_alone};

/// How many texts on either side, from left to right, are tried as the size that a piece follows.
const NEIGHBOURS: usize = 256;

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

    fn is_size(&self) -> bool {
        let ends_in_number = self
            .text
            .ends_with(|c: char| c.is_ascii_digit() || c == '°');
        let is_piece = is_deviation(self.text) || is_class(self.text);
        ends_in_number && (!is_piece || may_stand_alone(self.text))
    }

    /// Where `next` starts against the end of this text, in letter heights, if it continues it.
    fn offset_of(&self, next: &Self) -> Option<Vec2> {
        let to_own = self.place.inverse();
        let [_, across, _, height, ..] = (to_own * next.place).as_coeffs();
        let offset = to_own * next.start() - Point::new(self.bounds.x1, self.bounds.center().y);
        // The end is an estimate, which is the worse the longer the text.
        let slack = 0.35 * self.bounds.width();
        let alike = (0.3..1.2).contains(&height) && across.abs() < 0.05;
        let close = (-slack - 0.3..slack + 1.2).contains(&offset.x) && offset.y.abs() < 1.3;
        // In a table, `1` beside `A3` is a quantity and a material, and `0` is just a number.
        let stacked = height < 0.9 || (height < 1.01 && offset.y.abs() > 0.25 && offset.x < 0.5);
        let evident = next.text.starts_with(SIGNS)
            || (self.text.contains(DIAMETERS) && !may_stand_alone(next.text));
        (alike && close && (stacked || evident)).then_some(offset)
    }
}

/// The index of each size with that of a piece which continues it, upper pieces first.
pub(super) fn continuations(pieces: &[Option<Piece>]) -> Vec<(usize, usize)> {
    let pieces = (0..)
        .zip(pieces)
        .filter_map(|(index, piece)| Some((index, piece.as_ref()?)));
    let mut sizes: Vec<_> = pieces
        .clone()
        .filter(|(_, piece)| piece.is_size())
        .collect();
    sizes.sort_by(|a, b| a.1.start().x.total_cmp(&b.1.start().x));
    let mut found = Vec::new();
    for (index, piece) in pieces.filter(|(_, p)| is_class(p.text) || is_deviation(p.text)) {
        let middle = sizes.partition_point(|(_, size)| size.start().x < piece.start().x);
        let near = sizes.iter().skip(middle.saturating_sub(NEIGHBOURS));
        let nearest = near
            .take(2 * NEIGHBOURS)
            .filter(|(host, _)| *host != index)
            .filter_map(|(host, size)| Some((*host, size.offset_of(piece)?)))
            .min_by(|a, b| a.1.length().total_cmp(&b.1.length()));
        found.extend(nearest.map(|(host, offset)| (host, index, offset.y)));
    }
    found.sort_by(|a, b| a.0.cmp(&b.0).then(b.2.total_cmp(&a.2)));
    found
        .into_iter()
        .map(|(size, piece, _)| (size, piece))
        .collect()
}
