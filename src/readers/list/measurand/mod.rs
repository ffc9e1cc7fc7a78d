//! What a row's type, name and axis say is measured: `Bore diameter`, `FLAT1`, `⌖`, `X`.

mod clue;

use std::ops::Range;

use self::clue::{Clue, listed, of_axis, spelled};
use super::text::has_digit;
use super::unit::ListUnit;
use super::words::{MEASURANDS, WordToken, tokens};
use crate::readers::callout::{Role, Shape};

/// Longer descriptions are sentences, whose later words are about other things.
const MOST_TOKENS: usize = 24;

#[derive(Debug, Default)]
pub(super) struct Measurand {
    /// The first shape that is named.
    shape: Option<Shape>,
    /// A shape that names the feature, such as a chamfer, and not what is measured on it.
    feature: Option<Shape>,
    /// Whether one cell names both an angle and a length.
    pub(super) is_angle_or_length: bool,
    /// Whether the shape comes from a column of types or axes, or from a cell that says no more.
    pub(super) is_typed: bool,
    pub(super) is_coordinate: bool,
    /// Whether it is called a geometric tolerance, whichever that may be.
    pub(super) is_geometric: bool,
    /// Whether the size is called basic or a reference.
    pub(super) role: Option<Role>,
    pub(super) zone: Option<ZoneName>,
    pub(super) other: Option<OtherQuantity>,
}

/// A geometric characteristic or a roughness, which has a limit and no nominal size.
#[derive(Debug, Clone)]
pub(super) struct ZoneName {
    /// As the row has it.
    pub(super) written: String,
    /// As a callout starts. It is empty for a roughness without a parameter.
    pub(super) symbol: String,
    pub(super) is_roughness: bool,
    /// Whether the word can mean nothing else.
    pub(super) is_sure: bool,
    /// Whether its cell has no other word.
    pub(super) stands_alone: bool,
    /// The text after the name, which may give modifiers and datums.
    pub(super) rest: String,
}

/// A word such as `hardness`.
#[derive(Debug, Clone)]
pub(super) struct OtherQuantity {
    pub(super) written: String,
    /// Whether it ends its cell, as in `Core hardness` but not in `Pressure face`.
    pub(super) is_last: bool,
}

impl Measurand {
    pub(super) fn shape(&self) -> Option<Shape> {
        match (self.feature, self.shape) {
            (Some(Shape::Chamfer), Some(shape)) => Some(shape),
            (Some(feature), None | Some(Shape::Diameter)) => Some(feature),
            (_, shape) => shape,
        }
    }

    /// Reads the letter of an axis. Tells whether it is known.
    pub(super) fn add_axis(&mut self, text: &str) -> bool {
        let tokens = tokens(text);
        match of_axis(&tokens) {
            Some(clue) => self.add_clue(clue, text, &tokens, 0..tokens.len()),
            None if MEASURANDS.axes.unstated.matches(&tokens) => return true,
            None => self.add(text, true),
        }
        self.is_typed = self.shape.is_some();
        self.shape.is_some() || self.zone.is_some()
    }

    /// Reads a cell in a column of symbols.
    pub(super) fn add_symbol(&mut self, text: &str) {
        let mut alone = Self::default();
        alone.add(text, true);
        self.add(text, true);
        if alone.shape().is_some() || alone.zone.is_some() || text.chars().count() > 2 {
            return;
        }
        match of_axis(&tokens(text)) {
            Some(Clue::Size(shape @ (Shape::Linear | Shape::Diameter))) => self.add_shape(shape),
            // It may be a letter in a font of geometric symbols.
            _ => self.is_geometric = true,
        }
    }

    /// Reads a cell under a heading that is not known, if it is plainly the name of a measurand.
    pub(super) fn add_if_name(&mut self, text: &str) {
        let tokens = tokens(text);
        let is_name = match listed(&tokens) {
            Some((Clue::Frame { is_sure: true, .. } | Clue::Roughness { .. }, _)) => true,
            Some((_, length)) => length == tokens.len(),
            // A lone `√` or `○` is a mark for a part that passed.
            None => role_named(&tokens).is_some(),
        };
        if is_name {
            self.add(text, false);
        }
    }

    /// Reads a cell. What an earlier cell has said counts for more.
    pub(super) fn add(&mut self, text: &str, is_type: bool) {
        let mut tokens = tokens(text);
        tokens.truncate(MOST_TOKENS);
        let had_shape = self.shape.is_some();
        self.role = self.role.or(role_named(&tokens));
        let is_degree = ListUnit::named(text) == Some(ListUnit::Degree);
        if is_degree {
            self.add_shape(Shape::Angle);
        }
        let is_one_phrase = listed(&tokens).is_some_and(|(_, length)| length == tokens.len());
        let mut shapes = Vec::new();
        let mut start = 0;
        while let Some(rest @ [first, ..]) = tokens.get(start..) {
            let written = text.get(first.span.clone()).unwrap_or_default();
            let found = listed(rest).or_else(|| Some((spelled(written, text)?, 1)));
            let length = found.as_ref().map_or(1, |(_, length)| *length);
            if let Some((clue, _)) = found {
                if let Clue::Size(shape) = clue {
                    shapes.extend(Some(shape).filter(|&shape| !names_feature(shape)));
                }
                self.add_clue(clue, text, &tokens, start..start + length);
            }
            start += length;
        }
        if text
            .rsplit_once(['.', '_'])
            .is_some_and(|(_, axis)| ["X", "Y", "Z"].contains(&axis))
        {
            self.add_clue(Clue::Coordinate, text, &[], 0..0);
        }
        // Signs such as `//` are made of punctuation, which is no token.
        if tokens.is_empty()
            && let Some(clue) = spelled(text, text)
        {
            self.add_clue(clue, text, &[], 0..0);
        }
        if !had_shape {
            let angles = shapes
                .iter()
                .filter(|&&shape| shape == Shape::Angle)
                .count();
            self.is_angle_or_length = (1..shapes.len()).contains(&angles);
            self.is_typed = (is_type || is_degree || is_one_phrase) && self.shape.is_some();
        }
    }

    fn add_clue(&mut self, clue: Clue, text: &str, tokens: &[WordToken], at: Range<usize>) {
        let phrase = tokens.get(at.clone()).unwrap_or_default();
        let start = phrase.first().map_or(0, |token| token.span.start);
        let end = phrase.last().map_or(text.len(), |token| token.span.end);
        let written = text.get(start..end).unwrap_or_default().to_owned();
        let is_word = |token: &&WordToken| !has_digit(&token.text);
        let words_after = tokens.iter().skip(at.end).filter(is_word).count();
        let (symbol, is_roughness, is_sure) = match clue {
            Clue::Size(shape) => return self.add_shape(shape),
            Clue::Coordinate => {
                self.is_coordinate |= self.shape.is_none();
                return self.add_shape(Shape::Linear);
            }
            Clue::Geometric => return self.is_geometric = true,
            Clue::Other => {
                let is_last = words_after == 0 || at.len() > 1;
                return self.other = Some(OtherQuantity { written, is_last });
            }
            Clue::Frame { symbol, is_sure } => (symbol, false, is_sure),
            Clue::Roughness { parameter } => (parameter, true, true),
        };
        let rest = text.get(end..).unwrap_or_default();
        self.add_zone(ZoneName {
            written,
            symbol,
            is_roughness,
            is_sure,
            stands_alone: at.start == 0 && words_after == 0,
            rest: rest.trim_start_matches(char::is_numeric).trim().into(),
        });
    }

    /// Gives up the zone, once the numbers have proved to be those of a size.
    pub(super) fn drop_zone(&mut self) {
        if self.zone.take().is_some_and(|zone| zone.written == "∠") {
            self.add_shape(Shape::Angle);
        }
    }

    fn add_shape(&mut self, shape: Shape) {
        if names_feature(shape) {
            self.feature.get_or_insert(shape);
        } else {
            self.shape.get_or_insert(shape);
        }
    }

    fn add_zone(&mut self, zone: ZoneName) {
        // `Ra` says more than the `Roughness` before it, and a name more than a hint.
        let says_more = |old: &ZoneName| {
            zone.is_sure && !old.is_sure || old.symbol.is_empty() && zone.is_roughness
        };
        if self.zone.as_ref().is_none_or(says_more) {
            self.zone = Some(zone);
        }
    }
}

impl ZoneName {
    /// The text after words such as `to datum`.
    pub(super) fn named_datums(&self) -> Option<&str> {
        let tokens = tokens(&self.rest);
        let lead_end = |start: usize| {
            let length = MEASURANDS.before_datums.length_at(tokens.get(start..)?)?;
            Some(tokens.get(start + length - 1)?.span.end)
        };
        let end = (0..tokens.len().min(MOST_TOKENS))
            .rev()
            .find_map(lead_end)?;
        Some(
            self.rest
                .get(end..)?
                .trim_matches([' ', '.', ':', ')', '）']),
        )
    }
}

fn role_named(tokens: &[WordToken]) -> Option<Role> {
    let words = &*MEASURANDS;
    let roles = [
        (Role::Basic, &words.basic),
        (Role::Reference, &words.reference),
    ];
    Some(roles.iter().find(|(_, words)| words.matches(tokens))?.0)
}

fn names_feature(shape: Shape) -> bool {
    matches!(
        shape,
        Shape::Chamfer | Shape::Counterbore | Shape::Countersink
    )
}
