//! A callout or a nominal size, joined with the columns for its class and its tolerance.

use super::ListRow;
use super::cell::RowCell;
use super::limits::{agree, make_positive};
use super::result::{CellCallouts, RowProblem, RowResult};
use crate::base::sheet::NumberError;
use crate::readers::callout::{self, Callout, Context, LengthUnit, Role, Shape, Size};
use crate::readers::list::amount::Sign;
use crate::readers::list::measurand::Measurand;
use crate::readers::list::text::has_digit;
use crate::readers::list::unit::ListUnit;
use crate::readers::reading::ColumnRole::*;

impl ListRow<'_> {
    /// Reads the row as a size, unless the text of `base` says what else it is.
    pub(super) fn size(&self, base: RowCell, measurand: &Measurand) -> RowResult {
        let written = base.callout_text()?;
        let (sign, unsigned) = Sign::split(&written);
        let may_be_coordinate =
            matches!(measurand.shape(), None | Some(Shape::Linear | Shape::Angle))
                && (measurand.is_coordinate || base.number().is_some() || written.contains('±'));
        let is_negative = sign == Sign::Minus && may_be_coordinate;
        let written = if is_negative { unsigned } else { &written };

        let unit = self.unit_of_size(base, measurand)?;
        let text = self.completed(written.into(), base, unit);
        let mut found = self
            .parse(base, &text, unit)
            .or_else(|problem| self.parse_as_toleranced(base, &text, unit).ok_or(problem))?;
        if let Some(tolerance) = self.tolerance_text() {
            let squeezed = |text: &str| text.replace(char::is_whitespace, "");
            if !squeezed(&found.text).contains(&squeezed(tolerance.text())) {
                return Err(base.differs(tolerance));
            }
        }
        let [Callout::Size(size)] = found.callouts.as_mut_slice() else {
            self.check_restated(base, &found.callouts, unit)?;
            return Ok(found);
        };
        let unit = settle_shape(base, size, measurand, unit)?;
        if is_negative {
            size.nominal = -size.nominal;
        }
        if self.add_tolerance(base, size, unit)? || is_negative {
            found.text = size.to_string();
        }
        if size.role == Role::Toleranced && size.upper.is_none() && size.class.is_none() {
            size.role = measurand.role.unwrap_or_default();
        }
        self.check_is_length(base, size, measurand)?;
        make_positive(size);
        Ok(found)
    }

    fn unit_of_size(&self, base: RowCell, measurand: &Measurand) -> Result<ListUnit, RowProblem> {
        if let Some(unit) = ListUnit::shown_in(base.text()) {
            return Ok(unit);
        }
        if measurand.is_typed && measurand.shape() == Some(Shape::Angle) {
            return Ok(ListUnit::Degree);
        }
        if base.number().is_none() {
            return Ok(self.unit_of(base));
        }
        self.unit_of_number(base, measurand)
    }

    /// The unit of a bare number, which decides whether it is an angle.
    pub(super) fn unit_of_number(
        &self,
        cell: RowCell,
        measurand: &Measurand,
    ) -> Result<ListUnit, RowProblem> {
        let is_in_degrees = |role| self.text(role).ends_with(['°', '\'', '′']);
        let shape = measurand.shape();
        let unit = self.unit_of(cell);
        let says_degrees = unit == ListUnit::Degree
            || [Upper, Lower, Tolerance].map(is_in_degrees).contains(&true);
        let says_length = self.row_unit().is_some_and(|it| it != ListUnit::Degree);
        let is_angle = match shape {
            _ if measurand.is_angle_or_length => {
                (says_degrees != says_length).then_some(says_degrees)
            }
            // Some programs give the unit of lengths in every row.
            Some(Shape::Angle) => (measurand.is_typed || !says_length).then_some(true),
            None | Some(Shape::Chamfer | Shape::Countersink) => Some(says_degrees),
            Some(_) => (!says_degrees).then_some(false),
        };
        match is_angle {
            Some(true) => Ok(ListUnit::Degree),
            Some(false) => Ok(unit),
            None => Err(angle_or_length(cell)),
        }
    }

    /// Adds to a text what the grammar can read from the other columns.
    fn completed(&self, mut text: String, base: RowCell, unit: ListUnit) -> String {
        let callouts = callout::parse(&text, &Context::default()).unwrap_or_default();
        // A column of that name may also say how critical a characteristic is.
        let class = Some(self.text(Class)).filter(|class| has_digit(class));
        match callouts.as_slice() {
            [Callout::Size(size)] => {
                if base.number().is_some() && unit == ListUnit::Degree {
                    text.push('°');
                }
                if let Some(class) = class.filter(|_| size.class.is_none()) {
                    text.extend([" ", class]);
                }
                text += &self.tolerance_to_add(size);
            }
            [Callout::Frame(frame)] if frame.datums.is_empty() => text += &self.frame_ending(),
            [Callout::Roughness(_)]
                if unit == ListUnit::MICROINCH && ListUnit::shown_in(&text).is_none() =>
            {
                text += " µin";
            }
            [Callout::Thread(_)] => {
                let class = class.or(self.tolerance_text().map(RowCell::text));
                if let Some(class) = class.filter(|class| !text.contains(class)) {
                    text.extend(["-", class]);
                }
            }
            _ => {}
        }
        text
    }

    /// The text in the tolerance column with its unit, unless `size` states as much.
    fn tolerance_to_add(&self, size: &Size) -> String {
        let Some(cell) = self.tolerance_text() else {
            return String::new();
        };
        let text = cell.text();
        let is_class = text.starts_with(char::is_alphabetic) && has_digit(text);
        if is_class && size.class.is_some() || !is_class && size.upper.is_some() {
            return String::new();
        }
        let micro = cell.column.unit().filter(|unit| unit.is_micro());
        match micro.filter(|_| ListUnit::shown_in(text).is_none()) {
            Some(ListUnit::Length(unit)) => format!(" {text} {}", unit.symbol),
            _ => format!(" {text}"),
        }
    }

    /// Reads a text that is a size only with a tolerance, as `3 X 2.5` is, if the row has one.
    fn parse_as_toleranced(
        &self,
        base: RowCell,
        text: &str,
        unit: ListUnit,
    ) -> Option<CellCallouts> {
        self.first_filled(&[Upper, Lower, Tolerance])?;
        let tolerance = self.tolerance_text().map(RowCell::text);
        let whole = format!("{text} {}", tolerance.unwrap_or("±0.001"));
        let mut found = self.parse(base, &whole, unit).ok()?;
        let [Callout::Size(size @ Size { count: Some(_), .. })] = found.callouts.as_mut_slice()
        else {
            return None;
        };
        if tolerance.is_none() {
            size.upper = None;
            size.lower = None;
        }
        Some(found)
    }

    /// The tolerance cell, if it holds more than one value, as in `+0.1/-0.2` or `H7`.
    pub(super) fn tolerance_text(&self) -> Option<RowCell<'_>> {
        self.filled(Tolerance).filter(|&cell| {
            let is_text = |unit| self.amount(cell, unit).is_err();
            cell.cell.number == Err(NumberError::NotANumber)
                && is_text(ListUnit::Degree)
                && is_text(ListUnit::MILLIMETRE)
        })
    }

    /// Refuses a length whose cells are those of a geometric tolerance or a roughness.
    pub(super) fn check_is_length(
        &self,
        base: RowCell,
        size: &Size,
        measurand: &Measurand,
    ) -> Result<(), RowProblem> {
        if size.shape != Shape::Linear || size.class.is_some() || measurand.shape().is_some() {
            return Ok(());
        }
        let is_from_zero = size.lower.is_some_and(|lower| agree(size.nominal, -lower));
        let is_one_limit =
            size.upper.is_none() && matches!(size.role, Role::Toleranced | Role::Max);
        let is_geometric = measurand.is_geometric || !self.datums().is_empty();
        if is_from_zero || is_one_limit && is_geometric {
            return Err(base.unread(
                "this could be a length, or the limit of a geometric tolerance or a roughness; \
                 name it in the row, as in `Flatness` or `Length`",
            ));
        }
        Ok(())
    }
}

/// Gives a size without a sign the shape that its row names. Returns the unit of its numbers.
fn settle_shape(
    base: RowCell,
    size: &mut Size,
    measurand: &Measurand,
    unit: ListUnit,
) -> Result<ListUnit, RowProblem> {
    let is_bare = size.shape == Shape::Linear && size.class.is_none();
    let has_own_unit = ListUnit::shown_in(base.text()).is_some();
    match (size.shape, measurand.shape()) {
        (Shape::Angle, _) => return Ok(ListUnit::Degree),
        // The degrees that end `2×45°` are not the chamfer's unit.
        _ if unit == ListUnit::Degree && has_own_unit => return Ok(ListUnit::MILLIMETRE),
        _ if unit == ListUnit::Degree && is_bare => {
            let angle = |length: f64| (length / LengthUnit::MILLIMETRE.metres).to_radians();
            size.shape = Shape::Angle;
            size.notation = None;
            size.nominal = angle(size.nominal);
            size.upper = size.upper.map(angle);
            size.lower = size.lower.map(angle);
        }
        (Shape::Linear, Some(Shape::Angle)) if measurand.is_typed => {
            return Err(angle_or_length(base));
        }
        _ if unit == ListUnit::Degree => return Err(angle_or_length(base)),
        (_, Some(Shape::Angle)) if is_bare && !has_own_unit && base.number().is_none() => {
            return Err(angle_or_length(base));
        }
        (Shape::Linear, Some(shape)) if shape != Shape::Angle => size.shape = shape,
        _ => {}
    }
    Ok(unit)
}

fn angle_or_length(cell: RowCell) -> RowProblem {
    cell.unread("the row speaks of both an angle and a length; write `°` or `mm` after the number")
}
