//! Geometric tolerances and roughness whose name and limit stand in different columns.

use super::{CellCallouts, ListRow, RowProblem, RowResult, context};
use crate::readers::callout::{self, Callout, Expected, LengthUnit};
use crate::readers::list::amount::{ListUnit, MICROINCH, MICROMETRE};
use crate::readers::list::header::ListColumn;
use crate::readers::reading::ColumnRole::{self, Lower, Tolerance, Upper};

impl ListRow<'_> {
    /// Whether the row gives one limit. `Hole position` over `25 ±0.1` is a size.
    pub(super) fn is_zone(&self, base: Option<&ListColumn>, name_leads: bool) -> bool {
        let Some(base) = base.filter(|base| !self.is_zero(base)) else {
            return true;
        };
        let text = self.row.text(base.index);
        let is_whole =
            callout::parse(text, &callout::Context::default()).is_ok_and(|callouts| match callouts
                .as_slice()
            {
                [Callout::Size(size)] => size.upper.is_some() || size.class.is_some(),
                _ => true,
            });
        let is_repeated =
            |column: &ListColumn| self.is_zero(column) || self.row.text(column.index) == text;
        let mut others = [Upper, Lower, Tolerance]
            .into_iter()
            .filter_map(|role| self.filled(role));
        let is_bare = self.row.number(base.index).is_ok();
        (name_leads || !is_bare) && !is_whole && others.all(is_repeated)
    }

    /// Reads the row as the callout that starts with `name`. The words in `rest` follow the name.
    pub(super) fn zone(&self, base: Option<&ListColumn>, name: &str, rest: &str) -> RowResult {
        let candidates = [base, self.filled(Upper), self.filled(Tolerance)];
        let mut candidates = candidates.into_iter().flatten();
        let limit = candidates.clone().find(|column| !self.is_zero(column));
        let Some(column) = limit.or(candidates.next_back()).or(self.filled(Lower)) else {
            return Err(self.without_requirement());
        };
        if let Some(lower) = self.filled(Lower).filter(|lower| !self.is_zero(lower)) {
            let reason =
                format!("`{name}` has a lower limit here; write the whole callout in one cell");
            return Err(RowProblem::unread(lower.index, reason));
        }
        let value = self.callout_text(column)?;
        let value = value.trim_start_matches('+');
        let is_roughness = callout::parse(&format!("{name} 1"), &callout::Context::default())
            .is_ok_and(|callouts| matches!(callouts.as_slice(), [Callout::Roughness(_)]));
        if is_roughness {
            return self.parse_roughness(column, format!("{name} {value}"));
        }
        let unit = self.unit_of(column);
        let read =
            |tail: &str| self.parse(column, format!("{name} {value} {tail}").trim_end(), unit);
        match self.datums() {
            datums if datums.is_empty() => read(rest).or_else(|_| read("")),
            datums => read(datums.trim_start()),
        }
    }

    /// Reads the cell in a column of roughness, where a bare number is the heading's parameter.
    pub(super) fn roughness(&self, column: &ListColumn) -> RowResult {
        let value = self.callout_text(column)?;
        let parameter = column
            .words
            .parameter
            .filter(|_| value.starts_with(char::is_numeric));
        self.parse_roughness(
            column,
            parameter.map_or_else(|| value.clone(), |name| format!("{name} {value}")),
        )
    }

    fn parse_roughness(&self, column: &ListColumn, mut text: String) -> RowResult {
        let stated = [column.unit(), ListUnit::named(self.text(ColumnRole::Unit))];
        let micro = stated.into_iter().flatten().find(|unit| unit.is_micro());
        if let Some(ListUnit::Length(unit)) =
            micro.filter(|_| text.ends_with(char::is_numeric) && !text.starts_with('N'))
        {
            text.extend([" ", unit.symbol]);
        }
        let callouts = callout::parse(&text, &context(self.unit_of(column), Expected::Roughness))
            .map_err(|error| RowProblem::unread(column.index, error.reason))?;
        Ok(CellCallouts {
            callouts,
            text,
            column: column.index,
        })
    }

    /// The unit of a bare number that repeats a roughness.
    pub(super) fn roughness_unit(&self, base: &ListColumn) -> ListUnit {
        let ending = ListUnit::ending(self.row.text(base.index));
        match ending.unwrap_or_else(|| self.unit_of(base)) {
            ListUnit::Length(unit) if unit == LengthUnit::INCH || unit == MICROINCH => {
                ListUnit::Length(MICROINCH)
            }
            _ => ListUnit::Length(MICROMETRE),
        }
    }

    fn is_zero(&self, column: &ListColumn) -> bool {
        self.row.number(column.index) == Ok(Some(0.0))
    }
}
