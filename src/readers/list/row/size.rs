//! A callout or a nominal size, joined with the columns for its class and its tolerance.

use super::{CellCallouts, ListRow, RowProblem, RowResult};
use crate::base::sheet::NumberError;
use crate::readers::callout::{self, Callout, LengthUnit, Role, Shape, Size};
use crate::readers::list::amount::{ListUnit, MICROINCH, Sign};
use crate::readers::list::header::ListColumn;
use crate::readers::list::heading::HeadingWords;
use crate::readers::list::text::has_digit;
use crate::readers::list::tolerance::{self, RowTolerance};
use crate::readers::reading::ColumnRole::{self, Class, Datums, Lower, Nominal, Tolerance, Upper};

/// Two spellings of one value agree to this many metres or radians.
const ROUNDING: f64 = 1e-10;

impl ListRow<'_> {
    /// Reads the row as a size of this shape, unless its text says what it is.
    pub(super) fn size(&self, base: Option<&ListColumn>, shape: Shape) -> RowResult {
        let Some(base) = base else {
            return self.limits_alone(shape);
        };
        let written = self.callout_text(base)?;
        let is_bare = self.row.number(base.index).is_ok();
        let unit = match ListUnit::ending(&written) {
            Some(unit) => unit,
            None if shape == Shape::Angle && is_bare => ListUnit::Degree,
            None => self.unit_of(base),
        };
        let mut found = self.parse(base, &self.completed(written, is_bare, unit), unit)?;
        let squeezed = |text: &str| text.replace(char::is_whitespace, "");
        if let Some(column) = self.filled(Tolerance).filter(|_| self.tolerance_is_text())
            && !squeezed(&found.text).contains(&squeezed(self.text(Tolerance)))
        {
            return Err(self.differs(base, column));
        }
        match found.callouts.as_mut_slice() {
            [Callout::Size(size)] => {
                if size.shape == Shape::Linear && shape != Shape::Angle {
                    size.shape = shape;
                }
                let unit = if size.shape == Shape::Angle {
                    ListUnit::Degree
                } else {
                    unit
                };
                if self.add_tolerance(base, size, unit)? {
                    found.text = size.to_string();
                }
            }
            _ => self.check_restated(base, &found, unit)?,
        }
        Ok(found)
    }

    /// Adds to a text what the grammar can read from the other columns.
    fn completed(&self, mut text: String, is_bare: bool, unit: ListUnit) -> String {
        let callouts = callout::parse(&text, &callout::Context::default()).unwrap_or_default();
        let class = self.text(Class);
        let tolerance = self.text(Tolerance);
        let mut add = |more: &str| text.extend([" ", more]);
        match callouts.as_slice() {
            [Callout::Size(size)] => {
                if is_bare && unit == ListUnit::Degree {
                    add("°");
                }
                // A column of that name may also say how critical a characteristic is.
                if has_digit(class) && size.class.is_none() {
                    add(class);
                }
                let is_class = tolerance.starts_with(char::is_alphabetic) && has_digit(tolerance);
                let is_stated = if is_class {
                    size.class.is_some()
                } else {
                    size.upper.is_some()
                };
                if self.tolerance_is_text() && !is_stated {
                    add(tolerance);
                    let micro = self
                        .filled(Tolerance)
                        .and_then(ListColumn::unit)
                        .filter(|u| u.is_micro());
                    if let Some(ListUnit::Length(micro)) =
                        micro.filter(|_| ListUnit::ending(tolerance).is_none())
                    {
                        add(micro.symbol);
                    }
                }
            }
            [Callout::Frame(frame)] if frame.datums.is_empty() => text += &self.datums(),
            [Callout::Roughness(_)]
                if unit == ListUnit::Length(MICROINCH) && ListUnit::ending(&text).is_none() =>
            {
                text += " µin";
            }
            [Callout::Thread(_)] if has_digit(class) && !text.contains(class) => {
                text.extend(["-", class])
            }
            _ => {}
        }
        text
    }

    /// The datums column as the compartments of a frame.
    pub(super) fn datums(&self) -> String {
        let letters = self.text(Datums).split(['|', ',', ';', '/', ' ']);
        let divider = |datum: &str| {
            if datum.starts_with(['(', 'Ⓜ', 'Ⓛ']) {
                " "
            } else {
                " | "
            }
        };
        letters
            .filter(|datum| !datum.is_empty())
            .flat_map(|datum| [divider(datum), datum])
            .collect()
    }

    /// Whether the tolerance cell holds more than one value, as in `+0.1/-0.2` or `H7`.
    fn tolerance_is_text(&self) -> bool {
        self.filled(Tolerance).is_some_and(|column| {
            let is_text = |unit| self.amount(column, unit).is_err();
            self.row.number(column.index) == Err(NumberError::NotANumber)
                && is_text(ListUnit::Degree)
                && is_text(ListUnit::Length(LengthUnit::MILLIMETRE))
        })
    }

    /// The unit of a column that goes with a size in `unit`.
    fn unit_beside(&self, column: &ListColumn, unit: ListUnit) -> ListUnit {
        let has_own = self.filled(ColumnRole::Unit).is_none()
            || column.unit().is_some_and(ListUnit::is_micro);
        column
            .unit()
            .filter(|_| has_own && unit != ListUnit::Degree)
            .unwrap_or(unit)
    }

    /// The nominal size in its own column, which must agree with `size`, or else that of `size`.
    fn stated_nominal(
        &self,
        base: &ListColumn,
        size: &Size,
        unit: ListUnit,
    ) -> Result<f64, RowProblem> {
        let Some(column) = self.filled(Nominal).filter(|c| c.index != base.index) else {
            return Ok(size.nominal);
        };
        let nominal = self.amount(column, self.unit_beside(column, unit))?.value();
        // Limits such as `35.2/34.8` leave the nominal size open.
        let above = size.upper.unwrap_or(0.0).max(0.0) + ROUNDING;
        let below = size.lower.unwrap_or(0.0).min(0.0) - ROUNDING;
        if !(below..=above).contains(&(nominal - size.nominal)) {
            return Err(self.differs(base, column));
        }
        Ok(nominal)
    }

    /// A class in its own column must be that of `size`.
    fn check_class(&self, base: &ListColumn, size: &Size) -> Result<(), RowProblem> {
        let Some(column) = self.class_column() else {
            return Ok(());
        };
        let text = format!("Ø1 {}", self.text(Class));
        let stated = callout::parse(&text, &callout::Context::default());
        match stated.as_deref() {
            Ok([Callout::Size(it)]) if it.class.is_some() && it.class == size.class => Ok(()),
            _ => Err(self.differs(base, column)),
        }
    }

    /// The column of classes, if this row has one in it.
    fn class_column(&self) -> Option<&ListColumn> {
        self.filled(Class).filter(|_| has_digit(self.text(Class)))
    }

    /// Gives `size` the tolerance in the other columns, and tells whether they have one.
    fn add_tolerance(
        &self,
        base: &ListColumn,
        size: &mut Size,
        unit: ListUnit,
    ) -> Result<bool, RowProblem> {
        let amount = |role| {
            let column = self.filled(role);
            column
                .map(|c| self.amount(c, self.unit_beside(c, unit)))
                .transpose()
        };
        let differs = |column: &ListColumn| self.differs(base, column);
        let nominal = self.stated_nominal(base, size, unit)?;
        self.check_class(base, size)?;

        let (column, bounds) = match (
            self.filled(Lower).or(self.filled(Upper)),
            self.filled(Tolerance),
        ) {
            (Some(column), _) => (
                column,
                self.signs.bounds(nominal, amount(Upper)?, amount(Lower)?),
            ),
            (None, Some(column)) if !self.tolerance_is_text() => {
                let amount = self.amount(column, self.unit_beside(column, unit))?;
                (
                    column,
                    tolerance::single(amount, HeadingWords::is_symmetric(&column.heading)),
                )
            }
            _ => return Ok(false),
        };
        let shift = nominal - size.nominal;
        match bounds.map_err(|reason| RowProblem::unread(column.index, reason))? {
            RowTolerance::Deviations(upper, lower) => match size.upper.zip(size.lower) {
                None if matches!(size.role, Role::Max | Role::Min) => return Ok(false),
                None => (size.upper, size.lower) = (Some(round_off(upper)), Some(round_off(lower))),
                Some((a, b)) if agree(a, upper + shift) && agree(b, lower + shift) => {
                    return Ok(false);
                }
                Some(_) => return Err(differs(column)),
            },
            _ if size.upper.is_some() || size.class.is_some() => return Err(differs(column)),
            RowTolerance::Max(limit) => (size.nominal, size.role) = (limit, Role::Max),
            RowTolerance::Min(limit) => (size.nominal, size.role) = (limit, Role::Min),
        }
        Ok(true)
    }

    /// Beside a frame, a roughness or several sizes, the other columns may only repeat them.
    fn check_restated(
        &self,
        base: &ListColumn,
        found: &CellCallouts,
        unit: ListUnit,
    ) -> Result<(), RowProblem> {
        let mut stated = vec![0.0];
        for callout in &found.callouts {
            match callout {
                Callout::Frame(frame) => stated.extend([frame.tolerance, frame.tolerance / 2.0]),
                Callout::Roughness(roughness) => {
                    stated.extend(roughness.max.into_iter().chain(roughness.min))
                }
                Callout::Size(size) => {
                    let deviations = size.upper.into_iter().chain(size.lower);
                    stated.push(size.nominal);
                    stated.extend(deviations.flat_map(|d| [d.abs(), size.nominal + d]));
                }
                // Beside a thread they are its pitch diameters, which no rule looks at.
                Callout::Thread(_) => return Ok(()),
            }
        }
        let is_roughness = matches!(found.callouts.as_slice(), [Callout::Roughness(_)]);
        let unit = if is_roughness {
            self.roughness_unit(base)
        } else {
            unit
        };
        let is_merged = |role| role == Tolerance && self.tolerance_is_text();
        let columns = [Nominal, Upper, Lower, Tolerance]
            .into_iter()
            .filter(|&role| !is_merged(role));
        for column in columns
            .filter_map(|role| self.filled(role))
            .filter(|c| c.index != base.index)
        {
            let unit = if is_roughness {
                unit
            } else {
                self.unit_beside(column, unit)
            };
            let magnitude = self.amount(column, unit)?.magnitude;
            if !stated.iter().any(|&value| agree(value, magnitude)) {
                return Err(self.differs(base, column));
            }
        }
        Ok(())
    }

    fn differs(&self, base: &ListColumn, column: &ListColumn) -> RowProblem {
        let stated = self.row.text(base.index);
        let other = self.row.text(column.index);
        let heading = &column.heading;
        let reason = format!(
            "`{stated}` does not agree with `{other}` under `{heading}`, \
             or with the cell beside it; correct one of them"
        );
        RowProblem::unread(base.index, reason)
    }

    /// Reads a row that has limits and no nominal size.
    fn limits_alone(&self, shape: Shape) -> RowResult {
        let no_nominal = |column: &ListColumn| {
            let reason = "the row has a tolerance but no nominal size; write the size";
            RowProblem::unread(column.index, reason)
        };
        let column = self.filled(Upper).or(self.filled(Lower));
        let Some(column) = column.filter(|_| self.class_column().is_none()) else {
            let column = self.filled(Tolerance).or(self.filled(Class));
            let column = column.filter(|c| has_digit(self.row.text(c.index)));
            return Err(column.map_or_else(|| self.without_requirement(), no_nominal));
        };
        let unit = if shape == Shape::Angle {
            ListUnit::Degree
        } else {
            self.unit_of(column)
        };
        let limit = |role| {
            let amount = self
                .filled(role)
                .map(|c| self.amount(c, self.unit_beside(c, unit)));
            match amount.transpose()? {
                Some(amount)
                    if amount.sign != Sign::None || !column.bound_kind().may_be_limit() =>
                {
                    Err(no_nominal(column))
                }
                amount => Ok(amount.map(|amount| amount.magnitude)),
            }
        };
        let mut size = Size {
            shape: if unit == ListUnit::Degree {
                Shape::Angle
            } else {
                shape
            },
            ..Size::default()
        };
        match (limit(Upper)?, limit(Lower)?) {
            // Beside an empty nominal cell, `0.021` and `0` are deviations, not limits.
            (Some(high), Some(low))
                if self.table.header.get(Nominal).is_some() && low < high / 2.0 =>
            {
                return Err(no_nominal(column));
            }
            (Some(high), Some(low)) => {
                let half = round_off((high - low) / 2.0);
                size.nominal = round_off(high.midpoint(low));
                size.upper = Some(half);
                size.lower = Some(0.0 - half);
            }
            (Some(high), None) => (size.nominal, size.role) = (high, Role::Max),
            (None, low) => (size.nominal, size.role) = (low.unwrap_or_default(), Role::Min),
        }
        Ok(CellCallouts {
            text: size.to_string(),
            callouts: vec![Callout::Size(size)],
            column: column.index,
        })
    }
}

fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING
}

/// Drops what subtracting two nearly equal limits leaves in the last digits.
fn round_off(value: f64) -> f64 {
    (value * 1e15).round() / 1e15 + 0.0
}
