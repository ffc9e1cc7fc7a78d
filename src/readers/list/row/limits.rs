//! The columns of deviations and limits, which give a size its tolerance or must agree with it.

use super::ListRow;
use super::cell::RowCell;
use super::result::{CellCallouts, RowProblem, RowResult};
use crate::readers::callout::{self, Callout, Context, Role, Shape, Size};
use crate::readers::list::amount::Sign;
use crate::readers::list::measurand::Measurand;
use crate::readers::list::text::has_digit;
use crate::readers::list::tolerance::{self, RowTolerance};
use crate::readers::list::unit::ListUnit;
use crate::readers::reading::ColumnRole::{self, *};

/// Two spellings of one value agree to this many metres or radians.
const ROUNDING: f64 = 1e-10;

impl ListRow<'_> {
    /// Gives `size` the tolerance in the other columns, and tells whether that changed it.
    pub(super) fn add_tolerance(
        &self,
        base: RowCell,
        size: &mut Size,
        unit: ListUnit,
    ) -> Result<bool, RowProblem> {
        let nominal = self.nominal(base, size, unit)?;
        self.check_class(base, size)?;
        let Some((cell, tolerance)) = self.tolerance(nominal, unit)? else {
            return Ok(false);
        };
        let shift = nominal - size.nominal;
        let (limit, role) = match tolerance {
            RowTolerance::Deviations(upper, lower) => {
                self.check_other_tolerances(base, nominal, (upper, lower), unit)?;
                return match size.upper.zip(size.lower) {
                    None if size.role == Role::Max && agree(upper + shift, 0.0) => Ok(false),
                    None if size.role == Role::Min && agree(lower + shift, 0.0) => Ok(false),
                    None if matches!(size.role, Role::Max | Role::Min) => Err(base.differs(cell)),
                    None => {
                        size.upper = Some(round_off(upper));
                        size.lower = Some(round_off(lower));
                        Ok(true)
                    }
                    Some((a, b)) if agree(a, upper + shift) && agree(b, lower + shift) => Ok(false),
                    Some(_) => Err(base.differs(cell)),
                };
            }
            RowTolerance::Max(limit) => (limit, Role::Max),
            RowTolerance::Min(limit) => (limit, Role::Min),
        };
        let is_restated = size.role == role && agree(size.nominal, limit);
        let has_other_limit = matches!(size.role, Role::Max | Role::Min) && !is_restated;
        if size.upper.is_some() || size.class.is_some() || has_other_limit {
            return Err(base.differs(cell));
        }
        size.nominal = limit;
        size.role = role;
        Ok(true)
    }

    /// The size that the deviations count from.
    fn nominal(&self, base: RowCell, size: &Size, unit: ListUnit) -> Result<f64, RowProblem> {
        let Some(cell) = self.filled(Nominal).filter(|it| it.index() != base.index()) else {
            return Ok(size.nominal);
        };
        let nominal = self.amount_beside(cell, unit)?.value();
        // Limits such as `35.2/34.8` leave the nominal size open.
        let above = size.upper.unwrap_or(0.0).max(0.0);
        let below = size.lower.unwrap_or(0.0).min(0.0);
        if !(below - ROUNDING..=above + ROUNDING).contains(&(nominal - size.nominal)) {
            return Err(base.differs(cell));
        }
        Ok(nominal)
    }

    fn check_class(&self, base: RowCell, size: &Size) -> Result<(), RowProblem> {
        let Some(cell) = self.filled(Class).filter(|cell| has_digit(cell.text())) else {
            return Ok(());
        };
        match callout::parse(&format!("Ø1 {}", cell.text()), &Context::default()).as_deref() {
            Ok([Callout::Size(it)]) if it.class.is_some() && it.class == size.class => Ok(()),
            _ => Err(base.differs(cell)),
        }
    }

    /// The tolerance in the upper and lower columns, or else in the one for both.
    fn tolerance(
        &self,
        nominal: f64,
        unit: ListUnit,
    ) -> Result<Option<(RowCell<'_>, RowTolerance)>, RowProblem> {
        let amount = |role| self.filled(role).map(|it| self.amount_beside(it, unit));
        let (cell, tolerance) = match (self.first_filled(&[Lower, Upper]), self.filled(Tolerance)) {
            (Some(cell), _) => {
                let upper = amount(Upper).transpose()?;
                let lower = amount(Lower).transpose()?;
                match upper.xor(lower).filter(|_| self.spans_both_bounds(cell)) {
                    Some(amount) => (cell, tolerance::single(amount, false)),
                    None => (cell, self.signs.bounds(nominal, upper, lower)),
                }
            }
            (None, Some(cell)) if self.tolerance_text().is_none() => {
                let amount = self.amount_beside(cell, unit)?;
                (cell, tolerance::single(amount, cell.column.is_symmetric()))
            }
            _ => return Ok(None),
        };
        Ok(Some((cell, tolerance.map_err(|it| cell.unread(it))?)))
    }

    /// Whether `cell` is merged across the upper and the lower column.
    fn spans_both_bounds(&self, cell: RowCell) -> bool {
        let columns = cell.index()..cell.index() + cell.cell.width;
        let is_spanned = |role| {
            self.header
                .get(role)
                .is_some_and(|it| columns.contains(&it.index))
        };
        is_spanned(Upper) && is_spanned(Lower)
    }

    /// A row may give its tolerance twice: as deviations, and as limits or as a `±`.
    fn check_other_tolerances(
        &self,
        base: RowCell,
        nominal: f64,
        (upper, lower): (f64, f64),
        unit: ListUnit,
    ) -> Result<(), RowProblem> {
        let limits = self.header.second_limits();
        let limits = limits.map(|(high, low)| [(high, upper), (low, lower)]);
        for (column, deviation) in limits.into_iter().flatten() {
            if let Some(cell) = self.cell(column)
                && !agree(self.amount_beside(cell, unit)?.value(), nominal + deviation)
            {
                return Err(base.differs(cell));
            }
        }
        let Some(cell) = self
            .filled(Tolerance)
            .filter(|_| self.tolerance_text().is_none())
        else {
            return Ok(());
        };
        // Without a sign, it may be the whole width or half of it.
        let magnitude = self.amount_beside(cell, unit)?.magnitude;
        let width = upper - lower;
        if agree(magnitude, width) || agree(magnitude, width / 2.0) {
            return Ok(());
        }
        Err(base.differs(cell))
    }

    /// Beside a frame, a roughness or several sizes, the other columns may only repeat them.
    pub(super) fn check_restated(
        &self,
        base: RowCell,
        callouts: &[Callout],
        unit: ListUnit,
    ) -> Result<(), RowProblem> {
        let mut stated = vec![0.0];
        for callout in callouts {
            match callout {
                Callout::Frame(frame) => stated.extend([frame.tolerance, frame.tolerance / 2.0]),
                Callout::Roughness(it) => stated.extend(it.max.into_iter().chain(it.min)),
                Callout::Size(size) => {
                    let deviations = size.upper.into_iter().chain(size.lower);
                    stated.push(size.nominal);
                    stated.extend(deviations.flat_map(|it| [it.abs(), size.nominal + it]));
                }
                // Beside a thread they are its pitch diameters, which no rule looks at.
                Callout::Thread(_) => return Ok(()),
            }
        }
        let is_number = |&role: &ColumnRole| role != Tolerance || self.tolerance_text().is_none();
        let roles = [Nominal, Upper, Lower, Tolerance]
            .into_iter()
            .filter(is_number);
        let cells = roles.filter_map(|role| self.filled(role));
        for cell in cells.filter(|cell| cell.index() != base.index()) {
            let amount = match callouts {
                [Callout::Roughness(_)] => self.amount(cell, self.roughness_unit(base))?,
                _ => self.amount_beside(cell, unit)?,
            };
            if !stated.iter().any(|&value| agree(value, amount.magnitude)) {
                return Err(base.differs(cell));
            }
        }
        Ok(())
    }

    /// Reads a row that has limits and no nominal size.
    pub(super) fn limits_alone(&self, measurand: &Measurand) -> RowResult {
        let class = self.filled(Class).filter(|cell| has_digit(cell.text()));
        let (Some(cell), None) = (self.first_filled(&[Upper, Lower]), class) else {
            let cell = self.filled(Tolerance).filter(|it| has_digit(it.text()));
            return Err(cell
                .or(class)
                .map_or_else(|| self.without_requirement(), no_nominal));
        };
        let unit = match ListUnit::shown_in(cell.text()) {
            Some(unit) => unit,
            None => self.unit_of_number(cell, measurand)?,
        };
        let limit = |role| {
            let amount = self.filled(role).map(|it| self.amount_beside(it, unit));
            let is_limit = |sign| sign == Sign::None || measurand.is_coordinate;
            match amount.transpose()? {
                Some(it) if !is_limit(it.sign) || !cell.column.bound_kind().may_be_limit() => {
                    Err(no_nominal(cell))
                }
                amount => Ok(amount.map(|amount| amount.value())),
            }
        };
        let mut size = match (limit(Upper)?, limit(Lower)?) {
            // Beside an empty nominal cell, `0.021` and `0` are deviations, not limits.
            (Some(high), Some(low))
                if self.header.has(&[Nominal]) && low < high - high.abs() / 2.0 =>
            {
                return Err(no_nominal(cell));
            }
            (high, low) => size_between(high, low),
        };
        size.shape = match measurand.shape() {
            _ if unit == ListUnit::Degree => Shape::Angle,
            None | Some(Shape::Angle) => Shape::Linear,
            Some(shape) => shape,
        };
        self.check_is_length(cell, &size, measurand)?;
        let text = size.to_string();
        make_positive(&mut size);
        Ok(CellCallouts {
            text,
            callouts: vec![Callout::Size(size)],
            column: cell.index(),
        })
    }
}

fn size_between(high: Option<f64>, low: Option<f64>) -> Size {
    let one_limit = |nominal, role| Size {
        nominal,
        role,
        ..Size::default()
    };
    match (high, low) {
        (Some(high), Some(low)) => {
            let half = round_off((high - low) / 2.0);
            Size {
                nominal: round_off(high.midpoint(low)),
                upper: Some(half),
                lower: Some(0.0 - half),
                ..Size::default()
            }
        }
        (Some(high), None) => one_limit(high, Role::Max),
        (None, low) => one_limit(low.unwrap_or_default(), Role::Min),
    }
}

fn no_nominal(cell: RowCell) -> RowProblem {
    cell.unread("the row has a tolerance but no nominal size; write the size")
}

pub(super) fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING
}

/// Drops what subtracting two nearly equal limits leaves in the last digits.
fn round_off(value: f64) -> f64 {
    (value * 1e15).round() / 1e15 + 0.0
}

/// Turns a negative coordinate into its distance from the origin.
pub(super) fn make_positive(size: &mut Size) {
    if size.nominal >= 0.0 {
        return;
    }
    let upper = size.lower.map(|lower| 0.0 - lower);
    size.lower = size.upper.map(|upper| 0.0 - upper);
    size.upper = upper;
    size.nominal = -size.nominal;
    size.role = match size.role {
        Role::Max => Role::Min,
        Role::Min => Role::Max,
        role => role,
    };
}
