//! The reference of kinds and rules, as Markdown.

use std::io::{self, Write};

use super::contents::kinds;
use super::entries::typed;
use crate::base::source::Severity;
use crate::language::compile::{Def, DefRole, Formula, KindId, Library, Rule, RulesetId};
use crate::report::Math;
use crate::report::formats::style::safe;

pub(crate) fn write(
    out: &mut dyn Write,
    library: &Library,
    rulesets: &[RulesetId],
) -> io::Result<()> {
    writeln!(out, "# Kinds and rules\n")?;
    writeln!(
        out,
        "`drawcheck doc --format markdown` writes this page from the rulesets."
    )?;
    let outline = |&id: &RulesetId| {
        let ruleset = &library.rulesets[id];
        let kinds: Vec<_> = kinds(library, id)
            .map(|it| code(&library.kinds[it].name))
            .collect();
        [
            code(&ruleset.name),
            text(&ruleset.version),
            text(&ruleset.title),
            kinds.join(", "),
        ]
    };
    table(
        out,
        ["Ruleset", "Version", "Subject", "Kinds"],
        rulesets.iter().map(outline),
    )?;
    for &id in rulesets {
        if kinds(library, id).next().is_some() {
            ruleset(out, library, id)?;
        }
    }
    let overrides = library.overrides.values().map(|it| {
        [
            code(&it.target),
            code(&library.rulesets[it.by].name),
            text(&it.reason),
        ]
    });
    if library.overrides.len() > 0 {
        writeln!(out, "\n## Overrides")?;
    }
    table(out, ["Replaced", "By", "Reason"], overrides)
}

fn ruleset(out: &mut dyn Write, library: &Library, id: RulesetId) -> io::Result<()> {
    let ruleset = &library.rulesets[id];
    writeln!(out, "\n## {}", text(&ruleset.name))?;
    let mut sources = [&ruleset.reference, &ruleset.source].into_iter();
    if let Some(source) = sources.find(|it| !it.is_empty()) {
        writeln!(out, "\nSource: {}", text(source))?;
    }
    for it in kinds(library, id) {
        kind(out, library, id, it)?;
    }
    Ok(())
}

/// What one ruleset gives a kind.
fn kind(out: &mut dyn Write, library: &Library, owner: RulesetId, id: KindId) -> io::Result<()> {
    let kind = &library.kinds[id];
    writeln!(out, "\n### Kind {}", code(&kind.name))?;
    if kind.owner != owner {
        writeln!(
            out,
            "\nThis extends the kind of {}.",
            code(&library.rulesets[kind.owner].name)
        )?;
    } else if !kind.doc.is_empty() {
        writeln!(out, "\n{}", text(&kind.doc))?;
    }
    let members = kind.members.values().map(|&it| &library.defs[it]);
    let members = members.filter(|def| def.owner == owner);
    let (inputs, values): (Vec<&Def>, Vec<&Def>) = members.partition(|def| def.is_input());
    let inputs = inputs.into_iter().map(|def| input_row(library, def));
    table(out, ["Input", "Type", "Default", "Meaning"], inputs)?;

    let values = values.into_iter().filter(|def| !def.doc.is_empty());
    let value = |def: &Def| [code(&def.name), text(&typed(library, def)), text(&def.doc)];
    table(out, ["Value", "Type", "Meaning"], values.map(value))?;

    let rules = kind.rules.iter().map(|&it| &library.rules[it]);
    let rules = rules
        .filter(|it| it.owner == owner)
        .map(|it| rule_row(library, it));
    table(out, ["Rule", "Title", "Requires", "Source"], rules)?;

    let unchecked = kind.unchecked.iter().map(|&it| &library.rules[it]);
    let row = |it: &Rule| {
        [
            code(&it.id),
            text(&it.subject()),
            all(library, &it.clauses.when),
        ]
    };
    let rows = unchecked.filter(|it| it.owner == owner).map(row);
    table(out, ["Not checked", "Says", "When"], rows)
}

fn input_row(library: &Library, def: &Def) -> [String; 4] {
    let formula = def
        .formula
        .as_ref()
        .map(|it| Math::of(library, it, &it.term));
    let default = match (formula, &def.role) {
        (Some(plain @ (Math::Value(_) | Math::Name(_))), _) => code(&plain.to_string()),
        (Some(_), _) => "worked out".into(),
        (None, DefRole::Input { optional: true }) => "optional".into(),
        (None, _) => String::new(),
    };
    let chosen = if def.is_chosen { " (chosen)" } else { "" };
    [
        code(&def.name),
        text(&typed(library, def)) + chosen,
        default,
        text(&def.doc),
    ]
}

/// Conditions that must all hold.
fn all(library: &Library, formulas: &[Formula]) -> String {
    let spelled = |it: &Formula| code(&Math::of(library, it, &it.term).to_string());
    Vec::from_iter(formulas.iter().map(spelled)).join(" and ")
}

fn rule_row(library: &Library, rule: &Rule) -> [String; 4] {
    let clauses = &rule.clauses;
    let when =
        (!clauses.when.is_empty()).then(|| format!(", when {}", all(library, &clauses.when)));
    let warns = if rule.severity() == Severity::Warning {
        " (warning)"
    } else {
        ""
    };
    [
        code(&rule.id) + warns,
        text(rule.title()),
        all(library, &clauses.require) + &when.unwrap_or_default(),
        text(clauses.cite.as_deref().unwrap_or_default()),
    ]
}

/// A table with no rows is left out.
fn table<const N: usize>(
    out: &mut dyn Write,
    header: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> io::Result<()> {
    for (at, row) in rows.enumerate() {
        if at == 0 {
            writeln!(out, "\n| {} |\n|{}", header.join(" | "), "---|".repeat(N))?;
        }
        writeln!(
            out,
            "| {} |",
            row.map(|cell| cell.replace('|', "\\|")).join(" | ")
        )?;
    }
    Ok(())
}

fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest + 1);
    let space = if longest > 0 { " " } else { "" };
    format!("{fence}{space}{}{space}{fence}", safe(text))
}

/// Escapes Markdown's signs. What stands between backticks is kept as code.
fn text(text: &str) -> String {
    let escaped = |piece: &str| -> String {
        let mark = |c: char| {
            "\\`*_[]<>&#~$"
                .contains(c)
                .then_some('\\')
                .into_iter()
                .chain([c])
        };
        safe(piece).chars().flat_map(mark).collect()
    };
    let pieces: Vec<&str> = text.split('`').collect();
    let is_paired = !pieces.len().is_multiple_of(2) && !text.contains("``");
    let piece = |(at, piece): (usize, &&str)| {
        if at % 2 == 0 {
            escaped(piece)
        } else {
            code(piece)
        }
    };
    if is_paired {
        pieces.iter().enumerate().map(piece).collect()
    } else {
        escaped(text)
    }
}
