//! Which column of a characteristic list holds what.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::column::ListColumn;
use super::text::{is_callout, one_line};
use super::words::HeadingKeyword;
use crate::base::sheet::{Heading, Row, RowId, Sheet};
use crate::base::source::Diagnostic;
use crate::readers::reading::ColumnChoice;
use crate::readers::reading::ColumnRole::{self, *};

/// The columns of one table.
#[derive(Debug, Clone, Default)]
pub(super) struct ListHeader {
    /// Its first row, and its last.
    pub(super) top: RowId,
    pub(super) row: RowId,
    columns: BTreeMap<usize, ListColumn>,
    /// The columns that claim each role, the best first.
    claims: BTreeMap<ColumnRole, Vec<usize>>,
}

impl ListHeader {
    /// Takes `row` as a header.
    pub(super) fn new(sheet: &Sheet, row: Row) -> Self {
        let columns = row.cells().map(|(index, _)| column_of(sheet, row, index));
        Self::of(row.id(), row.id(), columns.collect())
    }

    fn of(top: RowId, row: RowId, mut columns: Vec<ListColumn>) -> Self {
        settle_upper_or_lower(&mut columns);
        columns.sort_by_key(|column| (Reverse(column.rank()), column.index));
        let mut claims = BTreeMap::<_, Vec<_>>::new();
        for column in &columns {
            if let Some(role) = column.words.role() {
                claims.entry(role).or_default().push(column.index);
            }
        }
        let columns = columns.into_iter().map(|it| (it.index, it)).collect();
        Self {
            top,
            row,
            columns,
            claims,
        }
    }

    /// This header with the row below as its second line, if that row holds headings or units.
    pub(super) fn joined(&self, sheet: &Sheet, below: Row) -> Option<Self> {
        // Without a plus beside it, a dash only fills a cell that has no unit.
        let has_plus = below.cells().any(|(_, text)| text.contains('+'));
        let is_own = |&(index, text): &(usize, &str)| {
            !below.continues_above(index) && (has_plus || !matches!(text, "-" | "–" | "—"))
        };
        let cells = below.cells().filter(is_own);
        let columns = cells.map(|(index, _)| column_of(sheet, below, index));
        let lower = Self::of(below.id(), below.id(), columns.collect());
        let is_heading = |column: &ListColumn| column.words.is_known() || column.words.is_unit();
        let mut under_roles = self.used().filter_map(|index| lower.column(index));
        if !under_roles.all(is_heading) || !lower.columns.values().any(is_heading) {
            return None;
        }
        let mut columns = self.columns.clone();
        // A row that adds nothing to the header below it is a title.
        let mut is_title = self.role_count() < 2 && lower.is_list(false);
        for column in lower.columns.values() {
            // A merged cell holds its text in its first column.
            let group = self.columns.range(..=column.index).next_back();
            let group = group.map(|(_, group)| group);
            let joined = group.and_then(|group| lower.under(group, column));
            let group_unit = group
                .filter(|it| it.words.is_known())
                .and_then(ListColumn::unit);
            is_title &= joined.is_none() && group_unit.is_none();
            let mut column = joined.unwrap_or_else(|| column.clone());
            column.words.unit = column.words.unit.or(group_unit);
            columns.insert(column.index, column);
        }
        (!is_title).then(|| Self::of(self.top, below.id(), columns.into_values().collect()))
    }

    /// One of this header's columns with the heading above it, if that is part of its meaning.
    fn under(&self, group: &ListColumn, column: &ListColumn) -> Option<ListColumn> {
        use HeadingKeyword::{Inspection, Limit, Tolerance};
        let words = column.words.under(&group.words);
        let is_unit = group.index == column.index && column.words.is_unit();
        let starts_with_bound = self.column(group.index).is_some_and(ListColumn::is_bound);
        // Under `Results`, `Max` is a measured value, while `USL` is still a limit.
        let is_measured = group.words.has(Inspection) && !column.words.has_any(&[Limit, Tolerance]);
        let is_part = column.is_bound() && (is_measured || starts_with_bound && words.is_known());
        (is_unit || is_part).then(|| ListColumn {
            heading: format!("{} {}", group.heading, column.heading),
            words,
            ..column.clone()
        })
    }

    /// Gives roles to the columns that the user chose. Tells whether all of them are here.
    ///
    /// A letter stands for a column without a heading only if the user also chose the row.
    pub(super) fn choose(&mut self, choices: &[ColumnChoice], row_is_chosen: bool) -> bool {
        let mut is_header = row_is_chosen || choices.is_empty() || !self.claims.is_empty();
        for choice in choices {
            let wanted = one_line(&choice.column).to_lowercase();
            let named = self.columns.values().find(|column| {
                let heading = column.heading.to_lowercase();
                heading == wanted || Heading::parse(&heading).name == wanted
            });
            is_header |= named.is_some();
            let lettered = column_of_letter(&choice.column)
                .filter(|index| row_is_chosen || self.columns.contains_key(index));
            let Some(index) = named.map(|column| column.index).or(lettered) else {
                return false;
            };
            self.columns.entry(index).or_default().index = index;
            self.claims.retain(|_, columns| {
                columns.retain(|&claimant| claimant != index);
                !columns.is_empty()
            });
            self.claims.insert(choice.role, vec![index]);
        }
        is_header
    }

    /// Whether the columns are enough for a list, and not a chance likeness of some other table.
    pub(super) fn is_list(&self, is_trusted: bool) -> bool {
        use HeadingKeyword as Keyword;
        let has_limits = self.has(&[Upper]) && self.has(&[Lower]);
        let has_values = self.has(&[Requirement, Nominal, Roughness, Description]) || has_limits;
        let is_plain = self.all(Requirement).any(|it| {
            it.words
                .has_any(&[Keyword::Requirement, Keyword::Geometric])
        });
        let is_toleranced = self.has(&[Requirement, Nominal]) && self.has_tolerances();
        let has_named_limits = self.has(&[Description])
            && self.all(Upper).any(|it| it.words.has(Keyword::Limit))
            && has_limits;
        let is_likely = self.has(&[Balloon]) || is_plain || is_toleranced || has_named_limits;
        has_values && (is_trusted || is_likely)
    }

    pub(super) fn has(&self, roles: &[ColumnRole]) -> bool {
        roles.iter().any(|role| self.claims.contains_key(role))
    }

    pub(super) fn has_tolerances(&self) -> bool {
        self.has(&[Upper, Lower, Tolerance, Class])
    }

    /// Whether a cell holds a callout, which no header does.
    pub(super) fn holds_callout(&self) -> bool {
        let mut unknown = self.columns.values().filter(|it| !it.words.is_known());
        unknown.any(|column| is_callout(&column.heading))
    }

    /// Refuses columns that cannot be read without a guess.
    pub(super) fn check(&self, sheet: &Sheet) -> Result<(), Diagnostic> {
        let lone = |column: &ListColumn, role| {
            let message = format!("`{}` has no `{role}` column to go with it", column.heading);
            (message, role, column.index)
        };
        let (message, role, index) = match (self.rival(), self.get(Upper), self.get(Lower)) {
            (Some((role, index)), ..) => (format!("two columns could be `{role}`"), role, index),
            (_, Some(upper), None) => lone(upper, Lower),
            (_, None, Some(lower)) => lone(lower, Upper),
            _ => return Ok(()),
        };
        let help = format!("choose one with `--column {role}=HEADING`, or by its letter");
        Err(Diagnostic::error(message)
            .at(sheet.locate(self.row, index))
            .with_help(help))
    }

    /// A role, and a second column with as good a claim to it as the first.
    fn rival(&self) -> Option<(ColumnRole, usize)> {
        let roles = [Requirement, Nominal, Upper, Lower, Tolerance, Class, Unit];
        roles.into_iter().find_map(|role| {
            let first = self.get(role)?;
            let second = self.all(role).nth(1)?;
            // The same values may stand once in inches and once in millimetres.
            let is_converted = first.unit().zip(second.unit()).is_some_and(|(a, b)| a != b);
            (first.rank() == second.rank() && !is_converted).then_some((role, second.index))
        })
    }

    /// The column that has this role.
    pub(super) fn get(&self, role: ColumnRole) -> Option<&ListColumn> {
        self.all(role).next()
    }

    /// Every column that claims this role, the best first.
    pub(super) fn all(&self, role: ColumnRole) -> impl Iterator<Item = &ListColumn> {
        let claims = self.claims.get(&role).into_iter().flatten();
        claims.filter_map(|index| self.columns.get(index))
    }

    /// The columns that may say what a row measures. Those of types and symbols come first.
    pub(super) fn describing(&self) -> Vec<&ListColumn> {
        let roles = [Description, Requirement, Balloon].into_iter();
        let mut columns: Vec<_> = roles.flat_map(|role| self.all(role)).collect();
        columns.sort_by_key(|column| !column.words.has(HeadingKeyword::Type));
        columns
    }

    /// The upper and lower limits, where the deviations have columns of their own as well.
    pub(super) fn second_limits(&self) -> Option<(&ListColumn, &ListColumn)> {
        let limit = |role| {
            let first = self.get(role).filter(|it| !it.bound_kind().may_be_limit());
            let is_limit = |it: &&ListColumn| {
                it.words.has(HeadingKeyword::Limit) && it.bound_kind().may_be_limit()
            };
            first.and(self.all(role).find(is_limit))
        };
        limit(Upper).zip(limit(Lower))
    }

    pub(super) fn column(&self, index: usize) -> Option<&ListColumn> {
        self.columns.get(&index)
    }

    /// The column of each role.
    fn used(&self) -> impl Iterator<Item = usize> {
        self.claims.values().filter_map(|it| it.first().copied())
    }

    /// Whether the column's cells are read as values.
    pub(super) fn is_used(&self, index: usize) -> bool {
        let limits = self.second_limits().map(|(upper, lower)| [upper, lower]);
        let mut others = self.all(Datums).chain(limits.into_iter().flatten());
        self.used().any(|used| used == index) || others.any(|column| column.index == index)
    }

    pub(super) fn role_count(&self) -> usize {
        self.claims.len()
    }

    /// The number of columns up to the last heading.
    pub(super) fn width(&self) -> usize {
        let last = self.columns.values().rfind(|it| !it.heading.is_empty());
        last.map_or(0, |column| column.index + 1)
    }

    pub(super) fn has_same_headings(&self, other: &Self) -> bool {
        let key = |column: &ListColumn| (column.index, column.heading.to_lowercase());
        let others = other.columns.values().map(key);
        self.columns.values().map(key).eq(others)
    }
}

fn column_of(sheet: &Sheet, row: Row, index: usize) -> ListColumn {
    ListColumn {
        width: row.width(index),
        is_hidden: sheet.hides_column(index),
        ..ListColumn::new(index, row.text(index))
    }
}

/// `UT` is the lower tolerance if another column is plainly the upper one.
fn settle_upper_or_lower(columns: &mut [ListColumn]) {
    let is_open = |column: &ListColumn| column.words.has(HeadingKeyword::UpperOrLower);
    let uppers = columns
        .iter()
        .filter(|it| it.words.role() == Some(Upper) && !is_open(it));
    let kinds: Vec<_> = uppers.map(ListColumn::bound_kind).collect();
    for column in columns {
        if is_open(column) && kinds.contains(&column.bound_kind()) {
            column.words.make_lower();
        }
    }
}

/// The index of the column `C` or `AB`.
fn column_of_letter(text: &str) -> Option<usize> {
    let place = |letter: u8| usize::from(letter.to_ascii_uppercase() - b'A');
    match *text.as_bytes() {
        [one] if one.is_ascii_alphabetic() => Some(place(one)),
        [high @ b'A'..=b'Z', low @ b'A'..=b'Z'] => Some((place(high) + 1) * 26 + place(low)),
        _ => None,
    }
}
