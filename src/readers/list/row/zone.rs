//! Geometric tolerances and roughness whose name and limit stand in different columns.

use super::ListRow;
use super::cell::RowCell;
use super::result::{CellCallouts, RowProblem, RowResult};
use crate::readers::callout::{self, Callout, Context, Expected, LengthUnit, Role, Shape};
use crate::readers::list::amount::Sign;
use crate::readers::list::heading::BoundKind;
use crate::readers::list::measurand::{Measurand, ZoneName};
use crate::readers::list::text::has_digit;
use crate::readers::list::unit::{ListUnit, split_dual};
use crate::readers::list::words::{MEASURANDS, tokens};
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
            _ if zone.is_sure && !names_size => return Err(either(first)),
            _ => return Ok(None),
        };
        if zone.is_roughness {
            let text = format!("{} {limit}", zone.symbol);
            return self.roughness(cell, text.trim().into()).map(Some);
        }
        self.frame(cell, zone, &limit).map(Some)
    }

    fn zone_numbers(&self, base: Option<RowCell<'a>>) -> Option<ZoneNumbers<'a>> {
        let value =
            |cell: Option<RowCell<'a>>| cell.filter(|it| has_digit(it.text()) && !it.is_zero());
        let nominal = value(base);
        let upper = value(self.filled(Upper));
        let tolerance = value(self.filled(Tolerance));
        let lower = value(self.filled(Lower));
        let magnitude = |cell: RowCell| cell.number().map(f64::abs);
        let repeats = |a: RowCell, b: RowCell| {
            a.text() == b.text() || magnitude(a).is_some_and(|it| magnitude(b) == Some(it))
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
                if repeats(limit, other) =>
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
            (zone.is_roughness || is_small || !names_size).then_some(true)
        } else if names_size {
            Some(false)
        } else if has_datums || is_small && zone.stands_alone {
            Some(true)
        } else {
            (!is_small && !zone.stands_alone).then_some(false)
        }
    }

    fn frame(&self, cell: RowCell, zone: &ZoneName, limit: &str) -> RowResult {
        let unit = split_dual(cell.text()).map_or_else(|| self.unit_of(cell), |(_, unit)| unit);
        if unit == ListUnit::Degree {
            let reason = format!(
                "`{}` is a length, but its unit is one of angle",
                zone.written
            );
            return Err(cell.unread(reason + "; correct one of them"));
        }
        let read = |ending: &str| {
            let text = format!("{} {limit} {}", zone.symbol, ending.trim());
            let found = self.parse(cell, text.trim_end(), unit).ok();
            found.filter(|found| matches!(found.callouts[..], [Callout::Frame(_), ..]))
        };
        let ending = self.frame_ending();
        if self.datums().is_empty() {
            let named = zone
                .named_datums()
                .map(|datums| format!("{ending} {datums}"));
            let found = read(&format!("{ending} {}", zone.rest)).or_else(|| read(&named?));
            if let Some(found) = found {
                return Ok(found);
            }
        }
        let text = format!("{} {limit}{ending}", zone.symbol);
        self.parse(cell, &text, unit)
            .map_err(|problem| match problem {
                RowProblem::SetAside { .. } => {
                    cell.unread("this is not a tolerance; write a number")
                }
                unread @ RowProblem::Unread { .. } => unread,
            })
    }

    /// What the row's other cells add to a frame after its tolerance.
    pub(super) fn frame_ending(&self) -> String {
        // A measuring machine writes `MMC` in the place of a position's nominal size.
        let is_modifier = |cell: &RowCell| {
            let parsed = callout::parse(&format!("⌖ 1 {}", cell.text()), &Context::default());
            matches!(parsed.as_deref(), Ok([Callout::Frame(it)]) if !it.modifiers.is_empty())
        };
        let in_nominal = || self.filled(Nominal).filter(is_modifier);
        let mut ending = String::new();
        if let Some(cell) = self.filled(Modifier).or_else(in_nominal) {
            ending.extend([" ", cell.text()]);
        }
        for datum in self.datums() {
            let is_modifier = datum.starts_with(['(', 'Ⓜ', 'Ⓛ']);
            ending.extend([if is_modifier { " " } else { " | " }, datum]);
        }
        ending
    }

    /// The letters and the modifiers in the columns of datums.
    pub(super) fn datums(&self) -> Vec<&'a str> {
        let is_word = |piece: &str| MEASURANDS.before_datums.matches(&tokens(piece));
        let cells = self.all_filled(Datums);
        let cells = cells.filter(|cell| cell.text().contains(char::is_alphabetic));
        let pieces = cells.flat_map(|cell| cell.text().split(['|', ',', ';', '/', ' ', '_', '、']));
        pieces.filter(|it| !it.is_empty() && !is_word(it)).collect()
    }

    /// Reads the cell in a column of roughness, where a bare number is the heading's parameter.
    pub(super) fn roughness_column(&self, cell: RowCell) -> RowResult {
        let value = cell.callout_text()?;
        match cell.column.words.parameter {
            Some(name) if !value.starts_with(char::is_alphabetic) => {
                self.roughness(cell, format!("{name} {}", value.trim_start_matches('√')))
            }
            _ => self.roughness(cell, value),
        }
    }

    fn roughness(&self, cell: RowCell, mut text: String) -> RowResult {
        /// No surface is this smooth in µm, and many are in millimetres or inches.
        const SUSPICIOUSLY_FINE: f64 = 0.006;
        let stated = [cell.column.unit(), self.row_unit()];
        let micro = stated.into_iter().flatten().find(|unit| unit.is_micro());
        match micro {
            Some(ListUnit::Length(unit))
                if text.ends_with(char::is_numeric) && !text.starts_with('N') =>
            {
                text.extend([" ", unit.symbol]);
            }
            None if cell.number().is_some_and(|it| it < SUSPICIOUSLY_FINE) => {
                return Err(
                    cell.unread("this roughness seems not to be in µm; write it in µm or µin")
                );
            }
            _ => {}
        }
        let is_inch = self.unit_of(cell) == ListUnit::INCH;
        let context = Context {
            unit: if is_inch {
                LengthUnit::INCH
            } else {
                LengthUnit::MILLIMETRE
            },
            expected: Expected::Roughness,
        };
        let callouts = callout::parse(&text, &context).map_err(|it| cell.unread(it.reason))?;
        if !matches!(callouts[..], [Callout::Roughness(_), ..]) {
            return Err(cell.unread("this is not a roughness; write one such as `Ra 1.6`"));
        }
        Ok(CellCallouts {
            callouts,
            text,
            column: cell.index(),
        })
    }

    /// The unit of a bare number that repeats a roughness.
    pub(super) fn roughness_unit(&self, base: RowCell) -> ListUnit {
        let unit = ListUnit::shown_in(base.text()).unwrap_or_else(|| self.unit_of(base));
        if unit == ListUnit::INCH || unit == ListUnit::MICROINCH {
            ListUnit::MICROINCH
        } else {
            ListUnit::MICROMETRE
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
    let text = text.trim_start_matches(['+', '≤', '⩽', '<', '=', ' ']);
    let without = |word| text.strip_suffix(word).or_else(|| text.strip_prefix(word));
    let limit = ["max.", "max", "Max.", "Max", "MAX.", "MAX"]
        .into_iter()
        .find_map(without);
    Ok(limit.unwrap_or(text).trim().into())
}

/// The limit of a zone that has an upper and a lower value: a profile's width, or a range.
fn range_text(upper: RowCell, lower: RowCell, zone: &ZoneName) -> Option<String> {
    let magnitude = |cell: RowCell| {
        let unsigned = || Sign::split(cell.text()).1.replace(',', ".").parse().ok();
        cell.number().map(f64::abs).or_else(unsigned)
    };
    let high = magnitude(upper)?;
    let low = magnitude(lower)?;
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
