//! Reports as text, as pages and as data. Each format has a file of its own.

mod columns;
mod csv;
pub(crate) mod diagnostic;
mod entry;
mod epilogue;
pub(crate) mod explain;
mod finding;
pub(crate) mod html;
mod json;
mod junit;
pub(crate) mod page;
mod pdf;
pub(crate) mod reading;
pub(crate) mod rules;
mod sarif;
pub(crate) mod schema;
pub(crate) mod solution;
pub(crate) mod study;
pub(crate) mod style;
mod summary;
pub(crate) mod text;
pub(crate) mod tree;
mod xlsx;

use std::io::{self, Write};
use std::sync::Arc;

use self::style::Palette;
use crate::base::source::Diagnostic;
use crate::engine::analysis::Engine;
pub(crate) use crate::report::SCHEMA;
use crate::report::{NotCheckedInRun, ProjectNote, Report, RulesetUsed, Status, Summary};

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::VariantArray)]
pub(crate) enum Format {
    Text,
    Json,
    Html,
    /// The drawings with a mark on each finding, and a listing to sign.
    Pdf,
    Sarif,
    Junit,
    Csv,
    Xlsx,
    /// Only the counts of each rule.
    Summary,
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Options {
    /// Whether checks that do not apply are listed too, and in text those that pass.
    pub(crate) all: bool,
    pub(crate) deny_warnings: bool,
    pub(crate) palette: Palette,
}

/// Writes a run's report as its drawings come, so that it need not keep them.
pub(crate) trait Renderer {
    fn drawing(&mut self, out: &mut dyn Write, report: &Report) -> io::Result<()>;
    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()>;
}

impl Format {
    /// The format that a file's ending stands for.
    pub(crate) fn of_ending(ending: &str) -> Option<Self> {
        match ending.to_lowercase().as_str() {
            "json" => Some(Self::Json),
            "html" | "htm" => Some(Self::Html),
            "pdf" => Some(Self::Pdf),
            "sarif" => Some(Self::Sarif),
            "xml" => Some(Self::Junit),
            "csv" => Some(Self::Csv),
            "xlsx" => Some(Self::Xlsx),
            _ => None,
        }
    }

    /// Writes the whole report of a run that is over.
    pub(crate) fn write(
        self,
        out: &mut dyn Write,
        options: Options,
        reports: &[Report],
        run: &Run,
    ) -> io::Result<()> {
        let mut renderer = self.renderer(options);
        for report in reports {
            renderer.drawing(out, report)?;
        }
        renderer.finish(out, run)
    }

    pub(crate) fn renderer(self, options: Options) -> Box<dyn Renderer> {
        match self {
            Self::Text => Box::new(text::TextRenderer::new(options)),
            Self::Json => Box::new(json::Json::new(options)),
            Self::Html => Box::new(html::Html::new(options)),
            Self::Pdf => Box::new(pdf::MarkedUpPdf::new(options)),
            Self::Sarif => Box::new(sarif::Sarif::new(options)),
            Self::Junit => Box::new(junit::Junit::new(options)),
            Self::Csv => Box::new(csv::Csv::new(options)),
            Self::Xlsx => Box::new(xlsx::Xlsx::new(options)),
            Self::Summary => Box::new(summary::Counts::new(options)),
        }
    }
}

/// What is known once every drawing has been checked.
#[derive(Debug, Default)]
pub(crate) struct Run {
    pub(crate) summary: Summary,
    pub(crate) drawings: usize,
    /// Why files or rulesets could not be used.
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) not_checked: NotCheckedInRun,
    pub(crate) projects: Vec<ProjectNote>,
    engines: Vec<Arc<Engine>>,
}

impl Run {
    /// Counts a drawing in.
    pub(crate) fn add(&mut self, report: &Report) {
        self.summary += report.summary();
        self.drawings += 1;
        self.not_checked.add(report);
        if let Some(project) = report.project() {
            project.add_to(&mut self.projects);
        }
    }

    /// Records the rulesets of an engine, and says whether they are new to this run.
    pub(crate) fn uses(&mut self, engine: &Arc<Engine>) -> bool {
        let is_new = !self.engines.iter().any(|known| Arc::ptr_eq(known, engine));
        if is_new {
            self.engines.push(Arc::clone(engine));
        }
        is_new
    }

    /// Records why one file cannot be used.
    pub(crate) fn refuse(&mut self, errors: Vec<Diagnostic>) {
        self.summary.unusable += 1;
        self.errors
            .extend(errors.into_iter().filter(Diagnostic::is_error));
    }

    pub(crate) fn status(&self, options: Options) -> Status {
        self.summary.status_with(options.deny_warnings)
    }

    /// Every ruleset that was loaded for any drawing.
    pub(crate) fn rulesets(&self) -> Vec<RulesetUsed> {
        let mut used = Vec::new();
        for (_, ruleset) in self.engines.iter().flat_map(|it| it.library.listed()) {
            let ruleset = RulesetUsed::of(ruleset);
            if !used.contains(&ruleset) {
                used.push(ruleset);
            }
        }
        used
    }
}

/// Writes a value as indented JSON, and ends the line.
pub(crate) fn write_json(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    let text = json::harmless(serde_json::to_string_pretty(value)?);
    writeln!(out, "{text}")
}
