//! What `drawcheck rules` prints.

use std::io::{self, Write};

use serde::Serialize;

use super::style::{Palette, safe, table};
use super::write_json;
use crate::base::source::Severity;
use crate::language::compile::{Library, RulesetId};
use crate::report::{RulesetUsed, SCHEMA};

#[derive(Serialize)]
struct ListedRuleset<'a> {
    #[serde(flatten)]
    ruleset: RulesetUsed,
    title: &'a str,
    rules: Vec<ListedRule<'a>>,
}

#[derive(Serialize)]
struct ListedRule<'a> {
    id: &'a str,
    kind: &'a str,
    severity: Severity,
    title: &'a str,
    /// Whether the project file turns it off.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    off: bool,
}

pub(crate) fn json(out: &mut dyn Write, library: &Library) -> io::Result<()> {
    let document = serde_json::json!({"schema": SCHEMA, "rulesets": rulesets(library)});
    write_json(out, &document)
}

pub(crate) fn text(out: &mut dyn Write, library: &Library, palette: Palette) -> io::Result<()> {
    for listed in rulesets(library) {
        let ruleset = &listed.ruleset;
        let heading = format!("{} {}", ruleset.name, ruleset.version);
        let heading = palette.paint(Palette::STRONG, heading.trim_end());
        write!(out, "{heading}  {}", safe(listed.title))?;
        if !ruleset.source.is_empty() {
            write!(out, " ({})", safe(&ruleset.source))?;
        }
        writeln!(out)?;
        table(out, 2, &listed.rules.iter().map(row).collect::<Vec<_>>())?;
        writeln!(out)?;
    }
    Ok(())
}

fn row(rule: &ListedRule<'_>) -> Vec<String> {
    let title = match rule.severity {
        _ if rule.off => format!("{} (off)", rule.title),
        Severity::Warning => format!("{} (warning)", rule.title),
        Severity::Error => rule.title.into(),
    };
    vec![rule.id.into(), rule.kind.into(), title]
}

fn rulesets(library: &Library) -> Vec<ListedRuleset<'_>> {
    library
        .listed()
        .map(|(id, ruleset)| ListedRuleset {
            ruleset: RulesetUsed::of(ruleset),
            title: &ruleset.title,
            rules: rules(library, id),
        })
        .collect()
}

fn rules(library: &Library, owner: RulesetId) -> Vec<ListedRule<'_>> {
    let own = library.verdict_rules().filter(|rule| rule.owner == owner);
    own.map(|rule| ListedRule {
        id: &rule.id,
        kind: &library.kinds[rule.kind].name,
        severity: rule.severity(),
        title: rule.title(),
        off: library.is_off(&rule.id),
    })
    .collect()
}
