//! `drawcheck explain`

use std::io::Write;
use std::path::Path;

use super::options::{Deciding, Reading, Rulesets};
use super::{Console, Outcome};
use crate::api::files::Opened;
use crate::base::source::{Diagnostic, did_you_mean, nearest};
use crate::language::compile::Library;
use crate::report::formats::page::Pages;
use crate::report::formats::{text, tree};
use crate::report::{self, Detail, Report, Selection, Status, query};

/// Show a rule's formula and source, or how a value of a spec came about
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck explain fits/shaft-roughness
  drawcheck explain press_fit
  drawcheck explain coupling.toml coupling.required_min
  drawcheck explain coupling.toml coupling.fits/min-interference")]
pub(super) struct Explain {
    /// A rule, a kind, a function, a constant or a table; or a spec
    #[arg(value_name = "RULE|SPEC")]
    subject: String,
    /// A value or a rule of one of the spec's features
    #[arg(value_name = "FEATURE.VALUE")]
    value: Option<String>,
    #[command(flatten)]
    rulesets: Rulesets,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    deciding: Deciding,
}

impl Explain {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        let loader = self.rulesets.loader()?;
        match &self.value {
            Some(value) => self.derive(
                &self.reading.open(&loader, Path::new(&self.subject))?,
                value,
                console,
            ),
            None => page(&loader.engine()?.library, self.subject.trim(), console),
        }
    }

    fn derive(
        &self,
        Opened {
            engine, drawing, ..
        }: &Opened,
        target: &str,
        console: &mut Console,
    ) -> Outcome {
        let (settings, palette) = (self.deciding.settings(console), console.palette);
        let (feature, rest) = query::feature_and_rest(drawing, target)?;
        if engine
            .library
            .rule_named(rest)
            .is_some_and(|rule| engine.library.rules[rule].kind == feature.kind)
        {
            let report = Report::new(engine, drawing, &settings)?;
            for feature in report
                .feature(feature, Selection::listed(true, Detail::Formulas))
                .iter()
            {
                for check in feature.checks.iter().filter(|check| check.rule == rest) {
                    text::finding(console, &report, feature, check, palette)?;
                    check
                        .explanation
                        .iter()
                        .flat_map(|it| &it.parts)
                        .try_for_each(|part| tree::write(console, part, "", palette))?;
                }
            }
            return Ok(Status::Passed);
        }
        let formula = query::expression(engine, Some(feature), rest)?;
        let answer = query::evaluate(engine, drawing, Some(feature), &formula, &settings)?;
        tree::write(console, &answer.derivation, "", palette)?;
        answer
            .evidence
            .iter()
            .try_for_each(|evidence| writeln!(console, "\n{evidence}"))?;
        if !drawing.features.spreads.is_empty() {
            writeln!(
                console,
                "\nEach range and distribution stands at its middle here."
            )?;
        }
        Ok(
            if matches!(
                answer.outcome,
                report::Evaluated::Missing(_) | report::Evaluated::OutOfRange(_)
            ) {
                Status::Undecided
            } else {
                Status::Passed
            },
        )
    }
}

/// Writes the page of everything that goes by this name.
fn page(library: &Library, name: &str, console: &mut Console) -> Outcome {
    let is_named = |owner: &str, separator: &str, own: &str| {
        own == name || name == format!("{owner}{separator}{own}")
    };
    let mut found = 0;
    let mut pages = Pages {
        palette: console.palette,
        out: console,
        library,
    };
    let mut show = |write: &dyn Fn(&mut Pages<'_>) -> std::io::Result<()>| {
        found += 1;
        if found > 1 {
            writeln!(pages.out)
        } else {
            Ok(())
        }
        .and_then(|()| write(&mut pages))
    };
    for rule in library
        .rules
        .values()
        .filter(|rule| rule.id == name || rule.id.rsplit('/').next() == Some(name))
    {
        show(&|pages| pages.rule(rule))?;
    }
    let kinds: Vec<_> = library
        .kinds
        .iter()
        .filter(|(_, kind)| kind.name == name)
        .collect();
    kinds
        .iter()
        .try_for_each(|&(id, _)| show(&|pages| pages.kind(id)))?;
    for def in library.defs.values().filter(|_| kinds.is_empty()) {
        let (owner, separator) = def
            .kind
            .map_or((&library.rulesets[def.owner].name, "::"), |kind| {
                (&library.kinds[kind].name, ".")
            });
        if is_named(owner, separator, &def.name) {
            show(&|pages| pages.definition(def))?;
        }
    }
    for table in library
        .tables
        .values()
        .filter(|table| is_named(&library.rulesets[table.owner].name, "::", &table.name))
    {
        show(&|pages| pages.table(table))?;
    }
    for choices in library
        .enums
        .values()
        .filter(|choices| choices.name == name)
    {
        show(&|pages| pages.choices(choices))?;
    }
    if found > 0 {
        Ok(Status::Passed)
    } else {
        Err(unknown(library, name).into())
    }
}

fn unknown(library: &Library, name: &str) -> Diagnostic {
    let error = Diagnostic::error(format!(
        "there is no rule, kind, formula or table called `{name}`"
    ));
    if Path::new(name).is_file() {
        return error.with_help(format!(
            "to explain a value of that spec, name it: `drawcheck explain {name} FEATURE.VALUE`"
        ));
    }
    let rules = library.rules.values().map(|rule| rule.id.as_str());
    let others = library
        .kinds
        .values()
        .map(|kind| kind.name.as_str())
        .chain(library.defs.values().map(|def| def.name.as_str()));
    let known: Vec<&str> = rules
        .chain(others)
        .chain(library.tables.values().map(|table| table.name.as_str()))
        .collect();
    match nearest(name, known.iter().copied()) {
        Some(_) => error.with_help(did_you_mean(name, known)),
        None => error.with_help("`drawcheck rules` lists the rules, and `--rules` loads more"),
    }
}
