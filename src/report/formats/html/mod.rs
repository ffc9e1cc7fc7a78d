//! The report as one page that needs no other file, no network and no script.
//!
//! The verdict of the whole run stands at the top, so each drawing's part is kept until the end.

mod axis;
mod callout_index;
mod cards;
mod chart;
mod drawing;
pub(crate) mod finding;
mod gauge;
mod listing;
pub(crate) mod mathml;
mod plots;
pub(crate) mod templates;
mod working;

use std::io::{self, Write};

use minijinja::{Value, context};
use strum::VariantArray;

pub(crate) use self::cards::{Cards, CheckCard, FindingCard};
pub(crate) use self::finding::diagnostic;
use self::listing::PageBudget;
use self::templates::Templates;
use super::{Options, Renderer, Run};
use crate::report::{ProjectNote, Report, RulesetUsed, Status, Summary, VerdictMark, counted};

pub(super) struct Html {
    options: Options,
    templates: Templates,
    budget: PageBudget,
    drawings: Vec<Value>,
}

impl Html {
    pub(super) fn new(options: Options) -> Self {
        Self {
            options,
            templates: Templates::new(),
            budget: PageBudget::default(),
            drawings: Vec::new(),
        }
    }
}

impl Renderer for Html {
    fn drawing(&mut self, _: &mut dyn Write, report: &Report) -> io::Result<()> {
        let id = format!("d{}", self.drawings.len() + 1);
        let (contents, needs) = drawing::contents(report, &id, self.options.all, &mut self.budget);
        let body = self.templates.render("drawing.html", contents)?;
        self.drawings.push(context! {
            id,
            file => report.file(),
            title => report.drawing.title.as_deref(),
            outcome => outcome(report.summary(), self.options),
            needs,
            not_checked => report.not_checked().iter().map(ToString::to_string).collect::<Value>(),
            spec_command => report.spec_command(),
            body => Value::from_safe_string(body),
        });
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()> {
        let counts = VerdictMark::VARIANTS.iter().map(|&mark| {
            let count = mark.count(&run.summary);
            let is_listed = self.options.all || mark != VerdictMark::NotApplicable;
            context! { count, is_listed, ..finding::badge(mark) }
        });
        let page = context! {
            drawings => std::mem::take(&mut self.drawings),
            outcome => outcome(&run.summary, self.options),
            counts => counts.collect::<Value>(),
            deny_warnings => self.options.deny_warnings,
            errors => run.errors.iter().map(diagnostic).collect::<Value>(),
            projects => run.projects.iter().map(project).collect::<Value>(),
            rulesets => run.rulesets().iter().map(ruleset).collect::<Value>(),
        };
        out.write_all(self.templates.render("report.html", page)?.as_bytes())
    }
}

fn outcome(summary: &Summary, options: Options) -> Value {
    let stamp = stamp(summary, options);
    context! { word => stamp.word, class => stamp.class, summary => stamp.summary }
}

/// The outcome of a drawing or a run, with its counts.
#[derive(Debug, serde::Serialize)]
pub(crate) struct Stamp {
    word: &'static str,
    class: &'static str,
    summary: String,
}

pub(crate) fn stamp(summary: &Summary, options: Options) -> Stamp {
    let (word, mark) = match summary.status_with(options.deny_warnings) {
        Status::Passed => ("Passed", VerdictMark::Pass),
        Status::Undecided => ("Undecided", VerdictMark::Missing),
        Status::Failed => ("Failed", VerdictMark::Fail),
        Status::Unusable => ("Not checked in full", VerdictMark::Fail),
    };
    let mut counts = Vec::new();
    for &mark in VerdictMark::VARIANTS {
        match (mark.count(summary), mark) {
            (0, _) => {}
            (count, VerdictMark::Warning) => counts.push(counted(count, "warning")),
            (count, _) => counts.push(format!("{count} {}", mark.word())),
        }
    }
    counts.extend(summary.others());
    Stamp {
        word,
        class: mark.class(),
        summary: counts.join(", "),
    }
}

fn project(project: &ProjectNote) -> Value {
    let changed = project.used.severities.iter();
    let changed =
        changed.map(|(rule, severity)| context! { rule, severity => severity.described() });
    context! {
        summary => project.to_string(),
        rules_off => project.used.rules_off.iter().collect::<Value>(),
        changed => changed.collect::<Value>(),
    }
}

pub(crate) fn ruleset(ruleset: &RulesetUsed) -> Value {
    context! {
        name => &ruleset.name,
        version => &ruleset.version,
        sha256 => &ruleset.sha256,
        source => &ruleset.source,
        bundled => ruleset.bundled,
    }
}
