//! What differs in meaning between two versions of a ruleset.
//!
//! Each version is compiled among the other rulesets, so that an override shows as the change that
//! it makes.

mod canonical;
mod facts;
mod flips;
mod side;
mod table;
mod text;

use serde::Serialize;

use self::facts::{DiffItem, DiffItems, Fact};
use self::flips::Flip;
pub(crate) use self::flips::flips;
pub(crate) use self::side::Side;
use crate::base::source::{Diagnostic, Location};
use crate::report::RulesetUsed;
use crate::report::formats::SCHEMA;

/// One difference.
#[derive(Debug, Serialize)]
pub(crate) struct Change {
    pub(crate) change: ChangeKind,
    /// A declaration, or a row of a table.
    pub(crate) subject: String,
    pub(crate) aspects: Vec<Aspect>,
    /// In the new version, unless the subject is removed.
    pub(crate) location: Location,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub(crate) enum ChangeKind {
    Added,
    Removed,
    Changed,
}

/// A formula, a clause or a cell, before and after.
#[derive(Debug, Serialize)]
pub(crate) struct Aspect {
    pub(crate) name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) old: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) new: Option<String>,
}

/// All that differs between two versions.
#[derive(Debug, Serialize)]
pub(crate) struct Difference {
    schema: u32,
    old: RulesetUsed,
    new: RulesetUsed,
    pub(crate) changes: Vec<Change>,
    /// How many drawings were checked by both.
    pub(crate) drawings: usize,
    pub(crate) flips: Vec<Flip>,
    /// Why other drawings could not be.
    pub(crate) errors: Vec<Diagnostic>,
}

impl Difference {
    /// The changes, with no drawing checked yet.
    pub(crate) fn between(sides: [Side<'_>; 2]) -> Self {
        let mut changes = Vec::new();
        compare(&sides[0].items(), &sides[1].items(), &mut changes);
        let [old, new] = sides.map(|side| RulesetUsed::of(&side.library.rulesets[side.own]));
        Self {
            schema: SCHEMA,
            old,
            new,
            changes,
            drawings: 0,
            flips: Vec::new(),
            errors: Vec::new(),
        }
    }
}

fn compare(old: &DiffItems, new: &DiffItems, changes: &mut Vec<Change>) {
    for (key, after) in new {
        let Some(before) = old.get(key) else {
            changes.push(change(ChangeKind::Added, after, None, Some(after)));
            continue;
        };
        let mut found = change(ChangeKind::Changed, after, Some(before), Some(after));
        found.aspects.extend(reordering(before, after));
        if !found.aspects.is_empty() {
            changes.push(found);
        }
        compare(&before.parts, &after.parts, changes);
    }
    let gone = old.iter().filter(|(key, _)| !new.contains_key(*key));
    changes.extend(gone.map(|(_, before)| change(ChangeKind::Removed, before, Some(before), None)));
}

fn change(
    kind: ChangeKind,
    subject: &DiffItem,
    old: Option<&DiffItem>,
    new: Option<&DiffItem>,
) -> Change {
    let only_old = old.iter().flat_map(|old| old.facts.keys());
    let only_old = only_old.filter(|name| new.is_none_or(|new| !new.facts.contains_key(*name)));
    let mut aspects = Vec::new();
    let mut first = None;
    for name in new.iter().flat_map(|new| new.facts.keys()).chain(only_old) {
        let [old, new] = [old, new].map(|side| side?.facts.get(name));
        if old.map(|fact| &fact.meaning) == new.map(|fact| &fact.meaning) {
            continue;
        }
        if kind == ChangeKind::Changed {
            first = first.or(new.and_then(|fact| fact.location.clone()));
        }
        let shown = |fact: &Fact| fact.shown.clone();
        aspects.push(Aspect {
            name: name.clone(),
            old: old.map(shown),
            new: new.map(shown),
        });
    }
    Change {
        change: kind,
        subject: subject.name.clone(),
        aspects,
        location: first.unwrap_or_else(|| subject.location.clone()),
    }
}

/// The first row that has moved, in a table whose order matters to some loop.
fn reordering(old: &DiffItem, new: &DiffItem) -> Option<Aspect> {
    if !new.is_ordered {
        return None;
    }
    let before = old
        .parts
        .iter()
        .filter(|(key, _)| new.parts.contains_key(*key));
    let after = new
        .parts
        .iter()
        .filter(|(key, _)| old.parts.contains_key(*key));
    let ((_, was), (_, is)) = before
        .zip(after)
        .find(|((old_key, _), (new_key, _))| old_key != new_key)?;
    let first = |row: &DiffItem| Some(format!("{} comes earlier", row.name));
    Some(Aspect {
        name: "order".into(),
        old: first(was),
        new: first(is),
    })
}
