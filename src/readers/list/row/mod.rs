//! One row of a characteristic list.

mod exclude;
mod size;
mod zone;

use super::amount::{Amount, ListUnit};
use super::header::ListColumn;
use super::measurand::Measurand;
use super::table::ListTable;
use super::text::has_digit;
use super::tolerance::SignConvention;
use crate::base::sheet::{NumberError, Row};
use crate::readers::callout::{self, Callout, Context, Expected, LengthUnit, Shape};
use crate::readers::reading::ColumnRole::{
    self, Balloon, Class, Description, Lower, Nominal, Requirement, Roughness, Tolerance, Upper,
};

/// What forms have in a cell that does not apply.
const BLANKS: &[&str] = &["-", "--", "–", "—", "−", "n/a", "na", "none", "нет"];

/// The callouts of one requirement.
pub(super) struct CellCallouts {
    pub(super) callouts: Vec<Callout>,
    pub(super) text: String,
    pub(super) column: usize,
}

/// Why a row, or a part of one, gives no callout.
pub(super) enum RowProblem {
    Unread { column: usize, reason: String },
    Note { column: usize, text: String },
    Blank { column: usize },
}

impl RowProblem {
    fn unread(column: usize, reason: impl Into<String>) -> Self {
        let reason = reason.into();
        Self::Unread { column, reason }
    }

    fn number(column: usize, text: &str, error: NumberError) -> Self {
        let problem = error.explain(text);
        let cure = problem.help().unwrap_or_default();
        Self::unread(column, format!("{}; {cure}", problem.message()))
    }
}

type RowResult = Result<CellCallouts, RowProblem>;

pub(super) struct ListRow<'a> {
    table: &'a ListTable<'a>,
    row: Row<'a>,
    /// The unit that the whole drawing is said to be in.
    unit: Option<LengthUnit>,
    signs: SignConvention,
}

impl<'a> ListRow<'a> {
    pub(super) fn new(
        table: &'a ListTable,
        row: Row<'a>,
        unit: Option<LengthUnit>,
        signs: SignConvention,
    ) -> Self {
        Self {
            table,
            row,
            unit,
            signs,
        }
    }

    /// Reads the row. There is at least one outcome.
    pub(super) fn read(&self) -> Vec<RowResult> {
        if let Some(problem) = self.exclusion() {
            return vec![Err(problem)];
        }
        let mut results = self.requirement();
        if let Some(column) = self.filled(Roughness) {
            // A description beside a lone roughness only says where it is.
            if self.filled(Requirement).or(self.filled(Nominal)).is_none() {
                results.retain(|result| matches!(result, Ok(_) | Err(RowProblem::Unread { .. })));
            }
            results.push(self.roughness(column));
        }
        results
    }

    fn requirement(&self) -> Vec<RowResult> {
        let has_numbers = [Nominal, Upper, Lower, Tolerance, Class].map(|role| self.filled(role));
        let has_numbers = has_numbers.iter().any(Option::is_some);
        let is_callout = |column: &&ListColumn| {
            let text = self.row.text(column.index);
            has_digit(text) && callout::looks_like_callout(text)
        };
        let has_own_column = self.table.header.get(Requirement).is_some();
        let stated = (self.filled(Requirement)).or_else(|| {
            self.filled(Description)
                .filter(|c| is_callout(c) || !has_numbers && !has_own_column)
        });

        match stated {
            Some(column) if !has_numbers => self.stated(column),
            Some(column) if is_callout(&column) || self.is_size(column) => {
                vec![self.with_columns(Some(column))]
            }
            _ if has_numbers => vec![self.with_columns(self.filled(Nominal))],
            _ => vec![Err(self.without_requirement())],
        }
    }

    /// Reads a requirement that stands alone, line by line if it is not one callout.
    fn stated(&self, column: &ListColumn) -> Vec<RowResult> {
        let whole = self.with_columns(Some(column));
        let text = self.row.text(column.index);
        let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
        // A second line that starts with a number or a sign goes on with the first.
        let stands_alone =
            |line: &str| line.starts_with(char::is_alphabetic) || callout::looks_like_callout(line);
        if whole.is_ok() || lines().count() < 2 || !lines().all(stands_alone) {
            return vec![whole];
        }
        lines()
            .map(|line| self.parse(column, line, self.unit_of(column)))
            .collect()
    }

    /// Reads the text of `base`, if there is one, together with the other columns.
    fn with_columns(&self, base: Option<&ListColumn>) -> RowResult {
        let described = [Description, Requirement]
            .into_iter()
            .filter_map(|role| self.filled(role));
        let mut described = described.filter(|c| base.is_none_or(|base| base.index != c.index));
        let measurand = described.find_map(|column| Measurand::of(self.row.text(column.index)));
        match measurand {
            Some(Measurand::Zone { name, rest, leads }) if self.is_zone(base, leads) => {
                self.zone(base, &name, &rest)
            }
            Some(Measurand::Size(shape)) => self.size(base, shape),
            _ => self.size(base, Shape::Linear),
        }
    }

    fn parse(&self, column: &ListColumn, text: &str, unit: ListUnit) -> RowResult {
        let index = column.index;
        match callout::parse(text, &context(unit, Expected::Anything)) {
            Ok(callouts) => Ok(CellCallouts {
                callouts,
                text: text.into(),
                column: index,
            }),
            Err(_) if self.may_be_note(column) && is_note(text) => Err(RowProblem::Note {
                column: index,
                text: text.into(),
            }),
            Err(error) => Err(RowProblem::unread(index, error.reason)),
        }
    }

    /// Words in a requirement are a note, but words in place of a nominal size are a fault.
    fn may_be_note(&self, column: &ListColumn) -> bool {
        let is_nominal = self
            .filled(Nominal)
            .is_some_and(|c| c.index == column.index);
        let is_toleranced = [Upper, Lower, Tolerance, Class]
            .iter()
            .any(|&r| self.filled(r).is_some());
        !(is_toleranced || is_nominal && has_digit(self.row.text(column.index)))
    }

    fn is_size(&self, column: &ListColumn) -> bool {
        let text = self.row.text(column.index);
        has_digit(text) && !is_note(text)
    }

    /// What to say of a row with no requirement.
    fn without_requirement(&self) -> RowProblem {
        let balloon = self
            .filled(Balloon)
            .filter(|c| has_digit(self.row.text(c.index)));
        let first = self.row.cells().next().unwrap_or_default();
        let (column, text) = self
            .filled(Description)
            .map_or(first, |c| (c.index, self.row.text(c.index)));
        if callout::looks_like_callout(text) && has_digit(text) {
            RowProblem::unread(
                column,
                "the callout is outside its column; move it under the requirements",
            )
        } else if balloon.is_some_and(|c| c.index == column && !is_note(text)) {
            RowProblem::Blank { column }
        } else {
            let text = text.into();
            RowProblem::Note { column, text }
        }
    }

    /// The column with this role, if the row has something in it.
    fn filled(&self, role: ColumnRole) -> Option<&'a ListColumn> {
        let column = self.table.header.get(role)?;
        let text = self.row.text(column.index);
        let is_blank = text.is_empty() || BLANKS.contains(&text.to_lowercase().as_str());
        let is_general =
            matches!(role, Tolerance | Class) && callout::general_tolerance(text).is_some();
        (!is_blank && !is_general).then_some(column)
    }

    pub(super) fn text(&self, role: ColumnRole) -> &'a str {
        self.filled(role)
            .map_or("", |column| self.row.text(column.index))
    }

    /// The unit that the row or the headings state for the values in `column`.
    fn stated_unit(&self, column: &ListColumn) -> Option<ListUnit> {
        let headings = [Nominal, Requirement, Upper, Lower, Tolerance].into_iter();
        let mut headings = headings.filter_map(|role| self.table.header.get(role)?.unit());
        (column.unit().filter(|unit| unit.is_micro()))
            .or_else(|| ListUnit::named(self.text(ColumnRole::Unit)))
            .or(column.unit())
            .or_else(|| headings.find(|unit| !unit.is_micro()))
            .or(self.unit.map(ListUnit::Length))
    }

    fn unit_of(&self, column: &ListColumn) -> ListUnit {
        self.stated_unit(column)
            .unwrap_or(ListUnit::Length(LengthUnit::MILLIMETRE))
    }

    /// Whether nothing said which unit the lengths in `found` are in.
    pub(super) fn assumes_unit(&self, found: &CellCallouts) -> bool {
        let has_length = found.callouts.iter().any(|callout| match callout {
            Callout::Size(size) => size.shape != Shape::Angle,
            Callout::Frame(_) => true,
            Callout::Roughness(_) | Callout::Thread(_) => false,
        });
        let column = self.table.header.column(found.column);
        has_length
            && ListUnit::ending(self.row.text(found.column)).is_none()
            && column.is_some_and(|column| self.stated_unit(column).is_none())
    }

    /// The text of a cell, with a bare number spelled as the callout grammar reads it.
    fn callout_text(&self, column: &ListColumn) -> Result<String, RowProblem> {
        let text = self.row.text(column.index);
        match self.row.number(column.index) {
            Ok(Some(number)) => Ok(number.to_string()),
            Ok(None) | Err(NumberError::NotANumber) => Ok(text.into()),
            Err(error) => Err(RowProblem::number(column.index, text, error)),
        }
    }

    fn amount(&self, column: &ListColumn, unit: ListUnit) -> Result<Amount, RowProblem> {
        let text = self.row.text(column.index);
        let number = self.row.number(column.index).map(Option::unwrap_or_default);
        Amount::read(self.table.sheet, text, number, unit)
            .map_err(|error| RowProblem::number(column.index, text, error))
    }
}

fn context(unit: ListUnit, expected: Expected) -> Context {
    let unit = match unit {
        ListUnit::Length(unit)
            if !ListUnit::Length(unit).is_micro() || expected != Expected::Roughness =>
        {
            unit
        }
        _ => LengthUnit::MILLIMETRE,
    };
    Context { unit, expected }
}

/// Whether a text that is not a callout is prose, and not a callout or a number gone wrong.
fn is_note(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphabetic());
    let has_word = words.any(|word| word.chars().count() > 2);
    let is_error = text.starts_with('#') || ["nan", "inf"].contains(&text.to_lowercase().as_str());
    callout::general_tolerance(text).is_some()
        || has_word && !is_error && !callout::looks_like_callout(text)
}
