//! The verdicts on a table of columns, as columns again.

use indexmap::IndexMap;

use super::{Detail, Feature, Report, Selection, Status};
use crate::base::source::{Location, Severity};
use crate::engine::analysis::Verdict;
use crate::engine::drawing::{FeatureId, Origin};
use crate::language::compile::{KindId, RuleId};

/// One rule's verdict on each row.
pub(crate) struct RuleColumn {
    /// The rule's id. On a feature that the row describes in `shaft.size`, it starts with `shaft:`.
    pub(crate) name: String,
    pub(crate) verdicts: Vec<Verdict>,
    severity: Severity,
}

pub(crate) struct VerdictTable {
    pub(crate) columns: Vec<RuleColumn>,
    /// The outcome of each row, with the features that it describes.
    pub(crate) statuses: Vec<Status>,
}

impl Report {
    /// The verdicts on a drawing that was given as columns of `kind`.
    pub(crate) fn verdict_table(&self, kind: KindId, deny_warnings: bool) -> VerdictTable {
        let rows = self.drawing.features.table_rows(kind);
        let mut columns = self.own_columns(kind, rows);
        columns.extend(self.inner_columns(kind, rows));

        let mut statuses = vec![Status::Passed; rows];
        let mut is_decided = vec![false; rows];
        for column in &columns {
            let blocks = deny_warnings || column.severity == Severity::Error;
            for (row, &verdict) in column.verdicts.iter().enumerate() {
                is_decided[row] |= verdict != Verdict::NotApplicable && !verdict.is_undecided();
                if blocks {
                    statuses[row] = statuses[row].max(status_of(verdict));
                }
            }
        }
        let unchecked = (0..rows).filter(|&row| !is_decided[row]);
        let unread = self.unread().iter().map(|it| row_of(&it.location));
        let unasked = self.unasked.iter().filter(|it| it.kind == kind);
        let unasked = unasked.map(|feature| feature.row as usize);
        for row in unchecked.chain(unread).chain(unasked) {
            if let Some(status) = statuses.get_mut(row) {
                *status = Status::Undecided.max(*status);
            }
        }
        VerdictTable { columns, statuses }
    }

    /// One row's feature in full, and then those that the row describes.
    pub(crate) fn row_features(&self, kind: KindId, row: usize, all: bool) -> Vec<Feature> {
        let is_row = row < self.drawing.features.table_rows(kind);
        let own = is_row.then(|| FeatureId::new(kind, row));
        let inner = self.inner_features().filter(|&(at, _)| at == row);
        let selection = Selection::listed(all, Detail::Values);
        let features = own.into_iter().chain(inner.map(|(_, feature)| feature));
        let describe = |feature| self.feature(feature, selection);
        features.filter_map(describe).collect()
    }

    fn own_columns(&self, kind: KindId, rows: usize) -> Vec<RuleColumn> {
        let of_kind = self.verdicts.columns.iter().filter(|(it, _)| *it == kind);
        let columns = of_kind.flat_map(|(_, columns)| columns);
        let rules = self.library().kinds[kind].rules.iter();
        let column = |(&rule, verdicts): (&RuleId, &Vec<Verdict>)| {
            let rule = &self.library().rules[rule];
            RuleColumn {
                name: rule.id.clone(),
                verdicts: verdicts[..rows].to_vec(),
                severity: rule.severity(),
            }
        };
        rules.zip(columns).map(column).collect()
    }

    /// In a row that does not describe such a feature, its rules do not apply.
    fn inner_columns(&self, kind: KindId, rows: usize) -> Vec<RuleColumn> {
        let features = &self.drawing.features;
        let mut by_path: IndexMap<String, Vec<RuleColumn>> = IndexMap::new();
        for (row, feature) in self.inner_features() {
            let outer = format!("{}.", features.name(FeatureId::new(kind, row)));
            let name = features.name(feature);
            let path = name.strip_prefix(&outer).unwrap_or(&name);
            let blank = |(rule, _): (RuleId, Verdict)| {
                let rule = &self.library().rules[rule];
                RuleColumn {
                    name: format!("{path}:{}", rule.id),
                    verdicts: vec![Verdict::NotApplicable; rows],
                    severity: rule.severity(),
                }
            };
            let columns = by_path.entry(path.to_owned());
            let columns = columns.or_insert_with(|| self.verdicts_on(feature).map(blank).collect());
            for (column, verdict) in columns.iter_mut().zip(self.verdicts.on(feature)) {
                column.verdicts[row] = verdict;
            }
        }
        by_path.into_values().flatten().collect()
    }

    /// The features that are made from headings such as `shaft.size`, each after its row.
    fn inner_features(&self) -> impl Iterator<Item = (usize, FeatureId)> {
        let features = &self.drawing.features;
        let inner = features.order.iter().copied();
        let inner = inner.filter(|&feature| features.origin(feature) == Origin::Import);
        inner.map(|feature| (row_of(&features.location(feature)), feature))
    }
}

fn row_of(cell: &Location) -> usize {
    cell.line() - 1
}

fn status_of(verdict: Verdict) -> Status {
    match verdict {
        Verdict::Fail => Status::Failed,
        _ if verdict.is_undecided() => Status::Undecided,
        _ => Status::Passed,
    }
}
