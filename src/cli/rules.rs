//! `drawcheck rules`

use std::io::Write;

use serde::Serialize;

use super::options::{Plain, Rulesets};
use super::{Console, Outcome};
use crate::base::source::Severity;
use crate::language::compile::{Library, Rule, RulesetId};
use crate::report::formats::style::{Palette, safe, table};
use crate::report::formats::{SCHEMA, write_json};
use crate::report::{RulesetUsed, Status};

/// List the rulesets and their rules
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  drawcheck rules --rules house.rules")]
pub(super) struct Rules {
    #[arg(long, short, value_enum, default_value_t)]
    format: Plain,
    #[command(flatten)]
    rulesets: Rulesets,
}

#[derive(Serialize)]
struct Listed<'a> {
    #[serde(flatten)]
    ruleset: RulesetUsed,
    title: &'a str,
    rules: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    id: &'a str,
    kind: &'a str,
    severity: Severity,
    title: &'a str,
}

fn entries<'a>(library: &'a Library, owner: RulesetId) -> Vec<Entry<'a>> {
    let entry = |rule: &'a Rule| Entry {
        id: &rule.id,
        kind: &library.kinds[rule.kind].name,
        severity: rule.severity(),
        title: rule.title(),
    };
    library
        .rules
        .values()
        .filter(|rule| rule.owner == owner)
        .map(entry)
        .collect()
}

impl Rules {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        let engine = self.rulesets.loader()?.engine()?;
        let library = &engine.library;
        let listed = library.listed().map(|(id, it)| Listed {
            ruleset: RulesetUsed::of(it),
            title: &it.title,
            rules: entries(library, id),
        });
        if self.format == Plain::Json {
            write_json(
                console,
                &serde_json::json!({"schema": SCHEMA, "rulesets": listed.collect::<Vec<_>>()}),
            )?;
            return Ok(Status::Passed);
        }
        for Listed {
            ruleset,
            title,
            rules,
        } in listed
        {
            let heading = console.palette.paint(
                Palette::STRONG,
                format!("{} {}", ruleset.name, ruleset.version).trim_end(),
            );
            let source = (!ruleset.source.is_empty()).then(|| format!(" ({})", ruleset.source));
            writeln!(
                console,
                "{heading}  {}",
                safe(&format!("{title}{}", source.unwrap_or_default()))
            )?;
            let row = |rule: &Entry<'_>| {
                let warns = if rule.severity == Severity::Warning {
                    " (warning)"
                } else {
                    ""
                };
                vec![
                    rule.id.into(),
                    rule.kind.into(),
                    format!("{}{warns}", rule.title),
                ]
            };
            table(console, 2, &rules.iter().map(row).collect::<Vec<_>>())?;
            writeln!(console)?;
        }
        Ok(Status::Passed)
    }
}
