//! One of the two versions that are compared.

use crate::language::compile::{Library, RulesetId};

/// One version of a ruleset, in its library.
#[derive(Clone, Copy)]
pub(crate) struct Side<'a> {
    pub(super) library: &'a Library,
    pub(super) own: RulesetId,
    /// The other version's name, if that is the same ruleset under another name.
    pub(super) alias: Option<&'a str>,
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
    pub(super) fn leaves_out(&self, ruleset: RulesetId) -> bool {
        self.alias == Some(&self.library.rulesets[ruleset].name)
    }

    /// Whether a ruleset of this name is the compared one, under two names.
    fn is_renamed(&self, name: &str) -> bool {
        self.alias
            .is_some_and(|alias| name == alias || name == self.name())
    }

    /// A name that is the same in both versions.
    pub(super) fn qualified(&self, owner: RulesetId, name: &str) -> String {
        match &self.library.rulesets[owner].name {
            owner if self.is_renamed(owner) => name.to_owned(),
            owner => format!("{owner}::{name}"),
        }
    }

    /// A rule's id, in a form that is the same in both versions.
    pub(super) fn rule_key<'r>(&self, id: &'r str) -> &'r str {
        match id.split_once('/') {
            Some((owner, name)) if self.is_renamed(owner) => name,
            _ => id,
        }
    }
}
