//! One row of a characteristic list. What it is comes from all its cells.

mod cell;
mod exclude;
mod frame;
mod limits;
mod names;
mod result;
mod roughness;
mod size;
mod units;
mod zone;

use self::cell::RowCell;
use self::result::RowResult;
pub(super) use self::result::{CellCallouts, RowExclusion, RowProblem};
use super::column::ListColumn;
use super::header::ListHeader;
use super::record::ListRecord;
use super::table::ListTable;
use super::text::{has_digit, is_blank, is_callout, is_prose};
use super::tolerance::SignConvention;
use super::unit::ListUnit;
use super::words::HeadingKeyword;
use crate::base::sheet::Sheet;
use crate::readers::callout::{self, Callout, Context, LengthUnit};
use crate::readers::reading::ColumnRole::{self, *};

pub(super) struct ListRow<'a> {
    sheet: &'a Sheet,
    header: &'a ListHeader,
    record: &'a ListRecord,
    /// The unit that the whole drawing is said to be in.
    drawing_unit: Option<LengthUnit>,
    signs: SignConvention,
    /// The columns of limits, where the row leaves those of the deviations empty.
    limit_columns: Option<(&'a ListColumn, &'a ListColumn)>,
}

impl<'a> ListRow<'a> {
    pub(super) fn new(
        table: &'a ListTable,
        record: &'a ListRecord,
        drawing_unit: Option<LengthUnit>,
        signs: SignConvention,
    ) -> Self {
        let mut row = Self {
            sheet: table.sheet,
            header: &table.header,
            record,
            drawing_unit,
            signs,
            limit_columns: None,
        };
        if row.first_filled(&[Upper, Lower]).is_none() {
            row.limit_columns = table.header.second_limits();
        }
        if row.limit_columns.is_some() {
            row.signs = SignConvention::of_limits();
        }
        row
    }

    /// Reads the row. There is at least one result.
    pub(super) fn read(&self) -> Vec<RowResult> {
        if let Some(problem) = self.exclusion() {
            return vec![Err(problem)];
        }
        let mut results = self.requirement();
        self.add_frames(&mut results);
        if let Some(cell) = self.filled(Roughness) {
            // A description beside a lone roughness only says where it is.
            if self.first_filled(&[Requirement, Nominal]).is_none() {
                results.retain(|result| !matches!(result, Err(RowProblem::SetAside { .. })));
            }
            results.push(self.roughness_column(cell));
        }
        results
    }

    pub(super) fn balloon(&self) -> &'a str {
        self.text(Balloon).trim_end_matches('.')
    }

    fn requirement(&self) -> Vec<RowResult> {
        let has_numbers = self.filled(Nominal).is_some() || self.is_toleranced();
        // Beside an axis, a measuring machine's `D1` or `R2` is a name.
        if self.filled(Axis).is_some() && self.filled(Nominal).is_some() {
            return vec![self.with_columns(self.filled(Nominal))];
        }
        let descriptions = || {
            self.all_filled(Requirement)
                .chain(self.all_filled(Description))
        };
        let is_sole_text = !has_numbers && !self.header.has(&[Requirement]);
        let stated = self
            .filled(Requirement)
            .or_else(|| descriptions().find(|cell| self.holds_callout(*cell)))
            .or_else(|| descriptions().find(|cell| is_sole_text && self.is_size(*cell)))
            .or_else(|| descriptions().next().filter(|_| is_sole_text));
        match stated {
            Some(cell) if !has_numbers => self.stated(cell),
            Some(cell) if self.holds_callout(cell) || self.is_size(cell) => {
                vec![self.with_columns(Some(cell))]
            }
            _ if has_numbers => vec![self.with_columns(self.filled(Nominal))],
            _ => vec![Err(self.without_requirement())],
        }
    }

    fn holds_callout(&self, cell: RowCell) -> bool {
        is_callout(cell.text()) && !self.is_numbered_name(cell)
    }

    fn is_size(&self, cell: RowCell) -> bool {
        has_digit(cell.text()) && !is_prose(cell.text()) && !self.is_numbered_name(cell)
    }

    /// Beside a nominal size, a measuring machine's `DIA2` is its second diameter, not one of 2.
    fn is_numbered_name(&self, cell: RowCell) -> bool {
        let word = cell.text().trim_end_matches(|c: char| c.is_ascii_digit());
        let is_word = word.len() > 2 && word.chars().all(|c| c.is_ascii_alphabetic());
        is_word && self.filled(Nominal).is_some()
    }

    /// Reads a requirement that stands alone, line by line if it is not one callout.
    fn stated(&self, cell: RowCell) -> Vec<RowResult> {
        let whole = self.with_columns(Some(cell));
        let lines = || {
            cell.text()
                .lines()
                .map(str::trim)
                .filter(|it| !it.is_empty())
        };
        // A second line that starts with a number or a sign goes on with the first.
        let stands_alone =
            |line: &str| line.starts_with(char::is_alphabetic) || callout::looks_like_callout(line);
        if whole.is_ok() || lines().count() < 2 || !lines().all(stands_alone) {
            return vec![whole];
        }
        let unit = self.unit_of(cell);
        lines().map(|line| self.parse(cell, line, unit)).collect()
    }

    /// Reads the text of `base`, if there is one, together with the other columns.
    fn with_columns(&self, base: Option<RowCell>) -> RowResult {
        let mut measurand = self.measurand(base)?;
        if let Some(zone) = &measurand.zone
            && let Some(result) = self.zone(base, zone, &measurand).transpose()
        {
            return result;
        }
        measurand.drop_zone();
        if let Some(problem) = self.other_quantity(base, &measurand) {
            return Err(problem);
        }
        match base {
            Some(base) => self.size(base, &measurand),
            None => self.limits_alone(&measurand),
        }
    }

    /// Reads the frames that stand beside a size, as in a column headed `GD&T`.
    fn add_frames(&self, results: &mut Vec<RowResult>) {
        let is_frame = |callout: &Callout| matches!(callout, Callout::Frame(_));
        let [Ok(first)] = results.as_slice() else {
            return;
        };
        if first.callouts.iter().any(is_frame) {
            return;
        }
        let read = first.column;
        let others = self.all_filled(Requirement).filter(|it| it.index() != read);
        for cell in others.filter(|it| it.column.words.has(HeadingKeyword::Geometric)) {
            if has_digit(cell.text()) {
                results.push(self.parse(cell, cell.text(), self.unit_of(cell)));
            }
        }
    }

    fn parse(&self, cell: RowCell, text: &str, unit: ListUnit) -> RowResult {
        let mut context = Context::default();
        if let ListUnit::Length(unit) = unit {
            context.unit = unit;
        }
        match callout::parse(text, &context) {
            Ok(callouts) => Ok(CellCallouts {
                callouts,
                text: text.into(),
                column: cell.index(),
            }),
            Err(_) if self.may_be_note(cell) && is_prose(text) => {
                Err(RowExclusion::Note.of(cell.index(), text))
            }
            Err(error) => Err(cell.unread(error.reason)),
        }
    }

    /// Words in a requirement are a note, but words in place of a nominal size are a fault.
    fn may_be_note(&self, cell: RowCell) -> bool {
        let is_nominal = self
            .filled(Nominal)
            .is_some_and(|it| it.index() == cell.index());
        !(self.is_toleranced() || is_nominal && has_digit(cell.text()))
    }

    fn is_toleranced(&self) -> bool {
        self.first_filled(&[Upper, Lower, Tolerance, Class])
            .is_some()
    }

    /// What to say of a row with no requirement.
    fn without_requirement(&self) -> RowProblem {
        let first = self.record.cells.first_key_value();
        let first = first.map(|(&column, cell)| (column, cell.text.as_str()));
        let description = self.first_filled(&[Description, Requirement]);
        let described = description.map(|cell| (cell.index(), cell.text()));
        let (column, text) = described.or(first).unwrap_or_default();
        let is_balloon = self.filled(Balloon).is_some_and(|it| it.index() == column);
        if is_callout(text) && !is_prose(text) {
            let reason = "the callout is outside its column; move it under the requirements".into();
            RowProblem::Unread { column, reason }
        } else if is_balloon && has_digit(text) && !is_prose(text) {
            RowExclusion::NoRequirement.of(column, text)
        } else {
            RowExclusion::Note.of(column, text)
        }
    }

    fn cell(&self, column: &'a ListColumn) -> Option<RowCell<'a>> {
        let cell = self.record.cells.get(&column.index)?;
        (!is_blank(&cell.text)).then_some(RowCell { column, cell })
    }

    /// The cell in the column with this role, if the row has something in it.
    fn filled(&self, role: ColumnRole) -> Option<RowCell<'a>> {
        let column = match (role, self.limit_columns) {
            (Upper, Some((upper, _))) => upper,
            (Lower, Some((_, lower))) => lower,
            _ => self.header.get(role)?,
        };
        let is_general = |cell: &RowCell| {
            matches!(role, Tolerance | Class) && callout::general_tolerance(cell.text()).is_some()
        };
        self.cell(column).filter(|cell| !is_general(cell))
    }

    fn first_filled(&self, roles: &[ColumnRole]) -> Option<RowCell<'a>> {
        roles.iter().find_map(|&role| self.filled(role))
    }

    /// The filled cells of all the columns that claim this role.
    fn all_filled(&self, role: ColumnRole) -> impl Iterator<Item = RowCell<'a>> {
        self.header.all(role).filter_map(|column| self.cell(column))
    }

    fn text(&self, role: ColumnRole) -> &'a str {
        self.filled(role).map_or("", RowCell::text)
    }
}
