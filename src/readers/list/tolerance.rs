//! The columns that give a size its tolerance: upper and lower, or one for both.
//!
//! The same headings stand over deviations in one list and over limits in the next, and many lists
//! leave out the minus sign. What can be read in two ways is refused.

use super::amount::{Amount, Sign};
use super::heading::BoundKind;
use super::table::ListTable;
use crate::base::source::Diagnostic;
use crate::readers::reading::ColumnRole;

/// A value within this share of the nominal size is taken for a limit.
const NEAR: f64 = 0.25;

/// A value below this share of the nominal size is taken for a deviation.
const SMALL: f64 = 0.5;

/// What the upper and lower cells of a row say.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum RowTolerance {
    Deviations(f64, f64),
    Max(f64),
    Min(f64),
}

/// How a table writes its lower deviations.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct SignConvention {
    bound_kind: BoundKind,
    /// Some have a minus sign.
    has_minus: bool,
    /// Some have none, though they are not below the upper one and so must be negative.
    omits_minus: bool,
}

impl SignConvention {
    pub(super) fn survey(table: &ListTable) -> Self {
        let column = |role| table.header.get(role);
        let (Some(upper), Some(lower)) = (column(ColumnRole::Upper), column(ColumnRole::Lower))
        else {
            return Self::default();
        };
        let mut signs = Self {
            bound_kind: lower.bound_kind(),
            ..Self::default()
        };
        let nominal = column(ColumnRole::Nominal).or(column(ColumnRole::Requirement));
        table.for_each_record(|record, _| {
            let number = |index| record.cells.get(&index)?.number.ok();
            let text = record
                .cells
                .get(&lower.index)
                .map(|cell| cell.text.as_str());
            let (sign, rest) = Sign::split(text.unwrap_or_default());
            signs.has_minus |= sign == Sign::Minus && rest.contains(|c| matches!(c, '1'..='9'));
            if let (Some(high), Some(low)) = (number(upper.index), number(lower.index)) {
                let nominal = nominal.and_then(|column| number(column.index));
                let is_deviation = !signs.bound_kind.may_be_limit()
                    || nominal.is_some_and(|nominal| low < nominal.abs() * SMALL);
                signs.omits_minus |= is_deviation && sign == Sign::None && low > 0.0 && low >= high;
            }
        });
        signs
    }

    /// For columns that are known to hold limits.
    pub(super) fn of_limits() -> Self {
        Self {
            bound_kind: BoundKind::Limit,
            ..Self::default()
        }
    }

    fn implies_minus(self) -> bool {
        self.omits_minus
            && !self.has_minus
            && matches!(self.bound_kind, BoundKind::Tolerance | BoundKind::Unstated)
    }

    pub(super) fn warning(self, table: &ListTable) -> Option<Diagnostic> {
        let column = table
            .header
            .get(ColumnRole::Lower)
            .filter(|_| self.implies_minus())?;
        let message = format!(
            "the deviations under `{}` have no signs, and were read as negative",
            column.heading
        );
        let warning = Diagnostic::warning(message)
            .at(table.sheet.locate(table.header.row, column.index))
            .with_help("write their signs, or head the column `-Tol`");
        Some(warning)
    }

    /// Reads the two cells of a row, of which at least one is filled.
    pub(super) fn bounds(
        self,
        nominal: f64,
        upper: Option<Amount>,
        lower: Option<Amount>,
    ) -> Result<RowTolerance, &'static str> {
        let all = |test: &dyn Fn(Amount) -> bool| upper.into_iter().chain(lower).all(test);
        if !all(&|amount| amount.sign != Sign::Both) {
            return match (upper, lower) {
                (Some(one), None) | (None, Some(one)) => Ok(symmetric(one)),
                _ => Err("a `±` stands beside another deviation; write one of them"),
            };
        }
        if nominal < 0.0 && all(&|amount| (amount.value() - nominal).abs() <= -nominal * NEAR) {
            return self.negative_limits(nominal, upper, lower);
        }
        let unsigned = all(&|amount| amount.sign == Sign::None);
        let near = all(&|amount| (amount.magnitude - nominal).abs() <= nominal * NEAR);
        // About zero, limits and deviations are the same.
        let small = nominal == 0.0 || all(&|amount| amount.magnitude < nominal.abs() * SMALL);
        let are_limits = match self.bound_kind {
            _ if !unsigned || small => false,
            BoundKind::Limit if nominal > 0.0 => true,
            BoundKind::Unstated if near => true,
            BoundKind::Unstated | BoundKind::Limit => {
                return Err(
                    "cannot tell deviations from limits; write the deviations' signs, \
                     or head the columns `Upper limit` and `Lower limit`",
                );
            }
            _ if near => {
                return Err(
                    "the heading calls for deviations, but these look like limits; \
                     write the deviations with their signs",
                );
            }
            _ => false,
        };
        Ok(match (are_limits, upper, lower) {
            (true, Some(high), Some(low)) => {
                RowTolerance::Deviations(high.magnitude - nominal, low.magnitude - nominal)
            }
            (true, Some(high), None) => RowTolerance::Max(high.magnitude),
            (true, None, Some(low)) => RowTolerance::Min(low.magnitude),
            _ => {
                let high = upper.map_or(0.0, Amount::value);
                RowTolerance::Deviations(high, lower.map_or(Ok(0.0), |low| self.lower(high, low))?)
            }
        })
    }

    /// Reads two values that lie near a negative coordinate.
    fn negative_limits(
        self,
        nominal: f64,
        upper: Option<Amount>,
        lower: Option<Amount>,
    ) -> Result<RowTolerance, &'static str> {
        match upper.zip(lower).filter(|_| self.bound_kind.may_be_limit()) {
            Some((high, low)) => Ok(RowTolerance::Deviations(
                high.value() - nominal,
                low.value() - nominal,
            )),
            None => Err("cannot tell deviations from limits; give both, under `Max` and `Min`"),
        }
    }

    fn lower(self, upper: f64, lower: Amount) -> Result<f64, &'static str> {
        let is_positive = match self.bound_kind {
            // Where `-Tol` is written without its sign, a minus sign turns it positive.
            BoundKind::Signed
                if lower.sign == Sign::Minus && self.omits_minus && lower.magnitude < upper =>
            {
                false
            }
            _ if lower.sign != Sign::None || lower.magnitude == 0.0 => return Ok(lower.value()),
            _ if self.implies_minus() => return Ok(-lower.magnitude),
            BoundKind::Signed if !self.has_minus || lower.magnitude >= upper => {
                return Ok(-lower.magnitude);
            }
            BoundKind::Signed => false,
            _ if lower.magnitude == upper => false,
            BoundKind::Deviation => true,
            _ => self.has_minus,
        };
        is_positive
            .then_some(lower.magnitude)
            .ok_or("the lower deviation could be above or below the nominal size; write its sign")
    }
}

/// Reads a lone value in a column for both deviations.
pub(super) fn single(
    amount: Amount,
    heading_is_symmetric: bool,
) -> Result<RowTolerance, &'static str> {
    match amount.sign {
        Sign::Plus => Ok(RowTolerance::Deviations(amount.value(), 0.0)),
        Sign::Minus => Ok(RowTolerance::Deviations(0.0, amount.value())),
        Sign::None if !heading_is_symmetric => Err(
            "a tolerance without a sign could be `±` or the whole width; \
             write its sign, or head the column `± Tolerance`",
        ),
        Sign::None | Sign::Both => Ok(symmetric(amount)),
    }
}

fn symmetric(amount: Amount) -> RowTolerance {
    RowTolerance::Deviations(amount.magnitude, 0.0 - amount.magnitude)
}
