//! Which column of a characteristic list holds what.

use std::collections::BTreeMap;

use super::amount::ListUnit;
use super::heading::{BoundKind, HeadingWords};
use super::text::{has_digit, one_line};
use crate::base::sheet::{Heading, Row, RowId, Sheet};
use crate::base::source::Diagnostic;
use crate::readers::callout;
use crate::readers::reading::{ColumnChoice, ColumnRole};

/// The columns of one table.
#[derive(Debug, Clone, Default)]
pub(super) struct ListHeader {
    pub(super) row: RowId,
    columns: BTreeMap<usize, ListColumn>,
    roles: BTreeMap<ColumnRole, usize>,
    /// A role, and a second column with as good a claim to it as the first.
    rival: Option<(ColumnRole, usize)>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct ListColumn {
    pub(super) index: usize,
    pub(super) heading: String,
    pub(super) words: HeadingWords,
}

impl ListColumn {
    fn new(index: usize, heading: &str) -> Self {
        let mut words = HeadingWords::new(heading);
        // A remark in brackets does not hide a column of callouts, though it might a unit.
        let name = HeadingWords::new(Heading::parse(heading).name);
        if !words.is_known()
            && name
                .role()
                .is_some_and(|role| role <= ColumnRole::Description)
        {
            words = name;
        }
        Self {
            index,
            heading: one_line(heading),
            words,
        }
    }

    pub(super) fn unit(&self) -> Option<ListUnit> {
        self.words.unit
    }

    pub(super) fn bound_kind(&self) -> BoundKind {
        self.words.bound_kind()
    }
}

impl ListHeader {
    /// Takes `row` as a header.
    pub(super) fn new(row: Row) -> Self {
        let columns = row
            .cells()
            .map(|(index, text)| ListColumn::new(index, text));
        Self::of(row.id(), columns)
    }

    fn of(row: RowId, columns: impl Iterator<Item = ListColumn>) -> Self {
        let mut header = Self {
            row,
            columns: columns.map(|column| (column.index, column)).collect(),
            ..Self::default()
        };
        let mut claims: Vec<_> = (header.columns.values())
            .filter_map(|c| Some((c.words.role()?, std::cmp::Reverse(c.words.rank()), c.index)))
            .collect();
        claims.sort();
        for claims in claims.chunk_by(|a, b| a.0 == b.0) {
            let [(role, rank, index), rest @ ..] = claims else {
                continue;
            };
            header.roles.insert(*role, *index);
            let matters = !matches!(
                role,
                ColumnRole::Balloon
                    | ColumnRole::Description
                    | ColumnRole::Roughness
                    | ColumnRole::Datums
            );
            let rival = rest.first().filter(|other| matters && other.1 == *rank);
            header.rival = header.rival.or(rival.map(|other| (*role, other.2)));
        }
        header
    }

    /// This header with the row below as its second line, if that row holds headings or units.
    pub(super) fn joined(&self, below: Row) -> Option<Self> {
        // Without a plus beside it, a dash only fills a cell that has no unit.
        let has_plus = below.cells().any(|(_, text)| text.contains('+'));
        let cells = below
            .cells()
            .filter(|(_, text)| has_plus || !matches!(*text, "-" | "–" | "—"));
        let lower = Self::of(
            below.id(),
            cells.map(|(index, text)| ListColumn::new(index, text)),
        );
        let is_heading = |c: &ListColumn| c.words.is_known() || c.words.is_unit();
        let mut under_roles = self.roles.values().filter_map(|i| lower.columns.get(i));
        if !under_roles.all(is_heading) || !lower.columns.values().any(is_heading) {
            return None;
        }
        let mut columns = self.columns.clone();
        let mut is_title = self.roles.len() < 2 && lower.is_list(false);
        for (&index, column) in &lower.columns {
            // A merged cell holds its text in its first column.
            let group = self
                .columns
                .range(..=index)
                .next_back()
                .map(|(_, group)| group);
            let joined = group.and_then(|group| {
                let words = column.words.under(&group.words);
                let is_own = group.index == index && column.words.is_unit();
                let starts_with_bound = lower.columns.get(&group.index).is_some_and(is_bound);
                let is_part = is_bound(column) && starts_with_bound;
                let is_telling = words.is_known() || words.is_about_inspection();
                let heading = format!("{} {}", group.heading, column.heading);
                (is_own || is_part && is_telling).then_some(ListColumn {
                    index,
                    heading,
                    words,
                })
            });
            is_title &= joined.is_none();
            let mut column = joined.unwrap_or_else(|| column.clone());
            let group_unit = group
                .filter(|g| g.words.is_known())
                .and_then(ListColumn::unit);
            is_title &= group_unit.is_none();
            column.words.unit = column.words.unit.or(group_unit);
            columns.insert(index, column);
        }
        // A row that adds nothing to the header below it is a title.
        (!is_title).then(|| Self::of(below.id(), columns.into_values()))
    }

    /// Gives roles to the columns that the user chose. Tells whether all of them are here.
    ///
    /// A letter stands for a column without a heading only if the user also chose the row.
    pub(super) fn choose(&mut self, choices: &[ColumnChoice], row_is_chosen: bool) -> bool {
        let mut is_header = row_is_chosen || choices.is_empty() || !self.roles.is_empty();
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
            self.roles.retain(|_, taken| *taken != index);
            self.roles.insert(choice.role, index);
            self.rival = self
                .rival
                .filter(|&(role, other)| role != choice.role && other != index);
        }
        is_header
    }

    /// Whether the columns are enough for a list, and not a chance likeness of some other table.
    pub(super) fn is_list(&self, trusted: bool) -> bool {
        use ColumnRole::*;
        let has = |roles: &[ColumnRole]| roles.iter().any(|role| self.roles.contains_key(role));
        let has_limits = has(&[Upper]) && has(&[Lower]);
        let has_values = has(&[Requirement, Nominal, Roughness, Description]) || has_limits;
        let is_plain = self.get(Requirement).is_some_and(|c| c.words.rank() > 0);
        let is_toleranced = has(&[Requirement, Nominal]) && has(&[Upper, Lower, Tolerance, Class]);
        has_values && (trusted || has(&[Balloon]) || is_plain || is_toleranced)
    }

    /// Whether a cell holds a callout, which no header does.
    pub(super) fn holds_callout(&self) -> bool {
        let mut unknown = self.columns.values().filter(|c| !c.words.is_known());
        unknown.any(|c| has_digit(&c.heading) && callout::looks_like_callout(&c.heading))
    }

    /// Refuses columns that cannot be read without a guess.
    pub(super) fn check(&self, sheet: &Sheet) -> Result<(), Diagnostic> {
        use ColumnRole::{Lower, Upper};
        let (message, role, index) = match (self.rival, self.get(Upper), self.get(Lower)) {
            (Some((role, index)), ..) => (format!("two columns could be `{role}`"), role, index),
            (_, Some(one), None) | (_, None, Some(one)) => {
                let role = if self.get(Upper).is_some() {
                    Lower
                } else {
                    Upper
                };
                let message = format!("`{}` has no `{role}` column to go with it", one.heading);
                (message, role, one.index)
            }
            _ => return Ok(()),
        };
        Err(Diagnostic::error(message)
            .at(sheet.locate(self.row, index))
            .with_help(format!(
                "choose one with `--column {role}=HEADING`, or by its letter"
            )))
    }

    pub(super) fn get(&self, role: ColumnRole) -> Option<&ListColumn> {
        self.columns.get(self.roles.get(&role)?)
    }

    pub(super) fn column(&self, index: usize) -> Option<&ListColumn> {
        self.columns.get(&index)
    }

    pub(super) fn is_used(&self, index: usize) -> bool {
        self.roles.values().any(|&used| used == index)
    }

    pub(super) fn role_count(&self) -> usize {
        self.roles.len()
    }

    pub(super) fn width(&self) -> usize {
        self.columns
            .last_key_value()
            .map_or(0, |(last, _)| last + 1)
    }

    pub(super) fn has_same_headings(&self, other: &Self) -> bool {
        let key = |column: &ListColumn| (column.index, column.heading.to_lowercase());
        self.columns
            .values()
            .map(key)
            .eq(other.columns.values().map(key))
    }
}

fn is_bound(column: &ListColumn) -> bool {
    matches!(
        column.words.role(),
        Some(ColumnRole::Upper | ColumnRole::Lower)
    )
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
