//! Finds what a name stands for in the rulesets, and how a value or a verdict came about.

use std::path::Path;
use std::sync::Arc;

use super::drawing::Drawing;
use super::error::Error;
use super::rulesets::Rulesets;
use crate::base::source::{Diagnostic, did_you_mean, nearest};
use crate::engine::analysis::Settings;
use crate::language::compile::{Def, Library, RuleId};
use crate::report::formats::explain::{Explained, Topic};
use crate::report::{Detail, Selection, query};

impl Rulesets {
    /// Every rule, kind, definition, table and enum that goes by `name`.
    pub(crate) fn explain(&self, name: &str) -> Result<Explained, Error> {
        let engine = self.engine()?;
        let topics = topics(&engine.library, name);
        if !topics.is_empty() {
            return Ok(Explained::Name { engine, topics });
        }
        let help = if self.files.is_file(Path::new(name)) {
            let command = format!("drawcheck explain {name} FEATURE.VALUE");
            format!("to explain a value of that spec, name it: `{command}`")
        } else {
            suggestion(&engine.library, name)
        };
        let message = format!("there is no rule, kind, formula or table called `{name}`");
        Err(Diagnostic::error(message).with_help(help).into())
    }
}

impl Drawing {
    /// `target` is `FEATURE.RULE` or `FEATURE.EXPRESSION`.
    pub(crate) fn explain(&self, target: &str, settings: &Settings) -> Result<Explained, Error> {
        let library = &self.engine.library;
        let (feature, rest) = query::feature_and_rest(&self.bound, target)?;
        let rule = library.rule_named(rest);
        let rule = rule.filter(|&rule| library.rules[rule].kind == feature.kind);
        let gives_none = |&id: &RuleId| !library.rules[id].gives_verdicts() || library.is_off(rest);
        if let Some(id) = rule.filter(gives_none) {
            return Ok(Explained::Name {
                engine: Arc::clone(&self.engine),
                topics: vec![Topic::Rule(id)],
            });
        }
        if rule.is_some() {
            let report = self.check(settings)?;
            let selection = Selection::listed(true, Detail::Formulas);
            return Ok(Explained::Verdict {
                feature: report.feature(feature, selection),
                report: Box::new(report),
                rule: rest.to_owned(),
            });
        }
        let formula = query::expression(&self.engine, Some(feature), rest)?;
        let answer = query::evaluate(&self.engine, &self.bound, Some(feature), &formula, settings)?;
        Ok(Explained::Value {
            answer: Box::new(answer),
            has_spreads: !self.bound.features.spreads.is_empty(),
        })
    }
}

fn topics(library: &Library, name: &str) -> Vec<Topic> {
    let mut topics = Vec::new();
    for (id, rule) in library.rules.iter() {
        if rule.id == name || rule.id.rsplit('/').next() == Some(name) {
            topics.push(Topic::Rule(id));
        }
    }
    let mut is_kind = false;
    for (id, kind) in library.kinds.iter() {
        if kind.name == name {
            topics.push(Topic::Kind(id));
            is_kind = true;
        }
    }
    for (id, def) in library.defs.iter() {
        if !is_kind && (def.name == name || qualified(library, def) == name) {
            topics.push(Topic::Definition(id));
        }
    }
    for (id, table) in library.tables.iter() {
        let owner = &library.rulesets[table.owner].name;
        if table.name == name || format!("{owner}::{}", table.name) == name {
            topics.push(Topic::Table(id));
        }
    }
    for (id, choices) in library.enums.iter() {
        if choices.name == name {
            topics.push(Topic::Enum(id));
        }
    }
    topics
}

/// `kind.member` or `ruleset::name`
fn qualified(library: &Library, def: &Def) -> String {
    match def.kind {
        Some(kind) => format!("{}.{}", library.kinds[kind].name, def.name),
        None => format!("{}::{}", library.rulesets[def.owner].name, def.name),
    }
}

fn suggestion(library: &Library, name: &str) -> String {
    let rules = library.rules.values().map(|rule| rule.id.as_str());
    let kinds = library.kinds.values().map(|kind| kind.name.as_str());
    let defs = library.defs.values().map(|def| def.name.as_str());
    let tables = library.tables.values().map(|table| table.name.as_str());
    let known: Vec<&str> = rules.chain(kinds).chain(defs).chain(tables).collect();
    match nearest(name, known.iter().copied()) {
        Some(_) => did_you_mean(name, known),
        None => "`drawcheck rules` lists the rules, and `--rules` loads more".into(),
    }
}
