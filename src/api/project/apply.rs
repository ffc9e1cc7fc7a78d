//! Holds a library to a project's pins, and sets the severities of its rules.

use std::collections::BTreeMap;

use super::{Project, RulesetPin, SeveritySetting};
use crate::api::files;
use crate::base::source::{Diagnostic, Gather, did_you_mean};
use crate::engine::analysis::ProjectUsed;
use crate::language::compile::{Library, RuleId, RulesetId, complete_version};
use crate::readers::Note;

impl Project {
    /// `flagged` are the names of the rulesets that the caller has put in the place of others.
    /// One that is not as pinned gets a warning, and no error.
    pub(in crate::api) fn apply(
        &self,
        library: &mut Library,
        flagged: &[String],
    ) -> Result<ProjectUsed, Vec<Diagnostic>> {
        let mut errors = Vec::new();
        for pin in &self.pins {
            let is_flagged = flagged.contains(&pin.ruleset.text);
            match pin.mismatch(library).gather(&mut errors).flatten() {
                Some((message, _)) if is_flagged => library.warnings.push(
                    Diagnostic::warning(message)
                        .at(pin.location.clone())
                        .with_help("it is used all the same, since `--rules` names it"),
                ),
                Some((message, help)) => {
                    let error = Diagnostic::error(message).at(pin.location.clone());
                    errors.push(error.with_help(help));
                }
                None => {}
            }
        }
        let used = self.set_severities(library, &mut errors);
        if errors.is_empty() {
            Ok(used)
        } else {
            Err(errors)
        }
    }

    fn set_severities(&self, library: &mut Library, errors: &mut Vec<Diagnostic>) -> ProjectUsed {
        // A rule's own line wins over its ruleset's, wherever it stands.
        let mut settings: Vec<&SeveritySetting> = self.severities.iter().collect();
        settings.sort_by_key(|it| it.is_for_one_rule());
        let mut wanted = BTreeMap::new();
        for setting in settings {
            let rules = setting.rules(library).gather(errors).unwrap_or_default();
            wanted.extend(rules.into_iter().map(|id| (id, setting.severity)));
        }
        let mut used = ProjectUsed {
            file: files::name(&self.path),
            ..ProjectUsed::default()
        };
        for (id, severity) in wanted {
            let rule = &mut library.rules[id];
            match severity {
                None => {
                    if rule.gives_verdicts() {
                        used.rules_off.push(rule.id.clone());
                    }
                    library.turn_off(id);
                }
                Some(severity) if severity != rule.severity() => {
                    used.severities.insert(rule.id.clone(), severity);
                    rule.clauses.severity = Some(severity);
                }
                Some(_) => {}
            }
        }
        used
    }
}

impl SeveritySetting {
    fn is_for_one_rule(&self) -> bool {
        self.target.text.contains('/')
    }

    /// The rules that it is about. An `unchecked` declaration can only be turned off.
    fn rules(&self, library: &Library) -> Result<Vec<RuleId>, Diagnostic> {
        let Note { text, location } = &self.target;
        let suits = |id: &RuleId| self.severity.is_none() || library.rules[*id].gives_verdicts();
        if !self.is_for_one_rule() {
            let owner = ruleset(library, &self.target).map_err(|error| {
                let mut ids = library.rules.values().map(|rule| &rule.id);
                match ids.find(|id| id.ends_with(&format!("/{text}"))) {
                    Some(id) => error.with_help(format!("did you mean the rule `\"{id}\"`?")),
                    None => error,
                }
            })?;
            let all = library.rules.ids().filter(suits);
            return Ok(all.filter(|&id| library.rules[id].owner == owner).collect());
        }
        let error = match library.rule_named(text) {
            Some(id) if suits(&id) => return Ok(vec![id]),
            Some(_) => Diagnostic::error(format!("`{text}` gives no verdict, and has no severity"))
                .with_help("write `off`, or remove the line"),
            None => {
                let ids = library.rules.values().map(|rule| rule.id.as_str());
                Diagnostic::error(format!("unknown rule `{text}`"))
                    .with_help(did_you_mean(text, ids))
            }
        };
        Err(error.at(location.clone()))
    }
}

impl RulesetPin {
    /// How the loaded ruleset differs from the pin, if it does, and what to do about that.
    fn mismatch(&self, library: &Library) -> Result<Option<(String, String)>, Diagnostic> {
        let found = &library.rulesets[ruleset(library, &self.ruleset)?];
        let name = &found.name;
        let version = &found.version;
        let sha256 = found.files.sha256();
        let message = match (&self.version, &self.sha256) {
            (Some(pinned), _) if complete_version(pinned) != complete_version(version) => {
                format!("`{name}` is pinned to version {pinned}, and version {version} is loaded")
            }
            (_, Some(pinned)) if !sha256.starts_with(pinned) => {
                format!("`{name}` has changed since it was pinned: its hash is now {sha256}")
            }
            _ => return Ok(None),
        };
        let help = format!(
            "go back to the pinned ruleset, or review this one and write \
             `{name} = {{ version = \"{version}\", sha256 = \"{sha256}\" }}`"
        );
        Ok(Some((message, help)))
    }
}

fn ruleset(library: &Library, name: &Note) -> Result<RulesetId, Diagnostic> {
    library.ruleset_named(&name.text).ok_or_else(|| {
        let names = library.listed().map(|(_, it)| it.name.as_str());
        let known = did_you_mean(&name.text, names);
        Diagnostic::error(format!("unknown ruleset `{}`", name.text))
            .at(name.location.clone())
            .with_help(format!(
                "{known} (`rules` at the top of this file loads more)"
            ))
    })
}
