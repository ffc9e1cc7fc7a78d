//! What differs in meaning between two versions of a ruleset.
//!
//! Each version is compiled among the other rulesets, so that an override shows as the change that
//! it makes.

mod canonical;
mod facts;
mod flips;
mod table;
mod text;

use serde::Serialize;

use self::facts::{Fact, Subject, Subjects};
use self::flips::Flip;
pub(crate) use self::flips::flips;
use crate::base::source::{Diagnostic, Location};
use crate::language::compile::{Library, RulesetId};
use crate::report::RulesetUsed;
use crate::report::formats::SCHEMA;

/// One version of a ruleset, in its library.
#[derive(Clone, Copy)]
pub(crate) struct Side<'a> {
    library: &'a Library,
    own: RulesetId,
    /// The other version's name, if that is the same ruleset under another name.
    alias: Option<&'a str>,
}

impl<'a> Side<'a> {
    /// The old and the new version.
    pub(crate) fn pair(versions: [(&'a Library, RulesetId); 2]) -> [Self; 2] {
        let [old, new] = versions.map(|(library, own)| Self {
            library,
            own,
            alias: None,
        });
        // House rules are compared with the ruleset that they build on by what they add to it.
        if old.name() == new.name() || old.builds_on(new.name()) || new.builds_on(old.name()) {
            return [old, new];
        }
        [
            Self {
                alias: Some(new.name()),
                ..old
            },
            Self {
                alias: Some(old.name()),
                ..new
            },
        ]
    }

    fn name(&self) -> &'a str {
        &self.library.rulesets[self.own].name
    }

    fn builds_on(&self, name: &str) -> bool {
        let mut used = self.library.rulesets[self.own].scope.uses.iter();
        let is_overridden = |target: &str| target.split(['/', ':']).next() == Some(name);
        used.any(|&id| self.library.rulesets[id].name == name)
            || self
                .library
                .overrides
                .values()
                .any(|house| is_overridden(&house.target))
    }

    /// Whether this is a bundled ruleset that the compared one stands in for.
    fn leaves_out(&self, ruleset: RulesetId) -> bool {
        self.alias == Some(&self.library.rulesets[ruleset].name)
    }

    /// Whether a ruleset of this name is the compared one, under two names.
    fn is_renamed(&self, name: &str) -> bool {
        self.alias
            .is_some_and(|alias| name == alias || name == self.name())
    }

    /// A name that is the same in both versions.
    fn qualified(&self, owner: RulesetId, name: &str) -> String {
        match &self.library.rulesets[owner].name {
            owner if self.is_renamed(owner) => name.to_owned(),
            owner => format!("{owner}::{name}"),
        }
    }

    /// A rule's id, in a form that is the same in both versions.
    fn rule_key<'r>(&self, id: &'r str) -> &'r str {
        match id.split_once('/') {
            Some((owner, name)) if self.is_renamed(owner) => name,
            _ => id,
        }
    }
}

/// One difference.
#[derive(Debug, Serialize)]
pub(crate) struct Change {
    pub(crate) change: Sort,
    /// A declaration, or a row of a table.
    pub(crate) subject: String,
    pub(crate) aspects: Vec<Aspect>,
    /// In the new version, unless the subject is removed.
    pub(crate) location: Location,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Sort {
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
        compare(&sides[0].subjects(), &sides[1].subjects(), &mut changes);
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

fn compare(old: &Subjects, new: &Subjects, changes: &mut Vec<Change>) {
    for (key, after) in new {
        let Some(before) = old.get(key) else {
            changes.push(change(Sort::Added, after, None, Some(after)));
            continue;
        };
        let mut found = change(Sort::Changed, after, Some(before), Some(after));
        found.aspects.extend(reordering(before, after));
        changes.extend((!found.aspects.is_empty()).then_some(found));
        compare(&before.parts, &after.parts, changes);
    }
    let gone = old.iter().filter(|(key, _)| !new.contains_key(*key));
    changes.extend(gone.map(|(_, before)| change(Sort::Removed, before, Some(before), None)));
}

fn change(sort: Sort, subject: &Subject, old: Option<&Subject>, new: Option<&Subject>) -> Change {
    let only_old = old.iter().flat_map(|old| old.facts.keys());
    let only_old = only_old.filter(|name| new.is_none_or(|new| !new.facts.contains_key(*name)));
    let (mut aspects, mut first) = (Vec::new(), None);
    for name in new.iter().flat_map(|new| new.facts.keys()).chain(only_old) {
        let [old, new] = [old, new].map(|side| side?.facts.get(name));
        if old.map(|fact| &fact.meaning) == new.map(|fact| &fact.meaning) {
            continue;
        }
        if sort == Sort::Changed {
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
        change: sort,
        subject: subject.name.clone(),
        aspects,
        location: first.unwrap_or_else(|| subject.location.clone()),
    }
}

/// The first place where the rows that both have stand in another order, if a loop can tell.
fn reordering(old: &Subject, new: &Subject) -> Option<Aspect> {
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
        .find(|(a, b)| new.is_ordered && a.0 != b.0)?;
    let first = |row: &Subject| Some(format!("{} comes earlier", row.name));
    Some(Aspect {
        name: "order".into(),
        old: first(was),
        new: first(is),
    })
}
