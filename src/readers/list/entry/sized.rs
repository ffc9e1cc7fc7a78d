//! A callout or a nominal size, joined with the columns for its class and its tolerance.

use super::{Entry, Found, Outcome, Problem};
use crate::base::sheet::NumberError;
use crate::readers::callout::{self, Callout, LengthUnit, Role, Shape, Size};
use crate::readers::list::amount::{MICROINCH, Sign, Unit};
use crate::readers::list::has_digit;
use crate::readers::list::header::Column;
use crate::readers::list::tolerance::{self, Bounds};
use crate::readers::list::vocabulary::Title;
use crate::readers::reading::ColumnRole::{self, Class, Datums, Lower, Nominal, Tolerance, Upper};

/// Two spellings of one value agree to this many metres or radians.
const ROUNDING: f64 = 1e-10;

impl Entry<'_> {
    /// Reads the row as a size of this shape, unless its text says what it is.
    pub(super) fn sized(&self, base: Option<&Column>, shape: Shape) -> Outcome {
        let Some(base) = base else {
            return self.limits_alone(shape);
        };
        let written = self.spelled(base)?;
        let is_bare = self.row.number(base.index).is_ok();
        let unit = match Unit::ending(&written) {
            Some(unit) => unit,
            None if shape == Shape::Angle && is_bare => Unit::Degree,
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
                    Unit::Degree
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
    fn completed(&self, mut text: String, is_bare: bool, unit: Unit) -> String {
        let callouts = callout::parse(&text, &callout::Context::default()).unwrap_or_default();
        let (class, tolerance) = (self.text(Class), self.text(Tolerance));
        let mut add = |more: &str| text.extend([" ", more]);
        match callouts.as_slice() {
            [Callout::Size(size)] => {
                if is_bare && unit == Unit::Degree {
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
                    let fine = self
                        .filled(Tolerance)
                        .and_then(Column::unit)
                        .filter(|u| u.is_fine());
                    if let Some(Unit::Length(fine)) =
                        fine.filter(|_| Unit::ending(tolerance).is_none())
                    {
                        add(fine.symbol);
                    }
                }
            }
            [Callout::Frame(frame)] if frame.datums.is_empty() => text += &self.datums(),
            [Callout::Roughness(_)]
                if unit == Unit::Length(MICROINCH) && Unit::ending(&text).is_none() =>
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
                && is_text(Unit::Degree)
                && is_text(Unit::Length(LengthUnit::MILLIMETRE))
        })
    }

    /// The unit of a column that goes with a size in `unit`.
    fn unit_beside(&self, column: &Column, unit: Unit) -> Unit {
        let has_own =
            self.filled(ColumnRole::Unit).is_none() || column.unit().is_some_and(Unit::is_fine);
        column
            .unit()
            .filter(|_| has_own && unit != Unit::Degree)
            .unwrap_or(unit)
    }

    /// Gives `size` the tolerance in the other columns, and tells whether they have one.
    fn add_tolerance(&self, base: &Column, size: &mut Size, unit: Unit) -> Result<bool, Problem> {
        let amount = |role| {
            let column = self.filled(role);
            column
                .map(|c| self.amount(c, self.unit_beside(c, unit)))
                .transpose()
        };
        let differs = |column: &Column| self.differs(base, column);
        let mut nominal = size.nominal;
        if let Some(column) = self.filled(Nominal).filter(|c| c.index != base.index) {
            nominal = self.amount(column, self.unit_beside(column, unit))?.value();
            // Limits such as `35.2/34.8` leave the nominal size open.
            let (above, below) = (size.upper.unwrap_or(0.0), size.lower.unwrap_or(0.0));
            if !(below.min(0.0) - ROUNDING..=above.max(0.0) + ROUNDING)
                .contains(&(nominal - size.nominal))
            {
                return Err(differs(column));
            }
        }
        if let Some(column) = self.filled(Class).filter(|_| has_digit(self.text(Class))) {
            let stated = callout::parse(
                &format!("Ø1 {}", self.text(Class)),
                &callout::Context::default(),
            );
            if !matches!(stated.as_deref(), Ok([Callout::Size(it)]) if it.class.is_some() && it.class == size.class)
            {
                return Err(differs(column));
            }
        }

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
                    tolerance::single(amount, Title::is_symmetric(&column.heading)),
                )
            }
            _ => return Ok(false),
        };
        let shift = nominal - size.nominal;
        match bounds.map_err(|reason| Problem::unread(column.index, reason))? {
            Bounds::Deviations(upper, lower) => match size.upper.zip(size.lower) {
                None if matches!(size.role, Role::Max | Role::Min) => return Ok(false),
                None => (size.upper, size.lower) = (Some(tidy(upper)), Some(tidy(lower))),
                Some((a, b)) if agree(a, upper + shift) && agree(b, lower + shift) => {
                    return Ok(false);
                }
                Some(_) => return Err(differs(column)),
            },
            _ if size.upper.is_some() || size.class.is_some() => return Err(differs(column)),
            Bounds::Max(limit) => (size.nominal, size.role) = (limit, Role::Max),
            Bounds::Min(limit) => (size.nominal, size.role) = (limit, Role::Min),
        }
        Ok(true)
    }

    /// Beside a frame, a roughness or several sizes, the other columns may only repeat them.
    fn check_restated(&self, base: &Column, found: &Found, unit: Unit) -> Result<(), Problem> {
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

    fn differs(&self, base: &Column, column: &Column) -> Problem {
        let (stated, other) = (self.row.text(base.index), self.row.text(column.index));
        let heading = &column.heading;
        let reason = format!(
            "`{stated}` does not agree with `{other}` under `{heading}`, or with the cell beside it; correct one of them"
        );
        Problem::unread(base.index, reason)
    }

    /// Reads a row that has limits and no nominal size.
    fn limits_alone(&self, shape: Shape) -> Outcome {
        let lacking = |column: &Column| {
            Problem::unread(
                column.index,
                "the row has a tolerance but no nominal size; write the size",
            )
        };
        let column = self.filled(Upper).or(self.filled(Lower));
        let (Some(column), None) = (
            column,
            self.filled(Class).filter(|_| has_digit(self.text(Class))),
        ) else {
            let column = self.filled(Tolerance).or(self.filled(Class));
            let column = column.filter(|c| has_digit(self.row.text(c.index)));
            return Err(column.map_or_else(|| self.leftover(), lacking));
        };
        let unit = if shape == Shape::Angle {
            Unit::Degree
        } else {
            self.unit_of(column)
        };
        let limit = |role| {
            let amount = self
                .filled(role)
                .map(|c| self.amount(c, self.unit_beside(c, unit)));
            match amount.transpose()? {
                Some(amount) if amount.sign != Sign::None || !column.sense().may_be_limit() => {
                    Err(lacking(column))
                }
                amount => Ok(amount.map(|amount| amount.magnitude)),
            }
        };
        let mut size = Size {
            shape: if unit == Unit::Degree {
                Shape::Angle
            } else {
                shape
            },
            ..Size::default()
        };
        match (limit(Upper)?, limit(Lower)?) {
            // Where other rows have a nominal size, `0.021` and `0` are deviations that lost theirs.
            (Some(high), Some(low))
                if self.table.header.get(Nominal).is_some() && low < high / 2.0 =>
            {
                return Err(lacking(column));
            }
            (Some(high), Some(low)) => {
                let half = tidy((high - low) / 2.0);
                (size.nominal, size.upper, size.lower) =
                    (tidy(high.midpoint(low)), Some(half), Some(0.0 - half));
            }
            (Some(high), None) => (size.nominal, size.role) = (high, Role::Max),
            (None, low) => (size.nominal, size.role) = (low.unwrap_or_default(), Role::Min),
        }
        Ok(Found {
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
fn tidy(value: f64) -> f64 {
    (value * 1e15).round() / 1e15 + 0.0
}
