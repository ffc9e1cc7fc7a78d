//! All that the page shows of one drawing.

use std::path::Path;

use serde::Serialize;

use super::{TextFile, Workspace};
use crate::api::{Drawing, Error, files};
use crate::authoring::complete::{AddableKind, Form};
use crate::base::limits;
use crate::base::source::Diagnostic;
use crate::engine::drawing::{FeatureId, Origin, known};
use crate::report::Report;
use crate::report::formats::html::{Cards, CheckCard, FindingCard, Stamp, stamp};
use crate::report::formats::{Format, Options, Run};
use crate::report::marks::{MarkList, PageView};

#[derive(Debug, Serialize)]
pub(crate) struct Review {
    spec: TextFile,
    title: Option<String>,
    outcome: Stamp,
    /// What the project file does.
    project: Option<String>,
    findings: Vec<FindingCard>,
    /// Whether there are more findings than are listed.
    is_cut_short: bool,
    not_checked: Vec<NotCheckedItem>,
    /// What else keeps the drawing undecided.
    obstacles: Vec<Diagnostic>,
    notes: Vec<Diagnostic>,
    marks: MarkList,
    /// The features that the spec adds.
    added: Vec<AddedFeature>,
    kinds: Vec<AddableKind>,
    /// The feature that was asked for, if the drawing has it.
    focus: Option<FocusedFeature>,
}

#[derive(Debug, Serialize)]
struct NotCheckedItem {
    message: String,
    features: Vec<String>,
}

#[derive(Debug, Serialize)]
struct AddedFeature {
    name: String,
    kind: String,
}

#[derive(Debug, Serialize)]
struct FocusedFeature {
    name: String,
    /// Whether the spec adds it, and so can remove it.
    is_added: bool,
    form: Form,
    checks: Vec<CheckCard>,
}

impl Review {
    pub(super) fn of(
        report: &Report,
        spec: TextFile,
        feature: Option<&str>,
    ) -> Result<Self, Diagnostic> {
        let features = &report.drawing.features;
        let cards = Cards::new(report);
        let focus = |id: FeatureId| -> Result<_, Diagnostic> {
            Ok(FocusedFeature {
                name: features.name(id).into_owned(),
                is_added: is_added(report, id),
                form: Form::of(report, id),
                checks: cards.checks(id)?,
            })
        };
        let focus = feature.and_then(|name| features.named(name)).map(focus);
        let mut findings = cards.findings(limits::PAGE_WORKINGS + 1)?;
        let is_cut_short = findings.len() > limits::PAGE_WORKINGS;
        findings.truncate(limits::PAGE_WORKINGS);
        let unchecked = report.why_unchecked().map(Diagnostic::warning);
        Ok(Self {
            title: report.drawing.title.clone(),
            outcome: stamp(report.summary(), Options::default()),
            project: report.project().map(|it| it.to_string()),
            findings,
            is_cut_short,
            not_checked: not_checked(report),
            obstacles: report.unasked().iter().cloned().chain(unchecked).collect(),
            notes: [&report.library().warnings, report.warnings()].concat(),
            marks: MarkList::of(report, &spec.path),
            added: added(report),
            kinds: AddableKind::all(report.library()),
            focus: focus.transpose()?,
            spec,
        })
    }
}

fn not_checked(report: &Report) -> Vec<NotCheckedItem> {
    let name = |feature| report.drawing.features.name(feature).into_owned();
    let items = report.not_checked().into_iter().map(|it| NotCheckedItem {
        message: it.to_string(),
        features: it.features().take(limits::LISTED_MARKS).map(name).collect(),
    });
    items.collect()
}

fn is_added(report: &Report, feature: FeatureId) -> bool {
    let features = &report.drawing.features;
    features.origin(feature) == Origin::Spec
        && features.location(feature).file() == report.file()
        && report.library().kinds[feature.kind].name != known::DRAWING
}

fn added(report: &Report) -> Vec<AddedFeature> {
    let features = &report.drawing.features;
    let added = features.order.iter().filter(|&&it| is_added(report, it));
    let listed = added.take(limits::LISTED_MARKS).map(|&it| AddedFeature {
        name: features.name(it).into_owned(),
        kind: report.library().kinds[it.kind].name.clone(),
    });
    listed.collect()
}

impl Workspace {
    /// With the form and the checks of `feature`.
    pub(crate) fn review(&self, file: &str, feature: Option<&str>) -> Result<Review, Error> {
        let spec = self.spec(file)?;
        let report = self.drawing(file, &spec)?.check(&self.settings)?;
        Ok(Review::of(&report, spec, feature)?)
    }

    /// The sheets of a drawing, as pictures.
    pub(crate) fn pages(&self, file: &str) -> Result<Vec<PageView>, Error> {
        let drawing = self.drawing(file, &self.spec(file)?)?;
        Ok(PageView::all(&drawing.bound))
    }

    /// What `check --format` writes for the drawing, or for its spec once it has one.
    pub(crate) fn report(&self, file: &str, format: Format) -> Result<Vec<u8>, Error> {
        let report = self
            .drawing(file, &self.spec(file)?)?
            .check(&self.settings)?;
        let mut run = Run::default();
        run.uses(&report.engine);
        run.add(&report);
        let mut bytes = Vec::new();
        let written = format.write(&mut bytes, Options::default(), &[report], &run);
        written.map_err(|error| files::unwritable("the report".as_ref(), &error))?;
        Ok(bytes)
    }

    fn drawing(&self, file: &str, spec: &TextFile) -> Result<Drawing, Error> {
        let path = if spec.version.is_some() {
            &spec.path
        } else {
            file
        };
        self.rulesets(&[])?
            .read_with(Path::new(path), &self.options)
    }
}
