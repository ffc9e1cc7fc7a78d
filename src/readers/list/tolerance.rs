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
    minus: bool,
    /// Some have none, though they are not below the upper one and so must be negative.
    omitted: bool,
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
        table.for_each_row(|row, _| {
            let number = |index| row.number(index).ok().flatten();
            let (sign, rest) = Sign::split(row.text(lower.index));
            signs.minus |= sign == Sign::Minus && rest.contains(|c| matches!(c, '1'..='9'));
            if let (Some(high), Some(low)) = (number(upper.index), number(lower.index)) {
                let nominal = nominal.and_then(|column| number(column.index));
                let is_deviation = signs.bound_kind == BoundKind::Tolerance
                    || nominal.is_some_and(|nominal| low < nominal * SMALL);
                signs.omitted |= is_deviation && sign == Sign::None && low > 0.0 && low >= high;
            }
        });
        signs
    }

    fn implies_minus(self) -> bool {
        self.omitted
            && !self.minus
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
        let unsigned = all(&|amount| amount.sign == Sign::None);
        let near = all(&|amount| (amount.magnitude - nominal).abs() <= nominal * NEAR);
        let small = all(&|amount| amount.magnitude < nominal * SMALL);
        let are_limits = match self.bound_kind {
            _ if !unsigned || small => false,
            BoundKind::Limit => true,
            BoundKind::Unstated if near => true,
            BoundKind::Unstated => {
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

    fn lower(self, upper: f64, lower: Amount) -> Result<f64, &'static str> {
        let is_positive = match self.bound_kind {
            _ if lower.sign != Sign::None || lower.magnitude == 0.0 => return Ok(lower.value()),
            _ if self.implies_minus() => return Ok(-lower.magnitude),
            BoundKind::Signed if !self.minus => return Ok(-lower.magnitude),
            BoundKind::Signed => false,
            _ if lower.magnitude == upper => false,
            BoundKind::Deviation => true,
            _ => self.minus,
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
