//! Geometric tolerances and roughness whose name and limit stand in different columns.

use super::ListRow;
use super::cell::RowCell;
use super::result::{CellCallouts, RowProblem};
use crate::readers::callout::{self, Callout, Context, Role, Shape};
use crate::readers::list::amount::Sign;
use crate::readers::list::heading::BoundKind;
use crate::readers::list::measurand::{Measurand, ZoneName};
use crate::readers::list::text::has_digit;
use crate::readers::list::unit::split_dual;
use crate::readers::reading::ColumnRole::*;

/// What the numbers of a row are, if they are those of a zone.
#[derive(Clone, Copy)]
enum ZoneNumbers<'a> {
    /// A limit, with cells that say that it counts from zero.
    FromZero(RowCell<'a>),
    /// One value, which could as well be a size.
    Lone(RowCell<'a>),
    /// An upper and a lower value, with no nominal size.
    Between(RowCell<'a>, RowCell<'a>),
}

impl<'a> ListRow<'a> {
    /// Reads the row as the zone that it names. Gives `None` if its numbers are those of a size.
    pub(super) fn zone(
        &self,
        base: Option<RowCell<'a>>,
        zone: &ZoneName,
        measurand: &Measurand,
    ) -> Result<Option<CellCallouts>, RowProblem> {
        let Some(first) = base.or_else(|| self.first_filled(&[Upper, Tolerance, Lower])) else {
            return Ok(None);
        };
        if !has_digit(first.text()) && !self.is_toleranced() || is_whole_callout(first, zone) {
            return Ok(None);
        }
        let names_size = measurand.shape().is_some();
        let either = |cell: RowCell| {
            cell.unread(format!(
                "`{}` may name a tolerance, but the numbers may be those of a size; \
                 write the whole callout in one cell",
                zone.written
            ))
        };
        let (cell, limit) = match self.zone_numbers(base) {
            Some(ZoneNumbers::FromZero(cell)) if zone.is_sure => (cell, limit_text(cell)?),
            Some(ZoneNumbers::FromZero(cell)) => {
                let is_likely = is_small(cell)
                    || base.is_some_and(RowCell::is_zero)
                    || !self.datums().is_empty();
                if names_size || !is_likely {
                    return Err(either(cell));
                }
                (cell, limit_text(cell)?)
            }
            Some(ZoneNumbers::Lone(cell)) => match self.is_lone_limit(cell, zone, names_size) {
                Some(true) => (cell, limit_text(cell)?),
                Some(false) => return Ok(None),
                None => return Err(either(cell)),
            },
            Some(ZoneNumbers::Between(upper, lower))
                if let Some(limit) = range_text(upper, lower, zone) =>
            {
                (upper, limit)
            }
            _ if zone.is_sure && (!names_size || zone.stands_alone && !measurand.is_coordinate) => {
                return Err(either(first));
            }
            _ => return Ok(None),
        };
        let limit = limit + &self.words_beside_limit();
        if zone.is_roughness {
            let text = format!("{} {limit}", zone.symbol);
            return self.roughness(cell, text.trim().into()).map(Some);
        }
        self.frame(cell, zone, &limit).map(Some)
    }

    /// What the columns of tolerances hold in the place of a number, such as `min`.
    fn words_beside_limit(&self) -> String {
        let texts = [Upper, Lower, Tolerance].map(|role| self.text(role));
        let words = texts.into_iter().filter(|text| !has_digit(text));
        let words = words.map(without_max).filter(|text| !text.is_empty());
        words.flat_map(|text| [" ", text]).collect()
    }

    fn zone_numbers(&self, base: Option<RowCell<'a>>) -> Option<ZoneNumbers<'a>> {
        let value =
            |cell: Option<RowCell<'a>>| cell.filter(|it| has_digit(it.text()) && !it.is_zero());
        let nominal = value(base);
        let upper = value(self.filled(Upper));
        let tolerance = value(self.filled(Tolerance));
        let lower = value(self.filled(Lower));
        let repeats = |a: RowCell, b: RowCell| {
            a.text() == b.text() || a.magnitude().is_some_and(|it| b.magnitude() == Some(it))
        };
        if upper.zip(tolerance).is_some_and(|(a, b)| !repeats(a, b)) {
            return None;
        }
        let is_plus_minus = |cell: RowCell| Sign::split(cell.text()).0 == Sign::Both;
        Some(match (nominal, upper.or(tolerance), lower) {
            (None, Some(both), None) if is_plus_minus(both) => ZoneNumbers::Between(both, both),
            (None, Some(limit), None) => ZoneNumbers::FromZero(limit),
            (None, Some(upper), Some(lower)) => ZoneNumbers::Between(upper, lower),
            (Some(limit), None, None) => ZoneNumbers::Lone(limit),
            (Some(limit), Some(other), None) | (Some(limit), None, Some(other))
                if repeats(limit, other) && !is_plus_minus(other) =>
            {
                ZoneNumbers::FromZero(limit)
            }
            // A position may have a tolerance of zero at maximum material.
            (None, None, None) => {
                let cell = self.first_filled(&[Upper, Tolerance]).or(base)?;
                ZoneNumbers::Lone(cell)
            }
            _ => return None,
        })
    }

    /// Whether a lone value is the zone's limit and not a size, if the row tells.
    fn is_lone_limit(&self, cell: RowCell, zone: &ZoneName, names_size: bool) -> Option<bool> {
        let is_small = is_small(cell);
        let has_datums = !self.datums().is_empty() || zone.named_datums().is_some();
        if zone.is_sure {
            // Forms also mark their critical sizes with signs such as `◎`.
            let is_word = zone.written.contains(char::is_alphabetic);
            (zone.is_roughness || is_small || has_datums || is_word && !names_size).then_some(true)
        } else if names_size {
            Some(false)
        } else if has_datums || is_small && zone.stands_alone {
            Some(true)
        } else {
            (!is_small && !zone.stands_alone).then_some(false)
        }
    }
}

/// Whether a value is below one unit, as few sizes and most geometric tolerances are.
fn is_small(cell: RowCell) -> bool {
    let is_sign = |c: char| !c.is_ascii_digit() && c != '.';
    cell.text()
        .trim_start_matches(is_sign)
        .starts_with(['0', '.'])
}

/// Whether a cell says by itself what it is, whatever its row is called.
fn is_whole_callout(cell: RowCell, zone: &ZoneName) -> bool {
    match callout::parse(cell.text(), &Context::default()).as_deref() {
        Ok([Callout::Size(size)]) if size.shape == Shape::Linear && zone.is_sure => {
            size.class.is_some()
        }
        Ok([Callout::Size(size)]) => {
            let may_be_zone = matches!(size.shape, Shape::Linear | Shape::Diameter)
                && matches!(size.role, Role::Toleranced | Role::Max);
            !may_be_zone || size.upper.is_some() || size.class.is_some()
        }
        parsed => parsed.is_ok(),
    }
}

/// A limit without the signs and words that only say that it is one.
fn limit_text(cell: RowCell) -> Result<String, RowProblem> {
    let text = cell.callout_text()?;
    let text = split_dual(&text).map_or(text.as_str(), |(first, _)| first);
    Ok(without_max(text).into())
}

fn without_max(text: &str) -> &str {
    let text = text.trim_start_matches(['+', '≤', '⩽', '<', '=', ' ']);
    let without = |word| text.strip_suffix(word).or_else(|| text.strip_prefix(word));
    let mut spellings = ["max.", "max", "Max.", "Max", "MAX.", "MAX"].into_iter();
    spellings.find_map(without).unwrap_or(text).trim()
}

/// The limit of a zone that has an upper and a lower value: a profile's width, or a range.
fn range_text(upper: RowCell, lower: RowCell, zone: &ZoneName) -> Option<String> {
    let high = upper.magnitude()?;
    let low = lower.magnitude()?;
    let kind = lower.column.bound_kind();
    let is_negative = Sign::split(lower.text()).0 != Sign::None || kind == BoundKind::Signed;
    if zone.is_roughness {
        return (!is_negative && kind.may_be_limit()).then(|| format!("{low}..{high}"));
    }
    let is_profile = ["⌓", "⌒"].contains(&zone.symbol.as_str());
    if !is_profile || !is_negative || Sign::split(upper.text()).0 == Sign::Minus {
        return None;
    }
    let width = ((high + low) * 1e9).round() / 1e9;
    Some(if high == low {
        width.to_string()
    } else {
        format!("{width} Ⓤ {high}")
    })
}
